"""Writes a plan's steps as one LLVM function, with a block for each instruction.

The function takes the memory and a few words of its own, the dials. It records no history.
"""

from collections.abc import Iterable, Sequence
from enum import IntEnum

from interpreter.goal import Goal
from interpreter.instruction import Instruction
from interpreter.machine import Machine
from interpreter.memory import ARGUMENTS, UNSET
from interpreter.native.plan import Plan, following, is_plain, within
from interpreter.native.terms import DECLARATIONS, REGISTERS, Terms, Writer
from interpreter.ops import Copy, Do, Resize, Store

# The dials. After them comes an address and its last value, for each word that is watched.
AT, LEFT, DEPTH_WANTED, STOPS_AT_GOAL, LEFT_AT_GOAL, LEFT_AT_CHANGE, WATCHED = range(7)

_MOST_UNROLLED = 24
_FILL = """
define internal void @fill(ptr %start, i64 %count, i64 %word) {
top:
  br label %test
test:
  %n = phi i64 [0, %top], [%more, %body]
  %is_done = icmp sge i64 %n, %count
  br i1 %is_done, label %done, label %body
body:
  %place = getelementptr i64, ptr %start, i64 %n
  store i64 %word, ptr %place
  %more = add i64 %n, 1
  br label %test
done:
  ret void
}
"""


class Exit(IntEnum):
    RESTING = 0
    """Between two steps: out of budget, at the goal, or at a step to hand back."""
    FAILED = 1
    """Within a step, which has perhaps changed something."""


def translate(plan: Plan, goal: Goal, watched: int, machine: Machine) -> str:
    writer = Writer(machine.counts.stop, machine.memory.stack_end, machine.memory.size)
    return _Translator(plan, goal, watched, writer).module()


def _label(instruction: Instruction) -> str:
    """Arriving at a step counts the one before, and looks at the goal and the budget."""
    return f"{'arrive' if instruction.is_step else 'do'}{instruction.number}"


def _in_order(instructions: Iterable[Instruction]) -> list[Instruction]:
    return sorted(instructions, key=lambda each: -each.number)


