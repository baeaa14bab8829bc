"""What holds of every plan, checked on the report's own tables."""

import random
import re
from collections import Counter

import pytest

from benchmarks.teaching import large_department
from claustro.engines.lp.model import Solution, Status
from claustro.engines.lp.solver import Solver
from claustro.jobs.teaching import planner
from claustro.jobs.teaching.job import assign_teaching
from claustro.jobs.teaching.timetable import parse_timetable
from tests.jobs.teaching.helpers import department, taught, teach
from tests.support import case, run, sources, summary

pytestmark = pytest.mark.slow


def assert_is_valid(sheets, result):
    rows = result["Docencia"]
    load, busy = Counter(), Counter()
    for row in rows:
        load[row["Profesor"]] += row["Horas"]
        for day, start, end in parse_timetable(row.get("Horario") or "-").meetings:
            busy.update((row["Profesor"], day, minute) for minute in range(start, end, 15))
    assert max(busy.values(), default=1) == 1
    for row in result["Carga por profesor"]:
        assert load[row["Profesor"]] == row["Carga"] <= row["Capacidad"]
    for who, code, weight, fixed in sheets["Preferencias"][1:]:
        assert taught(result).get((who, code), 0) >= (fixed or 0)
        assert weight != "no" or (who, code) not in taught(result)
    offered = Counter(row[0] for row in sheets["Inscritos"][1:])
    for row in [*rows, *result["Sin cubrir"]]:
        offered[row["Código"]] -= row["Secciones"]
    assert set(offered.values()) == {0}


@pytest.mark.parametrize("seed", range(4))
def test_a_plan_is_valid_whatever_the_order_and_one_more_professor_never_hurts(seed):
    sheets = large_department(7, seed, with_timetables=seed % 2)
    result = teach(sheets)
    assert_is_valid(sheets, result)

    sample = random.Random(seed).sample
    shuffled = {name: [top, *sample(body, len(body))] for name, (top, *body) in sheets.items()}
    assert teach(shuffled) | {"Avisos": []} == result | {"Avisos": []}

    sheets["Profesores"].append(["Nueva", *sheets["Profesores"][1][1:]])
    assert summary(teach(sheets))["Horas cubiertas"] >= summary(result)["Horas cubiertas"]


@pytest.mark.parametrize("solver", ["HiGHS", "CBC"])
def test_a_department_of_60_gets_a_valid_plan_and_its_gap_in_any_time(solver):
    sheets = large_department(60, seed=1, with_timetables=True)
    result = teach(sheets, Solver=solver, **{"Límite de tiempo": 0.01})
    assert_is_valid(sheets, result)
    facts = summary(result)
    assert facts["Estado"] == "Límite de tiempo"
    assert 0 <= facts["Mejora posible en horas cubiertas"] <= facts["Horas sin cubrir"]
    assert facts["Horas cubiertas"] > 5 * facts["Mejora posible en horas cubiertas"]
    assert any("se podrían cubrir hasta" in row["Aviso"] for row in result["Avisos"])
    assert "No se buscó cubrirla" not in {row["Motivo"] for row in result["Sin cubrir"]}


def test_improving_a_few_professors_at_a_time_loses_no_optimum(monkeypatch):
    sheets = large_department(7, seed=1, with_timetables=True)
    usual = summary(teach(sheets))
    monkeypatch.setattr(planner, "_MOST_WITHOUT_WARMING", 0)
    monkeypatch.setattr(planner, "_NEIGHBOURS", 3)
    result = teach(sheets)
    assert_is_valid(sheets, result)
    for fact in ("Estado", "Horas cubiertas", "Peso total", "Mayor carga (% de la capacidad)"):
        assert summary(result)[fact] == usual[fact]


def test_a_solvers_illegal_plan_is_not_believed(monkeypatch):
    def everything(self, model, objective, start=None):
        return Solution(Status.OPTIMAL, model.bounds()[1])

    monkeypatch.setattr(Solver, "solve", everything)
    result = teach(department({"Ana": 10}, {"M1": (6, 1), "M2": (5, 2)}))
    assert taught(result) == {("Ana", "M1"): 1}
    assert summary(result)["Estado"] == "Sin confirmar"
    assert summary(result)["Mejora posible en horas cubiertas"] == 4


def test_departments_that_share_nobody_are_solved_apart_with_progress():
    def groups(sheets):
        steps = []
        assign_teaching(sources(sheets), {}, steps.append)
        return {step.partition(",")[0] for step in steps if step.startswith("repartiendo")}

    sheets = case("escuela")
    assert groups(sheets) == {f"repartiendo {number} de 3" for number in (1, 2, 3)}
    sheets["Preferencias"] = [["Profesor", "Actividad"], ["Docente 1", "IS00029"]]
    assert groups(sheets) == {"repartiendo 1 de 2", "repartiendo 2 de 2"}


@pytest.mark.parametrize("constants", [{}, {"Ssp": 1.5}, {"Secciones": "abiertas", "HC": 27}])
def test_r_is_the_allocations_and_the_causes_add_up_to_the_difference(constants):
    sheets = case("escuela", "docencia")
    sheets["Preferencias"] += [["Docente 6", "IS00029", 9, 5, 1]]
    sheets["Profesores"][0].append("Capacidad")
    sheets["Profesores"][1].append(17)
    result, allocated = teach(sheets, **constants), run(sheets, constants)
    rows = result["Docencia y déficit"]
    wholes = [row for row in rows if row["Área"] == "Todo el departamento"]
    assert {row["Departamento"]: row["R"] for row in wholes} == {
        row["Departamento"]: row["R"] for row in allocated["Resultados"]
    }
    assert sum(row["Horas sin cubrir"] for row in wholes) == summary(result)["Horas sin cubrir"]
    for row in rows:
        parts = re.findall(r"([+−][\d,]+) h", row["Por qué difieren"])
        added = sum(float(part.replace("−", "-").replace(",", ".")) for part in parts)
        assert added == pytest.approx(row["Diferencia"], abs=0.03)

    profiles = result["Perfiles de los cargos"]
    assert Counter((row["Departamento"], row["Dedicación"]) for row in profiles) == Counter(
        {
            (row["Departamento"], kind): row[kind]
            for row in allocated["Cargos"]
            for kind in ("DE", "MT", "TCV")
        }
    )
    left = Counter({row["Código"]: row["Secciones"] for row in result["Sin cubrir"]})
    for row in profiles:
        assert row["Horas"] <= row["Capacidad"]
        for code, count in re.findall(r"(IS\d+) [^:]*: (\d+)", row["Materias que dictaría"]):
            left[code] -= int(count)
    assert min(left.values()) >= 0
    assert any(row["Horas"] for row in profiles)
