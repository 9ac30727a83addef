"""What typing does: characters, Enter, Backspace, and choosing from the menu."""

from dataclasses import replace

from editor.document.state import Cursor, State, Typing
from editor.editing import comments, phrases, reading, removal
from editor.editing.menu import Entry, menu
from editor.editing.openings import Opening
from editor.editing.placing import Placer
from editor.editing.routing import placer_for, shown
from languages.syntax import tree
from languages.syntax.lexer import JUNK
from languages.syntax.tree import Path


def settled(state: State) -> State:
    """Ends whatever is half typed. Every command that is not typing starts with this."""
    if state.raw:
        return phrases.parsed_back(state)
    typing = state.typing
    if typing is None:
        return replace(comments.trimmed(state), verbatim=False, menu_open=False, choice=None)
    if not typing.text:
        return state.at(state.cursor) if state.root is typing.base.root else settled(typing.base)
    if placer_for(typing).typing_over():
        return state.at(state.cursor._replace(offset=0))
    finished = _finished(placer_for(typing), state)
    return finished.at(finished.cursor)


def _finished(placer: Placer, on_screen: State) -> State:
    """The state after the text. The tree on screen is kept if it is the same, for undo's sake."""
    state = placer.finished()
    if state.node.is_invalid and phrases.path_of(state) not in (None, state.cursor.path):
        # Text that does not fit its hole may fit the phrase around it.
        wider = phrases.parsed_back(phrases.opened(state))
        return state if wider.node.is_invalid else wider
    if state.node.is_invalid and state.grammar.lexer.key(placer.text) in state.grammar.keywords:
        return phrases.healed(state) or state
    path = removal.target(state).path if placer.reading else state.cursor.path
    # A draft on screen may read the same, but it does not say what is wrong with it.
    if state.cursor == on_screen.cursor and not state.node.fault:
        if tree.same(tree.node_at(state.root, path), tree.node_at(on_screen.root, path)):
            return replace(state, root=on_screen.root)
    return state


def _between_words(state: State) -> Typing:
    """The typing that comes next, once the word or phrase at the cursor has ended."""
    typing = state.typing
    if typing is None:
        return Typing(phrases.parsed_back(state) if state.raw else comments.trimmed(state))
    return Typing(_finished(placer_for(typing), state)) if typing.text else typing


def type_character(state: State, character: str) -> State:
    if state.selection:
        state = removal.emptied(state)
    if comments.inside(state):
        return comments.insert(state, character)
    if state.typing is None and phrases.path_of(state) is not None and not state.on_hole:
        if _ends_phrase(state, character):
            return replace(settled(moved_within(state, 1)), verbatim=True)
        if state.raw or _is_within(state, character):
            return phrases.change(state, 0, 0, character)
        if state.cursor.offset and _continues(state, state.piece_text, character):
            state = shown(Typing(phrases.emptied(state), state.piece_text))
    typing = state.typing
    if typing is None or not _goes_on(typing, character):
        typing = _between_words(state)
    if typing.base.root.is_invalid:
        return _in_plain_text(typing.base, character)
    lexer = state.grammar.lexer
    if not typing.text and _separates(typing.base, typing.base.cursor.path, character):
        base = replace(typing.base, verbatim=True)
        return shown(replace(typing, base=base, opens_hole=not base.on_hole, is_separated=True))
    if character.isspace() and not typing.text:
        if typing.was_verbatim:
            typing = replace(typing, base=replace(typing.base, verbatim=True), skip=0)
        return shown(typing)
    text = typing.text + character
    if lexer.opener(text) == text.upper():
        return comments.start(replace(typing, text=""), text)
    return shown(replace(typing, text=text))


def _goes_on(typing: Typing, character: str) -> bool:
    """Whether `character` adds to the text being typed, rather than starts something new."""
    if not typing.text:
        return False
    placer, base = placer_for(typing), typing.base
    lexer, text = base.grammar.lexer, placer.text
    if reading.open_ended(base.grammar, text) is not None:
        return True
    last = placer.tokens[-1] if placer.tokens else None
    touches = last is not None and last.end == len(text)
    if _continues(base, text, character) or (
        last and touches and _continues(base, last.text, character)
    ):
        return True
    if base.grammar.has_phrases:
        return not (placer.is_over or _separates(placer.base, placer.way.path, character))
    if character in lexer.separators or any(
        each[0] == character for each in lexer.lexicon.comments
    ):
        return False
    # A slip such as `move()` or `front is clear` stays in one piece.
    is_stuck_on = (
        touches and not character.isspace() and lexer.key(character) == JUNK and character != "<"
    )
    return (
        is_stuck_on and placer.way.sort != "" and placer.finished().node.template.is_word
    ) or not placer.is_over


