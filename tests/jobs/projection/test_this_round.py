"""Proyectar starts from the R of Resultados, and keeps the round's options in every year."""

import pytest

from claustro import InputError
from claustro.jobs.projection.job import project
from tests.faculty.indicators.helpers import all_three, granted
from tests.jobs.projection.helpers import (
    HORIZON,
    NO_HIRES,
    YEARLY,
    by_year,
    faculty,
    projected,
    with_column,
)
from tests.support import by_department, column, run, sources, summary, table, warned

BY_TURNS = {"Redondeo": "por turnos", "Tipos de cargo": "DE", "Cargos enteros": "sí"}


def ahead(years):
    """Return the faculty of all three options, in which nobody retires."""
    return all_three() | {
        "Proyección": table(f"Año,Cargos,Crecimiento\n{years}"),
        "Retiro": table("Desde,Probabilidad\n60,100"),
    }


def with_contests(positions):
    """A needs 10 and has 4, and 2 in contest."""
    sheets = faculty({"A": (100, 10, [1] * 4)}, positions)
    return sheets | granted("2020,A,,DE,2,en concurso\n2019,A,,DE,5,ocupado")


def test_years_without_change_have_the_r_of_resultados():
    result = projected(ahead("2026,0,0\n2027,0,0"))
    assert summary(result)["Déficit de hoy"] == pytest.approx(5.3)
    assert by_year(result, f"Déficit {NO_HIRES}", "Alfa") == pytest.approx([2.5, 2.5])
    assert by_year(result, f"Déficit {NO_HIRES}", "Beta") == pytest.approx([2.8, 2.8])
    assert by_year(result, "En concurso", "Alfa") == [1.5, 1.5]
    assert column(result, f"Media {NO_HIRES}", "Banda del déficit") == pytest.approx([5.3, 5.3])
    said = summary(result)["Relación con esta ronda"]
    assert "suman 1,5" in said and "suplencias" in said and "Mínimo de alumnos" in said


def test_a_small_course_counts_more_as_it_grows():
    # Beta's four small courses have 4 students, and then 8. Its 24 sections become 48, and 96.
    result = projected(ahead("2026,0,100\n2027,0,100"))
    assert by_year(result, "Necesidad", "Beta") == pytest.approx([24 + 4 * 0.8 / 2, 48 + 4 / 2])


def test_posts_in_contest_are_not_opened_again_nor_drawn_from_any_year():
    result = projected(with_contests([3, 3, 3]))
    assert by_year(result, f"Cargos {YEARLY}") == pytest.approx([3, 1, 0])
    assert by_year(result, f"Cargos {HORIZON}") == pytest.approx([3, 1, 0])
    assert column(result, "2021", "Matrícula admisible") == [10 * (4 + 2 + 3)]


def test_posts_in_contest_take_offices_and_pay():
    offices = {"Supuestos por departamento": table("Departamento,Oficinas\nA,7")}
    assert by_year(projected(with_contests([9]) | offices), f"Cargos {HORIZON}") == [1]
    sheets = with_contests([9])
    with_column(sheets, "Proyección", "Presupuesto", [4 * 100 + (2 + 3) * 80])
    with_column(sheets, "Proyección", "Costo por cargo", [100])
    with_column(sheets, "Proyección", "Costo por cargo nuevo", [80])
    result = projected(sheets)
    assert by_year(result, f"Cargos {HORIZON}") == pytest.approx([3])
    assert by_year(result, f"Nómina {HORIZON}") == pytest.approx([800])
    offices = {"Supuestos por departamento": table("Departamento,Oficinas\nA,5")}
    assert warned(projected(sheets | offices), "en concurso, que serán 6")


@pytest.mark.parametrize("sharing", ["por prioridad", "proporcional"])
def test_the_first_year_by_turns_gives_the_posts_of_this_round(sharing):
    sheets = faculty({"A": (80, 5, [1]), "B": (50, 5, [1]), "C": (20, 4, [1])}, [8, 8])
    constants = BY_TURNS | {"Reparto": sharing, "Cargos disponibles": 8}
    result, posts = projected(sheets, constants), by_department(run(sheets, constants), "Cargos")
    # Sugeridos of 3.2, 2 and 0.6 make 3, 2 and 1 turns. The next quotients are A's 0.91, B's 0.8.
    yearly = [by_year(result, f"Cargos {YEARLY}", name) for name in "ABC"]
    assert yearly == [[4, 0], [3, 1], [1, 2]]
    assert [posts[name]["Equivalente"] for name in "ABC"] == [4, 3, 1]
    assert "por turnos" in summary(result)["Relación con esta ronda"]


def test_turns_keep_to_the_offices():
    sheets = faculty({"A": (80, 5, [1]), "B": (50, 5, [1])}, [6])
    sheets["Supuestos por departamento"] = table("Departamento,Oficinas\nA,3")
    result = projected(sheets, BY_TURNS)
    assert [by_year(result, f"Cargos {YEARLY}", name) for name in "AB"] == [[2], [4]]


def test_a_deficit_of_too_many_turns_is_refused():
    with pytest.raises(InputError, match="demasiados para dar los cargos por turnos"):
        projected(faculty({"A": (80, 60_000, [1])}, [1], growth=100), BY_TURNS)


def test_the_report_carries_otorgados():
    report = project(sources(with_contests([1])), {"Simulaciones": 10})
    assert "Otorgados" in [each.sheet.name for each in report.inputs]
