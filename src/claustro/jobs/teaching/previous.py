"""Docencia vigente: the plan to start from. People and courses may have gone since."""

from collections import Counter

from claustro.faculty.sheets.teaching import HELD, HELD_ACTIVITY, HOLDER, WHICH_SECTION
from claustro.jobs.teaching.activities import Catalogue
from claustro.jobs.teaching.people import Directory
from claustro.jobs.teaching.preferences import labelled, section_labels
from claustro.jobs.teaching.staffing import Activity, Holding, Offering, Professor
from claustro.tables.problems import Problems
from claustro.tables.schema.table import Table


def read_previous(
    table: Table, directory: Directory, catalogue: Catalogue, problems: Problems
) -> list[Holding]:
    """Return what each one had. Someone who has gone stays on, without capacity, to lose it."""
    counts: Counter[tuple[Professor, Activity, tuple[Offering, ...]]] = Counter()
    gone: dict[str, Professor] = {}
    for record, name in enumerate(table.valid(HOLDER)):
        found = [at for at in directory.find(name) if at in directory.professors]
        activity = catalogue.find(table.valid(HELD_ACTIVITY)[record])
        if len(found) > 1:
            problems.error(directory.ambiguous(found, table.location(record, HOLDER)))
        if activity is None:
            message = "Ya no figura en Materias ni en Proyectos."
            problems.warn(table.at(record, HELD_ACTIVITY, message))
            continue
        if not found and name not in gone:
            message = "Ya no está entre los profesores, y sus secciones se reparten de nuevo."
            remedy = "Si sigue, escriba su nombre como en Profesores."
            problems.warn(table.at(record, HOLDER, message, remedy))
            gone[name] = Professor(name=name, department=activity.department, area="", capacity=0)
        professor = directory.professors[found[0]] if found else gone[name]
        offerings = catalogue.offerings[activity]
        labels = section_labels(table[WHICH_SECTION][record], offerings)
        held = int(table.valid(HELD)[record])
        for label in labels if held else ():
            named = labelled(offerings, label)
            counts[professor, activity, tuple(named)] += 1
            if not named:
                message = "Inscritos ya no tiene esa sección con alumnos, y cuenta como un cambio."
                remedy = "Si sigue abierta, escríbala como allí."
                problems.warn(table.at(record, WHICH_SECTION, message, remedy))
        if held > len(labels):
            taken = {each for label in labels for each in labelled(offerings, label) if each.label}
            unnamed = [each for each in offerings if each not in taken]
            counts[professor, activity, tuple(unnamed)] += held - len(labels)
    return [Holding(*held, count, table.sheet_location()) for held, count in counts.items()]
