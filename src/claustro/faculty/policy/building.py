"""From the tables of a policy, wherever they came from, to the policy."""

from dataclasses import replace
from math import fsum, prod

from claustro.engines.fuzzy.rules import Methods, System
from claustro.faculty.criteria.criterion import Criteria
from claustro.faculty.policy.ladder import Ladder, overlap
from claustro.faculty.policy.points import PointSum
from claustro.faculty.policy.policy import Policy
from claustro.faculty.policy.rule_reading import read_rules, warn_of_contradictions
from claustro.faculty.policy.scores import read_ladder, read_points, rules_table
from claustro.faculty.policy.set_reading import read_variables
from claustro.faculty.policy.terms import read_terms
from claustro.faculty.sheets.methods import INFERENCE, MAMDANI, POINT_SUM
from claustro.faculty.sheets.policy import CONCLUSION, OUTPUT, OUTPUT_RANGE, SCORES
from claustro.tables.limits import MOST_RULES
from claustro.tables.number_text import money, spanish_number
from claustro.tables.problems import Doubt, Problems
from claustro.tables.schema.sheet import Sheet
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say

_MOST_RULES_WRITTEN = 1000  # for a faculty's own indicators; nobody reads more
_TOLERANCE = 0.05  # points typed with two decimals may add up to a little over 100
_LOW_TOTAL = 50


def rule_policy(
    criteria: Criteria,
    sets: Table,
    source: Table,
    methods: Methods,
    rules_sheet: Sheet,
    problems: Problems,
) -> Policy | None:
    """Return the policy of these sets and of `source`, which is Reglas or Puntuación.

    Return None after an error.
    """
    errors_before = len(problems.errors)
    names = [*criteria.names, OUTPUT]
    terms = read_terms(sets, names, problems)
    *inputs, output = read_variables(sets, names, problems, takes_constants=methods.is_sugeno)
    if terms is None:
        return None
    policy = Policy(criteria=criteria, system=System(tuple(inputs), output, (), methods), sets=sets)
    table = source
    if source.sheet.name == SCORES.name:
        ladder = read_ladder(source, terms, problems)
        if ladder is None or len(problems.errors) > errors_before or sets.faulty:
            return None
        policy = replace(policy, scores=source)
        if ladder.rule_count > _most_written(criteria, methods):
            return _unwritten(policy, ladder, source, problems)
        table = rules_table(ladder, terms, rules_sheet)
    rules = read_rules(table, terms, problems)
    for record, rule in enumerate(rules):
        if rule.denies and methods.is_sugeno:
            message = "Con Sugeno no se puede negar la prioridad."
            problems.error(source.at(record, CONCLUSION, message, "Escriba un término."))
    if len(problems.errors) > errors_before or sets.faulty or table.faulty:
        return None
    warn_of_contradictions(table, rules, problems)
    return replace(policy, system=replace(policy.system, rules=tuple(rules)), rules=table)


def _most_written(criteria: Criteria, methods: Methods) -> int:
    return _MOST_RULES_WRITTEN if criteria.are_own and _merges_rules(methods) else MOST_RULES


def _merges_rules(methods: Methods) -> bool:
    """Tell whether the rules of one conclusion act as one, so that they need not be written."""
    return methods.is_sugeno or methods.aggregation == "max"


def _unwritten(policy: Policy, ladder: Ladder, scores: Table, problems: Problems) -> Policy | None:
    """Return the policy that evaluates the ladder itself, or None if that cannot be done."""
    many = say("Salen {} reglas", money(ladder.rule_count))
    or_sum = f"o ponga la constante «{INFERENCE.name}» en «{POINT_SUM}»."
    if not _merges_rules(policy.system.methods):
        message = say("{}, y con tantas {} solo admite la Agregación «máximo».", many, MAMDANI)
        problems.error(scores.overall(message, f"Cambie esa constante, {or_sum}"))
        return None
    if prod(map(overlap, policy.system.inputs)) > MOST_RULES:
        message = say(
            "{}, y los conjuntos se solapan tanto que se aplican demasiadas a la vez.", many
        )
        remedy = f"Use triángulos o trapecios que solo toquen a sus vecinos, {or_sum}"
        problems.error(policy.sets.overall(message, remedy))
        return None
    return replace(policy, ladder=ladder)


def sum_policy(criteria: Criteria, sets: Table, scores: Table, problems: Problems) -> Policy | None:
    """Return the policy whose priority is the sum of the points, or None after an error."""
    errors_before = len(problems.errors)
    terms = read_terms(sets, criteria.names, problems)
    *inputs, output = read_variables(
        sets, [*criteria.names, OUTPUT], problems, takes_constants=True
    )
    points = None if terms is None else read_points(scores, terms, problems)
    if points is None or len(problems.errors) > errors_before or sets.faulty:
        return None
    system = System(tuple(inputs), output, ())
    policy = Policy(criteria=criteria, system=system, sets=sets, scores=scores, points=points)
    ranges = PointSum(inputs, points).ranges(policy.spans)
    least = fsum(low for low, _ in ranges)
    most = fsum(high for _, high in ranges)
    message = say("Los puntos suman de {} a {}", spanish_number(least, 2), spanish_number(most, 2))
    remedy = "Cámbielos para que el peor caso sume 0 o más, y el mejor, hasta 100."
    if least < OUTPUT_RANGE[0] - _TOLERANCE or most > OUTPUT_RANGE[1] + _TOLERANCE:
        problems.error(scores.overall(say("{}, y la prioridad va de 0 a 100.", message), remedy))
        return None
    if most < _LOW_TOTAL:
        message += ", así que a nadie se le sugiere ni la mitad de su déficit."
        problems.warn(Doubt.of(scores.overall(message, "Compruebe su escala: la de 0 a 100.")))
    return policy
