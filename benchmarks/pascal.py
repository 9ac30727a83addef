"""Long Pascal runs, against the same programs built by `fpc -Miso -O2 -Cr -Co`."""

import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.measure import TREADLE, Report, compile_as_installed, process, side_by_side

PROGRAMS = {
    "sieve": """
var flags: array [2..1000000] of boolean; i, j, round, found: integer;
begin
  for round := 1 to 150 do begin
    for i := 2 to 1000000 do flags[i] := true;
    found := 0;
    for i := 2 to 1000000 do
      if flags[i] then begin
        found := found + 1; j := i + i;
        while j <= 1000000 do begin flags[j] := false; j := j + i end
      end
  end;
  writeln(found)
end.""",
    "fibonacci": """
function fib(n: integer): integer;
begin if n < 2 then fib := n else fib := fib(n - 1) + fib(n - 2) end;
begin writeln(fib(41)) end.""",
    "sort": """
var a: array [1..70000] of integer; i, j, item: integer;
begin
  item := 1;
  for i := 1 to 70000 do begin item := (item * 75 + 74) mod 65537; a[i] := item end;
  for i := 2 to 70000 do begin
    item := a[i]; j := i - 1;
    while (j > 0) and (a[j] > item) do begin a[j + 1] := a[j]; j := j - 1 end;
    a[j + 1] := item
  end;
  writeln(a[1000])
end.""",
    "matrices": """
var a, b, c: array [1..300, 1..300] of real; sum: real; i, j, k, round: integer;
begin
  for i := 1 to 300 do for j := 1 to 300 do begin a[i, j] := i + j; b[i, j] := i - j end;
  for round := 1 to 20 do
    for i := 1 to 300 do for j := 1 to 300 do begin
      sum := round;
      for k := 1 to 300 do sum := sum + a[i, k] * b[k, j];
      c[i, j] := sum
    end;
  writeln(c[7, 9]:12:0)
end.""",
    "trees": """
type tree = ^node; node = record key: integer; left, right: tree end;
var root: tree; i, round, seed, total: integer;
procedure add(var t: tree; k: integer);
begin
  if t = nil then begin new(t); with t^ do begin key := k; left := nil; right := nil end end
  else if k < t^.key then add(t^.left, k) else add(t^.right, k)
end;
procedure drop(t: tree);
begin if t <> nil then begin drop(t^.left); drop(t^.right); dispose(t); inc(total) end end;
begin
  seed := 1; total := 0;
  for round := 1 to 150 do begin
    root := nil;
    for i := 1 to 50000 do begin seed := (seed * 75 + 74) mod 65537; add(root, seed) end;
    drop(root)
  end;
  writeln(total)
end.""",
    "queens": """
const n = 13;
type lines = set of 0..31;
var found: integer;
procedure place(row: integer; taken, rising, falling: lines);
var c: integer;
begin
  if row > n then inc(found)
  else for c := 1 to n do
    if not ((c in taken) or (row + c in rising) or (n + row - c in falling)) then
      place(row + 1, taken + [c], rising + [row + c], falling + [n + row - c])
end;
begin found := 0; place(1, [], [], []); place(1, [], [], []); writeln(found) end.""",
}


def main() -> int:
    report = Report()
    compile_as_installed()
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or PROGRAMS:
            source = Path(folder, f"{name}.pas")
            source.write_text(f"program {name}(output);{PROGRAMS[name]}\n")
            process("fpc", "-Miso", "-O2", "-Cr", "-Co", source)()
            commands = [
                (TREADLE, "run", source, "--max-steps", str(10**11)),
                (source.with_suffix(""),),
            ]
            assert len({subprocess.check_output(each) for each in commands}) == 1, name
            ours, theirs = side_by_side([process(*each) for each in commands], 3)
            report.line(
                f"{name}, over fpc", ours / theirs, "<= 5", f"{ours:.2f} s against {theirs:.2f} s"
            )
    return int(report.missed)


if __name__ == "__main__":
    sys.exit(main())
