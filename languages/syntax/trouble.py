"""What is unusual in a piece of the tree, as counts that are packed in one number.

A node's trouble is the sum of its pieces'. So it is 0 for nearly all, a search can pass over
those, and of two readings the one with less is better.
"""

_FIELD = 1 << 24

UNSETTLED = 1
"""A line whose reading depends on text beyond the token after it."""
OPEN_COMMENT = UNSETTLED * _FIELD
MISALIGNED = OPEN_COMMENT * _FIELD
"""A closer that is not indented as its opener is."""
SUPPLIED = MISALIGNED * _FIELD
"""A supplied token, or a hole for a missing part."""
INVALID = SUPPLIED * _FIELD
"""A token of an invalid phrase."""


def count(trouble: int, kind: int) -> int:
    return trouble // kind % _FIELD
