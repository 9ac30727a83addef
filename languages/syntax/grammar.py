"""A language's table of templates, indexed for the parser, the printer and the editor."""

from collections.abc import Sequence

from languages.syntax.lexer import Lexer, Lexicon
from languages.syntax.template import HOLE, INVALID, Sort, Template
from languages.syntax.tree import Fault, Node


class Grammar:
    """The first sort is that of a whole program."""

    def __init__(
        self, lexicon: Lexicon, sorts: Sequence[Sort], templates: Sequence[Template]
    ) -> None:
        self.sorts = {sort.name: sort for sort in sorts}
        self.start = sorts[0].name
        self.templates = {template.name: template for template in templates}
        self._holes = {sort: Template(HOLE, sort, "@hole") for sort in self.sorts}
        self._invalid = {sort: Template(INVALID, sort, "@invalid") for sort in self.sorts}
        self.starts = {sort: {f"<{sort}>": self._holes[sort]} for sort in self.sorts}
        """For each sort, the template that each first token begins."""
        for template in templates:
            self.starts[template.sort][template.first] = template
        self.keywords = {item.keyword for each in templates for item in each.items} - {""}
        own_lines = {item.sort for each in templates for item in each.items if item.lines}
        self.line_starts = {key for sort in own_lines for key in self.starts[sort]} & self.keywords
        """The keywords that begin a statement, or anything else that has lines of its own."""
        separators = {sort.separator for sort in sorts} - {""}
        holes = {f"<{sort}>" for sort in self.sorts}
        self.lexer = Lexer(lexicon, self.keywords | holes, separators)

    def of_sort(self, sort: str) -> list[Template]:
        return [template for template in self.templates.values() if template.sort == sort]

    def hole(self, sort: str) -> Node:
        return Node(self._holes[sort], text=f"<{sort}>")

    def invalid(self, sort: str, text: str, fault: Fault | None = None) -> Node:
        return Node(self._invalid[sort], text=text, fault=fault)

    def expand(self, template: Template, text: str = "") -> Node:
        """A new node, with a hole in each slot that is not optional."""
        parts = tuple(
            (self.hole(item.sort),) if item.wanted and item.option is None else ()
            for item in template.items
        )
        return Node(template, parts, text if template.token else "")

    def is_block(self, node: Node) -> bool:
        return node.template.name == self.sorts[node.sort].block

    def block(self, nodes: Sequence[Node]) -> tuple[Node, int]:
        """The block that groups `nodes`, and the slot that holds them."""
        template = self.templates[self.sorts[nodes[0].sort].block]
        (slot,) = template.slots.values()
        return self.expand(template).with_part(slot, nodes), slot

    def dangles(self, node: Node, slot: int) -> bool:
        """Whether the child in `slot` would steal the keyword after it, as an IF does an ELSE."""
        items = node.template.items
        if items[slot].many or slot + 1 == len(items) or not node.shows(slot + 1):
            return False
        keyword, (child,) = items[slot + 1].keyword, node.parts[slot]
        while child.parts:
            inner = child.template.items
            last = len(inner) - 1
            while not child.shows(last):
                if child.template.opens_option(last) and inner[last].keyword == keyword:
                    return True
                last -= 1
            if not child.parts[last]:
                return False
            child = child.parts[last][-1]
        return False
