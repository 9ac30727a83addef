"""What the world editor's commands do. Each works on the corner under its cursor."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from editor.core import tools
from editor.core.actions import number
from editor.core.errors import TreadleError
from editor.core.frontend import Pick
from editor.core.workspace import Note, Workspace
from worlds import edits
from worlds.contest import BAG, Limits
from worlds.model import ENDLESS, MAX_BEEPERS, MAX_SIDE, Corner, Direction, Wall

_LIMIT_HELP = {
    "instructions": "Primitives, calls and jumps, all told",
    "depth": "Calls under way",
    "stack_memory": "Parameters of the calls under way",
    "parameters": "Parameters of one call",
    "moves": "Moves; 0 for any number",
    "turns": "Turns; 0 for any number",
    "picks": "Beepers picked up; 0 for any number",
    "puts": "Beepers put down; 0 for any number",
}


def move(workspace: Workspace, way: Direction, distance: int = 1) -> None:
    draft = workspace.draft
    draft.go(*(at + distance * step for at, step in zip(draft.cursor, way.offset, strict=True)))
    draft.gesture = None


def _pair(given: str, what: str, example: str) -> Corner:
    match = re.fullmatch(r"\(?\s*([0-9]{1,9})[\s,x×]+([0-9]{1,9})\s*\)?", given.strip())
    if not match:
        raise TreadleError(f"Give {what} as two numbers, such as {example}.")
    return int(match[1]), int(match[2])


def go_to(workspace: Workspace, given: str) -> None:
    draft, corner = workspace.draft, _pair(given, "the corner", "3 2")
    if not draft.world.contains(*corner):
        raise TreadleError(
            f"There is no corner {corner}: the world is "
            f"{draft.world.width} by {draft.world.height}."
        )
    draft.cursor, draft.gesture = corner, None


def toggle_wall(workspace: Workspace, side: Direction) -> None:
    world, wall = workspace.draft.world, Wall.beside(*workspace.draft.cursor, side)
    if not edits.is_inner(world, wall):
        raise TreadleError("That is the world's edge, which cannot be changed.")
    draw(workspace, [wall], wall not in world.walls)


def draw(
    workspace: Workspace, walls: Iterable[Wall], are_there: bool, gesture: object = None
) -> None:
    workspace.draft.change(edits.with_walls(workspace.draft.world, walls, are_there), gesture)


def _count(given: str) -> int:
    if given.strip().lower() in ("endless", "infinite", "infinity", "inf", "e", "∞"):
        return ENDLESS
    if (count := number(given, "A count")) > MAX_BEEPERS:
        raise TreadleError(f"The most is {MAX_BEEPERS:,}. For more, write endless.")
    return count


def set_pile(workspace: Workspace, given: str, gesture: object = None) -> None:
    draft = workspace.draft
    draft.change(edits.with_pile(draft.world, draft.cursor, _count(given)), gesture)


def add(workspace: Workspace, more: int) -> None:
    count = workspace.draft.world.beepers_at(*workspace.draft.cursor)
    if count != ENDLESS or more < 0:
        set_pile(workspace, str(max(count + more, 0)))


def type_digit(workspace: Workspace, digit: str) -> None:
    """The digits typed on one corner make one number."""
    draft = workspace.draft
    gesture = "digits", draft.cursor
    so_far = draft.world.beepers_at(*draft.cursor) if draft.gesture == gesture else 0
    set_pile(workspace, f"{so_far}{digit}", gesture)


def place_robot(workspace: Workspace, given: str = "", gesture: object = None) -> None:
    """Where Karel is already, this is a left turn."""
    draft, robot = workspace.draft, workspace.draft.world.robot
    if given and given.upper() not in Direction.__members__:
        raise TreadleError("Karel can face north, east, south or west.")
    is_turn = robot[:2] == draft.cursor and gesture is None
    facing = (
        Direction[given.upper()] if given else Direction((robot.facing + is_turn) % len(Direction))
    )
    draft.change(edits.with_robot(draft.world, draft.cursor, facing), gesture)


def set_bag(workspace: Workspace, given: str) -> None:
    world = workspace.draft.world
    contest = world.contest._replace(old_endless=world.contest.old_endless - {BAG})
    workspace.draft.change(
        replace(world, robot=world.robot._replace(bag=_count(given)), contest=contest)
    )


def resize(workspace: Workspace, given: str) -> None:
    size, old = _pair(given, "the width and the height", "10 8"), workspace.draft.world
    if not 1 <= min(size) <= max(size) <= MAX_SIDE:
        raise TreadleError(f"A world's sides go from 1 to {MAX_SIDE:,}.")
    new = replace(edits.resized(old, *size), is_open=False)
    workspace.draft.change(new)
    if len(new.beepers) < len(old.beepers) or len(new.inner_walls) < len(old.inner_walls):
        workspace.note = Note(
            "Some walls or beepers fell outside, and are gone.",
            "warning",
            "{world-undo} brings them back.",
        )


def set_limit(workspace: Workspace, given: str) -> None:
    def to(name: str, text: str) -> None:
        world = workspace.draft.world
        most = number(text, "A limit") or getattr(Limits(), name)
        limits = world.contest.limits._replace(**{name: most})
        workspace.draft.change(replace(world, contest=world.contest._replace(limits=limits)))
        workspace.note = Note(
            f"The limit on {name.replace('_', ' ')} is {f'{most:,}' if most else 'gone'}. "
            "Only the olympiad's rules use it."
        )

    def ask(name: str) -> None:
        if value:
            to(name, value)
        else:
            workspace.frontend.ask(f"The limit on {name.replace('_', ' ')}", partial(to, name))

    which, _, value = given.partition(" ")
    limits = workspace.draft.world.contest.limits._asdict()
    picks = [
        Pick(
            f"{name:<12} {f'{most:,}' if most else 'none':>13}",
            _LIMIT_HELP[name],
            partial(ask, name),
        )
        for name, most in limits.items()
    ]
    tools.pick(workspace, "Change which limit", picks, which)


def toggle_report(workspace: Workspace) -> None:
    draft = workspace.draft
    draft.change(edits.with_report(draft.world, draft.cursor))
    count = len(draft.world.contest.corners)
    workspace.note = Note(
        f"The judge reports the piles on {f'{count:,} marked' if count else 'all'} "
        f"corner{'s' * (count != 1)}."
    )


def undo(workspace: Workspace, step: int) -> None:
    if not workspace.draft.undo(step):
        raise TreadleError(f"There is nothing to {'undo' if step < 0 else 'redo'} in the world.")


def toggle_overview(workspace: Workspace) -> None:
    workspace.shows_overview = not workspace.shows_overview
