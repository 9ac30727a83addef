"""The commands that pick, search or ask before they edit."""

from collections.abc import Callable, Sequence
from functools import partial

from editor.core import (
    edits,
    files,
    fragments,
    keyboard,
    motion,
    names,
    removal,
    repairs,
    reshaping,
)
from editor.core.errors import TreadleError
from editor.core.folds import Fold
from editor.core.frontend import Pick
from editor.core.menu import Entry
from editor.core.state import State
from editor.core.workspace import Note, Workspace
from languages.syntax.messages import quoted
from languages.syntax.printer import print_tree


def pick(workspace: Workspace, question: str, picks: Sequence[Pick], given: str) -> None:
    """`given` may be a choice's number, or the start of its label."""
    if not picks:
        raise TreadleError("No template fits here.")
    if not given:
        workspace.frontend.ask_pick(question, picks)
        return
    for number, each in enumerate(picks, 1):
        words = each.label.lower().removeprefix("<name>: ")
        if given == str(number) or given.lower() in (words[: len(given)], each.label.lower()):
            each.action()
            return
    raise TreadleError(f"{quoted(given)} is not one of: {', '.join(each.label for each in picks)}.")


def _pick_template(
    workspace: Workspace,
    question: str,
    offered: Callable[[State], list[Entry]],
    apply: Callable[..., State],
    given: str,
) -> None:
    workspace.edit(keyboard.settled)
    picks = [
        Pick(each.label, each.help, partial(workspace.edit, partial(apply, entry=each)))
        for each in offered(workspace.state)
    ]
    pick(workspace, question, picks, given)


def wrap(workspace: Workspace, given: str) -> None:
    _pick_template(workspace, "Wrap it in", reshaping.wrappers, reshaping.wrap, given)


def change(workspace: Workspace, given: str) -> None:
    _pick_template(workspace, "Change it to", reshaping.alternatives, reshaping.change, given)


def repair(workspace: Workspace, given: str) -> None:
    def take(mended: State) -> None:
        workspace.edit(lambda state: mended)

    workspace.edit(keyboard.settled)
    picks = [
        Pick(label, "", partial(take, state)) for label, state in repairs.repairs(workspace.state)
    ]
    pick(workspace, "Repair", picks, given)


def rename(workspace: Workspace, given: str) -> None:
    def to(name: str) -> None:
        workspace.edit(lambda state: names.rename(state, name))
        workspace.note = Note(f"Renamed in {count} place{'s' * (count > 1)}.", "good")

    workspace.edit(keyboard.settled)
    count = len(names.occurrences(workspace.state))
    if given:
        to(given)
    else:
        workspace.frontend.ask(f"Rename {names.at_cursor(workspace.state).node.text} to", to)


def extract(workspace: Workspace, name: str) -> None:
    workspace.edit_settled(lambda state: names.extract(state, name))


def keep_fragment(workspace: Workspace, name: str) -> None:
    def write() -> None:
        fragments.save(path, text)
        workspace.document.fragments[:] = fragments.load(state.language)
        workspace.edit(lambda state: state.at(state.cursor))
        workspace.note = Note(f"The menu now offers {name}. It is kept in {path}", "good")

    workspace.edit(keyboard.settled)
    state = workspace.state
    path = fragments.path_for(
        state.language, removal.nodes_in(state, removal.target(state))[0].sort, name
    )
    text = edits.text_of_target(state)
    if files.differs(path, None):
        workspace.frontend.ask_choice(f"There is a fragment {name} already.", {"Replace": write})
    else:
        write()


def mark(workspace: Workspace, role: str) -> None:
    """Marks the places of the name at the cursor: all of them, or those with one role."""
    workspace.edit(keyboard.settled)
    found = names.occurrences(workspace.state)
    nodes = {each.node for each in found if role in ("", each.role)}
    workspace.search, workspace.marks = "", nodes
    what = f"{'assignment' if role else 'place'}{'s' * (len(nodes) != 1)}"
    workspace.note = Note(
        f"{found[0].node.text}: {len(nodes)} {what}.", hint="{find-next} goes to the next."
    )


def find(workspace: Workspace, text: str) -> None:
    workspace.search, workspace.marks = text.lower(), set()
    find_next(workspace, 1)


def find_next(workspace: Workspace, step: int) -> None:
    """Goes to the next mark or match that way, round the end."""
    workspace.edit(keyboard.settled)
    state = workspace.state
    if workspace.search:
        lines = print_tree(state.grammar, state.root).lower().split("\n")
        places = [
            (n, column)
            for n, line in enumerate(lines)
            for column in columns_of(workspace.search, line)
        ]
    else:
        places = [
            (n, span.column)
            for n, span in state.listing.spans(0, 1)
            if span.node in workspace.marks and not span.piece
        ]
    if not places:
        raise TreadleError(
            f"{quoted(workspace.search)} is not in the program."
            if workspace.search
            else "Nothing is marked."
        )
    moves = [
        motion.to_place(state, *place)
        for place in _nearest(places, (state.line, state.column), step)
    ]
    moved = next((each for each in moves if each.cursor != state.cursor), moves[0])
    workspace.edit(lambda state: moved)
    workspace.note = Note(f"{len(places):,} in all.", hint="{find-next} goes to the next.")


def _nearest(
    places: list[tuple[int, int]], here: tuple[int, int], step: int
) -> list[tuple[int, int]]:
    """The first few that way. The cursor may not be able to stand exactly on one."""
    beyond = [place for place in places if (place > here if step > 0 else place < here)]
    return [*beyond[::step], *places[::step]][:4]


def columns_of(text: str, line: str) -> list[int]:
    return (
        [n for n in range(len(line)) if line.startswith(text, n)] if text and text in line else []
    )


def zoom(workspace: Workspace) -> None:
    """Shows only the statement with a body that the cursor is in, or all again."""
    workspace.edit(keyboard.settled)
    document = workspace.document
    if document.zoom:
        document.zoom = None
        return
    document.zoom = Fold(
        removal.statement_around(workspace.state.root, reshaping.enclosing(workspace.state)), False
    )
    workspace.note = Note("", hint="{zoom} shows the whole program again.")
