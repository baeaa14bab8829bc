"""Random programmes, and SciPy's word on them through none of the product's solving code."""

import math
import random
from dataclasses import replace

import numpy as np
from scipy.optimize import linprog

from claustro.engines.lp.model import Bound, Model, Row, Variable
from claustro.engines.lp.programme import Programme

OPTIMAL = 0  # SciPy's statuses
INFEASIBLE = 2


def random_programme(seed, rows=9, columns=6, whole=False):
    draw = random.Random(seed)

    def variable():
        lower = draw.choice([0, 0, 0, -3, 1, -3 if whole else -math.inf])
        return Variable(lower, draw.choice([4, 7, 9 if whole else math.inf]), whole)

    def row(label):
        chosen = draw.sample(range(columns), draw.randint(1, 3))
        terms = {at: float(draw.choice([-3, -2, -1, 1, 2, 3, 0.5, 4.25])) for at in chosen}
        limit = draw.randint(-6, 12) + draw.random()
        sides = [(limit, math.inf), (-math.inf, limit)] * 3 + [(limit, limit), (limit, limit + 3)]
        return Row(terms, *draw.choice(sides), label)

    model = Model([variable() for _ in range(columns)], [row(at) for at in range(rows)])
    costs = {at: draw.uniform(-2, 5) for at in range(columns)}
    names = [f"v{at}" for at in range(columns)], [f"r{at}" for at in range(rows)]
    return Programme(model, costs, *names, maximise=seed % 3 == 0, offset=seed % 4)


def inequalities(model, members=None):
    """Yield every side of the chosen rows and bounds as (member, a, b), for a·x ≤ b."""
    unit = np.eye(len(model.variables))
    for row in model.rows:
        vector = sum((value * unit[at] for at, value in row.terms.items()), 0 * unit[0])
        for sign, limit in ((1, row.upper), (-1, row.lower)):
            if math.isfinite(limit) and (members is None or row.label in members):
                yield row.label, sign * vector, sign * limit
    for at, variable in enumerate(model.variables):
        for sign, limit in ((1, variable.upper), (-1, variable.lower)):
            bound = Bound(at, sign > 0)
            if math.isfinite(limit) and (members is None or bound in members):
                yield bound, sign * unit[at], sign * limit


def solved(model, costs=None, members=None):
    sides = list(inequalities(model, members))
    size = len(model.variables)
    return linprog(
        [(costs or {}).get(at, 0) for at in range(size)],
        [a for _, a, _ in sides] or None,
        [b for _, _, b in sides] or None,
        bounds=(None, None),
        integrality=[variable.whole for variable in model.variables],
        options={"time_limit": 20, "mip_rel_gap": 0},
    )


def is_feasible(model, members=None):
    status = solved(model, None, members).status
    assert status in (OPTIMAL, INFEASIBLE)
    return status == OPTIMAL


def best_value(programme):
    """Return the optimum: None if infeasible, and infinite if unbounded."""
    result = solved(programme.model, programme.costs)
    if result.status == OPTIMAL:
        return programme.sign * result.fun + programme.offset
    # With costs, SciPy may confuse the other two outcomes.
    return -programme.sign * math.inf if is_feasible(programme.model) else None


def least_violation(model, flexible):
    """Return the least total slack on the flexible members' sides, or None if none is enough."""
    sides = list(inequalities(model))
    slack = np.diag([-1.0 if member in flexible else 0.0 for member, _, _ in sides])
    size = len(model.variables)
    result = linprog(
        [0] * size + [1] * len(sides),
        np.hstack([[a for _, a, _ in sides], slack]),
        [b for _, _, b in sides],
        bounds=[(None, None)] * size + [(0, None)] * len(sides),
    )
    return result.fun if result.status == OPTIMAL else None


def assert_irreducible(model, members):
    assert not is_feasible(model, set(members))
    for member in members:
        assert is_feasible(model, set(members) - {member}), member


