"""Materias, Inscritos and Ponderación in formulas: the weighted hours that each course needs."""

from collections.abc import Mapping
from dataclasses import dataclass

from claustro.faculty.records import parameters
from claustro.faculty.records.sheets import (
    CAMPUS,
    CODE,
    COURSE_HOURS,
    COURSE_THEORY_FACTOR,
    COURSES,
    ELECTIVE,
    ENROLLED,
    ENROLMENT,
    HOURS_IN_A_WEEK,
    LIMIT,
    PERIOD,
    SECTION,
    SIZE_FACTOR,
    SIZE_FROM,
    TERM_YEAR,
    THEORY,
    WEIGHTING,
)
from claustro.jobs.live_workbook.constants import LiveConstants
from claustro.jobs.live_workbook.draft import AGAIN, BLANK, Ref, literal
from claustro.jobs.live_workbook.reading import Reader, Rows, with_room
from claustro.tables.schema.kinds import YES
from claustro.tables.schema.table import Table

_ROOM_FOR_BANDS = 6


@dataclass(frozen=True)
class Loads:
    """The columns of the step of courses that later ones add up."""

    rows: Rows
    students: Ref
    sections: Ref  # as R counts them
    hours: Ref


@dataclass(frozen=True)
class _Sections:
    course: Ref  # its position in the step of courses
    enrolled: Ref
    is_open: Ref
    in_practice: Ref  # its students, if its name is that of a laboratory group


def course_loads(reader: Reader, tables: Mapping[str, Table], constants: LiveConstants) -> Loads:
    """Add the steps of weighting, of courses and of sections."""
    starts, factors = _bands(reader, tables[WEIGHTING.name])
    table = tables[COURSES.name]
    rows = Rows(
        reader,
        table,
        "La carga de cada materia",
        "Las secciones son los inscritos entre el límite, hacia arriba, o las abiertas si así lo "
        "dice la constante Secciones. Cada una cuenta sus horas por su factor, o Hop si es "
        "optativa. Una materia que no llega al «Mínimo de alumnos» cuenta solo esa fracción de "
        "una sección.",
        with_room(len(table)),
    )
    code = rows.key(CODE)
    rows.forbid_strange_letters(code, CODE)
    rows.forbid(rows.is_repeated(code), CODE, "El código está repetido.", "Deje una sola fila.")
    hours = {column: rows.number(column, 1) for column in COURSE_HOURS}
    weeks = f"IF({constants[parameters.WEEKS]}={BLANK},1,{constants[parameters.WEEKS]})"
    rows.forbid(
        f"MAX({','.join(map(str, hours.values()))})>{HOURS_IN_A_WEEK}*{weeks}",
        THEORY,
        "La materia tiene más horas que una semana.",
        f"Si son las de todo el período, escriba la constante «{parameters.WEEKS.name}».",
    )
    limit = rows.number(LIMIT, 0)
    elective = rows.choice(ELECTIVE)
    own_factor = rows.number(COURSE_THEORY_FACTOR)
    rows.close_checks()

    listed = _sections(reader, tables[ENROLMENT.name], code, constants)
    number = f"{rows.row}-1"
    students = rows.add("Inscritos", listed.enrolled.total(listed.course, number), 0)
    _forbid_double_counting(rows, listed, students)
    needed = f"INT(({students}+{limit}-1)/{limit})"
    opened = listed.is_open.total(listed.course, number)
    as_opened = constants.is_(parameters.SECTIONS, parameters.OPENED)
    sections = rows.add("Secciones", f"IF({as_opened},{opened},{needed})", 0)
    size = f"{students}/MAX(1,{sections})"
    band = rows.add(
        f"Tramo de {WEIGHTING.name}",
        f"SUMPRODUCT(ISNUMBER({starts.all})*({starts.all}<={size}))",
        0,
    )
    usual = f"IF({band}>0,{factors.at(band)},{constants[parameters.THEORY_FACTOR]})"
    factor = rows.add("Factor de teoría", f"IF({own_factor}={BLANK},{usual},{own_factor})", 2)
    others = parameters.OTHER_HOUR_FACTORS.items()
    weighted = "+".join(
        [f"{factor}*{hours[THEORY]}", *(f"{constants[by]}*{hours[kind]}" for kind, by in others)]
    )
    if_elective = f"{elective}={literal(YES)},{constants[parameters.ELECTIVE_HOURS]}"
    each = rows.add("Horas por sección", f"IF({if_elective},({weighted})/{weeks})", 2)
    least = constants[parameters.LEAST_STUDENTS]
    fraction = f"IF(AND({sections}>0,{students}<{least}),{students}/{least},{sections})"
    counted = rows.add("Secciones que cuentan", fraction, 2)
    total = rows.add("Horas ponderadas", f"{counted}*{each}", 2, strong=True)
    return Loads(rows, students, counted, total)


