"""Decides which steps become native code, and where that code can be entered."""

from collections.abc import Collection, Iterator, Mapping
from graphlib import TopologicalSorter
from typing import NamedTuple

from interpreter.instruction import Instruction, Shape
from interpreter.linker import Linked
from interpreter.ops import Copy, Do, Resize, Store
from interpreter.values import Term, Value

_HOSTED = frozenset(["apply", "constant", "text", "words", "streams"])
_WHOLE_IF_AT_MOST = 300
"""A program with more instructions has only those translated that a run has reached."""


class Plan(NamedTuple):
    steps: frozenset[Instruction]
    """Those that run natively. Any other is handed back to the threaded machine."""
    entries: Mapping[Instruction, int]
    """Each is a place where LLVM must assume nothing, so there are few. Only here is the budget
    looked at: it must cover the most steps that can pass before the next entry."""
    waiting: frozenset[Instruction]
    """The steps that were left out only because no run had reached them."""
    calls: Mapping[Shape, list[Instruction]]
    depth: int


def is_plain(*values: Value | None) -> bool:
    """Whether machine words and reals are enough to compute these."""
    stack, seen = [*values], set()
    while stack:
        value = stack.pop()
        if isinstance(value, int) and not -(2**63) <= value < 2**63:
            return False
        if isinstance(value, Term) and value not in seen:
            if value.name in _HOSTED:
                return False
            seen.add(value)
            stack += value.operands
    return True


def _is_plain_instruction(instruction: Instruction) -> bool:
    detail = instruction.detail
    match instruction.kind, detail:
        case "halt", _:
            return False
        case "branch", _:
            return is_plain(detail)
        case "call", _:
            return is_plain(*detail)
        case "act", Do(checks, updates):
            return is_plain(*(each.test for each in checks), *(v for each in updates for v in each))
        case "act", Store(address, value, kind, length):
            return kind in ("word", "real") and is_plain(address, value, length)
        case "act", Resize() | Copy():
            return is_plain(*detail)
    return instruction.kind != "act" or detail is None


def following(
    instruction: Instruction, calls: Mapping[Shape, list[Instruction]]
) -> list[Instruction]:
    if instruction.kind == "return":
        return [call.next for call in calls[instruction.shape]]
    return [instruction.other] if instruction.kind == "call" else [*instruction.gotos()]


def within(step: Instruction, calls: Mapping[Shape, list[Instruction]]) -> Iterator[Instruction]:
    """All the instructions that a step may execute."""
    stack, seen = [step], {step}
    while stack:
        yield (instruction := stack.pop())
        more = {each for each in following(instruction, calls) if not each.is_step} - seen
        seen |= more
        stack += more


def plan(linked: Linked, refused: Collection[Instruction]) -> Plan:
    """A step that may execute any instruction in `refused` is handed back."""
    calls: dict[Shape, list[Instruction]] = {}
    for each in linked.instructions:
        if each.kind == "call":
            calls.setdefault(each.other.shape, []).append(each)
    is_whole = len(linked.instructions) <= _WHOLE_IF_AT_MOST
    every = [each for each in linked.instructions if each.is_step]
    waiting = {each for each in every if not (is_whole or each.is_reached)}
    steps, after = set(), {}
    for step in set(every) - waiting:
        inside = [*within(step, calls)]
        after[step] = {each for part in inside for each in following(part, calls) if each.is_step}
        if all(each not in refused and _is_plain_instruction(each) for each in inside):
            steps.add(step)
    entries = {each for step in after.keys() - steps for each in after[step]}
    entries |= _loop_heads(steps, after)
    reach = _reach(entries & steps, steps - entries, after)
    return Plan(frozenset(steps), reach, frozenset(waiting), calls, linked.depth)


def _reach(
    entries: set[Instruction],
    others: set[Instruction],
    after: Mapping[Instruction, set[Instruction]],
) -> dict[Instruction, int]:
    longest: dict[Instruction, int] = {}
    graph = {step: after[step] & others for step in entries | others}
    for step in TopologicalSorter(graph).static_order():
        longest[step] = 1 + max((longest[each] for each in graph[step]), default=0)
    return {each: longest[each] for each in entries}


def _loop_heads(
    steps: set[Instruction], after: Mapping[Instruction, set[Instruction]]
) -> set[Instruction]:
    """Steps such that every cycle has one, so that a threaded run soon comes to one of them."""
    heads, seen, path = set[Instruction](), set[Instruction](), set[Instruction]()
    # Linking goes from the end, so the highest numbers come first in the program.
    for root in sorted(steps, key=lambda each: -each.number):
        stack = [(root, True)]
        while stack:
            step, is_arriving = stack.pop()
            if not is_arriving:
                path.remove(step)
            elif step in path:
                heads.add(step)
            elif step in steps and step not in seen:
                seen.add(step)
                path.add(step)
                stack += [
                    (step, False),
                    *((each, True) for each in sorted(after[step], key=lambda each: each.number)),
                ]
    return heads
