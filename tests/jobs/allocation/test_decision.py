"""From Tabla 4 to the council's decision, through the whole job.

The figures of cases/ronda come from a separate formulation of the rules in docs/decision.md.
"""

import random
import re

import openpyxl
import pytest

import claustro
from claustro.jobs.allocation.job import allocate
from claustro.tables.problems import ProblemKind
from tests.support import (
    BY_TURNS,
    by_department,
    case,
    column,
    convert,
    needs_office,
    problems,
    put,
    run,
    save_csv,
    sources,
    summary,
    table,
    warned,
)

DEPARTMENTS = ["Computación", "Control", "Estructuras", "Vías", "Física", "Cálculo"]
HALVES = {"Tipos de cargo": "DE, MT"}


def posts(result, header="Equivalente"):
    rows = by_department(result, "Cargos")
    return [rows[name][header] for name in DEPARTMENTS]


def with_sheet(name):
    return case("ronda") | {name: case("ronda-acuerdos")[name]}


def agreed(rows):
    return case("ronda") | {"Acuerdos": table(f"Departamento,Escuela,Mínimo,Máximo,Motivo\n{rows}")}


def explanation(result, name):
    return by_department(result, "Explicación")[name]["Detalle"]


@pytest.mark.parametrize(
    ("overrides", "expected", "cost"),
    [
        ({}, [5, 1, 2, 0, 2, 0], 17.80),
        ({"Cargos disponibles": 20}, [6, 2, 3, 0, 3, 6], 20 * 1.78),
        ({"Cargos disponibles": 30}, [6, 2, 3, 0, 5, 9], 25 * 1.78),
        ({"Reparto": "proporcional"}, [3, 1, 1, 0, 2, 3], 17.80),
        ({"Reparto": "proporcional", "Cargos disponibles": 2}, [1, 0, 0, 0, 0, 1], 2 * 1.78),
        ({"Mínimo garantizado": 40}, [5, 0, 2, 0, 1, 2], 17.80),
        (HALVES, [5.5, 1, 2.5, 0.5, 0.5, 0], 16.60),
        (HALVES | {"Presupuesto": 12}, [5.5, 0, 1, 0.5, 0, 0], 11.86),
    ],
)
def test_the_round(overrides, expected, cost):
    result = run(case("ronda"), overrides)
    assert posts(result) == posts(result, "Propuestos") == expected
    assert summary(result)["Costo anual"] == pytest.approx(cost)
    assert sum(posts(result, "Costo")) == pytest.approx(cost)


def test_turns_are_merged_into_the_largest_posts():
    result = run(case("ronda"), HALVES)
    assert (posts(result, "DE"), posts(result, "MT")) == ([5, 1, 2, 0, 0, 0], [1, 0, 1, 1, 1, 0])


def test_agreements_move_the_posts_and_leave_tabla_4_alone():
    result = run(with_sheet("Acuerdos"))
    assert posts(result) == [3, 1, 3, 0, 0, 3]
    assert posts(result, "Propuestos") == [5, 1, 2, 0, 2, 0]
    assert result["Resultados"] == run(case("ronda"))["Resultados"]
    told = dict(zip(DEPARTMENTS, posts(result, "Acuerdo"), strict=True))
    assert told["Física"] == "Cede 2 cargos por los acuerdos."
    assert "Gana 3 cargos" in told["Cálculo"] and "Atiende el primer año" in told["Cálculo"]
    assert column(result, "Departamento", "Turnos")[:6] == ["Cálculo"] * 3 + ["Estructuras"] * 3


def test_posts_in_contest_are_not_given_again():
    result = run(with_sheet("Otorgados"))
    assert posts(result) == [3, 1, 2, 0, 3, 1]
    deficits = [by_department(result)[name]["R"] for name in DEPARTMENTS]
    assert deficits == pytest.approx([5.9 - 2, 1.9, 3.4, 0.4, 4.6, 9.2 - 0.5])


