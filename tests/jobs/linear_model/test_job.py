"""Resolver modelo.

The template holds model (P) of Canós, Domingo and Liern, «Diseño de una plantilla laboral óptima
mediante técnicas borrosas», and the tests of `printed` expect that paper's figures.
"""

import json

import pulp
import pytest

from claustro import FileError, InputError, plan, solve
from claustro.cli.entry import run as command
from claustro.jobs.linear_model import job
from tests.support import CASES, ROOT, column, sources, summary, warned

TEMPLATE = ROOT / "workbook_templates" / "modelo.xlsx"
TABLA_7 = [
    58456.9,
    26991.7,
    16989.7,
    12104.8,
    9216.7,
    7310.1,
    5957.3,
    4947.2,
    4163.7,
    3537.9,
    3026.2,
]
BOTH = pytest.mark.parametrize("solver", ["CBC", "HiGHS"])


def run(sheets, **overrides):
    overrides = {name.replace("_", " "): value for name, value in overrides.items()}
    return job.solve(sources(sheets), overrides).as_json()


def solution(result):
    return {row["Variable"]: row["Valor"] for row in result["Solución"]}


def fuzzy_lp():
    """From the manual of the R package FuzzyLP."""
    return {
        "Modelo": [
            ["Restricción", "x", "y", "Sentido", "Valor", "Tolerancia"],
            ["z", 3, 1, "maximizar"],
            ["a", 1.875, -1.5, "<=", 4, 5],
            ["b", 4.75, 2.125, "<=", 14.5, 6],
        ]
    }


@pytest.fixture(scope="module")
def printed():
    return solve(TEMPLATE)


def test_the_printed_models_conflict(printed):
    members = [(row["Restricción"].split(")")[0], row["Tipo"]) for row in printed["Conflicto"]]
    assert members == [
        ("1", "restricción"),
        ("7", "restricción"),
        ("10", "restricción"),
        ("14", "restricción"),
        ("SPh", "cota inferior"),
    ]


def test_the_papers_aggregation(printed):
    assert column(printed, "Factor", "Agregación") == [-5, -1, 5, 4.1325, None]
    assert printed["Agregación"][-1]["Desigualdad"].startswith("5·SPh ≤ −487,95, pero")


def test_the_papers_bound_tightening(printed):
    assert column(printed, "Cota", "Acotación") == ["OCh ≤ 500", "Oh ≤ 508,41", "Oh ≥ 606"]


def test_tabla_7(printed):
    first, *rest = column(printed, "Costo", "Barrido")
    assert first == pytest.approx(TABLA_7[0], abs=0.4)
    assert rest == pytest.approx(TABLA_7[1:], abs=0.1)
    assert printed["Barrido"][0]["Sh"] == pytest.approx(25659.7, abs=0.3)  # misprinted as 25259.7


@BOTH
def test_tolerances(solver):
    """The optima and the two compromises are those in FuzzyLP's manual."""
    result = run(fuzzy_lp(), Pasos=2, Meta=14, Tolerancia_de_la_meta=2, Solver=solver)
    expected = [12.947368, 10.992968, 8.905767]
    assert column(result, "Costo", "Tolerancias") == pytest.approx(expected, abs=1e-6)
    assert {row["Método"]: row["Satisfacción"] for row in result["Compromisos"]} == pytest.approx(
        {"máxima satisfacción": 1, "Werners": 0.5080818, "Zimmermann": 0.1636364}, abs=1e-7
    )
    assert summary(result)["Costo total"] == pytest.approx(8.905767, abs=1e-6)


def test_a_compromise_as_the_solution_and_a_goal_out_of_reach():
    """The objective lies on the goal's slope, at FuzzyLP's satisfaction. It never passes 12.95."""
    chosen = {"Compromiso": "Zimmermann", "Tolerancia_de_la_meta": 2}
    reached = summary(run(fuzzy_lp(), Meta=14, **chosen))
    assert reached["Costo total"] == pytest.approx(14 - 2 * (1 - 0.1636364))
    missed = summary(run(fuzzy_lp(), Meta=20, **chosen))
    assert missed["Estado"] == "Infactible" and "Meta no se alcanza" in missed["Motivo"]
    with pytest.raises(InputError, match="necesita «Meta»"):
        run(fuzzy_lp(), Compromiso="Zimmermann")


def test_the_same_compromises_when_minimising_with_a_constant():
    """The objective is 100 − z, so the goal of 14 becomes 86."""
    sheets = fuzzy_lp()
    sheets["Modelo"][1] = ["z", -3, -1, "minimizar", 100]
    result = run(sheets, Meta=86, Tolerancia_de_la_meta=2)
    assert column(result, "Satisfacción", "Compromisos") == pytest.approx([1, 0.5080818, 0.1636364])


