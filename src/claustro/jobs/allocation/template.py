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
    "Llene Actividades, Profesores, Materias e Inscritos. Puede pegar los datos de otros archivos. "
    "Pase el ratón por un encabezado para ver qué va en esa columna.",
    "Escriba en Constantes los cargos disponibles, y revise los demás valores.",
    "Revise Conjuntos y Reglas: son la política con que se decide la prioridad. "
    "Es más fácil cambiarla en Puntuación que regla por regla, o con Calibrar reglas. Si su "
    "facultad usa otros indicadores, escríbalos en Criterios.",
    "En la pestaña o el menú Claustro, pulse Asignar cargos. Sin los botones, guarde el libro "
    "y ejecute «claustro asignar» seguido del nombre del archivo.",
    "Lea los Avisos antes de presentar los Resultados. Si hay errores en los datos, Claustro "
    "los señala todos, con su celda y su remedio.",
    "Para responder al consejo, lea Explicación y pulse Escenarios, Años futuros, "
    "Firmeza o Mejoras.",
    "Cargos dice cuáles se convocan, y Turnos es la lista de espera. Si el consejo fija, garantiza "
    "o limita los de alguien, escríbalo en Acuerdos y vuelva a pulsar Asignar cargos.",
    "Para saber quién dicta qué, y qué secciones quedan sin profesor, pulse Repartir docencia. "
    "Preferencias y Proyectos son opcionales, y solo las lee ese botón.",
    "Para ver los retiros y los cargos de los próximos años, llene Proyección, revise Retiro y "
    "pulse Proyectar. Retiros pasados y Supuestos por departamento son opcionales.",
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
