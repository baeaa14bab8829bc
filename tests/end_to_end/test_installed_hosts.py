"""What an add-in or a Calc extension of an earlier release asks of today's Python.

The names are copied from those releases. A user's installed copy holds them, so they never change.
"""

from importlib import import_module

import pytest

from claustro.buttons import catalogue
from claustro.buttons.actions import actions

# By what the add-in gathers before it starts Python.
ACTIONS = {
    "nothing": "help",
    "window": "blank example blankGoals exampleGoals blankWorkforce exampleWorkforce "
    "exampleWorkforceUniversity blankModel exampleModel",
    "files": "import",
    "earlier": "earlierWorkforce",
    "system": "evaluate",
    "book": "rosterGoals rosterWorkforce export validate allocate scenarios future firmness rises "
    "circulate opinion project audit calibrate proposeExamples liveWorkbook assignTeaching "
    "keepTeaching circulateTeaching plan design solve verify",
}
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


@pytest.mark.parametrize("needs", ACTIONS)
def test_every_button_of_release_0_2_0_still_acts_on_what_its_addin_sends(needs):
    present = {button.action for button, each in catalogue.all_buttons() if each.value == needs}
    assert set(ACTIONS[needs].split()) <= present & {*actions(), catalogue.HELP.action}
