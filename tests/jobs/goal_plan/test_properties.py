"""Random universities, against a second formulation that shares no code with the product."""

import random
from itertools import pairwise

import pytest

from tests.jobs.goal_plan.helpers import GOALS_HEADER, outcome, run, small
from tests.jobs.goal_plan.oracle import best_outcome
from tests.support import put, summary

SEEDS = range(12)


def university(seed):
    rng = random.Random(seed)
    sheets = small()
    sheets["Departamentos"][1:] = [
        [name, rng.randint(50, 400), 20, rng.randint(0, 6), rng.randint(0, 6), rng.randint(40, 200)]
        for name in "AB"
    ]
    sheets["Perfiles"][1:] = [
        [f"{regime}{rank}", regime, rank, *loads, rng.randint(10, 80) * 1000, "Nómina"]
        for regime in "XYZ"
        for loads in [[rng.randint(1, 5), rng.randint(1, 3), rng.randint(1, 3)]]
        for rank in "pq"
    ]
    goals = []
    for level in (1, 1, 2, 3):
        sense = rng.choice(["al menos", "como máximo", "exacto"])
        kind = ["porcentaje", f"Régimen={rng.choice('XYZ')}", None, sense, rng.randint(15, 60)]
        if rng.random() < 0.4:
            kind = [
                "alumnos por profesor",
                f"Régimen={rng.choice('XYZ')}",
                "Alumnos",
                sense,
                rng.randint(8, 30),
            ]
        goals.append([f"m{len(goals)}", None, *kind, None, level, rng.randint(1, 3)])
    sheets["Metas"] = [GOALS_HEADER, *goals]
    return sheets


def near(expected):
    return pytest.approx(expected, rel=1e-6, abs=1e-4)


# Seed 156 gets a false optimum from CBC's preprocessing, and 310 from HiGHS with too little slack.
@pytest.mark.parametrize("seed", [*SEEDS, 156, 310])
@pytest.mark.parametrize("whole", [False, True])
def test_both_solvers_agree_with_a_second_formulation(seed, whole):
    sheets = university(seed)
    if seed % 2:
        put(sheets, "Fondos!B2", round(0.8 * best_outcome(sheets, whole)[-1]))
    expected = best_outcome(sheets, whole)
    for solver in ("CBC", "HiGHS"):
        result = run(sheets, Solver=solver, Enteros="sí" if whole else "no")
        if expected is None:
            assert (summary(result)["Estado"], "Planta" in result) == ("Infactible", False)
        else:
            assert outcome(result) == near(expected)


def test_a_larger_budget_is_never_lexicographically_worse():
    gains = 0
    for seed in SEEDS:
        curve = run(university(seed), Curva="sí", Puntos_de_la_curva=6, Solver="HiGHS")
        points = [list(row.values())[1:4] for row in curve["Curva de presupuesto"]]
        for smaller, larger in pairwise(points):
            changes = [b - a for a, b in zip(smaller, larger, strict=True) if abs(b - a) > 1e-6]
            if changes:
                assert changes[0] < 0, seed
                gains += 1
        assert points[-1] == near(outcome(curve)[:3]), seed
    assert gains > len(SEEDS), "flat curves prove nothing"


@pytest.mark.slow
def test_a_lower_level_never_harms_a_higher_one():
    contested = 0
    for seed in SEEDS:
        sheets = university(seed)
        least = run(put(sheets, "Fondos!B2", 1))["Presupuesto mínimo"][0]["Mínimo"]
        everything = outcome(run(put(sheets, "Fondos!B2", 1.3 * least)))
        for kept in (2, 1):
            sheets["Metas"] = sheets["Metas"][: 2 + kept]
            assert outcome(run(sheets))[:kept] == near(everything[:kept]), seed
        if any(everything[1:3]):
            contested += 1
    assert contested > len(SEEDS) / 2, "a lower level that is met in full has nothing to gain"
