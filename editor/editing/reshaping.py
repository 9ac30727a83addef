"""Changing the shape of statements: wrapping, changing templates, moving, commenting out."""

from collections.abc import Sequence

from editor.document.state import Cursor, Selection, State
from editor.editing import edits, menu, motion, openings, phrases, removal
from editor.editing.menu import Entry
from editor.editing.openings import Opening
from editor.errors import TreadleError
from languages.syntax import tree
from languages.syntax.grammar import Grammar
from languages.syntax.layout import comment_piece
from languages.syntax.parser import parse_list, parse_one
from languages.syntax.tree import Comment, Node, Path


def _target(state: State) -> tuple[Selection, tuple[Node, ...]]:
    selection = removal.target(state)
    if not selection.path:
        raise TreadleError("That is the whole program. Put the cursor on a statement.")
    return selection, removal.nodes_in(state, selection)


def _made(state: State, entry: Entry, path: Path) -> Node:
    return parse_one(state.grammar, phrases.sort_at(state, path), entry.text, complete=True)


def _holes(node: Node, sort: str) -> list[Path]:
    return [path for path, each in tree.walk(node) if each.is_hole and each.sort == sort and path]


def _opened_up(grammar: Grammar, nodes: Sequence[Node]) -> list[Node]:
    """A plain block's statements, in place of the block."""
    if len(nodes) == 1 and grammar.is_block(nodes[0]) and not nodes[0].comments:
        return [*nodes[0].parts[grammar.body_slot(nodes[0].template)]] or [*nodes]
    return [*nodes]


def _filled(grammar: Grammar, node: Node, hole: Path, nodes: Sequence[Node]) -> Node:
    if len(nodes) > 1 and not tree.item_at(node, hole).many:
        nodes = [grammar.block(nodes)[0]]
    return tree.splice(node, hole, 1, nodes)


def _put(state: State, selection: Selection, nodes: Sequence[Node]) -> State:
    """Replaces the selection. The cursor goes to the first hole in the new heading, if any."""
    path, size = selection
    empty = state.put(path, size, [state.grammar.hole(phrases.sort_at(state, path))], Cursor(path))
    filled, (first, _) = openings.fill(empty, Opening("hole", path, nodes[0].sort), nodes)
    holes = [span for span in filled.listing.line(filled.line) if span.role == "hole"]
    holes = [span for span in holes if span.path[: len(first)] == first]
    return filled.at(Cursor.before(holes[0])).with_menu() if holes else filled


def wrappers(state: State) -> list[Entry]:
    """The templates that can stand where the selection does, and hold it."""
    (path, size), nodes = _target(state)
    sort = state.grammar.base(nodes[0].sort)
    entries = menu.templates_at(state, path, phrases.sort_at(state, path))
    can_group = size == 1 or state.grammar.sorts[sort].block
    return [each for each in entries if can_group and _holes(_made(state, each, path), sort)]


def wrap(state: State, entry: Entry) -> State:
    selection, nodes = _target(state)
    outer = _made(state, entry, selection.path)
    hole = _holes(outer, state.grammar.base(nodes[0].sort))[0]
    inner = _opened_up(state.grammar, nodes) if tree.item_at(outer, hole).many else nodes
    return _put(state, selection, [_filled(state.grammar, outer, hole, inner)])


def enclosing(state: State) -> Path:
    """The selected statement if it has a body, or else the nearest one around it that has."""
    path = removal.target(state).path
    while path:
        node, item = tree.node_at(state.root, path), tree.item_at(state.root, path)
        is_mere_body = state.grammar.is_block(node) and not item.many
        if node.template.has_lines and not is_mere_body:
            return path
        path = path[:-1]
    raise TreadleError(
        "There is no statement with a body here. Put the cursor on a loop or a choice."
    )


def unwrap(state: State) -> State:
    return removal.unwrap(state, enclosing(state))


def _heading(node: Node) -> list[tuple[str, Node]]:
    """All that is written in the node's own lines, each with the sort of its slot."""
    found = []
    for item, part in zip(node.template.items, node.parts, strict=True):
        for child in () if item.lines else part:
            found += [(item.sort, child), *_heading(child)]
    return found


def alternatives(state: State) -> list[Entry]:
    """The templates that can take over the body of the statement at the cursor."""
    path = enclosing(state)
    old = tree.node_at(state.root, path)
    body = old.template.items[state.grammar.body_slot(old.template)].sort
    made = [(each, _made(state, each, path)) for each in menu.templates_at(state, path, old.sort)]
    return [each for each, node in made if node.template.has_lines and _holes(node, body)]


