"""Gets changed rows onto the terminal at once.

Textual repaints on its next frame, which adds some 8 ms to every key. So while the panes are in
plain view and stay where they are, their changed rows are written straight to the terminal.
"""

from collections.abc import Sequence

from textual.app import App
from textual.geometry import Region

from editor.app.pane import Pane


def paint(app: App[None], panes: Sequence[Pane]) -> None:
    for pane in panes:
        if pane.display != (is_wanted := pane.is_due()):
            pane.display = is_wanted
            app.screen_stack[0].refresh(layout=True)
    changes = [(pane, y) for pane in panes for y in pane.show()]
    driver, screen = app._driver, app.screen_stack[0]
    is_settled = not (screen._layout_required or screen._repaint_required or screen._dirty_widgets)
    if driver is None or driver.is_headless or len(app.screen_stack) > 1 or not is_settled:
        for pane, y in changes:
            pane.refresh(Region(0, y, pane.size.width, 1))
        return
    parts = []
    for pane, y in changes:
        x, top, width, _ = pane.region
        (strip,) = pane.render_lines(Region(0, y, width, 1))
        parts.append(f"\x1b[{top + y + 1};{x + 1}H{strip.render(app.console)}")
    if parts:
        driver.write("".join(parts))
        driver.flush()
