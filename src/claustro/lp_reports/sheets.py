"""The columns and constants that make a value fuzzy, tolerant or rigid, and their reading."""

import math
from dataclasses import dataclass

from claustro.engines.lp.fuzzy.values import Range
from claustro.lp_reports.solving import AT_LEAST, AT_MOST, SOLVER, time_limit
from claustro.tables.constants import Constants, parameter
from claustro.tables.problems import Problems
from claustro.tables.schema.kinds import YES, Choice, Number, YesNo
from claustro.tables.schema.sheet import AnyColumn, Column, Need
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say

LINEAR = "lineal"
EXPONENTIAL = "exponencial"
STRICTEST = "máxima satisfacción"
WERNERS = "Werners"
ZIMMERMANN = "Zimmermann"

AMOUNT = Number(minimum=-1e24, maximum=1e24, large=True, ratio=True)
MEMBERSHIP = Column(
    "Pertenencia",
    "Cómo se pasa de Desde a Hasta al subir μ: a ritmo constante, o más deprisa al principio. "
    "En blanco, lineal.",
    kind=Choice({LINEAR: (), EXPONENTIAL: ()}),
    need=Need.NOTHING,
    width=14,
)
TOLERANCE = Column(
    "Tolerancia",
    "Cuánto se admite incumplir el límite, en sus mismas unidades, si no hay más remedio.",
    kind=Number(maximum=1e24, large=True),
    need=Need.NOTHING,
)


def rigid_column(default: str) -> Column[str]:
    """Return the column Rígida, in which a blank means `default`."""
    help = "Con «sí», Claustro no propone cambiar este límite."
    return Column("Rígida", help, ("Rígido",), kind=YesNo(), need=Need.NOTHING, default=default)


def sides(sense: str, value: float) -> tuple[float, float]:
    """Return the lower and the upper limit that a sense and its value stand for."""
    lower = -math.inf if sense == AT_MOST else value
    upper = math.inf if sense == AT_LEAST else value
    return lower, upper


@dataclass(frozen=True)
class RangeColumns:
    """The columns Desde, Hasta and Pertenencia, which make a sheet's value fuzzy."""

    start: Column[float]
    end: Column[float]

    @classmethod
    def of(cls, subject: str, kind: Number, need: Need = Need.NOTHING) -> "RangeColumns":
        """Return the columns for the value that their help calls `subject`."""
        return cls(
            Column("Desde", f"Si {subject} es borroso, su valor con μ = 0.", kind=kind, need=need),
            Column("Hasta", f"Si {subject} es borroso, su valor con μ = 1.", kind=kind, need=need),
        )

    @property
    def columns(self) -> tuple[Column[float], Column[float], Column[str]]:
        return self.start, self.end, MEMBERSHIP

    def read(self, table: Table, record: int, problems: Problems) -> Range | None:
        """Return a record's range, or None if it has none. Report one that is half written."""
        start, end, membership = (table[column][record] for column in self.columns)
        if isinstance(start, int | float) and isinstance(end, int | float):
            return Range(start, end, membership == EXPONENTIAL)
        blanks = [column for column in (self.start, self.end) if table.is_blank(record, column)]
        if len(blanks) == 1:
            remedy = "Escriba Desde y Hasta, o deje en blanco los dos."
            message = say("Falta «{}» para que el valor sea borroso.", blanks[0].name)
            problems.error(table.at(record, blanks[0], message, remedy))
        elif blanks and membership:
            message = "Sin Desde ni Hasta, el valor no es borroso."
            problems.warn(table.at(record, MEMBERSHIP, message, "Escríbalos, o borre esta celda."))
        return None


STEPS = parameter(
    "Pasos",
    "En cuántos tramos se recorre de 0 a 1 el grado μ, y la satisfacción si hay tolerancias.",
    Number(minimum=1, maximum=100, whole=True),
    10,
)
GRADE = parameter(
    "μ",
    "Grado con que se calcula la solución. Si falta, rigen los valores fijos y, si con ellos no "
    "hay solución, el mejor grado del barrido.",
    Number(maximum=1, ratio=True),
    aliases=("mu", "Grado"),
)
USE_RANGES = parameter(
    "Valores borrosos", "Con «no», se usan solo los valores fijos, sin barrido.", YesNo(), YES
)
COMPROMISE = parameter(
    "Compromiso",
    "Qué solución se elige si hay tolerancias. Con «máxima satisfacción» se usan lo menos posible.",
    Choice({STRICTEST: (), WERNERS: (), ZIMMERMANN: ()}),
    STRICTEST,
)
GOAL = parameter("Meta", "Para Zimmermann: valor del objetivo que satisface del todo.", AMOUNT)
GOAL_TOLERANCE = parameter(
    "Tolerancia de la meta",
    "Para Zimmermann: cuánto peor que la Meta deja de ser aceptable el objetivo.",
    TOLERANCE.kind,
)
SECONDS = time_limit(
    "Segundos para cada cálculo del solver. Al agotarse, se da lo mejor que se haya hallado."
)
LATER_PARAMETERS = (GRADE, USE_RANGES, COMPROMISE, GOAL, GOAL_TOLERANCE, SOLVER, SECONDS)
EXPERT_PARAMETERS: dict[str, list[AnyColumn]] = {
    "borrosos y tolerancias": [GRADE],
    "solver": [SOLVER],
}


def check_no_compromise(constants: Constants, reason: str, problems: Problems) -> None:
    """Report each of Compromiso, Meta and its tolerance that is set, with `reason` as the message.

    It is for a model in which goals or dismissals come before the objective.
    """
    if not constants.is_sound(COMPROMISE, GOAL, GOAL_TOLERANCE):
        return
    for constant in (COMPROMISE, GOAL, GOAL_TOLERANCE):
        if constants.get(constant) not in (None, STRICTEST):
            problems.error(constants.at(constant, reason, "Deje esta constante en blanco."))


def check_constants(
    constants: Constants, is_fuzzy: bool, has_tolerances: bool, problems: Problems
) -> None:
    """Report an incomplete Zimmermann goal, and warn of each constant that would do nothing.

    `is_fuzzy` and `has_tolerances` say whether the model has any fuzzy value, and any tolerance.
    """
    if not constants.is_sound(*LATER_PARAMETERS):
        return
    if constants.get(GRADE) is not None and not (is_fuzzy and constants[USE_RANGES] == YES):
        problems.warn(constants.at(GRADE, "No tiene efecto, porque no hay valores borrosos."))
    _check_compromise(constants, has_tolerances, problems)


def _check_compromise(constants: Constants, has_tolerances: bool, problems: Problems) -> None:
    given = [each for each in (GOAL, GOAL_TOLERANCE) if constants.get(each) is not None]
    culprit: AnyColumn = given[0] if given else COMPROMISE
    if len(given) == 1 or (not given and constants[COMPROMISE] == ZIMMERMANN):
        message = f"El método de Zimmermann necesita «{GOAL.name}» y «{GOAL_TOLERANCE.name}»."
        problems.error(constants.at(culprit, message, "Escriba las dos."))
    elif not has_tolerances and (given or constants[COMPROMISE] != STRICTEST):
        message = "No tiene efecto, porque ninguna restricción tiene Tolerancia."
        problems.warn(constants.at(culprit, message))
