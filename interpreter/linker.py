"""Turns op-codes into instructions, and finds where two linked programs part ways."""

from typing import NamedTuple

from interpreter.instruction import Instruction, Loop, Op
from interpreter.memory import FRAME
from interpreter.ops import (
    FINISHED,
    Call,
    Code,
    Do,
    Halt,
    If,
    Program,
    Repeat,
    Routine,
    Update,
    While,
)
from interpreter.values import Binary, Load, Value


class Linked(NamedTuple):
    entry: Instruction
    instructions: list[Instruction]
    frame_size: int


def link(program: Program) -> Linked:
    return _Linker(program).link()


def differences(old: Linked, new: Linked) -> set[Instruction]:
    """The instructions of `new` at which a run may first differ from a run of `old`."""
    different = set()
    pairs = [(old.entry, new.entry)]
    seen = set(pairs)
    while pairs:
        was, now = pairs.pop()
        if was.op != now.op or was.is_step != now.is_step:
            different.add(now)
            continue
        for pair in zip(was.gotos(), now.gotos(), strict=True):
            if pair not in seen:
                seen.add(pair)
                pairs.append(pair)
    return different


def _goto(source: Instruction, target: Instruction) -> Instruction:
    source.next = target
    target.previous = source
    return source


class _Linker:
    """Links from the end of each routine to its start, so that every goto's target exists."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.instructions: list[Instruction] = []
        self.calls: list[tuple[Instruction, str]] = []
        self.routine = ""
        self.loops: tuple[Loop, ...] = ()
        self.frame_size = 1

    def link(self) -> Linked:
        entry, _ = self.body(self.program.main, Op("halt", stop=FINISHED))
        ends: dict[str, tuple[Instruction, Instruction]] = {}
        while self.calls:
            call, name = self.calls.pop()
            if name not in ends:
                ends[name] = self.body(self.program.routines[name], Op("return"))
                ends[name][0].previous = self.new(Op("entered"))
            returned = call.next.previous = self.new(Op("returned"))
            call.other, returned.next = ends[name]
            returned.other = call
        return Linked(entry, self.instructions, self.frame_size)

    def new(self, op: Op, site: object = None) -> Instruction:
        instruction = Instruction(len(self.instructions), op, site, self.routine, self.loops)
        instruction.is_step |= op.kind == "halt"
        self.instructions.append(instruction)
        return instruction

    def body(self, routine: Routine, ending: Op) -> tuple[Instruction, Instruction]:
        self.routine = routine.title
        last = self.new(ending)
        return self.code(routine.body, last), last

    def code(self, code: Code, after: Instruction) -> Instruction:
        """Links `code` to go on to `after`, and gives its first instruction."""
        match code:
            case Do(site, checks, updates):
                return _goto(self.new(Op("act", checks, updates), site), after)
            case Halt(site, stop):
                return self.new(Op("halt", stop=stop), site)
            case Call(site, name):
                call = _goto(self.new(Op("call", stop=self.program.overflow), site), after)
                self.calls.append((call, name))
                return call
            case If(site, test, then, otherwise):
                true, false = self.recorded_join(after)
                branch = self.new(Op("branch", test=test), site)
                return self.fork(branch, self.code(then, true), self.code(otherwise, false))
            case While(site, test, body):
                branch = self.new(Op("branch", test=test), site)
                again, first = self.recorded_join(branch)
                self.fork(branch, self.code(body, again), after)
                return first
            case Repeat():
                return self.repeat(code, after)
        for part in reversed(code):
            after = self.code(part, after)
        return after

    def repeat(self, code: Repeat, after: Instruction) -> Instruction:
        """The counter is 0 just when the loop was entered from above, so nothing is recorded."""
        outer = self.loops
        slot = len(outer) + 1
        self.frame_size = max(self.frame_size, slot + 1)
        counter = Load(FRAME) + slot
        first = self.new(Op("act"))
        leave = _goto(self.new(Op("act", updates=(Update(counter, -code.count),))), after)
        self.loops = (*outer, Loop(code.site, slot, code.count))
        branch = self.new(Op("branch", test=Binary("<", Load(counter), code.count)), code.site)
        again = self.new(Op("act", updates=(Update(counter, 1),)))
        self.join(again, first, branch, Load(counter))
        self.fork(branch, self.code(code.body, again), leave)
        self.loops = outer
        return first

    def fork(self, branch: Instruction, true: Instruction, false: Instruction) -> Instruction:
        branch.other = false
        false.previous = branch
        return _goto(branch, true)

    def join(
        self, true: Instruction, false: Instruction, after: Instruction, test: Value | None
    ) -> None:
        join = after.previous = self.new(Op("join", test=test))
        join.next, join.other = true, false
        true.next = false.next = after

    def recorded_join(self, after: Instruction) -> tuple[Instruction, Instruction]:
        true, false = self.new(Op("record", way=1)), self.new(Op("record", way=0))
        self.join(true, false, after, None)
        return true, false
