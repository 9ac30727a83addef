"""The menu of what is legal at the cursor, narrowed by what has been typed."""

from dataclasses import replace
from typing import NamedTuple

from editor.core import openings
from editor.core.placing import Placer
from editor.core.state import State, Typing
from languages.syntax import tree
from languages.syntax.lexer import NAME
from languages.syntax.template import Template


class Entry(NamedTuple):
    """Choosing an entry is typing its `word`."""

    word: str
    label: str
    help: str


class Menu(NamedTuple):
    sort: str
    entries: list[Entry]
    chosen: int | None
    """The entry that Enter takes."""


def menu(state: State) -> Menu | None:
    """There is one at a hole, and while a word is being typed."""
    typing = state.typing or Typing(state)
    if state.selection or not (typing.text or state.on_hole):
        return None
    if not typing.text and not typing.opens_hole:
        typing = Typing(state.at(state.cursor))
    placer = Placer(typing)
    if placer.spot is None:
        return None
    sort, fold = placer.spot.sort, state.grammar.lexer.lexicon.fold
    entries, typed = _entries(placer), fold(typing.text)
    if typed:
        key = state.grammar.lexer.key(typing.text)
        matches = [each for each in entries if typed in fold(each.word) or each.word == key]
        entries = sorted(
            matches,
            key=lambda each: (
                typed != fold(each.word) and each.word != key,
                not fold(each.word).startswith(typed),
            ),
        )
    chosen = state.choice
    if chosen is None and typed and entries:
        # A name that is yet to be defined must be typeable, though it begins another word.
        is_free = NAME in state.grammar.starts[sort]
        is_start = fold(entries[0].word).startswith(typed)
        chosen = 0 if not is_free or (is_start and not state.verbatim) else None
    return Menu(sort, entries, chosen if state.menu_open else None)


def _entries(placer: Placer) -> list[Entry]:
    base, spot = placer.base, placer.spot
    assert spot
    grammar = base.grammar
    entries = [_entry(each) for each in grammar.of_sort(spot.sort) if not each.token]
    names = [each for each in base.language.symbols(base.root, spot.path) if each.sort == spot.sort]
    # The program's own words follow the language's, ahead of the longer templates.
    words = sum(each.word == each.label for each in entries)
    entries[words:words] = [Entry(each.name, each.name, each.help) for each in names]
    if over := placer.typing_over():
        entries.insert(0, Entry(over.keyword, over.keyword, "Go on past this keyword"))
    if spot.path and not tree.item_at(base.root, spot.path).lines:
        return entries
    for way in (*placer.behind, *placer.ways):
        if way.kind == "option" and placer.find(way.keyword) == way:
            first = tree.node_at(base.root, way.path).template.first
            entries.append(Entry(way.keyword, way.keyword, f"Add the other part of the {first}"))
    if placer.typing.text:
        closers = {way.keyword: None for way in placer.ways[placer.ways.index(spot) :]}
        listed = {each.word for each in entries}
        entries += [
            Entry(word, word, "Go on past this keyword")
            for word in closers
            if word and word not in listed
        ]
    others = {way.sort: None for way in openings.around(base) if way.sort not in ("", spot.sort)}
    for sort in others:
        if grammar.sorts[sort].spaced:
            entries += [_entry(each) for each in grammar.of_sort(sort) if not each.token]
    return entries


def _entry(template: Template) -> Entry:
    return Entry(template.first, template.label, template.help)


def move_choice(state: State, step: int) -> State | None:
    """Moves the highlight, if the open menu takes that arrow key."""
    shown = menu(state)
    if not (shown and shown.entries and state.menu_open) or (shown.chosen is None and step < 0):
        return None
    chosen = 0 if shown.chosen is None else (shown.chosen + step) % len(shown.entries)
    return replace(state, choice=chosen)
