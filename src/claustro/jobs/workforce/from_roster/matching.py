"""Finding each person of the earlier roster in today's.

One who is not found counts as having left, so a cédula that is written differently must not be
missed: it would pass for a departure and a hiring.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from claustro.faculty.records.ranks import NO_RANK_KEY, RANK, lacking_column
from claustro.faculty.records.sheets import DEPARTMENT, IDENTITY, STATE
from claustro.jobs.workforce.from_roster.people import Person, with_label
from claustro.tables.causes import summed_up
from claustro.tables.problems import Doubt, InputError, Problem
from claustro.tables.sentence import say
from claustro.tables.text import counted

_SMALLEST_DEPARTMENT = 3  # fewer people than this may well all have left

Fates = dict[Person, Person | None]  # from the earlier roster to today's


@dataclass(frozen=True)
class Followed:
    """What became of those who were in service."""

    fates: Fates
    newcomers: Sequence[Person]
    warnings: Sequence[Problem]


def check_can_be_followed(*rosters: Sequence[Person]) -> None:
    """Raise InputError unless each roster has ranks, and cédulas for most of its people."""
    errors = [problem for people in rosters for problem in _obstacles(people)]
    if errors:
        raise InputError(errors)


def _obstacles(people: Sequence[Person]) -> Iterator[Problem]:
    by_table = defaultdict(list)
    for person in people:
        by_table[id(person.table)].append(person)
    for of_table in by_table.values():
        yield from _too_few_identities(of_table)

    serving = [person for person in people if person.is_serving]
    if not serving:
        message = "No hay ningún profesor en servicio."
        yield people[0].location(STATE).problem(message, "Compruebe esta columna.")
    elif all(person.rank == NO_RANK_KEY for person in serving):
        problem = lacking_column(serving[0].table, RANK, "no se puede saber quién ascendió")
        yield with_label(problem, serving[0].label)


def _too_few_identities(people: Sequence[Person]) -> Iterator[Problem]:
    """Yield an error if the people of one table have no cédulas, or most of them lack one."""
    table, label = people[0].table, people[0].label
    serving = [person for person in people if person.is_serving]
    blank = [person for person in serving if person.identity is None]
    if not any(table[IDENTITY]):
        consequence = "sin cédulas no se puede saber quién sigue y quién se fue"
        yield with_label(lacking_column(table, IDENTITY, consequence), label)
    elif 2 * len(blank) > len(serving):
        message = say("Falta una cédula válida en {} de {} profesores.", len(blank), len(serving))
        remedy = "Escríbalas con todas sus cifras. Sin ellas no se sabe quién sigue."
        yield blank[0].location(IDENTITY).problem(message, remedy)


def follow(earlier: Sequence[Person], today: Sequence[Person]) -> Followed:
    """Return what became of each person who was in service in the earlier roster.

    Raises InputError if nobody is in both rosters.
    """
    identified = [person for person in earlier if person.identity]
    found, inexact = _match(identified, today)

    elsewhere = _other_departments(earlier, today, found)
    outside = set().union(*elsewhere)
    fates = {
        each: found.get(each) for each in identified if each.is_serving and each not in outside
    }
    if not any(fates.values()):
        message = "Ninguna cédula de quienes estaban en servicio figura en la nómina de hoy."
        remedy = "Compruebe que son de la misma institución, y que las dos usan el mismo documento."
        raise InputError([earlier[0].location(IDENTITY).problem(message, remedy)])

    seen = set(found.values())
    newcomers = [person for person in today if person.is_serving and person not in seen]
    warnings = [
        *_inexact_matches(inexact),
        *_missing_identities(earlier, newcomers),
        *_changed_names(found),
        *map(_left_out, elsewhere),
    ]
    return Followed(fates, newcomers, warnings)


def _match(
    earlier: Sequence[Person], today: Sequence[Person]
) -> tuple[dict[Person, Person], list[Person]]:
    """Pair people by cédula, then by its digits alone, and last by name and hiring date together.

    Return the pairs, and the earlier people who were paired although their cédulas differ.
    """
    found = _pairs(earlier, today, {}, lambda person: person.identity)
    by_digits = _pairs(earlier, today, found, lambda person: person.digits)
    by_digits = {then: now for then, now in by_digits.items() if _may_be_one(then, now)}
    found |= by_digits
    by_name = _pairs(earlier, today, found, _name_and_date)
    found |= by_name
    return found, [*by_digits, *by_name]


def _pairs(
    earlier: Iterable[Person],
    today: Iterable[Person],
    found: dict[Person, Person],
    key: Callable[[Person], Hashable | None],
) -> dict[Person, Person]:
    """Pair those not yet found whose key nobody else shares, in either roster."""
    taken = {*found, *found.values()}

    def alone(people: Iterable[Person]) -> dict[Hashable, Person]:
        keys = {person: key(person) for person in people if person not in taken}
        counts = Counter(keys.values())
        return {own: person for person, own in keys.items() if own and counts[own] == 1}

    now = alone(today)
    return {person: now[own] for own, person in alone(earlier).items() if own in now}


def _name_and_date(person: Person) -> Hashable | None:
    return (person.name, person.hired) if person.name and person.hired else None


def _may_be_one(then: Person, now: Person) -> bool:
    """Return whether two people whose cédulas have the same digits may be one.

    They are if their names or their hiring dates agree. Otherwise «E-123» may be «123», unless the
    names are wholly different, but it is not «V-123».
    """
    if (then.name and then.name == now.name) or (then.hired and then.hired == now.hired):
        return True
    return not (then.has_letters and now.has_letters) and not _are_strangers(then, now)


def _are_strangers(then: Person, now: Person) -> bool:
    """Return whether both have a name, and the names share no word."""
    return bool(then.name and now.name) and then.name.isdisjoint(now.name)


def _other_departments(
    earlier: Sequence[Person], today: Sequence[Person], found: dict[Person, Person]
) -> list[list[Person]]:
    """Return the people of each department that today's roster does not seem to cover."""
    covered = {person.department for person in (*today, *found)} | {""}
    others = defaultdict(list)
    for person in earlier:
        if person.is_serving and person.department not in covered:
            others[person.department].append(person)
    return [people for people in others.values() if len(people) >= _SMALLEST_DEPARTMENT]


