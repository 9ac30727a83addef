"""The languages that Treadle knows, and how a file's language is told.

A definition is imported only when it is needed, so that a short run starts quickly.
"""

from importlib import import_module

from languages.syntax.language import Language

EXTENSIONS = {"karel": (".karel", ".k"), "plcs": (".plcs", ".pli")}
"""Each language by name. The first language is the default, and so is its first extension."""


def load(name: str) -> Language:
    language: Language = getattr(import_module(f"languages.{name}"), name.upper())
    return language


def every() -> list[Language]:
    return [load(name) for name in EXTENSIONS]


def detect(text: str, extension: str) -> Language:
    """By content, or else by extension."""
    names = sorted(EXTENSIONS, key=lambda name: extension.lower() not in EXTENSIONS[name])
    recognised = (name for name in names if text and load(name).recognises(text))
    return load(next(recognised, names[0]))
