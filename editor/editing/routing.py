"""Finds the placer for typed text, which may belong to the line before or to a place further on."""

from dataclasses import replace
from itertools import islice

from editor.document.state import State, Typing
from editor.editing.placing import Placer
from languages.syntax.lexer import NAME

_MOST_OVERFLOW = 12


def placer_for(typing: Typing) -> Placer:
    """For the text at the cursor. It may go on from the line before, or have left a hole behind."""
    placer = Placer(typing)
    if typing.text and typing.resume:
        joined = placer_for(replace(typing.resume, text=f"{typing.resume.text}\n{typing.text}"))
        if joined.reading and not _begins_anew(placer):
            return joined
    return _overflow(placer) or _past_begin(placer) or placer


def shown(typing: Typing) -> State:
    """The state while the text may still grow."""
    placer = placer_for(typing)
    state = placer.unfinished() if typing.text else placer.waiting()
    return replace(state, typing=typing, menu_open=True)


def _begins_anew(placer: Placer) -> bool:
    """Whether this is a statement of its own, though the line before lacks its terminator."""
    before = placer.typing.resume
    if not before or placer.base.verbatim or not placer.tokens:
        return False
    is_ended = any(way.keyword == placer.grammar.terminator for way in placer.ways[:2])
    return is_ended and placer.tokens[0].key in placer.grammar.line_starts


def _overflow(placer: Placer) -> Placer | None:
    """For the end of the text, if that belongs to the keyword or the hole that comes next."""
    if len(placer.tokens) < 2 or placer.is_valid:
        return None
    if placer.item(placer.way).lines and placer.grammar.ends_by_itself(placer.way.sort):
        return None
    heads = [
        (Placer(replace(placer.typing, text=placer.text[: token.start].rstrip())), token)
        for token in reversed(placer.tokens[1:][-_MOST_OVERFLOW:])
    ]
    longest = [*islice((each for each in heads if each[0].is_valid), 1)]
    for head, token in (*longest, heads[0]):
        rest = Placer(Typing(head.finished(), placer.text[token.start :]))
        if _goes_next(rest, skipping=not head.is_valid):
            return _overflow(rest) or rest
    return None


def _past_begin(placer: Placer) -> Placer | None:
    """For a statement that is typed among declarations, with the body's keyword left out."""
    if not (placer.grammar.has_phrases and placer.tokens and placer.way.sort):
        return None
    key = NAME if placer.tokens[0].is_name else placer.tokens[0].key
    for number, way in enumerate(placer.ways):
        if way == placer.way and (placer.is_valid or not _is_declared(placer)):
            return None
        if way == placer.way or not way.sort or placer.is_aside(way):
            continue
        typing = replace(placer.typing, skip=placer.typing.skip + number, resume=None)
        first = placer.grammar.of_sort(way.sort)[0]
        if way.kind == "hole" and first.first and first.has_lines and first.items[1].lines:
            begun = Placer(replace(typing, text=first.first)).finished()
            typing = replace(typing, base=begun, skip=0, opens_hole=True)
        elif key not in placer.grammar.starts[way.sort] and way.kind != "hole":
            continue
        rest = Placer(typing)
        return rest if rest.is_valid and rest.way in rest.ways[:1] else None
    return None


def _is_declared(placer: Placer) -> bool:
    language = placer.base.language
    scope = language.scope(placer.base.root, placer.way.path[:-1])
    return (
        scope.lookup(key := language.key(placer.tokens[0].text)) is not None
        or key in language.built_ins
    )


def _goes_next(placer: Placer, *, skipping: bool) -> bool:
    required = [way for way in placer.ways if way.kind in ("keyword", "hole")]
    if placer.typing_over():
        return True
    if placer.tokens[1:] and not placer.is_valid:
        return not skipping and _overflow(placer) is not None
    if not placer.way.sort:
        if placer.way.kind == "option" and not skipping:
            return True
        return placer.way in (required if skipping or placer.grammar.has_phrases else required[:1])
    return not skipping and [placer.way] == required[:1] and not placer.item(placer.way).lines
