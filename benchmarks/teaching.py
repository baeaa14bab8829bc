"""Repartir docencia against its own models given straight to HiGHS, and on larger inputs."""

import random
import time
from collections.abc import Callable, Sequence
from statistics import median
from unittest.mock import patch

import highspy

from benchmarks.spread import ratios, with_spread
from claustro import jobs
from claustro.engines.lp.model import Coefficients, Floats, Model, Solution
from claustro.engines.lp.solver import Solver
from claustro.engines.lp.solvers import highs
from claustro.jobs.teaching.job import assign_teaching
from claustro.reports.report import Report
from claustro.tables.grid import Cell, Source

RUNS = 3
_WEIGHTS: list[Cell] = ["no", 3, 4, 5]
Sheets = dict[str, list[list[Cell]]]
_OWN_IN_EACH_COPY = ("Departamento", "Nombre", "Profesor", "Cédula", "Código", "Actividad")


def example(copies: int) -> list[Source]:
    """Return the example faculty some times over, each with its own people, courses and posts."""
    found = []
    for table in jobs.template("cargos", with_example=True).tables:
        rows: list[Sequence[Cell]] = list(table.records())
        if table.name == "Constantes":
            rows = [["Cargos disponibles", 28 * copies]]
        elif any(header in _OWN_IN_EACH_COPY for header in table.values):
            rows = [
                [
                    f"{cell} {copy}" if cell and header in _OWN_IN_EACH_COPY else cell
                    for header, cell in zip(table.values, row, strict=True)
                ]
                for copy in range(copies)
                for row in rows
            ]
        found.append(table.sheet.source(rows))
    return found


def large_department(size: int, seed: int, with_timetables: bool) -> Sheets:
    """Return a fictional department that is short of staff, with preferences and vetoes."""
    draw = random.Random(seed)
    areas = [f"Área {number}" for number in range(1 + size // 10)]
    people: list[list[Cell]] = [
        ["Nombre", "Fecha de ingreso", "Dedicación", "Estado", "Departamento", "Área"]
    ]
    courses: list[list[Cell]] = [["Código", "Departamento", "Área", "HCT", "HL", "Límite"]]
    sections: list[list[Cell]] = [["Código", "Sección", "Inscritos", "Horario"]]
    preferences: list[list[Cell]] = [["Profesor", "Actividad", "Peso", "Fijas"]]
    for number in range(size):
        dedication = draw.choice(["DE", "DE", "DE", "MT", "TCV"]) if number else "DE"
        area = areas[number % len(areas)]
        people.append([f"P{number}", "2010-01-01", dedication, "activo", "D", area])
        courses.append([f"M{number}", "D", area, draw.randint(2, 4), draw.randint(0, 3), 100])
        for section in range(draw.randint(1, 4)):
            days, hour = draw.choice(["Lu y Mi", "Ma y Ju", "Vi"]), draw.randint(7, 16)
            timetable = f"{days} {hour}-{hour + 2}" if with_timetables else None
            sections.append([f"M{number}", str(section + 1), 100 - section, timetable])
        for course in draw.sample(range(1, size), 4):
            preferences.append([f"P{number}", f"M{course}", draw.choice(_WEIGHTS), None])
    preferences.append(["P0", "M0", None, 1])
    return {
        "Profesores": people,
        "Materias": courses,
        "Inscritos": sections,
        "Preferencias": preferences,
    }


def models_of(sources: Sequence[Source]) -> list[tuple[highspy.HighsLp, Floats | None]]:
    """Return every model that a run solves, with the plan that it starts from."""
    models = []
    solve = Solver.solve

    def noted(
        self: Solver, model: Model, objective: Coefficients, start: Floats | None = None
    ) -> Solution:
        models.append((highs.as_highs(model, objective), start))
        return solve(self, model, objective, start)

    with patch.object(Solver, "solve", noted):
        assign_teaching(sources, {})
    return models


def straight(models: Sequence[tuple[highspy.HighsLp, Floats | None]]) -> None:
    for model, start in models:
        solver = highs.instance()
        solver.setOptionValue("mip_rel_gap", 0.0)
        solver.passModel(model)
        if start is not None:
            known = highspy.HighsSolution()
            known.col_value = start.tolist()
            solver.setSolution(known)
        solver.run()


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def outcome(report: Report) -> str:
    facts = {row["Concepto"]: row["Valor"] for row in report.as_json()["Resumen"]}
    shown = ("Estado", "Horas cubiertas", "Peso total", "Mejora posible")
    return "; ".join(
        f"{key}: {value}" for key, value in facts.items() if str(key).startswith(shown)
    )


def main() -> None:
    one, ten = example(1), example(10)
    models = models_of(one)
    ours, peers = [], []
    for _ in range(RUNS):
        ours.append(seconds(lambda: assign_teaching(one, {})))
        peers.append(seconds(lambda: straight(models)))
    print(f"20 departments, {len(models)} models: {with_spread(ours)} s of CPU (target: 10)")
    print(f"  over HiGHS alone: {with_spread(ratios(ours, peers))} (target: 3)")
    larger = seconds(lambda: assign_teaching(ten, {}))
    print(f"200 departments: {larger:.1f} s, {larger / median(ours):.1f} times (target: about 10)")
    for with_timetables in (False, True):
        sheets = large_department(60, seed=1, with_timetables=with_timetables)
        start = time.process_time()
        report = assign_teaching([Source.of(name, rows) for name, rows in sheets.items()], {})
        label = "with" if with_timetables else "without"
        spent = time.process_time() - start
        print(f"60 professors, {label} timetables: {spent:.1f} s. {outcome(report)}")


if __name__ == "__main__":
    main()
