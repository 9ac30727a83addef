"""Copies of a run's state at some of its steps. They are thinned to stay within a budget."""

from __future__ import annotations

import time
from bisect import bisect_right, insort
from typing import NamedTuple

from interpreter.instruction import Instruction
from interpreter.machine import Machine
from interpreter.memory import TOP

MAX_CHECKPOINT_BYTES = 160_000_000
_MOST_CHECKPOINTS = 200
_LEAST_SPACING = 10_000
_PAGE_WORDS = 8192
_PATIENCE = 25
"""A run goes on for this many times a checkpoint's cost before it takes another."""


class Checkpoint(NamedTuple):
    steps: int
    at: Instruction
    pages: tuple[bytes, ...]
    """A page that has not changed is shared with the checkpoint before."""
    printed: int


class Checkpoints:
    """The one at step 0 is always kept."""

    def __init__(self, machine: Machine, budget: int = MAX_CHECKPOINT_BYTES) -> None:
        self.machine, self.budget = machine, budget
        self.kept: list[Checkpoint] = []
        self.spacing = _LEAST_SPACING
        self._output = bytearray()
        """The output up to the last checkpoint. Going back cuts the machine's own."""
        self._not_before = 0.0
        self._history = machine.history.conditions.top, machine.history.values[:]
        self._take(())

    def before(self, step: int) -> Checkpoint:
        """The latest one at or before that step."""
        return self.kept[bisect_right(self.kept, step, key=lambda each: each.steps) - 1]

    def take_if_due(self) -> None:
        steps, last = self.machine.steps, self.kept[-1]
        if steps < last.steps + self.spacing or time.perf_counter() < self._not_before:
            return
        if 8 * self.machine.memory.words[TOP] > self.budget:
            return
        began = time.perf_counter()
        self._take(last.pages)
        while len(self.kept) > _MOST_CHECKPOINTS or (
            len(self.kept) > 2 and self.size > self.budget
        ):
            kept = self.kept
            del kept[
                min(range(1, len(kept) - 1), key=lambda n: kept[n + 1].steps - kept[n - 1].steps)
            ]
            self.spacing = max(self.spacing, steps // len(kept))
        self._not_before = began + _PATIENCE * (time.perf_counter() - began)

    @property
    def size(self) -> int:
        """In bytes, apart from step 0's."""
        return sum({id(page): len(page) for each in self.kept[1:] for page in each.pages}.values())

    def _take(self, earlier: tuple[bytes, ...]) -> None:
        machine = self.machine
        top = machine.memory.words[TOP]
        pages: list[bytes] = []
        for number, start in enumerate(range(0, top, _PAGE_WORDS)):
            page = machine.memory.read(start, min(start + _PAGE_WORDS, top)).tobytes()
            # A run of equal pages, as in an array that is not filled yet, shares one too.
            pages.append(
                next(
                    (old for old in (*earlier[number : number + 1], *pages[-1:]) if old == page),
                    page,
                )
            )
        output = machine.streams.output
        self._output += output[len(self._output) :]
        checkpoint = Checkpoint(machine.steps, machine.at, tuple(pages), len(output))
        insort(self.kept, checkpoint, key=lambda each: each.steps)

    def restore(self, checkpoint: Checkpoint) -> None:
        machine, memory = self.machine, self.machine.memory
        top, old_top = sum(map(len, checkpoint.pages)) // 8, memory.words[TOP]
        memory.write(top, bytes(8 * max(old_top - top, 0)))
        for number, page in enumerate(checkpoint.pages):
            memory.write(number * _PAGE_WORDS, page)
        machine.streams.output[:] = self._output[: checkpoint.printed]
        machine.at, machine.steps, machine.failure = checkpoint.at, checkpoint.steps, None
        machine.forget()
        if not checkpoint.steps:
            machine.history.conditions.top = self._history[0]
            machine.history.values.extend(self._history[1])

    def drop_after(self, step: int) -> None:
        self.kept = [each for each in self.kept if each.steps <= step]
        del self._output[self.kept[-1].printed :]
