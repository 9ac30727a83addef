"""Makes `stored/` by using a release: `python -m tests.promises.store CHECKOUT`."""

import json
import os
import shutil
import sys
import tempfile
from pathlib import Path

from tests.promises.user import (
    ANSWERS,
    FOLDER_MARK,
    HERE,
    WORLDS,
    answer,
    python,
    terminal,
    treadle,
)


def make_cases():
    for name in ("near", "far"):
        start = f"fetch/cases/{name}.w"
        goal = start.replace(".w", "_end.w")
        treadle("run", "class/right.karel", "--world", start, "--save-world", goal)
    for name, end in WORLDS.items():
        treadle("convert", "fetch/cases/near.w", f"{name}.{end}", "--to", name)
    Path("judged").mkdir()
    treadle("convert", "fetch/cases/far.w", "judged/1.in")
    report = treadle("run", "class/right.karel", "--world", "judged/1.in", "--omi").stdout
    Path("judged/1.out").write_text(report)
    Path("sum/1.out").write_text(treadle("run", "sum.pas", stdin="3\n4 5 6\n").stdout)


def make_records(home):
    treadle("console", "class/right.karel", stdin="line 3\nfragment seek\npace 120\n")
    solution = Path(os.environ["PYTHONPATH"], "languages/karel/course/01-first-move/solution.karel")
    treadle("console", solution, "--exercise", solution.parent, stdin="check\n")
    work = "line 3\ntype turnleft\nsave-as mine.karel\n"
    treadle("console", "fetch", stdin=work)
    with terminal("class/lucky.karel") as editor:
        editor.wait_for("pickbeeper")
        editor.send("\x10")
        editor.wait_for("Step over")
        editor.send("theme")
        editor.wait_for("light and dark")
        editor.send("\r")
        editor.wait_until(lambda: "light" in (home / "remembered.json").read_text())
    with terminal("console", "draft.karel") as console:
        for count, line in enumerate(["line 3", "insert putbeeper", "bag 7", "# Kept."], 1):
            console.wait_for("treadle>", min(count, 2))
            console.send(line + "\r")
        console.wait_for("# Kept.")


def main(checkout):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        shutil.copytree(HERE / "written", folder, dirs_exist_ok=True)
        os.environ.update(PYTHONPATH=os.path.abspath(checkout), TREADLE_HOME=str(folder / "home"))
        os.chdir(folder / "work")
        make_cases()
        make_records(folder / "home")
        answers = {key: answer(each) for key, each in ANSWERS.items()}
        (folder / "answers.json").write_text(json.dumps(answers) + "\n")
        (folder / "surface.json").write_text(python(HERE / "surface.py").stdout)
        for path in folder.rglob("*"):
            inside = path.relative_to(folder)
            is_new = not (HERE / "written" / inside).exists() and "__pycache__" not in inside.parts
            if path.is_file() and is_new:
                (target := HERE / "stored" / inside).parent.mkdir(parents=True, exist_ok=True)
                target.write_text(path.read_text().replace(str(folder), FOLDER_MARK))
        os.chdir(HERE)


if __name__ == "__main__":
    main(sys.argv[1])
