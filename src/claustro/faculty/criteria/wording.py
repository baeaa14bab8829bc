"""A faculty's own indicators in words."""

from claustro.faculty.criteria.criterion import Criterion
from claustro.faculty.sheets.criteria import (
    ELIGIBLE,
    LESS,
    MORE,
    RELATIVE_DEFICIT,
    STUDENTS_PER_PROFESSOR,
    UP_TO_REQUIRED,
)
from claustro.tables.number_text import spanish_number

_COMPUTED_IN_WORDS = {
    ELIGIBLE: "porcentaje de profesores jubilables",
    RELATIVE_DEFICIT: "déficit R, en porcentaje de la planta",
    STUDENTS_PER_PROFESSOR: "inscritos en sus materias por cada profesor a dedicación exclusiva",
}
_SENSES_IN_WORDS = {
    MORE: "cuanto más, más prioridad",
    LESS: "cuanto menos, más prioridad",
    UP_TO_REQUIRED: "cuanto más, hasta 100, más prioridad",
}


def definition(criterion: Criterion) -> str:
    """Return a sentence that says what one of a faculty's own indicators measures."""
    parts = []
    if criterion.activity:
        parts.append(f"«{criterion.activity.name}» de Actividades")
    elif criterion.computed:
        parts.append(_COMPUTED_IN_WORDS[criterion.computed])
    if criterion.required:
        parts.append(f"en porcentaje de lo requerido ({spanish_number(criterion.required)})")
    if criterion.cap:
        parts.append(f"con tope {spanish_number(criterion.cap)}")
    clauses = filter(None, [", ".join(parts), _SENSES_IN_WORDS[criterion.sense]])
    return f"{criterion.name}: {'; '.join(clauses)}."
