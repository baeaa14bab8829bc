"""What the council votes: the posts by area, their cost, the agreements and the waiting list."""

from collections.abc import Iterator
from math import fsum

from claustro.faculty.allocation import Allocation, Queued
from claustro.faculty.posts.agreements import Agreement
from claustro.faculty.records.parameters import COVERED, LEAVE
from claustro.jobs.allocation.dictamen import columns
from claustro.jobs.allocation.dictamen.figures import Figures, abbreviations, posts_in_words
from claustro.jobs.allocation.report.decision_wording import (
    cost_in_words,
    positions_in_words,
    who_gave_way,
    why_some_are_left,
)
from claustro.reports.document import DocumentPart, Passage, Tabulation, Tone
from claustro.reports.result_table import ResultColumn, ResultTable
from claustro.tables.number_text import two_decimals, up_to_two_decimals
from claustro.tables.text import counted

_MOST_WAITING = 8


def proposal(figures: Figures) -> Iterator[DocumentPart]:
    """Yield the motion in a paragraph, and then each thing that it decides."""
    allocation = figures.allocation
    sentences = [
        *_what_is_offered(figures),
        cost_in_words(allocation.decision),
        why_some_are_left(allocation.decision),
    ]
    yield Passage("Propuesta", Tone.HEADING)
    yield Passage(" ".join(filter(None, sentences)))
    yield from _posts(figures)
    yield from _substitutes(figures)
    yield from _agreements(allocation)
    yield from _waiting_list(allocation)


def _what_is_offered(figures: Figures) -> Iterator[str]:
    decision = figures.allocation.decision
    available = two_decimals(decision.available)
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
    used = two_decimals(decision.total)
    if list(figures.total_posts) != ["DE"]:
        taken = f"{used} de {available} disponibles"
        yield f"Medido en cargos a dedicación exclusiva, eso ocupa {taken}."
    elif used == available:
        yield "No queda ninguno sin dar."
    else:
        yield f"Los disponibles son {up_to_two_decimals(decision.available)}."


def _posts(figures: Figures) -> Iterator[DocumentPart]:
    """Yield the departments that get posts, or would without the agreements."""
    awards = [award for award in figures.awards if award.posts or award.proposed]
    if not awards:
        return
    terms, kinds = figures.allocation.decision.terms, list(figures.total_posts)
    amounts = list(map(columns.posts_column, kinds))
    notes = [abbreviations(kinds)]
    if kinds != ["DE"]:
        amounts.append(columns.EQUIVALENT)
        notes.append("Equivalente: lo que suman, en cargos a dedicación exclusiva.")
    if terms.agreements:
        amounts.append(columns.PROPOSED)
        notes.append(f"{columns.PROPOSED.name}: lo que habría dado el cálculo por sí solo.")
    if terms.costs:
        amounts.append(columns.COST)
    areas = [columns.AREAS] if figures.allocation.faculty.from_records else []
    yield columns.with_totals([columns.DEPARTMENT, *amounts, *areas], awards, amounts)
    yield Passage(" ".join(notes), Tone.NOTE)


def _substitutes(figures: Figures) -> Iterator[DocumentPart]:
    on_leave = fsum(area.staff.improving for award in figures.awards for area in award.areas)
    if on_leave and figures.allocation.constants[LEAVE] == COVERED:
        text = (
            f"Quienes están en mejoramiento equivalen a {positions_in_words(on_leave)}. Piden "
            "suplentes, y no entran en el déficit ni en esta propuesta."
        )
        yield Passage(text, label="Suplencias")


def _agreements(allocation: Allocation) -> Iterator[DocumentPart]:
    agreements = allocation.decision.terms.agreements
    if not agreements:
        return

    def subject(agreement: Agreement) -> str:
        return f"{agreement.name} (escuela)" if agreement.is_school else agreement.name

    table: list[ResultColumn[Agreement]] = [
        ResultColumn("Para", subject),
        ResultColumn("Cargos", lambda agreement: agreement.terms),
        ResultColumn("Motivo", lambda agreement: agreement.reason),
    ]
    yield Passage("Acuerdos", Tone.HEADING)
    yield Tabulation(ResultTable.of("Acuerdos", "Acuerdos", table, agreements))
    yield Passage(who_gave_way(allocation) or "Nadie cede cargos por estos acuerdos.")


def _waiting_list(allocation: Allocation) -> Iterator[DocumentPart]:
    if not allocation.decision.terms.are_by_turns:
        return
    waiting = [queued for queued in allocation.queue if not queued.is_given]
    yield Passage("Lista de espera", Tone.HEADING)
    if not waiting:
        yield Passage("No queda ningún turno en espera.")
        return
    table: list[ResultColumn[Queued]] = [
        ResultColumn("Turno", lambda queued: str(queued.position)),
        ResultColumn("Departamento", lambda queued: queued.standing.name),
    ]
    if allocation.faculty.from_records:
        table.append(ResultColumn("Área", lambda queued: queued.area))
    smallest = {allocation.decision.rules.size.smallest: 1}
    text = (
        f"Las próximas vacantes se darán en este orden. Cada turno es {posts_in_words(smallest)}."
    )
    if rest := len(waiting[_MOST_WAITING:]):
        text += f" La hoja Turnos del informe trae {counted(rest, 'turno más', 'turnos más')}."
    yield Passage(text)
    yield Tabulation(ResultTable.of("Turnos", "Turnos", table, waiting[:_MOST_WAITING]))
