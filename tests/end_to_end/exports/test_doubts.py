"""What may make the result wrong is said with its cause, and on Resultados itself."""

from datetime import datetime

import pytest

from claustro.jobs.allocation.job import allocate
from tests.end_to_end.exports.forms import EQUIVALENCE_HEADER, HOURS
from tests.support import (
    BY_TURNS,
    assert_is_the_school,
    by_department,
    case,
    column,
    edit,
    problems,
    put,
    run,
    sources,
    warned,
)


def alerts(sheets, overrides=None):
    return " ".join(allocate(sources(sheets), overrides or {}).results[0].alerts)


def advice(result):
    return " ".join(column(result, "Qué hacer", "Avisos"))


def with_column(sheets, name, header, value):
    sheets[name] = [[*sheets[name][0], header], *([*row, value(row)] for row in sheets[name][1:])]
    return sheets


def with_rules(sheets, *rows):
    return sheets | {
        "Equivalencias": [EQUIVALENCE_HEADER, *([*row, *[""] * 5][:5] for row in rows)]
    }


def twice(header, first, second, more=0):
    """Return the school without sections, with each row once for each of two values."""
    sheets = case("escuela")
    rows = [["Código", "Inscritos", header]]
    for value, extra in ((first, 0), (second, more)):
        rows += [
            [code, int(count) + extra, value] for code, _, count, *_ in sheets["Inscritos"][1:]
        ]
    return sheets | {"Inscritos": rows}


def scaled_hours(factor):
    sheets = case("escuela")
    for header in HOURS:
        edit(sheets, "Materias", header, lambda hours: int(hours) * factor)
    return sheets


def test_the_school_raises_no_doubt():
    assert alerts(case("escuela")) == ""


def test_a_terms_hours():
    text = alerts(scaled_hours(16))
    assert "horas de todo el período" in text and "«Control» se lleva el 100 %" in text
    assert_is_the_school(run(scaled_hours(16), {"Semanas del período": 16}))
    assert "quizá ya eran semanales" in alerts(case("escuela"), {"Semanas del período": 16})
    assert "Semanas del período" in problems(scaled_hours(100))[0].remedy


def test_fractions_of_a_day():
    assert "0,125 sería 3 horas" in alerts(scaled_hours(1 / 24))
    sheets = edit(case("escuela"), "Profesores", "Carga administrativa", lambda h: int(h) / 24)
    assert "En «Carga administrativa» hay horas que parecen fracciones" in alerts(sheets)


def test_one_course_that_makes_a_departments_need():
    text = alerts(put(case("escuela"), "Inscritos!C2", 4000))
    assert "viene de la materia IS00001" in text and "4 051 inscritos" in text  # 4000 + 37 + 14


def test_a_need_far_below_the_staff():
    sheets = case("escuela")
    sheets["Inscritos"] = sheets["Inscritos"][:5]
    assert "que faltan en los datos" in alerts(sheets)


@pytest.mark.parametrize(
    ("sheets", "words", "rule"),
    [
        (twice("Vigencia", "2013-1", "2012-2", 3), "«Vigencia» parece ser «Período»", None),
        (twice("Bloque", "Alfa", "Beta", 3), "«Bloque»", ["incluir", "Alfa", "", "Bloque"]),
        (
            twice("Clase de grupo", "Teoría", "Laboratorio", 1),
            "más de una vez",
            ["incluir", "Teoría", "", "Clase de grupo"],
        ),
        (twice("Nota", "", ""), "ninguna columna de sección", None),
    ],
    ids=["term", "unknown word", "kind of class", "no section"],
)
def test_the_same_students_in_two_rows(sheets, words, rule):
    assert words in alerts(sheets)
    if rule:
        assert_is_the_school(run(with_rules(sheets, rule)))


def test_laboratory_groups_that_do_not_match_their_lectures():
    sheets = edit(case("escuela"), "Inscritos", "Sección", lambda number: f"T{number}")
    sheets["Inscritos"].append(["IS00001", "", "88", "L1", ""])
    assert "Su nombre «L*», Columna «Sección»" in advice(run(sheets))
    assert_is_the_school(run(with_rules(sheets, ["excluir", "L*", "", "Sección"])))


def test_sections_lettered_as_far_as_l_are_all_counted():
    sheets = case("escuela")
    sheets["Inscritos"][1:4] = [
        ["IS00001", "", count, letter, ""] for count, letter in ((46, "K"), (46, "L"))
    ]
    assert_is_the_school(run(sheets))  # 92 students need 4 sections of 25, as 91 do


def test_a_section_listed_per_degree_with_each_degrees_students():
    sheets = case("escuela")
    sheets["Inscritos"] = [["Código", "Sección", "Inscritos", "Carrera"]] + [
        [code, section, part, degree]
        for code, _, count, section, _ in sheets["Inscritos"][1:]
        for part, degree in ((int(count) - 3, "Civil"), (3, "Minas"))
    ]
    result = run(sheets)
    assert_is_the_school(result)
    assert warned(result, "se suman") == [("Inscritos", "B3")]


