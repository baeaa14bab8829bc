"""What is proposed: in a paragraph, department by department, and as posts to advertise."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import fsum

from claustro.jobs.allocation.dictamen import columns, sheet_notes
from claustro.jobs.allocation.dictamen.figures import Award, Figures, abbreviations, posts_in_words
from claustro.reports.document import DocumentPart, Illustration, Passage, Tabulation, Tone
from claustro.reports.result_table import Chart
from claustro.tables.number_text import two_decimals
from claustro.tables.text import counted, listed

_MOST_NAMED = 3
_LEAST_SHOWN = 0.005
_AMOUNTS = (columns.DEFICIT, columns.SUGGESTED, columns.ASSIGNED)  # each a part of the one before
_CHART = Chart(
    title="Déficit (R), cargos sugeridos y cargos asignados",
    categories=[columns.DEPARTMENT.name],
    series=[column.name for column in _AMOUNTS],
    axis="Cargos a dedicación exclusiva (las tres barras parten de 0)",
    nested=True,
)


def proposal(figures: Figures) -> Iterator[DocumentPart]:
    yield Passage("Propuesta", Tone.HEADING)
    yield Passage(" ".join([*_what_is_offered(figures), *_what_is_needed(figures)]))


def _what_is_offered(figures: Figures) -> Iterator[str]:
    available = two_decimals(figures.allocation.shares.available)
    served = [award for award in figures.awards if award.posts]
    if not served:
        yield f"No se propone convocar ningún cargo. Los disponibles son {available}."
        return
    everyone = len(figures.awards)
    where = f"{len(served)} de los {everyone} departamentos"
    if len(served) == 1:
        where = served[0].name
    elif len(served) == everyone:
        where = f"los {everyone} departamentos"
    yield f"Se propone convocar {posts_in_words(figures.total_posts)} en {where}."
    used = two_decimals(fsum(award.equivalent for award in served))
    yield f"Medido en cargos a dedicación exclusiva, eso ocupa {used} de {available} disponibles."
    if len(served) > 1 and (largest := _largest(served)):
        names = listed([f"{each.name} ({two_decimals(each.assigned)})" for each in largest])
        yield f"Donde más se asigna es en {names}."


def _largest(served: Sequence[Award]) -> list[Award]:
    """Return the few that get most, without any that gets the same as one who is left out."""
    ranked = sorted(served, key=lambda award: -award.assigned)
    left_out = {two_decimals(award.assigned) for award in ranked[_MOST_NAMED:]}
    return [award for award in ranked[:_MOST_NAMED] if two_decimals(award.assigned) not in left_out]


def _what_is_needed(figures: Figures) -> Iterator[str]:
    share_out = figures.allocation.shares
    deficit = fsum(award.deficit for award in figures.awards)
    if not deficit:
        yield "A ningún departamento le faltan profesores."
        return
    suggested = two_decimals(fsum(share_out.suggested))
    need = f"Faltan en total {two_decimals(deficit)} profesores, "
    need += f"y las prioridades justifican {suggested}"
    if share_out.unmet >= _LEAST_SHOWN:
        yield f"{need}; de estos, quedan {two_decimals(share_out.unmet)} sin cubrir."
    elif share_out.left_over >= _LEAST_SHOWN:
        yield f"{need}; los disponibles alcanzan, y sobran {two_decimals(share_out.left_over)}."
    else:
        yield f"{need}; los disponibles alcanzan justo."


def shares(figures: Figures) -> Iterator[DocumentPart]:
    """Yield Tabla 4 and its chart. Indicators that would not fit in it get their own tables."""
    awards = figures.awards
    beside, apart = columns.indicator_columns(figures)
    yield Passage("Reparto por departamento", Tone.HEADING)
    yield columns.with_totals([columns.DEPARTMENT, *beside, *columns.SHARES], awards, _AMOUNTS)
    for note in sheet_notes.notes_on_shares(figures.allocation):
        yield Passage(note, Tone.NOTE)
    if any(award.deficit for award in awards):
        charted = columns.table_of([columns.DEPARTMENT, *_AMOUNTS], awards)
        yield Illustration(replace(charted, chart=_CHART))
    if apart:
        yield Passage("Indicadores", Tone.HEADING)
    for group in apart:
        yield Tabulation(columns.table_of([columns.DEPARTMENT, *group], awards))


def posts(figures: Figures) -> Iterator[DocumentPart]:
    """Yield the posts of the departments that get any, with their areas if those are known."""
    served = [award for award in figures.awards if award.posts]
    if not served:
        return
    kinds = list(figures.total_posts)
    amounts = [*map(columns.posts_column, kinds), columns.EQUIVALENT]
    if figures.allocation.faculty.from_records:
        yield Passage("Cargos por área", Tone.HEADING)
        yield columns.with_totals([columns.DEPARTMENT, *amounts, columns.AREAS], served, amounts)
    else:
        yield Passage("Cargos por convocar", Tone.HEADING)
        yield columns.with_totals([columns.DEPARTMENT, *amounts], served, amounts)
    notes = [abbreviations(kinds), *sheet_notes.notes_on_posts(figures.allocation)]
    yield Passage(" ".join(notes), Tone.NOTE)
    if left_out := len(figures.awards) - len(served):
        others = counted(left_out, "departamento queda", "departamentos quedan")
        yield Passage(f"{others} sin cargos.", Tone.NOTE)
