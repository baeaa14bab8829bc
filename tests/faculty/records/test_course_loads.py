"""A course's sections and hours, and an area's part of R, worked by hand.

M1 has 60 students and a limit of 25, so it needs 3 sections of 20, and 4 were opened. Each weighs
3·4 + 2·2 = 16 hours. M2 is an elective with one section of 12 hours.
"""

import pytest

from claustro.faculty.records.deficit import AreaBalance
from claustro.faculty.records.staff import Staff
from tests.support import column, run, table

SHEETS = {
    "Profesores": table("""
        Nombre,Fecha de ingreso,Dedicación,Estado,Carga administrativa,Departamento,Área
        Ana,2010-01-01,DE,activo,0,D,X"""),
    "Materias": table("""
        Código,Departamento,Área,HCT,HL,HP,Hcamp,Hsem,HRE,Límite,Optativa
        M1,D,X,4,2,0,0,0,0,25,no
        M2,D,X,6,6,0,0,0,0,25,sí"""),
    "Inscritos": table("Código,Inscritos,Sección\nM1,15,1\nM1,15,2\nM1,16,3\nM1,14,4\nM2,5,1"),
    "Actividades": table("Departamento,Año,PDOAD,PDAI,PDAEX\nD,2020,15,25,2"),
    "Constantes": table("Parámetro,Valor\nCargos disponibles,3"),
}


def loads(header, sheets=SHEETS, constants=None):
    return column(run(sheets, constants), header, "Carga por materia")


@pytest.mark.parametrize(("start", "factor"), [(20, 5), (21, 3)])
def test_a_band_of_ponderacion_starts_at_its_own_size_of_the_mean_section(start, factor):
    sheets = SHEETS | {"Ponderación": [["Desde", "FPHCT"], [start, 5]]}
    assert loads("Horas por sección", sheets) == [factor * 4 + 2 * 2, 12]


def test_hours_per_term_are_divided_by_its_weeks_but_hop_is_weekly():
    assert loads("Horas por sección", constants={"Semanas del período": 2}) == [16 / 2, 12]


def test_the_sections_opened_count_even_if_fewer_would_do():
    assert loads("Secciones") == [3, 1]
    assert loads("Secciones", constants={"Secciones": "abiertas"}) == [4, 1]


@pytest.mark.parametrize(("people", "gap"), [(1.5, 0.5 + 1 + 0.25), (4, 1 + 0.25 - 2)])
def test_an_areas_part_of_r_has_every_term_of_equation_6_and_may_be_negative(people, gap):
    """The area needs 2 professors. Pmej is 1, and Padm is 0.25."""
    staff = Staff(equivalent=people, eligible=0, improving=1, administrative=0.25)
    assert AreaBalance("X", [], staff, sections=3, hours=60, need=2, on_leave=1).gap == gap
