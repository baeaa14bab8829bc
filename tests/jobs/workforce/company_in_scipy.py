"""The paper's telephone company in SciPy, from its data and with no code of Claustro's."""

import math

import numpy as np
from scipy.optimize import LinearConstraint, milp

# Rows are operators, supervisors and managers; columns, men and women.
TODAY = np.array([[152, 2878], [23, 128], [28, 2]])
HIRING_COSTS = np.array([[1.5, 1], [2, 2], [3, 7]])
TRAINING_COSTS = np.array([[3, 3], [7.5, 7.5]])  # for supervisor, and for manager
OLD_POLICY = np.array([[0.625, 0.02, 0], [0.0077, 0.535, 0.0094], [0, 0.002, 0.904]])
BY_TRAINING = np.array([[-1, 0], [1, -1], [0, 1]])


def least_cost(grade=None, cap=500, whole=False):
    """Return the least cost, or None if there is no plan. With a grade, the cap follows it."""
    new_policy = np.array([[0.8265, 0.0035, 0], [0, 0.905, 0], [0, 0, 0.97]])
    if grade is not None:
        new_policy[0, 0] = 0.625 + grade * (0.8265 - 0.625)
        new_policy[1, 0] = 0.007 + grade * (0.08 - 0.007)
        cap = 500 + 50 * math.log(1 + grade * (math.e**2 - 1)) / 2

    def slacks(plan):
        """Return what must not be negative, for six numbers of hires and four of trainees."""
        hired = plan[:6].reshape(3, 2)
        trained = plan[6:].reshape(2, 2)
        staff = OLD_POLICY.T @ TODAY + new_policy.T @ hired + BY_TRAINING @ trained
        by_category = staff.sum(axis=1)
        return np.array(
            [
                *staff.ravel(),
                *(by_category - [3030, 151, 30]),
                0.80 * by_category[0] - staff[0, 1],
                0.80 * by_category[1] - staff[1, 1],
                0.75 * by_category[2] - staff[2, 0],
                trained[1].sum() - 0.25 * hired[2].sum() + 1.418,
                cap - hired[0, 0],
            ]
        )

    at_zero = slacks(np.zeros(10))
    matrix = np.column_stack([slacks(unit) - at_zero for unit in np.eye(10)])
    return milp(
        np.concatenate([HIRING_COSTS.ravel(), TRAINING_COSTS.ravel()]),
        constraints=LinearConstraint(matrix, lb=-at_zero),
        integrality=int(whole),
        options={"mip_rel_gap": 0},
    ).fun
