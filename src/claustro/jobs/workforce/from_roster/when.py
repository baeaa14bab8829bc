"""How far apart two rosters are. It is never taken to be a year unless something says so."""

import re
from calendar import monthrange
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from claustro.faculty.records.parameters import CUT_DATE
from claustro.faculty.records.roster_files import RosterFiles
from claustro.jobs.workforce.from_roster.chain import YEAR
from claustro.tables.book import Book
from claustro.tables.grid import shown
from claustro.tables.problems import InputError, Location
from claustro.tables.schema import dates
from claustro.tables.schema.kinds import BareYear
from claustro.tables.schema.sheet import by_key
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import counted, fold, label_key

_YEAR = "Año"  # a constant, and a column of Actividades
_YEAR_IN_A_NAME = re.compile(r"(?<!\d)(?:19[5-9]|20\d)\d(?!\d)")
_DATE_IN_A_NAME = re.compile(r"(?<!\d)(?:\d{4}[-.]\d\d[-.]\d\d|\d\d?[-.]\d\d?[-.]\d{4})(?!\d)")
_WORD = re.compile(r"[a-z]{3,}")
_DAYS_A_MONTH = 365.25 / YEAR
_FEWEST_MONTHS, _MOST_MONTHS = 6, 30 * YEAR
_OPTION = "También puede dar los años que las separan con --años."


@dataclass(frozen=True)
class RosterDate:
    day: date  # a BareYear where only the year is known
    evidence: str  # words that follow «según»
    origin: Location

    def in_words(self) -> str:
        """Return a text such as «de 2022, según su hoja Actividades»."""
        if isinstance(self.day, BareYear):
            return say("de {}, según {}", self.day.year, self.evidence)
        return say("del {}, según {}", shown(self.day), self.evidence)


@dataclass(frozen=True)
class Gap:
    months: int
    evidence: str  # a sentence

    def __str__(self) -> str:
        years, rest = divmod(self.months, YEAR)
        return f"{self.months} meses" if rest else counted(years, "año", "años")


def years_named(names: Iterable[str]) -> set[int]:
    return {int(year) for name in names for year in _YEAR_IN_A_NAME.findall(name)}


def roster_date(files: RosterFiles, book: Book, lists: Sequence[Table]) -> RosterDate | None:
    """Return the day that Asignar cargos would evaluate, or else the date in the file's name.

    `lists` are the book's tables of professors. Return None if nothing gives a date.
    """
    constants = files.constants(book.with_tables({}))  # on a copy, so no fault is reported here
    if cut := constants.get(CUT_DATE):
        return RosterDate(cut, f"su «{CUT_DATE.name}»", constants.location(CUT_DATE))
    parameter = by_key(constants.sheet.parameters)[label_key(_YEAR)]
    if isinstance(year := constants.get(parameter), int | float):
        return _of_year(year, f"su constante «{_YEAR}»", constants.location(parameter))
    return _latest_report(files.reports(book)) or _date_in_names(files, lists)


def _latest_report(reports: Table | None) -> RosterDate | None:
    """Return the last year for which the departments reported their activities, if any."""
    if not reports:
        return None
    column = reports.sheet.column(_YEAR)
    records = {
        year: record for record, year in enumerate(reports[column]) if isinstance(year, float)
    }
    if not records:
        return None
    latest = max(records)
    origin = reports.location(records[latest], column)
    return _of_year(latest, say("su hoja {}", reports.name), origin)


def _date_in_names(files: RosterFiles, lists: Sequence[Table]) -> RosterDate | None:
    """Return the date in the sheets' names, or else in the files', if they name a single year."""
    sheet_names = [name for table in lists for name in table.source_names]
    for names, whose in ((sheet_names, "su lista"), (files.names, "su archivo")):
        years = years_named(names)
        if len(years) != 1:
            continue
        year = years.pop()
        evidence = f"el nombre de {whose}"
        origin = lists[0].sheet_location()
        days = {day for name in names for day in _days_named(name, year)}
        if len(days) == 1:
            return RosterDate(days.pop(), evidence, origin)
        return _of_year(year, evidence, origin)
    return None


def _days_named(name: str, year: int) -> Iterator[date]:
    """Yield the day of «Nómina 2022-01-15», or the month's last for «Nómina enero 2022»."""
    text = fold(name)
    for written in _DATE_IN_A_NAME.findall(text):
        if day := dates.from_text(written, month_first=False):
            yield day
    for word in _WORD.findall(text):
        with suppress(ValueError):
            month = dates.month_number(word)
            yield date(year, month, monthrange(year, month)[1])


def _of_year(year: float, evidence: str, origin: Location) -> RosterDate:
    return RosterDate(BareYear(int(year), 12, 31), evidence, origin)


def given_gap(years: float) -> Gap:
    """Return the gap that the user gave. Raises InputError."""
    if not _FEWEST_MONTHS <= years * YEAR <= _MOST_MONTHS:
        message = "Las nóminas deben estar separadas por entre medio año y 30 años."
        origin = Location(file="--años", value=shown(years))
        raise InputError([origin.problem(message, "Escriba cuántos años pasaron, como 1 o 3.")])
    return Gap(round(years * YEAR), "Lo indicó usted.")


def undated(roster: Location) -> InputError:
    message = "No se sabe de qué año es esta nómina, y las tasas dependen del tiempo que pasó."
    remedy = (
        "Ponga un solo año en el nombre del archivo, como «Nómina 2022», o escriba la "
        f"«{CUT_DATE.name}» en su hoja Constantes."
    )
    return InputError([roster.problem(message, remedy).with_command_hint(_OPTION)])


def gap_between(earlier: RosterDate, today: RosterDate) -> Gap:
    """Return the months between the two, or whole years if either has no day. Raises InputError."""
    if isinstance(earlier.day, BareYear) or isinstance(today.day, BareYear):
        months = YEAR * (today.day.year - earlier.day.year)
    else:
        months = round((today.day - earlier.day).days / _DAYS_A_MONTH)
    then, now = earlier.in_words(), today.in_words()
    evidence = say("La nómina anterior es {}, y la de hoy, {}.", then, now)
    if months < 0:
        fault = "La anterior es la más reciente."
        remedy = "Parta del libro más reciente y elija como anterior el otro, o corrija la fecha."
    elif not _FEWEST_MONTHS <= months <= _MOST_MONTHS:
        fault = "Deben estar separadas por entre medio año y 30 años."
        remedy = "Corrija la fecha, o elija la nómina de otro año."
        problem = earlier.origin.problem(evidence + " " + fault, remedy)
        raise InputError([problem.with_command_hint(_OPTION)])
    else:
        return Gap(months, evidence)
    raise InputError([earlier.origin.problem(evidence + " " + fault, remedy)])
