"""What an add-in or a Calc extension of an earlier release asks of today's Python.

The names are copied from those releases. A user's installed copy holds them, so they never change.
"""

from importlib import import_module

import pytest

from claustro.buttons import catalogue

FORMULAS = [
    "INDICADOR",
    "PERTENENCIA",
    "PRIORIDAD",
    "EXPLICAR_PRIORIDAD",
    "DEFICIT_DOCENTE",
    "INDICADORES",
    "REPARTIR_CARGOS",
    "ASIGNAR_CARGOS",
    "PLAN_POR_METAS",
    "COSTO_PLANTILLA",
]


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("claustro.excel.macros", "press"),
        ("claustro.calc.press", "main"),
        *(("claustro.excel.formulas", formula) for formula in FORMULAS),
    ],
)
def test_the_function_is_where_the_release_calls_it(module, name):
    assert callable(getattr(import_module(module), name))


def test_xlwings_is_where_the_release_starts_its_server():
    """`xw.serve` itself exists only on Windows."""
    assert import_module("claustro.excel.library").xw.__name__ == "xlwings"


def test_an_addin_of_release_0_2_0_is_not_told_to_update():
    """A new button or formula changes the code on purpose. Moving a job must not."""
    assert catalogue.edition() == "d3c72130"
