"""Qué cambió: how each department's deficit, priority and posts moved since the last round."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import fsum
from typing import NamedTuple

from claustro.faculty import parameters
from claustro.faculty.allocation import Allocation
from claustro.faculty.rounds.figures import Causes, RoundFigures, figures_of
from claustro.faculty.rounds.previous import PreviousRound
from claustro.faculty.rounds.settings import (
    PolicyChange,
    circumstances,
    policy_changes,
    policy_settings,
)
from claustro.reports.result_table import FIT, GAIN, LOSS, ResultColumn, ResultTable
from claustro.tables.book import Book
from claustro.tables.number_text import up_to_two_decimals
from claustro.tables.schema.keys import Matching

WHAT_CHANGED = "Qué cambió"
NEW, GONE = "Nuevo", "Ya no figura"
_DEFICIT = "Faltan"
_NOBODY = RoundFigures(name="", causes=Causes(), gross_deficit=0, in_contest=0, priority=0, posts=0)


class Parts(NamedTuple):
    """What each cause added to a deficit. None where that cannot be known, or does not apply."""

    need: float | None
    staff: float | None
    on_leave: float | None
    administrative: float | None
    unexplained: float | None  # in place of those four, where Indicadores gave either deficit
    in_contest: float
    floor: float  # what the others do not account for, since a deficit stops at 0


@dataclass(frozen=True)
class Movement:
    """A department in two rounds. It has no figures in a round in which it took no part."""

    name: str
    before: RoundFigures | None
    now: RoundFigures | None

    @property
    def deficit_before(self) -> float:
        return (self.before or _NOBODY).deficit

    @property
    def deficit_now(self) -> float:
        return (self.now or _NOBODY).deficit

    @property
    def change(self) -> float:
        return _without_noise(self.deficit_now - self.deficit_before)

    @cached_property
    def parts(self) -> Parts:
        """The parts of `change`, which add up to it."""
        before, now = self.before or _NOBODY, self.now or _NOBODY
        in_contest = _without_noise(before.in_contest - now.in_contest)
        if before.causes is None or now.causes is None:
            unexplained = _without_noise(now.gross_deficit - before.gross_deficit)
            floor = _without_noise(self.change - unexplained - in_contest)
            return Parts(None, None, None, None, unexplained, in_contest, floor)
        need = _without_noise(now.causes.need - before.causes.need)
        staff = _without_noise(before.causes.staff - now.causes.staff)
        on_leave = _without_noise(now.causes.on_leave - before.causes.on_leave)
        administrative = _without_noise(now.causes.administrative - before.causes.administrative)
        floor = self.change - fsum([need, staff, on_leave, administrative, in_contest])
        return Parts(need, staff, on_leave, administrative, None, in_contest, _without_noise(floor))

    @property
    def remark(self) -> str | None:
        if self.before is None:
            return NEW
        return GONE if self.now is None else None


def _without_noise(amount: float) -> float:
    """Return 0 for what is left of a figure's trip through a cell, which keeps 15 digits."""
    return amount if abs(amount) > 1e-10 else 0.0


def what_changed_tables(
    allocation: Allocation, book: Book, previous: PreviousRound | None
) -> list[ResultTable]:
    """Return the sheet Qué cambió, or nothing where no round was closed."""
    if previous is None:
        return []
    movements = _movements(previous.figures, figures_of(allocation))
    changes = None
    if previous.settings:
        changes = policy_changes(previous.settings, policy_settings(allocation, book))
    columns = _columns(movements, changes)
    place = [column.name for column in columns].index(_DEFICIT)
    fills = {
        (row, place): GAIN if each.change < 0 else LOSS
        for row, each in enumerate(movements)
        if round(each.change, 2) and not each.remark
    }
    table = ResultTable.of(
        WHAT_CHANGED,
        f"Qué cambió desde la ronda {previous.name}",
        columns,
        movements,
        lead=f"{_total_in_words(movements)} {_policy_in_words(changes)}",
        notes=[
            *_positions_in_words(previous.settings, circumstances(allocation)),
            *_notes(movements, changes),
        ],
        fills=fills,
        quiet_zeros=True,
    )
    return [table]


def _movements(before: Sequence[RoundFigures], now: Sequence[RoundFigures]) -> list[Movement]:
    """Return today's departments in their order, and then those that are gone."""
    key = Matching.NAMES.key
    earlier = {key(each.name): each for each in before}
    present = [Movement(each.name, earlier.pop(key(each.name), None), each) for each in now]
    return present + [Movement(earlier[name].name, earlier[name], None) for name in sorted(earlier)]


