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
    Sheet,
    address,
    is_result,
    result_sheet,
)
from claustro.verification.cells import is_number, text
from claustro.verification.changes import what_changed
from claustro.verification.deficit import AREA, in_contest, net_deficit
from claustro.verification.findings import TOLERANCE, Findings
from claustro.verification.indicators import (
    OUTCOME,
    are_given,
    computed_indicators,
    criteria_of,
    given_indicators,
)
from claustro.verification.known import unknown_parts
from claustro.verification.post_audit import PostAudit
from claustro.verification.priority import EXACT, policy_of
from claustro.verification.sharing import (
    assigned_positions,
    available_positions,
    rounded_priorities,
)

_TOTAL = re.compile(r"(disponibles|Sugeridos|Asignados|Sobrantes|Aprobados)[^:·]*: ?(\S+)")
_AMOUNT = re.compile(r"\d+([,.]\d\d?)?")


class NotAReport(Exception):
    """The workbook lacks the table Resultados of Asignar cargos."""


def audit(sheets: Mapping[str, Rows], progress: Callable[[str], None]) -> Findings:
    """Return what agrees, what differs, and what could not be recomputed."""
    return _Audit(sheets, progress).run()


def _last_line(cell: object) -> str:
    """Return the line of a heading that has the totals. Those before it are sentences."""
    return text(cell.strip().rpartition("\n")[2] if isinstance(cell, str) else cell)


