"""A faculty's own indicators, in the allocation and in all that follows from it."""

import itertools
import math

import numpy as np
import openpyxl
import pytest

import claustro
from claustro.cli.entry import run as command
from claustro.jobs.allocation import formulas
from claustro.jobs.allocation.job import allocate, for_sources
from claustro.jobs.allocation.template import template
from claustro.jobs.rule_review.job import audit
from tests.support import (
    by_department,
    case,
    column,
    problems,
    put,
    run,
    save_csv,
    sources,
    summary,
    table,
    warned,
)

HEADER = "Indicador,Columna,Requerido,Tope,Sentido\n"
# Of Control, Computación and Investigación de Operaciones, from a separate SciPy formulation.
PRIORITIES = [58.28, 45.32, 25.58]
TERMS = ["T0", "T1", "T2", "T3", "T4"]


def own():
    return case("escuela", "criterios")


def without(sheets, *names):
    return {name: rows for name, rows in sheets.items() if name not in names}


def with_criteria(text):
    """Return the school with these rows of Criterios, and no sets or rules."""
    return without(own(), "Conjuntos", "Reglas") | {"Criterios": table(HEADER + text)}


def analysed(sheets, name, overrides=None):
    return allocate(sources(sheets), overrides or {}, wanted=[name]).as_json()


def test_the_school_with_two_indicators_of_its_own():
    result = run(own())
    assert list(result["Resultados"][0])[:4] == ["Departamento", "Publicaciones", "Relevo", "R"]
    assert column(result, "Publicaciones") == [100, 56, 24]  # 31, 14 and 6 of 25, capped
    assert column(result, "Relevo") == pytest.approx([3.2258, 28.5714, 10], abs=1e-4)
    assert column(result, "Prioridad") == pytest.approx(PRIORITIES, abs=0.005)
    assert column(result, "Asignados") == [0, 4, 0]
    assert result["Avisos"] == []
    text = by_department(result, "Explicación")["Computación"]["Detalle"]
    assert "Publicaciones = 56,00: entre Medio y Alto." in text


def test_criterios_that_restate_the_paper_change_nothing():
    rows = """I1,PAI,10,200,hasta lo requerido
        I2,PDAEX,5,200,hasta lo requerido
        I3,POAD,20,200,hasta lo requerido
        I4,jubilables,,,más"""
    restated = case("escuela") | {"Criterios": table(HEADER + rows)}
    assert run(restated)["Resultados"] == run(case("escuela"))["Resultados"]
    assert run(case("escuela") | {"Criterios": table(HEADER)}) == run(case("escuela"))


def test_indicadores_may_hold_them_ready_made():
    sheets = without(case("criterios"), "Actividades")
    sheets["Criterios"] = table("Indicador,Tope,Sentido\nPublicaciones,100,más\nRelevo,,más")
    sheets["Indicadores"] = table("""
        Departamento,relevo,PUBLICACIONES,R
        A,3.2258,124,0
        B,28.5714,56,12.1
        C,10,24,6.2""")
    result = run(sheets, {"Cargos disponibles": 4})
    assert column(result, "Prioridad") == pytest.approx(PRIORITIES, abs=0.005)
    assert warned(result, "Pasa del tope") == [("Indicadores", "C2")]


def test_a_faculty_without_actividades_uses_computed_figures():
    sheets = {
        "Criterios": table(
            HEADER + "Carga,alumnos por profesor,,,más\nFalta,déficit relativo,,,más"
        ),
        "Profesores": table("""
            Nombre,Fecha de ingreso,Dedicación,Estado,Horas administrativas,Departamento,Área
            Uno,2000-01-01,DE,activo,0,A,X
            Dos,2000-01-01,MT,activo,0,A,X
            Tres,2000-01-01,DE,activo,0,B,X"""),
        "Materias": table("""
            Código,Departamento,Área,HCT,HL,HP,Hcamp,Hsem,HRE,Límite
            a,A,X,5,0,0,0,0,0,30
            b,B,X,5,0,0,0,0,0,30"""),
        "Inscritos": table("Código,Inscritos,Sección\na,120,1\nb,20,1"),
    }
    result = run(sheets, {"Cargos disponibles": 1})
    # A has 1.5 professors, and its 4 sections of 15 hours need 2. B needs half of its one.
    assert column(result, "Carga") == [80, 20]
    assert column(result, "Falta") == pytest.approx([100 * 0.5 / 1.5, 0])
    # Each gives up to 50 points in a straight line, to the round numbers 80 and 40.
    assert column(result, "Prioridad") == pytest.approx([50 + 50 * (100 / 3) / 40, 12.5])

    sheets["Criterios"].append(["Relevo", "jubilables", "", "", "más"])
    (problem,) = problems(sheets, {"Cargos disponibles": 1})
    assert "Fecha de corte" in problem.remedy
    assert column(run(sheets, {"Cargos disponibles": 1, "Año": 2025}), "Relevo") == [100, 100]


