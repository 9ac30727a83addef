"""The menu. It lies under the program, so that it never hides what is being written."""

from rich.cells import set_cell_size

from editor.app.pane import Cell, Pane, Row, title_bar
from editor.core.menu import Entry, Menu, menu
from editor.core.workspace import Workspace

_COLUMN = 20


class MenuPane(Pane):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.menu: Menu | None = None

    def show(self) -> None:
        workspace = self.workspace
        self.menu = None if workspace.watching else menu(workspace.state)
        self.display = self.menu is not None
        super().show()

    def draw(self, width: int, height: int) -> list[Row]:
        if self.menu is None:
            return []
        sort, entries, chosen = self.menu
        state = self.workspace.state
        if not entries:
            return [title_bar(f"<{sort}>", "", width), *self._advice(sort, width)]
        down = self.glyph("↓", "down")
        keys = f"{down} chooses" if state.menu_open else "enter opens"
        if chosen is not None:
            keys = "enter takes it"
        elif state.typing and state.typing.text:
            keys = "tab takes the first"
        lines, columns = max(height - 2, 1), max(width // _COLUMN, 1)
        columns = min(columns, -(-len(entries) // lines))
        page = lines * columns
        first = (chosen or 0) // page * page
        rows = [title_bar(f"<{sort}> type, or", keys, width)]
        # The first column is as wide as its labels need, and the others share the rest.
        head = max(len(each.label) for each in entries[first : first + lines]) + 3
        head = min(head, width // columns) if columns > 1 else width
        widths = [head, *[(width - head) // max(columns - 1, 1)] * (columns - 1)]
        for line in range(lines):
            places = range(first + line, min(first + page, len(entries)), lines)
            rows.append([self._cell(entries[n], n, widths[(n - first) // lines]) for n in places])
        help = state.grammar.sorts[sort].help if chosen is None else entries[chosen].help
        hidden = len(entries) - first - page
        more = f" +{hidden} more " if hidden > 0 else ""
        return [
            *rows,
            [Cell(set_cell_size(f" {help}", width - len(more)), "comment"), Cell(more, "dim")],
        ]

    def _cell(self, entry: Entry, place: int, width: int) -> Cell:
        assert self.menu
        label = entry.label if len(entry.label) < width else entry.word
        look = "word" if entry.label == entry.word and not entry.word.isupper() else "keyword"
        looks = "chosen" if place == self.menu.chosen else look
        return Cell(set_cell_size(f" {label}", width), looks, f"choose {place + 1}")

    def _advice(self, sort: str, width: int) -> list[Row]:
        import textwrap

        state = self.workspace.state
        text = state.grammar.sorts[sort].help
        if any(not each.token for each in state.grammar.of_sort(sort)):
            text = f"No {sort} that is known here matches."
        return [[Cell(f" {line}", "comment")] for line in textwrap.wrap(text, max(width - 2, 1))]
