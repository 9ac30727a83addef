"""A script written against the first release. It uses each name of the public API."""

import json

import treadle


def debugging():
    run = treadle.load("sum.pas", language="pascal", input="3\n4 5 6\n", engine="auto")
    yield run.step(4), run.back(), run.goto(6), run.state()
    run.break_at(11, condition="i = 2")
    yield run.run(), run.evaluate("total + a[i]")
    run.clear_breakpoints()
    run.watch("total")
    yield run.run()["steps"], run.run_back()["steps"]
    run.clear_breakpoints()
    run.break_at(10, hit=3)
    yield run.run(max_steps=1000)["variables"]
    run.clear_breakpoints()
    yield run.run(), run.counts()
    yield run.last_change("output 1"), run.last_change("a[2]"), run.state()["steps"]


def karel():
    run = treadle.load("class/lucky.karel", "fetch/cases/far.w", rules=None)
    state = run.run()
    yield state["outcome"], state["error"]["code"], state["error"]["line"], state["world"]
    try:
        treadle.load("class/broken.karel")
    except treadle.TreadleError as error:
        yield str(error).split()[0]


def grading():
    limits = {"max_steps": 99, "max_memory": 5, "max_output": 99, "max_seconds": 30}
    report = treadle.grade("sum", ["sum.pas"], language=None, rules=None, jobs=1, **limits)
    yield report, isinstance(treadle.__version__, str)


if __name__ == "__main__":
    print(json.dumps([*debugging(), *karel(), *grading()]))
