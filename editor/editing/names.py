"""What names refer to: finding declarations and uses, renaming, and extracting a procedure."""

from collections.abc import Iterator
from typing import NamedTuple

from editor.document.state import Cursor, State
from editor.editing import openings, phrases, removal
from editor.editing.openings import Opening
from editor.errors import TreadleError
from languages.syntax import tree
from languages.syntax.language import Role
from languages.syntax.lexer import NAME
from languages.syntax.messages import quoted
from languages.syntax.tree import Node, Path


class Occurrence(NamedTuple):
    path: Path
    node: Node
    role: Role
    owner: Path | None
    """The node whose scope declares the name. None if none does."""


def _occurrence(state: State, path: Path, node: Node) -> Occurrence | None:
    role = state.language.role(state.root, path) if node.template.token == NAME else None
    if role is None:
        return None
    state.language.problems(state.root)
    key, owner, holder = state.language.key(node.text), None, state.root
    for depth, (slot, index) in enumerate(path):
        if holder.memo and holder.memo.inner and key in holder.memo.inner.symbols:
            owner = path[:depth]
        holder = holder.parts[slot][index]
    return Occurrence(path, node, role, owner)


def _spelt(state: State, *names: str) -> Iterator[Occurrence]:
    keys, key = {state.language.key(name) for name in names}, state.language.key
    for path, node in tree.walk(state.root):
        if node.text and key(node.text) in keys and (found := _occurrence(state, path, node)):
            yield found


def at_cursor(state: State) -> Occurrence:
    """The name under the cursor, or else the first one on its line."""
    spans = sorted(
        state.listing.line(state.line),
        key=lambda span: span.column > state.column or span.end < state.column,
    )
    for span in spans:
        if span.piece == 0 and (found := _occurrence(state, span.path, span.node)):
            return found
    raise TreadleError("There is no name here. Put the cursor on one.")


def occurrences(state: State) -> list[Occurrence]:
    """All places that mean the same as the name at the cursor."""
    here = at_cursor(state)
    return [each for each in _spelt(state, here.node.text) if each.owner == here.owner]


def to_declaration(state: State) -> State:
    for each in occurrences(state):
        if each.role == "declares":
            return state.at(Cursor(each.path))
    raise TreadleError(f"{quoted(at_cursor(state).node.text)} is not declared in this program.")


def _checked_name(state: State, name: str) -> str:
    *tokens, _ = state.grammar.lexer.tokens(name)
    if len(tokens) != 1 or not tokens[0].is_name or tokens[0].text != name:
        raise TreadleError(f"{quoted(name)} cannot be a name. Use one word that is not a keyword.")
    return name


def rename(state: State, name: str) -> State:
    """Refuses a name with which any place in the program would come to mean something else."""
    group, root = occurrences(state), state.root
    old, _ = group[0].node.text, _checked_name(state, name)
    for each in group:
        root = tree.replace(root, each.path, Node(each.node.template, (), name, each.node.comments))
    before = [(each.path, each.owner) for each in _spelt(state, old, name)]
    is_taken = state.language.key(old) != state.language.key(name) and any(
        each.owner == group[0].owner for each in _spelt(state, name)
    )
    renamed = state.at(Cursor(at_cursor(state).path, 0, len(name)), root)
    after = [(each.path, each.owner) for each in _spelt(renamed, old, name)]
    if group[0].owner is not None and (is_taken or before != after):
        raise TreadleError(f"{quoted(name)} is in use here already. Choose another name.")
    return renamed


def extract(state: State, name: str) -> State:
    """Moves the selected statements to a new procedure, and calls that in their place."""
    language, selection = state.language, removal.target(state)
    nodes = removal.nodes_in(state, selection)
    if not (language.call and language.declaration):
        raise TreadleError(f"{language.title} has no procedures to extract to.")
    if not selection.path or not state.grammar.sorts[nodes[0].sort].block:
        raise TreadleError("Only statements can become a procedure. Select some.")
    if any(_spelt(state, _checked_name(state, name))):
        raise TreadleError(f"{quoted(name)} is in use already. Choose another name.")
    for node in (each for part in nodes for _, each in tree.walk(part)):
        if node.template.name in language.immovable:
            raise TreadleError(
                f"A {node.template.first} would mean something else there. "
                "Leave it out of the selection."
            )
    empty = removal.emptied(state)
    called = phrases.insert(
        empty, Opening("hole", selection.path, nodes[0].sort), language.call.format(name)
    )
    found = language.declaration_for(called.root, next(_spelt(called, name)).path)
    assert found
    place, text = found
    defined = phrases.insert(called, Opening("insert", place, phrases.sort_at(called, place)), text)
    hole = next(path for path, each in tree.walk(tree.node_at(defined.root, place)) if each.is_hole)
    filled, _ = openings.fill(defined, Opening("hole", place + hole, nodes[0].sort), nodes)
    known = len(language.problems(state.root))
    if len(problems := language.problems(filled.root)) > known:
        was = {each.message for each in language.problems(state.root)}
        why = next((each.message for each in problems if each.message not in was), "")
        raise TreadleError(f"These statements cannot stand apart. {why}")
    return filled.at(
        Cursor(next(each for each in _spelt(filled, name) if each.role != "declares").path)
    )


def describe(state: State) -> list[str]:
    """What is known at the cursor, a fact a line."""
    language, path = state.language, state.cursor.path
    lines = [f"The cursor is in: {' > '.join(dict.fromkeys(reversed(_sorts(state))))}"]
    lines += [each.message for each in language.problems(state.root) if each.node is state.node]
    try:
        here = at_cursor(state)
    except TreadleError:
        here = None
    if here:
        key, name = language.key(here.node.text), here.node.text
        symbol = language.scope(state.root, here.path[:-1]).lookup(key) or language.built_ins.get(
            key
        )
        if symbol and symbol.help:
            lines.append(f"{name}: {symbol.help}")
        elif not symbol:
            implied = language.declaration_for(state.root, here.path)
            lines.append(
                f"{name} is not declared." + (f" Its uses imply: {implied[1]}" if implied else "")
            )
    own = [each for each in language.scope(state.root, path[:-1]).visible() if each.sorts]
    return [
        *lines,
        "",
        "Names in scope:" if own else "No names are in scope.",
        *(f"  {each.name}: {each.help}" for each in own),
    ]


def _sorts(state: State) -> list[str]:
    path = state.cursor.path
    return [phrases.sort_at(state, path[:depth]) for depth in range(len(path), -1, -1)]
