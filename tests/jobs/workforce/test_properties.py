"""Random organisations against a formulation in SciPy that has no balance variables."""

import random
from functools import cache
from itertools import product

import numpy as np
import pytest
from scipy.optimize import linprog

from tests.jobs.workforce.helpers import run
from tests.support import column, summary

SEEDS = range(20)


def organisation(seed):
    draw = random.Random(seed)
    ranks = [f"C{at}" for at in range(draw.randint(2, 5))]
    groups = "FGH"[: draw.randint(2, 3)]
    moves = []
    for one, other in product(ranks, ranks):
        low, high = (0.4, 0.7) if one == other else (0, 0.07)
        old, new, start, end = (round(draw.uniform(low, high), 3) for _ in range(4))
        if one == other or draw.random() < 0.4:
            moves.append(
                [one, other, old, new, *([start, end] if draw.random() < 0.4 else [None] * 2)]
            )
    capped = [draw.choice(ranks), draw.choice(groups)]
    return {
        "Personal": [
            ["Categoría", "Grupo", "Actual", "Costo de contratación"],
            *([*pair, draw.randint(0, 90), draw.randint(1, 9)] for pair in product(ranks, groups)),
        ],
        "Transiciones": [["De", "A", "Actuales", "Contratados", "Desde", "Hasta"], *moves],
        "Formación": [["De", "A", "Costo"], [*draw.sample(ranks, 2), draw.randint(1, 5)]],
        "Necesidades": [["Categoría", "Mínimo"], *([r, draw.randint(40, 220)] for r in ranks)],
        "Cuotas": [
            ["Categoría", "Grupo", "Sentido", "Porcentaje", "Rígida"],
            [*capped, "al menos", draw.randint(30, 70), "no"],
        ],
        "Restricciones": [
            ["Restricción", "Concepto", "Categoría", "Grupo", "Coeficiente", "Sentido", "Valor"],
            ["Tope", "contratados", None, capped[1], 1, "como máximo", draw.randint(0, 150)],
        ],
    }


def least_cost(sheets, grade=None):
    people = sheets["Personal"][1:]
    index = {(row[0], row[1]): at for at, row in enumerate(people)}
    groups = sorted({row[1] for row in people})
    gain = np.zeros((len(people), len(people) + len(groups)))
    left = np.zeros(len(people))
    for (one, other, old, new, start, end), group in product(sheets["Transiciones"][1:], groups):
        rate = new if grade is None or start is None else start + grade * (end - start)
        gain[index[other, group], index[one, group]] = rate
        left[index[other, group]] += old * people[index[one, group]][2]
    source, target, price = sheets["Formación"][1]
    for at, group in enumerate(groups, start=len(people)):
        gain[[index[source, group], index[target, group]], at] = -1, 1
    # Each of these is w·plantilla ≥ b.
    floors = [(unit, 0) for unit in np.eye(len(people))]
    floors += [
        (np.array([p[0] == rank for p in people], dtype=float), need)
        for rank, need in sheets["Necesidades"][1:]
    ]
    rank, group, _, percent, _ = sheets["Cuotas"][1]
    floors.append(
        (np.array([int(p[1] == group) - percent / 100 if p[0] == rank else 0 for p in people]), 0)
    )
    hires = [p[1] == group for p in people] + [0] * len(groups)
    return linprog(
        [p[3] for p in people] + [price] * len(groups),
        [*(-weights @ gain for weights, _ in floors), hires],
        [*(weights @ left - least for weights, least in floors), sheets["Restricciones"][1][-1]],
    ).fun


@cache
def result_of(seed):
    return run(organisation(seed), Pasos=2)


@pytest.mark.slow
def test_the_seeds_reach_every_check_below():
    results = [result_of(seed) for seed in SEEDS]
    repaired = {
        repair["Restricción"].split()[0]
        for result in results
        for repair in result.get("Reparaciones", [])
    }
    assert repaired == {"Cuota", "Tope"}
    assert {"Conflicto" in result for result in results} == {True, False}
    assert any(row["Costo"] for result in results for row in result.get("Barrido", []))


@pytest.mark.parametrize("seed", SEEDS)
def test_costs_and_repairs(seed):
    sheets = organisation(seed)
    result = result_of(seed)
    plain = least_cost(sheets)
    costs = [least_cost(sheets, row["μ"]) for row in result.get("Barrido", [])]
    if costs:
        assert column(result, "Costo", "Barrido") == pytest.approx(costs)
    best = plain if plain is not None else min(filter(None, costs), default=None)
    assert summary(result)["Costo total"] == pytest.approx(best)
    assert ("Conflicto" in result) == (plain is None)
    for repair in result.get("Reparaciones", []):
        name, place, looser = (
            ("Cuotas", 3, -1) if "Cuota" in repair["Restricción"] else ("Restricciones", 6, 1)
        )
        mended = organisation(seed)
        mended[name][1][place] = repair["Valor necesario"] - 1e-3 * looser
        assert least_cost(mended) is None
        mended[name][1][place] = repair["Valor necesario"] + 1e-6 * looser
        assert least_cost(mended) == pytest.approx(repair["Costo"], rel=1e-4)
