"""Edits of whole statements: opening a line, pasting, and replacing by text."""

from dataclasses import replace

from editor.core import comments, files, keyboard, openings, phrases, removal
from editor.core.errors import TreadleError
from editor.core.openings import Opening
from editor.core.placing import Placer
from editor.core.state import Cursor, State, Typing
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
    if state.grammar.is_block(node):
        (slot,) = node.template.slots.values()
        return Opening("insert", (*path, (slot, len(node.parts[slot]) if step > 0 else 0)), sort)
    return Opening("grow", path, sort, int(step > 0))


def open_line(state: State, step: int) -> State:
    """A hole below the statement at the cursor, or above it, in the same body."""
    if not state.root.parts:
        return state
    opening = beside_target(state, step)
    return openings.fill(state, opening, [state.grammar.hole(opening.sort)]).with_menu()


def checked(text: str) -> str:
    if len(text) > files.MAX_FILE_BYTES:
        raise TreadleError(f"That is more than {files.MAX_FILE_BYTES:,} characters, the limit.")
    return files.plain_line_ends(text).replace("\0", "")


def paste(state: State, text: str) -> State:
    """Parses `text` into the first place ahead that takes it. A whole program replaces this one."""
    text = checked(text)
    if comments.inside(state):
        return comments.insert(state, text)
    if state.typing is None and phrases.is_phrase(state) and not state.selection:
        if state.raw or state.node.is_invalid:
            return phrases.change(state, state.cursor.offset, state.cursor.offset, text)
    if not text.strip():
        return state
    if state.root.is_invalid and not state.selection:
        return phrases.change(state.at_end_of(()), len(state.root.text), len(state.root.text), text)
    typing = state.typing
    if typing is None or typing.text:
        state = keyboard.settled(state)
        typing = Typing(removal.emptied(state) if state.selection else state)
    placer, grammar = Placer(typing), state.grammar
    first = grammar.lexer.tokens(text)[0].key
    if first in grammar.starts[grammar.start]:
        return _as_whole(state, text)
    found = placer.find(first)
    return phrases.insert(
        typing.base, placer.or_nearest(found if found and found.sort else None), text
    )


def _as_whole(state: State, text: str) -> State:
    sort = state.grammar.start
    blank = state.at(Cursor(()), state.grammar.hole(sort))
    return phrases.insert(blank, Opening("hole", (), sort), text)


def insert_below(state: State, text: str) -> State:
    """Parses `text` into the hole at the cursor, or else after the statement at the cursor."""
    first = state.grammar.lexer.tokens(text)[0].key
    opening = beside_target(state, 1) if state.root.parts else None
    if state.on_hole or opening is None or first not in state.grammar.starts[opening.sort]:
        return paste(state, text)
    return phrases.insert(state, opening, checked(text))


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
