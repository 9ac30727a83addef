"""The wording of syntax errors."""

import unicodedata
from collections.abc import Iterable

from languages.syntax.grammar import Grammar
from languages.syntax.lexer import END, JUNK, NAME, UNCLOSED, Token
from languages.syntax.tree import MAX_DEPTH

TOO_DEEP = (
    f"This is nested more than {MAX_DEPTH} levels deep, which is the limit. "
    "Give the inner part a name of its own."
)


def closest(word: str, choices: Iterable[str]) -> str | None:
    """The choice that `word` is most likely a misspelling of."""
    from difflib import get_close_matches

    by_lower = {choice.lower(): choice for choice in choices}
    word = word[:60].lower().replace("_", "-")
    # One slip in a short word is a large share of it.
    matches = get_close_matches(word, by_lower, 3, 0.65 if len(word) <= 3 else 0.74)
    matches.sort(key=lambda match: sorted(match) != sorted(word))
    return by_lower[matches[0]] if matches else None


def a(sort: str) -> str:
    return f"{'an' if sort[0] in 'aeiou' else 'a'} {sort}"


def quoted(text: str) -> str:
    return f'"{text}"' if len(text) <= 40 else f'"{text[:37]}..."'


def unexpected(grammar: Grammar, token: Token, expected: str) -> str:
    """Says that `token` stands where `expected` should."""
    if token.key == UNCLOSED:
        return f"This comment is never closed. End it with {grammar.lexer.closer(token.text)}"
    return f"Expected {expected}, but found {_found(grammar, token)}."


def _found(grammar: Grammar, token: Token) -> str:
    if token.key == END:
        return "the end of the text"
    if token.key == JUNK and len(token.text) == 1 and not " " < token.text <= "~":
        name = unicodedata.name(token.text, "a control character").lower()
        return f"U+{ord(token.text):04X} ({name}); delete it"
    if token.key not in (NAME, JUNK):
        for sort, starts in grammar.starts.items():
            if token.key in starts and starts[token.key].is_word:
                built_in = "" if starts[token.key].token else "built-in "
                return f"the {built_in}{sort} {quoted(token.text)}"
    return quoted(token.text)
