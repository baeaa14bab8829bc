"""The annex: a page for each department's head, which can be handed over by itself."""

from collections.abc import Iterator

from claustro.faculty.records.deficit import AreaBalance
from claustro.faculty.records.parameters import COVERED, LEAVE
from claustro.jobs.allocation.dictamen.columns import SHARES, indicator_columns, table_of
from claustro.jobs.allocation.dictamen.figures import Award, Figures, abbreviations, posts_in_words
from claustro.jobs.allocation.report.decision_wording import agreement_in_words
from claustro.jobs.allocation.report.explanation import explanation_notes
from claustro.reports.document import DocumentPart, Passage, Tabulation, Tone
from claustro.reports.result_table import ResultColumn, ResultTable
from claustro.tables.number_text import two_decimals
from claustro.tables.text import fold

_SHARES_LEGEND = (
    "R: profesores que faltan. Prioridad: de 0 a 100. Sugeridos = Prioridad × R / 100. "
    "Asignados: su parte, antes de pasar a cargos enteros."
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
    ResultColumn("En mejoramiento", lambda area: area.on_leave, decimals=2),
    ResultColumn("Carga administrativa", lambda area: area.staff.administrative, decimals=2),
    ResultColumn("Sobran", lambda area: area.surplus, decimals=2),
]
_DOUBTED = "Hay motivos para dudar de estas cifras: vea el comienzo del dictamen."


def annex(figures: Figures, is_doubted: bool) -> Iterator[DocumentPart]:
    """Yield a page for each department with something at stake, in alphabetical order."""
    beside, apart = indicator_columns(figures)
    notes = explanation_notes(figures.allocation)
    are_by_turns = figures.allocation.decision.terms.are_by_turns
    at_stake = [award for award in figures.awards if award.has_a_stake]
    for award in sorted(at_stake, key=lambda award: fold(award.name)):
        yield Passage(f"Anexo: {award.name}", Tone.PAGE_HEADING)
        yield Passage("Para la jefatura del departamento.", Tone.NOTE)
        if is_doubted:
            yield Passage(_DOUBTED, Tone.ALERT, "ATENCIÓN")
        yield Passage(_outcome(award, are_by_turns), label="Propuesta")
        if award.posts_by_area:
            yield Passage(f"{award.posts_by_area}.", label="Áreas sugeridas")
        for agreement in award.agreements:
            yield Passage(agreement_in_words(agreement), label="Acuerdo")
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
            yield Passage(_AREAS_LEGEND + _adjustments(figures), Tone.NOTE)


def _adjustments(figures: Figures) -> str:
    """Return what else the faculty takes out of R, to follow the legend of the areas."""
    allocation, text = figures.allocation, ""
    if allocation.constants[LEAVE] == COVERED:
        text += " Aquí el mejoramiento no suma, porque se cubre con suplencias."
    if any(department.in_contest for department in allocation.faculty.departments):
        text += " También se restan los cargos en concurso."
    return text


def _outcome(award: Award, are_by_turns: bool) -> str:
    text = "No convocar ningún cargo."
    if award.posts:
        text = f"Convocar {posts_in_words(award.posts)}."
    if not are_by_turns and two_decimals(award.equivalent) != two_decimals(award.assigned):
        text += (
            f" Al pasar a cargos que se pueden convocar, sus {two_decimals(award.assigned)} "
            f"asignados quedan en {two_decimals(award.equivalent)}."
        )
    return text
