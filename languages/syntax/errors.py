"""The one kind of error that is shown to users, and its kind for a faulty definition."""

import sys


class TreadleError(Exception):
    """Something could not be done. The message names the cause, the place and the remedy."""


class DefinitionError(TreadleError):
    """A language's definition is at fault. Each line of the message starts with its place."""


def caller(depth: int) -> str:
    """The file and line of the call that many frames above the one that asks."""
    frame = sys._getframe(depth + 1)
    return f"{frame.f_code.co_filename}:{frame.f_lineno}"


def place_of(function: object) -> str:
    """Where a function is defined."""
    code = getattr(getattr(function, "func", function), "__code__", None)
    return f"{code.co_filename}:{code.co_firstlineno}" if code else "the definition"
