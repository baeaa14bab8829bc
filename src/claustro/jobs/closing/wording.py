"""What Cerrar ronda tells the user, in its tables and on the new workbook's first sheet."""

from collections.abc import Sequence

from claustro.faculty.allocation import Allocation
from claustro.faculty.sheets import decision as sheets
from claustro.jobs.closing.constants import NextConstants
from claustro.jobs.closing.granted import Grant
from claustro.reports.result_table import ResultColumn, ResultTable
from claustro.tables.grid import shown
from claustro.tables.problems import Doubt, Problem
from claustro.tables.text import counted, listed, quoted

APPROVED = "Cargos aprobados"
NEXT_STEPS = "Próxima ronda"
_MOST_DOUBTS = 3


def approved_in_words(name: str, grants: Sequence[Grant]) -> str:
    """Return a sentence on what the round adds to Otorgados."""
    posts = sum(grant.quantity for grant in grants)
    if not posts:
        return f"La ronda {name} se cerró sin cargos aprobados."
    approved = counted(posts, "cargo aprobado, que queda", "cargos aprobados, que quedan")
    return f"La ronda {name} se cerró con {approved} «{sheets.IN_CONTEST}» en Otorgados."


def approved_table(name: str, grants: Sequence[Grant]) -> ResultTable:
    """Return the rows that join Otorgados."""
    columns: list[ResultColumn[Grant]] = [
        ResultColumn(sheets.GRANTED_ROUND.name, lambda row: row.round_name),
        ResultColumn(sheets.GRANTED_DEPARTMENT.name, lambda row: row.department),
        ResultColumn(sheets.GRANTED_AREA.name, lambda row: row.area),
        ResultColumn(sheets.DEDICATION.name, lambda row: row.dedication),
        ResultColumn(sheets.QUANTITY.name, lambda row: row.quantity, decimals=0, strong=True),
        ResultColumn(sheets.STATE.name, lambda row: row.state),
    ]
    return ResultTable.of(APPROVED, APPROVED, columns, grants, lead=approved_in_words(name, grants))


def steps_table(steps: Sequence[str]) -> ResultTable:
    column: ResultColumn[str] = ResultColumn("Qué hacer", lambda step: step, width=90)
    return ResultTable.of(NEXT_STEPS, "Para la próxima ronda", [column], steps)


def introduction(name: str, grants: Sequence[Grant], warnings: Sequence[Problem]) -> str:
    """Return the new workbook's first paragraph, with any reason to doubt the closed round."""
    sentences = [f"Este es el libro de la próxima ronda. {approved_in_words(name, grants)}"]
    doubts = list(dict.fromkeys(each.message for each in warnings if isinstance(each, Doubt)))
    if doubts:
        sentences += ["ATENCIÓN.", *doubts[:_MOST_DOUBTS]]
    return " ".join(sentences)


def next_steps(allocation: Allocation, constants: NextConstants) -> list[str]:
    """Return what to do in the new workbook before the next round is decided."""
    renewal = "Escriba en Indicadores las cifras nuevas. En R no reste los cargos en concurso."
    if allocation.faculty.from_records:
        renewal = (
            "Cuando lleguen los datos nuevos, péguelos en sus hojas; o, con el libro nuevo "
            "abierto, pulse Preparar datos y elija los archivos."
        )
    return [
        f"Al terminar cada concurso, cambie su Estado en Otorgados: «{sheets.FILLED}» cuando su "
        f"profesor ya cuente en los datos, o si no «{sheets.VOID}» o «{sheets.CANCELLED}». "
        "Mientras siga en concurso, se resta del déficit.",
        renewal,
        _constants_in_words(constants),
        "Pulse Asignar cargos. La hoja Qué cambió compara el resultado con la ronda cerrada. "
        "Acuerdos está vacía, para los de la ronda nueva.",
        "Guarde el libro de la ronda cerrada. Solo en él quedan sus resultados y sus acuerdos, y "
        "las fórmulas, los formatos, los comentarios y los gráficos que usted haya añadido: de sus "
        "hojas se copiaron los valores.",
    ]


def _constants_in_words(constants: NextConstants) -> str:
    kept = [f"«{each.name}» ({shown(constants.values.get(each))})" for each in constants.to_review]
    text = f"Revise en Constantes lo que sigue como en la ronda cerrada: {listed(kept)}."
    if constants.cleared:
        names = quoted(each.name for each in constants.cleared)
        text += f" Se borró el valor de {names}, que era solo de esa ronda."
    return text
