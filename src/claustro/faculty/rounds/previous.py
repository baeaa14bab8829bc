"""Reading what the last closed round left in a workbook."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from claustro.faculty.rounds.figures import RoundFigures, figures_in
from claustro.faculty.sheets import previous_round as sheets
from claustro.tables.book import Book
from claustro.tables.problems import Problems
from claustro.tables.schema.keys import Matching
from claustro.tables.schema.sheet import Column, Sheet
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say


@dataclass(frozen=True, kw_only=True)
class PreviousRound:
    """The last round that was closed."""

    name: str
    figures: Sequence[RoundFigures]
    settings: Mapping[str, str]  # empty where Política anterior is absent or faulty
    tables: Sequence[Table]  # the sheets that it was read from


def read_previous(book: Book, problems: Problems) -> PreviousRound | None:
    """Return the last closed round, or None if the book has none that can be read.

    No post depends on it, so its faults are reported to `problems` as warnings.
    """
    figures = _if_sound(book, sheets.FIGURES, sheets.DEPARTMENT, problems)
    if figures is None:
        return None
    policy = _if_sound(book, sheets.POLICY, sheets.ASPECT, problems)
    settings = {}
    if policy:
        texts = [text or "" for text in policy[sheets.SETTING]]
        settings = dict(zip(policy.valid(sheets.ASPECT), texts, strict=True))
    return PreviousRound(
        name=figures.valid(sheets.ROUND)[0],
        figures=figures_in(figures),
        settings=settings,
        tables=[table for table in (figures, policy) if table],
    )


def _if_sound(book: Book, sheet: Sheet, key: Column[str], problems: Problems) -> Table | None:
    """Return the sheet's table if it has records and no error, and each `key` only once."""
    if not book.has_records(sheet):
        return None
    apart = book.with_tables({})
    table = apart.optional(sheet)
    errors = apart.problems.errors
    if table:
        errors += table.repeated(Matching.NAMES.keys(table[key]), key, "Ya figura")
    problems.warnings += apart.problems.warnings
    for error in errors:
        message = error.message + say(" Qué cambió no puede usar la hoja {}.", sheet.name)
        problems.warn(replace(error, message=message))
    return None if errors else table
