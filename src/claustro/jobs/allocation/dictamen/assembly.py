"""The Dictamen's parts, in the order in which a council reads them."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from claustro.jobs.allocation.dictamen.annex import annex
from claustro.jobs.allocation.dictamen.cautions import cautions, doubts
from claustro.jobs.allocation.dictamen.close_calls import close_calls
from claustro.jobs.allocation.dictamen.discretion import Discretion
from claustro.jobs.allocation.dictamen.figures import DEPARTMENT, Figures, records
from claustro.jobs.allocation.dictamen.method import method
from claustro.jobs.allocation.dictamen.proposal import posts, proposal, shares
from claustro.reports.document import Document, DocumentPart, Passage, Signatures, Tone
from claustro.reports.provenance import fingerprint
from claustro.reports.report import Report
from claustro.tables.problems import Doubt
from claustro.tables.schema.table import Table

TITLE = "Dictamen sobre la asignación de nuevos cargos docentes"
_BLANKS = f"Facultad: {'_' * 38}   Sesión: {'_' * 12}   Fecha: {'_' * 16}"
_OFFICES = ("Elaborado por", "Secretaría del consejo", "Decanato")


def opinion(report: Report, moment: datetime, as_read: Sequence[Table]) -> Document:
    """Return the Dictamen of an allocation's report.

    `as_read` holds the faculty's sheets with their names, which the report may have left out.
    """
    discretion = Discretion([*as_read, *report.inputs], _safe_names(report))
    figures = Figures.of(report, discretion)
    code = fingerprint(report.inputs)
    is_doubted = any(isinstance(warning, Doubt) for warning in report.warnings)
    parts = [
        Passage(TITLE, Tone.TITLE),
        Passage(_BLANKS),
        *doubts(report.warnings, discretion),
        *proposal(figures),
        *shares(figures),
        *posts(figures),
        *close_calls(figures),
        *cautions(report.warnings, discretion),
        *method(figures),
        *_closing(code, moment),
        *annex(figures, is_doubted),
    ]
    return Document(TITLE, f"Dictamen · {moment:%d/%m/%Y} · Huella de los datos: {code}", parts)


def _safe_names(report: Report) -> Iterator[str]:
    """Yield the names that a warning may quote: of departments, areas, courses and results."""
    for table in report.tables:
        yield table.name
        yield from (field.name for field in table.fields)
        headers = {DEPARTMENT, "Área", "Código", "Materia"} & {each.name for each in table.fields}
        for record in records(table) if headers else ():
            yield from (str(record[header]) for header in headers if record[header])


def _closing(code: str, moment: datetime) -> Iterator[DocumentPart]:
    yield Passage("Constancia y firmas", Tone.HEADING)
    yield Passage(
        f"Calculado con Claustro el {moment:%d/%m/%Y} a las {moment:%H:%M}. Huella de los datos: "
        f"{code}. Un informe con la misma huella parte de los mismos datos y reglas, y muestra de "
        "dónde sale cada cifra. El anexo tiene una página para cada departamento."
    )
    yield Signatures(_OFFICES)