def infeasible_programmes(count, **shape):
    every = (random_programme(seed, **shape) for seed in range(10_000))
    wanted = (each for each in every if not is_feasible(each.model))
    return [next(wanted) for _ in range(count)]


def in_other_units(programme, seed, decades=9):
    """Return the programme with every row, continuous variable and the objective in a new unit.

    The second value is the factor by which the optimum changes.
    """
    draw = random.Random(seed)

    def factor():
        return 10 ** draw.choice([-decades, decades, draw.uniform(-decades, decades)])

    units = [1 if each.whole else factor() for each in programme.model.variables]
    variables = [
        Variable(each.lower / unit, each.upper / unit, each.whole)
        for each, unit in zip(programme.model.variables, units, strict=True)
    ]

    def rewritten(terms, times):
        return {at: value * units[at] * times for at, value in terms.items()}

    rows = []
    for row in programme.model.rows:
        times = factor()
        terms = rewritten(row.terms, times)
        rows.append(Row(terms, row.lower * times, row.upper * times, row.label))
    times = factor()
    changed = replace(
        programme,
        model=Model(variables, rows),
        objective=rewritten(programme.objective, times),
        offset=programme.offset * times,
    )
    return changed, times


def ill_conditioned(seed, rows=6, columns=5, decades=4):
    """Return a programme whose numbers each have a size of their own, which no units can undo."""
    draw = random.Random(seed)
    programme = random_programme(seed, rows, columns)

    def stretched(value):
        return float(f"{value * 10 ** draw.uniform(-decades, decades):.6g}")

    def row_of(row):
        times = stretched(1)
        terms = {at: stretched(value) for at, value in row.terms.items()}
        lower, upper = (float(f"{side * times:.6g}") for side in (row.lower, row.upper))
        return Row(terms, lower, upper, row.label)

    return replace(
        programme,
        model=Model(programme.model.variables, [row_of(row) for row in programme.model.rows]),
        objective={at: stretched(value) for at, value in programme.objective.items()},
    )


def with_big_m(seed, big=999_999_999.0):
    """Return a programme in which a binary, at a cost, switches off each one-sided row."""
    draw = random.Random(seed)
    programme = random_programme(seed, rows=5, columns=4)
    model = Model(list(programme.model.variables))
    costs = dict(programme.costs)
    for row in programme.model.rows:
        if math.isinf(row.upper - row.lower):
            switch = model.add_variable(Variable(0, 1, whole=True))
            costs[switch] = draw.uniform(0, 9)
            row = row._replace(terms={**row.terms, switch: big if row.upper == math.inf else -big})
        model.rows.append(row)
    return Programme(model, costs, [f"v{at}" for at in costs], programme.row_names)


def as_sheets(programme):
    """Return a programme as the sheets of Resolver modelo."""
    names = programme.variable_names

    def line(name, terms, *rest):
        return [name, *(terms.get(at) for at in range(len(names))), *rest]

    def limits(row):
        if row.lower == row.upper:
            return "exacto", row.lower, None
        if math.isinf(row.upper - row.lower):
            return ("<=", row.upper, None) if math.isinf(row.lower) else (">=", row.lower, None)
        return "entre", row.lower, row.upper

    def finite(value):
        return value if math.isfinite(value) else None

    sense = "max" if programme.maximise else "min"
    matrix = [["Restricción", *names, "Sentido", "Valor", "Valor superior"]]
    matrix.append(line("z", programme.objective, sense, programme.offset, None))
    for name, row in zip(programme.row_names, programme.model.rows, strict=True):
        matrix.append(line(name, row.terms, *limits(row)))
    variables = [["Variable", "Mínimo", "Máximo", "Tipo", "Libre"]]
    for name, (lower, upper, whole) in zip(names, programme.model.variables, strict=True):
        variables.append([name, finite(lower), finite(upper), "entera" if whole else None, "sí"])
    return {"Modelo": matrix, "Variables": variables}
