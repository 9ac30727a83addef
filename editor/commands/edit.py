"""The commands that type, move, select, clip and undo."""

from dataclasses import replace
from functools import partial

from editor.commands.frontend import Note
from editor.commands.prompts import number
from editor.commands.workspace import Workspace
from editor.document import folds
from editor.document.state import State
from editor.editing import comments, edits, keyboard, menu, motion, removal
from editor.errors import TreadleError


def up_or_down(state: State, step: int) -> State:
    """Moves in the menu while that is open, or else by a line."""
    if chosen := menu.move_choice(state, step):
        return chosen
    settled = keyboard.settled(state)
    if state.root is not state.kept and (settled.line - state.line) * step > 0:
        # The empty line has closed, which has moved the cursor that way already.
        return settled
    return motion.vertically(settled, step)


def vertically(workspace: Workspace, step: int) -> None:
    """Up or Down. A folded part is passed over."""
    folded, before = workspace.document.folded, workspace.state
    workspace.edit(lambda state: up_or_down(state, step))
    while lines := folded.holding(workspace.state.line):
        beyond = lines.stop if step > 0 else lines.start - 1
        if not 0 <= beyond < workspace.state.listing.height:
            workspace.edit(lambda state: keyboard.settled(before))
            return
        workspace.edit(partial(motion.vertically, lines=beyond - workspace.state.line))


def fold(workspace: Workspace) -> None:
    """Folds the innermost part at the cursor, or unfolds the one that the cursor's line heads."""
    workspace.edit(keyboard.settled)
    document, state = workspace.document, workspace.state
    nearest = folds.nearest(state)
    if nearest in document.folds:
        document.folds.remove(nearest)
        return
    document.folds.add(nearest)
    lines = folds.hidden_by(state.listing, nearest)
    workspace.edit(lambda state: motion.to_place(state, lines.start - 1, 0))
    workspace.tell(Note("", hint="{fold} here unfolds it. A folded part runs as one step."))


def left_or_right(state: State, step: int) -> State:
    if state.raw and 0 <= state.cursor.offset + step <= len(state.node.text):
        return keyboard.moved_within(state, step)
    settled = keyboard.settled(state)
    return settled if state.root is not state.kept and step < 0 else motion.sideways(settled, step)


def tab(workspace: Workspace, step: int) -> None:
    if step > 0 and (completed := keyboard.completed(workspace.state)):
        workspace.edit(lambda state: completed)
        workspace.runner.resume_if_filled()
        return
    workspace.edit_settled(lambda state: motion.to_hole(state, step) or state)
    if not workspace.state.language.problems(workspace.state.root):
        workspace.tell(Note("There are no holes left.", "good", "{play} runs the program."))


def backspace(workspace: Workspace) -> None:
    if workspace.runner.takes_input:
        workspace.type("\b")
    else:
        workspace.edit(keyboard.backspace)


def enter(workspace: Workspace) -> None:
    workspace.type("\n")
    workspace.runner.resume_if_filled()


def choose(workspace: Workspace, given: str) -> None:
    shown = menu.menu(workspace.state)
    if shown is None or not shown.entries:
        raise TreadleError("There is no menu here. Go to a hole first.")
    place = number(given, "The menu entry")
    if not 1 <= place <= len(shown.entries):
        raise TreadleError(f"The menu's entries go from 1 to {len(shown.entries)}.")
    workspace.edit(lambda state: keyboard.choose(state, shown.entries[place - 1]))
    workspace.runner.resume_if_filled()


def click(workspace: Workspace, line: int, column: int) -> None:
    def point(state: State) -> State:
        settled = keyboard.settled(state)
        # Ending the typing may add or remove lines above the place that was clicked.
        shift = settled.listing.height - state.listing.height if line > state.line else 0
        return motion.to_place(settled, line + shift, column).with_menu()

    workspace.edit(point)


def drag(workspace: Workspace, line: int, column: int) -> None:
    def select(state: State) -> State:
        other = motion.to_place(state, line, column).cursor.path
        return replace(state, selection=motion.select_between(state, other).selection)

    workspace.edit_settled(select)


def escape(workspace: Workspace) -> None:
    workspace.highlight("", set())
    workspace.edit_settled(lambda state: state.at(state.cursor))


def go_to_line(workspace: Workspace, given: str) -> None:
    line = number(given, "The line")
    workspace.edit(keyboard.settled)
    if not 1 <= line <= workspace.state.listing.height:
        raise TreadleError(f"The lines go from 1 to {workspace.state.listing.height}.")
    workspace.edit(lambda state: motion.to_place(state, line - 1, 0))


def delete(state: State) -> State:
    if state.comment and not state.selection:
        return comments.remove(state)
    return removal.erase(state, 1) if state.on_hole else removal.remove(state)


def copy_or_pause(workspace: Workspace) -> None:
    if workspace.runner.is_running:
        workspace.runner.pause()
    else:
        copy(workspace)


def copy(workspace: Workspace) -> None:
    workspace.edit(keyboard.settled)
    workspace.copy(edits.text_of_target(workspace.state))
    lines = workspace.clipboard.count("\n") + 1
    workspace.tell(Note(f"Copied {lines} line{'s' * (lines > 1)}.", hint="{paste} pastes."))


def clip(workspace: Workspace) -> None:
    copy(workspace)
    workspace.edit(removal.remove)


def paste(workspace: Workspace, text: str) -> None:
    if workspace.runner.takes_input:
        workspace.type(edits.checked(text))
    else:
        workspace.edit(lambda state: edits.paste(state, text))


def as_text(workspace: Workspace, given: str) -> None:
    def parse_back(text: str) -> None:
        if text != old:
            workspace.edit(lambda state: edits.replace_target(state, text))

    workspace.edit(keyboard.settled)
    old = edits.text_of_target(workspace.state)
    if given:
        parse_back(given)
    else:
        workspace.frontend.ask_text("Edit as text", old, parse_back)


def insert(workspace: Workspace, given: str) -> None:
    state = workspace.state
    if given and state.on_hole:
        paste(workspace, given)
    elif given:
        workspace.edit_settled(lambda state: edits.insert_below(state, given))
    else:
        workspace.edit_settled(lambda state: edits.open_line(state, 1))


def undo(workspace: Workspace, step: int) -> None:
    document = workspace.document
    if not (document.can_undo if step < 0 else document.can_redo):
        raise TreadleError(f"There is nothing to {'undo' if step < 0 else 'redo'}.")
    workspace.edit(lambda state: state)
    if step < 0:
        document.undo()
    else:
        document.redo()
    workspace.move_breakpoints()
