"""Local repairs for an error: the small changes to its text after which it is gone."""

from collections.abc import Iterator
from typing import NamedTuple

from editor.document.state import State
from editor.editing import edits, motion, phrases, removal
from editor.errors import TreadleError
from languages.syntax import messages, tree
from languages.syntax.attributes import Problem
from languages.syntax.grammar import Grammar
from languages.syntax.parser import parse_list, parse_one
from languages.syntax.printer import print_list
from languages.syntax.tree import Node, Path

_MOST_REPAIRS = 8
_MOST_TOKENS = 12
"""Changes are tried this close to where the error shows."""


class Repair(NamedTuple):
    label: str
    state: State


def repairs(state: State) -> list[Repair]:
    """For the error on the cursor's line, or else the next one."""
    errors = {
        each.node: each for each in state.language.problems(state.root) if each.kind != "hole"
    }
    paths = [
        path for path in motion.problem_paths(state) if tree.node_at(state.root, path) in errors
    ]
    if not paths:
        raise TreadleError("There is no error to repair.")
    here = [path for path in paths if state.line < state.listing.extent(path).stop]
    path = state.cursor.path if state.cursor.path in paths else (here or paths)[0]
    problem, state = errors[tree.node_at(state.root, path)], motion.to_node(state, path)
    found = [*(_of_syntax if problem.kind == "syntax" else _of_name)(state, path, problem)]
    whole = motion.select(state, path if problem.kind == "syntax" else removal.target(state).path)
    return [*found[:_MOST_REPAIRS], Repair("Delete it", removal.remove(whole))]


def _of_name(state: State, path: Path, problem: Problem) -> Iterator[Repair]:
    if problem.kind == "unknown":
        if meant := state.language.meant(state.root, path):
            yield Repair(f"Write {meant}", edits.replace_target(motion.select(state, path), meant))
        if found := state.language.declaration_for(state.root, path):
            yield Repair(f"Add {found[1]}", edits.declare(state))


def _of_syntax(state: State, path: Path, problem: Problem) -> Iterator[Repair]:
    """A broken heading has left its body after it, so each change is tried with what follows."""
    grammar, node, sort = state.grammar, problem.node, phrases.sort_at(state, path)
    is_listed = (
        bool(path) and tree.item_at(state.root, path).many and tree.item_at(state.root, path).lines
    )
    following = tree.siblings(state.root, path)[path[-1][1] + 1 :][:3] if is_listed else ()
    tail = "\n" + print_list(grammar, following) if following else ""
    before, seen = _slips([node, *following]), set()
    for label, text in _changes(grammar, node):
        is_lines = bool(path) and tree.item_at(state.root, path).lines
        nodes = (
            parse_list(grammar, sort, text + tail)[0]
            if is_lines
            else [parse_one(grammar, sort, text)]
        )
        printed = print_list(grammar, nodes)
        if nodes and _slips(nodes) < before and not nodes[0].is_invalid and printed not in seen:
            seen.add(printed)
            selected = motion.select(state, path, 1 + len(following))
            comments = "".join(each.text + "\n" for each in node.comments)
            yield Repair(label, edits.replace_target(selected, comments + text + tail))


def _slips(nodes: list[Node]) -> int:
    return sum(each.is_invalid for node in nodes for _, each in tree.walk(node))


def _changes(grammar: Grammar, node: Node) -> Iterator[tuple[str, str]]:
    """Each with its label, the likeliest first."""
    text, fault = node.text, node.fault
    *tokens, _ = grammar.lexer.tokens(text)
    at = (
        min(max(fault.offset - node.offsets[0], 0), len(text))
        if fault and node.offsets
        else len(text)
    )
    near = sorted(tokens, key=lambda token: abs(token.start - at))[:_MOST_TOKENS]
    words = sorted(each for each in grammar.keywords if each[0].isalpha())
    if len(tokens) > 1 and (meant := messages.closest("-".join(text.split()), words)):
        yield f"Write {meant}", meant
    for token in near:
        if token.key not in grammar.keywords and (meant := messages.closest(token.text, words)):
            for last in ("", grammar.terminator):
                mended = text[: token.start] + meant + text[token.end :] + last
                yield f"Write {meant} for {token.text}", mended
    ending = grammar.terminator if fault and "to close" in fault.message else ""
    where = f"before {messages.quoted(text[at:].split()[0])}" if text[at:].strip() else "at the end"
    wanted = [each + ending for each in (fault.expected if fault else ()) if each[0] != "@"]
    for word in sorted(dict.fromkeys(wanted), key=lambda each: each[0] != "<")[:_MOST_TOKENS]:
        if len(wanted) < 4 or not word[0].isalpha():
            yield f"Add {word} {where}", f"{text[:at]} {word} {text[at:]}"
    for token in near[:3]:
        yield f"Remove {messages.quoted(token.text)}", text[: token.start] + text[token.end :]
    yield f"Remove all from {messages.quoted(text[at:].strip())}", text[:at] + grammar.terminator
