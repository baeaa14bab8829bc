"""Which result sheets get a tab of their own, and which are written hidden."""

from claustro.buttons import catalogue
from claustro.jobs.task import Task
from claustro.reports.report import Report
from claustro.reports.shared_tables import WARNINGS

# By a task's main table: those that are shown with it. Named here, so that no job is loaded.
COMPANIONS = {
    "Resultados": ("Cargos", "Explicación", "Política propuesta"),
    "Docencia": ("Perfiles de los cargos",),
    "Déficit por año": ("Plan plurianual",),
    "Revisión": ("Reglas generadas", "Política propuesta"),
    "Planta": ("Logro",),
    "Plan por año": ("Plantilla por año",),
}
AGREEMENTS = "Acuerdos"
WITH_AGREEMENTS = ("Turnos", "Simulador")
_TABLES_WITHOUT_A_PLAN = 2  # why there is none, and what would mend it


def sheet_title(task: Task, table: str) -> str:
    return task.sheet_titles.get(table, table)


def front_tables(task: Task) -> list[str]:
    """Return the tables that answer the task's question, the main one first."""
    main = task.result_names[0]
    return [main, *COMPANIONS.get(main, ())]


def tables_to_show(task: Task, report: Report) -> set[str]:
    """Return those of the report's tables that the user must see."""
    wanted = {report.results[0].name, *front_tables(task), *report.highlights, *task.lasting_names}
    if not report.has_result:
        wanted.update(table.name for table in report.results[:_TABLES_WITHOUT_A_PLAN])
    if report.warnings:
        wanted.add(WARNINGS)
    return wanted & {table.name for table in report.tables}


def writing_tasks() -> list[Task]:
    """Return the tasks that write results of the workbook's data in it. This loads every job."""
    return [
        each.manifest.task(each.entry, each.flags)
        for each in catalogue.calculations()
        if not (each.saves_apart or each.writes_document or each.entry.takes_system)
    ]


def result_titles(task: Task) -> list[str]:
    """Return the usual name of each sheet that the task may write, but for those that are data."""
    return [sheet_title(task, name) for name in (*task.result_names, *task.optional_names)]


def all_result_titles() -> list[str]:
    titles = (title for task in writing_tasks() for title in result_titles(task))
    return list(dict.fromkeys(titles))
