"""A definition written against the first release: procedures, input, and a pile in the heap."""

from treadle import define as d

SORTS = [
    d.Sort("program", "Type a whole program."),
    d.Sort("statement", "Type a statement."),
    d.Sort("expression", "Type a value.", parentheses="parentheses"),
    d.Sort("name", "Type a name."),
]
OPERATORS = {"<": 1, "+": 2, "-": 2, "*": 3}
TEMPLATES = [
    d.Template("program", "program", "\n<body:statement+>"),
    d.Template("let", "statement", "let <name> = <expression>;", "Give a variable a value"),
    d.Template("ask", "statement", "ask <name>;", "Read a line"),
    d.Template("push", "statement", "push <expression>;", "Put a value on the pile"),
    d.Template("pop", "statement", "pop <name>;", "Take a value off the pile"),
    d.Template("print", "statement", "print <values:expression,+>;", "Print values"),
    d.Template("times", "statement", "times <expression> do\n  <body:statement+>\nend", "Repeat"),
    d.Template("if", "statement", "if <expression> then\n  <body:statement+>\nend", "Choose"),
    d.Template("to", "statement", "to <name> do\n  <body:statement+>\nend", "Define"),
    d.Template("call", "statement", "call <name> with <expression>;", "Run a procedure"),
    d.Template("leave", "statement", "leave;", "Leave the procedure"),
    d.Template("name", "name", d.NAME),
    d.Template("use", "expression", d.NAME),
    d.Template("number", "expression", d.NUMBER),
    d.Template("parentheses", "expression", "(<expression>)"),
    *(
        d.Template(sign, "expression", f"<left:expression> {sign} <right:expression>", binds=binds)
        for sign, binds in OPERATORS.items()
    ),
]
GRAMMAR = d.Grammar(d.Lexicon(comments={"#": ""}, fold=str), SORTS, TEMPLATES)

PILE = d.slot(0, "the pile")
EMPTY, GONE = d.Stop("error", "empty", "The pile is empty."), d.Stop("error", "gone", "It is gone.")
OVERFLOW = d.Stop("error", "overflow", "{value} is not from {low} to {high}.")


@d.attribute
def variables(node):
    givers = (each for _, each in d.walk(node) if each.template.name in ("let", "ask", "pop"))
    return sorted({each["name"].text for each in givers})


def program(node, context):
    names = variables(node)
    symbols = {name: d.Symbol(name, ("expression",), "", d.slot(0, name)) for name in names}
    defined = {each["name"].text: each for each in node.all("body") if each.template.name == "to"}
    context.declare(symbols | d.facts(procedures=frozenset(defined)))
    parts = context.each(node.all("body"))
    routines = {each.title: each for each in parts if isinstance(each, d.Routine)}
    start = *(d.Reserve(0, name) for name in (*names, "the pile")), d.Store(PILE, 0)
    body = start, *(each for each in parts if not isinstance(each, d.Routine)), d.Label("end")
    return d.Program(d.Routine("main", d.Block(body, ("end",), routines)))


def statement(translate):
    def rule(node, context):
        build = d.Builder(node, context, context.fact("level", 0))
        if build.is_written(node, but=("statement",)):
            build.step()
            build.code.append(translate(build, node, context))
        return build.finish()

    return rule


def line_at(streams, place):
    line, end, _ = streams.input.text[place:].partition("\n")
    if not (end or streams.input.has_ended):
        raise d.Stopped(d.WAITING)
    if not line.strip().isdecimal() or len(line) > 9:
        raise d.Stopped(d.Stop("error", "input", "This line is not a number."))
    return line + end


def let(build, node, context):
    return d.Store(d.slot(0, node["name"].text), context.value(node["expression"]))


def ask(build, node, context):
    line = d.apply(line_at, d.STREAMS, d.load(d.READ))
    number = d.Store(d.slot(0, node["name"].text), d.apply(int, line))
    return number, d.Store(d.READ, d.load(d.READ) + d.apply(len, line))


