"""The tables that say why a programme has no solution."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from claustro.engines.lp.diagnosis.aggregation import Aggregate
from claustro.engines.lp.diagnosis.confirmation import is_exact
from claustro.engines.lp.diagnosis.tightening import BoundStep
from claustro.engines.lp.model import Bound, Row
from claustro.engines.lp.programme import Limit, Programme
from claustro.lp_reports.analysis import Diagnosis
from claustro.lp_reports.conflict_table import ConflictLayout, ConflictMember
from claustro.lp_reports.solving import AT_LEAST, AT_MOST, EXACTLY, SOLUTION
from claustro.lp_reports.subject import Subject, expression, mention
from claustro.reports.result_table import FIT, ResultColumn, ResultTable
from claustro.tables.number_text import figure, significant
from claustro.tables.text import counted, listed, quoted

AGGREGATION = "Agregación"
TIGHTENING = "Acotación"

_LAYOUT = ConflictLayout(
    sought=SOLUTION,
    group_header="Conflicto",
    group_decimals=0,
    name_width=22,
    sentence_width=41,
    shows_rigid=True,
)


class _Addend(NamedTuple):
    """A row of Agregación: one inequality of a conflict, or their sum."""

    conflict: int
    name: str
    factor: float | None
    inequality: str


class _Deduction(NamedTuple):
    """A row of Acotación."""

    conflict: int
    order: int
    variable: str
    step: BoundStep
    reason: str

    @property
    def inequality(self) -> str:
        sign = "≤" if self.step.bound.is_upper else "≥"
        return f"{mention(self.variable)} {sign} {figure(self.step.value)}"


def name_of(limit: Limit, programme: Programme) -> str:
    """Return the name of a row, or of a bound's variable."""
    if isinstance(limit, Bound):
        return programme.variable_names[limit.variable]
    return programme.row_names[limit]


def kind_of(limit: Limit) -> str:
    """Return what the column Tipo calls a limit."""
    if not isinstance(limit, Bound):
        return "restricción"
    return "cota superior" if limit.is_upper else "cota inferior"


def headline(diagnosis: Diagnosis, is_fuzzy: bool) -> str:
    """Return the sentences that say that there is no solution, and why."""
    if diagnosis.grade is not None:
        text = f"Con μ = {figure(diagnosis.grade)} no hay solución"
    elif is_fuzzy:
        text = "Con los valores fijos no hay solución"
    else:
        text = "No hay solución"
    text += _cause(diagnosis)

    conflicts = diagnosis.conflicts
    whole = [str(each.number) for each in conflicts if each.conflict.only_in_whole_numbers]
    if len(whole) == len(conflicts):
        text += " Falla solo en números enteros: con fracciones sí la habría."
        text += _about_exact_limits(diagnosis)
    elif whole:
        text += f" Solo en números enteros: {listed(whole)}."
    return text


def _cause(diagnosis: Diagnosis) -> str:
    """Return what follows «No hay solución»: the limits of a lone conflict, or a count of many."""
    conflicts = diagnosis.conflicts
    if len(conflicts) > 1:
        at_least = "" if diagnosis.is_complete else "al menos "
        return f", por {at_least}{len(conflicts)} conflictos separados."
    limits = conflicts[0].limits
    rows = [limit for limit in limits if not isinstance(limit, Bound)]
    names = [name_of(limit, diagnosis.programme) for limit in rows or limits[:1]]
    fault = "no pueden cumplirse a la vez" if len(names) > 1 else "no puede cumplirse"
    return f": {quoted(names, most=6)} {fault}."


def _about_exact_limits(diagnosis: Diagnosis) -> str:
    """Return the advice for an exact quota that whole people cannot meet, if there is one."""
    programme = diagnosis.programme
    names = [
        name_of(limit, programme)
        for conflict in diagnosis.conflicts
        for limit in conflict.limits
        if limit in programme.shares and is_exact(limit, programme)
    ]
    if not names:
        return ""
    return (
        " Con personas enteras rara vez sale un porcentaje exacto: "
        f"en {quoted(names, most=6)}, cambie «{EXACTLY}» por «{AT_LEAST}» o «{AT_MOST}»."
    )


def conflict_tables(diagnosis: Diagnosis, subject: Subject) -> Iterator[ResultTable]:
    """Yield Conflicto and, where their methods apply, Agregación and Acotación."""
    yield _conflict_table(diagnosis, subject)
    if any(each.aggregate for each in diagnosis.conflicts):
        yield _aggregation_table(diagnosis)
    if not all(each.conflict.only_in_whole_numbers for each in diagnosis.conflicts):
        yield _tightening_table(diagnosis)


