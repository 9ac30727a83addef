"""Collects the op-codes of one statement's own line: its temporaries, array loops and errors."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from interpreter.ops import Check, Code, Do, Halt, Reserve, Step, Store, Update, While
from interpreter.stops import Stop
from interpreter.values import Value, binary, load
from languages.plcs import faults
from languages.plcs.places import Dimension, Place, Procedure, slot_address
from languages.plcs.types import INTEGER, LONG, MAX_LENGTH, REAL, Operand, Type
from languages.syntax.attributes import Context, Site, Symbol
from languages.syntax.tree import Node

# Facts about the surroundings, which rules pass down as names that no program can write.
PROCEDURE = "@procedure"
BLOCK_DEPTH = "@block"
LOOP_DEPTH = "@loop"
LABELS = "@labels"
SUBJECT = "@subject"

UNKNOWN = Operand(INTEGER, 1, 1)
"""Stands in for an expression that has an error."""


def facts(**known: object) -> dict[str, Symbol]:
    return {f"@{name}": Symbol("", (), "", meaning) for name, meaning in known.items()}


def fact(context: Context, key: str, default: Any = None) -> Any:
    symbol = context.lookup(key)
    return default if symbol is None or symbol.meaning is None else symbol.meaning


class Sweep:
    """The loops that take arrays element by element."""

    def __init__(self) -> None:
        self.dimensions: tuple[Dimension, ...] = ()
        self.counters: list[Value] = []
        self.checks: list[Check] = []


class Builder:
    def __init__(self, node: Node, context: Context, purpose: object = "") -> None:
        """Temporaries of different `purpose` never share a slot."""
        self.context = context
        self.site = Site(node)
        self.purpose = purpose
        self.code: list[Code] = []
        self.sweep: Sweep | None = None
        self.is_declaring = node.template.name == "declare"
        self.halt: Halt | None = None
        self._temporaries = 0
        self.procedure: Procedure = fact(context, PROCEDURE) or Procedure("", 0, (), None, "")
        self.level = self.procedure.level

    def is_written(self, *nodes: Node) -> bool:
        """Whether the nodes have no hole or invalid phrase within their lines. Reports any."""
        stack = [*reversed(nodes)]
        while stack:
            node = stack.pop()
            if node.is_hole or node.is_invalid:
                halt = self.context.of(node)
                self.halt = self.halt or halt
            for item, part in reversed([*zip(node.template.items, node.parts, strict=True)]):
                stack += () if item.sort in ("statement", "case") else reversed(part)
        return self.halt is None

    def error(self, node: Node, message: str, *, unknown: bool = False) -> Operand:
        if node.template.name in ("application", "element"):
            node = node["name"]
        halt = self.context.report(node, message, unknown=unknown)
        self.halt = self.halt or halt
        return UNKNOWN

    def step(self, *, resumes: bool = False) -> None:
        self.code.append(Step(self.site, resumes))

    def check(self, test: Value, failure: Stop) -> None:
        self.code.append(Do((Check(test, failure),)))

    def finish(self) -> Code:
        return self.halt or tuple(self.code)

    @contextmanager
    def apart(self) -> Iterator[list[Code]]:
        """What is built inside goes to the list that this gives."""
        outer, self.code = self.code, []
        yield self.code
        self.code = outer

    def temporary(self, type: Type = LONG, name: str = "this value") -> Place:
        length = MAX_LENGTH if type.is_string and type.length is None else type.length or 0
        size = type.words(length)
        assert isinstance(size, int)
        self._temporaries += 1
        key = ("temporary", self.purpose, self._temporaries, size)
        self.code.append(Reserve(self.level, key, size))
        return Place(name, type, slot_address(self.level, key, self.level), length)

    def word(self, value: Value) -> Value:
        """The address of a new temporary that holds `value`."""
        address = self.temporary().address
        self.code.append(Store(address, value))
        return address

    def held(self, operand: Operand) -> Operand:
        """`operand` as it is now, whatever is assigned later."""
        type = operand.type
        if operand.exact is not None or isinstance(operand.value, int | float):
            return operand
        if type.storage == "word":
            return operand._replace(value=load(self.word(operand.value)))
        roomy = REAL if type.is_short else type._replace(is_varying=type.is_string)
        place = self.temporary(roomy)
        self.code.append(place.write(operand))
        return place.read()._replace(type=type)

    @contextmanager
    def scalars(self) -> Iterator[None]:
        """Inside, an array is an error."""
        outer, self.sweep = self.sweep, None
        yield
        self.sweep = outer

    @contextmanager
    def elementwise(self) -> Iterator[Sweep]:
        """What is built inside runs once for each element of the arrays it uses, if any."""
        outer, sweep = self.sweep, Sweep()
        self.sweep = sweep
        with self.apart() as inside:
            yield sweep
        self.sweep = outer
        code: Code = tuple(inside)
        for counter, dimension in reversed([*zip(sweep.counters, sweep.dimensions, strict=True)]):
            more = binary("<", load(counter), dimension.extent)
            code = Store(counter, 0), While(None, (), more, (code, Do((), (Update(counter, 1),))))
        self.code += [Do(tuple(sweep.checks))] if sweep.checks else []
        self.code += [code] if code else []

    def element(self, place: Place, node: Node) -> Place:
        """The element that the enclosing loops have reached. A scalar is its own."""
        sweep = self.sweep
        if not place.dimensions:
            return place
        address = place.address
        if sweep is None:
            example = ", ".join("ijklmnop"[: len(place.dimensions)])
            self.error(
                node,
                f"{place.name} is an array, but one value is needed here. "
                f"Write {place.name}({example}).",
            )
        elif sweep.dimensions and len(sweep.dimensions) != len(place.dimensions):
            self.error(
                node, f"{place.name} has another number of dimensions than the array before it."
            )
        else:
            if not sweep.dimensions:
                sweep.dimensions = place.dimensions
                sweep.counters = [self.temporary().address for _ in place.dimensions]
            for counter, mine, first in zip(
                sweep.counters, place.dimensions, sweep.dimensions, strict=True
            ):
                address = address + load(counter) * mine.stride
                if mine.extent != first.extent:
                    sweep.checks.append(
                        Check(binary("==", mine.extent, first.extent), faults.SHAPES)
                    )
        return place._replace(address=address, dimensions=(), is_element=True)
