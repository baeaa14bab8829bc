"""What must hold for any faculty, with any of the options, on seeded random ones."""

from copy import deepcopy
from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import Bounds, LinearConstraint, milp

from claustro.faculty.workbook import open_book
from claustro.jobs.projection.job import read_outlook
from tests.jobs.projection.helpers import (
    HORIZON,
    NO_HIRES,
    YEARLY,
    by_year,
    faculty,
    matrix,
    projected,
    random_case,
    school,
)
from tests.support import by_department, sources, summary


def seeds(quick, slow):
    longer = (pytest.param(seed, marks=pytest.mark.slow) for seed in range(quick, quick + slow))
    return pytest.mark.parametrize("seed", [*range(quick), *longer])


def weighted(result, plan):
    return summary(result)[f"Déficit ponderado {plan}"]


class Reference:
    """The horizon for SciPy, with a variable for each year's openings and every limit as stated."""

    def __init__(self, sheets, constants, result):
        staff = matrix(result, "Planta")
        self.shortfall = matrix(result, "Necesidad") - staff
        departments, years = staff.shape
        self.size = size = staff.size
        self.whole = constants["Cargos enteros"] == "sí"
        self.weights = np.repeat([row[2] / 100 for row in sheets["Actividades"][1:]], years)
        in_post = np.tri(years, k=-constants["Años de espera"])
        self.hired = np.kron(np.eye(departments), in_post)
        lost = -np.diff(staff.sum(axis=0), prepend=len(sheets["Profesores"]) - 1)
        pool = [row[1] for row in sheets["Proyección"][1:]] + constants["Reposición"] / 100 * lost
        spent = np.tri(years) if constants["Acumular cargos"] == "sí" else np.eye(years)
        rows, limits = [np.tile(spent, departments)], [spent @ pool]
        for year, row in enumerate(sheets["Proyección"][1:]):
            if len(row) > 3 and row[3]:
                rows.append([80 * np.tile(in_post[year], departments)])
                limits.append([max(0, row[3] - 100 * staff[:, year].sum())])
        for at, (_, offices) in enumerate(sheets.get("Supuestos por departamento", [])[1:]):
            rows.append(self.hired[at * years : (at + 1) * years])
            limits.append(np.maximum(0, offices - staff[at]))
        self.rows, self.limits = np.vstack(rows), np.concatenate(limits)
        self.constraints = [
            LinearConstraint(np.pad(self.rows, ((0, 0), (0, size))), ub=self.limits + 1e-9),
            LinearConstraint(np.hstack([self.hired, np.eye(size)]), lb=self.shortfall.ravel()),
        ]

    def allows(self, opened):
        is_whole = not self.whole or np.array_equal(opened, opened.round())
        fits = (self.rows @ opened.ravel() <= self.limits + 1e-6).all()
        return is_whole and fits and opened.min() >= 0

    def optimum(self):
        """Return the least weighted deficit, and the fewest positions that reach it."""
        none, each = np.zeros(self.size), np.ones(self.size)
        deficit = np.concatenate([none, self.weights])
        options = {
            "integrality": np.concatenate([each * self.whole, none]),
            "bounds": Bounds(0),
            "options": {"mip_rel_gap": 0},
        }
        least = milp(deficit, constraints=self.constraints, **options).fun
        held = [*self.constraints, LinearConstraint(deficit, ub=least + 1e-5 * self.whole + 1e-8)]
        return least, milp(np.concatenate([each, none]), constraints=held, **options).fun


@seeds(8, 80)
def test_the_horizon_is_scipys_optimum_and_never_worse_than_year_by_year(seed):
    sheets, constants = random_case(seed)
    result = projected(sheets, constants)
    reference = Reference(sheets, constants, result)
    for plan in (YEARLY, HORIZON):
        opened = matrix(result, f"Cargos {plan}")
        assert reference.allows(opened)
        left = np.maximum(0, reference.shortfall.ravel() - reference.hired @ opened.ravel())
        assert weighted(result, plan) == approx(reference.weights @ left)
    found = weighted(result, HORIZON), summary(result)[f"Cargos {HORIZON}"]
    assert found == approx(reference.optimum(), abs=1e-4)
    assert weighted(result, HORIZON) <= weighted(result, YEARLY) + 1e-6
    assert weighted(result, YEARLY) <= weighted(result, NO_HIRES)
    assert summary(result)["Estado"] == "Óptimo"


def test_whole_posts_are_searched_for_if_the_vertex_is_not_trusted(monkeypatch):
    expected = projected(school(), {"Cargos enteros": "sí"})["Plan plurianual"]
    monkeypatch.setattr("claustro.jobs.projection.horizon._NEARLY_WHOLE", 0)
    assert projected(school(), {"Cargos enteros": "sí"})["Plan plurianual"] == expected


