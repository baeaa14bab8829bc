"""Escenarios, Años futuros, Firmeza and Mejoras, and the sheets Explicación and Simulador."""

import math
import random

import openpyxl
import pytest

import claustro
from claustro import InputError
from claustro.jobs.allocation.job import allocate
from claustro.reports.result_table import GAIN, LOSS
from tests.support import (
    BY_TURNS,
    ROOT,
    by_department,
    case,
    column,
    convert,
    edit,
    needs_office,
    run,
    save_csv,
    sources,
    warned,
)

HEADER = ["Escenario", "Departamento", "Cambio", "Porcentaje", "Constante", "Valor"]
FIGURES = ("I1", "I2", "I3", "I4", "R", "Prioridad", "Sugeridos", "Asignados")


def analysed(sheets, name, overrides=None):
    return allocate(sources(sheets), overrides or {}, wanted=[name]).as_json()


def scenario(sheets, *rows):
    return analysed(sheets | {"Escenarios": [HEADER, *(["E", *row] for row in rows)]}, "escenarios")


def figures(rows):
    return {(row["Departamento"], name): row[name] for row in rows for name in FIGURES}


def assert_as_by_hand(result, edited, overrides=None):
    expected = figures(run(edited, overrides)["Resultados"])
    assert expected != figures(result["Resultados"])
    assert figures(result["Detalle de escenarios"]) == pytest.approx(expected)


def in_computing(row):
    return row["Departamento"] == "Computación"


def back_from_leave(state):
    return state.replace("mejoramiento", "activo")


class TestAScenarioIsTheSameAsEditingByHand:
    def test_enrolment_of_all(self):
        edited = edit(case("escuela"), "Inscritos", "Inscritos", lambda n: math.ceil(1.5 * int(n)))
        assert_as_by_hand(scenario(case("escuela"), ["", "inscritos", "+50 %"]), edited)

    def test_enrolment_of_one_department(self):
        sheets = case("escuela")
        codes = {row[0] for row in sheets["Materias"] if "Computación" in row}
        edit(sheets, "Inscritos", "Inscritos", lambda n: 2 * int(n), lambda r: r["Código"] in codes)
        assert_as_by_hand(scenario(case("escuela"), ["computacion", "inscritos", 100]), sheets)

    def test_activities(self):
        sheets = case("escuela")
        edit(sheets, "Actividades", "PAI", lambda x: float(x) / 2)
        edit(sheets, "Actividades", "PAEX", lambda x: 4.5, in_computing)
        rows = ["", "investigación", -50], ["Computación", "extensión", "", "", "4,5"]
        assert_as_by_hand(scenario(case("escuela"), *rows), sheets)

    def test_dedications_and_leave_in_the_rows_that_the_report_names(self):
        rows = ["Computación", "mejoramiento", 0], ["Computación", "dedicación", 50, "", "tconv"]
        result = scenario(case("escuela"), *rows)
        sheets = case("escuela")
        edit(sheets, "Profesores", "Estado", back_from_leave, in_computing)
        named = result["Cambios aplicados"][1]["Cambio"].partition("filas ")[2]
        numbers = [int(word.strip(",).")) for word in named.split() if word != "y"]
        serving = [r for r in sheets["Profesores"] if "Computación" in r and "jubilado" not in r]
        assert len(numbers) == len(serving) // 2
        for number in numbers:
            sheets["Profesores"][number - 1][sheets["Profesores"][0].index("Dedicación")] = "TCV"
        assert_as_by_hand(result, sheets)

    @pytest.mark.parametrize(
        ("name", "value"), [("HC", 24), ("Horas disponibles", 400), ("Inferencia", "Sugeno")]
    )
    def test_a_constant(self, name, value):
        result = scenario(case("escuela"), ["", "constante", "", name, value])
        assert_as_by_hand(result, case("escuela"), {name: value})

    def test_a_constant_of_one_department(self):
        sheets = edit(case("escuela"), "Actividades", "PAI", lambda x: 2 * float(x), in_computing)
        assert_as_by_hand(
            scenario(case("escuela"), ["Computación", "constante", "", "ReqI", 5]), sheets
        )


