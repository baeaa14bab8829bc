"""Reading Personal, which lists the categories and groups that every other sheet refers to."""

from itertools import product

from claustro.engines.lp.fuzzy.values import Fuzzy
from claustro.jobs.workforce import sheets
from claustro.jobs.workforce.organisation import Cohort
from claustro.jobs.workforce.sheets import CATEGORY, COST_RANGE, CURRENT, GROUP, HIRING_COST
from claustro.tables.problems import Problems
from claustro.tables.schema.keys import NameIndex
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say


def read_cohorts(table: Table, problems: Problems) -> list[Cohort]:
    """Return a cohort for each category with each group, or none if a name cannot be read.

    People reach a category with their group, so every pair exists, whether it has a row or not.
    """
    if not table.is_sound(CATEGORY, GROUP):
        return []
    categories = NameIndex.of(table, CATEGORY)
    groups = NameIndex.of(table, GROUP)
    pairs = [
        (categories.spelling(category), groups.spelling(group) or "")
        for category, group in zip(table[CATEGORY], table[GROUP], strict=True)
    ]
    problems.errors += table.repeated(pairs, CATEGORY, "Esa categoría y ese grupo ya están")
    for record, group in enumerate(table[GROUP]):
        if groups and not group:
            remedy = "Escriba su grupo, como en las demás filas."
            problems.error(table.at(record, GROUP, "La celda está vacía.", remedy))
    records = {pair: record for record, pair in enumerate(pairs)}
    return [
        _cohort(table, category, group, records.get((category, group)), problems)
        for category, group in product(categories.spellings, groups.spellings or [""])
    ]


def _cohort(
    table: Table, category: str, group: str, record: int | None, problems: Problems
) -> Cohort:
    if record is None:
        empty = Cohort(category, group, current=0, hiring_cost=None, origin=table.sheet_location())
        message = say("No hay fila de {}: no hay nadie, ni se contrata.", empty.name)
        problems.warn(table.overall(message, "Si se puede contratar, añádala con su costo."))
        return empty
    cost_range = COST_RANGE.read(table, record, problems)
    return Cohort(
        category=category,
        group=group,
        current=table[CURRENT][record] or 0,
        hiring_cost=Fuzzy(table[HIRING_COST][record] or 0, cost_range),
        origin=table.location(record, CURRENT),
        dismissal_cost=table[sheets.DISMISSAL_COST][record],
        excess_cost=table[sheets.EXCESS_COST][record],
        half_time_cost=table[sheets.HALF_TIME_COST][record],
    )
