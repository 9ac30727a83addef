"""Immutable syntax trees. An edit copies one path and shares the rest."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any, Literal, NamedTuple, TypeAlias

from languages.syntax.template import HOLE, INVALID, Item, Template

MAX_DEPTH = 150
"""Trees are walked by recursion; this keeps every walk well inside Python's limit."""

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


class Node:
    """A node is used once in a tree, so it is told from others by identity. See `same`."""

    __slots__ = (
        "comments",
        "depth",
        "fault",
        "layouts",
        "memo",
        "offsets",
        "parts",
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
    ) -> None:
        self.template = template
        self.parts = parts
        """The children for each item of the template; none for a keyword."""
        self.text = text
        self.comments = comments
        self.offsets = offsets
        """Where each item began in the parsed text."""
        self.fault = fault
        self.depth: int = 1 + max([child.depth for part in parts for child in part], default=0)
        # Caches, owned by the layout and by the attribute evaluator.
        self.layouts: Any = None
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
        return Node(self.template, parts, self.text, self.comments)

    def with_comments(self, comments: Sequence[Comment]) -> Node:
        """Comments are kept in the order in which they print."""
        order = ("above", "after", "below")
        ordered = tuple(sorted(comments, key=lambda each: (each.item, order.index(each.side))))
        return Node(self.template, self.parts, self.text, ordered, self.offsets, self.fault)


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
        part = parent.parts[slot]
        nodes = [parent.with_part(slot, (*part[:index], *nodes, *part[index + count :]))]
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
