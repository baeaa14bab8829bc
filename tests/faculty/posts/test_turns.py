"""The list of turns as pure numbers: hand-worked cases, and its guarantees on random faculties."""

import math
import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest

from claustro.faculty.posts.sizes import TurnSize
from claustro.faculty.posts.turns import Limit, Limits, Stop, TurnRules

WHOLE = TurnSize({"DE": 1})
SIZES = [WHOLE, TurnSize({"DE": 1, "MT": 1 / 2}), TurnSize({"DE": 1, "TCV": 1 / 3})]
SEEDS = range(150)


def given(rules, priorities, deficits):
    found = rules.share(priorities, deficits).given
    return [found[department] for department in range(len(priorities))]


def test_in_proportion_it_is_the_textbook_case_of_sainte_lague():
    rules = TurnRules(size=WHOLE, available=8, guarantee=1)
    assert given(rules, [100] * 4, [100, 80, 30, 20]) == [3, 3, 1, 1]


def test_by_priority_it_is_the_papers_tabla_2_in_whole_posts():
    """Sugeridos of 3, 1.35 and 1.2 round to 3, 1 and 1. Then come quotients of 0.9, 0.86, 0.8."""
    turns = TurnRules(size=WHOLE, available=5).share([60, 45, 30], [5, 3, 4]).turns
    assert [turn.department for turn in turns[:8]] == [0, 0, 0, 1, 2, 1, 0, 2]


@pytest.mark.parametrize(("deficit", "turns"), [(0, 0), (0.49, 0), (0.5, 1), (1.49, 1), (1.5, 2)])
def test_a_department_has_a_turn_from_half_of_it(deficit, turns):
    assert WHOLE.turns_for(deficit) == turns


def test_thirds_that_are_not_exact_in_binary_still_make_whole_posts():
    size = TurnSize({"DE": 1, "TCV": 0.3333333})
    assert not size.undivided
    assert (size.turns_within(1), size.turns_reaching(1), size.turns_for(1 / 6)) == (3, 3, 1)
    assert size.merged(7) == {"DE": 2, "TCV": 1}


def test_nobody_jumps_the_cut_of_the_budget():
    """A's second half makes a DE, for 2 in all. B's first would fit the budget, but comes later."""
    size = TurnSize({"DE": 1, "MT": 1 / 2}, {"DE": 2, "MT": 0.5})
    found = TurnRules(size=size, available=9, budget=1.5).share([100, 50], [1, 1])
    assert (found.given, found.stop) == ({0: 1}, Stop.BUDGET)


def test_a_budget_that_is_met_exactly_is_not_passed():
    size = TurnSize({"DE": 1}, {"DE": 0.1})
    assert given(TurnRules(size=size, available=9, budget=0.3), [100], [5]) == [3]


def test_ties_go_by_priority_then_by_deficit_then_by_name():
    rules = TurnRules(size=WHOLE, available=1, guarantee=1)
    assert given(rules, [25, 50], [4, 2]) == [0, 1]
    assert given(rules, [0, 0], [1, 2]) == [0, 1]
    assert given(rules, [50, 50], [2, 2]) == [1, 0]


def random_round(seed, with_agreements):
    """Round figures, so that ties are common."""
    draw = random.Random(seed)
    count = draw.randint(2, 7)
    priorities = [draw.choice([0, 25, 50, 50, 100, draw.uniform(0, 100)]) for _ in range(count)]
    deficits = [draw.choice([0, 0.5, 2, 2, 4, draw.uniform(0, 9)]) for _ in range(count)]
    limits = Limits()
    if with_agreements:
        by_department = {}
        for department in draw.sample(range(count), draw.randint(0, 2)):
            least = draw.randint(0, 2)
            by_department[department] = Limit(least, draw.choice([math.inf, least, least + 2]))
        members = draw.sample(range(count), 2)
        floor = sum(by_department.get(each, Limit()).least for each in members)
        least = draw.randint(0, 4)
        school = Limit(least, draw.choice([math.inf, max(floor, least) + draw.randint(0, 2)]))
        limits = Limits(by_department, {"S": school}, dict.fromkeys(members, "S"))
    rules = TurnRules(
        size=draw.choice(SIZES),
        available=draw.randint(0, 30) / 2,
        guarantee=draw.choice([0, 0.4, 1]),
        limits=limits,
    )
    return rules, priorities, deficits


@pytest.mark.parametrize("with_agreements", [False, True])
def test_posts_are_given_while_a_turn_fits_and_one_remains(with_agreements):
    for seed in SEEDS:
        rules, priorities, deficits = random_round(seed, with_agreements)
        turns, limits, unit = given(rules, priorities, deficits), rules.limits, rules.size.unit
        in_school = sum(turns[each] for each in limits.schools)
        assert sum(turns) * unit <= rules.available + 1e-9
        assert all(turns[each] <= limit.most for each, limit in limits.by_department.items())
        assert all(in_school <= limit.most for limit in limits.by_school.values())
        if (sum(turns) + 1) * unit > rules.available + 1e-9:
            continue
        for each, deficit in enumerate(deficits):
            is_barred = turns[each] >= limits.of_department(each).most
            is_barred |= in_school >= limits.of_school(limits.schools.get(each)).most
            assert turns[each] >= limits.of_department(each).least
            assert is_barred or (turns[each] + 0.5) * unit > deficit, seed


@pytest.mark.parametrize("with_agreements", [False, True])
def test_one_more_post_takes_from_nobody(with_agreements):
    for seed in SEEDS:
        rules, priorities, deficits = random_round(seed, with_agreements)
        before = given(rules, priorities, deficits)
        after = given(replace(rules, available=rules.available + 1), priorities, deficits)
        assert all(new >= old for new, old in zip(after, before, strict=True)), seed


@pytest.mark.parametrize("with_agreements", [False, True])
def test_a_higher_priority_or_deficit_never_costs_a_post(with_agreements):
    for seed in SEEDS:
        rules, priorities, deficits = random_round(seed, with_agreements)
        before = given(rules, priorities, deficits)
        for each in range(len(priorities)):
            for step in (0.004, 1, 25):
                higher, larger = list(priorities), list(deficits)
                higher[each] = min(100, higher[each] + step)
                larger[each] += step
                assert given(rules, higher, deficits)[each] >= before[each], seed
                assert given(rules, priorities, larger)[each] >= before[each], seed


def test_in_proportion_it_agrees_with_highest_averages_in_exact_fractions():
    for seed in SEEDS:
        draw = random.Random(seed)
        votes = draw.sample(range(1000, 9000), draw.randint(2, 6))
        seats = Counter()
        for _ in range(total := draw.randint(1, 10)):
            seats[max(votes, key=lambda each: Fraction(each, 2 * seats[each] + 1))] += 1
        rules = TurnRules(size=WHOLE, available=total, guarantee=1)
        found = given(rules, [100] * len(votes), [each / 100 for each in votes])
        assert found == [seats[each] for each in votes], seed
