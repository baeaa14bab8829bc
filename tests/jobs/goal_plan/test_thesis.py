"""The example in chapter 3 of Ramos, "Modelos matemáticos de planejamento em universidades"."""

import pytest

from claustro import InputError
from claustro import plan as plan_files
from claustro.jobs.goal_plan import report, sheets
from claustro.jobs.goal_plan.reading import read_university
from claustro.jobs.goal_plan.scoring import achievements, deviations
from claustro.jobs.goal_plan.university import spending
from claustro.tables.book import Book
from claustro.tables.constants import read_constants
from tests.jobs.goal_plan.helpers import outcome, run
from tests.jobs.goal_plan.oracle import best_outcome
from tests.support import ROOT, case, column, put, save_csv, sources, summary

BOTH = pytest.mark.parametrize("solver", ["CBC", "HiGHS"])
EXACT_REGIMES = {f"Metas!F{row}": "exacto" for row in range(2, 7)}


def example(edits=None):
    book = case("metas")
    for reference, value in (edits or {}).items():
        put(book, reference, value)
    return book


# The thesis never minimises cost, so these figures are SciPy's: the first test derives them.
OPTIMA = pytest.mark.parametrize(
    ("edits", "constants", "levels", "cost"),
    [
        ({}, {}, [0, 0, 29], 2_089_200),
        ({}, {"Método": "pesos"}, [0, 0, 29], 2_089_200),
        (EXACT_REGIMES, {}, [0, 0, 30], 2_046_000),
        ({}, {"Intervalos": "exigir"}, [0, 0, 30.6667], 1_874_400),
        ({}, {"Enteros": "sí"}, [0, 0, 30], 2_164_800),
        ({"Fondos!B2": 1_500_000}, {}, [0, 0, 32.0912], pytest.approx(1_514_235.8, abs=0.05)),
        ({"Fondos!B2": 400_000}, {}, [74.8, 16.1333, 51], 635_200),
    ],
)


@OPTIMA
def test_the_expected_optima_are_those_of_a_second_formulation(edits, constants, levels, cost):
    *deviations, least_cost = best_outcome(
        example(edits),
        whole="Enteros" in constants,
        required="Intervalos" in constants,
        by_weights="Método" in constants,
    )
    assert deviations == pytest.approx(levels, abs=5e-5)
    assert round(least_cost, 1) == cost


@BOTH
@OPTIMA
def test_optima(solver, edits, constants, levels, cost):
    result = run(example(edits), Solver=solver, **constants)
    assert outcome(result) == [*(pytest.approx(level, abs=5e-5) for level in levels), cost]
    assert summary(result)["Estado"] == "Óptimo"
    assert summary(result)["Solver"].startswith(solver)
    assert sum(column(result, "Costo", "Planta")) == pytest.approx(summary(result)["Costo total"])
    covered = [row["Capacidad"] >= row["Necesidad"] for row in result["Capacidad"]]
    assert covered == [True] * 9  # three activities in three departments


@BOTH
def test_c_cannot_meet_its_intervals_in_whole_people(solver):
    """One scholar in 4 to 6 % needs 17 people, and C's ratio allows about 13."""
    result = run(example(), Solver=solver, Enteros="sí", Intervalos="exigir")
    assert (summary(result)["Estado"], "Planta" in result) == ("Infactible", False)
    assert set(column(result, "Departamento", "Conflicto")) == {"C"}
    assert {"H6", "H8"} <= set(column(result, "Celda", "Conflicto"))
    assert "no con enteros" in summary(result)["Motivo"]


@BOTH
def test_the_least_budget(solver):
    """Scholars, paid from Becas, take the sections. The rest is cheapest at 12h.

    Each takes 2 courses and 2 theses for 12,000, and 14/2 + 20/2 + 18/2 = 26 cost 312,000.
    """
    result = run(example({"Fondos!B2": 300_000}), Solver=solver)
    assert list(result["Presupuesto mínimo"][0].values()) == [1, "Nómina", 300_000, 312_000, 12_000]
    assert summary(run(example({"Fondos!B2": 312_000}), Solver=solver))["Estado"] == "Óptimo"
    assert summary(run(example({"Fondos!B2": 311_999.99}), Solver=solver))["Estado"] == "Infactible"


