"""Planificar por metas on 100 departments, against the same LPs given straight to HiGHS."""

import random
import time
from collections.abc import Callable, Sequence
from functools import partial
from unittest.mock import patch

import highspy

from benchmarks.spread import ratios, with_spread
from claustro.engines.lp.solvers import highs
from claustro.jobs.goal_plan.job import plan
from claustro.jobs.goal_plan.template import template
from claustro.reports.shared_tables import SUMMARY
from claustro.tables.grid import Cell, Source

DEPARTMENTS = 100
RUNS = 7
WHOLE_PEOPLE_RUNS = 3


def university(budget: float | None, departments: int = DEPARTMENTS) -> list[Source]:
    """The thesis's profiles and goals, for departments of random sizes."""
    sheets: dict[str, list[Sequence[Cell]]] = {
        table.name: [[column.name for column in table.sheet.columns], *table.records()]
        for table in template(True).tables
    }
    draw = random.Random(1).randint
    sheets["Departamentos"][1:] = [
        (f"D{at}", draw(200, 1500), 25, draw(5, 20), draw(5, 20), draw(150, 700), draw(15, 60))
        for at in range(departments)
    ]
    sheets["Fondos"][1] = ("Nómina", budget)
    return [Source.of(name, rows) for name, rows in sheets.items()]


def cost(sources: Sequence[Source], **constants: str) -> float:
    (summary,) = (table for table in plan(sources, constants).results if table.name == SUMMARY)
    state, total = (row[1] for row in summary.rows[:2])
    if state != "Óptimo" or not isinstance(total, float):
        raise SystemExit(f"no optimum: {state}")
    return total


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def main() -> None:
    free = university(None)
    bound = university(round(0.7 * cost(free)))
    with patch.object(highs, "as_highs", wraps=highs.as_highs) as spy:
        cost(bound, Solver="HiGHS")
    models = [highs.as_highs(*call.args) for call in spy.call_args_list]

    def straight() -> None:
        for model in models:
            solver = highspy.Highs()  # type: ignore[no-untyped-call]
            solver.setOptionValue("output_flag", False)
            solver.passModel(model)
            solver.run()

    contenders: dict[str, Callable[[], object]] = {
        f"its {len(models)} LPs straight to HiGHS": straight,
        "Claustro, Solver=HiGHS (target: 3)": lambda: cost(bound, Solver="HiGHS"),
        "Claustro, Solver=CBC": lambda: cost(bound, Solver="CBC"),
    }
    rounds = [list(map(seconds, contenders.values())) for _ in range(RUNS)]
    times = dict(zip(contenders, zip(*rounds, strict=True), strict=True))
    peers = next(iter(times.values()))
    for label, taken in times.items():
        print(f"{label:<38}{with_spread(taken)} s   ratio {with_spread(ratios(taken, peers))}")
    for solver in ("CBC", "HiGHS"):
        whole = partial(cost, free, Solver=solver, Enteros="sí")
        runs = [seconds(whole) for _ in range(WHOLE_PEOPLE_RUNS)]
        print(f"whole people, no budget, {solver:<13}{with_spread(runs, 1)} s")


if __name__ == "__main__":
    main()
