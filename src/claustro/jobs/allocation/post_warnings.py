"""Warnings about the whole posts: left unused, too small to teach, or lost by doing better."""

from collections import Counter
from collections.abc import Iterator

from claustro.faculty import parameters
from claustro.faculty.allocation import Allocation, Offer, Post
from claustro.faculty.posts.sizes import NOISE
from claustro.faculty.posts.terms import how_to_use_turns
from claustro.faculty.sheets.decision import ROUNDING
from claustro.faculty.sheets.methods import BAREMO, INFERENCE
from claustro.jobs.allocation.analyses.reversals import QUICK, find_reversals
from claustro.jobs.allocation.report.decision_wording import is_cut_by_name, tie_at_cut
from claustro.tables.number_text import up_to_two_decimals
from claustro.tables.problems import Problem
from claustro.tables.sentence import joined, say
from claustro.tables.text import counted, listed, quoted

_MOST_CASES = 2  # of each way, told in full


def post_warnings(allocation: Allocation) -> list[Problem]:
    """Return the warnings about an allocation's whole posts."""
    return [
        *_unresolved_tie(allocation),
        *_unused_positions(allocation),
        *_posts_too_small(allocation),
        *_reversals(allocation),
    ]


def _unresolved_tie(allocation: Allocation) -> Iterator[Problem]:
    if is_cut_by_name(allocation):
        (message,) = tie_at_cut(allocation)
        yield allocation.constants.at(ROUNDING, message, "Anote su decisión en Acuerdos.")


def _unused_positions(allocation: Allocation) -> Iterator[Problem]:
    """Yield a warning if rounding leaves room for a post that some deficit still calls for."""
    decision = allocation.decision
    if decision.terms.are_by_turns:
        return
    smallest = min(decision.terms.factors.values())
    left = decision.available - decision.total
    pairs = zip(decision.deficits, decision.equivalents, strict=True)
    is_wanted = any(deficit - given >= smallest / 2 - NOISE for deficit, given in pairs)
    if is_wanted and left >= smallest - NOISE:
        message = say(
            "Se convoca el equivalente de {} de los {} cargos disponibles, y queda déficit.",
            up_to_two_decimals(decision.total),
            up_to_two_decimals(decision.available),
        )
        remedy = f"{how_to_use_turns(allocation.constants)} Así se dan mientras haya déficit."
        yield allocation.constants.at(ROUNDING, message, remedy)


def _posts_too_small(allocation: Allocation) -> Iterator[Problem]:
    """Yield one warning for all the posts that lack the hours for any section of their area."""
    found = [
        (offer, post)
        for offer in allocation.offers
        for post in offer.posts
        if _capacity(allocation, post) + NOISE < _smallest_section(offer, post)
    ]
    if not found:
        return
    offer, post = found[0]
    counts = Counter(post.dedication for _, post in found)
    message = say(
        "Hay {} ({}) sin horas para ninguna sección de su área. Uno {} atiende {} horas "
        "ponderadas, y la menor sección de «{}», en «{}», pide {}.",
        counted(len(found), "cargo", "cargos"),
        listed([f"{count} {kind}" for kind, count in counts.items()]),
        post.dedication,
        up_to_two_decimals(_capacity(allocation, post)),
        post.area,
        offer.standing.name,
        up_to_two_decimals(_smallest_section(offer, post)),
    )
    if max(allocation.post_kinds.values()) > allocation.post_kinds[post.dedication]:
        remedy = say("Quite {} de «{}».", listed(list(counts)), parameters.POST_KINDS.name)
    else:
        remedy = f"Revise las horas de esas materias, «{parameters.LOAD.name}» y "
        remedy += f"«{parameters.POST_KINDS.name}»."
    yield allocation.constants.at(parameters.POST_KINDS, message, remedy)


def _capacity(allocation: Allocation, post: Post) -> float:
    return allocation.constants[parameters.LOAD] * allocation.post_kinds[post.dedication]


def _smallest_section(offer: Offer, post: Post) -> float:
    """Return the weighted hours of the smallest section in a post's area, or 0 if none is known."""
    workings = offer.standing.department.workings
    areas = workings.deficit.areas if workings else ()
    courses = [course for area in areas if area.name == post.area for course in area.courses]
    return min(
        (each.hours_each for each in courses if each.sections and each.hours_each), default=0
    )


def _reversals(allocation: Allocation) -> Iterator[Problem]:
    """Yield one warning if doing better would cost someone posts, or doing worse would win them."""
    found = find_reversals(allocation, QUICK)
    told = [*found.losses[:_MOST_CASES], *found.gains[:_MOST_CASES]]
    if not told:
        return
    cases = [say("«{}» {}", each.trial.standing.name, each.effect_in_words) for each in told]
    message = say("Con esta política, mejorar puede costar cargos: {}.", joined("; ", cases))
    untold = found.departments - {each.trial.standing.at for each in told}
    if others := [each.name for each in allocation.standings if each.at in untold]:
        message += say(" Pasa también con {}.", quoted(others, most=4))
    if not found.is_complete:
        message += " Puede haber más casos."
    remedy = (
        "Con un baremo, mejorar nunca baja la prioridad. Vea qué cambiaría con Comparar políticas. "
        f"Para adoptarlo, pulse Usar el baremo, o ponga «{INFERENCE.name}» en «{BAREMO}» y "
        f"«{parameters.SHARING.name}» en «{parameters.PROPORTIONAL}»."
    )
    yield allocation.constants.at(INFERENCE, message, remedy)
