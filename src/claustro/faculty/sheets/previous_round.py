"""The sheets in which Cerrar ronda keeps a round's figures and its policy.

Only the table Qué cambió reads them: no priority, deficit or post depends on them.
"""

from dataclasses import replace

from claustro.faculty.records.sheets import DEPARTMENT as _DEPARTMENT
from claustro.faculty.sheets.decision import GRANTED_ROUND
from claustro.tables.schema.kinds import Number, Text
from claustro.tables.schema.sheet import Column, Need, Sheet, Tab


def _from_records(name: str, help: str) -> Column[float]:
    help += " Falta si los datos venían de Indicadores."
    return Column(name, help, kind=Number(), need=Need.NOTHING)


ROUND = replace(GRANTED_ROUND, help="La ronda que se cerró.")
DEPARTMENT = replace(
    _DEPARTMENT,
    help="Nombre del departamento. Si lo cambió desde entonces, escriba aquí el nuevo.",
    refers_to=None,
)
NEED = _from_records("Necesarios", "Profesores que pedía su docencia.")
STAFF = _from_records("Planta", "Profesores que tenía, en cargos a dedicación exclusiva.")
ON_LEAVE = _from_records("En mejoramiento", "Lo que sumaban a su déficit los permisos de estudio.")
ADMINISTRATIVE = _from_records("En administración", "Lo que le sumaba la carga administrativa.")
GROSS_DEFICIT = Column(
    "Déficit", "Profesores que le faltaban, sin restar los cargos en concurso.", kind=Number()
)
IN_CONTEST = Column(
    "En concurso", "Cargos de rondas anteriores que tenía en concurso.", kind=Number()
)
PRIORITY = Column("Prioridad", "Su prioridad.", kind=Number(minimum=-1e9))
POSTS = Column(
    "Cargos", "Los que se le aprobaron, en cargos a dedicación exclusiva.", kind=Number()
)
FIGURES = Sheet(
    "Ronda anterior",
    "Las cifras de la última ronda cerrada, para Qué cambió. La escribe Cerrar ronda, y no influye "
    "en el reparto.",
    columns=(
        ROUND,
        DEPARTMENT,
        NEED,
        STAFF,
        ON_LEAVE,
        ADMINISTRATIVE,
        GROSS_DEFICIT,
        IN_CONTEST,
        PRIORITY,
        POSTS,
    ),
    row_order_matters=False,
    is_in_our_words=True,
    tab=Tab.WITH_ROWS,
)

ASPECT = Column("Aspecto", "Una constante o una hoja de la política.", kind=Text(), width=34)
SETTING = Column(
    "Cómo estaba",
    "El valor de la constante, o un código que resume el contenido de la hoja.",
    kind=Text(),
    need=Need.HEADER,
    is_code=True,
    width=34,
)
POLICY = Sheet(
    "Política anterior",
    "La política de la última ronda cerrada, para Qué cambió. La escribe Cerrar ronda, y no "
    "influye en el reparto.",
    columns=(ASPECT, SETTING),
    row_order_matters=False,
    is_in_our_words=True,
    tab=Tab.WITH_ROWS,
)
SHEETS = (FIGURES, POLICY)
