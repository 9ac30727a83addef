"""Lays out one node as rows. Children that have lines of their own are only referred to.

A node keeps its layout, so after an edit only the nodes on the edited path are laid out again.
"""

from __future__ import annotations

from bisect import bisect_right
from itertools import accumulate
from typing import Literal, NamedTuple, TypeAlias

from languages.syntax.grammar import Grammar
from languages.syntax.lexer import NUMBER, STRING
from languages.syntax.template import Gap, Item
from languages.syntax.tree import Node, Path, Side

Role: TypeAlias = Literal[
    "keyword", "mark", "word", "literal", "hole", "invalid", "comment", "separator"
]

_ROLES: dict[str, Role] = {
    "@hole": "hole",
    "@invalid": "invalid",
    NUMBER: "literal",
    STRING: "literal",
}

SEPARATOR = -1
"""The piece number of the separator after a node. A keyword's is its item's; a word's is 0."""
_LONG_LIST = 20
_INDENT = 2
_WRAP = 64
"""A list within a line goes on in a new one, once it is this far from its statement's start."""


def comment_piece(index: int) -> int:
    """The piece number of a node's comment; and, given that, the comment's index."""
    return -2 - index


class Span(NamedTuple):
    """One line's worth of a piece: a keyword, a word, a separator or a comment."""

    column: int
    text: str
    role: Role
    node: Node
    path: Path
    piece: int
    start: int = 0
    """The offset of `text` in a piece that has several lines."""

    @property
    def end(self) -> int:
        return self.column + len(self.text)


class Children(NamedTuple):
    """The rows of the children in one slot."""

    path: Path
    slot: int
    nodes: tuple[Node, ...]
    indent: int
    tops: list[int]
    """The first line of each child, and then the height of them all."""
    separate_last: bool

    def holding(self, line: int) -> int:
        return bisect_right(self.tops, line) - 1

    def is_separated(self, index: int) -> bool:
        return self.separate_last or index + 1 < len(self.nodes)


Row: TypeAlias = list[Span] | Children


class Layout(NamedTuple):
    """Columns and paths are relative to the node."""

    rows: list[Row]
    tops: list[int]
    height: int


def layout(grammar: Grammar, node: Node, separated: bool = False) -> Layout:
    """The rows of `node`, with or without its sort's separator at the end."""
    if node.layouts is None:
        node.layouts = [None, None]
    result: Layout | None = node.layouts[separated]
    if result is None:
        writer = _Writer(grammar)
        writer.node(node, (), 0)
        result = node.layouts[separated] = writer.finish(node, separated)
    return result


