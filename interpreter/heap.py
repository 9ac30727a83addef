"""The heap: what `Allocate` and `Release` come to, and how a pointer is followed.

A cell is a header and then its words. A pointer is the header's address, with the number of its
allocation in the upper half. While the cell lives, its header holds that very pointer, so one that
outlives the cell is told by a single comparison, even after the words have been used again.
"""

from interpreter.memory import ALLOCATED, HEAP, HEAP_END, OUT_OF_HEAP, UNSET, Memory
from interpreter.ops import Allocate, Code, Do, If, Release, Reserve, Store, Update
from interpreter.stops import Stop
from interpreter.values import Value, binary, load, nonzero, slot, within

_HALF = 32
_ADDRESS = (1 << _HALF) - 1
_NUMBERS = 1 << 30
_CELL = slot(0, "heap cell")


def expanded(op: Allocate | Release) -> Code:
    """A pool's released cells are chained through their headers."""
    free, cell = slot(0, ("free cells", op.pool)), load(_CELL)
    room = Reserve(0, "heap cell"), Reserve(0, ("free cells", op.pool))
    unset = Store(cell + 1, UNSET, "word", op.size)
    if isinstance(op, Release):
        chain = Store(cell, load(free)), Store(free, cell)
        return room, Store(_CELL, op.address - 1), unset, chain
    top = within(load(HEAP) + (op.size + 1), 0, load(HEAP_END), OUT_OF_HEAP)
    fresh = Store(_CELL, load(HEAP)), Store(HEAP, top), unset
    used = Store(_CELL, load(free)), Store(free, load(cell))
    return (
        room,
        If(None, binary("==", load(free), UNSET), fresh, used),
        Store(cell, (load(ALLOCATED) + 1) * (1 << _HALF) + cell),
        Do((), (Update(ALLOCATED, 1, _NUMBERS),)),
        Store(op.address, load(cell)),
    )


def pointee(pointer: Value, nil: Stop, dangling: Stop) -> Value:
    """The address that a pointer leads to. The run stops if it is 0, or its cell is released."""
    known = nonzero(pointer, nil)
    header = load(binary("&", known, _ADDRESS))
    return binary("&", within(known, header, header, dangling), _ADDRESS) + 1


def followed(memory: Memory, pointer: int) -> tuple[int, int | None]:
    """For showing a pointer: its allocation's number, and its address if the cell still lives."""
    header = pointer & _ADDRESS
    is_live = pointer not in (0, UNSET) and memory.words[header] == pointer
    return pointer >> _HALF, header + 1 if is_live else None
