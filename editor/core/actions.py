"""What the commands do, where that takes more than a line."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from editor.core import comments, edits, folds, keyboard, menu, motion, removal, storage
from editor.core.debugger import PACES, Journey
from editor.core.errors import TreadleError
from editor.core.state import State
from editor.core.workspace import Note, Workspace


def number(text: str, what: str, default: int | None = None) -> int:
    if not text and default is not None:
        return default
    digits = re.sub("[,_ ]", "", text)
    if not re.fullmatch("[0-9]{1,18}", digits):
        raise TreadleError(f'{what} must be a whole number, such as 12, not "{text[:30]}".')
    return int(digits)


def asking(workspace: Workspace, given: str, question: str, then: Callable[[str], None]) -> None:
    if given:
        then(given)
    else:
        workspace.frontend.ask(question, then)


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
    workspace.note = Note("", hint="{fold} here unfolds it. A folded part runs as one step.")


def show_frame(workspace: Workspace, step: int, given: str) -> None:
    debugger = workspace.debugger
    wanted = number(given, "The frame", debugger.levels_up + step + 1) - 1
    debugger.levels_up = min(max(wanted, 0), debugger.run.machine.depth)
    workspace.frontend.show("variables")


def supply_input(workspace: Workspace, text: str) -> None:
    workspace.debugger.run.input.text += text + "\n"


def end_input(workspace: Workspace) -> None:
    workspace.debugger.run.input.has_ended = True


def forget_input(workspace: Workspace) -> None:
    run = workspace.debugger.run
    run.input.text, run.input.has_ended = run.input.text[: run.characters_read], False
    run.timeline.forget_future()
    workspace.note = Note(
        "The input that was not read yet is forgotten. The program will ask again."
    )


def left_or_right(state: State, step: int) -> State:
    if state.raw and 0 <= state.cursor.offset + step <= len(state.node.text):
        return keyboard.moved_within(state, step)
    settled = keyboard.settled(state)
    return settled if state.root is not state.kept and step < 0 else motion.sideways(settled, step)


def tab(workspace: Workspace, step: int) -> None:
    if step > 0 and (completed := keyboard.completed(workspace.state)):
        workspace.edit(lambda state: completed)
        workspace.resume_if_filled()
        return
    workspace.edit_settled(lambda state: motion.to_hole(state, step) or state)
    if not workspace.state.language.problems(workspace.state.root):
        workspace.note = Note("There are no holes left.", "good", "{play} runs the program.")


def backspace(workspace: Workspace) -> None:
    if workspace.takes_input:
        workspace.type("\b")
    else:
        workspace.edit(keyboard.backspace)


def enter(workspace: Workspace) -> None:
    workspace.type("\n")
    workspace.resume_if_filled()


def choose(workspace: Workspace, given: str) -> None:
    shown = menu.menu(workspace.state)
    if shown is None or not shown.entries:
        raise TreadleError("There is no menu here. Go to a hole first.")
    place = number(given, "The menu entry")
    if not 1 <= place <= len(shown.entries):
        raise TreadleError(f"The menu's entries go from 1 to {len(shown.entries)}.")
    workspace.edit(lambda state: keyboard.choose(state, shown.entries[place - 1]))
    workspace.resume_if_filled()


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
    workspace.search, workspace.marks = "", set()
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
    if workspace.is_running:
        workspace.pause()
    else:
        copy(workspace)


def copy(workspace: Workspace) -> None:
    workspace.edit(keyboard.settled)
    workspace.clipboard = edits.text_of_target(workspace.state)
    workspace.frontend.offer_clip(workspace.clipboard)
    lines = workspace.clipboard.count("\n") + 1
    workspace.note = Note(f"Copied {lines} line{'s' * (lines > 1)}.", hint="{paste} pastes.")


def clip(workspace: Workspace) -> None:
    copy(workspace)
    workspace.edit(removal.remove)


def paste(workspace: Workspace, text: str) -> None:
    if workspace.takes_input:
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


def step(workspace: Workspace, direction: int, given: str) -> None:
    count = number(given, "The number of steps", 1)
    debugger = workspace.debugger
    ends: list[int] = []

    def steps() -> Journey:
        """After a wait for input, only the rest of the steps are taken."""
        ends.append(debugger.run.steps + count)
        return debugger.steps(max(ends[0] - debugger.run.steps, 1) if ends[1:] else count)

    workspace.travel(direction, steps)


def to_depth(workspace: Workspace, direction: int, levels_out: int) -> None:
    workspace.travel(direction, lambda: workspace.debugger.to_depth(levels_out))


def play(workspace: Workspace, direction: int) -> None:
    """Pauses if running. A run that is over starts again."""
    debugger = workspace.debugger
    if workspace.is_running and (direction > 0 or debugger.direction < 0):
        workspace.pause()
        return
    stop = debugger.run.stop
    if direction > 0 and stop and stop.outcome in ("finished", "error"):
        debugger.reset()
    workspace.travel(direction, debugger.play, playing=True)


def reset(workspace: Workspace) -> None:
    workspace.debugger.reset()
    workspace.travel(1, lambda: workspace.debugger.steps(0))


def pace(workspace: Workspace, given: str) -> None:
    workspace.debugger.pace = min(max(number(given, "The pace"), PACES[0]), PACES[-1])
    change_pace(workspace, None)


def change_pace(workspace: Workspace, notches: int | None) -> None:
    if notches:
        workspace.debugger.change_pace(notches)
    rate = workspace.debugger.pace
    storage.remember(pace=rate)
    workspace.note = Note(f"The pace is {rate:,} step{'s' * (rate > 1)} a second.")
