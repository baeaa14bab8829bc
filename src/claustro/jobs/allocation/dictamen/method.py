"""How the figures were reached, and which parts of that are a reconstruction."""

from collections.abc import Iterator

from claustro.faculty import parameters
from claustro.faculty.allocation import Allocation
from claustro.faculty.results import sharing_in_words
from claustro.jobs.allocation.dictamen.sheet_notes import facts_of_method
from claustro.reports.document import DocumentPart, Passage, Tone
from claustro.tables.grid import shown

_SUGGESTION = (
    "Cada departamento tiene un déficit de profesores (R) y una prioridad, de 0 a 100. Se le "
    "sugiere la parte de su déficit que indica su prioridad: con 60 puntos, el 60 %."
)


def method(allocation: Allocation) -> Iterator[DocumentPart]:
    """Yield the method in a paragraph, and then all that Resumen says of it in words."""
    yield Passage("Método y lo que se reconstruye", Tone.HEADING)
    sentences = [_SUGGESTION, f"Los cargos se asignan {sharing_in_words(allocation)}."]
    if allocation.faculty.from_records:
        if year := allocation.constants.get(parameters.YEAR):
            sentences.append(f"Se evalúa el año {int(year)}.")
        if cut_date := allocation.constants.get(parameters.CUT_DATE):
            sentences.append(f"Los años de servicio se cuentan al {shown(cut_date)}.")
    yield Passage(" ".join(sentences))
    for fact in facts_of_method(allocation):
        yield Passage(str(fact.value), Tone.ITEM, fact.concept)
