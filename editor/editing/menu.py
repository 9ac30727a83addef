"""The menu of what is legal at the cursor, narrowed by what has been typed."""

import re
from dataclasses import replace
from functools import cache
from itertools import islice
from typing import NamedTuple

from editor.document.state import State, Typing
from editor.editing import openings, reading
from editor.editing.placing import Placer
from editor.editing.routing import placer_for
from languages.syntax import tree
from languages.syntax.attributes import Scope
from languages.syntax.lexer import NAME
from languages.syntax.tree import Path

_MOST_NAMES = 24
"""A menu lists no more than this, so that it costs the same in any program. Typing narrows it."""


class Entry(NamedTuple):
    """Choosing an entry is typing its `text`, which may have holes."""

    text: str
    label: str
    help: str
    is_rare: bool = False
    """Enter does not take it unasked, as a name that is not declared yet may begin it."""
    fragment: str = ""
    """What is put in, if `text` is only a fragment's name."""

    @property
    def is_word(self) -> bool:
        return self.text == self.label and " " not in self.text


class Menu(NamedTuple):
    sort: str
    entries: list[Entry]
    chosen: int | None
    """The entry that Enter takes."""
    begun: str = ""
    """The word so far, which an entry replaces."""


def menu(state: State) -> Menu | None:
    """There is one at a hole, and while a word is being typed."""
    if "menu" not in state.known:
        state.known["menu"] = _menu(state)
    found: Menu | None = state.known["menu"]
    return found


def _menu(state: State) -> Menu | None:
    if state.raw and state.grammar.has_phrases:
        return _in_text(state)
    typing = state.typing or Typing(state)
    if state.selection or state.comment or not (typing.text or state.on_hole):
        return None
    if not typing.text and not typing.opens_hole:
        typing = Typing(state.at(state.cursor))
    placer = placer_for(typing)
    begun = _last_word(state, placer.text)
    if placer.text == begun and placer.spot:
        is_aside = bool(begun) and placer.is_aside(placer.way)
        spot = placer.way if is_aside else placer.spot
        return _narrowed(state, spot.sort, _at_opening(placer, spot), begun)
    if not placer.reading or reading.open_ended(state.grammar, placer.text) is not None:
        return None
    path = state.cursor.path
    if not (state.on_hole or (begun and len(placer.tokens) > 1)):
        return None
    item = tree.item_at(state.root, path)
    sort, scope = item.sort, None if item.lines else _scope(placer)
    return _narrowed(state, sort, _fitting(state, path, sort, begun, scope), begun)


def _scope(placer: Placer) -> Scope:
    """Of the place where the text goes, in the tree before it, which is checked already."""
    return placer.base.language.scope(placer.base.root, placer.way.path[:-1])


def _last_word(state: State, text: str) -> str:
    tokens = state.grammar.lexer.tokens(text)[-2:-1]
    is_word = (
        tokens and tokens[0].end == len(text) and state.grammar.lexer.word.fullmatch(tokens[0].text)
    )
    return tokens[0].text if is_word else ""


def _in_text(state: State) -> Menu | None:
    """In a phrase that is being changed, any name in scope."""
    begun = _last_word(state, state.node.text[: state.cursor.offset])
    symbols = (
        islice(state.language.symbols(state.checked, state.cursor.path, "", begun), _MOST_NAMES)
        if begun
        else []
    )
    sort = "name" if "name" in state.grammar.sorts else state.node.sort
    found = _narrowed(
        state, sort, [Entry(each.name, each.name, each.help, True) for each in symbols], begun
    )
    return found if found.entries else None


def _narrowed(state: State, sort: str, entries: list[Entry], begun: str) -> Menu:
    lexer = state.grammar.lexer
    key = lexer.key(begun)

    def fold(text: str) -> str:
        return lexer.lexicon.fold(text).lower()

    start = fold(begun)

    @cache
    def rank(entry: Entry) -> int:
        """0 for the very word, 1 for one that it begins, 2 for one that it is in."""
        text = fold(entry.text)
        if text.startswith(start):
            return int(lexer.word.fullmatch(text[: len(start) + 1]) is not None and text != start)
        if entry.text == key or entry.text.startswith((f"{key} ", f"{key}(", f"{key};")):
            return 0
        is_telling = len(begun) > 2 or not state.grammar.has_phrases
        return (
            2 if is_telling and start in text and start in re.sub("(?i)<[a-z]+>", "", text) else 3
        )

    chosen = state.choice
    if begun:
        entries = sorted((each for each in entries if rank(each) < 3), key=rank)
    if chosen is None and begun and entries:
        # A name that is yet to be declared must be typeable, though it begins another word.
        is_free, best = NAME in state.grammar.starts[sort], entries[0]
        is_likely = rank(best) < 2 and not (state.verbatim or best.is_rare)
        is_asked = best.is_word or rank(best) or state.typing is None or begun == state.typing.text
        chosen = (
            0
            if is_asked
            and (is_likely or not (is_free or (state.verbatim and state.grammar.has_phrases)))
            else None
        )
    return Menu(sort, entries, chosen if state.menu_open else None, begun)


