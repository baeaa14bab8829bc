"""Each function of Salazar, García and Márquez's model, against their tables or worked by hand.

The paper prints two decimals, and worked its tables from unrounded figures.
"""

from decimal import Decimal

import numpy as np
import pytest
from pytest import approx

from claustro.faculty import equations

REQ_I, REQ_EX, REQ_OA = 10, 5, 20  # Tabla 6


@pytest.mark.parametrize(
    ("activities", "printed"),
    [
        pytest.param((6.14, 0, 16.53), (61.4, 0, 82.65), id="A in Tablas 5 and 7"),
        pytest.param((53.85, 6.37, 16.92), (200, 127.4, 84.6), id="B in Tablas 5 and 7"),
        pytest.param((26.17, 2.01, 8.84), (200, 40.2, 44.2), id="C in Tablas 5 and 7"),
        pytest.param((26.93, 3.19, 8.46), (200, 63.8, 42.3), id="B in Tablas 8 and 9"),
        pytest.param((3.07, 0, 8.27), (30.7, 0, 41.35), id="A in Tablas 10 and 11"),
    ],
)
def test_i1_to_i3_are_those_printed(activities, printed):
    pairs = zip(activities, (REQ_I, REQ_EX, REQ_OA), strict=True)
    assert [equations.indicator(*pair, cap=200) for pair in pairs] == approx(printed)


def test_an_indicator_without_a_cap_passes_200():
    assert equations.indicator(53.85, REQ_I) == approx(538.5)


@pytest.mark.parametrize(
    ("value", "cap", "expected"), [(199, 200, 199), (201, 200, 200), (5, 0, 0), (201, None, 201)]
)
def test_a_cap_only_lowers(value, cap, expected):
    assert equations.capped(value, cap) == expected


@pytest.mark.parametrize(
    ("eligible", "staff", "printed"),
    [
        pytest.param(3, 11, 27.27, id="Tabla 7"),
        pytest.param(2 + 1 / 3, 6 + 5 / 3, 30.43, id="Tabla 9, where five of them count 1/3"),
    ],
)
def test_i4_of_department_b(eligible, staff, printed):
    """The paper prints only the percentages. The head counts are inferred from them."""
    assert equations.eligible_percentage(eligible, staff) == approx(printed, abs=0.005)


@pytest.mark.parametrize(("students", "sections"), [(0, 0), (1, 1), (30, 1), (31, 2), (60, 2)])
def test_a_section_of_30_opens_with_its_first_student(students, sections):
    assert equations.sections_needed(students, 30) == sections


def test_hours_are_weighted_by_tabla_1():
    """3·4 + 2·(1 + 2 + 3 + 5) + 1·7 = 41."""
    others = [(2, 1), (2, 2), (2, 3), (2, 5), (1, 7)]
    assert equations.weighted_hours((3, 4), others) == 41
    assert equations.weighted_hours((3, 4), []) == 12


@pytest.mark.parametrize(("sections_each", "need"), [(None, 2.5), (4, 2.5), (2, 3)])
def test_need_is_the_larger_of_that_by_hours_and_that_by_sections(sections_each, need):
    """By hours it is 75/30 = 2.5. By sections it is 6/4 = 1.5, or 6/2 = 3."""
    assert equations.professors_needed(75, 6, 30, sections_each) == need


@pytest.mark.parametrize(
    ("need", "staff", "lacking", "spare"), [(5, 3.5, 1.5, 0), (2, 2.25, 0, 0.25), (3, 3, 0, 0)]
)
def test_an_area_has_a_shortfall_or_a_surplus_but_never_both(need, staff, lacking, spare):
    assert equations.shortfall(need, staff) == lacking
    assert equations.surplus(need, staff) == spare


@pytest.mark.parametrize(
    ("factor", "hours", "load"),
    [
        pytest.param(1, 10, 0, id="the paper counts more than 10 hours"),
        pytest.param(1, 11, 11 / 40, id="then all of them count"),
        pytest.param(1 / 2, 30, 1 / 2, id="nobody counts for more than their dedication"),
    ],
)
def test_administrative_load(factor, hours, load):
    assert equations.administrative_load(factor, hours, threshold=10, full_week=40) == load


@pytest.mark.parametrize(("spare", "expected"), [(0, 7), (0.5, 6.5), (7, 0), (8, 0)])
def test_r_is_the_negative_of_equation_6_and_never_below_zero(spare, expected):
    """Preq + Pmej + Padm = 4 + 2 + 1."""
    assert equations.deficit(4, 2, 1, spare) == expected


