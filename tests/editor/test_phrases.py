"""Editing and running a language that has phrases and variables."""

import pytest

from editor.commands import advice
from editor.commands.table import COMMANDS
from editor.editing.menu import menu
from languages.plcs import PLCS
from tests.editor.test_typing import checked
from tests.languages.plcs.support import source
from tests.support import Bench

DCL = "DECLARE (count, x) FIXED;"


def bench_of(body=None):
    bench = Bench(body and source(body), language=PLCS)
    return bench.press("[ctrl+home][down][home]") if body else bench


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("x", "x‸"),
        ("x=", "x = ‸<expression>;"),
        ("x=(1+ab(", "x = (1 + ab(‸));"),
        ("x='a;", "x = 'a;‸';"),
        ("x=1\ny=2", "x = 1;|y = 2‸;"),
        ("x=1\n+2;", "x = 1 + 2;‸"),
        ("if ", "IF ‸<condition> THEN|  <statement>"),
        ("if a>1 th", "IF a > 1 TH‸EN|  <statement>"),
        ("if a>1\nx=1\ny=2", "IF a > 1 THEN DO;|  x = 1;|  y = 2‸;|END;"),
        ("if a>1\nx=1\n\ny=2", "IF a > 1 THEN|  x = 1;|y = 2‸;"),
        ("if a then x=1;else x=2", "IF a THEN|  x = 1;|ELSE|  x = 2‸;"),
        ("do i=1 to 3\nput(i)\n\nstop", "DO i = 1 TO 3;|  PUT (i);|END;|STOP‸;"),
        ("put skip li", "PUT SKIP LI‸ST (<expression>);"),
        ("list=1;skip=2;if=3", "list = 1;|skip = 2;|if = 3‸;"),
        ("pu\n'hi'\n[escape]", "PUT SKIP LIST ('hi'‸);"),
        ("dec\nn\n[down]\n[escape]", "DECLARE n FIXED DECIMAL(9)‸;"),
        ("dec\nn fixed;", "DECLARE n FIXED;‸"),
        ("whi[tab]", "DO WHILE (‸<condition>);|  <statement>|END;"),
        ("dcl count fixed;x=cou[tab]+1", "DECLARE count FIXED;|x = count + 1‸;"),
        ("x=s\n[escape]", "x = s‸;"),
        ("x=1 2;y=1", "x=1 2;|y = 1‸;"),
        (
            "select(x);when(1)stop;other;",
            "SELECT (x);|  WHEN (1)|    STOP;|  OTHERWISE|    ;‸|END;",
        ),
        ("x=[down][down][down]\n1+2[tab]3", "x = (1 + 2) * 3‸;"),
        ("x=1[backspace][backspace]", "x‸"),
    ],
)
def test_typing_into_a_new_file(keys, expected):
    checked(bench_of(), keys, expected)


@pytest.mark.parametrize(
    ("body", "keys", "expected"),
    [
        ("x = 1;", "[end][left]+2", "x = 1+2‸;"),
        ("x = 1;", "[end][left]+2[escape]", "x = 1 + 2‸;"),
        ("x = 1;", "[end][left]0;stop", "x = 10;|STOP‸;"),
        (
            "x = 1; /* c */",
            "[end][left]" + "[left]" * 8 + "[backspace][escape]",
            "x =‸ <expression>; /* c */",
        ),
        ("x = 1;", "stop\n[escape]", "STOP;‸|x = 1;"),
        ("DO i = 1 TO 9; END;", "[end][left] by 2[escape]", "DO i = 1 TO 9 BY 2‸;|END;"),
        ("DO; STOP; END;", "[right] while(b)", "DO WHILE (b)‸;|  STOP;|END;"),
        ("DO WHILE (b); STOP; STOP; END;", "[delete]", "‸STOP;|STOP;"),
        ("p: PROC; END;", "[end][left](a,b)", "p: PROCEDURE (a, b)‸;|END;"),
        ("x = 'a'; y = 1;", "[alt+c]", "DECLARE x CHARACTER(80) VARYING;|‸x = 'a';|y = 1;"),
        ("a(1) = 1 / 3;", "[alt+c]", "DECLARE a(‸<expression>) FLOAT(15);|a(1) = 1 / 3;"),
    ],
)
def test_changing_a_program(body, keys, expected):
    checked(bench_of(body), keys, expected)