class TestProposal:
    def test_it_follows_each_sense_and_is_marked(self):
        result = run(with_criteria("Pocas,Artículos,,40,menos"))
        assert column(result, "Prioridad") == [100 - 2.5 * count for count in (6, 14, 31)]
        assert column(result, "Puntos", "Política propuesta") == [100, 75, 50, 25, 0]
        assert warned(result, "punto de partida") == [("Criterios", "")]
        assert "punto de partida" in summary(result)["Prioridades"]

    def test_a_new_workbooks_default_policy_gives_way_to_it(self):
        bare = with_criteria("Publicaciones,Artículos,25,100,más\nRelevo,jubilables,,,más")
        untouched = {
            each.name: [[c.name for c in each.sheet.columns], *map(list, each.records())]
            for each in template(with_example=False).tables
        }
        assert run(untouched | bare) == run(bare)

    def test_the_report_keeps_it_with_its_mark_and_draws_its_sets(self, tmp_path):
        sheets = with_criteria(
            "Carga,alumnos por profesor,,,más\nP,Artículos,25,,hasta lo requerido"
        )
        first = claustro.allocate(save_csv(sheets, tmp_path / "d"), output=tmp_path / "r.xlsx")
        assert claustro.allocate(tmp_path / "r.xlsx") == first
        assert len(openpyxl.load_workbook(tmp_path / "r.xlsx")["Gráficos"]._charts) == 3

    def test_a_scenario_keeps_the_bases_sets(self):
        """Sets that followed the data would give the same priorities to twice the articles."""
        sheets = with_criteria("Publicaciones,Artículos,,,más")
        sheets["Escenarios"] = table("Escenario,Departamento,Cambio,Porcentaje\nX,,Artículos,100")
        result = analysed(sheets, "escenarios")
        assert column(result, "Prioridad") == [77.5, 35, 15]  # 31, 14 and 6 of 40
        assert column(result, "Prioridad", "Detalle de escenarios") == [100, 70, 30]


@pytest.mark.parametrize(
    ("reference", "value", "place", "words"),
    [
        ("Criterios!B2", "Artículo", "Criterios!B2", "¿Quiso decir «Artículos»?"),
        ("Criterios!B3", "jubilable", "Criterios!B3", "¿Quiso decir «jubilables»?"),
        ("Criterios!B2", "", "Criterios!B2", "de dónde sale"),
        ("Criterios!B2", "Año", "Criterios!B2", "no mide nada"),
        ("Criterios!A3", "publicaciones", "Criterios!A3", "ya está en A2"),
        ("Criterios!A2", "Prioridad", "Criterios!A2", "otro nombre"),
        ("Criterios!C2", "0", "Criterios!C2", "mayor que 0"),
        ("Criterios!E2", "arriba", "Criterios!E2", "«hasta lo requerido»"),
        ("Actividades!C3", "", "Actividades!C3", "si no hubo nada, 0"),
        ("Actividades!C3", "-2", "Actividades!C3", "negativo"),
        ("Conjuntos!A2", "Publicasiones", "Conjuntos!A2", "¿Quiso decir «Publicaciones»?"),
        ("Reglas!B2", "Enorme", "Reglas!B2", "No es un término de Relevo"),
    ],
)
def test_a_bad_cell_gets_one_error_with_its_remedy(reference, value, place, words):
    (problem,) = problems(put(own(), reference, value))
    assert f"{problem.sheet}!{problem.cell}" == place
    assert words in str(problem)


def test_an_indicator_without_sets_gets_some_to_start_from():
    sheets = own()
    sheets["Criterios"].append(["Volumen", "Artículos", "", "40", "más"])
    (problem,) = problems(sheets)
    assert (problem.sheet, problem.cell) == ("Criterios", "A4")
    assert "Moderado, triangular (10; 20; 30)" in problem.remedy


def test_a_requirement_in_other_units_is_warned_of():
    assert warned(run(put(own(), "Criterios!C2", "2500")), "ni al 3 %") == [("Criterios", "C2")]
    assert warned(run(put(own(), "Criterios!C2", "0.25")), "no distingue") == [("Criterios", "D2")]


def test_a_ninth_indicator_is_refused():
    (problem,) = problems(with_criteria("\n".join(f"X{n},Artículos,,,más" for n in range(9))))
    assert (problem.sheet, problem.cell) == ("Criterios", "A10")


def test_equivalencias_translates_a_column_of_its_own():
    sheets = put(own(), "Actividades!C1", "Papers")
    sheets["Equivalencias"] = table("Tipo,Su nombre,Equivale a\nencabezado,Papers,Artículos")
    assert run(sheets) == run(own())