def _separates(state: State, path: Path, character: str) -> bool:
    """Whether it ends the line at `path`, rather than belongs to it as a declaration's does."""
    grammar = state.grammar
    if character not in grammar.lexer.separators or not grammar.has_phrases:
        return character in grammar.lexer.separators
    line = removal.statement_around(state.root, path)
    return not line or grammar.sorts[tree.item_at(state.root, line).sort].separator == character


def _in_plain_text(state: State, character: str) -> State:
    """Types into an invalid phrase of many lines, or one that is the whole file."""
    return phrases.change(
        state.at(Cursor(state.cursor.path)) if state.comment else state, 0, 0, character
    )


def _ends_phrase(state: State, character: str) -> bool:
    """Whether this is the terminator, typed over the one that ends the opened phrase."""
    return (
        state.raw
        and character == state.grammar.terminator == state.node.text[state.cursor.offset :]
    )


def _is_within(state: State, character: str) -> bool:
    """Whether a character changes the phrase under the cursor, rather than starts a new one."""
    whole = phrases.opened(state)
    text, offset, grammar = whole.node.text, whole.cursor.offset, state.grammar
    is_ended = bool(grammar.terminator) and text.endswith(grammar.terminator)
    if state.node.is_invalid and not grammar.lexer.word.fullmatch(text) and not is_ended:
        return True
    if offset:
        return offset < len(text) or (grammar.has_phrases and not is_ended)
    is_marked = any(each.node is state.node for each in state.language.problems(state.root))
    is_marked = is_marked and (state.node.is_invalid or not grammar.has_phrases)
    starts_line = state.span == state.listing.line(state.line)[0]
    is_word = bool(grammar.lexer.word.fullmatch(character))
    return (is_word or grammar.has_phrases) and ((is_word and is_marked) or not starts_line)


def _continues(state: State, text: str, character: str) -> bool:
    """Whether `character` belongs to the same word, mark or comment opener as `text`."""
    lexer, longer = state.grammar.lexer, text + character
    if not text or character.isspace():
        return False
    folded = lexer.lexicon.fold(longer)
    if any(each.startswith(folded) for each in (*lexer.keys, *lexer.lexicon.comments)):
        return True
    return bool(lexer.word.fullmatch(longer))


def enter(state: State) -> State:
    """Takes the menu's highlighted entry, if any. Then goes on to the next hole or a new line."""
    grammar, typing = state.grammar, state.typing
    if state.selection:
        path, size = state.selection
        state = state.at_end_of(tree.beside(path, size - 1) if path else ())
    if state.comment and comments.inside(state) and grammar.lexer.closer(state.comment.text):
        return comments.insert(state, "\n")
    if typing and state.comment and reading.open_ended(grammar, typing.text):
        return shown(replace(typing, text=typing.text + "\n"))
    is_long = state.node.is_invalid and not state.comment and "\n" in state.node.text
    if typing is None and (is_long or state.root.is_invalid):
        return _in_plain_text(state, "\n")
    offered = menu(state)
    if offered and offered.chosen is not None:
        return choose(state, offered.entries[offered.chosen])
    if state.on_hole and typing is None:
        return state.with_menu()
    return _next_line(state)


def _next_line(state: State) -> State:
    typing = _between_words(state)
    if state.typing and state.typing.text:
        placer = placer_for(state.typing)
        if placer.reading and not placer.is_over:
            typing = replace(typing, resume=replace(placer.typing, resume=None))
    elif typing.new_line and not typing.base.verbatim:
        typing = _stepped_out(typing)
    if state.typing and state.typing.new_line and _lacks_separator(typing):
        typing = replace(typing, base=replace(typing.base, verbatim=False), was_verbatim=True)
    return shown(replace(typing, opens_hole=True, new_line=True))