class _Audit:
    def __init__(self, sheets: Mapping[str, Rows], progress: Callable[[str], None]) -> None:
        results = result_sheet(sheets, "Resultados")
        if results is None or not any(map(results.has, OUTCOME)):
            raise NotAReport
        self.sheets, self.results, self.progress = sheets, results, progress
        self.book = Book(sheets)
        self.findings = Findings(self.book.spelt)
        self.table = pd.DataFrame()  # Resultados, as far as it has been recomputed
        self.totals: dict[str, float] = {}  # the same, of Resumen
        self.disputed: dict[str, float] = {}  # our priorities, where the report's barely pass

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
        if self.totals:
            self._compare_heading()
            if summary := result_sheet(self.sheets, "Resumen"):
                self._compare_summary(summary)
        findings.differences.sort(key=lambda each: each.sheet != self.results.title)
        seen = [*findings.compared_sheets, self.results.title, "Índice", "Avisos"]
        findings.other_results = [
            t for t, s in self.sheets.items() if is_result(s) and t not in seen
        ]
        return findings

    def _recompute(self) -> None:
        self.progress("recalculando los indicadores y R")
        table, given_priorities, deficits = self._indicators()
        self.table = table
        for header in dict.fromkeys([*table.columns, *OUTCOME]):
            if not self.results.has(header):
                self.findings.differs(self.results, "", "Falta una columna", None, header)
        table["Prioridad"] = self._priorities(table.drop(columns="R"), given_priorities)
        table["Sugeridos"] = table["Prioridad"] * table["R"] / 100
        rounded = rounded_priorities(self.book, table["Prioridad"])
        table["Asignados"] = assigned_positions(self.book, table["Sugeridos"], rounded)
        self.findings.compare_order(self.results, dict(rounded))
        self.totals = self._totals_of_table()
        self.progress("recalculando los cargos enteros")
        posts, totals = PostAudit(self.sheets, self.book, table, self.disputed, self.findings).run()
        self.totals |= totals
        table["Cargos enteros"] = posts["Equivalente"]
        if sheet := result_sheet(self.sheets, "Qué cambió"):
            now = deficits.assign(Prioridad=table["Prioridad"], Cargos=posts["Equivalente"])
            self.findings.compare_table(sheet, what_changed(self.book, now), words=["Política"])

    def _indicators(self) -> tuple[pd.DataFrame, Column, pd.DataFrame]:
        """Return the indicators with R, the given priorities and R's parts. Compare those parts."""
        criteria = criteria_of(self.book)
        if are_given(self.book):
            table = given_indicators(self.book, criteria)
            self.findings.given = list(table.dropna(axis="columns", how="all").columns)
            deficits = pd.DataFrame(
                {"Déficit": table["R"], "En concurso": in_contest(self.book, table.index)}
            )
            table["R"] = net_deficit(deficits)
            return table.drop(columns="Prioridad"), table["Prioridad"], deficits
        table, faculty = computed_indicators(self.book, criteria)
        workings = {
            "Déficit por departamento": faculty.departments,
            "Déficit por área": faculty.areas,
            "Carga por materia": faculty.courses.set_index([*AREA, "Código"]),
            "Suplencias": faculty.areas.loc[faculty.areas["Suplencias"] > 0, ["Suplencias"]],
        }
        for title, expected in workings.items():
            if sheet := result_sheet(self.sheets, title):
                self.findings.compare_table(sheet, expected, words=["Materia"])
        return table, pd.Series(nan, index=table.index), faculty.departments

    def _priorities(self, indicators: pd.DataFrame, given: Column) -> Column:
        """Return the priorities. One of the report's that is within the grid's error replaces ours.

        Otherwise that error could break a tie, and so move whole positions. Departments that
        surely tie all take the first one's, so that the report cannot break that tie either.
        """
        undecided, priorities = indicators[given.isna()], given.to_dict()
        if undecided.empty:
            return given
        policy = policy_of(self.book, list(indicators.columns))
        rows = self.results.rows_by("Departamento")
        accepted: dict[object, float] = {}
        for count, (department, values) in enumerate(undecided.iterrows(), start=1):
            self.progress(f"recalculando la prioridad {count} de {len(undecided)}")
            if values.isna().any():
                raise NotRecomputed(f"Falta un indicador de «{department}».", "Indicadores")
            ours = policy.priority(dict(values))
            row = rows.get(str(department))
            theirs = self.results.cell(row, "Prioridad") if row else None
            tie = round(ours, 9) if policy.tolerance <= EXACT else tuple(values.round(10))
            priorities[department] = ours
            if is_number(theirs) and abs(theirs - ours) <= policy.tolerance:
                priorities[department] = accepted.setdefault(tie, theirs)
                if abs(theirs - ours) > policy.tolerance / 10:
                    self.disputed[str(department)] = ours
        return pd.Series(priorities, dtype=float)

    def _totals_of_table(self) -> dict[str, float]:
        available, sums = available_positions(self.book), self.table.sum()
        return {
            "Cargos disponibles": available,
            "Cargos sugeridos": sums["Sugeridos"],
            "Cargos asignados": sums["Asignados"],
            "Cargos sobrantes": available - sums["Asignados"],
            "Cargos sugeridos sin cubrir": sums["Sugeridos"] - sums["Asignados"],
            "Déficit total (R)": sums["R"],
            "Departamentos": len(self.table),
        }

    def _compare_heading(self) -> None:
        """Compare the line above the table, as in «Sugeridos: 4,45»."""
        heading = self.sheets[self.results.title][: self.results.header_row - 1]
        for row, cells in enumerate(heading, start=1):
            for column, cell in enumerate(cells):
                for word, said in _TOTAL.findall(_last_line(cell)):
                    concept = f"Cargos {word.lower()}"
                    if concept not in self.totals:
                        self.findings.pass_over(self.results, concept)
                        continue
                    shown = float(said.replace(",", ".")) if _AMOUNT.fullmatch(said) else said
                    place = self.results.title, address(row, column), concept
                    self.findings.compare(place, shown, self.totals[concept], 0.005 + TOLERANCE)

    def _compare_summary(self, sheet: Sheet) -> None:
        """Compare the figures of Resumen that were recomputed, and name the others."""
        for row in sheet.rows:
            concept, value = text(sheet.cell(row, "Concepto")), sheet.cell(row, "Valor")
            if concept in self.totals:
                place = sheet.title, sheet.address(row, "Valor"), concept
                self.findings.compare(place, value, self.totals[concept])
            elif is_number(value):
                self.findings.pass_over(sheet, concept)
