"""The paper's tables, and the fictional school built on its Tabla 5.

The paper is Salazar, García and Márquez, "Modelo difuso para optimizar la asignación de nuevos
cargos docentes en la Escuela de Sistemas de la Facultad de Ingeniería de la Universidad de Los
Andes en Venezuela".
"""

import math
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

from claustro.faculty.policy.reading import default_policy
from claustro.faculty.sheets.default_policy import default_sets
from tests.support import case, column, run, summary

A, B, C = (61.4, 0, 82.65, 30.48), (200, 127.4, 84.6, 27.27), (200, 40.2, 44.2, 41.04)
# Departamento, I1 to I4, R, Prioridad, Sugeridos, Asignados, as printed.
TABLES = {
    7: [
        ("C", *C, 9.39, 74.94, 7.04, 7.04),
        ("B", *B, 0, 70.43, 0, 0),
        ("A", *A, 7.68, 17.53, 1.35, 0.96),
    ],
    9: [
        ("C", *C, 9.39, 74.94, 7.04, 7.04),
        ("B", 200, 63.8, 42.3, 30.43, 2.89, 55.15, 1.59, 0.96),
        ("A", *A, 7.68, 17.53, 1.35, 0),
    ],
    11: [
        ("C", *C, 9.39, 74.94, 7.04, 7.04),
        ("B", *B, 0, 70.43, 0, 0),
        ("A", 30.7, 0, 41.35, 41.61, 10.34, 17.40, 1.80, 0.96),
    ],
    12: [
        ("C", *C, 19.06, 74.94, 14.28, 8),
        ("B", *B, 0.4, 70.43, 0.28, 0),
        ("A", *A, 15.68, 17.53, 2.75, 0),
    ],
    13: [
        ("C", *C, 0.52, 74.94, 0.39, 0.39),
        ("B", *B, 0, 70.43, 0, 0),
        ("A", *A, 1.52, 17.53, 0.27, 0.27),
    ],
}
HEADER = ["Departamento", "I1", "I2", "I3", "I4", "R", "Prioridad", "Sugeridos", "Asignados"]


def from_indicators(printed, columns):
    rows = [row[:columns] for row in [HEADER, *sorted(printed)]]
    return run({"Indicadores": rows}, {"Cargos disponibles": 8})


@pytest.mark.parametrize("number", TABLES)
@pytest.mark.parametrize(("columns", "priority", "positions"), [(6, 0.15, 0.03), (7, 0, 0.01)])
def test_printed_tables(number, columns, priority, positions):
    result = from_indicators(TABLES[number], columns)
    names, *_, priorities, suggested, assigned = zip(*TABLES[number], strict=True)
    assert list(result["Resultados"][0]) == HEADER
    assert column(result, "Departamento") == list(names)
    assert column(result, "Prioridad") == pytest.approx(priorities, abs=priority)
    assert column(result, "Sugeridos") == pytest.approx(suggested, abs=positions)
    assert column(result, "Asignados") == pytest.approx(assigned, abs=positions)


def test_tabla_2_needs_no_indicators():
    """60 %·5, 45 %·3 and 30 %·4 are suggested, and the last gets 5 − 3 − 1.35."""
    rows = [["Departamento", "Prioridad", "R"], ["C", 30, 4], ["A", 60, 5], ["B", 45, 3]]
    result = run({"Indicadores": rows}, {"Cargos disponibles": 5})
    assert column(result, "Sugeridos") == pytest.approx([3, 1.35, 1.2])
    assert column(result, "Asignados") == pytest.approx([3, 1.35, 0.65])
    assert column(result, "I1") == [None] * 3
    assert "Reconstrucción de las reglas" not in summary(result)


def test_what_is_left_over_is_reported():
    """The paper: in Tabla 13 only 0.66 of the 8 positions are assigned."""
    totals = summary(from_indicators(TABLES[13], 7))
    assert totals["Cargos sobrantes"] == pytest.approx(8 - 0.66, abs=0.01)
    assert totals["Cargos sugeridos sin cubrir"] == 0


# The school's people and courses are fictional, so no paper prints these figures. The next two
# tests hold them against a derivation that uses none of Claustro's code, and against Claustro.
SCHOOL = [
    ("Control", 200, 127.4, 84.6, 3.2258, 0, 54.29, 0, 0),
    ("Investigación de Operaciones", 200, 40.2, 44.2, 10, 6.2333, 37.46, 2.335, 2.335),
    ("Computación", 61.4, 0, 82.65, 28.5714, 12.1, 17.50, 2.118, 1.665),
]


