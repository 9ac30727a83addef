"""Evaluates a language's rules over a tree, and again only where an edit can matter.

A rule gives a node's meaning (its op-codes) and reports its problems. A node keeps both, with
the names that were looked up on the way. They stay good while those names mean the same.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Literal, NamedTuple, TypeAlias

from interpreter.ops import Halt
from interpreter.stops import Stop
from languages.syntax import messages
from languages.syntax.tree import Node, first_piece, last_piece, node_at


class Symbol(NamedTuple):
    """What a declared name means. It holds no node, so that edits elsewhere leave it equal."""

    name: str
    sorts: tuple[str, ...]
    """The sorts of hole at which the name may be written."""
    help: str
    meaning: Any = None


class Scope:
    """The names declared in one place, by their folded spelling."""

    def __init__(self, symbols: Mapping[str, Symbol], parent: Scope | None = None) -> None:
        self.symbols = symbols
        self.parent = parent

    def lookup(self, key: str) -> Symbol | None:
        scope: Scope | None = self
        while scope is not None:
            if key in scope.symbols:
                return scope.symbols[key]
            scope = scope.parent
        return None

    def visible(self) -> Iterator[Symbol]:
        scope: Scope | None = self
        while scope is not None:
            yield from (each for key, each in scope.symbols.items() if self.lookup(key) is each)
            scope = scope.parent


class Site(NamedTuple):
    """What a step highlights: a node, on the line of one of its items."""

    node: Node
    item: int = 0

    @property
    def anchor(self) -> tuple[Node, int]:
        """The first keyword or word that is highlighted: its node, and its item."""
        path, piece = first_piece(self.node, self.item) or last_piece(self.node)
        return node_at(self.node, path), piece


class Problem(NamedTuple):
    node: Node
    kind: Literal["hole", "syntax", "static", "unknown"]
    """An unknown name is a static error for which a near spelling is worth suggesting."""
    message: str


class Memo(NamedTuple):
    meaning: Any
    problems: tuple[Problem, ...]
    lookups: dict[str, Symbol | None]
    inner: Scope | None
    """The scope that this node opened for its children, if any."""


Rule: TypeAlias = Callable[[Node, "Context"], Any]

_OUTERMOST = Scope({})


def evaluate(rules: Mapping[str, Rule], node: Node, scope: Scope = _OUTERMOST) -> Memo:
    memo: Memo | None = node.memo
    if memo is not None:
        for key, symbol in memo.lookups.items():
            if scope.lookup(key) != symbol:
                break
        else:
            return memo
    context = Context(rules, scope)
    rule = _unfinished if node.is_hole or node.is_invalid else rules[node.template.name]
    meaning = rule(node, context)
    node.memo = Memo(meaning, tuple(context.problems), context.lookups, context.inner)
    return node.memo  # type: ignore[no-any-return]


class Context:
    """What a rule may ask and say while it is evaluated for one node."""

    def __init__(self, rules: Mapping[str, Rule], scope: Scope) -> None:
        self.rules = rules
        self.scope = scope
        self.inner: Scope | None = None
        self.problems: list[Problem] = []
        self.lookups: dict[str, Symbol | None] = {}

    def declare(self, symbols: Mapping[str, Symbol]) -> None:
        """Opens a scope, for all that this rule looks up or evaluates from now on."""
        self.inner = Scope(symbols, self.scope)

    def lookup(self, key: str) -> Symbol | None:
        if self.inner and key in self.inner.symbols:
            return self.inner.symbols[key]
        symbol = self.lookups[key] = self.scope.lookup(key)
        return symbol

    def of(self, child: Node) -> Any:
        """The child's meaning."""
        return self.each([child])[0]

    def each(self, children: Iterable[Node]) -> tuple[Any, ...]:
        meanings = []
        scope, own = (self.inner, self.inner.symbols) if self.inner else (self.scope, ())
        for child in children:
            meaning, problems, lookups, _ = evaluate(self.rules, child, scope)
            meanings.append(meaning)
            self.problems += problems
            for key in lookups:
                if key not in own:
                    self.lookups[key] = lookups[key]
        return tuple(meanings)

    def report(self, node: Node, message: str, *, unknown: bool = False) -> Halt:
        """Marks a static error. Gives the op-code that stops a run which gets there."""
        self.problems.append(Problem(node, "unknown" if unknown else "static", message))
        return Halt(Site(node), Stop("incomplete", "invalid", message))


def _unfinished(node: Node, context: Context) -> Halt:
    if node.is_hole:
        message = f"This part is not written yet. Fill the hole with {messages.a(node.sort)}."
    else:
        message = node.fault.message if node.fault else f"This is not {messages.a(node.sort)}."
    context.problems.append(Problem(node, "hole" if node.is_hole else "syntax", message))
    return Halt(Site(node), Stop("incomplete", node.template.name, message))
