"""CBC, which PuLP ships and writes the model for.

We start it ourselves. PuLP's own call breaks where the temporary folder's name has a space, cannot
stop a CBC that overruns, and reads values cut to eight digits.
"""

import math
import re
import subprocess

import numpy as np
import pulp

from claustro.engines.lp.model import (
    Coefficients,
    Floats,
    Model,
    Row,
    Solution,
    SolverFailure,
    Status,
)
from claustro.scratch import scratch_folder

PROGRAM: str = pulp.PULP_CBC_CMD.pulp_cbc_path
# CBC can take far longer than HiGHS to prove an optimum, and HiGHS runs after it anyway. So CBC is
# stopped early, after a number of nodes and not of seconds, so that a rerun gives the same plan.
_MOST_NODES = 300
_GRACE = 10  # seconds past the limit before it is killed
# Not CREATE_NO_WINDOW: its hidden console outlives CBC for a moment, and holds the folder.
_NO_CONSOLE = getattr(subprocess, "DETACHED_PROCESS", 0)
_STATUSES = {
    "Optimal": Status.OPTIMAL,
    "Stopped": Status.TIME_LIMIT,
    "Infeasible": Status.INFEASIBLE,
    "Integer": Status.INFEASIBLE,
    "Unbounded": Status.UNBOUNDED,
}


def solve(model: Model, objective: Coefficients, seconds: float) -> Solution:
    """Minimise with CBC, and return its answer unchecked. Raises SolverFailure."""
    try:
        with scratch_folder() as folder:
            _as_pulp(model, objective).writeMPS(str(folder / "model.mps"))
            log = subprocess.run(
                _command(model, seconds),
                cwd=folder,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                check=True,
                timeout=seconds + _GRACE,
                creationflags=_NO_CONSOLE,
            ).stdout.decode("ascii", "replace")
            verdict = (folder / "status.txt").read_text(encoding="ascii").partition("\n")[0]
            status = _STATUSES[verdict.split()[0]]
            if status in (Status.INFEASIBLE, Status.UNBOUNDED):
                return Solution(status)
            values, duals = _saved((folder / "values.bin").read_bytes(), len(model.variables))
            owners = [index for index, row in enumerate(model.rows) for _ in _sides(row)]
            prices = np.bincount(np.array(owners, int), duals, len(model.rows)).astype(float)
    except subprocess.TimeoutExpired:
        return Solution(Status.TIME_LIMIT)
    except (OSError, subprocess.CalledProcessError, LookupError, ValueError) as error:
        raise SolverFailure("CBC did not run") from error
    bound = re.search(r"Lower bound:\s+(-?[\d.]+)", log)
    found = None if "no integer solution" in verdict else values
    return Solution(status, found, float(bound[1]) if bound else -math.inf, prices)


def _command(model: Model, seconds: float) -> list[str]:
    options = {
        "-timeMode": "elapsed",
        "-sec": str(seconds),
        "-ratioGap": "0",
        "-integerTolerance": "1e-8",
        "-preprocess": "off",  # it can cut off the optimum and still say "Optimal"
        "-maxNodes": str(_MOST_NODES),
    }
    command = [PROGRAM, "model.mps"]
    for option, value in options.items():
        command += [option, value]
    command.append("-solve" if model.has_integers else "-initialSolve")
    return [*command, "-saveSolution", "values.bin", "-solution", "status.txt"]


def _as_pulp(model: Model, objective: Coefficients) -> pulp.LpProblem:
    def finite(bound: float) -> float | None:
        return bound if math.isfinite(bound) else None

    problem = pulp.LpProblem("model", pulp.LpMinimize)
    # PuLP writes the columns sorted by name, and only those that it meets in an expression.
    columns = [
        problem.add_variable(
            f"x{position:07}",
            finite(lower),
            finite(upper),
            pulp.LpInteger if whole else pulp.LpContinuous,
        )
        for position, (lower, upper, whole) in enumerate(model.variables)
    ]
    costs = ((column, objective.get(position, 0.0)) for position, column in enumerate(columns))
    problem.setObjective(pulp.LpAffineExpression(costs))
    for index, row in enumerate(model.rows):
        pairs = [(columns[column], value) for column, value in row.terms.items()]
        for sense, limit in _sides(row).items():
            terms = pulp.LpAffineExpression(pairs)
            problem.addConstraint(pulp.LpConstraint(terms, sense, f"r{index}_{sense + 1}", limit))
    return problem


def _sides(row: Row) -> dict[int, float]:
    """Return the limit of each constraint that a row is written as, by PuLP's sense."""
    if row.is_equality:
        return {pulp.LpConstraintEQ: row.lower}
    sides = {pulp.LpConstraintGE: row.lower, pulp.LpConstraintLE: row.upper}
    return {sense: limit for sense, limit in sides.items() if math.isfinite(limit)}


def _saved(saved: bytes, expected: int) -> tuple[Floats, Floats]:
    """Return the variables' values and the constraints' duals, from CBC's binary solution file.

    It holds two counts, the objective, the rows' values and duals, and then the columns' values.
    """
    rows, columns = np.frombuffer(saved, np.int32, 2).tolist()
    if columns != expected:
        raise ValueError("CBC dropped a column")
    numbers = np.frombuffer(saved, np.float64, offset=16)
    return numbers[2 * rows : 2 * rows + columns], numbers[rows : 2 * rows]
