"""Keys in, screen out. `|` separates lines and `‸` is the cursor."""

import pytest

from editor.editing import edits
from editor.editing.menu import menu
from languages.syntax.tree import MAX_DEPTH
from tests.support import Bench, source

LOOP = "WHILE front-is-clear DO"


def checked(bench, keys, expected):
    """Checks the result, and that undo and redo are exact."""
    before = bench.state.root
    assert bench.press(keys).main() == expected
    after, document = bench.state, bench.workspace.document
    while document.can_undo:
        document.undo()
    assert bench.state.kept is before
    while document.can_redo:
        document.redo()
    assert bench.state is after


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("", "‸<statement>"),
        ("while", "WHILE‸ <test> DO|  <statement>"),
        ("while ", "WHILE ‸<test> DO|  <statement>"),
        ("while-x", "while-x‸"),
        ("while front-is-clear D", "WHILE front-is-clear D‸O|  <statement>"),
        ("while front-is-clear DO move", f"{LOOP}|  move‸"),
        ("while front-is-clear move", f"{LOOP}|  move‸"),
        ("while front-is-clear do move\nturnoff", f"{LOOP}|  move;|turnoff‸"),
        ("while front-is-clear do move\n[ctrl+n]turnoff", f"{LOOP}|BEGIN|  move;|  turnoff‸|END"),
        ("while front-is-clear do move\nturno[tab][escape]", f"{LOOP}|  move;|turnoff‸"),
        ("wh\nfr\nmo\n", f"{LOOP}|BEGIN|  move;|  ‸<statement>|END"),
        ("wh\nfr\nmo\n\n", f"{LOOP}|  move;|‸<statement>"),
        ("wh\nfr\nmo\n[up]", f"{LOOP}|  move‸"),
        ("wh[tab]fr[tab]move;turnoff", f"{LOOP}|  move;|turnoff‸"),
        ("[down]\n[down][down]\n[escape]", "move;|turnleft‸"),
        ("if facing-east\nmove\nel\n", "IF facing-east THEN|  move|ELSE|  ‸<statement>"),
        ("iterate 3 times begin end", "ITERATE 3 TIMES|BEGIN|END‸"),
        ("if not not-facing-east ", "IF NOT not-facing-east ‸THEN|  <statement>"),
        ("if clear\n", "IF front-is-clear THEN|  ‸<statement>"),
        ("if zzz then move", "IF zzz THEN|  move‸"),
        ("move { far }\n// turn\nturnleft", "move; { far }|// turn|turnleft‸"),
        ("while front is clear do move", "WHILE front is clear DO|  move‸"),
        ("move()\n", "move()|‸<statement>"),
        ("move[backspace]", "mov‸"),
        ("while[backspace]", "whil‸"),
        ("move\n[backspace]", "move‸"),
        ("while [backspace][backspace]", "‸<statement>"),
        (
            "if facing-east\nif facing-west\nmove\n\nelse ",
            "IF facing-east THEN|BEGIN|  IF facing-west THEN|    move|END|ELSE|  ‸<statement>",
        ),
    ],
)
def test_typing_into_a_new_file(keys, expected):
    checked(Bench(), keys, expected)


@pytest.mark.parametrize(
    ("main", "keys", "expected"),
    [
        ("move", "turnleft\n[escape]", "turnleft‸;|move"),
        ("move", "[end]\nturnoff", "move;|turnoff‸"),
        ("move move", "[down][backspace]", "move;‸|move"),
        ("move", "[right][right]x[down][up]", "mox‸ve"),
        ("mve", "[right]o[end]", "move‸"),
        ("move turnleft", "[ctrl+d]", "‸turnleft"),
        ("move", "[ctrl+d]", "‸<statement>"),
        ("move turnleft", "[ctrl+x][end][ctrl+v]", "turnleft;|move‸"),
        ("move turnleft turnoff", "[shift+down][shift+down][delete]", "‸turnoff"),
        ("move", "[alt+n]", "‸<statement>;|move"),
        ("move { a }", "[end][left][backspace][backspace]b", "move { b‸}"),
        (f"{LOOP} move", "[right][backspace]", "‸move"),
        (f"{LOOP} BEGIN move {{c}}\nmove END", "[delete]", "‸move; {c}|move"),
        (f"{LOOP} move", "[down][ctrl+n]", f"{LOOP}|BEGIN|  move;|  ‸<statement>|END"),
        (f"{LOOP} move", "[down][ctrl+n][backspace]", f"{LOOP}|  move‸"),
        (f"{LOOP} move", "[end]\nturnleft", f"{LOOP}|BEGIN|  turnleft‸;|  move|END"),
        (f"{LOOP} move", "[ctrl+right]not [home]", "‸WHILE NOT front-is-clear DO|  move"),
        (f"{LOOP} move", "[alt+right][delete]", "WHILE ‸<test> DO|  move"),
        (f"{LOOP} move", "[alt+right][alt+down][alt+left][ctrl+d]", "‸<statement>"),
        (
            "IF facing-east THEN move ELSE go",
            "[down][down][delete]",
            "IF facing-east THEN|  move‸;|go",
        ),
        ("WHILE front-is-clear\nmove", "[end] DO[down]", f"{LOOP}|  move‸"),
        ("BEGIN\nmove", "[down][end]\nEND[escape]", "BEGIN|  move|END‸"),
        (f"{LOOP} move", "[end]\nbegin ", f"{LOOP}|BEGIN‸|  move|END"),
        ("hop", "[alt+c]move[ctrl+end][up][up]", "hop‸"),
        (
            "IF <test> THEN <statement> oops",
            "[tab][tab][tab]",
            "IF <test> THEN|  <statement>;|oops‸",
        ),
        ("IF <test> THEN <statement> oops", "[shift+tab]", "IF <test> THEN|  <statement>;|oops‸"),
    ],
)
def test_changing_a_program(main, keys, expected):
    bench = Bench(source(main)).press("[ctrl+home][down][down][home]")
    checked(bench, keys, expected)


