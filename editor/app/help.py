"""The help screen and the palette. Both are read off the command table."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.command import DiscoveryHit, Hit, Hits, Provider
from textual.containers import Vertical, VerticalScroll
from textual.content import Content
from textual.widgets import Label, Static

from editor.app.dialogs import Dialog
from editor.core.commands import COMMANDS, GROUPS, Command, key_names, offered
from editor.core.workspace import Workspace
from languages.syntax.language import Language

_BASICS = """\
Type the program, or pick from the menu with the down arrow and enter.
A hole such as <test> is a part to fill; tab goes to the next one.
Enter opens a new line. Enter again moves it out of the loop or IF.
The arrow beside a line shows the step that comes next."""

_HISTORY = """\
History gains a letter wherever two paths meet, so that the way back is
known. After an IF: T if its test was true, F if not. At a WHILE: F on
arriving, then T after each round. Stepping back takes the letters off."""


class HelpScreen(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("f1,ctrl+g,q", "dismiss")]

    def __init__(self, language: Language) -> None:
        super().__init__()
        self.language = language

    def compose(self) -> ComposeResult:
        with Vertical():
            with VerticalScroll():
                yield Static(Content("\n").join(self.lines()))
            yield Label("arrows scroll, escape closes", classes="keys")

    def lines(self) -> Iterator[Content]:
        yield Content(_BASICS)
        for title, group in GROUPS.items():
            yield _heading(title)
            for command in offered(group, "app"):
                yield _entry(", ".join(key_names(command)) or "(palette)", command.help, 18)
        yield _heading("The condition history")
        yield Content(_HISTORY)
        grammar = self.language.grammar
        for sort in grammar.sorts:
            entries = [(each.label, each.help) for each in grammar.of_sort(sort) if each.help]
            entries += [(each.text, each.help) for each in grammar.snippets if each.sort == sort]
            if entries and not grammar.sorts[sort].like:
                yield _heading(f"{self.language.title}: {sort}s")
                yield from (_entry(label, help, 33) for label, help in entries)
        if self.language.built_ins:
            yield _heading(f"{self.language.title}: built-in functions")
            yield from (
                _entry(each.name, each.help, 18) for each in self.language.built_ins.values()
            )


def _heading(text: str) -> Content:
    return Content.styled(f"\n{text}", "bold $text-primary")


def _entry(left: str, right: str, width: int) -> Content:
    return Content.assemble((left.ljust(width), "$text-accent"), " ", right)


def palette(workspace: Workspace, run: Callable[[Command], object]) -> type[Provider]:
    def entries() -> Iterator[tuple[str, Callable[[], object]]]:
        for command in offered(tuple(COMMANDS.values()), "app"):
            if command.applies(workspace):
                keys = f"  ({', '.join(key_names(command))})" if command.keys else ""
                yield f"{command.name}: {command.help}{keys}", partial(run, command)

    class Commands(Provider):
        async def discover(self) -> Hits:
            for text, action in entries():
                yield DiscoveryHit(Content(text), action, text)

        async def search(self, query: str) -> Hits:
            words = query.lower().split()
            for place, (text, action) in enumerate(entries()):
                if all(word in text.lower() for word in words):
                    score = text.startswith(query.lower()) + 1 / (place + 2)
                    yield Hit(score / 2, Content(text), action, text)

    return Commands
