"""The annex: a page for each department's head, which can be handed over by itself."""

from collections.abc import Iterator

from claustro.faculty.records.deficit import AreaBalance
from claustro.jobs.allocation.dictamen.columns import SHARES, indicator_columns, table_of
from claustro.jobs.allocation.dictamen.figures import Award, Figures, abbreviations, posts_in_words
from claustro.jobs.allocation.report.explanation import explanation_notes
from claustro.reports.document import DocumentPart, Passage, Tabulation, Tone
from claustro.reports.result_table import ResultColumn, ResultTable
from claustro.tables.number_text import two_decimals
from claustro.tables.text import fold

_SHARES_LEGEND = (
    "R: profesores que faltan. Prioridad: de 0 a 100. Sugeridos = Prioridad × R / 100. "
    "Asignados: lo que recibe, en cargos a dedicación exclusiva."
)
_AREAS_LEGEND = (
    "En profesores a dedicación exclusiva. Necesidad: los que exige la docencia. Planta: los que "
    "hay. R suma lo que falta, el mejoramiento y la carga administrativa, y resta lo que sobra."
)
_AREA_COLUMNS: list[ResultColumn[AreaBalance]] = [
    ResultColumn("Área", lambda area: area.name),
    ResultColumn("Necesidad", lambda area: area.need, decimals=2),
    ResultColumn("Planta", lambda area: area.staff.equivalent, decimals=2),
    ResultColumn("Faltan", lambda area: area.shortfall, decimals=2),
    ResultColumn("En mejoramiento", lambda area: area.staff.improving, decimals=2),
    ResultColumn("Carga administrativa", lambda area: area.staff.administrative, decimals=2),
    ResultColumn("Sobran", lambda area: area.surplus, decimals=2),
]
_DOUBTED = "Hay motivos para dudar de estas cifras: vea el comienzo del dictamen."


def annex(figures: Figures, is_doubted: bool) -> Iterator[DocumentPart]:
    """Yield the pages in alphabetical order, in which a reader looks for one."""
    beside, apart = indicator_columns(figures)
    notes = explanation_notes(figures.allocation)
    for award in sorted(figures.awards, key=lambda award: fold(award.name)):
        yield Passage(f"Anexo: {award.name}", Tone.PAGE_HEADING)
        yield Passage("Para la jefatura del departamento.", Tone.NOTE)
        if is_doubted:
            yield Passage(_DOUBTED, Tone.ALERT, "ATENCIÓN")
        yield Passage(_outcome(award), label="Propuesta")
        if award.posts_by_area:
            yield Passage(f"{award.posts_by_area}.", label="Áreas sugeridas")
        yield Passage(f"{award.place} de {len(figures.awards)}.", label="Puesto en prioridad")
        for columns in ([*beside, *SHARES], *apart):
            yield Tabulation(table_of(columns, [award]))
        yield Passage(f"{_SHARES_LEGEND} {abbreviations(award.posts)}", Tone.NOTE)
        yield Passage("Por qué", Tone.HEADING)
        for line in award.explanation:
            tone = Tone.ITEM if line.is_item else Tone.BODY
            yield Passage(line.text, tone)
        yield from (Passage(note, Tone.NOTE) for note in notes)
        if award.areas:
            yield Passage("Sus áreas", Tone.HEADING)
            yield Tabulation(ResultTable.of("Áreas", "Áreas", _AREA_COLUMNS, award.areas))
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
