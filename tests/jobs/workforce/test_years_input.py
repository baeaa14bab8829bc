"""Faults and doubts in a plan of several years: each has its cell, its year and its remedy."""

import pytest

from claustro import InputError
from claustro.jobs.workforce.job import check
from tests.jobs.workforce.helpers import add_column, run, small
from tests.jobs.workforce.test_years import RESTRICTIONS, clerks, faculty, shrinking_faculty
from tests.support import put, sources, summary, table, warned

QUOTAS = "Categoría,Grupo,Sentido,Porcentaje,Año\n"


def only_error(sheets):
    with pytest.raises(InputError) as raised:
        check(sources(sheets))
    (error,) = raised.value.problems
    assert error.remedy
    return f"{error.sheet}!{error.cell}", f"{error.message} {error.remedy}"


@pytest.mark.parametrize(
    ("cell", "value", "where", "words"),
    [
        ("C4", "", "C4", "Escriba su año"),
        ("C4", 2026, "C4", "ya está en C2"),
        ("C4", 2072, "C4", "saltan de 2028 a 2072"),
        ("C4", 27, "C4", "año de cuatro cifras"),
        ("C4", "2027-2028", "C4", "año de cuatro cifras"),
        ("C4", 2027.5, "C4", "año de cuatro cifras"),
        ("A4", "Asistentes", "A4", "No figura en Personal"),
    ],
)
def test_a_bad_row_of_necesidades_gives_one_error(cell, value, where, words):
    place, text = only_error(put(faculty(), f"Necesidades!{cell}", value))
    assert place == f"Necesidades!{where}" and words in text


@pytest.mark.parametrize(
    ("rows", "where", "words"),
    [
        (slice(3, 5), "C4", "añada las filas de 2027"),
        (slice(4, 5), "C3", "Titular tiene necesidad en este año, pero no en 2027"),
        (slice(6, 7), "C5", "pero no en 2028"),
    ],
)
def test_a_missing_year(rows, where, words):
    sheets = faculty()
    del sheets["Necesidades"][rows]
    place, text = only_error(sheets)
    assert place == f"Necesidades!{where}" and words in text


@pytest.mark.parametrize(
    ("rows", "where", "words"),
    [
        ("T,costo,,,1,≤,9,2031", "H2", "solo tiene 2026 a 2028"),
        ("T,costo,,,1,≤,9,pronto", "H2", "año de cuatro cifras"),
        ("T,costo,,,1,≤,9,2026\nT,costo,,,1,≤,9,2026", "H3", "ya está en H2"),
        ("T,costo,,,1,≤,9,\nT,costo,,,1,≤,7,2027", "H2", "2027 ya tiene el suyo en G3"),
        ("T,costo,,,1,≤,9,2026\nT,costo,,,1,≤,,2027", "G3", "vacía"),
        ("T,costo,,,1,≤,9,2026\nT,costo,,,1,,,2027\nT,bajas,,,1,,,", "H4", "de cuál es"),
    ],
)
def test_bad_years_in_restricciones(rows, where, words):
    place, text = only_error(faculty(rows))
    assert place == f"Restricciones!{where}" and words in text


def men_and_women(quotas):
    """Forty men and ten women, who all stay, where fifty people are needed for two years."""
    return {
        "Personal": table("""
            Categoría,Grupo,Actual,Costo de contratación,Costo de baja
            Oficial,H,40,1,1
            Oficial,M,10,1,1"""),
        "Transiciones": table("De,A,Actuales,Contratados\nOficial,Oficial,1,1"),
        "Necesidades": table("Categoría,Mínimo,Año\nOficial,50,2026\nOficial,50,2027"),
        "Cuotas": table(QUOTAS + quotas),
    }


@pytest.mark.parametrize(
    ("rows", "where", "words"),
    [
        ("Oficial,M,≥,40,2025", "E2", "solo tiene 2026 y 2027"),
        ("Oficial,M,≥,40,2027\nOficial,M,≥,50,2027", "E3", "ya está en E2"),
        ("Oficial,M,≥,40,\nOficial,M,≥,50,2027", "E2", "2027 ya tiene la suya en D3"),
    ],
)
def test_bad_years_in_cuotas(rows, where, words):
    place, text = only_error(men_and_women(rows))
    assert place == f"Cuotas!{where}" and words in text


