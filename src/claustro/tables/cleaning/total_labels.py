"""The words with which a row says that it is a total."""

import re
from collections.abc import Collection, Iterable
from enum import IntEnum
from functools import cache, cached_property

from claustro.tables.grid import Cell, shown
from claustro.tables.text import fold, words_of

_TOTAL_WORD = re.compile(
    r"\b(?:(?:sub ?-?|gran |grand )?total(?:es)?|suma|sumatoria|promedio|acumulado)\b"
    r"|^(?:cuenta|recuento|cantidad|count|max\.|min\.)(?!\w)|\bcount$"
)
# These may just as well be a record's value, so only a sum makes them a total.
_TOTAL_MARK = re.compile(
    r"resultado(?: global)?|tod[ao]s(?: l[ao]s \w+)?|amb[ao]s(?: \w+)?|tot\.?|\*+|σ|∑|-+|null"
)
# Every label holds one of these. A line break stands for the start of a text.
_TRACES = (
    "tot|suma|promedio|acumulado|cuent|cantidad|count|\nmáx.|\nmín.|"
    "resultado|tod|amb|*|σ|∑|\n-|null"
)
_BARE = {"general", "generales", "global", "final", "parcial"}
_GENERIC = words_of(
    "alumnos asignatura asignaturas carrera course curso departamento docentes escuela "
    "estudiantes facultad grupos materia materias página profesores registros secciones "
    "unidad universidad"
)


class Strength(IntEnum):
    """How surely a text is the label of a total, and not a name."""

    MARK = 0  # «Todos», «*»
    WORD = 1  # «Total Quality»
    OF_A_NAME = 2  # «Total Física» or «Fondo total», in a sheet that has that name or header
    GENERIC = 3  # «Total facultad»
    BARE = 4  # «Total general»


def has_total_word(text: str) -> bool:
    return bool(_TOTAL_WORD.search(fold(text)))


def labels_among(cells: Iterable[Cell]) -> set[str]:
    """Return the texts that may label a total. Most columns are ruled out at a glance."""
    texts = [cell for cell in cells if type(cell) is str]
    everything = "\n".join(["", *texts]).lower()
    traces = [trace for trace in _TRACES.split("|") if trace in everything]
    if not traces:
        return set()
    likely = (text for text in texts if any(map(f"\n{text.lower()}".__contains__, traces)))
    return {text for text in likely if has_total_word(text) or _TOTAL_MARK.fullmatch(fold(text))}


class Vocabulary:
    """What a sheet's totals could be totals of."""

    def __init__(self, headers: Iterable[str], columns: Collection[Iterable[Cell]]) -> None:
        self._headers = {word for text in headers for word in words_of(text)}
        self._columns = columns
        self.strength = cache(self._strength)

    def _strength(self, text: str) -> Strength:
        if not has_total_word(text):
            return Strength.MARK
        rest = words_of(_TOTAL_WORD.sub(" ", fold(text)))
        if set(rest) <= _BARE and not text.startswith(("acumulado", "cuenta", "cantidad")):
            return Strength.BARE
        specific = [word for word in rest if word not in _GENERIC and word not in _BARE]
        if rest and not specific and _TOTAL_WORD.match(fold(text)):
            return Strength.GENERIC
        own = [word for word in specific if word not in self._headers]
        if all(map(str.isdecimal, own)) or tuple(rest) in self._names or tuple(own) in self._names:
            return Strength.OF_A_NAME
        return Strength.WORD

    @cached_property
    def _names(self) -> set[tuple[str, ...]]:
        cells = {cell for column in self._columns for cell in column}
        return {tuple(words_of(shown(cell))) for cell in cells}
