"""The telephone company of Canós, Domingo and Liern.

Their paper is «Diseño de una plantilla laboral óptima mediante técnicas borrosas». Its Tabla 7
comes from rounded constants, and is tested in tests/jobs/linear_model. The costs here come from the
unrounded data, and the first test derives each with SciPy.
"""

import pytest

from claustro import design, solve
from claustro.cli.entry import run as command
from tests.jobs.workforce.company_in_scipy import least_cost
from tests.jobs.workforce.helpers import company, run
from tests.support import ROOT, column, put, summary

# At μ = 0, 0.1 … 1.
COSTS = [
    58452.19,
    26989.79,
    16988.57,
    12104.17,
    9216.23,
    7309.76,
    5957.05,
    4947.04,
    4163.66,
    3537.91,
    3026.19,
]
WHOLE_COST = 3033.5  # at μ = 1
# 606 operators must be men, 20 % of 3030. Of today's staff 95.1771 are, and 82.65 % of hires stay.
LEAST_CAP = (606 - 152 * 0.625 - 23 * 0.0077) / 0.8265
REPAIRED_COST = 1752.88


def test_scipy_gives_the_costs_expected_here():
    assert least_cost() is None
    assert [least_cost(step / 10) for step in range(11)] == pytest.approx(COSTS, abs=0.006)
    assert least_cost(1, whole=True) == pytest.approx(WHOLE_COST)
    assert least_cost(cap=LEAST_CAP - 1e-3) is None
    assert least_cost(cap=LEAST_CAP + 1e-6) == pytest.approx(REPAIRED_COST, abs=0.005)


@pytest.fixture(scope="module", params=["CBC", "HiGHS"])
def result(request):
    return run(company(), Solver=request.param)


def test_the_conflict_is_rows_1_7_10_and_14_with_one_non_negativity(result):
    assert [(r["Restricción"], r["Tipo"], r["Hoja"], r["Celda"]) for r in result["Conflicto"]] == [
        ("Balance de Operadores (Hombres)", "restricción", "Personal", "C2"),
        ("Necesidad de Operadores", "restricción", "Necesidades", "B2"),
        ("Cuota de Mujeres en Operadores", "restricción", "Cuotas", "D2"),
        ("Tope de operadores", "restricción", "Restricciones", "G4"),
        ("Formados de Operadores a Supervisores (Hombres)", "cota inferior", "Formación", "A2"),
    ]
    sentences = column(result, "Qué exige", "Conflicto")
    assert "82,65 % de los contratados como Operadores (Transiciones!D2)" in sentences[0]
    assert sentences[2] == "El grupo Mujeres debe ser como máximo el 80 % de Operadores."


def test_the_sweep(result):
    assert column(result, "μ", "Barrido") == [step / 10 for step in range(11)]
    assert column(result, "Costo", "Barrido") == pytest.approx(COSTS, abs=0.006)
    assert [summary(result)[key] for key in ("Estado", "μ", "Con los valores fijos", "Avisos")] == [
        "Óptimo",
        1,
        "Infactible",
        1,  # the paper's plan ends with five times the supervisors that it needs
    ]
    assert summary(result)["Costo total"] == pytest.approx(COSTS[-1], abs=0.005)


def test_the_plan_is_the_last_row_of_tabla_7(result):
    assert column(result, "Contratados", "Plan") == pytest.approx(
        [550, 755, 703, 0, 0, 5.6], abs=0.5
    )
    staff = [606, 2424, 653.8, 128.6, 25.5, 8.5]
    assert column(result, "Plantilla", "Plan") == pytest.approx(staff, abs=0.2)
    assert sum(column(result, "Costo", "Plan")) == pytest.approx(summary(result)["Costo total"])


def test_the_policy_is_tabla_8(result):
    assert [list(row.values())[1:] for row in result["Política"]] == [
        [0.8265, 0.0035, 0, 0.17],
        [0.08, 0.905, 0, 0.015],
        [0, 0, 0.97, 0.03],
    ]


def test_raising_the_cap_is_the_only_repair_and_beats_the_fuzzy_plan(result):
    (repair,) = result["Reparaciones"]
    assert list(repair.values())[:4] == pytest.approx(
        ["Tope de operadores", 500, LEAST_CAP, REPAIRED_COST], abs=0.005
    )
    # 1 − 1752.88/3026.19 = 42.1 %
    assert "de 500 a 618,06, cuesta 1752,88, un 42,1 % menos" in summary(result)["Reparación"]


def test_the_repair_typed_in_gives_a_plan_with_the_plain_values():
    result = run(put(company(), "Restricciones!G4", "618,06"))
    assert "Conflicto" not in result and summary(result)["μ"] is None
    assert summary(result)["Costo total"] == pytest.approx(REPAIRED_COST, abs=0.02)
    assert column(result, "Celda", "Avisos") == ["G4"]  # now outside its range


@pytest.mark.parametrize("solver", ["CBC", "HiGHS"])
def test_whole_people(solver):
    result = run(company(), Enteros="sí", Solver=solver)
    assert summary(result)["Costo total"] == WHOLE_COST
    assert all(row[key] % 1 == 0 for row in result["Plan"] for key in ("Contratados", "Formados"))
    assert column(result, "Costo", "Barrido") == pytest.approx(COSTS, abs=0.006)
    assert column(result, "Valor necesario", "Reparaciones") == [619]  # LEAST_CAP, rounded up


def test_a_chosen_grade():
    assert summary(run(company(), mu="0,5"))["Costo total"] == pytest.approx(COSTS[5], abs=0.005)


def test_the_template_holds_the_same_company_and_its_exports_solve_alike(tmp_path):
    template = ROOT / "workbook_templates" / "personal.xlsx"
    assert column(design(template), "Costo", "Barrido") == pytest.approx(COSTS, abs=0.006)
    paths = [tmp_path / "m.mps", tmp_path / "m.lp"]
    options = [f"--exportar={path}" for path in paths]
    assert command(["disenar", str(template), "--json", "--fijar", "Enteros=sí", *options]) == 0
    assert [summary(solve(path))["Costo total"] for path in paths] == [WHOLE_COST] * 2
    assert command(["disenar", str(template), "--json", *options]) == 2  # never overwritten
