"""`treadle languages`: lists the languages, or tests one's definition."""

import sys
import textwrap
from argparse import Namespace
from random import Random

from editor.errors import TreadleError, printable
from editor.laws import laws
from editor.storage.programs import Text
from languages import external, registry
from languages.syntax import checks, tree
from languages.syntax.language import Language
from languages.syntax.parser import parse_program
from languages.syntax.printer import print_tree


def languages(options: Namespace) -> int:
    if options.test:
        return _test(registry.load(options.test), options)
    status = 0
    for name in (*registry.BUILT_IN, *external.installed()):
        try:
            language = registry.load(name)
        except TreadleError as error:
            print(printable(f"{name} cannot be loaded.\n{error}"), file=sys.stderr)
            status = 1
            continue
        rules = f"rules: {', '.join(language.rulesets)}" * bool(language.rulesets)
        print(
            printable(
                f"{name:<12} {language.title:<12} "
                f"{' '.join(language.extensions):<13} {rules}".rstrip()
            )
        )
    return status


def _breach(law: laws.Law, text: Text) -> str:
    try:
        law(text, Random(0))
    except Exception as error:
        return (
            str(error)
            if isinstance(error, laws.Broken)
            else external.explained(error, text.language.name)
        )
    return ""


def _shrunk(law: laws.Law, text: Text) -> Text:
    """Without each line that the breach can do without."""
    language, grammar = text.language, text.language.grammar
    holders: list[tree.Path] = [()]
    for at in holders:
        for slot, item in enumerate(tree.node_at(text.root, at).template.items):
            for index in reversed(range(len(tree.node_at(text.root, at).parts[slot]) * item.many)):
                root = tree.splice(text.root, (*at, (slot, index)), 1, [])
                printed = print_tree(grammar, root)
                smaller = Text(language, parse_program(grammar, printed))
                is_whole = (tree.node_at(root, at).parts[slot] or not item.wanted) and tree.same(
                    root, smaller.root
                )
                is_good = all(each.kind == "hole" for each in language.problems(smaller.root))
                if (
                    is_whole
                    and is_good
                    and language.recognises(printed) == bool(language.opening)
                    and _breach(law, smaller)
                ):
                    text = smaller
            holders += [
                (*at, (slot, n)) for n in range(len(tree.node_at(text.root, at).parts[slot]))
            ]
    return text


def _test(language: Language, options: Namespace) -> int:
    if faults := checks.faults(language, options.test):
        raise TreadleError("\n".join(faults))
    every, used = laws.every(), set[str]()
    failures: dict[str, list[Text]] = {name: [] for name in every}
    for number in range(options.programs):
        text = laws.generated(language, Random(f"{options.seed} {number}"))
        used |= {node.template.name for _, node in tree.walk(text.root)}
        for name, law in every.items():
            if _breach(law, text):
                failures[name].append(text)
    for name, found in failures.items():
        print(
            f"{name:<9} {'FAILS' if found else 'holds'} for "
            f"{len(found) or options.programs} of {options.programs} programs"
        )
        if found:
            text = _shrunk(every[name], min(found, key=lambda each: each.listing.height))
            program = textwrap.indent(print_tree(language.grammar, text.root), "  | ", bool)
            print(printable(f"  {_breach(every[name], text)}\n{program}"), end="")
    for fault in external.FAULTS:
        print(printable(f"A rule FAILS: {fault}"))
    unused = [name for name in language.grammar.templates if name not in used]
    print(
        f"They use {len(language.grammar.templates) - len(unused)} of "
        f"the {len(language.grammar.templates)} templates."
    )
    if unused:
        print(
            printable(textwrap.shorten(f"Not used: {', '.join(unused)}", 200, placeholder=" ..."))
        )
    return int(any([*failures.values(), external.FAULTS]))
