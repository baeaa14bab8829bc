"""Reading the sheets of a model workbook into a statement."""

import math
from collections.abc import Sequence

from claustro.engines.lp.fuzzy.values import Fuzzy
from claustro.engines.lp.model import Variable
from claustro.jobs.linear_model import sheets
from claustro.jobs.linear_model.goal_reading import read_goals
from claustro.jobs.linear_model.sheets import KNOWN_ROW, ROW, SENSE, UPPER_VALUE, VALUE, VARIABLE
from claustro.jobs.linear_model.statement import Line, Statement, Unknown
from claustro.lp_reports.sheets import TOLERANCE
from claustro.tables.book import Book
from claustro.tables.grid import address
from claustro.tables.problems import Location, Problems
from claustro.tables.schema.keys import Matching, NameIndex
from claustro.tables.schema.kinds import YES
from claustro.tables.schema.sheet import AnyColumn, Column
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import nearest

_OBJECTIVES = (sheets.MINIMISE, sheets.MAXIMISE)


def read_statement(book: Book, whole: bool) -> tuple[Statement, list[Table]]:
    """Return the model, and the tables that it was read from. Raises InputError."""
    problems = book.problems
    matrix = book.required(sheets.MATRIX)
    bounds = book.optional(sheets.VARIABLES)
    aims = book.optional(sheets.GOALS)
    ranges = book.optional(sheets.FUZZY)
    entries = book.optional(sheets.ENTRIES)
    if matrix is None or not matrix.is_sound(ROW):
        problems.stop_on_errors()
    assert matrix is not None
    book.keys.check_unique(matrix, ROW, remedy="Dé un nombre distinto a cada fila.")
    lines = _lines(matrix, problems)
    unknowns = _matrix_unknowns(matrix, problems)
    if bounds:
        _add_bounds(bounds, unknowns, entries, problems)
    variables = _index_of(unknowns)
    if entries:
        _add_entries(entries, lines, variables, book)
    if ranges:
        _add_ranges(ranges, lines, variables, book)
    if not unknowns:
        remedy = "Añada una columna por variable, con su nombre como encabezado."
        problems.error(matrix.overall("El modelo no tiene variables.", remedy))
    goals = read_goals(aims, matrix, lines, book) if aims else []
    objectives = [record for record, line in enumerate(lines) if line.is_objective]
    _check_single_objective(matrix, objectives, book.has_records(sheets.GOALS), problems)
    problems.stop_on_errors()
    objective = lines.pop(objectives[0]) if objectives else None
    tables = [each for each in (matrix, bounds, aims, ranges, entries) if each is not None]
    return Statement(objective, lines, unknowns, whole, goals), tables


def _check_single_objective(
    matrix: Table, objectives: Sequence[int], has_goals: bool, problems: Problems
) -> None:
    if not objectives and not has_goals and matrix.is_sound(SENSE):
        remedy = (
            "Añada una fila con los costos y el Sentido «minimizar» o «maximizar», "
            f"o anote las metas en la hoja {sheets.GOALS.name}."
        )
        problems.error(matrix.overall("Falta el objetivo.", remedy))
    for record in objectives[1:]:
        message = say("Ya hay un objetivo en {}.", matrix.cell(objectives[0], SENSE))
        remedy = "Deje uno solo. En una restricción, escriba «al menos» o «como máximo»."
        problems.error(matrix.at(record, SENSE, message, remedy))


def _variable_columns(matrix: Table) -> list[AnyColumn]:
    return [column for column in matrix.sheet.columns if column not in sheets.MATRIX.columns]


def _index_of(unknowns: Sequence[Unknown]) -> NameIndex:
    return NameIndex((each.name for each in unknowns), Matching.SYMBOLS)


def _named_variables(
    table: Table,
    column: Column[str],
    variables: NameIndex,
    problems: Problems,
    records: Sequence[int] | None = None,
) -> list[int | None]:
    """Return the position of the variable that each cell names, and report unknown names."""
    return variables.resolve(
        table,
        column,
        problems,
        message=sheets.NOT_IN_MODEL,
        remedy=sheets.SPELL_AS_IN_MODEL,
        records=records,
    )


def _lines(matrix: Table, problems: Problems) -> list[Line]:
    """Return a line for each row of Modelo, with the coefficients written there."""
    lines = []
    for record, name in enumerate(matrix.valid(ROW)):
        _check_limits(matrix, record, problems)
        lines.append(
            Line(
                name=name,
                sense=matrix[SENSE][record] or "",
                value=Fuzzy(matrix[VALUE][record] or 0),
                upper_value=matrix[UPPER_VALUE][record],
                tolerance=matrix[TOLERANCE][record],
                is_rigid=matrix[sheets.RIGID][record] == YES,
                remark=matrix[sheets.REMARK][record],
                origin=matrix.location(record, VALUE),
            )
        )
    for variable, column in enumerate(_variable_columns(matrix)):
        for line, value in zip(lines, matrix[column], strict=True):
            if isinstance(value, int | float) and value:
                line.coefficients[variable] = Fuzzy(value)
    return lines


def _check_limits(matrix: Table, record: int, problems: Problems) -> None:
    sense = matrix[SENSE][record]
    lower = matrix[VALUE][record]
    upper = matrix[UPPER_VALUE][record]
    if sense is None:
        return
    needed = [] if sense in _OBJECTIVES else [VALUE]
    if sense == sheets.BETWEEN:
        needed.append(UPPER_VALUE)
    for column in needed:
        if matrix.is_blank(record, column):
            message = say("Falta el límite en «{}».", column.name)
            problems.error(matrix.at(record, column, message, "Escríbalo, aunque sea 0."))
    if upper is not None and sense != sheets.BETWEEN:
        remedy = "Bórrelo, o cambie el Sentido."
        problems.error(matrix.at(record, UPPER_VALUE, "Solo se usa con «entre».", remedy))
    elif upper is not None and lower is not None and upper < lower:
        problems.error(matrix.at(record, UPPER_VALUE, "Es menor que el Valor.", "Intercámbielos."))
    if sense in _OBJECTIVES and matrix[TOLERANCE][record]:
        remedy = "Use las constantes «Meta» y «Tolerancia de la meta»."
        problems.error(matrix.at(record, TOLERANCE, "El objetivo no lleva tolerancia.", remedy))


