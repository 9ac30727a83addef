"""What an olympiad's world adds to the grid: the judge's limits, and what the judge reports."""

from typing import NamedTuple

OLD_ENDLESS = 65_535
"""How version 1 writes an endless count."""
BAG = (0, 0)
"""Stands for the bag among corners."""
PILES, ALL_PILES, POSITION, FACING, HELD = "MUNDO", "UNIVERSO", "POSICION", "ORIENTACION", "MOCHILA"
ACTIONS = {
    "moves": "AVANZA",
    "turns": "GIRA_IZQUIERDA",
    "picks": "COGE_ZUMBADOR",
    "puts": "DEJA_ZUMBADOR",
}
"""The judge's word for each primitive, by the name of its limit."""


class Limits(NamedTuple):
    """A primitive's limit is 0 if it has none."""

    instructions: int = 10_000_000
    depth: int = 65_000
    stack_memory: int = 65_000
    parameters: int = 5
    moves: int = 0
    turns: int = 0
    picks: int = 0
    puts: int = 0


class Script(NamedTuple):
    """A validator. It is kept so that saving loses nothing, and is never run or fetched."""

    attributes: tuple[tuple[str, str], ...]
    text: str


class Contest(NamedTuple):
    limits: Limits = Limits()
    reports: frozenset[str] = frozenset([ALL_PILES, POSITION, FACING, HELD])
    corners: frozenset[tuple[int, int]] = frozenset()
    """Those whose piles `PILES` reports."""
    world_name: str = "mundo_0"
    program_name: str = "p1"
    version: str = "1.1"
    old_endless: frozenset[tuple[int, int]] = frozenset()
    """The endless counts that were written as 65535, which version 2's judge reads as such."""
    scripts: tuple[Script, ...] = ()
