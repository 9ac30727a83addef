"""The commands that talk to a person. Each imports its UI library only when it is given."""

import gc
import os
import sys
from argparse import Namespace
from pathlib import Path

from editor.core.errors import TreadleError
from editor.core.loading import choose_language, world_beside


def edit(options: Namespace) -> int:
    # All that is made before the first frame lives on, so collecting then would only delay it.
    gc.disable()
    try:
        return _edit(options)
    finally:
        gc.enable()


def _edit(options: Namespace) -> int:
    from editor.core.document import Document

    file: Path | None = options.file
    if file is None:
        document = Document.new(choose_language(Path(), "", options.language))
    else:
        document = Document.open(file, options.language)

    from editor.app.app import TreadleApp
    from editor.core import crash

    is_plain = options.ascii or os.environ.get("TREADLE_ASCII") or not _draws_lines()
    world = options.world or (file and world_beside(file))
    app = TreadleApp(document, world, at_start=file is None, ascii_only=bool(is_plain))
    if not (sys.stdin.isatty() and sys.stdout.isatty()) or os.environ.get("TERM") == "dumb":
        raise TreadleError("The editor needs a terminal. Without one, use: treadle console FILE")
    crash.keep_work_on_signals(app.workspace, app.end_soon)
    app.run()
    if app.failure:
        print(app.failure, file=sys.stderr)
    return app.return_code or 0


def _draws_lines() -> bool:
    return sys.stdout.encoding.lower().replace("-", "").startswith("utf")


def console(options: Namespace) -> int:
    from editor.console.console import Console
    from editor.core.document import Document

    document = Document.open(options.file, options.language)
    return Console(document, options.world or world_beside(options.file)).loop()