def change(state: State, entry: Entry) -> State:
    """Keeps the body, the comments, and each part of the heading that the new template takes."""
    path, grammar = enclosing(state), state.grammar
    old, new = tree.node_at(state.root, path), _made(state, entry, path)
    parts = _heading(old)
    for inner, part in [*tree.walk(new)]:
        match = next((each for each in parts if part.is_hole and each[0] == part.sort), None)
        if match and part.sort != "expression":
            parts.remove(match)
            new = tree.replace(new, inner, match[1])
    bodies = [part for item, part in zip(old.template.items, old.parts, strict=True) if item.lines]
    hole = _holes(new, bodies[0][0].sort if bodies[0] else old.sort)[0]
    body = _opened_up(grammar, bodies[0]) if tree.item_at(new, hole).many else bodies[0]
    new = _filled(grammar, new, hole, body) if body else new
    kept = {id(each) for _, node in tree.walk(new) for each in node.comments}
    notes = [each for node in (old, *(node for _, node in _heading(old))) for each in node.comments]
    new = tree.commented(new, [Comment(each.text) for each in notes if id(each) not in kept])
    return _put(state, Selection(path), [new, *(each for part in bodies[1:] for each in part)])


def toggle_option(state: State) -> State:
    """Adds the ELSE of the nearest IF, or drops it and keeps its body after the IF."""
    path = state.selection.path if state.selection else state.cursor.path
    for depth in range(len(path), 0, -1):
        node = tree.node_at(state.root, path[:depth])
        for slot, item in enumerate(node.template.items):
            if item.lines and item.option == slot:
                if node.parts[slot]:
                    return removal.drop_option(state, path[:depth], slot)
                added = node.with_part(slot, [state.grammar.hole(item.sort)])
                return state.with_node(path[:depth], added, Cursor(path[:depth], slot)).with_menu()
    raise TreadleError("There is no choice here. Put the cursor in one.")


def duplicate(state: State) -> State:
    (path, size), _ = _target(state)
    if tree.item_at(state.root, path).many:
        after = Opening("insert", tree.beside(path, size), phrases.sort_at(state, path))
    elif tree.item_at(state.root, path).lines:
        after = Opening("grow", path, phrases.sort_at(state, path), 1)
    else:
        raise TreadleError("Only one of these can stand here. Select its statement.")
    return phrases.insert(state, after, edits.text_of_target(state))


def _moved(state: State, moved: State, selection: Selection) -> State:
    """Keeps the selection if there was one."""
    return motion.select(moved, *selection) if state.selection else moved.at(Cursor(selection.path))


def move(state: State, step: int) -> State:
    """Past the neighbour above or below; or at the end of a body, out of it."""
    (path, size), nodes = _target(state)
    others, first = tree.siblings(state.root, path), path[-1][1]
    index = first - 1 if step < 0 else first + size
    if not 0 <= index < len(others):
        return move_out(state, step)
    swapped = [*nodes, others[index]] if step < 0 else [others[index], *nodes]
    root, there = state.spliced(
        tree.beside(path, min(step, 0)), size + 1, swapped, tree.beside(path, step)
    )
    return _moved(state, state.at(Cursor(there), root), Selection(there, size))


def move_out(state: State, step: int = 1) -> State:
    """To just after the statement that holds it, or just before."""
    (path, size), nodes = _target(state)
    outer = removal.statement_around(state.root, path[:-1])
    while outer and (
        tree.item_at(state.root, outer).sort != phrases.sort_at(state, path)
        or (
            state.grammar.is_block(tree.node_at(state.root, outer))
            and not tree.item_at(state.root, outer).many
        )
    ):
        outer = removal.statement_around(state.root, outer[:-1])
    if not outer or state.language.is_outside(outer) or not tree.item_at(state.root, path).lines:
        raise TreadleError("This cannot move any further that way.")
    rest = removal.remove(motion.select(state, path, size))
    is_listed, sort = tree.item_at(rest.root, outer).many, nodes[0].sort
    way = (
        Opening("insert", tree.beside(outer, step > 0), sort)
        if is_listed
        else Opening("grow", outer, sort, step > 0)
    )
    return _moved(state, *openings.fill(rest, way, nodes))


def move_in(state: State) -> State:
    """To the end of the body of the statement above; or else to the start of the one below."""
    (path, size), nodes = _target(state)
    others, first = tree.siblings(state.root, path), path[-1][1]
    for index, is_above in ((first - 1, True), (first + size, False)):
        if not 0 <= index < len(others):
            continue
        rest = state.put(path, size, [], Cursor(()))
        host = tree.beside(path, -1 if is_above else 0)
        if way := _body_end(rest, host, nodes[0].sort, is_above):
            return _moved(state, *openings.fill(rest, way, nodes))
    raise TreadleError("There is no statement with a body just above or below this one.")


