"""Typing and changing comments. A comment's delimiters stay whole, so it never eats code."""

from dataclasses import replace

from editor.document.state import Cursor, State, Typing
from editor.editing import openings
from editor.editing.placing import Placer
from languages.syntax import tree
from languages.syntax.layout import SEPARATOR, comment_piece
from languages.syntax.tree import Comment, Side


def inside(state: State) -> bool:
    """Whether typing at the cursor adds to a comment."""
    if state.typing or state.comment is None:
        return False
    start, end = _room(state)
    return start <= state.cursor.offset <= end


def _room(state: State) -> tuple[int, int]:
    """The offsets between the delimiters."""
    assert state.comment
    lexer, text = state.grammar.lexer, state.comment.text
    return len(lexer.opener(text)), len(text) - len(lexer.closer(text))


def start(typing: Typing, opener: str) -> State:
    """A new, empty comment where the typing is, with the cursor in it."""
    state, side = _owner(typing)
    path, piece, _ = state.cursor
    node, here = state.node, state.comment
    item = here.item if here else piece
    comment = Comment(opener + state.grammar.lexer.closer(opener), item, side)
    if here and here.side == side:
        index = comment_piece(piece) + (state.cursor.offset > 0)
    else:
        index = 0 if side != "below" and state.grammar.lexer.closer(opener) else len(node.comments)
    node = node.with_comments([*node.comments[:index], comment, *node.comments[index:]])
    index = next(i for i, each in enumerate(node.comments) if each is comment)
    added = state.with_node(path, node, Cursor(path, comment_piece(index), len(opener)))
    return replace(added, verbatim=typing.base.verbatim)


def _owner(typing: Typing) -> tuple[State, Side]:
    """The piece that a new comment is tied to, under the cursor, and the side."""
    base = typing.base
    if base.cursor.piece == SEPARATOR:
        base = base.at_end_of(base.cursor.path)
    if base.comment and (base.comment.side != "after" or not typing.new_line):
        return base, base.comment.side
    if not typing.new_line:
        starts_line = base.span == base.listing.line(base.line)[0]
        previous = base.neighbour(-1, tokens_only=True)
        if base.cursor.offset:
            return base, "after"
        if previous and not starts_line:
            return base.at(Cursor.after(previous)), "after"
        return base, "above"
    spot = Placer(typing).spot
    if spot and spot.kind == "grow" and spot.item and not base.verbatim:
        return openings.fill(base, spot, [base.grammar.hole(spot.sort)])[0], "above"
    if spot and spot.kind == "insert":
        (slot, place), parent = spot.path[-1], spot.path[:-1]
        is_last = place == len(tree.siblings(base.root, spot.path))
        if is_last and slot + 1 == len(tree.node_at(base.root, parent).parts):
            return _after(base.at_end_of(parent))
        return base.at(Cursor(parent, slot + 1) if is_last else Cursor(spot.path)), "above"
    if base.cursor.offset == 0:
        return base, "above"
    return _after(base)


def _after(state: State) -> tuple[State, Side]:
    """For a comment on a line of its own, after the cursor."""
    following = state.neighbour(1, tokens_only=True)
    return (
        (state.at(Cursor.before(following)), "above")
        if following
        else (state.at_end_of(()), "below")
    )


def insert(state: State, text: str) -> State:
    """Adds to the comment. Its closer, typed anywhere in it, moves the cursor past its end."""
    assert state.comment
    old, offset = state.comment.text, state.cursor.offset
    closer = state.grammar.lexer.closer(old)
    first, last = _room(state)
    if not closer:
        return _changed(
            state, old[:offset] + text.replace("\n", " ") + old[offset:], offset + len(text)
        )
    typed = old[first:offset] + text
    closes = typed.endswith(closer)
    body = typed + old[offset:last]
    while closer in body:
        body = body.replace(closer, "")
    new = old[:first] + body + closer
    return _changed(state, new, len(new) if closes else max(first, len(new) - len(old) + offset))


def erase(state: State, step: int) -> State:
    """Removes the character before the cursor, or after it. An empty comment goes whole."""
    assert state.comment
    old, (first, last) = state.comment.text, _room(state)
    index = state.cursor.offset - (step < 0)
    if first <= index < last:
        shorter = _changed(state, old[:index] + old[index + 1 :], index)
        return (
            insert(shorter, "")
            if state.grammar.lexer.closer(old) in old[first:index] + old[index + 1 : last]
            else shorter
        )
    if old[first:last].strip():
        return state.at(state.cursor._replace(offset=first if index < first else last))
    return remove(state)


def remove(state: State) -> State:
    assert state.comment
    node, path, index = state.node, state.cursor.path, comment_piece(state.cursor.piece)
    _, item, side = state.comment
    rest = node.with_comments(node.comments[:index] + node.comments[index + 1 :])
    removed = state.with_node(path, rest, Cursor(path, item))
    return removed if side == "above" else removed.at(Cursor.after(removed.span))


def trimmed(state: State) -> State:
    """A comment that ends with its line does not end in spaces."""
    if state.comment is None or (text := state.comment.text.rstrip()) == state.comment.text:
        return state
    return _changed(state, text, min(state.cursor.offset, len(text)))


def _changed(state: State, text: str, offset: int) -> State:
    comments, index = [*state.node.comments], comment_piece(state.cursor.piece)
    comments[index] = comments[index]._replace(text=text)
    cursor = state.cursor._replace(offset=offset)
    changed = state.with_node(cursor.path, state.node.with_comments(comments), cursor)
    return replace(changed, verbatim=state.verbatim)
