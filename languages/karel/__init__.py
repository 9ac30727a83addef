"""Classic Karel, as Pattis defined it."""

from pathlib import Path

from languages.karel import robot
from languages.karel.rules import RULES, declaration
from languages.karel.templates import GRAMMAR
from languages.syntax.language import Language

KAREL = Language(
    name="karel",
    title="Karel",
    grammar=GRAMMAR,
    rules=RULES,
    skeleton="BEGINNING-OF-PROGRAM BEGINNING-OF-EXECUTION <statement> "
    "END-OF-EXECUTION END-OF-PROGRAM",
    examples=Path(__file__).parent / "examples",
    opening="BEGINNING-OF-PROGRAM",
    declaration=declaration,
    stage=robot.STAGE,
)
