"""Gives each instruction its two closures, when a run first needs them."""

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

from interpreter.emitter import Emitter
from interpreter.history import FULL, History
from interpreter.instruction import Instruction, Shape
from interpreter.linker import Linked
from interpreter.memory import ARGUMENTS, DEPTH, FRAME, OUT_OF_MEMORY, TOP, Memory
from interpreter.stops import Stopped

Closure: TypeAlias = Callable[[], Instruction]


def thread(linked: Linked, history: History, emitter: Emitter) -> None:
    def first_forward(me: Instruction) -> Instruction:
        me.forward, me.undo = _closures(me, linked, history, emitter)
        me.is_reached = True
        return me.forward()

    def first_undo(me: Instruction) -> Instruction:
        me.forward, me.undo = _closures(me, linked, history, emitter)
        return me.undo()

    for instruction in linked.instructions:
        instruction.forward = partial(first_forward, instruction)
        instruction.undo = partial(first_undo, instruction)


def open_frame(memory: Memory, shape: Shape) -> None:
    """Makes room on top of the stack. Slots start unset, and counters at 0."""
    frame = memory.words[TOP]
    memory.move_top(frame + shape.size)
    for offset in (0, 1, *shape.counters):
        memory.words[frame + offset] = 0


def _closures(
    me: Instruction, linked: Linked, history: History, emitter: Emitter
) -> tuple[Closure, Closure]:
    def stay() -> Instruction:
        return me

    def halt() -> Instruction:
        raise Stopped(me.detail)

    def record() -> Instruction:
        top = conditions.top
        if top < FULL:
            conditions.top = top + top + bit
        else:
            conditions.push(bit)
        return me.next

    def unjoin() -> Instruction:
        return me.next if conditions.pop() else me.other

    conditions, bit = history.conditions, me.detail
    match me.kind:
        case "halt":
            return halt, stay
        case "record":
            return record, stay
        case "join" if me.detail is None:
            return stay, unjoin
        case "call":
            return _call(me, linked, history.memory, emitter), stay
        case "return":
            return _leave(me, linked, history), stay
        case "entered":
            return stay, _leave(me, linked, history)
        case "returned":
            return stay, _come_back(me, history)
    return emitter.closures(me)


def _call(me: Instruction, linked: Linked, memory: Memory, emitter: Emitter) -> Closure:
    def call() -> Instruction:
        frame, depth, values = words[TOP], words[DEPTH], arguments()
        if depth >= linked.depth:
            raise Stopped(linked.overflow)
        if shape.has_values:
            open_frame(memory, shape)
            for address, value in enumerate(values, frame + ARGUMENTS):
                words[address] = value
        elif frame + shape.size > memory.stack_end:
            raise Stopped(OUT_OF_MEMORY)
        words[frame], words[frame + 1] = me.number, words[FRAME]
        words[FRAME], words[TOP], words[DEPTH] = frame, frame + shape.size, depth + 1
        return me.other

    words, shape, body = memory.words, me.other.shape, emitter.body(me.shape)
    arguments = body.closure(f"[{', '.join(body.value(each) for each in me.detail)}]")
    return call


def _leave(me: Instruction, linked: Linked, history: History) -> Closure:
    """Pops a frame: by returning, or by taking back the call that made it."""

    def leave() -> Instruction:
        frame = words[FRAME]
        call = linked.instructions[words[frame]]
        words[FRAME] = words[frame + 1]
        words[DEPTH] -= 1
        if has_values:
            if is_return:
                history.keep(frame + ARGUMENTS, words[TOP])
            history.memory.move_top(frame)
        else:
            words[frame] = words[frame + 1] = 0
            words[TOP] = frame
        return call.next if is_return else call

    words, has_values, is_return = history.memory.words, me.shape.has_values, me.kind == "return"
    return leave


def _come_back(me: Instruction, history: History) -> Closure:
    def come_back() -> Instruction:
        frame = words[TOP]
        words[frame], words[frame + 1] = me.other.number, words[FRAME]
        words[FRAME], words[TOP] = (
            frame,
            history.values[-1] if shape.has_values else frame + shape.size,
        )
        words[DEPTH] += 1
        if shape.has_values:
            history.restore()
        return me.next

    words, shape = history.memory.words, me.next.shape
    return come_back
