"""A faculty's own sets and rules, and the faults that they may have."""

import pytest

from tests.support import by_department, case, column, problems, put, run, summary, warned

RULES_HEADER = ["I1", "I2", "I3", "I4", "Prioridad", "Peso"]
# Of (200, 40.2, 44.2, 41.04), by a separate SciPy formulation of the default policy. Salazar,
# García and Márquez print 74.94 in their Tabla 7.
PRIORITY_OF_C = 75.02


@pytest.fixture
def sheets():
    return case("indicadores", "sistema")


def test_a_faculty_changes_its_policy_in_the_sheets(sheets):
    sheets["Conjuntos"][-6:] = [
        ["Prioridad", "Poca", "trapezoidal", 0, 0, 20, 20],
        ["Prioridad", "Mucha", "trapezoidal", 80, 80, 100, 100],
    ]
    sheets["Reglas"] = [
        RULES_HEADER,
        ["MUY ALTO", "*", "cualquiera", "*", "Mucha", None],
        ["*", "*", "*", "*", "Poca", "0,25"],
    ]
    result = run(sheets)
    # B and C: heights 1 and 0.25, so (90 + 0.25·10) / 1.25. A: the middle of Poca alone.
    assert column(result, "Prioridad") == pytest.approx([74, 74, 10])
    assert "propia de este libro (2 reglas)" in summary(result)["Prioridades"]


def test_a_term_called_no_something_is_not_a_negation(sheets):
    sheets["Conjuntos"].append(["I4", "No bajo", "trapezoidal", 40, 40, 100, 100])
    sheets["Conjuntos"].append(["I4", "Poco", "trapezoidal", 0, 0, 40, 40])
    sheets["Reglas"] = [
        RULES_HEADER,
        ["*", "*", "*", "no Bajo", "Muy alta"],
        ["*", "*", "*", "Poco", "Mínima"],
    ]
    # Only C has I4 above 40. Both conclusions are right triangles: 100 − 27/3, and 16/3.
    assert column(run(sheets), "Prioridad") == pytest.approx([91, 16 / 3, 16 / 3])


def test_the_default_policy_is_recognised_in_any_order_and_wording(sheets):
    def whose():
        return summary(run(sheets))["Prioridades"]

    assert "predeterminada" in whose()
    sheets["Reglas"][1:] = [[cell.upper() for cell in rule] for rule in sheets["Reglas"][:0:-1]]
    assert "predeterminada" in whose()
    put(sheets, "Conjuntos!E3", 31)
    assert "propia de este libro" in whose()


def test_one_changed_rule_makes_the_policy_the_facultys_own(sheets):
    result = run(put(sheets, "Reglas!E2", "Alta"))
    assert "propia de este libro" in summary(result)["Prioridades"]


def test_a_blank_condition_is_a_wildcard_with_a_warning(sheets):
    sheets["Reglas"] = [RULES_HEADER, ["*", "", "*", "*", "Mínima"]]
    result = run(sheets)
    # Mínima is a right triangle on 0 to 16, whose centroid is a third of its base.
    assert column(result, "Prioridad") == pytest.approx([16 / 3] * 3)
    assert warned(result, "cualquier término") == [("Reglas", "B2")]


def test_a_missing_rule_names_the_department_and_the_rule(sheets):
    sheets["Reglas"] = [rule for rule in sheets["Reglas"] if rule[1] != "Muy bajo"]
    (problem,) = problems(sheets)
    assert problem.sheet == "Reglas"
    assert "«A»" in problem.message
    # A is (61.4, 0, 82.65, 30.48), and these are the sets that it belongs to most.
    assert "I1 «Moderado», I2 «Muy bajo», I3 «Moderado» e I4 «Moderado»" in problem.remedy


def test_a_value_outside_every_set_names_the_departments_and_the_value(sheets):
    sheets["Conjuntos"][5][5:] = [195, 195]  # I1 Muy alto now ends short of 200, where B and C are
    found = problems(sheets)
    assert [problem.sheet for problem in found] == ["Conjuntos"] * 2
    assert "«C»" in found[1].message
    assert "I1 = 200,00" in found[1].message


@pytest.mark.parametrize(
    ("reference", "value", "words"),
    [
        ("Reglas!B7", "Moderao", "¿Quiso decir «Moderado»?"),
        ("Reglas!D7", "Muy alto", "No es un término de I4"),
        ("Reglas!E7", "*", "No es un término de Prioridad"),
        ("Reglas!E7", "", "vacía"),
        ("Conjuntos!E3", 5, "menor que el punto anterior (10)"),
        ("Conjuntos!G3", 90, "usa a, b y c, y nada más"),
        ("Conjuntos!G2", "", "usa a, b, c y d, y la celda está vacía"),
        ("Conjuntos!C2", "estrella", "«triangular», «trapezoidal»"),
        ("Conjuntos!A2", "I5", "No es un valor conocido"),
        ("Conjuntos!D2", "cero", "No es un número"),
    ],
)
def test_faults_point_at_their_cell(sheets, reference, value, words):
    (problem,) = problems(put(sheets, reference, value))
    assert f"{problem.sheet}!{problem.cell}" == reference
    assert words in str(problem)


def test_an_output_set_without_area_is_refused(sheets):
    (problem,) = problems(put(sheets, "Conjuntos!F20", 0))
    assert (problem.sheet, problem.cell) == ("Conjuntos", "B20")
    assert "no abarca ningún tramo" in problem.message


def test_a_repeated_term_is_refused(sheets):
    sheets["Conjuntos"].append(["I4", "alto", "triangular", 1, 2, 3])
    assert "ya está en B19" in problems(sheets)[0].message


def test_own_sets_must_fit_the_default_rules(sheets):
    del sheets["Reglas"]
    (problem,) = problems(put(sheets, "Conjuntos!B3", "Escaso"))
    assert problem.sheet == "Conjuntos"
    assert "«I1: Bajo»" in problem.message


def test_an_emptied_or_misnamed_rules_sheet_does_not_pass_unnoticed(sheets):
    rules = sheets.pop("Reglas")
    assert warned(run(sheets | {"Reglas 2": rules}), "no usa esta hoja") == [("Reglas 2", "")]
    assert "no tiene datos" in problems(sheets | {"Reglas": rules[:1]})[0].message


def test_contradictory_rules_are_flagged(sheets):
    sheets["Reglas"].append([*sheets["Reglas"][1][:4], "Alta"])
    assert warned(run(sheets), "otra prioridad en E2") == [("Reglas", "E377")]


def test_given_indicators_are_capped(sheets):
    result = run(put(sheets, "Indicadores!B4", 261.7))
    assert by_department(result)["C"]["Prioridad"] == pytest.approx(PRIORITY_OF_C, abs=0.005)
    assert warned(result, "se toma 200") == [("Indicadores", "B4")]


def test_given_and_inferred_priorities_may_mix_with_a_warning(sheets):
    for row, priority in zip(sheets["Indicadores"], ["Prioridad", 99, 0, ""], strict=True):
        row.append(priority)
    result = run(sheets)
    assert column(result, "Prioridad") == pytest.approx([99, PRIORITY_OF_C, 0], abs=0.005)
    assert warned(result, "otras vienen dadas") == [("Indicadores", "G4")]
