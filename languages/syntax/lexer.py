"""Splits text into tokens, and ties each comment to a token."""

import re
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

NAME = "@name"
NUMBER = "@number"
JUNK = "@junk"
UNCLOSED = "@unclosed"
END = "@end"


class Lexicon(NamedTuple):
    """What a language's words look like."""

    word: str
    """A pattern for a keyword, a name or a number."""
    comments: Mapping[str, str]
    """Each comment's opener, with its closer; that is empty if it ends with its line."""
    fold: Callable[[str], str]
    """Maps all spellings of one keyword to one string."""
    aliases: Mapping[str, str]
    """Further spellings, each with the keyword that it stands for."""


class Token:
    __slots__ = ("above", "after", "end", "key", "new_line", "start", "text")

    def __init__(self, key: str, text: str, start: int, new_line: bool) -> None:
        self.key = key
        """A keyword as the table spells it, a hole as it shows, or one of the kinds above."""
        self.text = text
        self.start = start
        self.end = start + len(text)
        self.new_line = new_line
        self.above: tuple[tuple[int, str], ...] = ()
        """The comments on the lines before this token, each with its offset."""
        self.after: tuple[tuple[int, str], ...] = ()
        """The comments that follow it on its line."""


class Lexer:
    def __init__(
        self, lexicon: Lexicon, keywords: Collection[str], separators: Collection[str]
    ) -> None:
        self.lexicon = lexicon
        self.separators = separators
        spellings = {**{word: word for word in (*keywords, *separators)}, **lexicon.aliases}
        self.keys = {lexicon.fold(spelling): key for spelling, key in spellings.items()}
        self.word = re.compile(lexicon.word)
        marks = sorted((s for s in spellings if not self.word.fullmatch(s)), key=len, reverse=True)
        comments = "|".join(
            re.escape(opener) + (f"(?s:.*?){re.escape(closer)}" if closer else ".*")
            for opener, closer in lexicon.comments.items()
        )
        openers = "|".join(map(re.escape, lexicon.comments))
        self._token = re.compile(
            rf"(?P<comment>{comments})|(?P<unclosed>(?:{openers}).*)|(?P<word>{lexicon.word})"
            rf"|(?P<mark>(?i:{'|'.join(map(re.escape, marks))}))|[^\s\u200b\ufeff]"
        )

    def key(self, word: str) -> str:
        """The key of one word or mark."""
        if key := self.keys.get(self.lexicon.fold(word)):
            return key
        if not self.word.fullmatch(word):
            return JUNK
        if word.isascii() and word.isdigit():
            return NUMBER
        return NAME if word[0].isalpha() or (word[0].isalnum() and _has_letter(word)) else JUNK

    def opener(self, comment: str) -> str:
        """The opener that `comment` starts with, if any."""
        return next((each for each in self.lexicon.comments if comment.startswith(each)), "")

    def closer(self, comment: str) -> str:
        return self.lexicon.comments[self.opener(comment)]

    def tokens(self, text: str) -> list[Token]:
        """All tokens, and then an END token. Separators carry no comments."""
        tokens: list[Token] = []
        above: list[tuple[int, str]] = []
        owner: Token | None = None
        position = 0
        for match in self._token.finditer(text):
            new_line = text.find("\n", position, match.start()) >= 0
            position = match.end()
            if new_line:
                owner = None
            if match.lastgroup == "comment":
                comment = (match.start(), match[0].rstrip())
                if owner:
                    owner.after += (comment,)
                else:
                    above.append(comment)
                continue
            key = UNCLOSED if match.lastgroup == "unclosed" else self.key(match[0])
            token = Token(key, match[0].rstrip(), match.start(), new_line or bool(above))
            tokens.append(token)
            if key not in self.separators:
                owner, token.above, above = token, tuple(above), []
        end = Token(END, "", len(text.rstrip()), True)
        end.above = tuple(above)
        return [*tokens, end]


def _has_letter(word: str) -> bool:
    return any(character.isalpha() for character in word)
