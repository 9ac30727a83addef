"""What to tell the user now, when no command has anything to say."""

from editor.commands.frontend import Note
from editor.commands.workspace import Workspace
from editor.document.state import State
from editor.editing import comments
from editor.editing.placing import Placer


def current(workspace: Workspace) -> Note:
    if workspace.note:
        return workspace.note
    if workspace.world.is_open:
        return Note("")
    if workspace.runner.is_running:
        return Note(
            f"Input: {workspace.runner.typed_ahead}" * bool(workspace.runner.typed_ahead),
            hint="{play} pauses.",
        )
    state = workspace.state
    if (
        state.comment
        and comments.inside(state)
        and (closer := state.grammar.lexer.closer(state.comment.text))
    ):
        return Note(f"This is a comment. Type {closer} to end it.")
    if state.is_half_typed:
        return Note("")
    return problem_here(state) or _about_new_line(state) or _about_program(workspace)


def problem_here(state: State) -> Note | None:
    """The error on the cursor's line, if any."""
    nodes = {span.node: span.path for span in state.listing.line(state.line)}
    here = [each for each in state.problems if each.node in nodes]
    for problem in sorted(here, key=lambda each: each.node is not state.node):
        if problem.kind != "hole" and problem.node in nodes:
            message = state.language.explain(state.root, nodes[problem.node], problem)
            return Note(
                message,
                "error",
                "{declare} adds it."
                if problem.kind == "unknown"
                else "{repair} offers repairs." * (problem.kind == "syntax"),
            )
    return None


def _about_new_line(state: State) -> Note | None:
    if state.typing is None or state.root is state.kept:
        return None
    placer = Placer(state.typing)
    if not placer.spot:
        return None
    if not state.verbatim:
        can_leave = placer.further_out() is not None and len(placer.spot.path) > 1
        return Note("", hint="{enter} again moves this line out one level.") if can_leave else None
    if placer.spot.kind != "grow" and any(way.kind == "grow" for way in placer.ways):
        return Note("This line is outside the body above.", "warning", "{insert} puts it inside.")
    return None


def _about_program(workspace: Workspace) -> Note:
    state = workspace.state
    kinds = [problem.kind for problem in state.problems]
    holes, errors = kinds.count("hole"), len(kinds) - kinds.count("hole")
    if state.on_hole and not errors:
        return Note("")
    if kinds:
        counts = ((errors, "error"), (holes, "hole"))
        text = " and ".join(f"{n:,} {what}{'s' * (n > 1)}" for n, what in counts if n)
        return Note(f"The program has {text}.", "warning", "{hole} goes to the next.")
    if workspace.debugger.run.steps:
        return Note("")
    if workspace.runner.practice:
        return Note("", hint="{play} runs the program on this case. {check} checks every case.")
    return Note(
        "", hint="{play} runs the program. {step} takes one step, and {back} takes it back."
    )
