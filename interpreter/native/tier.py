"""Runs a machine natively where it can, and hands the other steps back to it."""

from __future__ import annotations

import time
from array import array
from typing import TYPE_CHECKING

from interpreter.goal import Goal, Lookout
from interpreter.instruction import Instruction
from interpreter.machine import Machine

if TYPE_CHECKING:
    from interpreter.native.compiler import Compiled
    from interpreter.native.plan import Plan

HOT_STEPS = 200_000
"""By now the threaded machine has used about as much time as compiling will."""
_WORTH_ENTERING = 20_000
"""A shorter journey stays threaded, and so keeps its history."""
_LEAST_USEFUL = 12
"""A visit to native code that takes fewer steps than this has cost more than it saved."""
_LONGEST_DETOUR = 2048
_MOST_WATCHED = 16


class NativeTier:
    def __init__(self, machine: Machine, engine: str) -> None:
        self.machine, self.engine = machine, engine
        self.is_warm = False
        """Set when the run is known to be long, though this machine has only begun it."""
        self.steps_taken = 0
        """How many steps have run natively."""
        self._refused: set[Instruction] = set()
        self._built: dict[object, tuple[Plan, Compiled]] = {}
        self._unplanned = self._detour = 0

    def is_worth_using(self, steps_ahead: int) -> bool:
        if self.engine == "threaded":
            return False
        is_hot = self.steps_taken or self.machine.steps >= HOT_STEPS or self.is_warm
        if self.engine != "native" and not (is_hot and steps_ahead >= _WORTH_ENTERING):
            return False
        from interpreter.native.compiler import is_usable

        return is_usable()

    def _code(self, goal: Goal, watched: int) -> tuple[Plan, Compiled]:
        from interpreter.native.compiler import compile_text
        from interpreter.native.plan import is_plain, plan
        from interpreter.native.translator import translate

        key = goal.depth >= 0, frozenset(goal.traps.items()), watched
        if self._unplanned > HOT_STEPS // 3 or len(self._built) > 4:
            self._built, self._unplanned = {}, 0
        if key not in self._built:
            machine = self.machine
            hosted = {
                each for each, test in goal.traps.items() if not (each.is_step and is_plain(test))
            }
            planned = plan(machine.linked, self._refused | hosted)
            text = translate(planned, goal, watched, machine)
            self._built[key] = planned, compile_text(text)
        return self._built[key]

    def forward(self, budget: int, lookout: Lookout | None, deadline: float) -> bool:
        """Takes up to `budget` steps. Gives False if native code failed within a step.

        Then only the count of steps is right, and the machine must be restored.
        """
        import ctypes

        from interpreter.native import translator as dial

        machine, goal = self.machine, lookout.goal if lookout else Goal()
        words = [
            address
            for start, end in goal.watched
            for address in range(start, min(end, start + _MOST_WATCHED + 1))
        ]
        if len(words) > _MOST_WATCHED:
            machine.forward(budget, lookout)
            return True
        try:
            plan, code = self._code(goal, len(words))
        except Exception as error:
            # The threaded machine will name the fault, if the run comes to it.
            machine.blame(error)
            self.engine = "threaded"
            return True
        dials = array(
            "q", [0, 0, goal.depth, not (lookout and lookout.before), 0, 0, *[0, 0] * len(words)]
        )
        arguments = (
            ctypes.addressof(ctypes.c_char.from_buffer(machine.memory.bytes)),
            dials.buffer_info()[0],
        )
        end = machine.steps + budget
        while machine.steps < end and not machine.stop and not (lookout and lookout.is_done):
            if plan.entries.get(machine.at, budget + 1) > end - machine.steps:
                self._unplanned += (machine.at in plan.waiting) * (self._detour + 1)
                machine.forward(1, lookout)
            else:
                dials[dial.AT], dials[dial.LEFT] = machine.at.number, end - machine.steps
                dials[dial.LEFT_AT_GOAL] = dials[dial.LEFT_AT_CHANGE] = -1
                for number, address in enumerate(words):
                    dials[dial.WATCHED + 2 * number] = address
                    dials[dial.WATCHED + 2 * number + 1] = machine.memory.words[address]
                exit = code.run(*arguments)
                taken = end - dials[dial.LEFT] - machine.steps
                machine.steps += taken
                self.steps_taken += taken
                machine.at = machine.linked.instructions[dials[dial.AT]]
                machine.forget()
                if lookout:
                    arrived, changed = (
                        end - dials[each] if dials[each] >= 0 else None
                        for each in (dial.LEFT_AT_GOAL, dial.LEFT_AT_CHANGE)
                    )
                    lookout.hear(arrived, changed, is_resting=exit == dial.Exit.RESTING)
                if exit == dial.Exit.FAILED:
                    return False
                self._detour = (
                    0
                    if taken >= _LEAST_USEFUL or self.engine == "native"
                    else min(2 * self._detour + 1, _LONGEST_DETOUR)
                )
                if self._detour and not (lookout and lookout.is_done):
                    machine.forward(min(self._detour, end - machine.steps), lookout)
            if time.perf_counter() > deadline:
                break
        return True

    def retry(self, lookout: Lookout | None) -> None:
        """Takes, threaded, the step in which native code failed."""
        machine, step = self.machine, self.machine.at
        if lookout:
            lookout.hear(None, None, is_resting=False)
        machine.forward(1, lookout)
        if not machine.failure:
            # It needs wider numbers than native code has.
            self._refused.add(step)
            self._built = {}
