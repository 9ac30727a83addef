"""Where the next word could go: the places ahead of the cursor, up to what is already written.

The tree around the cursor serves as a predictive parser's stack. This is how typing a program's
text builds that program, in any language.
"""

from collections.abc import Generator, Iterator, Sequence
from itertools import takewhile
from typing import Literal, NamedTuple

from editor.document.state import Cursor, Selection, State
from editor.errors import TreadleError
from languages.syntax import tree
from languages.syntax.layout import SEPARATOR
from languages.syntax.tree import Node, Path


class Opening(NamedTuple):
    """A place for a node of `sort`, or a `keyword` to type over.

    - hole: the hole at `path`.
    - insert: in a list, where the new node would have `path`.
    - grow: beside the lone statement at `path`, which takes a block. `item` is 0 before, 1 after.
    - keyword: item `item` of the node at `path`.
    - option: likewise, but of an optional part that is absent so far.
    """

    kind: Literal["hole", "insert", "grow", "keyword", "option"]
    path: Path
    sort: str = ""
    item: int = 0
    keyword: str = ""


def ahead(state: State) -> list[Opening]:
    path, piece, offset = state.cursor
    node, comment = state.node, state.comment
    if not state.root.parts:
        return [Opening("hole", (), node.sort)]
    if comment:
        piece, before = comment.item, comment.side == "above"
    elif piece == SEPARATOR and (item := tree.item_at(state.root, path)).separator:
        return [Opening("insert", tree.beside(path, 1), item.sort), *ahead(state.at_end_of(path))]
    elif piece == SEPARATOR:
        return ahead(state.at_end_of(path))
    else:
        before = offset == 0
    if not before:
        return [*_from(state, path, piece + 1)]
    previous = state.neighbour(-1, tokens_only=True)
    earlier = [*_from(state, previous.path, previous.piece + 1)] if previous else []
    between = takewhile(lambda each: each.kind != "hole", earlier)
    options = [each for each in between if each.kind == "option"]
    if node.is_hole:
        return [Opening("hole", path, node.sort), *options, *_from(state, path, 1)]
    while path and piece == 0 and not tree.item_at(state.root, path).lines:
        path, piece = path[:-1], path[-1][0] or path[-1][1]
    if path and piece == 0 and (item := tree.item_at(state.root, path)).many:
        return [Opening("insert", path, item.sort), *options]
    if previous is None:
        return [*_from(state, (), 0)]
    # A comment on a line of its own has ended the body before it.
    return [each for each in earlier if not (comment and each.kind == "grow" and each.item)]


def _from(state: State, path: Path, index: int) -> Iterator[Opening]:
    """The openings from just before item `index` of the node at `path`."""
    root, grammar, place = state.root, state.grammar, 0
    while True:
        node = tree.node_at(root, path)
        if index >= len(node.template.items):
            if not path:
                return
            if _can_grow(state, path):
                yield Opening("grow", path, tree.item_at(root, path).sort, 1)
            path, index, place = path[:-1], path[-1][0], path[-1][1] + 1
            continue
        item, inner = node.template.items[index], (*path, (index, place))
        if item.keyword and node.shows(index):
            yield Opening("keyword", path, "", index, item.keyword)
        elif not node.shows(index):
            if node.template.opens_option(index):
                yield (
                    Opening("option", path, "", index, item.keyword)
                    if item.keyword
                    else Opening("insert", inner, item.sort)
                )
        elif item.many and item.lines:
            if not (yield from _in_list(root, path, index, place)):
                return
        elif place == len(node.parts[index]):
            if item.many and not item.separator:
                yield Opening("insert", inner, item.sort)
        elif (child := node.parts[index][place]).is_hole:
            yield Opening("hole", inner, item.sort)
            place += 1
            continue
        elif item.lines and grammar.sorts[item.sort].block and not grammar.is_block(child):
            yield Opening("grow", inner, item.sort, 0)
            return
        else:
            path, index, place = inner, 0, 0
            continue
        index, place = index + 1, 0


def _in_list(root: Node, path: Path, slot: int, place: int) -> Generator[Opening, None, bool]:
    """Gives whether the list has nothing further to stop at."""
    node = tree.node_at(root, path)
    nodes, sort = node.parts[slot], node.template.items[slot].sort
    is_hole = place < len(nodes) and nodes[place].is_hole
    yield Opening("hole" if is_hole else "insert", (*path, (slot, place)), sort)
    return place + is_hole == len(nodes)


def _can_grow(state: State, path: Path) -> bool:
    node, item = tree.node_at(state.root, path), tree.item_at(state.root, path)
    chained = (
        item.option is not None and tree.node_at(state.root, path[:-1]).template is node.template
    )
    has_block = bool(state.grammar.sorts[node.sort].block) and not item.many
    return (
        item.lines and has_block and not (node.is_hole or chained or state.grammar.is_block(node))
    )


def around(state: State) -> Iterator[Opening]:
    """The keywords and lists of the constructs that hold the cursor, innermost first.

    A word that fits nowhere ahead may belong to one: a DEFINE typed in the main block, say.
    """
    path, here = state.cursor.path, state.cursor.piece
    while True:
        node = tree.node_at(state.root, path)
        for index, item in enumerate(node.template.items):
            if item.keyword[:1].isalpha() and node.shows(index) and (index or not path):
                yield Opening("keyword", path, "", index, item.keyword)
            elif item.many and item.lines:
                place = len(node.parts[index]) if index <= here else 0
                yield Opening("insert", (*path, (index, place)), item.sort)
        if not path:
            return
        path, here = path[:-1], path[-1][0]


def fill(state: State, opening: Opening, nodes: Sequence[Node]) -> tuple[State, Selection]:
    """Puts `nodes` at the opening, with the cursor at their start, and says where they are."""
    path = first = opening.path
    group = [*nodes]
    if opening.kind != "insert":
        old = tree.node_at(state.root, path)
        if opening.kind == "grow":
            group.insert(0 if opening.item else len(group), old)
        elif old.is_hole:
            group[0] = tree.commented(group[0], old.comments)
    if len(group) > 1 and not tree.item_at(state.root, path).many:
        if not state.grammar.sorts[group[0].sort].block:
            raise TreadleError(f"Only one {group[0].sort} can stand here.")
        block, slot = state.grammar.block(group)
        group, first = [block], (*path, (slot, opening.item if opening.kind == "grow" else 0))
    root, first = state.spliced(path, int(opening.kind != "insert"), group, first)
    return state.at(Cursor(first), root), Selection(first, len(nodes))
