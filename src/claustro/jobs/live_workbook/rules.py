"""Reglas in formulas, and how strongly each rule holds for each department."""

from collections.abc import Sequence
from dataclasses import dataclass

from claustro.faculty.sheets import methods
from claustro.faculty.sheets.policy import CONCLUSION, CONNECTIVE, NOT, OR, SETS, TERM, WEIGHT
from claustro.jobs.live_workbook.constants import LiveConstants
from claustro.jobs.live_workbook.departments import Departments
from claustro.jobs.live_workbook.draft import BLANK, NO_ZEROS, Ref, literal
from claustro.jobs.live_workbook.reading import Reader, Rows
from claustro.jobs.live_workbook.sets import Sets, is_wildcard
from claustro.tables.schema.sheet import AnyColumn
from claustro.tables.schema.table import Table

_MORE_RULES = 25
_, _, AND_METHOD, OR_METHOD, IMPLICATION, AGGREGATION, DEFUZZIFIER = methods.PARAMETERS


@dataclass(frozen=True)
class Rules:
    """The columns of a step that has a row for each rule."""

    label: Ref  # how the reader knows the rule
    unused: str  # the condition that a row holds no rule
    conditions: Sequence[Ref]  # each a position in the step of conditions
    conclusion: Ref  # a set's position; blank in a row without a rule
    weight: Ref | None = None
    is_or: Ref | None = None


def read_rules(reader: Reader, table: Table, sets: Sets) -> Rules:
    """Add the step that turns each rule's words into positions."""
    rows = Rows(
        reader,
        table,
        "Las reglas, en números",
        "Cada condición es una fila del paso Condiciones, y la conclusión, un conjunto. Una regla "
        "con «o» se calcula por su contraria: 1 menos el «y» de sus condiciones negadas.",
        len(table) + _MORE_RULES,
    )
    is_or = rows.add("Es «o»", f"IF({rows.choice(CONNECTIVE)}={literal(OR)},1,0)", 0)
    conditions = [
        _condition(rows, table.sheet.column(name), variable, sets, is_or)
        for variable, name in enumerate(sets.names, start=1)
    ]
    key = rows.key(CONCLUSION)
    conclusion = rows.add("Conjunto que concluye", sets.key.find(f'"{sets.output}|"&{key}'), 0)
    rows.forbid(
        f'AND({conclusion}=0,LEFT({key},3)="{NOT} ")',
        CONCLUSION,
        f"Las fórmulas no saben negar la prioridad, como en «{NOT} Alta».",
        "Escriba un término, o calcule con Asignar cargos.",
    )
    _forbid_unknown_term(rows, conclusion, CONCLUSION)
    weight = rows.number(WEIGHT)
    rows.close_checks()
    return Rules(rows.row, rows.step.unused, conditions, conclusion, weight, is_or)


def _condition(rows: Rows, column: AnyColumn, variable: int, sets: Sets, is_or: Ref) -> Ref:
    """Add the position of a condition: among the sets, among their contraries, or the last."""
    count = sets.key.rows
    key = rows.key(column)
    whole_term = sets.key.position_of(f'"{variable}|"&{key}')
    term_after_not = sets.key.position_of(f'"{variable}|"&MID({key},4,255)')
    plain = f"{whole_term}+{count}*{is_or}"
    denied = f"{term_after_not}+{count}*(1-{is_or})"
    otherwise = f'IF(LEFT({key},3)="{NOT} ",IFERROR({denied},0),0)'
    otherwise = f"IF(OR({key}={BLANK},{is_wildcard(rows, key)}),{2 * count + 1},{otherwise})"
    position = rows.add(f"Condición de {column.name}", f"IFERROR({plain},{otherwise})", 0)
    _forbid_unknown_term(rows, position, column)
    return position


def _forbid_unknown_term(rows: Rows, position: Ref, column: AnyColumn) -> None:
    message = f"«{column.name}» no es un término de {SETS.name}."
    rows.forbid(f"{position}=0", column, message, f"Escríbalo igual que en {SETS.name}.")


def with_contraries(sets: Sets, grades: Sequence[Ref], departments: Departments) -> list[Ref]:
    """Add the step with each set's grade and its negation, and return each department's column."""
    count = sets.key.rows
    step = sets.rows.draft.step(
        "Condiciones",
        "Cuánto se cumple cada condición",
        "Primero van las pertenencias; después, sus contrarias, que son 1 menos cada una; y al "
        "final, «cualquiera», que siempre se cumple.",
        2 * count + 1,
    )
    number = step.numbered()
    own = step.add("Conjunto", f"MOD({number}-1,{count})+1", 0)
    name = Ref(grades[0].sheet, grades[0].column - 1, count).at(own)
    named = f'IF({name}={BLANK},{BLANK},IF({number}>{count},"{NOT} ",{BLANK})&{name})'
    label = step.add("Condición", f'IF({number}>{2 * count},"cualquiera",{named})')
    step.unused = f"{label}={BLANK}"
    columns = []
    for header, column in zip(departments.headers(), grades, strict=True):
        grade = f"IF({number}>{count},1-{column.at(own)},{column.at(own)})"
        formula = f"IF({number}>{2 * count},1,{grade})"
        columns.append(step.add(header, formula, code=NO_ZEROS, otherwise="0"))
    return columns


def strengths(
    sets: Sets,
    rules: Rules,
    truths: Sequence[Ref],
    departments: Departments,
    constants: LiveConstants,
) -> tuple[Ref, list[Ref]]:
    """Add the step of strengths. Return its column of conclusions, and each department's."""
    step = sets.rows.draft.step(
        "Fuerzas",
        "La fuerza de cada regla",
        "Es el mínimo de sus condiciones, o su producto si así lo dicen las constantes, por el "
        "peso de la regla. Los ceros no se muestran: solo se ven las reglas que se aplican.",
        rules.label.rows,
    )
    step.add("Regla", str(rules.label), 0)
    conclusion = step.add(
        "Conjunto que concluye", f"IF({rules.unused},0,{rules.conclusion})", code="0;;"
    )
    step.unused = f"{conclusion}=0"
    step.add(CONCLUSION.name, sets.rows.cell(TERM, f"{conclusion}+1"))
    chosen = constants[AND_METHOD]
    is_sugeno = constants.is_(methods.INFERENCE, methods.SUGENO)
    by_product = f'IF({chosen}={BLANK},{is_sugeno},{chosen}="producto")'
    if rules.is_or:
        by_product = f'IF({rules.is_or}=1,{constants[OR_METHOD]}<>"máximo",{by_product})'
    multiplies = step.add("Usa el producto", f"IF({by_product},1,0)", 0)
    # Copies on this sheet keep the formulas of its many cells short.
    conditions = [
        step.add(name, str(each), 0)
        for name, each in zip(sets.names, rules.conditions, strict=True)
    ]
    weighting = ""
    if rules.weight and rules.is_or:
        weight, is_or = (
            step.add(WEIGHT.name, str(rules.weight), 2),
            step.add("Es «o»", str(rules.is_or), 0),
        )
        weighting = f"{weight}*ABS({is_or}-{{}})"
    columns = []
    for header, truth in zip(departments.headers(), truths, strict=True):
        grades = ",".join(truth.at(each) for each in conditions)
        joined = f"IF({multiplies}=1,PRODUCT({grades}),MIN({grades}))"
        formula = weighting.format(joined) if weighting else joined
        columns.append(step.add(header, formula, code=NO_ZEROS, otherwise="0"))
    return conclusion, columns
