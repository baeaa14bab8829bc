"""Each department's priority under a baremo: a weighted mean of scores."""

from collections.abc import Mapping
from typing import NamedTuple

from claustro.verification.book import Book, NotRecomputed
from claustro.verification.cells import number, one_of, positive, text


class _Scale(NamedTuple):
    weight: float
    full: float  # the value from which nothing more is scored
    is_reversed: bool = False


_DEFAULT = {
    "I1": _Scale(30, 100),
    "I2": _Scale(20, 100),
    "I3": _Scale(20, 100),
    "I4": _Scale(30, 50),
}


class Baremo:
    """A report's weights. It uses no grid, so its `tolerance` is only that of binary noise."""

    tolerance = 1e-9

    def __init__(self, book: Book) -> None:
        self._least = book.constant("Prioridad mínima", number, 50)
        self._scales = _own_scales(book) if book.has("Criterios") else _DEFAULT
        self._weights = sum(scale.weight for scale in self._scales.values())
        if not self._weights:
            raise NotRecomputed("Ningún indicador tiene peso.", "Criterios")

    def priority(self, values: Mapping[str, float]) -> float:
        points = 0.0
        for indicator, scale in self._scales.items():
            score = min(1, max(0, values[indicator] / scale.full))
            points += scale.weight * (1 - score if scale.is_reversed else score)
        return float(self._least + (100 - self._least) * points / self._weights)


def _own_scales(book: Book) -> dict[str, _Scale]:
    sheet, scales = book.sheet("Criterios"), {}
    for row in sheet.rows:
        if weight := sheet.value(row, "Peso", number):
            sense = sheet.value(row, "Sentido", one_of("hasta lo requerido", "más", "menos"))
            full = 100 if sense == "hasta lo requerido" else sheet.value(row, "Tope", positive)
            scales[sheet.value(row, "Indicador", text)] = _Scale(weight, full, sense == "menos")
    return scales
