"""Figures are worked by hand. `small()` needs 12 hires, which cost 36."""

import pytest

from tests.jobs.workforce.company_in_scipy import least_cost
from tests.jobs.workforce.helpers import add_column, company, faults, run, small
from tests.support import column, put, summary, warned

CAP = ["Tope", "contratados", "", "", 1, "como máximo"]


def test_one_category_and_no_groups():
    result = run(small())
    assert summary(result)["Costo total"] == 36  # 6 stay, so 12 are hired for 6 more
    assert result["Precios sombra"][1]["Precio sombra"] == 6  # one more clerk takes two hires
    assert not {"Conflicto", "Barrido"} & result.keys()


def test_training_takes_people_out_of_one_category_and_into_another():
    sheets = small()
    sheets["Personal"].append(["Jefe", 0, 100])
    sheets["Transiciones"].append(["Jefe", "Jefe", 1, 1])
    sheets["Necesidades"].append(["Jefe", 2])
    sheets["Formación"] = [["De", "A", "Costo"], ["Oficial", "Jefe", 5]]
    result = run(sheets)
    assert summary(result)["Costo total"] == 16 * 3 + 2 * 5  # 4 more hires replace 2 trainees
    assert [list(row.values()) for row in result["Formados"]] == [["Oficial", "Jefe", None, 2, 10]]


def test_a_category_without_a_row_for_a_group_is_reached_by_training():
    """Two women are trained at 5 each. Replacing them takes four hires of women, at 2 each."""
    sheets = small()
    sheets["Personal"] = [
        ["Categoría", "Grupo", "Actual", "Costo de contratación"],
        ["Oficial", "Hombres", 10, 3],
        ["Oficial", "Mujeres", 10, 2],
        ["Jefe", "Hombres", 0, 100],
    ]
    sheets["Transiciones"].append(["jefe", "JEFE", 1, 1])
    sheets["Necesidades"].append(["Jefe", 2])
    sheets["Formación"] = [["De", "A", "Costo"], ["Oficial", "Jefe", 5]]
    sheets["Cuotas"] = [
        ["Categoría", "Grupo", "Sentido", "Porcentaje"],
        ["Jefe", "mujeres", "exacto", 100],
    ]
    result = run(sheets)
    assert column(result, "Plantilla", "Plan") == [6, 6, 0, 2]
    assert column(result, "Costo", "Plan") == [0, 8, 0, 10]


def test_no_plan_at_any_grade():
    result = run(small([*CAP, 5, 5, 10]))
    assert (summary(result)["Estado"], summary(result)["Costo total"]) == ("Infactible", None)
    assert next(iter(result)) == "Conflicto" and "Plan" not in result
    assert set(column(result, "Estado", "Barrido")) == {"Infactible"}
    assert list(result["Reparaciones"][0].values())[:4] == ["Tope", 5, 12, 36]


def test_where_feasibility_begins():
    result = run(small([*CAP, 5, 5, 25]))  # 12 is reached at μ = 7/20
    assert summary(result)["Menor μ con solución"] == pytest.approx(0.35, abs=2e-6)
    assert column(result, "Costo", "Barrido") == [None] * 4 + [36] * 7
    assert "Ninguna reparación mejora" in summary(result)["Reparación"]
    at_low_grade = run(small([*CAP, 5, 5, 25]), μ=0.2)
    assert summary(at_low_grade)["Estado"] == "Infactible"
    assert column(at_low_grade, "Valor actual", "Reparaciones") == [9]  # 5 + 0.2·20


def test_a_budget_and_a_fuzzy_cost():
    """12 hires cost 12·(3 − μ), which is 30 at μ = 0.5 and 24 at μ = 1."""
    sheets = small(["Presupuesto", "costo", "", "", 1, "como máximo", 30])
    add_column(add_column(sheets, "Personal", "Desde", 3), "Personal", "Hasta", 2)
    result = run(sheets)
    assert summary(result)["Menor μ con solución"] == pytest.approx(0.5, abs=2e-6)
    assert summary(result)["Costo total"] == 24


def test_a_tolerance_is_used_as_little_as_possible():
    """12 hires pass the cap by 2, a quarter of its tolerance."""
    result = run(small([*CAP, 10, "", "", 8]))
    assert [summary(result)[key] for key in ("Satisfacción", "Costo total")] == [0.75, 36]


def test_a_model_that_fails_only_in_whole_people():
    """No whole number lies between 12.2 and 12.5: the floor falls to 12, or the cap rises to 13."""
    sheets = small([*CAP, 12.5], ["Piso", "contratados", "", "", 1, "al menos", 12.2])
    assert summary(run(sheets))["Estado"] == "Óptimo"
    result = run(sheets, Enteros="sí")
    assert "solo en números enteros" in summary(result)["Motivo"]
    assert sorted(column(result, "Valor necesario", "Reparaciones")) == [12, 13]


