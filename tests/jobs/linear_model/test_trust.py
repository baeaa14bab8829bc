"""What Resolver modelo tells its user of models whose numbers are of very different sizes."""

from copy import deepcopy

import numpy as np
import openpyxl
import pytest

from claustro import solve
from claustro.cli.entry import run as command
from claustro.engines.lp.model import Solution, Status
from claustro.engines.lp.solvers import cbc, highs
from claustro.jobs.linear_model import job
from tests.engines.lp import exact, oracle
from tests.support import column, save_workbook, sources, summary, table, warned

BOTH = pytest.mark.parametrize("solver", ["CBC", "HiGHS"])


def run(sheets, solver="HiGHS"):
    return job.solve(sources(sheets), {"Solver": solver})


@BOTH
def test_money_goals_weighted_by_one_over_their_target(solver):
    """It is the weighted test of the R package goalp, in fractions, with targets in millions.

    By hand, P and Ba hold at B = 550/9 and C = 25/9, which leaves L short by 8/27 of its target.
    """
    sheets = {
        "Modelo": [
            ["Restricción", "Sentido", "Valor", "A", "B", "C", "Ln", "Lp", "Pn", "Pp", "Bn", "Bp"],
            ["z", "min", None, None, None, None, 1 / 1.2e9, 5 / 1.2e9, 1e-8, 1e-9, 5e-9, 5e-8],
            ["L", "=", 1.2e9, 20, 12, 40, 1, -1],
            ["P", "=", 1e9, 11, 16, 8, None, None, 1, -1],
            ["Ba", "=", 2e8, 4, 3, 6, None, None, None, None, 1, -1],
        ]
    }
    found = summary(run(sheets, solver).as_json())
    assert (found["Estado"], found["Solver"]) == ("Óptimo", solver)
    assert found["Costo total"] == pytest.approx(8 / 27)


@BOTH
def test_costs_under_the_solvers_tolerance(solver, tmp_path):
    """By hand: x + y ≤ x + 2y ≤ 10¹⁰, which x alone reaches."""
    (tmp_path / "m.lp").write_text(
        "Maximize\n 1e-8 x + 1e-8 y\nSubject To\n x + 2 y <= 1e10\n 2 x + y <= 2e10\nEnd\n"
    )
    result = solve(tmp_path / "m.lp", overrides={"Solver": solver})
    assert summary(result)["Costo total"] == 100
    assert column(result, "Valor", "Solución") == [1e10, 0]


def test_unbounded_in_its_cheapest_variable(tmp_path, capsys):
    (tmp_path / "m.lp").write_text(
        "Maximize\n 1000000 x + 0.0001 y\nSubject To\n x <= 5\n y - w >= 0\nEnd\n"
    )
    assert command(["resolver", str(tmp_path / "m.lp"), "--json"]) == 1
    assert "No acotado" in capsys.readouterr().out


def test_tiny_figures_are_neither_reported_nor_shown_as_zero():
    report = run({"Modelo": table("Restricción,x,Sentido,Valor\nz,1,min,\nr,3000000000000,>=,1")})
    assert summary(report.as_json())["Costo total"] == pytest.approx(1 / 3e12, rel=1e-9, abs=0)
    solution = report.results[0]
    assert f"{solution.rows[0][1]:.{solution.fields[1].decimals}f}" == "0.000000000000333"


def test_an_unproven_solution_says_so(monkeypatch):
    worse = Solution(Status.OPTIMAL, np.array([5.0]), prices=np.zeros(1))
    monkeypatch.setattr(cbc, "solve", lambda *_: worse)
    monkeypatch.setattr(highs, "solve", lambda *_: worse)
    report = run({"Modelo": table("Restricción,x,Sentido,Valor\nz,1,min,\nr,1,>=,2")})
    result = report.as_json()
    assert summary(result)["Estado"] == "Sin confirmar" and "Precios sombra" not in result
    assert (
        warned(result, "no se pudo comprobar") and "no se pudo comprobar" in report.results[0].lead
    )


