"""What a spreadsheet must offer to host the buttons. It refers to sheets by name."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, Protocol

from claustro.reports.page import Page
from claustro.reports.styles import Style
from claustro.tables.grid import Cell, Grid


class Refusal(Exception):
    """A button cannot act. The message is Spanish and holds the remedy."""


class NotRestored(Exception):
    """Writing failed, and so did putting these sheets back as they were."""

    def __init__(self, backups: dict[str, str]) -> None:
        super().__init__()
        self.backups = backups  # by damaged sheet: the copy that holds what it had


@dataclass(frozen=True)
class Replacement:
    """A page that takes the place of a sheet's contents, so that references to it survive."""

    sheet: str
    backup: str  # a free name for a copy of what the sheet holds now
    keeps_backup: bool


@dataclass(frozen=True)
class Placement:
    """A drawn sheet, whose name is free in the workbook. It is added, unless it replaces one."""

    page: Page
    replacement: Replacement | None = None
    is_input: bool = False  # a sheet to type in: it shows its grid, and its header is row 1
    is_hidden: bool = False  # it is added hidden; the sheet that it replaces stays as it was
    follows: str | None = None  # the sheet after which it is added, if not at the end

    @property
    def destination(self) -> str:
        """The name of the sheet that shows the page in the end."""
        return self.replacement.sheet if self.replacement else self.page.name


class CellEdit(NamedTuple):
    """A value for a cell. Rows and columns count from 0, and None empties the cell."""

    row: int
    column: int
    value: str | float | None


class Stamp(NamedTuple):
    """A text for the cell under a result's title. Without a style, the cell keeps its own."""

    sheet: str
    text: str
    style: Style | None = None


class Decorations(NamedTuple):
    has_comments: bool
    fills: set[str]  # as «#RRGGBB»


class Workbook(Protocol):
    name: str
    can_keep_undo: bool  # whether the user's Undo can outlive a change of ours

    def sheet_names(self) -> list[str]:
        """Return the names of the sheets that have cells, in order."""

    def taken_names(self) -> list[str]:
        """Return every name that a new sheet cannot have."""

    def active_sheet(self) -> str: ...

    def read(self, sheet: str) -> Grid:
        """Return all cells, hidden ones too, with errors, percentages and merges marked."""

    def values(self, sheet: str) -> Grid:
        """Return all cells, without the cost of looking at their formats."""

    def top_rows(self, sheet: str) -> Grid:
        """Return the values of a sheet's corner, which is enough to find its headers."""

    def cell(self, sheet: str, row: int, column: int) -> Cell: ...

    def obstacle(self) -> str:
        """Say, in Spanish and with the remedy, why no sheet can be added. Empty if one can."""

    def is_protected(self, sheet: str) -> bool: ...

    def is_calculated(self, sheet: str, row: int, column: int) -> bool:
        """Tell whether a formula gives the cell its value: its own, or one that spills over it."""

    def is_merged(self, sheet: str, row: int, column: int) -> bool: ...

    def write_cells(self, sheet: str, edits: Sequence[CellEdit]) -> None:
        """Give the cells these values, leave their formats, and unfold their rows."""

    def write_stamps(self, stamps: Sequence[Stamp]) -> None: ...

    def decorations(self, sheet: str) -> Decorations: ...

    def put_sheets(
        self, file: Path, placements: Sequence[Placement], keeps_undo: bool = False
    ) -> list[str]:
        """Bring the file's sheets in, all or none. Return any sheets that were left untidy.

        `keeps_undo` is for sheets that go at the end, and in which nobody types.
        Raises NotRestored if a failure could not be undone.
        """

    def delete(self, sheet: str) -> None: ...

    def is_visible(self, sheet: str) -> bool: ...

    def hide(self, sheet: str) -> None: ...

    def unhide(self, sheet: str) -> None: ...

    def show(self, sheet: str) -> None: ...


@dataclass(frozen=True, kw_only=True)
class Phrases:
    """The parts of a message that depend on the spreadsheet, in Spanish."""

    unprotect_sheet: str  # a sentence, after one that names the sheet
    follow_link: str  # a sentence, above the list of problems
    word_processor: str  # after «Ábralo con»
    run_check: str  # after «Si se repite,»


class Spreadsheet(Protocol):
    phrases: Phrases

    def tell(self, step: str) -> None:
        """Show progress, in Spanish."""

    def recalculate(self) -> None:
        """Bring formulas up to date, if the user has switched that off."""

    def open(self, path: Path) -> Workbook: ...

    def open_names(self) -> list[str]: ...

    def documents_folder(self) -> Path:
        """Return where new files for the user go."""

    def scratch_parent(self) -> Path:
        """Return a folder of Claustro's own, whose files it opens without asking the user."""


def _decline(question: str) -> bool:
    return False


def _leave_closed(path: Path) -> bool:
    return False


@dataclass(frozen=True)
class Click:
    """What a button acts on."""

    spreadsheet: Spreadsheet
    book: Workbook
    files: Sequence[Path] = ()  # chosen in the button's dialog
    confirm: Callable[[str], bool] = _decline  # asks the user a question of yes or no
    # What the button has changed in the user's own sheets. Its message says so, even if it fails.
    changes: list[str] = field(default_factory=list)
    launch: Callable[[Path], bool] = _leave_closed  # shows a new file, and tells whether it did
