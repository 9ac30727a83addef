"""Turns op-codes into instructions, and finds where two linked programs part ways."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Generator
from typing import Any, NamedTuple, TypeAlias, cast

from interpreter import ops
from interpreter.instruction import Instruction, Kind, Loop, Shape
from interpreter.memory import FRAME
from interpreter.ops import Code, Do, Program, Routine, Update
from interpreter.stops import FINISHED, Stop
from interpreter.values import Value, binary, load

_Linking: TypeAlias = Generator[tuple[Code, Instruction], Instruction, Instruction]
"""Linking one op-code. It yields each inner one to be linked, so that nothing recurses."""


class Linked(NamedTuple):
    entry: Instruction
    instructions: list[Instruction]
    overflow: Stop
    counters: dict[Instruction, int]
    """The address of each step's execution count, if they are kept."""


def link(program: Program, counts: int | None = None) -> Linked:
    """With `counts`, each step adds 1 to a word of its own, from that address on."""
    return _Linker(program.main, counts).link(program.overflow)


def differences(old: Linked, new: Linked) -> set[Instruction]:
    """The instructions of `new` at which a run may first differ from a run of `old`."""
    different = set()
    pairs = [(old.entry, new.entry)]
    seen = set(pairs)
    while pairs:
        was, now = pairs.pop()
        are_counts = was in old.counters and now in new.counters
        if not are_counts and _signature(was) != _signature(now):
            different.add(now)
            continue
        for pair in zip(was.gotos(), now.gotos(), strict=True):
            if pair not in seen:
                seen.add(pair)
                pairs.append(pair)
    return different


def _signature(instruction: Instruction) -> object:
    return instruction.kind, instruction.is_step, type(instruction.detail), instruction.detail


def _goto(source: Instruction, target: Instruction) -> Instruction:
    source.next = target
    target.previous = source
    return source


class _Target:
    """A label: the instruction after it, and the last one on each way to it."""

    def __init__(self) -> None:
        self.after: Instruction | None = None
        self.ways: list[Instruction] = []


class _Callee:
    """A routine with the names around it. It is linked only if something calls it."""

    def __init__(self, routine: Routine, outer: Shape | None, names: ChainMap[str, _Callee]):
        self.routine, self.outer, self.names = routine, outer, names
        self.ends: tuple[Instruction, Instruction] | None = None


