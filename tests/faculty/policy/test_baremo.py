"""The baremo: its priorities, its explanation and its input."""

import pytest

from claustro.faculty import parameters
from claustro.faculty.policy.alternatives import baremo_of, fuzzy_policy_of
from claustro.faculty.workbook import open_book
from claustro.tables.constants import read_constants
from tests.support import by_department, case, run, sources

BAREMO = {"Inferencia": "Baremo"}
RONDA = {
    "Computación": 94.39,
    "Control": 84.76,
    "Estructuras": 86.99,
    "Vías": 90.49,
    "Física": 81.61,
    "Cálculo": 79.35,
}


def priorities(result):
    return {name: row["Prioridad"] for name, row in by_department(result).items()}


def test_the_default_weights_give_the_worked_priorities():
    assert priorities(run(case("ronda"), BAREMO)) == pytest.approx(RONDA, abs=0.00501)


@pytest.mark.parametrize("inference", ["Mamdani", "Baremo"])
def test_both_policies_can_be_had_whichever_is_in_force(inference):
    book = open_book(sources(case("ronda")))
    constants = read_constants(parameters.CONSTANTS, book, {"Inferencia": inference})
    baremo = baremo_of(book, constants, ()).policy
    assert baremo.engine.infer([[127.5, 68.6, 92.4, 44.3]]) == pytest.approx([94.39])
    fuzzy = fuzzy_policy_of(book, constants, ()).policy
    assert (fuzzy.method, fuzzy.is_default) == ("Mamdani", True)
    assert not book.problems.warnings
