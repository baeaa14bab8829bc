"""Each feature on a department small enough to solve by hand."""

from dataclasses import replace

import pytest

from claustro import InputError
from claustro.engines.lp import interchange, levels
from claustro.engines.lp.model import Solution, SolverFailure, Status
from claustro.engines.lp.solver import Solver
from claustro.jobs.goal_plan import planner
from claustro.jobs.goal_plan.job import plan
from tests.engines.lp.oracle import best_value
from tests.jobs.goal_plan.helpers import outcome, run, small, staff
from tests.support import case, column, put, sources, summary, warned


def goal(kind, group, base, sense, value, tolerance=None, level=1, department=None, name=None):
    return [
        name or f"{group} {value}",
        department,
        kind,
        group,
        base,
        sense,
        value,
        tolerance,
        level,
        1,
    ]


def ratio(sense, value, **more):
    return goal("alumnos por profesor", None, "Alumnos", sense, value, **more)


SENIORS = goal("porcentaje", "Categoría=Titular", None, "al menos", 50)


def with_b(sheets):
    sheets["Departamentos"].append(["B", 60, 10, 0, 0, 40])
    return sheets


def test_a_rank_goal_is_a_share_of_its_regime():
    """As many part-timers as others: 2·4 + 4 = 12 sections, and a quarter of 4 are seniors."""
    half_part_time = goal("porcentaje", "Régimen=MT", None, "exacto", 50)
    rank = goal("porcentaje", "Régimen=DE; Categoría=Titular", "Régimen=DE", "exacto", 25)
    result = run(small(half_part_time, rank))
    assert staff(result) == {("A", "Joven"): 3, ("A", "Mayor"): 1, ("A", "Parcial"): 4}
    assert column(result, "Obtenido", "Logro") == [50, 25]


@pytest.mark.parametrize(("sense", "people"), [("como máximo", 10), ("al menos", 6)])
def test_a_ratios_sense_is_read_as_students_per_professor(sense, people):
    """At most 10 students each takes 100/10. At least 10 is met by the 12/2 that must teach."""
    result = run(small(ratio(sense, 10)))
    assert (summary(result)["Profesores"], outcome(result)[0]) == (people, 0)


def test_a_goal_that_names_a_department_replaces_the_general_one_there():
    """A has 100/10 professors, and B 40/5."""
    goals = ratio("exacto", 10, name="R"), ratio("exacto", 5, name="r", department="b")
    result = run(with_b(small(*goals)))
    assert column(result, "Profesores", "Logro") == [10, 8]


def test_loads_and_costs_by_department():
    """A takes 12/4 part-timers at 8, and B 6/6 seniors at 12."""
    sheets = with_b(small(ratio("al menos", 1)))
    sheets["Cargas"] = [
        ["Departamento", "Perfil", "Secciones", "Costo"],
        ["B", "Mayor", 6, 12],
        ["A", "Parcial", 4, None],
    ]
    result = run(sheets)
    assert (staff(result), outcome(result)) == ({("A", "Parcial"): 3, ("B", "Mayor"): 1}, [0, 36])


@pytest.mark.parametrize(
    ("level", "expected"),
    [
        (None, [2, 80]),  # hard: 5 juniors and 1 senior, 2 short of half
        (1, [0, 2, 80]),
        (3, [0, 40, 120]),  # after the goal: 3 and 3, and the excess in money
    ],
)
def test_hard_and_soft_budgets(level, expected):
    assert outcome(run(small([*SENIORS[:8], 2, 1], budget=80, level=level))) == expected


def test_a_budget_that_shares_a_level_counts_in_professors():
    """A senior for a junior mends 1 and costs 20, which is 1.25 of the mean cost of 16."""
    result = run(small(SENIORS, budget=80, level=1))
    assert outcome(result) == [2, 80]
    assert warned(result, "a razón de 16") == [("Fondos", "B2")]


