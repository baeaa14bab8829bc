"""Random organisations over several years, against SciPy and against the one-period model."""

import random
from copy import deepcopy
from functools import cache
from itertools import product

import pytest

from tests.jobs.workforce.helpers import add_column, company, run
from tests.jobs.workforce.test_properties import organisation as one_period
from tests.jobs.workforce.years_in_scipy import PRICES, Planner
from tests.support import column, summary

LIMIT_HEADERS = ("Restricción", "Concepto", "Categoría", "Grupo", "De", "Valor", "Año")
QUICK_SEEDS = range(8)
SLOW_SEEDS = range(8, 40)
every_seed = pytest.mark.parametrize(
    "seed", [*QUICK_SEEDS, *(pytest.param(seed, marks=pytest.mark.slow) for seed in SLOW_SEEDS)]
)


def organisation(seed, most_years=4, most_ranks=3):
    draw = random.Random(seed)

    def sometimes(chance, value):
        return value if draw.random() < chance else None

    years = range(2026, 2026 + draw.randint(2, most_years))
    ranks = [f"C{at}" for at in range(draw.randint(2, most_ranks))]
    groups = "FG"[: draw.randint(1, 2)]
    people = [
        [
            *pair,
            draw.randint(10, 70),
            draw.randint(1, 9),
            sometimes(0.8, draw.randint(0, 6)),
            sometimes(0.7, draw.randint(0, 20)),
            sometimes(0.5, draw.randint(0, 3)),
        ]
        for pair in product(ranks, groups)
    ]
    moves = []
    for one, other in product(ranks, ranks):
        low, high = (0.7, 0.88) if one == other else (0, 0.06)
        old, new, start, end = (round(draw.uniform(low, high), 2) for _ in range(4))
        if one == other or draw.random() < 0.4:
            moves.append([one, other, old, new, *(sometimes(0.15, (start, end)) or [None] * 2)])
    source, target = draw.sample(ranks, 2)
    limits = [
        ["Contratos", "contratados", None, sometimes(0.5, "F"), None, draw.randint(20, 110)],
        ["Cursos", "formados", target, None, source, draw.randint(0, 15)],
        ["Despidos", "bajas", draw.choice(ranks), None, None, draw.randint(5, 40)],
        ["Sobrantes", "exceso", None, None, None, draw.randint(5, 50)],
        ["Parciales", "media jornada", None, None, None, draw.randint(0, 40)],
        ["Presupuesto", "costo", None, None, None, draw.randint(300, 1200)],
    ]
    needs = [[year, rank, draw.randint(5, 40) * len(groups)] for year in years for rank in ranks]
    draw.shuffle(needs)
    return {
        "Personal": [["Categoría", "Grupo", "Actual", *PRICES.values()], *people],
        "Transiciones": [["De", "A", "Actuales", "Contratados", "Desde", "Hasta"], *moves],
        "Formación": [
            ["De", "A", "Costo", "Permanencia"],
            [source, target, draw.randint(1, 5), draw.choice([0.5, 0.9, 1])],
        ],
        "Necesidades": [["Año", "Categoría", "Mínimo"], *needs],
        "Cuotas": [
            ["Categoría", "Grupo", "Sentido", "Porcentaje", "Año"],
            [target, "F", "al menos", draw.randint(20, 60), sometimes(0.5, years[-1])],
        ],
        "Restricciones": [
            [*LIMIT_HEADERS, "Sentido", "Coeficiente"],
            *([*each, sometimes(0.3, draw.choice(years)), "como máximo", 1] for each in limits),
        ],
    }


def objective_of(seed):
    return "bajas" if seed % 2 else "costo"


@cache
def result_of(seed):
    return run(organisation(seed), Pasos=1, Objetivo=objective_of(seed))


def best(sheets, seed, grade=None):
    return Planner(sheets, grade).best(fewest_dismissals=objective_of(seed) == "bajas")


def test_the_quick_seeds_reach_every_check_below():
    results = [result_of(seed) for seed in QUICK_SEEDS]
    plans = [row for result in results for row in result.get("Plan", [])]
    for header in ("Contratados", "Formados", "Bajas", "Exceso", "Media jornada"):
        assert any(row.get(header) for row in plans), header
    for name in ("Barrido", "Reparaciones"):
        assert any(row["Costo"] for result in results for row in result.get(name, [])), name


