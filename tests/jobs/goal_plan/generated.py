"""Random universities with every kind of goal, support staff and two funds."""

import random

from tests.jobs.goal_plan.helpers import GOALS_HEADER, small
from tests.jobs.goal_plan.oracle import best_outcome

SENSES = ("al menos", "como máximo", "exacto")


def varied_university(seed, departments):
    """Return sheets in which budgets, goals of the whole university, or both, join departments."""
    rng = random.Random(seed)
    sheets = small()
    sheets["Departamentos"][1:] = [
        [f"D{at}", rng.randint(50, 400), 20, rng.randint(0, 6), rng.randint(0, 6), students]
        for at in range(departments)
        for students in [rng.randint(40, 200)]
    ]
    sheets["Perfiles"] = _profiles(rng)
    goals = [_goal(rng, f"m{at}", level, departments) for at, level in enumerate((1, 1, 2, 3))]
    sheets["Metas"] = [[*GOALS_HEADER, "Ámbito"], *goals]
    sheets["Fondos"].append(["Becas", None, None])
    free = best_outcome(sheets)[-1]
    if rng.random() < 0.85:
        sheets["Fondos"][1][1] = round(free * rng.uniform(0.5, 1.0))
    if rng.random() < 0.4:
        sheets["Fondos"][2][1] = round(free * rng.uniform(0.02, 0.3))
    return sheets


def _profiles(rng):
    header = ["Perfil", "Régimen", "Secciones", "Materias", "Tesis", "Costo", "Fondo", "Puntos"]
    step = rng.choice([1, 1000])
    rows = [[*header, "Cuenta como profesor"]]
    for name in ("Pa", "Pb", "Qa", "Qb", "Ra"):
        loads = [rng.randint(1, 5), rng.randint(0, 3), rng.randint(1, 3)]
        fund = "Becas" if name == "Ra" else "Nómina"
        cost = rng.randrange(10_000, 80_000, step)
        rows.append([name, name[0], *loads, cost, fund, rng.randint(0, 12) / 4, "sí"])
    return [*rows, ["Técnico", "P", 0, 0, 0, rng.randrange(8000, 20_000, step), "Nómina", 1, "no"]]


def _goal(rng, name, level, departments):
    is_shared = rng.random() < 0.25
    size = departments if is_shared else 1
    group = f"Régimen={rng.choice('PQR')}"
    kind, group, base, value = rng.choice(
        [
            ("porcentaje", group, None, rng.randint(15, 60)),
            ("porcentaje", "Perfil=Técnico", None, rng.randint(15, 60)),
            ("alumnos por profesor", group, "Alumnos", rng.randint(8, 30)),
            ("cantidad", group, None, size * rng.randint(2, 7)),
            ("suma", None, "Puntos", size * rng.randint(5, 20)),
        ]
    )
    scope = "toda la universidad" if is_shared else None
    tolerance = 0.4 * value if rng.random() < 0.3 else None
    weight = rng.randint(1, 3)
    return [
        name,
        None,
        kind,
        group,
        base,
        rng.choice(SENSES),
        value,
        tolerance,
        level,
        weight,
        scope,
    ]
