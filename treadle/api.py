"""`load` and `Run`."""

import operator
import os
from pathlib import Path
from typing import Any

from editor.core import run as core
from editor.core.files import plain_line_ends
from interpreter.streams import Input


class Run:
    """A program in its world, resting between two steps. Get one from `load`."""

    def __init__(self, _run: core.Run) -> None:
        self._run = _run

    def step(self, count: int = 1) -> int:
        """Takes up to `count` steps, and gives the number taken."""
        before = self._run.steps
        core.finish(self._run.forward(_not_negative(count)))
        return self._run.steps - before

    def back(self, count: int = 1) -> int:
        """Takes back up to `count` steps, and gives the number taken back."""
        before = self._run.steps
        core.finish(self._run.backward(_not_negative(count)))
        return before - self._run.steps

    def run(self, *, max_steps: int = core.MAX_STEPS) -> dict[str, Any]:
        """Runs until the program stops, or for `max_steps` more steps. Gives the `state`."""
        core.finish(self._run.onward(_not_negative(max_steps)))
        return self.state()

    def state(self) -> dict[str, Any]:
        """A new copy of the object that `treadle run --json` prints."""
        return self._run.state()


def load(
    program: str | os.PathLike[str],
    world: str | os.PathLike[str] | None = None,
    *,
    language: str | None = None,
    input: str = "",
) -> Run:
    """Reads a program and its world, as `treadle run` does, and gives the run at step 0.

    `input` is all that the program can read.

    Raises `TreadleError` if a file cannot be read, or the program has syntax or static errors.
    """
    return Run(
        core.start(
            Path(program),
            None if world is None else Path(world),
            language,
            Input(plain_line_ends(input), has_ended=True),
        )
    )


def _not_negative(count: int) -> int:
    if operator.index(count) < 0:
        raise ValueError(f"A number of steps cannot be negative, but this is {count}.")
    return operator.index(count)
