"""The tables that show a plan, its courses, and the promotion policy that it rests on."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from claustro.engines.lp.model import Floats, denoised
from claustro.jobs.workforce import yearly_report
from claustro.jobs.workforce.figures import Figures, figures_of, staff_columns, surplus_notes
from claustro.jobs.workforce.organisation import Cohort, Organisation, PlanYear, TrainingCourse
from claustro.jobs.workforce.period import Period
from claustro.jobs.workforce.programme import WorkforceModel
from claustro.lp_reports.analysis import Recommendation
from claustro.lp_reports.subject import people
from claustro.reports.result_table import (
    FIT,
    SHADES,
    Chart,
    ResultColumn,
    ResultTable,
    distinct_columns,
)
from claustro.reports.shared_tables import alerts_of
from claustro.tables.number_text import figure
from claustro.tables.problems import Problem
from claustro.tables.text import listed

PLAN = "Plan"
TRAINEES = "Formados"
POLICY = "Política"


class _CohortPlan(NamedTuple):
    year: PlanYear
    cohort: Cohort
    figures: Figures
    percent: float | None  # of its category; None if that ends up empty


class _CoursePlan(NamedTuple):
    year: PlanYear
    course: TrainingCourse
    group: str
    trained: float
    cost: float


class _Destinations(NamedTuple):
    """Where the people hired into a category end up."""

    source: str
    rates: Mapping[str, float]  # by category

    @property
    def leaving(self) -> float:
        return 1 - sum(self.rates.values())


def plan_tables(
    model: WorkforceModel,
    warnings: Sequence[Problem],
    comparison: str,
    chosen: Recommendation,
    solution: Floats,
    lead: str,
) -> list[ResultTable]:
    """Return Plan, Formados if there are courses, and Política; and before them, the years.

    `comparison` is the sentence on what the other Objetivo would give, if there is one.
    """
    organisation = model.organisation
    grade = chosen.grade
    tables = [_plan_table(model, grade, solution)]
    if len(model.periods) > 1:
        tables = [*yearly_report.tables(model, grade, solution), *tables]
    if organisation.courses:
        tables.append(_trainees_table(model, grade, solution))
    tables.append(_policy_table(organisation, grade))
    lead = " ".join(filter(None, [_decisions(model, grade, solution), lead, comparison]))
    for position, table in enumerate(tables):
        if table.name in (PLAN, yearly_report.YEARLY_PLAN):
            tables[position] = replace(table, lead=lead, alerts=alerts_of(warnings))
    return tables


def _decisions(model: WorkforceModel, grade: float | None, solution: Floats) -> str:
    """Return the sentence on how many people the plan hires, trains and dismisses in all."""
    organisation = model.organisation
    years = [figures_of(period, grade, solution) for period in model.periods]
    totals = {"contrata": sum(year.hired for year in years)}
    if organisation.courses:
        totals["forma"] = sum(year.trained for year in years)
    if organisation.allows_dismissals:
        totals["da de baja"] = sum(year.dismissed for year in years)
    parts = [
        f"{verb} a {people(count)}" if denoised(count) else f"no {verb} a nadie"
        for verb, count in totals.items()
    ]
    subject = f"En {len(years)} años, el plan" if len(years) > 1 else "El plan"
    return f"{subject} {listed(parts)}."


def _plan_table(model: WorkforceModel, grade: float | None, solution: Floats) -> ResultTable:
    organisation = model.organisation
    has_several_years = len(model.periods) > 1
    decimals = 0 if organisation.whole else 2
    columns: list[ResultColumn[_CohortPlan]] = [
        ResultColumn("Categoría", lambda plan: plan.cohort.category),
        ResultColumn("Grupo", lambda plan: plan.cohort.group or None),
        ResultColumn(
            "Actual", lambda plan: plan.figures.opening, decimals if has_several_years else FIT
        ),
        ResultColumn("Contratados", lambda plan: plan.figures.hired, decimals, strong=True),
        ResultColumn("Formados", lambda plan: plan.figures.trained, decimals, strong=True),
        *staff_columns(model, lambda plan: plan.figures, decimals),
        ResultColumn("Porcentaje", lambda plan: plan.percent, 1),
        ResultColumn("Costo", lambda plan: plan.figures.cost, 2, is_money=True),
    ]
    if organisation.has_years:
        columns.insert(0, ResultColumn("Año", lambda plan: plan.year))
    plans = [
        _cohort_plan(period, cohort, grade, solution)
        for period in model.periods
        for cohort in organisation.cohorts
    ]
    chart = Chart(
        title="Plantilla de hoy y al final",
        categories=("Categoría", "Grupo"),
        series=("Actual", "Plantilla"),
        axis="Personas",
        beside=True,
    )
    every_other_year = organisation.years[1::2]
    return ResultTable.of(
        PLAN,
        "Plan de contratación y formación",
        columns,
        plans,
        notes=_plan_notes(model),
        quiet_zeros=True,
        has_filter=has_several_years,
        chart=None if has_several_years else chart,
        fills={
            (row, column): SHADES[1]
            for row, plan in enumerate(plans)
            if plan.year in every_other_year
            for column in range(3)
        },
    )


def _plan_notes(model: WorkforceModel) -> list[str]:
    organisation = model.organisation
    fractions = "se muestra redondeada" if organisation.whole else "puede tener decimales"
    notes = [
        "Contratados y Formados son los que entran en la categoría durante el período. "
        "Plantilla es la que se espera al final, tras ascensos y salidas, y por eso "
        f"{fractions}. Porcentaje es la parte del grupo en su categoría.",
    ]
    if len(model.periods) > 1:
        notes.append("Actual es la plantilla con que empieza cada año: la final del anterior.")
    if organisation.loses_trainees:
        notes.append(
            f"Formados cuenta a todos los que empiezan el curso. La hoja {TRAINEES} dice cuántos "
            "llegan."
        )
    notes += surplus_notes(model)
    if not organisation.whole:
        notes.append(
            "Para contratar y formar a personas enteras, ponga la constante Enteros en «sí»."
        )
    return notes


def _cohort_plan(
    period: Period, cohort: Cohort, grade: float | None, solution: Floats
) -> _CohortPlan:
    figures = figures_of(period, grade, solution, cohort.category, cohort.group)
    in_category = denoised(period.final_staff(cohort.category).value(solution))
    percent = denoised(100 * figures.staff / in_category) if in_category else None
    return _CohortPlan(period.year, cohort, figures, percent)


def _trainees_table(model: WorkforceModel, grade: float | None, solution: Floats) -> ResultTable:
    columns: list[ResultColumn[_CoursePlan]] = [
        ResultColumn("De", lambda plan: plan.course.source),
        ResultColumn("A", lambda plan: plan.course.target, width=30),
        ResultColumn("Grupo", lambda plan: plan.group or None),
        ResultColumn("Formados", lambda plan: plan.trained, FIT, strong=True),
    ]
    if model.organisation.has_years:
        columns.insert(0, ResultColumn("Año", lambda plan: plan.year))
    if model.organisation.loses_trainees:
        columns.append(
            ResultColumn("Llegan", lambda plan: denoised(plan.trained * plan.course.retention), 2)
        )
    columns.append(ResultColumn("Costo", lambda plan: plan.cost, 2, is_money=True))
    plans = [
        _CoursePlan(
            year=period.year,
            course=training.course,
            group=training.cohort.group,
            trained=denoised(count),
            cost=denoised(count * training.course.cost.at(grade)),
        )
        for period in model.periods
        for training, count in period.trained.values(solution).items()
        if denoised(count)
    ]
    lead = ""
    if plans:
        trained = people(sum(plan.trained for plan in plans))
        lead = f"Se forma a {trained}, con un costo de {figure(sum(plan.cost for plan in plans))}."
    return ResultTable.of(
        TRAINEES,
        "A quiénes se forma",
        columns,
        plans,
        lead=lead,
        when_empty="El plan no forma a nadie.",
    )


def _policy_table(organisation: Organisation, grade: float | None) -> ResultTable:
    """Return the transition matrix of the people hired, which is the paper's Tabla 8."""
    categories = organisation.categories
    rates = {(each.source, each.target): each.new.at(grade) for each in organisation.transitions}
    rows = [
        _Destinations(source, {target: rates.get((source, target), 0.0) for target in categories})
        for source in categories
    ]
    columns: list[ResultColumn[_Destinations]] = [
        ResultColumn("De", lambda row: row.source),
        *map(_rate_column, categories),
        ResultColumn("Dejan la plantilla", lambda row: denoised(row.leaving), 4),
    ]
    notes = [
        f"De {each.source} a {each.target} pasa el {figure(100 * each.new.at(grade))} %, y no el "
        f"{figure(100 * each.new.plain)} % de {each.origin.sheet}!{each.origin.cell}."
        for each in organisation.transitions
        if denoised(each.new.at(grade) - each.new.plain)
    ]
    when = "" if grade is None else ", con los valores borrosos que usa el plan"
    return ResultTable.of(
        POLICY,
        "Política de ascensos que supone el plan",
        distinct_columns(columns),
        rows,
        lead=f"Qué parte de los contratados en cada categoría termina en cada una{when}.",
        notes=notes,
        quiet_zeros=True,
    )


def _rate_column(target: str) -> ResultColumn[_Destinations]:
    return ResultColumn(target, lambda row: denoised(row.rates[target]), 4)
