from hypothesis import given, note, settings

from editor.running.run import finish
from editor.storage.programs import Text
from languages.plcs import PLCS
from languages.syntax import tree
from languages.syntax.parser import parse_one, parse_program
from languages.syntax.printer import print_tree
from tests.generators import randoms
from tests.languages.plcs.support import Programs, run_of
from tests.support import Bench, parsed, whole_state

GRAMMAR = PLCS.grammar
INPUT = "1 2.5 3, 4 '2' 1e1 0 0 1 1 oops"
few = settings(max_examples=max(settings().max_examples // 15, 1))


def comments_in(text):
    return sorted(each for t in GRAMMAR.lexer.tokens(text) for _, each in t.above + t.after)


@given(randoms)
def test_parsing_what_was_printed_gives_the_tree(rng):
    text = Programs(rng, comments=0.2, holes=0.05).program()
    note(text)
    root = parse_program(GRAMMAR, text)
    assert {each.kind for each in PLCS.problems(root)} <= {"hole"}
    printed = print_tree(GRAMMAR, root)
    assert tree.same(parse_program(GRAMMAR, printed), root)
    assert comments_in(printed) == comments_in(text)


@given(randoms)
def test_damaged_text_opens_runs_and_loses_nothing(rng):
    words = Programs(rng, comments=0.1).program().split(" ")
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(words))
        words[at : at + rng.randint(0, 1)] = [
            rng.choice([*words, "", "END;", "(", "*", "THEN", "'a'", "?"])
        ]
    text = " ".join(words)
    note(text)
    run = run_of(text, INPUT)
    printed = print_tree(GRAMMAR, run.text.root)

    def content(text):
        return [t.key if t.key in GRAMMAR.keywords else t.text for t in GRAMMAR.lexer.tokens(text)]

    assert (content(printed), comments_in(printed)) == (content(text), comments_in(text))
    assert all(each.line >= 1 for each in run.text.findings())
    start = whole_state(run)
    finish(run.forward(100))
    finish(run.backward(100))
    assert whole_state(run) == start


@given(randoms)
def test_n_forwards_and_k_back_is_n_minus_k_forwards(rng):
    text = Programs(rng).program()
    note(text)
    run = run_of(text, INPUT)
    for _ in range(3):
        finish(run.forward(rng.randint(0, 120)))
        finish(run.backward(rng.randint(0, run.steps)))
        fresh = run_of(text, INPUT)
        finish(fresh.forward(run.steps))
        assert whole_state(run) == whole_state(fresh)


@given(randoms)
def test_checking_after_edits_equals_checking_from_scratch(rng):
    maker = Programs(rng)
    root = parse_program(GRAMMAR, maker.program())
    changes = ["DECLARE i CHARACTER(3);", "DECLARE a FLOAT;", "DECLARE new FIXED;", "new = 1;", ";"]
    for _ in range(4):
        PLCS.problems(root)
        path = rng.choice(
            [
                p
                for p, node in tree.walk(root)
                if node.sort == "statement" and not node.template.has_lines and len(p) > 2
            ]
        )
        root = tree.replace(root, path, parse_one(GRAMMAR, "statement", rng.choice(changes)))
        printed = print_tree(GRAMMAR, root)
        note(printed)
        assert Text(PLCS, root).findings() == Text(PLCS, parsed(printed, PLCS).root).findings()


@few
@given(randoms)
def test_typing_a_programs_text_builds_that_program(rng):
    text = print_tree(
        GRAMMAR, parse_program(GRAMMAR, Programs(rng, comments=0.08, holes=0.02).program())
    )
    note(text)
    typed = Bench(language=PLCS).press(text + "[escape]").state.root
    assert print_tree(GRAMMAR, typed) == text


@few
@given(randoms)
def test_so_does_typing_it_with_other_case_and_spacing(rng):
    root = parse_program(GRAMMAR, Programs(rng).program())
    keys = ""
    for _, span in Text(PLCS, root).listing.spans(0, 1):
        keys += span.text.lower() if span.role == "keyword" else span.text
        keys += rng.choice([" ", " ", "  ", "\n", "\n\n  "])
    text = print_tree(GRAMMAR, root)
    note(text)
    typed = Bench(language=PLCS).press(keys + "[escape]").state.root
    assert print_tree(GRAMMAR, typed) == text