class _Translator:
    def __init__(self, plan: Plan, goal: Goal, watched: int, writer: Writer) -> None:
        self.plan, self.goal, self.watched, self.out = plan, goal, watched, writer

    def module(self) -> str:
        out, plan = self.out, self.plan
        inside = {each for step in plan.steps for each in within(step, plan.calls)}
        arrivals = {
            after for each in inside for after in following(each, plan.calls) if after.is_step
        }
        out.put(
            "define i32 @run(ptr noalias %m, ptr noalias %dials) {",
            "start:",
            "%chosen = alloca i64",
        )
        kept = {
            **{name: out.at(address) for address, name in REGISTERS.items()},
            "%left": self.dial(LEFT),
        }
        for name, place in kept.items():
            out.put(f"{name} = alloca i64")
            out.set(name, out.get(place))
        self.switch(
            out.get(self.dial(AT)),
            [(each.number, f"do{each.number}") for each in _in_order(plan.entries)],
        )
        for step in _in_order(arrivals):
            self.arrive(step)
        for instruction in _in_order(inside):
            out.put(f"do{instruction.number}:")
            self.execute(instruction)
        for label, exit in (("rest", Exit.RESTING), ("fail", Exit.FAILED)):
            out.put(f"{label}:")
            for name, place in kept.items():
                out.set(place, out.get(name))
            out.put(f"ret i32 {exit:d}")
        return "\n".join([*out.lines, "}", _FILL, DECLARATIONS, *out.metadata])

    def dial(self, number: int) -> str:
        return self.out.at(number, "%dials")

    def switch(self, word: str, cases: Sequence[tuple[int, str]]) -> None:
        listed = " ".join(f"i64 {number}, label %{label}" for number, label in cases)
        self.out.put(f"switch i64 {word}, label %fail [{listed}]")

    def arrive(self, step: Instruction) -> None:
        out, rest = self.out, f"rest{step.number}"
        out.put(f"{_label(step)}:")
        left = out.let(f"sub i64 {out.get('%left')}, 1")
        out.set("%left", left)
        for number in range(self.watched):
            address, old = (self.dial(WATCHED + 2 * number + n) for n in (0, 1))
            new = out.get(out.at(out.get(address)))
            is_same = out.let(f"icmp eq i64 {new}, {out.get(old)}")
            out.set(old, new)
            self.meet_unless(is_same, LEFT_AT_CHANGE, left, rest)
        if self.goal.depth >= 0:
            is_deeper = out.let(
                f"icmp sgt i64 {out.get('%depth')}, {out.get(self.dial(DEPTH_WANTED))}"
            )
            self.meet_unless(is_deeper, LEFT_AT_GOAL, left, rest)
        if step in self.goal.traps and is_plain(test := self.goal.traps[step]):
            # A test that cannot be computed does not pass.
            missed = out.fresh()
            passes = Terms(out, step.shape, missed).flag(test)
            self.meet_unless(out.let(f"xor i1 {passes}, true"), LEFT_AT_GOAL, left, rest)
            out.put(f"br label %{missed}", f"{missed}:")
        if step in self.plan.entries:
            out.go_on_if(out.let(f"icmp sge i64 {left}, {self.plan.entries[step]}"), rest)
        out.put(f"br label %{f'do{step.number}' if step in self.plan.steps else rest}", f"{rest}:")
        out.set(self.dial(AT), step.number)
        out.put("br label %rest")

    def meet_unless(self, flag: str, dial: int, left: str, rest: str) -> None:
        out, met, onward = self.out, self.out.fresh(), self.out.fresh()
        out.put(f"br i1 {flag}, label %{onward}, label %{met}, !prof !0", f"{met}:")
        out.set(self.dial(dial), left)
        stops = out.let(f"icmp ne i64 {out.get(self.dial(STOPS_AT_GOAL))}, 0")
        out.put(f"br i1 {stops}, label %{rest}, label %{onward}", f"{onward}:")

    def execute(self, me: Instruction) -> None:
        out, terms = self.out, Terms(self.out, me.shape)
        if me.kind == "branch":
            out.put(
                f"br i1 {terms.flag(me.detail)}, label %{_label(me.next)}, "
                f"label %{_label(me.other)}"
            )
        elif me.kind == "call":
            self.call(me, terms)
        elif me.kind == "return":
            self.leave(me)
        else:
            if me.kind == "act":
                self.act(me.detail, terms)
            out.put(f"br label %{_label(me.next)}")

    def act(self, effect: object, terms: Terms) -> None:
        out = self.out
        match effect:
            case Do(checks, updates):
                for check in checks:
                    terms.require(terms.flag(check.test))
                for address, amount, modulus in updates:
                    place = terms.place(address)
                    word = out.let(f"add i64 {out.get(place)}, {terms.word(amount)}")
                    if modulus:
                        word = (
                            terms.of_words("%", word, str(modulus))
                            if modulus & (modulus - 1)
                            else out.let(f"and i64 {word}, {modulus - 1}")
                        )
                    out.set(place, word)
                    terms.forget()
            case Store(address, value, _, length):
                type, word = terms.value(value)
                word = word if type == "i64" else out.let(f"bitcast double {word} to i64")
                if length is None:
                    out.set(terms.place(address), word)
                    return
                count = terms.word(length)
                terms.require(out.let(f"icmp ult i64 {count}, {out.memory_size}"))
                terms.place(address + length)
                out.put(f"call void @fill(ptr {terms.place(address)}, i64 {count}, i64 {word})")
            case Copy(address, source, length):
                size = out.let(f"mul i64 {terms.word(length)}, 8")
                for each in (address + length, source + length):
                    terms.place(each)
                out.put(
                    f"call void @llvm.memmove.p0.p0.i64(ptr {terms.place(address)}, "
                    f"ptr {terms.place(source)}, i64 {size}, i1 false)"
                )
            case Resize(top):
                new, old = terms.word(top), out.get("%top")
                terms.require(out.let(f"icmp ule i64 {new}, {out.stack_end}"))
                for start, end, filler in ((old, new, UNSET), (new, old, 0)):
                    out.put(
                        f"call void @fill(ptr {out.at(start)}, "
                        f"i64 {out.let(f'sub i64 {end}, {start}')}, i64 {filler})"
                    )
                out.set("%top", new)

    def fill(self, base: str, offsets: range, word: int) -> None:
        out = self.out
        if len(offsets) > _MOST_UNROLLED:
            out.put(
                f"call void @fill(ptr {out.at(offsets.start, base)}, "
                f"i64 {len(offsets)}, i64 {word})"
            )
            return
        for offset in offsets:
            out.set(out.at(offset, base), word)

    def call(self, me: Instruction, terms: Terms) -> None:
        out, shape = self.out, me.other.shape
        arguments = [terms.word(each) for each in me.detail]
        frame, depth = out.get("%top"), out.get("%depth")
        top = out.let(f"add i64 {frame}, {shape.size}")
        terms.require(out.let(f"icmp slt i64 {depth}, {self.plan.depth}"))
        terms.require(out.let(f"icmp ule i64 {top}, {out.stack_end}"))
        base = out.at(frame)
        for offset, word in enumerate([me.number, out.get("%frame"), *arguments]):
            out.set(out.at(offset, base), word)
        if shape.has_values:
            self.fill(base, range(ARGUMENTS + len(arguments), shape.size), UNSET)
            for offset in shape.counters:
                out.set(out.at(offset, base), 0)
        for register, word in (
            ("%frame", frame),
            ("%top", top),
            ("%depth", out.let(f"add i64 {depth}, 1")),
        ):
            out.set(register, word)
        out.put(f"br label %{_label(me.other)}")

    def leave(self, me: Instruction) -> None:
        out, size = self.out, me.shape.size
        frame = out.get("%frame")
        base = out.at(frame)
        number, below = out.get(base), out.get(out.at(1, base))
        self.fill(base, range(size if me.shape.has_values else ARGUMENTS), 0)
        if me.shape.grows:
            more = out.let(f"sub i64 {out.get('%top')}, {out.let(f'add i64 {frame}, {size}')}")
            out.put(f"call void @fill(ptr {out.at(size, base)}, i64 {more}, i64 0)")
        out.set("%frame", below)
        out.set("%top", frame)
        out.set("%depth", out.let(f"sub i64 {out.get('%depth')}, 1"))
        self.switch(
            number, [(call.number, _label(call.next)) for call in self.plan.calls[me.shape]]
        )
