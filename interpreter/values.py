"""Values: computations on 64-bit words that read memory and change nothing."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

Operator: TypeAlias = Literal["+", "-", "&", ">>", "==", "!=", "<"]
"""A comparison gives 1 or 0. A test passes on anything but 0."""


class _Arithmetic:
    """Lets a translation write `Load(a) + 1` for `Binary("+", Load(a), 1)`."""

    __slots__ = ()

    def _with(self, operator: Operator, other: Value) -> Binary:
        assert isinstance(self, Load | Binary)
        return Binary(operator, self, other)

    def __add__(self, other: Value) -> Binary:
        return self._with("+", other)

    def __sub__(self, other: Value) -> Binary:
        return self._with("-", other)

    def __and__(self, other: Value) -> Binary:
        return self._with("&", other)

    def __rshift__(self, other: Value) -> Binary:
        return self._with(">>", other)


@dataclass(frozen=True, slots=True)
class Load(_Arithmetic):
    """The word at an address."""

    address: Value


@dataclass(frozen=True, slots=True)
class Binary(_Arithmetic):
    operator: Operator
    left: Value
    right: Value


Value: TypeAlias = int | Load | Binary


def negate(test: Value) -> Value:
    """The test that passes where `test` fails. Negating again does not deepen it."""
    if isinstance(test, Binary) and test.operator in ("==", "!="):
        return Binary("!=" if test.operator == "==" else "==", test.left, test.right)
    return Binary("==", test, 0)
