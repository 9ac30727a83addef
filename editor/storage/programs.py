"""Opens a program and its world, and says what is wrong with them, by file and line."""

from __future__ import annotations

import os
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import accumulate
from pathlib import Path as FilePath
from typing import NamedTuple

from editor.errors import TreadleError
from editor.storage import files
from languages import registry
from languages.syntax.attributes import Problem, Site
from languages.syntax.language import Language
from languages.syntax.layout import Span
from languages.syntax.parser import parse_program
from languages.syntax.printer import Listing, joined
from languages.syntax.tree import Node, Path, walk
from worlds.formats import EXTENSIONS, read_world
from worlds.model import DEFAULT_WORLD, World
from worlds.reading import WorldError

_MOST_SUGGESTIONS = 50


class Finding(NamedTuple):
    line: int
    column: int
    message: str
    kind: str


class Text:
    """A tree with the places of its nodes: in the text it was parsed from, or else as printed."""

    def __init__(self, language: Language, root: Node, source: str | None = None) -> None:
        self.language = language
        self.root = root
        self.source = source
        self.listing = Listing(language.grammar, root)

    @staticmethod
    def parsed(language: Language, source: str) -> Text:
        return Text(language, parse_program(language.grammar, source), source)

    @cached_property
    def paths(self) -> dict[Node, Path]:
        return {node: path for path, node in walk(self.root)}

    @cached_property
    def _line_starts(self) -> list[int]:
        return [*accumulate((len(line) + 1 for line in (self.source or "").split("\n")), initial=0)]

    def printed_line(self, site: Site) -> int:
        """Counted from 0, as in a listing."""
        return self._locate(site)[0]

    def _locate(self, site: Site) -> tuple[int, Span]:
        node, piece = site.anchor
        return self.listing.locate(self.paths[node], piece)

    def place(self, site: Site, *, of_fault: bool = False) -> tuple[int, int]:
        """The line and the column, from 1."""
        node = site.node
        if self.source is None:
            line, span = self._locate(site)
            return line + 1, span.column + 1
        offset = node.fault.offset if of_fault and node.fault else node.offsets[site.item]
        line = bisect_right(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1

    def statement(self, site: Site) -> str:
        """The site's line as printed, without comments or separator."""
        return joined(self.listing.line(self.printed_line(site))).removesuffix(";")

    def source_of(self, node: Node) -> str:
        """The node's first line of code, as printed."""
        listing = Listing(self.language.grammar, node)
        return next(filter(None, map(joined, map(listing.line, range(listing.height)))), "")

    def explain(self, problem: Problem) -> str:
        return self.language.explain(self.root, self.paths[problem.node], problem)

    def why_stopped(self, node: Node) -> str:
        """What is wrong with `node`, if anything."""
        problems = self.language.problems(self.root)
        return next((self.explain(each) for each in problems if each.node is node), "")

    def findings(self) -> list[Finding]:
        found = [
            Finding(
                *self.place(Site(problem.node), of_fault=True),
                self.explain(problem) if number < _MOST_SUGGESTIONS else problem.message,
                problem.kind,
            )
            for number, problem in enumerate(self.language.problems(self.root))
        ]
        if self.root.fault and not self.root.is_invalid and self.source is not None:
            found.append(
                Finding(
                    *self.place(Site(self.root), of_fault=True),
                    self.root.fault.message,
                    "separator",
                )
            )
        return sorted(found)


def report(name: object, findings: list[Finding]) -> str:
    return "\n".join(f"{name}:{each.line}:{each.column}: {each.message}" for each in findings)


def choose_language(
    path: FilePath, text: str, name: str | None, rules: str | None = None
) -> Language:
    language = registry.detect(text, path.suffix) if name is None else registry.load(name)
    return registry.ruled(language, rules)


def read_program(
    path: FilePath, language: str | None = None, rules: str | None = None
) -> tuple[Text, files.Source]:
    source = files.read(path)
    if language is None and path.suffix.lower() in EXTENSIONS:
        raise TreadleError(f"{path}: This is a world. Name a program, and add --world {path}")
    return Text.parsed(choose_language(path, source.text, language, rules), source.text), source


def errors_in(path: object, text: Text) -> str:
    """All that keeps the program from running, if anything. Holes do not."""
    errors = report(path, [each for each in text.findings() if each.kind != "hole"])
    language = text.language
    is_own = str(path).lower().endswith(language.extensions)
    if errors and not (is_own or not language.opening or language.recognises(text.source or "")):
        return f"{errors}\n{path}: It was read as {language.title}. For another, give --language."
    for name, other in text.language.rulesets.items() if errors and text.source else ():
        if name != text.language.ruleset and not Text.parsed(other(), text.source or "").findings():
            return f"{errors}\n{path}: It has no errors under other rules. Try --rules {name}"
    return errors


@contextmanager
def located(path: FilePath) -> Iterator[None]:
    """Puts the file and the line before a world's error."""
    try:
        yield
    except WorldError as error:
        raise TreadleError(f"{path}:{error.line}: {error}") from None


def load_world(path: FilePath | None) -> World:
    if path is None:
        return DEFAULT_WORLD
    with located(path):
        return read_world(files.read(path, is_world=True).text)


def world_beside(program: FilePath, language: Language) -> FilePath | None:
    """The world file with the program's stem, if there is one and the language has worlds."""
    if language.stage is None:
        return None
    suffixes = (*EXTENSIONS, *map(str.upper, EXTENSIONS))
    candidates = (program.parent / (program.stem + suffix) for suffix in suffixes)
    return next((path for path in candidates if os.path.isfile(path)), None)
