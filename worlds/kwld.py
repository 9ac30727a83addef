"""Karel J Robot's `.kwld` format. The street comes first, and the world is open."""

from worlds.model import ENDLESS, MAX_SIDE, Direction, Robot, World
from worlds.reading import Draft, Line, Readers, read_lines

_LEAST_SIDE = 100


def read(text: str) -> World:
    draft = read_lines(text, READERS)
    # The format has no robot: its programs make their own.
    draft.robot = Robot(bag=ENDLESS)
    corners = [(_LEAST_SIDE, _LEAST_SIDE), *(corner for _, corner in draft.used)]
    draft.size = max(x for x, _ in corners), max(y for _, y in corners)
    return draft.finish("", is_open=True)


def _drawn_size(draft: Draft, line: Line) -> None:
    line.expect(1)
    side = line.whole(0, "The size", 1, MAX_SIDE)
    draft.used.append((line, (1, side) if line.keyword == "streets" else (side, 1)))


def _beepers(draft: Draft, line: Line) -> None:
    line.expect(3)
    draft.add_beepers(line, line.corner(x=1, y=0), line.beepers(2))


def _walls(draft: Draft, line: Line) -> None:
    line.expect(3)
    across = line.whole(0, "A wall's place", 0, MAX_SIDE)
    first, last = (line.whole(index, "A wall's end", 1, MAX_SIDE) for index in (1, 2))
    for along in range(first, last + 1):
        if line.keyword == "eastwestwalls":
            draft.put_wall(line, (along, across), Direction.NORTH)
        else:
            draft.put_wall(line, (across, along), Direction.EAST)


READERS: Readers = {
    "karelworld": ("KarelWorld", lambda draft, line: None),
    "streets": ("streets 10", _drawn_size),
    "avenues": ("avenues 10", _drawn_size),
    "beepers": ("beepers 1 2 1", _beepers),
    "eastwestwalls": ("eastwestwalls 2 1 4", _walls),
    "northsouthwalls": ("northsouthwalls 2 1 4", _walls),
}
