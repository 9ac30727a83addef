"""Edits of whole statements: opening a line, pasting, and replacing by text."""

from dataclasses import replace

from editor.document.state import Cursor, State, Typing
from editor.editing import comments, keyboard, openings, phrases, removal
from editor.editing.openings import Opening
from editor.editing.placing import Placer
from editor.errors import TreadleError
from editor.storage import files
from languages.syntax import tree
from languages.syntax.printer import print_list


def text_of_target(state: State) -> str:
    return print_list(state.grammar, removal.nodes_in(state, removal.target(state)))


def beside_target(state: State, step: int) -> Opening:
    """The place just after the statement at the cursor, or before it, and at its level."""
    path, size = removal.target(replace(state, selection=None))
    if state.selection and state.selection.path == path:
        size = state.selection.size
    if not path:
        return Placer(Typing(state)).or_nearest(None)
    sort = tree.node_at(state.root, path).sort
    if tree.item_at(state.root, path).many:
        return Opening("insert", tree.beside(path, size if step > 0 else 0), sort)
    node = tree.node_at(state.root, path)
    if not (state.grammar.sorts[sort].block or node.template.has_lines):
        return beside_target(state.at(Cursor(path[:-1])), step)
    if state.grammar.is_block(node) or not state.grammar.sorts[sort].block:
        slot = state.grammar.body_slot(node.template)
        place = len(node.parts[slot]) if step > 0 else 0
        return Opening("insert", (*path, (slot, place)), node.template.items[slot].sort)
    return Opening("grow", path, sort, int(step > 0))


def open_line(state: State, step: int) -> State:
    """A hole below the statement at the cursor, or above it, in the same body."""
    if not state.root.parts:
        return state
    opening = beside_target(state, step)
    return openings.fill(state, opening, [state.grammar.hole(opening.sort)])[0].with_menu()


def checked(text: str) -> str:
    if len(text) > files.MAX_FILE_BYTES:
        raise TreadleError(f"That is more than {files.MAX_FILE_BYTES:,} characters, the limit.")
    return files.plain_line_ends(text).replace("\0", "")


def paste(state: State, text: str) -> State:
    """Parses `text` into the first place ahead that takes it. A whole program replaces this one."""
    text = checked(text)
    if comments.inside(state):
        return comments.insert(state, text)
    if state.typing is None and phrases.path_of(state) is not None and not state.selection:
        whole = phrases.opened(state)
        is_inside = 0 < whole.cursor.offset < len(whole.node.text) and not state.on_hole
        if state.raw or state.node.is_invalid or (is_inside and state.grammar.has_phrases):
            return phrases.change(whole, 0, 0, text)
    if not text.strip():
        return state
    if state.root.is_invalid and not state.selection:
        return phrases.change(state.at_end_of(()), 0, 0, text)
    typing = state.typing
    if typing is None or typing.text:
        state = keyboard.settled(state)
        typing = Typing(removal.emptied(state) if state.selection else state)
    if state.language.recognises(text):
        return _as_whole(state, text)
    placer = Placer(typing)
    found = [way for way in placer.ways_for(state.grammar.lexer.tokens(text)[0]) if way.sort]
    return phrases.insert(typing.base, placer.or_nearest(next(iter(found), None)), text)


def _as_whole(state: State, text: str) -> State:
    sort = state.grammar.start
    blank = state.at(Cursor(()), state.grammar.hole(sort))
    return phrases.insert(blank, Opening("hole", (), sort), text)


def insert_below(state: State, text: str) -> State:
    """Parses `text` into the hole at the cursor, or else after the statement at the cursor."""
    first = state.grammar.lexer.tokens(text)[0]
    opening = beside_target(state, 1) if state.root.parts else None
    if state.on_hole or opening is None or not state.grammar.begun_by(opening.sort, first):
        return paste(state, text)
    return phrases.insert(state, opening, checked(text))


def declare(state: State) -> State:
    """Declares the first undeclared name on the cursor's line, or else in the program."""
    unknown = [each.node for each in state.language.problems(state.root) if each.kind == "unknown"]
    here = [span.node for span in state.listing.line(state.line) if span.node in unknown]
    if not unknown:
        raise TreadleError("Every name is declared already.")
    node = state.node if state.node in unknown else (here or unknown)[0]
    path = next(path for path, each in tree.walk(state.root) if each is node)
    if (found := state.language.declaration_for(state.root, path)) is None:
        raise TreadleError(
            f"The editor cannot tell how to declare {node.text}. Write that yourself."
        )
    place, text = found
    declared = phrases.insert(
        state, Opening("insert", place, tree.item_at(state.root, place).sort), text
    )
    holes = [
        place + inner
        for inner, each in tree.walk(tree.node_at(declared.root, place))
        if each.is_hole
    ]
    if holes:
        return declared.at(Cursor(holes[0])).with_menu()
    depth, (slot, index) = len(place) - 1, place[-1]
    path = state.cursor.path
    if (
        path[:depth] == place[:-1]
        and len(path) > depth
        and path[depth][0] == slot
        and path[depth][1] >= index
    ):
        path = (*tree.beside(path[: depth + 1], 1), *path[depth + 1 :])
    return declared.at(state.cursor._replace(path=path))


def replace_target(state: State, text: str) -> State:
    """Parses `text` in place of the selection, or of the statement at the cursor."""
    if not text.strip():
        return removal.remove(state)
    if not removal.target(state).path:
        return _as_whole(state, checked(text))
    empty = removal.emptied(state)
    replaced = phrases.insert(
        empty, Opening("hole", empty.cursor.path, empty.node.sort), checked(text)
    )
    return phrases.healed(replaced) or replaced
