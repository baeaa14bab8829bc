"""Data that can be planned with, but are more likely a slip."""

from collections.abc import Iterator, Sequence
from statistics import median

from claustro.jobs.goal_plan import sheets
from claustro.jobs.goal_plan.university import Goal, GoalKind, University
from claustro.tables.causes import summed_up
from claustro.tables.number_text import money
from claustro.tables.problems import Doubt, Problem, Problems
from claustro.tables.schema.kinds import YES
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import quoted

_ODD_COST_FACTOR = 100  # from the median; real pay scales span far less
_LARGE_SECTION = 150
_SWAMPING_FACTOR = 1000


def warn_of_slips(
    university: University,
    departments: Table,
    profiles: Table,
    current: Table | None,
    problems: Problems,
) -> None:
    """Add a warning for each likely slip in data that have no errors."""
    if current:
        _check_current_staff(university, current, problems)
    _check_section_sizes(departments, problems)
    _check_costs(profiles, problems)
    _check_blank_loads(university, profiles, problems)
    _check_idle_professors(university, profiles, problems)
    _check_mixed_units(university, problems)


def _check_current_staff(university: University, current: Table, problems: Problems) -> None:
    missing = [each.name for each in university.departments if not each.current]
    if not missing:
        return
    if len(missing) == 1:
        template = "{} no figura en {}: se supone que no tiene a nadie"
    else:
        template = "{} no figuran en {}: se supone que no tienen a nadie"
    message = say(template, quoted(missing), current.name)
    message += ", y toda su planta cuenta como contrataciones."
    remedy = "Añada sus profesores. Si de verdad no hay ninguno, escriba una fila con 0."
    problems.warn(Doubt.of(current.overall(message, remedy)))


def _check_section_sizes(departments: Table, problems: Problems) -> None:
    for record, name in enumerate(departments.valid(sheets.DEPARTMENT)):
        size = departments.valid(sheets.SECTION_SIZE)[record]
        enrolments = departments.valid(sheets.ENROLMENTS)[record]
        if size < 1:
            message = say(
                "En «{}» hay menos de un alumno por sección: parece estar al revés.", name
            )
            remedy = "Escriba cuántos alumnos tiene una sección, como 30."
        elif size > max(enrolments, _LARGE_SECTION) and enrolments:
            message = say("En «{}» una sola sección es mayor que todas las matrículas.", name)
            remedy = f"Revise si se intercambió con «{sheets.ENROLMENTS.name}»."
        else:
            continue
        problems.warn(Doubt.of(departments.at(record, sheets.SECTION_SIZE, message, remedy)))


def _check_costs(profiles: Table, problems: Problems) -> None:
    costs = profiles.valid(sheets.COST)
    usual = median(cost for cost in costs if cost) if any(costs) else 0.0
    for record, name in enumerate(profiles.valid(sheets.PROFILE)):
        cost = costs[record]
        if usual and not cost:
            message = say("«{}» no cuesta nada, y el plan puede contratar a cuantos quiera.", name)
            remedy = f"Escriba su costo, o limite su número con una meta de «{sheets.COUNT}»."
            problems.warn(profiles.at(record, sheets.COST, message, remedy))
        elif not usual / _ODD_COST_FACTOR <= cost <= usual * _ODD_COST_FACTOR:
            message = say(
                "«{}» cuesta {}, y lo corriente en la hoja es {}.", name, money(cost), money(usual)
            )
            remedy = "Escriba todos los costos por año y en la misma unidad."
            problems.warn(Doubt.of(profiles.at(record, sheets.COST, message, remedy)))


def _check_blank_loads(university: University, profiles: Table, problems: Problems) -> None:
    """Warn of the blanks in a professor's load, where there is such teaching to be done."""
    told = {(each.sheet, each.cell) for each in problems.warnings}
    for activity, column in enumerate(sheets.LOADS):
        if not (
            profiles.has(column) and any(each.needs[activity] for each in university.departments)
        ):
            continue
        cells = [
            profiles.location(record, column)
            for record, is_professor in enumerate(profiles[sheets.IS_PROFESSOR])
            if is_professor == YES
        ]
        blanks = [each for each in cells if not each.value and (each.sheet, each.cell) not in told]
        if blanks:
            message = "La celda está vacía, y se toma como 0: ese perfil no atiende ninguna."
            remedy = "Escriba el valor, aunque sea 0."
            problems.warn(summed_up(blanks, lambda cell: cell, message, remedy))


def _check_idle_professors(university: University, profiles: Table, problems: Problems) -> None:
    """Warn of a profile that teaches nothing and still counts among the professors."""
    for record, profile in enumerate(university.departments[0].profiles):
        teaches = any(any(each.profiles[record].loads) for each in university.departments)
        if teaches or not profile.is_professor or _is_stated(profiles, record):
            continue
        message = say("«{}» no da clases ni dirige tesis, pero cuenta como profesor.", profile.name)
        remedy = (
            f"Escriba «no» en la columna «{sheets.IS_PROFESSOR.name}» si es personal de apoyo, "
            "y «sí» si no lo es."
        )
        problems.warn(profiles.at(record, sheets.PROFILE, message, remedy))


def _is_stated(profiles: Table, record: int) -> bool:
    """Return whether the user filled in «Cuenta como profesor» for a profile."""
    column = sheets.IS_PROFESSOR
    return profiles.has(column) and bool(profiles.location(record, column).value)


def _check_mixed_units(university: University, problems: Problems) -> None:
    """Warn of a sum, such as one of money, that swamps the goals that it is added to."""
    if not any(goal.kind is GoalKind.SUM for goal in university.goals):
        return
    by_row = {goal.target_origin: goal for goal in university.goals if goal.weight}
    for aim in university.aims:
        together = [goal for goal in by_row.values() if goal.level in aim]
        problems.warnings += _swamping_sums(together, university)


def _swamping_sums(goals: Sequence[Goal], university: University) -> Iterator[Problem]:
    """Yield a warning for each sum in which a person weighs far more than in another goal."""
    per_person = {goal: goal.weight * goal.unit(university.departments) for goal in goals}
    for goal in goals:
        if goal.kind is not GoalKind.SUM:
            continue
        swamped = [each for each in goals if per_person[goal] > _SWAMPING_FACTOR * per_person[each]]
        if not swamped:
            continue
        unit = money(goal.unit(university.departments))
        others = quoted(dict.fromkeys(each.name for each in swamped))
        message = say("En «{}» una persona suma hasta {}, ", goal.name, unit)
        message += say("y ese desvío se suma al de {}, que así casi no cuenta.", others)
        remedy = say(
            "Dele una prioridad propia con el método «prioridades», o un Peso de 1/{}.", unit
        )
        yield goal.target_origin.problem(message, remedy)
