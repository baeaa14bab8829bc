"""Where the school's weighted deficits come from: its sheets and SciPy, without Claustro.

No paper prints them. The formulas are those of docs/projection-model.md.
"""

import csv
import math
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import linprog

from tests.jobs.allocation.test_paper import mamdani_on_a_grid, records, retirable_and_deficit
from tests.support import CASES

with (CASES / "proyeccion" / "Proyección.csv").open(encoding="utf-8") as file:
    YEARS = list(csv.DictReader(file))
FACTORS = {"DE": 1, "TC": 1, "MT": 1 / 2, "TCV": 1 / 3}
HOUR_WEIGHTS = {"HCT": 3, "HL": 2, "HP": 2, "Hcamp": 2, "Hsem": 2, "HRE": 1}


def chance_of_retiring(service):
    """Return the rate of the sheet Retiro."""
    bands = [(40, 1), (30, 0.4), (25, 0.2), (0, 0)]
    return next(chance for start, chance in bands if service >= start)


def staff_at_work(department):
    """Return Planta − Pmej − Padm for each year."""
    staff = np.zeros(len(YEARS))
    for person in records("Profesores", Departamento=department):
        factor = 2 / 5 if person["Estado"] == "jubilado activo" else FACTORS[person["Dedicación"]]
        services = [int(year["Año"]) - int(person["Fecha de ingreso"][:4]) for year in YEARS]
        staff += factor * np.cumprod([1 - chance_of_retiring(each) for each in services])
        if person["Estado"] == "mejoramiento":
            staff -= factor
        elif (admin_hours := int(person["Carga administrativa"])) > 10:
            staff -= min(factor, admin_hours / 40)
    return staff


def need(department):
    """Return the professors that the teaching takes in each year."""
    students = Counter()
    for section in records("Inscritos"):
        students[section["Código"]] += int(section["Inscritos"])
    growth = np.cumprod([1 + Fraction(year["Crecimiento"]) / 100 for year in YEARS])
    hours = np.zeros(len(YEARS))
    for course in records("Materias", Departamento=department):
        weighted = sum(weight * int(course[kind]) for kind, weight in HOUR_WEIGHTS.items())
        enrolled = students[course["Código"]] * growth
        sections = np.array([math.ceil(each / int(course["Límite"])) for each in enrolled])
        hours += sections * (12 if course["Optativa"] == "sí" else weighted)
    return hours / 30


def priority(activities):
    indicators = {
        "I1": min(200, 100 * float(activities["PAI"]) / 10),
        "I2": min(200, 100 * float(activities["PAEX"]) / 5),
        "I3": min(200, 100 * float(activities["POAD"]) / 20),
        "I4": retirable_and_deficit(activities["Departamento"])[0],
    }
    return mamdani_on_a_grid(indicators)


def test_the_weighted_deficits_without_hiring_and_over_the_horizon():
    """The variables are the positions of each department and year, and then their deficits."""
    departments = records("Actividades")
    names = [each["Departamento"] for each in departments]
    shortfalls = np.concatenate([need(name) - staff_at_work(name) for name in names])
    weights = np.repeat([priority(each) / 100 for each in departments], len(YEARS))
    assert weights @ np.maximum(0, shortfalls) == pytest.approx(31.6148, abs=5e-5)

    given_so_far = np.kron(np.eye(len(names)), np.tri(len(YEARS)))
    given_that_year = np.tile(np.eye(len(YEARS)), len(names))
    rows = [
        [-given_so_far, -np.eye(len(weights))],  # positions so far + deficit ≥ shortfall
        [given_that_year, np.zeros_like(given_that_year)],  # ≤ the year's Cargos
    ]
    limits = [*-shortfalls, *(int(year["Cargos"]) for year in YEARS)]
    best = linprog([*np.zeros_like(weights), *weights], np.block(rows), limits)
    assert best.fun == pytest.approx(4.7470, abs=5e-5)