def test_the_papers_first_variation_from_its_indicators():
    """Tabla 9 of Salazar, García and Márquez halves B's activities. Its I1 stays at the cap."""
    rows = ["B", "extensión", -50], ["B", "otras actividades", -50]
    found = by_department(scenario(case("indicadores"), *rows), "Detalle de escenarios")["B"]
    assert (found["I2"], found["I3"]) == pytest.approx((63.8, 42.3), abs=0.11)


def test_row_order_does_not_choose_the_professors():
    row = ["", "dedicación", 30, "", "MT"]
    sheets = case("escuela")
    professors = sheets["Profesores"][1:]
    random.Random(1).shuffle(professors)  # reversed, they could give the same evenly spaced ones
    sheets["Profesores"][1:] = professors
    result = scenario(case("escuela"), row)
    assert figures(result["Detalle de escenarios"]) != figures(result["Resultados"])
    for table in ("Comparación", "Detalle de escenarios"):
        assert scenario(sheets, row)[table] == result[table]


@pytest.mark.parametrize(
    ("row", "cell"),
    [
        (["Contrl", "inscritos", 5], "B2"),
        (["", "inscritos", ""], "D2"),
        (["", "inscritos", 5, "", "7"], "F2"),
        (["", "dedicación", 150, "", "MT"], "D2"),
        (["", "dedicación", 50, "", "XX"], "F2"),
        (["", "constante", "", "HX", 1], "E2"),
        (["", "constante", "", "HC", -1], "F2"),
        (["Control", "constante", "", "Cargos disponibles", 1], "B2"),
        (["", "constante", "", "Año", 1999], "A2"),
    ],
)
def test_a_faulty_scenario_stops_only_its_own_button(row, cell):
    with pytest.raises(InputError) as raised:
        scenario(case("escuela"), row)
    assert [(each.sheet, each.cell) for each in raised.value.problems] == [("Escenarios", cell)]
    assert not run(case("escuela") | {"Escenarios": [HEADER, ["E", *row]]}, BY_TURNS)["Avisos"]


def test_a_scenario_that_indicators_cannot_follow_is_left_out_with_a_warning():
    result = scenario(case("indicadores"), ["", "inscritos", 50])
    assert warned(result, "Se omite") == [("Escenarios", "A2")]
    assert list(result["Comparación"][0]) == ["Departamento", "Base"]


def test_the_template_holds_four_variations_and_marks_their_differences(tmp_path):
    path = tmp_path / "r.xlsx"
    template = ROOT / "workbook_templates" / "cargos.xlsx"
    result = claustro.allocate(template, analyses=["escenarios"], output=path)
    sheet = openpyxl.load_workbook(path)["Comparación"]
    # Departamento, then the base and the scenarios: in whole posts, and in Asignados.
    assert len(result["Comparación"][0]) == 1 + 2 * (1 + 4)
    assert len(sheet._charts) == 1
    marks = set()
    for base, *others in sheet.iter_rows(min_row=5, max_row=24, min_col=7, max_col=11):
        for cell in others:
            assert cell.font.b == (round(cell.value, 2) != round(base.value, 2))
            if cell.font.b:
                assert cell.fill.fgColor.rgb[2:] == (GAIN if cell.value > base.value else LOSS)[1:]
            marks.add(cell.font.b)
    assert marks == {True, False}
    assert claustro.allocate(path, analyses=["escenarios"])["Comparación"] == result["Comparación"]


def test_a_future_year_is_a_later_cut_date():
    result = analysed(case("escuela"), "futuro")
    years = list(result["Años futuros"][0])[1:]
    assert len(years) == 1 + 10  # the base, and the default of «Años futuros»
    later = run(case("escuela"), {"Fecha de corte": f"31/12/{years[7]}"})["Resultados"]
    assert figures(r for r in result["Detalle por año"] if r["Año"] == years[7]) == figures(later)
    assert figures(later) != figures(result["Resultados"])


