from hypothesis import given, note, settings

from editor.commands import advice
from editor.commands import edit as edit_commands
from editor.commands.table import GROUPS
from editor.editing.menu import menu
from languages.plcs import PLCS
from languages.syntax import tree
from languages.syntax.parser import parse_program
from languages.syntax.printer import print_tree
from tests.generators import GRAMMAR, Programs, programs, randoms
from tests.languages.plcs import support as plcs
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
            # With neither a semicolon nor indentation, Enter keeps a line in the body above.
            text += rng.choice([" ", "\n" if has_semicolons else "\n ", "  ", "\n\n  "])
    note(text)
    assert print_tree(GRAMMAR, Bench().press(text + "[escape]").state.root) == print_tree(
        GRAMMAR, root
    )


KEYS = [
    f"[{command.keys.split()[0]}]"
    for title in ("Editing", "Reshaping", "Finding", "Moving and selecting")
    for command in GROUPS[title]
    if command.keys and command.name not in ("undo", "redo")
]
ASKING = ["[alt+shift+r]", "[alt+shift+x]", "[ctrl+f]"]
WORDS = [*map(str.lower, sorted(GRAMMAR.line_starts)), "else", "end", "not", "then", "do"]
WORDS += ["facing-east", "3", "a", "define"]
TYPED = [*WORDS, *(word + " " for word in WORDS), *" ;{}#/*<(\n\n\n", "[backspace]" * 3, "[f8]"]


PHRASES = [
    "i",
    "x = ",
    "1",
    "+",
    "put list (",
    "dcl ",
    "do ",
    "l:",
    "proc",
    ",",
    ")",
    "'",
    "select;",
    "when (1)",
]


def assert_valid(state):
    grammar = state.grammar
    nodes = [*tree.walk(state.root)]
    for path, node in nodes:
        for slot, item in enumerate(node.template.items):
            if item.sort:
                assert {grammar.base(each.sort) for each in node.parts[slot]} <= {
                    grammar.base(item.sort)
                }, path
            if item.sort and not item.many:
                assert len(node.parts[slot]) in ((1,) if item.option is None else (0, 1)), path
    assert state.span.column <= state.column <= state.span.end
    if not any(node.is_invalid for _, node in nodes):
        again = parse_program(grammar, print_tree(grammar, state.root))
        assert shape(again, grammar) == shape(state.root, grammar)


def shape(root, grammar):
    """Comments apart: an edit may leave one where it reads back as its neighbour's.

    In PL/CS only the words are compared: a bare label takes the next statement when read back.
    """
    nodes = [*tree.walk(root)]
    comments = sorted(each.text.strip() for _, node in nodes for each in node.comments)
    if grammar.has_phrases:
        assert not any(node.is_invalid for _, node in nodes)
        return [each.text for each in grammar.lexer.tokens(print_tree(grammar, root))], comments
    return [(path, node.template, node.text) for path, node in nodes], comments


@given(randoms)
def test_any_edits_to_karel_leave_a_valid_tree_and_undo_exactly(rng):
    text = print_tree(GRAMMAR, Programs(rng, comments=0.05, holes=0.1).program())
    edit_at_random(
        rng, Bench(rng.choice([text, text, text, None, text.replace("END", "", 1)])), TYPED
    )


@settings(max_examples=settings().max_examples // 3)
@given(randoms)
def test_any_edits_to_plcs_leave_a_valid_tree_and_undo_exactly(rng):
    text = plcs.Programs(rng, comments=0.05, holes=0.1).program()
    edit_at_random(
        rng, Bench(rng.choice([text, text, None]), language=PLCS), [*TYPED, *PHRASES * 3]
    )


def edit_at_random(rng, bench, typed):
    workspace = bench.workspace
    document, seen = workspace.document, [bench.state]
    change = document.change
    document.change = lambda state: change(state) or seen.append(state)
    for _ in range(40):
        if rng.random() < 0.15:
            point = rng.choice([edit_commands.click, edit_commands.click, edit_commands.drag])
            point(workspace, rng.randrange(bench.state.listing.height), rng.randrange(30))
        keys = rng.choice(rng.choice([KEYS, typed]))
        note("\n".join([*bench.screen(), repr(keys)]))
        bench.asked = None
        bench.press(keys)
        if isinstance(bench.asked, list) or (keys in ASKING and bench.asked):
            with workspace.reporting():
                bench.answer(
                    rng.choice(bench.asked if isinstance(bench.asked, list) else ["i", "z"])
                )
        menu(bench.state)
        advice.current(workspace)
        assert document.folded.height
        assert_valid(bench.state)
    last = bench.state
    while document.can_undo:
        document.undo()
        assert any(bench.state is state for state in seen)
    assert bench.state.kept is seen[0].root
    while document.can_redo:
        document.redo()
    assert bench.state is last