def test_a_definition_typed_in_the_main_block_goes_to_its_place():
    bench = Bench().press("move\ndefine two\nmove\nmove\n\n\ntw\n[escape]")
    assert "|".join(line.strip() for line in bench.screen()[1:-2]) == (
        "DEFINE-NEW-INSTRUCTION two AS|BEGIN|move;|move|END;||BEGINNING-OF-EXECUTION|two‸;|move"
    )


def test_the_menu_offers_only_what_is_legal():
    def words(keys):
        return [entry.text for entry in menu(Bench().press(keys).state).entries]

    simple = ["move", "turnleft", "pickbeeper", "putbeeper", "turnoff"]
    compound = ["IF", "WHILE", "ITERATE", "BEGIN"]
    assert words("") == [*simple, *compound, "DEFINE-NEW-INSTRUCTION"]
    assert words("turn") == ["turnleft", "turnoff"]
    assert words("if left") == ["left-is-clear", "left-is-blocked"]
    assert len(words("if ")) == 21
    assert "ELSE" in words("if facing-east\nmove\n")
    assert "hop" in words("define hop\n")
    assert words("iterate ") == []


@pytest.mark.parametrize(
    ("keys", "text", "expected"),
    [
        ("", "move turnleft", "move;|turnleft‸"),
        ("while ", "facing_east\r\n", "WHILE facing-east‸ DO|  <statement>"),
        ("while front-is-clear\n", "move; move", f"{LOOP}|BEGIN|  move;|  move‸|END"),
        ("", "if facing-east", "IF facing-east THEN|  <statement>‸"),
        ("", "move ? {c}", "move;|?‸ {c}"),
        ("", "move\n{c}", "move‸|{c}"),
        ("move", source("turnoff").replace("END-OF-PROGRAM", ""), "turnoff"),
    ],
)
def test_paste_parses(keys, text, expected):
    bench = Bench().press(keys)
    before = bench.state
    bench.workspace.edit(lambda state: edits.paste(state, text))
    assert bench.main() == expected
    assert bench.press("[ctrl+z]").state is before


def test_a_selection_opens_as_text_and_parses_back():
    bench = Bench().press("move;turnleft[shift+up][shift+up][ctrl+k]")
    assert bench.asked == "move;\nturnleft"
    bench.answer("iterate 2 times begin move; turnleft end")
    assert bench.main() == "ITERATE 2 TIMES|BEGIN|  move;|  turnleft|END‸"


def test_a_word_undoes_as_one():
    assert Bench().press("move\nturnleft[ctrl+z]").main() == "move;|‸<statement>"


def test_the_deepest_program_can_be_edited_and_run_but_not_deepened():
    bench = Bench().press("iterate 1 " * (MAX_DEPTH - 2) + "move[f9]")
    assert bench.run.world.robot.x == 2
    bench.press("[backspace]" * 4 + "if")
    assert f"{MAX_DEPTH} levels" in bench.note


@pytest.mark.parametrize(
    ("keys", "main"),
    [
        ("iterate 4 times\nputbeeper\nmove\n\nturnoff", "BEGIN|  putbeeper;|  move|END;|turnoff‸"),
        ("iterate 4 times\nputbeeper;\nmove", "  putbeeper;|move‸"),
        ("iterate 4 times\n  putbeeper\n  move", "  putbeeper;|move‸"),
    ],
)
def test_enter_alone_stays_in_a_body_whose_heading_was_typed_out(keys, main):
    assert Bench().press(keys).main() == "ITERATE 4 TIMES|" + main


def test_a_slip_on_a_statement_gets_its_likely_spelling():
    bench = Bench().press("move()[home]")
    assert bench.workspace.document.text.findings()[0].message.endswith("Did you mean move?")
