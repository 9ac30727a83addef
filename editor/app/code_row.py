"""One line of a program as cells: its text, coloured by role, with stretches marked on top."""

from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from editor.app.pane import Cell


class Stretch(NamedTuple):
    start: int
    end: int
    looks: str


@lru_cache(maxsize=1024)
def cells(
    text: str, stretches: tuple[Stretch, ...], ground: str, first: int, room: int, more: str
) -> tuple[Cell, ...]:
    """The `room` characters from `first` on. `more` shows that the line goes on beyond them."""
    shown = text.replace("\t", " ")[first : first + room].ljust(room)
    looks = [ground] * len(shown)
    for start, end, look in stretches:
        for index in range(max(start - first, 0), min(end - first, room)):
            looks[index] += " " + look
    if len(text) - first > room > 0 and "cursor" not in looks[-1]:
        shown, looks[-1] = shown[:-1] + more, f"{ground} dim"
    found, start = [], 0
    for look, run in groupby(looks):
        end = start + len([*run])
        found.append(Cell(shown[start:end], look))
        start = end
    return tuple(found)
