"""Phrases as text: changing one letter by letter, and parsing it back into the tree."""

from dataclasses import replace

from editor.core import openings
from editor.core.openings import Opening
from editor.core.state import Cursor, State
from languages.syntax import tree
from languages.syntax.parser import parse_list, parse_one, parse_program
from languages.syntax.printer import print_tree
from languages.syntax.tree import Comment, Node


def is_phrase(state: State) -> bool:
    """Whether the cursor is in text that may be changed letter by letter."""
    return state.cursor.piece == 0 and state.node.template.is_word and not state.node.is_hole


def text_of(node: Node) -> str:
    return node.text or node.template.first


def change(state: State, start: int, end: int, text: str) -> State:
    """Replaces some characters of the phrase under the cursor."""
    node, path = state.node, state.cursor.path
    old = text_of(node)
    new = old[:start] + text + old[end:]
    if not new.strip():
        return emptied(state).with_menu()
    phrase = state.grammar.invalid(node.sort, new, node.fault).with_comments(node.comments)
    return replace(state.with_node(path, phrase, Cursor(path, 0, start + len(text))), raw=True)


def emptied(state: State) -> State:
    """A hole in place of the phrase under the cursor."""
    hole = state.grammar.hole(state.node.sort).with_comments(state.node.comments)
    return state.with_node(state.cursor.path, hole, Cursor(state.cursor.path))


def parsed_back(state: State) -> State:
    """Parses the phrase under the cursor, which has been changed as text."""
    hole = Opening("hole", state.cursor.path, state.node.sort)
    local = insert(emptied(state), hole, state.node.text, complete=not hole.path)
    if _slips(local):
        local = healed(state, _slips(local)) or local
    if is_phrase(local) and text_of(local.node).lower() == state.node.text.lower():
        return local.at(local.cursor._replace(offset=state.cursor.offset))
    return local


def healed(state: State, slips: int | None = None) -> State | None:
    """The whole text parsed afresh, if that leaves fewer invalid phrases.

    Mending one slip can give its neighbours another meaning: the END that a BEGIN lacked.
    """
    slips = _slips(state) if slips is None else slips
    root = parse_program(state.grammar, print_tree(state.grammar, state.root))
    fresh = state.at(Cursor(()), root)
    if _slips(fresh) >= slips or (root.is_invalid and not state.root.is_invalid):
        return None
    _, span = next(fresh.listing.spans(min(state.line, fresh.listing.height - 1), -1))
    return fresh.at(Cursor.after(span))


def _slips(state: State) -> int:
    return sum(problem.kind == "syntax" for problem in state.language.problems(state.root))


def insert(state: State, opening: Opening, text: str, *, complete: bool = True) -> State:
    """Parses `text` into an opening. The cursor ends after it."""
    grammar, sort = state.grammar, opening.sort
    item = tree.item_at(state.root, opening.path) if opening.path else None
    if item and item.lines:
        nodes, comments = parse_list(grammar, sort, text, complete=complete)
    else:
        nodes, comments = [parse_one(grammar, sort, text.strip(), complete=complete)], []
        below = [each for each in nodes[0].comments if each.side == "below"]
        if item and below:
            comments = [each.text for each in below]
            nodes = [nodes[0].with_comments([c for c in nodes[0].comments if c not in below])]
    filled = openings.fill(state, opening, nodes or [grammar.hole(sort)])
    end = filled.at_end_of(filled.cursor.path) if nodes else filled
    owner = end.neighbour(1, tokens_only=True) if nodes else end.span
    if not comments or owner is None:
        return end
    above = [Comment(each, owner.piece) for each in comments]
    node = owner.node.with_comments([*above, *owner.node.comments])
    return end.with_node(owner.path, node, end.cursor)
