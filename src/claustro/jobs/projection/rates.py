"""The probability of retiring: as Retiro gives it, or as estimated from Retiros pasados."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from claustro.engines.lp.model import Floats
from claustro.engines.proportions import wilson_interval
from claustro.faculty.records.parameters import CUT_DATE
from claustro.faculty.records.professors import identity_key, years_of_service
from claustro.faculty.records.records import Records
from claustro.faculty.records.sheets import HIRED, IDENTITY
from claustro.faculty.sheets import projection as sheets
from claustro.faculty.sheets.projection import JOINED, LEFT, PAST_FROM, WHO_LEFT
from claustro.tables.constants import Constants
from claustro.tables.grid import shown
from claustro.tables.problems import Doubt, Problems
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import counted

LEAST_EXPOSURE = 10  # professor-years; fewer say too little to replace a row of Retiro
_FEW_RETIREMENTS = 10
_LONG_SILENCE = 4  # years


@dataclass(frozen=True)
class Band:
    """The professors from some years of service up to those of the next band."""

    start: int
    given: float  # the probability in Retiro, from 0 to 1
    retirements: int = 0
    exposure: int = 0  # professor-years in which one could have been seen

    @property
    def is_estimated(self) -> bool:
        return self.exposure >= LEAST_EXPOSURE

    @property
    def probability(self) -> float:
        return self.retirements / self.exposure if self.is_estimated else self.given

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's 95 % interval of an estimated probability."""
        return wilson_interval(self.probability, self.exposure)


@dataclass(frozen=True)
class Rates:
    bands: Sequence[Band]  # in rising order, from 0 years of service
    are_the_templates: bool  # as given, before any estimate
    observed: range = range(0)  # the years of the past retirements

    def of(self, service: NDArray[np.int64]) -> Floats:
        """Return the probability of retiring in a year that ends with this service."""
        starts = [band.start for band in self.bands]
        values = np.array([0.0, *(band.probability for band in self.bands)])
        return values[np.searchsorted(starts, service, side="right")]

    @property
    def are_estimated(self) -> bool:
        return any(band.is_estimated for band in self.bands)

    @property
    def are_assumed(self) -> bool:
        """Whether any probability in use is still the template's."""
        unchecked = any(band.given and not band.is_estimated for band in self.bands)
        return self.are_the_templates and unchecked


def check_retirement(table: Table, problems: Problems) -> None:
    column = sheets.SERVICE_FROM
    problems.errors += table.repeated(table[column], column, "Esos años de servicio ya están")


def check_past(table: Table, problems: Problems) -> None:
    identities = map(identity_key, table[WHO_LEFT])
    problems.errors += table.repeated(identities, WHO_LEFT, "La cédula ya está")
    for record, (joined, left) in enumerate(zip(table[JOINED], table[LEFT], strict=True)):
        if joined and left and left < joined:
            message = say("Es anterior a su fecha de ingreso ({}).", shown(joined))
            problems.error(table.at(record, LEFT, message, "Corrija una de las dos fechas."))


def given_rates(table: Table) -> Rates:
    pairs = sorted(
        zip(table.valid(sheets.SERVICE_FROM), table.valid(sheets.PROBABILITY), strict=True)
    )
    bands = [Band(int(start), percent / 100) for start, percent in pairs]
    if bands[0].start > 0:
        bands.insert(0, Band(0, 0.0))
    return Rates(bands, are_the_templates=pairs == list(sheets.ASSUMED_RATES))


def without_the_serving(past: Table, records: Records, problems: Problems) -> Table:
    """Return the table less those who still teach, and warn of each.

    Only a cédula tells who they are, and a report without names does not have it.
    """
    identities = records.professors.table[IDENTITY]
    serving = {identity_key(identities[record]) for record in records.professors.all_records}
    serving.discard(None)
    kept = []
    for record, identity in enumerate(past[WHO_LEFT]):
        if identity_key(identity) in serving:
            message = "Sigue en servicio según Profesores, así que no cuenta como retiro."
            remedy = "Si ya no da clase, ponga «jubilado» en su Estado."
            problems.warn(past.at(record, WHO_LEFT, message, remedy))
        else:
            kept.append(record)
    return past.subset(kept)