def templates_at(state: State, path: Path, sort: str, scope: Scope | None = None) -> list[Entry]:
    grammar = state.grammar
    scope = scope or state.language.scope(state.root, path[:-1])
    return [
        *(
            Entry(each.text, each.text, each.help)
            for each in grammar.snippets
            if grammar.suits(each.sort, sort)
            and (not each.needs or getattr(scope.lookup(each.needs), "meaning", None))
        ),
        *(
            Entry(each.heading if grammar.has_phrases else each.first, each.label, each.help)
            for each in sorted(grammar.of_sort(sort), key=lambda each: each.sort != sort)
            if each.help and grammar.suits(each.sort, sort)
        ),
    ]


def _fitting(
    state: State, path: Path, sort: str, begun: str, scope: Scope | None = None
) -> list[Entry]:
    """The templates, fragments and names that may stand at `path`."""
    grammar, language = state.grammar, state.language
    templates, like = templates_at(state, path, sort, scope), grammar.base(sort)
    templates += [
        Entry(name, f"{name} (fragment)", " ".join(text.split()), True, text)
        for name, kind, text in state.fragments
        if grammar.base(kind) == like
    ]
    # What a bare name may be depends on the construct that it is in.
    kind = tree.node_at(state.root, path[:-1]).template.name if path and sort == "name" else like
    if sort == "expression" and language.role(state.root, path) == "assigns":
        templates, kind = [], "variable"
    own: list[Entry] = []
    rare: list[Entry] = []
    for each in islice(language.symbols(state.root, path, kind, begun, scope), _MOST_NAMES):
        is_built_in = language.built_ins.get(each.name) is each
        if is_built_in and any(entry.text == each.name for entry in templates):
            continue
        (rare if is_built_in else own).append(Entry(each.name, each.name, each.help, is_built_in))
    if grammar.has_phrases and path and tree.item_at(state.root, path).lines:
        opener, closer = next(iter(grammar.lexer.lexicon.comments.items()))
        heading = Entry(
            opener,
            f"{opener} comment {closer}".rstrip(),
            "Say what the next statements do; they can fold",
        )
        return [*templates, heading, *(each._replace(is_rare=True) for each in own)]
    words = sum(each.is_word for each in templates) if not grammar.has_phrases else 0
    return [*templates[:words], *own, *templates[words:], *rare]


def _at_opening(placer: Placer, spot: openings.Opening) -> list[Entry]:
    base, grammar = placer.base, placer.grammar
    entries = _fitting(base, spot.path, spot.sort, placer.text)
    if over := placer.typing_over():
        entries.insert(0, Entry(over.keyword, over.keyword, "Go on past this keyword"))
    if spot.path and not placer.item(spot).lines:
        return entries
    for way in (*placer.behind, *placer.ways):
        if way.kind == "option" and way.keyword.isalpha() and placer.find(way.keyword) == way:
            owner = tree.node_at(base.root, way.path).template
            if owner.has_lines:
                entries.append(
                    Entry(way.keyword, way.keyword, f"Add the other part of the {owner.first}")
                )
    if placer.text:
        closers = {way.keyword: None for way in placer.ways[placer.ways.index(spot) :]}
        listed = {each.text for each in entries}
        entries += [
            Entry(word, word, "Go on past this keyword")
            for word in closers
            if word[:1].isalpha() and word not in listed
        ]
    outer = {
        way.sort: way
        for way in (*openings.around(base), *placer.ways)
        if way.sort and placer.item(way).lines
    }
    for sort, way in outer.items():
        if sort != spot.sort and NAME not in grammar.starts[sort]:
            entries += [
                each
                for each in _fitting(base, way.path, sort, placer.text)
                if not grammar.lexer.opener(each.text)
            ]
    return entries


def move_choice(state: State, step: int) -> State | None:
    """Moves the highlight, if the open menu takes that arrow key."""
    shown = menu(state)
    if (
        state.raw
        or not (shown and shown.entries and state.menu_open)
        or (shown.chosen is None and step < 0)
    ):
        return None
    chosen = 0 if shown.chosen is None else (shown.chosen + step) % len(shown.entries)
    return replace(state, choice=chosen)
