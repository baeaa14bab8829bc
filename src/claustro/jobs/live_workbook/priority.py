"""Each department's priority in formulas, by whichever method the workbook has."""

from collections.abc import Mapping, Sequence

from claustro.faculty.policy.baremo import Baremo
from claustro.faculty.policy.policy import Policy
from claustro.faculty.sheets import methods
from claustro.faculty.sheets.indicators import INDICATORS
from claustro.faculty.sheets.policy import OUTPUT, RULES, SCORES, SETS
from claustro.jobs.live_workbook import centroid, rules, scores
from claustro.jobs.live_workbook.baremo import scale_of
from claustro.jobs.live_workbook.constants import LiveConstants
from claustro.jobs.live_workbook.departments import ByDepartment
from claustro.jobs.live_workbook.draft import AGAIN, BLANK, Ref
from claustro.jobs.live_workbook.indicators import Figures
from claustro.jobs.live_workbook.reading import Reader
from claustro.jobs.live_workbook.sets import Sets, memberships, read_sets
from claustro.tables.schema.table import Table
from claustro.tables.text import quoted

_FAINT = "1E-09"  # rounding may leave this much where no rule holds
_SLACK = 0.05  # points typed with two decimals may add up to a little over 100


def priorities(
    reader: Reader,
    tables: Mapping[str, Table],
    policy: Policy | None,
    figures: Figures,
    constants: LiveConstants,
) -> Ref:
    """Add the steps of the policy, which is None where every priority is given."""
    if policy is None:
        return _all_given(figures)
    if policy.baremo:
        return _by_baremo(reader, policy.baremo, figures, constants)
    sets = read_sets(reader, tables[SETS.name], policy.criteria.names)
    needed = range(1, sets.output + (not policy.points))
    reader.draft.forbid(
        f"MIN({','.join(f'COUNTIF({sets.variable.all},{position})' for position in needed)})=0",
        SETS.name,
        "Una variable no tiene ningún conjunto.",
        f"Escriba al menos uno para {quoted([*sets.names, OUTPUT][: len(needed)])}.",
    )
    if policy.points:
        return _sum_of_points(reader, tables[SCORES.name], sets, figures, constants)
    return _inferred(reader, tables, policy, sets, figures, constants)


def _all_given(figures: Figures) -> Ref:
    assert figures.given_priority is not None
    rows = figures.departments.step(OUTPUT, "La prioridad", "Viene dada en la hoja Indicadores.")
    rows.forbid(
        f"{figures.given_priority}={BLANK}",
        INDICATORS.name,
        "Falta su «Prioridad», y este libro vivo no lleva reglas.",
        f"Escríbala, o {AGAIN} a partir de este.",
    )
    priority = rows.step.add(OUTPUT, str(figures.given_priority), 2, strong=True)
    rows.close_checks()
    return priority


def _by_baremo(reader: Reader, baremo: Baremo, figures: Figures, constants: LiveConstants) -> Ref:
    constants.require(methods.INFERENCE, [methods.BAREMO])
    scale = scale_of(reader.draft, baremo, figures, constants)
    rows = figures.departments.step(
        OUTPUT,
        "La prioridad, según el baremo",
        f"Todos parten de la «{methods.LEAST_PRIORITY.name}». Cada indicador suma sus puntos "
        "posibles en proporción a su valor, o los va perdiendo si su sentido es «menos».",
    )
    parts = [rows.step.add(methods.LEAST_PRIORITY.name, constants[methods.LEAST_PRIORITY], 2)]
    for axis, value in enumerate(figures.indicators):
        header = f"Puntos de {baremo.indicators[axis].criterion.name}"
        formula = f"IF({value}={BLANK},{BLANK},{scale.points(axis, value)})"
        parts.append(rows.step.add(header, formula, 2))
    return _finished(rows, figures, f"MIN(100,{'+'.join(map(str, parts))})")


