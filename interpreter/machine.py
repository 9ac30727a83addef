"""The threaded machine: it follows gotos in a loop, forwards or backwards."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from interpreter.emitter import Emitter
from interpreter.goal import Lookout
from interpreter.history import History
from interpreter.instruction import Instruction, Shape
from interpreter.linker import link
from interpreter.memory import DEPTH, FRAME, LARGEST, Image, Memory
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

    @property
    def is_endless(self) -> bool:
        return self.rounds == LARGEST

    def in_words(self, begun: int) -> str:
        return f"round {begun:,}" + f" of {self.rounds:,}" * (not self.is_endless)


class Frame(NamedTuple):
    """A routine under way, the site that it has reached, and its loops, outermost first."""

    shape: Shape
    address: int
    site: object
    counters: tuple[Counter, ...]


def _reraise(error: Exception) -> Stop:
    raise error


class Machine:
    """Always rests between steps, with `at` the step that is next to execute."""

    def __init__(
        self, program: Program, image: Image, input: Input | None = None, *, counts: bool = False
    ) -> None:
        self.blame: Callable[[Exception], Stop] = _reraise
        """What to make of an error in the op-codes themselves."""
        self.linked = link(program, image.end if counts else None)
        self.counts = range(image.end, image.end + len(self.linked.counters))
        """The addresses of the execution counts. The stack starts after them."""
        self.memory = Memory(image._replace(end=self.counts.stop), self.linked.entry.shape.size)
        self.history = History(self.memory)
        self.streams = Streams(input or Input(has_ended=True))
        self._emitter = Emitter(self.history, self.streams, self.counts.stop)
        thread(self.linked, self.history, self._emitter)
        self._start()

    def restart(self, image: Image, input: Input) -> None:
        """At step 0 with other data, which must end where the first did. It saves linking."""
        self.memory.load(image._replace(end=self.counts.stop))
        self.history.clear()
        self.streams.input = input
        self.streams.output.clear()
        self._start()

    def _start(self) -> None:
        open_frame(self.memory, self.linked.entry.shape)
        self.floor = 0
        """The earliest step that the history reaches."""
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

    def forget(self) -> None:
        """Drops the history. A checkpoint can bring it back."""
        self.history.clear()
        self.floor = self.steps

    def forward(self, budget: int, lookout: Lookout | None = None) -> None:
        """Takes up to `budget` steps."""
        if lookout:
            for _ in range(budget):
                steps, trail = self.steps, self.step()
                lookout.inside = next(
                    (each for each in trail[1:] if not each.is_step and each in lookout.goal.traps),
                    None,
                )
                if self.steps > steps or lookout.inside:
                    lookout.look()
                if self.steps == steps or lookout.is_done:
                    return
            return
        at, left, self.failure = self.at, budget, None
        try:
            while left:
                at = at.forward()
                left -= at.is_step
        except Exception as error:
            at = self._failed(at, error)
        self.at = at
        self.steps += budget - left

    def step(self) -> list[Instruction]:
        """Takes one step, and gives the instructions on its way, with the one it arrives at."""
        trail, self.failure = [self.at], None
        try:
            while not (at := trail[-1].forward()).is_step:
                trail.append(at)
        except Exception as error:
            self._failed(trail[-1], error)
            return trail
        self.at = at
        self.steps += 1
        return [*trail, at]

    def _failed(self, at: Instruction, error: Exception) -> Instruction:
        """Takes back what the step has done so far."""
        stop = error.stop if isinstance(error, Stopped) else self.blame(error)
        self.failure = None if at.kind == "halt" else stop
        while not at.is_step:
            at = at.previous.undo()
        return at

    def backward(self, budget: int, lookout: Lookout | None = None) -> None:
        """Takes back up to `budget` steps, as far as the history goes."""
        left = budget = min(budget, self.steps - self.floor)
        self.failure = None
        if lookout:
            while left and not lookout.is_done:
                self.backward(1)
                lookout.look()
                left -= 1
            return
        at = self.at
        while left:
            at = at.previous.undo()
            left -= at.is_step
        self.at = at
        self.steps -= budget

    def frames(self) -> Iterator[Frame]:
        """The call stack, innermost first."""
        at, words = self.at, self.memory.words
        base = words[FRAME]
        for _ in range(self.depth + 1):
            counters = tuple(
                Counter(
                    site,
                    words[base + offset] + (site is not at.site),
                    self._rounds(rounds, at, base),
                )
                for site, offset, rounds in at.loops
            )
            yield Frame(at.shape, base, at.site, counters)
            at, base = self.linked.instructions[words[base]], words[base + 1]

    def _rounds(self, rounds: Value, at: Instruction, base: int) -> int:
        if isinstance(rounds, int):
            return rounds
        return int(self.reader(at.shape, [rounds])(Frame(at.shape, base, None, ()))[0])

    def reader(self, shape: Shape, values: Sequence[Value]) -> Callable[[Frame | None], list[Any]]:
        """What computes `values` in a frame of that shape, by default the current one.

        It may raise `Stopped`.
        """

        def read(frame: Frame | None) -> list[Any]:
            current, words[FRAME] = words[FRAME], frame.address if frame else words[FRAME]
            try:
                return [*compute()]
            finally:
                words[FRAME] = current

        words, body = self.memory.words, self._emitter.body(shape)
        compute = body.closure(f"[{', '.join(body.value(each) for each in values)}]")
        return read
