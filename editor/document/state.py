"""All that editing changes, as one immutable value. Undo is going back to an earlier one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from editor.errors import TreadleError
from editor.storage.fragments import Fragment
from languages.syntax import tree
from languages.syntax.attributes import Problem
from languages.syntax.grammar import Grammar
from languages.syntax.language import Language
from languages.syntax.layout import SEPARATOR, Span, comment_piece
from languages.syntax.messages import TOO_DEEP
from languages.syntax.printer import Listing
from languages.syntax.tree import MAX_DEPTH, Comment, Node, Path

_listing = lru_cache(maxsize=8)(Listing)
"""States that differ only in the cursor share their lines."""


class Cursor(NamedTuple):
    """`offset` characters into a piece of a node: a keyword, its word, or a comment."""

    path: Path
    piece: int = 0
    offset: int = 0

    @staticmethod
    def after(span: Span) -> Cursor:
        return Cursor(span.path, span.piece, span.start + len(span.text))

    @staticmethod
    def before(span: Span) -> Cursor:
        return Cursor(span.path, span.piece, span.start)


class Selection(NamedTuple):
    """A run of siblings, from the one at `path`."""

    path: Path
    size: int = 1

    def holds(self, path: Path) -> bool:
        if not self.path:
            return True
        depth = len(self.path) - 1
        if len(path) <= depth or path[:depth] != self.path[:depth]:
            return False
        (slot, index), (first_slot, first) = path[depth], self.path[depth]
        return slot == first_slot and first <= index < first + self.size


@dataclass(frozen=True)
class Typing:
    """What has been typed since the last whole word, which left the state `base`.

    The screen shows what this would come to. Each key works that out afresh from `base`, so
    `move` can grow into `move-twice`, and an opened line that stays empty leaves no trace.
    """

    base: State
    text: str = ""
    opens_hole: bool = False
    new_line: bool = False
    is_separated: bool = False
    """Whether a separator has been typed, which ends the line before."""
    skip: int = 0
    """How many openings Enter has stepped out past."""
    resume: Typing | None = None
    """The line before, which had no terminator yet, so that this text may go on from it."""
    was_verbatim: bool = False
    """Whether only a missing separator ended verbatim typing. Typed indentation brings it back."""


@dataclass(frozen=True)
class State:
    language: Language
    root: Node
    cursor: Cursor
    fragments: Sequence[Fragment] = ()
    """The user's library. All of a document's states share it, so undo leaves it alone."""
    selection: Selection | None = None
    typing: Typing | None = None
    verbatim: bool = False
    """The user is typing out keywords that the editor supplies, so means just what text means."""
    raw: bool = False
    """The phrase under the cursor has been changed as text, and is parsed when the cursor goes."""
    unchanged: Node | None = None
    """The tree before that change."""
    menu_open: bool = False
    choice: int | None = None
    goal: int | None = None
    """The column that Up and Down aim for."""

    @property
    def grammar(self) -> Grammar:
        return self.language.grammar

    @property
    def listing(self) -> Listing:
        return _listing(self.grammar, self.root)

    @cached_property
    def known(self) -> dict[str, Any]:
        """What other modules have worked out from this state, and may want again."""
        return {}

    @cached_property
    def node(self) -> Node:
        return tree.node_at(self.root, self.cursor.path)

    @cached_property
    def place(self) -> tuple[int, Span]:
        """The cursor's line and span."""
        return self.listing.locate(*self.cursor)

    @property
    def line(self) -> int:
        return self.place[0]

    @property
    def span(self) -> Span:
        return self.place[1]

    @property
    def column(self) -> int:
        return self.span.column + self.cursor.offset - self.span.start

    @property
    def comment(self) -> Comment | None:
        """The comment that the cursor is on."""
        piece = self.cursor.piece
        return self.node.comments[comment_piece(piece)] if piece < SEPARATOR else None

    @property
    def piece_text(self) -> str:
        """All of the piece under the cursor, which may have several lines."""
        if self.comment:
            return self.comment.text
        return self.node.text if self.cursor.piece == 0 and self.node.text else self.span.text

    @property
    def on_hole(self) -> bool:
        return self.node.is_hole and self.cursor[1:] == (0, 0)

    @property
    def is_half_typed(self) -> bool:
        return self.raw or bool(self.typing and self.typing.text)

    @property
    def checked(self) -> Node:
        """The tree whose problems are shown. What is half typed is checked when it ends."""
        return self.typing.base.root if self.typing else self.unchanged or self.root

    @property
    def problems(self) -> tuple[Problem, ...]:
        return self.language.problems(self.checked)

    @property
    def kept(self) -> Node:
        """The tree without a line that is open but still empty."""
        return self.typing.base.root if self.typing and not self.typing.text else self.root

    def at(self, cursor: Cursor, root: Node | None = None) -> State:
        """A plain state: no selection, and nothing half typed. A slot means its first piece."""
        root = root or self.root
        node = tree.node_at(root, cursor.path)
        if cursor.piece >= 0 and node.template.items:
            found = tree.first_piece(node, cursor.piece)
            if found is None:
                return State(self.language, root, cursor, self.fragments).at_end_of(cursor.path)
            if found != ((), cursor.piece):
                cursor = Cursor(cursor.path + found[0], found[1])
        return State(self.language, root, cursor, self.fragments)

    def with_node(self, path: Path, node: Node, cursor: Cursor) -> State:
        return self.put(path, 1, [node], cursor)

    def put(self, path: Path, count: int, nodes: Sequence[Node], cursor: Cursor) -> State:
        root, moved = self.spliced(path, count, nodes, cursor.path)
        return self.at(cursor._replace(path=moved), root)

    def put_before_cursor(self, path: Path, count: int, nodes: Sequence[Node], last: Path) -> State:
        """Like `put`, with the cursor after the node at `last`."""
        root, moved = self.spliced(path, count, nodes, last)
        return self.at(Cursor(moved), root).at_end_of(moved)

    def spliced(
        self, path: Path, count: int, nodes: Sequence[Node], mark: Path
    ) -> tuple[Node, Path]:
        """Replaces `count` siblings, and supplies the block or parentheses that are now needed.

        Gives the tree, and where the node at `mark` then is.
        """
        root = tree.splice(self.root, path, count, nodes)
        for depth in reversed(range(len(path) + bool(nodes))):
            parent = tree.node_at(root, path[:depth])
            if (tied := tree.retied(parent)) is not parent:
                root = tree.replace(root, path[:depth], tied)
            for slot in tied.template.slots.values():
                if guard := self.grammar.guard(tied, slot):
                    inner = (*path[:depth], (slot, 0))
                    root = tree.replace(root, inner, guard[0])
                    if mark[: depth + 1] == inner:
                        mark = (*inner, (guard[1], 0), *mark[depth + 1 :])
        if root.depth > MAX_DEPTH:
            raise TreadleError(TOO_DEEP)
        return root, mark

    def at_end_of(self, path: Path) -> State:
        """The cursor after the last keyword or word of the node at `path`."""
        below, piece = tree.last_piece(tree.node_at(self.root, path))
        last = tree.node_at(self.root, path + below)
        text = last.text if last.template.token else last.template.items[piece].keyword
        return State(
            self.language, self.root, Cursor(path + below, piece, len(text)), self.fragments
        )

    def neighbour(self, step: int, *, tokens_only: bool = False) -> Span | None:
        """The span after the cursor's if `step` is 1, or before it if -1."""
        passed = False
        for _, span in self.listing.spans(self.line, step):
            if passed and not (tokens_only and span.piece < 0):
                return span
            passed = passed or span == self.span
        return None

    def with_menu(self) -> State:
        return replace(self, menu_open=True, choice=None)