@pytest.mark.parametrize(
    "seeds", [range(8), pytest.param(range(8, 70), marks=pytest.mark.slow)], ids=["few", "many"]
)
def test_units_change_nothing_that_is_reported(seeds):
    for seed in seeds:
        programme = oracle.random_programme(seed, rows=4, columns=5)
        rewritten, times = oracle.in_other_units(programme, seed)
        before = run(oracle.as_sheets(programme)).as_json()
        after = run(oracle.as_sheets(rewritten)).as_json()
        assert summary(after)["Estado"] == summary(before)["Estado"], seed
        if summary(before)["Estado"] == "Óptimo":
            expected = pytest.approx(oracle.best_value(programme) * times, rel=1e-7, abs=0)
            assert summary(after)["Costo total"] == expected and "Precios sombra" in after


def typed_in(sheets, proposals, figure_of):
    """Return the sheets with each proposal's figure in place of the limit that it names."""
    sheets = deepcopy(sheets)
    for proposal in proposals:
        is_row = proposal["Tipo"] == "restricción"
        rows = sheets["Modelo" if is_row else "Variables"]
        row = next(each for each in rows if each[0] == proposal["Restricción"])
        if is_row:
            places = [at for at in (-2, -1) if row[at] is not None]
            place = min(places, key=lambda at: abs(row[at] - proposal["Valor actual"]))
        else:
            place = 2 if proposal["Tipo"] == "cota superior" else 1
        row[place] = figure_of(proposal)
    return sheets


def advised(proposal):
    return proposal["Qué hacer"].split(" a ")[1].split(".")[0]


def assert_repairs_work(sheets):
    """Type in each repair, as its cell shows it and as its advice words it. Return how many."""
    report = run(sheets)
    result = report.as_json()
    assert not any("Faltó" in row["Qué hacer"] for row in result["Reparaciones"])
    alone = [[row] for row in result["Reparaciones"] if row["Valor necesario"] is not None]
    for name, repairs in (("Reparaciones", alone), ("Cambio mínimo", [result["Cambio mínimo"]])):
        shown = next(each for each in report.results if each.name == name)
        decimals = shown.fields[shown.index("Valor necesario")].decimals

        def as_shown(proposal, decimals=decimals):
            return float(f"{proposal['Valor necesario']:.{decimals}f}")

        for proposals in repairs:
            for figure_of, solver in ((as_shown, "CBC"), (advised, "HiGHS")):
                mended = run(typed_in(sheets, proposals, figure_of), solver).as_json()
                assert summary(mended)["Estado"] in ("Óptimo", "No acotado")
    return len(alone) + 1


@pytest.mark.parametrize(
    "seeds", [range(5), pytest.param(range(5, 70), marks=pytest.mark.slow)], ids=["few", "many"]
)
def test_every_repair_works_as_shown_on_ill_conditioned_models(seeds):
    tried = 0
    for seed in seeds:
        programme = oracle.ill_conditioned(seed, rows=7, columns=5)
        if exact.minimum(programme.model, {}) is None:
            tried += assert_repairs_work(oracle.as_sheets(programme))
    assert tried > len(seeds)


def test_the_cell_shows_every_digit_of_a_repair(tmp_path):
    """3x ≥ 1000 needs a cap of 333.33…, which two decimals would leave short."""
    sheets = {"Modelo": table("Restricción,x,Sentido,Valor\nz,1,min,\nr,3,>=,1000\ntope,1,<=,5")}
    solve(save_workbook(sheets, tmp_path / "m.xlsx"), output=tmp_path / "r.xlsx")
    rows = openpyxl.load_workbook(tmp_path / "r.xlsx")["Reparaciones"].iter_rows(min_row=5)
    cell = next(row[2] for row in rows if row[0].value == "tope")
    assert (cell.value, cell.number_format) == (333.33334, "0.00000")


def test_no_repair_takes_a_binary_past_one():
    sheets = {
        "Modelo": table("Restricción,x,Sentido,Valor\nz,1,min,\nr,1,>=,2"),
        "Variables": table("Variable,Tipo,Máximo\nx,binaria,1"),
    }
    assert column(run(sheets).as_json(), "Restricción", "Reparaciones") == ["r"]
