"""A document, its world and its run together: all that a front end shows."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path as FilePath
from typing import Literal, NamedTuple

from editor.core import keyboard, motion, removal
from editor.core.checking import assess
from editor.core.debugger import Debugger, Journey
from editor.core.document import Document
from editor.core.draft import Draft
from editor.core.errors import TreadleError
from editor.core.folds import Folded
from editor.core.frontend import Frontend
from editor.core.practice import Practice
from editor.core.recovery import Keeper
from editor.core.run import finish
from editor.core.state import State
from languages.syntax import tree

_LONGEST_KEPT_READY = 400
"""A longer program is linked only when a run command needs it, as that would delay a key."""


class Note(NamedTuple):
    """A message. `{name}` in its hint stands for how to give the command of that name."""

    text: str
    tone: Literal["plain", "good", "warning", "error"] = "plain"
    hint: str = ""


class Workspace:
    def __init__(self, frontend: Frontend, document: Document, world_path: FilePath | None) -> None:
        self.frontend = frontend
        self.document = document
        self.draft = Draft(world_path)
        self.debugger = Debugger(document.text, self.draft.world)
        self.practice: Practice | None = None
        self.shows_overview = False
        self.keeper = Keeper()
        self.search = ""
        self.marks: set[tree.Node] = set()
        self.typed_ahead = ""
        """A line of input that is not finished yet."""
        self.clipboard = ""
        self.note: Note | None = None
        self.watching = False
        """Whether the run, rather than the cursor, is what should stay in view."""
        self._playing = self._awaited_had_lines = False
        self._way: Callable[[], Journey] = self.debugger.play
        self._awaited_hole: tree.Path | None = None

    def switch(
        self, document: Document, world_path: FilePath | None, practice: Practice | None = None
    ) -> None:
        """Nothing changes unless the world can be read."""
        self.draft, is_same = Draft(world_path), document is self.document
        self.document, self.practice = document, practice
        self._start_anew(keeping_breakpoints=is_same)

    def _start_anew(self, *, keeping_breakpoints: bool) -> None:
        old, case = self.debugger, self.practice and self.practice.case
        input = case.input if case and not case.world else None
        self.debugger = Debugger(self.document.text, self.draft.world, old.pace, input)
        self.debugger.breakpoints.lines = old.breakpoints.lines if keeping_breakpoints else {}
        self.watching, self._awaited_hole = False, None
        if self.practice:
            self.practice.ending = None

    def open_world_editor(self) -> None:
        if self.document.language.stage is None:
            raise TreadleError(f"A {self.document.language.title} program has no world.")
        self.edit(keyboard.settled)
        self.draft.is_open = True

    def close_world_editor(self) -> None:
        self.draft.is_open = False
        if self.draft.world is not self.debugger.run.start:
            self._start_anew(keeping_breakpoints=True)

    def keep(self) -> None:
        """Brings the recovery copy up to date."""
        with self.reporting():
            self.keeper.keep(
                self.document, self.draft, self.practice.exercise.path if self.practice else None
            )

    @property
    def state(self) -> State:
        return self.document.state

    @property
    def is_stale(self) -> bool:
        """Whether the program has been edited since the run last moved."""
        return self.debugger.run.text.root is not self.state.kept

    @property
    def is_running(self) -> bool:
        return self.debugger.journey is not None

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Turns an error into the note."""
        try:
            yield
        except TreadleError as error:
            self.note = Note(str(error), "error")

    def edit(self, change: Callable[[State], State]) -> None:
        """Applies a change that goes on from whatever is half typed."""
        self.pause()
        self.watching, self.note = False, None
        self.document.change(change(self.state))
        self.move_breakpoints()

    def settle(self) -> None:
        """Ends the typing."""
        self.document.change(keyboard.settled(self.state))
        self.move_breakpoints()

    def move_breakpoints(self) -> None:
        self.debugger.breakpoints.follow(self.state.listing, self.state.line)

    def edit_settled(self, change: Callable[[State], State]) -> None:
        self.edit(keyboard.settled)
        self.edit(change)

    @property
    def takes_input(self) -> bool:
        """While a program that can read is running, typing is its input."""
        return self.is_running and self.document.language.stage is None

    def type(self, text: str) -> None:
        for character in text:
            if self.takes_input:
                self._type_ahead(character)
            elif character == "\n":
                self.edit(keyboard.enter)
            else:
                self.edit(partial(keyboard.type_character, character=character))

    def _type_ahead(self, character: str) -> None:
        self.typed_ahead = (
            self.typed_ahead[:-1] if character == "\b" else self.typed_ahead + character
        )
        if character == "\n":
            self.debugger.run.input.text += self.typed_ahead
            self.typed_ahead = ""

    def resume_if_filled(self) -> None:
        """Play goes on by itself once the hole that stopped it is filled without a fault."""
        path, state = self._awaited_hole, self.state
        if path is None or state.is_half_typed or state.comment:
            return
        try:
            filled = tree.node_at(state.kept, path)
        except IndexError:
            return
        marked = {problem.node for problem in state.language.problems(state.kept)}
        if filled.template.has_lines and not self._awaited_had_lines:
            # There is no telling when a new body is complete.
            self.note = Note("", hint="{play} goes on with the run.")
        elif marked.isdisjoint(node for _, node in tree.walk(filled)):
            self.travel(1, self.debugger.play, playing=True)

    def ready(self) -> None:
        """Takes up the edits in a run that has not begun, so that its first step shows."""
        if not self.debugger.run.steps and self.state.listing.height < _LONGEST_KEPT_READY:
            finish(self.debugger.catch_up(self.document.text))

    def travel(self, direction: int, way: Callable[[], Journey], *, playing: bool = False) -> None:
        """Starts a journey. The front end makes it by calling `advance`."""
        self.settle()
        self.note, self.watching, self._awaited_hole = None, True, None
        self.debugger.found = ""
        if self.practice and self.practice.shows_goal:
            self.practice.shows_goal = None
        if self.practice and self.is_stale:
            self.practice.ending = None
        self.debugger.direction, self._playing = direction, playing
        self.debugger.hidden, self.debugger.levels_up = (
            Folded(self.state, self.document.folds).ranges,
            0,
        )
        self.debugger.journey, self._way = self._journey(way), way

    def _journey(self, way: Callable[[], Journey]) -> Journey:
        run = self.debugger.run
        steps = run.steps
        yield from self.debugger.catch_up(self.document.text)
        start = run.steps
        yield from way()
        if self.debugger.direction < 0 and not start:
            self.note = Note("This is the start. There is no step to take back.")
        if self.debugger.found:
            self.note = Note(self.debugger.found, hint="{run} goes on, and {run-back} goes back.")
        self.debugger.observe()
        self._report_stop()
        self._compare_with_goal()
        if start < steps:
            note = self.note or Note("")
            moved = f"The edit took the run back to step {start:,}, where it first matters."
            self.note = note._replace(text=f"{note.text} {moved}".strip())

    def advance(self) -> float | None:
        """Does a little of the journey. Gives the seconds until more is due, or None at its end."""
        if self.debugger.journey is None:
            return None
        for delay in self.debugger.journey:
            return delay or 0.0
        self.debugger.journey = None
        if self.debugger.run.is_waiting:
            self._ask_for_input()
        return 0.0 if self.is_running else None

    def _ask_for_input(self) -> None:
        def go_on(text: str) -> None:
            self.debugger.run.input.text += text + "\n"
            self.travel(1, self._way, playing=self._playing)

        run, begun, self.typed_ahead = self.debugger.run, self.typed_ahead, ""
        prompt = run.output[-200:].decode(errors="ignore").strip().rpartition("\n")[2]
        prompt = prompt if any(map(str.isalpha, prompt)) else ""
        statement = run.text.statement(run.site) if run.site else ""
        self.frontend.ask(f"Input for {statement}  {prompt}".strip(), go_on, begun)

    def pause(self) -> None:
        if self.is_running:
            self.debugger.journey = None
            self.debugger.observe()

    def _compare_with_goal(self) -> None:
        run, practice = self.debugger.run, self.practice
        if not (practice and run.stop) or run.stop.outcome in ("paused", "incomplete"):
            return
        if run.world and run.start != practice.case.world:
            return
        ending = practice.ending = assess(run, practice.case)
        if ending.outcome == "passed":
            self.note = Note(
                f"Case {practice.case.name} passes.", "good", "{check} checks every case."
            )
        elif ending.outcome == "wrong":
            self.note = Note(f"Not the goal. {ending.message}", "warning", "{back} steps back.")

    def _report_stop(self) -> None:
        run = self.debugger.run
        stop, site = run.stop, run.site
        if stop is None:
            return
        if stop.outcome == "finished":
            steps = f"{run.steps:,} step{'s' * (run.steps != 1)}"
            self.note = Note(f"Finished after {steps}.", "good", "{back} steps back.")
        elif stop.outcome == "incomplete" and site:
            self.document.change(keyboard.settled(self.state))
            path = run.text.paths[site.node]
            self.document.change(motion.to_node(self.state, path))
            if self._playing:
                self._awaited_hole = removal.target(self.state).path
                self._awaited_had_lines = tree.node_at(
                    self.state.root, self._awaited_hole
                ).template.has_lines
            text = run.text.why_stopped(site.node) or stop.message
            self.note, self.watching = Note(f"The run waits here. {text}", "warning"), False
        elif stop.outcome == "paused":
            self.note = Note(stop.message, "warning", "{step} asks for it.")
        elif stop.code == "endless-loop":
            where = run.cycle_in_words(lambda site: run.text.printed_line(site) + 1)
            self.note = Note(stop.message + where, "error")
        elif stop.code == "step-limit":
            self.note = Note(stop.message, "warning", "{run} goes on.")
        else:
            has_unread = (
                bool(run.input.text[run.characters_read :].strip()) and stop.code == "conversion"
            )
            hint = (
                "{forget-input} lets you type the input anew."
                if has_unread
                else "{back} steps back." * bool(run.steps)
            )
            self.note = Note(stop.message, "error", hint)
