"""The built-in functions. Given an array, most work on each element."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial, reduce
from typing import TYPE_CHECKING, NamedTuple

from interpreter.ops import Reserve, Store
from interpreter.values import Operator, apply, binary, constant, load, slot, unary, within
from languages.plcs import conversions as convert
from languages.plcs import extended, faults, operators, texts
from languages.plcs.builder import UNKNOWN
from languages.plcs.types import (
    BITS,
    FLAG,
    INTEGER,
    LONG,
    REAL,
    TEXT,
    Operand,
    Type,
    in_one_base,
    most_digits,
)
from languages.syntax.tree import Node

if TYPE_CHECKING:
    from languages.plcs.expressions import Translator


class BuiltIn(NamedTuple):
    least: int
    most: int
    help: str
    translate: Callable[..., Operand]
    """Takes the operands; or, if it `takes_nodes`, the translator and the arguments."""
    takes_nodes: bool = False


class _Misuse(Exception):
    pass


def call(build: Translator, node: Node, name: str, arguments: Sequence[Node]) -> Operand:
    least, most, help, translate, takes_nodes = BUILT_INS[name]
    if not least <= len(arguments) <= most:
        wanted = str(least) if least == most else f"{least} to {most}"
        return build.error(
            node,
            f"{name} takes {wanted} argument{'s' * (most != 1)}, not {len(arguments)}. {help}.",
        )
    try:
        return (
            translate(build, *arguments)
            if takes_nodes
            else translate(*map(build.expression, arguments))
        )
    except _Misuse as misuse:
        return build.error(node, f"{name} {misuse}.")


def _known(operand: Operand, low: int = -63, high: int = 63) -> int:
    if not isinstance(operand.exact, Fraction) or not low <= operand.exact <= high:
        raise _Misuse(f"needs a number from {low} to {high} written out here")
    return int(operand.exact)


def _abs(operand: Operand) -> Operand:
    type, value, bound, _ = convert.arithmetic(operand)
    return Operand(type, apply(abs, value) if type.is_extended else unary("abs", value), bound)


def _fold(operator: str, *operands: Operand) -> Operand:
    return reduce(partial(operators.numeric, operator), map(convert.arithmetic, operands))


def _rem(dividend: Operand, divisor: Operand) -> Operand:
    size = _fold("mod", _abs(dividend), divisor)
    signed = _fold(
        "*", size, Operand(Type("FIXED", size.type.is_binary, 1), operators.sign(dividend), 1)
    )
    return signed._replace(type=size.type)


def _rounded(way: str, value: float | Fraction, places: int) -> Fraction:
    scaled = Fraction(value) * Fraction(10) ** places
    half_away = math.floor(abs(scaled) + Fraction(1, 2)) * (1 if scaled > 0 else -1)
    return (half_away if way == "round" else int(getattr(math, way)(scaled))) / Fraction(
        10
    ) ** places


def _round(way: str, operand: Operand, digits: Operand | None = None) -> Operand:
    """To a whole number, or for ROUND to `digits` places: binary ones in a FIXED BINARY."""
    type, value, bound, _ = operand = convert.arithmetic(operand)
    places = _known(digits) if digits else 0
    if type.kind == "FLOAT":
        exact = apply(_rounded, constant(way), value, places)
        return Operand(
            type, apply(extended.rounded if type.is_extended else extended.to_real, exact)
        )
    precision = max(1, min(type.precision - type.scale + 1 + places, most_digits(type)))
    result = Type("FIXED", type.is_binary, precision, places)
    if places >= type.scale or way == "trunc":
        return convert.rescaled(operand, result)
    step = int(result.unit / type.unit)
    if way == "round":
        value = value + operators.sign(operand) * (step // 2)
    else:
        value = (
            value - binary("%", value, step)
            if way == "floor"
            else value + binary("%", 0 - value, step)
        )
    return convert.fixed(result, convert.quotient(value, step), bound // step + 1)


def _retyped(
    kind: str, operand: Operand, precision: Operand | None = None, scale: Operand | None = None
) -> Operand:
    """FIXED, FLOAT, BINARY or DECIMAL."""
    type = convert.arithmetic(operand).type
    if kind == "FIXED":
        type = Type("FIXED", type.is_binary, 31 if type.is_binary else 15)
    else:
        type = {"FLOAT": type.floated, "BINARY": type.in_binary, "DECIMAL": type.in_decimal}[kind]()
    if precision:
        type = type._replace(precision=_known(precision, 1), scale=_known(scale) if scale else 0)
    return (
        convert.floated(operand, type) if type.kind == "FLOAT" else convert.rescaled(operand, type)
    )


def _precisely(
    operator: str, x: Operand, y: Operand, precision: Operand, scale: Operand | None = None
) -> Operand:
    x, y = convert.arithmetic(x), convert.arithmetic(y)
    if "FLOAT" in (x.type.kind, y.type.kind):
        return operators.numeric(operator, x, y)
    first, second = in_one_base(x.type, y.type)
    type = Type("FIXED", first.is_binary, _known(precision, 1), _known(scale) if scale else 0)
    return operators.fixed_operation(
        operator, convert.rescaled(x, first), convert.rescaled(y, second), type
    )


def _atan(name: str, *operands: Operand) -> Operand:
    return operators.function(name + "2" * (len(operands) == 2), *operands)


def _bitwise(operator: Operator, *operands: Operand) -> Operand:
    type = LONG if any(each.type.in_binary().precision > 31 for each in operands) else INTEGER
    return Operand(type, reduce(partial(binary, operator), map(convert.whole, operands)))


def _shift(operator: Operator, operand: Operand, count: Operand) -> Operand:
    """Within 32 bits, or 64 for a long operand."""
    type = LONG if operand.type.is_binary and operand.type.precision > 31 else INTEGER
    size = type.precision + 1
    failure = faults.error("domain", "A shift must be by {low} to {high} places, not {value}.")
    unsigned = binary("&", convert.whole(operand), 2**size - 1)
    shifted = binary(operator, unsigned, within(convert.whole(count), 0, size - 1, failure))
    half = 2 ** (size - 1)
    return convert.fixed(type, binary("&", shifted + half, 2**size - 1) - half)


def _on_strings(
    function: Callable[..., object], kinds: str, result: Type | None
) -> Callable[..., Operand]:
    """`kinds` has an s for each string argument, a c for characters, and an n for a number."""

    def translate(*operands: Operand) -> Operand:
        strings = [each for each, kind in zip(operands, kinds, strict=False) if kind == "s"]
        like = BITS if strings and all(each.type.kind == "BIT" for each in strings) else TEXT
        values = [
            convert.whole(each)
            if kind == "n"
            else convert.as_string(each, like if kind == "s" else TEXT).value
            for each, kind in zip(operands, kinds, strict=False)
        ]
        return Operand(result or like, apply(function, *values), 2**31)

    return translate


def _substr(*operands: Operand) -> Operand:
    part = _on_strings(texts.substr, "snn", None)(*operands)
    is_one_bit = part.type.kind == "BIT" and operands[2:] and operands[2].exact == 1
    return Operand(FLAG, apply(texts.first_bit, part.value)) if is_one_bit else part


def _string_of(like: Type, operand: Operand, length: Operand | None = None) -> Operand:
    string = convert.as_string(operand, like)
    if length is None:
        return string
    return Operand(
        like, apply(texts.left, string.value, convert.whole(length), convert.padding(like))
    )


def _bound(which: str, build: Translator, array: Node, number: Node | None = None) -> Operand:
    place = build.place(array)
    if place is None:
        return UNKNOWN
    if not place.dimensions:
        raise _Misuse(f"needs an array, and {place.name} is not one")
    if number is None and len(place.dimensions) > 1:
        raise _Misuse(f"needs to be told which dimension of {place.name}, by a second argument")
    index = _known(build.scalar(number), 1, len(place.dimensions)) if number else 1
    return convert.fixed(INTEGER, getattr(place.dimensions[index - 1], which), 2**31)


def _reduce(operator: str, start: int, build: Translator, array: Node) -> Operand:
    """The total's type is known only once the argument has been translated."""
    with build.apart() as loops, build.elementwise() as sweep:
        item = build.expression(array)
        item = Operand(FLAG, convert.truth(item)) if operator in "&|" else convert.arithmetic(item)
        type = item.type
        if type.kind == "FIXED" and not (operator == "*" and type.scale):
            type = type._replace(precision=most_digits(type))
        elif type.kind != "BIT":
            type = type.floated()
        total = build.temporary(REAL if type.is_short else type, "the total")
        build.code.append(total.write(operators.infix(operator, total.read(), item)))
    if not sweep.dimensions and not build.halt:
        raise _Misuse("needs an array")
    first = Operand(FLAG, start) if type.is_flag else Operand(INTEGER, start, 1, Fraction(start))
    build.code += [total.write(first), *loops]
    return total.read()._replace(type=type)


