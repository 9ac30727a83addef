"""Immutable syntax trees. An edit copies one path and shares the rest."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain
from operator import attrgetter
from typing import Any, Literal, NamedTuple, TypeAlias

from languages.syntax.template import HOLE, INVALID, Item, Template

MAX_DEPTH = 150
"""Trees are walked by recursion; this keeps every walk well inside Python's limit."""

_DEPTH = attrgetter("depth")

Path: TypeAlias = tuple[tuple[int, int], ...]
"""The way down from the root: for each level, a slot and a place in that slot."""
Side: TypeAlias = Literal["above", "after", "below"]


class Comment(NamedTuple):
    """A comment, delimiters included, tied to one keyword of its node, or to the node's word."""

    text: str
    item: int = 0
    side: Side = "above"


class Fault(NamedTuple):
    """Why a phrase is invalid, and where in the parsed text that showed."""

    message: str
    offset: int
    expected: tuple[str, ...] = ()
    """The tokens that could have stood there."""


class Origin(NamedTuple):
    """Which children of one slot an edit replaced, and the heights of long lists before it."""

    heights: Any
    slot: int
    first: int
    added: int


class Node:
    """A node is used once in a tree, so it is told from others by identity. See `same`."""

    __slots__ = (
        "attributes",
        "comments",
        "depth",
        "fault",
        "height",
        "heights",
        "is_apart",
        "layouts",
        "memo",
        "offsets",
        "origin",
        "parts",
        "printed",
        "template",
        "text",
    )

    def __init__(
        self,
        template: Template,
        parts: tuple[tuple[Node, ...], ...] = (),
        text: str = "",
        comments: tuple[Comment, ...] = (),
        offsets: tuple[int, ...] = (),
        fault: Fault | None = None,
        depth: int = 0,
    ) -> None:
        self.template = template
        self.parts = parts
        """The children for each item of the template; none for a keyword."""
        self.text = text
        self.comments = comments
        self.offsets = offsets
        """Where each item began in the parsed text."""
        self.fault = fault
        self.depth: int = depth or 1 + max(map(_DEPTH, chain.from_iterable(parts)), default=0)
        self.origin: Origin | None = None
        # Caches, owned by the layout and the attribute evaluator.
        self.attributes: Any = None
        self.layouts: Any = None
        self.height = 0
        self.heights: Any = None
        self.is_apart = False
        self.printed: Any = None
        self.memo: Any = None

    def __repr__(self) -> str:
        return f"Node({self.template.name}, {self.text or [*self.children()]})"

    def __getitem__(self, slot: str) -> Node:
        return self.all(slot)[0]

    def all(self, slot: str) -> tuple[Node, ...]:
        return self.parts[self.template.slots[slot]]

    def children(self) -> Iterator[Node]:
        return chain.from_iterable(self.parts)

    @property
    def sort(self) -> str:
        return self.template.sort

    @property
    def meaning(self) -> Any:
        """What its rule gave, once that has been evaluated."""
        return self.memo.meaning

    @property
    def scope(self) -> Any:
        """The scope that its rule opened, if it has been evaluated and did."""
        return self.memo.inner if self.memo else None

    @property
    def is_hole(self) -> bool:
        return self.template.name == HOLE

    @property
    def is_invalid(self) -> bool:
        return self.template.name == INVALID

    def shows(self, index: int) -> bool:
        """False for the items of an optional part that is absent."""
        option = self.template.items[index].option
        return option is None or bool(self.parts[option])

    def with_part(self, slot: int, children: Sequence[Node]) -> Node:
        parts = (*self.parts[:slot], tuple(children), *self.parts[slot + 1 :])
        return Node(self.template, parts, self.text, self.comments, self.offsets)

    def with_children(self, slot: int, first: int, count: int, nodes: Sequence[Node]) -> Node:
        """Goes over the other children as little as it can, since they may be thousands."""
        part = [*self.parts[slot]]
        old, part[first : first + count] = part[first : first + count], nodes
        lost, gained = (1 + max(map(_DEPTH, each), default=0) for each in (old, nodes))
        depth = max(self.depth, gained) if lost < self.depth or lost <= gained else 0
        parts = (*self.parts[:slot], tuple(part), *self.parts[slot + 1 :])
        node = Node(self.template, parts, self.text, self.comments, self.offsets, None, depth)
        node.origin = Origin(self.heights, slot, first, len(nodes)) if self.heights else None
        return node

    def with_comments(self, comments: Sequence[Comment]) -> Node:
        """Comments are kept in the order in which they print."""
        order = ("above", "after", "below")
        ordered = tuple(sorted(comments, key=lambda each: (each.item, order.index(each.side))))
        return Node(self.template, self.parts, self.text, ordered, self.offsets, self.fault)


