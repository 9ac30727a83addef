"""Phrases as text: changing one letter by letter, and parsing it back into the tree."""

import re
from dataclasses import replace

from editor.document.state import Cursor, State
from editor.editing import openings
from editor.editing.openings import Opening
from languages.syntax import tree
from languages.syntax.layout import SEPARATOR
from languages.syntax.parser import parse_beginning, parse_list, parse_one, parse_program
from languages.syntax.printer import Listing, print_tree
from languages.syntax.tree import Comment, Node, Path


def _is_flat(node: Node) -> bool:
    return not node.template.has_lines and all(map(_is_flat, node.children()))


def path_of(state: State) -> Path | None:
    """The phrase that the cursor is in: a word, or with phrases, all that has no body."""
    path, node = state.cursor.path, state.node
    if state.comment:
        return None
    if not state.grammar.has_phrases:
        return (
            path if node.template.is_word and not node.is_hole and state.cursor.piece == 0 else None
        )
    if not _is_flat(node):
        return None
    while path and _is_flat(tree.node_at(state.root, path[:-1])):
        path = path[:-1]
    is_beyond = state.cursor[:2] == (path, SEPARATOR)
    return None if is_beyond or tree.node_at(state.root, path).is_hole else path


def opened(state: State) -> State:
    """The phrase at the cursor as plain text, with the cursor at the same place in it."""
    path = path_of(state)
    assert path is not None
    node = tree.node_at(state.root, path)
    if node.is_invalid:
        return state
    listing = Listing(state.grammar, node)
    lines = [listing.text(number) for number in range(listing.height)]
    _, piece, offset = state.cursor
    line, span = listing.locate(state.cursor.path[len(path) :], piece, offset)
    offset += sum(len(each) + 1 for each in lines[:line]) + span.column - span.start
    text = "\n".join(lines)
    *tokens, end = state.grammar.lexer.tokens(text)
    first, last = tokens[0], tokens[-1]
    comments = [
        *(Comment(each) for _, each in first.above),
        *(Comment(each, 0, "after") for _, each in (*last.after, *end.above)),
    ]
    parts = text[first.start : offset], text[offset : last.end]
    if not any(each.after or each.above for each in tokens[1:-1]):
        parts = re.sub(r"\n *", " ", parts[0]), re.sub(r"\n *", " ", parts[1])
    phrase = state.grammar.invalid(sort_at(state, path), "".join(parts)).with_comments(comments)
    return state.with_node(path, phrase, Cursor(path, 0, len(parts[0])))


def sort_at(state: State, path: Path) -> str:
    return tree.item_at(state.root, path).sort if path else state.grammar.start


def change(state: State, before: int, after: int, text: str) -> State:
    """Puts `text` in place of some characters before the cursor and some after it."""
    unchanged, state = state.checked, opened(state)
    node, (path, _, offset) = state.node, state.cursor
    new = node.text[: offset - before] + text + node.text[offset + after :]
    if not new.strip():
        return emptied(state).with_menu()
    phrase = state.grammar.invalid(node.sort, new, node.fault).with_comments(node.comments)
    cursor = Cursor(path, 0, offset - before + len(text))
    return replace(
        state.with_node(path, phrase, cursor), raw=True, unchanged=unchanged, menu_open=True
    )


def emptied(state: State) -> State:
    """A hole in place of the word, or the opened phrase, under the cursor."""
    path = state.cursor.path
    hole = state.grammar.hole(sort_at(state, path)).with_comments(state.node.comments)
    return state.with_node(path, hole, Cursor(path))