def test_needs_and_laws_are_repaired_only_when_not_rigid():
    sheets = add_column(
        add_column(company(), "Necesidades", "Rígida", "no"), "Cuotas", "Rígida", "no"
    )
    result = run(sheets)
    men = 152 * 0.625 + 23 * 0.0077 + 500 * 0.8265  # all the male operators there can be
    needed = {row["Restricción"]: row["Valor necesario"] for row in result["Reparaciones"]}
    assert needed == pytest.approx(
        {
            "Necesidad de Operadores": men / 0.2,
            "Cuota de Mujeres en Operadores": 100 * (1 - men / 3030),
            "Tope de operadores": 500 + (606 - men) / 0.8265,
        },
        abs=1e-4,
    )
    (least,) = result["Cambio mínimo"]  # 97.6 people over the quota, against 118 more hires
    assert least["Qué hacer"] == "Subir «Cuota de Mujeres en Operadores» de 80 % a 83,23 %."
    typed = run(put(sheets, "Cuotas!D2", least["Valor necesario"] + 1e-6), Valores_borrosos="no")
    cost = next(row["Costo"] for row in result["Reparaciones"] if "Cuota" in row["Restricción"])
    assert summary(typed)["Costo total"] == pytest.approx(cost, abs=0.01)


def test_separate_conflicts_are_listed_and_need_a_change_each():
    sheets = company()
    sheets["Restricciones"].append(
        ["Pocos gerentes", "plantilla", "Gerentes", "", 1, "≤", 20] + [""] * 3
    )
    result = run(sheets)
    assert set(column(result, "Conflicto", "Conflicto")) == {1, 2}
    assert set(column(result, "Valor necesario", "Reparaciones")) == {None}
    assert any("de 500 a 618,06" in text for text in column(result, "Qué hacer", "Reparaciones"))
    changes = {row["Restricción"]: row["Valor necesario"] for row in result["Cambio mínimo"]}
    expected = {
        # The male operators who remain, and the hires who stay, must be 20 % of 3030.
        "Tope de operadores": (606 - 152 * 0.625 - 23 * 0.0077) / 0.8265,
        # The male managers who remain may be at most 75 %.
        "Pocos gerentes": (28 * 0.904 + 23 * 0.0094) / 0.75,
    }
    assert changes == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    ("choice", "rates"),
    [("de menor a mayor", (0.5, 0.6)), ("de la antigua a la nueva", (0.6, 0.5))],
)
def test_the_fuzzy_matrix_from_the_two_policies(choice, rates):
    """Six more clerks take 6/rate hires, at 3 each."""
    costs = column(run(small(), Matriz_borrosa=choice), "Costo", "Barrido")
    assert (costs[0], costs[-1]) == pytest.approx([3 * 6 / rate for rate in rates])


@pytest.mark.parametrize(
    ("cell", "value", "where", "words"),
    [
        ("Transiciones!C2", "1.2", "Transiciones!C2", "demasiado grande"),
        ("Transiciones!E2", "-0.1", "Transiciones!E2", "negativo"),
        ("Transiciones!C3", "0.4", "Transiciones!C3", "suman 102,5 %"),  # with 0.625
        ("Transiciones!D3", "0.2", "Transiciones!D3", "suman 102,65 %"),  # with 0.8265
        ("Transiciones!F4", "0.1", "Transiciones!F4", "100,5 % con μ = 1"),  # with 0.905
        ("Transiciones!E4", "0.1", "Transiciones!E4", "100,5 % con μ = 0"),
        ("Transiciones!F2", "", "Transiciones!F2", "Falta «Hasta»"),
        ("Transiciones!B3", "Operadores", "Transiciones!A3", "ya está en A2"),
        ("Transiciones!B3", "Supervisor", "Transiciones!B3", "No figura en Personal"),
        ("Personal!B3", "hombres", "Personal!A3", "ya están en A2"),
        ("Personal!A2", "Operador", "Personal!C2", "no figura en Transiciones"),
        ("Personal!B3", "", "Personal!B3", "vacía"),
        ("Cuotas!B2", "Mujer", "Cuotas!B2", "No figura en Personal"),
        ("Formación!B2", "Operadores", "Formación!B2", "otra categoría"),
        ("Necesidades!A3", "operadores", "Necesidades!A3", "ya está en A2"),
        ("Restricciones!G4", "", "Restricciones!G4", "vacía"),
        ("Restricciones!G3", "7", "Restricciones!G3", "ya rige G2"),
    ],
)
def test_bad_input(cell, value, where, words):
    found = faults(put(company(), cell, value))
    assert list(found) == [where] and words in found[where]


def test_rates_that_pass_100_only_between_the_ends():
    sheets = company()
    sheets["Transiciones"][1][4:] = "0.2", "0.8", "exponencial"
    sheets["Transiciones"][2][4:] = "0.8", "0.2", "lineal"
    (message,) = faults(sheets).values()
    assert "con μ = 0,34348" in message  # 1/2 − 1/(e² − 1)


def test_doubtful_input_gets_a_warning():
    sheets = put(put(company(), "Cuotas!D3", "0.8"), "Transiciones!C2", "") | {"Formación": []}
    del sheets["Personal"][6], sheets["Transiciones"][7]
    sheets["Restricciones"].append(["Nadie", "formados", "Operadores", "", 1, "≤", 9] + [""] * 3)
    result = run(sheets, Meta=1, Tolerancia_de_la_meta=1)
    for words in (
        "muy bajo",
        "No hay fila de Gerentes (Mujeres)",
        "nadie permanece en esa",
        "siempre 0",
    ):
        assert warned(result, words), words
    assert warned(result, "En blanco vale 0") == [("Transiciones", "C2")]
    assert warned(result, "está vacía") == [("Formación", "")]
    assert warned(result, "No tiene efecto")


def test_the_order_of_the_rows_changes_no_cost():
    sheets = {name: [rows[0], *reversed(rows[1:])] for name, rows in company().items()}
    assert summary(run(sheets))["Costo total"] == pytest.approx(least_cost(1), abs=0.005)
