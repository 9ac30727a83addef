"""Decides where typed text goes, and what the screen shows until that text is finished.

The text is one word. Or, in a language that has phrases, it is a line's worth, up to the
terminator or the keyword before a body.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from editor.document.state import Cursor, Selection, State, Typing
from editor.editing import openings, phrases, reading
from editor.editing.openings import Opening
from editor.editing.reading import Reading
from languages.syntax import tree
from languages.syntax.layout import comment_piece
from languages.syntax.lexer import NAME, Token
from languages.syntax.parser import parse_program
from languages.syntax.template import Gap, Item
from languages.syntax.tree import Comment


class Placer:
    def __init__(self, typing: Typing) -> None:
        self.typing, self.text = typing, typing.text
        self.base = base = typing.base
        self.grammar = base.grammar
        ways = openings.ahead(base)
        self.ways, self.behind = ways[typing.skip :], ways[: typing.skip]
        self.tokens = self.grammar.lexer.tokens(self.text)[:-1]
        self.filled: Selection | None = None
        """Where the nodes went, once they have been placed."""

    def item(self, way: Opening) -> Item:
        return tree.item_at(self.base.root, way.path) if way.path else Item(Gap(), sort=way.sort)

    def is_aside(self, way: Opening) -> bool:
        """A place within a line where something more may be added, but nothing is missing."""
        return way.kind == "insert" and not self.item(way).lines

    @cached_property
    def spot(self) -> Opening | None:
        """Where a hole shows for the text to come."""
        grown = None
        for way in self.ways:
            if way.kind == "grow" and way.item and self.base.verbatim:
                grown = way
            elif way.sort and not self.is_aside(way):
                return way
            elif way.kind == "keyword" and grown:
                break
        return grown

    def further_out(self) -> int | None:
        """The place among the openings of the next line out from the spot, if there is one."""
        if self.spot is None or self.spot.kind == "hole":
            return None
        here = self.ways.index(self.spot)
        further = (
            n for n, way in enumerate(self.ways) if n > here and way.sort and not self.is_aside(way)
        )
        return next(
            (n for n in further if not self.base.language.is_outside(self.ways[n].path)), None
        )

    def takes(self, way: Opening, key: str, asides: bool = True) -> bool:
        """A new line leaves the old one's optional parts behind, unless typing is verbatim."""
        if self.is_aside(way) or (way.kind == "option" and not way.keyword.isalpha()):
            is_ended = self.typing.is_separated or (
                self.base.comment and self.grammar.lexer.separators
            )
            if not asides or is_ended or (self.typing.new_line and not self.base.verbatim):
                return False
        return key in self.grammar.starts[way.sort] if way.sort else key == way.keyword

    def find(self, key: str, asides: bool = True) -> Opening | None:
        """The first opening that takes `key`, without putting a node beyond an unfilled hole."""
        grown, blocker = None, None
        passed = [way for way in reversed(self.behind) if way.kind == "option"]
        for way in self.ways:
            if way.kind == "keyword" and grown:
                break
            if way.kind == "option" and self.typing.is_separated and self.grammar.has_phrases:
                passed.append(way)
                continue
            if not self.takes(way, key, asides):
                if way.kind == "hole" and not (self.item(way).many and self.item(way).lines):
                    blocker = blocker or way
            elif way.kind == "grow" and way.item and self.base.verbatim:
                grown = way
            elif not (blocker and way.sort):
                return way
        is_held = blocker is not None and not self.item(blocker).lines
        around = [way for way in openings.around(self.base) if not (is_held and way.sort)]
        return grown or next((way for way in (*passed, *around) if self.takes(way, key)), None)

    def ways_for(self, token: Token) -> list[Opening]:
        """As a keyword, and then as a name."""
        keys = [token.key, NAME] if token.is_name else [token.key]
        found = [self.find(key, asides) for key in keys for asides in (True, False)]
        return [way for way in dict.fromkeys(found) if way]

    def or_nearest(self, way: Opening | None) -> Opening:
        """Text that fits nowhere stays where it was typed, or as near as can be."""
        return way or self.spot or [each for each in openings.around(self.base) if each.sort][-1]

    @cached_property
    def _choice(self) -> tuple[Opening, Reading | None]:
        ways = self.ways_for(self.tokens[0]) if self.tokens else []
        if ways[:1] and not self.base.verbatim and (own := self._skeletons_own()):
            ways.insert(0, own)
        for way in ways:
            if not way.sort and len(self.tokens) == 1:
                return way, None
            if way.sort and self.grammar.has_phrases:
                if read := reading.read(self.grammar, self.item(way), self.text):
                    return way, read
        return self.or_nearest(next((way for way in ways if way.sort), None)), None

    def _skeletons_own(self) -> Opening | None:
        """In a new file, a first `begin` is the one that is there already."""
        ways = (
            way
            for way in openings.around(self.base)
            if way.keyword == self.tokens[0].key and not way.path
        )
        way = next(ways, None) if self.base.on_hole and self.base.cursor.path else None
        return (
            way
            if way and way.item < self.base.cursor.path[0][0] and _is_skeleton(self.base)
            else None
        )

    @property
    def way(self) -> Opening:
        return self._choice[0]

    @property
    def reading(self) -> Reading | None:
        return self._choice[1] if self.text else None

    @property
    def is_valid(self) -> bool:
        if self.grammar.has_phrases and self.way.sort:
            return self.reading is not None
        return len(self.tokens) == 1 and self.takes(self.way, self.tokens[0].key)

    @property
    def is_over(self) -> bool:
        """Whether what is typed next, unless it lengthens the last word, starts something new."""
        if not self.is_valid:
            return self.typing_over() is not None or (
                self.tokens[-1:] != [] and self.tokens[-1].key == self.grammar.terminator
            )
        if self.reading is None:
            return True
        state = self.finished()
        items, piece = state.node.template.items, state.cursor.piece
        if self.reading.offset is not None or piece < 0 or not items:
            return False
        if items[piece].keyword != self.tokens[-1].key:
            return False
        if piece + 1 < len(items):
            return items[piece + 1].lines
        return items[piece].keyword == self.grammar.terminator

    def finished(self) -> State:
        """The state once the text has ended."""
        return self._finished

    @cached_property
    def _finished(self) -> State:
        return self._placed(self.way, self.text)

    def waiting(self) -> State:
        """Before any text: the cursor is where it would go."""
        base, spot = self.base, self.spot
        if self.typing.opens_hole and spot:
            if spot.kind == "hole":
                return replace(base, cursor=Cursor(spot.path))
            lifted, comments = self._lifted()
            hole = self.grammar.hole(spot.sort).with_comments(comments)
            return replace(openings.fill(lifted, spot, [hole])[0], verbatim=base.verbatim)
        return self._moved_on(base)

    def _moved_on(self, state: State) -> State:
        following = state.neighbour(1)
        if following and state.cursor == Cursor.after(state.span) and following.piece >= 0:
            same_line = following in state.listing.line(state.line)
            if same_line or following.role == "hole" or self.typing.new_line:
                return replace(state, cursor=Cursor.before(following))
        return state

    def unfinished(self) -> State:
        text, lexer = self.text, self.grammar.lexer
        if over := self.typing_over():
            return replace(self.base, cursor=Cursor(over.path, over.item, len(text)))
        is_word = len(self.tokens) == 1 and text == self.tokens[0].text
        if self.reading and not (is_word and self._is_only_a_name()):
            state = self.finished()
            moved = self._moved_on(state)
            return (
                moved
                if text[-1].isspace()
                or (moved.on_hole and state.span.role in ("mark", "separator"))
                else state
            )
        if self.grammar.has_phrases or not is_word:
            return self._draft(self.way) if self.way.sort else self.finished()
        for alias, keyword in lexer.lexicon.aliases.items():
            # The short spelling has expanded already, and the rest is typed over.
            if self.begins(alias, text) and self.begins(text, keyword):
                if way := self.find(keyword):
                    state = self._placed(way, keyword)
                    return replace(state, cursor=state.cursor._replace(offset=len(text)))
        spot = self.spot
        if spot and self.way.sort and self.way != spot:
            likely = [*self.grammar.starts[spot.sort], *(each.keyword for each in self.ways)]
            if any(self.begins(text, keyword) for keyword in likely):
                return self._draft(spot)
        return self.finished() if self.is_valid else self._draft(self.way)

    def _is_only_a_name(self) -> bool:
        """A lone name does not say yet which template it begins."""
        assert self.reading
        first = self.reading.nodes[0]
        return self.tokens[0].is_name and not first.template.first and self.item(self.way).lines

    def _draft(self, way: Opening) -> State:
        """The text as typed, in place of a node."""
        base, comments = self._lifted()
        node = self.grammar.invalid(way.sort, self.text).with_comments(comments)
        state, _ = openings.fill(base, way, [node])
        cursor = state.cursor._replace(offset=len(self.text))
        return replace(state, cursor=cursor, verbatim=self._stays_verbatim(way))

    def typing_over(self) -> Opening | None:
        """The keyword under the cursor, if the word so far is a beginning of it."""
        if self.typing.opens_hole and self.spot:
            return None
        way = next(
            (way for way in self.ways if way.kind != "option" and not self.is_aside(way)), None
        )
        if way is None or way.kind != "keyword" or (self.ways[0] != way and self.reading):
            return None
        return (
            way
            if len(self.text) < len(way.keyword) and self.begins(self.text, way.keyword)
            else None
        )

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

    def _passed(self, way: Opening) -> list[Opening]:
        return self.ways[: self.ways.index(way)] if way in self.ways else []

    def _stays_verbatim(self, way: Opening) -> bool:
        return self.base.verbatim and not any(each.kind == "keyword" for each in self._passed(way))

    def _placed(self, way: Opening, text: str) -> State:
        base, comments = self._lifted()
        if not way.sort:
            state = self._type_over(base, way, comments, self._passed(way))
            return replace(state, verbatim=way.kind == "keyword" or self.base.verbatim)
        if self.reading:
            return self._placed_reading(base, way, comments, self.reading)
        templates = self.grammar.starts[way.sort].get(self.grammar.lexer.key(text))
        if templates is None or self.grammar.has_phrases:
            state = phrases.insert(base, way, "".join(each.text + "\n" for each in comments) + text)
        elif (
            way.kind == "grow"
            and not way.item
            and templates[0].name == self.grammar.sorts[way.sort].block
        ):
            # BEGIN, typed before a lone statement, takes that statement in.
            block, _ = self.grammar.block([tree.node_at(base.root, way.path)])
            state = base.with_node(
                way.path, block.with_comments(comments), Cursor(way.path, 0, len(text))
            )
        else:
            node = self.grammar.expand(templates[0], text).with_comments(comments)
            state, self.filled = openings.fill(base, way, [node])
            state = state.at(Cursor.after(state.span))
        return replace(state, verbatim=self._stays_verbatim(way))

    def _placed_reading(
        self, base: State, way: Opening, comments: list[Comment], read: Reading
    ) -> State:
        nodes = [tree.commented(read.nodes[0], comments), *read.nodes[1:]]
        verbatim = self._stays_verbatim(way)
        if base.language.recognises(self.text) and _is_skeleton(base) and base.root.parts[0]:
            # The program's own heading takes the place of the skeleton's.
            way = Opening("hole", ((0, 0),), way.sort)
        state, self.filled = openings.fill(base, way, nodes)
        span, following = reading.typed_spans(state, self.filled, read)
        state = state.at(reading.cursor_in(span, read, state))
        ends_line = following is None or following not in state.listing.line(state.line)
        is_spelt = ends_line and span.role in ("keyword", "mark") and len(self.tokens) > 1
        return replace(state, verbatim=verbatim or (is_spelt and self.item(way).lines))

    def _type_over(
        self, state: State, way: Opening, comments: list[Comment], passed: Sequence[Opening]
    ) -> State:
        node = old = tree.node_at(state.root, way.path)
        slot = node.template.items[way.item].option
        if way.kind == "option" and slot is not None:
            node = node.with_part(slot, [self.grammar.hole(node.template.items[slot].sort)])
        elif (closed := node.template.items[slot := way.item - 1]).many and closed.lines:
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


def _is_skeleton(state: State) -> bool:
    skeleton = parse_program(state.grammar, state.language.skeleton)
    return state.root.depth == skeleton.depth and tree.same(state.root, skeleton)
