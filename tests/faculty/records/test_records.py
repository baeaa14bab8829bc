"""Every part of the indicators, on a department small enough to work by hand.

Area X: courses M1 (61 students / 30 = 3 sections of 3·4 + 2·2 = 16 h) and M2 (1 section of an
elective, 12 h): 60 h, so 2 professors. Staff: Ana 1 and Beto 1/2. Preq 0.5.
Area Y: M3 (40 / 20 = 2 sections of 3·1 + 2·(1 + 1 + 1) + 3 = 12 h): 24 h, so 0.8.
Staff: Caro 1, Dani 2/5 and Eva 1/3. Psob 14/15. Fito is retired.
Pmej: Caro, 1. Padm: Beto's min(1/2, 30/40) = 0.5; Ana's 10 h do not count, nor do Caro's.
I1 = min(200, 100·25/10), I2 = 100·2/5 and I3 = 100·15/20, from the row of 2020.
R = 0.5 + 1 + 0.5 − 14/15 = 16/15. Eligible: Ana (25 years to the day) and Dani: 1.4 of 97/30.
"""

import random

import pytest

from tests.support import by_department, case, column, problems, put, run, summary, table, warned

STAFF = 97 / 30  # 1 + 1/2 + 1 + 2/5 + 1/3


@pytest.fixture
def sheets():
    return {
        "Profesores": table("""
            Nombre,Fecha de ingreso,Dedicación,Estado,Carga administrativa,Departamento,Área
            Ana,1995-12-31,DE,activo,10,D,X
            Beto,1996-01-01,MT,activo,30,D,X
            Caro,2015-01-01,TC,mejoramiento,20,D,Y
            Dani,1980-01-01,DE,jubilado activo,,D,Y
            Eva,2010-01-01,TCV,activo,0,D,Y
            Fito,,,jubilado,40,D,Y"""),
        "Materias": table("""
            Código,Departamento,Área,HCT,HL,HP,Hcamp,Hsem,HRE,Límite,Optativa,FPHCT
            M1,D,X,4,2,,,,,30,no,
            M2,D,X,6,6,0,0,0,0,25,sí,
            M3,D,Y,1,0,1,1,1,3,20,,"""),
        "Inscritos": table("""
            Código,Inscritos,Sección
            M1,31,1
            M1,30,2
            M2,5,1
            M3,40,1"""),
        "Actividades": table("""
            Departamento,Año,PDOAD,PDAI,PDAEX
            D,2019,1.5,1.5,1.5
            D,2020,15,25,2"""),
        "Constantes": table("Parámetro,Valor\nCargos disponibles,3"),
    }


def parts(sheets, overrides=None):
    result = run(sheets, overrides)
    return result["Resultados"][0] | result["Déficit por departamento"][0]


def test_every_part(sheets):
    expected = {"I1": 200, "I2": 40, "I3": 75, "I4": 100 * 1.4 / STAFF, "R": 16 / 15}
    expected |= {"Preq": 0.5, "Pmej": 1, "Padm": 0.5, "Psob": 14 / 15, "Necesidad": 2.8}
    found = parts(sheets)
    assert {name: found[name] for name in expected} == pytest.approx(expected)


def test_areas_and_courses(sheets):
    result = run(sheets)
    assert [list(row.values())[1:] for row in result["Déficit por área"]] == [
        pytest.approx(["X", 4, 60, 2, 1.5, 0.5, 0, 0.5, 0]),
        pytest.approx(["Y", 2, 24, 0.8, 26 / 15, 0, 1, 0, 14 / 15]),
    ]
    assert column(result, "Horas por sección", "Carga por materia") == [16, 12, 12]


def test_rows_left_out_are_announced(sheets):
    result = run(sheets)
    assert warned(result, "1 profesor jubilado") == [("Profesores", "")]
    assert warned(result, "Se evalúa el año 2020") == [("Actividades", "")]
    assert summary(result)["Fecha de corte"] == "2020-12-31"