def _body_end(state: State, path: Path, sort: str, is_last: bool) -> Opening | None:
    node = tree.node_at(state.root, path)
    slots = [n for n, item in enumerate(node.template.items) if item.sort == sort and node.shows(n)]
    if not slots:
        return None
    slot = slots[-is_last]
    item, part = node.template.items[slot], node.parts[slot]
    inner = (*path, (slot, (len(part) - 1) * is_last if part else 0))
    if part and not item.many and (not item.lines or state.grammar.is_block(part[0])):
        return _body_end(state, inner, sort, is_last)
    if part and part[-is_last].is_hole:
        return Opening("hole", inner, sort)
    if item.many:
        return Opening("insert", (*path, (slot, len(part) * is_last)), sort)
    return Opening("grow", inner, sort, is_last)


def _as_comments(grammar: Grammar, text: str) -> list[str]:
    kinds = grammar.lexer.lexicon.comments
    for opener, closer in sorted(kinds.items(), key=lambda each: bool(each[1])):
        if not closer:
            return [f"{opener} {line}".rstrip() for line in text.split("\n")]
        if closer not in text:
            return [f"{opener} {text} {closer}"]
    raise TreadleError("No comment can hold the comments that are in here. Remove those first.")


def toggle_comment(state: State) -> State:
    """Turns statements into comments, or the comments at the cursor back into statements."""
    if state.comment and not state.selection:
        return _uncommented(state)
    (path, size), _ = _target(state)
    if not tree.item_at(state.root, path).lines:
        raise TreadleError("Only whole statements can be commented out. Select the statement.")
    text = edits.text_of_target(state)
    token = state.grammar.lexer.tokens(text)[0]
    kept = [comment for _, comment in token.above]
    lines = [*kept, *_as_comments(state.grammar, text[token.start :])]
    item, first = tree.item_at(state.root, path), path[-1][1]
    is_last = first + size == len(tree.siblings(state.root, path))
    if item.many and (first or not is_last or not item.wanted):
        rest = state.put(
            path, size, [], Cursor(path[:-1], path[-1][0] + 1) if is_last else Cursor(path)
        )
    elif state.grammar.sorts[item.sort].block and not item.many:
        block, slot = state.grammar.block([state.grammar.hole(item.sort)])
        rest = state.with_node(path, block.with_part(slot, []), Cursor(path, slot + 1))
    else:
        rest = state.put(path, size, [], Cursor(path[:-1], path[-1][0] + 1))
    if rest.cursor.offset or not any(rest.root.parts):
        raise TreadleError("That would leave no program. Comment out the statements inside it.")
    owner, piece = rest.cursor.path, rest.cursor.piece
    node = rest.node.with_comments([*(Comment(line, piece) for line in lines), *rest.node.comments])
    index = next(n for n, each in enumerate(node.comments) if each[1:] == (piece, "above"))
    return rest.with_node(owner, node, Cursor(owner, comment_piece(index + len(kept))))


def _uncommented(state: State) -> State:
    """Takes the run of line comments from the cursor's down."""
    assert state.comment
    lexer, node, start = state.grammar.lexer, state.node, comment_piece(state.cursor.piece)
    end = start + 1
    while not lexer.closer(state.comment.text) and node.comments[end:]:
        if node.comments[end][1:] != state.comment[1:] or lexer.closer(node.comments[end].text):
            break
        end += 1
    lines = [
        each.text[len(lexer.opener(each.text)) :].removesuffix(lexer.closer(each.text))
        for each in node.comments[start:end]
    ]
    earlier = [each for each in node.comments[:start] if each[1:] == state.comment[1:]]
    text = "\n".join(
        [*(each.text for each in earlier), *(line.removeprefix(" ") for line in lines)]
    )
    ways = [
        way
        for way in openings.ahead(state)
        if way.sort and tree.item_at(state.root, way.path).lines
    ]
    for way in ways:
        nodes, _ = parse_list(state.grammar, way.sort, text)
        if nodes and not any(each.is_invalid for part in nodes for _, each in tree.walk(part)):
            others = [each for each in node.comments[:start] if each not in earlier]
            rest = node.with_comments([*others, *node.comments[end:]])
            cleared = state.with_node(state.cursor.path, rest, Cursor(state.cursor.path))
            return phrases.insert(cleared, way, text)
    raise TreadleError("This comment does not hold statements that could stand here.")
