"""A world as the JSON of a run has it."""

from typing import Any

from worlds.model import ENDLESS, World


def as_json(world: World) -> dict[str, Any]:
    x, y, facing, bag = world.robot
    return {
        "width": world.width,
        "height": world.height,
        "beepers": [[*corner, _count(n)] for corner, n in sorted(world.beepers.items())],
        "robot": {"x": x, "y": y, "facing": facing.word, "bag": _count(bag)},
    }


def _count(count: int) -> int | str:
    return "infinite" if count == ENDLESS else count
