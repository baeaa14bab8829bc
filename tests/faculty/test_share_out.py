import pytest
from hypothesis import given
from hypothesis import strategies as st

from claustro.faculty.equations import share_out
from tests.support import column, run, summary

PRIORITY = st.sampled_from([0, 17.5, 50, 50.004, 49.996, 100]) | st.floats(0, 100)
DEPARTMENTS = st.lists(st.tuples(PRIORITY, st.floats(0, 30)), min_size=1, max_size=12)
AVAILABLE = st.floats(0, 60)


def shares(departments, available):
    return share_out(*zip(*departments, strict=True), available)


def test_a_tie_shares_pro_rata():
    """They are suggested 1, 4, 3 and 1. After the 4, the tied two share the 2 left as 1 to 3."""
    result = shares([(50, 2), (80, 5), (50, 6), (10, 10)], 6)
    assert result.assigned == pytest.approx([0.5, 4, 1.5, 0])
    assert result.rationed == [0, 2]


@pytest.mark.parametrize(
    ("other", "tied"), [(50.004, True), (49.995, True), (50.005, False), (49.9949, False)]
)
def test_a_tie_is_what_the_sheet_shows_as_equal(other, tied):
    assert all(shares([(50, 10), (other, 10)], 1).assigned) is tied


def test_an_exact_fit_leaves_no_crumbs():
    """In binary, 0.8 − 0.1 − 0.7 leaves 1e-16."""
    result = shares([(100, 0.1), (70, 1), (10, 5)], 0.8)
    assert result.assigned[2] == 0


@given(DEPARTMENTS, AVAILABLE)
def test_all_that_can_be_assigned_is_and_no_more(departments, available):
    result = shares(departments, available)
    assert sum(result.assigned) == pytest.approx(min(available, sum(result.suggested)), abs=1e-9)
    assert sum(result.assigned) + result.left_over == pytest.approx(available, abs=1e-9)
    assert all(0 <= a <= s for a, s in zip(result.assigned, result.suggested, strict=True))


@given(DEPARTMENTS, AVAILABLE)
def test_one_more_position_takes_from_nobody(departments, available):
    before, after = (shares(departments, total).assigned for total in (available, available + 1))
    assert all(b <= a for b, a in zip(before, after, strict=True))


@given(DEPARTMENTS, AVAILABLE, st.randoms())
def test_row_order_never_decides(departments, available, random):
    rows = [[f"D{at}", priority, r] for at, (priority, r) in enumerate(departments)]

    def results(order):
        sheets = {"Indicadores": [["Departamento", "Prioridad", "R"], *order]}
        return run(sheets, {"Cargos disponibles": available})["Resultados"]

    assert results(random.sample(rows, len(rows))) == results(rows)


def test_hours_stand_for_positions():
    sheets = {
        "Indicadores": [["Departamento", "Prioridad", "R"], ["A", 100, 9]],
        "Constantes": [["Parámetro", "Valor"], ["Cargos disponibles", 8]],
    }
    result = run(sheets, {"Horas disponibles": "100"})
    assert column(result, "Asignados") == [100 / 40]
    assert summary(result)["Cargos sugeridos sin cubrir"] == 9 - 100 / 40
