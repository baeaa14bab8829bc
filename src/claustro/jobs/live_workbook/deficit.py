"""R in formulas: each area's need against its professors, added up by department."""

from dataclasses import dataclass

from claustro.faculty.records import parameters
from claustro.faculty.records.sheets import AREA, COURSES, DEPARTMENT, NO_AREA, PROFESSORS
from claustro.jobs.live_workbook.constants import LiveConstants
from claustro.jobs.live_workbook.courses import Loads
from claustro.jobs.live_workbook.departments import Departments
from claustro.jobs.live_workbook.draft import BLANK, Ref, literal
from claustro.jobs.live_workbook.granted import Contests
from claustro.jobs.live_workbook.reading import MORE_ROOM, Rows, with_room
from claustro.jobs.live_workbook.staff import Staff

_LEAST_ROOM = 12


@dataclass(frozen=True)
class Deficits:
    """The columns, by department, that the indicators are made of."""

    total: Ref  # R, less the posts in contest
    staff: Ref
    eligible: Ref
    students: Ref


@dataclass(frozen=True)
class _Placed:
    """The department and the area of each row of a step."""

    rows: Rows
    department: Ref
    key: Ref  # of the area, within its department
    area: Ref


def deficits(
    staff: Staff,
    staff_key: Ref,
    loads: Loads,
    granted: Contests,
    departments: Departments,
    constants: LiveConstants,
    area_count: int,
) -> Deficits:
    """Add the steps of areas and of R. `staff_key` is the key of each professor's department."""
    room = with_room(area_count, _LEAST_ROOM)
    people = _placed(staff.rows, staff_key, departments, room, left_out=staff.is_retired)
    courses = _placed(loads.rows, loads.rows.key(DEPARTMENT), departments, room, before=people)

    areas = staff.rows.draft.step(
        "Áreas",
        "Lo que falta o sobra en cada área",
        "La necesidad son las horas ponderadas entre HC, o las secciones entre Ssp si eso es más. "
        "Se compara con la suma de f de los profesores del área.",
        room,
    )
    number = areas.numbered()
    person = areas.add("Primer profesor", people.area.find(number), 0)
    course = areas.add("Primera materia", courses.area.find(number), 0)
    areas.unused = f"{person}+{course}=0"
    either = f"IF({person}>0,{people.department.at(person)},{courses.department.at(course)})"
    owner = areas.add("N.º del departamento", either, 0)
    areas.add(DEPARTMENT.name, departments.name.at(owner))
    names = people.rows.cell(AREA, f"{person}+1"), courses.rows.cell(AREA, f"{course}+1")
    areas.add(AREA.name, f"TRIM(IF({person}>0,{names[0]},{names[1]}))")
    sections = areas.add("Secciones", loads.sections.total(courses.area, number), 2)
    hours = areas.add("Horas ponderadas", loads.hours.total(courses.area, number), 2)
    each = constants[parameters.SECTIONS_EACH]
    by_sections = f"IF({each}={BLANK},0,{sections}/{each})"
    need = areas.add("Necesidad", f"MAX({hours}/{constants[parameters.LOAD]},{by_sections})", 2)
    held = areas.add("Profesores (suma de f)", staff.share.total(people.area, number), 2)
    shortfall = areas.add("Faltan", f"MAX(0,{need}-{held})", 2, strong=True)
    surplus = areas.add("Sobran", f"MAX(0,{held}-{need})", 2, strong=True)

    rows = departments.step(
        "Déficit",
        "R, el déficit de cada departamento",
        "R = Preq + Pmej + Padm − Psob − En concurso, o 0 si eso es negativo. Preq es lo que falta "
        "en sus áreas, y Psob, lo que sobra. Pmej es 0 si «Mejoramiento» se cubre con suplencias. "
        "Estas fórmulas son una reconstrucción: el artículo no las da.",
    )
    add = rows.step.add

    def of_professors(header: str, column: Ref) -> Ref:
        return add(header, column.total(people.department, rows.number), 2)

    required = add("Preq", shortfall.total(owner, rows.number), 2)
    on_leave = of_professors("En mejoramiento", staff.improving)
    leave_counts = constants.is_(parameters.LEAVE, parameters.COUNTS)
    improving = add("Pmej", f"IF({leave_counts},{on_leave},0)", 2)
    administrative = of_professors("Padm", staff.administrative)
    spare = add("Psob", surplus.total(owner, rows.number), 2)
    gross = f"MAX(0,ROUND({required}+{improving}+{administrative}-{spare},12))"
    found = Deficits(
        total=granted.subtract(rows, gross),
        staff=of_professors("Profesores (suma de f)", staff.share),
        eligible=of_professors("Jubilables (suma de f)", staff.eligible),
        students=add("Inscritos", loads.students.total(courses.department, rows.number), 0),
    )
    remedy = "Añada sus filas, o quite el departamento de todas las hojas."
    serving = f"SUMPRODUCT(({people.department.all}={rows.number})*ISNUMBER({people.area.all}))"
    rows.forbid(f"{serving}=0", PROFESSORS.name, "No tiene profesores en servicio.", remedy)
    offered = f"COUNTIF({courses.department.all},{rows.number})"
    rows.forbid(f"{offered}=0", COURSES.name, "El departamento no tiene materias.", remedy)
    rows.close_checks()
    return found


def _placed(
    rows: Rows,
    department_key: Ref,
    departments: Departments,
    room: int,
    left_out: str = "0",
    before: _Placed | None = None,
) -> _Placed:
    """Number the areas as they first appear, going on from those of the step `before`."""
    department = departments.number_in(rows, department_key, unless=left_out)
    written = rows.key(AREA)
    name = f"IF({written}={BLANK},{literal(rows.words.key_of(NO_AREA))},{written})"
    key = rows.add("Departamento y área", f'IF({left_out},{BLANK},{department}&"|"&{name})')
    first = rows.add("Primera fila del área", f"IF({key}={BLANK},0,{key.find(key)}+1)", 0)
    above = rows.step.next.above
    highest = f"MAX({above},{before.area.all})" if before else f"MAX({above})"
    new = f"{highest}+1"
    if before:
        new = f"IFERROR({before.area.at(before.key.position_of(key))},{new})"
    formula = f"IF({first}=0,{BLANK},IF({first}={rows.row},{new},INDEX({above},{first})))"
    area = rows.add("N.º del área", formula, 0)
    rows.forbid_strange_letters(written, AREA, only_if=f"{first}={rows.row}")
    message = f"Hay más de {room} áreas, que son las que caben."
    rows.forbid(f"IF({area}={BLANK},0,{area}>{room})", AREA, message, MORE_ROOM)
    rows.close_checks()
    return _Placed(rows, department, key, area)