@BOTH
def test_binaries_that_cbc_can_call_infeasible(solver, tmp_path):
    """With a = b = c = 1 and p = q = 0 every row holds, at no cost."""
    (tmp_path / "m.lp").write_text(
        "Minimize\n p + q\nSubject To\n a + q = 1\n a + p >= 1\n b + q <= 1\n p + q <= 1\n c = 1\n"
        " 9000 b + 7200 c + 10800 q >= 16200\nBinaries\n a b c p q\nEnd\n"
    )
    result = solve(tmp_path / "m.lp", overrides={"Solver": solver})
    assert (summary(result)["Estado"], summary(result)["Costo total"]) == ("Óptimo", 0)


@BOTH
def test_unbounded(solver):
    sheets = fuzzy_lp()
    del sheets["Modelo"][3]
    found = summary(run(sheets, Solver=solver))
    assert (found["Estado"], found["Costo total"]) == ("No acotado", None)
    assert "al aumentar" in found["Motivo"] and "«y»" in found["Motivo"]


def test_names_that_differ_only_in_a_sign_or_look_like_totals():
    """By hand: total goes to its maximum, Costo to its minimum, and x- = 1 brings the row to −3."""
    result = run(
        {
            "Modelo": [
                ["Restricción", "x+", "x-", "total", "Costo", "Sentido", "Valor", "Valor superior"],
                ["Total", 1, 2, -1, 1, "min"],
                ["Suma", 1, -1, None, 1, "entre", -7, -3],
            ],
            "Variables": [
                ["Variable", "Máximo", "Libre", "Mínimo"],
                ["Total", 4],
                ["costo", 9, "sí", -2],
            ],
        }
    )
    assert solution(result) == {"x+": 0, "x-": 1, "total": 4, "Costo": -2}
    assert not result["Avisos"]


def test_other_sheets_may_spell_a_name_loosely_unless_two_names_are_alike():
    """By hand: 2·X + x ≥ 6 is met by X = 3, and at μ = 1 the limit is 8."""
    sheets = {
        "Modelo": [
            ["Restricción", "Sentido", "Valor"],
            ["z", "min"],
            ["Mínimo", "≥", 6],
        ],
        "Variables": [["Variable"], ["x"], ["X"]],
        "Coeficientes": [
            ["Restricción", "Variable", "Coeficiente"],
            ["Z", "x", 1],
            ["z", "X", 1],
            ["minimo", "x", 1],
            ["MÍNIMO", "X", 2],
        ],
        "Borrosos": [["Restricción", "Variable", "Desde", "Hasta"], ["minimo", None, 6, 8]],
    }
    assert solution(run(sheets, Solver="HiGHS")) == {"x": 0, "X": 3}
    assert solution(run(sheets, Solver="HiGHS", mu=1)) == {"x": 0, "X": 4}


def test_a_column_of_remarks_is_no_variable():
    sheets = fuzzy_lp()
    for row, remark in zip(sheets["Modelo"], ["Visto", "sí", "", "de 2024"], strict=True):
        row.insert(1, remark)
    result = run(sheets)
    assert list(solution(result)) == ["x", "y"] and warned(result, "«Visto»")


def test_only_typed_bounds_are_repaired():
    """x ≥ 5 and x + y ≤ 2 meet at 2 or at 5. Nobody typed y ≥ 0."""
    sheets = {
        "Modelo": [
            ["Restricción", "x", "y", "Sentido", "Valor"],
            ["z", 1, 1, "min"],
            ["r", 1, 1, "≤", 2],
        ],
        "Variables": [["Variable", "Mínimo"], ["x", 5]],
    }
    result = run(sheets)
    assert [list(row.values())[1:3] for row in result["Conflicto"]] == [
        ["r", "restricción"],
        ["x", "cota inferior"],
        ["y", "cota inferior"],
    ]
    assert [list(row.values())[:4] for row in result["Reparaciones"]] == [
        ["x", 5, 2, 2],
        ["r", 2, 5, 5],
    ]