def estimated_rates(
    given: Rates, past: Table, records: Records, constants: Constants, problems: Problems
) -> Rates:
    """Return each band's retirements over the professor-years that it was seen for.

    Years end on the anniversaries of the cut date, as those of the projection do. Someone counts
    in each one that they began in service: those who left, and also those who are still here.
    """
    cut = constants[CUT_DATE]
    leavers = _leavers(past, constants, problems)
    if not leavers:
        return given
    last_years = [_year_of(past.valid(LEFT)[record], cut) for record in leavers]
    observed = range(int(constants.get(PAST_FROM) or min(last_years)), cut.year + 1)
    _warn_if_incomplete(past, last_years, observed, problems)

    hired = records.professors.table.valid(HIRED)
    starts = [hired[record] for record in records.professors.all_records]
    stayers = len(starts)
    starts += [past.valid(JOINED)[record] for record in leavers]
    years = np.array(observed)
    today = np.array([years_of_service(start, cut) for start in starts])
    service = today[:, None] + (years - cut.year)
    last = np.array([cut.year] * stayers + last_years)[:, None]
    is_exposed = (service >= 1) & (years <= last)
    has_left = is_exposed & (years == last)
    has_left[:stayers] = False
    for record, is_counted in zip(leavers, has_left[stayers:].any(axis=1), strict=True):
        if not is_counted:
            message = "Se fue sin llegar a un año de servicio, así que no cuenta."
            problems.warn(past.at(record, LEFT, message, "Compruebe las dos fechas."))
    band_of = np.searchsorted([band.start for band in given.bands], service, side="right") - 1
    bands = [
        replace(
            band,
            retirements=int(has_left[band_of == position].sum()),
            exposure=int(is_exposed[band_of == position].sum()),
        )
        for position, band in enumerate(given.bands)
    ]
    return replace(given, bands=bands, observed=observed)


def _year_of(day: date, cut: date) -> int:
    """Return the year of the first anniversary of the cut date that is not before this day."""
    return day.year + ((day.month, day.day) > (cut.month, cut.day))


def _leavers(past: Table, constants: Constants, problems: Problems) -> list[int]:
    """Return the records that count, and warn of the others."""
    cut, first_year = constants[CUT_DATE], constants.get(PAST_FROM)
    kept = []
    for record, left in enumerate(past.valid(LEFT)):
        if left > cut:
            message = say("Es posterior a la fecha de corte ({}), así que no cuenta.", shown(cut))
            problems.warn(past.at(record, LEFT, message, "Compruebe las dos fechas."))
        elif first_year and _year_of(left, cut) < first_year:
            message = f"Es anterior al año de la constante «{PAST_FROM.name}», así que no cuenta."
            problems.warn(past.at(record, LEFT, message))
        else:
            kept.append(record)
    return kept


def _warn_if_incomplete(
    past: Table, last_years: Sequence[int], observed: range, problems: Problems
) -> None:
    """Warn of a list that would give rates too low, since each missing person counts as none."""
    if len(last_years) < _FEW_RETIREMENTS:
        few = counted(len(last_years), "retiro", "retiros")
        message = say("Con solo {}, las probabilidades estimadas son poco fiables.", few)
        remedy = "Añada más años, o vacíe esta hoja para usar las de Retiro."
        problems.warn(Doubt.of(past.overall(message, remedy)))
    marks = [observed.start - 1, *sorted(set(last_years)), observed.stop]
    before, after = max(pairwise(marks), key=lambda pair: pair[1] - pair[0])
    if after - before > _LONG_SILENCE:
        message = say(
            "No figura ningún retiro de {} a {}. Si los hubo, las probabilidades "
            "estimadas son demasiado bajas.",
            before + 1,
            after - 1,
        )
        remedy = f"Añádalos, o diga en la constante «{PAST_FROM.name}» desde cuándo están todos."
        problems.warn(Doubt.of(past.overall(message, remedy)))
