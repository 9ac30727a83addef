"""What a name can mean, and what an expression comes to."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Literal, NamedTuple

from languages.define import ARGUMENTS, Stop, Value, frame_at, load, slot_address

from .types import UNKNOWN, Type

LEVEL = "level"
"""The fact that says how many routines a statement is in."""


class Place(NamedTuple):
    name: str
    type: Type
    address: Value

    @property
    def unset(self) -> Stop:
        return Stop("error", "no-value", f"{self.name} has no value yet. Give it one before this.")

    def read(self) -> Operand:
        if not self.type.is_scalar:
            return Operand(self.type, place=self)
        return Operand(
            self.type,
            load(self.address, "real" if self.type.kind == "real" else "word", self.unset),
            self,
        )


class Operand(NamedTuple):
    """A scalar has a `value`. Any other has a `place`, or else what its kind needs below."""

    type: Type
    value: Value = 0
    place: Place | None = None
    text: str | None = None
    """A constant string. One that is computed is a Python string in `value`."""
    words: tuple[Value, ...] = ()
    """Of a set."""
    members: tuple[tuple[Value, Value], ...] | None = None
    """Of a set that is written out."""

    @property
    def bounds(self) -> tuple[int, int]:
        return (
            (self.value, self.value)
            if isinstance(self.value, int)
            else (self.type.low, self.type.high)
        )


FAULTY = Operand(UNKNOWN, 1)


class Variable(NamedTuple):
    name: str
    type: Type
    level: int
    key: Hashable
    """Its slot; or if that is a number, its place among the arguments."""
    offset: int | None = None
    """If the word there is an address: how far beyond that it lies."""
    is_field: bool = False

    def place(self, here: int) -> Place:
        if isinstance(self.key, int):
            start = frame_at(self.level, here) + (ARGUMENTS + self.key)
        else:
            start = slot_address(self.level, self.key, here)
        return Place(
            self.name, self.type, start if self.offset is None else load(start) + self.offset
        )


class NamedType(NamedTuple):
    type: Type
    key: str
    """A second key in its scope, which no inner name can hide. Pointers know it by that."""


class Parameter(NamedTuple):
    name: str
    mode: Literal["value", "var"]
    type: Type | Signature

    @property
    def words(self) -> int:
        """A routine goes with the frame around it."""
        return 2 if isinstance(self.type, Signature) else 1


class Signature(NamedTuple):
    """The first argument is always the frame around the routine."""

    parameters: tuple[Parameter, ...]
    result: Type | None

    @property
    def words(self) -> int:
        return 1 + sum(each.words for each in self.parameters)

    @property
    def shape(self) -> object:
        """All but the names."""
        return [
            (mode, type.shape if isinstance(type, Signature) else type)
            for _, mode, type in self.parameters
        ], self.result


class Routine(NamedTuple):
    name: str
    signature: Signature
    level: int
    """That of its own statements; or for a parameter, that of the routine which takes it."""
    argument: int | None = None
    """For a parameter, its place among the arguments."""
    has_body: bool = True


class Label(NamedTuple):
    level: int
    placed: int
    """How many statements have it."""
    is_enclosed: bool
    """Whether that is inside a `for` or a `with`."""


class Standard(NamedTuple):
    """A procedure, a function or a file that is built in."""

    name: str
    kind: Literal["procedure", "function", "file"]