def test_weights_can_trade_what_levels_cannot():
    """Three seniors short weigh 3·20. In one sum, each senior saves 20 and adds only 10."""
    no_seniors = [*goal("porcentaje", "Categoría=Titular", None, "como máximo", 0)]
    sheets = small(no_seniors, [*SENIORS[:8], 2, 20])
    assert outcome(run(sheets)) == [0, 60, 60]
    assert outcome(run(sheets, Método="pesos")) == [3, 0, 120]


def test_whole_people_are_not_rounded():
    """11 sections: 5.5 juniors round to 6 at 60, but 5 and a part-timer cost 58."""
    sheets = put(small(ratio("al menos", 1)), "Departamentos!B2", 110)
    assert staff(run(sheets, Enteros="sí")) == {("A", "Joven"): 5, ("A", "Parcial"): 1}


def test_a_ceiling_on_spare_capacity():
    """12·1.25 sections fit at most 15 part-timers, which is 5 short of 100/5."""
    result = run(small(ratio("exacto", 5)), Holgura_de_secciones=25)
    assert (result["Capacidad"][0]["Capacidad"], outcome(result)[0]) == (15, 5)


def test_nobody_is_dismissed_and_hires_are_listed():
    """Today's three teach 6 sections, and 3 juniors at 10 the other 6."""
    sheets = small(ratio("al menos", 1))
    sheets["Planta actual"] = [
        ["Departamento", "Perfil", "Profesores"],
        ["A", "Mayor", 2],
        ["A", "Joven", 1],
    ]
    result = run(sheets)
    assert staff(result) == {("A", "Joven"): 4, ("A", "Mayor"): 2}
    assert [list(row.values()) for row in result["Contrataciones"]] == [["A", "Joven", 1, 3, 30]]
    put(sheets, "Planta actual!C2", 9)
    conflict = run(sheets, Holgura_de_secciones=0)["Conflicto"]
    assert [row["Tipo"] for row in conflict] == ["planta actual", "holgura"]


def test_a_users_sheet_called_planta_is_not_passed_over_as_a_result():
    sheets = small(SENIORS) | {
        "Planta": [["Departamento", "Perfil", "Profesores"], ["A", "Mayor", 2]]
    }
    assert warned(run(sheets), "no usa esta hoja") == [("Planta", "")]


def test_every_department_without_a_plan_is_named():
    sheets = with_b(small(ratio("exacto", 50, tolerance=10)))
    put(sheets, "Departamentos!E3", 3)
    result = run(sheets, Intervalos="exigir")
    assert [(row["Departamento"], row["Hoja"], row["Celda"]) for row in result["Conflicto"]] == [
        ("A", "Departamentos", "B2"),
        ("A", "Metas", "H2"),
        ("B", "Departamentos", "E3"),  # no profile supervises theses
    ]


def two_funds(first, second):
    sheets = put(small(ratio("al menos", 1), budget=first), "Perfiles!H4", "Becas")
    sheets["Fondos"].append(["Becas", second, None])
    return sheets


def test_either_of_two_funds_could_mend_it():
    """Becas buys 2 sections, leaving 10 at 5 each; or Nómina buys 8, leaving 4 at 8 each."""
    options = run(two_funds(40, 16))["Presupuesto mínimo"]
    assert [(row["Opción"], row["Fondo"], row["Mínimo"]) for row in options] == [
        (1, "Nómina", 50),
        (2, "Becas", 32),
    ]


def test_two_funds_that_must_both_rise():
    """The sections take 6 juniors at 10, and the theses 4 part-timers at 8."""
    sheets = two_funds(10, 10)
    put(put(sheets, "Departamentos!E2", 4), "Perfiles!F4", 1)
    put(sheets, "Perfiles!D4", 0)
    options = run(sheets)["Presupuesto mínimo"]
    assert [(row["Opción"], row["Mínimo"]) for row in options] == [(1, 60), (1, 32)]


