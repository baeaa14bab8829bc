"""The parts of an allocation that a council is likeliest to question."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise, product
from typing import NamedTuple

from claustro.faculty.allocation import Allocation
from claustro.faculty.posts.turns import Stage
from claustro.jobs.allocation.dictamen.figures import Award, Figures
from claustro.jobs.allocation.report.decision_wording import positions_in_words, tie_at_cut
from claustro.jobs.allocation.report.posts import unbroken_ties
from claustro.reports.document import DocumentPart, Passage, Tone
from claustro.tables.number_text import rounded, spanish_number, two_decimals
from claustro.tables.text import listed

CLOSE = 2  # points of priority; our own choice
_MOST_NAMED = 4
_MOST_PAIRS = 3
_NEARLY_ALWAYS = 95  # percent of the simulations


class _Pair(NamedTuple):
    """Two departments, of which the first gets more of what is suggested for being ahead."""

    ahead: Award
    behind: Award

    @property
    def gap(self) -> float:
        return self.ahead.priority - self.behind.priority


def close_calls(figures: Figures) -> Iterator[DocumentPart]:
    """Yield the section on the narrow margins, the ties and the largest need left unmet."""
    allocation, awards = figures.allocation, figures.awards
    if allocation.decision.terms.are_by_turns:
        cases = [*_cut_of_the_turns(allocation), *_largest_need(awards)]
    else:
        cases = list(_of_the_nearest(figures))
    cases += _firmness(awards)
    if cases:
        yield Passage("Casos ajustados", Tone.HEADING)
        yield from cases


def _cut_of_the_turns(allocation: Allocation) -> Iterator[Passage]:
    """Yield what sets the last turn given apart from the first that another department awaits."""
    if ties := tie_at_cut(allocation):
        yield Passage(ties[0], Tone.ITEM, "Empate")
        return
    given = [each for each in allocation.queue if each.is_given and not each.turn.stage.is_agreed]
    if not given:
        return
    last = given[-1]
    waiting = allocation.queue[last.position :]
    rival = next((each for each in waiting if each.standing.at != last.standing.at), None)
    if rival is None:
        return
    ahead, behind = last.standing, rival.standing
    text = f"El último turno que se otorga es de {ahead.name}, y {behind.name} espera con el "
    text += f"{rival.position}. "
    label = "El corte"
    if last.turn.stage is not rival.turn.stage:
        is_guaranteed = last.turn.stage is Stage.GUARANTEED and allocation.shares.guarantee < 1
        kind = "garantizado" if is_guaranteed else "sugerido"
        text += f"El primero cabe en lo {kind}, y el segundo no."
    elif last.turn.stage is Stage.SUGGESTED and ahead.rank != behind.rank:
        text += f"Decide la prioridad: {two_decimals(ahead.priority)} contra "
        text += f"{two_decimals(behind.priority)}."
        if ahead.priority - behind.priority <= CLOSE:
            label = "Por poco"
    else:
        text += f"Decide el cociente: {spanish_number(last.turn.quotient, 3)} contra "
        text += f"{spanish_number(rival.turn.quotient, 3)}."
    yield Passage(text, Tone.ITEM, label)


def _of_the_nearest(figures: Figures) -> Iterator[Passage]:
    awards = figures.awards
    claimants = [award for award in awards if award.suggested]
    yield from _cut(claimants)
    yield from _shared_remainder(claimants)
    for note in unbroken_ties(figures.allocation):
        yield Passage(note, Tone.ITEM, "Empate por resolver")
    yield from _largest_need(awards)
    if slivers := [award for award in awards if award.assigned and not award.posts]:
        text = f"Lo asignado no llega a convertirse en un cargo en {_with_assigned(slivers)}."
        yield Passage(text, Tone.ITEM, "Fracciones")


def _covered(award: Award) -> float:
    """Return the part that a department gets of what is suggested for it."""
    return round(award.assigned / award.suggested, 9)


def _cut(claimants: Sequence[Award]) -> Iterator[Passage]:
    """Yield the narrowest differences of priority that decide who gets more."""
    groups = [list(group) for _, group in groupby(claimants, key=_covered)]
    pairs = [
        _Pair(ahead, behind)
        for upper, lower in pairwise(groups)
        for ahead, behind in product(upper[::-1][:_MOST_PAIRS], lower[:_MOST_PAIRS])
    ]
    if not pairs:
        yield Passage(_without_a_cut(claimants), Tone.ITEM, "El orden no decide")
        return
    pairs.sort(key=lambda pair: pair.gap)
    close = [pair for pair in pairs if pair.gap <= CLOSE][:_MOST_PAIRS]
    for pair in close:
        yield Passage(_pair_in_words(pair), Tone.ITEM, "Por poco")
    if not close:
        text = f"Las diferencias de prioridad que deciden cargos pasan de {CLOSE} puntos."
        yield Passage(f"{text} La menor es esta: {_pair_in_words(pairs[0])}", Tone.ITEM, "El corte")


def _without_a_cut(claimants: Sequence[Award]) -> str:
    if not claimants:
        return "A ningún departamento se le sugieren cargos."
    part = _covered(claimants[0])
    if part == 0:
        return "No hay cargos para repartir."
    if part == 1:
        return "Cada departamento recibe todo lo que se le sugiere."
    return f"Cada departamento recibe el {spanish_number(100 * part, 1)} % de lo que se le sugiere."


def _pair_in_words(pair: _Pair) -> str:
    ahead, behind = pair
    difference = rounded(ahead.priority, 2) - rounded(behind.priority, 2)  # as a reader checks it
    gap = two_decimals(float(difference)) if difference else "menos de 0,01"
    return (
        f"{ahead.name} ({two_decimals(ahead.priority)}) aventaja a {behind.name} "
        f"({two_decimals(behind.priority)}) "
        f"en {gap} puntos de prioridad. Recibe {_part_in_words(ahead)} cargos sugeridos; "
        f"{behind.name}, {_part_in_words(behind)}."
    )


def _part_in_words(award: Award) -> str:
    if _covered(award) == 1:
        return f"sus {two_decimals(award.suggested)}"
    given = two_decimals(award.assigned) if award.assigned else "nada"
    return f"{given} de sus {two_decimals(award.suggested)}"


def _shared_remainder(claimants: Sequence[Award]) -> Iterator[Passage]:
    """Yield the tie among those who share the last positions, if others get another part."""
    groups = [list(group) for _, group in groupby(claimants, key=_covered)]
    for group in groups:
        is_tie = len(group) > 1 and len({award.place for award in group}) == 1
        is_last = group is groups[-1] and len(groups) > 1  # it may only have a guaranteed minimum
        if is_tie and 0 < _covered(group[0]) < 1:
            outcome = "reciben la misma parte de lo sugerido" if is_last else "comparten lo último"
            text = f"{_with_assigned(group)} tienen igual prioridad, y {outcome}."
            yield Passage(text, Tone.ITEM, "Empate")


def _largest_need(awards: Sequence[Award]) -> Iterator[Passage]:
    """Yield the case of the department that lacks most, if it gets no post and others do."""
    neediest = max(awards, key=lambda award: (award.deficit, not award.posts))
    if neediest.deficit and not neediest.posts and any(award.posts for award in awards):
        text = (
            f"A ningún departamento le faltan más profesores que a {neediest.name} "
            f"({two_decimals(neediest.deficit)}), y queda sin cargos: su prioridad es "
            f"{two_decimals(neediest.priority)}, y ocupa el puesto {neediest.place} "
            f"de {len(awards)}."
        )
        if neediest.proposed:
            text += f" Sin los acuerdos recibiría {positions_in_words(neediest.proposed)}."
        yield Passage(text, Tone.ITEM, "El mayor déficit")


def _firmness(awards: Sequence[Award]) -> Iterator[Passage]:
    """Yield what the simulations say, if the report has them."""
    chances = [(award.name, award.chance) for award in awards if award.chance is not None]
    if not chances:
        return
    unsure = [
        f"{name} ({spanish_number(chance, 0)} %)"
        for name, chance in chances
        if 100 - _NEARLY_ALWAYS < chance < _NEARLY_ALWAYS
    ]
    text = (
        "Al simular errores en los datos, cada departamento recibe algo casi siempre o casi nunca."
    )
    if unsure:
        text = (
            "Al simular errores en los datos, estos departamentos reciben algo solo una parte de "
            f"las veces: {_some(unsure)}."
        )
    yield Passage(text, Tone.ITEM, "Firmeza")


def _with_assigned(awards: Sequence[Award]) -> str:
    return _some([f"{award.name} ({two_decimals(award.assigned)})" for award in awards])


def _some(names: Sequence[str]) -> str:
    if len(names) > _MOST_NAMED + 1:
        return listed([*names[:_MOST_NAMED], f"{len(names) - _MOST_NAMED} más"])
    return listed(names)
