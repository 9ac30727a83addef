"""Makes alt+letter arrive whole, even when it is held down.

A terminal sends it as escape and then the letter. Textual waits to see whether more follows, and
if the next key's escape comes first, it reports the two characters "^" and the letter. A sequence
that is in its table is reported at once.
"""

from string import ascii_lowercase
from typing import NamedTuple

from textual._ansi_sequences import ANSI_SEQUENCES_KEYS


class _Key(NamedTuple):
    value: str


def register() -> None:
    for letter in ascii_lowercase:
        ANSI_SEQUENCES_KEYS.setdefault(f"\x1b{letter}", (_Key(f"alt+{letter}"),))  # type: ignore[attr-defined]