def first_piece(node: Node, start: int = 0) -> tuple[Path, int] | None:
    """The first keyword or word in `node`, from item `start` on: the way to it, and its item."""
    if node.template.token:
        return (), 0
    for index, item in enumerate(node.template.items[start:], start):
        if item.keyword and node.shows(index):
            return (), index
        if node.parts[index] and (inner := first_piece(node.parts[index][0])):
            return ((index, 0), *inner[0]), inner[1]
    return None


def last_piece(node: Node) -> tuple[Path, int]:
    path: Path = ()
    while not node.template.token:
        items = node.template.items
        last = max(
            (
                i
                for i, item in enumerate(items)
                if node.parts[i] or (item.keyword and node.shows(i))
            ),
            default=0,
        )
        if not node.parts[last]:
            return path, last
        path, node = (*path, (last, len(node.parts[last]) - 1)), node.parts[last][-1]
    return path, 0


def commented(node: Node, comments: Sequence[Comment]) -> Node:
    """`node` with further comments: above its first piece, or after or below its last."""
    for comment in reversed(comments):
        first = first_piece(node)
        is_early = comment.side == "above" or (comment.side == "after" and node.template.has_lines)
        path, item = first if first and is_early else last_piece(node)
        owner = node_at(node, path)
        owner = owner.with_comments([comment._replace(item=item), *owner.comments])
        node = replace(node, path, owner)
    return node


def retied(node: Node) -> Node:
    """Moves any comments off the keywords of an optional part that has become empty."""
    hidden = [each for each in node.comments if node.parts and not node.shows(each.item)]
    if not hidden:
        return node
    rest = node.with_comments([each for each in node.comments if each not in hidden])
    return commented(rest, [Comment(each.text) for each in hidden])


def node_at(root: Node, path: Path) -> Node:
    for slot, index in path:
        root = root.parts[slot][index]
    return root


def item_at(root: Node, path: Path) -> Item:
    """The slot that holds the node at `path`, which is not the root."""
    return node_at(root, path[:-1]).template.items[path[-1][0]]


def siblings(root: Node, path: Path) -> tuple[Node, ...]:
    return node_at(root, path[:-1]).parts[path[-1][0]] if path else (root,)


def beside(path: Path, distance: int) -> Path:
    slot, index = path[-1]
    return (*path[:-1], (slot, index + distance))


def splice(root: Node, path: Path, count: int, nodes: Sequence[Node]) -> Node:
    """The tree with `nodes` in place of the `count` siblings that start at `path`."""
    spine = [root]
    for slot, index in path[:-1]:
        spine.append(spine[-1].parts[slot][index])
    for parent, (slot, index) in zip(reversed(spine), reversed(path), strict=False):
        nodes = [parent.with_children(slot, index, count, nodes)]
        count = 1
    (root,) = nodes
    return root


def replace(root: Node, path: Path, node: Node) -> Node:
    return splice(root, path, 1, [node])


def walk(root: Node) -> Iterator[tuple[Path, Node]]:
    """Every node with its path, in the order of the text."""
    stack: list[tuple[Path, Node]] = [((), root)]
    while stack:
        path, node = stack.pop()
        yield path, node
        for slot in reversed(range(len(node.parts))):
            part = node.parts[slot]
            stack += [((*path, (slot, i)), part[i]) for i in reversed(range(len(part)))]


def same(first: Node, second: Node) -> bool:
    """Whether two trees are the same program, comments included."""

    def shape(root: Node) -> list[object]:
        return [(path, node.template, node.text, node.comments) for path, node in walk(root)]

    return first is second or shape(first) == shape(second)
