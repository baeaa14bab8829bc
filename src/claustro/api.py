"""The public functions. Each imports its job when called, and pandas only if it meets frames."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from claustro import jobs

if TYPE_CHECKING:
    from pandas import DataFrame

    from claustro.jobs.task import Task
    from claustro.reports.result_table import Field, ResultTable
    from claustro.tables.grid import Source

_Path: TypeAlias = str | PathLike[str]
_Entry: TypeAlias = "_Path | Mapping[str, DataFrame]"
_Overrides: TypeAlias = Mapping[str, str | float | date] | None
_Record: TypeAlias = dict[str, str | float | None]
_Tables: TypeAlias = dict[str, list[_Record]]


def allocate(
    entry: _Entry,
    *more: _Entry,
    overrides: _Overrides = None,
    output: _Path | None = None,
    analyses: Collection[str] = (),
    document: _Path | None = None,
) -> _Tables:
    """Share the new positions out among a faculty's departments (Asignar cargos).

    Args:
        entry, *more: The sheets of a `cargos` workbook. Each entry is the path of a workbook, a CSV
            file or a folder of them, or a mapping from sheet names to DataFrames.
        overrides: Values that replace rows of Constantes, by name.
        output: The .xlsx file for the report. Without it, none is written.
        analyses: Any of "escenarios", "futuro", "firmeza", "mejoras" and "politicas". Each adds its
            tables.
        document: The .docx file for the council's Dictamen. Without it, none is written.

    Returns:
        The tables that `claustro asignar --json` prints, by name, each a list with a dict per row.
        Resultados has a row for each department.

    Raises:
        InputError: The data are bad. Its `problems` lists every fault.
        FileError: A file cannot be read or written, or the sheets belong to another job.
        TypeError: An entry is neither a path nor a mapping of DataFrames.
        ValueError: An analysis is unknown.
    """
    from claustro.jobs.allocation.job import with_analyses

    return _run(with_analyses(analyses), (entry, *more), overrides, output, document)


def close_round(
    entry: _Entry, *more: _Entry, output: _Path, overrides: _Overrides = None
) -> _Tables:
    """Close a round, and write the next one's workbook (Cerrar ronda).

    The approved posts join Otorgados, Acuerdos is emptied, and the round's figures are kept.

    Args:
        entry, *more: The sheets of a `cargos` workbook, which are not changed. Each entry is the
            path of a workbook, a CSV file or a folder of them, or a mapping from sheet names to
            DataFrames.
        output: The .xlsx file to write, which must not exist.
        overrides: Values that replace rows of Constantes, by name, in this round and in the new
            workbook. "Ronda" names the round that is closed.

    Returns:
        The tables Cargos aprobados, Próxima ronda and Avisos, by name, each a list with a dict per
        row.

    Raises:
        InputError: The data are bad, or a closed round has the name in Ronda. Its `problems` lists
            every fault.
        FileError: A file cannot be read or written, `output` exists, or the sheets belong to
            another job.
        TypeError: An entry is neither a path nor a mapping of DataFrames.
    """
    from claustro.jobs.closing.job import JOB

    return _run(JOB, (entry, *more), overrides, output)


def calibrate(
    entry: _Entry,
    *more: _Entry,
    overrides: _Overrides = None,
    output: _Path | None = None,
    propose_examples: bool = False,
) -> _Tables:
    """Fit the policy to a council's judgement of some cases (Calibrar reglas).

    Args:
        entry, *more: The sheets of a `cargos` workbook, with the judged cases in Ejemplos. Each
            entry is the path of a workbook, a CSV file or a folder of them, or a mapping from sheet
            names to DataFrames.
        overrides: Values that replace rows of Constantes, by name.
        output: The .xlsx file for a workbook with the fitted policy. Without it, none is written.
        propose_examples: Fit nothing, and add cases to judge to that workbook's Ejemplos.

    Returns:
        The tables that `claustro calibrar --json` prints, by name, each a list with a dict per row.

    Raises:
        InputError: The data are bad. Its `problems` lists every fault.
        FileError: A file cannot be read or written, or the sheets belong to another job.
        TypeError: An entry is neither a path nor a mapping of DataFrames.
    """
    from claustro.jobs.calibration.job import JOB, PROPOSAL

    return _run(PROPOSAL if propose_examples else JOB, (entry, *more), overrides, output)


def live_workbook(
    entry: _Entry, *more: _Entry, output: _Path, overrides: _Overrides = None
) -> _Tables:
    """Write the allocation as a workbook of ordinary cell formulas (Libro vivo).

    Args:
        entry, *more: The sheets of a `cargos` workbook. Each entry is the path of a workbook, a CSV
            file or a folder of them, or a mapping from sheet names to DataFrames.
        output: The .xlsx file to write.
        overrides: Values that replace rows of Constantes, by name. Names and cédulas are left out
            unless it sets "Datos personales" to "sí".

    Returns:
        The tables Resultados and Avisos, by name, each a list with a dict per row.

    Raises:
        InputError: The data are bad, or hold something that formulas cannot express. Its `problems`
            lists every fault.
        FileError: A file cannot be read or written, or the sheets belong to another job.
        TypeError: An entry is neither a path nor a mapping of DataFrames.
    """
    from claustro.jobs.live_workbook.job import JOB

    return _run(JOB, (entry, *more), overrides, output)


def assign_teaching(
    entry: _Entry,
    *more: _Entry,
    overrides: _Overrides = None,
    output: _Path | None = None,
    keep: bool = False,
) -> _Tables:
    """Share the sections out among the professors (Repartir docencia).

    Args:
        entry, *more: The sheets of a `cargos` workbook. Each entry is the path of a workbook, a CSV
            file or a folder of them, or a mapping from sheet names to DataFrames.
        overrides: Values that replace rows of Constantes, by name.
        output: The .xlsx file for the report. Without it, none is written.
        keep: Add Docencia vigente to the result: the sheet that a later run starts from.

    Returns:
        The tables that `claustro docencia --json` prints, by name, each a list with a dict per row.
        Fixed sections that cannot hold are not an error: Conflicto says why.

    Raises:
        InputError: The data are bad. Its `problems` lists every fault.
        FileError: A file cannot be read or written, or the sheets belong to another job.
        TypeError: An entry is neither a path nor a mapping of DataFrames.
    """
    from claustro.jobs.teaching.job import JOB, KEEPING

    return _run(KEEPING if keep else JOB, (entry, *more), overrides, output)


def project(
    entry: _Entry, *more: _Entry, overrides: _Overrides = None, output: _Path | None = None
) -> _Tables:
    """Project the retirements, the deficit and the positions over several years (Proyectar).

    Args:
        entry, *more: The sheets of a `cargos` workbook, with Proyección. Each entry is the path of
            a workbook, a CSV file or a folder of them, or a mapping from sheet names to DataFrames.
        overrides: Values that replace rows of Constantes, by name.
        output: The .xlsx file for the report. Without it, none is written.

    Returns:
        The tables that `claustro proyectar --json` prints, by name, each a list with a dict per
        row.

    Raises:
        InputError: The data are bad. Its `problems` lists every fault.
        FileError: A file cannot be read or written, or the sheets belong to another job.
        TypeError: An entry is neither a path nor a mapping of DataFrames.
    """
    from claustro.jobs.projection.job import JOB

    return _run(JOB, (entry, *more), overrides, output)


def plan(
    entry: _Entry, *more: _Entry, overrides: _Overrides = None, output: _Path | None = None
) -> _Tables:
    """Find the faculty mix that best meets some goals (Planificar por metas).

    Args:
        entry, *more: The sheets of a `metas` workbook. Each entry is the path of a workbook, a CSV
            file or a folder of them, or a mapping from sheet names to DataFrames.
        overrides: Values that replace rows of Constantes, by name.
        output: The .xlsx file for the report. Without it, none is written.

    Returns:
        The tables that `claustro planificar --json` prints, by name, each a list with a dict per
        row. Having no plan is not an error: Resumen says why.

    Raises:
        InputError: The data are bad. Its `problems` lists every fault.
        FileError: A file cannot be read or written, or the sheets belong to another job.
        TypeError: An entry is neither a path nor a mapping of DataFrames.
    """
    return _run(jobs.load("metas"), (entry, *more), overrides, output)


def design(
    entry: _Entry, *more: _Entry, overrides: _Overrides = None, output: _Path | None = None
) -> _Tables:
    """Decide whom to hire and train, in one period or several years (Diseñar plantilla).

    Args:
        entry, *more: The sheets of a `personal` workbook. Each entry is the path of a workbook, a
            CSV file or a folder of them, or a mapping from sheet names to DataFrames.
        overrides: Values that replace rows of Constantes, by name.
        output: The .xlsx file for the report. Without it, none is written.

    Returns:
        The tables that `claustro disenar --json` prints, by name, each a list with a dict per row.
        Having no plan is not an error: Resumen says why.

    Raises:
        InputError: The data are bad. Its `problems` lists every fault.
        FileError: A file cannot be read or written, or the sheets belong to another job.
        TypeError: An entry is neither a path nor a mapping of DataFrames.
    """
    return _run(jobs.load("personal"), (entry, *more), overrides, output)


def solve(
    entry: _Entry, *more: _Entry, overrides: _Overrides = None, output: _Path | None = None
) -> _Tables:
    """Solve a linear programme (Resolver modelo).

    Args:
        entry, *more: The sheets of a `modelo` workbook. Each entry is the path of a workbook, a CSV
            file or a folder of them, or a mapping from sheet names to DataFrames. An .mps or .lp
            file serves too.
        overrides: Values that replace rows of Constantes, by name.
        output: The .xlsx file for the report. Without it, none is written.

    Returns:
        The tables that `claustro resolver --json` prints, by name, each a list with a dict per row.
        Having no solution is not an error: Resumen says why.

    Raises:
        InputError: The data are bad. Its `problems` lists every fault.
        FileError: A file cannot be read or written, or the sheets belong to another job.
        TypeError: An entry is neither a path nor a mapping of DataFrames.
    """
    return _run(jobs.load("modelo"), (entry, *more), overrides, output)


def prepare(entry: _Path, *more: _Path, output: _Path) -> _Tables:
    """Make a workbook of a university's own files, whatever their names (Preparar datos).

    Args:
        entry, *more: The paths of the files. A .fis, .mps or .lp model serves too.
        output: The .xlsx file to write.

    Returns:
        The tables Equivalencias, which says how the files were read, and Avisos, by name. Each is a
        list with a dict per row.

    Raises:
        InputError: The data are too faulty to go into a workbook. Its `problems` lists why.
        FileError: No file can be read, or `output` exists or cannot be written.
    """
    from claustro.files.preparing.workbook import prepared
    from claustro.files.writers.prepared_file import save_prepared
    from claustro.reports.shared_tables import warnings_table

    workbook = prepared([Path(each) for each in (entry, *more)])
    save_prepared(workbook, Path(output))
    return _result([workbook.equivalences_table(), warnings_table(workbook.notices)])


def verify(report: _Path) -> _Tables:
    """Repeat a saved allocation with an independent calculation (Verificar informe).

    Args:
        report: The path of a report of Asignar cargos. The file is not changed.

    Returns:
        The tables that `claustro verificar --json` prints, by name, each a list with a dict per
        row. Resumen opens with Veredicto, which is "Verificado" only for a full pass.

    Raises:
        FileError: The file cannot be read, or is not such a report.
    """
    from claustro.files.verifying import result_tables, verify_file

    return _result(result_tables(verify_file(Path(report))))


def from_roster(
    kind: str,
    entry: _Entry,
    *more: _Entry,
    earlier: "_Entry | Sequence[_Entry] | None" = None,
    years: float | None = None,
    overrides: _Overrides = None,
    output: _Path | None = None,
) -> _Tables:
    """Start a workbook for another model from a faculty's roster.

    Args:
        kind: The workbook to start: "metas" or "personal".
        entry, *more: The sheets of a `cargos` workbook. Each entry is the path of a workbook, a CSV
            file or a folder of them, or a mapping from sheet names to DataFrames.
        earlier: An earlier year's roster, as one entry or a list of them. With it, "personal" gets
            its Transiciones estimated.
        years: How much earlier that roster is. Without it, the rosters' dates decide.
        overrides: Values that replace rows of Constantes, by name.
        output: The .xlsx file for the workbook. Without it, none is written.

    Returns:
        The sheets that were filled in, those that explain them, and Avisos, by name. Each is a list
        with a dict per row.

    Raises:
        InputError: The data are bad. Its `problems` lists every fault.
        FileError: A file cannot be read or written.
        TypeError: An entry is neither a path nor a mapping of DataFrames.
        ValueError: `kind` is unknown or takes no earlier roster, or `years` lacks `earlier`.
    """
    from claustro.files import starting
    from claustro.files.writers.started_file import all_tables, save_started

    starting.check_arguments(kind, earlier is not None, years is not None)
    today = starting.roster_in(*_files_and_frames((entry, *more)), _settings(overrides))
    before = None
    if earlier is not None:
        if isinstance(earlier, str) or not isinstance(earlier, Sequence):
            earlier = [earlier]
        before = starting.earlier_roster_in(*_files_and_frames(earlier))
    started = starting.started_from(kind, today, before, years)
    if output is not None:
        save_started(started, Path(output))
    return _result(all_tables(started))


def frames(result: Mapping[str, Sequence[Mapping[str, object]]]) -> "dict[str, DataFrame]":
    """Turn the tables of a result into DataFrames.

    Args:
        result: Tables by name, each a list with a dict per row. A result loaded from JSON works
            too, but JSON does not hold the columns of an empty table.

    Returns:
        A DataFrame for each table, by name.

    Raises:
        TypeError: `result` is not a mapping of such tables.
    """
    if not isinstance(result, Mapping) or not all(map(_is_table, result.values())):
        raise TypeError("frames() takes the whole result of allocate, plan, design or solve")
    from claustro.files.writers.dataframes import frame_of

    return {
        name: frame_of(records, records.fields if isinstance(records, _Records) else ())
        for name, records in result.items()
    }


class _Records(list[_Record]):
    """A table's records, with its columns, which `frames` needs if there is no record."""

    def __init__(self, records: Iterable[_Record] = (), fields: "Sequence[Field]" = ()) -> None:
        super().__init__(records)
        self.fields = fields


