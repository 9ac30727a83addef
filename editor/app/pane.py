"""A widget that draws rows of text with the Line API, and repaints only the rows that changed."""

from collections.abc import Sequence
from typing import ClassVar, NamedTuple, TypeAlias

from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.geometry import Region
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

from editor.core.errors import printable
from editor.core.workspace import Workspace

_LOOKS = """title alarm dim strong key button keyword mark word literal
hole invalid marked comment separator
cursor selected next failed good warning error chosen axis wall floor beeper robot trail hit
found changed karel underlined true false red orange yellow green cyan blue magenta gray"""


class Cell(NamedTuple):
    """Some text, its looks by their names in the style sheet, and the command of a click."""

    text: str
    looks: str = ""
    command: str = ""


Row: TypeAlias = list[Cell]


class Pane(Widget):
    COMPONENT_CLASSES: ClassVar[set[str]] = {f"look-{name}" for name in _LOOKS.split()}
    ALLOW_SELECT = False

    class Clicked(Message):
        """Asks for a command, by its name and then its argument."""

        def __init__(self, command: str) -> None:
            super().__init__()
            self.command = command

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        self.rows: list[Row] = []
        self._looks: dict[str, Style] = {}

    def draw(self, width: int, height: int) -> list[Row]:
        raise NotImplementedError

    def is_wanted(self) -> bool:
        return True

    def scrolled(self, rows: int) -> None:
        """The wheel has turned that many rows down."""

    def on_mouse_scroll_down(self) -> None:
        self.scrolled(3)
        self.show()

    def on_mouse_scroll_up(self) -> None:
        self.scrolled(-3)
        self.show()

    @property
    def is_plain(self) -> bool:
        return self.app.has_class("ascii")

    def glyph(self, fancy: str, plain: str) -> str:
        return plain if self.is_plain else fancy

    def show(self) -> None:
        self.display = self.is_wanted()
        width, height = self.size if self.display else (0, 0)
        old, self.rows = self.rows, self.draw(width, height) if width and height else []
        changed = [y for y in range(height) if old[y : y + 1] != self.rows[y : y + 1]]
        if changed:
            self.refresh(*(Region(0, y, width, 1) for y in changed))

    def on_resize(self) -> None:
        self.show()

    def notify_style_update(self) -> None:
        super().notify_style_update()
        self._looks = {}

    def look(self, looks: str) -> Style:
        if looks not in self._looks:
            parts = [
                self.get_component_rich_style(f"look-{n}", partial=True) for n in looks.split()
            ]
            self._looks[looks] = Style.combine([self.rich_style, *parts])
        return self._looks[looks]

    def render_line(self, y: int) -> Strip:
        row = self.rows[y] if y < len(self.rows) else []
        segments = [Segment(printable(cell.text), self.look(cell.looks)) for cell in row]
        return Strip(segments).adjust_cell_length(self.size.width, self.look(""))

    def on_click(self, event: events.Click) -> None:
        x = 0
        for cell in self.rows[event.y] if event.y < len(self.rows) else []:
            x += cell_len(cell.text)
            if event.x < x:
                if cell.command:
                    self.post_message(self.Clicked(cell.command))
                return


def width_of(row: Sequence[Cell]) -> int:
    return sum(cell_len(cell.text) for cell in row)


def title_bar(left: str, right: str, width: int, looks: str = "title") -> Row:
    """The left text gives way to the right."""
    room = max(width - cell_len(right) - 3, 0)
    return [Cell(f" {set_cell_size(left, room)} ", f"{looks} strong"), Cell(right + " ", looks)]
