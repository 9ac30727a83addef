"""A document, its world and its run together: all that a front end shows."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path as FilePath

from editor.commands.frontend import Frontend, Note
from editor.commands.runner import Runner
from editor.document.document import Document
from editor.document.recovery import Keeper
from editor.document.state import State
from editor.document.world import WorldDocument
from editor.editing import keyboard
from editor.errors import TreadleError
from editor.exercises.progress import Practice
from editor.running.debugger import Debugger
from languages.syntax import tree


class Workspace:
    """Commands change it only through its methods."""

    def __init__(self, frontend: Frontend, document: Document, world_path: FilePath | None) -> None:
        self.frontend = frontend
        self.document = document
        self.world = WorldDocument(world_path)
        self.runner = Runner(self, self.world.world)
        self.keeper = Keeper()
        self.search = ""
        self.marks: set[tree.Node] = set()
        self.clipboard = ""
        self._note: Note | None = None

    @property
    def debugger(self) -> Debugger:
        return self.runner.debugger

    @property
    def note(self) -> Note | None:
        return self._note

    def tell(self, note: Note | None) -> None:
        self._note = note

    def highlight(self, search: str, marks: set[tree.Node]) -> None:
        self.search, self.marks = search, marks

    def copy(self, text: str) -> None:
        self.clipboard = text
        self.frontend.offer_clip(text)

    def switch(
        self, document: Document, world_path: FilePath | None, practice: Practice | None = None
    ) -> None:
        """Nothing changes unless the world can be read."""
        self.world, is_same = WorldDocument(world_path), document is self.document
        self.document = document
        self.runner.restart(self.world.world, practice, keeps_breakpoints=is_same)

    def open_world_editor(self) -> None:
        if self.document.language.stage is None:
            raise TreadleError(f"A {self.document.language.title} program has no world.")
        self.edit(keyboard.settled)
        self.world.is_open = True

    def close_world_editor(self) -> None:
        self.world.is_open = False
        if self.world.world is not self.debugger.run.start:
            self.runner.restart(self.world.world, self.runner.practice, keeps_breakpoints=True)

    def keep(self) -> None:
        """Brings the recovery copy up to date."""
        practice = self.runner.practice
        with self.reporting():
            self.keeper.keep(
                self.document, self.world, practice.exercise.path if practice else None
            )

    @property
    def state(self) -> State:
        return self.document.state

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Turns an error into the note."""
        try:
            yield
        except TreadleError as error:
            self.tell(Note(str(error), "error"))

    def edit(self, change: Callable[[State], State]) -> None:
        """Applies a change that goes on from whatever is half typed."""
        self.runner.look_away()
        self.tell(None)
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

    def type(self, text: str) -> None:
        for character in text:
            if self.runner.takes_input:
                self.runner.type_ahead(character)
            elif character == "\n":
                self.edit(keyboard.enter)
            else:
                self.edit(partial(keyboard.type_character, character=character))
