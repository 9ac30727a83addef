"""What the console prints. Plain lines, with no colour or cursor movement to lose in speech."""

import json
from itertools import islice, zip_longest

from editor.commands.table import GROUPS, Command, offered
from editor.commands.workspace import Workspace
from editor.editing.menu import menu
from languages.syntax.attributes import Site
from worlds import picture
from worlds.model import Direction, World

_MOST_FRAMES = 20
_MOST_CONDITIONS = 30
_MOST_MARKS = 12


def program(workspace: Workspace, most: int | None = None) -> str:
    """All lines, or the `most` around the cursor. `>` marks the cursor's, `*` the selected."""
    state = workspace.state
    listing, selection, folded = state.listing, state.selection, workspace.document.folded
    shown = picture.around(folded.row(state.line) + 1, most or folded.height, folded.height)
    lines = []
    for number in (folded.line(row - 1) for row in shown):
        chosen = selection and any(selection.holds(span.path) for span in listing.line(number))
        chosen = chosen or any(span.node in workspace.marks for span in listing.line(number))
        mark = ">" if number == state.line else "*" if chosen else " "
        text = listing.text(number)
        text = text[: len(text) - len(text.lstrip())] + "..." if folded.holding(number) else text
        lines.append(f"{mark}{number + 1:>4}  {text}".rstrip())
    if len(shown) < folded.height:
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
        text += f" Next, line {run.text.printed_line(run.site) + 1}: {run.text.statement(run.site)}"
    effect = workspace.debugger.effect
    did = (
        f"\n{'Did' if workspace.debugger.direction > 0 else 'Undid'}: {effect.words}"
        if effect and effect.words
        else ""
    )
    return f"{text}\n{picture.caption(run.world)}" if run.world else text + did


def variables(workspace: Workspace) -> str:
    debugger = workspace.debugger
    frame, lines = debugger.frame(), []
    for each in debugger.run.inspector.leaves(frame):
        bounds = ", ".join(f"{low}:{high}" for low, high, _ in each.bounds)
        lines.append(f"{each.watch.name}{f'({bounds})' if bounds else ''} = {each.in_words()}")
    return "\n".join([f"Variables of {frame.shape.title}:", *lines])


def output(workspace: Workspace) -> str:
    return workspace.debugger.run.output.decode()


def _drawn(world: World, hit: Direction | None = None) -> str:
    drawing, _, _ = picture.as_text(world, hit=hit).rpartition("\n")
    return f"{drawing}\n{picture.as_words(world)}"


def world(workspace: Workspace) -> str:
    run, start = workspace.debugger.run, workspace.world
    if start.is_open:
        return (
            f"{_drawn(start.world)}\nThis is the start world. "
            f"Changes go to the corner {start.cursor}."
        )
    return _drawn(run.world.snapshot() if run.world else run.start, run.hit)


def task(workspace: Workspace) -> str:
    practice = workspace.runner.practice
    assert practice
    return f"{practice.exercise.title}\n\n{practice.exercise.task}".rstrip()


def goal(workspace: Workspace) -> str:
    assert workspace.runner.practice
    case = workspace.runner.practice.case
    shown = (
        _drawn(case.goal.pictured(case.world))
        if case.goal and case.world
        else case.expected.rstrip()
    )
    return f"The goal of case {case.name}:\n{shown}"


def results(workspace: Workspace) -> str:
    assert workspace.runner.practice
    pairs = zip_longest(workspace.runner.practice.exercise.cases, workspace.runner.practice.results)
    return "\n".join(
        f"Case {case.name}: "
        f"{f'{each.outcome}. {each.message}' if each else 'not checked yet.'}".rstrip()
        for case, each in pairs
    )


def stack(workspace: Workspace) -> str:
    run = workspace.debugger.run
    machine, lines = run.machine, []
    for frame in islice(machine.frames(), _MOST_FRAMES):
        line = (
            f", line {run.text.printed_line(frame.site) + 1}"
            if isinstance(frame.site, Site)
            else ""
        )
        loops = "".join(f", {each.in_words(each.begun)}" for each in frame.counters)
        lines.append(f"In {frame.shape.title}{line}{loops}")
    if machine.depth >= _MOST_FRAMES:
        lines.append(f"and {machine.depth + 1 - _MOST_FRAMES:,} more")
    letters = " ".join("FT"[bit] for bit in machine.history.conditions.latest(_MOST_CONDITIONS))
    lines.append(
        f"Condition history, {len(machine.history.conditions):,} "
        f"{'kept' if machine.floor else 'in all'}, newest last: {letters}"
    )
    return "\n".join(lines)


def counts(workspace: Workspace) -> str:
    run = workspace.debugger.run
    listing, lines = run.text.listing, []
    for number in range(listing.height):
        count = run.lines.count(number)
        shown = "" if count is None else f"{count:,}" if count else "never"
        lines.append(f"{number + 1:>5} {shown:>13}  {listing.text(number)}".rstrip())
    return "\n".join(lines)


def breakpoints(workspace: Workspace) -> str:
    points = workspace.debugger.breakpoints
    found = [f"Breakpoint on line {line + 1}{each}" for line, each in sorted(points.lines.items())]
    found += [f"Watchpoint on {name}" for name in points.watched]
    return "\n".join(f"{n:>3}  {each}" for n, each in enumerate(found, 1)) or "There are none."


def timeline(workspace: Workspace) -> str:
    debugger = workspace.debugger
    run, line = debugger.run, debugger.run.timeline
    horizon = line.horizon
    lines = [
        f"Step {run.steps:,} of {horizon:,} {f'({line.end.outcome})' if line.end else 'so far'}."
    ]
    for title, steps in (
        ("Output near steps", line.printed_at),
        ("Stopped at steps", sorted(debugger.breakpoints.hits)),
    ):
        if steps:
            more = " and more" * (len(steps) > _MOST_MARKS)
            lines.append(f"{title} {'; '.join(f'{each:,}' for each in steps[:_MOST_MARKS])}{more}")
    lines += [
        f"Bookmark at step {step:,}: {name}" for step, name in sorted(debugger.bookmarks.items())
    ]
    return "\n".join(lines)


def state(workspace: Workspace) -> str:
    return json.dumps(workspace.debugger.run.state())


def about(command: Command) -> str:
    return f"{f'{command.name} {command.argument}':<19} {command.help}"


def help(workspace: Workspace) -> str:
    lines = []
    for title, group in GROUPS.items():
        lines.append(f"{title}:")
        for command in offered(group, "console"):
            lines.append(f"  {about(command)}")
    return "\n".join(lines)
