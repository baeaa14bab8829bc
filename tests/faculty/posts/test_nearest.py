"""From each department's share to whole posts, and the area that each one goes to."""

import random
from fractions import Fraction
from itertools import product

import pytest

from claustro.faculty.posts.nearest import real_posts
from tests.support import by_department, case, column, problems, run

FACTORS = {"DE": Fraction(1), "MT": Fraction(1, 2), "TCV": Fraction(1, 3)}


def posts(result):
    return [(row["DE"], row["MT"], row["TCV"]) for row in result["Cargos"]]


def test_tabla_7_in_real_posts():
    """Salazar, García and Márquez assign 7.04, 0 and 0.96. The nearest posts are 7, 0 and 1."""
    result = run(case("indicadores"))
    assert posts(result) == [(7, 0, 0), (0, 0, 0), (1, 0, 0)]
    assert column(result, "Equivalente", "Cargos") == [7, 0, 1]


def test_the_kinds_that_the_user_allows():
    """The school assigns 0, 2.335 and 1.665 (see test_paper.py)."""
    assert posts(run(case("escuela"))) == [(0, 0, 0), (2, 0, 1), (1, 0, 2)]  # 2 + 1/3, 1 + 2/3
    halves = run(case("escuela"), {"Tipos de cargo": "medio tiempo y D.E."})
    assert posts(halves) == [(0, 0, 0), (2, 1, 0), (1, 1, 0)]  # to the nearest half: 2.5, 1.5
    whole = run(case("escuela"), {"Tipos de cargo": "TC"})
    assert column(whole, "TC", "Cargos") == [0, 2, 2]  # to the nearest whole


def test_an_unknown_kind_is_told_the_known_ones():
    """The remedy does not say «uno o varios»: the user has already written a list."""
    (problem,) = problems(case("escuela"), {"Tipos de cargo": "DE, XX"})
    assert problem.message == "No es un valor conocido."
    assert problem.remedy == "Escriba «DE», «TC», «MT» o «TCV»."


def test_each_post_goes_where_most_is_lacking():
    result = run(case("escuela"))
    served = [row for row in result["Cargos"] if row["Equivalente"]]
    assert len(served) == 2
    for row in served:
        areas = [a for a in result["Déficit por área"] if a["Departamento"] == row["Departamento"]]
        neediest = max(areas, key=lambda a: a["Preq"] + a["Pmej"] + a["Padm"] - a["Psob"])
        assert row["Áreas"].startswith(f"{neediest['Área']}: ")


def test_a_post_goes_to_another_area_once_the_first_lacks_less():
    """Investigación de Operaciones lacks 220/30 − 1.5 = 5.83 in Diseño, and 2.6 in Básica.

    With R = 6.2333 and priority 100, it gets 6 whole posts. Four leave Diseño at 1.83, so the
    fifth goes to Básica and leaves it at 1.6, and the sixth goes to Diseño again.
    """
    sheets = case("escuela", "sistema")
    sheets["Conjuntos"][-6:] = [["Prioridad", "Toda", "constante", 100]]
    sheets["Reglas"][1:] = [["*", "*", "*", "*", "Toda"]]
    result = run(sheets, {"Inferencia": "Sugeno", "Cargos disponibles": 99, "Tipos de cargo": "DE"})
    found = by_department(result, "Cargos")["Investigación de Operaciones"]
    assert found["Áreas"] == "Diseño: 5 DE; Básica: 1 DE"


def test_priority_breaks_a_tie():
    # 0 and 1 are equally far from 0.5, and fewer posts win.
    assert real_posts([0.5, 0.5], [40, 60], 1, {"DE": 1}) == [{"DE": 0}] * 2
    # 1 is nearest to 0.6, but there is room for only one.
    assert real_posts([0.6, 0.6], [40, 60], 1.2, {"DE": 1}) == [{"DE": 0}, {"DE": 1}]


@pytest.mark.parametrize("seed", range(60))
def test_small_cases_match_brute_force(seed):
    draw = random.Random(seed)
    allowed = draw.choice([FACTORS] * 3 + [("DE", "MT"), ("MT", "TCV"), ("DE",)])
    kinds = {kind: FACTORS[kind] for kind in allowed}
    assigned = [Fraction(draw.choice([draw.randint(0, 150), 30, 60, 92]), 100) for _ in range(3)]
    priorities = draw.sample(range(1, 100), 3)
    available = sum(assigned) + Fraction(draw.choice([0, 0, 1]), 10)

    def size(counts):
        return sum(kinds[kind] * count for kind, count in counts.items())

    def cost(plan):
        sizes = list(map(size, plan))
        distance = sum(abs(s - a) for s, a in zip(sizes, assigned, strict=True))
        merit = sum(s * p for s, p in zip(sizes, priorities, strict=True))
        return distance, sum(sum(counts.values()) for counts in plan), -merit

    every = [dict(zip(kinds, ns, strict=True)) for ns in product(range(6), repeat=len(kinds))]
    fewest = {size(c): c for c in sorted(every, key=lambda c: -sum(c.values())) if size(c) <= 2}
    plans = (p for p in product(fewest.values(), repeat=3) if sum(map(size, p)) <= available)
    found = real_posts(
        assigned=[float(share) for share in assigned],
        priorities=priorities,
        available=float(available),
        kinds={kind: float(factor) for kind, factor in kinds.items()},
    )
    assert cost(found) == min(map(cost, plans))


@pytest.mark.parametrize("seed", range(40))
def test_posts_never_exceed_the_total(seed):
    draw = random.Random(seed)
    kinds = {
        "DE": 1,
        "MT": draw.choice([0.5, 0.45]),
        "TCV": draw.choice([1 / 3, 0.33, 0.3333, 0.2]),
    }
    assigned = [draw.choice([draw.uniform(0, 9), 0.3, 0.97]) for _ in range(draw.randint(1, 40))]
    found = real_posts(assigned, [draw.uniform(0, 100) for _ in assigned], sum(assigned), kinds)
    total = sum(kinds[kind] * count for counts in found for kind, count in counts.items())
    # The lower bound is loose: it only rules out giving up far more than rounding needs.
    assert sum(assigned) - 0.2 * len(assigned) - 1 < total <= sum(assigned) + 1e-9
