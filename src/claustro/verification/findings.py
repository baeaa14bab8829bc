"""What comes of comparing a report's cells with the recomputed figures."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from math import isnan
from typing import NamedTuple

import pandas as pd

from claustro.verification.book import NotRecomputed, Sheet, address
from claustro.verification.cells import is_number, name, text

TOLERANCE = 1e-6


class Difference(NamedTuple):
    sheet: str
    cell: str  # empty where the report lacks it
    subject: str
    reported: float | str | None
    recomputed: float | str | None


@dataclass
class Findings:
    """The figures that agreed, those that differed, and what could not be recomputed."""

    spelt: Callable[[str], str] = str  # gives a name back its case and accents
    agreed: Counter[str] = field(default_factory=Counter)  # figures, by sheet
    differences: list[Difference] = field(default_factory=list)
    omissions: list[NotRecomputed] = field(default_factory=list)
    given: list[str] = field(default_factory=list)  # columns that Indicadores supplies
    other_results: list[str] = field(default_factory=list)  # sheets that are not compared
    unread: dict[str, list[str]] = field(default_factory=dict)  # such parts of the others

    @property
    def compared_sheets(self) -> list[str]:
        titles = {*self.agreed, *(each.sheet for each in self.differences)}
        return sorted(titles, key=lambda title: (not title.startswith("Resultados"), title))

    def add(self, other: "Findings") -> None:
        """Take in what was found on other sheets."""
        self.agreed += other.agreed
        self.differences += other.differences
        self.omissions += other.omissions
        self.unread |= other.unread

    def compare(
        self,
        place: tuple[str, str, str],
        cell: object,
        expected: float,
        tolerance: float = TOLERANCE,
    ) -> None:
        """Count a cell as agreed, or note its difference. An `expected` of NaN means a blank.

        `place` is the sheet's title, the cell's address and what the figure is.
        """
        tolerance = max(tolerance, 1e-12 * abs(expected))  # a cost may have fifteen digits
        if is_number(cell) and abs(cell - expected) <= tolerance:
            self.agreed[place[0]] += 1
        elif text(cell) or not isnan(expected):
            reported = cell if is_number(cell) else text(cell) or None
            recomputed = None if isnan(expected) else float(expected)
            self.differences.append(Difference(*place, reported, recomputed))

    def compare_word(self, place: tuple[str, str, str], cell: object, expected: str) -> None:
        """Count a name or a state as agreed, or note its difference."""
        if name(cell) == name(expected):
            self.agreed[place[0]] += 1
        else:
            self.differences.append(Difference(*place, text(cell) or None, self.spelt(expected)))

    def pass_over(self, sheet: Sheet, part: str) -> None:
        """Note a column or a row that is not compared, so that the verdict names it."""
        self.unread.setdefault(sheet.title, []).append(part)

    def compare_table(
        self, sheet: Sheet, expected: pd.DataFrame, words: Sequence[str] = ()
    ) -> None:
        """Compare every column but those of `words`. The index of `expected` names the rows."""
        keys = [str(header) for header in expected.index.names]
        figures = _figure_headers(sheet, keys, words)
        self._note_columns_not_recomputed(sheet, figures, expected)
        self._note_data_without_header(sheet)
        for header in filter(sheet.has, words):
            self.pass_over(sheet, header)
        recomputed = [header for header in figures if header in expected]
        self._compare_rows(sheet, expected, keys, recomputed)

    def _note_columns_not_recomputed(
        self, sheet: Sheet, figures: Sequence[str], expected: pd.DataFrame
    ) -> None:
        for header in figures:
            if header not in expected or figures.count(header) > 1:
                reason = f"La columna «{header}» no se recalculó."
                self.omissions.append(sheet.fault(sheet.header_row, header, reason))

    def _note_data_without_header(self, sheet: Sheet) -> None:
        filled = {
            column for row in sheet.rows.values() for column, cell in enumerate(row) if text(cell)
        }
        headed = {column for column, header in enumerate(sheet.headers) if header}
        for column in filled - headed:
            cell = address(sheet.header_row, column)
            self.omissions.append(NotRecomputed("Hay datos sin encabezado.", sheet.title, cell))

    def _compare_rows(
        self, sheet: Sheet, expected: pd.DataFrame, keys: Sequence[str], headers: Sequence[str]
    ) -> None:
        """Pair the rows by their `keys`, compare them under `headers`, and note the unpaired."""
        records = expected.reset_index().to_dict("records")
        unseen = {tuple(record[key] for key in keys): record for record in records}
        for row in sheet.rows:
            label = [text(sheet.cell(row, key)) for key in keys]
            subject = f"turno {label[0]}" if keys == ["Turno"] else " / ".join(label)
            record = unseen.pop(tuple(map(name, label)), None)
            if record is None:
                cell = sheet.address(row, keys[0])
                self.differs(sheet, cell, "Fila de más, o repetida", subject, None)
                continue
            for header in headers:
                place = sheet.title, sheet.address(row, header), f"{header} de {subject}"
                if isinstance(record[header], str):
                    self.compare_word(place, sheet.cell(row, header), record[header])
                else:
                    self.compare(place, sheet.cell(row, header), record[header])
        for missing in unseen:
            self.differs(sheet, "", "Falta una fila", None, " / ".join(map(self.spelt, missing)))

    def compare_order(self, sheet: Sheet, priorities: Mapping[str, float]) -> None:
        """Check that the rows go by falling priority. Tied ones may stand in any order."""
        labels = {row: text(sheet.cell(row, "Departamento")) for row in sheet.rows}
        labels = {row: label for row, label in labels.items() if name(label) in priorities}
        in_order = sorted(labels.values(), key=lambda label: -priorities[name(label)])
        for (row, label), due in zip(labels.items(), in_order, strict=True):
            if priorities[name(label)] != priorities[name(due)]:
                cell = sheet.address(row, "Departamento")
                self.differs(sheet, cell, "Departamento que va en este puesto", label, due)

    def differs(
        self, sheet: Sheet, cell: str, subject: str, reported: str | None, recomputed: str | None
    ) -> None:
        self.differences.append(Difference(sheet.title, cell, subject, reported, recomputed))


def _figure_headers(sheet: Sheet, keys: Sequence[str], words: Sequence[str]) -> list[str]:
    """Return the headers of the columns that neither name the rows nor hold words."""
    figures = [header for header in sheet.headers if header and header not in words]
    for key in keys:
        if key in sheet.headers:
            figures.remove(key)  # once, so that a second column of that name is noticed
    return figures
