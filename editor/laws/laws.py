"""The laws that hold for every language. Each raises `Broken` for a program that breaks it."""

from collections.abc import Callable
from contextlib import suppress
from random import Random
from typing import TypeAlias

from editor.commands import edit as edit_commands
from editor.document.document import Document
from editor.document.state import State
from editor.editing import edits, keyboard, motion, removal, reshaping
from editor.errors import TreadleError
from editor.running.run import Run, finish
from editor.storage.programs import Text
from interpreter.native.compiler import is_usable
from interpreter.streams import Input
from interpreter.timeline import Engine
from languages.syntax import tree
from languages.syntax.generator import Generator
from languages.syntax.language import Language
from languages.syntax.parser import parse_program
from languages.syntax.printer import print_tree
from worlds.model import DEFAULT_WORLD

Law: TypeAlias = Callable[[Text, Random], None]
_MOST_STEPS = 300
_EDITS = 25
_INPUT = "3 5 8\n1 2\nab\n"


class Broken(Exception):
    """The message says how."""


def _printed(text: Text) -> str:
    return print_tree(text.language.grammar, text.root)


def _first_difference(expected: str, found: str) -> str:
    pairs = enumerate(zip([*expected.split("\n"), ""], [*found.split("\n"), ""], strict=False), 1)
    number, (wanted, got) = next(
        ((n, each) for n, each in pairs if each[0] != each[1]), (0, ("", ""))
    )
    return (
        f'line {number} is "{got.strip()}", not "{wanted.strip()}"'
        if number
        else "the text is the same, but not the tree"
    )


def printing(text: Text, rng: Random) -> None:
    """What is printed reads back as the same tree."""
    again = parse_program(text.language.grammar, _printed(text))
    if not tree.same(again, text.root):
        raise Broken(
            "Read back, "
            f"{_first_difference(_printed(text), print_tree(text.language.grammar, again))}."
        )


def _typed(state: State, characters: str) -> State:
    for character in characters:
        state = (
            keyboard.enter(state)
            if character == "\n"
            else keyboard.type_character(state, character)
        )
    return state


def typing(text: Text, rng: Random) -> None:
    """Typing the text into a new file builds the program."""
    state = keyboard.settled(_typed(Document.new(text.language).state, _printed(text)))
    if (typed := print_tree(state.grammar, state.root)) != _printed(text):
        raise Broken(f"Once typed, {_first_difference(_printed(text), typed)}.")


def _edit(state: State, rng: Random) -> State:
    word = rng.choice([*sorted(state.grammar.keywords), "x", "1", "\n", ";"])
    settled = keyboard.settled
    choices: list[Callable[[], State]] = [
        lambda: _typed(state, word + " "),
        lambda: keyboard.backspace(state),
        lambda: keyboard.delete(state),
        lambda: keyboard.enter(state),
        lambda: edit_commands.left_or_right(state, rng.choice([-1, 1])),
        lambda: motion.to_place(
            settled(state), rng.randrange(state.listing.height), rng.randrange(30)
        ),
        lambda: motion.widen(settled(state)),
        lambda: removal.remove(settled(state)),
        lambda: edits.paste(state, edits.text_of_target(settled(state))),
        lambda: reshaping.move(settled(state), rng.choice([-1, 1])),
        lambda: reshaping.unwrap(settled(state)),
        lambda: reshaping.toggle_comment(settled(state)),
    ]
    return rng.choice(choices)()


def undo(text: Text, rng: Random) -> None:
    """Any edits can be undone, and done again."""
    document = Document(text, "", None, None)
    for _ in range(_EDITS):
        with suppress(TreadleError):
            document.change(_edit(document.state, rng))
        document.state.listing.text(document.state.line)
        text.language.translate(document.state.kept)
    last = document.state
    while document.can_undo:
        document.undo()
    if document.state.kept is not text.root:
        raise Broken("Undoing all edits does not give the program back.")
    while document.can_redo:
        document.redo()
    if document.state.kept is not last.kept:
        raise Broken("Redoing all edits does not give what they made.")


def _run(text: Text, engine: Engine) -> Run:
    return Run(text, DEFAULT_WORLD, Input(_INPUT, has_ended=True), engine=engine)


def generated(language: Language, rng: Random) -> Text:
    """A program to try the laws on."""

    def reach(root: tree.Node) -> int:
        machine = _run(Text(language, root), "threaded").machine
        machine.forward(_MOST_STEPS)
        return sum(each.is_reached and each.is_step for each in machine.linked.instructions) - bool(
            machine.failure
        )

    return Text(language, Generator(language, rng).program(reach))


def _state(run: Run) -> object:
    memory = run.machine.memory
    words = [hash(memory.read(part.start, part.stop).tobytes()) for part in memory.in_use]
    return run.machine.at.number, words, bytes(run.output)


def reversal(text: Text, rng: Random) -> None:
    """Each step back gives the very state before that step."""
    run, states = _run(text, "threaded"), list[object]()
    while len(states) == run.steps <= _MOST_STEPS:
        states.append(_state(run))
        run.step()
    run.state()
    for step in reversed(range(len(states))):
        run.machine.backward(run.steps - step)
        if _state(run) != states[step]:
            raise Broken(f"Going back to step {step} gives another state than going forwards did.")


def tiers(text: Text, rng: Random) -> None:
    """Native code gives the same states as the threaded machine."""
    plain, fast = _run(text, "threaded"), _run(text, "native")
    for _ in range(6):
        budget = rng.choice([1, 7, 50, _MOST_STEPS])
        plain.machine.forward(budget)
        finish(fast.forward(budget))
        if (_state(plain), plain.steps, plain.stop) != (_state(fast), fast.steps, fast.stop):
            raise Broken(f"By step {plain.steps}, the tiers have parted.")


def every() -> dict[str, Law]:
    """Without llvmlite there is only one tier."""
    return {
        each.__name__: each for each in (printing, typing, undo, reversal, *[tiers] * is_usable())
    }
