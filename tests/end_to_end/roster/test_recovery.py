"""Known rates come back from simulated rosters, and their intervals hold them."""

from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from claustro.engines.proportions import wilson_interval
from claustro.jobs.workforce.from_roster.chain import yearly_rates
from claustro.jobs.workforce.job import check
from tests.end_to_end.roster.helpers import (
    TRUE_RATES,
    as_sheets,
    fate,
    person,
    rates,
    roster,
    simulated,
    tables,
)
from tests.support import edit, sources

STATES = [*TRUE_RATES, None]
TRUTH = {
    (source, target): rate for source, row in TRUE_RATES.items() for target, rate in row.items()
}


def true_matrix():
    matrix = np.array(
        [[TRUTH.get((source, target), 0.0) for target in STATES] for source in STATES]
    )
    matrix[:, -1] = 1 - matrix.sum(axis=1)
    return matrix


def drawn_counts(each, years, random):
    counts = np.zeros((len(STATES), len(STATES)))
    for row, rank in enumerate(TRUE_RATES):
        for _ in range(each):
            counts[row, STATES.index(fate(rank, years, random))] += 1
    return counts


@pytest.mark.parametrize(
    ("each", "years", "tolerance"),
    [
        (500, 3, 0.04),
        pytest.param(5000, 1, 0.02, marks=pytest.mark.slow),
        pytest.param(5000, 5, 0.012, marks=pytest.mark.slow),
    ],
)
def test_rates_come_back_from_sheets(each, years, tolerance):
    """Each tolerance is about three standard errors of the least certain rate."""
    result = tables("personal", *simulated(each, years, seed=1))
    found = rates(result)
    for route in {*found, *TRUTH}:
        assert found.get(route, 0) == pytest.approx(TRUTH.get(route, 0), abs=tolerance), route
    assert rates(result, "Contratados") == found


@pytest.mark.parametrize("years", [2, 3, 7])
def test_the_expected_counts_give_the_rates_exactly(years):
    counts = 1000 * np.linalg.matrix_power(true_matrix(), years)
    counts[-1] = 0
    assert yearly_rates(counts, 12 * years).rates == pytest.approx(true_matrix(), abs=1e-3)


@pytest.mark.parametrize("months", [6, 13, 18, 24])
def test_with_one_category_the_rate_is_a_root(months):
    fitted = yearly_rates(np.array([[81.0, 19.0], [0, 0]]), months)
    assert fitted.rates[0, 0] == pytest.approx(0.81 ** (12 / months))


@pytest.mark.slow
def test_no_other_rates_are_likelier():
    """SciPy's optimiser, on counts whose matrix has a cube root with a negative rate."""
    from scipy.linalg import fractional_matrix_power
    from scipy.optimize import minimize

    counts = np.array([[10.0, 14, 0, 6], [0, 15, 12, 3], [0, 0, 20, 10], [0, 0, 0, 0]])
    observed = np.vstack([counts[:3] / 30, [0, 0, 0, 1]])
    assert fractional_matrix_power(observed, 1 / 3).real.min() < -0.01

    def matrix(x):
        weights = np.exp(x.reshape(3, 4)) * np.triu(np.ones((3, 4)))
        return np.vstack([weights / weights.sum(axis=1, keepdims=True), [0, 0, 0, 1]])

    def loss(x):
        reached = np.linalg.matrix_power(matrix(x), 3)
        return -(counts[counts > 0] * np.log(reached[counts > 0])).sum()

    best = matrix(minimize(loss, np.zeros(12), method="BFGS").x)
    assert yearly_rates(counts, 36).rates == pytest.approx(best, abs=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize(("successes", "trials"), [(0, 7), (3, 3), (16, 20), (81, 263)])
def test_the_interval_is_scipys(successes, trials):
    from scipy.stats import binomtest

    expected = binomtest(successes, trials).proportion_ci(method="wilson")
    assert wilson_interval(successes / trials, trials) == pytest.approx(tuple(expected))


@pytest.mark.slow
@pytest.mark.parametrize(("each", "years"), [(10, 1), (60, 1), (10, 3), (60, 3), (60, 5)])
def test_the_intervals_hold_the_truth(each, years):
    random, held = Random(7), []
    for _ in range(200):
        fitted = yearly_rates(drawn_counts(each, years, random), 12 * years)
        for (source, target), rate in TRUTH.items():
            low, high = fitted.interval(STATES.index(source), STATES.index(target))
            held.append(low <= rate <= high)
    print(f"{each} per category, {years} years apart: {np.mean(held):.1%}")
    assert 0.93 <= np.mean(held) <= 0.98


@settings(max_examples=25)
@given(
    st.lists(st.tuples(st.sampled_from("ABC"), st.sampled_from([*"ABCD", None])), max_size=14),
    st.sampled_from([0.5, 1, 1.5, 4]),
)
def test_however_few_the_people_the_job_takes_the_rates(moves, years):
    """It refuses rates below 0, and those that add up to more than 1 at any grade."""
    moves = [("A", "B"), *moves]
    earlier = roster(person(at, then) for at, (then, _) in enumerate(moves))
    today = roster(person(at, now) for at, (_, now) in enumerate(moves) if now)
    result = tables("personal", today, earlier, years)
    sheets = as_sheets(result, ["Personal", "Transiciones", "Necesidades"])
    edit(sheets, "Personal", "Costo de contratación", lambda _: 1)
    edit(sheets, "Necesidades", "Mínimo", lambda _: 1)
    for header in ("Actuales", "Contratados"):
        edit(sheets, "Transiciones", header, lambda rate: 1 if rate == "por completar" else rate)
    check(sources(sheets))
    for row in result["Transiciones"]:
        if row["Desde"] is not None:
            low, high = sorted([row["Desde"], row["Hasta"]])
            assert low - 1e-9 <= row["Contratados"] <= high + 1e-9
            assert low < high


def test_a_rate_near_0_keeps_a_narrow_interval():
    """The 2 who left the first category may well have risen first, which leaves it almost none."""
    fitted = yearly_rates(np.array([[12.0, 27, 2], [0, 38, 11], [0, 0, 0]]), 36)
    assert fitted.rates[0, 2] < 0.01
    assert fitted.interval(0, 2)[1] < wilson_interval(2 / 41, 41)[1]
