"""What Validar datos says of the sheets and columns that only Repartir docencia reads."""

from collections.abc import Sequence
from dataclasses import replace

from claustro.jobs.teaching.job import read_workbook
from claustro.tables.grid import Source
from claustro.tables.problems import InputError, Problem
from claustro.tables.sentence import say


def own_errors(sources: Sequence[Source]) -> list[Problem]:
    """Return this job's errors in a workbook where Asignar cargos found none.

    A workbook of Indicadores lacks the records, which is no fault in any of its cells.
    """
    try:
        read_workbook(sources, {})
    except InputError as error:
        note = "Impide Repartir docencia, pero no Asignar cargos."
        return [
            replace(each, message=say("{} {}", each.message, note))
            for each in error.problems
            if each.cell
        ]
    return []
