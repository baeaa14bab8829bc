"""The colours, fonts and number formats of everything that Claustro writes."""

from dataclasses import dataclass
from typing import Literal

# Every system has it, or a twin. Where Calibri is missing, its substitute is a third wider.
FONT = "Arial"
NAVY = "#1F3864"
GREY = "#595959"
WHITE = "#FFFFFF"
TINT = "#E8EEF7"  # behind the column that the reader came for
RULE = "#D9D9D9"  # the line under each row
LINK = "#0563C1"
EDITABLE = "#FFF9DB"  # behind a cell that the reader may change
BAR_COLOURS = ("#BFBFBF", "#7FA6DB", NAVY)  # the last series is the darkest
MANY_BAR_COLOURS = (NAVY, "#7FA6DB", "#2E8B57", "#E08E0B", "#BFBFBF", "#8E44AD")
BACKGROUND_COLOURS = ("#A6A6A6", "#E0A040", "#7FA6DB", "#6FB58F", "#B48CC8")  # beside an emphasis
LINE_COLOURS = ("#C0392B", "#E08E0B", "#7F7F7F", "#2E8B57", NAVY, "#8E44AD")
# Spaces between thousands are correct Spanish, and mean the same in every locale.
MONEY_FORMAT = r"###\ ###\ ###\ ##0.00"


@dataclass(frozen=True)
class Style:
    """How a cell looks."""

    size: int = 11
    bold: bool = False
    underlined: bool = False
    colour: str = "#000000"
    fill: str | None = None
    align: Literal["left", "center", "right"] = "left"
    wrap: bool = False
    number_format: str | None = None
    indent: int = 0
    ruled: bool = False  # a thin line under each row
    at_top: bool = False  # instead of halfway down its row


TITLE = Style(size=15, bold=True, colour=NAVY)
HEADER = Style(bold=True, colour=WHITE, fill=NAVY, wrap=True)
LEAD = Style(wrap=True)
ALERT = Style(bold=True, colour="#9C0006", fill="#FFC7CE", wrap=True, indent=1)
NOTE = Style(size=9, colour=GREY, wrap=True)
STAMP = Style(size=9, colour="#8C8C8C", wrap=True)


def number_format(decimals: int) -> str:
    """Return the spreadsheet's format code for a number with so many decimals."""
    return f"0.{'0' * decimals}" if decimals else "0"
