"""What each Karel template means: its op-codes, and what can be wrong with it."""

from interpreter.memory import MAX_CALL_DEPTH
from interpreter.ops import (
    Call,
    Check,
    Code,
    Do,
    Halt,
    If,
    Program,
    Repeat,
    Routine,
    Scope,
    Step,
    While,
)
from interpreter.stops import FINISHED, Stop
from interpreter.values import Value, negate
from languages.karel import robot
from languages.karel.senses import TESTS
from languages.karel.templates import name_key
from languages.syntax.attributes import Context, Rule, Site, Symbol
from languages.syntax.messages import quoted
from languages.syntax.stage import Query
from languages.syntax.tree import Node, Path, node_at

MAX_REPEATS = 999_999_999_999

_MISSING_TURNOFF = Stop(
    "error",
    "missing-turnoff",
    "The program ended, but Karel is still switched on. Make turnoff the last statement.",
)
_STACK_OVERFLOW = Stop(
    "error",
    "stack-overflow",
    f"Instructions have called each other {MAX_CALL_DEPTH:,} deep, which is the limit. "
    "One that calls itself needs an IF that ends the calling.",
)


def _program(node: Node, context: Context) -> Program:
    definitions = node.all("definitions")
    named = [each.declared or _declared(each) for each in definitions]
    symbols = {key: symbol for key, symbol in reversed(named) if symbol}
    if len(symbols) < len(named):
        for definition, (key, symbol) in zip(definitions, named, strict=True):
            if symbol and symbols[key] is not symbol:
                message = f"{quoted(symbol.name)} is defined twice. Rename or remove one of them."
                context.report(definition["name"], message)
    context.declare(dict(reversed(symbols.items())))
    meanings = context.each(definitions)
    routines = {key: each for (key, _), each in zip(named[::-1], meanings[::-1], strict=True)}
    ending = Step(Site(node, node.template.slots["main"] + 1)), Do((Check(0, _MISSING_TURNOFF),))
    main = Scope((context.each(node.all("main")), ending), routines=routines)
    return Program(Routine("main", main), _STACK_OVERFLOW)


def _declared(definition: Node) -> tuple[str, Symbol | None]:
    found: tuple[str, Symbol | None] = "", None
    if definition.parts and (name := definition["name"]).template.name == "name":
        found = (
            name_key(name.text),
            Symbol(name.text, ("statement",), "An instruction of this program"),
        )
    definition.declared = found
    return found


def _definition(node: Node, context: Context) -> Routine:
    context.of(node["name"])
    return Routine(node["name"].text, context.of(node["body"]))


def _call(node: Node, context: Context) -> Code:
    key = name_key(node.text)
    if context.lookup(key) is None:
        message = f"Karel does not know {quoted(node.text)}: it is not defined."
        return context.report(node, message, unknown=True)
    return Step(Site(node)), Call(Site(node), key)


def _if(node: Node, context: Context) -> Code:
    test, then = context.of(node["test"]), context.of(node["then"])
    otherwise = context.each(node.all("else"))
    site = Site(node["test"])
    return test if isinstance(test, Halt) else (Step(site), If(site, test, then, otherwise))


def _while(node: Node, context: Context) -> Code:
    test, body = context.of(node["test"]), context.of(node["body"])
    site = Site(node["test"])
    return test if isinstance(test, Halt) else While(site, Step(site), test, body)


def _iterate(node: Node, context: Context) -> Code:
    count, body = context.of(node["number"]), context.of(node["body"])
    return count if isinstance(count, Halt) else Repeat(Site(node["number"]), count, body)


def _not(node: Node, context: Context) -> Value | Halt:
    test = context.of(node["test"])
    return test if isinstance(test, Halt) else negate(test)


def _number(node: Node, context: Context) -> int | Halt:
    digits = node.text.lstrip("0") or "0"
    if len(digits) > len(str(MAX_REPEATS)):
        return context.report(node, f"This number is too large. The limit is {MAX_REPEATS:,}.")
    return int(digits)


def declaration(root: Node, path: Path) -> tuple[Path, str]:
    place = root.template.slots["definitions"], len(root.all("definitions"))
    return (place,), f"DEFINE {node_at(root, path).text} AS"


def query(node: Node, context: Context) -> Query:
    test = context.of(node)
    return Query(test, test, lambda word: (bool(word), "true" if word else "false"))


def _action(action: Do) -> Rule:
    return lambda node, context: (Step(Site(node)), action)


def _constant(meaning: object) -> Rule:
    return lambda node, context: meaning


RULES: dict[str, Rule] = {
    "program": _program,
    "definition": _definition,
    "move": _action(robot.MOVE),
    "turnleft": _action(robot.TURN_LEFT),
    "pickbeeper": _action(robot.PICK),
    "putbeeper": _action(robot.PUT),
    "turnoff": lambda node, context: (Step(Site(node)), Halt(Site(node), FINISHED)),
    "if": _if,
    "while": _while,
    "iterate": _iterate,
    "block": lambda node, context: context.each(node.all("body")),
    "call": _call,
    **{name: _constant(value) for name, _, value in TESTS},
    "not": _not,
    "name": _constant(None),
    "number": _number,
}
