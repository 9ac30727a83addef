"""The printing laws, on generated trees and on damaged text."""

from collections import Counter

from hypothesis import given, note

from languages.syntax.parser import parse_program
from languages.syntax.printer import Listing, print_tree
from languages.syntax.tree import same, walk
from tests.generators import GRAMMAR, Programs, programs, randoms


@given(programs(comments=0.15, holes=0.1))
def test_parsing_what_was_printed_gives_the_tree(root):
    text = print_tree(GRAMMAR, root)
    note(text)
    again = parse_program(GRAMMAR, text)
    assert same(again, root)
    assert print_tree(GRAMMAR, again) == text


@given(programs(comments=0.15, holes=0.1))
def test_every_piece_is_found_on_its_line(root):
    listing = Listing(GRAMMAR, root)
    for line, span in listing.spans(0, 1):
        if span.role != "separator":
            assert listing.locate(span.path, span.piece, span.start) == (line, span)


@given(programs(), randoms)
def test_case_spacing_and_semicolons_do_not_matter(root, rng):
    words = []
    for token in GRAMMAR.lexer.tokens(print_tree(GRAMMAR, root)):
        if token.key in GRAMMAR.keywords:
            words.append(rng.choice([str.lower, str.upper, str.title])(token.text))
        else:
            words.append(";" * rng.randint(0, 2) if token.text == ";" else token.text)
    text = "".join(word + rng.choice([" ", "\n", "\t", "\u00a0 "]) for word in words)
    assert same(parse_program(GRAMMAR, text), root)


def damaged(rng):
    words = print_tree(GRAMMAR, Programs(rng, comments=0.1).program()).split(" ")
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(words))
        junk = rng.choice(["", "END", "ELSE", "(", "7", "BEGIN", "IF", "\n", ";", "{", "é”"])
        words[at : at + rng.randint(0, 1)] = [junk]
    return " ".join(words)


def content(text):
    """The words and comments, whatever their spelling and separators."""
    tokens = GRAMMAR.lexer.tokens(text)
    words = [t.key if t.key in GRAMMAR.keywords else t.text for t in tokens if t.key != ";"]
    return words, Counter(comment for t in tokens for _, comment in t.above + t.after)


@given(randoms)
def test_damaged_text_opens_and_loses_nothing(rng):
    text = damaged(rng)
    note(text)
    root = parse_program(GRAMMAR, text)
    assert content(print_tree(GRAMMAR, root)) == content(text)
    for _, node in walk(root):
        if node.is_invalid:
            assert node.text in text
            assert 0 <= node.fault.offset <= len(text)
