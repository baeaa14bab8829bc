"""The baremo: its priorities, its explanation, its input, and all that takes it as a policy."""

import random

import numpy as np
import pytest

import claustro
from claustro.cli.entry import run as command
from claustro.faculty import parameters
from claustro.faculty.allocating import allocate_book
from claustro.faculty.policy.alternatives import baremo_of, fuzzy_policy_of
from claustro.faculty.policy.default_tables import default_rules, default_sets
from claustro.faculty.workbook import open_book
from claustro.jobs.allocation import analyses, formulas
from claustro.jobs.allocation.job import allocate
from claustro.jobs.rule_review.job import audit
from claustro.tables.constants import read_constants
from tests.support import (
    by_department,
    case,
    problems,
    put,
    run,
    save_csv,
    sources,
    summary,
    table,
    warned,
)

BAREMO = {"Inferencia": "Baremo"}
RONDA = {
    "Computación": 94.39,
    "Control": 84.76,
    "Estructuras": 86.99,
    "Vías": 90.49,
    "Física": 81.61,
    "Cálculo": 79.35,
}
# 40 + 30·min(1, Obra/100) + 18·Carga/40 + 12·(1 − Deserción/20)
OWN = {"A": 40 + 30 + 4.5 + 9, "B": 40 + 15 + 18 + 0, "C": 40 + 0 + 0 + 12}


def own():
    return {
        "Constantes": table("""Parámetro,Valor
            Cargos disponibles,6
            Inferencia,Baremo
            Prioridad mínima,40
            Redondeo,por turnos
            Tipos de cargo,DE"""),
        "Criterios": table("""Indicador,Tope,Sentido,Peso
            Obra,,hasta lo requerido,5
            Carga,40,más,3
            Deserción,20,menos,2"""),
        "Indicadores": table("""Departamento,Obra,Carga,Deserción,R
            A,250,10,5,3
            B,50,40,20,3
            C,0,0,0,3"""),
    }


def priorities(result):
    return {name: row["Prioridad"] for name, row in by_department(result).items()}


def as_rows(declared):
    return [[column.name for column in declared.sheet.columns], *map(list, declared.records())]


def with_default_sheets(sheets):
    return sheets | {"Conjuntos": as_rows(default_sets()), "Reglas": as_rows(default_rules())}


def test_the_default_weights_give_the_worked_priorities():
    assert priorities(run(case("ronda"), BAREMO)) == pytest.approx(RONDA, abs=0.00501)


def test_each_sense_scores_as_its_formula_says():
    result = run(own())
    assert priorities(result) == pytest.approx(OWN)
    assert result["Avisos"] == []


def test_a_least_priority_of_100_shares_by_deficit_alone():
    result = run(case("ronda"), BAREMO | {"Prioridad mínima": 100})
    assert set(priorities(result).values()) == {100}
    assert "solo cuenta el déficit" in summary(result)["Prioridades"]


def test_the_explanation_is_a_sum_of_points():
    text = by_department(run(case("ronda"), BAREMO), "Explicación")["Computación"]["Detalle"]
    assert text.endswith(
        " ".join(
            [
                "Su prioridad es 94,39:",
                "Todos parten de 50,00 puntos.",
                "Investigación (I1 = 127,50): suma 15,00 puntos, de 15,00 posibles.",
                "Extensión (I2 = 68,60): suma 6,86 puntos, de 10,00 posibles.",
                "Otras actividades de docencia (I3 = 92,40): suma 9,24 puntos, de 10,00 posibles.",
                "Profesores jubilables (I4 = 44,30): suma 13,29 puntos, de 15,00 posibles.",
            ]
        )
    )


def test_the_report_shows_the_weights():
    report = allocate(sources(own()), {})
    assert any("Obra, 50 %; Carga, 30 %; Deserción, 20 %" in x for x in report.results[0].notes)
    assert summary(report.as_json())["Pesos"].splitlines() == [
        "Obra: pesa el 50 %. Da hasta 30 puntos: ninguno con 0, y todos con 100 o más.",
        "Carga: pesa el 30 %. Da hasta 18 puntos: ninguno con 0, y todos con 40 o más.",
        "Deserción: pesa el 20 %. Da hasta 12 puntos: todos con 0, y ninguno con 20 o más.",
    ]