@pytest.mark.parametrize(
    ("name", "value", "part", "expected"),
    [
        ("Año", 2019, "I1", 100 * 1.5 / 10),
        ("Año", 2019, "I4", 100 * 0.4 / STAFF),  # the cut date follows, so Ana has 24 years
        ("Fecha de corte", "01/01/2021", "I4", 100 * (1.4 + 0.5) / STAFF),  # Beto reaches 25
        ("Años de servicio", 26, "I4", 100 * 0.4 / STAFF),  # only Dani
        ("ReqI", 50, "I1", 100 * 25 / 50),
        ("ReqEx", "2,5", "I2", 100 * 2 / 2.5),
        ("ReqOA", "30 %", "I3", 100 * 15 / 30),
        ("Tope de indicadores", 220, "I1", 220),  # down from 250
        ("HC", 20, "Necesidad", 84 / 20),
        ("Hop", 42, "Necesidad", (84 - 12 + 42) / 30),
        ("Ssp", "2,2", "Necesidad", 2 + 2 / 2.2),  # binds in Y only
        ("FPHCT", 2, "Necesidad", (84 - 3 * 4 - 2 * 1) / 30),  # sections·hours of M1 and M3
        ("FPHL", 3, "Necesidad", (84 + 3 * 2) / 30),  # M1: 3 sections of 2 h weigh 1 more
        ("FPHP", 5, "Necesidad", (84 + 2 * 3) / 30),  # M3: 2 sections of 1 h weigh 3 more
        ("FPHcamp", 5, "Necesidad", (84 + 2 * 3) / 30),  # likewise
        ("FPHsem", 5, "Necesidad", (84 + 2 * 3) / 30),  # likewise
        ("FPHRE", 2, "Necesidad", (84 + 2 * 3) / 30),  # M3: 2 sections of 3 h weigh 1 more
        ("Factor DE", "1/2", "Preq", 2 - 0.5 - 0.5),
        ("Factor TC", 0.875, "Pmej", 0.875),  # Caro
        ("Factor MT", 1, "Padm", 30 / 40),  # Beto's hours, no longer cut to 1/2
        ("Factor TCV", 0, "Psob", 1 + 0.4 - 0.8),
        ("Factor jubilado activo", 0, "I4", 100 * 1 / (STAFF - 0.4)),
        ("Umbral administrativo", 9, "Padm", 0.5 + 10 / 40),  # Ana's hours now count
        ("Horas por cargo", 80, "Padm", 30 / 80),
        ("HC", 300, "R", 0),  # Psob = 97/30 − 84/300 exceeds Pmej + Padm = 1.5
    ],
)
def test_each_constant_acts(sheets, name, value, part, expected):
    assert parts(sheets, {name: value})[part] == pytest.approx(expected)


def test_theory_factor_by_course_then_by_section_size(sheets):
    def hours():
        return column(run(sheets), "Horas por sección", "Carga por materia")

    sheets["Ponderación"] = [["Desde", "FPHCT"], [20.1, 4], [10, 2]]
    assert hours() == [4 * 4 + 4, 12, 2 * 1 + 9]  # sections of 20.33 students, and of 20
    put(sheets, "Materias!L2", 1)
    assert hours() == [1 * 4 + 4, 12, 2 * 1 + 9]


def test_jubact_may_be_a_dedication_as_in_the_papers_tabla_1(sheets):
    put(put(sheets, "Profesores!C5", "jubact"), "Profesores!D5", "activo")
    assert parts(sheets)["R"] == pytest.approx(16 / 15)


def test_a_section_listed_per_professor_counts_once(sheets):
    sheets["Inscritos"].append(["M3", "40", "01"])
    assert parts(sheets)["Necesidad"] == pytest.approx(2.8)
    assert warned(run(sheets), "una sola vez") == [("Inscritos", "C6")]
    put(sheets, "Inscritos!B6", 39)
    assert [problem.cell for problem in problems(sheets)] == ["C6"]


def test_periods_are_never_added(sheets):
    header, *rows = sheets["Inscritos"]
    sheets["Inscritos"] = [[*header, "Lapso"], *([*row, "A"] for row in rows), ["M1", 1, 1, "B"]]
    assert "«A» o «B»" in problems(sheets)[0].remedy
    assert parts(sheets, {"Período": "a"})["Necesidad"] == pytest.approx(2.8)
    assert parts(sheets, {"Período": "B"})["Necesidad"] == pytest.approx(16 / 30)  # one of M1
    assert "ese período" in problems(sheets, {"Período": "C"})[0].message


