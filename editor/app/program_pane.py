"""The program. Only the visible lines are laid out and drawn."""

from collections.abc import Iterator

from rich.cells import cell_len
from textual import events
from textual.message import Message

from editor.app.code_row import Stretch, cells
from editor.app.pane import Cell, Pane, Row, title_bar
from editor.app.timeline_bar import short
from editor.commands.find import columns_of
from editor.commands.workspace import Workspace
from editor.running.breakpoints import Breakpoint
from languages.syntax.attributes import Site
from languages.syntax.layout import Span
from languages.syntax.printer import as_text
from languages.syntax.tree import Node

_MARGIN = 2
"""Lines and columns kept in view beyond the one that is followed."""


class ProgramPane(Pane):
    class Pointed(Message):
        """The mouse was pressed at a line and column, or dragged there."""

        def __init__(self, line: int, column: int, *, dragged: bool) -> None:
            super().__init__()
            self.line, self.column, self.dragged = line, column, dragged

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.top = self.left = 0
        self._followed: object = None
        self._followed_state = workspace.state
        self._folded = workspace.document.folded
        self._around: object = None
        self._rows: dict[int, Row] = {}
        self._pressed_at: tuple[int, int] | None = None

    @property
    def _gutter(self) -> int:
        return max(len(str(self.workspace.state.listing.height)), 2) + 2

    def draw(self, width: int, height: int) -> list[Row]:
        workspace = self.workspace
        state, document = workspace.state, workspace.document
        self._folded = folded = document.folded
        self._follow(width - self._gutter, height - 1)
        marked = {each.node for each in state.problems if each.kind != "hole"}
        run = workspace.debugger.run
        site = None if workspace.runner.is_stale and not run.steps else run.site
        name = document.name + (" (not saved)" if document.is_changed else "")
        rows = [title_bar(name, f"line {state.line + 1}/{state.listing.height}", width)]
        around: tuple[object, ...] = (
            state.root,
            state.selection,
            width,
            self.left,
            site,
            self.run_inputs(),
            self.is_plain,
        )
        around += ({**workspace.debugger.breakpoints.lines}, workspace.runner.is_stale)
        around += (workspace.runner.watching, workspace.search, workspace.marks, marked)
        if around != self._around:
            self._around, self._rows = around, {}
        for number in map(folded.line, range(self.top, min(self.top + height - 1, folded.height))):
            if hidden := folded.holding(number):
                rows.append(self._fold(hidden))
            else:
                rows.append(self._row(number, width, marked, site))
        return rows

    def _row(self, number: int, width: int, marked: set[Node], site: Site | None) -> Row:
        """Moving the cursor changes only the rows that it leaves and enters."""
        state = self.workspace.state
        if number == state.line:
            return self._line(number, width, set() if state.is_half_typed else marked, site)
        if number not in self._rows:
            self._rows[number] = self._line(number, width, marked, site)
        return self._rows[number]

    def _fold(self, hidden: range) -> Row:
        workspace = self.workspace
        run = workspace.debugger.run
        is_next = bool(
            run.site and not workspace.runner.is_stale and run.text.printed_line(run.site) in hidden
        )
        indent = next(workspace.state.listing.spans(hidden.start, 1))[1].column
        sign = Cell(self.glyph("►", ">") if is_next else " ", "good")
        dots = Cell("...", "next strong" if is_next else "strong")
        return [
            Cell(" " * (self._gutter - 2)),
            sign,
            Cell(" " * (indent + 1)),
            dots,
            Cell(f"  {len(hidden)} line{'s' * (len(hidden) > 1)}", "dim"),
        ]

    def _follow(self, width: int, height: int) -> None:
        """Scrolls to the cursor or the run when either moves; the wheel has its way till then."""
        workspace = self.workspace
        state, run = workspace.state, workspace.debugger.run
        followed = (workspace.runner.watching and run.steps, width, height)
        if followed != self._followed or state is not self._followed_state:
            self._followed, self._followed_state = followed, state
            line, column = state.line, cell_len(state.listing.text(state.line)[: state.column])
            if workspace.runner.watching and run.site and not workspace.runner.is_stale:
                line, column = run.text.printed_line(run.site), 0
            line = self._folded.row(line)
            margin = min(_MARGIN, (height - 1) // 2)
            self.top = min(max(self.top, line + margin + 1 - height), line - margin)
            self.left = (
                0 if column < width else min(max(self.left, column + _MARGIN + 1 - width), column)
            )
        self.top = max(0, min(self.top, self._folded.height - height))

    def _line(self, number: int, width: int, marked: set[Node], site: Site | None) -> Row:
        state, stop = self.workspace.state, self.workspace.debugger.run.stop
        spans = state.listing.line(number)
        anchor = site and site.anchor
        is_next = any(anchor == (span.node, span.piece) and not span.start for span in spans)
        outcome = stop.outcome if stop else ""
        ground = {"error": "failed", "finished": ""}.get(outcome, "next") if is_next else ""
        if not (self.workspace.runner.watching or self.workspace.debugger.run.steps):
            ground = ""
        is_marked = any(span.node in marked for span in spans)
        sign = Cell("!", "error strong") if is_marked else Cell(" ")
        if is_next and not (is_marked and not ground):
            arrow = self.glyph("■", "=") if outcome == "finished" else self.glyph("►", ">")
            sign = Cell(arrow, "error" if outcome == "error" else "good")
        label = Cell(
            f"{number + 1:>{self._gutter - 2}}",
            "strong" if number == state.line else "dim",
            f"break {number + 1}",
        )
        point = self.workspace.debugger.breakpoints.lines.get(number)
        dot = self.glyph("●", "*") if point == Breakpoint() else "?" if point else " "

        text = as_text(spans)
        stretches, more = tuple(self._stretches(number, spans, text, marked)), self.glyph("›", ">")
        run = self.workspace.debugger.run
        is_counted = run.steps > 0 and not self.workspace.runner.is_stale
        count = run.lines.count(number) if is_counted else None
        if count == 0 and stop and not is_next:
            stretches += (Stretch(0, len(text), "unreached"),)
        tail = Cell(f" {short(count)}" if count else "", f"{ground} dim")
        if (
            run.cycle
            and is_counted
            and not run.cycle.instructions.isdisjoint(run.lines.steps(number))
        ):
            tail = Cell(f" {self.glyph('∞', 'endless')} ", f"{ground} error strong")
        room = width - self._gutter - len(tail.text)
        code = cells(text, stretches, ground, _index_at(text, self.left), room, more)
        return [
            label,
            Cell(dot, "error") if point and sign.text == " " else sign,
            Cell(" " if sign.text == " " else dot, "error"),
            *code,
            tail,
        ]

    def _stretches(
        self, number: int, spans: list[Span], text: str, marked: set[Node]
    ) -> Iterator[Stretch]:
        workspace, state = self.workspace, self.workspace.state
        for span in spans:
            is_found = span.node in workspace.marks and not span.piece
            yield Stretch(span.column, span.end, self._look(span, marked) + " found" * is_found)
        if state.selection and (held := [s for s in spans if state.selection.holds(s.path)]):
            yield Stretch(held[0].column, held[-1].end, "selected")
        for column in columns_of(workspace.search, text.lower()):
            yield Stretch(column, column + len(workspace.search), "found")
        if number == state.line and not state.selection:
            yield Stretch(state.column, state.column + 1, "cursor")

    def _look(self, span: Span, marked: set[Node]) -> str:
        if span.node in marked and span.piece >= 0:
            return "invalid" if span.role == "invalid" else "marked"
        return "word" if span.role == "invalid" else span.role

    def _point(self, event: events.MouseEvent) -> tuple[int, int]:
        listing = self.workspace.state.listing
        line = self._folded.line(min(max(self.top + event.y - 1, 0), self._folded.height - 1))
        return line, _index_at(listing.text(line), max(event.x - self._gutter, 0) + self.left)

    def on_mouse_down(self, event: events.MouseDown) -> None:
        if event.y > 0 and event.x >= self._gutter - 2:
            self._pressed_at = self._point(event)
            self.post_message(self.Pointed(*self._pressed_at, dragged=False))

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if event.button and self._pressed_at not in (None, self._point(event)):
            self.post_message(self.Pointed(*self._point(event), dragged=True))

    def on_mouse_up(self) -> None:
        self._pressed_at = None

    def scrolled(self, rows: int) -> None:
        self.top += rows


def _index_at(text: str, cells: int) -> int:
    """The index of the character that many cells along. Some characters take two."""
    if text.isascii():
        return cells
    for index, character in enumerate(text):
        cells -= cell_len(character)
        if cells < 0:
            return index
    return len(text) + cells
