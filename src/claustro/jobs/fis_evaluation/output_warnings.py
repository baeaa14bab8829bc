"""Why an output is blank at some points, and where a rule that fires takes no part in it."""

from collections.abc import Iterator, Sequence

import numpy as np

from claustro.engines.fuzzy.engine import FAINT, Engine, concluded_set
from claustro.engines.fuzzy.rules import System
from claustro.engines.fuzzy.sampling import Samples
from claustro.engines.fuzzy.sets import LinguisticVariable
from claustro.engines.fuzzy.shapes import Floats
from claustro.tables.number_text import spanish_number
from claustro.tables.problems import Doubt, Problem
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import counted, listed, quoted

_MOST_ROWS_NAMED = 10


class _Occurrences:
    """The records at which rules conclude a certain kind of output set, and those sets."""

    def __init__(self) -> None:
        self.records: list[int] = []
        self.sets: set[int] = set()

    def add(self, record: int, sets: set[int]) -> None:
        if sets:
            self.records.append(record)
            self.sets |= sets


def output_warnings(
    engine: Engine, points: Floats, outputs: Floats, table: Table
) -> Iterator[Problem]:
    """Yield the warnings about one output, given its values at the table's points."""
    system = engine.system
    name = system.output.name
    blank = np.flatnonzero(np.isnan(outputs)).tolist()
    strongest = {
        record: max((strength for _, strength in rules), default=0.0)
        for record, rules in zip(blank, engine.fired(points[blank]), strict=True)
    }
    if silent := [record for record in blank if not strongest[record]]:
        message = say("Ninguna regla da {} en {}.", name, rows_in_words(table, silent))
        yield _at(table, silent, message, "Queda en blanco.")
    if faint := [record for record in blank if 0 < strongest[record] < FAINT]:
        rows = rows_in_words(table, faint)
        message = say(
            "En {}, las reglas se cumplen tan poco que no se puede calcular {}.", rows, name
        )
        yield _at(table, faint, message, "Queda en blanco. Ensanche los conjuntos de las entradas.")
    if not system.methods.is_sugeno:
        yield from _sets_without_area(engine, points, table)


def _sets_without_area(engine: Engine, points: Floats, table: Table) -> Iterator[Problem]:
    """Yield a warning for the concluded sets that are a single point, or outside the range."""
    system = engine.system
    output = system.output
    defuzzifier = system.methods.defuzzifier
    samples = Samples(output, defuzzifier)
    set_of_rule = [concluded_set(rule, len(output.terms)) for rule in system.rules]
    empty = set(filter(samples.is_empty, set(set_of_rule)))
    single = set(filter(samples.is_point, set(set_of_rule)))
    if defuzzifier not in ("centroid", "bisector"):
        single.clear()  # a maximum needs no area
    if not empty and not single:
        return
    outside, alone, outweighed = _Occurrences(), _Occurrences(), _Occurrences()
    for record, rules in enumerate(engine.fired(points)):
        sets = {set_of_rule[rule] for rule, _ in rules}
        outside.add(record, sets & empty)
        with_area = sets.difference(empty, single)
        if with_area:
            outweighed.add(record, sets & single)
        else:
            alone.add(record, sets & single)
    if outside.records:
        span = range_in_words(output)
        message = _concluding(system, outside, table)
        message += say(", pero un conjunto que no abarca nada del intervalo, {}, no cuenta.", span)
        remedy = "Si no hay otro, la salida queda en blanco. Corrija el conjunto, o amplíe Range."
        yield Doubt.of(_at(table, outside.records, message, remedy))
    if outweighed.records:
        message = _concluding(system, outweighed, table) + (
            ", pero un conjunto de un solo punto no tiene área, y no cuenta junto a otros más "
            "anchos."
        )
        remedy = "Dele anchura dentro de Range, o use un sistema de Sugeno con constantes."
        yield Doubt.of(_at(table, outweighed.records, message, remedy))
    if alone.records:
        message = _concluding(system, alone, table) + (
            ", y ningún conjunto con área. Cada conjunto de un solo punto cuenta allí según la "
            "fuerza de sus reglas."
        )
        yield _at(table, alone.records, message, "MATLAB puede pasarlo por alto, y dar otro valor.")


def _concluding(system: System, found: _Occurrences, table: Table) -> str:
    """Return a text such as «En 1 fila (2), las reglas dan «bajo» para y»."""
    names = [term.name for term in system.output.terms]
    names += [f"no {name}" for name in names]
    sets = quoted((names[index] for index in sorted(found.sets)), "o", most=6)
    rows = rows_in_words(table, found.records)
    return say("En {}, las reglas dan {} para «{}»", rows, sets, system.output.name)


def _at(table: Table, records: Sequence[int], message: str, remedy: str) -> Problem:
    return table.at(records[0], table.sheet.columns[0], message, remedy)


def rows_in_words(table: Table, records: Sequence[int]) -> str:
    """Return a text such as «3 filas (2, 5 y 9)»."""
    numbers = [str(table.rows[record] + 1) for record in records[:_MOST_ROWS_NAMED]]
    if len(records) > _MOST_ROWS_NAMED:
        numbers.append(f"{len(records) - _MOST_ROWS_NAMED} más")
    return say("{} ({})", counted(len(records), "fila", "filas"), listed(numbers))


def range_in_words(variable: LinguisticVariable) -> str:
    """Return a text such as «de 0 a 10»."""
    return say("de {} a {}", spanish_number(variable.low), spanish_number(variable.high))
