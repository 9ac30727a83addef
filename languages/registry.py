"""The languages that Treadle knows, and how a file's language is told."""

from languages.karel import KAREL
from languages.plcs import PLCS
from languages.syntax.language import Language

LANGUAGES = {language.name: language for language in (KAREL, PLCS)}
DEFAULT = KAREL


def detect(text: str, extension: str) -> Language | None:
    """By content, or else by extension."""
    by_content = (each for each in LANGUAGES.values() if each.recognises(text))
    by_extension = (each for each in LANGUAGES.values() if extension.lower() in each.extensions)
    return next(by_content, None) or next(by_extension, None)
