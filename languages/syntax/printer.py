"""A tree as lines of text. Any one line, and any piece's line, is found without the others."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property

from languages.syntax.grammar import Grammar
from languages.syntax.layout import Children, Span, layout
from languages.syntax.tree import Node, Path

_LARGEST_KEPT = 4000
_MOST_LINES_KEPT = 200


class Listing:
    """Lines and columns count from 0."""

    def __init__(self, grammar: Grammar, root: Node, separated: bool = False) -> None:
        self.grammar = grammar
        self.root = root
        self.separated = separated
        self._lines: dict[int, list[Span]] = {}

    @cached_property
    def height(self) -> int:
        return layout(self.grammar, self.root, self.separated).height

    def line(self, number: int) -> list[Span]:
        if number not in self._lines:
            if len(self._lines) >= _MOST_LINES_KEPT:
                self._lines.clear()
            self._lines[number] = self._line(number)
        return self._lines[number]

    def _line(self, number: int) -> list[Span]:
        node, separated, indent = self.root, self.separated, 0
        path: Path = ()
        while True:
            rows, tops, height = layout(self.grammar, node, separated)
            if number >= height:
                return []
            index = bisect_right(tops, number) - 1
            row, number = rows[index], number - tops[index]
            if not isinstance(row, Children):
                break
            place = row.holding(number)
            node, separated = row.nodes[place], row.is_separated(place)
            path = (*path, *row.path, (row.slot, place))
            number -= row.tops[place]
            indent += row.indent
        # The later lines of a comment or an invalid phrase stay where they were typed.
        shift = 0 if row[0].start else indent
        return [Span(each[0] + shift, *each[1:4], path + each[4], *each[5:]) for each in row]

    def text(self, number: int) -> str:
        return as_text(self.line(number))

    def locate(self, path: Path, piece: int, offset: int = 0) -> tuple[int, Span]:
        """The line and the span that show `offset` of a piece."""
        for number in self._own_lines(path):
            for span in self.line(number):
                if span.path == path and span.piece == piece:
                    if offset <= span.start + len(span.text):
                        return number, span
        raise LookupError(path, piece, offset)

    def extent(self, path: Path) -> range:
        """The lines of the node at `path`, or of the node in whose lines it is printed."""
        top, node = self._descend(path)
        return range(top, top + layout(self.grammar, node).height)

    def spans(self, start: int, step: int) -> Iterator[tuple[int, Span]]:
        """All spans with their lines, from line `start` down if `step` is 1, or up if -1."""
        for number in range(start, self.height if step > 0 else -1, step):
            for span in self.line(number)[::step]:
                yield number, span

    def _own_lines(self, path: Path) -> Iterator[int]:
        top, node = self._descend(path)
        rows, tops, _ = layout(self.grammar, node)
        return (top + tops[i] for i, row in enumerate(rows) if not isinstance(row, Children))

    def _descend(self, path: Path) -> tuple[int, Node]:
        """The first line of the innermost node on `path` that has lines of its own, and it."""
        top, node = 0, self.root
        while True:
            rows, tops, _ = layout(self.grammar, node)
            for index, row in enumerate(rows):
                if not isinstance(row, Children):
                    continue
                depth = len(row.path)
                if len(path) > depth and path[:depth] == row.path and path[depth][0] == row.slot:
                    place = path[depth][1]
                    top += tops[index] + row.tops[place]
                    node, path = row.nodes[place], path[depth + 1 :]
                    break
            else:
                return top, node


def joined(spans: Sequence[Span]) -> str:
    """The spans of one line as text, without its indentation and comments."""
    text, end = "", spans[0].column if spans else 0
    for span in spans:
        if span.role != "comment":
            text += " " * (span.column > end) + span.text
        end = span.end
    return text.strip()


def print_tree(grammar: Grammar, root: Node) -> str:
    return print_list(grammar, [root]) + "\n"


def print_list(grammar: Grammar, nodes: Sequence[Node]) -> str:
    """Siblings as text, with separators between them."""
    return "\n".join(_printed(grammar, node, 0, node is not nodes[-1]) for node in nodes)


def _printed(grammar: Grammar, node: Node, indent: int, separated: bool) -> str:
    """A node keeps its text, so that printing after an edit goes over only what changed."""
    if node.printed and node.printed[:2] == (indent, separated):
        return str(node.printed[2])
    lines = []
    for row in layout(grammar, node, separated).rows:
        if not isinstance(row, Children):
            lines.append(as_text(row, 0 if row[0].start else indent))
            continue
        for place, child in enumerate(row.nodes):
            lines.append(_printed(grammar, child, indent + row.indent, row.is_separated(place)))
            lines += [""] * (row.tops[place + 1] - row.tops[place] - child.height)
    text = "\n".join(lines)
    # Each version of a large tree would keep a copy of the whole text.
    node.printed = (indent, separated, text) if len(text) < _LARGEST_KEPT else None
    return text


def as_text(spans: Sequence[Span], indent: int = 0) -> str:
    text = ""
    for span in spans:
        text = text.ljust(indent + span.column) + span.text
    return text
