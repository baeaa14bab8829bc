"""The tables that say which limits would have to change, and by how much."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from claustro.engines.lp.diagnosis.confirmation import LimitChange, is_exact
from claustro.engines.lp.diagnosis.repairs import Repair
from claustro.engines.lp.model import Bound
from claustro.engines.lp.programme import Limit, Programme
from claustro.lp_reports.analysis import Attempt, Diagnosis
from claustro.lp_reports.conflict_report import kind_of, name_of
from claustro.lp_reports.subject import Subject, all_decimals, figures, merit, shown_value
from claustro.reports.result_table import ResultColumn, ResultTable
from claustro.tables.number_text import figure, figure_beyond, figure_to_type

REPAIRS = "Reparaciones"
LEAST_CHANGE = "Cambio mínimo"

_UNDECIDED = "Faltó tiempo o precisión para saberlo."
_TRIED = (
    "Cada Valor necesario se ha probado tal como se ve. También sirve la cifra de «Qué hacer», "
    "que está redondeada hacia el lado seguro."
)


class _Proposal(NamedTuple):
    """A row of either table: what to do with one limit."""

    limit: Limit
    current: float
    advice: str
    needed: float | None = None
    cost: float | None = None
    levels: Mapping[str, float] | None = None  # by name


def action(change: LimitChange, programme: Programme) -> str:
    """Return a change in words, such as «subir «Tope» de 500 a 618,06»."""
    limit, current, needed = change
    target = f"«{name_of(limit, programme)}»"
    value = figure_beyond(needed, current)
    if isinstance(limit, Bound):
        side = "máximo" if limit.is_upper else "mínimo"
        target = f"el {side} de {target}"
    elif is_exact(limit, programme):
        value = figure_to_type(needed)
    unit = " %" if limit in programme.shares else ""
    verb = "subir" if needed > current else "bajar"
    return f"{verb} {target} de {figure(current)}{unit} a {value}{unit}"


def best_repair(diagnosis: Diagnosis) -> Repair | None:
    """Return the repair with the best objective, if any has one. A single change wins a tie."""
    attempts = [*diagnosis.alone.values(), diagnosis.together]
    repairs = [each.repair for each in attempts if each.repair and each.repair.value is not None]
    return min(repairs, key=lambda repair: _merit(repair, diagnosis.programme), default=None)


def _merit(repair: Repair, programme: Programme) -> list[float]:
    return merit(repair.levels, repair.value, programme.sign, digits=7)


def repair_tables(diagnosis: Diagnosis, subject: Subject, verdict: str) -> Iterator[ResultTable]:
    """Yield Reparaciones, whose lead ends with `verdict`, and Cambio mínimo."""
    yield _repairs_table(diagnosis, subject, verdict)
    yield _least_change_table(diagnosis, subject)


def _columns(
    diagnosis: Diagnosis, subject: Subject, proposals: Sequence[_Proposal], with_cost: bool
) -> list[ResultColumn[_Proposal]]:
    programme = diagnosis.programme
    grade = diagnosis.grade
    # Every digit is shown, since a figure that the cell rounded might fall short when typed.
    needed_decimals = all_decimals(row.needed for row in proposals)
    columns: list[ResultColumn[_Proposal]] = [
        ResultColumn("Restricción", lambda row: name_of(row.limit, programme), width=22),
        figures("Valor actual", lambda row: row.current, proposals),
        ResultColumn("Valor necesario", lambda row: row.needed, needed_decimals, strong=True),
    ]
    if with_cost:
        columns += [_level_column(name, proposals) for name in programme.level_names.values()]
        columns.append(figures("Costo", lambda row: row.cost, proposals))
    columns += [
        ResultColumn("Qué hacer", lambda row: row.advice, width=30),
        ResultColumn("Tipo", lambda row: kind_of(row.limit)),
        ResultColumn("Hoja", lambda row: subject.wording(row.limit, grade).sheet),
        ResultColumn("Celda", lambda row: subject.wording(row.limit, grade).origin.cell),
    ]
    return columns


def _level_column(name: str, proposals: Sequence[_Proposal]) -> ResultColumn[_Proposal]:
    return figures(name, lambda row: row.levels[name] if row.levels else None, proposals)


def _named_levels(repair: Repair, programme: Programme) -> dict[str, float]:
    """Return what each level that has a name comes to after a repair."""
    names = programme.level_names
    reached = zip(programme.levels, repair.levels, strict=False)
    return {names[priority]: value for priority, value in reached if priority in names}


def _repairs_table(diagnosis: Diagnosis, subject: Subject, verdict: str) -> ResultTable:
    programme = diagnosis.programme

    def best_first(limit: Limit) -> tuple[bool, list[float]]:
        repair = diagnosis.alone[limit].repair
        return (True, []) if repair is None else (False, _merit(repair, programme))

    limits = sorted(diagnosis.alone, key=best_first)
    proposals = [_alternative(limit, diagnosis.alone[limit], programme) for limit in limits]
    return ResultTable.of(
        REPAIRS,
        "Qué cambio, por sí solo, da una solución",
        _columns(diagnosis, subject, proposals, with_cost=True),
        proposals,
        lead=f"Cada fila es una alternativa: cambia un límite del conflicto, y nada más. {verdict}",
        notes=[_TRIED],
        when_empty="Todos los límites del conflicto son rígidos. Ponga «no» en la columna Rígida "
        "de los que puedan negociarse.",
    )


def _least_change_table(diagnosis: Diagnosis, subject: Subject) -> ResultTable:
    programme = diagnosis.programme
    proposals = []
    lead = ""
    notes = []
    if repair := diagnosis.together.repair:
        proposals = [
            _Proposal(change.limit, change.current, _sentence(change, programme), change.needed)
            for change in repair.changes
        ]
        lead = _total(repair, programme)
        notes = ["Cada unidad de cambio cuenta igual, sea cual sea el límite.", _TRIED]
    when_empty = "No basta con mover los límites que no son rígidos."
    if diagnosis.together.is_undecided:
        when_empty = _UNDECIDED
    return ResultTable.of(
        LEAST_CHANGE,
        "El menor cambio total que da una solución",
        _columns(diagnosis, subject, proposals, with_cost=False),
        proposals,
        lead=lead,
        notes=notes,
        when_empty=when_empty,
    )


def _alternative(limit: Limit, attempt: Attempt, programme: Programme) -> _Proposal:
    repair = attempt.repair
    if not (repair and repair.changes):
        return _Proposal(limit, _current_value(limit, programme), _why_not(attempt, programme))
    change = repair.changes[0]
    return _Proposal(
        limit=limit,
        current=change.current,
        needed=change.needed,
        cost=shown_value(repair.value, programme),
        levels=_named_levels(repair, programme),
        advice=_sentence(change, programme) + _caveats(repair),
    )


def _current_value(limit: Limit, programme: Programme) -> float:
    if isinstance(limit, Bound):
        return programme.model.limit(limit)
    if share := programme.shares.get(limit):
        return share.percent
    row = programme.model.rows[limit]
    return min(row.lower, row.upper, key=abs)


def _sentence(change: LimitChange, programme: Programme) -> str:
    text = action(change, programme)
    return f"{text[0].upper()}{text[1:]}."


def _why_not(attempt: Attempt, programme: Programme) -> str:
    if attempt.partial and attempt.partial.changes:
        step = action(attempt.partial.changes[0], programme)
        return f"No basta por sí solo, porque hay otro conflicto. Para el suyo, hay que {step}."
    if attempt.is_undecided or attempt.repair:
        return _UNDECIDED
    return "No basta por sí solo, por mucho que cambie."


def _caveats(repair: Repair) -> str:
    text = ""
    if repair.value is None:
        text += " El modelo queda entonces no acotado."
    if repair.is_rounded:
        text += " Es el porcentaje del mejor plan que queda a media persona de la cuota, o menos."
    if not repair.is_proven:
        text += " Faltó tiempo o precisión: quizá baste con menos."
    return text


def _total(repair: Repair, programme: Programme) -> str:
    text = "Basta con un cambio."
    if len(repair.changes) > 1:
        text = f"Hacen falta todos estos cambios, que suman {figure(repair.total)}."
    if repair.value is not None and programme.has_objective:
        text += f" El costo es entonces {figure(repair.value)}."
    for name, value in _named_levels(repair, programme).items():
        text += f" {name}: {figure(value)}."
    return text + _caveats(repair)
