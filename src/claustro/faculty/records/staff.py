"""What a group of professors contributes, in full-time equivalents."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from math import fsum

from claustro.faculty import equations
from claustro.faculty.records import parameters
from claustro.faculty.records.professors import years_of_service
from claustro.faculty.records.records import Records
from claustro.faculty.records.sheets import ADMIN_HOURS, HIRED, IMPROVING, STATE
from claustro.tables.constants import Constants
from claustro.tables.grid import shown
from claustro.tables.problems import Problems
from claustro.tables.schema.kinds import BareYear
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say


@dataclass(frozen=True)
class Staff:
    """Sums of f, the dedication factor, over a group of professors."""

    equivalent: float  # of all of them
    eligible: float  # of those who may retire
    improving: float  # Pmej
    administrative: float  # Padm


def count_staff(records: Records, professors: Sequence[int], constants: Constants) -> Staff:
    """Return the sums over these records of Profesores.

    Those in mejoramiento count whole in Pmej, and so their administrative hours are not in Padm.
    """
    table = records.professors.table
    states = table.valid(STATE)
    hired = table.valid(HIRED)
    hours = table.valid(ADMIN_HOURS)
    cut = constants.get(parameters.CUT_DATE)  # none is needed unless an indicator counts on it
    service_years = constants[parameters.SERVICE_YEARS]
    admin_threshold = constants[parameters.ADMIN_THRESHOLD]
    full_week = constants[parameters.HOURS_PER_POSITION]

    everyone, eligible, improving, administrative = [], [], [], []
    for record in professors:
        factor = records.shares[record]
        everyone.append(factor)
        if cut and years_of_service(hired[record], cut) >= service_years:
            eligible.append(factor)
        if states[record] == IMPROVING:
            improving.append(factor)
        else:
            administrative.append(
                equations.administrative_load(factor, hours[record], admin_threshold, full_week)
            )
    # fsum is exact, so the order of the rows cannot change a last digit.
    return Staff(
        equivalent=fsum(everyone),
        eligible=fsum(eligible),
        improving=fsum(improving),
        administrative=fsum(administrative),
    )


def on_leave(staff: Staff, constants: Constants) -> float:
    """Return Pmej as R counts it: 0 where substitutes cover those on leave."""
    return staff.improving if constants[parameters.LEAVE] == parameters.COUNTS else 0.0


def warn_about_dates(
    table: Table, records: Sequence[int], constants: Constants, problems: Problems
) -> None:
    """Warn of a hiring after the cut date, and of a bare year that leaves eligibility in doubt."""
    cut = constants[parameters.CUT_DATE]
    threshold = constants[parameters.SERVICE_YEARS]
    dates = table.valid(HIRED)
    for record in records:
        hired = dates[record]
        if hired > cut:
            message = say(
                "Es posterior a la fecha de corte ({}); el profesor se cuenta igual.", shown(cut)
            )
            problems.warn(table.at(record, HIRED, message, "Compruebe las dos fechas."))
        elif isinstance(hired, BareYear):
            at_latest = years_of_service(date(hired.year, 12, 31), cut)
            if at_latest < threshold <= years_of_service(hired, cut):
                message = "Solo con el año no se sabe si ya es jubilable; se cuenta como tal."
                problems.warn(table.at(record, HIRED, message, "Escriba la fecha completa."))
