import pytest

from claustro import InputError
from claustro.jobs.goal_plan.job import plan
from tests.support import column, sources, summary

GOALS_HEADER = [
    "Meta",
    "Departamento",
    "Tipo",
    "Grupo",
    "Base",
    "Sentido",
    "Valor",
    "Tolerancia",
    "Prioridad",
    "Peso",
]


def run(sheets, **overrides):
    overrides = {name.replace("_", " "): value for name, value in overrides.items()}
    return plan(sources(sheets), overrides).as_json()


def outcome(result):
    """Return the deviation of each level, and then the cost."""
    return [*column(result, "Desvío", "Niveles"), summary(result)["Costo total"]]


def staff(result):
    return {(row["Departamento"], row["Perfil"]): row["Profesores"] for row in result["Planta"]}


def small(*goals, budget=None, level=None):
    """Return one department with 12 sections and 100 students.

    A junior teaches 2 sections for 10, a senior 2 for 30, and a part-timer 1 for 8.
    """
    return {
        "Departamentos": [
            [
                "Departamento",
                "Matrículas",
                "Alumnos por sección",
                "Materias de posgrado",
                "Tesistas",
                "Alumnos",
            ],
            ["A", 120, 10, 0, 0, 100],
        ],
        "Perfiles": [
            ["Perfil", "Régimen", "Categoría", "Secciones", "Materias", "Tesis", "Costo", "Fondo"],
            ["Joven", "DE", "Auxiliar", 2, 0, 0, 10, "Nómina"],
            ["Mayor", "DE", "Titular", 2, 0, 0, 30, "Nómina"],
            ["Parcial", "MT", "Auxiliar", 1, 0, 0, 8, "Nómina"],
        ],
        "Metas": [GOALS_HEADER, *map(list, goals)],
        "Fondos": [["Fondo", "Presupuesto", "Prioridad"], ["Nómina", budget, level]],
    }


def with_column(sheets, name, header, values):
    """Add a column to a sheet, and return the same sheets."""
    sheets[name] = [
        [*row, value] for row, value in zip(sheets[name], [header, *values], strict=True)
    ]
    return sheets


def faults(sheets, **overrides):
    """Return the message and remedy of each error, by «Sheet!cell»."""
    with pytest.raises(InputError) as raised:
        run(sheets, **overrides)
    return {f"{p.sheet}!{p.cell}": f"{p.message} {p.remedy}" for p in raised.value.problems}