def test_a_scenario_names_an_indicator():
    scenarios = table("Escenario,Departamento,Cambio,Porcentaje\nX,Computación,publicaciones,50")
    result = analysed(own() | {"Escenarios": scenarios}, "escenarios")
    by_hand = run(put(own(), "Actividades!C2", "21"))
    assert column(result, "Prioridad", "Detalle de escenarios") == column(by_hand, "Prioridad")
    for kind, words in (("Relevo", "se calcula"), ("extensión", "Ningún indicador")):
        scenarios[1][2] = kind
        with pytest.raises(claustro.InputError, match=f"celda C2.*{words}"):
            analysed(own() | {"Escenarios": scenarios}, "escenarios")


def test_mejoras_lowers_what_should_be_low():
    """Each article less gives 2.5 points. Computación, with 14, must pass the one with 6."""
    result = analysed(with_criteria("Quejas,Artículos,,40,menos"), "mejoras")
    row = by_department(result, "Mejoras")["Computación"]
    assert row["Aumento de Quejas"] == -8.01
    assert row["Lo mínimo"].startswith("Con 8,01 puntos menos en Quejas pasaría")


def test_firmeza_loses_no_simulation_at_the_end_of_the_sets():
    sheets = put(put(own(), "Criterios!D2", ""), "Actividades!C3", "25")
    result = analysed(sheets, "firmeza", {"Simulaciones": 20})
    assert (len(result["Firmeza"]), result["Avisos"]) == (3, [])


def test_the_audit_finds_a_gap_and_a_dip_against_the_sense():
    sheets = put(own(), "Criterios!E3", "menos")
    del sheets["Reglas"][1]
    result = audit(sources(sheets), {"Superficie": "relevo y publicaciones"}).as_json()
    found = " ".join(column(result, "Hallazgo", "Revisión"))
    assert "qué pasa si Publicaciones es Bajo y Relevo es Bajo" in found
    assert "Bajar Relevo de 100 a " in found
    assert list(result["Superficie"][0])[:2] == ["Relevo", "Publicaciones = 0"]


@pytest.mark.parametrize(
    "sheets", [own(), with_criteria("A,Artículos,25,,más\nB,jubilables,,,menos")]
)
def test_the_policy_goes_to_a_fis_and_back(sheets, tmp_path):
    fis = tmp_path / "p.fis"
    folder = save_csv(sheets, tmp_path / "d")
    assert command(["asignar", str(folder), "--json", "--exportar", str(fis)]) == 0
    bare = save_csv(without(sheets, "Conjuntos", "Reglas"), tmp_path / "e")
    again = claustro.allocate(bare, fis)
    assert "Inferencia de" in summary(again)["Prioridades"]
    assert column(again, "Prioridad") == pytest.approx(column(run(sheets), "Prioridad"), abs=1e-6)


def test_a_blank_workbook_for_these_criteria_has_their_columns():
    blank = for_sources(sources(own())).template(False)
    headers = {each.name: [c.name for c in each.sheet.columns] for each in blank.tables}
    assert headers["Actividades"] == ["Departamento", "Año", "Artículos", "Escuela"]
    assert headers["Reglas"][:3] == ["Publicaciones", "Relevo", "Prioridad"]
    assert list(blank.sets_chart.titles) == ["Publicaciones", "Relevo", "Prioridad"]


def test_the_cell_formulas():
    s = own()
    policy = [s["Conjuntos"], s["Reglas"]]
    records = [s["Profesores"], s["Materias"], s["Inscritos"], s["Actividades"], s["Constantes"]]
    figures = formulas.INDICADORES(*records, None, None, s["Criterios"])
    assert figures[0] == ["Departamento", "Publicaciones", "Relevo", "R"]
    _, *rows = formulas.ASIGNAR_CARGOS(figures, 4.0, *policy, None, s["Criterios"])
    assert [row[4] for row in rows] == pytest.approx(PRIORITIES, abs=0.005)
    rest = [None, None, *policy, None, None, s["Criterios"]]
    assert formulas.PRIORIDAD(124.0, 3.2258, *rest) == pytest.approx(58.28, abs=0.005)
    assert formulas.PRIORIDAD([24.0, 10.0], None, *rest) == pytest.approx(25.58, abs=0.005)
    assert "Relevo = 10,00: entre Bajo y Medio" in formulas.EXPLICAR_PRIORIDAD(24.0, 10.0, *rest)
    assert formulas.PERTENENCIA(19.0, "publicaciones", "Medio", s["Conjuntos"]) == 0.5
    assert "Los indicadores son" in formulas.PRIORIDAD(1.0, 2.0, 3.0, *rest[1:])


