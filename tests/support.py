"""Shorthand for programs, runs and a workspace without a screen."""

import re
import textwrap
from pathlib import Path

from editor.commands import prompts
from editor.commands.keymap import Keymap
from editor.commands.table import COMMANDS
from editor.commands.workspace import Workspace
from editor.document.document import Document
from editor.running.run import Run, finish
from editor.storage.programs import Text
from interpreter.memory import TOP
from interpreter.streams import Input
from languages.karel import KAREL
from languages.syntax.parser import parse_program
from worlds.model import DEFAULT_WORLD

KEYS = Keymap().commands
CURSOR = "‸"


def source(main, definitions=""):
    return (
        f"BEGINNING-OF-PROGRAM {definitions} BEGINNING-OF-EXECUTION\n"
        f"{main}\nEND-OF-EXECUTION END-OF-PROGRAM\n"
    )


def parsed(text, language=KAREL):
    return Text(language, parse_program(language.grammar, text), text)


def run_of(main, definitions="", world=DEFAULT_WORLD):
    return Run(parsed(source(main, definitions)), world)


def whole_state(run):
    """Every part of a run's state: place, count, world, stack and history."""
    machine = run.machine
    used = machine.memory.read(0, machine.memory.words[TOP] + 500).tobytes()
    history = machine.history.conditions.latest(10**9), machine.history.values.tobytes()
    return machine.at.number, machine.steps, used, history, run.state()


class Bench:
    """A workspace, and a front end that records what it is asked."""

    def __init__(self, text=None, world=None, document=None, language=KAREL):
        if document is None:
            document = (
                Document.new(language)
                if text is None
                else Document(parsed(text, language), "t", None, None)
            )
        self.workspace = Workspace(self, document, world)
        self.asked, self.answer, self.has_left = None, None, False

    def ask(self, question, then, initial=""):
        self.asked, self.answer = question, then

    def ask_path(self, question, initial, suffixes, then):
        self.ask(question, then)

    def ask_text(self, question, initial, then):
        self.ask(initial, then)

    def ask_choice(self, question, choices):
        self.ask(question, lambda choice: choices[choice]())

    def ask_pick(self, question, picks):
        self.asked = [each.label for each in picks]
        self.answer = lambda start: prompts.pick(self.workspace, question, picks, start)

    def show(self, view):
        self.asked = view

    def offer_clip(self, text):
        self.clipped = text

    def leave(self):
        self.has_left = True

    @property
    def state(self):
        return self.workspace.state

    @property
    def run(self):
        return self.workspace.debugger.run

    @property
    def note(self):
        return self.workspace.note.text if self.workspace.note else ""

    def press(self, keys):
        """Types `keys`, in which `[name]` is a key, and `[:name text]` a command."""
        for named, character in re.findall(r"\[([a-z+0-9]+|:[^]]+)\]|(.)", keys, re.DOTALL):
            if named.startswith(":"):
                self.do(named[1:])
            elif named or character == "\n":
                KEYS[named or "enter"].run(self.workspace)
            else:
                with self.workspace.reporting():
                    self.workspace.type(character)
            while self.workspace.runner.advance() is not None:
                pass
        return self

    def do(self, line):
        """Gives a command as the console would."""
        name, _, argument = line.partition(" ")
        COMMANDS[name].run(self.workspace, argument)
        return self

    def screen(self):
        state = self.state
        lines = [state.listing.text(number) for number in range(state.listing.height)]
        line = lines[state.line]
        lines[state.line] = line[: state.column] + CURSOR + line[state.column :]
        return lines

    def main(self):
        """The main block as shown, with the cursor, and `|` between the lines."""
        lines = self.screen()
        inside = lines[1:-1]
        if self.state.language is KAREL:
            inside = lines[
                next(n for n, line in enumerate(lines) if "OF-EXECUTION" in line) + 1 : -2
            ]
        return "|".join(textwrap.dedent("\n".join(inside)).split("\n"))


def write(**files):
    """Writes files, with `__` in a name for a slash and the last `_` for the dot."""
    for name, text in files.items():
        path = Path(".".join(name.replace("__", "/").rsplit("_", 1)))
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")


def there_and_back(text, language, input=""):
    """The final state, after checking that the run goes back to its exact start."""
    run = Run(parsed(text, language), DEFAULT_WORLD, Input(input, has_ended=True))
    assert run.text.findings() == []
    first = whole_state(run)
    finish(run.onward())
    state = run.state()
    finish(run.backward(run.steps))
    assert whole_state(run) == first
    return state
