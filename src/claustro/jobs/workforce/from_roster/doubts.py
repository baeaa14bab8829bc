"""Reasons not to trust an estimate of the transitions."""

from collections.abc import Iterator, Mapping, Sequence

from claustro.faculty.records.ranks import NO_RANK_KEY, RANK
from claustro.faculty.records.sheets import HIRED, IDENTITY, STATE
from claustro.jobs.workforce.from_roster.chain import YEAR
from claustro.jobs.workforce.from_roster.estimate import Rate
from claustro.jobs.workforce.from_roster.matching import Followed
from claustro.jobs.workforce.from_roster.people import Person
from claustro.jobs.workforce.from_roster.when import Gap
from claustro.tables.causes import summed_up
from claustro.tables.number_text import spanish_number
from claustro.tables.problems import Doubt, Problem
from claustro.tables.schema.glossary import VALUE
from claustro.tables.sentence import say
from claustro.tables.text import counted, did_you_mean

FEW_PEOPLE = 20
_MOST_USUAL_TURNOVER = 0.2  # a year
_LONGEST_STEADY_GAP = 5 * YEAR
_HIRING_LULL = 1.5  # years
_RENAMED_CATEGORY = (
    "Si es una de las de hoy con otro nombre, escríbalas igual, o dígalo en Equivalencias con "
    f"Tipo «{VALUE}» y Columna «{RANK.name}»."
)


def doubts(
    followed: Followed, rates: Mapping[str, Sequence[Rate]], names: Mapping[str, str], gap: Gap
) -> Iterator[Problem]:
    """Yield the warnings. `names` holds today's categories, by key."""
    yield from _of_turnover(followed, gap)
    yield from _of_dates(followed, gap)
    yield from _of_retired(followed)
    yield from _of_lost_ranks(followed)
    yield from _of_former_categories(followed, names)
    first = {person.rank: person for person in reversed(followed.fates)}
    for key, name in names.items():
        if key not in rates:
            message = say(
                "Nadie era «{}» en la nómina anterior, y sus tasas quedan por completar.", name
            )
            yield Problem(message, "Escríbalas en Transiciones.", "Transiciones")
        elif (staying := rates[key][0]).people < FEW_PEOPLE:
            people = counted(staying.people, "persona", "personas")
            low, high = (spanish_number(100 * end, 0) for end in (staying.low, staying.high))
            message = say("Las tasas de «{}» salen de solo {}: ", name, people)
            message += say("la parte que sigue puede estar entre el {} % y el {} %.", low, high)
            remedy = "Corríjalas con lo que usted sepa, o junte esa categoría con otra."
            yield first[key].location(RANK).problem(message, remedy)


def _of_turnover(followed: Followed, gap: Gap) -> Iterator[Problem]:
    fates = followed.fates
    gone = [then for then, now in fates.items() if now is None]
    turnover = 1 - (1 - len(gone) / len(fates)) ** (YEAR / gap.months)
    if turnover > _MOST_USUAL_TURNOVER:
        percent = spanish_number(100 * turnover, 0)
        message = say("De {} profesores, {} no están en la nómina de hoy: ", len(fates), len(gone))
        message += say("cuenta como si se fuera el {} % cada año.", percent)
        remedy = say(
            "Compruebe que las dos nóminas abarcan al mismo personal, que las cédulas se "
            "escriben igual y que pasaron {}.",
            gap,
        )
        yield Doubt.of(gone[0].location(IDENTITY).problem(message, remedy))
    is_same = all(now and now.is_serving and now.rank == then.rank for then, now in fates.items())
    if is_same and not followed.newcomers:
        message = "Nadie entró, salió ni cambió de categoría: parece la misma nómina de hoy."
        place = next(iter(fates)).location(IDENTITY)
        yield Doubt.of(place.problem(message, "Elija la de un año anterior."))


def _of_dates(followed: Followed, gap: Gap) -> Iterator[Problem]:
    """Check the gap against the latest hiring in each roster."""
    first = next(iter(followed.fates))
    today = [*followed.newcomers, *filter(None, followed.fates.values())]
    then, now = _latest(list(followed.fates)), _latest(today)
    if then and then.hired and now and now.hired and then.hired != now.hired:
        years = (now.hired - then.hired).days / 365.25
        if abs(years - gap.months / YEAR) > _HIRING_LULL:
            message = say("El último ingreso de la nómina anterior es de {}, ", then.hired.year)
            message += say("y el de la de hoy, de {}; ", now.hired.year)
            message += say("pero se toman como separadas por {}.", gap)
            remedy = "Compruebe sus fechas, y que no estén intercambiadas."
            yield Doubt.of(then.location(HIRED).problem(message, remedy))
    if gap.months > _LONGEST_STEADY_GAP:
        message = say("Se supone que las tasas fueron las mismas durante {}.", gap)
        yield Problem(message, "Si cambiaron, use una nómina más reciente.", first.table.name)


def _latest(people: Sequence[Person]) -> Person | None:
    days = {person: person.hired for person in people if person.hired}
    return max(days, key=days.__getitem__, default=None)


def _of_retired(followed: Followed) -> Iterator[Problem]:
    unsure = [
        then
        for then, now in followed.fates.items()
        if now and not now.is_serving and then.table[STATE][then.record] is None
    ]
    if unsure:
        message = "Hoy figura como jubilado, y no se sabe si ya lo era: cuenta como una salida."
        remedy = f"Diga su «{STATE.name}» en la nómina anterior."
        yield Doubt.of(summed_up(unsure, lambda each: each.location(IDENTITY), message, remedy))


def _of_lost_ranks(followed: Followed) -> Iterator[Problem]:
    unranked = [
        now
        for then, now in followed.fates.items()
        if now and now.is_serving and now.rank == NO_RANK_KEY and then.rank != NO_RANK_KEY
    ]
    if unranked:
        message = (
            "Antes tenía escalafón y hoy no: cuenta como un cambio de categoría, que las tasas "
            "repiten cada año."
        )
        remedy = "Escríbalo, y vuelva a crear el libro."
        yield Doubt.of(summed_up(unranked, lambda each: each.location(RANK), message, remedy))


def _of_former_categories(followed: Followed, names: Mapping[str, str]) -> Iterator[Problem]:
    fates = followed.fates
    for key in sorted({person.rank for person in fates} - names.keys()):
        people = [person for person in fates if person.rank == key]
        place, who = people[0].location(RANK), counted(len(people), "persona", "personas")
        if key == NO_RANK_KEY:
            count = "cuenta" if len(people) == 1 else "cuentan"
            message = say("Falta el escalafón de {}, que no {} al estimar las tasas.", who, count)
            yield place.problem(message, "Escríbalo, y vuelva a crear el libro.")
        else:
            message = say(
                "Hoy nadie es «{}», y esa categoría, con {}, queda fuera.", place.value, who
            )
            remedy = did_you_mean(place.value, names.values()) + _RENAMED_CATEGORY
            yield place.problem(message, remedy)