def _columns(
    movements: Sequence[Movement], changes: Sequence[PolicyChange] | None
) -> list[ResultColumn[Movement]]:
    columns: list[ResultColumn[Movement]] = [
        ResultColumn("Departamento", lambda row: row.name),
        ResultColumn("Faltaban", lambda row: row.deficit_before, decimals=2, strong=True),
    ]
    if any(each.parts.need is not None for each in movements):
        columns += [
            ResultColumn("Por docencia", lambda row: row.parts.need, decimals=2),
            ResultColumn("Por planta", lambda row: row.parts.staff, decimals=2),
            ResultColumn("Por permisos", lambda row: row.parts.on_leave, decimals=2),
            ResultColumn("Por gestión", lambda row: row.parts.administrative, decimals=2),
        ]
    if any(each.parts.unexplained is not None for each in movements):
        columns.append(ResultColumn("Sin desglose", lambda row: row.parts.unexplained, decimals=2))
    verdict = _verdict(changes)
    columns += [
        ResultColumn("Por concursos", lambda row: row.parts.in_contest, decimals=2),
        ResultColumn("No baja de 0", lambda row: row.parts.floor, decimals=2),
        ResultColumn(_DEFICIT, lambda row: row.deficit_now, decimals=2, strong=True),
        ResultColumn("Prioridad anterior", lambda row: _priority(row.before), decimals=2),
        ResultColumn("Prioridad", lambda row: _priority(row.now), decimals=2),
        ResultColumn("Cargos anteriores", lambda row: _posts(row.before), decimals=FIT),
        ResultColumn("Cargos", lambda row: _posts(row.now), decimals=FIT),
        ResultColumn("Política", lambda _: verdict),
    ]
    if any(each.remark for each in movements):
        columns.append(ResultColumn("Nota", lambda row: row.remark))
    return columns


def _priority(figures: RoundFigures | None) -> float | None:
    return figures.priority if figures else None


def _posts(figures: RoundFigures | None) -> float | None:
    return figures.posts if figures else None


def _verdict(changes: Sequence[PolicyChange] | None) -> str:
    if changes is None:
        return "no se sabe"
    return "cambió" if changes else "igual"


def _total_in_words(movements: Sequence[Movement]) -> str:
    before = up_to_two_decimals(fsum(each.deficit_before for each in movements))
    now = up_to_two_decimals(fsum(each.deficit_now for each in movements))
    if before == now:
        return f"El déficit total sigue en {now}."
    return f"El déficit total pasó de {before} a {now}."


def _policy_in_words(changes: Sequence[PolicyChange] | None) -> str:
    if changes is None:
        return "No se sabe si la política cambió: falta lo que guardaba Política anterior."
    if not changes:
        return "La política es la misma."
    return f"La política cambió: {'; '.join(each.in_words for each in changes)}."


def _positions_in_words(before: Mapping[str, str], now: Mapping[str, str]) -> list[str]:
    name = parameters.POSITIONS.name
    if name not in before:
        return []
    if before[name] == now[name]:
        return [f"{name}: {now[name]}, como en la ronda anterior. Si son otros, vea Constantes."]
    return [f"{name}: {now[name]}. En la ronda anterior, {before[name]}."]


def _notes(movements: Sequence[Movement], changes: Sequence[PolicyChange] | None) -> list[str]:
    notes = [
        "Faltaban, más las columnas que le siguen, da Faltan, que es el déficit R de hoy. Una "
        "cifra positiva aumenta el déficit. Por concursos resta los cargos que entraron en "
        "concurso, y devuelve los que salieron. No baja de 0 es la parte del cambio que no cuenta "
        "porque a un departamento le sobran, o le sobraban, profesores. Faltan va en verde si "
        "bajó, y en naranja si subió."
    ]
    if any(each.parts.need is not None for each in movements):
        notes.append(
            "Por docencia es el cambio de los profesores que piden sus materias. Por planta, el de "
            "los que tiene: quien se va suma, y quien llega resta. Por permisos, el de los que "
            "están en mejoramiento; y por gestión, el de la carga administrativa."
        )
        if changes:
            notes.append("Si cambió una constante del déficit, su efecto va en esas columnas.")
    if any(each.parts.unexplained is not None for each in movements):
        notes.append(
            "Sin desglose es el cambio de un déficit que en alguna de las dos rondas vino ya "
            "calculado, y cuyas causas no se conocen."
        )
    if {NEW, GONE} <= {each.remark for each in movements}:
        notes.append("Si un departamento solo cambió de nombre, corríjalo en Ronda anterior.")
    return notes
