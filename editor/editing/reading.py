"""Reads half a line of a language that has phrases, as it is being typed."""

from typing import NamedTuple

from editor.document.state import Cursor, Selection, State
from languages.syntax.grammar import Grammar
from languages.syntax.layout import Span
from languages.syntax.lexer import UNCLOSED
from languages.syntax.parser import parse_beginning
from languages.syntax.template import Item
from languages.syntax.tree import Node


class Reading(NamedTuple):
    """The nodes that the text begins, and how far into them it has got."""

    nodes: list[Node]
    tokens: int
    comments: int
    """How many comments follow the last token."""
    offset: int | None
    """How much of the last piece is typed, if not all."""


def open_ended(grammar: Grammar, text: str) -> str | None:
    """If `text` ends inside a string or a comment: what would close it, which may be nothing."""
    tokens = grammar.lexer.tokens(text)
    for token in tokens:
        if token.key == UNCLOSED:
            return grammar.lexer.closer(token.text)
    for offset, comment in tokens[-2].after[-1:] if tokens[1:] else ():
        if not grammar.lexer.closer(comment) and "\n" not in text[offset:]:
            return ""
    return None


def read(grammar: Grammar, item: Item, text: str) -> Reading | None:
    closer = open_ended(grammar, text) or ""
    whole = text + closer
    *tokens, end = grammar.lexer.tokens(whole)
    if not tokens or end.above:
        return None
    last = tokens[-1]
    start, piece = last.after[-1] if last.after else (last.start, last.text)
    offset = len(text) - start if closer else None
    nodes = parse_beginning(grammar, item, whole)
    if nodes is None and last.end == len(text):
        nodes, offset = parse_beginning(grammar, item, whole, unfinished=True), len(piece)
    return Reading(nodes, len(tokens), len(last.after), offset) if nodes else None


def typed_spans(state: State, filled: Selection, reading: Reading) -> tuple[Span, Span | None]:
    """The piece that is being typed, and the token after it among the filled nodes."""
    first = state.listing.extent(filled.path).start
    spans = []
    for _, span in state.listing.spans(first, 1):
        if filled.holds(span.path) and not span.start:
            spans.append(span)
        elif spans and not span.start and span.role != "comment":
            break
    tokens = [span for span in spans if span.role != "comment"]
    last = tokens[min(reading.tokens, len(tokens)) - 1]
    comments = [span for span in spans[spans.index(last) :] if span.role == "comment"]
    typed = comments[reading.comments - 1] if 0 < reading.comments <= len(comments) else last
    return typed, next(iter(tokens[reading.tokens :]), None)


def cursor_in(span: Span, reading: Reading, state: State) -> Cursor:
    whole = state.at(Cursor.before(span)).piece_text
    offset = len(whole) if reading.offset is None else min(reading.offset, len(whole))
    return Cursor(span.path, span.piece, offset)
