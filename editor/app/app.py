"""Composes the panes, and routes keys and clicks to commands."""

from collections.abc import Callable
from pathlib import Path
from typing import ClassVar, TypeVar

from textual import events
from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.screen import Screen
from textual.timer import Timer
from textual.widget import AwaitMount

from editor.app import alt_keys
from editor.app.bars import KeyBar, MessageBar
from editor.app.frontend import Screens
from editor.app.menu_pane import MenuPane
from editor.app.output_pane import OutputPane
from editor.app.pane import Pane
from editor.app.problems_pane import ProblemsPane
from editor.app.program_pane import ProgramPane
from editor.app.run_pane import RunPane
from editor.app.start import StartScreen
from editor.app.variables_pane import VariablesPane
from editor.app.world_pane import WorldPane
from editor.core import actions, library
from editor.core.commands import COMMANDS, KEYS, Command
from editor.core.document import Document
from editor.core.workspace import Workspace

Result = TypeVar("Result")

_IDLE_SECONDS = 0.4
_FROM_START_SCREEN = ("help", "open", "quit")


class TreadleApp(App[None]):
    CSS_PATH = "treadle.tcss"
    TITLE = "Treadle"
    ENABLE_COMMAND_PALETTE = False
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+q", "quit", priority=True)]

    def __init__(
        self,
        document: Document,
        world: Path | None,
        *,
        at_start: bool = False,
        ascii_only: bool = False,
    ) -> None:
        super().__init__()
        alt_keys.register()
        self.workspace = Workspace(Screens(self), document, world)
        self.at_start = at_start
        self.set_class(ascii_only, "ascii", update=False)
        self.panes: list[Pane] = []
        self._timer: Timer | None = None
        self._opening: AwaitMount | None = None

    def compose(self) -> ComposeResult:
        kinds = (
            ProgramPane,
            MenuPane,
            ProblemsPane,
            WorldPane,
            VariablesPane,
            RunPane,
            OutputPane,
            MessageBar,
            KeyBar,
        )
        self.panes = [kind(self.workspace) for kind in kinds]
        yield Horizontal(
            Vertical(*self.panes[:3], id="left"), Vertical(*self.panes[3:6], id="right")
        )
        yield from self.panes[6:]

    def on_mount(self) -> None:
        document = self.workspace.document
        if document.path and document.source:
            library.remember(document.path)
        self.update()
        if self.at_start:
            self.perform(COMMANDS["start"])

    async def on_event(self, event: events.Event) -> None:
        """Keys are handled here, in order, so that fast typing cannot overtake a dialog."""
        is_input = isinstance(event, events.Key | events.Paste) and not event.is_forwarded
        if is_input and self._opening:
            opening, self._opening = self._opening, None
            await opening
        if is_input and len(self.screen_stack) == 1:
            self.take(event)
        elif is_input and isinstance(event, events.Key) and self.starts_with(event.key):
            self.perform(KEYS[event.key])
        else:
            await super().on_event(event)

    def starts_with(self, key: str) -> bool:
        """Whether the key gives a command that the start screen offers."""
        if not (isinstance(self.screen, StartScreen) and key in KEYS):
            return False
        if KEYS[key].name == "open":
            self.pop_screen()
        return KEYS[key].name in _FROM_START_SCREEN

    def take(self, event: events.Event) -> None:
        workspace = self.workspace
        if isinstance(event, events.Paste):
            self.act(lambda: actions.paste(workspace, event.text))
        elif isinstance(event, events.Key) and event.key in KEYS:
            self.perform(KEYS[event.key])
        elif isinstance(event, events.Key) and event.is_printable and "alt+" not in event.key:
            self.act(lambda: workspace.type(event.character or ""))

    async def action_quit(self) -> None:
        while len(self.screen_stack) > 1:
            await self.pop_screen()
        self.perform(COMMANDS["quit"])

    def on_pane_clicked(self, message: Pane.Clicked) -> None:
        name, _, argument = message.command.partition(" ")
        self.perform(COMMANDS[name], argument)

    def on_program_pane_pointed(self, message: ProgramPane.Pointed) -> None:
        point = actions.drag if message.dragged else actions.click
        self.act(lambda: point(self.workspace, message.line, message.column))

    def perform(self, command: Command, argument: str = "") -> None:
        self.act(lambda: command.run(self.workspace, argument))

    def act(self, action: Callable[[], object]) -> None:
        with self.workspace.reporting():
            action()
        self.update()

    def open(self, screen: Screen[Result], then: Callable[[Result], object]) -> None:
        def closed(result: Result | None) -> None:
            self.act(lambda: None if result is None else then(result))

        self._opening = self.push_screen(screen, closed)

    def update(self) -> None:
        """Moves the run on if it is under way, redraws, and sets the time for more."""
        if self._timer:
            self._timer.stop()
        delay = self.workspace.advance()
        self.screen_stack[0].set_class(self.workspace.document.language.stage is None, "worldless")
        for pane in self.panes:
            pane.show()
        if delay is not None:
            self._timer = self.set_timer(max(delay, 0.001), self.update)
        elif self.workspace.is_stale and not self.workspace.debugger.run.steps:
            self._timer = self.set_timer(_IDLE_SECONDS, lambda: self.act(self.workspace.ready))
