"""Optima known from elsewhere: a separate formulation, OR-Library, and brute force."""

import itertools
import random
from collections import Counter
from fractions import Fraction

import pytest

from tests.jobs.teaching.helpers import department, teach
from tests.support import case, public, summary


@pytest.mark.parametrize(
    ("folders", "solver", "expected"),
    [
        (["escuela"], "HiGHS", [824, 559, 74]),
        pytest.param(["escuela", "docencia"], "HiGHS", [823, 560, 145], marks=pytest.mark.slow),
        pytest.param(["escuela", "docencia"], "CBC", [823, 560, 145], marks=pytest.mark.slow),
    ],
)
def test_the_school(folders, solver, expected):
    """The figures come from a separate formulation of the model in SciPy."""
    sheets = case(*folders)
    del sheets["Actividades"]
    facts = summary(teach(sheets, Solver=solver))
    assert next(iter(facts.items())) == ("Estado", "Óptimo")
    assert [facts["Horas cubiertas"], facts["Horas sin cubrir"], facts["Peso total"]] == expected


@pytest.mark.slow
@pytest.mark.parametrize("path", public("gap", "gap1.txt"))
def test_the_published_optima_of_or_librarys_generalised_assignment(path):
    numbers = map(int, path.read_text().split())
    found = []
    for _ in range(next(numbers)):
        agents, jobs = range(next(numbers)), range(next(numbers))
        pairs = list(itertools.product(agents, jobs))
        profit, resource = ({pair: next(numbers) for pair in pairs} for _ in range(2))
        sheets = department(
            {f"P{agent}": next(numbers) for agent in agents},
            {f"M{job}": (10, 1) for job in jobs},
            [(f"P{a}", f"M{j}", profit[a, j], resource[a, j]) for a, j in pairs],
        )
        facts = summary(teach(sheets))
        assert (facts["Estado"], facts["Horas sin cubrir"]) == ("Óptimo", 0)
        found.append(facts["Peso total"])
    assert found == [336, 327, 339, 341, 326]


SLOTS = {"Lu 8-10": {8, 9}, "Lu 9-11": {9, 10}, "Lu 10-12": {10, 11}, "Lu 14-15": {14}}


class Tiny:
    """Three professors in one or two departments, and a judge of plans that shares no code."""

    def __init__(self, seed):
        self.random = draw = random.Random(seed)
        self.is_timed = seed % 2
        self.home = {"P0": "D", "P1": "D", "P2": draw.choice("DE")}
        self.capacity = {who: draw.choice([6, 9, 12, 16]) for who in self.home}
        self.most = {who: draw.choice([None, None, 1, 2]) for who in self.home}
        self.away = {who: draw.choice([None, None, *SLOTS]) for who in self.home}
        self.owner = {"M0": "D", "M1": "D", "M2": self.home["P2"], "PR": "D"}
        self.hours = {code: draw.randint(2, 7) for code in self.owner}
        codes = ["M0", "M1", "M2", draw.choice(["M0", "M1"]), draw.choice(["M0", "M2"])]
        self.sections = [(code, draw.choice([*SLOTS]) if self.is_timed else None) for code in codes]
        self.sections.append(("PR", None))
        self.listed = {
            pair: (
                draw.choice(["no", -1, 0, 2, 3, 3]),
                draw.choice([None, None, 3, 5]),
                draw.choice([0] * 9 + [1]),
            )
            for pair in itertools.product(self.home, self.owner)
            if draw.random() < 0.45
        }
        self.previous = Counter()
        if seed % 3 == 0:
            self.previous.update((draw.choice([*self.home]), code) for code in codes)

    def sheets(self):
        people = {
            who: {
                "Departamento": self.home[who],
                "Capacidad": self.capacity[who],
                "Máximo de materias": self.most[who],
                "No disponible": self.away[who],
            }
            for who in self.home
        }
        courses = {
            code: (self.hours[code], [slot for own, slot in self.sections if own == code], home)
            for code, home in self.owner.items()
            if code != "PR"
        }
        sheets = department(people, courses, [(*pair, *row) for pair, row in self.listed.items()])
        sheets["Proyectos"] = [["Código", "Departamento", "Área", "Horas"]]
        sheets["Proyectos"].append(["PR", "D", "A", self.hours["PR"]])
        sheets["Docencia vigente"] = [["Profesor", "Código", "Secciones"]]
        sheets["Docencia vigente"] += [[*pair, count] for pair, count in self.previous.items()]
        return sheets

    def costs(self, given):
        """Return what each level makes of some (professor, code, slot), or None if illegal."""
        pairs = Counter((who, code) for who, code, _ in given)
        if any(pairs[pair] < row[2] for pair, row in self.listed.items()):
            return None
        weight, load, busy = 0, Counter(), Counter()
        for who, code, slot in given:
            usual = (1, None) if self.home[who] == self.owner[code] else ("no", None)
            own_weight, own_hours, *_ = self.listed.get((who, code), usual)
            if own_weight == "no" or SLOTS.get(slot, set()) & SLOTS.get(self.away[who], set()):
                return None
            weight += own_weight
            load[who] += own_hours or self.hours[code]
            busy.update((who, hour) for hour in SLOTS.get(slot, ()))
        courses = Counter(who for who, code in pairs if code != "PR")
        if max(busy.values(), default=0) > 1 or any(
            load[who] > self.capacity[who] or courses[who] > (self.most[who] or 9)
            for who in self.home
        ):
            return None
        greatest = Counter()
        for who, home in self.home.items():
            greatest[home] = max(greatest[home], Fraction(load[who], self.capacity[who]))
        return {
            "horas": -sum(self.hours[code] for _, code, _ in given if code != "PR"),
            "cambios": (self.previous - pairs).total(),
            "preferencias": -weight,
            "carga": greatest.total(),
            "materias": courses.total(),
        }

    def best(self, levels):
        found = []
        for takers in itertools.product([None, *self.home], repeat=len(self.sections)):
            pairs = zip(takers, self.sections, strict=True)
            if costs := self.costs([(who, *section) for who, section in pairs if who]):
                found.append([costs[level] for level in levels])
        return min(found, default=None)

    def given_in(self, result):
        slots = {"Lu {}:00-{}:00".format(*slot[3:].split("-")): slot for slot in SLOTS}
        return [
            (row["Profesor"], row["Código"], slots.get(row.get("Horario")))
            for row in result["Docencia"]
            for _ in range(row["Secciones"])
        ]


@pytest.mark.parametrize(
    "seed", [*range(6), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(6, 100))]
)
def test_every_level_is_that_of_brute_force(seed):
    tiny = Tiny(seed)
    levels = ["horas", "cambios", *tiny.random.sample(["preferencias", "carga", "materias"], 3)]
    if seed % 5 == 4:
        levels = ["cambios", "preferencias", "materias", "carga"]
    result, best = teach(tiny.sheets(), order=", ".join(levels)), tiny.best(levels)
    if best is None:
        assert summary(result)["Estado"] == "Infactible"
        assert result["Conflicto"][0]["Hoja"] == "Preferencias"
        return
    given = tiny.given_in(result)
    assert not Counter((code, slot) for _, code, slot in given) - Counter(tiny.sections)
    assert summary(result)["Estado"] == "Óptimo"
    assert [tiny.costs(given)[level] for level in levels] == best
