"""Tells a world's format by its content."""

from worlds import kwld, mitchell, stanford
from worlds.model import World
from worlds.reading import WorldError, lines

EXTENSIONS = (".w", ".wld", ".kwld")

_FORMATS = (
    (stanford.READERS, stanford.read),
    (mitchell.READERS, mitchell.read),
    (kwld.READERS, kwld.read),
)


def read_world(text: str) -> World:
    """Reads `text` in the format that knows the most of its keywords."""
    keywords = {line.keyword for line in lines(text)}
    readers, read = max(_FORMATS, key=lambda entry: len(keywords & entry[0].keys()))
    if keywords.isdisjoint(readers):
        raise WorldError(
            'This is not a world. A world file starts with a line like "Dimension: (10, 10)".', 1
        )
    return read(text)
