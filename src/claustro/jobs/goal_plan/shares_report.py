"""The table Presupuesto por departamento: each department's share of each fund."""

from collections.abc import Sequence

from claustro.engines.lp.model import denoised
from claustro.jobs.goal_plan.report import people_decimals
from claustro.jobs.goal_plan.shares import FundShare, Gain, NoGain
from claustro.jobs.goal_plan.university import University
from claustro.reports.result_table import Chart, ResultColumn, ResultTable
from claustro.tables.number_text import money, spanish_number

SHARES = "Presupuesto por departamento"

_REASONS = {
    NoGain.GOALS_MET: "Nada: ya cumple todas sus metas.",
    NoGain.NO_LIMIT: "Nada: este fondo no tiene límite.",
    NoGain.NOT_MONEY: "Nada: no es este fondo lo que le falta.",
    NoGain.UNKNOWN: "No se pudo calcular a tiempo.",
}


def shares_table(university: University, shares: Sequence[FundShare]) -> ResultTable:
    """Return each department's share of each fund, what it achieves, and what more would buy."""
    levels = sorted({goal.level for each in university.departments for goal in each.goals})
    funds = dict.fromkeys(share.fund.name for share in shares)
    columns: list[ResultColumn[FundShare]] = [
        ResultColumn("Departamento", lambda share: share.department.name),
        ResultColumn("Fondo", lambda share: share.fund.name),
        ResultColumn(
            "Presupuesto", lambda share: denoised(share.amount), 2, strong=True, is_money=True
        ),
        ResultColumn("Porcentaje", _percentage, 1),
        ResultColumn("Personas", lambda share: denoised(share.people), people_decimals(university)),
        *map(_deviation_column, levels),
        ResultColumn("Aumento", _rise, 2, is_money=True),
        ResultColumn("Mejora", _fall, 2),
        ResultColumn("Qué compraría más dinero", _sentence, width=46),
    ]
    notes = [
        "Porcentaje: su parte de lo que gasta el fondo. Desvío 1 es el de las metas de prioridad 1 "
        "del departamento, con todos sus fondos, etc.",
        "Aumento: lo que cuesta en promedio un perfil del fondo, redondeado, o más si con eso no "
        "se logra nada. Mejora: cuánto bajaría el primer desvío que puede bajar, si solo ese "
        "departamento recibiera el aumento y rehiciera su planta. Los siguientes podrían subir.",
    ]
    if university.shared_goals:
        notes.append("Las metas de toda la universidad cuentan en la mejora, no en estos desvíos.")
    return ResultTable.of(
        SHARES,
        "Presupuesto de cada departamento",
        columns,
        shares,
        lead="Lo que recibe cada departamento, qué logra con ello y qué ganaría con más.",
        notes=notes,
        chart=Chart(
            title=f"Lo que recibe de {'; debajo, de '.join(funds)}",
            categories=["Departamento"],
            series=["Presupuesto"],
            axis="Presupuesto",
        ),
    )


def _deviation_column(level: int) -> ResultColumn[FundShare]:
    return ResultColumn(
        f"Desvío {level}", lambda share: denoised(share.deviations.get(level, 0.0)), 2
    )


def _percentage(share: FundShare) -> float | None:
    return denoised(100 * share.amount / share.fund_total) if share.fund_total else None


def _rise(share: FundShare) -> float | None:
    return denoised(share.gain.rise) if isinstance(share.gain, Gain) else None


def _fall(share: FundShare) -> float | None:
    return denoised(share.gain.fall) if isinstance(share.gain, Gain) else None


def _sentence(share: FundShare) -> str:
    gain = share.gain
    if isinstance(gain, NoGain):
        return _REASONS[gain]
    level, *others = gain.aim
    what = "la suma ponderada" if others else f"el desvío {level}"
    return f"Con {money(gain.rise)} más, {what} baja en {spanish_number(gain.fall, 2)}."
