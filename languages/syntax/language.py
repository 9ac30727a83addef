"""A language definition: all that the editor and the command line know of a language."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path as FilePath
from typing import Protocol

from interpreter.memory import Image
from interpreter.ops import Halt, Program, Routine, Stop
from languages.syntax import messages
from languages.syntax.attributes import Problem, Rule, Scope, Symbol, evaluate
from languages.syntax.grammar import Grammar
from languages.syntax.tree import Node, Path
from worlds.model import Robot, World


class LiveWorld(Protocol):
    """A world as a run's memory has it now."""

    @property
    def robot(self) -> Robot: ...

    def beepers_at(self, x: int, y: int) -> int: ...

    def snapshot(self) -> World: ...


@dataclass(frozen=True)
class Stage:
    """How a language keeps a world in memory."""

    image: Callable[[World], Image]
    view: Callable[[World, memoryview], LiveWorld]
    collisions: frozenset[str]
    """The error codes that mean the robot hit what lies ahead of it."""


@dataclass(frozen=True)
class Language:
    name: str
    title: str
    extensions: tuple[str, ...]
    grammar: Grammar
    rules: Mapping[str, Rule]
    """A rule for each template. A whole program's gives a `Program`."""
    skeleton: str
    """The text of a new file. The cursor starts at its first hole."""
    examples: FilePath
    stage: Stage

    def recognises(self, text: str) -> bool:
        """Whether `text` starts as a program of this language does."""
        first = self.grammar.lexer.tokens(text[:20_000])[0]
        return any(first.key == each.first for each in self.grammar.of_sort(self.grammar.start))

    def problems(self, root: Node) -> tuple[Problem, ...]:
        return evaluate(self.rules, root).problems

    def translate(self, root: Node) -> Program:
        meaning: Program | Halt = evaluate(self.rules, root).meaning
        if isinstance(meaning, Halt):
            return Program(Routine("", meaning), {}, Stop("error"))
        return meaning

    def symbols(self, root: Node, path: Path) -> list[Symbol]:
        """The names that are in scope at `path`."""
        scope = evaluate(self.rules, root).inner or Scope({})
        for slot, index in path[:-1]:
            root = root.parts[slot][index]
            if root.memo and root.memo.inner:
                scope = Scope(root.memo.inner.symbols, scope)
        return [*scope.visible()]

    def explain(self, root: Node, path: Path, problem: Problem) -> str:
        """The problem's message, with the likely spelling if it is about an unknown name."""
        if problem.kind != "unknown":
            return problem.message
        sort = problem.node.sort
        names = [symbol.name for symbol in self.symbols(root, path) if symbol.sort == sort]
        keywords = self.grammar.keywords
        meant = messages.closest(problem.node.text, [*sorted(keywords), *names])
        return f"{problem.message} Did you mean {meant}?" if meant else problem.message
