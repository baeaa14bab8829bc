"""Known figures: those of a separate SciPy formulation for the school, and others by hand."""

import pytest
from pytest import approx

from tests.jobs.projection.helpers import (
    HORIZON,
    NO_HIRES,
    YEARLY,
    by_year,
    faculty,
    projected,
    school,
    with_column,
)
from tests.support import by_department, case, column, edit, run, summary, table


def weighted(result):
    return [summary(result)[f"Déficit ponderado {plan}"] for plan in (NO_HIRES, YEARLY, HORIZON)]


@pytest.mark.parametrize("solver", ["HiGHS", "CBC"])
def test_the_schools_three_figures(solver):
    """No paper prints them. They come from a separate SciPy formulation of the model."""
    result = projected(school(), {"Solver": solver})
    assert weighted(result) == approx([31.6148, 15.2628, 4.7470], abs=5e-5)
    assert (summary(result)["Estado"], summary(result)["Solver"]) == ("Óptimo", solver)
    assert "nunca da más que los Sugeridos" in summary(result)["Qué se gana"]
    assert result["Avisos"] == []


def test_staff_is_each_professors_chance_of_staying():
    """One reaches 25 years in 2022, and the other 30 in 2021."""
    result = projected(faculty({"A": (50, 2, [23, 29])}, [0, 0, 0], "25,20\n30,50"))
    assert by_year(result, "Planta") == approx([1 + 0.5, 0.8 + 0.25, 0.64 + 0.125])
    assert by_year(result, "Retiros") == approx([0.5, 0.45, 0.285])
    assert result["Mapa de retiros"][0]["Pérdida (%)"] == approx(100 * 1.235 / 2)


def test_enrolment_compounds_unrounded_and_binary_noise_opens_no_section():
    """100 students become 110, 121 and 133.1, and 100·1.1 is a little over 110 in binary."""
    result = projected(faculty({"A": (50, 10, [1])}, [0, 0, 0], growth=10))
    assert by_year(result, "Necesidad") == [11, 13, 14]


def test_a_departments_own_growth_replaces_the_facultys():
    sheets = faculty({"A": (50, 10, [1]), "B": (50, 10, [1])}, [0, 0, 0], growth=10)
    sheets["Supuestos por departamento"] = table("Departamento,Año,Crecimiento\nb,2022,-50\nB,,0")
    result = projected(sheets)
    assert by_year(result, "Inscritos", "A") == approx([110, 121, 133.1])
    assert by_year(result, "Inscritos", "B") == approx([100, 50, 50])


@pytest.mark.parametrize("constants", [{}, {"Ssp": 1.5}, {"Semanas del período": 2, "HC": 15}])
def test_need_is_what_the_allocation_finds_with_that_enrolment(constants):
    sheets = school() | {"Ponderación": table("Desde,FPHCT\n15,2\n22,3.5\n30,5")}
    sheets["Proyección"] = table("Año,Cargos,Crecimiento\n2014,0,0\n2015,0,100")
    sheets["Retiro"] = table("Desde,Probabilidad\n0,0")
    result = projected(sheets, constants)
    today = by_department(run(sheets, constants))
    doubled = by_department(
        run(edit(sheets, "Inscritos", "Inscritos", lambda n: 2 * int(n)), constants)
    )
    for name in today:
        expected = [today[name]["R"], doubled[name]["R"]]
        assert by_year(result, f"Déficit {NO_HIRES}", name) == approx(expected)


def test_open_sections_fill_up_before_another_opens():
    """Four sections hold 20 students, and have room for 40."""
    sheets = faculty({"A": (50, 2, [1])}, [0] * 4)
    sheets["Inscritos"] = [["Código", "Inscritos", "Sección"], *(["A", 5, n] for n in range(4))]
    for row, growth in zip(sheets["Proyección"][1:], (0, 100, 10, -80), strict=True):
        row[2] = growth
    assert by_year(projected(sheets, {"Secciones": "abiertas"}), "Necesidad") == [4, 4, 5, 2]


def two_departments(positions):
    """A loses its two professors in 2022. B, of half its priority, lacks one from the start."""
    return faculty({"A": (100, 2, [23, 23]), "B": (50, 2, [1])}, positions)


