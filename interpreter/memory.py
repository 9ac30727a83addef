"""One flat array of 64-bit words: two registers, the language's data, then the call stack."""

import mmap
from collections.abc import Mapping
from typing import NamedTuple

FRAME = 0
"""Holds the address of the current frame: the number of its call, then its loop counters."""
DEPTH = 1
"""Holds the number of calls under way."""
FIRST_FREE = 2
"""A language's data starts here."""

MAX_CALL_DEPTH = 100_000


class Image(NamedTuple):
    """The language's data at step 0. It ends before `end`; words not listed are 0."""

    end: int
    words: Mapping[int, int]


def allocate(image: Image, frame_size: int) -> memoryview:
    """Memory with room for the deepest stack. Pages cost nothing until they are touched."""
    size = image.end + frame_size * (MAX_CALL_DEPTH + 1)
    memory = memoryview(mmap.mmap(-1, 8 * size)).cast("q")
    for address, word in image.words.items():
        memory[address] = word
    memory[FRAME] = image.end
    return memory
