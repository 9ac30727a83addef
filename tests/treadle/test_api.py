from pathlib import Path

import pytest

import treadle
from tests.support import source


def test_load_step_back_run_state():
    Path("p.karel").write_text(source("move; move; turnoff"))
    Path("w.wld").write_text("World 3 1\nRobot 1 1 2 0")
    run = treadle.load("p.karel", "w.wld")
    start = run.state()
    assert (run.step(2), run.back(), run.state()["steps"]) == (2, 1, 1)
    assert run.run(max_steps=1)["outcome"] == "limit"
    assert run.run()["world"]["robot"] == {"x": 3, "y": 1, "facing": "east", "bag": 0}
    assert (run.step(), run.back(99), run.state()) == (0, 3, start)
    with pytest.raises(ValueError, match="negative"):
        run.step(-1)


def test_errors_are_of_one_type():
    Path("p.karel").write_text(source("mvoe"))
    with pytest.raises(treadle.TreadleError, match=r"p\.karel:2:1: .* Did you mean move"):
        treadle.load(Path("p.karel"))


def test_input_and_output():
    Path("p.pli").write_text("m: PROC OPTIONS (MAIN); DCL s CHAR(2); GET (s); PUT (s || s); END;")
    run = treadle.load("p.pli", input="ab")
    assert (run.run()["output"], run.back(2), run.state()["output"]) == ("abab", 2, "")