def test_the_horizon_opens_positions_ahead_of_retirements_and_says_so():
    result = projected(two_departments([2, 0, 0, 0]))
    assert by_year(result, f"Cargos {HORIZON}", "A") == approx([2, 0, 0, 0])
    assert by_year(result, f"Cargos {YEARLY}", "B") == approx([0.5, 0, 0, 0])
    # Filling B at once would leave A's 6. So 4 are gained by foresight, and 1 by the cap.
    assert weighted(result) == approx([6 + 2, 6 + 1, 2])
    assert "de 7,00 a 2,00" in (sentence := summary(result)["Qué se gana"])
    assert "gana 4,00 porque abre los cargos pensando" in sentence
    assert "y 1,00 porque atiende primero todo el déficit" in sentence


def test_spare_positions_are_not_opened_and_the_others_as_late_as_can_be():
    result = projected(two_departments([9, 9, 9]))
    assert by_year(result, f"Cargos {HORIZON}", "A") == approx([0, 2, 0])
    assert by_year(result, f"Cargos {HORIZON}", "B") == approx([1, 0, 0])
    assert by_department(result, "Calendario de cargos")["A"]["2022"] == approx(2)


def test_equal_priorities_share_in_proportion_to_what_they_lack():
    result = projected(faculty({"A": (60, 3, [1]), "B": (60, 7, [1])}, [4, 0]))
    assert column(result, "Total", "Calendario de cargos") == approx([1, 3])


def test_vacated_positions_return_in_their_year():
    result = projected(two_departments([0, 0, 0]), {"Reposición": 50})
    assert by_year(result, "Cargos del año") == [0, 1, 0]
    for plan in (YEARLY, HORIZON):
        assert by_year(result, f"Déficit {plan}", "A") == approx([0, 1, 1])


def test_unused_positions_carry_over():
    result = projected(two_departments([3, 0, 0]), {"Acumular cargos": "sí"})
    assert by_year(result, f"Cargos {YEARLY}", "A") == approx([0, 2, 0])
    assert by_year(result, f"Cargos {YEARLY}", "B") == approx([0.5, 0.25, 0.125])
    assert by_year(result, f"Cargos {HORIZON}") == approx([1, 2, 0])


def test_a_position_that_waits_to_be_filled_is_not_opened_twice():
    result = projected(two_departments([9, 9, 9, 9]), {"Años de espera": 1})
    assert by_year(result, f"Cargos {YEARLY}", "A") == approx([0, 2, 0, 0])
    assert by_year(result, f"Déficit {YEARLY}", "A") == approx([0, 2, 0, 0])
    assert by_year(result, f"Cargos {HORIZON}", "A") == approx([2, 0, 0, 0])
    assert by_year(result, f"Déficit {HORIZON}") == approx([1, 0, 0, 0])


def test_a_later_budget_limits_earlier_hires_in_both_plans():
    """In 2023 the one who stays costs 120, which leaves 150 for hires at 100."""
    sheets = with_column(two_departments([9, 9, 9]), "Proyección", "Presupuesto", [None, None, 270])
    with_column(sheets, "Proyección", "Costo por cargo", [110, None, 120])
    with_column(sheets, "Proyección", "Costo por cargo nuevo", [100, None, None])
    result = projected(sheets)
    assert by_year(result, f"Cargos {HORIZON}", "A") == approx([0, 1.5, 0])
    assert by_year(result, f"Nómina {HORIZON}") == approx([330, 260, 270])
    assert by_year(result, f"Cargos {YEARLY}") == approx([0.5, 1, 0])


def test_offices_are_freed_by_retirements_and_added_in_their_year():
    sheets = two_departments([9, 0, 9])
    sheets["Supuestos por departamento"] = table("""
        Departamento,Año,Oficinas
        A,,2
        B,,1
        B,2023,5""")
    result = projected(sheets)
    assert by_year(result, f"Cargos {HORIZON}", "A") == approx([0, 0, 2])
    assert by_year(result, f"Cargos {HORIZON}", "B") == approx([0, 0, 1])
    assert by_year(result, f"Cargos {YEARLY}", "B") == approx([0, 0, 0.5])


