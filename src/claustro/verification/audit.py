"""Recomputing a report from its own sheets of data, and comparing that with its results."""

import re
from collections.abc import Callable, Mapping
from math import nan

import pandas as pd

from claustro.verification.book import (
    Book,
    Column,
    NotRecomputed,
    Rows,
    address,
    is_result,
    result_sheet,
)
from claustro.verification.cells import is_number, text
from claustro.verification.deficit import AREA, DEDICATIONS
from claustro.verification.findings import TOLERANCE, Findings
from claustro.verification.indicators import (
    OUTCOME,
    computed_indicators,
    criteria_of,
    given_indicators,
)
from claustro.verification.known import unknown_parts
from claustro.verification.posts import whole_posts
from claustro.verification.priority import EXACT, Policy
from claustro.verification.sharing import (
    assigned_positions,
    available_positions,
    rounded_priorities,
)

_RECORDS = ["Profesores", "Materias", "Inscritos"]
_TOTAL = re.compile(r"(disponibles|Sugeridos|Asignados|Sobrantes) ?: ?(\S+)")
_AMOUNT = re.compile(r"\d+([,.]\d\d?)?")


class NotAReport(Exception):
    """The workbook lacks the table Resultados of Asignar cargos."""


def audit(sheets: Mapping[str, Rows], progress: Callable[[str], None]) -> Findings:
    """Return what agrees, what differs, and what could not be recomputed."""
    return _Audit(sheets, progress).run()


class _Audit:
    def __init__(self, sheets: Mapping[str, Rows], progress: Callable[[str], None]) -> None:
        results = result_sheet(sheets, "Resultados")
        if results is None or not any(map(results.has, OUTCOME)):
            raise NotAReport
        self.sheets, self.results, self.progress = sheets, results, progress
        self.book = Book(sheets)
        self.findings = Findings(self.book.spelt)
        self.table = pd.DataFrame()  # Resultados, as far as it has been recomputed

    def run(self) -> Findings:
        findings = self.findings
        findings.omissions += unknown_parts(self.book)
        try:
            self._recompute()
        except NotRecomputed as omission:  # no later step is tried, since each needs the last
            findings.omissions.append(omission)
        if self.table.empty:
            findings.omissions.append(NotRecomputed("No se recalculó.", self.results.title))
        else:
            findings.compare_table(self.results, self.table)
        findings.differences.sort(key=lambda each: each.sheet != self.results.title)
        seen = [*findings.compared_sheets, self.results.title, "Índice", "Avisos"]
        findings.other_results = [
            t for t, s in self.sheets.items() if is_result(s) and t not in seen
        ]
        return findings

    def _recompute(self) -> None:
        self.progress("recalculando los indicadores y R")
        table, given_priorities = self._indicators()
        self.table = table
        for header in dict.fromkeys([*table.columns, *OUTCOME]):
            if not self.results.has(header):
                self.findings.differs(self.results, "", "Falta una columna", None, header)
        table["Prioridad"] = self._priorities(table.drop(columns="R"), given_priorities)
        table["Sugeridos"] = table["Prioridad"] * table["R"] / 100
        rounded = rounded_priorities(self.book, table["Prioridad"])
        table["Asignados"] = assigned_positions(self.book, table["Sugeridos"], rounded)
        self.findings.compare_order(self.results, dict(rounded))
        self._compare_totals()
        if sheet := result_sheet(self.sheets, "Cargos"):
            self.progress("recalculando los cargos enteros")
            reported = {
                department: tuple(sheet.cell(row, kind) or 0 for kind in DEDICATIONS)
                for department, row in sheet.rows_by("Departamento").items()
            }
            posts = whole_posts(self.book, table.assign(Prioridad=rounded), reported)
            self.findings.compare_table(sheet, posts, words=["Áreas"])

    def _indicators(self) -> tuple[pd.DataFrame, Column]:
        """Return the indicators with R, and the priorities that are given. Compare R's workings."""
        criteria = criteria_of(self.book)
        if self.book.has("Indicadores") and not all(map(self.book.has, _RECORDS)):
            table = given_indicators(self.book, criteria)
            self.findings.given = list(table.dropna(axis="columns", how="all").columns)
            return table.drop(columns="Prioridad"), table["Prioridad"]
        table, faculty = computed_indicators(self.book, criteria)
        workings = {
            "Déficit por departamento": faculty.departments,
            "Déficit por área": faculty.areas,
            "Carga por materia": faculty.courses.set_index([*AREA, "Código"]),
        }
        for title, expected in workings.items():
            if sheet := result_sheet(self.sheets, title):
                self.findings.compare_table(sheet, expected, words=["Materia"])
        return table, pd.Series(nan, index=table.index)

    def _priorities(self, indicators: pd.DataFrame, given: Column) -> Column:
        """Return the priorities. One of the report's that is within the grid's error replaces ours.

        Otherwise that error could break a tie, and so move whole positions. Departments that
        surely tie all take the first one's, so that the report cannot break that tie either.
        """
        undecided, priorities = indicators[given.isna()], given.to_dict()
        if undecided.empty:
            return given
        policy = Policy(self.book, list(indicators.columns))
        rows = self.results.rows_by("Departamento")
        accepted: dict[object, float] = {}
        for count, (department, values) in enumerate(undecided.iterrows(), start=1):
            self.progress(f"recalculando la prioridad {count} de {len(undecided)}")
            if values.isna().any():
                raise NotRecomputed(f"Falta un indicador de «{department}».", "Indicadores")
            ours = policy.priority(dict(values.round(10)))  # 100.00000000000001 is in no set
            row = rows.get(str(department))
            theirs = self.results.cell(row, "Prioridad") if row else None
            tie = round(ours, 9) if policy.tolerance == EXACT else tuple(values.round(10))
            priorities[department] = ours
            if is_number(theirs) and abs(theirs - ours) <= policy.tolerance:
                priorities[department] = accepted.setdefault(tie, theirs)
        return pd.Series(priorities, dtype=float)

    def _compare_totals(self) -> None:
        """Compare the line above the table, as in «Sugeridos: 4,45», and the sheet Resumen."""
        available, sums = available_positions(self.book), self.table.sum()
        totals = {
            "Cargos disponibles": available,
            "Cargos sugeridos": sums["Sugeridos"],
            "Cargos asignados": sums["Asignados"],
            "Cargos sobrantes": available - sums["Asignados"],
            "Cargos sugeridos sin cubrir": sums["Sugeridos"] - sums["Asignados"],
            "Déficit total (R)": sums["R"],
            "Departamentos": len(self.table),
            "Departamentos que reciben cargos": (self.table["Asignados"] > 1e-9).sum(),
        }
        heading = self.sheets[self.results.title][: self.results.header_row - 1]
        for row, cells in enumerate(heading, start=1):
            for column, cell in enumerate(cells):
                for word, said in _TOTAL.findall(text(cell)):
                    concept = f"Cargos {word.lower()}"
                    shown = float(said.replace(",", ".")) if _AMOUNT.fullmatch(said) else said
                    place = self.results.title, address(row, column), concept
                    self.findings.compare(place, shown, totals[concept], 0.005 + TOLERANCE)
        if sheet := result_sheet(self.sheets, "Resumen"):
            for row in sheet.rows:
                concept = text(sheet.cell(row, "Concepto"))
                if concept in totals:
                    place = sheet.title, sheet.address(row, "Valor"), concept
                    self.findings.compare(place, sheet.cell(row, "Valor"), totals[concept])
