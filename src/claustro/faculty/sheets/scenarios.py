"""The sheet Escenarios, and the four variations of Salazar, García and Márquez."""

from collections.abc import Sequence
from dataclasses import replace

from claustro.faculty.records.sheets import DEPARTMENT, SCHOOL
from claustro.tables.constants import addition
from claustro.tables.schema.kinds import Number, OpenChoice, Text
from claustro.tables.schema.sheet import Column, ForeignKey, Need, Sheet, Tab, Value

# The kinds of change.
ENROLMENT = "inscritos"
ACTIVITY = "actividades"  # the next three together
RESEARCH = "investigación"
OUTREACH = "extensión"
OTHER_TEACHING = "otras actividades"
DEDICATION = "dedicación"
LEAVE = "mejoramiento"
CONSTANT = "constante"
LEAST = "mínimo"
MOST = "máximo"
FIXED = "cargos fijos"
NO_AGREEMENT = "sin acuerdos"
AGREEMENTS = (LEAST, MOST, FIXED, NO_AGREEMENT)

NAME = Column(
    "Escenario", "Su nombre. Las filas de igual nombre se aplican juntas.", kind=Text(), width=38
)
WHERE = replace(
    DEPARTMENT,
    help="En blanco, el cambio se aplica a todos.",
    need=Need.COLUMN,
    # Checked against the departments of the allocation, which Indicadores may list instead.
    refers_to=ForeignKey("Actividades", "Departamento"),
)
KINDS = OpenChoice(
    {
        ENROLMENT: ("matrícula", "alumnos"),
        ACTIVITY: ("rendimiento",),
        RESEARCH: ("PAI", "I1"),
        OUTREACH: ("PAEX", "I2"),
        OTHER_TEACHING: ("POAD", "I3", "otras actividades de docencia"),
        DEDICATION: ("dedicaciones",),
        LEAVE: (),
        CONSTANT: (),
        **dict.fromkeys(AGREEMENTS, ()),
    }
)
CHANGE = Column(
    "Cambio",
    "Qué cambia. «actividades» abarca investigación, extensión y otras actividades de docencia. "
    "Con la hoja Criterios, abarca sus columnas de Actividades, y vale también el nombre de un "
    "indicador. «mínimo», «máximo» y «cargos fijos» prueban un acuerdo.",
    kind=KINDS,
    width=18,
)
PERCENTAGE = Column(
    "Porcentaje",
    "En inscritos y actividades, cuánto suben (50) o bajan (-50). En dedicación, qué parte de los "
    "profesores pasa a la del Valor. En mejoramiento, qué parte queda en ese estado.",
    kind=Number(minimum=-100, maximum=1000, percent=True),
    need=Need.COLUMN,
)
PARAMETER = Column(
    "Constante",
    "Con el Cambio «constante», cuál.",
    kind=Text(),
    need=Need.NOTHING,
    width=22,
    # Checked against the declared constants, since that sheet need not list them all.
    refers_to=ForeignKey("Constantes", "Parámetro"),
)
VALUE = Column(
    "Valor",
    "La nueva dedicación, el nuevo valor de la constante o los cargos del acuerdo. En una "
    "actividad, su nuevo valor, en lugar del Porcentaje.",
    kind=Text(),
    need=Need.NOTHING,
)
WHICH_SCHOOL = addition(
    replace(SCHOOL, help="Solo para probar el acuerdo de una escuela, con Departamento en blanco.")
)
SCENARIOS = Sheet(
    "Escenarios",
    "Opcional: qué pasaría si cambiara algo. Solo la usa el botón Escenarios; "
    "sus datos no cambian.",
    columns=(NAME, WHERE, CHANGE, PERCENTAGE, PARAMETER, VALUE, WHICH_SCHOOL),
    is_for_analysis=True,
    tab=Tab.ON_DEMAND,
)


def papers_variations(first: str, second: str) -> list[Sequence[Value]]:
    """Return the rows of Escenarios for the paper's section 6.2, applied to two departments."""
    less_dedication = "1. Menos dedicación"
    without_leave = "2. Menos dedicación, sin mejoramiento"
    return [
        (less_dedication, first, DEDICATION, 50, None, "TCV"),
        (less_dedication, first, ACTIVITY, -50),
        (without_leave, second, LEAVE, 0),
        (without_leave, second, DEDICATION, 50, None, "TCV"),
        (without_leave, second, ACTIVITY, -50),
        ("3. Más inscritos", None, ENROLMENT, 50),
        ("4. Menos inscritos", None, ENROLMENT, -50),
    ]
