"""The commands that find text and names."""

from editor.commands.frontend import Note
from editor.commands.workspace import Workspace
from editor.document.folds import Fold
from editor.editing import keyboard, motion, names, removal, reshaping
from editor.errors import TreadleError
from languages.syntax.messages import quoted
from languages.syntax.printer import print_tree


def mark(workspace: Workspace, role: str) -> None:
    """Marks the places of the name at the cursor: all of them, or those with one role."""
    workspace.edit(keyboard.settled)
    found = names.occurrences(workspace.state)
    nodes = {each.node for each in found if role in ("", each.role)}
    workspace.highlight("", nodes)
    what = f"{'assignment' if role else 'place'}{'s' * (len(nodes) != 1)}"
    workspace.tell(
        Note(f"{found[0].node.text}: {len(nodes)} {what}.", hint="{find-next} goes to the next.")
    )


def find(workspace: Workspace, text: str) -> None:
    workspace.highlight(text.lower(), set())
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
    workspace.tell(Note(f"{len(places):,} in all.", hint="{find-next} goes to the next."))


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
    workspace.tell(Note("", hint="{zoom} shows the whole program again."))
