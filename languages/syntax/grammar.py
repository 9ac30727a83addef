"""A language's table of templates, indexed for the parser, the printer and the editor."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from languages.syntax.errors import DefinitionError
from languages.syntax.lexer import NAME, Lexer, Lexicon, Token
from languages.syntax.template import HOLE, INVALID, Sort, Template
from languages.syntax.tree import Fault, Node


class Snippet(NamedTuple):
    """A menu entry made of several templates, written as text with holes."""

    sort: str
    text: str
    help: str
    needs: str = ""
    """A name that must have a meaning in scope, for this to be offered."""


class Grammar:
    """The first sort is that of a whole program.

    A language with operators, or with a semicolon in a template, has phrases: its lines are typed
    as text, and parsed as they grow. Any other is typed word by word.
    `refusals` pairs a pattern with what to say of an invalid phrase that matches it.
    `sets_off` tells the nodes that get a blank line on either side.
    """

    def __init__(
        self,
        lexicon: Lexicon,
        sorts: Sequence[Sort],
        templates: Sequence[Template],
        *,
        snippets: Sequence[Snippet] = (),
        refusals: Sequence[tuple[str, str]] = (),
        sets_off: Callable[[Node], bool] | None = None,
    ) -> None:
        self.sorts = {sort.name: sort for sort in sorts}
        self.start = sorts[0].name
        self.templates = {template.name: template for template in templates}
        _check_names(sorts, templates)
        self.snippets, self.refusals, self.sets_off = snippets, refusals, sets_off
        self._holes = {sort: Template(HOLE, sort, "@hole") for sort in self.sorts}
        self._invalid = {sort: Template(INVALID, sort, "@invalid") for sort in self.sorts}
        self._closers: dict[object, frozenset[str]] = {}
        self.starts: dict[str, dict[str, list[Template]]] = {}
        """For each sort, the templates that each first token may begin."""
        for sort in self.sorts:
            self._starts(sort)
        self.infixes = {
            sort: {each.items[1].keyword: each for each in self.of_sort(sort) if each.is_infix}
            for sort in self.sorts
        }
        items = [item for each in templates for item in each.items]
        self.keywords = {word for item in items for word in (item.keyword, item.separator)} - {""}
        self.has_phrases = ";" in self.keywords or any(each.binds for each in templates)
        self.terminator = ";" * (";" in self.keywords)
        own_lines = {item.sort for item in items if item.lines}
        self.line_starts = {key for sort in own_lines for key in self.starts[sort]} & self.keywords
        """The keywords that begin a statement, or anything else that has lines of its own."""
        separators = {sort.separator for sort in sorts} - {""}
        if self.has_phrases and ";" in separators:
            self.terminator = ";"
        self.lexer = Lexer(
            lexicon, self.keywords | {f"<{sort}>" for sort in self.sorts}, separators
        )

    def _starts(self, sort: str, within: tuple[Template, ...] = ()) -> dict[str, list[Template]]:
        if sort not in self.starts:
            holes = [each for each in self.sorts if self.base(each) == self.base(sort)]
            starts = {f"<{each}>": [self._holes[each]] for each in holes}
            for template in self.of_sort(sort):
                if template in within:
                    raise DefinitionError(
                        f"{template.place}: {template.name} can begin with itself, so reading it "
                        "would never end. If it is an operator, say how tightly it binds."
                    )
                for key in () if template.is_infix else self._firsts(template, within):
                    starts.setdefault(key, []).append(template)
            self.starts[sort] = starts
        return self.starts[sort]

    def _firsts(self, template: Template, within: tuple[Template, ...]) -> list[str]:
        firsts = [template.token] * bool(template.token)
        for item in template.items:
            firsts += (
                [item.keyword] if item.keyword else self._starts(item.sort, (*within, template))
            )
            if item.keyword or item.wanted:
                break
        return [*dict.fromkeys(firsts)]

    def begun_by(self, sort: str, token: Token) -> list[Template]:
        """Those that take the token as a keyword come before those that take it as a name."""
        starts = self.starts[sort]
        found = starts.get(token.key, [])
        if token.is_name and token.key != NAME:
            return [*found, *(each for each in starts.get(NAME, ()) if each not in found)]
        return found

    def outer_starts(self, sort: str) -> set[str]:
        """The keywords that begin a definition, or whatever else a list of `sort` cannot hold."""
        items = [item for each in self.of_sort(self.start) for item in each.items]
        outer = {item.sort for item in items if item.lines and not item.wanted} - {sort}
        return {key for each in outer for key in self.starts[each]} - {
            *self.starts[sort]
        } & self.keywords

    def closers(self, template: Template, slot: int, outer: frozenset[str]) -> frozenset[str]:
        """The tokens that end the lines in a slot, as they begin what follows it or `outer` do."""
        if (template, slot, outer) not in self._closers:
            found, item = {*outer, *template.closers(slot)}, template.items[slot]
            following = [each.sort for each in template.items[slot + 1 : slot + 2] if each.lines]
            if template.takes_the_rest and item.many and template.sort != self.start:
                following = [template.sort]
            found.update(*(self.starts[each] for each in following))
            found |= self.outer_starts(item.sort) if item.many else set()
            self._closers[template, slot, outer] = frozenset(found - self.starts[item.sort].keys())
        return self._closers[template, slot, outer]

    def of_sort(self, sort: str) -> list[Template]:
        return [each for each in self.templates.values() if self.base(each.sort) == self.base(sort)]

    def base(self, sort: str) -> str:
        return self.sorts[sort].like or sort

    def ends_by_itself(self, sort: str) -> bool:
        """Whether its lines end with a terminator, and not just where something else begins."""
        return bool(self.terminator) and not self.sorts[sort].separator

    def suits(self, sort: str, slot: str) -> bool:
        """Whether a menu at a slot should offer this sort, of all that may stand there."""
        return slot in (sort, self.base(sort)) or sort == self.base(slot)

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
        """Whether it only groups. A DO is a block until it gets a heading."""
        if node.template.name != self.sorts[node.sort].block:
            return False
        return not any(node.parts[: self.body_slot(node.template)])

    def body_slot(self, template: Template) -> int:
        return next(index for index, item in enumerate(template.items) if item.lines)

    def block(self, nodes: Sequence[Node]) -> tuple[Node, int]:
        """The block that groups `nodes`, and the slot that holds them."""
        template = self.templates[self.sorts[nodes[0].sort].block]
        slot = self.body_slot(template)
        return self.expand(template).with_part(slot, nodes), slot

    def guard(self, node: Node, slot: int) -> tuple[Node, int] | None:
        """The block or the parentheses that the child in `slot` needs, to be read back there."""
        if node.template.items[slot].many or not node.parts[slot]:
            return None
        (child,) = node.parts[slot]
        sort = self.sorts[self.base(child.sort)]
        if sort.block and self.dangles(node, slot):
            return self.block([child])
        is_open_to_the_left = child.template.is_infix or slot == 0
        if is_open_to_the_left and 0 < child.template.binds < node.template.needs(slot):
            template = self.templates[sort.parentheses]
            (inner,) = template.slots.values()
            return self.expand(template).with_part(inner, [child]), inner
        return None

    def dangles(self, node: Node, slot: int) -> bool:
        """Whether the child in `slot` would steal the keyword after it, as an IF does an ELSE."""
        items = node.template.items
        if items[slot].many or slot + 1 == len(items) or not node.shows(slot + 1):
            return False
        keyword, (child,) = items[slot + 1].keyword, node.parts[slot]
        while keyword and child.parts:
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


def _check_names(sorts: Sequence[Sort], templates: Sequence[Template]) -> None:
    known, faults, seen = {each.name for each in sorts}, [], set()
    for template in templates:
        for sort in dict.fromkeys([template.sort, *(item.sort for item in template.items)]):
            if sort and sort not in known:
                faults.append(
                    f'{template.place}: There is no sort "{sort}". Add it to the sorts, '
                    f"or use one of: {', '.join(sorted(known))}."
                )
        if template.name in seen or template.name in (HOLE, INVALID):
            faults.append(
                f'{template.place}: The name "{template.name}" is taken. '
                "Give this template another."
            )
        if not (template.token or template.items) or (
            template.items and template.items[0].option is not None
        ):
            faults.append(
                f"{template.place}: {template.name} must begin with "
                "a keyword or a slot that is not optional."
            )
        seen.add(template.name)
    for each in sorts:
        if each.like and each.like not in known:
            faults.append(
                f'{each.place}: There is no sort "{each.like}" for {each.name} to be like.'
            )
        for name in {each.block, each.parentheses} - {"", *seen}:
            faults.append(f'{each.place}: There is no template "{name}". Add it, or name another.')
    if faults:
        raise DefinitionError("\n".join(faults))
