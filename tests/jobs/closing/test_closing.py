"""Cerrar ronda. The posts of cases/ronda are those worked out in allocation/test_decision.py."""

import random
from collections import Counter
from datetime import date

import pytest

from claustro import InputError
from claustro.jobs.closing.job import close_round
from tests.jobs.closing.helpers import BY_TURNS, closed, constants, set_constant
from tests.support import by_department, case, column, edit, run, sources, table, warned

FACTORS = {"DE": 1, "TC": 1, "MT": 1 / 2, "TCV": 1 / 3}


def test_the_approved_posts_join_otorgados_and_the_agreements_go():
    sheets = case("ronda", "ronda-acuerdos")
    del sheets["Otorgados"]
    following = closed(sheets, {"Ronda": "2025-B"})
    assert sorted(following["Otorgados"][1:]) == [
        ["2025-B", "Computación", None, "DE", 3, "en concurso"],
        ["2025-B", "Control", None, "DE", 1, "en concurso"],
        ["2025-B", "Cálculo", None, "DE", 3, "en concurso"],
        ["2025-B", "Estructuras", None, "DE", 3, "en concurso"],
    ]
    assert following["Acuerdos"][1:] == []
    assert constants(following)["Ronda"] is None


def test_earlier_rows_stay_with_the_users_own_columns():
    sheets = case("ronda", "ronda-acuerdos")
    for number, row in enumerate(sheets["Otorgados"]):
        row.append(f"CF-{number}" if number else "Oficio")
    header, first, *_ = closed(sheets)["Otorgados"]
    assert header[-1] == "Oficio"
    assert first == ["2024", "Computación", None, "DE", 2, "en concurso", "CF-1"]


def test_each_post_has_its_area_and_the_round_is_named_after_the_evaluated_year():
    sheets = case("escuela")
    rows = closed(sheets, BY_TURNS)["Otorgados"][1:]
    areas = {(row[10], row[11]) for row in sheets["Profesores"]}
    assert {row[0] for row in rows} == {"2013"}
    assert {(row[1], row[2]) for row in rows} <= areas
    assert sum(row[4] for row in rows) == 4


def test_without_a_year_the_round_is_named_after_todays():
    assert closed(case("ronda"))["Otorgados"][1][0] == str(date.today().year)


def test_a_typed_name_cannot_be_closed_twice_even_if_it_gave_no_post():
    following = closed(case("ronda"), {"Ronda": "Primera", "Cargos disponibles": 0})
    with pytest.raises(InputError) as raised:
        closed(set_constant(following, "Ronda", "primera"))
    (problem,) = raised.value.problems
    assert (problem.sheet, problem.column) == ("Constantes", "Ronda")
    assert "«primera (2)»" in problem.remedy


def test_a_second_round_of_one_year_gets_a_number_and_an_alert():
    report = close_round(sources(closed(case("escuela"), BY_TURNS)), {})
    assert {row[0] for row in report.results[0].rows} == {"2013 (2)"}
    assert "ATENCIÓN. Este libro ya tiene una ronda cerrada" in report.introduction


def test_an_equivalence_for_the_exports_hides_no_post():
    sheets = case("escuela")
    sheets["Equivalencias"] = table("""
        Tipo,Su nombre,Columna
        incluir,activo,Estado
        incluir,mejoramiento,Estado""")
    assert sum(column(run(closed(sheets, BY_TURNS)), "Por concursos", "Qué cambió")) == -4


# Constants


def with_another_year(sheets, year):
    header, *rows = sheets["Actividades"]
    sheets["Actividades"] = [header, *rows, *([row[0], year, *row[2:]] for row in rows)]
    return sheets


def test_dates_that_the_data_give_anyway_do_not_hold_the_next_round_back():
    following = closed(set_constant(case("escuela"), "Año", 2013))
    assert [constants(following)[name] for name in ("Año", "Fecha de corte")] == [None, None]
    assert constants(following)["Cargos disponibles"] == 4
    assert warned(run(with_another_year(following, 2014)), "Se evalúa el año 2014")


def test_a_date_of_the_users_own_stays_and_is_questioned_once_newer_data_come():
    following = closed(set_constant(case("escuela"), "Fecha de corte", "30/09/2013"))
    assert constants(following)["Fecha de corte"] == date(2013, 9, 30)
    assert not warned(run(following), "sigue como en la ronda anterior")
    later = run(with_another_year(following, 2014))
    assert warned(later, "«Fecha de corte» sigue como en la ronda anterior")