@every_seed
def test_the_optimum_at_each_grade(seed):
    sheets, result = organisation(seed), result_of(seed)
    assert ("Conflicto" in result) == (best(sheets, seed) is None)
    reported = [(row["μ"], row["Costo"], row.get("Bajas")) for row in result.get("Barrido", [])]
    facts = summary(result)
    reported.append((facts.get("μ"), facts["Costo total"], facts["Bajas"]))
    for grade, cost, dismissals in reported:
        fewest, least = best(sheets, seed, grade) or (None, None)
        assert cost == (None if least is None else pytest.approx(least, rel=1e-6, abs=1e-5))
        if objective_of(seed) == "bajas" and least is not None:
            assert dismissals == pytest.approx(fewest, abs=1e-5)


@every_seed
def test_the_plan_as_printed_gives_its_staff_and_cost_when_played_forward(seed):
    result = result_of(seed)
    planner = Planner(organisation(seed), summary(result).get("μ"))
    if "Plan" not in result:
        assert planner.best() is None
        return
    plan = dict.fromkeys(planner.prices, 0)
    for row, concept in product(result["Plan"], PRICES):
        if amount := row.get(concept.capitalize()):
            plan[concept, row["Año"], row["Categoría"], row["Grupo"], None] = amount
    for row in result["Formados"]:
        plan["formados", row["Año"], row["A"], row["Grupo"], row["De"]] = row["Formados"]
    assert planner.slacks(plan).min() > -1e-6
    staffs = planner.staffs(plan)
    staff = [staffs[row["Año"]][row["Categoría"], row["Grupo"]] for row in result["Plan"]]
    assert column(result, "Plantilla", "Plan") == pytest.approx(staff, abs=1e-6)
    for row in result["Plan por año"]:
        spent = (n * planner.prices[key] for key, n in plan.items() if key[1] == row["Año"])
        assert row["Costo"] == pytest.approx(sum(spent), abs=1e-6)
        assert row["Plantilla"] == pytest.approx(sum(staffs[row["Año"]].values()))


def with_limit(sheets, name, value):
    """Return the sheets with a row for each year of a limit, and one of those years changed."""
    sheets = deepcopy(sheets)
    name, year = name.split(" en ")
    rows = sheets["Restricciones"]
    (row,) = (each for each in rows if each[0] == name)
    rows.remove(row)
    for each in [row[6]] if row[6] else Planner(sheets).years:
        rows.append([*row[:5], value if each == int(year) else row[5], each, *row[7:]])
    return sheets


@every_seed
def test_each_repair_is_the_least_change_of_its_year_that_gives_a_plan(seed):
    sheets = organisation(seed)
    repairs = result_of(seed).get("Reparaciones")
    assert (repairs is None) == (best(sheets, seed) is not None)
    for repair in repairs or []:
        name, needed = repair["Restricción"], repair["Valor necesario"]
        if needed is None:
            assert best(with_limit(sheets, name, 1e6), seed) is None
            continue
        assert best(with_limit(sheets, name, needed - 1e-2), seed) is None
        _, cost = best(with_limit(sheets, name, needed + 1e-6), seed)
        assert repair["Costo"] == pytest.approx(cost, rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("solver", ["CBC", "HiGHS"])
@pytest.mark.parametrize("seed", range(8))
def test_whole_people(seed, solver):
    sheets = organisation(seed, most_years=2, most_ranks=2)
    options = {"Objetivo": objective_of(seed), "Valores borrosos": "no", "Solver": solver}
    result = run(sheets, Enteros="sí", **options)
    _, cost = Planner(sheets).best(objective_of(seed) == "bajas", whole=True) or (None, None)
    assert summary(result)["Costo total"] == pytest.approx(cost, abs=1e-4)
    for row, header in product(result.get("Plan", []), ("Contratados", "Bajas", "Media jornada")):
        assert row.get(header, 0) % 1 == 0


def numbers(rows):
    return [
        [value for header, value in row.items() if header != "Año" and not isinstance(value, str)]
        for row in rows
    ]


@pytest.mark.parametrize("seed", [None, 0, 1, 2])
def test_a_plan_of_one_year_is_that_of_one_period(seed):
    sheets = company() if seed is None else one_period(seed)
    dated = add_column(deepcopy(sheets), "Necesidades", "Año", *[2026] * 9)
    before, after = run(sheets, Pasos=2), run(dated, Pasos=2)
    assert list(after) == list(before)
    for name in before.keys() - {"Resumen", "Avisos"}:
        assert numbers(after[name]) == numbers(before[name]), name
    assert column(after, "Celda", "Avisos") == column(before, "Celda", "Avisos")
    added = {"Bajas", "Años", "Método", "Reparación", "Motivo"}  # the last two name the year
    assert {k: v for k, v in summary(after).items() if k not in added} == {
        k: v for k, v in summary(before).items() if k not in added
    }
