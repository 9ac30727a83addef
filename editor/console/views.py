"""What the console prints. Plain lines, with no colour or cursor movement to lose in speech."""

import json
from itertools import islice

from editor.core.commands import GROUPS, offered
from editor.core.menu import menu
from editor.core.workspace import Workspace
from languages.syntax.attributes import Site
from worlds import picture

_MOST_FRAMES = 20
_MOST_CONDITIONS = 30


def program(workspace: Workspace, most: int | None = None) -> str:
    """All lines, or the `most` around the cursor. `>` marks the cursor's, `*` the selected."""
    state = workspace.state
    listing, selection = state.listing, state.selection
    shown = picture.around(state.line + 1, most or listing.height, listing.height)
    lines = []
    for number in shown:
        chosen = selection and any(selection.holds(span.path) for span in listing.line(number - 1))
        mark = ">" if number == state.line + 1 else "*" if chosen else " "
        lines.append(f"{mark}{number:>4}  {listing.text(number - 1)}".rstrip())
    if len(shown) < listing.height:
        lines.append(f"These are {len(shown)} of {listing.height:,} lines; list prints them all.")
    return "\n".join(lines)


def cursor(workspace: Workspace) -> str:
    state = workspace.state
    what = (
        f"Selected: {state.selection.size} of sort {state.node.sort}"
        if state.selection
        else "Cursor"
    )
    relation = "after" if state.column == state.span.end else "at"
    return f"{what}, line {state.line + 1}, {relation} {state.span.text}"


def entries(workspace: Workspace) -> str:
    shown = menu(workspace.state)
    if shown is None:
        return "There is no menu here. Go to a hole first."
    lines = [f"{n:>3}  {each.label}: {each.help}" for n, each in enumerate(shown.entries, 1)]
    return "\n".join([workspace.state.grammar.sorts[shown.sort].help, *lines])


def problems(workspace: Workspace) -> str:
    findings = workspace.document.text.findings()
    lines = [f"Line {each.line}, column {each.column}: {each.message}" for each in findings]
    return "\n".join(lines) or "No holes and no errors."


def position(workspace: Workspace) -> str:
    run = workspace.debugger.run
    text = f"Step {run.steps:,}."
    if run.site and not (run.stop and run.stop.outcome == "finished"):
        text += f" Next, line {run.line()}: {run.text.statement(run.site)}"
    return f"{text}\n{picture.caption(run.world)}"


def world(workspace: Workspace) -> str:
    run = workspace.debugger.run
    now = run.world.snapshot()
    drawing, _, _ = picture.as_text(now, hit=run.hit).rpartition("\n")
    return f"{drawing}\n{picture.as_words(now)}"


def stack(workspace: Workspace) -> str:
    run = workspace.debugger.run
    machine, lines = run.machine, []
    for frame in islice(machine.frames(), _MOST_FRAMES):
        line = f", line {run.text.place(frame.site)[0]}" if isinstance(frame.site, Site) else ""
        loops = "".join(f", round {each.begun:,} of {each.rounds:,}" for each in frame.counters)
        lines.append(f"In {frame.routine}{line}{loops}")
    if machine.depth >= _MOST_FRAMES:
        lines.append(f"and {machine.depth + 1 - _MOST_FRAMES:,} more")
    letters = " ".join("FT"[bit] for bit in machine.history.latest(_MOST_CONDITIONS))
    lines.append(f"Condition history, {len(machine.history):,} in all, newest last: {letters}")
    return "\n".join(lines)


def state(workspace: Workspace) -> str:
    return json.dumps(workspace.debugger.run.state())


def help(workspace: Workspace) -> str:
    lines = []
    for title, group in GROUPS.items():
        lines.append(f"{title}:")
        for command in offered(group, "console"):
            lines.append(f"  {f'{command.name} {command.argument}':<19} {command.help}")
    return "\n".join(lines)