class _Writer:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.rows: list[Row] = []
        self.gap = Gap(new_line=True)
        self.waiting: list[tuple[Node, Path, int]] = []
        """Comments that follow the last piece. A separator would go before them."""
        self.indent = 0

    def finish(self, node: Node, separated: bool) -> Layout:
        separator = self.grammar.sorts[node.sort].separator
        last = self.rows[-1] if self.rows else None
        if isinstance(last, Children):
            self.rows[-1] = last._replace(separate_last=separated)
        elif separated and separator and not node.is_invalid:
            self.gap = Gap()
            self.write(separator, "separator", node, (), SEPARATOR)
        self.flush()
        self.comments(node, (), None, "below")
        heights = (row.tops[-1] if isinstance(row, Children) else 1 for row in self.rows)
        tops = [*accumulate(heights, initial=0)]
        return Layout(self.rows, tops, tops[-1])

    def node(self, node: Node, path: Path, indent: int) -> None:
        if node.template.token:
            self.piece(node.text, _ROLES.get(node.template.token, "word"), node, path, 0)
        for index, item in enumerate(node.template.items):
            if not node.shows(index):
                continue
            if index:
                self.gap = item.gap._replace(indent=indent + item.gap.indent)
            if item.keyword:
                self.piece(item.keyword, self.role(node, item.keyword), node, path, index)
            elif item.lines and not self.continues(node, item, index):
                self.children(node, path, index, indent)
            else:
                if item.lines:
                    self.gap = Gap(space=True)
                children = node.parts[index]
                for place, child in enumerate(children):
                    if place:
                        self.separate(
                            item, children[place - 1], (*path, (index, place - 1)), indent
                        )
                    self.node(child, (*path, (index, place)), indent)

    def role(self, node: Node, keyword: str) -> Role:
        if not keyword[0].isalpha():
            return "mark"
        return "word" if node.template.is_word and not keyword.isupper() else "keyword"

    def separate(self, item: Item, before: Node, path: Path, indent: int) -> None:
        if item.separator:
            self.gap = Gap()
            self.write(item.separator, "separator", before, path, SEPARATOR)
        row = self.rows[-1]
        is_long = isinstance(row, list) and row[-1].end - indent > _WRAP
        self.gap = Gap(is_long or bool(self.waiting), indent + 2 * _INDENT, space=True)

    def continues(self, node: Node, item: Item, index: int) -> bool:
        """Whether a child goes on in its keyword's line. ELSE IF does, so chains do not drift."""
        if item.many:
            return False
        (child,) = node.parts[index]
        if self.waiting or any(each.side == "above" for each in child.comments[:1]):
            return False
        if self.grammar.is_block(child):
            return self.grammar.sorts[item.sort].hugs
        return item.option is not None and child.template is node.template

    def children(self, node: Node, path: Path, slot: int, indent: int) -> None:
        grammar, item, nodes = self.grammar, node.template.items[slot], node.parts[slot]
        if not nodes:
            return
        self.flush()
        if item.many or not grammar.is_block(nodes[0]):
            indent += item.gap.indent
        spaced = item.many and grammar.sorts[item.sort].spaced
        heights = self.heights(node, slot, spaced)
        if len(nodes) > _LONG_LIST:
            node.heights = {**(node.heights or {}), slot: heights}
        # What follows a spaced list is not its sibling, but is set off in the same way.
        self.rows.append(
            Children(path, slot, nodes, indent, [*accumulate(heights, initial=0)], spaced)
        )

    def heights(self, node: Node, slot: int, spaced: bool) -> list[int]:
        """Those of children that an edit did not touch are taken from the layout before it."""
        nodes, origin = node.parts[slot], node.origin
        old: list[int] | None = origin.heights.get(slot) if origin else None
        start, end = 0, len(nodes)
        if old is not None and origin:
            if origin.slot != slot:
                return old
            start, end = max(origin.first - 1, 0), origin.first + origin.added
        near = nodes[start : end + 1]
        heights = [child.height or _height(self.grammar, child) for child in near][: end - start]
        for place in range(len(heights)):
            has_next = place + 1 < len(near)
            is_followed = has_next or not node.template.items[slot].wanted
            heights[place] += spaced or (
                is_followed and any(each.is_apart for each in near[place : place + 2])
            )
        return (
            heights if old is None else old[:start] + heights + old[len(old) - len(nodes) + end :]
        )

    def piece(self, text: str, role: Role, node: Node, path: Path, item: int) -> None:
        self.flush()
        if node.comments:
            self.comments(node, path, item, "above")
            self.waiting = [
                (node, path, index)
                for index, comment in enumerate(node.comments)
                if (comment.item, comment.side) == (item, "after")
            ]
        self.write(text, role, node, path, item)

    def comments(self, node: Node, path: Path, item: int | None, side: Side) -> None:
        """Writes comments that have lines of their own."""
        gap = self.gap if self.gap.new_line else Gap(True, self.indent + _INDENT)
        # One before a closing keyword belongs with the list that the keyword closes.
        items, indent = node.template.items, gap.indent
        if item and items[item - 1].many and items[item - 1].lines:
            indent += items[item - 1].gap.indent - items[item].gap.indent
        for index, comment in enumerate(node.comments):
            if comment.side == side and item in (None, comment.item):
                self.gap = Gap(True, indent if side == "above" else 0)
                self.write(comment.text, "comment", node, path, comment_piece(index))
                self.gap = gap

    def flush(self) -> None:
        """Writes the waiting comments. One that has no closer ends its line."""
        if not self.waiting:
            return
        gap, self.gap = self.gap, Gap(space=True)
        for node, path, index in self.waiting:
            text = node.comments[index].text
            self.write(text, "comment", node, path, comment_piece(index))
            self.gap = Gap(not self.grammar.lexer.closer(text), self.indent + _INDENT, space=True)
        self.gap, self.waiting = gap if gap.new_line else self.gap, []

    def write(self, text: str, role: Role, node: Node, path: Path, piece: int) -> None:
        last = self.rows[-1] if self.rows else None
        if self.gap.new_line or not isinstance(last, list):
            column = self.indent = self.gap.indent
            self.rows.append(last := [])
        else:
            column = last[-1].end + self.gap.space
        first, *rest = text.split("\n")
        last.append(Span(column, first, role, node, path, piece))
        start = len(first) + 1
        for line in rest:
            self.rows.append([Span(0, line, role, node, path, piece, start)])
            start += len(line) + 1


def _height(grammar: Grammar, node: Node) -> int:
    """Most nodes are one plain word, and need no layout until they are on screen."""
    is_word = node.template.is_word and not node.comments and "\n" not in node.text
    node.is_apart = bool(grammar.sets_off and grammar.sets_off(node))
    node.height = 1 if is_word else layout(grammar, node).height
    return node.height
