"""The professors that each department needs when its enrolment is a multiple of today's."""

import numpy as np
from numpy.typing import NDArray

from claustro.engines.lp.model import Floats
from claustro.faculty import parameters
from claustro.faculty.indicators.department import Faculty
from claustro.faculty.records.deficit import Deficit
from claustro.faculty.records.parameters import LEAST_STUDENTS, OPENED, SECTIONS
from claustro.faculty.records.sheets import SIZE_FACTOR, SIZE_FROM, WEIGHTING
from claustro.tables.constants import Constants

_NOISE = 1e-9  # 50 students grown by 10 % are 55.00000000000001, and fill five sections of 11
_HALVINGS = 48


def deficits_of(faculty: Faculty) -> list[Deficit]:
    return [each.workings.deficit for each in faculty.departments if each.workings]


class Demand:
    """The need of `equations.professors_needed`, for many enrolments at once.

    That function takes one area's numbers, so its formula is repeated here over arrays. A
    `multiple` of today's enrolment has a row for each department, and any number of columns.
    """

    def __init__(self, faculty: Faculty, constants: Constants) -> None:
        deficits = deficits_of(faculty)
        areas = [(owner, area) for owner, each in enumerate(deficits) for area in each.areas]
        courses = [
            (owner, area_number, course)
            for area_number, (owner, area) in enumerate(areas)
            for course in area.courses
            if course.students
        ]
        self.students = np.array([deficit.students for deficit in deficits], float)
        self._area_owners = np.array([owner for owner, _ in areas], int)
        self._course_owners = np.array([owner for owner, _, _ in courses], int)
        self._course_areas = np.array([area for _, area, _ in courses], int)
        figures = [
            (each.students, each.limit, each.sections, each.hours_each, each.theory_by_size)
            for _, _, each in courses
        ]
        columns = np.array(figures, float).reshape(-1, 5).T[:, :, None]
        self._enrolled, self._limits, self._sections, self._hours, self._theory = columns
        self._load = constants[parameters.LOAD]
        self._sections_each = constants.get(parameters.SECTIONS_EACH)
        self._as_opened = constants[SECTIONS] == OPENED
        self._least_students = constants[LEAST_STUDENTS]
        bands = _weighting_bands(faculty)
        self._sizes = [size for size, _ in bands]
        self._factors = np.array([constants[parameters.THEORY_FACTOR], *(f for _, f in bands)])

    def need(self, multiple: Floats) -> Floats:
        scale = multiple[self._course_owners]
        sections = self._sections_for(scale)
        hours = self._hours
        if self._sizes:
            today = self._theory_factor(self._enrolled, self._sections)
            change = self._theory_factor(self._enrolled * scale, sections) - today
            hours = hours + self._theory * change
        sections = self._counted(sections, self._enrolled * scale)
        areas = len(self._area_owners)
        need = _sums(sections * hours, self._course_areas, areas) / self._load
        if self._sections_each:
            by_sections = _sums(sections, self._course_areas, areas) / self._sections_each
            need = np.maximum(need, by_sections)
        return _sums(need, self._area_owners, len(self.students))

    def largest_multiple(self, capacity: Floats, expected: Floats) -> Floats:
        """Return how far enrolment can go before its need exceeds `capacity`, by bisection.

        It is NaN for a department whose courses need nobody. The search starts from the `expected`
        multiple, so that it agrees with the deficit even where Ponderación makes need dip.
        """

        def fits(multiple: Floats) -> NDArray[np.bool_]:
            return self.need(multiple) <= capacity + _NOISE

        is_met = fits(expected)
        low = np.where(is_met, expected, 0.0)
        high = np.where(is_met, 2 * np.maximum(expected, 1), expected)
        has_need = self.need(np.ones_like(expected)) > 0
        for _ in range(_HALVINGS):
            goes_on = has_need & fits(high)
            if not goes_on.any():
                break
            low, high = np.where(goes_on, high, low), np.where(goes_on, 2 * high, high)
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            is_met = fits(middle)
            low, high = np.where(is_met, middle, low), np.where(is_met, high, middle)
        return np.where(has_need, low, np.nan)

    def _sections_for(self, scale: Floats) -> Floats:
        enrolled = self._enrolled * scale
        if not self._as_opened:
            needed: Floats = np.ceil(enrolled / self._limits - _NOISE)
            return needed
        # Open sections fill up to their limit, or stay as full as they are, before another opens.
        size = np.maximum(self._limits, self._enrolled / np.maximum(self._sections, 1))
        kept = np.ceil(self._sections * np.minimum(scale, 1) - _NOISE)
        sections: Floats = np.maximum(kept, np.ceil(enrolled / size - _NOISE))
        return sections

    def _counted(self, sections: Floats, enrolled: Floats) -> Floats:
        """Return `equations.counted_sections` of each course."""
        if not self._least_students:
            return sections
        is_small = (sections > 0) & (enrolled < self._least_students - _NOISE)
        return np.where(is_small, enrolled / self._least_students, sections)

    def _theory_factor(self, enrolled: Floats, sections: Floats) -> Floats:
        size = enrolled / np.maximum(sections, 1) + _NOISE
        factors: Floats = self._factors[np.searchsorted(self._sizes, size, side="right")]
        return factors


def _weighting_bands(faculty: Faculty) -> list[tuple[float, float]]:
    """Return the rows of Ponderación, smallest first: a section's least size, and its factor."""
    table = next((table for table in faculty.tables if table.sheet is WEIGHTING), None)
    if not table:
        return []
    return sorted(zip(table.valid(SIZE_FROM), table.valid(SIZE_FACTOR), strict=True))


def _sums(values: Floats, groups: NDArray[np.int64], count: int) -> Floats:
    """Return the sum of each group's rows."""
    sums = [np.bincount(groups, column, count) for column in values.T]
    return np.array(sums, float).T
