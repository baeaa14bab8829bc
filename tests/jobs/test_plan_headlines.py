"""The buttons' examples, and the sentences over the results of the linear jobs."""

from claustro.engines.fuzzy import fis
from claustro.jobs.fis_evaluation import job as fis_job
from claustro.jobs.fis_evaluation.rehearsal import SYSTEM_CASE
from claustro.jobs.goal_plan.job import plan
from claustro.jobs.goal_plan.university_example import university_example as goals_example
from claustro.jobs.workforce.job import design
from claustro.jobs.workforce.university_example import university_example as staff_example
from claustro.lp_reports.subject import priorities_verdict
from claustro.reports.result_table import LOSS
from tests.jobs.goal_plan.helpers import small
from tests.support import column, sources

QUICKLY = {"Solver": "HiGHS"}


def sheets_of(template):
    sheets = {}
    for table in template.tables:
        headers = [each.name for each in table.sheet.columns]
        sheets[table.sheet.name] = [headers, *map(list, table.records())]
    return sources(sheets)


def by_name(report):
    return {table.name: table for table in report.results}


def test_the_example_of_goals_misses_one_and_says_which():
    """By hand: every goal takes 11 doctors and 2 half-timers more, which cost 2 692 000 in all.

    That is 42 000 too much. Leaving out one doctor in Biología, at 48 000, keeps its 40 % with
    10 of 25, and leaves it one short of 520 / 20 professors.
    """
    report = plan(sheets_of(goals_example()), QUICKLY)
    tables = by_name(report)
    assert report.warnings == []
    assert tables["Planta"].lead == (
        "El plan tiene 74 profesores (12 más que hoy), y cuesta 2 644 000 al año. "
        "No cumple «Alumnos por profesor» en Biología. Lo demás se cumple."
    )
    assert {row for row, _ in tables["Logro"].fills} == {2}
    assert set(tables["Logro"].fills.values()) == {LOSS}
    assert all(count == int(count) for count in column(report.as_json(), "Profesores", "Planta"))


def test_a_budget_that_is_exceeded_is_in_the_headline():
    """Twelve sections take six juniors at 10, against a budget of 50 that is only a goal."""
    goal = ["Alguno", None, "cantidad", None, None, "al menos", 1, None, 1, 1]
    report = plan(sources(small(goal, budget=50, level=2)), QUICKLY)
    assert report.results[0].lead.endswith("Se pasa del presupuesto de Nómina en 10.")


def test_the_example_of_staff_has_no_warning_and_counts_its_people():
    report = design(sheets_of(staff_example()), QUICKLY)
    result = report.as_json()
    hired, trained = (sum(column(result, name, "Plan")) for name in ("Contratados", "Formados"))
    assert report.warnings == []
    assert report.results[0].lead.startswith(
        f"El plan contrata a {hired:.0f} personas y forma a {trained:.0f} personas."
    )


def test_priorities_are_told_as_met_or_not():
    assert priorities_verdict({1: 0, 2: 0}) == "Se cumplen todas las metas."
    assert priorities_verdict({1: 2}) == "Quedan sin cumplir metas de prioridad 1."
    assert priorities_verdict({1: 0, 2: 0, 3: 29}) == (
        "Se cumplen las metas de prioridad 1 y 2, pero no todas las de prioridad 3."
    )


def test_an_evaluated_system_says_what_values_its_output_takes():
    task = fis_job.task("a.fis", fis.parse(SYSTEM_CASE.text))
    outputs = task.run(sources({"Puntos": SYSTEM_CASE.points}), {}).results[0]
    assert outputs.lead == "Según «a.fis», en 2 puntos, «salida» va de 20 a 70."  # the two peaks
