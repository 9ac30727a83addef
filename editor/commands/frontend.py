"""What the core asks of a front end. Answers come later, and not at all if cancelled."""

from collections.abc import Callable, Mapping, Sequence
from typing import Literal, NamedTuple, Protocol, TypeAlias

Answer: TypeAlias = Callable[[str], None]
View: TypeAlias = Literal[
    "help",
    "palette",
    "start",
    "theme",
    "ascii",
    "program",
    "menu",
    "world",
    "stack",
    "state",
    "problems",
    "variables",
    "output",
    "facts",
    "reshape",
    "timeline",
    "counts",
    "breakpoints",
    "task",
    "goal",
    "results",
    "cases",
]


class Note(NamedTuple):
    """A message. `{name}` in its hint stands for how to give the command of that name."""

    text: str
    tone: Literal["plain", "good", "warning", "error"] = "plain"
    hint: str = ""


class Pick(NamedTuple):
    label: str
    help: str
    action: Callable[[], object]


class Frontend(Protocol):
    def ask(self, question: str, then: Answer, initial: str = "") -> None:
        """Asks for one line."""

    def ask_path(
        self, question: str, initial: str, suffixes: tuple[str, ...], then: Answer
    ) -> None:
        """Asks for a file's name."""

    def ask_text(self, question: str, initial: str, then: Answer) -> None:
        """Lets the user change some plain text."""

    def ask_choice(self, question: str, choices: Mapping[str, Callable[[], None]]) -> None:
        """Offers a few choices, with different first letters, and Cancel."""

    def ask_pick(self, question: str, picks: Sequence[Pick]) -> None:
        """Offers a list of any length."""

    def show(self, view: View) -> None:
        """Brings up a view, or switches it over."""

    def offer_clip(self, text: str) -> None:
        """Passes text to the system's clipboard, if there is a way."""

    def leave(self) -> None: ...
