"""The hours left uncovered beside R, with parts that add up to their difference."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from math import fsum

from claustro.faculty.records.deficit import AreaBalance, Deficit
from claustro.jobs.teaching.roster import Roster
from claustro.jobs.teaching.wording import WEIGHTED, hours_text
from claustro.reports.result_table import SHADES, ResultColumn, ResultTable
from claustro.tables.number_text import up_to_two_decimals
from claustro.tables.text import fold

AGAINST_DEFICIT = "Docencia y déficit"
WHOLE_DEPARTMENT = "Todo el departamento"


class Part(Enum):
    """A cause of the difference, in words for when it adds hours and for when it takes them."""

    FREE = "quedan libres", ""
    PROJECTS = "van a proyectos", ""
    LENT = "se dictan para otros", "las dictan otros"
    OWN_HOURS = "por horas propias mayores", "por horas propias menores"
    OWN_CAPACITY = "por capacidades menores que las usuales", "por capacidades mayores"
    SECTIONS = "por haber más secciones abiertas", "porque R cuenta más secciones, o usa Ssp"
    FEW_STUDENTS = "de materias con pocos alumnos, que R no cuenta enteras", ""
    SUBSTITUTES = "de profesores en mejoramiento, que se cubren con suplencias", ""
    IN_CONTEST = "de los cargos en concurso, que R ya descuenta", ""
    SURPLUS = "", "que sobran, porque R no baja de 0"


@dataclass(frozen=True)
class Comparison:
    department: str
    area: str
    uncovered: float  # hours
    deficit: float  # in positions. An area's part of R may be negative.
    parts: Mapping[Part, float]  # they add up to uncovered − HC·deficit


def comparisons(
    roster: Roster, deficits: Mapping[str, Deficit], load: float
) -> Iterator[Comparison]:
    """Yield each department, and then its areas if it has several. `load` is the constant HC."""
    uncovered, parts = _by_area(roster)
    for department, deficit in deficits.items():
        areas = []
        for area in deficit.areas:
            key = department, fold(area.name)
            areas.append(_of_area(department, area, uncovered[key], parts[key], load))
        added = {part: fsum(area.parts.get(part, 0) for area in areas) for part in Part}
        added[Part.IN_CONTEST] = load * deficit.in_contest
        balance = fsum(area.deficit for area in areas) - deficit.in_contest_without_area
        added[Part.SURPLUS] = load * (balance - deficit.total)
        hours = fsum(area.uncovered for area in areas)
        yield Comparison(department, WHOLE_DEPARTMENT, hours, deficit.total, added)
        if len(areas) > 1:
            yield from areas


def _of_area(
    department: str, area: AreaBalance, uncovered: float, parts: Mapping[Part, float], load: float
) -> Comparison:
    uncounted = fsum(course.hours - course.counted_hours for course in area.courses)
    left_out_of_r = {
        Part.SECTIONS: parts.get(Part.SECTIONS, 0) - load * area.need - uncounted,
        Part.FEW_STUDENTS: uncounted,
        Part.SUBSTITUTES: load * area.substitutes,
        Part.IN_CONTEST: load * area.in_contest,
    }
    return Comparison(department, area.name, uncovered, area.gap, {**parts, **left_out_of_r})


_Area = tuple[str, str]  # a department, and the key of an area


def _by_area(roster: Roster) -> tuple[dict[_Area, float], dict[_Area, dict[Part, float]]]:
    """Return the hours uncovered, and the parts. That of SECTIONS has yet to lose R's own hours."""
    uncovered: dict[_Area, float] = defaultdict(float)
    parts: dict[_Area, dict[Part, float]] = defaultdict(lambda: defaultdict(float))
    for offering in roster.staffing.offerings:
        if not (course := offering.activity).is_project:
            key = course.department, fold(course.area)
            uncovered[key] += roster.left(offering) * course.hours
            parts[key][Part.SECTIONS] += offering.count * course.hours
    for professor in roster.staffing.professors:
        own = parts[professor.department, fold(professor.area)]
        own[Part.FREE] += roster.free(professor)
        own[Part.OWN_CAPACITY] += professor.usual_capacity - professor.capacity
        for offering, count in roster.sections(professor).items():
            activity, hours = offering.activity, count * roster.staffing.hours(professor, offering)
            if activity.is_project:
                own[Part.PROJECTS] += hours
            else:
                own[Part.OWN_HOURS] += hours - count * activity.hours
                own[Part.LENT] += count * activity.hours
                parts[activity.department, fold(activity.area)][Part.LENT] -= count * activity.hours
    return uncovered, parts


def _in_words(row: Comparison) -> str:
    phrases = []
    for part in Part:
        if hours := round(row.parts.get(part, 0), 2):
            adds, takes = part.value
            sign, words = ("+", adds) if hours > 0 else ("−", takes)
            phrases.append(f"{sign}{hours_text(abs(hours))} {words}")
    return "; ".join(phrases) or "Coinciden."


def against_deficit_table(rows: Sequence[Comparison], load: float) -> ResultTable:
    def difference(row: Comparison) -> float:
        return round(row.uncovered - load * row.deficit, 9) + 0.0

    columns: list[ResultColumn[Comparison]] = [
        ResultColumn("Departamento", lambda row: row.department, width=22),
        ResultColumn("Área", lambda row: row.area, width=21),
        ResultColumn("Horas sin cubrir", lambda row: row.uncovered, decimals=1, strong=True),
        ResultColumn("En cargos", lambda row: row.uncovered / load, decimals=2),
        ResultColumn("R", lambda row: row.deficit, decimals=2, caption="Faltan"),
        ResultColumn("R en horas", lambda row: load * row.deficit, decimals=1),
        ResultColumn("Diferencia", difference, decimals=1),
        ResultColumn("Por qué difieren", _in_words, width=54),
    ]
    wholes = [number for number, row in enumerate(rows) if row.area is WHOLE_DEPARTMENT]
    return ResultTable.of(
        AGAINST_DEFICIT,
        "Las horas sin cubrir, junto al déficit R",
        columns,
        rows,
        lead="El déficit R supone que se aprovecha hasta la última hora de cada profesor. Pero una "
        "sección no se parte, y suelen quedar horas libres en las que no cabe ninguna.",
        notes=[
            f"Un cargo son {up_to_two_decimals(load)} horas, la constante HC. {WEIGHTED}",
            "Diferencia son las horas sin cubrir menos R en horas, y sus causas la suman. En un "
            "área, R es su parte del déficit, y es negativo si le sobran profesores. «Otros» son "
            "las demás áreas o, en la fila de un departamento, los demás departamentos.",
        ],
        fills={(row, column): SHADES[2] for row in wholes for column in range(len(columns))},
        quiet_zeros=True,
    )