def test_turnos_is_the_whole_list_whatever_the_positions():
    few, many = run(case("ronda")), run(case("ronda"), {"Cargos disponibles": 30})
    assert column(few, "Turno", "Turnos") == list(range(1, 26))
    assert column(few, "Departamento", "Turnos") == column(many, "Departamento", "Turnos")
    assert column(few, "Estado", "Turnos") == ["Se otorga"] * 10 + ["En espera"] * 15


def test_the_turns_that_are_given_have_the_areas_of_the_posts():
    result = run(case("escuela"), BY_TURNS)
    given = [row for row in result["Turnos"] if row["Estado"] == "Se otorga"]
    assert len(given) == 4
    for row in given:
        assert f"{row['Área']}: " in by_department(result, "Cargos")[row["Departamento"]]["Áreas"]


@pytest.mark.parametrize("seed", range(5))
def test_row_order_changes_nothing(seed):
    sheets = case("ronda", "ronda-acuerdos")
    sheets["Constantes"].append(["Ronda", "2025"])  # or an old contest's warning would quote cells
    expected = run(sheets, HALVES)
    for name, (header, *rows) in sheets.items():
        sheets[name] = [header, *random.Random(seed).sample(rows, len(rows))]
    assert run(sheets, HALVES) == expected


def test_a_minimum_goes_beyond_the_deficit_and_rounds_up():
    assert posts(run(agreed("Vías,,1.2,,Acreditación")))[3] == 2


def test_a_maximum_rounds_down_and_all_rows_of_one_department_hold():
    sheets = agreed("Computación,,,4,Oficinas\ncomputacion,,,2.9,Lo que pidió")
    assert posts(run(sheets))[0] == 2


def test_a_schools_maximum_counts_its_departments_minimums():
    assert posts(run(agreed("Control,,2,,Acreditación\n,Sistemas,,3,Oficinas")))[:2] == [1, 2]


@pytest.mark.parametrize(
    ("rows", "overrides", "cell", "words"),
    [
        ("Calculo I,,1,,Sí", {}, "A2", "Escríbalo como en Resultados"),
        (",Minas,1,,Sí", {}, "B2", "«Básica», «Civil» o «Sistemas»"),
        ("Cálculo,Civil,1,,Sí", {}, "B2", "es de la escuela «Básica»"),
        (",,1,,Sí", {}, "A2", "de quién es el acuerdo"),
        ("Cálculo,,,,Sí", {}, "C2", "no tiene cifras"),
        ("Cálculo,,1,,", {}, "E2", "vacía"),
        ("Cálculo,,3,2,Sí", {}, "C2", "pasa de su máximo, que es 2 (celda D2)"),
        ("Cálculo,,3,,Sí\nCálculo,,,2,No", {}, "C2", "2 (celda D3)"),
        ("Cálculo,,0.5,0.5,Sí", {}, "C2", "se dan de 1 en 1"),
        ("Cálculo,,3,,Sí\n,Básica,,2,No", {}, "D3", "3 para «Cálculo» (celda C2)"),
        (",Civil,4,,Sí", {}, "C2", "solo da para 3"),
        (",Civil,3,,Sí\nEstructuras,,,1,No", {}, "C2", "«Estructuras» (celda D3)"),
        ("Cálculo,,9,,Sí\n,Civil,2,,Sí", {}, "C2", "suman 11, y los cargos disponibles son 10"),
        ("Cálculo,,3,,Sí", {"Presupuesto": 5}, "C2", "cuestan 5,34, y el presupuesto es 5"),
    ],
)
def test_an_agreement_that_cannot_hold_gets_its_cell(rows, overrides, cell, words):
    (found,) = problems(agreed(rows), overrides)
    assert (found.sheet, found.cell) == ("Acuerdos", cell)
    assert words in str(found) and found.remedy


def test_a_budget_needs_the_costs():
    sheets = case("ronda")
    sheets["Constantes"].append(["Presupuesto", "12"])
    sheets["Costo de los cargos"].pop(1)
    (found,) = problems(sheets)
    assert (found.sheet, "«DE»" in found.message) == ("Costo de los cargos", True)
    del sheets["Costo de los cargos"]
    (found,) = problems(sheets)
    assert (found.sheet, found.cell) == ("Constantes", "B5")
    assert "Costo de los cargos" in found.remedy


