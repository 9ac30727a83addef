"""Gives each instruction its two closures, when a run first needs them."""

from functools import partial

from interpreter.emitter import Closure, Stopped, emit
from interpreter.history import History
from interpreter.instruction import Instruction
from interpreter.linker import Linked
from interpreter.memory import DEPTH, FRAME, MAX_CALL_DEPTH


def thread(linked: Linked, memory: memoryview, history: History) -> None:
    def first_forward(me: Instruction) -> Instruction:
        me.forward, me.undo = _closures(me, linked, memory, history)
        return me.forward()

    def first_undo(me: Instruction) -> Instruction:
        me.forward, me.undo = _closures(me, linked, memory, history)
        return me.undo()

    for instruction in linked.instructions:
        instruction.forward = partial(first_forward, instruction)
        instruction.undo = partial(first_undo, instruction)


def _closures(
    me: Instruction, linked: Linked, memory: memoryview, history: History
) -> tuple[Closure, Closure]:
    def stay() -> Instruction:
        return me

    def halt() -> Instruction:
        assert me.op.stop
        raise Stopped(me.op.stop)

    def record() -> Instruction:
        history.push(way)
        return me.next

    def unjoin() -> Instruction:
        return me.next if history.pop() else me.other

    def call() -> Instruction:
        depth = memory[DEPTH]
        if depth >= MAX_CALL_DEPTH:
            return halt()
        frame = memory[FRAME] = memory[FRAME] + size
        memory[frame] = me.number
        memory[DEPTH] = depth + 1
        return me.other

    def unreturn() -> Instruction:
        me.other.forward()
        return me.next

    def uncall() -> Instruction:
        frame = memory[FRAME]
        caller = instructions[memory[frame]]
        memory[frame] = 0
        memory[FRAME] = frame - size
        memory[DEPTH] -= 1
        return caller

    def return_() -> Instruction:
        return uncall().next

    way, size, instructions = me.op.way, linked.frame_size, linked.instructions
    if me.op.kind == "act" or me.op.test is not None:
        return emit(me.op)(memory, me)
    forward = {"halt": halt, "record": record, "call": call, "return": return_}
    undo = {"join": unjoin, "entered": uncall, "returned": unreturn}
    return forward.get(me.op.kind, stay), undo.get(me.op.kind, stay)