def _inferred(
    reader: Reader,
    tables: Mapping[str, Table],
    policy: Policy,
    sets: Sets,
    figures: Figures,
    constants: LiveConstants,
) -> Ref:
    departments, term_count = figures.departments, len(policy.system.output.terms)
    is_sugeno = constants.is_(methods.INFERENCE, methods.SUGENO)
    constants.require(methods.INFERENCE, [methods.MAMDANI, methods.SUGENO])
    constants.require(methods.RULE_ORIGIN, [SCORES.name if policy.scores else RULES.name])
    for method in (rules.IMPLICATION, rules.AGGREGATION, rules.DEFUZZIFIER):
        constants.require(method, [str(method.default)], unless=is_sugeno)
    order = centroid.order_terms(sets, constants, term_count)
    sets.rows.close_checks()
    truths = memberships(sets, figures)
    if policy.scores:
        points = scores.read_scores(reader, tables[SCORES.name], sets, with_output=True)
        room = scores.room_for_rules([len(each.terms) for each in policy.system.inputs])
        read = scores.rules_from(points, sets, room)
        points.rows.close_checks()
        sets.rows.close_checks()
    else:
        truths = rules.with_contraries(sets, truths, departments)
        read = rules.read_rules(reader, tables[RULES.name], sets)
    conclusion, strengths = rules.strengths(sets, read, truths, departments, constants)
    terms = centroid.priority_terms(sets, order, term_count)
    pieces = centroid.pieces_of(terms, is_sugeno)
    levels = centroid.levels(terms, conclusion, strengths, departments, is_sugeno)
    owner, areas, moments = centroid.integrals(terms, pieces, levels, departments, is_sugeno)

    rows = departments.step(
        OUTPUT,
        "La prioridad de cada departamento",
        "Con Mamdani es el centroide de su figura: el momento entre el área. Con Sugeno es la "
        "media de los centroides de los términos, ponderada por sus niveles.",
    )
    own = _own_column(levels, rows)
    area = f"IF({is_sugeno},SUM({own}),{areas.total(owner, rows.number)})"
    weighted = f"SUMPRODUCT({own},{pieces.value.all})"
    moment = f"IF({is_sugeno},{weighted},{moments.total(owner, rows.number)})"
    below = rows.step.add("Área, o suma de niveles", area, 3)
    above = rows.step.add("Momento", moment, 3)
    rows.forbid(
        _unless_given(figures, f"MAX({own})<{_FAINT}"),
        RULES.name if policy.rules and not policy.scores else SETS.name,
        "Ninguna regla se aplica al departamento.",
        "Amplíe los conjuntos para que no dejen huecos, o añada la regla que falta.",
    )
    return _finished(rows, figures, f"{above}/{below}")


def _sum_of_points(
    reader: Reader, table: Table, sets: Sets, figures: Figures, constants: LiveConstants
) -> Ref:
    constants.require(methods.INFERENCE, [methods.POINT_SUM])
    sets.rows.close_checks()
    grades = memberships(sets, figures)
    points = scores.read_scores(reader, table, sets, with_output=False)
    points.rows.close_checks()
    sets.rows.close_checks()
    lead = "Cada indicador aporta los puntos de sus términos, por la pertenencia a cada uno."
    rows = figures.departments.step(OUTPUT, "La prioridad, como suma de puntos", lead)
    own = _own_column(grades, rows)
    parts = []
    for variable, name in enumerate(sets.names, start=1):
        grade = f"({sets.variable.all}={variable})*{own}"
        parts.append(rows.step.add(name, f"SUMPRODUCT({grade}*{points.points.all})", 2))
        message = f"Ningún conjunto de {name} cubre el valor del departamento."
        remedy = "Amplíe los conjuntos para que no dejen huecos."
        rows.forbid(
            _unless_given(figures, f"SUMPRODUCT({grade})<{_FAINT}"), SETS.name, message, remedy
        )
    total = rows.step.add("Suma", "+".join(map(str, parts)), 2)
    remedy = "Cambie los puntos para que el peor caso sume 0 o más, y el mejor, hasta 100."
    is_off = _unless_given(figures, f"OR({total}<-{_SLACK},{total}>{100 + _SLACK})")
    rows.forbid(is_off, SCORES.name, "Sus puntos no suman entre 0 y 100.", remedy)
    _forbid_wider_points(reader, sets, points.points, remedy)
    return _finished(rows, figures, f"MAX(0,MIN(100,{total}))")


def _forbid_wider_points(reader: Reader, sets: Sets, points: Ref, remedy: str) -> None:
    """Check that each indicator's best and worst terms add up to a priority.

    Asignar cargos lets them go further where no value reaches those terms in full, so the points
    may stay as far out as they were.
    """

    def total_of(extreme: str, far: str) -> str:
        """Return the sum of the extremes. Adding `far` puts other variables' zeros behind."""
        return "+".join(
            f"(SUMPRODUCT({extreme}(({sets.variable.all}={position})*({points.all}+{far})))-{far})"
            for position in range(1, sets.output)
        )

    least, most = total_of("MIN", "(-1000000)"), total_of("MAX", "1000000")
    at_first = [reader.draft.cells.value_of(each) for each in (least, most)]
    limits = [each for each in at_first if isinstance(each, int | float)]
    low, high = min(0, *limits) - _SLACK, max(100, *limits) + _SLACK
    message = "Los puntos pueden sumar menos de 0 o más de 100."
    reader.draft.forbid(f"OR({least}<{low:.6f},{most}>{high:.6f})", SCORES.name, message, remedy)


def _own_column(columns: Sequence[Ref], rows: ByDepartment) -> str:
    return f"INDEX({columns[0].through(columns[-1])},0,{rows.number})"


def _unless_given(figures: Figures, fault: str) -> str:
    return f"IF({figures.given_priority}={BLANK},{fault},0)" if figures.given_priority else fault


def _finished(rows: ByDepartment, figures: Figures, formula: str) -> Ref:
    if given := figures.given_priority:
        formula = f"IF({given}={BLANK},{formula},{given})"
    priority = rows.step.add(OUTPUT, formula, 2, strong=True)
    message = "Su prioridad o su déficit no es un número."
    fault = f"NOT(AND(ISNUMBER({priority}),ISNUMBER({figures.deficit})))"
    rows.forbid(fault, rows.step.name, message, "Siga la celda con Rastrear precedentes.")
    rows.close_checks()
    return priority