def test_no_cost_is_invented():
    result = run(case("ronda"), {"Tipos de cargo": "DE, TCV"})
    assert "Costo anual" not in summary(result) and "Costo" not in result["Cargos"][0]
    assert warned(result, "Falta el costo de «TCV»")


def test_dedications_must_divide_each_other():
    (found,) = problems(put(case("ronda"), "Constantes!B3", "DE, MT, TCV"))[:1]
    assert (found.cell, found.kind) == ("B3", ProblemKind.NEEDS_TURNS)
    assert "TCV (0,33)" in found.message and "MT (0,5)" in found.message


def test_agreements_and_a_budget_name_the_constants_to_change():
    sheets = with_sheet("Acuerdos")
    sheets["Constantes"][2:] = [["Presupuesto", "12"]]
    sheets["Costo de los cargos"].append(["TCV", "0.3"])
    found = problems(sheets)
    assert {each.sheet for each in found} == {"Acuerdos", "Constantes"}
    for each in found:
        assert "«Redondeo» en «por turnos» y «Tipos de cargo» en «DE»" in each.remedy


def test_an_absurd_deficit_is_named_before_its_turns_fill_the_memory():
    (found,) = problems(put(case("ronda"), "Indicadores!G2", "900000"))
    assert "«Computación»" in found.message


def equals(rows, positions):
    header = "Departamento,Prioridad,R\n"
    return {"Indicadores": table(header + rows)}, {"Cargos disponibles": positions}


def test_a_tie_at_the_cut_is_reported():
    def notes(positions):
        sheets, constants = equals("B,50,4\nA,50,4", positions)
        report = allocate(sources(sheets), constants | BY_TURNS)
        return " ".join(note for each in report.results for note in each.notes)

    assert "empate de «A» con «B». Aquí decide el orden alfabético" in notes(3)
    assert "El corte cae" not in notes(2)


def test_only_a_tie_that_the_alphabet_decides_is_a_warning():
    """Both pairs have the same Sugeridos, and so the same quotients."""
    by_name, by_priority = (
        run(sheets, constants | BY_TURNS | {"Reparto": "proporcional"})
        for sheets, constants in (equals("B,50,4\nA,50,4", 1), equals("B,50,4\nA,25,8", 1))
    )
    assert warned(by_name, "debe resolverlo el consejo") and not by_priority["Avisos"]
    assert "«B» con «A». Decide la mayor prioridad" in summary(by_priority)["Empate en el corte"]


def test_the_old_rounding_warns_of_positions_that_turns_would_use():
    sheets, constants = equals("A,56.3,5\nB,56.3,5", 8)
    (warning,) = run(sheets, constants)["Avisos"]
    assert "«por turnos»" in warning["Qué hacer"]
    result = run(sheets, constants | BY_TURNS)
    assert (column(result, "Equivalente", "Cargos"), result["Avisos"]) == ([4, 4], [])


def test_positions_left_once_the_deficit_is_covered_get_no_warning():
    assert run(*equals("A,100,2\nB,100,1", 8))["Avisos"] == []


def test_a_post_too_small_for_any_section_is_warned_of():
    """A TCV teaches 30/3 = 10 weighted hours, and no section of escuela has under 12."""
    assert warned(run(case("escuela")), "sin horas para ninguna sección")
    assert not warned(run(case("escuela"), BY_TURNS), "sin horas para ninguna sección")


def test_what_a_waiting_department_is_told_would_bring_it_in():
    """Each promise is tried: the positions, and the change of its own."""
    sheets = case("ronda")
    result = run(sheets)
    first = next(row["Turno"] for row in result["Turnos"] if row["Departamento"] == "Cálculo")
    text = explanation(result, "Cálculo")
    assert f"Su primer turno es el {first}: entraría con {first - 10} cargo" in text
    assert posts(run(sheets, {"Cargos disponibles": first}))[5] == 1
    assert posts(run(sheets, {"Cargos disponibles": first - 1}))[5] == 0
    indicator, value = re.search(r"\((I\d)\) de [\d,]+ a (\d+)", text).groups()
    sheets["Indicadores"][6][sheets["Indicadores"][0].index(indicator)] = value
    assert posts(run(sheets))[5] >= 1
    assert "su déficit debe llegar a 0,50" in explanation(result, "Vías")