def test_an_unused_column_that_marks_electives():
    sheets = put(case("escuela"), "Materias!M1", "Carácter")
    edit(sheets, "Materias", "Carácter", {"sí": "Optativa", "no": "Obligatoria"}.get)
    assert "«Carácter» parece ser «Optativa»" in alerts(sheets)
    assert "Tipo «encabezado», Su nombre «Carácter», Equivale a «Optativa»" in advice(run(sheets))
    assert_is_the_school(run(with_rules(sheets, ["encabezado", "Carácter", "Optativa"])))


@pytest.mark.parametrize("name", ["Profesores (2)", "Hoja7"])
def test_more_of_a_table_in_another_sheet(name):
    sheets = case("escuela")
    header, *rows = sheets["Profesores"]
    sheets |= {"Profesores": [header, *rows[:-3]], name: [["Contratados"], header, *rows[-3:]]}
    assert f"«{name}» tiene los encabezados de Profesores" in alerts(sheets)
    assert alerts(with_rules(sheets, ["hoja", name, "ignorar"])) == ""
    stacked = with_rules(sheets, ["hoja", name, "Profesores"])
    assert_is_the_school(run(stacked))
    (problem,) = problems(put(stacked, f"{name}!B4", "V-00000001"))
    assert (problem.sheet, problem.cell) == (name, "B4")
    assert "B2 de «Profesores»" in problem.message


def test_a_stacked_sheet_that_did_not_come():
    sheets = case("registro")
    sheets["Nómina ordinarios"] += sheets.pop("Nómina contratados")[1:]
    assert "No se encuentra «Nómina contratados»" in alerts(sheets)


def test_a_rule_that_does_nothing():
    assert "Ninguna hoja tiene la columna «Situasión»" in alerts(
        with_rules(case("escuela"), ["excluir", "Cancelada", "", "Situasión"])
    )
    result = run(with_rules(case("escuela"), ["excluir", "Decanato", "", "Departamento"]))
    assert warned(result, "Ninguna fila tiene ese valor") == [("Equivalencias", "B2")]


def test_a_lone_blank_among_hours():
    assert warned(run(put(case("escuela"), "Materias!F9", "")), "se toma como 0") == [
        ("Materias", "F9")
    ]


def test_an_absent_column_of_hours_is_zeros_but_a_misspelt_one_is_an_error():
    zeros = edit(case("escuela"), "Materias", "HRE", lambda _: 0)
    absent = case("escuela")
    absent["Materias"] = [row[:10] + row[11:] for row in absent["Materias"]]
    assert run(absent)["Resultados"] == run(zeros)["Resultados"]
    assert warned(run(absent), "Falta la columna «HRE»")
    assert (
        "Si es «Horas lab.»"
        in problems(put(case("escuela"), "Materias!G1", "Horas lab."))[0].remedy
    )


def test_only_some_departments_with_their_sections():
    sheets = with_rules(case("escuela"), ["incluir", "Computación", "", "Departamento"])
    result = run(sheets, BY_TURNS)
    assert column(result, "R") == pytest.approx([12.1])
    assert len(result["Avisos"]) == 4  # one for each sheet


def test_what_matches_nothing_is_set_aside_on_request():
    sheets = case("escuela")
    sheets["Inscritos"] += [
        ["X1", "", "9", "1", ""],
        ["X1", "", "4", "2", ""],
        ["X2", "", "1", "1", ""],
    ]
    sheets["Profesores"].append(
        ["Z", "V-900", "2000-01-01", "", "", "DE", "", "activo", "0", "", "Rectorado", ""]
    )
    sheets["Actividades"].append(["Museo", "2013", *["5"] * 6])
    assert len(problems(sheets)) == 5
    result = run(sheets, {"Apartar lo que no coincide": "sí"} | BY_TURNS)
    assert_is_the_school(result)
    (summary,) = column(result, "Aviso", "Avisos")
    assert "3 filas de Inscritos con 14 inscritos" in summary and "con 1 profesor" in summary
    assert column(result, "Valor", "Apartados") == ["X1", "X2", "Rectorado", "Museo"]


def test_the_sections_really_opened():
    sheets = case("escuela")
    sheets["Inscritos"] += [["IS00001", "", "0", "4", ""], ["IS00001", "", "40", "1", "Docente 2"]]
    loads = run(sheets, {"Secciones": "abiertas"})["Carga por materia"]
    sections = {row["Código"]: row["Secciones"] for row in loads}
    assert (sections["IS00001"], sections["IS00002"]) == (3, 1)  # computed, they would be 4 and 3


