"""Splits text into tokens, and ties each comment to a token."""

import re
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

NAME = "@name"
NUMBER = "@number"
JUNK = "@junk"
STRING = "@string"
UNCLOSED = "@unclosed"
END = "@end"


class Lexicon(NamedTuple):
    """What a language's words look like."""

    word: str = r"[^\W\d]\w*"
    """A pattern for a keyword, a name or a number."""
    comments: Mapping[str, str] = {"#": ""}
    """Each comment's opener, with its closer; that is empty if it ends with its line."""
    fold: Callable[[str], str] = str.lower
    """Maps all spellings of one keyword to one string."""
    aliases: Mapping[str, str] = {}
    """Further spellings, each with the keyword that it stands for."""
    reserved: Collection[str] | None = None
    """The keywords that cannot be names; all of them, if this is None."""
    literals: Mapping[str, str] = {NUMBER: "[0-9]+"}
    """A pattern for each kind of token that is not a word, such as `STRING`."""
    quotes: str = ""
    """The characters that open and close a string."""


class Token:
    __slots__ = ("above", "after", "end", "is_name", "key", "new_line", "start", "text")

    def __init__(self, key: str, text: str, start: int, new_line: bool) -> None:
        self.key = key
        """A keyword as the table spells it, a hole as it shows, or one of the kinds above."""
        self.is_name = key == NAME
        """Whether it may be read as a name, though it may be a keyword too."""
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
            _opener(opener) + (f"(?s:.*?){re.escape(closer)}" if closer else ".*")
            for opener, closer in lexicon.comments.items()
        )
        openers = "|".join([*map(_opener, lexicon.comments), *lexicon.quotes])
        literals = "".join(f"|(?P<{kind[1:]}>{each})" for kind, each in lexicon.literals.items())
        self._token = re.compile(
            rf"(?P<comment>{comments}){literals}|(?P<unclosed>(?:{openers}).*)|{lexicon.word}"
            rf"|(?i:{'|'.join(map(re.escape, marks))})|[^\s\u200b\ufeff]"
        )
        reserved = keywords if lexicon.reserved is None else lexicon.reserved
        self._names = {key for key in keywords if self.word.fullmatch(key)} - {*reserved} | {NAME}

    def key(self, word: str) -> str:
        """The key of one word or mark."""
        if key := self.keys.get(self.lexicon.fold(word)):
            return key
        if not self.word.fullmatch(word):
            return JUNK
        if NUMBER in self.lexicon.literals:
            return NAME
        if word.isascii() and word.isdigit():
            return NUMBER
        return NAME if word[0].isalpha() or (word[0].isalnum() and _has_letter(word)) else JUNK

    def opener(self, comment: str) -> str:
        """The opener that `comment` starts with, if any."""
        return next(
            (each for each in self.lexicon.comments if comment.upper().startswith(each)), ""
        )

    def closer(self, text: str) -> str:
        """What closes the comment or the string that `text` starts."""
        return self.lexicon.comments.get(self.opener(text), text[0])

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
            key = f"@{match.lastgroup}" if match.lastgroup else self.key(match[0])
            token = Token(key, match[0].rstrip(), match.start(), new_line or bool(above))
            token.is_name = key in self._names
            tokens.append(token)
            if key not in self.separators:
                owner, token.above, above = token, tuple(above), []
        end = Token(END, "", len(text.rstrip()), True)
        end.above = tuple(above)
        return [*tokens, end]


def _opener(opener: str) -> str:
    """One that is spelt with letters, such as *PROCESS, is a word that starts its line."""
    if not opener[-1].isalpha():
        return re.escape(opener)
    return rf"(?:(?m:^)|(?<=\n )|(?<=^ ))(?i:{re.escape(opener)})\b"


def _has_letter(word: str) -> bool:
    return any(character.isalpha() for character in word)
