"""Op-codes: what a language translates its nodes to.

They are immutable and name no address of code or of a variable, so a node's op-codes stay good
wherever the node moves. The linker adds the gotos and lays out the frames. A `site` is the
language's own mark for what to highlight; the machine only hands it back.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import NamedTuple, TypeAlias

from interpreter.stops import Stop
from interpreter.values import Kind, Value


class Step(NamedTuple):
    """A step begins here, and takes in all that runs before the next one."""

    site: object
    resumes: bool = False
    """Whether it only goes on with a statement that a call broke off."""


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


class Do(NamedTuple):
    """All the checks, then all the updates."""

    checks: tuple[Check, ...] = ()
    updates: tuple[Update, ...] = ()


class Store(NamedTuple):
    """Puts a value at an address, or at `length` of them. It records what it destroys."""

    address: Value
    value: Value
    kind: Kind = "word"
    length: Value | None = None


class Resize(NamedTuple):
    """Moves the top of the stack. New words are unset, and those dropped are recorded."""

    top: Value


class Output(NamedTuple):
    text: Value


class Halt(NamedTuple):
    """The run ends on arriving here: it has finished, or met a hole."""

    site: object
    stop: Stop


class If(NamedTuple):
    """It has a site if the test is the program's own, rather than part of a translation."""

    site: object
    test: Value
    then: Code
    otherwise: Code = ()


class While(NamedTuple):
    """`head` runs before each test."""

    site: object
    head: Code
    test: Value
    body: Code


class Repeat(NamedTuple):
    """Runs `body` `rounds` times. Each look at the counter is a step."""

    site: object
    rounds: int
    body: Code


class Call(NamedTuple):
    """The arguments are words. They go in the new frame, from `memory.ARGUMENTS` on."""

    site: object
    routine: str
    arguments: tuple[Value, ...] = ()


class Routine(NamedTuple):
    title: str
    body: Code
    arguments: int = 0


class Scope(NamedTuple):
    """Gives names to labels and routines. The innermost scope with a name is the one meant."""

    body: Code
    labels: tuple[str, ...] = ()
    routines: Mapping[str, Routine] = {}


class Label(NamedTuple):
    name: str


class Goto(NamedTuple):
    """Goes to a label of the same routine."""

    label: str


class Reserve(NamedTuple):
    """Makes room for `key` in the frame of the enclosing routine at `level`; 0 is the main one."""

    level: int
    key: Hashable
    size: int = 1


Effect: TypeAlias = Do | Store | Resize | Output
Code: TypeAlias = "Step | Effect | Halt | If | While | Repeat | Call | Scope | Label | Goto | Reserve | tuple[Code, ...]"  # noqa: E501


class Program(NamedTuple):
    main: Routine
    overflow: Stop
    """How this language says that calls went too deep."""
