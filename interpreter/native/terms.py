"""Writes values as LLVM instructions. Whatever the threaded machine might refuse goes to `fail`."""

import struct
from itertools import count

from interpreter.instruction import Shape
from interpreter.memory import DEPTH, FRAME, TOP, UNSET
from interpreter.values import LIBRARY, Term, Value

REGISTERS = {FRAME: "%frame", DEPTH: "%depth", TOP: "%top"}
"""The words that native code keeps out of memory while it runs."""
DECLARATIONS = """
declare {i64, i1} @llvm.sadd.with.overflow.i64(i64, i64)
declare {i64, i1} @llvm.ssub.with.overflow.i64(i64, i64)
declare {i64, i1} @llvm.smul.with.overflow.i64(i64, i64)
declare double @llvm.fabs.f64(double)
declare double @llvm.sqrt.f64(double)
declare void @llvm.memmove.p0.p0.i64(ptr, ptr, i64, i1)
!0 = !{!"branch_weights", i32 100000, i32 1}
!1 = !{!"memory"}
""" + "".join(f"declare double @treadle_{each}(double) nounwind readnone\n" for each in LIBRARY)

_WORD, _REAL = "i64", "double"
_ARITHMETIC = {"+": "add", "-": "sub", "*": "mul", "/": "div"}
_BITWISE = {"&": "and", "|": "or", "^": "xor"}
_ORDERS = {"==": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge"}
_LARGEST_SINGLE = 3.4028234e38


class Writer:
    """The text of one function."""

    def __init__(self, main_frame: int, stack_end: int, memory_size: int) -> None:
        self.main_frame, self.stack_end, self.memory_size = main_frame, stack_end, memory_size
        self.lines: list[str] = []
        self.metadata: list[str] = []
        self._numbers = count()
        self._regions: dict[object, int] = {}
        self._tags: dict[str, str] = {}

    def lies_in(self, place: str, region: object) -> None:
        """Tells LLVM that the pointer never meets one into another region."""
        if region not in self._regions:
            n = self._regions[region] = 2 + len(self.metadata)
            self.metadata += [
                f'!{n} = !{{!"r{n}", !1, i64 0}}',
                f"!{n + 1} = !{{!{n}, !{n}, i64 0}}",
            ]
        self._tags[place] = f", !tbaa !{self._regions[region] + 1}"

    def fresh(self) -> str:
        return f"t{next(self._numbers)}"

    def put(self, *lines: str) -> None:
        self.lines += lines

    def let(self, text: str) -> str:
        name = "%" + self.fresh()
        self.lines.append(f"{name} = {text}")
        return name

    def go_on_if(self, flag: str, otherwise: str) -> None:
        label = self.fresh()
        self.put(f"br i1 {flag}, label %{label}, label %{otherwise}, !prof !0", f"{label}:")

    def get(self, place: str) -> str:
        return self.let(f"load i64, ptr {place}{self._tags.get(place, '')}")

    def set(self, place: str, word: object) -> None:
        self.put(f"store i64 {word}, ptr {place}{self._tags.get(place, '')}")

    def at(self, address: object, base: str = "%m") -> str:
        return self.let(f"getelementptr i64, ptr {base}, i64 {address}")


class Terms:
    """The values of one instruction. Each is a type and a name."""

    def __init__(self, writer: Writer, shape: Shape, fail: str = "fail") -> None:
        self.out, self.shape, self.fail = writer, shape, fail
        self.known: dict[Term, tuple[str, str]] = {}
        self.places: dict[Value, str] = {}

    def forget(self) -> None:
        self.known.clear()
        self.places.clear()

    def require(self, flag: str) -> None:
        self.out.go_on_if(flag, self.fail)

    def word(self, value: Value) -> str:
        return self.value(value)[1]

    def flag(self, value: Value) -> str:
        return self.compare("!=", self.value(value), (_WORD, "0"))

    def value(self, value: Value) -> tuple[str, str]:
        stack = [value]
        while stack:
            term = stack[-1]
            if not isinstance(term, Term) or term in self.known:
                stack.pop()
                continue
            operands = (
                self._summands(term.operands[0]) if term.name in ("word", "real") else term.needed
            )
            if wanted := [
                each for each in operands if isinstance(each, Term) and each not in self.known
            ]:
                stack += reversed(wanted)
            else:
                self.known[term] = self._term(term)
        if isinstance(value, float):
            return _REAL, "0x" + struct.pack(">d", value).hex()
        return self.known[value] if isinstance(value, Term) else (_WORD, f"{value:d}")

    def _summands(self, address: Value) -> list[Value]:
        """An address is summed without checks, as the sum itself is checked."""
        stack, found = [address], []
        while stack:
            value = stack.pop()
            if isinstance(value, Term) and value.name in ("+", "-", "*"):
                stack += value.operands
            else:
                found.append(value)
        return found

    def _unchecked(self, value: Value) -> str:
        if isinstance(value, Term) and value.name in ("+", "-", "*"):
            left, right = map(self._unchecked, value.operands)
            return self.out.let(f"{_ARITHMETIC[value.name]} i64 {left}, {right}")
        return self.word(value)

    def _is_sure(self, address: Value) -> bool:
        """Whether it is a fixed word, or one in the current frame, whose room the call checked."""
        if not isinstance(address, Term):
            return 0 <= address < self.out.memory_size
        if address.name == "slot":
            return True
        if address.name != "+":
            return False
        base, offset = address.operands
        is_frame = isinstance(base, Term) and base.name == "word" and base.operands == (FRAME,)
        if isinstance(offset, Term):
            return (
                is_frame
                and offset.name == "slot"
                and self.shape.levels[offset.detail[0]] is self.shape
            )
        return is_frame and 0 <= offset < self.shape.size

    def place(self, address: Value) -> str:
        """A pointer to the word at an address."""
        if isinstance(address, int) and address in REGISTERS:
            return REGISTERS[address]
        if address not in self.places:
            index = self._unchecked(address)
            if not self._is_sure(address):
                self.require(self.out.let(f"icmp ult i64 {index}, {self.out.memory_size}"))
            self.places[address] = self.out.at(index)
            slots = [
                each.detail
                for each in self._summands(address)
                if isinstance(each, Term) and each.name == "slot"
            ]
            if slots or isinstance(address, int):
                # Frames take turns at the same words, so only the main one's slots are told apart.
                region = "data" if not slots else "frames" if slots[0][0] else slots[0]
                self.out.lies_in(self.places[address], region)
        return self.places[address]

    def compare(self, name: str, left: tuple[str, str], right: tuple[str, str]) -> str:
        order = _ORDERS[name]
        if _REAL in (left[0], right[0]):
            order = "une" if name == "!=" else "o" + order
            return self.out.let(f"fcmp {order} double {self._real(left)}, {self._real(right)}")
        order = order if name in ("==", "!=") else "s" + order
        return self.out.let(f"icmp {order} i64 {left[1]}, {right[1]}")

    def _real(self, value: tuple[str, str]) -> str:
        return value[1] if value[0] == _REAL else self.out.let(f"sitofp i64 {value[1]} to double")

    def _term(self, term: Term) -> tuple[str, str]:
        name, let = term.name, self.out.let
        if name == "slot":
            level, key = term.detail
            return _WORD, str(
                self.shape.levels[level].offsets[key] + (0 if level else self.out.main_frame)
            )
        if name in ("word", "real"):
            word = self.out.get(self.place(term.operands[0]))
            if term.detail:
                self.require(let(f"icmp ne i64 {word}, {UNSET}"))
            return (
                (_WORD, word) if name == "word" else (_REAL, let(f"bitcast i64 {word} to double"))
            )
        if name == "choose":
            return _WORD, self._choice(*term.operands)
        first, *rest = map(self.value, term.operands)
        if name == "within":
            self.require(
                let(
                    f"and i1 {self.compare('>=', first, rest[0])}, "
                    f"{self.compare('<=', first, rest[1])}"
                )
            )
            return first
        if name == "nonzero":
            self.require(self.compare("!=", first, (_WORD, "0")))
            return first
        if name in _ORDERS:
            return _WORD, let(f"zext i1 {self.compare(name, first, rest[0])} to i64")
        if name in ("min", "max"):
            flag = self.compare("<" if name == "min" else ">", first, rest[0])
            return first[0], let(
                f"select i1 {flag}, {first[0]} {first[1]}, {first[0]} {rest[0][1]}"
            )
        if name == "real_of" or _REAL in (first[0], *(each[0] for each in rest)):
            return self._of_reals(name, *(self._real(each) for each in (first, *rest)))
        return _WORD, self.of_words(name, first[1], *(each[1] for each in rest))

    def _choice(self, test: Value, then: Value, otherwise: Value) -> str:
        out, known, places = self.out, self.known, self.places
        yes, no, end = out.fresh(), out.fresh(), out.fresh()
        out.put(f"br i1 {self.flag(test)}, label %{yes}, label %{no}")
        for label, value in ((yes, then), (no, otherwise)):
            self.known, self.places = {**known}, {**places}
            out.put(f"{label}:")
            out.set("%chosen", self.word(value))
            out.put(f"br label %{end}")
        self.known, self.places = known, places
        out.put(f"{end}:")
        return out.get("%chosen")

    def _of_reals(self, name: str, x: str, y: str = "") -> tuple[str, str]:
        let = self.out.let
        if name == "whole":
            return _WORD, let(f"fptosi double {x} to i64")
        if name in ("abs", "sqrt"):
            return _REAL, let(
                f"call double @llvm.{'fabs' if name == 'abs' else name}.f64(double {x})"
            )
        if name in LIBRARY:
            return _REAL, let(f"call double @treadle_{name}(double {x})")
        if name == "single":
            size = _REAL, let(f"call double @llvm.fabs.f64(double {x})")
            fits = self.compare("<=", size, self.value(_LARGEST_SINGLE))
            short = let(f"fpext float {let(f'fptrunc double {x} to float')} to double")
            return _REAL, let(f"select i1 {fits}, double {short}, double {x}")
        return _REAL, x if name == "real_of" else let(f"f{_ARITHMETIC[name]} double {x}, {y}")

    def of_words(self, name: str, x: str, y: str = "") -> str:
        let = self.out.let
        if name in _BITWISE:
            return let(f"{_BITWISE[name]} i64 {x}, {y}")
        if name in _ARITHMETIC:
            pair = let(
                f"call {{i64, i1}} @llvm.s{_ARITHMETIC[name]}.with.overflow.i64(i64 {x}, i64 {y})"
            )
            self.require(let(f"xor i1 {let(f'extractvalue {{i64, i1}} {pair}, 1')}, true"))
            return let(f"extractvalue {{i64, i1}} {pair}, 0")
        if name == "abs":
            opposite = self.of_words("-", "0", x)
            return let(f"select i1 {let(f'icmp slt i64 {x}, 0')}, i64 {opposite}, i64 {x}")
        if name in (">>", "<<"):
            self.require(let(f"icmp ult i64 {y}, 63"))
            return (
                let(f"ashr i64 {x}, {y}")
                if name == ">>"
                else self.of_words("*", x, let(f"shl i64 1, {y}"))
            )
        self.require(let(f"icmp {'sgt' if name == '%' else 'ne'} i64 {y}, 0"))
        if name == "quotient":
            self.require(let(f"icmp ne i64 {x}, {-(2**63)}"))
            return let(f"sdiv i64 {x}, {y}")
        rest = let(f"srem i64 {x}, {y}")
        return let(f"add i64 {rest}, {let(f'and i64 {y}, ' + let(f'ashr i64 {rest}, 63'))}")
