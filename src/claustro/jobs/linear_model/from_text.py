"""An .mps or .lp file as the sheets of a model workbook, which the report then holds."""

import math
import re
from collections.abc import Iterator, Sequence

from claustro.engines.lp import interchange
from claustro.engines.lp.model import Coefficients, Row
from claustro.engines.lp.programme import Programme
from claustro.jobs.linear_model import sheets
from claustro.lp_reports.solving import AT_LEAST, AT_MOST, EXACTLY
from claustro.tables.grid import Cell, Source
from claustro.tables.problems import FileError
from claustro.tables.schema.kinds import NO, YES
from claustro.tables.sentence import say
from claustro.tables.text import quoted, tidy

_FORMATS = {
    ".mps": "MPS, con sus secciones ROWS, COLUMNS, RHS y ENDATA",
    ".lp": "LP de CPLEX (no el de lp_solve), con sus secciones Minimize, Subject To y End",
}
# What HiGHS's log says, and what that means.
_CAUSES = {
    "constant on the left": "Hay un número suelto a la izquierda; páselo a la derecha.",
    "right-hand side": "A la derecha de una restricción solo puede ir un número.",
    "is not defined": "Se usa un nombre de fila o de columna que no está declarado.",
    "same name|duplicate": "Hay un nombre o un coeficiente repetido.",
    "Illegal": "Hay un número mal escrito. Los decimales van con punto.",
    "Anomalous exit|expected `end`": "El archivo parece incompleto.",
    "below tolerance": "Hay un coeficiente tan pequeño que el solver lo tomaría por 0.",
}


def model_sources(file: str, text: str, suffix: str) -> list[Source]:
    """Return the sheets Modelo, Variables and Coeficientes for a file's text. Raises FileError."""
    try:
        programme = interchange.parse(text, suffix)
    except interchange.NotLinear:
        raise FileError(
            f"«{file}» tiene términos cuadráticos o variables semicontinuas. "
            "Claustro solo resuelve modelos lineales, con variables continuas o enteras."
        ) from None
    except interchange.Unreadable as error:
        raise FileError(_refusal(file, str(error), suffix)) from None
    rows = [
        (name, row)
        for name, row in zip(programme.row_names, programme.model.rows, strict=True)
        if math.isfinite(row.lower) or math.isfinite(row.upper)
    ]
    objective = "Objetivo"
    while objective in programme.row_names:
        objective += "'"
    sense = sheets.MAXIMISE if programme.maximise else sheets.MINIMISE
    lines: list[Sequence[Cell]] = [(objective, sense, programme.offset)]
    entries = _entries(objective, programme.objective, programme.variable_names)
    for name, row in rows:
        lines.append((name, *_limits(row)))
        entries += _entries(name, row.terms, programme.variable_names)
    return [
        sheets.MATRIX.source(lines),
        sheets.VARIABLES.source(list(_variables(programme)), _binary_notices(programme, text)),
        sheets.ENTRIES.source(entries),
    ]


def _entries(
    row_name: str, terms: Coefficients, variable_names: Sequence[str]
) -> list[Sequence[Cell]]:
    return [(row_name, variable_names[column], value) for column, value in terms.items()]


def _limits(row: Row) -> Sequence[Cell]:
    """Return a row's Sentido and Valor, and its Valor superior if it has one."""
    if row.lower == row.upper:
        return EXACTLY, row.lower
    if math.isinf(row.lower):
        return AT_MOST, row.upper
    if math.isinf(row.upper):
        return AT_LEAST, row.lower
    return sheets.BETWEEN, row.lower, row.upper


def _variables(programme: Programme) -> Iterator[Sequence[Cell]]:
    """Yield the rows of Variables. Even a bound of 0 is written out, so that none is rigid."""
    for name, variable in zip(programme.variable_names, programme.model.variables, strict=True):
        kind = sheets.INTEGER if variable.whole else sheets.CONTINUOUS
        minimum = variable.lower if math.isfinite(variable.lower) else None
        maximum = variable.upper if math.isfinite(variable.upper) else None
        is_free = YES if minimum is None else NO
        yield name, kind, minimum, maximum, is_free


def _binary_notices(programme: Programme, text: str) -> list[str]:
    """Return a notice if an MPS integer has no bounds, since solvers differ on what that means."""
    if "INTORG" not in text:
        return []
    bounded = set("".join(re.split(r"^BOUNDS\b", text, flags=re.MULTILINE)[1:]).split())
    pairs = zip(programme.variable_names, programme.model.variables, strict=True)
    names = [name for name, variable in pairs if variable.whole and name not in bounded]
    if not names:
        return []
    template = "Se toman como binarias las variables enteras sin cotas en BOUNDS: {}."
    return [say(template, quoted(names))]


def _refusal(file: str, log: str, suffix: str) -> str:
    """Return in Spanish where and why HiGHS could not read a file, as far as its log says."""
    cause = next((text for trace, text in _CAUSES.items() if re.search(trace, log)), "")
    place = ""
    if line := re.search(r"^\s*(\d+) \| (.*)", log, re.MULTILINE):
        place = f", en la línea {line[1]} («{tidy(line[2])[:80]}»)"
    elif names := re.findall(r'"([^"]+)"', log):
        place = f", donde nombra {quoted(names)}"
    remedy = f"Debe estar en formato {_FORMATS[suffix]}."
    return " ".join(filter(None, [f"No se entiende «{file}»{place}.", cause, remedy]))
