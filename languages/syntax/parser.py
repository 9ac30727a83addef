"""Parses any text as any one sort. What does not parse becomes the least invalid phrase."""

from __future__ import annotations

import re

from languages.syntax import messages
from languages.syntax.descent import Descent, Miss
from languages.syntax.grammar import Grammar
from languages.syntax.lexer import END, NAME, STRING
from languages.syntax.template import Item, Template
from languages.syntax.tree import Comment, Fault, Node, commented

_AT_END = frozenset([END])
_LONGEST_HEADING = 500
_LONGEST_STATEMENT = 100
"""Both in tokens."""


def parse_program(grammar: Grammar, text: str, *, complete: bool = False) -> Node:
    """Any text gives a tree. With `complete`, what is missing at the end becomes holes."""
    return parse_one(grammar, grammar.start, text, complete=complete)


def parse_one(grammar: Grammar, sort: str, text: str, *, complete: bool = False) -> Node:
    parser = _Parser(grammar, text, complete)
    node = parser.one(sort, _AT_END, 0)
    parser.skip_separators()
    if node is None or parser.token.key != END:
        if node:
            parser.fail(f"nothing after the {sort}")
        fault = parser.fault(0, len(parser.tokens) - 1)
        if parser.first_slip and parser.first_slip.offset < fault.offset and grammar.has_phrases:
            fault = parser.first_slip
        node = grammar.invalid(sort, text.strip("\n").rstrip(), fault)
        node.offsets = (len(text) - len(text.lstrip("\n")),)
        return node
    node = commented(node, [Comment(comment, 0, "below") for _, comment in parser.token.above])
    if sort == grammar.start and not node.is_invalid:
        node.fault = parser.lack
    return node


def parse_list(
    grammar: Grammar, sort: str, text: str, *, complete: bool = False
) -> tuple[list[Node], list[str]]:
    """The nodes of `sort` in `text`, and the comments left over on the lines after them."""
    parser = _Parser(grammar, text, complete)
    nodes = parser.many(sort, _AT_END, 0)
    return nodes, [comment for _, comment in parser.token.above]


def parse_beginning(
    grammar: Grammar, item: Item, text: str, *, unfinished: bool = False
) -> list[Node] | None:
    """What `text` is the start of, completed with holes; or None if nothing starts that way.

    With `unfinished`, its last word may be the start of a keyword.
    """
    parser = Descent(grammar, text, complete=True)
    parser.unfinished = parser.tokens[-2] if unfinished else None
    nodes = parser.inline(item._replace(many=False) if item.lines else item, _AT_END, 0)
    return nodes if parser.token.key == END and not parser.too_deep else None