def marked(bench):
    return [each.node.text for each in PLCS.problems(bench.state.root)]


def test_a_declaration_marks_and_clears_all_its_uses_at_once():
    bench = bench_of("DECLARE n FIXED; n = 1; p: PROC; PUT (n + n); END;")
    assert marked(bench.press("[ctrl+d]")) == ["n", "n", "n"]
    assert "is not declared" in advice.current(bench.workspace).text
    assert marked(bench.press("[alt+c]")) == []


def test_the_menu_knows_the_scope():
    def offered(keys):
        return [entry.text for entry in menu(bench_of().press(keys).state).entries]

    assert "LEAVE;" not in offered("")
    assert "LEAVE;" in offered("do forever;")
    assert offered("dcl hidden fixed;p:proc;dcl hi fixed;end;hidden=hi") == ["hidden"]
    assert offered("dcl n fixed;p:proc;end;call ") == ["p"]


SORT = (
    "DECLARE i FIXED;\n/* Fill. */ i = 1; DO WHILE (i < 9); CALL p; "
    "END;\n/* Show. */ PUT (i); p: PROC; i += 1; END;"
)


def test_a_folded_part_is_passed_by_the_arrows_and_runs_as_one_step():
    bench = bench_of(SORT).press("[down][alt+z]")
    assert bench.workspace.document.folded.ranges == [range(3, 7)]
    assert not bench.workspace.document.is_changed
    assert bench.press("[down]").state.line == 7
    assert bench.press("[f8]").run.state()["variables"] == {"i": 9}
    assert bench.press("[f7]").run.steps == 0
    bench.press("[ctrl+home][end]\nstop[escape]")
    assert bench.workspace.document.folded.ranges == [range(4, 8)]
    assert bench.press("[down][down][alt+z]").workspace.document.folds == set()


def test_input_is_asked_for_once_and_unread_by_going_back():
    bench = bench_of(DCL + "PUT ('Two?'); GET (count, x); PUT (count + x);").press("[f5]")
    assert bench.asked == "Input for GET (count, x)  Two?"
    bench.answer("3")
    bench.press("[f2]").answer("4")
    assert bench.press("[f2]").run.state()["output"].split() == ["Two?", "7"]
    bench.asked = None
    assert bench.press("[f7][f7]").run.characters_read == 0
    assert (bench.press("[f5]").run.stop.outcome, bench.asked) == ("finished", None)


def test_bad_input_can_be_typed_anew():
    bench = bench_of(DCL + "GET (x);").press("[f5]")
    bench.answer("ten")
    assert bench.press("[f2]").run.stop.code == "conversion"
    bench.press("[alt+u][f8]").answer("10")
    assert bench.press("[f2]").run.state()["variables"]["x"] == 10


def test_any_frames_variables_can_be_seen():
    bench = bench_of(
        "CALL p(2); p: PROC (n); DCL n FIXED; IF n > 0 THEN CALL p(n - 1); END;"
    ).press("[f8]" * 5)
    debugger, seen = bench.workspace.debugger, []
    for _ in range(4):
        seen.append([each.as_json() for each in bench.run.inspector.visible(debugger.frame())])
        COMMANDS["caller"].run(bench.workspace)
    assert seen == [[0], [1], [2], []]


def test_a_step_says_what_it_changed():
    bench = bench_of("DCL (n INIT(1), a(2, 3)) FIXED; a(2, 1), n = 5; a = 0; PUT (n);")
    words = [bench.press("[f8]").workspace.debugger.effect.words for _ in range(4)]
    assert words == ["n ? -> 1", "n 1 -> 5, a(2, 1) -> 5", "a changes", "prints '       5'"]


def test_typing_while_the_program_runs_is_its_input():
    bench = bench_of(DCL + "x = 0; x = 1; GET (x);")
    COMMANDS["play"].run(bench.workspace)
    bench.workspace.type("48\b2\n")
    assert bench.press("[f2]").run.state()["variables"]["x"] == 42
    assert not bench.workspace.document.is_changed
