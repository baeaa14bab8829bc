"""Resultados as the formulas give it, which must be what Asignar cargos gives."""

from collections.abc import Sequence
from dataclasses import replace

from claustro.faculty import results
from claustro.faculty.allocation import Allocation
from claustro.jobs.live_workbook import whole_posts
from claustro.jobs.live_workbook.draft import Draft, Step, shown_value
from claustro.jobs.live_workbook.sharing import MainFormulas
from claustro.reports.result_table import ResultTable
from claustro.tables.grid import shown
from claustro.tables.problems import InputError, Problem
from claustro.tables.schema.sheet import Value
from claustro.tables.sentence import say
from claustro.tables.text import fold, listed

_TOLERANCE = 1e-6


def main_table(
    draft: Draft, formulas: MainFormulas, allocation: Allocation, room: int
) -> ResultTable:
    """Return the table with the formulas' values. Raises InputError if any is not the engine's."""
    usual = results.results_table(allocation)
    step = Step(draft, usual.name, usual.title, "", room)
    columns = [
        step.add(each.name, formula)
        for each, formula in zip(usual.fields, formulas.columns, strict=True)
    ]
    rows = list(zip(*(map(shown_value, step.values(each)) for each in columns), strict=True))
    if differences := _differences(usual, rows):
        raise InputError(differences)
    return replace(
        usual,
        rows=rows,
        lead=str(draft.cells.value_of(formulas.lead)),
        notes=_notes(draft, allocation, room),
    )


def _differences(usual: ResultTable, rows: Sequence[Sequence[Value]]) -> list[Problem]:
    by_name = {fold(shown(row[0])): row for row in rows}
    found = []
    for name, *figures in usual.rows:
        ours = by_name.get(fold(shown(name)), [None] * len(usual.fields))[1:]
        for field, expected, value in zip(usual.fields[1:], figures, ours, strict=True):
            if not _is_same(expected, value):
                figure = say("{} de «{}»", field.name, name)
                message = say("Las fórmulas darían «{}» en {}, y ", shown(value), figure)
                message += say("Asignar cargos da «{}». No se crea el libro vivo.", shown(expected))
                remedy = "Puede que un indicador caiga justo en el borde vertical de un conjunto: "
                remedy += "incline ese borde, o use el informe de Asignar cargos."
                found.append(Problem(message, remedy))
                break
    return found


def _is_same(expected: Value, value: Value) -> bool:
    if isinstance(expected, int | float) and isinstance(value, int | float):
        return abs(expected - value) <= _TOLERANCE * max(1, abs(expected))
    return expected is None and value == ""


def _notes(draft: Draft, allocation: Allocation, room: int) -> list[str]:
    """Return the notes under the table, which stay true whatever the reader changes."""
    names = allocation.faculty.criteria.names
    if allocation.faculty.criteria.are_own:
        meanings = f"{listed(names)}: los indicadores de la hoja Criterios."
    else:
        meanings = (
            "I1, I2 e I3: investigación, extensión y otras actividades de docencia, en porcentaje "
            "de lo requerido. I4: porcentaje de profesores jubilables."
        )
    rows = listed([f"{last + 1} de {sheet}" for sheet, last in draft.room.items()])
    notes = [
        "Cambie las celdas amarillas de las demás hojas, y esta tabla se rehace. Son fórmulas "
        f"corrientes, sin macros. Caben {room} departamentos, y se lee hasta la fila {rows}.",
        f"{meanings} R: déficit de profesores, menos los cargos que Otorgados tiene en concurso. "
        "Sugeridos = Prioridad × R / 100. Los cargos son a dedicación exclusiva y se asignan como "
        "dicen «Reparto» y «Mínimo garantizado», en Constantes. Los empatados reciben la "
        "misma parte de sus Sugeridos.",
        whole_posts.NOTE,
    ]
    reconstructed = []
    if allocation.infers and allocation.policy.is_default:
        reconstructed += ["los conjuntos y las reglas con que se creó este libro"]
    if allocation.faculty.from_records:
        reconstructed += ["las fórmulas de R y de los indicadores que salen de Profesores"]
    source = f"El modelo es de {results.SOURCE}"
    if reconstructed:
        source += f" Claustro reconstruye lo que no publica: {', y '.join(reconstructed)}."
    if allocation.infers and allocation.policy.baremo:
        source += " La Prioridad sale de un baremo, que no es el método del artículo."
    return [*notes, source]
