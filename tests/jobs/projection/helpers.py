"""Small faculties whose projections can be worked out by hand, and random ones."""

import random

import numpy as np

from claustro.jobs.projection.job import project
from tests.support import case, sources, table

HORIZON, YEARLY, NO_HIRES = "con horizonte", "año a año", "sin contratar"


def school():
    return case("escuela", "proyeccion")


def projected(sheets, overrides=None):
    return project(sources(sheets), {"Simulaciones": 10, **(overrides or {})}).as_json()


def faculty(departments, positions, rates="25,100", growth=0):
    """Return a workbook cut at the end of 2020, whose priorities are given by a sum of points.

    A department is (priority, professors needed, each professor's years of service). It has one
    course, whose sections of 10 students take one professor each.
    """
    sheets = {
        "Profesores": table("Fecha de ingreso,Dedicación,Estado,Carga administrativa,Departamento"),
        "Materias": table("Código,Departamento,HCT,HL,HP,Hcamp,Hsem,HRE,Límite"),
        "Inscritos": table("Código,Inscritos"),
        "Actividades": table("Departamento,Año,Mérito"),
        "Criterios": table("Indicador,Columna,Tope,Sentido\nNota,Mérito,100,más"),
        "Conjuntos": table("""
            Variable,Término,Forma,a,b,c,d
            Nota,Baja,triangular,0,0,100,
            Nota,Alta,triangular,0,100,100,"""),
        "Puntuación": table("Variable,Término,Puntos\nNota,Baja,0\nNota,Alta,100"),
        "Constantes": table("""
            Parámetro,Valor
            Inferencia,suma de puntos
            Origen de las reglas,Puntuación"""),
        "Proyección": table("Año,Cargos,Crecimiento"),
        "Retiro": table(f"Desde,Probabilidad\n{rates}"),
    }
    for name, (priority, needed, services) in departments.items():
        sheets["Profesores"] += [[f"{2020 - s}-06-30", "DE", "activo", 0, name] for s in services]
        sheets["Materias"].append([name, name, 10, 0, 0, 0, 0, 0, 10])
        sheets["Inscritos"].append([name, 10 * needed])
        sheets["Actividades"].append([name, 2020, priority])
    sheets["Proyección"] += [[2021 + at, each, growth] for at, each in enumerate(positions)]
    return sheets


def with_column(sheets, sheet, header, values):
    for row, value in zip(sheets[sheet], [header, *values], strict=True):
        row.append(value)
    return sheets


def by_year(result, header, department=None):
    if department is None:
        return [row[header] for row in result["Déficit por año"]]
    return [row[header] for row in result["Plan plurianual"] if row["Departamento"] == department]


def matrix(result, header):
    """Return a column of Plan plurianual with a row for each department, by name."""
    names = sorted({row["Departamento"] for row in result["Plan plurianual"]})
    return np.array([by_year(result, header, name) for name in names])


def random_case(seed):
    """Return a workbook and its constants, with each option on about half of the time."""
    draw = random.Random(seed)
    years = draw.randint(3, 6)
    departments = {
        name: (
            draw.choice([40, draw.randint(5, 100), draw.randint(5, 100)]),
            draw.randint(3, 9),
            [draw.randint(15, 32) for _ in range(draw.randint(3, 6))],
        )
        for name in "ABCD"
    }
    positions = [draw.choice([0, 1, 2.5, 6, 12]) for _ in range(years)]
    sheets = faculty(departments, positions, "25,30\n30,55", growth=draw.choice([-8, 0, 7]))
    if draw.random() < 0.5:
        budgets = [draw.choice([None, 100 * draw.randint(22, 40)]) for _ in range(years)]
        with_column(sheets, "Proyección", "Presupuesto", budgets)
        with_column(sheets, "Proyección", "Costo por cargo", [100] * years)
        with_column(sheets, "Proyección", "Costo por cargo nuevo", [80] * years)
    if draw.random() < 0.5:
        offices = [[name, departments[name][1] + draw.randint(0, 3)] for name in "AB"]
        sheets["Supuestos por departamento"] = [["Departamento", "Oficinas"], *offices]
    constants = {
        "Reposición": draw.choice([0, 60]),
        "Acumular cargos": draw.choice(["sí", "no"]),
        "Años de espera": draw.choice([0, 0, 1, 2]),
        "Cargos enteros": draw.choice(["sí", "no"]),
    }
    return sheets, constants