def _lacks_separator(typing: Typing) -> bool:
    """Whether Enter alone has ended a lone body's own line. Text would have a separator
    there, if the
    next statement were outside."""
    if typing.is_separated or typing.new_line or not typing.base.verbatim:
        return False
    placer = Placer(typing)
    way = next((each for each in placer.ways if each.sort and not placer.is_aside(each)), None)
    return bool(
        way and way.kind == "grow" and way.item and placer.grammar.sorts[way.sort].separator
    )


def _stepped_out(typing: Typing) -> Typing:
    """Enter on a line that is still empty moves that line out one level."""
    placer = Placer(typing)
    further = placer.further_out()
    return typing if further is None else replace(typing, skip=typing.skip + further)


def choose(state: State, entry: Entry, *, stays: bool = False) -> State:
    """Types the entry in place of the word begun. With `stays`, a name leaves its line open."""
    offered, lexer = menu(state), state.grammar.lexer
    begun = offered.begun if offered else ""
    if state.raw:
        return phrases.change(state, len(begun), 0, entry.text)
    typing = state.typing or Typing(state)
    if entry.fragment:
        return _with_fragment(
            replace(typing, text=typing.text[: len(typing.text) - len(begun)]), entry.fragment
        )
    if lexer.opener(entry.text):
        return comments.start(replace(typing, text=""), entry.text)
    is_spelt = (
        lexer.lexicon.fold(begun) == lexer.lexicon.fold(entry.text)
        or lexer.key(begun) == entry.text
    )
    if not is_spelt:
        typing = replace(typing, text=typing.text[: len(typing.text) - len(begun)] + entry.text)
        state = shown(typing)
    placer = placer_for(typing)
    finished = placer.finished()
    if placer.reading and placer.filled and "<" in entry.text:
        top = finished.listing.extent(placer.filled.path).start
        spans = (
            span for _, span in finished.listing.spans(top, 1) if placer.filled.holds(span.path)
        )
        if hole := next((span for span in spans if span.role == "hole"), None):
            return finished.at(Cursor.before(hole)).with_menu()
    if stays and placer.reading and not placer.is_over:
        return state
    if not is_spelt:
        return shown(Typing(replace(finished, verbatim=False), opens_hole=True, new_line=True))
    return _next_line(state)


def _with_fragment(typing: Typing, text: str) -> State:
    """The cursor goes to the fragment's first hole, if it has one."""
    state = shown(replace(typing, opens_hole=True))
    state = state.at(state.cursor)
    if not state.on_hole:
        return settled(shown(replace(typing, text=typing.text + text)))
    done = phrases.insert(
        state, Opening("hole", state.cursor.path, phrases.sort_at(state, state.cursor.path)), text
    )
    for line, span in done.listing.spans(state.line, 1):
        if (line, span.column) > (done.line, done.column):
            break
        if span.role == "hole" and (line, span.column) >= (state.line, state.column):
            return done.at(Cursor.before(span)).with_menu()
    return done


def completed(state: State) -> State | None:
    """Finishes the word being typed from the menu, if it is not finished already."""
    offered, fold = menu(state), state.grammar.lexer.lexicon.fold
    if not (offered and offered.entries and state.menu_open):
        return None
    if offered.chosen is None and not offered.begun:
        return None
    entry = offered.entries[offered.chosen or 0]
    return (
        None
        if fold(entry.text) == fold(offered.begun) and not entry.fragment
        else choose(state, entry, stays=True)
    )


def backspace(state: State) -> State:
    typing = state.typing
    if typing and typing.text:
        return shown(replace(typing, text=typing.text[:-1]))
    if typing and typing.resume:
        return shown(typing.resume)
    if typing and (state.cursor != typing.base.cursor or state.root is not typing.base.root):
        return typing.base
    state = typing.base if typing else state
    if not (state.selection or state.raw or state.grammar.has_phrases) and phrases.path_of(state):
        text = state.piece_text
        if state.cursor.offset == len(text) and state.grammar.lexer.word.fullmatch(text):
            return shown(Typing(phrases.emptied(state), text[:-1]))
    if state.raw and not state.cursor.offset:
        state = settled(state)
    return removal.erase(state, -1)


def delete(state: State) -> State:
    within = state.raw and state.cursor.offset < len(state.node.text)
    if state.root is not state.kept:
        return settled(state)
    return removal.erase(state if within else settled(state), 1)


def moved_within(state: State, step: int) -> State:
    """Moves in a phrase that is being changed, without parsing it yet."""
    return replace(state, cursor=state.cursor._replace(offset=state.cursor.offset + step))