def _inexact_matches(people: Sequence[Person]) -> Iterator[Problem]:
    return _about(
        people,
        "La cédula no es igual en la nómina de hoy, pero se toma como la misma persona, porque "
        "coinciden sus cifras, o el nombre y la fecha de ingreso.",
        "Si no lo es, corrija esos datos.",
    )


def _missing_identities(
    earlier: Sequence[Person], newcomers: Sequence[Person]
) -> Iterator[Problem]:
    remedy = "Escríbala, y vuelva a crear el libro."
    yield from _about(
        [person for person in earlier if person.is_serving and not person.identity],
        "Falta la cédula, y esta persona queda fuera de la estimación.",
        remedy,
    )
    yield from _about(
        [person for person in newcomers if not person.identity],
        "Falta la cédula. Si ya estaba en la nómina anterior, cuenta como si se hubiera ido.",
        remedy,
    )


def _changed_names(found: dict[Person, Person]) -> Iterator[Problem]:
    warnings = _about(
        [then for then, now in found.items() if _are_strangers(then, now)],
        "Hoy esa cédula lleva otro nombre, y aun así se toma como la misma persona.",
        "Compruebe que la columna sea la cédula, y no un número de fila o de cargo.",
    )
    return map(Doubt.of, warnings)


def _left_out(people: Sequence[Person]) -> Problem:
    place = people[0].location(DEPARTMENT)
    who = counted(len(people), "profesor", "profesores")
    message = say("Ni «{}» ni sus {} están en la nómina de hoy. ", place.value, who)
    message += "Quedan fuera de la estimación, y no cuentan como salidas."
    return place.problem(message, "Si falta ese departamento en los datos de hoy, añádalo.")


def _about(people: Sequence[Person], message: str, remedy: str) -> Iterator[Problem]:
    """Yield one warning for all these people, or none if there are none."""
    if people:
        yield summed_up(people, lambda person: person.location(IDENTITY), message, remedy)