class TestFirmness:
    def test_it_is_seeded_and_without_noise_nothing_moves(self):
        first, again, other = (
            analysed(case("escuela"), "firmeza", {"Simulaciones": 50, "Semilla": seed})["Firmeza"]
            for seed in (1, 1, 2)
        )
        assert first == again != other
        unmoved = analysed(case("escuela"), "firmeza", {"Simulaciones": 10, "Variación": 0})[
            "Firmeza"
        ]
        assert len(unmoved) == 3
        for row in unmoved:
            assert (row["Mínimo"], row["Máximo"]) == pytest.approx([row["Asignados"]] * 2)
            assert row["Conserva el puesto (%)"] == 100

    def test_a_given_priority_leaves_a_uniform_range(self):
        """Half of R = 10 ± 20 % is uniform on 4 to 6. The tolerance is for 1,000 draws."""
        sheets = {"Indicadores": [["Departamento", "R", "Prioridad"], ["A", 10, 50]]}
        constants = {"Cargos disponibles": 99, "Variación": 20}
        (row,) = analysed(sheets, "firmeza", constants)["Firmeza"]
        found = [row[key] for key in ("Mínimo", "Percentil 5", "Mediana", "Percentil 95", "Máximo")]
        assert found == pytest.approx([4, 4.1, 5, 5.9, 6], abs=0.07)

    @pytest.mark.slow
    def test_near_twins_swap_half_the_time(self):
        """By symmetry. The tolerance is nearly four standard errors of 1,000 draws."""
        rows = [["A", 50, 50, 50, 36.001, 5], ["B", 50, 50, 50, 36, 5], ["C", 0, 0, 0, 0, 5]]
        sheets = {"Indicadores": [["Departamento", *FIGURES[:5]], *rows]}
        result = analysed(sheets, "firmeza", {"Cargos disponibles": 3, "Decimales de empate": 6})
        assert column(result, "Conserva el puesto (%)", "Firmeza") == pytest.approx(
            [50, 50, 100], abs=6
        )


def results_with_rise(department, indicator, points):
    def chosen(row):
        return row["Departamento"] == department

    sheets = edit(
        case("indicadores"), "Indicadores", indicator, lambda x: float(x) + points, chosen
    )
    return run(sheets)["Resultados"]


def test_each_rise_is_enough_and_a_hundredth_less_is_not():
    result = analysed(case("indicadores"), "mejoras")
    assert by_department(result, "Explicación")["C"]["Puesto"] == 1  # as in the paper's Tabla 7
    rises = [
        (row["Departamento"], row["Puesto"] - 1, indicator, row[f"Aumento de {indicator}"])
        for row in result["Mejoras"]
        for indicator in FIGURES[:4]
        if row[f"Aumento de {indicator}"]
    ]
    assert rises
    for department, position, indicator, rise in rises:
        enough = results_with_rise(department, indicator, rise)
        assert enough[position - 1]["Departamento"] == department
        ahead, behind = results_with_rise(department, indicator, rise - 0.01)[position - 1 :][:2]
        is_tied = round(ahead["Prioridad"], 2) == round(behind["Prioridad"], 2)
        assert behind["Departamento"] == department or is_tied


def test_mejoras_gives_no_advice_on_retirements():
    """A rise of I4 would move B ahead of A, whose other indicators are the same."""
    rows = [["A", 100, 100, 100, 30, 5], ["B", 100, 100, 100, 20, 5]]
    sheets = {"Indicadores": [["Departamento", *FIGURES[:5]], *rows]}
    _, behind = analysed(sheets, "mejoras", {"Cargos disponibles": 3})["Mejoras"]
    assert behind["Aumento de I4"] is None
    assert "I4" not in behind["Lo mínimo"]


def test_mejoras_points_out_a_cliff_and_no_gentle_slope():
    """Under Sugeno, the priority is the sets' mean: 91 − 5.33 points over I2's one-point side."""
    sheets = case("sistema")
    sheets["Conjuntos"] += [
        ["I2", "Poco", "trapezoidal", 0, 0, 50, 51],
        ["I2", "Mucho", "trapezoidal", 50, 51, 200, 200],
    ]
    sheets["Reglas"] = [
        ["I1", "I2", "I3", "I4", "Prioridad"],
        ["*", "Poco", "*", "*", "Mínima"],
        ["*", "Mucho", "*", "*", "Muy alta"],
    ]
    rows = [["A", 100, 150, 100, 30, 5], ["B", 100, 49.5, 100, 30, 5]]
    sheets["Indicadores"] = [["Departamento", *FIGURES[:5]], *rows]
    constants = {"Cargos disponibles": 3, "Inferencia": "Sugeno"}
    ahead, behind = analysed(sheets, "mejoras", constants)["Mejoras"]
    assert ahead["Saltos"] is None
    # 3 points take 3/85.67 = 0.035 of the side, which starts 0.5 away; 0.04 of it gives 3.43.
    assert behind["Saltos"] == "0,54 puntos más en I2 le dan 3,43 de prioridad."


