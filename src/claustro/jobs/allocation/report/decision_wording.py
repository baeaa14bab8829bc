"""The sentences about the whole posts that several sheets and the Dictamen share."""

from claustro.faculty.allocation import Allocation, Offer
from claustro.faculty.posts.agreements import Agreement
from claustro.faculty.posts.decision import Decision
from claustro.faculty.posts.sizes import NOISE
from claustro.faculty.posts.turns import Stop, Turn
from claustro.tables.number_text import money, up_to_two_decimals
from claustro.tables.sentence import say
from claustro.tables.text import listed, quoted

_MOST_NAMED = 6


def positions_in_words(positions: float) -> str:
    """Return «1 cargo» or «2,5 cargos»."""
    number = up_to_two_decimals(positions)
    return "1 cargo" if number == "1" else f"{number} cargos"


def cost_in_words(decision: Decision) -> str:
    """Return a sentence on the yearly cost and the budget, or nothing where no costs are given."""
    if decision.cost is None:
        return ""
    if decision.terms.budget is None:
        return f"El costo anual es {money(decision.cost)}."
    budget = money(decision.terms.budget)
    return f"El costo anual es {money(decision.cost)}, de un presupuesto de {budget}."


def why_some_are_left(decision: Decision) -> str:
    """Return a sentence on the positions that the turns leave unused, or nothing if none."""
    found, left = decision.turn_list, round(decision.available - decision.total, 2)
    if found is None or left <= 0:
        return ""
    if found.stop is Stop.BUDGET:
        reason = "el siguiente turno pasaría del presupuesto"
    elif found.stop is Stop.POSITIONS:
        reason = "no alcanza para otro turno"
    elif found.barred:
        reason = "los máximos acordados no dejan cubrir el déficit que queda"
    else:
        reason = "ya no queda déficit para otro turno"
    verb = "Queda" if left == 1 else "Quedan"
    return f"{verb} {up_to_two_decimals(left)} sin dar, porque {reason}."


def agreement_in_words(agreement: Agreement) -> str:
    """Return a sentence with whom an agreement binds, its figures and its reason."""
    reason = agreement.reason.rstrip(".")
    return f"Se acordó para {agreement.subject}: {agreement.terms} ({reason})."


def change_by_agreements(offer: Offer) -> str:
    """Return a sentence on what a department gains or gives up by the agreements, or nothing."""
    change = offer.equivalent - offer.proposed
    if not change:
        return ""
    verb = "Gana" if change > 0 else "Cede"
    return f"{verb} {positions_in_words(abs(change))} por los acuerdos."


def who_gave_way(allocation: Allocation) -> str:
    """Return a sentence on who gets less than was proposed, or nothing if nobody does."""
    losses = [
        f"«{offer.standing.name}» ({up_to_two_decimals(offer.proposed - offer.equivalent)})"
        for offer in allocation.offers
        if offer.equivalent < offer.proposed
    ]
    if not losses:
        return ""
    verb = "cede" if len(losses) == 1 else "ceden"
    if len(losses) > _MOST_NAMED:
        losses[_MOST_NAMED - 1 :] = [f"{len(losses) - _MOST_NAMED + 1} más"]
    return f"Por los acuerdos {verb} {listed(losses)}."


def tie_at_cut(allocation: Allocation) -> list[str]:
    """Return a note if the cut parts turns that only a tie-break sets apart, or else no note."""
    found = allocation.decision.turn_list
    given, left = found.tie_at_cut if found else ([], [])
    if not given:
        return []
    departments = allocation.faculty.departments

    def names(turns: list[Turn]) -> str:
        return quoted(dict.fromkeys(departments[turn.department].name for turn in turns), most=4)

    last, following = given[-1].department, left[0].department
    if is_cut_by_name(allocation):
        verdict = "Aquí decide el orden alfabético: debe resolverlo el consejo."
    elif abs(allocation.priorities[last] - allocation.priorities[following]) > NOISE:
        verdict = "Decide la mayor prioridad."
    else:
        verdict = "Decide el mayor déficit."
    return [say("El corte cae en un empate de {} con {}. {}", names(given), names(left), verdict)]


def is_cut_by_name(allocation: Allocation) -> bool:
    """Return whether nothing but the alphabet parts the last turn given from the first one left."""
    decision = allocation.decision
    given, left = decision.turn_list.tie_at_cut if decision.turn_list else ([], [])
    if not given:
        return False
    last, following = given[-1].department, left[0].department
    figures = (decision.priorities, decision.deficits)
    return all(abs(each[last] - each[following]) <= NOISE for each in figures)
