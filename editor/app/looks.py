"""The looks that panes draw with. `$name` is a colour of the theme; `a|b` is for dark, and light.

They are not component classes in the style sheet, as that many would slow the start by a fifth.
"""

import re

from rich.style import Style
from textual.app import App
from textual.color import Color

_QUIET = "#8c8c8c|#5e5e5e"
_LOOKS = {
    "title": "$foreground on $panel",
    "alarm": "bold #ffffff on $error",
    "strong": "bold",
    "dim": _QUIET,
    "key": "bold $text-accent",
    "button": "$text-primary on $primary-muted",
    "chosen": "#ffffff on $primary",
    "good": "$text-success",
    "warning": "$text-warning",
    "error": "$text-error",
    "true": "$text-success",
    "false": "$text-error",
    # The program.
    "keyword": "bold $text-primary",
    "mark": "none",
    "word": "none",
    "literal": "$text-accent",
    "supplied": "#7a7a7a|#8a8a8a",
    "lacked": "italic $text-error on $error-muted",
    "comment": "italic #8fa58f|italic #4c664c",
    "hole": "$text-warning on $warning-muted",
    "invalid": "underline $text-error",
    "marked": "underline $text-error",
    "cursor": "reverse",
    "selected": "#ffffff on $primary",
    "found": "bold on $accent-muted",
    "next": "on $success-muted",
    "failed": "on $error-muted",
    "unreached": "not bold #6a6a6a|not bold #9a9a9a",
    "changed": "on $warning-muted",
    # The world.
    "axis": _QUIET,
    "wall": "$text-primary",
    "floor": "#777777",
    "beeper": "bold $text-warning",
    "robot": "bold $text-success",
    "karel": "on $success-muted",
    "trail": "bold $text-success",
    "hit": "bold $text-error",
    "differs": "bold #ffffff on #6a45c8",
    "reported": "on $accent-muted",
    "underlined": "underline",
    "red": "on #6e2424|on #f2b0b0",
    "orange": "on #74451a|on #f7cda0",
    "yellow": "on #5f5a16|on #f0eb9c",
    "green": "on #1f5327|on #b0e3b6",
    "cyan": "on #17555a|on #a8e4e8",
    "blue": "on #233a78|on #b2c4f5",
    "magenta": "on #642662|on #ecb4ea",
    "gray": "on #484848|on #b8b8b8",
}


def style_of(app: App[object], name: str) -> Style:
    def colour(match: re.Match[str]) -> str:
        return Color.parse(app.theme_variables[match[1]]).hex6

    text = _LOOKS[name].split("|")[0 if app.current_theme.dark else -1]
    return Style.parse(re.sub(r"\$([a-z-]+)", colour, text))
