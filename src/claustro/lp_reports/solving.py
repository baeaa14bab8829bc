"""The words that every job with a linear programme uses for senses, solvers and outcomes."""

from dataclasses import dataclass

from claustro.engines.lp.model import Status
from claustro.engines.lp.solver import CBC, HIGHS
from claustro.tables.constants import parameter
from claustro.tables.problems import InputError, Location
from claustro.tables.schema.kinds import Choice, Number
from claustro.tables.schema.sheet import Column
from claustro.tables.sentence import say

AT_LEAST = "al menos"
AT_MOST = "como máximo"
EXACTLY = "exacto"
SENSES = {
    AT_LEAST: ("como mínimo", "mínimo", ">=", "≥"),
    AT_MOST: ("a lo sumo", "máximo", "<=", "≤"),
    EXACTLY: ("exacta", "exactamente", "igual", "="),
}
STATES = {
    Status.OPTIMAL: "Óptimo",
    Status.TIME_LIMIT: "Límite de tiempo",
    Status.UNPROVEN: "Sin confirmar",
    Status.INFEASIBLE: "Infactible",
    Status.UNBOUNDED: "No acotado",
}

EVEN_SIZES = (
    "Hay números de tamaños muy dispares. Revise los más grandes y los más pequeños, y deje en "
    "blanco los que solo quieran decir «sin límite» o «nada»."
)

MODEL_SUFFIXES = (".mps", ".lp")
SOLVER = parameter("Solver", "Programa que resuelve el modelo.", Choice({CBC: (), HIGHS: ()}), CBC)
_TIME_LIMIT = "Límite de tiempo"


def time_limit(help: str) -> Column[float]:
    """Return the constant that limits each solve's seconds, with a job's own help."""
    seconds = Number(positive=True, maximum=86400)
    return parameter(_TIME_LIMIT, help, seconds, 60, aliases=("Tiempo límite",))


@dataclass(frozen=True)
class Sought:
    """What a job calls the thing that it looks for, and the sentences on how the search ended."""

    noun: str
    is_feminine: bool

    @property
    def indefinite(self) -> str:
        """The noun after «un» or «una»."""
        return f"una {self.noun}" if self.is_feminine else f"un {self.noun}"

    @property
    def none_in_time(self) -> str:
        """The reason given when the time ran out with nothing found."""
        return (
            f"Se agotó el tiempo sin hallar {self.indefinite} ni descartar que exista. "
            f"Suba la constante «{_TIME_LIMIT}»."
        )

    @property
    def stopped_notice(self) -> str:
        """The line over a result that the time limit stopped."""
        return f"Detenido por tiempo: puede haber {self.indefinite} mejor."

    @property
    def stopped_warning(self) -> str:
        """The warning that goes with that line."""
        article, valid = ("la", "válida") if self.is_feminine else ("el", "válido")
        return (
            f"Se agotó el tiempo: {article} {self.noun} es {valid}, "
            f"pero puede no ser {article} mejor."
        )

    @property
    def unproven_warning(self) -> str:
        """The warning on a result that could not be shown to be optimal."""
        article = "la" if self.is_feminine else "el"
        return (
            f"{article.capitalize()} {self.noun} cumple las restricciones, pero no se pudo "
            f"comprobar que sea {article} mejor."
        )


def solver_failure(what: str, remedy: str, location: Location) -> InputError:
    """Return the error for the user when no solver gave `what`, such as «un plan», that checks."""
    message = say("Ni CBC ni HiGHS dieron {} que pase la comprobación.", what)
    return InputError([location.problem(message, remedy)])


SOLUTION = Sought("solución", is_feminine=True)
