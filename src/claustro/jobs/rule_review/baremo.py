"""Revisar reglas for a baremo, which has weights in place of sets and rules."""

from claustro.faculty.policy.baremo_wording import (
    GUARANTEE,
    formula_in_words,
    name_in_words,
    scale_in_words,
)
from claustro.faculty.policy.policy import Policy
from claustro.faculty.sheets.criteria import CAP, WEIGHT
from claustro.jobs.rule_review.findings import UNUSED, Finding
from claustro.reports.result_table import FIT, ResultColumn, ResultTable
from claustro.tables.number_text import up_to_two_decimals
from claustro.tables.sentence import say

WEIGHTS = "Pesos del baremo"
LEAD = (
    f"Un baremo no tiene conjuntos ni reglas, y da prioridad a todo caso. {GUARANTEE} "
    f"Vea la hoja {WEIGHTS}."
)


def findings(policy: Policy) -> list[Finding]:
    """Return the indicators of Criterios that do not count, or cannot give all their points."""
    assert policy.baremo is not None
    criteria = policy.criteria
    found = []
    for axis, indicator in enumerate(policy.baremo.indicators if criteria.are_own else ()):
        name, top = indicator.criterion.name, indicator.criterion.top
        if not indicator.weight:
            message = say("Con peso 0, «{}» no cuenta.", name)
            found.append(Finding(UNUSED, criteria.at(axis, message, "", WEIGHT)))
        elif top is not None and top < indicator.limit:
            message = say(
                "«{}» no puede pasar de {}, y sus puntos se reparten hasta {}.",
                name,
                up_to_two_decimals(top),
                up_to_two_decimals(indicator.limit),
            )
            found.append(Finding(UNUSED, criteria.at(axis, message, "Revise su Tope.", CAP)))
    return found


def weights_table(policy: Policy) -> ResultTable:
    """Return the sheet that gives each indicator's weight and points."""
    baremo = policy.baremo
    assert baremo is not None
    indicators = baremo.indicators
    columns: list[ResultColumn[int]] = [
        ResultColumn("Indicador", lambda axis: name_in_words(indicators[axis])),
        ResultColumn("Peso (%)", lambda axis: 100 * baremo.shares[axis], FIT, strong=True),
        ResultColumn("Puntos posibles", lambda axis: baremo.possible_points[axis], decimals=2),
        ResultColumn("Cuántos da", lambda axis: scale_in_words(indicators[axis]), width=40),
    ]
    return ResultTable.of(
        WEIGHTS,
        "Cuánto cuenta cada indicador",
        columns,
        range(len(indicators)),
        lead=formula_in_words(baremo),
        notes=[
            "Entre esos dos valores, los puntos van en proporción. Los pesos se escriben en la "
            "hoja Criterios, y los puntos de partida, en la constante «Prioridad mínima»."
        ],
    )
