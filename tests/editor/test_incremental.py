"""What a key costs, by counting: the same in a long program as in a short one."""

from collections import Counter

import pytest

from benchmarks import programs
from editor.commands import advice
from editor.editing import menu
from interpreter import machine
from languages.karel import KAREL
from languages.plcs import PLCS
from languages.syntax import attributes, layout
from tests.support import Bench


def work_for(monkeypatch, language, lines, keys):
    bench = Bench(getattr(programs, language.name)(lines), language=language).press("[ctrl+end]")
    bench.press("[up]" * (2 if language is KAREL else 1) + "[end]")
    counts = Counter()

    def count(owner, name):
        real = getattr(owner, name)
        patch.setattr(owner, name, lambda *given: counts.update([name]) or real(*given))

    with monkeypatch.context() as patch:
        count(attributes, "Context")
        count(layout, "_Writer")
        count(machine, "link")
        for key in keys:
            bench.press(key)
            advice.current(bench.workspace)
            menu.menu(bench.state)
            language.problems(bench.state.root)
    return counts


@pytest.mark.parametrize(
    ("language", "keys"),
    [
        (KAREL, [*"\nwhile fr\ntask1\ndefine hop\n", "[ctrl+z]"]),
        (PLCS, [*"\ntotal=task1(3);dcl n fixed;if n>0\n", "[ctrl+z]"]),
    ],
    ids=["karel", "plcs"],
)
def test_evaluation_layout_and_linking_do_not_grow_with_the_program(monkeypatch, language, keys):
    short, long = (work_for(monkeypatch, language, lines, keys) for lines in (100, 1000))
    assert short == long
    assert 0 < long["Context"] < 10 * len(keys)
    assert 0 < long["_Writer"] < 12 * len(keys)
    assert long["link"] == 0
