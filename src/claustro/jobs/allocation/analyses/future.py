"""The same allocation in the coming years, as more people become eligible to retire."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from claustro.faculty import parameters
from claustro.faculty.allocation import Allocation
from claustro.faculty.sheets.criteria import ELIGIBLE, SOURCE
from claustro.faculty.sheets.decision import AGREEMENTS
from claustro.faculty.sheets.indicators import INDICATORS
from claustro.jobs.allocation import analyses
from claustro.jobs.allocation.analyses.comparison import detail_table, side_by_side
from claustro.jobs.allocation.analyses.tried_agreements import unmet_minimums
from claustro.jobs.allocation.analyses.variation import Variation
from claustro.tables.problems import InputError, Location
from claustro.tables.sentence import say
from claustro.tables.text import listed

_ASSUMPTION = (
    "Solo avanza la fecha de corte, y con ella {}. Nadie se jubila ni ingresa, y los inscritos, "
    "las actividades y los cargos disponibles son los de hoy."
)


def analyse(base: analyses.Base) -> analyses.Analysis:
    """Return Años futuros and Detalle por año, or raise InputError."""
    allocation = base.allocation
    if not allocation.faculty.from_records:
        message = "Para mirar a los próximos años hacen falta las fechas de ingreso."
        remedy = "Llene Profesores, Materias, Inscritos y Actividades, en lugar de Indicadores."
        raise InputError([Location(INDICATORS.name).problem(message, remedy)])
    criteria = allocation.faculty.criteria
    if not criteria.count_retirements:
        message = "Ningún indicador cambia con los años, así que todos darían el mismo reparto."
        remedy = f"Añada uno cuya Columna sea «{ELIGIBLE}», o use Escenarios."
        raise InputError([criteria.at(0, message, remedy, SOURCE)])
    cut = allocation.constants[parameters.CUT_DATE]
    years_ahead = int(allocation.constants[parameters.YEARS_AHEAD])
    later = {}
    for year in range(cut.year + 1, cut.year + years_ahead + 1):
        base.progress(f"calculando {year}")
        variation = Variation(base, constants={parameters.CUT_DATE.name: _same_day_in(year, cut)})
        later[str(year)] = variation.allocation()
    _warn_of_unmet_minimums(base, later)
    when = "en los próximos años"
    wide = side_by_side(analyses.YEARS, when, str(cut.year), allocation, later)
    detail = detail_table(analyses.YEAR_DETAIL, allocation, later, label_header="Año")
    changing = listed([each.name for each in criteria if each.computed == ELIGIBLE])
    lead = f"{wide.lead}\n{_ASSUMPTION.format(changing)}"
    return analyses.Analysis([replace(wide, lead=lead), detail])


def _warn_of_unmet_minimums(base: analyses.Base, later: Mapping[str, Allocation]) -> None:
    unmet = {year: unmet_minimums(allocation.decision) for year, allocation in later.items()}
    if years := [year for year, problems in unmet.items() if problems]:
        first = unmet[years[0]][0]
        message = say("En {} no se cumplirían todos los acuerdos. {}", listed(years), first.message)
        base.book.problems.warn(Location(AGREEMENTS.name).problem(message, first.remedy))


def _same_day_in(year: int, day: date) -> date:
    """Return the same day of another year. The 29th of February always becomes the 28th."""
    if (day.month, day.day) == (2, 29):
        return date(year, 2, 28)
    return day.replace(year=year)
