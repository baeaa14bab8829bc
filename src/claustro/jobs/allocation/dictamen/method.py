"""How the figures were reached, and which parts of that are a reconstruction."""

from collections.abc import Iterator

from claustro.jobs.allocation.dictamen.figures import Figures
from claustro.reports.document import DocumentPart, Passage, Tone
from claustro.tables.grid import shown

_SUGGESTION = (
    "Cada departamento tiene un déficit de profesores (R) y una prioridad, de 0 a 100. Se le "
    "sugiere la parte de su déficit que indica su prioridad: con 60 puntos, el 60 %."
)
_SHARING = "Reparto"  # Resumen has this row only where the way is not the paper's
_PAPERS_SHARING = "Los cargos se asignan de mayor a menor prioridad, hasta agotarse."
_TOLD_ELSEWHERE = ("Los cargos se agotan en", _SHARING, "Criterios")
_LIMIT = "Límite del método"


def method(figures: Figures) -> Iterator[DocumentPart]:
    """Yield the method in a paragraph, and then all that Resumen says of it in words."""
    summary = figures.summary
    yield Passage("Método y lo que se reconstruye", Tone.HEADING)
    sentences = [_SUGGESTION, summary.get(_SHARING, _PAPERS_SHARING)]
    if year := summary.get("Año evaluado"):
        sentences.append(f"Se evalúa el año {year}.")
    if cut_date := summary.get("Fecha de corte"):
        sentences.append(f"Los años de servicio se cuentan al {shown(cut_date)}.")
    yield Passage(" ".join(sentences))
    for concept, value in summary.items():
        if isinstance(value, str) and concept not in _TOLD_ELSEWHERE:
            # The rest of that row is advice for whoever runs the workbook.
            told = f"{value.partition('. ')[0].rstrip('.')}." if concept == _LIMIT else value
            yield Passage(told, Tone.ITEM, concept)