def _is_table(records: object) -> bool:
    return isinstance(records, list) and all(isinstance(record, dict) for record in records)


def _run(
    job: "Task",
    entries: Sequence[_Entry],
    overrides: _Overrides,
    output: _Path | None,
    document: _Path | None = None,
) -> _Tables:
    from claustro.files.run import run_on_files

    paths, workbooks = _files_and_frames(entries)
    report, _ = run_on_files(
        job,
        paths,
        _settings(overrides),
        output=None if output is None else Path(output),
        write_by_default=False,
        in_memory=workbooks,
        document=None if document is None else Path(document),
    )
    return _result(report.tables)


def _result(tables: "Iterable[ResultTable]") -> _Tables:
    from claustro.reports.report import as_records

    return {table.name: _Records(as_records(table), table.fields) for table in tables}


def _files_and_frames(entries: Sequence[_Entry]) -> "tuple[list[Path], list[list[Source]]]":
    paths = [_path(entry) for entry in entries if not isinstance(entry, Mapping)]
    return paths, [_sheets_of(entry) for entry in entries if isinstance(entry, Mapping)]


def _settings(overrides: _Overrides) -> dict[str, Any]:
    return {name: _without_numpy(value) for name, value in (overrides or {}).items()}


def _path(entry: object) -> Path:
    if isinstance(entry, str | PathLike):
        return Path(entry)
    raise TypeError(
        "an entry must be a path, or a mapping from sheet names to DataFrames such as "
        f"{{'Profesores': frame}}, not {type(entry).__name__}"
    )


def _without_numpy(value: Any) -> Any:
    """Turn a numpy scalar, such as a DataFrame's sum or cell, into Python's own type."""
    if not hasattr(value, "dtype"):
        return value
    if value.dtype.kind == "f":
        return float(str(value))  # through text, so that a float32's 0.1 stays 0.1
    return value.item()


def _sheets_of(mapping: "Mapping[str, DataFrame]") -> "list[Source]":
    from claustro.files.readers.dataframes import frame_sources

    return frame_sources(mapping)