def test_the_explanation_is_made_from_the_numbers():
    """The figures are the school's, whose source test_paper.py gives."""
    explanations = by_department(run(case("escuela", "sistema")), "Explicación")
    text = explanations["Computación"]["Detalle"]
    assert "Su prioridad es 17,50: Investigación (I1 = 61,40): entre Moderado y Bajo." in text
    # I3 = 82.65 is Moderado to (100 − 82.65)/30, the weakest of the four conditions.
    rule = "si I1 es Moderado, I2 es Muy bajo, I3 es Moderado e I4 es Moderado"
    assert f"«{rule}, la prioridad es Muy baja» (fuerza 0,58)" in text
    assert "Le faltan 12,10 profesores: " in text
    brief = explanations["Computación"]["Explicación"]
    assert brief.startswith("Recibe 1,67 de los 2,12") and brief.count(".") == 3
    assert "Su prioridad, 17,50, lo pone en el puesto 3 de 3" in brief and "fuerza" not in brief
    assert text.splitlines()[0] == (
        "Recibe 1,67 de los 2,12 cargos que se le sugieren, porque son los últimos que quedaban."
    )
    short = by_department(run(case("indicadores"), {"Cargos disponibles": 5}), "Explicación")
    outcome = short["A"]["Detalle"].splitlines()[0]
    assert outcome.startswith("No recibe ninguno de los ")
    assert "los cargos se agotan en «C», en el puesto 1" in outcome


def assigned_and_left_over(path):
    sheet = openpyxl.load_workbook(path, data_only=True)["Simulador"]
    return [cell.value for (cell,) in sheet["H5:H8"]] + [sheet["H3"].value]


@pytest.fixture
def simulator(tmp_path):
    """A report in which 7 positions meet suggestions of 4, 2, 3 and 0.2, by falling priority."""
    rows = [
        ["Departamento", "R", "Prioridad"],
        ["A", 5, 80],
        ["B", 4, 50],
        ["C", 10, 30],
        ["D", 2, 10],
    ]
    folder = save_csv({"Indicadores": rows}, tmp_path / "datos")
    claustro.allocate(folder, overrides={"Cargos disponibles": 7}, output=tmp_path / "r.xlsx")
    return tmp_path / "r.xlsx"


def test_the_simulator_opens_with_values(simulator):
    assert assigned_and_left_over(simulator) == [4, 2, 1, 0, 0]


@pytest.mark.slow
@needs_office
def test_the_simulator_recalculates_in_libreoffice(simulator, tmp_path):
    edits = {
        # C ties with B at two decimals, and they share the 3 that A leaves, as 2 to 6.00048.
        "tie": ({"B7": 50.004, "C7": 12}, [4, 3 * 2 / 8.00048, 3 * 6.00048 / 8.00048, 0, 0]),
        # All 9.2 are served.
        "more": ({"B3": 20}, [4, 2, 3, 0.2, 10.8]),
        # D takes its whole R of 2 first, and A the other 3.
        "overtakes": ({"B8": 100, "B3": 5}, [3, 0, 0, 2, 0]),
    }
    for name, (cells, _) in edits.items():
        workbook = openpyxl.load_workbook(simulator)
        for address, value in cells.items():
            workbook["Simulador"][address] = value
        workbook.save(tmp_path / f"{name}.xlsx")
    convert([tmp_path / f"{name}.xlsx" for name in edits], "xlsx", tmp_path / "out")
    for name, (_, expected) in edits.items():
        found = assigned_and_left_over(tmp_path / "out" / f"{name}.xlsx")
        assert found == pytest.approx(expected, abs=1e-8), name
