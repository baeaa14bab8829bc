"""Comparing a report's whole posts, in Cargos and Turnos, with the recomputed ones."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import nan

import pandas as pd

from claustro.verification.book import Book, NotRecomputed, Rows, Sheet, result_sheet
from claustro.verification.cells import number
from claustro.verification.decision import Decision, costs_of, is_by_turns, with_costs
from claustro.verification.deficit import DEDICATIONS
from claustro.verification.findings import Difference, Findings
from claustro.verification.indicators import schools_of
from claustro.verification.posts import whole_posts
from claustro.verification.sharing import rounded_priorities
from claustro.verification.turns import Precision

_WORDS = ["Área", "Áreas", "Acuerdo"]
_RECEIVING = "Departamentos que reciben cargos"
_NEAR_TIE = Precision(1e-8)
_IN_DOUBT = (
    "Los turnos dependen de dos cifras casi iguales, que este cálculo no distingue con seguridad. "
    "No se comprobaron los cargos."
)


@dataclass(frozen=True)
class PostAudit:
    """`table` is Resultados. `disputed` has our priorities, where the report's barely pass."""

    sheets: Mapping[str, Rows]
    book: Book
    table: pd.DataFrame
    disputed: Mapping[str, float]
    findings: Findings

    def run(self) -> tuple[pd.DataFrame, dict[str, float]]:
        """Compare the posts, and return the table Cargos and the figures that Resumen has of it.

        Raises NotRecomputed where they cannot be recomputed, or a near tie leaves them in doubt.
        """
        posts, totals = self._by_turns() if is_by_turns(self.book) else self._to_the_nearest()
        return posts, totals | {
            "Cargos aprobados": posts["Equivalente"].sum(),
            "Costo anual": posts["Costo"].sum(skipna=False),
            "Presupuesto": self.book.constant("Presupuesto", number, nan),
        }

    def _to_the_nearest(self) -> tuple[pd.DataFrame, dict[str, float]]:
        if turns := result_sheet(self.sheets, "Turnos"):
            self.findings.differs(turns, "", "Redondeo", "por turnos", "al más cercano")
        sheet, table = result_sheet(self.sheets, "Cargos"), self.table
        rounded = rounded_priorities(self.book, table["Prioridad"])
        reported = _reported_posts(sheet) if sheet else {}
        posts = whole_posts(self.book, table.assign(Prioridad=rounded), reported)
        posts = with_costs(posts, costs_of(self.book))
        if sheet:
            self.findings.compare_table(sheet, posts, _WORDS)
        return posts, {_RECEIVING: (table["Asignados"] > 1e-9).sum(), "Acuerdos": 0}

    def _by_turns(self) -> tuple[pd.DataFrame, dict[str, float]]:
        schools = schools_of(self.book, self.table.index) if self.book.has("Acuerdos") else {}
        decision = Decision(self.book, self.table, schools)
        found = self._compared(decision)
        if found.differences:
            # The report may have taken for a tie what is only nearly one.
            is_in_doubt = not decision.agrees(Decision(self.book, self.table, schools, _NEAR_TIE))
        else:
            is_in_doubt = self._rests_on_disputed_priorities(decision, schools)
        if is_in_doubt:
            raise NotRecomputed(_IN_DOUBT, "Turnos")
        self.findings.add(found)
        totals = {_RECEIVING: len(decision.approved.given), "Acuerdos": len(decision.agreements)}
        return decision.posts, dict(totals)

    def _compared(self, decision: Decision) -> Findings:
        found = Findings(self.findings.spelt)
        for title, expected in (("Cargos", decision.posts), ("Turnos", decision.turns())):
            if sheet := result_sheet(self.sheets, title):
                found.compare_table(sheet, expected, _WORDS)
        for agreement, reached in decision.unmet():
            cell = self.book.sheet("Acuerdos").address(agreement.row, "Mínimo")
            subject = f"Mínimo de {agreement.subject}, que no se alcanza"
            found.differences.append(
                Difference("Acuerdos", cell, subject, agreement.least, reached)
            )
        return found

    def _rests_on_disputed_priorities(self, decision: Decision, schools: dict[str, str]) -> bool:
        """Tell whether our own priorities would approve other posts than the report's do."""
        if not self.disputed:
            return False
        priorities = pd.Series(dict(self.disputed)).combine_first(self.table["Prioridad"])
        ours = Decision(self.book, self.table.assign(Prioridad=priorities), schools)
        return ours.approved.given != decision.approved.given


def _reported_posts(sheet: Sheet) -> dict[str, object]:
    return {
        department: tuple(sheet.cell(row, kind) or 0 for kind in DEDICATIONS)
        for department, row in sheet.rows_by("Departamento").items()
    }
