import pytest

from claustro import InputError
from claustro.jobs.workforce.job import design
from tests.support import case, sources


def company():
    return case("telefonica")


def run(sheets, **overrides):
    overrides = {name.replace("_", " "): value for name, value in overrides.items()}
    return design(sources(sheets), {"Solver": "HiGHS", **overrides}).as_json()


def faults(sheets, **overrides):
    """Return the message of each error, by its sheet and cell."""
    with pytest.raises(InputError) as raised:
        run(sheets, **overrides)
    return {f"{each.sheet}!{each.cell}": each.message for each in raised.value.problems}


def add_column(sheets, name, header, *values):
    rows = sheets[name]
    for row, value in zip(rows, [header, *values, *[""] * len(rows)], strict=False):
        row.append(value)
    return sheets


def small(*restrictions):
    """Ten clerks, of whom six stay; half of those hired stay; twelve are needed; a hire costs 3."""
    return {
        "Personal": [["Categoría", "Actual", "Costo de contratación"], ["Oficial", 10, 3]],
        "Transiciones": [["De", "A", "Actuales", "Contratados"], ["Oficial", "Oficial", 0.6, 0.5]],
        "Necesidades": [["Categoría", "Mínimo"], ["Oficial", 12]],
        "Restricciones": [
            [
                "Restricción",
                "Concepto",
                "Categoría",
                "Grupo",
                "Coeficiente",
                "Sentido",
                "Valor",
                "Desde",
                "Hasta",
                "Tolerancia",
            ],
            *map(list, restrictions),
        ],
    }
