"""The warnings that a council should know of, each cause once and with nobody's name."""

from collections.abc import Iterator, Sequence

from claustro.reports.document import DocumentPart, Passage, Tone
from claustro.reports.shared_tables import WARNINGS, alerts_of
from claustro.tables.causes import by_cause
from claustro.tables.privacy import Discretion
from claustro.tables.problems import Doubt, Problem
from claustro.tables.text import counted

_MOST_CAUSES = 6


def doubts(warnings: Sequence[Problem], discretion: Discretion) -> Iterator[DocumentPart]:
    """Yield the reasons to doubt the whole result, which go before the proposal."""
    if alerts := alerts_of(warnings):
        reasons = " ".join(map(discretion.message, alerts))
        yield Passage(reasons, Tone.ALERT, "ATENCIÓN: hay motivos para dudar de estas cifras")


def cautions(warnings: Sequence[Problem], discretion: Discretion) -> Iterator[DocumentPart]:
    yield Passage("Avisos sobre los datos", Tone.HEADING)
    if not warnings:
        yield Passage("El cálculo no dio ningún aviso.")
        return
    causes = sorted(
        (cause.problems for cause in by_cause(warnings)),
        key=lambda alike: (_weight(alike[0]), -len(alike)),
    )
    for first, *others in causes[:_MOST_CAUSES]:
        text = discretion.message(first.message)
        if others:
            text += f" Hay {counted(len(others), 'aviso parecido', 'avisos parecidos')}."
        yield Passage(text, Tone.ITEM, _place(first, discretion))
    closing = f"El detalle está en la hoja {WARNINGS} del informe."
    if unlisted := sum(map(len, causes[_MOST_CAUSES:])):
        closing = f"Hay {counted(unlisted, 'aviso', 'avisos')} más. {closing}"
    yield Passage(closing, Tone.NOTE)


def _weight(warning: Problem) -> int:
    """Rank doubts first, then what concerns a whole sheet, then values, and last the layout."""
    if isinstance(warning, Doubt):
        return 0
    if not warning.cell:
        return 1
    if warning.column:
        return 2
    return 3


def _place(warning: Problem, discretion: Discretion) -> str:
    """Return the sheet and the column, where they have a name of ours. Never a cell's value."""
    names = [name for name in (warning.sheet, warning.column) if discretion.is_safe(name)]
    return ", ".join(names)
