"""The sheet Objetivos. cases/objetivos and its figures are from tests of the R package goalp."""

import itertools
import random

import numpy as np
import pytest

from claustro import InputError, solve
from claustro.cli.entry import run as command
from claustro.engines.lp.model import Row
from claustro.jobs.linear_model import job
from claustro.jobs.linear_model.goals import Goal, attainment
from tests.support import CASES, case, column, put, sources, summary, table, warned

BOTH = pytest.mark.parametrize("solver", ["CBC", "HiGHS"])


def run(sheets, **overrides):
    return job.solve(sources(sheets), {"Solver": "HiGHS", **overrides}).as_json()


def values(result):
    return column(result, "Valor", "Solución")


def levels(result):
    return column(result, "Desvío", "Niveles")


def test_the_sheets_say_which_goal_is_missed_and_colour_it():
    solution, _, attained, *_ = job.solve(sources(faculty()), {"Solver": "HiGHS"}).results
    assert "de prioridad 1 y 2, pero no todas las de prioridad 3." in solution.lead
    assert attained.lead == "No se cumple «Doctores». Lo demás se cumple."
    assert {row for row, _ in attained.fills} == {2}


def faculty():
    """Return the guide's example.

    By hand: 40 sections within the budget allow 6t + (40 − 2t) ≤ 64, so t = 6 and a = 28/3.
    In whole people t = 5 and a = 10, as t = 6 would need 10 too, and 66.
    """
    return {
        "Modelo": table("""
            Restricción,Titulares,Auxiliares,Sentido,Valor
            Secciones,2,3,al menos,40
            Presupuesto,6,3,como máximo,64
            Doctores,1,,al menos,8"""),
        "Objetivos": table("""
            Restricción,Desvío,Prioridad,Peso
            Secciones,falta,1,
            Presupuesto,exceso,2,
            Doctores,falta,3,"""),
        "Variables": table("Variable,Tipo\nTitulares,entera\nAuxiliares,entera"),
    }


@BOTH
def test_goalp(solver):
    result = solve(CASES / "objetivos", overrides={"Solver": solver})
    assert (levels(result), values(result)) == ([0, 716, 169], [27, 30, 50, 0, 71])
    assert (summary(result)["Estado"], summary(result)["Costo total"]) == ("Óptimo", None)
    assert column(result, "Obtenido", "Logro") == [5003, 2156, 5003, 2156, 2666]
    assert column(result, "Cumplida", "Logro") == ["sí", "no", "no", "sí", "no"]
    assert not result["Avisos"]


@pytest.mark.parametrize("weight", [1e-9, 1, 1e9])
@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_units_and_weights_change_no_plan(unit, weight):
    sheets = case("objetivos")
    for row in sheets["Modelo"][1:]:
        row[2:] = [float(cell) * unit for cell in row[2:]]
    for row in sheets["Objetivos"][1:]:
        row[3] = weight
    result = run(sheets)
    assert values(result) == [27, 30, 50, 0, 71]
    expected = [0, 716 * unit * weight, 169 * unit * weight]
    assert levels(result) == pytest.approx(expected, rel=1e-9, abs=0)


def test_the_guides_example():
    assert (values(run(faculty())), levels(run(faculty()))) == ([5, 10], [0, 0, 3])
    assert values(run(faculty(), Enteros="no")) == pytest.approx([6, 28 / 3])


def test_weights_trade_within_a_level_and_priorities_need_not_follow_on():
    """A titular adds about 4 to the budget, and a missing one counts 5. So t = a = 8, at 72."""
    sheets = put(put(faculty(), "Objetivos!C3", 7), "Objetivos!C4", 7)
    result = run(put(sheets, "Objetivos!D4", 5))
    assert (values(result), column(result, "Prioridad", "Niveles")) == ([8, 8], [1, 7])
    assert levels(result) == [0, 8]


