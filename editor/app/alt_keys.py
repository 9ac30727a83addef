"""Makes alt+letter arrive whole, even when it is held down.

A terminal sends it as escape and then the letter. Textual waits to see whether more follows, and
if the next key's escape comes first, it reports the two characters "^" and the letter. A sequence
that is in its table is reported at once.
"""

from string import ascii_lowercase, digits
from typing import NamedTuple

from textual._ansi_sequences import ANSI_SEQUENCES_KEYS


class _Key(NamedTuple):
    value: str


def register() -> None:
    keys = {letter: f"alt+{letter}" for letter in ascii_lowercase}
    # Escape and N, O or P begin other sequences.
    keys |= {each.upper(): f"alt+shift+{each}" for each in ascii_lowercase if each not in "nop"}
    # Textual takes these for the characters that a Mac's Option key gives.
    for digit in digits:
        ANSI_SEQUENCES_KEYS[f"\x1b{digit}"] = (_Key(f"alt+{digit}"),)  # type: ignore[index]
    for mark in "./=,;-":
        ANSI_SEQUENCES_KEYS[f"\x1b{mark}"] = (_Key(f"alt+{mark}"),)  # type: ignore[index]
    # It takes this one for ctrl+w.
    ANSI_SEQUENCES_KEYS["\x1b\x7f"] = (_Key("alt+backspace"),)  # type: ignore[index]
    for letter, key in keys.items():
        ANSI_SEQUENCES_KEYS.setdefault(f"\x1b{letter}", (_Key(key),))  # type: ignore[attr-defined]
