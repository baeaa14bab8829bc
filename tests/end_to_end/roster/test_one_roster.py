"""What today's records alone give to the other two workbooks."""

from collections import Counter

import pytest

from claustro.jobs.goal_plan.job import plan
from tests.end_to_end.roster.helpers import as_sheets, errors, person, roster, tables
from tests.support import case, column, edit, put, sources, table, warned

GOAL_SHEETS = ["Departamentos", "Perfiles", "Metas", "Fondos", "Cargas", "Planta actual"]


def shortfalls(result):
    """Return each department's sections to be taught, over those that its staff attends."""
    loads = {(row["Departamento"], row["Perfil"]): row["Secciones"] for row in result["Cargas"]}
    attended = Counter()
    for row in result["Planta actual"]:
        attended[row["Departamento"]] += (
            row["Profesores"] * loads[row["Departamento"], row["Perfil"]]
        )
    return {
        row["Departamento"]: row["Matrículas"]
        / row["Alumnos por sección"]
        / attended[row["Departamento"]]
        for row in result["Departamentos"]
    }


def filled_in(result):
    sheets = as_sheets(result, GOAL_SHEETS)
    for name, header, value in [
        ("Departamentos", "Materias de posgrado", 0),
        ("Departamentos", "Tesistas", 0),
        ("Perfiles", "Materias", 0),
        ("Perfiles", "Tesis", 0),
        ("Perfiles", "Costo", 100),
        ("Metas", "Valor", 0),
    ]:
        edit(
            sheets,
            name,
            header,
            lambda old, new=value: new if old in (None, "por completar") else old,
        )
    return sheets


@pytest.fixture
def small():
    """100 students in 4 sections of 12 weighted hours. Half of the 3 posts is free to teach."""
    sheets = roster([person(1, "Titular"), person(2, "Asistente", "mejoramiento", hired=2010)])
    sheets["Profesores"] += [person(3, "Titular"), person(4, "Titular", "jubilado")]
    for row, hours in zip(sheets["Profesores"], ["Carga administrativa", 20, 0, 0, 0], strict=True):
        row.append(hours)
    sheets["Materias"] = table("Código,Departamento,HCT,Límite\nF1,Física,4,30")
    sheets["Inscritos"] = table("Código,Inscritos\nF1,60\nF1,40")
    return sheets