def test_the_curve_says_what_each_sum_buys():
    """From 6 juniors to 3 and 3 seniors, each exchange costs 20."""
    curve = run(small(SENIORS), Curva="sí", Puntos_de_la_curva=4)["Curva de presupuesto"]
    assert [(row["Presupuesto"], row["Desvío 1"]) for row in curve] == [
        (60, 3),
        (80, 2),
        (100, 1),
        (120, 0),
    ]
    assert curve[1]["Qué se gana"] == "El desvío de la prioridad 1 baja en 1,00."


def test_adjusting_counts_an_ignored_deviation_and_stops():
    """No seniors is below 40 to 60 %. Half of 6 cost 3·10 + 3·30, which 60 cannot pay."""
    cap = goal("porcentaje", "Categoría=Titular", None, "como máximo", 50, tolerance=10)
    result = run(small(cap), Intervalos="ajustar")
    assert [(row["Intento"], row["Alternativa"]) for row in result["Ajustes"]] == [(1, 2)]
    assert (column(result, "Aceptable", "Logro"), outcome(result)) == (["sí"], [0, 120])
    result = run(small(cap, budget=60), Intervalos="ajustar", Intentos=3)
    assert column(result, "Alternativa", "Ajustes") == [2, 1, None]
    assert "No existe" in summary(result)["Plan aceptable"]


@pytest.mark.parametrize(
    ("budget", "together", "cost"), [(None, 1, 190), (1000, 1, 190), (100, 2, 90)]
)
def test_departments_are_solved_together_only_where_a_budget_binds(
    monkeypatch, budget, together, cost
):
    """Alone, A costs 3·30 + 3·10 and B 2·30 + 10. Within 100, a senior does not fit: 9·10."""
    sizes = []
    real = planner.GoalProgramme

    def spy(university, departments, *rest):
        sizes.append(len(departments))
        return real(university, departments, *rest)

    monkeypatch.setattr(planner, "GoalProgramme", spy)
    result = run(with_b(small(SENIORS, budget=budget)), Enteros="sí")
    assert max(sizes) == together
    assert summary(result)["Costo total"] == cost


def test_a_plan_stopped_by_the_limit_says_so_with_its_gap(monkeypatch):
    """The plan costs 3·30 + 3·10, which is 20 over the solver's bound."""
    real = Solver.solve

    def stopped(self, *arguments):
        return replace(real(self, *arguments), status=Status.TIME_LIMIT, bound=100.0)

    monkeypatch.setattr(levels.Solver, "solve", stopped)
    result = run(small(SENIORS))
    assert (summary(result)["Estado"], summary(result)["Brecha del costo"]) == (
        "Límite de tiempo",
        20,
    )
    assert warned(result, "el plan es válido, pero puede no ser el mejor")
    monkeypatch.setattr(levels.Solver, "solve", lambda *_: Solution(Status.TIME_LIMIT))
    result = run(small(SENIORS))
    assert (summary(result)["Estado"], "Planta" in result) == ("Límite de tiempo", False)
    assert "sin hallar un plan ni descartar" in summary(result)["Motivo"]
    assert next(iter(run(small(SENIORS), Curva="sí"))) == "Resumen"


def test_a_plan_that_is_not_proven_best_says_so(monkeypatch):
    real = Solver.solve

    def unproven(self, *arguments):
        return replace(real(self, *arguments), status=Status.UNPROVEN)

    monkeypatch.setattr(levels.Solver, "solve", unproven)
    result = run(small(SENIORS))
    assert summary(result)["Estado"] == "Sin confirmar"
    assert warned(result, "no se pudo comprobar que sea el mejor")


def test_a_failure_of_both_solvers_is_a_problem_in_the_profiles(monkeypatch):
    def failing(*_):
        raise SolverFailure

    monkeypatch.setattr(Solver, "solve", failing)
    with pytest.raises(InputError) as raised:
        run(small(SENIORS))
    (problem,) = raised.value.problems
    assert problem.sheet == "Perfiles"
    assert problem.message == "Ni CBC ni HiGHS dieron un plan que pase la comprobación."
    assert "tamaños muy dispares" in problem.remedy


