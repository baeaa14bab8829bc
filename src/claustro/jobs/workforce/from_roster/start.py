"""A workforce workbook started from Profesores, and from an earlier roster if there is one."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from claustro.faculty.indicators.granted import open_contests
from claustro.faculty.records.derived import TO_FILL, Row, contests_note, with_rows
from claustro.faculty.records.ranks import Ranks, read_ranks
from claustro.faculty.records.roster_files import RosterFiles, Rosters, professors_of, serving
from claustro.faculty.sheets.decision import GRANTED
from claustro.jobs.task import Started
from claustro.jobs.workforce import sheets
from claustro.jobs.workforce.from_roster import notes
from claustro.jobs.workforce.from_roster.doubts import doubts
from claustro.jobs.workforce.from_roster.earlier import LABEL, EarlierRoster, read_earlier
from claustro.jobs.workforce.from_roster.estimate import Rate, estimate, fuzzy_ranges
from claustro.jobs.workforce.from_roster.matching import check_can_be_followed, follow
from claustro.jobs.workforce.from_roster.people import people_of
from claustro.jobs.workforce.from_roster.when import (
    Gap,
    gap_between,
    given_gap,
    roster_date,
    undated,
)
from claustro.jobs.workforce.template import template
from claustro.tables.book import Book
from claustro.tables.problems import InputError, Location, Problem
from claustro.tables.schema.sheet import Sheet
from claustro.tables.schema.table import Table


@dataclass(frozen=True)
class _History:
    """What the two rosters show."""

    rates: Mapping[str, Sequence[Rate]]
    gap: Gap
    warnings: Sequence[Problem]
    reading_warnings: Sequence[Problem]


def start(rosters: Rosters) -> Started:
    """Return the workbook, with what the rosters do not say left to fill in. Raises InputError."""
    book = rosters.today.book()
    constants = rosters.today.constants(book)
    professors, granted = professors_of(book), book.optional(GRANTED)
    ranks = read_ranks(professors, serving(professors, book.problems))
    history = None
    if rosters.earlier is not None:
        try:
            history = _history(rosters, rosters.earlier, book, professors, ranks)
        except InputError as error:  # today's warnings may name a column that went unread
            raise InputError(error.problems, [*error.warnings, *book.problems.warnings]) from None
    rates = history.rates if history else {}
    in_contest = sum(each.posts for each in open_contests(granted, constants)) if granted else 0
    heads = Counter(ranks.keys.values())
    heads[ranks.entry_key] += in_contest
    contents: dict[Sheet, Sequence[Row]] = {
        sheets.PEOPLE: [
            {sheets.CATEGORY: name, sheets.CURRENT: heads[key]} for key, name in ranks.names.items()
        ],
        sheets.TRANSITIONS: [
            row for key in ranks.names for row in _transitions(key, rates.get(key), ranks.names)
        ],
        sheets.NEEDS: [{sheets.CATEGORY: name} for name in ranks.names.values()],
    }
    gap = history.gap if history else None
    contests = contests_note(in_contest, ranks.entry)
    derivations = notes.derivations(len(ranks.keys), gap, len(rates) < len(ranks.names), contests)
    blank = template(with_example=False)
    started = Started(
        template=replace(
            blank,
            introduction=f"{blank.introduction} {notes.INTRODUCTION}",
            steps=blank.steps[1:],
            cautions=[*blank.cautions, notes.CAUTION] if history else blank.cautions,
            tables=with_rows(blank.tables, contents, derivations),
        ),
        derivations=derivations,
        warnings=ranks.warnings,
        reading_warnings=book.problems.warnings,
        assumption=contests,
    )
    if history is None:
        return started
    every_rate = [rate for own in rates.values() for rate in own]
    return replace(
        started,
        warnings=[*started.warnings, *history.warnings],
        reading_warnings=[*started.reading_warnings, *history.reading_warnings],
        workings=[notes.estimate_table(every_rate, ranks.names, history.gap)],
        assumption=f"{notes.assumption(history.gap)} {contests}".strip(),
    )


def _history(
    rosters: Rosters, files: RosterFiles, book: Book, professors: Table, ranks: Ranks
) -> _History:
    earlier = read_earlier(files, rosters.today)
    today = people_of(professors)
    check_can_be_followed(today, earlier.people)
    gap = _gap(rosters, earlier, book, professors)
    followed = follow(earlier.people, today)
    rates = estimate(followed.fates, list(ranks.names), gap.months)
    warnings = [*earlier.warnings, *followed.warnings, *doubts(followed, rates, ranks.names, gap)]
    return _History(rates, gap, warnings, earlier.reading_warnings)


def _gap(rosters: Rosters, earlier: EarlierRoster, book: Book, professors: Table) -> Gap:
    if rosters.years_apart is not None:
        return given_gap(rosters.years_apart)
    if earlier.when is None:
        raise undated(Location(earlier.tables[0].name, file=LABEL))
    today = roster_date(rosters.today, book, [professors])
    if today is None:
        raise undated(professors.sheet_location())
    return gap_between(earlier.when, today)


def _transitions(key: str, rates: Sequence[Rate] | None, names: Mapping[str, str]) -> Iterator[Row]:
    """Yield the rows out of one category."""
    if rates is None:
        yield {
            sheets.ORIGIN: names[key],
            sheets.DESTINATION: names[key],
            sheets.OLD_RATE: TO_FILL,
            sheets.NEW_RATE: TO_FILL,
        }
        return
    within = [rate for rate in rates if rate.target and (rate.yearly or rate.is_staying)]
    for rate, (start, end) in zip(within, fuzzy_ranges(within), strict=True):
        yield {
            sheets.ORIGIN: names[key],
            sheets.DESTINATION: names[rate.target or key],
            sheets.OLD_RATE: rate.yearly,
            sheets.NEW_RATE: rate.yearly,
            sheets.RATE_RANGE.start: start,
            sheets.RATE_RANGE.end: end,
        }