def test_the_objective_comes_last_and_may_be_unbounded():
    """With 5 titulares, an eleventh auxiliar still fits the budget: 30 + 33."""
    sheets = faculty()
    sheets["Modelo"].insert(1, ["Gente", 1, 1, "maximizar", 100])
    result = run(sheets)
    assert (values(result), summary(result)["Costo total"]) == ([5, 11], 116)
    assert "Precios sombra" not in result
    del sheets["Modelo"][3], sheets["Objetivos"][2]
    assert summary(run(sheets))["Estado"] == "No acotado"


def test_a_blank_deviation_follows_the_sense_and_a_range_is_met_inside():
    sheets = {
        "Modelo": table("""
            Restricción,x,Sentido,Valor,Valor superior
            Banda,1,entre,3,5
            Mucho,1,al menos,9,
            Poco,1,como máximo,1,"""),
        "Objetivos": table("Restricción,Desvío,Prioridad\nbanda,,1\nMucho,,2\nPoco,,3"),
    }
    result = run(sheets)
    assert (values(result), levels(result)) == ([5], [0, 4, 4])
    assert column(result, "Se evita", "Logro") == ["ambos", "falta", "exceso"]


def test_only_the_other_rows_conflict_and_their_repairs_are_ranked_by_the_goals():
    """With 9 titulares and 8 auxiliares the budget is passed by 14. With 4 and 11 it is not."""
    sheets = faculty()
    sheets["Modelo"] += [["Suelo", 1, None, ">=", 9], ["Techo", 1, None, "<=", 4]]
    result = run(sheets)
    assert column(result, "Restricción", "Conflicto") == ["Suelo", "Techo"]
    assert [list(row.values())[:4] for row in result["Reparaciones"]] == [
        ["Suelo", 9, 4, None],
        ["Techo", 4, 9, None],
    ]


def test_a_fuzzy_target_is_swept_and_a_tolerance_is_used_only_if_needed():
    """Each 4 of budget above 40 pays for one titular, and the tolerance for one more."""
    sheets = faculty()
    sheets["Borrosos"] = table("Restricción,Variable,Desde,Hasta\nPresupuesto,,56,72")
    result = run(sheets, Pasos=2, Enteros="no", mu=0)
    assert column(result, "Desvío de la prioridad 3", "Barrido") == pytest.approx([4, 2, 0])
    assert column(result, "Meta", "Logro") == [40, 56, 8]
    sheets = faculty()
    del sheets["Objetivos"][2]
    sheets["Modelo"][0].append("Tolerancia")
    sheets["Modelo"][2].append(4)
    result = run(sheets, Pasos=1, Enteros="no")
    assert column(result, "Desvío de la prioridad 3", "Tolerancias") == pytest.approx([1, 2])
    assert levels(result) == pytest.approx([0, 2])


def test_a_goal_that_whole_numbers_step_over_is_proven():
    """57x − 38y is a multiple of 19, and 380 is the nearest to 385."""
    sheets = {
        "Modelo": table("Restricción,x,y,s,Sentido,Valor\nr,57,,-1,=,0\nm,,-38,1,=,385"),
        "Variables": table("Variable,Tipo\nx,entera\ny,entera"),
        "Objetivos": table("Restricción,Desvío,Prioridad\nm,ambos,1"),
    }
    result = run(sheets, **{"Límite de tiempo": 5})
    assert (summary(result)["Estado"], levels(result)) == ("Óptimo", [5])


