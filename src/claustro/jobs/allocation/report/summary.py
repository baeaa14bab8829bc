"""Resumen: the totals of an allocation, and what it rests on."""

from math import fsum

from claustro.faculty import parameters
from claustro.faculty.allocation import Allocation
from claustro.faculty.criteria.wording import definition
from claustro.faculty.policy import baremo_wording
from claustro.faculty.results import (
    NOT_MONOTONE,
    RECONSTRUCTED_DEFICIT,
    RECONSTRUCTED_RULES,
    SOURCE,
    reconstructed_figures,
    sharing_in_words,
)
from claustro.faculty.sheets.methods import MAMDANI
from claustro.jobs.allocation.report.turns import order_in_words
from claustro.reports.result_table import Money, ResultTable
from claustro.reports.shared_tables import summary_table
from claustro.tables.schema.sheet import Value
from claustro.tables.text import counted, listed, quoted

_NOT_MONOTONE_IN_GENERAL = (
    "Con Mamdani, mejorar un indicador puede bajar algo la prioridad. Revisar reglas dice cuánto."
)


def summary(allocation: Allocation, warnings: int) -> ResultTable:
    """Return the sheet Resumen: the totals, and what the result rests on."""
    faculty = allocation.faculty
    shares = allocation.shares
    policy = allocation.policy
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
    if shares.rationed:
        names = "; ".join(faculty.departments[at].name for at in shares.rationed)
        rows.append(("Los cargos se agotan en", names))
    if shares.guarantee:
        rows.append(("Reparto", f"Los cargos se asignan {sharing_in_words(allocation)}."))
    rows += _indicator_facts(allocation)
    rows += [
        ("Prioridades", _priority_origin(allocation)),
        *_weights(allocation),
        ("Avisos", warnings),
        ("Modelo", SOURCE),
    ]
    if allocation.infers and policy.is_default:
        rows.append(("Reconstrucción de las reglas", RECONSTRUCTED_RULES))
    if allocation.infers and policy.baremo:
        rows.append(("Origen del baremo", baremo_wording.origin_in_words(policy)))
    are_own = faculty.criteria.are_own
    if faculty.from_records and are_own:
        figures = listed(reconstructed_figures(allocation))
        text = f"El artículo no da las fórmulas de {figures}: son de Claustro."
        rows.append(("Reconstrucción de R", text))
    elif faculty.from_records:
        rows.append(("Reconstrucción de R y de I4", RECONSTRUCTED_DEFICIT))
    if allocation.infers and policy.method == MAMDANI:
        rows.append(("Límite del método", _NOT_MONOTONE_IN_GENERAL if are_own else NOT_MONOTONE))
    return summary_table("Resumen de la asignación", rows)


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
        sheets = ["Profesores", "Materias", "Inscritos"]
        if faculty.criteria.activities:
            sheets.append("Actividades")
        rows.append(("Indicadores", f"Calculados de {listed(sheets)}."))
    else:
        rows.append(("Indicadores", "Tomados de la hoja Indicadores."))
    if faculty.criteria.are_own:
        rows.append(("Criterios", "\n".join(map(definition, faculty.criteria))))
    return rows


def _weights(allocation: Allocation) -> list[tuple[str, Value]]:
    baremo = allocation.policy.baremo
    if baremo is None or not allocation.infers:
        return []
    return [("Pesos", "\n".join(baremo_wording.weights_in_words(baremo)))]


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
