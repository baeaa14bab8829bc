"""Writing fuzzy systems as .fis text, for MATLAB, for Octave and for Claustro to read back."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from claustro.engines.fuzzy import portable, stand_ins
from claustro.engines.fuzzy.engine import sugeno_values
from claustro.engines.fuzzy.rules import Rule, System
from claustro.engines.fuzzy.sets import LinguisticVariable
from claustro.engines.fuzzy.shapes import CONSTANT, LINEAR, Curve, Shape

_PREFACE = (
    "Exportado por Claustro. Los comentarios que empiezan por «Claustro» guardan los nombres",
    "y las formas que Octave no admite: consérvelos para volver a importar el archivo.",
)
_ABOUT_GRID = "En Octave, use evalfis(puntos, sistema, 10001): la malla habitual da menos cifras."


def as_text(name: str, systems: Sequence[System]) -> str:
    """Return the .fis text of systems that differ only in their output and conclusions.

    What Octave would refuse is written in a form that it takes, under a comment that undoes it.
    """
    first = systems[0]
    outputs = [_as_concluded(system) for system in systems]
    names = portable.plain_names([variable.name for variable in (*first.inputs, *outputs)])
    # Octave aggregates a lone rule along the wrong axis, so it gets a twin that never fires.
    needs_twin = len(first.rules) == 1 and not first.methods.is_sugeno
    lines = [
        *(f"% {sentence}" for sentence in _preface(systems)),
        "[System]",
        f"Name='{portable.plain_names([name])[0]}'",
        "Type='sugeno'" if first.methods.is_sugeno else "Type='mamdani'",
        "Version=2.0",
        f"NumInputs={len(first.inputs)}",
        f"NumOutputs={len(systems)}",
        *_count_lines("NumRules", len(first.rules), has_extra=needs_twin),
        *_method_lines(first),
    ]
    # Octave takes no rule without conditions, so the first input gets a set that always holds.
    needs_everything = any(map(_is_unconditional, first.rules))
    for position, variable in enumerate(first.inputs):
        lines += ["", f"[Input{position + 1}]"]
        lines += _variable_lines(
            variable, names[position], with_everything=needs_everything and position == 0
        )
    for position, variable in enumerate(outputs):
        lines += ["", f"[Output{position + 1}]"]
        lines += _variable_lines(
            variable, names[len(first.inputs) + position], with_everything=False
        )
    lines += ["", "[Rules]"]
    always = len(first.inputs[0].terms)
    for by_output in zip(*(system.rules for system in systems), strict=True):
        lines += _rule_lines(by_output, always)
        if needs_twin:
            twin = [replace(rule, weight=0.0) for rule in by_output]
            lines += stand_ins.added(_rule_lines(twin, always)[-1])
    return "\n".join(lines) + "\n"


def _preface(systems: Sequence[System]) -> list[str]:
    sentences = list(_PREFACE)
    if not systems[0].methods.is_sugeno:
        sentences.append(_ABOUT_GRID)
    if "algebraic_sum" in "".join(_method_lines(systems[0])):
        sentences.append("Para MATLAB, cambie «algebraic_sum» por «probor».")
    sentences += dict.fromkeys(each for system in systems for each in portable.caveats(system))
    return [_on_one_line(sentence) for sentence in sentences]


def _as_concluded(system: System) -> LinguisticVariable:
    """Return the output, in which Sugeno's method has a constant in place of each set."""
    output = system.output
    if not system.methods.is_sugeno:
        return output
    terms = []
    for term, value in zip(output.terms, sugeno_values(output).tolist(), strict=True):
        if term.shape.kind == LINEAR:
            terms.append(term)
        else:
            terms.append(replace(term, shape=Curve(CONSTANT, (value,))))
    return replace(output, terms=tuple(terms))


def _method_lines(system: System) -> Iterator[str]:
    methods = system.methods
    has_or = any(rule.is_or for rule in system.rules)
    yield f"AndMethod='{methods.conjunction}'"
    disjunction = _in_octave(methods.disjunction) if has_or else methods.disjunction
    yield f"OrMethod='{disjunction}'"
    if methods.is_sugeno:
        yield "ImpMethod='prod'"
        yield "AggMethod='sum'"
        yield "DefuzzMethod='wtsum'" if methods.is_weighted_sum else "DefuzzMethod='wtaver'"
    else:
        yield f"ImpMethod='{methods.implication}'"
        yield f"AggMethod='{_in_octave(methods.aggregation)}'"
        yield f"DefuzzMethod='{methods.defuzzifier}'"


def _in_octave(method: str) -> str:
    return "algebraic_sum" if method == "probor" else method


def _count_lines(key: str, count: int, has_extra: bool) -> list[str]:
    own = f"{key}={count}"
    written = f"{key}={count + 1}" if has_extra else own
    return [*stand_ins.replaced(written, own), written]


def _variable_lines(
    variable: LinguisticVariable, plain_name: str, with_everything: bool
) -> Iterator[str]:
    terms = variable.terms
    yield from _renamed(plain_name, variable.name)
    yield f"Name='{plain_name}'"
    yield f"Range=[{_number(variable.low)} {_number(variable.high)}]"
    yield from _count_lines("NumMFs", len(terms), has_extra=with_everything)
    *names, extra_name = portable.plain_names([*(term.name for term in terms), "cualquier valor"])
    for number, (term, name) in enumerate(zip(terms, names, strict=True), start=1):
        shape = _shape_text(portable.plain_shape(term.shape, variable))
        yield from stand_ins.replaced(shape, _shape_text(term.shape))
        yield from _renamed(name, term.name)
        yield f"MF{number}='{name}':{shape}"
    if with_everything:
        shape = _shape_text(portable.everything(variable))
        yield from stand_ins.added(f"MF{len(terms) + 1}='{extra_name}':{shape}")


def _renamed(plain: str, own: str) -> list[str]:
    return stand_ins.replaced(f"'{plain}'", f"'{_on_one_line(own)}'")


def _on_one_line(text: str) -> str:
    return " ".join(text.split())


def _shape_text(shape: Shape) -> str:
    return f"'{shape.kind}',[{' '.join(map(_number, shape.parameters))}]"


def _rule_lines(by_output: Sequence[Rule], always: int) -> list[str]:
    """Return a line such as «1 2, 3 (1) : 1», from one rule as each output has it.

    `always` is the first input's set that stands in where the rule has no condition.
    """
    own = written = by_output[0]
    if _is_unconditional(own):
        # An OR of nothing never holds, and neither does the negation of that set.
        negated = frozenset([0]) if own.is_or else frozenset()
        written = replace(own, conditions=(always, *own.conditions[1:]), negated=negated)
    conclusions = " ".join(_index(each.conclusion, each.denies) for each in by_output)
    connective = 2 if own.is_or else 1
    return [
        *stand_ins.replaced(_premise_text(written), _premise_text(own)),
        f"{_premise_text(written)} {conclusions} ({_number(own.weight)}) : {connective}",
    ]


def _is_unconditional(rule: Rule) -> bool:
    return all(term is None for term in rule.conditions)


def _premise_text(rule: Rule) -> str:
    indices = (_index(term, axis in rule.negated) for axis, term in enumerate(rule.conditions))
    return f"{' '.join(indices)},"


def _number(value: float) -> str:
    assert math.isfinite(value)
    return repr(float(value)).removesuffix(".0")


def _index(term: int | None, is_negated: bool) -> str:
    """Return a term's number: from 1, negative if it is negated, and 0 for any."""
    if term is None:
        return "0"
    return f"-{term + 1}" if is_negated else f"{term + 1}"
