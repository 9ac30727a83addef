"""One flat array of 64-bit words: registers, the language's data, the stack, then the heap.

A frame holds the number of its call, the address of the frame below, its arguments, and its
loop counters and slots. All words above the top of the stack are 0.
"""

import mmap
import struct
from collections.abc import Mapping
from typing import NamedTuple

from interpreter.stops import Stop, Stopped

FRAME = 0
"""Holds the address of the current frame."""
DEPTH = 1
"""Holds the number of calls under way."""
TOP = 2
"""Holds the first address above the stack."""
READ = 3
"""Holds the number of characters of input that have been read."""
HEAP, HEAP_END = 4, 5
"""Hold the first address above the heap, and the limit to that."""
ALLOCATED = 6
"""Holds the number of cells that have been allocated."""
FIRST_FREE = 7
"""A language's data starts here."""
ARGUMENTS = 2
"""How far into a frame its arguments start."""

UNSET = 0x7FFF_FFFF_FFFF_DEAD
"""The word in a slot that has no value yet. It is above all whole numbers, and is not a real."""
LARGEST = UNSET - 1

MAX_CALL_DEPTH = 100_000
MAX_STACK_WORDS = 32_000_000
MAX_HEAP_WORDS = 16_000_000

TOO_DEEP = Stop(
    "error",
    "stack-overflow",
    f"Calls are {MAX_CALL_DEPTH:,} deep, which is the limit. "
    "What calls itself needs a test that ends the calling.",
)
OUT_OF_MEMORY = Stop(
    "limit",
    "memory-limit",
    f"The variables need more memory than the limit: {8 * MAX_STACK_WORDS // 10**6} MB, "
    "or an exercise's own.",
)
OUT_OF_HEAP = Stop(
    "limit",
    "memory-limit",
    f"The heap needs more memory than the limit: {8 * MAX_HEAP_WORDS // 10**6} MB, "
    "or an exercise's own. "
    "Release what is no longer used.",
)
_UNSET_BYTES = struct.pack("q", UNSET)


class Image(NamedTuple):
    """The language's data at step 0. It ends before `end`; words not listed are 0."""

    end: int
    words: Mapping[int, int]


class Memory:
    """Its pages cost nothing until they are touched."""

    def __init__(self, image: Image, main_frame: int) -> None:
        self.stack_end = self.heap_start = image.end + main_frame + MAX_STACK_WORDS
        self.size = self.heap_start + MAX_HEAP_WORDS + 1
        self.bytes = memoryview(mmap.mmap(-1, 8 * self.size))
        self.words = self.bytes.cast("q")
        self.reals = self.bytes.cast("d")
        self.load(image)

    def load(self, image: Image) -> None:
        """Leaves nothing in memory but the image."""
        for part in self.in_use:
            self.write(part.start, bytes(8 * len(part)))
        for address, word in image.words.items():
            self.words[address] = word
        self.words[FRAME] = self.words[TOP] = image.end
        self.words[HEAP], self.words[HEAP_END] = self.heap_start, self.size - 1

    @property
    def in_use(self) -> tuple[range, range]:
        """All up to the top of the stack, and the heap."""
        return range(self.words[TOP]), range(self.heap_start, self.words[HEAP])

    def holds(self, end: int) -> bool:
        """Whether the word before this address is in use."""
        return any(end - 1 in part for part in self.in_use)

    def limit(self, words: int) -> None:
        """Lowers the limits on the stack and on the heap, before a run."""
        self.stack_end = min(self.stack_end, self.words[FRAME] + words)
        self.words[HEAP_END] = min(self.words[HEAP_END], self.heap_start + words)

    @property
    def fits(self) -> bool:
        return self.words[TOP] <= self.stack_end

    def read(self, start: int, end: int) -> memoryview:
        return self.bytes[8 * start : 8 * end]

    def write(self, start: int, data: bytes) -> None:
        self.bytes[8 * start : 8 * start + len(data)] = data

    def text(self, address: int) -> str:
        start = 8 * address + 8
        return str(
            self.bytes[start : start + 4 * self.words[address]], "utf-32-le", "surrogatepass"
        )

    def move_top(self, top: int) -> None:
        old = self.words[TOP]
        if top > self.stack_end:
            raise Stopped(OUT_OF_MEMORY)
        self.write(min(old, top), _UNSET_BYTES * (top - old) or bytes(8 * (old - top)))
        self.words[TOP] = top


def text_bytes(text: str) -> bytes:
    """A text as memory holds it, in whole words."""
    characters = text.encode("utf-32-le", "surrogatepass")
    return struct.pack("q", len(text)) + characters + bytes(len(characters) % 8)
