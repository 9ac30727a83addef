"""What typing does: characters, Enter, and choosing from the menu."""

from dataclasses import replace

from editor.core import comments, phrases, removal
from editor.core.menu import Entry, menu
from editor.core.placing import Placer
from editor.core.state import Cursor, State, Typing
from languages.syntax import tree


def settled(state: State) -> State:
    """Ends whatever is half typed. Every command that is not typing starts with this."""
    if state.raw:
        return phrases.parsed_back(state)
    typing = state.typing
    if typing is None:
        trimmed = comments.trimmed(state)
        return replace(trimmed, verbatim=False, menu_open=False, choice=None)
    if not typing.text:
        return state.at(state.cursor) if state.root is typing.base.root else settled(typing.base)
    if Placer(typing).typing_over():
        return state.at(state.cursor._replace(offset=0))
    finished = _finished(typing, state)
    return finished.at(finished.cursor)


def _finished(typing: Typing, shown: State) -> State:
    """The state after the word. The tree on screen is kept if it is the same, for undo's sake."""
    state = Placer(typing).finished()
    if state.cursor == shown.cursor and tree.same(state.node, shown.node):
        state = replace(state, root=shown.root)
    if state.node.is_invalid and state.grammar.lexer.key(typing.text) in state.grammar.keywords:
        return phrases.healed(state) or state
    return state


def _between_words(state: State) -> Typing:
    """The typing that comes next, once the word or phrase at the cursor has ended."""
    typing = state.typing
    if typing is None:
        return Typing(phrases.parsed_back(state) if state.raw else comments.trimmed(state))
    return Typing(_finished(typing, state)) if typing.text else typing


def type_character(state: State, character: str) -> State:
    if state.selection:
        state = removal.emptied(state)
    if comments.inside(state):
        return comments.insert(state, character)
    lexer = state.grammar.lexer
    if state.typing is None and phrases.is_phrase(state):
        text, offset = phrases.text_of(state.node), state.cursor.offset
        if state.raw or _is_within(state, character):
            return phrases.change(state, offset, offset, character)
        if offset and _continues(state, text, character):
            state = Placer(Typing(phrases.emptied(state), text)).shown()
    typing = state.typing
    if typing is None or not _continues(state, typing.text, character):
        typing = _between_words(state)
    if typing.base.root.is_invalid:
        return _in_plain_text(typing.base, character)
    if character in lexer.separators:
        base = replace(typing.base, verbatim=True)
        return Placer(replace(typing, base=base, opens_hole=not base.on_hole)).shown()
    if character.isspace():
        return Placer(typing).shown()
    text = typing.text + character
    if text in lexer.lexicon.comments:
        return comments.start(replace(typing, text=""), text)
    return Placer(replace(typing, text=text)).shown()


def _in_plain_text(state: State, character: str) -> State:
    """Types into an invalid phrase of many lines, or one that is the whole file."""
    state = state.at(Cursor(state.cursor.path)) if state.comment else state
    return phrases.change(state, state.cursor.offset, state.cursor.offset, character)


def _is_within(state: State, character: str) -> bool:
    """Whether a character changes the phrase under the cursor, rather than starts a new word."""
    text, offset, lexer = phrases.text_of(state.node), state.cursor.offset, state.grammar.lexer
    if state.node.is_invalid and not lexer.word.fullmatch(text):
        return True
    if offset:
        return offset < len(text)
    is_marked = any(each.node is state.node for each in state.language.problems(state.root))
    starts_line = state.span == state.listing.line(state.line)[0]
    return bool(lexer.word.fullmatch(character)) and (is_marked or not starts_line)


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
    if state.selection:
        path, size = state.selection
        state = state.at_end_of((*path[:-1], (path[-1][0], path[-1][1] + size - 1)) if path else ())
    if state.comment and comments.inside(state) and state.grammar.lexer.closer(state.comment.text):
        return comments.insert(state, "\n")
    is_long = phrases.is_phrase(state) and "\n" in state.node.text
    if state.typing is None and (is_long or state.root.is_invalid):
        return _in_plain_text(state, "\n")
    shown = menu(state)
    if shown and shown.chosen is not None:
        return choose(state, shown.entries[shown.chosen])
    if state.on_hole and state.typing is None:
        return state.with_menu()
    typing = _between_words(state)
    if typing.new_line and not typing.base.verbatim:
        typing = _stepped_out(typing)
    return Placer(replace(typing, opens_hole=True, new_line=True)).shown()


def _stepped_out(typing: Typing) -> Typing:
    """Enter on a line that is still empty moves that line out one level."""
    placer = Placer(typing)
    if placer.spot is None or placer.spot.kind == "hole":
        return typing
    here = placer.ways.index(placer.spot)
    further = [index for index, way in enumerate(placer.ways) if way.sort and index > here]
    return replace(typing, skip=typing.skip + further[0]) if further else typing


def choose(state: State, entry: Entry) -> State:
    typing = state.typing or Typing(state)
    lexer = state.grammar.lexer
    is_typed = lexer.lexicon.fold(typing.text) == lexer.lexicon.fold(entry.word)
    if is_typed or lexer.key(typing.text) == entry.word:
        base = _finished(typing, state)
    else:
        base = replace(_finished(replace(typing, text=entry.word), state), verbatim=False)
    return Placer(Typing(base, opens_hole=True, new_line=True)).shown()


def completed(state: State) -> State | None:
    """Finishes the word being typed from the menu, if it is not finished already."""
    shown, fold = menu(state), state.grammar.lexer.lexicon.fold
    text = state.typing.text if state.typing else ""
    if not (shown and shown.entries and state.menu_open) or (shown.chosen is None and not text):
        return None
    entry = shown.entries[shown.chosen or 0]
    return None if fold(entry.word) == fold(text) else choose(state, entry)


def backspace(state: State) -> State:
    typing = state.typing
    if typing and typing.text:
        return Placer(replace(typing, text=typing.text[:-1])).shown()
    if typing and (state.cursor != typing.base.cursor or state.root is not typing.base.root):
        return typing.base
    state = typing.base if typing else state
    if not state.selection and not state.raw and phrases.is_phrase(state):
        text = phrases.text_of(state.node)
        if state.cursor.offset == len(text) and state.grammar.lexer.word.fullmatch(text):
            return Placer(Typing(phrases.emptied(state), text[:-1])).shown()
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
