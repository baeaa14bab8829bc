"""Qué cambió. Each expected part is worked out by hand from the edit that causes it."""

import pytest

from claustro.jobs.allocation.job import allocate
from tests.jobs.closing.helpers import BY_TURNS, closed, set_constant
from tests.support import by_department, case, column, put, run, sources, table, warned

CAUSES = ("Por docencia", "Por planta", "Por permisos", "Por gestión")
PARTS = (*CAUSES, "Sin desglose", "Por concursos", "No baja de 0")


def small_school():
    """A section is half a professor: Álgebra needs 5 and has 2, and Óptica needs 1 and has 3."""
    return {
        "Constantes": [["Parámetro", "Valor"], ["Cargos disponibles", 1], *BY_TURNS.items()],
        "Profesores": table("""
            Fecha de ingreso,Dedicación,Estado,Carga administrativa,Departamento,Área
            2001-01-01,DE,activo,0,Álgebra,Única
            2002-01-01,DE,activo,0,Álgebra,Única
            2003-01-01,DE,activo,0,Óptica,Única
            2004-01-01,DE,activo,0,Óptica,Única
            2005-01-01,DE,activo,0,Óptica,Única"""),
        "Materias": table("""
            Código,Departamento,Área,HCT,Límite
            A1,Álgebra,Única,5,30
            O1,Óptica,Única,5,30"""),
        "Inscritos": table("Código,Inscritos\nA1,300\nO1,60"),
        "Actividades": table("""
            Departamento,Año,POAD,PAI,PAEX
            Álgebra,2024,20,10,5
            Óptica,2024,20,10,5"""),
    }


def parts(sheets):
    """Return each department's parts that are not 0, having checked that they add up."""
    result = run(sheets)
    today = by_department(result)
    found = {}
    for name, row in by_department(result, "Qué cambió").items():
        found[name] = {part: round(row[part], 9) for part in PARTS if row.get(part)}
        assert row["Faltaban"] + sum(found[name].values()) == pytest.approx(row["Faltan"])
        assert row["Faltan"] == (today[name]["R"] if name in today else 0)
    return found


def lead(sheets, overrides=None):
    report = allocate(sources(sheets), overrides or {})
    return next(each for each in report.results if each.name == "Qué cambió").lead


def test_a_workbook_without_a_closed_round_has_no_such_table():
    assert "Qué cambió" not in run(case("ronda"))


def test_each_cause_has_its_part():
    sheets = closed(small_school())
    put(sheets, "Inscritos!B2", 390)  # three more sections, of half a professor each
    put(sheets, "Profesores!B2", "MT")
    put(sheets, "Profesores!C2", "mejoramiento")
    put(sheets, "Profesores!D3", 16)
    assert parts(sheets) == {
        "Álgebra": {
            "Por docencia": 1.5,
            "Por planta": 0.5,
            "Por permisos": 0.5,
            "Por gestión": 0.4,
            "Por concursos": -1,
        },
        "Óptica": {},
    }


def test_professors_to_spare_absorb_a_part():
    sheets = put(closed(small_school()), "Inscritos!B3", 240)  # it needs 4, and had 2 to spare
    assert parts(sheets)["Óptica"] == {"Por docencia": 3, "No baja de 0": -2}


def test_a_filled_post_moves_from_the_contests_to_the_staff():
    sheets = closed(closed(small_school()), {"Cargos disponibles": 0})
    put(sheets, "Otorgados!F2", "ocupado")
    sheets["Profesores"].append(["2024-06-01", "DE", "activo", 0, "Álgebra", "Única"])
    assert parts(sheets)["Álgebra"] == {"Por planta": -1, "Por concursos": 1}


def test_given_deficits_have_no_causes_and_departments_come_and_go():
    sheets = closed(case("ronda"))
    put(sheets, "Indicadores!G2", 3)  # Computación lacked 5.9, and got 5
    put(sheets, "Indicadores!A7", "Química")  # in place of Cálculo, which lacked 9.2
    found = parts(sheets)
    assert found["Computación"] == {"Sin desglose": -2.9, "Por concursos": -5, "No baja de 0": 2}
    assert (found["Química"], found["Cálculo"]) == ({"Sin desglose": 9.2}, {"Sin desglose": -9.2})
    rows = by_department(run(sheets), "Qué cambió")
    assert not set(CAUSES) & set(rows["Química"])
    assert [rows["Química"][each] for each in ("Nota", "Prioridad anterior")] == ["Nuevo", None]
    assert [rows["Cálculo"][each] for each in ("Nota", "Cargos")] == ["Ya no figura", None]
    assert [rows["Computación"][each] for each in ("Cargos anteriores", "Cargos")] == [5, 0]


def test_a_kept_row_that_no_longer_adds_up_is_not_broken_down():
    sheets = closed(small_school())
    next(row for row in sheets["Ronda anterior"] if row[1] == "Álgebra")[6] = 4
    assert parts(sheets)["Álgebra"] == {"Sin desglose": -1, "Por concursos": -1}


def test_a_fault_in_the_kept_figures_does_not_stop_the_allocation():
    result = run(put(closed(case("ronda")), "Ronda anterior!G2", "mucho"))
    assert "Qué cambió" not in result
    assert warned(result, "Qué cambió no puede usar") == [("Ronda anterior", "G2")]


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("Inferencia", "Sugeno", "Inferencia, de «Mamdani» a «Sugeno»"),
        ("Inferencia", "Baremo", "Inferencia, de «Mamdani» a «Baremo»."),
        ("Defusificación", "bisectriz", "Defusificación, de «centroide» a «bisectriz»."),
        ("Reparto", "proporcional", "Reparto, de «por prioridad» a «proporcional»."),
        ("ReqI", 12.5, "ReqI, de «10» a «12,5»."),
        ("Ssp", 3, "Ssp, de «en blanco» a «3»."),
        ("Mejoramiento", "suplencias", "Mejoramiento, de «cuenta» a «suplencias»."),
    ],
)
def test_a_changed_constant_of_the_policy_is_named(name, value, words):
    assert f"La política cambió: {words}" in lead(closed(small_school()), {name: value})


@pytest.mark.parametrize(
    ("reference", "value"), [("Conjuntos!F2", 1), ("Reglas!E2", "Muy alta"), ("Criterios!D2", 90)]
)
def test_a_changed_sheet_of_the_policy_is_named(reference, value):
    name = reference.split("!")[0]
    sheets = closed(case("escuela", "criterios" if name == "Criterios" else "sistema"))
    assert f"cambió: el contenido de «{name}»." in lead(put(sheets, reference, value))


def test_changed_weights_are_named():
    sheets = set_constant(case("ronda"), "Inferencia", "Baremo")
    sheets["Criterios"] = table("""
        Indicador,Sentido,Tope,Peso
        I1,hasta lo requerido,200,3
        I4,más,50,1""")
    assert "de «3 / 1» a «3 / 2»" in lead(put(closed(sheets), "Criterios!D3", 2))


def test_what_does_not_act_is_no_change_of_policy():
    sheets = closed(case("ronda")) | case("sistema")  # the default sets and rules, written out
    idle = {"HC": 20, "Prioridad mínima": 10, "Cargos disponibles": 3, "Semilla": 2}
    assert set(column(run(sheets, idle), "Política", "Qué cambió")) == {"igual"}
    del sheets["Política anterior"]
    assert set(column(run(sheets), "Política", "Qué cambió")) == {"no se sabe"}
