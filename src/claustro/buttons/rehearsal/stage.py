"""What a spreadsheet must offer for its buttons to be tried. Workbooks and sheets go by name."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Protocol

from claustro.jobs.manifest import Button
from claustro.jobs.rehearsal import Rows


class Stage(Protocol):
    folder: Path  # where the buttons save their files
    last_message: str

    def press(self, button: Button, files: Sequence[Path] = ()) -> str:
        """Press a button over the workbook in front, choosing these files. Return its message."""

    def open(self, path: Path) -> str:
        """Open a workbook in front, and return its name."""

    def open_names(self) -> set[str]: ...

    def sheet_names(self, book: str) -> list[str]: ...

    def is_visible(self, book: str, sheet: str) -> bool: ...

    def rows(self, book: str, sheet: str, top: int, height: int, width: int) -> Rows:
        """Return a block of values from column A. `top` counts from 0."""

    def chart_count(self, book: str, sheet: str) -> int: ...

    def add_sheet(self, book: str, rows: Rows) -> str:
        """Add a sheet with these values, and return its name."""

    def show(self, book: str, sheet: str) -> None:
        """Bring a sheet to the front."""


def press_for_workbook(stage: Stage, button: Button, files: Sequence[Path] = ()) -> str:
    """Press a button, and return the name of the workbook that it opens in front."""
    before = stage.open_names()
    stage.press(button, files)
    (name,) = stage.open_names() - before
    return name


def holds(stage: Stage, book: str, sheet: str, top: int, expected: Rows) -> bool:
    """Tell whether the sheet has these rows, from row `top`."""
    return is_same(stage.rows(book, sheet, top, len(expected), len(expected[0])), expected)


def is_same(found: Rows, expected: Rows) -> bool:
    rows = (zip(one, other, strict=True) for one, other in zip(found, expected, strict=True))
    return all(_is_same_value(*pair) for row in rows for pair in row)


def _is_same_value(one: object, other: object) -> bool:
    if isinstance(one, int | float) and isinstance(other, int | float):
        return math.isclose(one, other, abs_tol=1e-9)
    return one == other or {one, other} == {None, ""}
