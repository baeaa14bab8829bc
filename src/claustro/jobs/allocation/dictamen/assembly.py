"""The Dictamen's parts, in the order in which a council reads them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime

from claustro.faculty.allocation import Allocation
from claustro.faculty.sheets.decision import INSTITUTION, SIGNATORIES
from claustro.jobs.allocation.analyses import Analysis
from claustro.jobs.allocation.dictamen.annex import annex
from claustro.jobs.allocation.dictamen.cautions import cautions, doubts
from claustro.jobs.allocation.dictamen.close_calls import close_calls
from claustro.jobs.allocation.dictamen.figures import Figures
from claustro.jobs.allocation.dictamen.method import method
from claustro.jobs.allocation.dictamen.proposal import proposal
from claustro.jobs.allocation.dictamen.shares import shares
from claustro.reports.document import (
    Document,
    DocumentPart,
    Illustration,
    Passage,
    Signatures,
    Tabulation,
    Tone,
)
from claustro.reports.provenance import fingerprint
from claustro.reports.report import Report
from claustro.tables.privacy import Discretion, People
from claustro.tables.problems import Doubt
from claustro.tables.schema.sheet import Value

TITLE = "Dictamen sobre la asignación de nuevos cargos docentes"
_BLANKS = f"Sesión: {'_' * 12}   Fecha: {'_' * 16}"
_OMITTED = "[nombre omitido]"
_SIGNATURES_IN_A_ROW = 3
_OFFICES = ("Elaborado por", "Secretaría del consejo", "Decanato")


def opinion(
    allocation: Allocation, analyses: Sequence[Analysis], report: Report, moment: datetime
) -> Document:
    """Return the Dictamen of an allocation and its analyses. It names nobody but who signs it.

    `report` gives the warnings and the data's fingerprint, and `moment` is the date that it bears.
    """
    figures = Figures.of(allocation, analyses)
    tables = [*allocation.faculty.tables, *report.inputs]
    discretion = Discretion(tables, _safe_names(figures, report), mark=_OMITTED)
    code = fingerprint(report.inputs)
    is_doubted = any(isinstance(warning, Doubt) for warning in report.warnings)
    parts = [
        *doubts(report.warnings, discretion),
        *proposal(figures),
        *shares(figures),
        *close_calls(figures),
        *cautions(report.warnings, discretion),
        *_closing(code, moment, _signatories(allocation)),
        *method(allocation),
        *annex(figures, is_doubted),
    ]
    footer = f"Dictamen · {moment:%d/%m/%Y} · Huella de los datos: {code}"
    discreet = [_without(discretion.people, part) for part in parts]
    return Document(TITLE, footer, [*_letterhead(allocation), *discreet])


def _letterhead(allocation: Allocation) -> list[DocumentPart]:
    """Return the title and the institution, which may well bear a professor's name."""
    title = Passage(TITLE, Tone.TITLE)
    if institution := allocation.constants.get(INSTITUTION):
        return [title, Passage(_BLANKS, label=institution.rstrip("."))]
    return [title, Passage(f"Facultad: {'_' * 30}   {_BLANKS}")]


def _signatories(allocation: Allocation) -> Sequence[str]:
    given = (allocation.constants.get(SIGNATORIES) or "").split(";")
    return [each.strip() for each in given if each.strip()] or _OFFICES


def _safe_names(figures: Figures, report: Report) -> Iterator[str]:
    """Yield the names that a warning may quote: of departments, areas, courses and results."""
    for award in figures.awards:
        yield award.name
        for area in award.areas:
            yield area.name
            for course in area.courses:
                yield from filter(None, (course.code, course.name))
    for table in report.tables:
        yield table.name
        yield from (field.name for field in table.fields)


def _without(people: People, part: DocumentPart) -> DocumentPart:
    """Return the part without these people, after whom an area or a course may be named."""
    hidden = people.hidden_in_prose

    def hidden_cell(value: Value) -> Value:
        return hidden(value) if isinstance(value, str) else value

    match part:
        case Passage():
            return replace(part, text=hidden(part.text), label=hidden(part.label))
        case Tabulation(table) | Illustration(table):
            fields = [replace(field, name=hidden(field.name)) for field in table.fields]
            rows = [list(map(hidden_cell, row)) for row in table.rows]
            return replace(part, table=replace(table, fields=fields, rows=rows))
        case Signatures():
            return part


def _closing(code: str, moment: datetime, signatories: Sequence[str]) -> Iterator[DocumentPart]:
    yield Passage("Constancia y firmas", Tone.HEADING)
    yield Passage(
        f"Calculado con Claustro el {moment:%d/%m/%Y} a las {moment:%H:%M}. Huella de los datos: "
        f"{code}. Un informe con la misma huella parte de los mismos datos y reglas, y muestra de "
        "dónde sale cada cifra. Los anexos traen el método, y una página para cada "
        "departamento con algo en juego."
    )
    for first in range(0, len(signatories), _SIGNATURES_IN_A_ROW):
        yield Signatures(signatories[first : first + _SIGNATURES_IN_A_ROW])
