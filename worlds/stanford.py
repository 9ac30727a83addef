"""Stanford's `.w` format, Treadle's default. Older files have no `;` between the fields."""

import math

from worlds.model import ENDLESS, Direction, World
from worlds.reading import Line, Readers, WorldDocument, read_lines


def read(text: str) -> World:
    return read_lines(text, READERS).finish(READERS["dimension"][0])


def write(world: World) -> str:
    robot = world.robot
    entries = [
        *(("Wall", x, y, side.word) for x, y, side in sorted(world.walls)),
        *(("Beeper", x, y, _count(n)) for (x, y), n in sorted(world.beepers.items())),
        *(("Color", x, y, color) for (x, y), color in sorted(world.colors.items())),
        ("Karel", robot.x, robot.y, robot.facing.word),
    ]
    lines = [
        f"Dimension: ({world.width}, {world.height})",
        *(f"{keyword}: ({x}, {y}); {value}" for keyword, x, y, value in entries),
        f"BeeperBag: {_count(robot.bag)}",
    ]
    if world.speed is not None:
        lines.append(f"Speed: {world.speed}")
    return "\n".join(lines) + "\n"


def _count(count: int) -> str:
    return "INFINITY" if count == ENDLESS else str(count)


def _direction(line: Line) -> Direction:
    line.expect(3)
    word = line.fields[2]
    if word.upper() not in Direction.__members__:
        line.fail(f'The direction must be north, east, south or west, not "{word[:30]}".')
    return Direction[word.upper()]


def _wall(draft: WorldDocument, line: Line) -> None:
    side = _direction(line)
    draft.put_wall(line, line.corner(), side)


def _beeper(draft: WorldDocument, line: Line) -> None:
    line.expect(3)
    draft.add_beepers(line, line.corner(), line.beepers(2))


def _karel(draft: WorldDocument, line: Line) -> None:
    draft.put_robot(line, _direction(line))


def _bag(draft: WorldDocument, line: Line) -> None:
    line.expect(1)
    draft.robot = draft.robot._replace(bag=line.beepers(0))


def _color(draft: WorldDocument, line: Line) -> None:
    line.expect(max(len(line.fields), 3))
    draft.used.append((line, line.corner()))
    draft.colors[line.corner()] = " ".join(line.fields[2:])


def _speed(draft: WorldDocument, line: Line) -> None:
    try:
        # A decimal comma has split the number in two.
        draft.speed = float(".".join(line.fields))
    except ValueError:
        draft.speed = math.nan
    if not math.isfinite(draft.speed):
        line.fail("The speed must be a number.")


READERS: Readers = {
    "dimension": ("Dimension: (10, 10)", WorldDocument.set_size),
    "wall": ("Wall: (3, 1); west", _wall),
    "beeper": ("Beeper: (2, 1); 1", _beeper),
    "karel": ("Karel: (1, 1); east", _karel),
    "beeperbag": ("BeeperBag: 5", _bag),
    "color": ("Color: (2, 1); red", _color),
    "speed": ("Speed: 0.75", _speed),
}