@BOTH
def test_adjusting_ends_as_the_thesis_does_and_says_that_better_exists(solver):
    """Its final plan has deviations 0, 0, 30, and misses only A's graduate ratio (Quadro 5)."""
    result = run(example(), Solver=solver, Intervalos="ajustar")
    missed = [(r["Departamento"], r["Meta"]) for r in result["Logro"] if r["Aceptable"] == "no"]
    assert missed == [("A", "Relación de posgrado")]
    assert outcome(result)[:3] == pytest.approx([0, 0, 30])
    assert {1, 2} <= set(column(result, "Alternativa", "Ajustes"))
    assert "pero existe" in summary(result)["Plan aceptable"]
    assert set(column(run(example(), Intervalos="exigir"), "Aceptable", "Logro")) == {"sí"}


@pytest.mark.parametrize(
    "reference", ["Perfiles!I2", "Departamentos!B2", "Departamentos!F2", "Fondos!B2"]
)
def test_a_thousands_point_in_a_comma_csv_is_not_taken_for_a_decimal(tmp_path, reference):
    with pytest.raises(InputError, match="1200 o como 1,2"):
        plan_files(save_csv(example({reference: "1.200"}), tmp_path))


def test_the_template_is_the_example():
    """The figures are the first of OPTIMA."""
    result = plan_files(ROOT / "workbook_templates" / "metas.xlsx")
    assert (outcome(result), result["Avisos"]) == ([0, 0, 29, 2_089_200], [])


# Quadros 4, 13 and 15, by the thesis's own variable numbers.
FINAL_PLAN = {
    "A": {1: 4.5, 6: 6, 14: 6, 25: 9, 29: 3, 33: 1.5},
    "B": {2: 2.25, 7: 3, 10: 0.5, 16: 2.5, 25: 4, 29: 2, 33: 0.75},
    "C": {1: 1.5, 6: 2, 10: 1, 25: 2, 29: 3, 33: 0.5},
}


def test_scoring_the_thesis_own_plan():
    book = Book(sources(example()), sheets.SHEETS)
    university, _ = read_university(book, read_constants(sheets.CONSTANTS, book, {}))
    plan = {name: {x - 1: n for x, n in staff.items()} for name, staff in FINAL_PLAN.items()}
    met = achievements(university, plan)
    table = report.achievement_table(university, met)
    obtained, verdicts = (
        [row[table.index(n)] for row in table.rows] for n in ("Obtenido", "Aceptable")
    )
    regimes = [30, 30, 20, 15, 5]
    quadros_5_14_16 = [*regimes, 40, 20, 1.7, *regimes, 40, 20, 5, *regimes, 50, 20, 6]
    assert obtained == pytest.approx(quadros_5_14_16, abs=0.04)
    assert [each.professors for each in met[:6]] == [9, 9, 6, 4.5, 1.5, 12]
    # The thesis accepts A's 1:1.7, but 1:10 ± 8 ends at 1:2.
    assert verdicts == ["sí"] * 7 + ["no"] + ["sí"] * 16
    quadros_6_9_17 = [117, 36, 39, 58.5, 18, 20, 35, 15, 18]
    assert [row[3] for row in report.capacity_table(university, plan).rows] == quadros_6_9_17
    # By hand: 12 − 20/10, 6 − 30/10 and 5 − 30/10 professors with a degree, at weight 2.
    assert list(deviations(university, plan, met).values()) == [0, 0, 30]
    # By Quadro 3's salaries: 1,202,400 + 652,200 + 386,400, with 2.75 scholars at 7,200.
    assert spending(university.departments, plan) == 2_241_000
    assert spending(university.departments, plan, "Becas") == 19_800