class TestGoals:
    def test_by_hand(self, small):
        result = tables("metas", small)
        assert [list(row.values()) for row in result["Departamentos"]] == [
            ["Física", 100, 25, None, None]
        ]
        assert [(row["Perfil"], row["Profesores"]) for row in result["Planta actual"]] == [
            ("Asistente DE", 1),
            ("Titular DE", 2),
        ]
        assert column(result, "Secciones", "Cargas") == pytest.approx([30 / 12 / 2] * 2)
        assert column(result, "Costo", "Perfiles") == [None, None]
        assert warned(result, "el 50 % del tiempo") == [("Profesores", "G2")]
        limited = tables("metas", small, overrides={"Ssp": 2})
        assert column(limited, "Secciones", "Cargas") == pytest.approx([1, 1])

    def test_the_school_lacks_what_asignar_says(self):
        """R is 12.1, 0 and 6.2333, which allocation/test_paper.py derives on its own."""
        result = tables("metas", case("escuela"))
        # Σf − Pmej − Padm, added up from Profesores.csv.
        free = {"Computación": 11.9 - 1 - 1.6, "Investigación de Operaciones": 10 - 1.1}
        found = shortfalls(result)
        assert [free[name] * (found[name] - 1) for name in free] == pytest.approx(
            [12.1, 6.2333], abs=1e-4
        )
        assert found["Control"] < 1
        assert sum(column(result, "Profesores", "Planta actual")) == 39
        enrolled = sum(int(row[2]) for row in case("escuela")["Inscritos"][1:])
        assert sum(column(result, "Matrículas", "Departamentos")) == enrolled

    def test_the_offices_exports_give_the_same(self):
        result = tables("metas", case("registro"))
        assert shortfalls(result) == pytest.approx(shortfalls(tables("metas", case("escuela"))))
        assert column(result, "Perfil", "Perfiles")[0] == "Profesor DE"
        assert warned(result, "Falta la columna «Escalafón»")

    def test_the_plan_hires_no_retired_professor_however_cheap(self):
        sheets = filled_in(tables("metas", case("escuela")))
        edit(sheets, "Perfiles", "Costo", lambda _: 1, lambda row: "jubilado" in row["Perfil"])
        staff = plan(sources(sheets), {}).as_json()["Planta"]
        assert sum(
            row["Profesores"] for row in staff if "jubilado" in row["Perfil"]
        ) == pytest.approx(2)

    def test_a_load_that_is_rubbed_out_is_not_silently_0(self, small):
        sheets = put(filled_in(tables("metas", small)), "Departamentos!E2", 3)
        put(put(sheets, "Perfiles!D2", None), "Perfiles!D3", 2)
        assert warned(plan(sources(sheets), {}).as_json(), "se toma como 0") == [("Perfiles", "D2")]

    def test_without_courses_the_demand_is_left_to_fill_in(self, small):
        result = tables("metas", {"Profesores": small["Profesores"]})
        assert list(result["Departamentos"][0].values()) == ["Física", None, None, None, None]
        assert column(result, "Secciones", "Perfiles") == ["por completar"] * 2

    def test_own_dedications_and_namesake_departments(self):
        sheets = case("escuela")
        for name in ("Profesores", "Materias"):
            edit(
                sheets,
                name,
                "Escuela",
                lambda _: "Civil",
                lambda row: row["Departamento"] == "Control",
            )
            edit(sheets, name, "Departamento", lambda old: old.replace("Control", "Computación"))
        del sheets["Actividades"]
        put(sheets, "Profesores!F2", "Cuarto")
        sheets["Equivalencias"] = table("Tipo,Su nombre,Factor\ndedicación,Cuarto,0.25")
        result = tables("metas", sheets)
        assert column(result, "Departamento", "Departamentos")[:2] == [
            "Computación (Civil)",
            "Computación (Sistemas)",
        ]
        loads = {row["Perfil"]: row["Secciones"] for row in result["Perfiles"]}
        assert loads["Instructor Cuarto"] == pytest.approx(loads["Instructor DE"] / 4)


class TestCategories:
    def test_head_counts_are_the_rosters(self):
        sheets = case("escuela")
        counts = {row["Categoría"]: row["Actual"] for row in tables("personal", sheets)["Personal"]}
        assert counts == Counter(row[3] for row in sheets["Profesores"][1:])

    def test_spellings_are_joined_and_slips_and_blanks_are_told(self):
        ranks = [
            "Agregado",
            "Agregado",
            "AGREGADA",
            "Prof. agregado",
            "Agregaod",
            "",
            "Agregado II",
        ]
        result = tables("personal", roster(person(at, rank) for at, rank in enumerate(ranks)))
        counts = {row["Categoría"]: row["Actual"] for row in result["Personal"]}
        assert counts == {"Agregado": 4, "Agregaod": 1, "Agregado II": 1, "Sin escalafón": 1}
        assert warned(result, "distinta de «Agregado»") == [("Profesores", "D6")]
        assert warned(result, "Falta el escalafón") == [("Profesores", "D7")]

    @pytest.mark.parametrize("kind", ["metas", "personal"])
    @pytest.mark.parametrize("stray", ["Docente 7", "V-00000007"])
    def test_a_name_or_a_cedula_never_becomes_one(self, kind, stray):
        (problem,) = errors(kind, put(case("escuela"), "Profesores!D3", stray))
        assert (problem.cell, problem.column) == ("D3", "Escalafón")


@pytest.mark.parametrize("kind", ["metas", "personal"])
def test_indicators_alone_are_not_enough(kind):
    (problem,) = errors(kind, case("indicadores"))
    assert problem.message == "Falta la hoja «Profesores»."
    assert "Indicadores no basta" in problem.remedy
