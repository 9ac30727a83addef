"""A program being edited: its state, its undo history and its file."""

from __future__ import annotations

import os
from pathlib import Path as FilePath

from editor.document.folds import Fold, Folded, carried
from editor.document.state import Cursor, State
from editor.editing import keyboard, motion
from editor.storage import files, fragments
from editor.storage.fragments import Fragment
from editor.storage.programs import Text, choose_language, read_program
from languages.syntax.language import Language
from languages.syntax.parser import parse_program
from languages.syntax.printer import print_tree
from languages.syntax.tree import Node


class Document:
    def __init__(self, text: Text, name: str, path: FilePath | None, source: files.Source | None):
        self.name = name
        self.path = path
        self.source = source
        """The file as it was last read or saved."""
        self._text = self._opened = text
        self._saved = text.root
        self._undone: list[State] = []
        self._done: list[State] = []
        self._edited: State | None = None
        """The state that the last edit left."""
        self.folds: set[Fold] = set()
        self.zoom: Fold | None = None
        """The one statement that is on view."""
        self.fragments = [*fragments.load(text.language)]
        self.state = _first_state(text, self.fragments)

    @staticmethod
    def new(language: Language, path: FilePath | None = None) -> Document:
        text = Text(language, parse_program(language.grammar, language.skeleton))
        return Document(
            text, path.name if path else f"untitled{language.extensions[0]}", path, None
        )

    @staticmethod
    def open(path: FilePath, language: str | None = None, rules: str | None = None) -> Document:
        """A file that is missing or blank starts as its language's skeleton."""
        if not os.path.lexists(path):
            return Document.new(choose_language(path, "", language, rules), path)
        text, source = read_program(path, language, rules)
        if source.text.strip():
            return Document(text, path.name, path, source)
        document = Document.new(text.language, path)
        document.source = source
        return document

    @property
    def language(self) -> Language:
        return self.state.language

    @property
    def is_changed(self) -> bool:
        return self.state.kept is not self._saved

    @property
    def text(self) -> Text:
        """The program as it stands. Until it is edited, its places are those in its file."""
        root = self.state.kept
        if self._text.root is not root:
            self._text = self._opened if root is self._opened.root else Text(self.language, root)
        return self._text

    def change(self, new: State) -> None:
        """Moves to a new state. The letters of one word, phrase or comment undo together."""
        old = self.state
        if new.kept is not old.kept:
            if not (old is self._edited and _same_word(old, new)):
                self._done.append(old)
            self._undone.clear()
            self._edited = new
        elif old is self._edited and new.typing and new.typing.text:
            self._edited = new
        self._show(new)

    def replace_tree(self, root: Node) -> None:
        self.change(self.state.at(Cursor(()), root))

    def _show(self, state: State) -> None:
        if self.folds and state.root is not self.state.root:
            self.folds = carried(self.folds, self.state.root, state.root)
        if self.zoom and state.root is not self.state.root:
            self.zoom = next(iter(carried([self.zoom], self.state.root, state.root)), None)
        self.state = state

    @property
    def folded(self) -> Folded:
        return Folded(self.state, self.folds, self.zoom)

    @property
    def can_undo(self) -> bool:
        return bool(self._done)

    @property
    def can_redo(self) -> bool:
        return bool(self._undone)

    def undo(self) -> None:
        self._undone.append(self.state)
        self._show(self._done.pop())

    def redo(self) -> None:
        self._done.append(self.state)
        self._show(self._undone.pop())

    def would_overwrite(self, path: FilePath) -> bool:
        """Whether saving there would destroy text that this document has not seen."""
        known = self.source.data if self.source and path == self.path else None
        return files.differs(path, known)

    def save(self, path: FilePath) -> None:
        self.change(keyboard.settled(self.state))
        root = self.state.root
        text = print_tree(self.state.grammar, root)
        self.source = files.write(path, text, self.source.form if self.source else files.Form())
        self.path, self.name, self._saved = path, path.name, root


def _same_word(old: State, new: State) -> bool:
    """Whether `new` only goes on with, or ends, a word whose start is recorded already."""
    if old.raw:
        return not (new.typing and new.typing.text)
    if old.typing and old.typing.text:
        return new.typing is not None and new.typing.base is old.typing.base
    return old.comment is not None and old.cursor[:2] == new.cursor[:2]


def _first_state(text: Text, library: list[Fragment]) -> State:
    """The cursor starts at the first hole or problem, or else at the top."""
    top = State(text.language, text.root, Cursor(()), library).at(Cursor(()))
    marked = motion.to_hole(top, 1)
    return marked or top
