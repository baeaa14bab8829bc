"""Who of today's professors is still there in each year: on average, and by chance."""

from collections.abc import Iterator

import numpy as np

from claustro.engines.lp.model import Floats
from claustro.faculty import parameters
from claustro.faculty.indicators.department import Faculty
from claustro.faculty.records.professors import years_of_service
from claustro.faculty.records.sheets import HIRED, PROFESSORS
from claustro.jobs.projection.rates import Rates
from claustro.tables.constants import Constants

_DRAWS_AT_ONCE = 250_000


class Survival:
    """Each professor's chance of staying, sₜ = sₜ₋₁·(1 − p(years of service in year t))."""

    def __init__(self, faculty: Faculty, constants: Constants, rates: Rates, years: int) -> None:
        records, cut = faculty.records, constants[parameters.CUT_DATE]
        assert records is not None
        hired = records.professors.table.valid(HIRED)
        # Sorted, so that the order of the rows changes neither a sum nor anyone's draw.
        people = sorted(
            (owner, years_of_service(hired[record], cut), records.shares[record])
            for owner, department in enumerate(faculty.departments)
            for record in department.records[PROFESSORS]
        )
        owners, today, self._shares = map(np.array, zip(*people, strict=True))
        service = today[:, None] + np.arange(1, years + 1)
        self._firsts = np.searchsorted(owners, range(len(faculty.departments)))
        self._stays = np.cumprod(1 - rates.of(service), axis=1)
        expected = self._shares[:, None] * self._stays
        is_eligible = service >= constants[parameters.SERVICE_YEARS]
        # These two have a row for each department, and a column for each year.
        self.staff: Floats = np.add.reduceat(expected, self._firsts)
        self.eligible: Floats = np.add.reduceat(expected * is_eligible, self._firsts)

    def simulated(self, runs: int, seed: int) -> Iterator[Floats]:
        """Yield batches of the staff, by run, department and year.

        A professor gets one draw for a whole run, and stays while sₜ is above it.
        """
        random = np.random.Generator(np.random.PCG64(seed)).random
        batch = max(1, _DRAWS_AT_ONCE // len(self._shares))
        for done in range(0, runs, batch):
            draws = random((min(batch, runs - done), len(self._shares)))
            by_year = [
                np.add.reduceat((draws < stays) * self._shares, self._firsts, axis=1)
                for stays in self._stays.T
            ]
            yield np.stack(by_year, axis=-1)
