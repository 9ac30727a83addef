"""Moving the cursor: over the screen, between holes, and through the tree."""

from dataclasses import replace

from editor.document.state import Cursor, Selection, State
from editor.editing import removal
from languages.syntax import tree
from languages.syntax.layout import Span
from languages.syntax.tree import Node, Path


def _stop(span: Span, column: int) -> Cursor:
    """A hole has one place for the cursor, a keyword its two ends, and other text every one."""
    offset = min(max(column - span.column, 0), len(span.text))
    if span.role == "hole":
        offset = 0
    elif span.role in ("keyword", "mark"):
        offset = 0 if offset <= len(span.text) / 2 else len(span.text)
    return Cursor(span.path, span.piece, span.start + offset)


def to_place(state: State, line: int, column: int, step: int = 1) -> State:
    """The nearest place to a line and column. A blank line is passed in the way of `step`."""
    line = min(max(line, 0), state.listing.height - 1)
    spans = state.listing.line(next(state.listing.spans(line, step))[0])
    span = next((each for each in spans if column <= each.end), spans[-1])
    if (
        span.role == "separator"
        and spans[0] is not span
        and spans[spans.index(span) - 1].role == "hole"
    ):
        span = spans[spans.index(span) - 1]
    return state.at(_stop(span, column))


def vertically(state: State, lines: int) -> State:
    goal = state.column if state.goal is None else state.goal
    return replace(to_place(state, state.line + lines, goal, 1 if lines > 0 else -1), goal=goal)


def sideways(state: State, step: int) -> State:
    span, (path, piece, offset) = state.span, state.cursor
    edge = _stop(span, span.end if step > 0 else span.column)
    if state.cursor != edge and not (span.role == "hole" and step > 0):
        whole = span.role in ("keyword", "mark", "hole")
        return state.at(edge if whole else Cursor(path, piece, offset + step))
    other = state.neighbour(step)
    if other is None:
        return state.at(state.cursor)
    moved = state.at(_stop(other, other.column if step > 0 else other.end))
    # Two pieces that touch share one place on the screen.
    is_same = (moved.line, moved.column) == (state.line, state.column)
    return sideways(moved, step) if is_same else moved


def by_word(state: State, step: int) -> State:
    if step < 0 and state.cursor != Cursor.before(state.span):
        return state.at(Cursor.before(state.span))
    other = state.neighbour(step)
    return state.at(Cursor.before(other)) if other else state.at(_stop(state.span, state.span.end))


def to_line_edge(state: State, step: int) -> State:
    last = state.listing.line(state.line)[-1]
    return to_place(state, state.line, last.end if step > 0 else 0)


def to_file_edge(state: State, step: int) -> State:
    return to_line_edge(to_place(state, state.listing.height if step > 0 else 0, 0, -step), step)


def to_hole(state: State, step: int) -> State | None:
    """The next hole or marked phrase that way, round the end. None if there is none."""
    paths = problem_paths(state)
    if not paths:
        return None
    here = state.cursor.path
    if state.node.parts:
        here = (*here, (state.comment.item if state.comment else max(state.cursor.piece, 0), 0))
    beyond = [path for path in paths if (path > here if step > 0 else path < here)]
    return to_node(state, (beyond or paths)[0 if step > 0 else -1])


def to_node(state: State, path: Path) -> State:
    """On a hole, ready to choose; or at the end of a phrase, ready to mend it."""
    node = tree.node_at(state.root, path)
    if node.fault and node.offsets and "\n" in node.text:
        offset = min(max(node.fault.offset - node.offsets[0], 0), len(node.text))
        return state.at(Cursor(path, 0, offset))
    if node.is_hole or node.parts:
        return state.at(Cursor(path)).with_menu()
    return state.at_end_of(path)


def problem_paths(state: State) -> list[Path]:
    """In the order of the text. Only subtrees with problems are searched."""
    marked = {problem.node for problem in state.language.problems(state.root)}
    paths = []
    stack: list[tuple[Path, Node]] = [((), state.root)]
    while stack:
        path, node = stack.pop()
        if node in marked:
            paths.append(path)
        for slot, part in enumerate(node.parts):
            for index, child in enumerate(part):
                is_clean = child.memo is not None and not child.memo.problems
                if child in marked or not (is_clean and marked.isdisjoint(child.children())):
                    stack.append(((*path, (slot, index)), child))
    return sorted(paths)


def select(state: State, path: Path, size: int = 1) -> State:
    return replace(state.at(Cursor(path)), selection=Selection(path, size))


def _focus(state: State) -> Path:
    return state.selection.path if state.selection else state.cursor.path


def to_parent(state: State) -> State:
    return select(state, _focus(state)[:-1])


def _children(state: State, path: Path) -> list[Path]:
    parts = tree.node_at(state.root, path).parts
    return [(*path, (slot, i)) for slot, part in enumerate(parts) for i in range(len(part))]


def to_child(state: State) -> State:
    path = _focus(state)
    return select(state, next(iter(_children(state, path)), path))


def to_sibling(state: State, step: int) -> State:
    path = _focus(state)
    family = _children(state, path[:-1]) if path else [path]
    return select(state, family[min(max(family.index(path) + step, 0), len(family) - 1)])


def widen(state: State) -> State:
    """Selects the node at the cursor, then the whole list that it is in, then the parent."""
    if state.selection is None:
        return select(state, state.cursor.path)
    path, size = state.selection
    count = len(tree.siblings(state.root, path))
    return (
        select(state, tree.beside(path, -path[-1][1]), count) if size < count else to_parent(state)
    )


def extend(state: State, step: int) -> State:
    """Selects the statement at the cursor, then moves the cursor's end of the selection."""
    path, size = removal.target(state)
    if state.selection is None or not path:
        return select(state, path)
    first, moving = path[-1][1], state.cursor.path[len(path) - 1][1]
    fixed = first + size - 1 if moving == first else first
    moving = min(max(moving + step, 0), len(tree.siblings(state.root, path)) - 1)
    selection = Selection(tree.beside(path, min(fixed, moving) - first), abs(moving - fixed) + 1)
    return replace(state.at(Cursor(tree.beside(path, moving - first))), selection=selection)


def select_between(state: State, other: Path) -> State:
    """Selects the least run of siblings that holds both the cursor and the node at `other`."""
    here, depth = state.cursor.path, 0
    while depth < min(len(here), len(other)) and here[depth] == other[depth]:
        depth += 1
    if depth == min(len(here), len(other)) or here[depth][0] != other[depth][0]:
        return select(state, here[:depth])
    first, last = sorted((here[depth], other[depth]))
    return select(state, (*here[:depth], first), last[1] - first[1] + 1)