@pytest.mark.parametrize(
    ("change", "where"),
    [
        ({"Variables": [["Variable", "Máximo"], ["w", 1]]}, "Variables!A2"),
        ({"Variables": [["Variable", "Tipo", "Máximo"], ["x", "binaria", 3]]}, "Variables!C2"),
        (
            {"Borrosos": [["Restricción", "Variable", "Desde", "Hasta"], ["c", "", 1, 2]]},
            "Borrosos!A2",
        ),
        (
            {"Coeficientes": [["Restricción", "Variable", "Coeficiente"], ["a", "x", 1]]},
            "Coeficientes!B2",
        ),
        ({"row": ["c", 1, 1, "<="]}, "Modelo!E5"),
        ({"row": ["a", 1, 1, "<=", 1]}, "Modelo!A5"),
        ({"row": ["c", 1, 1, "min"]}, "Modelo!D5"),
        ({"row": ["c", "uno", 1, "=", 1]}, "Modelo!B5"),
    ],
)
def test_bad_input(change, where):
    sheets = fuzzy_lp() | {name: rows for name, rows in change.items() if name != "row"}
    sheets["Modelo"].append(change.get("row", []))
    with pytest.raises(InputError) as raised:
        run(sheets)
    assert [f"{each.sheet}!{each.cell}" for each in raised.value.problems] == [where]


@pytest.mark.parametrize("suffix", [".mps", ".lp"])
def test_files_written_by_pulp_and_the_report_as_input(suffix, tmp_path):
    """By hand: X = 2 lets x be 3, which gives 8; X = 3 leaves 2.4 for x, which gives 7.8."""
    problem = pulp.LpProblem("p", pulp.LpMaximize)
    x, big_x = problem.add_variable("x", 0, 3), problem.add_variable("X", cat="Integer")
    problem += 2 * x + big_x
    problem += x + 2 * big_x <= 8.4, "Total"
    path = tmp_path / f"p{suffix}"
    (problem.writeMPS if suffix == ".mps" else problem.writeLP)(str(path))
    assert solution(solve(path, output=tmp_path / "r.xlsx")) == {"x": 3, "X": 2}
    assert solution(solve(tmp_path / "r.xlsx")) == {"x": 3, "X": 2}


MPS = "NAME t\nROWS\n N obj\n G c1\nCOLUMNS\n{}\nRHS\n R c1 2\nENDATA\n"
LP = "Minimize\n x + y\nSubject To\n {}\nEnd\n"


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("m.mps", MPS.format(" x obj 1 c9 1"), "«c9».*no está declarado"),
        ("m.mps", MPS.format(" x obj 1,5 c1 1"), "con punto"),
        ("m.mps", MPS.format(" x c1 1\n x c1 2"), "repetido"),
        ("m.mps", MPS.format(" x c1 1")[:-8], "incompleto"),
        ("m.lp", LP.format("x + y + 3 >= 8"), "línea 4.*número suelto"),
        ("m.lp", LP.format("x >= y"), "solo puede ir un número"),
        ("m.lp", "max: 3x+2y;\nc1: x+y<=4;\n", "lp_solve"),
        ("m.lp", "Minimize\n x + [ x ^ 2 ] / 2\nSubject To\n x >= 1\nEnd\n", "cuadráticos"),
    ],
)
def test_a_file_that_would_be_misread_is_refused(tmp_path, name, text, words):
    (tmp_path / name).write_text(text)
    with pytest.raises(FileError, match=words):
        solve(tmp_path / name)


def test_an_mps_integer_without_bounds_gets_a_warning(tmp_path):
    """n + año ≥ 2, and n is the cheaper. As a binary, it leaves 1 for año."""
    marked = " M 'MARKER' 'INTORG'\n n obj 1 c1 1\n M 'MARKER' 'INTEND'\n año obj 5 c1 1"
    (tmp_path / "m.mps").write_text(MPS.format(marked), encoding="cp1252")
    result = solve(tmp_path / "m.mps")
    assert solution(result) == {"n": 1, "año": 1} and warned(result, "como binarias")


def test_exit_status_1_still_reports_the_diagnosis(tmp_path, capsys):
    (tmp_path / "m.lp").write_text(LP.format("a: x + y <= -1"))
    assert command(["resolver", str(tmp_path / "m.lp"), "--json"]) == 1
    assert column(json.loads(capsys.readouterr().out), "Restricción", "Conflicto") == [
        "a",
        "x",
        "y",
    ]


@pytest.mark.parametrize(
    ("setting", "cost"),
    [("Enteros=no", 2_089_200), ("Enteros=sí", 2_164_800), ("Método=pesos", None)],
)
def test_the_goal_programme_exports_its_last_level(tmp_path, setting, cost):
    """The costs are those of tests/jobs/goal_plan/test_thesis.py; without one, the plan's own."""
    name, value = setting.split("=")
    cost = cost or summary(plan(CASES / "metas", overrides={name: value}))["Costo total"]
    paths = [tmp_path / "m.mps", tmp_path / "m.lp"]
    options = [f"--exportar={path}" for path in paths]
    assert (
        command(["planificar", str(CASES / "metas"), "--json", "--fijar", setting, *options]) == 0
    )
    for path in paths:
        found = solve(path, overrides={"Solver": "HiGHS"})
        assert summary(found)["Costo total"] == pytest.approx(cost)