class _Parser(Descent):
    lack: Fault | None = None
    """The first missing separator. The tree is whole without it, so only the root tells of it."""

    first_slip: Fault | None = None
    """If the whole cannot be read, an early slip is the likeliest reason."""

    def candidates(self, sort: str) -> list[Template]:
        """A program that is a bare list takes any start, as its list can hold invalid phrases."""
        if sort == self.grammar.start and self.token.key != END:
            lists = [
                each for each in self.grammar.of_sort(sort) if each.items and each.items[0].lines
            ]
            return lists or super().candidates(sort)
        return super().candidates(sort)

    def salvage(
        self, candidates: list[Template], closers: frozenset[str], depth: int
    ) -> Node | None:
        start, miss = self.at, self.miss
        for template in candidates[:1]:
            if template.first and template.has_lines and not self.too_deep:
                if node := self.construct(template, closers, depth + 1, lenient=True):
                    return node
        self.at, self.miss = start, max(miss, self.miss, key=lambda each: each.at)
        return None

    def has_slip(self, template: Template, index: int) -> bool:
        """Whether something stands where only an optional slot or the next keyword could."""
        after = template.items[index + 1 :][:1]
        is_bare = not template.items[index].keyword and bool(after)
        return is_bare and self.token.key != after[0].keyword and not self.token.new_line

    def heading(
        self, template: Template, index: int, closers: frozenset[str], depth: int
    ) -> list[Node] | None:
        item, start = template.items[index], self.at
        follower = next((each.keyword for each in template.items[index + 1 :] if each.keyword), "")
        self.miss = Miss()
        nodes = self.inline(item, closers, depth)
        if nodes is not None and (self.token.key == follower or not self.grammar.has_phrases):
            return nodes
        if nodes is not None:
            self.fail(messages.keyword(follower), [follower])
        self.at = start
        closers |= template.closers(index)
        end = (
            self.before(follower, item)
            if self.grammar.has_phrases
            else self.recover(False, closers)
        )
        return [self.invalid(item.sort, start, end)] if end > start and not self.too_deep else None

    def before(self, keyword: str, item: Item) -> int:
        """The index of `keyword` outside any brackets, if it comes before the statement ends."""
        nesting = 0
        for index in range(self.at, len(self.tokens)):
            key = self.tokens[index].key
            if key == keyword and (nesting <= 0 or key != ")"):
                return index
            if (
                key == self.grammar.terminator != item.separator
                or index > self.at + _LONGEST_HEADING
            ):
                break
            nesting += (key == "(") - (key == ")")
        return self.at

    def lines(self, item: Item, closers: frozenset[str], depth: int) -> list[Node] | None:
        if item.many:
            nodes = self.many(item.sort, closers, depth)
            if not nodes and item.wanted and self.is_completing:
                return [self.grammar.hole(item.sort)]
            return None if self.too_deep else nodes
        start, self.miss = self.at, Miss()
        node = self.whole_line(item.sort, closers, depth)
        if node is not None or self.too_deep:
            return None if node is None else [node]
        sort = self.grammar.sorts[item.sort]
        if sort.may_be_absent and (self.token.key in closers or self.token.key == sort.separator):
            block, slot = self.grammar.block([self.grammar.hole(item.sort)])
            block.offsets = (self.token.start,) * len(block.parts)
            return [block.with_part(slot, [])]
        end = self.recover(True, closers)
        return [self.invalid(item.sort, start, end)] if end > start else None

    def many(self, sort: str, closers: frozenset[str], depth: int) -> list[Node]:
        nodes: list[Node] = []
        previous = self.at
        while True:
            ended = self.at
            self.skip_separators()
            start, self.miss = self.at, Miss()
            if self.token.key in closers:
                return nodes
            node = self.whole_line(sort, closers, depth)
            if (
                node
                and nodes
                and start == ended
                and not nodes[-1].is_invalid
                and not node.template.takes_the_rest
            ):
                self.note_lack(sort, start)
            if node is None:
                if self.too_deep and depth:
                    return nodes
                end = self.recover(True, closers)
                if nodes and start == ended and self.runs_on(nodes[-1]):
                    start = previous
                    node = self.invalid(sort, start, end, nodes.pop().fault)
                else:
                    node = self.invalid(sort, start, end)
            nodes.append(node)
            previous = start

    def whole_line(self, sort: str, closers: frozenset[str], depth: int) -> Node | None:
        """Where a separator must follow, `x = 5` is one slip, and not `x` and then another."""
        start, grammar = self.at, self.grammar
        node, separator = self.one(sort, closers, depth), grammar.sorts[sort].separator
        if not (node and separator and grammar.has_phrases) or node.template.has_lines:
            return node
        token = self.token
        is_word = token.key in grammar.keywords and token.key[0].isalpha()
        is_last = self.tokens[self.at - 1].key in (separator, ":")
        if token.new_line or is_word or is_last or token.key in closers or token.key == separator:
            return node
        self.fail(messages.keyword(separator), [separator])
        self.at = start
        return None

    def note_lack(self, sort: str, at: int) -> None:
        separator, offset = self.grammar.sorts[sort].separator, self.tokens[at - 1].end
        if separator and self.grammar.has_phrases and not (self.lack and self.lack.offset < offset):
            message = (
                f'Expected "{separator}" before {messages.quoted(self.tokens[at].text)}. '
                "Saving in the editor adds it."
            )
            self.lack = Fault(message, offset)

    def runs_on(self, before: Node) -> bool:
        """Whether the slip here is one with what came before, which may be a misspelt keyword."""
        last = self.tokens[self.at - 1]
        if before.is_invalid or self.grammar.has_phrases:
            return before.is_invalid and last.key != self.grammar.terminator
        is_name = before.template.token == NAME and not self.token.new_line
        return before.template.is_word and (is_name or last.end == self.token.start)

    def recover(self, lines: bool, closers: frozenset[str]) -> int:
        """Where the least invalid phrase that begins here ends."""
        tokens, grammar, end = self.tokens, self.grammar, self.at
        if self.too_deep:
            return len(tokens) - 1
        if lines and self.miss.is_unclosed and self.miss.at > end:
            # Where its END belongs is anyone's guess, so the whole construct stays as typed.
            return self.miss.at
        enders = {*grammar.lexer.separators, grammar.terminator}
        while tokens[end].key not in closers and tokens[end].key not in enders:
            token, is_miss = tokens[end], end == self.miss.at
            if grammar.has_phrases:
                is_next = is_miss and token.new_line
            else:
                is_next = token.new_line or token.key in grammar.line_starts
                is_next = is_next and not (is_miss and token.key == NAME)
            if end > self.at and is_next:
                break
            end += 1
        if lines and end > self.at and tokens[end].key in enders:
            end += grammar.has_phrases or not tokens[end].new_line
        return end + (end == self.at and tokens[end].key == grammar.terminator)

    def invalid(self, sort: str, start: int, end: int, fault: Fault | None = None) -> Node:
        first, last = self.tokens[start], self.tokens[end - 1]
        owner = last if last.key not in self.grammar.lexer.separators else self.tokens[end - 2]
        comments = (
            *(Comment(text) for _, text in first.above),
            *(Comment(text, 0, "after") for offset, text in owner.after if offset >= last.end),
        )
        text = self.text[first.start : last.end]
        node = self.grammar.invalid(sort, text, fault or self.fault(start, end))
        node.offsets = (first.start,)
        self.first_slip = min(
            filter(None, (self.first_slip, node.fault)), key=lambda each: each.offset
        )
        self.at = end
        return node.with_comments(comments)

    def refusal(self, start: int, end: int) -> Fault | None:
        """In a long phrase, or a whole text, only the statement that failed is looked at."""
        if end - start > _LONGEST_STATEMENT or end - start == len(self.tokens) - 1:
            at, ends = (
                max(self.miss.at, start),
                (n for n in range(start, end) if self.tokens[n].key == self.grammar.terminator),
            )
            marks = [start - 1, *ends, end]
            start, end = (
                max(n for n in marks if n < at) + 1,
                min((n + 1 for n in marks if n >= at), default=end),
            )
        # The word that failed may be one that ended the phrase.
        end += self.miss.at == end and self.tokens[end].key != END
        words = " ".join(
            "''" if each.key == STRING else each.text for each in self.tokens[start:end]
        )
        found = (
            message
            for pattern, message in self.grammar.refusals
            if re.search(pattern, words, re.IGNORECASE)
        )
        return next((Fault(message, self.tokens[start].start) for message in found), None)

    def fault(self, start: int, end: int) -> Fault:
        """What is wrong with the tokens from `start` to `end`."""
        miss, grammar = self.miss, self.grammar
        token = self.tokens[max(miss.at, start)]
        if self.too_deep:
            return Fault(messages.TOO_DEEP, token.start)
        if refusal := self.refusal(start, end):
            return refusal
        message = messages.unexpected(grammar, token, miss.expected or "something else")
        message += messages.about_grouping(grammar, token, miss.spellings)
        keywords = [key for key in miss.spellings if key in grammar.keywords and key[0].isalpha()]
        rest = "-".join(each.text for each in self.tokens[miss.at : end][:5]) or token.text
        if token.key == NAME and (
            meant := messages.closest(rest, keywords) or messages.closest(token.text, keywords)
        ):
            return Fault(f"{message} Did you mean {meant}?", token.start)
        # A misspelt keyword reads as a name, and the trouble shows soon after it.
        first = self.tokens[start]
        if first is not token and first.key == NAME and len(first.text) > 1:
            if meant := messages.closest(first.text, sorted(grammar.line_starts)):
                message = f"{messages.quoted(first.text)} is not a keyword. Did you mean {meant}?"
                return Fault(message, first.start)
        return Fault(message, token.start, tuple(miss.spellings))