def test_a_workbook_that_uses_none_of_it_has_no_list_of_turns():
    result = run(case("escuela"))
    assert "Turnos" not in result and "Propuestos" not in result["Cargos"][0]


@pytest.mark.parametrize(
    "row",
    [
        ["valor", "de baja", "jubilado", "Estado"],
        ["valor", "J", "jubact", "Dedicación"],
        ["incluir", "activo", "", "Estado"],
        ["excluir", "MT", "", "Dedicación"],
        ["rellenar", "", "", "Departamento"],
        ["fijo", "", "Minas", "Escuela"],
        ["encabezado", "Estado", "ignorar", ""],
    ],
)
def test_what_equivalencias_says_of_the_exports_leaves_the_decision_alone(row):
    """Otorgados and the costs share the headers Estado and Dedicación with Profesores."""
    sheets = case("ronda", "ronda-acuerdos")
    expected = run(sheets)["Cargos"]
    sheets["Equivalencias"] = [["Tipo", "Su nombre", "Equivale a", "Columna"], row]
    assert run(sheets)["Cargos"] == expected


def test_no_agreement_and_no_contest_is_taken_for_a_total():
    """The school's row lacks a department, adds up the two above, and even says «Total»."""
    sheets = agreed("Cálculo,,2,,Sí\nFísica,,1,,Suma de pedidos\n,Básica,3,,Total de la escuela")
    sheets["Otorgados"] = table(
        """Ronda,Departamento,Área,Dedicación,Cantidad,Estado
        2024,Control,Redes,DE,1,en concurso
        2024,Física,Óptica,DE,1,en concurso
        2024,Cálculo,,DE,2,en concurso"""
    )
    result = run(sheets)
    assert summary(result)["Acuerdos"] == 3 and not warned(result, "no se cuenta")
    assert by_department(result)["Cálculo"]["R"] == pytest.approx(9.2 - 2)
    sheets["Otorgados"].append(["Total", "", "", "", "4", ""])
    assert {(each.sheet, each.cell[1:]) for each in problems(sheets)} == {("Otorgados", "5")}


@pytest.mark.slow
@needs_office
def test_the_simulator_moves_the_cut_in_libreoffice(tmp_path):
    """Each report is made for other positions than those that are then typed in it."""
    trials = [
        ("", {}, 20, [6, 2, 3, 0, 3, 6]),
        ("", {}, 30, [6, 2, 3, 0, 5, 9]),
        ("", {"Reparto": "proporcional"}, 2.9, [1, 0, 0, 0, 0, 1]),
        ("", HALVES, 10, [5.5, 1, 2.5, 0.5, 0.5, 0]),
        ("", HALVES | {"Presupuesto": 12}, 10, [5.5, 0, 1, 0.5, 0, 0]),
        ("Acuerdos", {}, 10, [3, 1, 3, 0, 0, 3]),
    ]
    paths = [tmp_path / f"{number}.xlsx" for number in range(len(trials))]
    for path, (sheet, overrides, typed, _) in zip(paths, trials, strict=True):
        folder = save_csv(with_sheet(sheet) if sheet else case("ronda"), path.with_suffix(""))
        claustro.allocate(folder, overrides=overrides | {"Cargos disponibles": 6}, output=path)
        workbook = openpyxl.load_workbook(path)
        workbook["Simulador"]["B3"] = typed
        workbook.save(path)
    convert(paths, "xlsx", tmp_path / "out")
    for path, (_, _, typed, expected) in zip(paths, trials, strict=True):
        sheet = openpyxl.load_workbook(tmp_path / "out" / path.name, data_only=True)["Simulador"]
        found = {name.value: given.value for name, given in sheet["A5:B10"]}
        assert [found[name] for name in DEPARTMENTS] == expected
        assert sheet["H3"].value == pytest.approx(typed - sum(expected))