def test_whole_posts_go_where_a_whole_one_is_worth_most():
    """A lacks 0.4 at priority 100, and B 3 at 60, of which the rule suggests 1.8."""
    sheets = faculty({"A": (100, 1, [30]), "B": (60, 4, [1])}, [3.9], "25,40")
    result = projected(sheets, {"Cargos enteros": "sí"})
    assert [row[f"Cargos {HORIZON}"] for row in result["Plan plurianual"]] == [0, 3]
    assert [row[f"Cargos {YEARLY}"] for row in result["Plan plurianual"]] == [0, 2]


def test_both_plans_keep_the_facultys_guarantee():
    """B is suggested 2, and is guaranteed half."""
    sheets = faculty({"A": (100, 5, [1]), "B": (50, 5, [1])}, [4])
    assert by_year(projected(sheets), f"Cargos {HORIZON}", "B") == [0]
    result = projected(sheets, {"Mínimo garantizado": 50})
    for plan in (YEARLY, HORIZON):
        assert by_year(result, f"Cargos {plan}", "B") == approx([1])
    assert summary(result)[f"Déficit ponderado {HORIZON}, sin lo garantizado"] == approx(2)


@pytest.mark.parametrize("constants", [{}, {"Reparto": "proporcional"}])
@pytest.mark.parametrize("figure", ["jubilables", "déficit relativo", "alumnos por profesor"])
def test_the_first_year_is_the_allocation_of_that_year_under_own_indicators(figure, constants):
    sheets = case("escuela", "criterios")
    sheets["Criterios"][2][1:4] = figure, "", 100
    sheets["Proyección"] = table("Año,Cargos,Crecimiento\n2014,4,100")
    sheets["Retiro"] = table("Desde,Probabilidad\n0,0")
    # Today's workbook with twice the students and a year later is that first year.
    later = edit(case("escuela", "criterios"), "Inscritos", "Inscritos", lambda n: 2 * int(n))
    later["Criterios"] = sheets["Criterios"]
    expected = by_department(run(later, {"Fecha de corte": "2014-12-31", **constants}))
    found = by_department(projected(sheets, constants), "Regla año a año")
    for name, row in expected.items():
        for header in ("R", "Prioridad", "Sugeridos", "Asignados"):
            assert found[name][header] == approx(row[header])


def test_a_department_that_loses_everyone_still_gets_a_priority():
    sheets = school() | {"Retiro": table("Desde,Probabilidad\n0,100")}
    result = projected(sheets)
    assert by_year(result, "Planta") == [0] * 5
    assert by_year(result, f"Cargos {YEARLY}")[0] == approx(10)
    assert "el 100 % de la planta" in result["Avisos"][0]["Aviso"]


def test_the_fewest_positions_a_year():
    """One is lacking in 2021, and three from 2022 on."""
    result = projected(two_departments([0, 0, 0]), {"Año meta": 2021})
    rows = result["Cerrar el déficit"]
    assert [row["Cargos por año para cerrarlo"] for row in rows] == approx([1, 1.5, 1])
    assert [row["Cargos por año para que no vuelva"] for row in rows] == approx([1.5, 1.5, 1])
    assert summary(result)["Cargos por año para cerrar el déficit"] == approx(1.5)


def test_what_keeps_the_deficit_open_is_named():
    sheets = two_departments([0, 0, 0])
    sheets["Supuestos por departamento"] = table("Departamento,Año,Oficinas\nB,2023,1.5")
    notes = column(projected(sheets, {"Años de espera": 1}), "Nota", "Cerrar el déficit")
    assert (
        notes
        == ["No se puede cerrar, por la espera."] + ["No se puede cerrar, por las oficinas."] * 2
    )


def test_admissible_enrolment_fills_the_sections_that_the_staff_can_teach():
    """A has 2, 0.5 and 3.5 professors, and each whole one teaches 10 students."""
    sheets = faculty({"A": (100, 4, [23, 23])}, [0, 0.5, 3])
    row = projected(sheets)["Matrícula admisible"][0]
    assert [row[year] for year in ("Inscritos hoy", "2021", "2022", "2023")] == [40, 20, 0, 30]
    row = projected(faculty({"A": (100, 1, [1] * 7)}, [0]))["Matrícula admisible"][0]
    assert row["2021"] == 70
