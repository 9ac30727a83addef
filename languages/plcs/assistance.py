"""What PL/CS tells the editor: how to show its variables, and how to declare a name."""

from fractions import Fraction
from functools import partial
from typing import Any

from interpreter.memory import Memory
from languages.plcs import extended, numerals
from languages.plcs.builder import PROCEDURE
from languages.plcs.places import Variable
from languages.plcs.templates import BINDING, unlabelled
from languages.plcs.types import Type
from languages.syntax import tree
from languages.syntax.attributes import Scope
from languages.syntax.stage import Watch
from languages.syntax.tree import Node, Path


def watches(scope: Scope) -> list[Watch]:
    here = scope.lookup(PROCEDURE)
    variables = [each.meaning for each in scope.visible() if isinstance(each.meaning, Variable)]
    places = [each.place(here.meaning.level) for each in variables] if here else []
    return [
        Watch(
            each.name,
            each.address,
            each.dimensions,
            each.type.words(each.length),
            partial(_read, each.type),
        )
        for each in places
    ]


def _read(type: Type, memory: Memory, address: int) -> tuple[Any, str]:
    if type.storage == "text":
        text = memory.text(address)
        if type.is_string:
            return text, numerals.literal(type, text)
        wide = extended.from_text(text)
        shown = numerals.characters(type, wide).strip()
        return float(wide) if abs(wide) < 1e308 else shown, shown
    if type.kind == "FLOAT":
        shown = f"{memory.reals[address]:.{type.in_decimal().precision}G}"
        return float(shown) if type.is_short else memory.reals[address], shown
    word = memory.words[address]
    if type.is_flag:
        return bool(word), numerals.literal(type, word)
    value: Fraction = word * type.unit
    return float(value) if type.scale > 0 else int(value), numerals.characters(type, word).strip()


def declaration(root: Node, path: Path) -> tuple[Path, str]:
    """It goes after the leading declarations of the innermost procedure."""
    name, use = tree.node_at(root, path), tree.node_at(root, path[:-1])
    while tree.node_at(root, path).template.name != "procedure" and path:
        path = path[:-1]
    procedure = tree.node_at(root, path)
    slot, body = procedure.template.slots["body"], procedure.all("body")
    count = (
        len(use.all("arguments"))
        if use.parts
        and use.template.slots.get("name") is not None
        and use.all("name") == (name,)
        and "arguments" in use.template.slots
        else 0
    )
    if use.template.name == "call":
        parameters = f"({', '.join(['<name>'] * count)})" if count else ""
        return (*path, (slot, len(body))), f"{name.text}: PROCEDURE {parameters};"
    place = next(
        (n for n, each in enumerate(body) if unlabelled(each).template.name != "declare"), len(body)
    )
    bounds = f"({', '.join(['<expression>'] * count)})" if count else ""
    return (
        *path,
        (slot, place),
    ), f"DECLARE {name.text}{bounds} {_implied_type(procedure, name.text)};"


def _implied_type(procedure: Node, name: str) -> str:
    """By the first value that is assigned to the name."""
    for _, node in tree.walk(procedure):
        if node.template.name == "assign":
            targets = [each["name"] if each.parts else each for each in node.all("targets")]
            if any(each.text.upper() == name.upper() for each in targets):
                return _type_of(node["value"])
    return "FIXED BINARY(31)"


def _type_of(value: Node) -> str:
    while value.template.name == "parentheses":
        value = value["value"]
    kind = value.template.name
    if (
        BINDING.get(kind, 9) < BINDING["||"]
        or kind == "prefix ^"
        or value.text.upper() in ("'0'B", "'1'B")
    ):
        return "BIT(1)"
    if kind in ("text", "||"):
        return "CHARACTER(80) VARYING"
    parts = [node for _, node in tree.walk(value)]
    has_fraction = any(
        each.template.name == "/" or (each.template.name == "numeral" and not each.text.isdigit())
        for each in parts
    )
    return "FLOAT(15)" if has_fraction else "FIXED BINARY(31)"
