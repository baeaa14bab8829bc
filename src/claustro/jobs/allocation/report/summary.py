"""Resumen: the totals of an allocation, and what it rests on."""

from math import fsum

from claustro.faculty import parameters
from claustro.faculty.allocation import Allocation
from claustro.faculty.criteria.wording import definition
from claustro.faculty.policy import baremo_wording
from claustro.faculty.results import (
    DIPS,
    NOT_MONOTONE,
    RECONSTRUCTED_DEFICIT,
    RECONSTRUCTED_RULES,
    SOURCE,
    reconstructed_figures,
    sharing_in_words,
)
from claustro.faculty.sheets.methods import MAMDANI
from claustro.jobs.allocation.report.decision_wording import tie_at_cut
from claustro.jobs.allocation.report.turns import order_in_words
from claustro.reports.result_table import Money, ResultTable
from claustro.reports.shared_tables import summary_table
from claustro.tables.schema.sheet import Value
from claustro.tables.text import counted, listed, quoted

_LIMIT = "Límite del método"
_DIPS_IN_GENERAL = "Con Mamdani, mejorar un indicador puede bajar algo la prioridad."


def summary(allocation: Allocation, warnings: int) -> ResultTable:
    """Return the sheet Resumen: the totals, and what the result rests on."""
    faculty = allocation.faculty
    shares = allocation.shares
    rows: list[tuple[str, Value]] = [
        ("Cargos disponibles", float(shares.available)),
        ("Cargos sugeridos", fsum(shares.suggested)),
        ("Cargos asignados", fsum(shares.assigned)),
        ("Cargos sobrantes", shares.left_over),
        ("Cargos sugeridos sin cubrir", shares.unmet),
        ("Déficit total (R)", fsum(department.deficit for department in faculty.departments)),
        ("Departamentos", len(faculty.departments)),
        ("Departamentos que reciben cargos", _receiving(allocation)),
        *_decision_facts(allocation),
    ]
    if shares.rationed and not allocation.decision.terms.are_by_turns:
        names = "; ".join(faculty.departments[at].name for at in shares.rationed)
        rows.append(("Los cargos se agotan en", names))
    if shares.guarantee:
        rows.append(("Reparto", f"Los cargos se asignan {sharing_in_words(allocation)}."))
    rows += _indicator_facts(allocation)
    rows += [*_priority_facts(allocation), ("Avisos", warnings), *_origin_facts(allocation)]
    if _may_dip(allocation):
        limit = f"{_DIPS_IN_GENERAL} Revisar reglas dice cuánto."
        rows.append((_LIMIT, limit if faculty.criteria.are_own else NOT_MONOTONE))
    return summary_table("Resumen de la asignación", rows)


def method_facts(allocation: Allocation) -> list[tuple[str, str]]:
    """Return what Resumen says of the method, less its advice to whoever runs the workbook."""
    facts = [
        _indicator_origin(allocation),
        *_priority_facts(allocation),
        *_origin_facts(allocation),
    ]
    if _may_dip(allocation):
        facts.append((_LIMIT, _DIPS_IN_GENERAL if allocation.faculty.criteria.are_own else DIPS))
    return facts


def _may_dip(allocation: Allocation) -> bool:
    return allocation.infers and allocation.policy.method == MAMDANI


def _origin_facts(allocation: Allocation) -> list[tuple[str, str]]:
    """Return whose the model is, and which of its parts are our reconstruction."""
    faculty, policy = allocation.faculty, allocation.policy
    facts = [("Modelo", SOURCE)]
    if allocation.infers and policy.is_default:
        facts.append(("Reconstrucción de las reglas", RECONSTRUCTED_RULES))
    if allocation.infers and policy.baremo:
        facts.append(("Origen del baremo", baremo_wording.origin_in_words(policy)))
    if faculty.from_records and faculty.criteria.are_own:
        figures = listed(reconstructed_figures(allocation))
        text = f"El artículo no da las fórmulas de {figures}: son de Claustro."
        facts.append(("Reconstrucción de R", text))
    elif faculty.from_records:
        facts.append(("Reconstrucción de R y de I4", RECONSTRUCTED_DEFICIT))
    return facts


def _receiving(allocation: Allocation) -> int:
    decision = allocation.decision
    amounts = decision.equivalents if decision.terms.are_by_turns else allocation.shares.assigned
    return sum(amount > 0 for amount in amounts)


def _decision_facts(allocation: Allocation) -> list[tuple[str, Value]]:
    decision = allocation.decision
    rows: list[tuple[str, Value]] = []
    if decision.terms.are_by_turns:
        rows.append(("Cargos aprobados", decision.total))
        rows.append(("Redondeo", f"Por turnos. {order_in_words(allocation)}"))
    rows += [("Empate en el corte", note) for note in tie_at_cut(allocation)]
    if decision.terms.agreements:
        rows.append(("Acuerdos", len(decision.terms.agreements)))
    if decision.cost is not None:
        rows.append(("Costo anual", Money(decision.cost)))
    if decision.terms.budget is not None:
        rows.append(("Presupuesto", Money(decision.terms.budget)))
    return rows


def _indicator_facts(allocation: Allocation) -> list[tuple[str, Value]]:
    faculty = allocation.faculty
    rows: list[tuple[str, Value]] = []
    if faculty.from_records:
        if year := allocation.constants.get(parameters.YEAR):
            rows.append(("Año evaluado", int(year)))
        if cut := allocation.constants.get(parameters.CUT_DATE):
            rows.append(("Fecha de corte", cut))
    rows.append(_indicator_origin(allocation))
    if faculty.criteria.are_own:
        rows.append(("Criterios", "\n".join(map(definition, faculty.criteria))))
    return rows


def _indicator_origin(allocation: Allocation) -> tuple[str, str]:
    if not allocation.faculty.from_records:
        return "Indicadores", "Tomados de la hoja Indicadores."
    sheets = ["Profesores", "Materias", "Inscritos"]
    if allocation.faculty.criteria.activities:
        sheets.append("Actividades")
    return "Indicadores", f"Calculados de {listed(sheets)}."


def _priority_facts(allocation: Allocation) -> list[tuple[str, str]]:
    facts = [("Prioridades", _priority_origin(allocation))]
    if allocation.infers and (baremo := allocation.policy.baremo):
        facts.append(("Pesos", "\n".join(baremo_wording.weights_in_words(baremo))))
    return facts


def _priority_origin(allocation: Allocation) -> str:
    policy = allocation.policy
    if not allocation.infers:
        return "Tomadas de la hoja Indicadores, sin aplicar reglas."
    whose = "predeterminada" if policy.is_default else "propia de este libro"
    if policy.proposed:
        whose = "propuesta por Claustro como punto de partida"
        if policy.scores not in policy.proposed:
            whose = "propia de este libro, sobre los conjuntos que propone Claustro"
    if policy.baremo:
        text = f"{baremo_wording.formula_in_words(policy.baremo)} {baremo_wording.GUARANTEE}"
    elif policy.points:
        text = f"Suma de los puntos de cada indicador, con la política {whose}."
    else:
        text = f"Inferencia de {policy.method} con la política {whose} "
        text += f"({counted(policy.rule_count, 'regla', 'reglas')})."
    given = [d.name for d in allocation.faculty.departments if d.given_priority is not None]
    return f"{text} Viene dada la de {quoted(given)}." if given else text
