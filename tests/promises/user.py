"""Starts a checkout's Treadle as its user would, in the current folder."""

import json
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).parent
FOLDER_MARK = "@FOLDER@"
"""Stands for the user's folder in a stored record."""
WORLDS = {"stanford": "w", "mitchell": "wld", "gvr": "wld", "kwld": "kwld", "omi": "in"}
TREADLE = "-m", "treadle"
ANSWERS = {
    "script": ("script.py",),
    "definition": (*TREADLE, "run", "squares.pile", "--language", "pile.py", "--json"),
    "exercise": (*TREADLE, "grade", "fetch", "class", "--json", "--jobs", "1"),
    "judged exercise": (*TREADLE, "grade", "judged", "class/right.karel", "--json"),
    **{
        f"{name} world": (*TREADLE, "run", "draft.karel", "--world", f"{name}.{end}", "--json")
        for name, end in WORLDS.items()
    },
}
"""Commands that print JSON."""


def python(*arguments, stdin="5\n"):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, input=stdin, capture_output=True, text=True)


def treadle(*arguments, stdin=""):
    return python(*TREADLE, *arguments, stdin=stdin)


def terminal(*arguments):
    from tests.terminal import Terminal

    return Terminal([sys.executable, *TREADLE, *arguments], rows=40)


def answer(arguments):
    """The exit status and the JSON. Messages may be reworded, and paths differ by system."""

    def plain(record):
        return {
            key: Path(value).name if key == "program" else value
            for key, value in record.items()
            if key not in ("message", "command")
        }

    done = python(*arguments)
    assert done.stdout, done.stderr
    return [done.returncode, json.loads(done.stdout, object_hook=plain)]
