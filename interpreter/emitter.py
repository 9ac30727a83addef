"""Writes an op's checks, updates and test as two Python closures, one for each direction.

Only integers and fixed operators reach the generated source, never a program's text.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import TypeAlias

from interpreter.instruction import Instruction, Op
from interpreter.ops import Stop, Update
from interpreter.values import Load, Value

Closure: TypeAlias = Callable[[], Instruction]
Factory: TypeAlias = Callable[[memoryview, Instruction], tuple[Closure, Closure]]


class Stopped(Exception):
    """Raised by an instruction that cannot execute. It has changed nothing."""

    def __init__(self, stop: Stop) -> None:
        self.stop = stop


@lru_cache(maxsize=4096)
def emit(op: Op) -> Factory:
    """The maker of closures for an act, a branch, or a join that has a test."""
    forward, undo = _Body(), _Body()
    if op.test is None:
        for number, check in enumerate(op.checks):
            test = forward.value(check.test)
            forward.lines.append(f"if not {test}: raise Stopped(checks[{number}].failure)")
        for update in op.updates:
            forward.update(update, "+")
        for update in reversed(op.updates):
            undo.update(update, "-")
        forward.lines.append("return me.next")
        undo.lines.append("return me")
    elif op.kind == "branch":
        forward.lines.append(f"return me.next if {forward.value(op.test)} else me.other")
        undo.lines.append("return me")
    else:
        forward.lines.append("return me")
        undo.lines.append(f"return (me.next if {undo.value(op.test)} else me.other).undo()")
    source = f"def make(m, me):\n{forward.text('forward')}{undo.text('undo')} return forward, undo"
    names: dict[str, Factory] = {}
    exec(source, {"Stopped": Stopped, "checks": op.checks}, names)
    return names["make"]


class _Body:
    """The lines of one closure. A word is read once, until an update may have changed it."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.loaded: dict[Value, str] = {}

    def value(self, value: Value) -> str:
        if isinstance(value, int):
            return f"{value:d}"
        if not isinstance(value, Load):
            return f"({self.value(value.left)} {value.operator} {self.value(value.right)})"
        if value.address not in self.loaded:
            address = self.value(value.address)
            name = self.loaded[value.address] = f"v{len(self.lines)}"
            self.lines.append(f"{name} = m[{address}]")
        return self.loaded[value.address]

    def update(self, update: Update, sign: str) -> None:
        result = f"{self.value(Load(update.address))} {sign} {self.value(update.amount)}"
        if update.modulus:
            result = f"({result}) % {update.modulus:d}"
        self.lines.append(f"m[{self.value(update.address)}] = {result}")
        self.loaded.clear()

    def text(self, name: str) -> str:
        return f" def {name}():\n" + "".join(f"  {line}\n" for line in self.lines)
