"""The goal programme as one dense matrix for SciPy. It shares no code with the product.

It keeps every profile and both deviations of every goal, and takes every budget as hard.
"""

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

# Whether d⁻ and d⁺ count. In a ratio it is the other way round.
COUNTED = {"al menos": (1, 0), "como máximo": (0, 1), "exacto": (1, 1)}
LEVELS = 3
FLAG = "Cuenta como profesor"


def records(sheets, name):
    header, *rows = sheets.get(name, [[]])
    return [dict(zip(header, row, strict=True)) for row in rows]


def selected(selector, profiles):
    """Return 1 for each profile that meets every «Columna=valor», and 0 for the rest."""
    conditions = [part.strip().split("=") for part in selector.split(";")] if selector else []
    return np.array(
        [all(each[name] == value for name, value in conditions) for each in profiles], float
    )


def people_selected(selector, profiles):
    """Return the professors that a selector matches or, if there are none, the other staff."""
    matched = selected(selector, profiles)
    professors = matched * [each.get(FLAG) != "no" for each in profiles]
    return professors if professors.any() else matched


def best_outcome(sheets, whole=False, required=False, by_weights=False):
    """Return each level's deviation and then the cost, or None if there is no plan.

    With `required`, every goal that has a tolerance must fall in its interval.
    """
    departments = records(sheets, "Departamentos")
    profiles = records(sheets, "Perfiles")
    everywhere = list(range(len(departments)))
    goals = []  # each with the departments that it is measured over
    for goal in records(sheets, "Metas"):
        if goal.get("Ámbito") == "toda la universidad":
            goals.append((goal, everywhere))
        else:
            goals += [(goal, [at]) for at in everywhere]
    people = len(departments) * len(profiles)
    size = people + 2 * len(goals)

    def of_profiles(header):
        return np.array([float(profile[header]) for profile in profiles])

    def over_staff(places, coefficients):
        row = np.zeros(size)
        for at in places:
            row[at * len(profiles) : (at + 1) * len(profiles)] = coefficients
        return row

    def equation(places, goal, value):
        """Return the left and right sides of «the goal obtains this value»."""
        if goal["Tipo"] == "suma":
            amounts = selected(goal["Grupo"], profiles) * of_profiles(goal["Base"])
            return over_staff(places, amounts), value
        group = people_selected(goal["Grupo"], profiles)
        if goal["Tipo"] == "cantidad":
            return over_staff(places, group), value
        if goal["Tipo"] == "porcentaje":
            base = people_selected(goal["Base"], profiles)
            return over_staff(places, group - value / 100 * base), 0
        students = sum(float(departments[at][goal["Base"]]) for at in places)
        return over_staff(places, group), students / value

    constraints = []
    for at, department in enumerate(departments):
        needs = {
            "Secciones": float(department["Matrículas"]) / float(department["Alumnos por sección"]),
            "Materias": float(department["Materias de posgrado"]),
            "Tesis": float(department["Tesistas"]),
        }
        for load, need in needs.items():
            constraints.append(LinearConstraint(over_staff([at], of_profiles(load)), lb=need))

    levels = np.zeros((LEVELS, size))
    for number, (goal, places) in enumerate(goals):
        value = float(goal["Valor"])
        direction = -1 if goal["Tipo"] == "alumnos por profesor" else 1
        pair = slice(people + 2 * number, people + 2 * number + 2)
        row, target = equation(places, goal, value)
        row[pair] = 1, -1
        constraints.append(LinearConstraint(row, target, target))
        counted = np.array(COUNTED[goal["Sentido"]][::direction])
        levels[int(goal["Prioridad"]) - 1, pair] = float(goal["Peso"] or 1) * counted
        if required and goal["Tolerancia"]:
            tolerance = direction * float(goal["Tolerancia"])
            row, fewest = equation(places, goal, value - tolerance)
            constraints.append(LinearConstraint(row, lb=fewest))
            row, most = equation(places, goal, value + tolerance)
            constraints.append(LinearConstraint(row, ub=most))

    cost = over_staff(everywhere, of_profiles("Costo"))
    for fund in records(sheets, "Fondos"):
        if fund["Presupuesto"]:
            paid = selected(f"Fondo={fund['Fondo']}", profiles) * of_profiles("Costo")
            spent = over_staff(everywhere, paid)
            constraints.append(LinearConstraint(spent, ub=float(fund["Presupuesto"])))

    objectives = [np.array([100, 10, 1]) @ levels, cost] if by_weights else [*levels, cost]
    integrality = np.arange(size) < people if whole else None
    found = []
    for objective in objectives:
        best = milp(
            objective,
            constraints=constraints,
            integrality=integrality,
            bounds=Bounds(0),
            options={"mip_rel_gap": 0, "presolve": whole},
        )
        if best.fun is None:
            assert best.status == 2 and not found, "only the first level can be infeasible"
            return None
        found.append(best.fun)
        constraints.append(LinearConstraint(objective, ub=best.fun + (1e-5 if whole else 1e-9)))
    return [*levels @ best.x, best.fun] if by_weights else found
