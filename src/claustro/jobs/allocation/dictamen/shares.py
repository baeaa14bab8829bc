"""Tabla 4 and its chart, which the posts rest on."""

from collections.abc import Iterator
from dataclasses import replace
from math import fsum

from claustro.faculty.results import RECONSTRUCTED_RULES, reading_notes
from claustro.jobs.allocation.dictamen import columns
from claustro.jobs.allocation.dictamen.figures import Figures
from claustro.jobs.allocation.report.decision_wording import positions_in_words
from claustro.reports.document import DocumentPart, Illustration, Passage, Tabulation, Tone
from claustro.reports.result_table import Chart
from claustro.tables.number_text import two_decimals

_LEAST_SHOWN = 0.005
_AMOUNTS = (columns.DEFICIT, columns.SUGGESTED, columns.ASSIGNED)  # each a part of the one before
_CHART = Chart(
    title="Déficit (R), cargos sugeridos y cargos asignados",
    categories=[columns.DEPARTMENT.name],
    series=[column.name for column in _AMOUNTS],
    axis="Cargos a dedicación exclusiva (las tres barras parten de 0)",
    nested=True,
)


def shares(figures: Figures) -> Iterator[DocumentPart]:
    """Yield Tabla 4 and its chart. Indicators that would not fit in it get their own tables."""
    awards = figures.awards
    beside, apart = columns.indicator_columns(figures)
    yield Passage("Reparto por departamento", Tone.HEADING)
    yield Passage(" ".join(_what_is_needed(figures)))
    yield columns.with_totals([columns.DEPARTMENT, *beside, *columns.SHARES], awards, _AMOUNTS)
    for note in reading_notes(figures.allocation):
        yield Passage(note, Tone.NOTE)
    if figures.allocation.infers and figures.allocation.policy.is_default:
        yield Passage(RECONSTRUCTED_RULES, label="Claustro reconstruye las reglas")
    if any(award.deficit for award in awards):
        charted = columns.table_of([columns.DEPARTMENT, *_AMOUNTS], awards)
        yield Illustration(replace(charted, chart=_CHART))
    if apart:
        yield Passage("Indicadores", Tone.HEADING)
    for group in apart:
        yield Tabulation(columns.table_of([columns.DEPARTMENT, *group], awards))


def _what_is_needed(figures: Figures) -> Iterator[str]:
    share_out = figures.allocation.shares
    deficit = fsum(award.deficit for award in figures.awards)
    if not deficit:
        yield "A ningún departamento le faltan profesores."
        return
    if in_contest := fsum(each.in_contest for each in figures.allocation.faculty.departments):
        yield f"El déficit ya descuenta lo que sigue en concurso: {positions_in_words(in_contest)}."
    suggested = two_decimals(fsum(share_out.suggested))
    need = f"Faltan en total {two_decimals(deficit)} profesores, "
    need += f"y las prioridades justifican {suggested}"
    if figures.allocation.decision.terms.are_by_turns:
        yield f"{need}. Los turnos salen de la Prioridad y el déficit (R) de esta tabla."
    elif share_out.unmet >= _LEAST_SHOWN:
        yield f"{need}; de estos, quedan {two_decimals(share_out.unmet)} sin cubrir."
    elif share_out.left_over >= _LEAST_SHOWN:
        yield f"{need}; los disponibles alcanzan, y sobran {two_decimals(share_out.left_over)}."
    else:
        yield f"{need}; los disponibles alcanzan justo."