@pytest.mark.parametrize("whole", ["no", "sí"])
@pytest.mark.parametrize("method", ["prioridades", "pesos"])
def test_the_export_holds_each_level_at_what_the_plan_reaches(method, whole):
    """No part-timers, and as many seniors as 100 pays: 2·30 + 4·10. Unheld, 6 juniors cost 60."""
    no_part_time = goal("porcentaje", "Régimen=MT", None, "como máximo", 0)
    sheets = small(no_part_time, [*SENIORS[:8], 2, 1], budget=100)
    report = plan(sources(sheets), {"Método": method, "Enteros": whole})
    exported = interchange.parse(report.export(".lp"), ".lp")
    assert best_value(exported) == pytest.approx(100, abs=1e-3)


FAULTS = [
    ("Metas!D2", "Regimn=40h", "¿Quiso decir «Régimen»?"),
    ("Metas!D3", "Régimen=40 h", "¿Quiso decir «40h»?"),
    ("Metas!D4", "Régimen=Becario; Posgrado=sí", "Ningún perfil cumple"),
    ("Metas!D5", "Régimen<>DE", "No se entiende"),
    ("Metas!D6", "", "necesita un grupo"),
    ("Metas!E7", "Régimen=X", "Ningún perfil tiene «X»"),
    ("Metas!E8", "Alumnos pregrado", "¿Quiso decir «Alumnos de pregrado»?"),
    ("Metas!H9", 10, "tan grande como el Valor"),
    ("Metas!G8", "20 %", "no va un porcentaje"),
    ("Metas!B3", "Z", "No figura en Departamentos"),
    ("Metas!A5", "régimen 24H", "ya está en A4"),
    ("Perfiles!J5", "Nomna", "¿Quiso decir «Nómina»?"),
    ("Departamentos!G3", "treinta", "No es un número"),
    ("Departamentos!C4", 0, "cero"),
]


def test_every_fault_at_once_each_at_its_cell():
    sheets = case("metas")
    for reference, value, _ in FAULTS:
        put(sheets, reference, value)
    put(sheets, "Fondos!C2", 1)
    with pytest.raises(InputError) as raised:
        run(sheets)
    found = {f"{p.sheet}!{p.cell}": f"{p.message} {p.remedy}" for p in raised.value.problems}
    assert found.keys() == {reference for reference, _, _ in FAULTS} | {"Fondos!B2"}
    assert [reference for reference, _, words in FAULTS if words not in found[reference]] == []


def test_the_curves_fund_must_be_one_of_the_funds():
    curve = run(two_funds(None, None), Curva="sí", Fondo_de_la_curva="becas")
    # Juniors are cheaper, so Becas need pay nothing; Nómina's curve would end at 60.
    assert column(curve, "Presupuesto", "Curva de presupuesto") == [0]
    with pytest.raises(InputError, match=r"No figura en Fondos\. ¿Quiso decir «Becas»\?"):
        run(two_funds(None, None), Fondo_de_la_curva="Bekas")


def test_a_share_cannot_pass_the_whole():
    with pytest.raises(InputError, match=r"celda G2.*Pasa del 100"):
        run(put(small(SENIORS), "Metas!G2", 140))


def test_a_selector_takes_alternatives_and_a_group_outside_its_base_is_flagged():
    """Juniors may be half of the 6 full-timers, so the other 3 are seniors."""
    result = run(
        small(goal("porcentaje", "perfil = joven | parcial", "Régimen=DE", "como máximo", 50))
    )
    assert staff(result) == {("A", "Joven"): 3, ("A", "Mayor"): 3}
    assert warned(result, "no están en la base") == [("Metas", "D2")]