def _bands(reader: Reader, table: Table) -> tuple[Ref, Ref]:
    """Return the sizes at which the bands start, in rising order, and their factors."""
    lead = "Los tramos, de menor a mayor. A una materia le toca el último que alcanzan sus alumnos "
    lead += "por sección. Si no hay ninguno, rige la constante FPHCT."
    room = with_room(len(table), _ROOM_FOR_BANDS)
    rows = Rows(reader, table, "El peso de una hora de teoría", lead, room)
    start, factor = rows.number(SIZE_FROM, 1), rows.number(SIZE_FACTOR)
    rows.forbid(rows.is_repeated(start), SIZE_FROM, "El tamaño está repetido.", "Deje una fila.")
    rows.close_checks()
    rows.step.unused = f"{rows.row}-1>COUNT({start.all})"
    rising = rows.add("Desde, en orden", f"SMALL({start.all},{rows.row}-1)", 1, strong=True)
    return rising, rows.add("Su factor", factor.at(start.position_of(rising)), 2, strong=True)


def _sections(reader: Reader, table: Table, codes: Ref, constants: LiveConstants) -> _Sections:
    lead = "Cada sección se busca entre las materias, y no puede repetirse en una misma sede. "
    lead += "Todas deben ser del mismo período."
    rows = Rows(reader, table, "Los inscritos de cada sección", lead, with_room(len(table)))
    code = rows.key(CODE)
    course = rows.add("Lugar de la materia", f"IF({code}={BLANK},0,{codes.find(code)})", 0)
    remedy = f"Corrija el código, o añada la materia a {COURSES.name}."
    rows.forbid(f"{course}=0", CODE, f"La materia no figura en {COURSES.name}.", remedy)
    enrolled = rows.number(ENROLLED, 0)
    section = rows.key(SECTION)
    whole = f'{course}&"|"&{section}&"|"&{rows.words.key(rows.cell(CAMPUS))}'
    identity = rows.add("Materia, sección y sede", f"IF({section}={BLANK},{BLANK},{whole})")
    remedy = "Deje una sola fila o, si es otra sección, cambie su número."
    rows.forbid(rows.is_repeated(identity), SECTION, "La sección está repetida.", remedy)
    _forbid_other_periods(rows, constants)
    is_open = rows.add("Abierta", f"IF({enrolled}>0,1,0)", 0)
    starts = f'LEFT({section},1)="l",LEFT({section},1)="p",LEFT({section},2)="tp"'
    ends = f'RIGHT({section},1)="l",RIGHT({section},1)="p"'
    bare = f'SUBSTITUTE(SUBSTITUTE(SUBSTITUTE({section},"lab",""),"prac",""),"tal","")'
    is_practical = f"IF(LEN({section})>1,OR({starts},{ends},{bare}<>{section}),0)"
    in_practice = rows.add("En laboratorio o práctica", f"IF({is_practical},{enrolled},0)", 0)
    rows.close_checks()
    remedy = "Escriba los inscritos de cada sección."
    rows.draft.forbid(f"COUNT({course.all})=0", rows.sheet, "La hoja no tiene datos.", remedy)
    return _Sections(course, enrolled, is_open, in_practice)


def _forbid_other_periods(rows: Rows, constants: LiveConstants) -> None:
    """Check that the rows which name a period or a year all name the same."""
    remedy = f"Deje solo las filas de un período, o {AGAIN} a partir de este."
    for column in (TERM_YEAR, PERIOD):
        term = rows.add(column.name, f"LOWER(TRIM({rows.cell(column)}))")
        named = f"SUMPRODUCT(--({term.all}<>{BLANK}))"
        last = term.at(f"SUMPRODUCT(MAX(({term.all}<>{BLANK})*({rows.row.all}-1)))")
        differs = f"IF({named}=0,0,SUMPRODUCT(--({term.all}={last}))<{named})"
        message = f"Hay filas con distinto «{column.name}», y sumarlas inflaría el déficit."
        rows.draft.forbid(differs, rows.sheet, message, remedy)
    chosen = constants[parameters.PERIOD]
    theirs = rows.words.key(last)
    constants.forbid(
        f"IF({chosen}={BLANK},0,IF({named}=0,1,{chosen}<>{theirs}))",
        parameters.PERIOD,
        f"«{parameters.PERIOD.name}» no es el de las filas de {rows.sheet}.",
        f"Déjelo en blanco. Para evaluar otro, cámbielo en el libro original y {AGAIN}.",
    )


def _forbid_double_counting(rows: Rows, listed: _Sections, students: Ref) -> None:
    """Check for the rows that Asignar cargos would not count, as their students are in others."""
    number = f"{rows.row}-1"
    in_practice = listed.in_practice.total(listed.course, number)
    rows.forbid(
        f"AND({students}>0,2*{in_practice}={students})",
        CODE,
        "Sus grupos de laboratorio o práctica suman los mismos inscritos que los demás.",
        f"Si son los mismos alumnos, borre esos grupos de {ENROLMENT.name}. Si no, numérelos "
        "como a las demás secciones.",
    )
    count = f"COUNTIF({listed.course.all},{number})"
    halves = f"COUNTIFS({listed.course.all},{number},{listed.enrolled.all},{students}/2)"
    is_summed = f"IF(AND({students}>0,{halves}>0),1,0)"
    summed = rows.add("Una fila suma las demás", f"IF({count}>2,{is_summed},{BLANK})", 0)
    rows.draft.forbid(
        f"AND(COUNT({summed.all})>2,SUM({summed.all})>=0.9*COUNT({summed.all}))",
        ENROLMENT.name,
        "En casi todas las materias, una fila suma las demás: parece un total.",
        "Borre las filas de totales.",
    )