def _random(build: Translator, seed: Node | None = None) -> Operand:
    """IBM's multiplicative generator. Its state is in memory, so a run repeats exactly."""
    modulus, state = 2**31 - 1, slot(0, "random")
    last = binary("%", build.integer(seed) if seed else load(state), modulus)
    build.code += [
        Reserve(0, "random"),
        Store(state, binary("%", binary("max", last, 1) * 950_706_376, modulus)),
    ]
    return build.held(Operand(REAL, binary("/", unary("real_of", load(state)), float(modulus))))


B = BuiltIn
_MATHEMATICS = {
    "SQRT": "The square root", "EXP": "e to that power", "LOG": "The natural logarithm",
    "LOG2": "The logarithm to base 2", "LOG10": "The logarithm to base 10",
    "SIN": "The sine, of radians", "COS": "The cosine, of radians", "TAN": "The tangent, of radians",
    "SIND": "The sine, of degrees", "COSD": "The cosine, of degrees", "TAND": "The tangent, of degrees",
    "ASIN": "The arc sine", "ACOS": "The arc cosine", "SINH": "The hyperbolic sine",
    "COSH": "The hyperbolic cosine", "TANH": "The hyperbolic tangent", "ATANH": "The inverse of TANH",
    "ERF": "The error function", "ERFC": "1 - ERF(x)", "GAMMA": "The gamma function",
}  # fmt: skip
# fmt: off
BUILT_INS: dict[str, BuiltIn] = {
    "ABS": B(1, 1, "ABS(x) is x without its sign", _abs),
    "MOD": B(2, 2, "MOD(x, y) is what is left of x by y, never negative", partial(_fold, "mod")),
    "REM": B(2, 2, "REM(x, y) is the remainder, with the sign of x", _rem),
    "MIN": B(2, 64, "MIN(x, y) is the least", partial(_fold, "min")),
    "MAX": B(2, 64, "MAX(x, y) is the greatest", partial(_fold, "max")),
    "SIGN": B(1, 1, "SIGN(x) is -1, 0 or 1", lambda x: Operand(INTEGER, operators.sign(x), 1)),
    "FLOOR": B(1, 1, "FLOOR(x) rounds down", partial(_round, "floor")),
    "CEIL": B(1, 1, "CEIL(x) rounds up", partial(_round, "ceil")),
    "TRUNC": B(1, 1, "TRUNC(x) cuts off the fraction", partial(_round, "trunc")),
    "ROUND": B(1, 2, "ROUND(x, n) rounds to n places", partial(_round, "round")),
    **{name: B(1, 1, help, partial(operators.function, name.lower())) for name, help in _MATHEMATICS.items()},
    "ATAN": B(1, 2, "ATAN(x) or ATAN(y, x) is the arc tangent", partial(_atan, "atan")),
    "ATAND": B(1, 2, "ATAN, in degrees", partial(_atan, "atand")),
    "RANDOM": B(0, 1, "RANDOM() is from 0 to 1; RANDOM(n) starts a series", _random, True),
    **{name: B(3, 4, f"{name}(x, y, p, q) is x {op} y with that precision", partial(_precisely, op))
       for name, op in (("ADD", "+"), ("SUBTRACT", "-"), ("MULTIPLY", "*"), ("DIVIDE", "/"))},
    **{name: B(1, 3, f"{name}(x, p, q) is x as {kind}", partial(_retyped, kind))
       for kind in ("FIXED", "FLOAT", "BINARY", "DECIMAL") for name in (kind, kind[:3]) if name not in ("FIX", "FLO")},
    **{name: B(1, 2, f"{name}(x, n) is x as characters", partial(_string_of, TEXT)) for name in ("CHARACTER", "CHAR")},
    "BIT": B(1, 2, "BIT(x, n) is x as bits", partial(_string_of, BITS)),
    "IAND": B(2, 64, "IAND(i, j) has the bits set in both", partial(_bitwise, "&")),
    "IOR": B(2, 64, "IOR(i, j) has the bits set in either", partial(_bitwise, "|")),
    "IEOR": B(2, 2, "IEOR(i, j) has the bits set in just one", partial(_bitwise, "^")),
    "INOT": B(1, 1, "INOT(i) has the other bits", lambda x: _bitwise("^", x, Operand(INTEGER, -1, 1))),
    "ISLL": B(2, 2, "ISLL(i, n) shifts left", partial(_shift, "<<")),
    "ISRL": B(2, 2, "ISRL(i, n) shifts right", partial(_shift, ">>")),
    "LENGTH": B(1, 1, "LENGTH(s) is the number of characters", _on_strings(len, "s", INTEGER)),
    "SUBSTR": B(2, 3, "SUBSTR(s, i, n) is n characters from position i", _substr),
    "INDEX": B(2, 3, "INDEX(s, t) is where t is in s, or 0", _on_strings(texts.index, "ssn", INTEGER)),
    "VERIFY": B(2, 3, "VERIFY(s, t) finds a character not in t", _on_strings(texts.verify, "ssn", INTEGER)),
    "SEARCH": B(2, 3, "SEARCH(s, t) finds a character of t", _on_strings(texts.search, "ssn", INTEGER)),
    "TALLY": B(2, 2, "TALLY(s, t) counts t in s", _on_strings(texts.tally, "ss", INTEGER)),
    "TRIM": B(1, 3, "TRIM(s) is s without outer blanks", _on_strings(texts.trim, "ccc", TEXT)),
    "LEFT": B(2, 3, "LEFT(s, n) is the first n, padded", _on_strings(texts.left, "cnc", TEXT)),
    "RIGHT": B(2, 3, "RIGHT(s, n) is the last n, padded", _on_strings(texts.right, "cnc", TEXT)),
    **{name: B(2, 3, f"{name}(s, n) centres s in n", _on_strings(texts.center, "cnc", TEXT)) for name in ("CENTER", "CENTRE")},
    "COPY": B(2, 2, "COPY(s, n) is s, n times", _on_strings(texts.copy, "sn", None)),
    "REPEAT": B(2, 2, "REPEAT(s, n) is s, and n more", _on_strings(texts.repeat, "sn", None)),
    "REVERSE": B(1, 1, "REVERSE(s) is s backwards", _on_strings(texts.reverse, "s", None)),
    "TRANSLATE": B(2, 3, "TRANSLATE(s, to, from) swaps characters", _on_strings(texts.translate, "ccc", TEXT)),
    "UPPERCASE": B(1, 1, "UPPERCASE(s) is s in capitals", _on_strings(str.upper, "c", TEXT)),
    "LOWERCASE": B(1, 1, "LOWERCASE(s) is s in small letters", _on_strings(str.lower, "c", TEXT)),
    "RANK": B(1, 1, "RANK(c) is a character's code", _on_strings(texts.rank, "c", INTEGER)),
    "BYTE": B(1, 1, "BYTE(n) is the character with that code", _on_strings(texts.byte, "n", TEXT)),
    "COLLATE": B(0, 0, "All 256 characters, in order", lambda: Operand(TEXT, constant(texts.COLLATE))),
    "LBOUND": B(1, 2, "LBOUND(a, d) is the lowest subscript", partial(_bound, "low"), True),
    "HBOUND": B(1, 2, "HBOUND(a, d) is the highest subscript", partial(_bound, "high"), True),
    **{name: B(1, 2, f"{name}(a, d) is the number of subscripts", partial(_bound, "extent"), True) for name in ("DIM", "DIMENSION")},
    "SUM": B(1, 1, "SUM(a) adds all elements", partial(_reduce, "+", 0), True),
    "PROD": B(1, 1, "PROD(a) multiplies all elements", partial(_reduce, "*", 1), True),
    "ANY": B(1, 1, "ANY(a) is whether any element is true", partial(_reduce, "|", 0), True),
    "ALL": B(1, 1, "ALL(a) is whether all elements are true", partial(_reduce, "&", 1), True),
}
# fmt: on
