"""The baremo in formulas: the points that each indicator can give, and those that it does."""

from typing import NamedTuple

from claustro.faculty.criteria.criterion import TARGET
from claustro.faculty.policy.baremo import Baremo
from claustro.faculty.sheets import criteria as sheet
from claustro.faculty.sheets.methods import LEAST_PRIORITY
from claustro.jobs.live_workbook.constants import LiveConstants
from claustro.jobs.live_workbook.draft import AGAIN, BLANK, Draft, Ref, Step, literal
from claustro.jobs.live_workbook.indicators import Figures, OwnCriteria

_LIMIT = "Valor que da o quita todos los puntos"


class Scale(NamedTuple):
    """Columns with a row for each indicator."""

    sense: Ref
    limit: Ref
    possible: Ref  # its points for a full score

    def points(self, axis: int, value: Ref) -> str:
        """Return the formula for the points that a value of an indicator earns."""
        reached = f"MAX(0,MIN(1,{value}/{self.limit.cell(axis)}))"
        falls = f"{self.sense.cell(axis)}={literal(sheet.LESS)}"
        return f"{self.possible.cell(axis)}*IF({falls},1-{reached},{reached})"


def scale_of(draft: Draft, baremo: Baremo, figures: Figures, constants: LiveConstants) -> Scale:
    """Add the step that shares the points above the least priority among the indicators."""
    own = figures.own_criteria
    lead = f"Los puntos que van de la «{LEAST_PRIORITY.name}» a 100 se reparten según los pesos. "
    if own:
        lead += f"El Peso, el Sentido y el Tope se cambian en {sheet.CRITERIA.name}."
    else:
        lead += "Son los predeterminados. Para probar otros, escríbalos en la hoja "
        lead += f"{sheet.CRITERIA.name} del libro original, y {AGAIN}."
    indicators = baremo.indicators
    step = draft.step("Baremo", "Los puntos que puede dar cada indicador", lead, len(indicators))
    step.given(sheet.NAME.name, [each.criterion.name for each in indicators])
    if own:
        sense, weight, limit = _from_criteria(step, own)
    else:
        sense = step.given(sheet.SENSE.name, [each.criterion.sense for each in indicators])
        weight = step.each(sheet.WEIGHT.name, [each.weight for each in indicators], "0.00")
        limit = step.each(_LIMIT, [each.limit for each in indicators], "0.00")
    formula = f"(100-{constants[LEAST_PRIORITY]})*{weight}/SUM({weight.all})"
    return Scale(sense, limit, step.add("Puntos posibles", formula, 2, strong=True))


def _from_criteria(step: Step, own: OwnCriteria) -> tuple[Ref, Ref, Ref]:
    """Check what a baremo needs of Criterios, and add each one's sense, weight and limit."""
    rows = own.rows
    sense = rows.choice(sheet.SENSE)
    weight = rows.number(sheet.WEIGHT, needed_if="1")
    has_target = f"{sense}={literal(sheet.UP_TO_REQUIRED)}"
    rows.forbid(
        f"AND(NOT({has_target}),{own.cap}={BLANK})",
        sheet.CAP,
        f"Con «{sheet.MORE}» o «{sheet.LESS}», el baremo necesita un Tope.",
        "Escriba el valor del indicador a partir del cual ya no cambian sus puntos.",
    )
    rows.close_checks()
    remedy = "Dé un peso mayor a alguno."
    rows.draft.forbid(f"SUM({weight.all})=0", rows.sheet, "Todos los pesos son 0.", remedy)
    return (
        step.add(sheet.SENSE.name, str(sense)),
        step.add(sheet.WEIGHT.name, str(weight), 2),
        step.add(_LIMIT, f"IF({has_target},{TARGET:g},{own.cap})", 2),
    )
