"""The bundled examples, and the list of files opened lately."""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from editor.core import files
from editor.core.errors import TreadleError
from editor.core.loading import world_beside
from languages import registry
from languages.syntax.language import Language

_MOST_RECENT = 8


class Example(NamedTuple):
    name: str
    summary: str
    path: Path
    language: Language

    @property
    def files(self) -> list[Path]:
        world = world_beside(self.path)
        return [self.path, world] if world else [self.path]


def examples() -> list[Example]:
    """Each language's folder has an index, with a file's name and its summary on each line."""
    found = []
    for language in registry.every():
        for line in (language.examples / "index.txt").read_text(encoding="utf-8").splitlines():
            name, summary = line.split(maxsplit=1)
            path = language.examples / name
            found.append(Example(path.stem, summary, path, language))
    return found


def state_folder() -> Path:
    from platformdirs import user_state_path

    return Path(os.environ.get("TREADLE_HOME") or user_state_path("treadle", appauthor=False))


def recent_files() -> list[Path]:
    try:
        stored = json.loads((state_folder() / "recent.json").read_bytes())
        return [Path(name) for name in stored["files"] if os.path.isfile(str(name))]
    except (OSError, ValueError, LookupError, TypeError):
        return []


def remember(path: Path) -> None:
    """The list is a convenience, so failing to keep it troubles nobody."""
    paths = dict.fromkeys([path.absolute(), *recent_files()])
    stored = {"version": 1, "files": [str(each) for each in paths][:_MOST_RECENT]}
    with suppress(OSError, TreadleError):
        state_folder().mkdir(parents=True, exist_ok=True)
        files.write_bytes(state_folder() / "recent.json", json.dumps(stored).encode())
