"""The robot as op-codes, and the world as words of memory."""

from dataclasses import replace

from interpreter.memory import FIRST_FREE, Image
from interpreter.ops import Check, Do, Update
from interpreter.stops import Stop
from interpreter.values import Value, binary, load
from languages.syntax.stage import Stage
from worlds.model import ENDLESS, Direction, Robot, World

# A corner is two words: a bit for each side that is walled or is an open edge, then its pile.
# CORNER holds the address of the robot's, and STRIDES the distance to the next each way.
CORNER, FACING, BAG, STRIDES = range(FIRST_FREE, FIRST_FREE + 4)
_GRID = STRIDES + len(Direction)
_WALL, _EDGE = 1, 1 << len(Direction)

_SIDES = load(load(CORNER))
_PILE = load(CORNER) + 1

_BLOCKED = Stop(
    "error",
    "blocked",
    "Karel cannot move: there is a wall in the way. Check that the front is clear, or turn first.",
)
_END_OF_WORLD = Stop(
    "error",
    "end-of-world",
    "Karel cannot move: the world ends here, with no wall to warn of it. Stop or turn sooner.",
)
_NO_BEEPER = Stop(
    "error",
    "no-beeper",
    "Karel cannot pick up a beeper: there is none on this corner. Check for one first.",
)
_EMPTY_BAG = Stop(
    "error",
    "empty-bag",
    "Karel cannot put down a beeper: the bag is empty. Pick one up first, or check the bag.",
)


def is_clear(left_turns: int) -> Value:
    side = (load(FACING) + left_turns) & 3 if left_turns else load(FACING)
    return binary("==", (_SIDES >> side) & _WALL, 0)


def is_facing(direction: Direction) -> Value:
    return binary("==", load(FACING), int(direction))


ON_BEEPER = binary("!=", load(_PILE), 0)
HAS_BEEPERS = binary("!=", load(BAG), 0)


def _transfer(source: Value, target: Value) -> tuple[Update, ...]:
    """Moves one beeper. An endless count stays as it is, and no other count becomes endless."""
    return (
        Update(source, binary("==", load(source), ENDLESS) - 1),
        Update(target, binary("!=", load(target), ENDLESS)),
    )


_IS_INSIDE = binary("==", (_SIDES >> load(FACING)) & _EDGE, 0)

MOVE = Do(
    (Check(is_clear(0), _BLOCKED), Check(_IS_INSIDE, _END_OF_WORLD)),
    (Update(CORNER, load(load(FACING) + STRIDES)),),
)
TURN_LEFT = Do((), (Update(FACING, 1, modulus=len(Direction)),))
PICK = Do((Check(ON_BEEPER, _NO_BEEPER),), _transfer(_PILE, BAG))
PUT = Do((Check(HAS_BEEPERS, _EMPTY_BAG),), _transfer(BAG, _PILE))


def _address(world: World, x: int, y: int) -> int:
    return _GRID + 2 * ((y - 1) * world.width + x - 1)


def _image(world: World) -> Image:
    x, y, facing, bag = world.robot
    words = {CORNER: _address(world, x, y), FACING: int(facing), BAG: bag}
    for side in Direction:
        words[STRIDES + side] = _address(world, *side.beyond(1, 1)) - _GRID
    for corner, count in world.beepers.items():
        words[_address(world, *corner) + 1] = count
    rim = {(x, y) for x in (1, world.width) for y in range(1, world.height + 1)}
    rim |= {(x, y) for y in (1, world.height) for x in range(1, world.width + 1)}
    walled = {corner for x, y, side in world.walls for corner in ((x, y), side.beyond(x, y))}
    for x, y in rim | walled:
        if world.contains(x, y):
            words[_address(world, x, y)] = sum(_side_bit(world, x, y, side) for side in Direction)
    return Image(_address(world, world.width, world.height) + 2, words)


def _side_bit(world: World, x: int, y: int, side: Direction) -> int:
    if world.has_wall(x, y, side):
        return _WALL << side
    return 0 if world.contains(*side.beyond(x, y)) else _EDGE << side


class _View:
    def __init__(self, start: World, memory: memoryview) -> None:
        self.start = start
        self.memory = memory

    def _corner(self, number: int) -> tuple[int, int]:
        y, x = divmod(number, self.start.width)
        return x + 1, y + 1

    @property
    def robot(self) -> Robot:
        x, y = self._corner((self.memory[CORNER] - _GRID) // 2)
        return Robot(x, y, Direction(self.memory[FACING]), self.memory[BAG])

    def beepers_at(self, x: int, y: int) -> int:
        return self.memory[_address(self.start, x, y) + 1]

    def snapshot(self) -> World:
        piles = self.memory[_GRID + 1 : _GRID + 2 * self.start.width * self.start.height : 2]
        beepers = {self._corner(number): count for number, count in enumerate(piles) if count}
        return replace(self.start, robot=self.robot, beepers=beepers)


STAGE = Stage(
    _image,
    _View,
    frozenset([_BLOCKED.code, _END_OF_WORLD.code]),
    lambda world, x, y: _address(world, x, y) + 1,
    {"bag": range(BAG, BAG + 1), "robot": range(CORNER, FACING + 1)},
)