def scored(count, cases):
    """Return a workbook of `count` indicators of five even terms, whose rules come from points."""
    names = [f"X{at}" for at in range(count)]
    priority = [row for row in case("criterios")["Conjuntos"] if row[0] == "Prioridad"]
    sets = [
        [name, term, "triangular", max(0, 25 * at - 25), 25 * at, min(100, 25 * at + 25), ""]
        for name in names
        for at, term in enumerate(TERMS)
    ]
    points = [
        [
            name,
            term,
            at * (1 + axis % 2),
            "Alta" if (axis, at) == (0, 1) else "",
            "Baja" if at == 0 else "",
        ]
        for axis, name in enumerate(names)
        for at, term in enumerate(TERMS)
    ]
    ladder = [["Prioridad", row[1], at * count, "", ""] for at, row in enumerate(priority)]
    return {
        "Constantes": [["Parámetro", "Valor"], ["Cargos disponibles", 5]],
        "Criterios": [["Indicador", "Tope", "Sentido"], *([name, 100, "más"] for name in names)],
        "Conjuntos": [case("criterios")["Conjuntos"][0], *sets, *priority],
        "Puntuación": [
            ["Variable", "Término", "Puntos", "Tope", "Tope si hay varios"],
            *points,
            *ladder,
        ],
        "Indicadores": [
            ["Departamento", *names, "R"],
            *([f"D{at}", *values, 1] for at, values in enumerate(cases)),
        ],
    }


def written_out(sheets, count, combinations):
    """Return the workbook with these rules in Reglas, each worked out here from the points."""
    ladder = [row[1] for row in sheets["Puntuación"] if row[0] == "Prioridad"]
    rules = [[*(f"X{at}" for at in range(count)), "Prioridad"]]
    for terms in sorted(combinations):
        rung = min(5, sum(at * (1 + axis % 2) for axis, at in enumerate(terms)) // count)
        if terms[0] == 1:
            rung = min(rung, ladder.index("Alta"))
        if terms.count(0) > 1:
            rung = min(rung, ladder.index("Baja"))
        rules.append([*(TERMS[at] for at in terms), ladder[rung]])
    return without(sheets, "Puntuación") | {"Reglas": rules}


@pytest.mark.parametrize("method", [{}, {"Inferencia": "Sugeno"}, {"Implicación": "producto"}])
def test_eight_indicators_give_what_their_written_rules_would(method):
    cases = np.random.default_rng(8).uniform(0, 100, (4, 8)).round(1).tolist()
    sheets = scored(8, cases)
    firing = {
        terms
        for values in cases
        for terms in itertools.product(*((math.floor(x / 25), math.ceil(x / 25)) for x in values))
    }
    result, expected = run(sheets, method), run(written_out(sheets, 8, firing), method)
    assert "390625 reglas" in summary(result)["Prioridades"]
    assert column(result, "Prioridad") == pytest.approx(column(expected, "Prioridad"), abs=1e-9)
    texts = [column(each, "Detalle", "Explicación") for each in (result, expected)]
    assert texts[0] == texts[1]


@pytest.mark.slow
def test_eight_indicators_are_audited_and_shaken():
    sheets = scored(8, np.random.default_rng(8).uniform(0, 100, (4, 8)).tolist())
    dips = audit(sources(sheets), {}).as_json()["Descensos"]
    # More points never conclude less, but for the ceiling that X0's second term has.
    sugeno = [row["Descenso"] for row in dips if row["Inferencia"] == "Sugeno"]
    assert sugeno[1:] == [0] * 7
    deepest = max(dips, key=lambda row: row["Descenso"])
    before = [deepest[f"X{at}"] for at in range(8)]
    after = [
        deepest["Sube a"] if f"X{at}" == deepest["Indicador"] else x for at, x in enumerate(before)
    ]
    pair = by_department(run(scored(8, [before, after]), {"Inferencia": deepest["Inferencia"]}))
    assert pair["D0"]["Prioridad"] - pair["D1"]["Prioridad"] == pytest.approx(deepest["Descenso"])
    still = analysed(sheets, "firmeza", {"Simulaciones": 10, "Variación": 0})
    assert column(still, "Mínimo", "Firmeza") == pytest.approx(column(still, "Asignados"))


def test_a_sum_of_points_must_stay_within_100():
    sheets = scored(2, [[50, 60]])
    sheets["Puntuación"] = [row[:3] for row in sheets["Puntuación"] if row[0] != "Prioridad"]
    (problem,) = problems(sheets, {"Inferencia": "Sugeno"})
    assert "Suma de puntos" in problem.remedy
    result = run(sheets)
    assert warned(result, "la prioridad es la suma")
    assert column(result, "Prioridad") == pytest.approx([2 + 2 * 2.4])
    assert warned(result, "ni la mitad")
    (problem,) = problems(put(sheets, "Puntuación!C6", 95), {"Inferencia": "Suma de puntos"})
    assert "de 0,00 a 103,00" in problem.message
