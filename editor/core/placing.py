"""Decides where a typed word goes, and what the screen shows until the word is finished."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from editor.core import openings
from editor.core.openings import Opening
from editor.core.state import Cursor, State, Typing
from languages.syntax import tree
from languages.syntax.layout import comment_piece
from languages.syntax.parser import parse_one
from languages.syntax.tree import Comment


class Placer:
    def __init__(self, typing: Typing) -> None:
        self.typing = typing
        self.base = base = typing.base
        self.grammar = base.grammar
        ways = openings.ahead(base)
        self.ways, self.behind = ways[typing.skip :], ways[: typing.skip]

    @cached_property
    def spot(self) -> Opening | None:
        """Where a hole shows for the word to come."""
        grown = None
        for way in self.ways:
            if way.kind == "grow" and way.item and self.base.verbatim:
                grown = way
            elif way.sort:
                return way
            elif way.kind == "keyword" and grown:
                break
        return grown

    def takes(self, way: Opening, key: str) -> bool:
        return key in self.grammar.starts[way.sort] if way.sort else key == way.keyword

    def find(self, key: str) -> Opening | None:
        """The first opening that takes `key`, without putting a node beyond an unfilled hole."""
        grown, blocked = None, False
        for way in self.ways:
            if way.kind == "keyword" and grown:
                break
            if not self.takes(way, key):
                is_required = way.kind == "hole" and not self._in_list(way)
                blocked = blocked or is_required
            elif way.kind == "grow" and way.item and self.base.verbatim:
                grown = way
            elif not (blocked and way.sort):
                return grown if blocked and grown else way
        passed = [way for way in reversed(self.behind) if way.kind == "option"]
        around = [
            way
            for way in openings.around(self.base)
            if not (blocked and self._inline() and way.sort)
        ]
        return grown or next((way for way in (*passed, *around) if self.takes(way, key)), None)

    def _in_list(self, way: Opening) -> bool:
        return bool(way.path) and tree.item_at(self.base.root, way.path).many

    def _inline(self) -> bool:
        spot = self.spot
        return bool(spot and spot.path and not tree.item_at(self.base.root, spot.path).lines)

    def or_nearest(self, way: Opening | None) -> Opening:
        """Text that fits nowhere stays where it was typed, or as near as can be."""
        return way or self.spot or [each for each in openings.around(self.base) if each.sort][-1]

    def finished(self) -> State:
        """The state once the word has ended."""
        text = self.typing.text
        return self._placed(self.or_nearest(self.find(self.grammar.lexer.key(text))), text)

    def shown(self) -> State:
        """The state while the word may still grow."""
        state = self._unfinished() if self.typing.text else self._waiting()
        return replace(state, typing=self.typing, menu_open=True)

    def _waiting(self) -> State:
        """Before a word: the cursor is where the word would go."""
        base, spot = self.base, self.spot
        if self.typing.opens_hole and spot:
            if spot.kind == "hole":
                return replace(base, cursor=Cursor(spot.path))
            lifted, comments = self._lifted()
            hole = self.grammar.hole(spot.sort).with_comments(comments)
            return replace(openings.fill(lifted, spot, [hole]), verbatim=base.verbatim)
        following = base.neighbour(1)
        if following and base.cursor == Cursor.after(base.span) and following.piece >= 0:
            same_line = following in base.listing.line(base.line)
            if same_line or following.role == "hole" or self.typing.new_line:
                return replace(base, cursor=Cursor.before(following))
        return base

    def _unfinished(self) -> State:
        text, lexer = self.typing.text, self.grammar.lexer
        if over := self.typing_over():
            return replace(self.base, cursor=Cursor(over.path, over.item, len(text)))
        for alias, keyword in lexer.lexicon.aliases.items():
            # The short spelling has expanded already, and the rest is typed over.
            if self.begins(alias, text) and self.begins(text, keyword):
                if way := self.find(keyword):
                    state = self._placed(way, keyword)
                    return replace(state, cursor=state.cursor._replace(offset=len(text)))
        way, spot = self.or_nearest(self.find(lexer.key(text))), self.spot
        if spot and way.sort and way != spot:
            likely = [*self.grammar.starts[spot.sort], *(each.keyword for each in self.ways)]
            if any(self.begins(text, keyword) for keyword in likely):
                way = spot
        return self._placed(way, text)

    def typing_over(self) -> Opening | None:
        """The keyword under the cursor, if the word so far is a beginning of it."""
        if not self.ways or (self.typing.opens_hole and self.spot):
            return None
        way, text = self.ways[0], self.typing.text
        is_partial = len(text) < len(way.keyword) and self.begins(text, way.keyword)
        return way if way.kind == "keyword" and is_partial else None

    def begins(self, start: str, word: str) -> bool:
        fold = self.grammar.lexer.lexicon.fold
        return fold(word).startswith(fold(start))

    def _lifted(self) -> tuple[State, list[Comment]]:
        """The comments just typed wait above a later piece. They move to the word that comes."""
        base = self.base
        here = base.comment
        if here is None or here.side != "above":
            return base, []
        node, last = base.node, comment_piece(base.cursor.piece)
        first = next(i for i, each in enumerate(node.comments) if each[1:] == here[1:])
        rest = node.with_comments([*node.comments[:first], *node.comments[last + 1 :]])
        root = tree.replace(base.root, base.cursor.path, rest)
        lifted = [Comment(each.text) for each in node.comments[first : last + 1]]
        return base.at(Cursor(base.cursor.path), root), lifted

    def _placed(self, way: Opening, text: str) -> State:
        base, comments = self._lifted()
        passed = self.ways[: self.ways.index(way)] if way in self.ways else []
        if not way.sort:
            state = self._type_over(base, way, comments, passed)
            return replace(state, verbatim=way.kind == "keyword" or self.base.verbatim)
        template = self.grammar.starts[way.sort].get(self.grammar.lexer.key(text))
        if template is None:
            node = parse_one(self.grammar, way.sort, text)
        else:
            node = self.grammar.expand(template, text)
        state = openings.fill(base, way, [node.with_comments(comments)])
        end = len(node.text or node.template.first)
        skipped = any(each.kind == "keyword" for each in passed)
        cursor = state.cursor._replace(offset=end)
        return replace(state, cursor=cursor, verbatim=self.base.verbatim and not skipped)

    def _type_over(
        self, state: State, way: Opening, comments: list[Comment], passed: Sequence[Opening]
    ) -> State:
        node = old = tree.node_at(state.root, way.path)
        slot = node.template.items[way.item].option
        if way.kind == "option" and slot is not None:
            node = node.with_part(slot, [self.grammar.hole(node.template.items[slot].sort)])
        elif node.template.items[slot := way.item - 1].many:
            # Typing the keyword that closes a list says that the list is complete.
            last = (*way.path, (slot, len(node.parts[slot]) - 1))
            is_passed = any(each[:2] == ("hole", last) for each in passed)
            if is_passed and not node.parts[slot][-1].comments:
                node = node.with_part(slot, node.parts[slot][:-1])
        if comments:
            moved = [each._replace(item=way.item) for each in comments]
            node = node.with_comments([*moved, *node.comments])
        cursor = Cursor(way.path, way.item, len(way.keyword))
        return state.at(cursor) if node is old else state.with_node(way.path, node, cursor)
