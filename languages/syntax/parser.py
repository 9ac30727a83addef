"""Parses any one sort by following the templates. What does not parse is an invalid phrase."""

from __future__ import annotations

from collections.abc import Collection

from languages.syntax import messages
from languages.syntax.grammar import Grammar
from languages.syntax.lexer import END, NAME, Token
from languages.syntax.template import Item, Template
from languages.syntax.tree import MAX_DEPTH, Comment, Fault, Node


def parse_program(grammar: Grammar, text: str, *, complete: bool = False) -> Node:
    """Any text gives a tree. With `complete`, what is missing at the end becomes holes."""
    return parse_one(grammar, grammar.start, text, complete=complete)


def parse_one(grammar: Grammar, sort: str, text: str, *, complete: bool = False) -> Node:
    parser = _Parser(grammar, text, complete)
    node = parser.whole(sort)
    if node is None:
        start = len(text) - len(text.lstrip("\n"))
        node = grammar.invalid(sort, text.strip("\n").rstrip(), parser.fault())
        node.offsets = (start,)
        return node
    below = [Comment(comment, _last_item(node), "below") for _, comment in parser.token.above]
    return node.with_comments([*node.comments, *below]) if below else node


def parse_list(
    grammar: Grammar, sort: str, text: str, *, complete: bool = False
) -> tuple[list[Node], list[str]]:
    """The nodes of `sort` in `text`, and the comments left over on the lines after them."""
    parser = _Parser(grammar, text, complete)
    nodes = parser.many(sort, frozenset([END]), 0)
    return nodes, [comment for _, comment in parser.token.above]


def _last_item(node: Node) -> int:
    return max((i for i, item in enumerate(node.template.items) if item.keyword), default=0)


class _Miss:
    """Where parsing failed: at token `at`, inside the construct that began at token `start`."""

    def __init__(self, at: int, start: int, expected: str, spellings: Collection[str]) -> None:
        self.at, self.start, self.expected, self.spellings = at, start, expected, spellings


