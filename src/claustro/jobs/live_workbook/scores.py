"""Puntuación in formulas: as points to be added up, or as the rules that it stands for."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod

from claustro.faculty.sheets.policy import CEILING, JOINT_CEILING, SCORE, SCORES, SETS, TERM
from claustro.jobs.live_workbook.draft import AGAIN, BLANK, Ref
from claustro.jobs.live_workbook.reading import Reader, Rows
from claustro.jobs.live_workbook.rules import Rules
from claustro.jobs.live_workbook.sets import Sets, variable_number
from claustro.tables.schema.sheet import AnyColumn
from claustro.tables.schema.table import Table

_NO_CEILING = "1E+10"  # more points than any term may have
_MOST_SPARE_RULES = 250


@dataclass(frozen=True)
class Scores:
    rows: Rows
    place: Ref  # for each set: its position in the step of points, or 0
    points: Ref  # for each set


def read_scores(reader: Reader, table: Table, sets: Sets, with_output: bool) -> Scores:
    """Add the step that reads Puntuación, and a column of points to the step of the sets.

    The caller must close the checks of both steps.
    """
    lead = f"Cada fila se busca en {SETS.name}, y cada conjunto debe tener la suya."
    rows = Rows(reader, table, "Los puntos de cada término", lead, sets.key.rows)
    variable = variable_number(rows, sets.names)
    last = sets.output if with_output else sets.output - 1
    term = rows.key(TERM)
    counts = f"AND({variable}>0,{variable}<={last})"
    key = rows.add("Variable y término", f'IF({counts},{variable}&"|"&{term},{BLANK})')
    message = f"El término no figura en {SETS.name}."
    rows.forbid(f"IF({key}={BLANK},0,{sets.key.find(key)}=0)", TERM, message, "Escríbalo igual.")
    rows.forbid(rows.is_repeated(key), TERM, "El término está repetido.", "Deje una sola fila.")
    given = rows.number(SCORE)

    counts = f"AND({sets.variable}>0,{sets.variable}<={last})"
    place = sets.rows.add(f"Lugar en {SCORES.name}", f"IF({counts},{key.find(sets.key)},0)", 0)
    message = f"El término no tiene puntos en {SCORES.name}."
    sets.rows.forbid(f"AND({counts},{place}=0)", TERM, message, "Añada allí su fila.")
    points = sets.rows.add(SCORE.name, f"IF({place}=0,0,{given.at(place)})", 2, otherwise="0")
    return Scores(rows, place, points)


def room_for_rules(term_counts: Sequence[int]) -> int:
    """Return how many combinations there may be: those of one more term, if they are few."""
    count = prod(term_counts)
    return count + min(count // min(term_counts), _MOST_SPARE_RULES)


def rules_from(scores: Scores, sets: Sets, room: int) -> Rules:
    """Add the step with a rule for every combination of terms."""
    ceiling, joint_ceiling = (_ceiling(scores, sets, each) for each in (CEILING, JOINT_CEILING))
    of_sets = sets.rows
    nth = of_sets.add(
        "Variable y orden",
        f"1000*{sets.variable}+SUMPRODUCT(({sets.variable.all}={sets.variable})"
        f"*({of_sets.row.all}<{of_sets.row}))",
        0,
    )
    rung = of_sets.add("Peldaño", f"IF({sets.variable}={sets.output},{scores.points},{BLANK})", 2)
    message = "Otro término de la prioridad pide los mismos puntos."
    of_sets.forbid(of_sets.is_repeated(rung), TERM, message, f"Cambie uno en {SCORES.name}.")

    step = of_sets.draft.step(
        "Reglas",
        f"Las reglas que salen de {SCORES.name}",
        "Hay una por cada combinación de términos. Concluye el término más alto de la prioridad "
        "que sus puntos alcanzan, sin pasar de sus topes. Cada término es su lugar entre los "
        "conjuntos.",
        room,
    )
    counts = [f"COUNTIF({sets.variable.all},{position})" for position in range(1, sets.output)]
    message = f"Los términos dan más de {room} combinaciones, que son las que caben."
    remedy = f"Quite un término, o {AGAIN} a partir de este."
    of_sets.draft.forbid(f"{'*'.join(counts)}>{room}", SETS.name, message, remedy)
    number = step.numbered()
    within = step.add("Existe", f"IF({number}<={'*'.join(counts)},1,0)", 0)
    step.unused = f"{within}=0"
    terms = []
    for position, name in enumerate(sets.names):
        later = "*".join(counts[position + 1 :]) or "1"
        digit = f"MOD(INT(({number}-1)/({later})),{counts[position]})"
        terms.append(step.add(name, nth.position_of(f"{1000 * (position + 1)}+{digit}"), 0))
    total = step.add(SCORE.name, "+".join(map(scores.points.at, terms)), 2)
    alone, joint = (",".join(map(column.at, terms)) for column in (ceiling, joint_ceiling))
    several = "+".join(f"({joint_ceiling.at(term)}<{_NO_CEILING})" for term in terms)
    limit = f"MIN({total},{alone},IF({several}>1,MIN({joint}),{total}))"
    capped = step.add("Puntos, con los topes", limit, 2)
    reached = f"MAX(1,SUMPRODUCT(ISNUMBER({rung.all})*({rung.all}<={capped}+1E-09)))"
    concluded = rung.position_of(f"SMALL({rung.all},{reached})")
    conclusion = step.add("Conjunto que concluye", concluded, 0, strong=True)
    return Rules(number, step.unused, terms, conclusion)


def _ceiling(scores: Scores, sets: Sets, column: AnyColumn) -> Ref:
    """Add to the step of the sets each one's ceiling, as the points of the term that it names."""
    rows = scores.rows
    key = rows.key(column)
    named = sets.key.find(f'"{sets.output}|"&{key}')
    term = rows.add(f"{column.name}: conjunto", f"IF({key}={BLANK},{BLANK},{named})", 0)
    message = f"«{column.name}» no es un término de la prioridad."
    rows.forbid(f"{term}=0", column, message, f"Escríbalo igual que en {SETS.name}.")
    own = term.at(scores.place)
    points = f"IF({own}={BLANK},{_NO_CEILING},{scores.points.at(own)})"
    formula = f"IF({scores.place}=0,{_NO_CEILING},{points})"
    return sets.rows.add(f"{column.name}, en puntos", formula, code='[>=1000000000]"";0.00')
