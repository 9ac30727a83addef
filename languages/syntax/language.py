"""A language definition: all that the editor and the command line know of a language."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path as FilePath

from interpreter.ops import Halt, Program, Routine
from interpreter.stops import Stop
from languages.syntax import messages
from languages.syntax.attributes import Problem, Rule, Scope, Symbol, evaluate
from languages.syntax.grammar import Grammar
from languages.syntax.stage import Stage, Watch
from languages.syntax.tree import Node, Path, node_at


@dataclass(frozen=True)
class Language:
    name: str
    title: str
    grammar: Grammar
    rules: Mapping[str, Rule]
    """A rule for each template. A whole program's gives a `Program`."""
    skeleton: str
    """The text of a new file. The cursor starts at its first hole."""
    examples: FilePath
    opening: str
    """A pattern for the start of a program, with its comments left out and its tokens spaced."""
    stage: Stage | None = None
    built_ins: Mapping[str, Symbol] = field(default_factory=dict)
    """Names for the menu that every program may use."""
    watches: Callable[[Scope], list[Watch]] | None = None
    """The variables that a scope can see. A language with these has input and output too."""
    declaration: Callable[[Node, Path], tuple[Path, str]] | None = None
    """For the undeclared name at a path: the text that declares it, and where that goes."""

    def recognises(self, text: str) -> bool:
        """Whether `text` starts as a program of this language does."""
        keywords, tokens = self.grammar.keywords, self.grammar.lexer.tokens(text[:20_000])[:60]
        words = " ".join(each.key if each.key in keywords else each.text for each in tokens)
        return bool(re.match(self.opening, words, re.IGNORECASE))

    def problems(self, root: Node) -> tuple[Problem, ...]:
        return evaluate(self.rules, root).problems

    def translate(self, root: Node) -> Program:
        meaning: Program | Halt = evaluate(self.rules, root).meaning
        if isinstance(meaning, Halt):
            return Program(Routine("", meaning), Stop("error"))
        return meaning

    def scope(self, root: Node, path: Path) -> Scope:
        """The names that the children of the node at `path` can see."""
        scope = evaluate(self.rules, root).inner or Scope({})
        for slot, index in path:
            root = root.parts[slot][index]
            if root.memo and root.memo.inner:
                scope = Scope(root.memo.inner.symbols, scope)
        return scope

    def symbols(self, root: Node, path: Path, sort: str = "") -> list[Symbol]:
        """The names in scope at `path`, innermost first; with `sort`, only those that fit it."""
        scope = self.scope(root, path[:-1])
        built_in = (each for key, each in self.built_ins.items() if not scope.lookup(key))
        symbols = (*scope.visible(), *built_in)
        return [each for each in symbols if (sort in each.sorts if sort else each.sorts)]

    def explain(self, root: Node, path: Path, problem: Problem) -> str:
        """The problem's message, with the likely spelling if it is about an unknown name."""
        if problem.kind != "unknown":
            return problem.message
        names = [symbol.name for symbol in self.symbols(root, path)]
        keywords = [] if self.grammar.has_phrases else sorted(self.grammar.keywords)
        meant = messages.closest(node_at(root, path).text, [*keywords, *names])
        return f"{problem.message} Did you mean {meant}?" if meant else problem.message
