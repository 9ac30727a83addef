"""Karel's world: as roomy as fits, and following the robot where it does not."""

from editor.app.pane import Cell, Pane, Row, title_bar, width_of
from editor.core.workspace import Workspace
from worlds import picture
from worlds.model import Scene, count_text
from worlds.picture import FlatPicture, Marks, Picture, Stroke, Window

_COLORS = {
    **{name: name for name in ("red", "orange", "yellow", "green", "cyan", "blue", "magenta")},
    "pink": "magenta",
}
_LOOKAHEAD = 2
"""Corners kept in view beyond the robot's."""


class WorldPane(Pane):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.window = Window(range(1, 1), range(1, 1))

    def is_wanted(self) -> bool:
        return self.workspace.debugger.run.world is not None

    def inputs(self) -> object:
        return self.run_inputs()

    @property
    def scene(self) -> Scene:
        run = self.workspace.debugger.run
        return run.world or run.start

    def draw(self, width: int, height: int) -> list[Row]:
        run = self.workspace.debugger.run
        world, stop, path = run.start, run.stop, self.workspace.world_path
        size = f"{world.width}{self.glyph('×', 'x')}{world.height}"
        title = title_bar(path.name if path else "Empty world", size, width)
        if stop and stop.outcome == "error":
            title = title_bar(f"Error: {stop.code.replace('-', ' ')}", size, width, "alarm")
        changed = self._changed_corner()
        rows = [
            [self._cell(stroke, changed) for stroke in row]
            for row in self._picture(width, height - 2)
        ]
        indent = Cell(" " * max((width - max(map(width_of, rows))) // 2, 0))
        spare = max(height - 2 - len(rows), 0)
        above: list[Row] = [[]] * (spare // 2)
        below: list[Row] = [[]] * (spare - spare // 2)
        return [title, *above, *([indent, *row] for row in rows), self._caption(width), *below]

    def _picture(self, width: int, height: int) -> list[list[Stroke]]:
        run = self.workspace.debugger.run
        world, robot = run.start, self.scene.robot
        room = width - len(str(world.height)) - 2
        cell = 3 if 4 * world.width <= room or room >= 48 else 2
        is_roomy = 2 * world.height + 2 <= height or (world.height + 2 > height >= 24)
        streets = (height - 2) // (2 if is_roomy else 1)
        self.window = Window(
            _slid(self.window.avenues, room // (cell + 1), robot.x, world.width),
            _slid(self.window.streets, streets, robot.y, world.height),
        )
        glyphs = picture.ASCII if self.is_plain else picture.UNICODE
        kind = Picture if is_roomy else FlatPicture
        return kind(world, self.scene, glyphs, Marks(self._trail(), run.hit), cell).rows(
            self.window
        )

    def _trail(self) -> tuple[int, int] | None:
        debugger = self.workspace.debugger
        if debugger.effect is None:
            return None
        left = debugger.effect.before if debugger.direction > 0 else debugger.effect.after
        return left.robot[:2] if left else None

    def _changed_corner(self) -> tuple[int, int] | None:
        effect = self.workspace.debugger.effect
        if (
            not (effect and effect.before and effect.after)
            or effect.before.robot[:2] != effect.after.robot[:2]
        ):
            return None
        return effect.after.robot[:2] if effect.before.pile != effect.after.pile else None

    def _cell(self, stroke: Stroke, changed: tuple[int, int] | None) -> Cell:
        run = self.workspace.debugger.run
        looks = [stroke.role, "underlined" * (stroke.underlined and stroke.text != "_")]
        if stroke.corner and (color := run.start.colors.get(stroke.corner)):
            looks.append(_COLORS.get(color.lower().rstrip("0123456789"), "gray"))
        if stroke.corner == self.scene.robot[:2] and run.stop and run.stop.outcome == "error":
            looks.append("alarm")
        elif stroke.corner and stroke.corner == changed:
            looks.append("changed")
        elif stroke.corner == self.scene.robot[:2]:
            looks.append("karel")
        corner = "point ({}, {})".format(*stroke.corner) if stroke.corner else ""
        return Cell(stroke.text, " ".join(looks), corner)

    def _caption(self, width: int) -> Row:
        scene = self.scene
        x, y, facing, bag = scene.robot
        endless = self.glyph("∞", "endless")
        here, held = (
            count_text(n).replace("endless", endless) for n in (scene.beepers_at(x, y), bag)
        )
        row = [
            Cell(f"({x}, {y}) {facing.word:<5}", "robot"),
            Cell("  here ", "dim"),
            Cell(here, "beeper"),
            Cell("  bag ", "dim"),
            Cell(held, "beeper"),
        ]
        return [Cell(" " * max((width - width_of(row)) // 2, 0)), *row]


def _slid(shown: range, length: int, robot: int, side: int) -> range:
    """The window along one axis. It moves only when the robot nears its edge."""
    length = max(min(length, side), 1)
    margin = min(_LOOKAHEAD, (length - 1) // 2)
    first = min(max(shown.start, robot + margin + 1 - length), robot - margin)
    first = max(1, min(first, side + 1 - length))
    return range(first, first + length)
