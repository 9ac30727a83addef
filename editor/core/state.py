"""All that editing changes, as one immutable value. Undo is going back to an earlier one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from editor.core.errors import TreadleError
from languages.syntax import tree
from languages.syntax.grammar import Grammar
from languages.syntax.language import Language
from languages.syntax.layout import SEPARATOR, Span, comment_piece
from languages.syntax.messages import TOO_DEEP
from languages.syntax.printer import Listing
from languages.syntax.tree import MAX_DEPTH, Comment, Node, Path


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
    skip: int = 0
    """How many openings Enter has stepped out past."""


@dataclass(frozen=True)
class State:
    language: Language
    root: Node
    cursor: Cursor
    selection: Selection | None = None
    typing: Typing | None = None
    verbatim: bool = False
    """The user is typing out keywords that the editor supplies, so means just what text means."""
    raw: bool = False
    """The phrase under the cursor has been changed as text, and is parsed when the cursor goes."""
    menu_open: bool = False
    choice: int | None = None
    goal: int | None = None
    """The column that Up and Down aim for."""

    @property
    def grammar(self) -> Grammar:
        return self.language.grammar

    @cached_property
    def listing(self) -> Listing:
        return Listing(self.grammar, self.root)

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
    def on_hole(self) -> bool:
        return self.node.is_hole and self.cursor[1:] == (0, 0)

    @property
    def kept(self) -> Node:
        """The tree without a line that is open but still empty."""
        return self.typing.base.root if self.typing and not self.typing.text else self.root

    def at(self, cursor: Cursor, root: Node | None = None) -> State:
        """A plain state: no selection, and nothing half typed."""
        return State(self.language, root or self.root, cursor)

    def with_node(self, path: Path, node: Node, cursor: Cursor) -> State:
        return self.put(path, 1, [node], cursor)

    def put(self, path: Path, count: int, nodes: Sequence[Node], cursor: Cursor) -> State:
        """Replaces `count` siblings, and supplies any block that a dangling ELSE now needs."""
        root = tree.splice(self.root, path, count, nodes)
        for depth in reversed(range(len(path) + bool(nodes))):
            parent = tree.node_at(root, path[:depth])
            for slot in parent.template.slots.values():
                if parent.parts[slot] and self.grammar.dangles(parent, slot):
                    inner = (*path[:depth], (slot, 0))
                    block, body = self.grammar.block(parent.parts[slot])
                    root = tree.replace(root, inner, block)
                    if cursor.path[: depth + 1] == inner:
                        below = cursor.path[depth + 1 :]
                        cursor = cursor._replace(path=(*inner, (body, 0), *below))
        if root.depth > MAX_DEPTH:
            raise TreadleError(TOO_DEEP)
        return self.at(cursor, root)

    def at_end_of(self, path: Path) -> State:
        """The cursor after the last keyword or word of the node at `path`."""
        node = tree.node_at(self.root, path)
        while node.template.items:
            items = node.template.items
            last = max(
                index
                for index, item in enumerate(items)
                if node.shows(index) and (item.keyword or node.parts[index])
            )
            if items[last].keyword:
                return self.at(Cursor(path, last, len(items[last].keyword)))
            path, node = (*path, (last, len(node.parts[last]) - 1)), node.parts[last][-1]
        return self.at(Cursor(path, 0, len(node.text)))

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
