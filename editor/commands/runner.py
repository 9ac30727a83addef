"""Run control: starts and pauses a run's work, and says what it came to."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

from editor.commands.frontend import Frontend, Note
from editor.document.document import Document
from editor.document.folds import Folded
from editor.editing import keyboard, motion, removal
from editor.exercises.checking import assess
from editor.exercises.progress import Practice
from editor.running.debugger import Debugger, Task
from editor.running.run import finish
from languages.syntax import tree
from worlds.model import World

_LONGEST_KEPT_READY = 400
"""A longer program is linked only when a run command needs it, as that would delay a key."""


class Host(Protocol):
    """What a runner needs of its workspace."""

    frontend: Frontend
    document: Document

    @property
    def note(self) -> Note | None: ...

    def tell(self, note: Note | None) -> None: ...

    def settle(self) -> None: ...


class Runner:
    def __init__(self, host: Host, world: World) -> None:
        self._host = host
        self.debugger = Debugger(host.document.text, world)
        self.practice: Practice | None = None
        """The exercise whose case is being run, if any."""
        self.typed_ahead = ""
        """A line of input that is not finished yet."""
        self.watching = False
        """Whether the run, rather than the cursor, is what should stay in view."""
        self._playing = self._awaited_had_lines = False
        self._way: Callable[[], Task] = self.debugger.play
        self._awaited_hole: tree.Path | None = None

    def restart(self, world: World, practice: Practice | None, *, keeps_breakpoints: bool) -> None:
        old, case = self.debugger, practice and practice.case
        input = case.input if case and not case.world else None
        self.debugger = Debugger(self._host.document.text, world, old.pace, input)
        self.debugger.breakpoints.lines = old.breakpoints.lines if keeps_breakpoints else {}
        self.practice, self.watching, self._awaited_hole = practice, False, None
        if practice:
            practice.ending = None

    def look_away(self) -> None:
        """Pauses, and lets the view follow the cursor."""
        self.pause()
        self.watching = False

    @property
    def is_stale(self) -> bool:
        """Whether the program has been edited since the run last moved."""
        return self.debugger.run.text.root is not self._host.document.state.kept

    @property
    def is_running(self) -> bool:
        return self.debugger.task is not None

    @property
    def takes_input(self) -> bool:
        """While a program that can read is running, typing is its input."""
        return self.is_running and self._host.document.language.stage is None

    def type_ahead(self, character: str) -> None:
        self.typed_ahead = (
            self.typed_ahead[:-1] if character == "\b" else self.typed_ahead + character
        )
        if character == "\n":
            self.debugger.run.input.text += self.typed_ahead
            self.typed_ahead = ""

    def resume_if_filled(self) -> None:
        """Play goes on by itself once the hole that stopped it is filled without a fault."""
        path, state = self._awaited_hole, self._host.document.state
        if path is None or state.is_half_typed or state.comment:
            return
        try:
            filled = tree.node_at(state.kept, path)
        except IndexError:
            return
        marked = {problem.node for problem in state.language.problems(state.kept)}
        if filled.template.has_lines and not self._awaited_had_lines:
            # There is no telling when a new body is complete.
            self._host.tell(Note("", hint="{play} goes on with the run."))
        elif marked.isdisjoint(node for _, node in tree.walk(filled)):
            self.travel(1, self.debugger.play, playing=True)

    def ready(self) -> None:
        """Takes up the edits in a run that has not begun, so that its first step shows."""
        if (
            not self.debugger.run.steps
            and self._host.document.state.listing.height < _LONGEST_KEPT_READY
        ):
            finish(self.debugger.catch_up(self._host.document.text))

    def travel(self, direction: int, way: Callable[[], Task], *, playing: bool = False) -> None:
        """Starts a task. The front end makes it by calling `advance`."""
        self._host.settle()
        self._host.tell(None)
        self.watching, self._awaited_hole = True, None
        self.debugger.found = ""
        if self.practice and self.practice.shows_goal:
            self.practice.shows_goal = None
        if self.practice and self.is_stale:
            self.practice.ending = None
        self.debugger.direction, self._playing = direction, playing
        self.debugger.hidden, self.debugger.levels_up = (
            Folded(self._host.document.state, self._host.document.folds).ranges,
            0,
        )
        self.debugger.task, self._way = self._task(way), way

    def _task(self, way: Callable[[], Task]) -> Task:
        run = self.debugger.run
        steps = run.steps
        yield from self.debugger.catch_up(self._host.document.text)
        start = run.steps
        yield from way()
        if self.debugger.direction < 0 and not start:
            self._host.tell(Note("This is the start. There is no step to take back."))
        if self.debugger.found:
            self._host.tell(
                Note(self.debugger.found, hint="{run} goes on, and {run-back} goes back.")
            )
        self.debugger.observe()
        self._report_stop()
        self._compare_with_goal()
        if start < steps:
            note = self._host.note or Note("")
            moved = f"The edit took the run back to step {start:,}, where it first matters."
            self._host.tell(note._replace(text=f"{note.text} {moved}".strip()))

    def advance(self) -> float | None:
        """Does a little of the task. Gives the seconds until more is due, or None at its end."""
        if self.debugger.task is None:
            return None
        for delay in self.debugger.task:
            return delay or 0.0
        self.debugger.task = None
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
        self._host.frontend.ask(f"Input for {statement}  {prompt}".strip(), go_on, begun)

    def pause(self) -> None:
        if self.is_running:
            self.debugger.task = None
            self.debugger.observe()

    def _compare_with_goal(self) -> None:
        run, practice = self.debugger.run, self.practice
        if not (practice and run.stop) or run.stop.outcome in ("paused", "incomplete"):
            return
        if run.world and run.start != practice.case.world:
            return
        ending = practice.ending = assess(run, practice.case)
        if ending.outcome == "passed":
            self._host.tell(
                Note(f"Case {practice.case.name} passes.", "good", "{check} checks every case.")
            )
        elif ending.outcome == "wrong":
            self._host.tell(
                Note(f"Not the goal. {ending.message}", "warning", "{back} steps back.")
            )

    def _report_stop(self) -> None:
        run = self.debugger.run
        stop, site = run.stop, run.site
        if stop is None:
            return
        if stop.outcome == "finished":
            steps = f"{run.steps:,} step{'s' * (run.steps != 1)}"
            self._host.tell(Note(f"Finished after {steps}.", "good", "{back} steps back."))
        elif stop.outcome == "incomplete" and site:
            self._host.document.change(keyboard.settled(self._host.document.state))
            path = run.text.paths[site.node]
            self._host.document.change(motion.to_node(self._host.document.state, path))
            if self._playing:
                self._awaited_hole = removal.target(self._host.document.state).path
                self._awaited_had_lines = tree.node_at(
                    self._host.document.state.root, self._awaited_hole
                ).template.has_lines
            text = run.text.why_stopped(site.node) or stop.message
            self._host.tell(Note(f"The run waits here. {text}", "warning"))
            self.watching = False
        elif stop.outcome == "paused":
            self._host.tell(Note(stop.message, "warning", "{step} asks for it."))
        elif stop.code == "endless-loop":
            where = run.cycle_in_words(lambda site: run.text.printed_line(site) + 1)
            self._host.tell(Note(stop.message + where, "error"))
        elif stop.code == "step-limit":
            self._host.tell(Note(stop.message, "warning", "{run} goes on."))
        else:
            has_unread = (
                bool(run.input.text[run.characters_read :].strip()) and stop.code == "conversion"
            )
            hint = (
                "{forget-input} lets you type the input anew."
                if has_unread
                else "{back} steps back." * bool(run.steps)
            )
            self._host.tell(Note(stop.message, "error", hint))
