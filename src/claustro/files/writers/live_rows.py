"""Writing the many rows of a live workbook's steps as XML, far faster than XlsxWriter does.

XlsxWriter writes each step's heading and its last row, and so knows its size and its formats. The
other rows are then put in before that one.
"""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from xml.sax.saxutils import escape

from claustro.files.writers.canvas import Format
from claustro.reports.live_book import (
    FIRST_ROW,
    ROW_ABOVE,
    THIS_ROW,
    LiveColumn,
    LiveSheet,
    formula_at,
    on_sheet,
)
from claustro.tables.grid import column_letters

_FEWEST_ROWS = 20
_ESCAPED = re.compile(r"_x[0-9A-Fa-f]{4}_")  # Excel reads _x0041_ as «A»


@dataclass(frozen=True)
class Body:
    """All the rows of a step but the last."""

    step: LiveSheet
    looks: Sequence[Format]  # of each column; they have their numbers once the workbook is closed

    @staticmethod
    def can_hold(step: LiveSheet) -> bool:
        """Tell whether the step is long, and each column is one formula or else plain numbers."""

        def is_regular(column: LiveColumn) -> bool:
            if column.formulas[0] is None:
                return all(isinstance(value, int) for value in column.values)
            texts = "".join(value for value in set(column.values) if isinstance(value, str))
            return len(set(column.formulas)) == 1 and not _ESCAPED.search(texts)

        return len(step.columns[0].values) >= _FEWEST_ROWS and all(map(is_regular, step.columns))

    def merged_into(self, sheet_xml: str) -> str:
        shared = count()  # the numbers of the formulas that a column's cells share
        columns = [list(self._cells(place, shared)) for place in range(len(self.step.columns))]
        rows = (
            f'<row r="{row}">{"".join(cells)}</row>'
            for row, cells in enumerate(zip(*columns, strict=True), start=FIRST_ROW)
        )
        last = sheet_xml.rindex("<row ")
        return "".join([sheet_xml[:last], *rows, sheet_xml[last:]])

    def _cells(self, place: int, shared: Iterator[int]) -> Iterator[str]:
        column, letters, style = (
            self.step.columns[place],
            column_letters(place),
            self.looks[place].xf_index,
        )
        values = column.values[:-1]
        formulas = self._formulas(place, len(values), shared)
        for row, (formula, value) in enumerate(zip(formulas, values, strict=True), start=FIRST_ROW):
            start = f'<c r="{letters}{row}" s="{style:d}"'
            if isinstance(value, str):
                yield f'{start} t="str">{formula}<v>{escape(value)}</v></c>'
            else:
                yield f"{start}>{formula}<v>{value:.16G}</v></c>"

    def _formulas(self, place: int, rows: int, shared: Iterator[int]) -> list[str]:
        template = self.step.columns[place].formulas[0]
        if template is None:
            return [""] * rows
        local = escape(on_sheet(template, self.step.name))
        if "'!" in local:  # Excel itself shares no formula that names another sheet
            return [
                f"<f>{local.replace(THIS_ROW, str(row)).replace(ROW_ABOVE, str(row - 1))}</f>"
                for row in range(FIRST_ROW, FIRST_ROW + rows)
            ]
        first = escape(formula_at(template, self.step.name, FIRST_ROW - 1).removeprefix("="))
        letters, number = column_letters(place), next(shared)
        cells = f"{letters}{FIRST_ROW}:{letters}{FIRST_ROW + rows - 1}"
        again = f'<f t="shared" si="{number}"/>'
        return [f'<f t="shared" ref="{cells}" si="{number}">{first}</f>', *[again] * (rows - 1)]


def with_bodies(workbook: bytes, by_sheet: Mapping[int, Body]) -> bytes:
    """Return the workbook with the rows that were kept aside, given by their sheet's position."""
    by_part = {f"xl/worksheets/sheet{index + 1}.xml": body for index, body in by_sheet.items()}
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as source, zipfile.ZipFile(buffer, "w") as target:
        for entry in source.infolist():
            content = source.read(entry)
            if entry.filename in by_part:
                content = by_part[entry.filename].merged_into(content.decode()).encode()
            target.writestr(entry, content, zipfile.ZIP_DEFLATED, compresslevel=7)
    return buffer.getvalue()
