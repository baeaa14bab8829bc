"""Each department's priority: the one given, or the one that the rules infer."""

import math
from collections.abc import Sequence

from claustro.faculty.indicators.department import DepartmentFigures
from claustro.faculty.policy.outliers import outlier_doubts
from claustro.faculty.policy.policy import Policy
from claustro.tables.number_text import spanish_number
from claustro.tables.problems import Problem, Problems
from claustro.tables.sentence import joined, say
from claustro.tables.text import listed


def priorities(
    departments: Sequence[DepartmentFigures], policy: Policy, problems: Problems
) -> list[float]:
    """Return each department's priority. One that no rule covers gets NaN, and an error.

    It also warns where an outlier among the departments sets the scale of the others.
    """
    points = {each.name: each.point for each in departments if each.given_priority is None}
    inferred = dict(zip(points, policy.engine.infer(list(points.values())).tolist(), strict=True))
    for name, priority in inferred.items():
        if math.isnan(priority):
            problems.error(gap(say("«{}»", name), points[name], policy))
    if points:  # first, since a main table shows few doubts and this one touches everybody
        problems.warnings[:0] = outlier_doubts(departments, policy)
    found = []
    for department in departments:
        if department.given_priority is None:
            found.append(inferred[department.name])
        else:
            found.append(department.given_priority)
    return found


def gap(subject: str, point: Sequence[float], policy: Policy) -> Problem:
    """Return why no rule fires at a point: a value in no set, or a combination with no rule.

    `subject` names the case in the message, and is made with `say` if it quotes the user's data.
    """
    names = [variable.name for variable in policy.system.inputs]
    values = [
        say("{} = {}", name, spanish_number(x, 2)) for name, x in zip(names, point, strict=True)
    ]
    active = [v.active_terms([x])[0] for v, x in zip(policy.system.inputs, point, strict=True)]
    if uncovered := [value for value, terms in zip(values, active, strict=True) if not terms]:
        remedy = "Amplíe los conjuntos para que no dejen huecos."
        if policy.criteria.are_own:
            remedy += " Si el valor pasa del último, puede darle un Tope en Criterios."
        template = "Ninguna regla se aplica a {}, porque ningún conjunto cubre {}."
        return policy.sets.overall(say(template, subject, listed(uncovered, "ni")), remedy)
    wanted = [
        say("{} «{}»", name, terms[0].name) for name, terms in zip(names, active, strict=True)
    ]
    return (policy.rules or policy.sets).overall(
        say("Ninguna regla se aplica a {} ({}).", subject, joined("; ", values)),
        say("Añada una regla, con peso mayor que 0, para {}.", listed(wanted)),
    )