@seeds(3, 40)
def test_more_positions_never_hurt_the_horizon(seed):
    sheets, constants = random_case(1000 + seed)
    before = weighted(projected(sheets, constants), HORIZON)
    sheets["Proyección"][1 + seed % 3][1] += 0.5 + seed % 4
    assert weighted(projected(sheets, constants), HORIZON) <= before + 1e-6


@seeds(2, 30)
def test_with_a_guarantee_the_horizon_lies_between_the_free_one_and_year_by_year(seed):
    sheets, constants = random_case(2000 + seed)
    result = projected(sheets, {**constants, "Mínimo garantizado": [30, 100][seed % 2]})
    assert Reference(sheets, constants, result).allows(matrix(result, f"Cargos {HORIZON}"))
    free = weighted(projected(sheets, constants), HORIZON)
    assert free - 1e-6 <= weighted(result, HORIZON) <= weighted(result, YEARLY) + 1e-6


@seeds(3, 60)
def test_the_fewest_positions_close_the_deficit_and_fewer_do_not(seed):
    sheets, constants = random_case(3000 + seed)
    result = projected(sheets, constants)
    reference = Reference(sheets, constants, result)
    years = reference.shortfall.shape[1]

    def can_close(positions, closed):
        changed = deepcopy(sheets)
        for row in changed["Proyección"][1:]:
            row[1] = positions
        model = Reference(changed, constants, result)
        most = np.tile([0 if year in closed else np.inf for year in range(years)], 4)
        return milp(
            np.zeros(2 * model.size),
            constraints=model.constraints,
            integrality=np.repeat([model.whole, False], model.size),
            bounds=Bounds(0, np.concatenate([np.full(model.size, np.inf), most])),
        ).success

    for (year, row), is_lasting in product(enumerate(result["Cerrar el déficit"]), (False, True)):
        closed = range(year, years if is_lasting else year + 1)
        fewest = row[f"Cargos por año para {'que no vuelva' if is_lasting else 'cerrarlo'}"]
        assert can_close(1000 if fewest is None else fewest, closed) is (fewest is not None)
        if fewest:
            assert not can_close(fewest - (1 if reference.whole else 1e-3), closed)


def test_admissible_enrolment_leaves_no_deficit_and_a_little_more_does():
    sheets = school()
    sheets["Proyección"][1:] = [[2014, 0, 0]]
    rows = by_department(projected(sheets), "Matrícula admisible")
    for extra, has_deficit in ((0, False), (1, True)):
        sheets["Supuestos por departamento"] = [["Departamento", "Crecimiento"]] + [
            [name, 100 * ((row["2014"] + extra) / row["Inscritos hoy"] - 1)]
            for name, row in rows.items()
        ]
        deficits = matrix(projected(sheets), f"Déficit {NO_HIRES}")
        assert (deficits > 0).ravel().tolist() == [has_deficit] * 3


def test_simulated_retirements_average_to_the_expected_staff():
    outlook = read_outlook(open_book(sources(school())), {})
    staff = np.concatenate(list(outlook.survival.simulated(20_000, seed=7)))
    error = staff.std(axis=0) / np.sqrt(len(staff))
    assert len(staff) == 20_000 and error.max() > 0
    assert (np.abs(staff.mean(axis=0) - outlook.staff) <= 4 * error + 1e-9).all()
    assert (np.diff(staff) <= 1e-12).all()  # nobody comes back


def test_the_band_is_the_binomials():
    """Of 20 who each leave at 30 %, at most 2 leave in 3.5 % of cases, 3 in 10.7 %, 8 in 88.7 %
    and 9 in 95.2 %. At 51 % after two years, 6 is 4.8 %, 13 is 93.1 % and 14 is 97.4 %."""
    result = projected(faculty({"A": (50, 20, [30] * 20)}, [0, 0], "25,30"), {"Simulaciones": 9999})
    first, second = result["Banda del déficit"]
    assert (first[f"Percentil 5 {NO_HIRES}"], second[f"Percentil 95 {NO_HIRES}"]) == (3, 14)
    means = [row[f"Media {NO_HIRES}"] for row in (first, second)]
    assert means == approx([6, 10.2], abs=0.1)
    assert by_year(result, f"Déficit {NO_HIRES}") == approx([6, 10.2])


def test_the_seed_decides_the_band_and_the_order_of_the_rows_decides_nothing():
    result = projected(school())
    backwards = {name: [top, *body[::-1]] for name, (top, *body) in school().items()}
    assert projected(backwards) == result
    other = projected(school(), {"Semilla": 2})
    assert [name for name in result if result[name] != other[name]] == ["Banda del déficit"]
