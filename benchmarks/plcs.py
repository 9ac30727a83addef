"""What PL/CS's history costs, and how a run grows. Each run has a process of its own."""

import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.measure import Report, threaded

# Each round is four steps: three assignments, and the loop's own, which assigns to i.
PROGRAM = """
m: PROCEDURE OPTIONS (MAIN);
  DECLARE (i, n, a(0:9)) FIXED BINARY(31), x FLOAT(15);
  n = 0; x = 0;
  DO i = 1 BY 1;
    n = MOD(n + i, 1000);
    a(MOD(i, 10)) = n;
    x = x + n / 4E0;
  END;
END;
"""


def measure(program: str, steps: int) -> None:
    run = threaded(Path(program))
    run.step(1000)
    before, began = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, time.perf_counter()
    assert run.step(steps) == steps
    grown = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before
    print(
        json.dumps([time.perf_counter() - began, grown * (1 if sys.platform == "darwin" else 1024)])
    )


def apart(program: Path, steps: int) -> list[float]:
    command = [sys.executable, "-m", "benchmarks.plcs", str(program), str(steps)]
    return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)


def main() -> int:
    report = Report()
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "loop.plcs"
        program.write_text(PROGRAM)
        rounds = [(*apart(program, 10**6), *apart(program, 10**7)) for _ in range(3)]
    short, little, long, much = map(median, zip(*rounds, strict=True))
    report.line(
        "Bytes for each assignment", much / 10**7, "<= 32", "growth of the process over 10 million"
    )
    report.line(
        "Time for 10 million steps over 1 million",
        long / short,
        "<= 12",
        f"{long:.1f} s and {short:.2f} s",
    )
    report.line(
        "Memory for 10 million steps over 1 million",
        much / little,
        "<= 12",
        f"{much / 1e6:.0f} MB and {little / 1e6:.0f} MB",
    )
    return int(report.missed)


if __name__ == "__main__":
    if sys.argv[1:]:
        measure(sys.argv[1], int(sys.argv[2]))
    else:
        sys.exit(main())
