"""Classic Karel's syntax. Menus list the templates in this order."""

from languages.karel.senses import TESTS
from languages.syntax.grammar import Grammar
from languages.syntax.lexer import Lexicon
from languages.syntax.template import Sort, Template

# Word processors turn a hyphen into one of these.
_DASHES = "\u2010\u2011\u2012\u2013\u2014\u2212"
_PLAIN_DASHES = str.maketrans(dict.fromkeys(_DASHES, "-"))


def name_key(name: str) -> str:
    return name.lower() if name.isascii() else name.translate(_PLAIN_DASHES).casefold()


_LEXICON = Lexicon(
    word=rf"[\w\u0300-\u036f{_DASHES}-]+",
    comments={"{": "}", "/*": "*/", "//": "", "#": ""},
    fold=lambda word: name_key(word).replace("_", "-"),
    aliases={
        "DEFINE": "DEFINE-NEW-INSTRUCTION",
        "any-beepers-in-bag": "any-beepers-in-beeper-bag",
        "no-beepers-in-bag": "no-beepers-in-beeper-bag",
        "no-beeper-in-bag": "no-beepers-in-beeper-bag",
    },
)

_SORTS = [
    Sort("program", "Type a whole program."),
    Sort("definition", "Teach Karel a new instruction.", separator=";", spaced=True),
    Sort("statement", "What should Karel do?", separator=";", block="block"),
    Sort("test", "What should Karel check?"),
    Sort("name", "Type a name for the new instruction, such as turnright."),
    Sort("number", "Type how many times, such as 3."),
]

_TEMPLATES = [
    Template(
        "program",
        "program",
        "BEGINNING-OF-PROGRAM\n  <definitions:definition*>\n"
        "  BEGINNING-OF-EXECUTION\n    <main:statement+>\n  END-OF-EXECUTION\nEND-OF-PROGRAM",
    ),
    Template(
        "definition",
        "definition",
        "DEFINE-NEW-INSTRUCTION <name> AS\n  <body:statement>",
        "Teach Karel a new instruction",
    ),
    Template("move", "statement", "move", "Go one corner forwards"),
    Template("turnleft", "statement", "turnleft", "Make a quarter turn to the left"),
    Template("pickbeeper", "statement", "pickbeeper", "Take a beeper from this corner"),
    Template("putbeeper", "statement", "putbeeper", "Put a beeper on this corner"),
    Template("turnoff", "statement", "turnoff", "Stop: the job is done"),
    Template(
        "if",
        "statement",
        "IF <test> THEN\n  <then:statement>[\nELSE\n  <else:statement>]",
        "Do something only if a test is true",
    ),
    Template(
        "while",
        "statement",
        "WHILE <test> DO\n  <body:statement>",
        "Repeat while a test is true",
    ),
    Template(
        "iterate",
        "statement",
        "ITERATE <number> TIMES\n  <body:statement>",
        "Repeat a number of times",
    ),
    Template("block", "statement", "BEGIN\n  <body:statement+>\nEND", "Group statements into one"),
    Template("call", "statement", "@name"),
    *(Template(name, "test", name, help) for name, help, _ in TESTS),
    Template("not", "test", "NOT <test>", "The opposite of a test"),
    Template("name", "name", "@name"),
    Template("number", "number", "@number"),
]

GRAMMAR = Grammar(_LEXICON, _SORTS, _TEMPLATES)
