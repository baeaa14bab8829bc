"""Whole posts by turns: where the list is cut, the posts that it makes, and what they cost."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from math import inf, isnan, nan
from typing import NamedTuple

import pandas as pd

from claustro.verification.agreements import Agreement, agreements_of
from claustro.verification.book import Book, NotRecomputed
from claustro.verification.cells import number, one_of, positive
from claustro.verification.deficit import DEDICATIONS
from claustro.verification.posts import post_factors
from claustro.verification.sharing import available_positions, guarantee_of, rounded_priorities
from claustro.verification.turns import GUARANTEED, SUGGESTED, Claimant, Precision, Roll, Turn

BINARY_NOISE = Precision(1e-12)
_MOST_TURNS = 200_000  # twice what a report can hold


def is_by_turns(book: Book) -> bool:
    """Tell whether posts go by turns. Raises NotRecomputed if they do not, and yet should."""
    if book.constant("Redondeo", one_of("al más cercano", "por turnos"), "") == "por turnos":
        return True
    if book.has("Acuerdos") or not isnan(book.constant("Presupuesto", number, nan)):
        reason = "Hay acuerdos o presupuesto, pero los cargos no se dan por turnos."
        raise NotRecomputed(reason, "Constantes")
    return False


def costs_of(book: Book) -> dict[str, float]:
    """Return the cost of each dedication on offer, or nothing unless they all have one."""
    if not book.has("Costo de los cargos"):
        return {}
    sheet = book.sheet("Costo de los cargos")
    kinds = sheet.column("Dedicación", one_of(*DEDICATIONS))
    sheet.refuse(kinds.duplicated(), "Dedicación", "La dedicación está repetida.")
    costs = dict(zip(kinds, sheet.column("Costo", positive), strict=True))
    factors = zip(DEDICATIONS, post_factors(book), strict=True)
    return costs if all(kind in costs for kind, factor in factors if factor) else {}


def with_costs(posts: pd.DataFrame, costs: dict[str, float]) -> pd.DataFrame:
    """Return the table Cargos with its column Costo, which is blank where no costs are known."""
    if not costs:
        return posts.assign(Costo=nan)
    return posts.assign(Costo=sum(posts[kind] * cost for kind, cost in costs.items()))


class Outcome(NamedTuple):
    """A list of turns, and its cut."""

    turns: list[Turn]
    cut: int  # how many are given
    running_costs: list[float]  # once each turn, and all before it, are given

    @property
    def given(self) -> Counter[str]:
        return Counter(turn.department for turn in self.turns[: self.cut])


class Decision:
    """The posts of the departments in `table`, which has the columns of Resultados."""

    def __init__(
        self,
        book: Book,
        table: pd.DataFrame,
        schools: dict[str, str],
        precision: Precision = BINARY_NOISE,
    ) -> None:
        self._book, self._table, self._precision = book, table, precision
        self._factors = dict(zip(DEDICATIONS, post_factors(book), strict=True))
        self._unit, self._lengths = _turn_size(self._factors)
        self._costs = costs_of(book)
        self._budget = book.constant("Presupuesto", number, inf)
        if self._budget < inf and not self._costs:
            raise NotRecomputed("Hay un presupuesto, pero faltan costos.", "Costo de los cargos")
        self.agreements = agreements_of(book, schools)
        self.approved = self._outcome(self.agreements)
        self.proposed = self._outcome([]) if self.agreements else self.approved

    @cached_property
    def posts(self) -> pd.DataFrame:
        """The table Cargos."""
        table, approved, proposed = self._table, self.approved.given, self.proposed.given
        posts = pd.DataFrame([self._merged(approved[each]) for each in table.index], table.index)
        posts["Equivalente"] = [self._equivalent(approved[each]) for each in table.index]
        posts["Propuestos"] = [self._equivalent(proposed[each]) for each in table.index]
        posts["Asignados"] = table["Asignados"]
        posts["Diferencia"] = posts["Equivalente"] - table["Asignados"]
        return with_costs(posts, self._costs)

    def turns(self) -> pd.DataFrame:
        """Return the table Turnos."""
        turns, cut, running_costs = self.approved
        places = range(1, len(turns) + 1)
        priorities = self._table["Prioridad"].to_dict()
        stages = [turn.stage for turn in turns]
        if guarantee_of(self._book) == 1:  # then the report calls the guaranteed part suggested
            stages = [SUGGESTED if stage == GUARANTEED else stage for stage in stages]
        columns = {
            "Departamento": [turn.department for turn in turns],
            "Estado": ["Se otorga"] * cut + ["En espera"] * (len(turns) - cut),
            "Cargos necesarios": [place * self._unit for place in places],
            "Tramo": stages,
            "Prioridad": [priorities[turn.department] for turn in turns],
            "Cociente": [turn.quotient for turn in turns],
            "Costo acumulado": running_costs,
        }
        return pd.DataFrame(columns, index=pd.Index(map(str, places), name="Turno"))

    def agrees(self, other: "Decision") -> bool:
        """Tell whether both have the same list, the same cut, and propose the same posts."""
        return (
            self.approved.turns == other.approved.turns
            and self.approved.cut == other.approved.cut
            and self.proposed.given == other.proposed.given
        )

    def unmet(self) -> list[tuple[Agreement, float]]:
        """Return each agreement whose minimum is not reached, with the positions that it gets."""
        given = self.approved.given
        reached = [
            (each, self._unit * sum(given[department] for department in each.departments))
            for each in self.agreements
        ]
        return [pair for pair in reached if not self._precision.at_most(pair[0].least, pair[1])]

    def _outcome(self, agreements: Sequence[Agreement]) -> Outcome:
        table, book = self._table, self._book
        if table["R"].sum() + sum(each.least for each in agreements) > _MOST_TURNS * self._unit:
            raise NotRecomputed("Los déficits y los mínimos acordados dan demasiados turnos.")
        rounded = rounded_priorities(book, table["Prioridad"])
        claimants = list(map(Claimant, table.index, table["Prioridad"], rounded, table["R"]))
        roll = Roll(claimants, agreements, self._unit, guarantee_of(book), self._precision)
        turns = list(roll.turns())
        running_costs = self._running_costs(turns)
        available, at_most = available_positions(book), self._precision.at_most
        for cut, cost in enumerate(running_costs):
            is_affordable = isnan(cost) or at_most(cost, self._budget)
            if not (is_affordable and at_most((cut + 1) * self._unit, available)):
                return Outcome(turns, cut, running_costs)
        return Outcome(turns, len(turns), running_costs)

    def _running_costs(self, turns: Sequence[Turn]) -> list[float]:
        """Return the cost of all the posts after each turn, or NaN where no costs are known."""
        if not self._costs:
            return [nan] * len(turns)
        called, posts, costs = Counter[str](), Counter[str](), []
        for turn in turns:
            posts.subtract(self._merged(called[turn.department]))
            called[turn.department] += 1
            posts.update(self._merged(called[turn.department]))
            costs.append(sum(posts[kind] * cost for kind, cost in self._costs.items()))
        return costs

    def _merged(self, turns: int) -> dict[str, int]:
        posts = dict.fromkeys(DEDICATIONS, 0)
        for kind, length in self._lengths.items():
            posts[kind], turns = divmod(turns, length)
        return posts

    def _equivalent(self, turns: int) -> float:
        return sum(count * self._factors[kind] for kind, count in self._merged(turns).items())


def _turn_size(factors: dict[str, float]) -> tuple[float, dict[str, int]]:
    """Return the size of a turn, and the turns in a post of each dedication, the largest first."""
    offered = sorted(filter(factors.get, factors), key=lambda kind: -factors[kind])
    smallest = factors[offered[-1]]
    lengths = {kind: round(factors[kind] / smallest) for kind in offered}
    if any(abs(length * smallest - factors[kind]) > 1e-6 for kind, length in lengths.items()):
        reason = "La menor dedicación de «Tipos de cargo» no divide a las demás."
        raise NotRecomputed(reason, "Constantes")
    return factors[offered[0]] / lengths[offered[0]], lengths  # 0.3333333 stands for a third
