"""The sentences that the Dictamen repeats from the report's sheets. No figure comes this way."""

from collections.abc import Iterator

from claustro.faculty.allocation import Allocation
from claustro.faculty.results import results_table
from claustro.jobs.allocation.report.summary import summary
from claustro.reports.shared_tables import SUMMARY, Fact

_TOLD_ELSEWHERE = ("Los cargos se agotan en", "Reparto", "Criterios", "Redondeo")
_LIMIT = "Límite del método"


def notes_on_shares(allocation: Allocation) -> list[str]:
    """Return the notes of Resultados, less the one that Método tells in full."""
    return [note for note in results_table(allocation).notes if f"Vea {SUMMARY}" not in note]


def facts_of_method(allocation: Allocation) -> Iterator[Fact]:
    """Yield what Resumen says in words of how the result was reached."""
    for concept, value in summary(allocation, warnings=0).rows:
        if not isinstance(value, str) or concept in _TOLD_ELSEWHERE:
            continue
        if concept == _LIMIT:  # after its first sentence comes advice for whoever runs the workbook
            value = value.partition(". ")[0].rstrip(".") + "."
        yield Fact(str(concept), value)