def test_a_year_in_a_plan_that_has_none():
    sheets = small() | {"Restricciones": table(RESTRICTIONS + "T,costo,,,1,≤,99,2026")}
    place, text = only_error(sheets)
    assert place == "Restricciones!H2" and "llene la columna Año de Necesidades" in text


def test_a_retention_over_100_percent():
    place, text = only_error(add_column(faculty(), "Formación", "Permanencia", 95))
    assert place == "Formación!D2" and "entre 0 y 1" in text


def test_de_goes_only_with_formados():
    place, text = only_error(add_column(faculty(), "Restricciones", "De", "Asistente"))
    assert place == "Restricciones!E2" and "solo vale con el Concepto «formados»" in text


def test_no_compromise_trades_off_the_cost_when_dismissals_come_first():
    sheets = add_column(shrinking_faculty(), "Restricciones", "Tolerancia", 1)
    sheets["Constantes"] = table("Parámetro,Valor\nObjetivo,bajas\nCompromiso,Werners")
    assert only_error(sheets)[0] == "Constantes!B3"


def test_data_that_can_do_nothing_get_one_warning_each():
    sheets = faculty("T,bajas,,,1,≤,9,\nP,costo,,,1,≤,999,2026\nP,costo,,,1,≤,999,2028")
    sheets["Constantes"] = table("Parámetro,Valor\nObjetivo,bajas")
    add_column(sheets, "Personal", "Costo de media jornada", 1)
    found = {(each.sheet, each.cell): each.message for each in check(sources(sheets)).warnings}
    assert len(found) == len(check(sources(sheets)).warnings) == 4
    assert "hace falta un Costo de baja" in found["Restricciones", "G2"]
    assert "no tiene fila para 2027" in found["Restricciones", "H4"]
    assert "no hay bajas" in found["Constantes", "B2"]
    assert "no puede sobrar" in found["Personal", "D2"]


def test_a_cost_of_excess_without_a_need():
    sheets = clerks(6)
    sheets["Personal"].append(["Jefe", 3, 1])
    sheets["Transiciones"].append(["Jefe", "Jefe", 1, 1])
    result = run(add_column(sheets, "Personal", "Costo de exceso", "", 5))
    assert warned(result, "Jefe no figura en Necesidades") == [("Personal", "D3")]
    assert summary(result)["Costo total"] == 0


def test_dismissing_some_to_hire_others():
    """Swapping 15 men for women costs 30, as does hiring 30 women, until a hire costs 2."""
    sheets = put(men_and_women("Oficial,M,≥,50,2026"), "Personal!D3", 2)
    words = "En 2026, el plan da de baja a 15 personas de Oficial, y a la vez contrata a 15"
    assert warned(run(sheets), words) == [("Personal", "C2")]


def test_a_surplus_is_told_once_with_its_year_and_its_cause():
    sheets = men_and_women("Oficial,M,≥,60,")
    result = run(put(put(sheets, "Personal!E2", ""), "Personal!E3", ""))
    (warning,) = result["Avisos"]
    assert warning["Aviso"].startswith("Oficial termina en 2026 con 100 personas")
    assert "al quitar «Cuota de M en Oficial» (Cuotas!D2)" in warning["Aviso"]


def test_hiring_ahead_of_a_later_need_is_no_surplus():
    sheets = put(men_and_women("Oficial,M,≥,0,"), "Necesidades!B3", 120)
    sheets["Restricciones"] = table(RESTRICTIONS + "Veda,contratados,,,1,≤,0,2027")
    result = run(sheets)
    assert result["Plan por año"][0]["Plantilla"] == 120 and not result["Avisos"]


def test_a_digit_too_many_in_a_later_year():
    sheets = put(faculty("T,costo,,,1,≥,0,"), "Necesidades!B7", 240)
    assert ("Necesidades", "B7") in warned(run(sheets), "12 veces su plantilla de 2027")