def _matrix_unknowns(matrix: Table, problems: Problems) -> list[Unknown]:
    """Return a continuous, non-negative variable for each of the user's columns in Modelo."""
    unknowns = []
    absent = [column.name for column in sheets.MATRIX.columns if not matrix.has(column)]
    for column in _variable_columns(matrix):
        cell = address(matrix.header_row, matrix.places[column.name])
        origin = Location(matrix.name, cell, value=column.name, file=matrix.file)
        unknowns.append(Unknown(column.name, Variable(), origin))
        if similar := nearest(column.name, absent):
            remedy = say("Si es la columna «{}», corrija el encabezado.", similar)
            problems.warn(origin.problem("Se toma como una variable.", remedy))
    return unknowns


def _add_bounds(
    table: Table, unknowns: list[Unknown], entries: Table | None, problems: Problems
) -> None:
    """Apply the sheet Variables to the matrix's variables, and add those that only it names.

    Where the matrix has variables, a name that is neither there nor in Coeficientes is a slip.
    """
    in_matrix = _index_of(unknowns)
    in_entries = NameIndex.of(entries, VARIABLE)
    first_record: dict[str, int] = {}
    for record, name in enumerate(table[VARIABLE]):
        if name is None:
            continue
        position = in_matrix.find(name)
        spelling = in_matrix.spelling(name) or name
        if (earlier := first_record.setdefault(spelling, record)) != record:
            message = say("La variable ya está en {}.", table.cell(earlier, VARIABLE))
            problems.error(table.at(record, VARIABLE, message, "Deje una sola fila."))
        elif position is not None:
            unknowns[position] = _bounded(spelling, table, record, problems)
        elif in_matrix and in_entries.find(name) is None:
            _named_variables(table, VARIABLE, in_matrix, problems, [record])  # reports it
        else:
            unknowns.append(_bounded(name, table, record, problems))


def _bounded(name: str, table: Table, record: int, problems: Problems) -> Unknown:
    """Return the variable that a row of Variables describes."""
    kind = table[sheets.KIND][record]
    is_binary = kind == sheets.BINARY
    typed_bounds = {}
    for is_upper, column in ((False, sheets.MINIMUM), (True, sheets.MAXIMUM)):
        if (value := table[column][record]) is not None:
            typed_bounds[is_upper] = table.location(record, column)
            if is_binary and value not in (0, 1):
                remedy = "Borre la celda, o cambie el Tipo a «entera»."
                problems.error(table.at(record, column, "Una binaria vale 0 o 1.", remedy))
    lower = table[sheets.MINIMUM][record]
    if lower is None:
        is_free = table[sheets.FREE][record] == YES and not is_binary
        lower = -math.inf if is_free else 0.0
    upper = table[sheets.MAXIMUM][record]
    if upper is None:
        upper = 1.0 if is_binary else math.inf
    return Unknown(
        name=name,
        variable=Variable(lower, upper, whole=kind != sheets.CONTINUOUS),
        origin=table.location(record, VARIABLE),
        typed_bounds=typed_bounds,
        is_rigid=table[sheets.RIGID_BOUNDS][record] == YES,
        remark=table[sheets.REMARK][record],
        is_binary=is_binary,
    )


def _add_entries(table: Table, lines: Sequence[Line], variables: NameIndex, book: Book) -> None:
    """Add to the lines the coefficients of the sheet Coeficientes."""
    rows = book.keys.records(table, KNOWN_ROW)
    columns = _named_variables(table, VARIABLE, variables, book.problems)
    for record, (row, column) in enumerate(zip(rows, columns, strict=True)):
        if row is None or column is None:
            continue
        if column in lines[row].coefficients:
            message = "Esa variable ya tiene un coeficiente en esa restricción."
            book.problems.error(table.at(record, VARIABLE, message, "Deje uno solo."))
        lines[row].coefficients[column] = Fuzzy(table[sheets.COEFFICIENT][record] or 0)


def _add_ranges(table: Table, lines: Sequence[Line], variables: NameIndex, book: Book) -> None:
    """Give each range of Borrosos to a coefficient or, with no variable, to the line's value."""
    problems = book.problems
    rows = book.keys.records(table, KNOWN_ROW)
    columns = _named_variables(table, sheets.ANY_VARIABLE, variables, problems)
    for record, (row, column) in enumerate(zip(rows, columns, strict=True)):
        if row is None or (column is None and not table.is_blank(record, sheets.ANY_VARIABLE)):
            continue
        line = lines[row]
        span = sheets.RANGE.read(table, record, problems)
        before = line.value if column is None else line.coefficients.get(column, Fuzzy(0))
        if before.range:
            message = "Ese número ya tiene Desde y Hasta en otra fila."
            problems.error(table.at(record, KNOWN_ROW, message, "Deje una sola."))
        elif column is not None:
            line.coefficients[column] = Fuzzy(before.plain, span)
        elif line.sense == sheets.BETWEEN:
            message = "Una restricción con «entre» no puede tener un límite borroso."
            problems.error(table.at(record, KNOWN_ROW, message, "Sepárela en dos filas de Modelo."))
        else:
            line.value = Fuzzy(before.plain, span)