def test_a_scenario_sees_the_mended_records():
    sheets = edit(case("escuela"), "Materias", "Código", lambda code: float(f"61.{code[-2:]}"))
    edit(sheets, "Inscritos", "Código", lambda code: f"61.{code[-2:]}")
    sheets["Materias"].insert(1, list(sheets["Materias"][5]))
    scenario = {
        "Escenarios": [
            ["Escenario", "Departamento", "Cambio", "Porcentaje", "Valor"],
            ["Más", "Computación", "inscritos", 50, ""],
        ]
    }

    def compared(given):
        return allocate(sources(given | scenario), {}, wanted=["escenarios"]).as_json()[
            "Comparación"
        ]

    assert compared(sheets) == compared(case("escuela"))


def test_a_code_that_excel_changed_is_blamed_at_its_own_cell():
    sheets = put(case("escuela"), "Materias!A2", datetime(2013, 3, 1))
    (problem,) = problems(sheets)
    assert (problem.sheet, problem.cell) == ("Materias", "A2")
    edit(
        sheets,
        "Inscritos",
        "Código",
        lambda code: {"IS00001": "1-03", "IS00002": "1E5"}.get(code, code),
    )
    result = run(put(sheets, "Materias!A3", 100000.0))
    assert_is_the_school(result)
    assert warned(result, "hoja de cálculo cambió este código") == [("Materias", "A2")]


def test_a_number_that_may_be_either_of_two_codes_is_an_error():
    sheets = put(put(case("escuela"), "Materias!A2", "6.1"), "Materias!A3", "6.10")
    edit(
        sheets, "Inscritos", "Código", lambda code: 6.1 if code in ("IS00001", "IS00002") else code
    )
    assert {"«6.1» o «6.10»" in problem.message for problem in problems(sheets)} == {True}


def test_filling_a_column_leaves_a_scenarios_blank_meaning_all():
    rows = [
        ["Escenario", "Departamento", "Cambio", "Porcentaje", "Valor"],
        ["A", "Control", "inscritos", 50, ""],
        ["B", "", "inscritos", 50, ""],
    ]
    plain = case("escuela") | {"Escenarios": rows}
    filled = with_rules(plain, ["rellenar", "", "", "Departamento"])
    first, second = (
        allocate(sources(each), {}, wanted=["escenarios"]).as_json() for each in (plain, filled)
    )
    assert first["Comparación"] == second["Comparación"]
    assert by_department(second)["Computación"]["R"] == pytest.approx(12.1)


def test_equal_halves_under_labels_that_say_nothing():
    sheets = case("escuela")
    sheets["Inscritos"] += [[*row[:3], f"5{row[3]}", ""] for row in sheets["Inscritos"][1:]]
    assert "unas secciones suman los mismos inscritos" in alerts(sheets)


@pytest.mark.parametrize(
    ("header", "void", "usual"),
    [
        ("Estado", "Cancelada por baja matrícula", "Abierta"),
        ("Anulada", "X", ""),
        ("Activa", "N", "S"),
    ],
)
def test_marks_of_a_cancelled_section(header, void, usual):
    sheets = with_column(case("escuela"), "Inscritos", header, lambda row: usual)
    sheets["Inscritos"].append(["IS00001", "", "30", "9", "", void])
    assert f"1 fila con «{void}»" in alerts(sheets)
    assert_is_the_school(run(with_rules(sheets, ["excluir", void, "", header])))
    assert f"1 fila con «{void}»" in alerts(with_rules(sheets, ["excluir", "Otra", "", header]))


def test_a_low_demand_is_no_cancellation():
    sheets = with_column(
        case("escuela"), "Materias", "Demanda", lambda row: "Baja" if row[5] == "2" else "Alta"
    )
    assert alerts(sheets) == ""


def test_an_inclusion_that_reaches_further_than_meant():
    sheets = with_column(case("escuela"), "Inscritos", "Estado", lambda row: "Activo")
    sheets["Inscritos"].append(["IS00001", "", "30", "9", "", "Cerrado"])
    assert "de varias hojas" in alerts(with_rules(sheets, ["incluir", "Activo", "", "Estado"]))
    assert_is_the_school(run(with_rules(sheets, ["incluir", "Activo", "", "Estado", "Inscritos"])))


def test_a_department_is_excluded_by_the_users_header_in_every_sheet():
    sheets = case("registro")
    sheets["Equivalencias"].append(["excluir", "Control", "", "Unidad académica"])
    assert column(run(sheets), "R") == pytest.approx([6.2333, 12.1], abs=1e-4)


def test_rows_that_go_on_in_another_sheet_without_headers():
    sheets = case("escuela")
    rows = sheets["Profesores"]
    assert "sin encabezados" in alerts(sheets | {"Profesores": rows[:-5], "Hoja2": rows[-5:]})


def test_excluding_somebody_by_name_names_nobody_in_the_report_without_names():
    rules = ["excluir", "Docente 1", "", "Nombre"], ["excluir", "Docente 999", "", "Nombre"]
    result = run(with_rules(case("escuela"), *rules), {"Datos personales": "no"})
    assert column(result, "Celda", "Apartados") == ["A2"]
    assert "Docente" not in str(result)
