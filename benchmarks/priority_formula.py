"""The Python side of 1,000 PRIORIDAD cells, against parsing the rules anew for each."""

import random
import time
from collections.abc import Callable, Sequence

from benchmarks.spread import ratios, with_spread
from claustro.excel import formulas
from claustro.faculty.policy.default_tables import default_rules, default_sets
from claustro.jobs.allocation.policy_ranges import parsed_policy
from claustro.tables.schema.table import Table

CALLS = 1000
RUNS = 5


def as_range(table: Table) -> list[Sequence[object]]:
    """New lists each time, with floats for whole numbers, as Excel delivers them."""
    rows = [[float(v) if isinstance(v, int) else v for v in row] for row in table.records()]
    return [[column.name for column in table.sheet.columns], *rows]


def milliseconds(calls: int, with_ranges: bool, before: Callable[[], None] = lambda: None) -> float:
    draw, total = random.Random(1).uniform, 0.0
    for _ in range(calls):
        ranges = [as_range(default_sets()), as_range(default_rules())] if with_ranges else []
        point = draw(0, 200), draw(0, 200), draw(0, 200), draw(0, 100)
        before()
        start = time.perf_counter()
        priority = formulas.PRIORIDAD(*point, *ranges)
        total += time.perf_counter() - start
        if not isinstance(priority, float):
            raise SystemExit(priority)
    return 1000 * total / calls


def main() -> None:
    default, own, reparsed = [], [], []
    for _ in range(RUNS):
        default.append(milliseconds(CALLS, with_ranges=False))
        own.append(milliseconds(CALLS, with_ranges=True))
        reparsed.append(milliseconds(CALLS // 20, True, before=parsed_policy.cache_clear))
    print(f"PRIORIDAD, default rules         {with_spread(default)} ms a call; target: under 1")
    print(f"PRIORIDAD, ranges of 375 rules   {with_spread(own)} ms a call; target: under 1")
    print(f"over parsing on every call       {with_spread(ratios(own, reparsed), 3)}")


if __name__ == "__main__":
    main()