def test_a_year_that_is_not_the_latest_stays():
    following = closed(set_constant(with_another_year(case("escuela"), 2014), "Año", 2013))
    assert constants(following)["Año"] == 2013
    assert warned(run(following), "«Año» sigue como en la ronda anterior")


def test_overrides_go_along_and_hours_replace_positions():
    following = constants(closed(case("ronda"), {"Horas disponibles": 80}))
    assert (following["Cargos disponibles"], following["Horas disponibles"]) == (None, 80)


def test_a_workbook_without_the_new_constants_keeps_its_rounding():
    assert constants(closed(case("indicadores")))["Redondeo"] == "al más cercano"


# Contests


@pytest.mark.parametrize(
    ("granted_in", "now", "cells"),
    [
        ("2024", "2025", []),
        ("2024", "2026", ["F2", "F5"]),
        ("Ronda 2021-B", "20231", ["F2", "F5"]),
        ("Extraordinaria", "2030", []),
        ("7", "Segunda", []),
        ("2090", "Segunda", []),
    ],
)
def test_a_contest_open_for_two_years_gets_a_warning(granted_in, now, cells):
    sheets = edit(case("ronda", "ronda-acuerdos"), "Otorgados", "Ronda", lambda _: granted_in)
    found = warned(run(sheets, {"Ronda": now}), "años en concurso")
    assert found == [("Otorgados", cell) for cell in cells]


def test_a_professor_who_arrived_while_the_post_is_still_in_contest_gets_a_warning():
    following = closed(case("escuela"), BY_TURNS)
    department = following["Otorgados"][1][1]
    colleague = next(row for row in following["Profesores"] if row[10] == department)
    newcomer = ["Nueva", "V-999", "2013-09-01", "", "", "DE", 40, "activo", 0, *colleague[9:]]
    following["Profesores"].append(newcomer)
    assert warned(run(following), "cuenta dos veces") == [("Otorgados", "F2")]
    following["Otorgados"][1][4] -= 1
    assert not warned(run(following), "cuenta dos veces")


# No deficit is funded twice


def random_round(rng, from_records):
    if from_records:
        sheets = edit(case("escuela"), "Inscritos", "Inscritos", lambda _: rng.randint(5, 70))
    else:
        sheets = edit(case("ronda"), "Indicadores", "R", lambda _: round(rng.uniform(0, 7), 1))
        del sheets["Costo de los cargos"]
    rounding, kinds = rng.choice(
        [
            ("por turnos", "DE"),
            ("por turnos", "DE, MT"),
            ("por turnos", "DE, TCV"),
            ("al más cercano", "DE"),
            ("al más cercano", "DE, MT, TCV"),
        ]
    )
    set_constant(sheets, "Redondeo", rounding)
    set_constant(sheets, "Reparto", rng.choice(["por prioridad", "proporcional"]))
    return set_constant(sheets, "Tipos de cargo", kinds), kinds


def check_several_rounds(seed):
    """The deficit left is worked out here from the first R and the rows of Otorgados."""
    rng = random.Random(seed)
    sheets, kinds = random_round(rng, from_records=seed % 2)
    first = {name: row["R"] for name, row in by_department(run(sheets)).items()}
    smallest = min(FACTORS[kind] for kind in kinds.split(", "))
    funded = Counter()
    for number in range(1, 4):
        before = funded
        sheets = closed(sheets, {"Ronda": number, "Cargos disponibles": rng.choice([2, 7, 60])})
        funded = Counter()
        for _, name, _, dedication, quantity, _ in sheets["Otorgados"][1:]:
            funded[name] += FACTORS[dedication] * quantity
        result = run(sheets)
        for name, deficit in first.items():
            left = by_department(result)[name]["R"]
            assert left == pytest.approx(max(0, deficit - funded[name]), abs=1e-9)
            assert funded[name] <= deficit + smallest / 2 + 1e-9
            moved = by_department(result, "Qué cambió")[name]
            assert moved["Por concursos"] == pytest.approx(before[name] - funded[name])
            assert moved["Cargos anteriores"] == pytest.approx(funded[name] - before[name])
    assert sum(funded.values()) > 0


@pytest.mark.parametrize("seed", range(4))
def test_no_deficit_is_funded_twice(seed):
    check_several_rounds(seed)


@pytest.mark.slow
def test_no_deficit_is_funded_twice_in_many_more_faculties():
    for seed in range(4, 44):
        check_several_rounds(seed)
