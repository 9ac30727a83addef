"""Karel against PyPI's stanfordkarel, run without its window."""

import sys
import tempfile
import tracemalloc
from pathlib import Path

from benchmarks import peer
from benchmarks.measure import Report, compile_as_installed, process, side_by_side, threaded

LAPS, SIDE = 2_000, 100
ACTIONS = LAPS * (3 * (SIDE - 1) + 1)
TESTS_A_LAP = 2 * (SIDE - 1) + 1
WORLD = f"Dimension: ({SIDE}, {SIDE})\nKarel: (1, 1); east\nBeeperBag: INFINITY\n"
WALK = f"""
BEGINNING-OF-PROGRAM BEGINNING-OF-EXECUTION
  ITERATE {LAPS} TIMES BEGIN
    WHILE front-is-clear DO BEGIN move; putbeeper; IF next-to-a-beeper THEN pickbeeper END;
    turnleft
  END;
  turnoff
END-OF-EXECUTION END-OF-PROGRAM
"""
TINY = "BEGINNING-OF-PROGRAM BEGINNING-OF-EXECUTION move; turnoff END-OF-EXECUTION END-OF-PROGRAM"
THEIR_TINY = """
import sys
from stanfordkarel.karel_program import KarelProgram
karel = KarelProgram(sys.argv[1])
karel.move()
print(karel)
"""


def walking(report: Report, program: Path, world: Path) -> None:
    robot = threaded(program, world).run()["world"]["robot"]
    karel = peer.walk(world, LAPS)
    assert (robot["x"], robot["y"], robot["facing"]) == (
        karel.avenue,
        karel.street,
        karel.direction.value,
    )
    works = [lambda: threaded(program, world).run(), lambda: peer.walk(world, LAPS)]
    ours, theirs = side_by_side(works, 7)
    detail = f"{ACTIONS / ours:,.0f} against {ACTIONS / theirs:,.0f} actions a second"
    report.line("Speed over stanfordkarel's, history on", theirs / ours, ">= 2", detail)


def reversing(report: Report, program: Path, world: Path) -> None:
    run = threaded(program, world)
    steps = run.step(10**9)
    run.back(steps)
    forwards, backwards = side_by_side([lambda: run.step(steps), lambda: run.back(steps)], 7)
    detail = f"{steps / forwards:,.0f} steps a second forwards, {steps / backwards:,.0f} backwards"
    report.line("Cost of a step back over a step forwards", backwards / forwards, "<= 1.5", detail)

    # A fresh run, whose first lap makes its closures, so that only history is left to grow.
    run = threaded(program, world)
    run.step(steps // LAPS + 1)
    tracemalloc.start()
    run.step(steps)
    kept, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    tests = (LAPS - 1) * TESTS_A_LAP
    detail = f"{kept:,} bytes allocated and kept for {tests:,} tests"
    report.line("Bits of history for each test", 8 * kept / tests, "<= 2", detail)


def starting(report: Report, folder: Path) -> None:
    program, world = folder / "tiny.karel", folder / "tiny.w"
    program.write_text(TINY)
    world.write_text("Dimension: (10, 10)\nKarel: (1, 1); east\n")
    command = Path(sys.executable).with_name("treadle")
    works = [process(command, "run", program), process(sys.executable, "-c", THEIR_TINY, world)]
    ours, theirs = side_by_side(works, 31)
    detail = f"{1000 * ours:.0f} ms against {1000 * theirs:.0f} ms"
    report.line(
        "Whole process on a tiny program, over stanfordkarel's", ours / theirs, "<= 2", detail
    )


def main() -> int:
    report = Report()
    compile_as_installed()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        program, world = folder / "walk.karel", folder / "walk.w"
        program.write_text(WALK)
        world.write_text(WORLD)
        walking(report, program, world)
        reversing(report, program, world)
        starting(report, folder)
    return int(report.missed)


if __name__ == "__main__":
    sys.exit(main())