def test_only_what_is_used_is_called_a_reconstruction():
    report = allocate(sources(with_default_sheets(case("escuela"))), BAREMO)
    facts = summary(report.as_json())
    assert {"Reconstrucción de las reglas", "Límite del método"}.isdisjoint(facts)
    assert "Reconstrucción de R y de I4" in facts
    assert "propuesta de Claustro" in facts["Origen del baremo"]
    assert "reglas" not in " ".join(report.results[0].notes)
    assert "propuesta de Claustro" not in summary(run(own()))["Origen del baremo"]


@pytest.mark.parametrize(
    ("edits", "cell", "words"),
    [
        ({"B3": ""}, "B3", "necesita un Tope"),
        ({"B4": ""}, "B4", "necesita un Tope"),
        ({"D3": ""}, "D3", "necesita su Peso"),
        ({"D3": "-1"}, "D3", ""),
        ({"D2": "0", "D3": "0", "D4": "0"}, "D2", "Todos los pesos son 0"),
    ],
)
def test_a_fault_of_criterios_gets_its_cell_and_a_remedy(edits, cell, words):
    sheets = own()
    for reference, value in edits.items():
        put(sheets, f"Criterios!{reference}", value)
    (problem,) = problems(sheets)
    assert (problem.sheet, problem.cell) == ("Criterios", cell)
    assert words in problem.message
    assert problem.remedy


def test_a_criterios_without_the_column_of_weights_gets_one_error():
    sheets = own()
    sheets["Criterios"] = [row[:-1] for row in sheets["Criterios"]]
    (problem,) = problems(sheets)
    assert "Añada la columna «Peso»" in problem.remedy


@pytest.mark.parametrize("cell", ["C4", "D4"])
def test_a_negative_figure_counts_as_0_with_a_warning_at_its_cell(cell):
    result = run(put(own(), f"Indicadores!{cell}", "-8"))
    assert priorities(result) == pytest.approx(OWN)
    assert warned(result, "Es negativo") == [("Indicadores", cell)]


def test_a_negative_activity_is_pointed_at_only_in_the_year_evaluated():
    sheets = case("escuela")
    names = ["Computación", "Control", "Investigación de Operaciones"]
    rows = [[name, year, -3 if name == "Control" else 5] for year in (2012, 2013) for name in names]
    sheets["Actividades"] = [["Departamento", "Año", "Saldo"], *rows]
    sheets["Criterios"] = table("Indicador,Columna,Tope,Sentido,Peso\nAlza,Saldo,10,más,1")
    assert warned(run(sheets, BAREMO | {"Año": 2013}), "Es negativo") == [("Actividades", "C6")]


def test_a_least_priority_that_looks_like_a_fraction_gets_a_warning():
    assert warned(run(put(own(), "Constantes!B4", 0.5)), "0,5 puntos") == [("Constantes", "B4")]


@pytest.mark.parametrize("make", [own, lambda: case("ronda")])
def test_only_edited_sets_and_rules_get_a_warning(make):
    sheets = with_default_sheets(make())
    assert run(sheets, BAREMO)["Avisos"] == []
    put(sheets, "Reglas!F2", 0.5)
    assert warned(run(sheets, BAREMO), "«Baremo»") == [("Reglas", "")]
    put(sheets, "Conjuntos!D2", "mucho")
    assert len(warned(run(sheets, BAREMO), "«Baremo»")) == 2


def test_weights_that_another_inference_ignores_get_a_warning():
    result = run(own(), {"Inferencia": "Sugeno"})
    assert set(warned(result, "No tiene efecto")) == {("Constantes", "B4"), ("Criterios", "D2")}
    assert not warned(run(case("ronda"), {"Prioridad mínima": 50}), "No tiene efecto")


@pytest.mark.parametrize("inference", ["Mamdani", "Baremo"])
def test_both_policies_can_be_had_whichever_is_in_force(inference):
    book = open_book(sources(case("ronda")))
    constants = read_constants(parameters.CONSTANTS, book, {"Inferencia": inference})
    baremo = baremo_of(book, constants, ()).policy
    assert baremo.engine.infer([[127.5, 68.6, 92.4, 44.3]]) == pytest.approx([94.39])
    fuzzy = fuzzy_policy_of(book, constants, ()).policy
    assert (fuzzy.method, fuzzy.is_default) == ("Mamdani", True)
    assert not book.problems.warnings


def test_own_indicators_without_weights_have_no_baremo_and_say_why():
    book = open_book(sources(case("escuela", "criterios")))
    found = baremo_of(book, read_constants(parameters.CONSTANTS, book, {}), ())
    assert found.policy is None
    assert any("Peso" in error.message for error in found.errors)


