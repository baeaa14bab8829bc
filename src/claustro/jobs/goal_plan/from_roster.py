"""A planning workbook started from the records of Asignar cargos."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from claustro.faculty.indicators.granted import Contest, contests_of_each, positions_in
from claustro.faculty.records.course_loads import check_weighting
from claustro.faculty.records.departments import Membership, namesakes
from claustro.faculty.records.derived import TO_FILL, Row, contests_note, with_rows
from claustro.faculty.records.professors import post_shares
from claustro.faculty.records.ranks import Ranks, read_ranks
from claustro.faculty.records.records import RecordReader
from claustro.faculty.records.roster_files import RosterFiles, Rosters, professors_of, serving
from claustro.faculty.records.sheets import (
    COURSES,
    DEDICATION,
    ENROLMENT,
    RETIRED_ACTIVE,
    RETIRED_ACTIVE_DEDICATION,
    STATE,
    WEIGHTING,
)
from claustro.faculty.sheets.decision import GRANTED
from claustro.jobs.goal_plan import sheets
from claustro.jobs.goal_plan.derived import (
    INTRODUCTION,
    STEPS,
    DerivedDemand,
    derivations,
    derived_demand,
)
from claustro.jobs.goal_plan.template import cautions, template
from claustro.jobs.task import Started
from claustro.lp_reports.solving import AT_LEAST, AT_MOST
from claustro.tables.book import Book
from claustro.tables.constants import Constants
from claustro.tables.problems import Problem
from claustro.tables.schema.kinds import YES
from claustro.tables.schema.sheet import Sheet
from claustro.tables.text import fold

_PAYROLL = "Nómina"
_PROFILES = sheets.PROFILES.with_own(["Categoría", "Dedicación"])
_CATEGORY, _DEDICATION = _PROFILES.columns[-2:]
_SECTIONS, _GRADUATE_COURSES, _THESES = sheets.LOADS


class _Profile(NamedTuple):
    category: str | None
    dedication: str
    share: float  # of a full post

    @property
    def name(self) -> str:
        return f"{self.category or 'Profesor'} {self.dedication}"


@dataclass(frozen=True)
class _Faculty:
    professors: Membership
    shares: Mapping[int, float]
    contests: Mapping[str, Sequence[Contest]]  # by department's key
    demand: DerivedDemand | None  # None without Materias and Inscritos


def start(rosters: Rosters) -> Started:
    """Return the workbook, with what the records do not say left to fill in. Raises InputError."""
    book = rosters.today.book()
    faculty = _read(rosters.today, book)
    professors, demand = faculty.professors, faculty.demand
    ranks = read_ranks(professors.table, professors.all_records)
    profile_of = _profiles(faculty, ranks)
    heads = {key: _heads(key, faculty, profile_of, ranks) for key in professors.names}
    profiles = _in_order({profile for own in heads.values() for profile in own}, ranks)
    departments = dict(sorted(professors.names.items()))
    current: list[Row] = []
    for key, name in departments.items():
        current += [
            {sheets.DEPARTMENT: name, sheets.PROFILE: each.name, sheets.HEADS: heads[key][each]}
            for each in profiles
            if each in heads[key]
        ]
    dedications = Counter(profile.dedication for profile in profile_of.values())
    in_contest = sum(each.posts for own in faculty.contests.values() for each in own)
    contests = contests_note(in_contest, ranks.entry)
    notes = derivations(demand, dedications, _main_dedication(dedications), contests)
    contents: dict[Sheet, Sequence[Row]] = {
        sheets.DEPARTMENTS: [_department(key, name, demand) for key, name in departments.items()],
        _PROFILES: [_profile_row(profile, demand) for profile in profiles],
        sheets.GOALS: list(_goals(dedications)),
        sheets.FUNDS: [{sheets.FUND: _PAYROLL}],
        sheets.DEPARTMENT_LOADS: list(_loads(departments, profiles, demand)) if demand else [],
        sheets.CURRENT: current,
    }
    demand_warnings = demand.warnings if demand else ()
    blank = template(with_example=False)
    return Started(
        template=replace(
            blank,
            introduction=f"{blank.introduction} {INTRODUCTION}",
            cautions=cautions(_DEDICATION.name),
            steps=[*STEPS, *blank.steps[2:]],
            tables=with_rows(blank.tables, contents, notes),
        ),
        derivations=notes,
        warnings=[
            *ranks.warnings,
            *demand_warnings,
            *_set_aside(book),
        ],
        reading_warnings=book.problems.warnings,
        assumption=contests,
    )


def _read(files: RosterFiles, book: Book) -> _Faculty:
    problems = book.problems
    constants = files.constants(book)
    people = professors_of(book)
    listing = files.reports(book) or people
    shared_names = namesakes(listing, range(len(listing)))
    if listing is people and (courses := book.peek(COURSES)):
        shared_names &= namesakes(courses, range(len(courses)))
    if not (book.has_records(COURSES) or book.has_records(ENROLMENT)):
        professors = Membership.of(people, serving(people, problems), shared_names)
        shares = post_shares(professors, constants, book.equivalences.factors)
        return _Faculty(professors, shares, _contests(professors, book, constants), demand=None)
    reader = RecordReader(book)
    if weighting := book.optional(WEIGHTING):
        check_weighting(weighting, problems)
    records = reader.checked(constants, shared_names)
    problems.stop_on_errors()
    assert records is not None
    contests = _contests(records.professors, book, constants)
    in_contest = {key: positions_in(own) for key, own in contests.items()}
    demand = derived_demand(records, weighting, in_contest, constants, problems)
    return _Faculty(records.professors, records.shares, contests, demand)


def _contests(professors: Membership, book: Book, constants: Constants) -> dict[str, list[Contest]]:
    """Return each department's open contests, by its key. Raises InputError."""
    names = list(professors.names.values())
    contests = contests_of_each(names, book.optional(GRANTED), constants, book.problems)
    book.problems.stop_on_errors()
    return dict(zip(professors.names, contests, strict=True))


