"""One run of a program in a world: where it is, and what each step does."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from editor.core.errors import TreadleError
from editor.core.loading import Text, load_world, read_program, report, world_beside
from interpreter.linker import differences
from interpreter.machine import Machine, Until
from interpreter.ops import Stop
from languages.syntax.attributes import Site
from worlds import change
from worlds.change import Glance
from worlds.model import ENDLESS, Direction, World

MAX_STEPS = 20_000_000
"""How far one command runs a program before it reports a limit."""
_SLICE = 20_000
"""Steps between two chances to pause: about a hundredth of a second."""


class Effect(NamedTuple):
    """What one step does: in words, and to the robot's corner."""

    site: Site
    words: str
    before: Glance
    after: Glance


class Run:
    """Methods that may take long are generators, which yield whenever they can be paused."""

    def __init__(self, text: Text, world: World) -> None:
        self.text = text
        self.start = world
        self._image = text.language.stage.image(world)
        self.reset()

    def reset(self) -> None:
        language = self.text.language
        self.machine = Machine(language.translate(self.text.root), self._image)
        self.world = language.stage.view(self.start, self.machine.memory)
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
    def hit(self) -> Direction | None:
        """The side on which the robot has just hit something."""
        stop, collisions = self.stop, self.text.language.stage.collisions
        return self.world.robot.facing if stop and stop.code in collisions else None

    def forward(self, steps: int, until: Until | None = None) -> Iterator[None]:
        target, self._limit = self.steps + steps, None
        while not self.machine.forward(min(target - self.steps, _SLICE), until):
            if self.steps == target or self.machine.stop:
                return
            yield

    def backward(self, steps: int, until: Until | None = None) -> Iterator[None]:
        target, self._limit = max(self.steps - steps, 0), None
        while not self.machine.backward(min(self.steps - target, _SLICE), until):
            if self.steps == target:
                return
            yield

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

    def step(self) -> Effect | None:
        """Takes one step and describes it, unless the run has stopped or the step fails."""
        machine, site, steps = self.machine, self.site, self.steps
        at, passes, before = machine.at, machine.next_test(), Glance.at(self.world)
        counter = next(machine.frames()).counters[-1] if at.loops else None
        machine.forward(1)
        if site is None or self.steps == steps:
            return None
        after = Glance.at(self.world)
        if counter and counter.site is site:
            words = f"round {counter.begun + 1:,} of {counter.rounds:,}" if passes else "done"
        elif passes is not None:
            words = "true" if passes else "false"
        elif at.op.kind == "call":
            words = f"enters {at.other.routine}"
        else:
            words = change.describe(before, after)
        return Effect(site, words, before, after)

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
        stop, world = self.stop, self.world.snapshot()
        x, y, facing, bag = world.robot
        error = None
        if stop and stop.outcome != "finished":
            error = {"code": stop.code, "message": stop.message, "line": self.line()}
        return {
            "outcome": stop.outcome if stop else "paused",
            "error": error,
            "steps": self.steps,
            "output": "",
            "variables": {},
            "world": {
                "width": world.width,
                "height": world.height,
                "beepers": [[*corner, _count(n)] for corner, n in sorted(world.beepers.items())],
                "robot": {"x": x, "y": y, "facing": facing.word, "bag": _count(bag)},
            },
        }


def start(program: Path, world: Path | None, language: str | None) -> Run:
    """A run of a program that may have holes, but no errors."""
    text, _ = read_program(program, language)
    if errors := [each for each in text.findings() if each.kind != "hole"]:
        raise TreadleError(report(program, errors))
    return Run(text, load_world(world or world_beside(program)))


def finish(journey: Iterator[object]) -> None:
    """Makes a whole journey without pausing."""
    for _ in journey:
        pass


def _count(count: int) -> int | str:
    return "infinite" if count == ENDLESS else count
