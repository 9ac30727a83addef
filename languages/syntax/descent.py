"""Reads constructs by following their templates. Of several that fit, the longest wins."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from languages.syntax import messages
from languages.syntax.grammar import Grammar
from languages.syntax.lexer import END, Token
from languages.syntax.template import HOLE, Item, Template
from languages.syntax.tree import MAX_DEPTH, Comment, Node, commented, retied


class Miss(NamedTuple):
    """The furthest that reading got before it failed, and what would have let it go on."""

    at: int = -1
    expected: str = ""
    spellings: Collection[str] = ()
    is_unclosed: bool = False
    """Whether a list of lines has ended, and not with its own closing keyword."""


class Descent:
    """A method that fails gives None, and leaves the reason in `miss`.

    `closers` are the keywords that the enclosing constructs still wait for. With `complete`, the
    end of the text stands for whatever is missing.
    """

    def __init__(self, grammar: Grammar, text: str, complete: bool) -> None:
        self.grammar = grammar
        self.text = text
        self.complete = complete
        self.tokens = grammar.lexer.tokens(text)
        self.at = 0
        self.miss = Miss()
        self.too_deep = False
        self.unfinished: Token | None = None
        """A last word that may be only the start of a keyword."""
        self._tried: dict[tuple[str, int], tuple[Node | None, int, Miss]] = {}

    @property
    def token(self) -> Token:
        return self.tokens[self.at]

    @property
    def is_completing(self) -> bool:
        return self.complete and self.token.key == END

    def fail(self, expected: str, spellings: Collection[str] = ()) -> None:
        if self.at > self.miss.at:
            self.miss = Miss(self.at, expected, spellings)
        elif self.at == self.miss.at:
            # An open bracket must be closed, whatever else might have come first.
            is_due = not {")", "]"}.isdisjoint(spellings) and bool(expected)
            self.miss = self.miss._replace(
                expected=expected if is_due else self.miss.expected or expected,
                spellings=[*self.miss.spellings, *spellings],
            )

    def skip_separators(self) -> None:
        while self.token.key in self.grammar.lexer.separators:
            self.at += 1

    def is_keyword(self, keyword: str) -> bool:
        if self.token is self.unfinished:
            fold = self.grammar.lexer.lexicon.fold
            return self.token.key == keyword or fold(keyword).startswith(fold(self.token.text))
        return self.token.key == keyword

    def finds(self, keyword: str) -> bool:
        """Whether `keyword` is next; if so, moves on to it. Without phrases, separators
        are free."""
        start = self.at
        if not self.grammar.has_phrases:
            self.skip_separators()
        if self.is_keyword(keyword):
            return True
        self.at = start
        return False

    def candidates(self, sort: str) -> list[Template]:
        found = self.grammar.begun_by(sort, self.token)
        if found or self.token is not self.unfinished:
            return found
        starts = self.grammar.starts[sort]
        return next((starts[key] for key in starts if self.is_keyword(key)), [])

    def one(self, sort: str, closers: frozenset[str], depth: int, binds: int = 0) -> Node | None:
        """A node of `sort`, with any operators after it that bind at least that tightly."""
        start, infixes = self.at, self.grammar.infixes[sort]
        if (sort, start) not in self._tried:
            self._tried[sort, start] = self.longest(sort, closers, depth), self.at, self.miss
        node, self.at, miss = self._tried[sort, start]
        self.miss = miss if node is None and miss.at > self.miss.at else self.miss
        while node and (infix := infixes.get(self.token.key)) and infix.binds >= binds:
            self.too_deep |= depth + node.depth >= MAX_DEPTH
            node = None if self.too_deep else self.construct(infix, closers, depth + 1, node)
        if node is None:
            self.at = start
        return node

    def longest(self, sort: str, closers: frozenset[str], depth: int) -> Node | None:
        start, token, best, end = self.at, self.token, None, self.at
        candidates = self.candidates(sort)
        if not candidates:
            if self.is_completing:
                return self.grammar.hole(sort)
            only = self.grammar.of_sort(sort)
            lone = len(only) == 1 and not only[0].token and only[0].first
            self.fail(lone or messages.a(sort), self.grammar.starts[sort])
        heads: dict[Item, int] = {}
        for template in candidates:
            node: Node | None = None
            if template.token:
                text = f"<{template.sort}>" if template.name == HOLE else token.text
                node = Node(template, (), text, comments_of(token, 0), (token.start,))
                self.at += 1
            elif depth + 1 >= MAX_DEPTH and template.slots:
                self.too_deep = True
                self.miss = Miss(start)
            elif not self.too_deep and self.may_go_on(template, closers, depth + 1, heads):
                node = self.construct(template, closers, depth + 1)
            if node and self.at > end:
                best, end = node, self.at
            self.at = start
        self.at = end
        return best or self.salvage(candidates, closers, depth)

    def may_go_on(
        self, template: Template, closers: frozenset[str], depth: int, heads: dict[Item, int]
    ) -> bool:
        """Many templates start with the same slot, as assignments do. That is read only once."""
        first, *rest = template.items
        if not (
            first.sort and not first.lines and rest and rest[0].keyword and rest[0].option is None
        ):
            return True
        start = self.at
        if first not in heads:
            is_read = self.inline(first, closers, depth) is not None
            heads[first], self.at = self.at if is_read else -1, start
            return True
        follower = self.tokens[heads[first]]
        return heads[first] >= 0 and follower.key in (rest[0].keyword, END)

    def salvage(
        self, candidates: list[Template], closers: frozenset[str], depth: int
    ) -> Node | None:
        """A construct with an invalid phrase in its heading, if those are allowed."""
        return None

    def lines(self, item: Item, closers: frozenset[str], depth: int) -> list[Node] | None:
        """The children for a slot that has lines of its own."""
        nodes: list[Node] = []
        while (item.wanted and not nodes) or (item.many and self.token.key not in closers):
            if (node := self.one(item.sort, closers, depth)) is None:
                return None
            nodes.append(node)
            if item.many:
                self.skip_separators()
        return nodes

    def inline(
        self, item: Item, closers: frozenset[str], depth: int, binds: int = 0
    ) -> list[Node] | None:
        nodes: list[Node] = []
        if item.many and not item.wanted and not self.may_start(item.sort):
            is_begun = self.is_completing and item.option is not None
            return [self.grammar.hole(item.sort)] if is_begun else nodes
        while node := self.one(item.sort, closers, depth, binds):
            nodes.append(node)
            if item.separator and self.token.key == item.separator:
                # A comma is no piece of its own, so its comments go to the word before it.
                moved = [
                    Comment(text, 0, "after") for _, text in self.token.above + self.token.after
                ]
                nodes[-1] = commented(node, moved)
                self.at += 1
            elif item.separator or not item.many or not self.may_start(item.sort):
                return nodes
        return None

    def may_start(self, sort: str) -> bool:
        if self.candidates(sort):
            return True
        self.fail("", self.grammar.starts[sort])
        return False

    def construct(
        self,
        template: Template,
        closers: frozenset[str],
        depth: int,
        left: Node | None = None,
        lenient: bool = False,
    ) -> Node | None:
        parts: list[tuple[Node, ...]] = [(left,)] if left else []
        offsets = [left.offsets[0]] if left else []
        comments: tuple[Comment, ...] = ()
        absent = None
        for index, item in enumerate(template.items[len(parts) :], len(parts)):
            if template.opens_option(index):
                is_there = self.finds(item.keyword) if item.keyword else self.may_start(item.sort)
                absent = (
                    None
                    if is_there or (lenient and self.has_slip(template, index))
                    else item.option
                )
            offsets.append(self.token.start)
            children: list[Node] | None = []
            if absent is not None and item.option == absent:
                pass
            elif item.lines:
                children = self.lines(item, self.grammar.closers(template, index, closers), depth)
            elif item.sort and lenient:
                children = self.heading(template, index, closers, depth)
            elif item.sort:
                children = self.inline(item, closers, depth, template.needs(index))
            elif self.finds(item.keyword):
                offsets[-1] = self.token.start
                comments += comments_of(self.token, index)
                self.at += 1
            elif not self.is_completing:
                closes = template.items[index - 1].lines and template.items[index - 1].many
                why = (
                    f" to close {template.first}"
                    if closes and template.first and item.gap.indent == 0
                    else ""
                )
                self.fail(messages.keyword(item.keyword), [item.keyword])
                if why:
                    self.miss = Miss(self.at, item.keyword + why, [item.keyword], is_unclosed=True)
                return None
            if children is None:
                return None
            parts.append(tuple(children))
        return retied(Node(template, tuple(parts), "", comments, tuple(offsets)))

    def has_slip(self, template: Template, index: int) -> bool:
        return False

    def heading(
        self, template: Template, index: int, closers: frozenset[str], depth: int
    ) -> list[Node] | None:
        return self.inline(template.items[index], closers, depth)


def comments_of(token: Token, item: int) -> tuple[Comment, ...]:
    if not (token.above or token.after):
        return ()
    return (
        *(Comment(text, item) for _, text in token.above),
        *(Comment(text, item, "after") for _, text in token.after),
    )
