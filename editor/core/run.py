"""One run of a program: where it is, and what each step does."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from editor.core.errors import TreadleError
from editor.core.loading import Text, load_world, read_program, report, world_beside
from editor.core.variables import Inspector
from interpreter.linker import differences
from interpreter.machine import Machine, Until
from interpreter.memory import FIRST_FREE, READ, Image
from interpreter.stops import WAITING, Stop
from interpreter.streams import Input
from languages.syntax.attributes import Site
from worlds import change
from worlds.change import Glance
from worlds.model import ENDLESS, Direction, World

MAX_STEPS = 20_000_000
"""How far one command runs a program before it reports a limit."""
MAX_HISTORY_BYTES = 1_000_000_000
_SLICE_SECONDS = 0.01
"""About how long the run goes between two chances to pause."""
_LARGEST_SLICE = 20_000

_HISTORY_FULL = Stop(
    "limit",
    "memory-limit",
    f"The history of this run fills {MAX_HISTORY_BYTES // 10**6:,} MB, which is the limit.",
)


class Effect(NamedTuple):
    """What one step does: in words, to the robot's corner, and to the variables' addresses."""

    site: Site
    words: str
    before: Glance | None
    after: Glance | None
    changed: frozenset[int]


class Run:
    """Methods that may take long are generators, which yield whenever they can be paused."""

    def __init__(self, text: Text, world: World, input: Input | None = None) -> None:
        self.text = text
        self.start = world
        self.input = input or Input()
        stage = text.language.stage
        self._image = stage.image(world) if stage else Image(FIRST_FREE, {})
        self.reset()

    def reset(self) -> None:
        language = self.text.language
        self.machine = Machine(language.translate(self.text.root), self._image, self.input)
        stage = language.stage
        self.world = stage.view(self.start, self.machine.memory.words) if stage else None
        self.inspector = Inspector(self.text, self.machine)
        self._limit: tuple[int, Stop] | None = None

    @property
    def steps(self) -> int:
        return self.machine.steps

    @property
    def site(self) -> Site | None:
        """What is next to execute."""
        site = self.machine.at.site
        return site if isinstance(site, Site) else None

    @property
    def stop(self) -> Stop | None:
        at_limit = self._limit[1] if self._limit and self._limit[0] == self.steps else None
        return self.machine.stop or at_limit

    @property
    def is_waiting(self) -> bool:
        return self.machine.failure == WAITING

    @property
    def output(self) -> bytearray:
        return self.machine.streams.output

    @property
    def characters_read(self) -> int:
        return self.machine.memory.words[READ]

    @property
    def hit(self) -> Direction | None:
        """The side on which the robot has just hit something."""
        stop, stage = self.stop, self.text.language.stage
        is_hit = stop and stage and stop.code in stage.collisions
        return self.world.robot.facing if self.world and is_hit else None

    def _sliced(
        self, move: Callable[[int, Until | None], bool], target: int, until: Until | None
    ) -> Iterator[None]:
        """One step may fill an array, so slices start small, and grow while they stay quick."""
        size, self._limit = 16, None
        while True:
            began = time.perf_counter()
            if move(min(abs(target - self.steps), size), until) or self.steps == target:
                return
            if target > self.steps and self.machine.history.size > MAX_HISTORY_BYTES:
                self._limit = self.steps, _HISTORY_FULL
            if target > self.steps and self.stop:
                return
            spent = time.perf_counter() - began
            size = min(4 * size, _LARGEST_SLICE, int(size * _SLICE_SECONDS / max(spent, 1e-6)) + 1)
            if spent > _SLICE_SECONDS / 10:
                yield

    def forward(self, steps: int, until: Until | None = None) -> Iterator[None]:
        return self._sliced(self.machine.forward, self.steps + steps, until)

    def backward(self, steps: int, until: Until | None = None) -> Iterator[None]:
        return self._sliced(self.machine.backward, max(self.steps - steps, 0), until)

    def onward(self, limit: int = MAX_STEPS, until: Until | None = None) -> Iterator[None]:
        """Runs to the end or to `until`, and reports a limit if that takes over `limit` steps."""
        target = self.steps + limit
        yield from self.forward(limit, until)
        if self.steps == target:
            self.note_limit(limit)

    def note_limit(self, limit: int) -> None:
        message = f"Still running after {limit:,} steps, which is the limit. Is a loop endless?"
        self._limit = self.steps, Stop("limit", "step-limit", message)

    def goto(self, step: int) -> Iterator[None]:
        if step < self.steps - step:
            self.reset()
        if step < self.steps:
            return self.backward(self.steps - step)
        return self.forward(step - self.steps)

    def follow(self, text: Text) -> Iterator[None]:
        """Takes up an edited program, at the latest step that the edit cannot have affected."""
        old, self.text = self.machine, text
        self.reset()
        if old.steps:
            traps = differences(old.linked, self.machine.linked)
            if traps.isdisjoint(self.machine.lead_in):
                yield from self.forward(old.steps, Until(traps=traps))
                # The difference may have been met in the middle of a step that then failed.
                self.machine.failure = None

    def step(self) -> Effect | None:
        """Takes one step and describes it, unless the run has stopped or the step fails."""
        machine, site, steps, printed = self.machine, self.site, self.steps, len(self.output)
        before, variables = self._glance(), self.inspector.snapshot()
        counter = next(machine.frames()).counters[-1] if machine.at.loops else None
        trail = machine.step()
        if site is None or self.steps == steps:
            return None
        after = self._glance()
        words, changed = variables.changes()
        words += [change.describe(before, after)] if before and after else []
        if len(self.output) > printed:
            words.append(f"prints {self.output[printed : printed + 200].decode(errors='ignore')!r}")
        for at, following in pairwise(trail):
            if at.kind == "call":
                words.append(f"enters {at.other.shape.title}")
            elif at.kind == "branch" and counter and counter.site is at.site:
                words.append(
                    f"round {counter.begun + 1:,} of {counter.rounds:,}"
                    if following is at.next
                    else "no rounds left"
                )
            elif at.kind == "branch" and at.site is site and at.detail != 1:
                words.append("true" if following is at.next else "false")
        return Effect(site, ", ".join(filter(None, words)), before, after, changed)

    def _glance(self) -> Glance | None:
        return Glance.at(self.world) if self.world else None

    def last_effect(self) -> Effect | None:
        """What the step just taken did. It is taken back, and taken again."""
        if not self.steps or self.machine.failure:
            return None
        self.machine.backward(1)
        return self.step()

    def trace_line(self, number: int, effect: Effect) -> str:
        line, statement = self.text.place(effect.site)[0], self.text.statement(effect.site)
        return f"{number:>6}  line {line:<4} {statement:<36}  {effect.words}".rstrip()

    def line(self) -> int | None:
        return self.text.place(self.site)[0] if self.site else None

    def state(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        stop, error = self.stop, None
        if stop and stop.outcome not in ("finished", "paused"):
            error = {"code": stop.code, "message": stop.message, "line": self.line()}
        variables = self.inspector.visible(next(self.machine.frames()))
        return {
            "outcome": stop.outcome if stop else "paused",
            "error": error,
            "steps": self.steps,
            "output": self.output.decode(),
            "variables": {each.watch.name: each.as_json() for each in variables},
            "world": self.world and _as_json(self.world.snapshot()),
        }


def _as_json(world: World) -> dict[str, Any]:
    x, y, facing, bag = world.robot
    return {
        "width": world.width,
        "height": world.height,
        "beepers": [[*corner, _count(n)] for corner, n in sorted(world.beepers.items())],
        "robot": {"x": x, "y": y, "facing": facing.word, "bag": _count(bag)},
    }


def _count(count: int) -> int | str:
    return "infinite" if count == ENDLESS else count


def start(
    program: Path, world: Path | None, language: str | None, input: Input | None = None
) -> Run:
    """A run of a program that may have holes, but no errors."""
    text, _ = read_program(program, language)
    if errors := [each for each in text.findings() if each.kind != "hole"]:
        raise TreadleError(report(program, errors))
    if world and not text.language.stage:
        raise TreadleError(
            f"{program}: A {text.language.title} program has no world. Leave out --world."
        )
    return Run(
        text, load_world(world or (world_beside(program) if text.language.stage else None)), input
    )


def finish(journey: Iterator[object]) -> None:
    """Makes a whole journey without pausing."""
    for _ in journey:
        pass
