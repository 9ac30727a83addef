from hypothesis import given, note

from editor.core import actions
from editor.core.commands import GROUPS
from editor.core.menu import menu
from languages.syntax import tree
from languages.syntax.parser import parse_program
from languages.syntax.printer import print_tree
from tests.generators import GRAMMAR, Programs, programs, randoms
from tests.support import Bench


@given(programs(comments=0.08, holes=0.05))
def test_typing_a_programs_text_builds_that_program(root):
    text = print_tree(GRAMMAR, root)
    note(text)
    typed = Bench().press(text + "[escape]").state.root
    assert print_tree(GRAMMAR, typed) == text
    assert tree.same(typed, root)


@given(programs(), randoms)
def test_so_does_typing_it_with_other_case_spacing_and_semicolons(root, rng):
    has_semicolons = rng.random() < 0.5
    text = ""
    for token in GRAMMAR.lexer.tokens(print_tree(GRAMMAR, root)):
        word = rng.choice([str.lower, str.upper])(token.text)
        if token.text != ";" or has_semicolons:
            text += word if token.key in GRAMMAR.keywords else token.text
            text += rng.choice([" ", "\n", "  ", "\n\n  "])
    note(text)
    assert print_tree(GRAMMAR, Bench().press(text + "[escape]").state.root) == print_tree(
        GRAMMAR, root
    )


KEYS = [
    f"[{command.keys.split()[0]}]"
    for title in ("Editing", "Moving and selecting")
    for command in GROUPS[title]
    if command.keys and command.name not in ("undo", "redo")
]
WORDS = [*map(str.lower, sorted(GRAMMAR.line_starts)), "else", "end", "not", "then", "do"]
WORDS += ["facing-east", "3", "a", "define"]
TYPED = [*WORDS, *(word + " " for word in WORDS), *" ;{}#/*<(\n\n\n", "[backspace]" * 3, "[f8]"]


def assert_valid(state):
    for path, node in tree.walk(state.root):
        for slot, item in enumerate(node.template.items):
            assert all(child.sort == item.sort for child in node.parts[slot])
            if item.sort and not item.many:
                assert len(node.parts[slot]) in ((1,) if item.option is None else (0, 1)), path
    assert state.span.column <= state.column <= state.span.end
    if not any(node.is_invalid for _, node in tree.walk(state.root)):
        again = parse_program(GRAMMAR, print_tree(GRAMMAR, state.root))
        assert shape(again) == shape(state.root)


def shape(root):
    """Comments apart: an edit may leave one where it reads back as its neighbour's."""
    nodes = [*tree.walk(root)]
    comments = sorted(each.text.strip() for _, node in nodes for each in node.comments)
    return [(path, node.template, node.text) for path, node in nodes], comments


@given(randoms)
def test_any_edits_leave_a_valid_tree_and_undo_exactly(rng):
    text = print_tree(GRAMMAR, Programs(rng, comments=0.05, holes=0.1).program())
    bench = Bench(rng.choice([text, text, text, None, text.replace("END", "", 1)]))
    workspace = bench.workspace
    document, seen = workspace.document, [bench.state]
    change = document.change
    document.change = lambda state: change(state) or seen.append(state)
    for _ in range(40):
        if rng.random() < 0.15:
            point = rng.choice([actions.click, actions.click, actions.drag])
            point(workspace, rng.randrange(bench.state.listing.height), rng.randrange(30))
        keys = rng.choice(rng.choice([KEYS, TYPED]))
        note("\n".join([*bench.screen(), repr(keys)]))
        bench.press(keys)
        menu(bench.state)
        assert_valid(bench.state)
    last = bench.state
    while document.can_undo:
        document.undo()
        assert any(bench.state is state for state in seen)
    assert bench.state.kept is seen[0].root
    while document.can_redo:
        document.redo()
    assert bench.state is last
