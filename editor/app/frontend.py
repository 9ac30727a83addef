"""Answers the core's requests with Textual's screens."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from textual.command import CommandPalette

from editor.app.dialogs import ChoiceDialog, LineDialog, PathDialog, TextDialog
from editor.app.help import HelpScreen, palette
from editor.app.start import StartScreen
from editor.core.frontend import Answer, View

if TYPE_CHECKING:
    from editor.app.app import TreadleApp


class Screens:
    def __init__(self, app: "TreadleApp") -> None:
        self.app = app

    def ask(self, question: str, then: Answer) -> None:
        self.app.open(LineDialog(question), then)

    def ask_path(
        self, question: str, initial: str, suffixes: tuple[str, ...], then: Answer
    ) -> None:
        self.app.open(PathDialog(question, initial, suffixes), then)

    def ask_text(self, question: str, initial: str, then: Answer) -> None:
        self.app.open(TextDialog(question, initial), then)

    def ask_choice(self, question: str, choices: Mapping[str, Callable[[], None]]) -> None:
        self.app.open(ChoiceDialog(question, [*choices]), lambda choice: choices[choice]())

    def show(self, view: View) -> None:
        app, workspace = self.app, self.app.workspace
        if view == "help":
            app.open(HelpScreen(workspace.document.language), lambda answer: None)
        elif view == "start":
            workspace.pause()
            app.open(StartScreen(workspace), lambda action: action())
        elif view == "palette":
            commands = CommandPalette(
                [palette(workspace, app.perform)], placeholder="Find a command"
            )
            app.open(commands, lambda answer: None)
        elif view == "theme":
            app.theme = "textual-light" if app.current_theme.dark else "textual-dark"
        elif view == "ascii":
            app.toggle_class("ascii")

    def offer_clip(self, text: str) -> None:
        self.app.copy_to_clipboard(text)

    def leave(self) -> None:
        self.app.exit()
