"""How a language shows what a run has in memory: as a world, or as variables."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from interpreter.memory import Image, Memory
from interpreter.values import Value
from worlds.model import Robot, World


class LiveWorld(Protocol):
    """A world as a run's memory has it now."""

    @property
    def robot(self) -> Robot: ...

    def beepers_at(self, x: int, y: int) -> int: ...

    def snapshot(self) -> World: ...


@dataclass(frozen=True)
class Stage:
    """How a language keeps a world in memory."""

    image: Callable[[World], Image]
    view: Callable[[World, memoryview], LiveWorld]
    collisions: frozenset[str]
    """The error codes that mean the robot hit what lies ahead of it."""
    pile: Callable[[World, int, int], int]
    """The address of the count of beepers on a corner."""
    robot: Mapping[str, range]
    """The addresses of what else can be watched, by name."""


class Watch(NamedTuple):
    """How to find and read a variable, from a frame in which it is visible."""

    name: str
    address: Value
    """Of its first element."""
    bounds: Sequence[tuple[Value, Value, Value]]
    """For each dimension, the lowest subscript, the highest, and the words between elements."""
    size: Value
    """The words in one element."""
    read: Callable[[Memory, int], tuple[Any, str]]
    """The element at an address, which has a value: as JSON has it, and as the language does."""


class Query(NamedTuple):
    """An expression that can be computed between two steps, and changes nothing."""

    test: Value
    value: Value
    read: Callable[[Any], tuple[Any, str]]
    """The computed value as JSON has it, and as the language does."""
