"""Classic Karel, as Pattis defined it."""

from pathlib import Path

from languages.karel import robot
from languages.karel.rules import RULES, declaration, query
from languages.karel.templates import GRAMMAR, name_key
from languages.syntax.language import Language
from languages.syntax.tree import node_at

KAREL = Language(
    name="karel",
    title="Karel",
    grammar=GRAMMAR,
    rules=RULES,
    skeleton="BEGINNING-OF-PROGRAM BEGINNING-OF-EXECUTION <statement> "
    "END-OF-EXECUTION END-OF-PROGRAM",
    examples=Path(__file__).parent / "examples",
    opening="BEGINNING-OF-PROGRAM",
    key=name_key,
    role=lambda root, path: "declares" if node_at(root, path).sort == "name" else "uses",
    call="{}",
    declaration=declaration,
    query_sort="test",
    query=query,
    stage=robot.STAGE,
)
