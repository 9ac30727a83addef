"""Instructions: op-codes joined by gotos, in both directions."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Any, Literal, NamedTuple, TypeAlias

from interpreter.memory import ARGUMENTS
from interpreter.values import Value

Kind: TypeAlias = Literal[
    "act",  # Has an effect, or none.
    "branch",  # Goes to `next` if its test passes, else to `other`.
    "record",  # Pushes its bit on the condition history, on the last edge before a join.
    "call",  # Pushes a frame with its arguments, and goes to `other`. It returns to `next`.
    "return",
    "halt",  # With its stop.
    # These three stand only as an instruction's `previous`. They choose the way back.
    "join",  # Back to `next` if its test passes, or else if the history says so; or to `other`.
    "entered",  # Back to the call that made this frame.
    "returned",  # Back to the return `next`, in a frame for the call `other`.
]


class Loop(NamedTuple):
    """A counted loop. Its rounds done are kept `offset` words into the frame."""

    site: object
    offset: int
    rounds: Value


class Shape:
    """The layout of one routine's frames. It is complete once the whole program is linked."""

    def __init__(self, title: str, arguments: int, outer: Shape | None) -> None:
        self.title = title
        self.levels: tuple[Shape, ...] = (*(outer.levels if outer else ()), self)
        self.size = ARGUMENTS + arguments
        self.offsets: dict[Hashable, int] = {}
        self.counters: list[int] = []
        self.grows = False
        """Whether the routine puts more on the stack than its frame."""
        self.has_values = arguments > 0
        """Whether a return destroys anything. Loop counters are back at 0 by then."""

    def reserve(self, key: Hashable, size: int) -> None:
        self.has_values = True
        if key not in self.offsets:
            self.offsets[key] = self.size
            self.size += size

    def counter(self, depth: int) -> int:
        """The offset of the counter for a loop inside `depth` others."""
        if depth == len(self.counters):
            self.counters.append(self.size)
            self.size += 1
        return self.counters[depth]


class Instruction:
    """One node of the linked program. A step is one with `is_step` and those up to the next."""

    __slots__ = (
        "detail",
        "forward",
        "is_reached",
        "is_step",
        "kind",
        "loops",
        "next",
        "number",
        "other",
        "previous",
        "resumes",
        "shape",
        "site",
        "undo",
    )

    next: Instruction
    other: Instruction
    previous: Instruction
    forward: Callable[[], Instruction]
    """Executes this instruction, and gives the one to execute next."""
    undo: Callable[[], Instruction]
    """Takes this instruction back, and gives the one that is now next to execute."""

    def __init__(
        self,
        number: int,
        kind: Kind,
        detail: Any,
        site: object,
        shape: Shape,
        loops: tuple[Loop, ...],
    ) -> None:
        self.number = number
        self.kind = kind
        self.detail = detail
        """The effect, test, bit, arguments or stop, according to the kind."""
        self.site = site
        self.is_step = int(kind == "halt")
        self.is_reached = self.resumes = False
        self.shape = shape
        self.loops = loops

    @property
    def is_idle(self) -> bool:
        return self.kind == "act" and self.detail is None and not self.is_step

    def gotos(self) -> tuple[Instruction, ...]:
        if self.kind in ("branch", "call"):
            return (self.next, self.other)
        return (self.next,) if self.kind in ("act", "record") else ()