def test_codes_match_with_or_without_leading_zeros(sheets):
    put(put(sheets, "Materias!A4", "0103"), "Inscritos!A5", 103.0)
    assert parts(sheets)["Necesidad"] == pytest.approx(2.8)


@pytest.mark.parametrize(
    ("reference", "value", "words", "cell"),
    [
        ("Profesores!B3", "2021-06-01", "posterior a la fecha de corte", "B3"),
        ("Materias!C2", "Z", "Ningún profesor", "C2"),
        ("Actividades!D3", 250, "Pasa del 100", "D3"),
        ("Actividades!D3", 0.25, "muy bajos", ""),
    ],
)
def test_doubtful_data_is_flagged(sheets, reference, value, words, cell):
    assert warned(run(put(sheets, reference, value)), words) == [(reference.split("!")[0], cell)]


def test_a_bare_year_is_flagged_only_where_it_decides(sheets):
    put(put(sheets, "Profesores!B2", 1995), "Profesores!B5", 1980)
    assert not warned(run(sheets), "Solo con el año")
    assert warned(run(sheets, {"Fecha de corte": "30/06/2020"}), "Solo con el año") == [
        ("Profesores", "B2")
    ]


def test_a_course_without_enrolment_is_flagged(sheets):
    del sheets["Inscritos"][3]
    assert warned(run(sheets), "no figura en Inscritos") == [("Materias", "A3")]


def test_namesakes_in_two_schools_stay_apart():
    sheets = case("escuela")
    for name, department, school in (("Profesores", 10, 9), ("Materias", 3, 2)):
        for row in sheets[name][1:]:
            if row[department] == "Control":
                row[department], row[school] = "Computación", "Eléctrica"
    put(sheets, "Actividades!A3", "Computación")
    assert "Escuela" in problems(sheets)[0].remedy
    schools = ["Escuela", "Sistemas", "Eléctrica", "Sistemas"]
    for row, school in zip(sheets["Actividades"], schools, strict=True):
        row.append(school)
    found = by_department(run(sheets))  # with the school's own R, as test_paper.py derives them
    assert found["Computación (Sistemas)"]["R"] == pytest.approx(12.1)
    assert found["Computación (Eléctrica)"]["R"] == 0


def test_one_department_in_two_schools_is_flagged():
    result = run(put(case("escuela"), "Profesores!J3", "Civil"))
    assert warned(result, "un solo departamento") == [("Profesores", "K2")]


def test_given_indicators_tell_namesakes_apart_too():
    rows = table("Departamento,Escuela,Prioridad,R\nBásicas,Civil,60,1\nBASICAS,Química,50,1")
    result = run({"Indicadores": rows}, {"Cargos disponibles": 1})
    assert column(result, "Departamento") == ["Básicas (Civil)", "BASICAS (Química)"]


def test_names_differing_in_case_accents_or_spaces_are_one():
    sheets = put(case("escuela"), "Profesores!K2", " COMPUTACION\xa0")
    put(sheets, "Materias!E3", "basica")
    assert run(sheets)["Déficit por área"] == run(case("escuela"))["Déficit por área"]


@pytest.mark.parametrize("seed", range(5))
def test_shuffling_rows_changes_nothing(seed):
    sheets = case("escuela", "sistema")
    shuffle = random.Random(seed).sample
    shuffled = {name: [top, *shuffle(rows, len(rows))] for name, (top, *rows) in sheets.items()}
    assert run(shuffled) == run(sheets)


def test_records_win_over_indicators_and_say_so():
    sheets = case("indicadores", "escuela")
    assert warned(run(sheets), "no usa esta hoja") == [("Indicadores", "")]
    sheets["Inscritos"] = sheets["Inscritos"][:1]
    result = run(sheets)
    assert column(result, "Departamento") == ["C", "B", "A"]  # the order of the paper's Tabla 7
    assert len(warned(result, "no usa esta hoja")) == 3
