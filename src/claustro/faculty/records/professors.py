"""Profesores: who is in service, and what part of a full post each one holds."""

import re
from collections.abc import Mapping
from datetime import date

from claustro.faculty.records.departments import Membership
from claustro.faculty.records.parameters import DEDICATION_FACTORS, RETIRED_ACTIVE_FACTOR
from claustro.faculty.records.sheets import (
    DEDICATION,
    HIRED,
    IDENTITY,
    PROFESSOR_NAME,
    RETIRED,
    RETIRED_ACTIVE,
    STATE,
)
from claustro.tables.constants import Constants
from claustro.tables.problems import Problems
from claustro.tables.schema.keys import Matching
from claustro.tables.schema.table import Table, repeats
from claustro.tables.sentence import say
from claustro.tables.text import counted

_NOT_ALPHANUMERIC = re.compile(r"[\W_]")


def serving_records(table: Table, problems: Problems) -> list[int]:
    """Return everyone but the retired, and report missing cells and people listed twice."""
    records = [record for record, state in enumerate(table[STATE]) if state != RETIRED]
    if retired := len(table) - len(records):
        who = counted(retired, "profesor jubilado", "profesores jubilados")
        problems.warn(table.overall(say("El cálculo deja fuera a {}.", who)))
    for column in (HIRED, DEDICATION):
        values = table[column]
        for record in records:
            if values[record] is None and table.is_blank(record, column):
                remedy = say("Escriba {}.", column.kind.describe())
                problems.error(table.at(record, column, "La celda está vacía.", remedy))
    _check_repeats(table, problems)
    return records


def _check_repeats(table: Table, problems: Problems) -> None:
    identities = table[IDENTITY]
    problems.errors += table.repeated(
        map(identity_key, identities),
        IDENTITY,
        "La cédula ya está",
        "Deje una sola fila por profesor, o corrija la cédula.",
    )
    if all(identities):
        return
    people = zip(Matching.NAMES.keys(table[PROFESSOR_NAME]), table[HIRED], strict=True)
    for record, first in repeats((name, day) if name else None for name, day in people):
        if not (identities[record] and identities[first]):
            where = table.cell(first, PROFESSOR_NAME)
            message = say("Tiene el mismo nombre y la misma fecha de ingreso que {}.", where)
            remedy = "Se cuentan los dos. Si son la misma persona, deje una sola fila."
            problems.warn(table.at(record, PROFESSOR_NAME, message, remedy))


def identity_key(identity: str | None) -> str | None:
    """Return the text that is equal for all the spellings of one cédula.

    «V-01.234.567» and «1234567» are one person; «E-1234567» is another.
    """
    if identity is None:
        return None
    key = _NOT_ALPHANUMERIC.sub("", identity).upper().removeprefix("V")
    digits = key.lstrip("E")
    prefix = key[: len(key) - len(digits)]
    return (prefix + digits.lstrip("0")) or None


def post_shares(
    professors: Membership, constants: Constants, own_factors: Mapping[str, float]
) -> dict[int, float]:
    """Return each professor's dedication factor, by record.

    A «jubilado activo» has the factor of that state, whatever the dedication.
    """
    factors = {name: constants[factor] for name, factor in DEDICATION_FACTORS.items()}
    factors.update(own_factors)
    retired_factor = constants[RETIRED_ACTIVE_FACTOR]
    states, dedications = professors.table.valid(STATE), professors.table.valid(DEDICATION)
    shares = {}
    for record in professors.all_records:
        if states[record] == RETIRED_ACTIVE:
            shares[record] = retired_factor
        else:
            shares[record] = factors[dedications[record]]
    return shares


def years_of_service(hired: date, day: date) -> int:
    """Return the whole years completed between the two dates."""
    years = day.year - hired.year
    if (day.month, day.day) < (hired.month, hired.day):
        years -= 1
    return years
