"""Treadle's public API: load a program, and run it forwards and backwards.

>>> run = treadle.load("maze.karel")
>>> run.step(10)
10
>>> run.back(3)
3
>>> run.state()["steps"]
7
"""

from editor.core.errors import TreadleError
from treadle.api import Run, grade, load
from treadle.version import __version__

__all__ = ["Run", "TreadleError", "__version__", "grade", "load"]
