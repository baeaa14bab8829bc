"""Docencia vigente: the plan to start from. People and courses may have gone since."""

from collections import Counter
from collections.abc import Iterator, Sequence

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
    """Return what each one had. Someone who has left gets no capacity, and so loses it all."""
    counts: Counter[tuple[Professor, Activity, tuple[Offering, ...]]] = Counter()
    gone: dict[str, Professor] = {}
    for record, name in enumerate(table.valid(HOLDER)):
        found = [person for person in directory.find(name) if person in directory.professors]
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
        for meant, count in _held(table, record, catalogue.offerings[activity], problems):
            counts[professor, activity, meant] += count
    return [Holding(*held, count, table.sheet_location()) for held, count in counts.items()]


def _held(
    table: Table, record: int, offerings: Sequence[Offering], problems: Problems
) -> Iterator[tuple[tuple[Offering, ...], int]]:
    """Yield a row's sections as the offerings that they may be, each with how many there are."""
    labels = section_labels(table[WHICH_SECTION][record], offerings)
    held = int(table.valid(HELD)[record])
    if not held:
        return
    for label in labels:
        named = labelled(offerings, label)
        if not named:
            message = "Inscritos ya no tiene esa sección con alumnos, y cuenta como un cambio."
            remedy = "Si sigue abierta, escríbala como allí."
            problems.warn(table.at(record, WHICH_SECTION, message, remedy))
        yield tuple(named), 1
    if held > len(labels):
        taken = {each for label in labels for each in labelled(offerings, label) if each.label}
        yield tuple(each for each in offerings if each not in taken), held - len(labels)
