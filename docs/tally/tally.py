"""Tally: a small language with whole-number variables, loops and output."""

from treadle.define import (
    NAME,
    NUMBER,
    Grammar,
    If,
    Language,
    Lexicon,
    Output,
    Program,
    Reserve,
    Routine,
    Site,
    Sort,
    Step,
    Stop,
    Store,
    Symbol,
    Template,
    Watch,
    While,
    apply,
    binary,
    load,
    slot,
    walk,
    within,
)

# 1. Syntax. A template is written as it prints.
SORTS = [
    Sort("program", "Type a whole program."),
    Sort("statement", "Type a statement, such as x = 1."),
    Sort("expression", "Type a value, such as x + 1.", parentheses="parentheses"),
    Sort("variable", "Type the variable's name."),
]
OPERATORS = {"<": 1, "==": 1, "+": 2, "-": 2, "*": 3, "%": 3}
TEMPLATES = [
    Template("program", "program", "\n<body:statement+>"),
    Template("assign", "statement", "<variable> = <expression>;", "Give a variable a value"),
    Template("print", "statement", "print <expression>;", "Print a value on a line"),
    Template("while", "statement", "while <expression> do\n  <body:statement+>\nend", "Repeat"),
    Template("if", "statement", "if <expression> then\n  <body:statement+>\nend", "Choose"),
    Template("variable", "variable", NAME),
    Template("use", "expression", NAME),
    Template("number", "expression", NUMBER),
    Template("parentheses", "expression", "(<expression>)"),
    *(
        Template(sign, "expression", f"<left:expression> {sign} <right:expression>", binds=binds)
        for sign, binds in OPERATORS.items()
    ),
]
GRAMMAR = Grammar(Lexicon(comments={"#": ""}, fold=str), SORTS, TEMPLATES)

# 2. Meaning. A rule gives a statement's op-codes, or an expression's value.
LARGEST = 10**15
OVERFLOW = Stop("error", "overflow", "{value} is too large.")
BAD_DIVISOR = Stop("error", "divisor", "% needs a divisor above 0, not {value}.")


def program(node, context):
    """Every name that is assigned to anywhere is a variable."""
    names = sorted({each.text for _, each in walk(node) if each.template.name == "variable"})
    context.declare(
        {name: Symbol(name, ("expression", "statement"), "A variable") for name in names}
    )
    rooms = tuple(Reserve(0, name) for name in names)
    return Program(Routine("main", (rooms, context.each(node.all("body")))))


def assign(node, context):
    address, value = context.value(node["variable"]), context.value(node["expression"])
    return Step(Site(node)), Store(address, value)


def output(node, context):
    return Step(Site(node)), Output(apply("{}\n".format, context.value(node["expression"])))


def loop(node, context):
    site, test = Site(node), context.value(node["expression"])
    return While(site, Step(site), test, context.each(node.all("body")))


def choice(node, context):
    site, test = Site(node), context.value(node["expression"])
    return Step(site), If(site, test, context.each(node.all("body")))


def use(node, context):
    if context.lookup(node.text) is None:
        return context.report(node, f"Nothing gives {node.text} a value.", unknown=True)
    return load(
        slot(0, node.text), unset=Stop("error", "no-value", f"{node.text} has no value yet.")
    )


def number(node, context):
    return int(node.text) if len(node.text) < 16 else context.report(node, "This is too large.")


def operation(node, context):
    left, right = context.value(node["left"]), context.value(node["right"])
    if node.template.name == "%":
        right = within(right, 1, LARGEST, BAD_DIVISOR)
    return within(binary(node.template.name, left, right), -LARGEST, LARGEST, OVERFLOW)


RULES = {
    "program": program,
    "assign": assign,
    "print": output,
    "while": loop,
    "if": choice,
    "variable": lambda node, context: slot(0, node.text),
    "use": use,
    "number": number,
    "parentheses": lambda node, context: context.value(node["expression"]),
    **dict.fromkeys(OPERATORS, operation),
}

# 3. The language.
TALLY = Language(
    name="tally",
    title="Tally",
    grammar=GRAMMAR,
    rules=RULES,
    skeleton="<statement>",
    extensions=(".tally",),
    query_sort="expression",
    watches=lambda scope: [Watch(each.name, slot(0, each.name)) for each in scope.visible()],
)
