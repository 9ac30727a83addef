"""Removing things, and always the least that will do."""

from editor.document.state import Cursor, Selection, State
from editor.editing import comments, phrases
from editor.errors import TreadleError
from languages.syntax import tree
from languages.syntax.parser import parse_program
from languages.syntax.tree import Comment, Node, Path


def target(state: State) -> Selection:
    """What a command acts on: the selection, or else the statement that the cursor is in."""
    return state.selection or Selection(statement_around(state.root, state.cursor.path))


def statement_around(root: Node, path: Path) -> Path:
    """The innermost node on `path` that has lines of its own."""
    while path and not tree.item_at(root, path).lines:
        path = path[:-1]
    return path


def nodes_in(state: State, selection: Selection) -> tuple[Node, ...]:
    first = selection.path[-1][1] if selection.path else 0
    return tree.siblings(state.root, selection.path)[first : first + selection.size]


def emptied(state: State) -> State:
    """A hole in place of the target. In place of the whole program, a new file's skeleton."""
    path, size = target(state)
    if not path:
        root = parse_program(state.grammar, state.language.skeleton)
        return state.at(Cursor(state.language.home), root).with_menu()
    hole = state.grammar.hole(phrases.sort_at(state, path))
    return state.put(path, size, [hole], Cursor(path)).with_menu()


def remove(state: State, step: int = 1) -> State:
    """Removes the target. What is required leaves its hole. The cursor goes on, or back."""
    path, size = target(state)
    if not path:
        return emptied(state)
    item, others = tree.item_at(state.root, path), len(tree.siblings(state.root, path)) - size
    if not item.many or (item.wanted and not others):
        return emptied(state)
    return _without(state, path, size, step)


def _without(state: State, path: Path, size: int, step: int) -> State:
    slot, index = path[-1]
    left = len(tree.siblings(state.root, path)) - size
    if step > 0 and index < left:
        return state.put(path, size, [], Cursor(path))
    if index:
        return state.put_before_cursor(path, size, [], tree.beside(path, -1))
    shorter = state.put(path, size, [], Cursor(path[:-1], slot))
    previous = shorter.neighbour(-1, tokens_only=True)
    return shorter.at(Cursor.after(previous)) if previous and not shorter.cursor.offset else shorter


def erase(state: State, step: int) -> State:
    """Backspace if `step` is -1, and Delete if it is 1."""
    if state.selection:
        return remove(state, step)
    path, piece, offset = state.cursor
    node, span = state.node, state.span
    if node.is_hole and piece == 0:
        return _erase_hole(state, step)
    if phrases.path_of(state) is not None:
        whole = phrases.opened(state)
        if whole.cursor.offset != (len(whole.node.text) if step > 0 else 0):
            return phrases.change(whole, step < 0, step > 0, "")
    if offset == (len(state.piece_text) if step > 0 else 0) or span.role == "separator":
        return _hop(state, step)
    if state.comment:
        return comments.erase(state, step)
    if node.template.opens_option(piece):
        return drop_option(state, path, piece)
    return unwrap(state, path) if piece == 0 and path else _hop(state, step)


def _hop(state: State, step: int) -> State:
    """Passes over what cannot be removed by itself."""
    edge = Cursor.after(state.span) if step > 0 else Cursor.before(state.span)
    if edge != state.cursor and state.span.role == "separator":
        state = state.at(edge)
    other = state.neighbour(step)
    if other is None:
        return state.at(edge)
    return state.at(Cursor.before(other) if step > 0 else Cursor.after(other))


def _erase_hole(state: State, step: int) -> State:
    path, node = state.cursor.path, state.node
    if not path or node.comments:
        return _hop(state, step)
    item, parent = tree.item_at(state.root, path), tree.node_at(state.root, path[:-1])
    others = [each for each in tree.siblings(state.root, path) if each is not node]
    if item.many and (others or not item.wanted):
        supplied = state.grammar.is_block(parent) and not tree.item_at(state.root, path[:-1]).many
        if supplied and len(others) == 1 and not parent.comments:
            if path[-1][1]:
                return state.put_before_cursor(path[:-1], 1, others, path[:-1])
            return state.with_node(path[:-1], others[0], Cursor(path[:-1]))
        return _without(state, path, 1, step)
    if item.option is not None:
        return drop_option(state, path[:-1], path[-1][0])
    is_bare = all(child.is_hole for child in parent.children())
    is_bare = is_bare or (
        path[-1] == (0, 0) and any(each.sort == parent.sort for each in parent.children())
    )
    if is_bare and len(path) > 1 and next(parent.children()) is node:
        return unwrap(state, path[:-1])
    return _hop(state, step)


def unwrap(state: State, path: Path) -> State:
    """Removes a template's keywords and heading, and keeps its body and all comments."""
    node = tree.node_at(state.root, path)
    kept = [child for child in node.children() if child.sort == node.sort]
    lost = [child for child in node.children() if child.sort != node.sort]
    for index, item in enumerate(node.template.items):
        if (
            item.lines
            and item.sort != node.sort
            and any(not each.is_hole for each in node.parts[index])
        ):
            raise TreadleError(
                f"This {node.sort} is not empty, and its {item.sort}s cannot stand alone. "
                "Delete or clip it as a whole."
            )
    notes = [each for part in lost for _, inner in tree.walk(part) for each in inner.comments]
    notes += node.comments
    body: list[Node] = []
    for child in kept:
        opens = state.grammar.is_block(child) and not state.grammar.is_block(node)
        body += child.parts[state.grammar.body_slot(child.template)] if opens else [child]
        notes += child.comments if opens else ()
    body = [each for each in body if each.comments or not each.is_hole]
    body = _noted(body or [state.grammar.hole(node.sort)], notes)
    if len(body) == 1 or tree.item_at(state.root, path).many:
        return state.put(path, 1, body, Cursor(path)).with_menu()
    if state.grammar.is_block(node) or not state.grammar.sorts[node.sort].block:
        raise TreadleError(f"{node.template.first} is needed here, to hold several {node.sort}s.")
    block, slot = state.grammar.block(body)
    return state.with_node(path, block, Cursor((*path, (slot, 0))))


def _noted(nodes: list[Node], notes: list[Comment]) -> list[Node]:
    above = [Comment(each.text) for each in notes]
    return [tree.commented(nodes[0], above), *nodes[1:]]


def drop_option(state: State, path: Path, index: int) -> State:
    """Removes an optional part such as ELSE. What it held now follows the statement."""
    node = tree.node_at(state.root, path)
    items = node.template.items
    slot = items[index].option
    assert slot is not None
    if not items[slot].lines:
        if any(not each.is_hole or each.comments for each in node.parts[slot]):
            return _hop(state, -1)
        return _without(state, (*path, (slot, 0)), len(node.parts[slot]), -1)
    notes = [each for each in node.comments if items[each.item].option == slot]
    (body,) = _noted([*node.parts[slot]], notes)
    node = node.with_part(slot, []).with_comments([c for c in node.comments if c not in notes])
    nodes = [node] if body.is_hole and not body.comments else [node, body]
    if len(nodes) == 1 or tree.item_at(state.root, path).many:
        return state.put_before_cursor(path, 1, nodes, path)
    block, inner = state.grammar.block(nodes)
    return state.put_before_cursor(path, 1, [block], (*path, (inner, 0)))
