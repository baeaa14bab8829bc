"""What a new workbook for Diseñar plantilla holds, and the paper's telephone company."""

from collections.abc import Sequence

from claustro.jobs.task import Template
from claustro.jobs.workforce import sheets
from claustro.jobs.workforce.sheets import HIRED, TRAINED
from claustro.lp_reports.report import ADDED, SOURCE
from claustro.lp_reports.sheets import EXPONENTIAL, LINEAR
from claustro.lp_reports.solving import AT_LEAST, AT_MOST
from claustro.tables.constants import Constants
from claustro.tables.schema.sheet import Sheet, Value
from claustro.tables.schema.table import Table

TITLE = "Diseño de la plantilla"
WILLIAMS = (
    "Los años, las bajas, el exceso, la media jornada y la permanencia siguen a Williams, «Model "
    "Building in Mathematical Programming»."
)
_INTRODUCTION = (
    "Este libro calcula a cuántas personas contratar y formar para cubrir las necesidades y "
    "cumplir las cuotas al menor costo. Si no se puede, dice por qué y qué habría que ceder."
)
_ABOUT_EXAMPLE = " Trae la compañía telefónica del artículo, con los costos en miles de dólares."
_STEPS = (
    "Llene Personal, Transiciones y Necesidades. "
    "Pase el ratón por un encabezado para ver qué va allí.",
    "Añada los cursos en Formación, las exigencias legales en Cuotas y lo demás en Restricciones.",
    "Si un valor no es seguro o puede negociarse, dele un Desde y un Hasta: será un valor borroso.",
    "Para planificar varios años, llene la columna Año de Necesidades. Si no, déjela en blanco.",
    "En la pestaña o el menú Claustro, pulse Diseñar plantilla. Sin los botones, guarde el libro "
    "y ejecute «claustro disenar» seguido del nombre del archivo.",
)
_CAUTIONS = (
    f"El modelo es de {SOURCE} {ADDED} {WILLIAMS}",
    "Un plan borroso solo se cumple si de verdad se adopta su política de ascensos. Compárelo "
    "siempre con la hoja Reparaciones, que puede tener una salida más barata.",
)

_OPERATORS = "Operadores"
_SUPERVISORS = "Supervisores"
_MANAGERS = "Gerentes"
_MEN = "Hombres"
_WOMEN = "Mujeres"
# Each row follows its sheet's columns, and those that it leaves out take their defaults.
_EXAMPLE: dict[Sheet, Sequence[Sequence[Value]]] = {
    sheets.PEOPLE: [
        (_OPERATORS, _MEN, 152, 1.5),
        (_OPERATORS, _WOMEN, 2878, 1),
        (_SUPERVISORS, _MEN, 23, 2),
        (_SUPERVISORS, _WOMEN, 128, 2),
        (_MANAGERS, _MEN, 28, 3),
        (_MANAGERS, _WOMEN, 2, 7),
    ],
    sheets.TRANSITIONS: [
        (_OPERATORS, _OPERATORS, 0.625, 0.8265, 0.625, 0.8265, LINEAR),
        (_OPERATORS, _SUPERVISORS, 0.02, 0.0035),
        (_SUPERVISORS, _OPERATORS, 0.0077, 0, 0.007, 0.08, LINEAR),
        (_SUPERVISORS, _SUPERVISORS, 0.535, 0.905),
        (_SUPERVISORS, _MANAGERS, 0.0094, 0),
        (_MANAGERS, _SUPERVISORS, 0.002, 0),
        (_MANAGERS, _MANAGERS, 0.904, 0.97),
    ],
    sheets.TRAINING: [
        (_OPERATORS, _SUPERVISORS, 3),
        (_SUPERVISORS, _MANAGERS, 7.5),
    ],
    sheets.NEEDS: [
        (_OPERATORS, 3030),
        (_SUPERVISORS, 151),
        (_MANAGERS, 30),
    ],
    sheets.QUOTAS: [
        (_OPERATORS, _WOMEN, AT_MOST, 80),
        (_SUPERVISORS, _WOMEN, AT_MOST, 80),
        (_MANAGERS, _MEN, AT_MOST, 75),
    ],
    sheets.RESTRICTIONS: [
        ("Formación interna", TRAINED, _MANAGERS, None, 1, AT_LEAST, -1.418),
        ("Formación interna", HIRED, _MANAGERS, None, -0.25),
        ("Tope de operadores", HIRED, _OPERATORS, _MEN, 1, AT_MOST, 500, 500, 550, EXPONENTIAL),
    ],
}


def template(with_example: bool) -> Template:
    """Return what a new workbook holds, blank or with the paper's company."""
    tables = [Table.of(sheet, rows if with_example else []) for sheet, rows in _EXAMPLE.items()]
    return Template(
        title=TITLE,
        introduction=_INTRODUCTION + _ABOUT_EXAMPLE if with_example else _INTRODUCTION,
        steps=_STEPS,
        cautions=_CAUTIONS,
        tables=[Constants(sheets.CONSTANTS).table(), *tables],
    )
