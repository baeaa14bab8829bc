"""Weekly timetables as people write them: «Lu 8:00-10:00; Mi 8:00-10:00», «Ma y Ju de 2 a 4 pm»."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from claustro.tables.problems import CellFault
from claustro.tables.sentence import say
from claustro.tables.text import fold

_DAYS = ("lunes", "martes", "miercoles", "jueves", "viernes", "sabado", "domingo")
_SHOWN_DAYS = ("Lu", "Ma", "Mi", "Ju", "Vi", "Sá", "Do")
_LETTERS = "lmxjvsd"
_NOON, _MIDNIGHT = 12 * 60, 24 * 60
_EARLIEST_CLASS = 6 * 60  # «2-4» is surely in the afternoon, but nobody has said so
_NO_TIMETABLE = re.compile(r"[-–—]*|por (definir|asignar)|a convenir|sin horario|virtual|n/a")
_CLOCK = r"(\d{1,2})(?:[:.h]?(\d\d))?(?::00)? ?(?:([ap])\.? ?m\b\.?|(?:horas|hrs|hs|h)\b\.?)?"
_TOKEN = re.compile(rf"{_CLOCK} ?(?:[-–—]|a las|a|hasta) ?{_CLOCK}|[a-z]+|[^\s,;/|.:()\-–—]")
_FILLERS = ("y", "de", "desde", "las", "los", "el", "dia")
_ALL_DAY = re.compile(r"\btodo(?: el dia)?\b")
_MIDDAY = re.compile(r"\b(12(?:[:.]00)?) ?m\b\.?(?= ?(?:$|[;,]|(?:[-–—]|a) ?\d))")  # «12 m.»
_EXAMPLE = "Escríbalo como «Lu 8:00-10:00; Mi 14:00-16:00»."
_WHOSE_HOURS = (
    "No se sabe si esas horas valen para todos los días que las preceden.",
    "Si es así, escriba «Lu y Vi 8:00-12:00». Si el primero es un día entero, «Lu; Vi 8:00-12:00».",
)


class Meeting(NamedTuple):
    day: int  # 0 is Monday
    start: int  # in minutes from midnight
    end: int

    def __str__(self) -> str:
        return f"{_SHOWN_DAYS[self.day]} {_clock(self.start)}-{_clock(self.end)}"


@dataclass(frozen=True)
class Timetable:
    """The meetings of a week, in order. One may start at the minute when another ends."""

    meetings: tuple[Meeting, ...] = ()

    @classmethod
    def of(cls, meetings: Iterable[Meeting]) -> "Timetable":
        return cls(tuple(sorted(set(meetings))))

    def __bool__(self) -> bool:
        return bool(self.meetings)

    def __str__(self) -> str:
        return "; ".join(map(str, self.meetings))

    def is_busy_at(self, day: int, minute: int) -> bool:
        return any(each.day == day and each.start <= minute < each.end for each in self.meetings)

    def overlaps(self, other: "Timetable") -> bool:
        return any(
            one.day == two.day and one.start < two.end and two.start < one.end
            for one in self.meetings
            for two in other.meetings
        )


def has_x_for_wednesday(text: str) -> bool:
    return "x" in re.findall(r"[a-z]+", fold(text))


def parse_timetable(text: str, whole_days: bool = False, m_is_tuesday: bool = False) -> Timetable:
    """Return the timetable that a text means. Raises CellFault.

    With `whole_days`, a day without hours stands for all of it. `m_is_tuesday` says that the
    timetables around this one have «X» for Wednesday.
    """
    text = fold(text)
    if _NO_TIMETABLE.fullmatch(text):
        return Timetable()
    text = _MIDDAY.sub(r"\1 pm", text)
    if whole_days:
        text = _ALL_DAY.sub(" 0-24 ", text)
        _refuse_days_run_together(text)
    _refuse_doubtful_m(text, m_is_tuesday)
    _refuse_doubtful_range(text, whole_days)
    meetings: list[Meeting] = []
    days: list[int] = []
    has_hours = False
    for part in text.split(";"):
        for item in _days_and_hours(part):
            if isinstance(item, int):
                days = [item] if has_hours else [*days, item]
                has_hours = False
            elif whole_days and days != sorted(days):  # «Vi, Lu 8-10»
                raise CellFault(*_WHOSE_HOURS)
            elif days:
                meetings += [Meeting(day, *item) for day in days]
                has_hours = True
            else:
                raise CellFault("El horario tiene unas horas sin su día delante.", _EXAMPLE)
        if whole_days and not has_hours:
            meetings += [Meeting(day, 0, _MIDNIGHT) for day in days]
            days = []
    if (days and not has_hours) or not meetings:
        raise CellFault("Al horario le faltan las horas de un día.", _EXAMPLE)
    return Timetable.of(meetings)


def _days_and_hours(text: str) -> Iterator[int | tuple[int, int]]:
    """Yield each day, and each start with its end, as they are written."""
    last_day: int | None = None
    is_range = False
    for token in _TOKEN.finditer(text):
        if token[1]:
            yield _span(token)
            last_day = None
        elif token[0] in ("a", "al") and last_day is not None:
            is_range = True
        elif token[0] not in _FILLERS:
            day = _day(token[0])
            if day is None or (is_range and day <= (last_day or 0)):
                raise CellFault("No se entiende el horario.", _EXAMPLE)
            yield from range((last_day or 0) + 1, day + 1) if is_range else [day]
            last_day, is_range = day, False


def _refuse_doubtful_m(text: str, m_is_tuesday: bool) -> None:
    """«L-M-V» is mostly Monday, Wednesday and Friday, but «M-J» is Tuesday and Thursday."""
    words = [token[0] for token in _TOKEN.finditer(text)]
    is_settled = m_is_tuesday or _DAYS.index("miercoles") in map(_day, words)
    if "m" in words and (not is_settled or ("m", "m") in pairwise(words)):
        raise CellFault("No se sabe si «M» es martes o miércoles.", "Escriba «Ma» o «Mi».")


def _refuse_days_run_together(text: str) -> None:
    """«Mi Vi 8-10» may have been two lines of a cell, of which the first is a whole day."""
    for one, other in re.findall(r"(?=\b([a-z]+)\.? ([a-z]+)[^;\d]*\d)", text):
        if _day(one) is not None and _day(other) is not None:
            raise CellFault(*_WHOSE_HOURS)


def _refuse_doubtful_range(text: str, whole_days: bool) -> None:
    """«Lu-Mi» is two days wherever classes alternate, but «Lu-Vi» is as likely five.

    Absences do not alternate, so for them «Lu-Mi» is doubtful too.
    """
    for words in re.findall(r"[a-z]+(?:\.? ?[-–—] ?[a-z]+)+", text):
        days = [day for day in map(_day, re.findall(r"[a-z]+", words)) if day is not None]
        if len(days) == 2 and days[1] - days[0] > (1 if whole_days else 2):
            one, other = (_SHOWN_DAYS[day] for day in days)
            remedy = say(
                "Escriba «{} y {}» si son dos días, o «{} a {}» si son todos.",
                one,
                other,
                one,
                other,
            )
            raise CellFault("No se sabe si el guion une dos días o abarca los de en medio.", remedy)


def _day(word: str) -> int | None:
    if len(word) == 1:
        return _LETTERS.index(word) if word in _LETTERS else None
    return next((day for day, name in enumerate(_DAYS) if f"{name}s".startswith(word)), None)


def _span(token: re.Match[str]) -> tuple[int, int]:
    end = _minutes(token[4], token[5], token[6])
    start = _minutes(token[1], token[2], token[3])
    if token[6] == "p" and not token[3] and start + _NOON < end:  # «2-4 pm»
        start += _NOON
    if not start < end <= _MIDNIGHT:
        message = "El horario termina antes de empezar, o después de medianoche."
        raise CellFault(message, f"Use las horas de 0 a 24. {_EXAMPLE}")
    if 0 < start < _EARLIEST_CLASS and not token[3]:
        raise CellFault("El horario empieza de madrugada.", f"Use las horas de 0 a 24. {_EXAMPLE}")
    return start, end


def _minutes(hours: str, minutes: str | None, half: str | None) -> int:
    if int(minutes or 0) > 59:
        raise CellFault("El horario tiene más de 59 minutos en una hora.", _EXAMPLE)
    hour = int(hours)
    if half == "p" and hour < 12:
        hour += 12
    return 60 * hour + int(minutes or 0)


def _clock(minutes: int) -> str:
    return f"{minutes // 60}:{minutes % 60:02}"
