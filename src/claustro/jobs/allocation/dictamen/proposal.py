"""What is proposed: in a paragraph, department by department, and as posts to advertise."""

from collections.abc import Iterator, Sequence
from math import fsum

from claustro.jobs.allocation.dictamen.figures import (
    DEPARTMENT,
    SHARES,
    Award,
    Figures,
    abbreviations,
    posts_in_words,
    records,
    with_columns,
)
from claustro.reports.document import DocumentPart, Illustration, Passage, Tabulation, Tone
from claustro.reports.shared_tables import SUMMARY
from claustro.tables.number_text import two_decimals
from claustro.tables.text import counted, listed

_MOST_NAMED = 3
_LEAST_SHOWN = 0.005


def proposal(figures: Figures) -> Iterator[DocumentPart]:
    yield Passage("Propuesta", Tone.HEADING)
    yield Passage(" ".join([*_what_is_offered(figures), *_what_is_needed(figures)]))


def _what_is_offered(figures: Figures) -> Iterator[str]:
    available = two_decimals(figures.summary["Cargos disponibles"])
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
    summary = figures.summary
    deficit = summary["Déficit total (R)"]
    if not deficit:
        yield "A ningún departamento le faltan profesores."
        return
    suggested = two_decimals(summary["Cargos sugeridos"])
    need = f"Faltan en total {two_decimals(deficit)} profesores, "
    need += f"y las prioridades justifican {suggested}"
    if (unmet := summary["Cargos sugeridos sin cubrir"]) >= _LEAST_SHOWN:
        yield f"{need}; de estos, quedan {two_decimals(unmet)} sin cubrir."
    elif (left_over := summary["Cargos sobrantes"]) >= _LEAST_SHOWN:
        yield f"{need}; los disponibles alcanzan, y sobran {two_decimals(left_over)}."
    else:
        yield f"{need}; los disponibles alcanzan justo."


def shares(figures: Figures) -> Iterator[DocumentPart]:
    """Yield Tabla 4 and its chart. Indicators that would not fit in it get their own tables."""
    results, indicators = figures.results, figures.indicator_names
    rows = records(results)
    totals = {name: fsum(row[name] for row in rows) for name in SHARES if name != "Prioridad"}
    fits = figures.indicators_fit
    headers = [DEPARTMENT, *(indicators if fits else ()), *SHARES]
    yield Passage("Reparto por departamento", Tone.HEADING)
    table = with_columns(results, headers, [*rows, {DEPARTMENT: "Total", **totals}])
    yield Tabulation(table, has_totals=True)
    # A note that sends the reader to Resumen is told in full under Método.
    yield from (Passage(note, Tone.NOTE) for note in results.notes if f"Vea {SUMMARY}" not in note)
    if results.chart and totals["R"]:
        charted = [*results.chart.categories, *results.chart.series]
        yield Illustration(with_columns(results, charted, rows))
    if not fits:
        yield Passage("Indicadores", Tone.HEADING)
        for group in figures.indicator_groups:
            yield Tabulation(with_columns(results, [DEPARTMENT, *group], rows))


def posts(figures: Figures) -> Iterator[DocumentPart]:
    """Yield the posts of the departments that get any, with their areas if those are known."""
    totals = {kind: count for kind, count in figures.total_posts.items() if count}
    if not totals:
        return
    rows = [row for row in records(figures.posts) if row["Equivalente"]]
    has_areas = "Áreas" in rows[0]
    headers = [DEPARTMENT, *totals, "Equivalente", *(["Áreas"] if has_areas else [])]
    last = {DEPARTMENT: "Total", **totals, "Equivalente": fsum(row["Equivalente"] for row in rows)}
    yield Passage("Cargos por área" if has_areas else "Cargos por convocar", Tone.HEADING)
    yield Tabulation(with_columns(figures.posts, headers, [*rows, last]), has_totals=True)
    method = [note for note in figures.posts.notes if note not in unbroken_ties(figures)]
    yield Passage(" ".join([abbreviations(totals), *method]), Tone.NOTE)
    if left_out := len(figures.awards) - len(rows):
        others = counted(left_out, "departamento queda", "departamentos quedan")
        yield Passage(f"{others} sin cargos.", Tone.NOTE)


def unbroken_ties(figures: Figures) -> list[str]:
    """Return the notes of Cargos on ties that the council has to break."""
    return [note for note in figures.posts.notes if "debe resolverlo el consejo" in note]
