"""How far each year's deficit may stray, since nobody knows who will retire."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from claustro.engines.lp.model import Floats
from claustro.faculty import parameters
from claustro.jobs.projection.outlook import Outlook, Plan, positive_part
from claustro.jobs.projection.results import HORIZON
from claustro.reports.result_table import Chart, ResultColumn, ResultTable
from claustro.tables.number_text import spanish_number
from claustro.tables.progress import Progress

BAND = "Banda del déficit"


class _Spread(NamedTuple):
    """The faculty's deficit under a plan, in each year."""

    low: Floats
    mean: Floats
    high: Floats


def band_table(outlook: Outlook, plans: Mapping[str, Plan], progress: Progress) -> ResultTable:
    constants = outlook.today.constants
    runs, seed = int(constants[parameters.RUNS]), int(constants[parameters.SEED])
    spreads = _spreads(outlook, plans, runs, seed, progress)

    def column(name: str, values: Floats, strong: bool = False) -> ResultColumn[int]:
        return ResultColumn(
            name, values.tolist().__getitem__, decimals=2, strong=strong, width=10.5
        )

    columns: list[ResultColumn[int]] = [ResultColumn("Año", outlook.years.__getitem__, decimals=0)]
    for label, spread in spreads.items():
        columns += [
            column(f"Percentil 5 {label}", spread.low),
            column(f"Media {label}", spread.mean, strong=True),
            column(f"Percentil 95 {label}", spread.high),
        ]
    last = spreads[HORIZON]
    return ResultTable.of(
        BAND,
        "Cuánto puede variar el déficit según quién se retire",
        columns,
        range(len(outlook.years)),
        lead=(
            f"En 9 de cada 10 simulaciones, el plan con horizonte deja en {outlook.years[-1]} un "
            f"déficit de entre {spanish_number(last.low[-1], 1)} y "
            f"{spanish_number(last.high[-1], 1)} profesores."
        ),
        notes=[
            f"{runs} simulaciones con la semilla {seed}: repetir el cálculo da lo mismo. Solo se "
            "sortea quién se retira y cuándo. Los cargos de cada plan, los inscritos y las "
            "probabilidades de retiro no varían.",
            "La media puede superar al déficit del plan, que cuenta con los retiros esperados: lo "
            "que le sobra por azar a un departamento no cubre lo que le falta a otro.",
        ],
        chart=Chart(
            title="Déficit con horizonte, en las simulaciones",
            categories=("Año",),
            series=[f"{name} {HORIZON}" for name in ("Percentil 95", "Media", "Percentil 5")],
            axis="Profesores a dedicación exclusiva",
            as_lines=True,
            beside=True,
            emphasis=f"Media {HORIZON}",
        ),
    )


def _spreads(
    outlook: Outlook, plans: Mapping[str, Plan], runs: int, seed: int, progress: Progress
) -> dict[str, _Spread]:
    """Simulate all the plans with the same retirements, so that chance favours none of them."""
    totals: dict[str, list[Floats]] = {label: [] for label in plans}
    done = 0
    for staff in outlook.survival.simulated(runs, seed):
        progress(f"simulación {done + 1} de {runs}")
        done += len(staff)
        shortfall = outlook.shortfall_with(staff)
        for label, plan in plans.items():
            totals[label].append(positive_part(shortfall - plan.hired).sum(axis=1))
    spreads = {}
    for label, batches in totals.items():
        deficits = np.concatenate(batches)
        low, high = np.quantile(deficits, [0.05, 0.95], axis=0)
        spreads[label] = _Spread(low, deficits.mean(axis=0), high)
    return spreads