def _profiles(faculty: _Faculty, ranks: Ranks) -> dict[int, _Profile]:
    """Return each professor's profile, by record."""
    table = faculty.professors.table
    profiles = {}
    for record, share in faculty.shares.items():
        dedication = table.valid(DEDICATION)[record]
        if table[STATE][record] == RETIRED_ACTIVE or dedication == RETIRED_ACTIVE_DEDICATION:
            dedication = RETIRED_ACTIVE
        category = ranks.names[ranks.keys[record]] if ranks.are_given else None
        profiles[record] = _Profile(category, dedication, share)
    return profiles


def _heads(
    key: str, faculty: _Faculty, profile_of: Mapping[int, _Profile], ranks: Ranks
) -> Counter[_Profile]:
    """Return a department's people by profile, with one more for each post in contest."""
    heads = Counter(profile_of[record] for record in faculty.professors.records[key])
    for contest in faculty.contests[key]:
        heads[_Profile(ranks.entry, contest.dedication, contest.factor)] += contest.posts
    return heads


def _in_order(profiles: Iterable[_Profile], ranks: Ranks) -> list[_Profile]:
    """Return the profiles by category, and then from the fullest dedication down."""
    order = list(ranks.names.values())

    def place(profile: _Profile) -> tuple[int, float, str]:
        category = order.index(profile.category) if profile.category else 0
        return category, -profile.share, fold(profile.name)

    return sorted(profiles, key=place)


def _department(key: str, name: str, demand: DerivedDemand | None) -> Row:
    if demand is None:
        return {sheets.DEPARTMENT: name}
    teaching = demand.departments[key]
    return {
        sheets.DEPARTMENT: name,
        sheets.ENROLMENTS: teaching.enrolments,
        sheets.SECTION_SIZE: teaching.section_size,
    }


def _profile_row(profile: _Profile, demand: DerivedDemand | None) -> Row:
    per_post = demand.overall.sections_per_post if demand else None
    return {
        sheets.PROFILE: profile.name,
        _SECTIONS: TO_FILL if per_post is None else profile.share * per_post,
        _GRADUATE_COURSES: TO_FILL,
        _THESES: TO_FILL,
        sheets.FUND: _PAYROLL,
        sheets.IS_PROFESSOR: YES,
        _CATEGORY: profile.category,
        _DEDICATION: profile.dedication,
    }


def _loads(
    departments: Mapping[str, str], profiles: Sequence[_Profile], demand: DerivedDemand
) -> Iterator[Row]:
    """Yield every profile's sections in every department, since any may be hired there."""
    for key, name in departments.items():
        if (per_post := demand.departments[key].sections_per_post) is not None:
            for profile in profiles:
                sections = profile.share * per_post
                yield {sheets.DEPARTMENT: name, sheets.PROFILE: profile.name, _SECTIONS: sections}


def _main_dedication(dedications: Counter[str]) -> str:
    """Return the commonest dedication. The active retirees count only if they are all there is."""
    return max(sorted(dedications), key=lambda each: (each != RETIRED_ACTIVE, dedications[each]))


def _goals(dedications: Counter[str]) -> Iterator[Row]:
    """Yield a goal for the user to complete, after one against hiring retirees if there are any."""
    if retired := dedications[RETIRED_ACTIVE]:
        yield {
            sheets.GOAL: "No contratar jubilados",
            sheets.GOAL_TYPE: sheets.COUNT,
            sheets.GROUP: f"{_DEDICATION.name}={RETIRED_ACTIVE}",
            sheets.SENSE: AT_MOST,
            sheets.TARGET: retired,
            sheets.LEVEL: 1,
            sheets.SCOPE: sheets.WHOLE_UNIVERSITY,
        }
    main = _main_dedication(dedications)
    yield {
        sheets.GOAL: f"Dedicación {main}",
        sheets.GOAL_TYPE: sheets.SHARE,
        sheets.GROUP: f"{_DEDICATION.name}={main}",
        sheets.SENSE: AT_LEAST,
        sheets.LEVEL: 2 if retired else 1,
        sheets.SCOPE: sheets.EACH_DEPARTMENT,
    }


def _set_aside(book: Book) -> Iterator[Problem]:
    if book.problems.set_aside:
        message = "Quedaron fuera las mismas filas que en Asignar cargos, y no están en las cifras."
        remedy = "Para ver la lista, pulse Asignar cargos en aquel libro."
        yield Problem(message, remedy)