def parsed_back(state: State) -> State:
    """Parses the phrase under the cursor, which has been changed as text."""
    hole = Opening("hole", state.cursor.path, sort_at(state, state.cursor.path))
    text = state.node.text
    is_heading = state.grammar.has_phrases and not _opens_body(state, text)
    local = insert(emptied(state), hole, text, complete=is_heading or not hole.path)
    if state.grammar.has_phrases and local.node.is_invalid and hole.path:
        # Where a required part has been erased, its hole comes back.
        item, at = tree.item_at(state.root, hole.path), state.cursor.offset
        for sort in state.grammar.sorts:
            mended = f"{text[:at]} <{sort}> {text[at:]}"
            if is_heading and parse_beginning(state.grammar, item, mended):
                return _at_same_letter(insert(emptied(state), hole, mended), state)
    if _slips(local) and (better := healed(state, _slips(local))):
        return better
    return _at_same_letter(local, state)


def _opens_body(state: State, text: str) -> bool:
    """Such text may be a heading whose body lies after it, so must not be given an empty one."""
    nodes, _ = parse_list(state.grammar, state.node.sort, text, complete=True)
    return not all(map(_is_flat, nodes))


def _at_same_letter(parsed: State, raw: State) -> State:
    """The cursor as many letters from the phrase's start as it was in the text."""
    letters = len("".join(raw.node.text[: raw.cursor.offset].split()))
    top = raw.line - raw.node.text[: raw.cursor.offset].count("\n")
    column = raw.listing.locate(raw.cursor.path, 0)[1].column
    for line, span in parsed.listing.spans(min(top, parsed.line), 1):
        if (line, span.column) < (top, column):
            continue
        for offset, letter in enumerate(span.text + " "):
            if not letters and (
                span.role in ("word", "literal", "invalid") or offset in (0, len(span.text))
            ):
                return parsed.at(
                    Cursor(span.path, span.piece, 0 if span.role == "hole" else span.start + offset)
                )
            letters -= bool(letters) and not letter.isspace()
        if span == parsed.span:
            break
    return parsed


def healed(state: State, slips: int | None = None) -> State | None:
    """The whole text parsed afresh, if that leaves fewer invalid phrases.

    Mending one slip can give its neighbours another meaning: the END that a BEGIN lacked.
    """
    slips = _slips(state) if slips is None else slips
    if not slips:
        return None
    root = parse_program(state.grammar, print_tree(state.grammar, state.root))
    fresh = state.at(Cursor(()), root)
    if _slips(fresh) >= slips or _longest_slip(fresh) > _longest_slip(state):
        return None
    _, span = next(fresh.listing.spans(min(state.line, fresh.listing.height - 1), -1))
    return fresh.at(Cursor.after(span))


def _invalid(state: State) -> list[Node]:
    return [each.node for each in state.language.problems(state.root) if each.kind == "syntax"]


def _slips(state: State) -> int:
    return len(_invalid(state))


def _longest_slip(state: State) -> int:
    return max((len(node.text) for node in _invalid(state)), default=0)


def insert(state: State, opening: Opening, text: str, *, complete: bool = True) -> State:
    """Parses `text` into an opening. The cursor ends after it."""
    grammar, sort = state.grammar, opening.sort
    item = tree.item_at(state.root, opening.path) if opening.path else None
    comments = [comment for _, comment in grammar.lexer.tokens(text)[-1].above] if item else []
    if item and item.lines:
        nodes, comments = parse_list(grammar, sort, text, complete=complete)
    elif item and item.many and (listed := parse_beginning(grammar, item, text)):
        nodes = listed
    else:
        whole = parse_one(grammar, sort, text.strip() if item else text, complete=complete)
        nodes, comments = [whole], []
    filled, (path, size) = openings.fill(state, opening, nodes or [grammar.hole(sort)])
    end = filled.at_end_of(tree.beside(path, size - 1) if path else ()) if nodes else filled
    if not comments:
        return end
    owner = end.neighbour(1, tokens_only=True) if nodes else end.span
    if owner is None:
        below = [Comment(each, 0, "below") for each in comments]
        return end.at(end.cursor, tree.commented(end.root, below))
    above = [Comment(each, owner.piece) for each in comments]
    return end.with_node(
        owner.path, owner.node.with_comments([*above, *owner.node.comments]), end.cursor
    )
