"""A plan of several years in SciPy, from its sheets and with no code of Claustro's.

It has no variables for the staff. A plan is played forward year by year, and the matrix is read
off from what each decision does alone. Every restriction must be a single row.
"""

from itertools import product

import numpy as np
from scipy.optimize import LinearConstraint, milp

PRICES = {
    "contratados": "Costo de contratación",
    "bajas": "Costo de baja",
    "exceso": "Costo de exceso",
    "media jornada": "Costo de media jornada",
}


def records(sheets, name):
    header, *rows = sheets[name]
    return [dict(zip(header, row, strict=True)) for row in rows]


class Planner:
    def __init__(self, sheets, grade=None):
        self.grade = grade
        self.people = records(sheets, "Personal")
        self.moves = records(sheets, "Transiciones")
        self.courses = records(sheets, "Formación")
        self.needs = records(sheets, "Necesidades")
        self.quotas = records(sheets, "Cuotas")
        self.limits = records(sheets, "Restricciones")
        self.years = sorted({need["Año"] for need in self.needs})
        groups = sorted({row["Grupo"] for row in self.people})
        # A decision is its concept, year, category, group and, for a course, its origin.
        self.prices = {
            (concept, year, row["Categoría"], row["Grupo"], None): row[header]
            for year, row, (concept, header) in product(self.years, self.people, PRICES.items())
            if row[header] is not None
        } | {
            ("formados", year, course["A"], group, course["De"]): course["Costo"]
            for year, course, group in product(self.years, self.courses, groups)
        }

    def best(self, fewest_dismissals=False, whole=False):
        """Return the dismissals and the cost of the best plan, or None if there is no plan."""
        nothing = dict.fromkeys(self.prices, 0)
        at_zero = self.slacks(nothing)
        matrix = np.column_stack([self.slacks(nothing | {key: 1}) - at_zero for key in nothing])
        rows = [LinearConstraint(matrix, lb=-at_zero)]
        dismissals = np.array([key[0] == "bajas" for key in nothing], dtype=float)
        options = {
            "integrality": [whole and key[0] != "exceso" for key in nothing],
            "options": {"mip_rel_gap": 0},
        }
        if fewest_dismissals:
            fewest = milp(dismissals, constraints=rows, **options).fun
            if fewest is None:
                return None
            rows.append(LinearConstraint(dismissals, ub=fewest + (0.01 if whole else 1e-8)))
        found = milp(list(self.prices.values()), constraints=rows, **options)
        return None if found.fun is None else (dismissals @ found.x, found.fun)

    def staffs(self, plan):
        """Return the staff of each category and group at the end of each year."""
        staff = {(row["Categoría"], row["Grupo"]): row["Actual"] for row in self.people}
        by_year = {}
        for year in self.years:
            after = dict.fromkeys(staff, 0.0)
            for (category, group), count in staff.items():
                hired = plan["contratados", year, category, group, None]
                after[category, group] -= plan.get(("bajas", year, category, group, None), 0)
                for move in self.moves:
                    if move["De"] == category:
                        after[move["A"], group] += move["Actuales"] * count
                        after[move["A"], group] += self.rate(move) * hired
                for course in self.courses:
                    if course["De"] == category:
                        trainees = plan["formados", year, course["A"], group, category]
                        after[category, group] -= trainees
                        after[course["A"], group] += course["Permanencia"] * trainees
            by_year[year] = staff = after
        return by_year

    def rate(self, move):
        if self.grade is None or move["Desde"] is None:
            return move["Contratados"]
        return move["Desde"] + self.grade * (move["Hasta"] - move["Desde"])

    def slacks(self, plan):
        """Return all that must not be negative."""
        slacks = []
        for year, staff in self.staffs(plan).items():
            working = dict.fromkeys((category for category, _ in staff), 0)
            for (category, group), count in staff.items():
                half = plan.get(("media jornada", year, category, group, None), 0)
                excess = plan.get(("exceso", year, category, group, None), 0)
                slacks += [count - half, count - half / 2 - excess]
                working[category] += count - half / 2 - excess
            for need in (each for each in self.needs if each["Año"] == year):
                slacks.append(working[need["Categoría"]] - need["Mínimo"])
                if self.pays_for_surplus(need["Categoría"]):
                    slacks.append(-slacks[-1])
            for quota in (each for each in self.quotas if each["Año"] in (None, year)):
                everyone = sum(n for (rank, _), n in staff.items() if rank == quota["Categoría"])
                members = staff[quota["Categoría"], quota["Grupo"]]
                slacks.append(members - quota["Porcentaje"] / 100 * everyone)
            for limit in (each for each in self.limits if each["Año"] in (None, year)):
                slacks.append(limit["Valor"] - self.used(limit, year, plan))
        return np.array(slacks)

    def pays_for_surplus(self, category):
        return any(
            key[0] in ("exceso", "media jornada") and key[2] == category for key in self.prices
        )

    def used(self, limit, year, plan):
        total = 0
        for key, amount in plan.items():
            concept, when, category, group, origin = key
            filters = (("Categoría", category), ("Grupo", group), ("De", origin))
            if amount and when == year and all(limit[h] in (None, v) for h, v in filters):
                if limit["Concepto"] == "costo":
                    total += self.prices[key] * amount
                elif limit["Concepto"] == concept:
                    total += amount
        return total