class _Linker:
    """Links from the end of each routine to its start, so that every goto's target exists."""

    def __init__(self, main: Routine, counts: int | None) -> None:
        self.counts = counts
        self.counters: dict[Instruction, int] = {}
        self.instructions: list[Instruction] = []
        self.calls: list[tuple[Instruction, _Callee]] = []
        self.callees: ChainMap[str, _Callee] = ChainMap()
        self.labels: ChainMap[str, _Target] = ChainMap()
        self.loops: tuple[Loop, ...] = ()
        self.main = _Callee(main, None, self.callees)

    def link(self, overflow: Stop) -> Linked:
        entry, _ = self.routine(self.main)
        while self.calls:
            call, callee = self.calls.pop()
            callee.ends = callee.ends or self.routine(callee)
            returned = call.next.previous = self.new("returned")
            call.other, returned.next = callee.ends
            returned.other = call
        for instruction in self.instructions:
            # Going forwards passes over what does nothing. Going backwards need not.
            while instruction.gotos() and instruction.next.is_idle:
                instruction.next = instruction.next.next
        return Linked(entry, self.instructions, overflow, self.counters)

    def new(self, kind: Kind, detail: object = None, site: object = None) -> Instruction:
        instruction = Instruction(
            len(self.instructions), kind, detail, site, self.shape, self.loops
        )
        self.instructions.append(instruction)
        return instruction

    def routine(self, callee: _Callee) -> tuple[Instruction, Instruction]:
        title, body, arguments = callee.routine
        self.shape, self.callees = Shape(title, arguments, callee.outer), callee.names
        last = self.new("return") if callee.outer else self.new("halt", FINISHED)
        first = self.whole(body, last)
        first.previous = self.new("entered")
        return first, last

    def whole(self, code: Code, after: Instruction) -> Instruction:
        """Links `code` to go on to `after`, and gives its first instruction."""
        stack = [self.code(code, after)]
        first: Any = None
        while stack:
            try:
                stack.append(self.code(*stack[-1].send(first)))
                first = None
            except StopIteration as done:
                stack.pop()
                first = done.value
        assert isinstance(first, Instruction)
        return first

    def code(self, code: Code, after: Instruction) -> _Linking:
        if type(code) is tuple:
            for part in reversed(cast("tuple[Code, ...]", code)):
                after = yield part, after
            return after
        match code:
            case ops.Step(site, resumes):
                step = self.step(site, after)
                step.resumes = resumes
                return step
            case ops.Halt(site, stop):
                return self.new("halt", stop, site)
            case ops.Call(site, name, arguments):
                call = _goto(self.new("call", arguments, site), after)
                self.calls.append((call, self.callees[name]))
                return call
            case ops.If(site, test, then, otherwise):
                true, false = self.recorded_join(after)
                branch = self.new("branch", test, site)
                return self.fork(branch, (yield then, true), (yield otherwise, false))
            case ops.While(site, head, test, body):
                branch = self.new("branch", test, site)
                again, first = self.recorded_join((yield head, branch))
                self.fork(branch, (yield body, again), after)
                return first
            case ops.Repeat():
                return (yield from self.repeat(code, after))
            case ops.Scope():
                return (yield from self.scope(code, after))
            case ops.Label(name):
                self.labels[name].after = after
                return self.way_to(name)
            case ops.Goto(name):
                return self.way_to(name)
            case ops.Reserve(level, key, size):
                self.shape.levels[level].reserve(key, size)
                return after
        self.shape.grows |= isinstance(code, ops.Resize)
        return _goto(self.new("act", code), after)

    def step(self, site: object, after: Instruction) -> Instruction:
        """The step begins with the next instruction, if that one is free to begin it."""
        if self.counts is not None:
            address = self.counts + len(self.counters)
            after = _goto(self.new("act", Do((), (Update(address, 1),))), after)
            self.counters[after] = address
        elif after.is_step or after.kind == "return" or after.site not in (None, site):
            after = _goto(self.new("act"), after)
        after.is_step, after.site = 1, site
        return after

    def repeat(self, code: ops.Repeat, after: Instruction) -> _Linking:
        """The counter is 0 just when the loop was entered from above, so nothing is recorded."""
        outer = self.loops
        offset = self.shape.counter(len(outer))
        counter = load(FRAME) + offset
        first = self.new("act")
        leave = _goto(self.new("act", Do((), (Update(counter, -code.rounds),))), after)
        self.loops = (*outer, Loop(code.site, offset, code.rounds))
        branch = self.new("branch", binary("<", load(counter), code.rounds), code.site)
        head = self.step(code.site, branch)
        again = self.new("act", Do((), (Update(counter, 1),)))
        self.join(again, first, head, load(counter))
        self.fork(branch, (yield code.body, again), leave)
        self.loops = outer
        return first

    def scope(self, code: ops.Scope, after: Instruction) -> _Linking:
        labels, callees = self.labels, self.callees
        targets = {name: _Target() for name in code.labels}
        self.labels, self.callees = labels.new_child(targets), callees.new_child()
        for name, routine in code.routines.items():
            self.callees[name] = _Callee(routine, self.shape, self.callees)
        first = yield code.body, after
        self.labels, self.callees = labels, callees
        for target in targets.values():
            if target.ways:
                assert target.after, "a label that is gone to must be placed"
                self.gather(target.ways, target.after)
        return first

    def way_to(self, label: str) -> Instruction:
        way = self.new("act")
        self.labels[label].ways.append(way)
        return way

    def gather(self, ways: list[Instruction], after: Instruction) -> None:
        """Joins any number of ways, two at a time."""
        if len(ways) == 1:
            _goto(ways[0], after)
            return
        true, false = self.recorded_join(after)
        self.gather(ways[len(ways) // 2 :], true)
        self.gather(ways[: len(ways) // 2], false)

    def fork(self, branch: Instruction, true: Instruction, false: Instruction) -> Instruction:
        branch.other = false
        false.previous = branch
        return _goto(branch, true)

    def join(
        self, true: Instruction, false: Instruction, after: Instruction, test: Value | None
    ) -> None:
        join = after.previous = self.new("join", test)
        join.next, join.other = true, false
        true.next = false.next = after

    def recorded_join(self, after: Instruction) -> tuple[Instruction, Instruction]:
        true, false = self.new("record", 1), self.new("record", 0)
        self.join(true, false, after, None)
        return true, false
