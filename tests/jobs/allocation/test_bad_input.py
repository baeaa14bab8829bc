import pytest
from hypothesis import given
from hypothesis import strategies as st

from claustro import InputError
from claustro.tables.grid import ErrorValue, Merged, Percent, UnsavedFormula, shown
from tests.support import case, problems, put, run, warned

FAULTS = [
    ("Materias!F2", "tres", "No es un número"),
    ("Inscritos!C3", "-4", "negativo"),
    ("Inscritos!C4", "12,5", "decimales"),
    ("Actividades!E2", "-1", "negativo"),
    ("Actividades!F3", "", "vacía"),
    ("Materias!L3", "0", "cero"),
    ("Materias!M4", "quizá", "«sí» o «no»"),
    ("Constantes!B4", "0", "cero"),
    ("Constantes!B7", "muchos", "No es un número"),
    ("Constantes!B8", "31/02/2013", "No es una fecha"),
    ("Constantes!A6", "Hopp", "¿Quiso decir «Hop»?"),
    ("Profesores!F2", "XX", "«DE», «TC», «MT»"),
    ("Profesores!F3", "", "vacía"),
    ("Profesores!C4", "", "vacía"),
    ("Profesores!H5", "actvo", "¿Quiso decir «activo»?"),
    ("Profesores!B6", "v.000.001", "ya está en B2"),
    ("Profesores!K7", "Computacón", "Si es el mismo que «Computación»"),
    ("Profesores!K8", "#¡REF!", "error de fórmula"),
    ("Inscritos!A2", "IS0001", "no figura en Materias"),
    ("Profesores!I9", ErrorValue("#DIV/0!"), "error de fórmula"),
    ("Materias!G5", UnsavedFormula("1+1"), "no tiene un valor guardado"),
    ("Materias!H6", Percent(0.02), "no va un porcentaje"),
    ("Materias!I7", Merged(2), "combinada"),
    ("Materias!J8", True, "No es un número"),
]


@pytest.mark.parametrize(("reference", "value", "words"), FAULTS)
def test_a_fault_names_sheet_cell_value_and_remedy(reference, value, words):
    (problem,) = problems(put(case("escuela"), reference, value))
    assert f"{problem.sheet}!{problem.cell}" == reference
    assert problem.value == shown(value)
    assert problem.remedy
    assert words in str(problem)


def test_all_faults_come_at_once():
    sheets = case("escuela", "sistema")
    for reference, value, _ in [*FAULTS, ("Reglas!A9", "Altísimo", "")]:
        put(sheets, reference, value)
    found = {f"{problem.sheet}!{problem.cell}" for problem in problems(sheets)}
    assert found == {reference for reference, _, _ in FAULTS} | {"Reglas!A9"}


def test_a_missing_sheet_does_not_hide_other_faults():
    sheets = put(case("escuela"), "Profesores!F2", "XX")
    sheets["Materia"] = sheets.pop("Materias")
    found = {problem.sheet: problem for problem in problems(sheets)}
    assert found.keys() == {"Materias", "Profesores"}
    assert "Si es «Materia»" in found["Materias"].remedy


@pytest.mark.parametrize(
    ("sheet", "name"),
    [
        ("Profesores", "Dedicación"),
        ("Profesores", "Estado"),
        ("Profesores", "Fecha de ingreso"),
        ("Profesores", "Departamento"),
        ("Materias", "Código"),
        ("Materias", "Límite"),
        ("Inscritos", "Código"),
        ("Inscritos", "Inscritos"),
        ("Actividades", "Año"),
        ("Actividades", "PAI"),
        ("Actividades", "Departamento"),
        ("Constantes", "Valor"),
    ],
)
def test_a_missing_column_is_one_problem(sheet, name):
    sheets = case("escuela")
    at = sheets[sheet][0].index(name)
    sheets[sheet] = [row[:at] + row[at + 1 :] for row in sheets[sheet]]
    (problem,) = problems(sheets)
    assert (problem.sheet, problem.message) == (sheet, f"Falta la columna «{name}».")


def test_a_repeated_course_code():
    sheets = case("escuela")
    sheets["Materias"].append(["is00001", *sheets["Materias"][1][1:]])
    assert warned(run(sheets), "cuenta una sola vez") == [("Materias", "A33")]
    (problem,) = problems(put(sheets, "Materias!F33", 5))
    assert problem.cell == "A33"
    assert problem.message == "El código ya está en A2, con otro valor en «HCT»."


@pytest.mark.parametrize(("sheet", "at"), [("Profesores", 10), ("Actividades", 0)])
def test_a_department_missing_from_one_sheet(sheet, at):
    sheets = case("escuela")
    sheets[sheet] = [row for row in sheets[sheet] if row[at] != "Control"]
    (problem,) = problems(sheets)
    assert f"«Control» no figura en {sheet}" in problem.message


def test_a_department_without_the_evaluated_year_does_not_borrow_another():
    (problem,) = problems(put(case("escuela"), "Actividades!B3", 2012))
    assert "«Control» no figura en Actividades de 2013" in problem.message


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([], "Falta decir cuántos cargos"),
        ([["Cargos disponibles", 8], ["Horas disponibles", 80]], "Equivale a 2 cargos"),  # 80 / 40
        ([["Cargos disponibles", 8], ["cargos disponibles", 9]], "ya está en A2"),
        ([["Versión del formato", 99], ["Algo nuevo", 1]], "versión más reciente"),
    ],
)
def test_constants_that_do_not_add_up(rows, words):
    (problem,) = problems(case("indicadores") | {"Constantes": [["Parámetro", "Valor"], *rows]})
    assert words in problem.message


def test_overrides_are_checked_like_cells():
    found = problems(case("escuela"), {"HC": "0", "Cargos": "3", "Año": "1999"})
    assert [(problem.file, problem.value) for problem in found] == [
        ("--fijar", "0"),
        ("--fijar", "Cargos"),
        ("--fijar", "1999"),
    ]


def test_an_override_without_effect_is_flagged():
    assert warned(run(case("indicadores"), {"ReqI": 20}), "No tiene efecto") == [("--fijar", "")]


@pytest.mark.parametrize(
    ("reference", "value"),
    [
        ("Indicadores!F2", -7.68),
        ("Indicadores!E2", 130),
        ("Indicadores!C3", ""),
        ("Indicadores!A4", "a"),
    ],
)
def test_faults_in_given_indicators(reference, value):
    (problem,) = problems(put(case("indicadores"), reference, value))
    assert f"{problem.sheet}!{problem.cell}" == reference


ODD_CELLS = st.sampled_from(
    [None, 0, -1, 1e9, 1e300, 1e-300, True, "*", "Total", "jubilado", "1.000"]
)


@given(st.data())
def test_no_cell_can_cause_anything_but_a_result_or_a_listed_problem(data):
    sheets = case(data.draw(st.sampled_from(["escuela", "indicadores"])), "sistema")
    for _ in range(3):
        row = data.draw(st.sampled_from(sheets[data.draw(st.sampled_from(list(sheets)))][:26]))
        row[data.draw(st.integers(0, len(row) - 1))] = data.draw(
            ODD_CELLS | st.text() | st.floats()
        )
    try:
        result = run(sheets)
    except InputError as error:
        assert error.problems
        assert all(problem.sheet and problem.remedy for problem in error.problems)
    else:
        assert result["Resultados"]
        assert all(0 <= row["Asignados"] <= row["R"] for row in result["Resultados"])
