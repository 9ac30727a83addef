"""Folding: what is hidden is a matter of the view, so the tree and its file never change.

A comment on lines of its own heads the statements after it, up to the next such comment.
"""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from editor.document.state import State
from editor.editing import removal
from editor.errors import TreadleError
from languages.syntax import tree
from languages.syntax.printer import Listing
from languages.syntax.tree import Node, Path


class Fold(NamedTuple):
    """The statement at `path`: the part that its comment heads, or else its body."""

    path: Path
    is_headed: bool


def _is_headed(node: Node) -> bool:
    path, item = tree.first_piece(node) or ((), 0)
    return any(each[1:] == (item, "above") for each in tree.node_at(node, path).comments)


def _first_line(listing: Listing, path: Path) -> int:
    below, piece = tree.first_piece(tree.node_at(listing.root, path)) or ((), 0)
    return listing.locate(path + below, piece)[0]


def hidden_by(listing: Listing, fold: Fold) -> range:
    path, root = fold.path, listing.root
    node, first = tree.node_at(root, path), _first_line(listing, path)
    if not fold.is_headed:
        below, piece = tree.last_piece(node)
        if not any(tree.node_at(node, below[:n]).template.has_lines for n in range(len(below) + 1)):
            return range(0)
        is_closed = tree.node_at(node, below).template.has_lines
        return range(first + 1, listing.locate(path + below, piece)[0] + (not is_closed))
    if not _is_headed(node):
        return range(0)
    sets_off = listing.grammar.sets_off or (lambda node: False)
    following = tree.siblings(root, path)[path[-1][1] + 1 :]
    count = next(
        (n for n, each in enumerate(following) if _is_headed(each) or sets_off(each)),
        len(following),
    )
    return range(first, listing.extent(tree.beside(path, count)).stop)


def nearest(state: State) -> Fold:
    """The innermost thing around the cursor that can be folded."""
    path = removal.target(state).path
    while path:
        body = Fold(path, False)
        if hidden_by(state.listing, body) and not state.comment:
            return body
        nodes = tree.siblings(state.root, path)
        for back in range(path[-1][1] + 1):
            if _is_headed(nodes[path[-1][1] - back]):
                headed = Fold(tree.beside(path, -back), True)
                if state.line < hidden_by(state.listing, headed).stop:
                    return headed
                break
        path = removal.statement_around(state.root, path[:-1])
    raise TreadleError(
        "There is nothing to fold here. A comment above a statement heads a part that can fold."
    )


def carried(folds: Iterable[Fold], old: Node, new: Node) -> set[Fold]:
    """The same folds in an edited tree. One whose statement has gone is dropped."""
    kept = set()
    for fold in folds:
        was, now, path = old, new, []
        for slot, index in fold.path:
            before, after = was.parts[slot], now.parts[slot] if now.template is was.template else ()
            was = before[index]
            if was in after:
                index = after.index(was)
            elif len(after) != len(before):
                break
            now = after[index]
            path.append((slot, index))
        else:
            kept.add(fold._replace(path=tuple(path)))
    return kept


class Folded:
    """The lines on view. A hidden range shows as one row, unless the cursor is in it."""

    def __init__(self, state: State, folds: Collection[Fold], zoom: Fold | None = None) -> None:
        ranges = [hidden_by(state.listing, fold) for fold in folds]
        if zoom:
            shown = state.listing.extent(zoom.path)
            ranges += [range(shown.start), range(shown.stop, state.listing.height)]
        self.ranges: list[range] = []
        for lines in sorted(ranges, key=lambda each: (each.start, -each.stop)):
            if lines and state.line not in lines and not self.holding(lines.start):
                self.ranges.append(lines)
        self.height = self.row(state.listing.height - 1) + 1

    def holding(self, line: int) -> range | None:
        return next((each for each in self.ranges if line in each), None)

    def row(self, line: int) -> int:
        return line - sum(
            min(line - each.start, len(each) - 1) for each in self.ranges if each.start < line
        )

    def line(self, row: int) -> int:
        for each in self.ranges:
            row += len(each) - 1 if each.start < row else 0
        return row