def _conflict_table(diagnosis: Diagnosis, subject: Subject) -> ResultTable:
    programme = diagnosis.programme
    members = [
        ConflictMember(
            group=each.number,
            name=name_of(limit, programme),
            kind=kind_of(limit),
            wording=subject.wording(limit, diagnosis.grade),
            is_rigid=limit in programme.rigid,
        )
        for each in diagnosis.conflicts
        for limit in each.limits
    ]
    lead = headline(diagnosis, subject.is_fuzzy)
    if len(diagnosis.conflicts) == 1 and (steps := diagnosis.conflicts[0].steps):
        lead += f" {_clash(steps, programme)}"
    notes = [
        f"No está probado que el conflicto {each.number} sea mínimo: faltó tiempo o precisión, "
        "y puede sobrarle alguna condición."
        for each in diagnosis.conflicts
        if not each.conflict.is_minimal
    ]
    if not notes:
        notes.append(
            "Está comprobado que las condiciones de un conflicto no pueden cumplirse juntas, y que "
            "sin una cualquiera de ellas las demás sí. La hoja Reparaciones dice cuánto habría que "
            "ceder."
        )
    if not diagnosis.is_complete:
        notes.append("Puede haber más conflictos, que aparecerán al resolver estos.")
    return _LAYOUT.table(members, lead, notes)


def _clash(steps: Sequence[BoundStep], programme: Programme) -> str:
    lower, upper = sorted(steps[-2:], key=lambda step: step.bound.is_upper)
    name = programme.variable_names[lower.bound.variable]
    return (
        f"«{name}» tendría que ser al menos {figure(lower.value)}, "
        f"y no puede pasar de {figure(upper.value)}."
    )


def _aggregation_table(diagnosis: Diagnosis) -> ResultTable:
    columns: list[ResultColumn[_Addend]] = [
        ResultColumn("Conflicto", lambda addend: addend.conflict, 0),
        ResultColumn("Restricción", lambda addend: addend.name, width=27),
        ResultColumn("Factor", lambda addend: addend.factor, FIT),
        ResultColumn("Desigualdad", lambda addend: addend.inequality, width=70),
    ]
    return ResultTable.of(
        AGGREGATION,
        "El conflicto, en una sola desigualdad",
        columns,
        _addends(diagnosis),
        lead="Al multiplicar cada restricción por su factor y sumarlas, queda algo imposible.",
        notes=["Los factores son los precios duales de la Fase I, con el menor llevado a 1."],
    )


def _addends(diagnosis: Diagnosis) -> Iterator[_Addend]:
    programme = diagnosis.programme
    variables = programme.variable_names
    for each in diagnosis.conflicts:
        if each.aggregate is None:
            continue
        for name, row in zip(programme.row_names, programme.model.rows, strict=True):
            if factor := each.aggregate.multipliers.get(row.label):
                inequality = _inequality(row, factor > 0, variables)
                yield _Addend(each.number, name, significant(factor), inequality)
        yield _Addend(each.number, "Suma", None, _sum(each.aggregate, variables))


def _inequality(row: Row, is_upper: bool, names: Sequence[str]) -> str:
    if row.is_equality:
        sign, limit = "=", row.lower
    elif is_upper:
        sign, limit = "≤", row.upper
    else:
        sign, limit = "≥", row.lower
    return f"{expression(row.terms, names)} {sign} {figure(limit)}"


def _sum(total: Aggregate, names: Sequence[str]) -> str:
    text = f"{expression(total.terms, names)} ≤ {figure(total.limit)}"
    if not total.terms:
        return f"{text}, que es falso."
    return f"{text}, pero por las cotas el lado izquierdo vale al menos {figure(total.least)}."


def _tightening_table(diagnosis: Diagnosis) -> ResultTable:
    columns: list[ResultColumn[_Deduction]] = [
        ResultColumn("Conflicto", lambda deduction: deduction.conflict, 0),
        ResultColumn("Paso", lambda deduction: deduction.order, 0),
        ResultColumn("Variable", lambda deduction: deduction.variable, width=24),
        ResultColumn("Valor", lambda deduction: significant(deduction.step.value), FIT),
        ResultColumn("Cota", lambda deduction: deduction.inequality, width=30),
        ResultColumn("Motivo", lambda deduction: deduction.reason, width=34),
    ]
    deductions = list(_deductions(diagnosis))
    not_enough = "Acotar variable a variable no basta para llegar a la contradicción"
    unexplained = [str(each.number) for each in diagnosis.conflicts if not each.steps]
    notes = []
    if deductions and unexplained:
        how_many = counted(len(unexplained), "conflicto", "conflictos")
        notes.append(f"{not_enough} en {how_many}: {listed(unexplained)}.")
    return ResultTable.of(
        TIGHTENING,
        "El conflicto, paso a paso",
        columns,
        deductions,
        lead="Cada restricción, con lo ya sabido, limita una variable, "
        "hasta que dos límites chocan.",
        notes=notes,
        when_empty=f"{not_enough}. Vea la hoja {AGGREGATION}.",
    )


def _deductions(diagnosis: Diagnosis) -> Iterator[_Deduction]:
    programme = diagnosis.programme
    for each in diagnosis.conflicts:
        for order, step in enumerate(each.steps, start=1):
            sources = [
                programme.row_names[row.label] for row in step.rows if isinstance(row.label, int)
            ]
            reason = f"Por {quoted(sources)}." if sources else "Es una cota del modelo."
            if order == len(each.steps):
                reason += f" Contradice el paso {order - 1}."
            variable = programme.variable_names[step.bound.variable]
            yield _Deduction(each.number, order, variable, step, reason)
