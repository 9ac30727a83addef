"""The program's errors, from the cursor on. The menu takes its place while that shows."""

from editor.app.pane import Cell, Pane, Row, fitted, title_bar
from editor.editing import motion
from editor.editing.menu import menu
from languages.syntax.attributes import Problem
from languages.syntax.tree import node_at

_MOST_ROWS = 4


class ProblemsPane(Pane):
    def _errors(self) -> list[Problem]:
        state = self.workspace.state
        return [each for each in state.problems if each.kind != "hole"]

    def is_wanted(self) -> bool:
        state = self.workspace.state
        if state.is_half_typed or self.workspace.runner.watching or menu(state):
            return False
        count = min(len(self._errors()), _MOST_ROWS)
        if count:
            self.styles.height = count + 1
        return count > 0

    def draw(self, width: int, height: int) -> list[Row]:
        state, errors = self.workspace.state, self._errors()
        messages = {each.node: each.message for each in reversed(errors)}
        paths = [
            each for each in motion.problem_paths(state) if node_at(state.root, each) in messages
        ]
        here = next((n for n, path in enumerate(paths) if path >= state.cursor.path), len(paths))
        first = max(min(here - 1, len(paths) + 1 - height), 0)
        rows = [
            title_bar(
                f"{len(errors):,} problem{'s' * (len(errors) > 1)}", "tab goes to the next", width
            )
        ]
        for path in paths[first : first + height - 1]:
            line = motion.to_node(state, path).line + 1
            label, command = f"{line:>3} ", f"line {line}"
            message = fitted(messages[node_at(state.root, path)], max(width - len(label), 0))
            rows.append([Cell(label, "error", command), Cell(message, "", command)])
        return rows
