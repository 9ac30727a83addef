"""A run's steps, by the printed lines on which they begin."""

from functools import cached_property

from editor.storage.programs import Text
from interpreter.instruction import Instruction
from interpreter.machine import Machine
from languages.syntax.attributes import Site
from languages.syntax.tree import Node


class Lines:
    """Lines are counted from 0, as in a listing."""

    def __init__(self, text: Text, machine: Machine) -> None:
        self.text, self.machine = text, machine

    @cached_property
    def _steps(self) -> dict[tuple[Node, int], list[Instruction]]:
        found: dict[tuple[Node, int], list[Instruction]] = {}
        for each in self.machine.linked.instructions:
            if each.is_step and not each.resumes and isinstance(each.site, Site):
                found.setdefault(each.site.anchor, []).append(each)
        return found

    @cached_property
    def in_file(self) -> dict[int, list[int]]:
        """For each line of the file, from 1, the printed lines of its steps."""
        found: dict[int, set[int]] = {}
        for step, *_ in self._steps.values():
            assert isinstance(step.site, Site)
            found.setdefault(self.text.place(step.site)[0], set()).add(
                self.text.printed_line(step.site)
            )
        return {line: sorted(printed) for line, printed in found.items()}

    def steps(self, line: int) -> list[Instruction]:
        """Those of the first thing on the line that runs. A loop's head may have several."""
        spans = self.text.listing.line(line) if 0 <= line < self.text.listing.height else []
        found = (self._steps.get((span.node, span.piece)) for span in spans if not span.start)
        return next(filter(None, found), [])

    def counters(self, line: int) -> list[int]:
        counters = self.machine.linked.counters
        return [counters[each] for each in self.steps(line) if each in counters]

    def count(self, line: int) -> int | None:
        """How often the line has executed. None if nothing on it can."""
        counters = self.counters(line)
        return sum(self.machine.memory.words[each] for each in counters) if counters else None
