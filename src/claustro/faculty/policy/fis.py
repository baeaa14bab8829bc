"""The policy to and from a MATLAB .fis."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from claustro.engines.fuzzy.fis_writing import as_text
from claustro.engines.fuzzy.rules import Rule, System
from claustro.engines.fuzzy.sets import LinguisticVariable
from claustro.engines.fuzzy.shapes import LINEAR
from claustro.faculty.policy.points import PointSum, adds_up_to_one
from claustro.faculty.policy.policy import Policy
from claustro.faculty.sheets.indicators import INDICATOR_MEANINGS
from claustro.faculty.sheets.methods import as_constants
from claustro.faculty.sheets.policy import AND, KINDS, NOT, OR, OUTPUT, OUTPUT_RANGE, WILDCARD
from claustro.faculty.workbook import open_book
from claustro.tables.grid import Cell, Source
from claustro.tables.limits import MOST_RULES
from claustro.tables.number_text import money
from claustro.tables.problems import FileError
from claustro.tables.sentence import say
from claustro.tables.text import counted, label_key, listed

_FORMS = {kind: form for form, kind in KINDS.items()}

_EVALUATING_COMMAND = "Su orden es «claustro inferir»."


def as_rules(policy: Policy) -> System:
    """Return the policy as a system with its rules written out, or raise FileError."""
    system = policy.system
    if policy.points:
        if not all(map(adds_up_to_one, system.inputs, policy.spans)):
            raise FileError(
                "Una suma de puntos solo puede escribirse como reglas si las pertenencias de cada "
                "indicador suman 1. Haga que cada conjunto empiece a bajar donde sube el siguiente."
            )
        return PointSum(system.inputs, policy.points).as_sugeno()
    if policy.ladder is None:
        return system
    if policy.rule_count > MOST_RULES:
        raise FileError(
            f"La política equivale a {money(policy.rule_count)} reglas, y se escriben hasta "
            f"{money(MOST_RULES)}. Con la Inferencia «Suma de puntos» basta una por término."
        )
    return replace(system, rules=tuple(policy.ladder.rules()))


def exported(policy: Policy) -> str:
    """Return the policy as .fis text, or raise FileError. An input's range is its indicator's."""
    system = as_rules(policy)
    pairs = zip(system.inputs, policy.spans, strict=True)
    inputs = tuple(replace(each, low=low, high=high) for each, (low, high) in pairs)
    return as_text("prioridad", [replace(system, inputs=inputs)])


def imported(
    file: str, systems: Sequence[System], sources: Sequence[Source] = ()
) -> tuple[list[Source], Mapping[str, Cell]]:
    """Return Conjuntos, Reglas and the constants that a .fis file's systems stand for.

    `sources` are the other inputs, whose Criterios may name the indicators. It raises FileError
    unless there is one system, with an input for each indicator.
    """
    system = systems[0]
    check_fits_sheets(file, system)
    book = open_book(sources)
    names = book.own_criteria.names if book.own_criteria else list(INDICATOR_MEANINGS)
    if len(systems) > 1 or len(system.inputs) != len(names):
        expected = f"{len(names)}, las de Criterios," if book.own_criteria else "cuatro"
        raise _wrong_size(file, systems, expected)
    _check_output_range(file, system)
    order, notices = _match_inputs(file, system, names)
    variables = [*(system.inputs[axis] for axis in order), system.output]
    sets: list[Sequence[Cell]] = [
        (name, term.name, _FORMS[term.shape.kind], *term.shape.parameters)
        for name, variable in zip([*names, OUTPUT], variables, strict=True)
        for term in variable.terms
    ]
    rules = [_row(rule, system, order) for rule in system.rules if rule.conclusion is not None]
    sheets = book.declared.policy
    policy = [sheets.sets.source(sets, notices), sheets.rules.source(rules)]
    return policy, as_constants(system.methods)


def _wrong_size(file: str, systems: Sequence[System], expected_inputs: str) -> FileError:
    inputs = counted(len(systems[0].inputs), "entrada", "entradas")
    outputs = counted(len(systems), "salida", "salidas")
    return FileError(
        f"«{file}» tiene {inputs} y {outputs}; "
        f"una política de cargos tiene {expected_inputs} y una. "
        "Para repartir con él, dé a cada entrada una fila en la hoja Criterios. "
        "Para evaluarlo, use «Evaluar .fis».",
        _EVALUATING_COMMAND,
    )


def _check_output_range(file: str, system: System) -> None:
    if not system.methods.is_sugeno and (system.output.low, system.output.high) != OUTPUT_RANGE:
        raise FileError(
            f"La salida de «{file}» debe ir de 0 a 100. Cambie su Range y sus conjuntos."
        )


def _match_inputs(file: str, system: System, names: Sequence[str]) -> tuple[list[int], list[str]]:
    """Return which input each indicator is, and a notice if they could not be matched by name."""
    keys = [label_key(variable.name) for variable in system.inputs]
    if sorted(keys) == sorted(map(label_key, names)):
        return [keys.index(label_key(name)) for name in names], []
    pairs = [
        say("«{}» como {}", variable.name, name)
        for variable, name in zip(system.inputs, names, strict=True)
    ]
    notice = say("Las entradas de «{}» se toman por orden: {}.", file, listed(pairs))
    return list(range(len(names))), [notice]


def _row(rule: Rule, system: System, order: Sequence[int]) -> Sequence[Cell]:
    """Return a rule as a row of Reglas. `order` says which input each indicator is."""
    conditions = [
        _literal(system.inputs[axis], rule.conditions[axis], axis in rule.negated) for axis in order
    ]
    conclusion = _literal(system.output, rule.conclusion, rule.denies)
    return [*conditions, conclusion, rule.weight, OR if rule.is_or else AND]


def _literal(variable: LinguisticVariable, term: int | None, is_negated: bool) -> str:
    if term is None:
        return WILDCARD
    name = variable.terms[term].name
    return f"{NOT} {name}" if is_negated else name


def check_fits_sheets(file: str, system: System) -> None:
    """Raise FileError if writing the system as Conjuntos and Reglas would change its results."""
    bare = next((variable for variable in system.inputs if not variable.terms), None)
    if any(term.shape.kind == LINEAR for term in system.output.terms):
        fault = "tiene conclusiones «linear», y una política de cargos solo las admite constantes"
    elif system.methods.is_weighted_sum:
        fault = "usa «wtsum», y una política de cargos solo admite la media ponderada, «wtaver»"
    elif bare:
        fault = f"no tiene conjuntos de «{bare.name}», y una política de cargos los necesita"
    else:
        return
    raise FileError(f"«{file}» {fault}. Para evaluarlo, use «Evaluar .fis».", _EVALUATING_COMMAND)
