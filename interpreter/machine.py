"""The threaded machine: it follows gotos in a loop, forwards or backwards."""

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Any, NamedTuple

from interpreter.emitter import Emitter
from interpreter.history import History
from interpreter.instruction import Instruction, Shape
from interpreter.linker import link
from interpreter.memory import DEPTH, FRAME, Image, Memory
from interpreter.ops import Program
from interpreter.stops import Stop, Stopped
from interpreter.streams import Input, Streams
from interpreter.threaded import open_frame, thread
from interpreter.values import Value


class Counter(NamedTuple):
    """A counted loop under way. `begun` includes the round now running."""

    site: object
    begun: int
    rounds: int


class Frame(NamedTuple):
    """A routine under way, the site that it has reached, and its loops, outermost first."""

    shape: Shape
    address: int
    site: object
    counters: tuple[Counter, ...]


class Until(NamedTuple):
    """Ends a journey early: at a call depth of at most `depth`, or on meeting a trap."""

    depth: int = -1
    traps: Collection[Instruction] = ()


class Machine:
    """Always rests between steps, with `at` the step that is next to execute."""

    def __init__(self, program: Program, image: Image, input: Input | None = None) -> None:
        self.linked = link(program)
        self.memory = Memory(image, self.linked.entry.shape.size)
        self.history = History(self.memory)
        self.streams = Streams(input or Input(has_ended=True))
        self._emitter = Emitter(self.history, self.streams, image.end)
        thread(self.linked, self.history, self._emitter)
        open_frame(self.memory, self.linked.entry.shape)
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
        return self.failure if self.at.kind != "halt" else Stop(*self.at.detail)

    @property
    def depth(self) -> int:
        return self.memory.words[DEPTH]

    def forward(self, budget: int, until: Until | None = None) -> bool:
        """Takes up to `budget` steps. Says whether it met `until`."""
        at, left, met = self.at, budget, False
        self.failure = None
        try:
            if until is None:
                while left:
                    at = at.forward()
                    left -= at.is_step
            else:
                memory, (depth, traps) = self.memory.words, until
                while left:
                    at = at.forward()
                    met = met or at in traps
                    left -= at.is_step
                    if at.is_step and (met := met or memory[DEPTH] <= depth):
                        break
        except Stopped as stopped:
            self.failure = None if at.kind == "halt" else stopped.stop
            while not at.is_step:
                at = at.previous.undo()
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
                met = bool(at.is_step) and self.depth <= until.depth
        self.at = at
        self.steps -= budget - left
        self.failure = None
        return met

    def step(self) -> list[Instruction]:
        """Takes one step, and gives the instructions on its way, with the one it arrives at."""
        trail = _Trail([self.at])
        self.forward(1, Until(traps=trail))
        return trail

    def frames(self) -> Iterator[Frame]:
        """The call stack, innermost first."""
        at, words = self.at, self.memory.words
        base = words[FRAME]
        for _ in range(self.depth + 1):
            counters = tuple(
                Counter(site, words[base + offset] + (site is not at.site), rounds)
                for site, offset, rounds in at.loops
            )
            yield Frame(at.shape, base, at.site, counters)
            at, base = self.linked.instructions[words[base]], words[base + 1]

    def reader(self, shape: Shape, values: Sequence[Value]) -> Callable[[Frame], list[Any]]:
        """What computes `values` in any frame of that shape. It may raise `Stopped`."""

        def read(frame: Frame) -> list[Any]:
            current, words[FRAME] = words[FRAME], frame.address
            try:
                return [*compute()]
            finally:
                words[FRAME] = current

        words, body = self.memory.words, self._emitter.body(shape)
        compute = body.closure(f"[{', '.join(body.value(each) for each in values)}]")
        return read


class _Trail(list[Instruction]):
    """Traps that catch nothing, but note each instruction that they are asked about."""

    def __contains__(self, instruction: Any) -> bool:
        self.append(instruction)
        return False
