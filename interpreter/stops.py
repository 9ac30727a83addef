"""Why a run goes no further."""

from typing import Literal, NamedTuple


class Stop(NamedTuple):
    """A run that is "paused" waits for input."""

    outcome: Literal["finished", "error", "incomplete", "limit", "paused"]
    code: str = ""
    message: str = ""


FINISHED = Stop("finished")
WAITING = Stop("paused", "input", "The program is waiting for input.")


class Stopped(Exception):
    """Raised by an instruction that cannot execute. It has changed nothing."""

    def __init__(self, stop: Stop) -> None:
        self.stop = stop


class BadCode(LookupError):
    """A translation has given op-codes that make no sense. The message says how to mend it."""
