import pytest

from languages.karel import KAREL
from languages.syntax import tree
from languages.syntax.attributes import evaluate
from languages.syntax.parser import parse_list, parse_one
from languages.syntax.printer import print_list, print_tree
from tests.generators import GRAMMAR
from tests.support import parsed, source


def formatted(text, **options):
    return print_list(GRAMMAR, parse_list(GRAMMAR, "statement", text, **options)[0])


def test_the_standard_layout():
    text = source(
        "if not facing_east then begin Go move end; else if back-is-clear then move else go",
        "define Go as iterate 2 times move",
    )
    assert print_tree(GRAMMAR, parsed(text).root) == (
        "BEGINNING-OF-PROGRAM\n"
        "  DEFINE-NEW-INSTRUCTION Go AS\n"
        "    ITERATE 2 TIMES\n"
        "      move;\n"
        "\n"
        "  BEGINNING-OF-EXECUTION\n"
        "    IF NOT facing-east THEN\n"
        "    BEGIN\n"
        "      Go;\n"
        "      move\n"
        "    END\n"
        "    ELSE IF back-is-clear THEN\n"
        "      move\n"
        "    ELSE\n"
        "      go\n"
        "  END-OF-EXECUTION\n"
        "END-OF-PROGRAM\n"
    )


@pytest.mark.parametrize(
    ("spelling", "test"),
    [
        ("FRONT_IS_CLEAR", "front-is-clear"),
        ("any_beepers_in_bag", "any-beepers-in-beeper-bag"),
        ("no_beepers_in_bag", "no-beepers-in-beeper-bag"),
        ("no_beeper_in_bag", "no-beepers-in-beeper-bag"),
        ("not\u2013next\u2011to\u2014a-beeper", "not-next-to-a-beeper"),
    ],
)
def test_other_spellings(spelling, test):
    assert parse_one(GRAMMAR, "test", spelling).template.name == test


def test_comments_stay_with_their_statements():
    text = "{a} move // b\n; # c\n/* d */\nturnleft; {e}\nmove"
    assert formatted(text) == "{a}\nmove; // b\n# c\n/* d */\nturnleft; {e}\nmove"


def test_an_unfinished_text_is_completed_with_holes():
    completed = formatted("while not", complete=True)
    assert completed == "WHILE NOT <test> DO\n  <statement>"


@pytest.mark.parametrize(
    ("main", "phrase", "place", "words"),
    [
        ("move;\nWHLE facing-east DO move", "WHLE facing-east DO", (3, 1), "Did you mean WHILE?"),
        ("IF frnt-is-clear THEN move", "frnt-is-clear", (2, 4), "Did you mean front-is-clear?"),
        ("IF facing-east TEHN move", "IF facing-east TEHN", (2, 16), "Did you mean THEN?"),
        ("WHILE facing-east\n move", "WHILE facing-east", (3, 2), "Expected DO, but found the b"),
        ("BEGIN move", "BEGIN move", (3, 1), "Expected END to close BEGIN"),
        ("IF front is clear THEN move", "front is clear", (2, 4), "Did you mean front-is-clear?"),
        ("move END", "END", (2, 6), "Expected a statement"),
        ("ITERATE -3 TIMES move", "-3", (2, 9), "Expected a number"),
        ("move(); move", "move();", (2, 5), 'found "("'),
        ("move \u201c", "\u201c", (2, 6), "left double quotation mark"),
        ("move { oops", "{ oops", (2, 6), "never closed. End it with }"),
    ],
)
def test_a_slip_spoils_the_least_and_is_explained(main, phrase, place, words):
    text = parsed(source(main))
    (finding,) = text.findings()
    assert [node.text for _, node in tree.walk(text.root) if node.is_invalid] == [phrase]
    assert finding[:2] == place
    assert words in finding.message


@pytest.mark.parametrize(
    ("main", "definitions", "words"),
    [
        ("mvoe", "", "Did you mean move?"),
        ("turnrigth", "DEFINE turnright AS move", "Did you mean turnright?"),
        ("move", "DEFINE a AS BEGIN move; DEFINE b AS move", "Expected END to close BEGIN"),
        ("move", "DEFINE a AS move; move; move;", "needs BEGIN before them and END after"),
        ("turn", "", "Did you mean turnleft?"),
        ("go", "DEFINE go AS move; DEFINE GO AS move", '"GO" is defined twice'),
        ("move", "DEFINE move AS turnleft", 'the built-in statement "move"'),
        ("ITERATE " + "9" * 5000 + " TIMES move", "", "too large"),
        ("IF <test> THEN move", "", "Fill the hole with a test"),
    ],
)
def test_static_findings(main, definitions, words):
    (finding,) = parsed(source(main, definitions)).findings()
    assert words in finding.message


@pytest.mark.parametrize(
    "opener", ["BEGIN ", "WHILE facing-east DO ", "IF NOT ", "IF facing-east THEN move ELSE "]
)
def test_nesting_past_the_limit_is_named(opener):
    text = opener.replace("IF NOT ", "IF " + "NOT " * 5000) * (1 if "NOT" in opener else 5000)
    assert [
        f"{tree.MAX_DEPTH} levels" in each.message for each in parsed(source(text)).findings()
    ] == [True]


def test_an_edit_evaluates_only_what_it_can_affect():
    evaluated = []

    def counted(rule):
        return lambda node, context: evaluated.append(node.template.name) or rule(node, context)

    rules = {name: counted(rule) for name, rule in KAREL.rules.items()}
    definitions = "".join(f"DEFINE f{n} AS BEGIN move; f{n // 2} END;" for n in range(100))
    root = parsed(source("f99", definitions)).root
    assert not evaluate(rules, root).problems
    evaluated.clear()
    root = tree.replace(root, ((1, 99), (1, 0)), parse_one(GRAMMAR, "name", "renamed"))
    assert [each.node.text for each in evaluate(rules, root).problems] == ["f99"]
    assert evaluated == ["program", "definition", "call"]
