"""What a new workbook for Asignar cargos holds."""

from collections.abc import Sequence
from dataclasses import replace

from claustro.faculty import parameters, results
from claustro.faculty.policy.reading import default_policy
from claustro.faculty.records.sheets import WEIGHTING
from claustro.faculty.sheets import decision, previous_round
from claustro.faculty.sheets import projection as projection_sheets
from claustro.faculty.sheets.criteria import CRITERIA
from claustro.faculty.sheets.examples import EXAMPLES
from claustro.faculty.sheets.indicators import INDICATORS, RECORD_SHEETS
from claustro.faculty.sheets.policy import SETS_CHART, sets_chart
from claustro.faculty.sheets.scenarios import SCENARIOS, papers_variations
from claustro.faculty.sheets.teaching import CURRENT, PREFERENCES, PROJECTS
from claustro.faculty.workbook import FacultyBook
from claustro.jobs.task import Template
from claustro.tables.constants import Constants
from claustro.tables.schema.sheet import Value
from claustro.tables.schema.table import Table

_INTRODUCTION = (
    "Este libro reparte nuevos cargos docentes entre los departamentos, según su déficit de "
    "profesores, su rendimiento y sus próximas jubilaciones."
)
_FICTIONAL = " Trae un ejemplo ficticio: la facultad, las personas y las cifras son inventadas."
_STEPS = (
    "Los datos van en Profesores, Materias, Inscritos y Actividades. Escríbalos, o pulse Preparar "
    "datos para traerlos de los archivos de sus oficinas.",
    "Escriba los cargos disponibles en la primera fila de Constantes. Conjuntos y Reglas son la "
    "política que da la prioridad: revíselos antes de decidir.",
    "En la pestaña o el menú Claustro, pulse Asignar cargos. Sin los botones, guarde el libro "
    "y ejecute «claustro asignar» seguido del nombre del archivo.",
    "Lea Resultados, Cargos y Explicación. Si aparece Avisos, léala antes de presentarlos.",
    "Si el consejo fija o limita los cargos de alguien, pulse Acuerdos, anótelo y vuelva a "
    "pulsar Asignar cargos.",
    "Pulse Dictamen para tener el documento que se firma, y Cerrar ronda para pasar a la próxima.",
)


def template(with_example: bool) -> Template:
    """Return a new workbook: blank, or with a fictional faculty and the paper's scenarios."""
    introduction = _INTRODUCTION
    constants = _new_constants()
    records = [Table.of(sheet, []) for sheet in RECORD_SHEETS]
    scenarios = Table.of(SCENARIOS, [])
    judged = Table.of(EXAMPLES, [])
    teaching = [Table.of(PREFERENCES, []), Table.of(PROJECTS, [])]
    years: list[Sequence[Value]] = []
    if with_example:
        from claustro.jobs.allocation.example import (
            POSITIONS,
            example_faculty,
            example_teaching,
            example_years,
        )
        from claustro.jobs.allocation.example_judgements import example_judgements

        introduction += _FICTIONAL
        constants.set(parameters.POSITIONS, POSITIONS)
        records = example_faculty()
        scenarios = Table.of(SCENARIOS, papers_variations("Estructuras", "Computación"))
        judged = example_judgements()
        teaching = example_teaching(records[0])
        years = example_years()
    return Template(
        title=results.TITLE,
        introduction=introduction,
        steps=_STEPS,
        cautions=(
            f"El modelo es de {results.SOURCE}",
            results.RECONSTRUCTED_RULES,
            results.RECONSTRUCTED_DEFICIT,
            results.NOT_MONOTONE,
            "Las probabilidades de la hoja Retiro son un supuesto, no un dato de su facultad.",
        ),
        tables=[
            constants.table(),
            *records,
            Table.of(WEIGHTING, []),
            Table.of(INDICATORS, []),
            *(Table.of(sheet, []) for sheet in decision.SHEETS),
            scenarios,
            Table.of(CRITERIA, []),
            *default_policy().tables,
            judged,
            *teaching,
            Table.of(projection_sheets.PROJECTION, years),
            _assumed_rates(),
            Table.of(projection_sheets.PAST, []),
            Table.of(projection_sheets.BY_DEPARTMENT, []),
        ],
        sets_chart=SETS_CHART,
    )


def _new_constants() -> Constants:
    """Return a new workbook's constants. A stored one that lacks these keeps the old rounding."""
    constants = Constants(parameters.CONSTANTS)
    constants.set(decision.ROUNDING, decision.BY_TURNS)
    constants.set(parameters.POST_KINDS, "DE")
    return constants


def _assumed_rates() -> Table:
    return Table.of(projection_sheets.RETIREMENT, projection_sheets.ASSUMED_RATES)


def own_template(book: FacultyBook) -> Template:
    """Return a blank workbook whose sheets follow a book's Criterios."""
    assert book.own_criteria is not None
    constants, *others = book.declared.all_sheets
    assert constants is parameters.CONSTANTS
    for written_by_a_button in (CURRENT, *previous_round.SHEETS):
        others.remove(written_by_a_button)
    blank = template(with_example=False)
    tables = [_new_constants().table()]
    for sheet in others:
        is_retirement = sheet is projection_sheets.RETIREMENT
        tables.append(_assumed_rates() if is_retirement else Table.of(sheet, []))
    chart = sets_chart(book.declared.policy.sets, book.own_criteria.names)
    return replace(blank, tables=tables, sets_chart=chart)