class _Parser:
    """A method that fails gives None, and leaves the reason in `miss`."""

    def __init__(self, grammar: Grammar, text: str, complete: bool) -> None:
        self.grammar = grammar
        self.text = text
        self.complete = complete
        self.tokens = grammar.lexer.tokens(text)
        self.at = 0
        self.miss = _Miss(0, 0, "", ())
        self.failed: dict[tuple[str, int], _Miss] = {}
        """Recovery reads a failed construct's insides again; this keeps that from snowballing."""
        self.too_deep = False

    @property
    def token(self) -> Token:
        return self.tokens[self.at]

    def fail(self, start: int, expected: str, spellings: Collection[str] = ()) -> None:
        self.miss = _Miss(self.at, start, expected, spellings)
        self.at = start

    def skip_separators(self) -> None:
        while self.token.key in self.grammar.lexer.separators:
            self.at += 1

    def whole(self, sort: str) -> Node | None:
        node = self.one(sort, frozenset([END]), 0)
        if node is None:
            return None
        self.skip_separators()
        if self.token.key != END:
            self.fail(self.at, f"nothing after the {sort}")
            return None
        return node

    def one(self, sort: str, closers: frozenset[str], depth: int) -> Node | None:
        """`closers` are the keywords that the enclosing constructs still wait for."""
        start, token = self.at, self.token
        starts = self.grammar.starts[sort]
        template = starts.get(token.key)
        if template is None:
            if self.complete and token.key == END:
                return self.grammar.hole(sort)
            only = self.grammar.of_sort(sort)
            lone = len(only) == 1 and not only[0].token
            self.fail(start, only[0].first if lone else messages.a(sort), starts)
            return None
        if template.token:
            self.at += 1
            return Node(template, (), token.text, _comments(token, 0), (token.start,))
        if depth + 1 >= MAX_DEPTH and template.slots:
            self.too_deep = True
            self.fail(start, "")
            return None
        if (sort, start) in self.failed:
            self.miss = self.failed[sort, start]
            return None
        node = self.construct(template, closers, depth + 1)
        if node is None:
            self.at = start
            self.failed[sort, start] = self.miss
        return node

    def construct(self, template: Template, closers: frozenset[str], depth: int) -> Node | None:
        start = self.at
        parts: list[tuple[Node, ...]] = []
        offsets: list[int] = []
        comments: tuple[Comment, ...] = ()
        absent = None
        for index, item in enumerate(template.items):
            if template.opens_option(index) and not self.finds(item.keyword):
                absent = item.option
            offsets.append(self.token.start)
            children: list[Node] | None = []
            if absent is not None and item.option == absent:
                pass
            elif item.sort:
                later = {each.keyword for each in template.items[index + 1 :]} - {""}
                children = self.slot(item, closers | later, depth)
            elif index == 0 or self.finds(item.keyword):
                offsets[-1] = self.token.start
                comments += _comments(self.token, index)
                self.at += 1
            elif not (self.complete and self.token.key == END):
                closes = template.items[index - 1].many and index + 1 == len(template.items)
                why = f" to close {template.first}" if closes else ""
                self.fail(start, item.keyword + why, [item.keyword])
                return None
            if children is None:
                self.miss.start = min(self.miss.start, start)
                return None
            parts.append(tuple(children))
        return Node(template, tuple(parts), "", comments, tuple(offsets))

    def finds(self, keyword: str) -> bool:
        """Whether `keyword` is next, but for separators; if so, moves on to it."""
        start = self.at
        self.skip_separators()
        if self.token.key != keyword:
            self.at = start
        return self.token.key == keyword

    def slot(self, item: Item, closers: frozenset[str], depth: int) -> list[Node] | None:
        if item.many:
            nodes = self.many(item.sort, closers, depth)
            return None if self.too_deep else nodes
        start = self.at
        node = self.one(item.sort, closers, depth)
        if node is not None or self.too_deep:
            return None if node is None else [node]
        end = self.recover(item.lines, closers)
        return [self.invalid(item.sort, start, end)] if end > start else None

    def many(self, sort: str, closers: frozenset[str], depth: int) -> list[Node]:
        nodes: list[Node] = []
        previous = self.at
        while True:
            ended = self.at
            self.skip_separators()
            start = self.at
            if self.token.key in closers:
                return nodes
            node = self.one(sort, closers, depth)
            if node is None:
                if self.too_deep and depth:
                    return nodes
                end = self.recover(True, closers)
                if nodes and (nodes[-1].is_invalid or (start == ended and self.runs_on(nodes[-1]))):
                    first = nodes.pop()
                    self.miss.start = start = previous
                    node = self.invalid(sort, start, end, first.fault)
                else:
                    node = self.invalid(sort, start, end)
            nodes.append(node)
            previous = start

    def runs_on(self, before: Node) -> bool:
        """Whether the slip here takes in the word before: one it touches, or a name on its line."""
        touches = self.tokens[self.at - 1].end == self.token.start
        is_name = before.template.token == NAME
        return before.template.is_word and (touches or (is_name and not self.token.new_line))

    def recover(self, lines: bool, closers: frozenset[str]) -> int:
        """Where the least invalid phrase that begins here ends."""
        tokens, separators, end = self.tokens, self.grammar.lexer.separators, self.at
        if self.too_deep:
            return len(tokens) - 1
        while tokens[end].key not in closers and tokens[end].key not in separators:
            is_slip = end == self.miss.at and tokens[end].key == NAME
            if end > self.at and not is_slip:
                if tokens[end].new_line or tokens[end].key in self.grammar.line_starts:
                    break
            end += 1
        if lines and end > self.at and tokens[end].key in separators and not tokens[end].new_line:
            end += 1
        return end

    def invalid(self, sort: str, start: int, end: int, fault: Fault | None = None) -> Node:
        first, last = self.tokens[start], self.tokens[end - 1]
        owner = last if last.key not in self.grammar.lexer.separators else self.tokens[end - 2]
        comments = (
            *(Comment(text) for _, text in first.above),
            *(Comment(text, 0, "after") for offset, text in owner.after if offset >= last.end),
        )
        node = self.grammar.invalid(sort, self.text[first.start : last.end], fault or self.fault())
        node.offsets = (first.start,)
        self.at = end
        return node.with_comments(comments)

    def fault(self) -> Fault:
        miss, token = self.miss, self.tokens[self.miss.at]
        if self.too_deep:
            return Fault(messages.TOO_DEEP, token.start)
        message = messages.unexpected(self.grammar, token, miss.expected)
        keywords = [key for key in miss.spellings if key in self.grammar.keywords]
        if token.key == NAME and (meant := messages.closest(token.text, keywords)):
            return Fault(f"{message} Did you mean {meant}?", token.start)
        # A misspelt keyword reads as a name, and the trouble shows just after it.
        before = self.tokens[miss.at - 1]
        if miss.at > miss.start and before.key == NAME:
            if meant := messages.closest(before.text, keywords):
                message = f"{messages.quoted(before.text)} is not a keyword. Did you mean {meant}?"
                return Fault(message, before.start)
        return Fault(message, token.start)


def _comments(token: Token, item: int) -> tuple[Comment, ...]:
    if not (token.above or token.after):
        return ()
    return (
        *(Comment(text, item) for _, text in token.above),
        *(Comment(text, item, "after") for _, text in token.after),
    )