def push(build, node, context):
    below, cell = build.word(d.load(PILE)), d.pointee(d.load(PILE), EMPTY, GONE)
    value = d.Store(cell, context.value(node["expression"]))
    return d.Allocate(PILE, 2, "cells"), value, d.Copy(cell + 1, below, 1)


def pop(build, node, context):
    cell = d.load(build.word(d.pointee(d.load(PILE), EMPTY, GONE)))
    taken = d.Store(d.slot(0, node["name"].text), d.load(cell)), d.Store(PILE, d.load(cell + 1))
    return taken, d.Release(cell, 2, "cells")


def output(build, node, context):
    values = [context.value(each) for each in node.all("values")]
    return d.Output(d.apply(str.format, d.constant(" ".join(["{}"] * len(values)) + "\n"), *values))


def call(build, node, context):
    name = node["name"].text
    if name not in context.fact("procedures"):
        build.report(node, f"There is no procedure {d.quoted(name)}.")
        return ()
    return d.Call(build.site, name, (context.value(node["expression"]),))


def body(node, context):
    parts = context.each(node.all("body"))
    if any(isinstance(each, d.Routine) for each in parts):
        return context.report(node, "Define procedures at the top level.")
    return tuple(parts)


def times(node, context):
    site, level = d.Site(node), context.fact("level", 0)
    key = "rounds", context.fact("loops", 0)
    address = d.slot_address(level, key, level)
    rounds = d.Store(address, d.binary("max", context.value(node["expression"]), 0))
    context.declare(d.facts(loops=key[1] + 1))
    loop = d.Repeat(site, d.load(address), body(node, context))
    return d.Reserve(level, key), d.Step(site), rounds, loop


def choice(node, context):
    site, test = d.Site(node), context.value(node["expression"])
    return d.Step(site), d.If(site, test, body(node, context))


def procedure(node, context):
    given = d.Symbol("it", ("expression",), "The argument", d.load(d.FRAME) + d.ARGUMENTS)
    context.declare({"it": given} | d.facts(level=1))
    code = d.Block((body(node, context), d.Label("end")), ("end",))
    return d.Routine(node["name"].text, code, arguments=1)


def use(node, context):
    if (symbol := context.lookup(node.text)) is None:
        return context.report(node, f"Nothing gives {node.text} a value.", unknown=True)
    return d.load(symbol.meaning, unset=d.Stop("error", "no-value", f"{node.text} has no value."))


def operation(node, context):
    result = d.binary(node.template.name, context.value(node["left"]), context.value(node["right"]))
    return d.within(result, -(10**9), 10**9, OVERFLOW)


def read_pile(memory, address):
    values, pointer = [], memory.words[address]
    while (cell := d.followed(memory, pointer)[1]) is not None:
        values.append(memory.words[cell])
        pointer = memory.words[cell + 1]
    return values, str(values)


def watches(scope):
    named = [d.Watch(each.name, each.meaning) for each in scope.visible() if each.name]
    return [*named, d.Watch("pile", PILE, read=read_pile)]


RULES = {
    "program": program,
    **{each.__name__: statement(each) for each in (let, ask, push, pop, call)},
    "print": statement(output),
    "leave": statement(lambda build, node, context: d.Goto("end")),
    "times": times,
    "if": choice,
    "to": procedure,
    "name": lambda node, context: node.text,
    "use": use,
    "number": lambda node, context: int(node.text[:9]),
    "parentheses": lambda node, context: context.value(node["expression"]),
    **dict.fromkeys(OPERATORS, operation),
}
LANGUAGE = d.Language(
    name="pile",
    title="Pile",
    grammar=GRAMMAR,
    rules=RULES,
    skeleton="<statement>",
    extensions=(".pile",),
    query_sort="expression",
    watches=watches,
)
