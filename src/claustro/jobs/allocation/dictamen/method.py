"""How the figures were reached, and which parts of that are a reconstruction."""

from collections.abc import Iterator

from claustro.faculty import parameters
from claustro.faculty.allocation import Allocation
from claustro.faculty.results import sharing_in_words
from claustro.jobs.allocation.report.posts import AREA_METHOD, NEAREST_METHOD
from claustro.jobs.allocation.report.summary import method_facts
from claustro.jobs.allocation.report.turns import QUOTIENT, order_in_words
from claustro.reports.document import DocumentPart, Passage, Tone
from claustro.tables.grid import shown

_SUGGESTION = (
    "Cada departamento tiene un déficit de profesores (R) y una prioridad, de 0 a 100. Se le "
    "sugiere la parte de su déficit que indica su prioridad: con 60 puntos, el 60 %."
)


def method(allocation: Allocation) -> Iterator[DocumentPart]:
    """Yield the method in a paragraph, and then all that Resumen says of it in words."""
    yield Passage("Anexo: método y lo que se reconstruye", Tone.PAGE_HEADING)
    sentences = [_SUGGESTION, f"Los cargos se asignan {sharing_in_words(allocation)}."]
    if allocation.faculty.from_records:
        if year := allocation.constants.get(parameters.YEAR):
            sentences.append(f"Se evalúa el año {int(year)}.")
        if cut_date := allocation.constants.get(parameters.CUT_DATE):
            sentences.append(f"Los años de servicio se cuentan al {shown(cut_date)}.")
    yield Passage(" ".join(sentences))
    yield Passage(" ".join(_whole_posts(allocation)))
    for concept, text in method_facts(allocation):
        yield Passage(text, Tone.ITEM, concept)


def _whole_posts(allocation: Allocation) -> Iterator[str]:
    if allocation.decision.terms.are_by_turns:
        yield "Los cargos enteros se dan de uno en uno, por turnos, mientras quede déficit."
        yield order_in_words(allocation)
        yield QUOTIENT
    else:
        yield f"Después se pasa a cargos enteros. {NEAREST_METHOD}"
    if allocation.faculty.from_records:
        yield AREA_METHOD
