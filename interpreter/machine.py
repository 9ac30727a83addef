"""The threaded machine: it follows gotos in a loop, forwards or backwards."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from interpreter.emitter import Stopped
from interpreter.history import History
from interpreter.instruction import Instruction
from interpreter.linker import link
from interpreter.memory import DEPTH, FRAME, Image, allocate
from interpreter.ops import Program, Stop
from interpreter.threaded import thread


class Counter(NamedTuple):
    """A counted loop under way. `begun` includes the round now running."""

    site: object
    begun: int
    rounds: int


class Frame(NamedTuple):
    """A routine under way, the site that it has reached, and its loops, outermost first."""

    routine: str
    site: object
    counters: tuple[Counter, ...]


class Until(NamedTuple):
    """Ends a journey early: at a call depth of at most `depth`, or on meeting a trap."""

    depth: int = -1
    traps: Collection[Instruction] = ()


class Machine:
    """Always rests between steps, with `at` the step that is next to execute."""

    def __init__(self, program: Program, image: Image) -> None:
        self.linked = link(program)
        self.memory = allocate(image, self.linked.frame_size)
        self.history = History()
        thread(self.linked, self.memory, self.history)
        self.steps = 0
        self.failure: Stop | None = None
        self.at = self.linked.entry
        self.lead_in = [self.at]
        """The instructions that led to step 0."""
        while not self.at.is_step:
            self.at = self.at.forward()
            self.lead_in.append(self.at)

    @property
    def stop(self) -> Stop | None:
        """Why the run cannot go forwards: it is at a halt, or its next step failed."""
        return self.at.op.stop if self.at.op.kind == "halt" else self.failure

    @property
    def depth(self) -> int:
        return self.memory[DEPTH]

    def forward(self, budget: int, until: Until | None = None) -> bool:
        """Takes up to `budget` steps. Says whether it met `until`."""
        at, left, met = self.at, budget, False
        try:
            if until is None:
                while left:
                    at = at.forward()
                    left -= at.is_step
            else:
                memory, (depth, traps) = self.memory, until
                while left:
                    at = at.forward()
                    met = met or at in traps
                    left -= at.is_step
                    if at.is_step and (met := met or memory[DEPTH] <= depth):
                        break
        except Stopped as stopped:
            self.failure = None if at.op.kind == "halt" else stopped.stop
        self.at = at
        self.steps += budget - left
        return met

    def backward(self, budget: int, until: Until | None = None) -> bool:
        """Takes back up to `budget` steps. Says whether it reached the depth of `until`."""
        at, met = self.at, False
        left = budget = min(budget, self.steps)
        if until is None:
            while left:
                at = at.previous.undo()
                left -= at.is_step
        else:
            while left and not met:
                at = at.previous.undo()
                left -= at.is_step
                met = bool(at.is_step) and self.memory[DEPTH] <= until.depth
        self.at = at
        self.steps -= budget - left
        self.failure = None
        return met

    def next_test(self) -> bool | None:
        """How the next step's test will come out, if that step is a test."""
        return self.at.forward() is self.at.next if self.at.op.kind == "branch" else None

    def frames(self) -> Iterator[Frame]:
        """The call stack, innermost first."""
        at, base = self.at, self.memory[FRAME]
        for _ in range(self.depth + 1):
            counters = tuple(
                Counter(site, self.memory[base + slot] + (site is not at.site), rounds)
                for site, slot, rounds in at.loops
            )
            yield Frame(at.routine, at.site, counters)
            at = self.linked.instructions[self.memory[base]]
            base -= self.linked.frame_size
