"""The world. x is the avenue and y the street, both from 1 at the bottom left."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple, Protocol, TypeAlias

from worlds.contest import Contest

ENDLESS = -1
"""The count of a pile or a bag that never runs out."""
MAX_SIDE = 1000
OPEN_SIDE = 100
"""How far an open world reaches, unless its file needs more."""
MAX_BEEPERS = 999_999_999

Corner: TypeAlias = tuple[int, int]


class Direction(IntEnum):
    """In the order of left turns."""

    EAST = 0
    NORTH = 1
    WEST = 2
    SOUTH = 3

    @property
    def word(self) -> str:
        return self.name.lower()

    @property
    def offset(self) -> Corner:
        return ((1, 0), (0, 1), (-1, 0), (0, -1))[self]

    @property
    def opposite(self) -> Direction:
        return Direction((self + 2) % 4)

    def beyond(self, x: int, y: int) -> Corner:
        return x + self.offset[0], y + self.offset[1]


class Wall(NamedTuple):
    """A wall on the west or the south side of a corner. Make one with `Wall.beside`."""

    x: int
    y: int
    side: Direction

    @staticmethod
    def beside(x: int, y: int, side: Direction) -> Wall:
        if side in (Direction.WEST, Direction.SOUTH):
            return Wall(x, y, side)
        return Wall(*side.beyond(x, y), side.opposite)


class Robot(NamedTuple):
    x: int = 1
    y: int = 1
    facing: Direction = Direction.EAST
    bag: int = 0


@dataclass(frozen=True)
class World:
    width: int
    height: int
    robot: Robot = field(default_factory=Robot)
    walls: frozenset[Wall] = frozenset()
    beepers: Mapping[Corner, int] = field(default_factory=dict)
    colors: Mapping[Corner, str] = field(default_factory=dict)
    speed: float | None = None
    is_open: bool = False
    """An open world has no wall along its north and east edges; Karel can fall off there."""
    contest: Contest = field(default_factory=Contest)

    @property
    def inner_walls(self) -> set[Wall]:
        """Those between two corners of the world."""
        return {
            each
            for each in self.walls
            if self.contains(*each[:2]) and self.contains(*each.side.beyond(*each[:2]))
        }

    def fence(self) -> list[tuple[int, int, Direction]]:
        """All that an open world needs to be like this one, as north and east sides of corners."""
        walls = {(*side.beyond(x, y), side.opposite) for x, y, side in self.walls}
        if not self.is_open:
            walls |= {(x, self.height, Direction.NORTH) for x in range(1, self.width + 1)}
            walls |= {(self.width, y, Direction.EAST) for y in range(1, self.height + 1)}
        return sorted(each for each in walls if self.contains(*each[:2]))

    @property
    def drawn_size(self) -> Corner:
        """For an open world's file: enough to show all that is in it, and to give its size."""
        if not self.is_open or (self.width, self.height) != (OPEN_SIDE, OPEN_SIDE):
            return self.width, self.height
        corners = [(10, 10), self.robot[:2], *self.beepers, *(each[:2] for each in self.fence())]
        return max(x for x, _ in corners), max(y for _, y in corners)

    def contains(self, x: int, y: int) -> bool:
        return 1 <= x <= self.width and 1 <= y <= self.height

    def has_wall(self, x: int, y: int, side: Direction) -> bool:
        """Whether a wall, or a walled edge, is on that side of a corner of this world."""
        if Wall.beside(x, y, side) in self.walls:
            return True
        if self.contains(*side.beyond(x, y)):
            return False
        return not (self.is_open and side in (Direction.NORTH, Direction.EAST))

    def beepers_at(self, x: int, y: int) -> int:
        return self.beepers.get((x, y), 0)


class Scene(Protocol):
    """The parts of a world that a run changes. A `World` is one, and so is a run's view of it."""

    @property
    def robot(self) -> Robot: ...

    def beepers_at(self, x: int, y: int) -> int: ...


DEFAULT_WORLD = World(10, 10, Robot(bag=ENDLESS))


def count_text(count: int) -> str:
    return "endless" if count == ENDLESS else f"{count:,}"
