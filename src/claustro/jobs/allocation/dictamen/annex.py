"""The annex: a page for each department's head, which can be handed over by itself."""

from collections.abc import Iterator

from claustro.jobs.allocation.dictamen.figures import (
    SHARES,
    Award,
    Figures,
    abbreviations,
    posts_in_words,
    with_columns,
)
from claustro.reports.document import DocumentPart, Passage, Tabulation, Tone
from claustro.reports.result_table import Field, ResultTable
from claustro.tables.number_text import two_decimals
from claustro.tables.text import fold

_BULLET = "• "
_SHARES_LEGEND = (
    "R: profesores que faltan. Prioridad: de 0 a 100. Sugeridos = Prioridad × R / 100. "
    "Asignados: lo que recibe, en cargos a dedicación exclusiva."
)
_AREAS_LEGEND = (
    "En profesores a dedicación exclusiva. Necesidad: los que exige la docencia. Planta: los que "
    "hay. R suma lo que falta, el mejoramiento y la carga administrativa, y resta lo que sobra."
)
_AREA_COLUMNS = {
    "Necesidad": "Necesidad",
    "Planta": "Planta",
    "Preq": "Faltan",
    "Pmej": "En mejoramiento",
    "Padm": "Carga administrativa",
    "Psob": "Sobran",
}
_DOUBTED = "Hay motivos para dudar de estas cifras: vea el comienzo del dictamen."


def annex(figures: Figures, is_doubted: bool) -> Iterator[DocumentPart]:
    """Yield the pages in alphabetical order, in which a reader looks for one."""
    tables = [list(SHARES), *figures.indicator_groups]
    if figures.indicators_fit:
        tables = [[*figures.indicator_names, *SHARES]]
    for award in sorted(figures.awards, key=lambda award: fold(award.name)):
        yield Passage(f"Anexo: {award.name}", Tone.PAGE_HEADING)
        yield Passage("Para la jefatura del departamento.", Tone.NOTE)
        if is_doubted:
            yield Passage(_DOUBTED, Tone.ALERT, "ATENCIÓN")
        yield Passage(_outcome(award), label="Propuesta")
        if award.posts_by_area:
            yield Passage(f"{award.posts_by_area}.", label="Áreas sugeridas")
        yield Passage(f"{award.place} de {len(figures.awards)}.", label="Puesto en prioridad")
        for headers in tables:
            yield Tabulation(with_columns(figures.results, headers, [award.standing]))
        yield Passage(f"{_SHARES_LEGEND} {abbreviations(award.posts)}", Tone.NOTE)
        yield Passage("Por qué", Tone.HEADING)
        for line in filter(None, award.explanation.splitlines()):
            tone = Tone.ITEM if line.startswith(_BULLET) else Tone.BODY
            yield Passage(line.removeprefix(_BULLET), tone)
        yield from (Passage(note, Tone.NOTE) for note in figures.explanation.notes)
        if award.areas:
            yield Passage("Sus áreas", Tone.HEADING)
            yield Tabulation(_areas_table(award))
            yield Passage(_AREAS_LEGEND, Tone.NOTE)


def _outcome(award: Award) -> str:
    text = "No convocar ningún cargo."
    if award.posts:
        text = f"Convocar {posts_in_words(award.posts)}."
    if two_decimals(award.equivalent) != two_decimals(award.assigned):
        text += (
            f" Al pasar a cargos que se pueden convocar, sus {two_decimals(award.assigned)} "
            f"asignados quedan en {two_decimals(award.equivalent)}."
        )
    return text


def _areas_table(award: Award) -> ResultTable:
    fields = [Field("Área"), *(Field(header, decimals=2) for header in _AREA_COLUMNS.values())]
    rows = [[area[name] for name in ("Área", *_AREA_COLUMNS)] for area in award.areas]
    return ResultTable("Áreas", "Áreas", fields, rows)