def assert_are_the_schools_rows(rows):
    for (found, *values), (name, *numbers) in zip(rows, SCHOOL, strict=True):
        assert found == name
        assert values[:5] == pytest.approx(numbers[:5], abs=5e-5)
        assert values[5] == pytest.approx(numbers[5], abs=5e-3)
        assert values[6:] == pytest.approx(numbers[6:], abs=5e-4)


def records(sheet, **wanted):
    header, *rows = case("escuela", "sistema")[sheet]
    every = [dict(zip(header, row, strict=True)) for row in rows]
    return [row for row in every if wanted.items() <= row.items()]


def retirable_and_deficit(department):
    """Return I4 and R in exact fractions, by the formulas of docs/allocation-model.md.

    Preq − Psob is the sum of every area's need less its staff, so the areas can be ignored.
    """
    factors = {"DE": 1, "TC": 1, "MT": Fraction(1, 2), "TCV": Fraction(1, 3)}
    staff = retirable = away = Fraction(0)
    for person in records("Profesores", Departamento=department):
        is_retired = person["Estado"] == "jubilado activo"
        factor = Fraction(2, 5) if is_retired else factors[person["Dedicación"]]
        staff += factor
        if person["Fecha de ingreso"] <= "1988-12-31":  # 25 years before the cut date
            retirable += factor
        if person["Estado"] == "mejoramiento":
            away += factor
        elif (admin_hours := int(person["Carga administrativa"])) > 10:
            away += min(factor, Fraction(admin_hours, 40))
    students = Counter()
    for section in records("Inscritos"):
        students[section["Código"]] += int(section["Inscritos"])
    weights = {"HCT": 3, "HL": 2, "HP": 2, "Hcamp": 2, "Hsem": 2, "HRE": 1}
    hours = 0
    for course in records("Materias", Departamento=department):
        weighted = sum(weight * int(course[kind]) for kind, weight in weights.items())
        sections = math.ceil(students[course["Código"]] / int(course["Límite"]))
        hours += sections * (12 if course["Optativa"] == "sí" else weighted)
    return float(100 * retirable / staff), float(max(0, Fraction(hours, 30) - staff + away))


def mamdani_on_a_grid(indicators):
    """Return the priority by min, max and the centroid, sampled every hundredth of a point."""
    sets = {(row["Variable"], row["Término"]): row for row in records("Conjuntos")}

    def grade(variable, term, x):
        points = [
            float(sets[variable, term][name]) for name in "abcd" if sets[variable, term][name]
        ]
        a, b, c, d = points if len(points) == 4 else (*points[:2], *points[1:])
        return np.interp(x, [a - 1e-9, b, c, d + 1e-9], [0, 1, 1, 0])

    grid = np.arange(0.005, 100, 0.01)
    output = np.zeros_like(grid)
    for rule in records("Reglas"):
        strength = min(grade(name, rule[name], x) for name, x in indicators.items())
        if strength:
            clipped = np.minimum(strength, grade("Prioridad", rule["Prioridad"], grid))
            output = np.maximum(output, clipped)
    return float(grid @ output / output.sum())


def test_the_schools_figures_follow_from_its_sheets_without_claustro():
    rows = []
    for activities in records("Actividades"):
        name = activities["Departamento"]
        retirable, deficit = retirable_and_deficit(name)
        indicators = {
            "I1": min(200, 100 * float(activities["PAI"]) / 10),
            "I2": min(200, 100 * float(activities["PAEX"]) / 5),
            "I3": min(200, 100 * float(activities["POAD"]) / 20),
            "I4": retirable,
        }
        priority = mamdani_on_a_grid(indicators)
        rows.append([name, *indicators.values(), deficit, priority, priority * deficit / 100])
    rows.sort(key=lambda row: -row[HEADER.index("Prioridad")])
    left = 4
    for row in rows:
        row.append(min(left, row[HEADER.index("Sugeridos")]))
        left -= row[-1]
    assert_are_the_schools_rows(rows)


@pytest.mark.parametrize("folders", [("escuela",), ("escuela", "sistema")])
def test_school(folders):
    result = run(case(*folders))
    assert_are_the_schools_rows(row.values() for row in result["Resultados"])
    assert {"Reconstrucción de las reglas", "Reconstrucción de R y de I4"} <= summary(result).keys()


def test_default_policy_is_the_one_written_out():
    system = case("sistema")
    assert [list(rule[:5]) for rule in default_policy().rules.records()] == system["Reglas"][1:]
    written = [[value for value in row if value] for row in system["Conjuntos"][1:]]
    assert [list(map(str, row)) for row in default_sets()] == written
