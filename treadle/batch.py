"""The commands that need no screen. Each gives its exit status."""

import json
import os
import sys
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from editor.core import files, library
from editor.core import run as core
from editor.core.errors import TreadleError, printable
from editor.core.loading import read_program, report
from languages.syntax.printer import print_tree
from worlds import picture, stanford
from worlds.reading import WorldError


def run(options: Namespace) -> int:
    run = core.start(options.file, options.world, options.language)
    core.finish(run.onward(options.max_steps))
    world = run.world.snapshot()
    print(json.dumps(run.state()) if options.json else picture.as_text(world, hit=run.hit))
    status = _ending(run, options.file)
    if options.save_world:
        try:
            files.write(options.save_world, stanford.write(world), files.Form())
        except WorldError as error:
            raise TreadleError(f"{options.save_world}: {error}") from None
    return status


def trace(options: Namespace) -> int:
    run = core.start(options.file, options.world, options.language)
    while run.steps < options.max_steps and (effect := run.step()):
        print(printable(run.trace_line(run.steps, effect)))
    run.note_limit(options.max_steps)
    return _ending(run, options.file)


def _ending(run: core.Run, file: Path) -> int:
    stop = run.stop
    if stop is None or stop.outcome == "finished":
        return 0
    line, column = run.text.place(run.site) if run.site else (1, 1)
    remedy = " To allow more, give --max-steps." if stop.outcome == "limit" else ""
    sys.stdout.flush()
    print(printable(f"{file}:{line}:{column}: {stop.message}{remedy}"), file=sys.stderr)
    return 1


def _each_file(options: Namespace, handle: Callable[[Path], int]) -> int:
    """One bad file does not keep the others from being handled."""
    status = 0
    for path in options.files:
        try:
            status = max(status, handle(path))
        except TreadleError as error:
            print(printable(str(error)), file=sys.stderr)
            status = 2
    return status


def check(options: Namespace) -> int:
    def handle(path: Path) -> int:
        findings = read_program(path, options.language)[0].findings()
        if findings:
            print(printable(report(path, findings)))
        return int(bool(findings))

    return _each_file(options, handle)


def fmt(options: Namespace) -> int:
    def handle(path: Path) -> int:
        text, source = read_program(path, options.language)
        if slips := [each for each in text.findings() if each.kind == "syntax"]:
            raise TreadleError(report(path, slips))
        standard = print_tree(text.language.grammar, text.root)
        if not (options.write or options.check):
            sys.stdout.write(printable(standard) if sys.stdout.isatty() else standard)
        elif standard != source.text and options.check:
            print(printable(f"{path}: not in the standard layout"))
            return 1
        elif standard != source.text:
            files.write(path, standard, source.form)
        return 0

    return _each_file(options, handle)


def examples(options: Namespace) -> int:
    folder: Path | None = options.folder
    for example in library.examples():
        if folder:
            _copy(example.files, folder)
        print(printable(f"{(folder or Path()) / example.path.name!s:<28}  {example.summary}"))
    return 0


def _copy(sources: list[Path], folder: Path) -> None:
    """A file that is there already may hold someone's work, so it stays."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise TreadleError(f"{folder}: Cannot make this folder: {error.strerror}.") from None
    for source in sources:
        if not os.path.lexists(folder / source.name):
            files.write_bytes(folder / source.name, source.read_bytes())