def test_binary_noise_is_no_deficit_but_a_small_one_is():
    """In binary, 0.1 + 0.2 exceeds 0.3 by 6e-17."""
    assert equations.deficit(0.1, 0.2, 0, 0.3) == 0
    assert equations.shortfall(0.1 + 0.2, 0.3) == 0
    assert equations.surplus(0.3, 0.1 + 0.2) == 0
    assert equations.deficit(1.000001, 0, 0, 1) == approx(0.000001)


@pytest.mark.parametrize(
    ("sections", "students", "least", "counted"),
    [(1, 2, 0, 1), (1, 2, 8, 2 / 8), (2, 2, 8, 2 / 8), (2, 8, 8, 2), (0, 2, 8, 0)],
)
def test_a_course_with_too_few_students_counts_that_fraction_of_one_section(
    sections, students, least, counted
):
    assert equations.counted_sections(sections, students, least) == counted


@pytest.mark.parametrize(("in_contest", "expected"), [(0, 2.5), (1, 1.5), (3, 0)])
def test_posts_in_contest_lower_r_but_not_below_zero(in_contest, expected):
    assert equations.net_deficit(2.5, in_contest) == expected


def test_tabla_2():
    result = equations.share_out([60, 45, 30], [5, 3, 4], 5)
    assert result.suggested == approx([3, 1.35, 1.2])
    assert result.assigned == approx([3, 1.35, 0.65])
    assert result.rationed == [2]
    assert (result.unmet, result.left_over) == approx((1.2 - 0.65, 0))


def test_suggested_positions_of_one_department_or_of_all_in_tabla_2():
    assert equations.suggested_positions(45, 3) == approx(1.35)
    together = equations.suggested_positions(np.array([60.0, 45, 30]), np.array([5.0, 3, 4]))
    assert together == approx([3, 1.35, 1.2])


# Departments A, B and C, which is the reverse of their order of priority.
@pytest.mark.parametrize(
    ("priorities", "deficits", "suggested", "assigned"),
    [
        ([17.53, 70.43, 74.94], [7.68, 0, 9.39], [1.35, 0, 7.04], [0.96, 0, 7.04]),
        ([17.53, 55.15, 74.94], [7.68, 2.89, 9.39], [1.35, 1.59, 7.04], [0, 0.96, 7.04]),
        ([17.40, 70.43, 74.94], [10.34, 0, 9.39], [1.80, 0, 7.04], [0.96, 0, 7.04]),
        ([17.53, 70.43, 74.94], [15.68, 0.4, 19.06], [2.75, 0.28, 14.28], [0, 0, 8]),
        ([17.53, 70.43, 74.94], [1.52, 0, 0.52], [0.27, 0, 0.39], [0.27, 0, 0.39]),
    ],
    ids=["Tabla 7", "Tabla 9", "Tabla 11", "Tabla 12", "Tabla 13"],
)
def test_eight_positions_are_shared_as_printed(priorities, deficits, suggested, assigned):
    result = equations.share_out(priorities, deficits, 8)
    assert result.suggested == approx(suggested, abs=0.005)
    assert result.assigned == approx(assigned, abs=0.005)
    assert result.left_over == approx(8 - sum(assigned), abs=0.01)


def test_whoever_gets_exactly_the_last_positions_is_not_rationed():
    """They are suggested 4, 2 and 1, and there are 6."""
    result = equations.share_out([80, 50, 10], [5, 4, 10], 6)
    assert (result.assigned, result.rationed) == ([4, 2, 0], [])


@pytest.mark.parametrize(
    ("available", "assigned", "common_part", "is_proportional"),
    [
        (0, [0, 0], 0, False),
        (2, [1, 1], 0.25, True),  # 2/8 for each
        (4, [2, 2], 0.5, True),  # just the guarantee, with nothing left to go by priority
        (5, [3, 2], 0.5, False),
        (9, [4, 4], 0.5, False),
    ],
)
def test_a_guarantee_of_half_comes_before_priority(
    available, assigned, common_part, is_proportional
):
    """Both are suggested 4, and so guaranteed 2."""
    result = equations.share_out([80, 40], [5, 10], available, guarantee=0.5)
    assert result.assigned == assigned
    assert (result.common_part, result.is_proportional) == (common_part, is_proportional)


@pytest.mark.parametrize(("decimals", "assigned"), [(2, [1, 0]), (0, [0.502, 0.498])])
def test_the_decimals_say_what_is_a_tie(decimals, assigned):
    """As a tie, they share one position as 5.02 to 4.98."""
    result = equations.share_out([50.2, 49.8], [10, 10], 1, tie_decimals=decimals)
    assert result.assigned == approx(assigned)


def test_those_tied_share_a_place_and_the_next_is_skipped():
    assert equations.places([Decimal(rank) for rank in (50, 80, 10, 50)]) == [2, 1, 4, 2]
