"""Instructions: op-codes joined by gotos, in both directions."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias

from interpreter.ops import Check, Stop, Update
from interpreter.values import Value

Kind: TypeAlias = Literal[
    "act",  # Checks, then updates.
    "branch",  # Goes to `next` if its test passes, else to `other`.
    "record",  # Pushes its `way` on the history, on the last edge before a join.
    "call",  # Pushes a frame and goes to `other`. The routine returns to `next`.
    "return",
    "halt",
    # These three stand only as an instruction's `previous`. They choose the way back.
    "join",  # Back to `next` if its test passes, or else if the history says so; or to `other`.
    "entered",  # Back to the call that made this frame.
    "returned",  # Back to the return `next`, in a frame for the call `other`.
]


class Op(NamedTuple):
    """What an instruction does, apart from where it goes."""

    kind: Kind
    checks: tuple[Check, ...] = ()
    updates: tuple[Update, ...] = ()
    test: Value | None = None
    way: int = 0
    stop: Stop | None = None


class Loop(NamedTuple):
    """A counted loop. Its rounds done are kept `slot` words into the frame."""

    site: object
    slot: int
    rounds: int


class Instruction:
    """One node of the linked program. A step is one with `is_step` and those up to the next."""

    __slots__ = (
        "forward",
        "is_step",
        "loops",
        "next",
        "number",
        "op",
        "other",
        "previous",
        "routine",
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
        self, number: int, op: Op, site: object, routine: str, loops: tuple[Loop, ...]
    ) -> None:
        self.number = number
        self.op = op
        self.site = site
        self.is_step = int(site is not None)
        self.routine = routine
        self.loops = loops

    def gotos(self) -> tuple[Instruction, ...]:
        if self.op.kind in ("branch", "call"):
            return (self.next, self.other)
        return (self.next,) if self.op.kind in ("act", "record") else ()