@pytest.mark.parametrize(
    "seeds", [range(8), pytest.param(range(8, 150), marks=pytest.mark.slow)], ids=["few", "many"]
)
def test_random_goals_agree_with_enumeration(seeds):
    for seed in seeds:
        draw = random.Random(seed)
        rows = [[draw.randint(-4, 9) for _ in range(3)] + [draw.randint(0, 40)] for _ in range(5)]
        goals = [
            (draw.choice(["falta", "exceso", "ambos"]), 1 + at % 3, draw.choice([1, 2.5, 7]))
            for at in range(5)
        ]

        def score(point, rows=rows, goals=goals):
            totals = [0, 0, 0]
            for (*terms, target), (side, priority, weight) in zip(rows, goals, strict=True):
                over = sum(a * x for a, x in zip(terms, point, strict=True)) - target
                missed = {"falta": max(0, -over), "exceso": max(0, over), "ambos": abs(over)}
                totals[priority - 1] += weight * missed[side]
            return totals

        units = [10 ** draw.uniform(-9, 9) for _ in rows]
        sheets = {
            "Modelo": [["Restricción", "x", "y", "z", "Valor", "Sentido"]],
            "Objetivos": [["Restricción", "Desvío", "Prioridad", "Peso"]],
            "Variables": [["Variable", "Tipo", "Máximo"], *([v, "entera", 6] for v in "xyz")],
        }
        for at, (side, priority, weight) in enumerate(goals):
            sheets["Modelo"].append([f"r{at}", *(cell * units[at] for cell in rows[at]), "="])
            sheets["Objetivos"].append([f"r{at}", side, priority, weight / units[at]])
        result = run(sheets, Solver="CBC" if seed % 4 == 0 else "HiGHS")
        best = min(map(score, itertools.product(range(7), repeat=3)))
        assert (summary(result)["Estado"], score(values(result))) == ("Óptimo", best), seed
        assert levels(result) == pytest.approx(best)


def test_a_solvers_rounding_is_no_miss():
    """x = 1/3 to eleven digits meets 3x = 1, while a whole x = 10¹⁰ misses 10¹⁰ + 1."""
    goal = Goal(row=0, deviation="ambos", priority=1, weight=1)
    assert attainment(goal, "r", Row({0: 3.0}, 1, 1), np.array([0.33333333333])).missed_by == 0
    assert attainment(goal, "r", Row({0: 1.0}, 1e10 + 1), np.array([1e10])).missed_by == 1


def test_the_export_is_the_last_level_and_the_report_reads_back(tmp_path):
    options = [f"--exportar={tmp_path / 'm.lp'}", f"--salida={tmp_path / 'r.xlsx'}", "--json"]
    assert command(["resolver", str(CASES / "objetivos"), *options]) == 0
    assert summary(solve(tmp_path / "m.lp"))["Costo total"] == pytest.approx(169)
    assert levels(solve(tmp_path / "r.xlsx")) == [0, 716, 169]


@pytest.mark.parametrize(
    ("reference", "value", "where"),
    [
        ("Objetivos!A2", "Seciones", "Objetivos!A2"),
        ("Objetivos!B2", "mucho", "Objetivos!B2"),
        ("Objetivos!C2", 1.5, "Objetivos!C2"),
        ("Objetivos!D2", -1, "Objetivos!D2"),
        ("Modelo!D4", "maximizar", "Objetivos!A4"),
    ],
)
def test_bad_input(reference, value, where):
    with pytest.raises(InputError) as raised:
        run(put(faculty(), reference, value))
    assert [f"{each.sheet}!{each.cell}" for each in raised.value.problems] == [where]


def test_what_cannot_go_with_goals():
    repeated = faculty()
    repeated["Objetivos"].append(["Secciones", "ambos", 1])
    with pytest.raises(InputError, match="ya cuenta en esa prioridad, en A2"):
        run(repeated)
    tolerant = faculty()
    tolerant["Modelo"][0].append("Tolerancia")
    tolerant["Modelo"][1].append(2)
    with pytest.raises(InputError, match="una meta no lleva tolerancia"):
        run(tolerant)
    with pytest.raises(InputError, match="cuyas prioridades van primero"):
        run(faculty(), Compromiso="Werners")
    with pytest.raises(InputError, match="Falta el objetivo"):
        run(faculty() | {"Objetivos": faculty()["Objetivos"][:1]})


def test_a_goal_that_counts_the_wrong_side_or_nothing_gets_a_warning():
    sheets = put(put(faculty(), "Objetivos!B2", "exceso"), "Objetivos!D4", 0)
    report = job.solve(sources(sheets), {})
    assert warned(report.as_json(), "nada impide incumplirla") == [("Objetivos", "B2")]
    assert warned(report.as_json(), "Con peso 0") == [("Objetivos", "D4")]
    assert "nada impide incumplirla" in report.results[0].alerts[0]