@pytest.mark.parametrize("seed", range(12))
def test_under_turns_doing_better_never_costs_a_post(seed):
    draw = random.Random(seed)
    sheets = own()
    rows = [
        [
            f"D{at}",
            draw.uniform(0, 150),
            draw.uniform(0, 40),
            draw.uniform(0, 20),
            draw.randint(0, 8),
        ]
        for at in range(6)
    ]
    sheets["Indicadores"][1:] = rows
    if seed % 2:
        sheets["Acuerdos"] = table("Departamento,Mínimo,Máximo,Motivo\nD0,1,,Plan\nD1,,2,Aulas")
    overrides = {
        "Cargos disponibles": draw.randint(2, 14),
        "Prioridad mínima": draw.choice([0, 20, 50, 90]),
        "Reparto": draw.choice(["proporcional", "por prioridad"]),
        "Tipos de cargo": draw.choice(["DE", "DE, MT"]),
    }
    allocation = allocate_book(open_book(sources(sheets)), overrides)
    points = np.array(allocation.faculty.points)
    deficits = [each.deficit for each in allocation.faculty.departments]
    for department in range(len(rows)):
        better, posts = points.copy(), [allocation.decision.equivalents[department]]
        for _ in range(6):
            axis = draw.randrange(3)
            better[department, axis] += draw.uniform(0, 1) * (40, 15, -8)[axis]
            ranking = allocation.policy.engine.infer(better).tolist()
            posts.append(allocation.decision_with(ranking, deficits).equivalents[department])
        assert posts == sorted(posts)


@pytest.mark.parametrize(("sheets", "expected"), [(own(), OWN), (case("ronda"), RONDA)])
def test_a_report_runs_again_as_input(tmp_path, sheets, expected):
    report = tmp_path / "informe.xlsx"
    data = save_csv(sheets, tmp_path / "datos")
    assert not command(
        ["asignar", str(data), "--fijar", "Inferencia=Baremo", "--salida", str(report)]
    )
    again = claustro.allocate(report)
    assert priorities(again) == pytest.approx(expected, abs=0.00501)
    assert again["Avisos"] == []


@pytest.mark.parametrize(("sheets", "expected"), [(own(), OWN), (case("ronda"), RONDA)])
def test_its_fis_file_gives_the_same_priorities(tmp_path, sheets, expected):
    system = tmp_path / "baremo.fis"
    system.write_text(allocate(sources(sheets), BAREMO).export(".fis"), encoding="utf-8")
    result = claustro.allocate(save_csv(sheets, tmp_path / "datos"), system)
    assert "Sugeno" in summary(result)["Prioridades"]
    assert priorities(result) == pytest.approx(expected, abs=0.00501)


def test_the_cell_formulas_take_it():
    sheets = own()
    ranges = [None, None, None, None, sheets["Constantes"], sheets["Criterios"]]
    assert formulas.PRIORIDAD(5000, 10, 5, *ranges) == pytest.approx(OWN["A"])
    text = formulas.EXPLICAR_PRIORIDAD(50, 40, 20, *ranges)
    assert "Obra = 50,00: suma 15,00 puntos, de 30,00 posibles." in text
    header, *rows = formulas.ASIGNAR_CARGOS(sheets["Indicadores"], *ranges[1:])
    assert {row[0]: row[header.index("Prioridad")] for row in rows} == pytest.approx(OWN)


def test_firmeza_and_mejoras_take_it():
    wanted = [analyses.FIRMNESS, analyses.RANK_IMPROVEMENT]
    result = allocate(sources(own()), {"Simulaciones": 20}, wanted=wanted).as_json()
    # B is 10.5 points behind A: 35 more of Obra at 0.3 each, or 17.5 less of Deserción at 0.6.
    advice = by_department(result, "Mejoras")["B"]
    assert advice["Aumento de Obra"] == pytest.approx(35, abs=0.11)
    assert advice["Aumento de Deserción"] == pytest.approx(-17.5, abs=0.02)
    assert len(result["Firmeza"]) == 3


def test_revisar_reglas_gives_the_weights_and_those_that_do_not_count():
    sheets = put(put(own(), "Criterios!D3", "0"), "Criterios!B2", "80")
    result = audit(sources(sheets), {}).as_json()
    assert [row["Celda"] for row in result["Revisión"]] == ["B2", "D3"]
    weights = [row["Peso (%)"] for row in result["Pesos del baremo"]]
    assert weights == pytest.approx([500 / 7, 0, 200 / 7])
    assert audit([], BAREMO).as_json()["Revisión"] == []
