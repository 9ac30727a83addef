"""Op-codes: what a language translates its nodes to.

They are immutable and name no address of code, so a node's op-codes stay good wherever the
node moves. The linker adds the gotos. A `site` is the language's own mark for what to
highlight; the machine only hands it back.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from interpreter.values import Value


class Stop(NamedTuple):
    """Why a run goes no further."""

    outcome: Literal["finished", "error", "incomplete", "limit"]
    code: str = ""
    message: str = ""


FINISHED = Stop("finished")


class Check(NamedTuple):
    """Stops the run unless `test` passes."""

    test: Value
    failure: Stop


class Update(NamedTuple):
    """Adds `amount` to a word, modulo `modulus` if there is one.

    It is undone by subtracting, and records nothing. So `address` and `amount` must have the
    same values after the update as before it.
    """

    address: Value
    amount: Value
    modulus: int = 0


@dataclass(frozen=True, slots=True)
class Do:
    """One step: all the checks, then all the updates."""

    site: object
    checks: tuple[Check, ...] = ()
    updates: tuple[Update, ...] = ()


@dataclass(frozen=True, slots=True)
class Halt:
    """The run ends on arriving here: it has finished, or met a hole."""

    site: object
    stop: Stop


@dataclass(frozen=True, slots=True)
class If:
    site: object
    test: Value
    then: Code
    otherwise: Code = ()


@dataclass(frozen=True, slots=True)
class While:
    site: object
    test: Value
    body: Code


@dataclass(frozen=True, slots=True)
class Repeat:
    """Runs `body` `count` times. Each look at the counter is a step, as a WHILE's test is."""

    site: object
    count: int
    body: Code


@dataclass(frozen=True, slots=True)
class Call:
    site: object
    routine: str


Code: TypeAlias = "Do | Halt | If | While | Repeat | Call | tuple[Code, ...]"


class Routine(NamedTuple):
    title: str
    body: Code


class Program(NamedTuple):
    main: Routine
    routines: Mapping[str, Routine]
    overflow: Stop
    """How this language says that calls went too deep."""
