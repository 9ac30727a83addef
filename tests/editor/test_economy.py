"""With menus and completion, a program takes at most half as many keys as it has characters."""

import re

import pytest
from hypothesis import given, settings

from editor.core import keyboard, library
from languages.syntax.parser import parse_program
from languages.syntax.printer import print_tree
from tests.generators import GRAMMAR, programs
from tests.support import KAREL, Bench


def pressed(state, keys):
    for key in keys:
        if key == "\t":
            state = keyboard.completed(state) or state
        else:
            state = keyboard.enter(state) if key == "\n" else keyboard.type_character(state, key)
    return state


def fewest_keys(language, text):
    """Shortens the keys that type `text`, a word at a time, while they build the same program."""
    grammar = language.grammar
    tokens = grammar.lexer.tokens(text)[:-1]
    start = Bench(language=language).state

    def needs_space(first, second):
        return first.text[-1].isalnum() and (second.text[0].isalnum() or second.text[0] == "'")

    plain = [
        each.text + " " * needs_space(each, after)
        for each, after in zip(tokens, tokens[1:] + tokens[-1:], strict=True)
    ]

    def outcome(state, keys):
        return print_tree(grammar, keyboard.settled(pressed(state, keys)).root)

    state, keys = start, ""
    for index, token in enumerate(tokens):
        ahead = "".join(plain[index + 1 : index + 7])
        wanted = outcome(state, plain[index] + ahead)
        prefixes = [token.text[:n] + "\t" for n in range(1, min(len(plain[index]) - 1, 14))]
        choices = ["", *prefixes] if token.key in grammar.keywords else prefixes
        best = next(
            (each for each in choices if outcome(state, each + ahead) == wanted), plain[index]
        )
        state, keys = pressed(state, best), keys + best
    assert outcome(start, keys) == text
    return len(keys)


@settings(max_examples=4)
@given(programs())
def test_generated_karel(root):
    text = print_tree(GRAMMAR, root)
    assert fewest_keys(KAREL, text) <= len(text) / 2


@pytest.mark.parametrize("example", library.examples()[::2], ids=lambda each: each.name)
def test_examples(example):
    """Comments and the insides of strings are the author's own words, so are left out."""
    grammar = example.language.grammar
    bare = re.sub(r"(?s)/\*.*?\*/|\{.*?\}", "", example.path.read_text())
    text = print_tree(grammar, parse_program(grammar, re.sub("'[^']{2,}'", "''", bare)))
    count = fewest_keys(example.language, text)
    print(example.name, count / len(text))
    assert count <= len(text) / 2
