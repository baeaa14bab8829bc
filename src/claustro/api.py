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
    """Run Asignar cargos, and return the tables that `claustro asignar --json` prints.

    Each entry is a workbook, a CSV file, a folder of them, or a mapping from sheet names to
    DataFrames. `overrides` replaces rows of Constantes. `analyses` may hold "escenarios",
    "futuro", "firmeza" and "mejoras". A report is written only if `output` is given, and the
    council's Dictamen only if `document` names a .docx. Raises InputError or FileError.
    """
    from claustro.jobs.allocation.job import with_analyses

    return _run(with_analyses(analyses), (entry, *more), overrides, output, document)


def calibrate(
    entry: _Entry,
    *more: _Entry,
    overrides: _Overrides = None,
    output: _Path | None = None,
    propose_examples: bool = False,
) -> _Tables:
    """Run Calibrar reglas, as `allocate` does. `output` is a workbook with the fitted policy.

    With `propose_examples` nothing is fitted, and the workbook's Ejemplos gains cases to judge.
    """
    from claustro.jobs.calibration.job import JOB, PROPOSAL

    return _run(PROPOSAL if propose_examples else JOB, (entry, *more), overrides, output)


def live_workbook(
    entry: _Entry, *more: _Entry, output: _Path, overrides: _Overrides = None
) -> _Tables:
    """Run Libro vivo: write at `output` the allocation as ordinary cell formulas.

    Return the tables Resultados and Avisos. Names and cédulas are left out unless `overrides` sets
    "Datos personales" to "sí". Raises InputError also for what formulas cannot express.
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
    """Run Repartir docencia on the sheets that `allocate` takes, and in the same way.

    With `keep` the result gains Docencia vigente, the sheet that a later run starts from. Where
    the fixed sections cannot hold, Conflicto says why.
    """
    from claustro.jobs.teaching.job import JOB, KEEPING

    return _run(KEEPING if keep else JOB, (entry, *more), overrides, output)


def project(
    entry: _Entry, *more: _Entry, overrides: _Overrides = None, output: _Path | None = None
) -> _Tables:
    """Run Proyectar on the sheets that `allocate` takes, with Proyección, and in the same way."""
    from claustro.jobs.projection.job import JOB

    return _run(JOB, (entry, *more), overrides, output)


def plan(
    entry: _Entry, *more: _Entry, overrides: _Overrides = None, output: _Path | None = None
) -> _Tables:
    """Run Planificar por metas, as `allocate` does. Where there is no plan, Resumen says why."""
    return _run(jobs.load("metas"), (entry, *more), overrides, output)


def design(
    entry: _Entry, *more: _Entry, overrides: _Overrides = None, output: _Path | None = None
) -> _Tables:
    """Run Diseñar plantilla, as `plan` does."""
    return _run(jobs.load("personal"), (entry, *more), overrides, output)


def solve(
    entry: _Entry, *more: _Entry, overrides: _Overrides = None, output: _Path | None = None
) -> _Tables:
    """Run Resolver modelo, as `plan` does. The entry may also be an .mps or .lp file."""
    return _run(jobs.load("modelo"), (entry, *more), overrides, output)


def prepare(entry: _Path, *more: _Path, output: _Path) -> _Tables:
    """Run Preparar datos: write at `output` a workbook of these files, whatever their names.

    Return the rows of its Equivalencias, and the table Avisos. Raises FileError if no file can be
    read, or if `output` exists.
    """
    from claustro.files.preparing.workbook import prepared
    from claustro.files.writers.prepared_file import save_prepared
    from claustro.reports.shared_tables import warnings_table

    workbook = prepared([Path(each) for each in (entry, *more)])
    save_prepared(workbook, Path(output))
    return _result([workbook.equivalences_table(), warnings_table(workbook.notices)])


def verify(report: _Path) -> _Tables:
    """Run Verificar informe on a saved report, and return what `claustro verificar --json` prints.

    Resumen opens with Veredicto, which is "Verificado" only for a full pass. Raises FileError if
    the file is not a report of `allocate`.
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
    """Start a workbook of `kind`, "metas" or "personal", from the entries that `allocate` takes.

    With an `earlier` roster, "personal" gets its Transiciones estimated. `years` says how much
    earlier that is, whatever the rosters' dates. Return the sheets that were filled in, those that
    explain them, and Avisos. The workbook is written only if `output` is given.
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
    """Return the tables of a result as DataFrames, by name.

    A result loaded from JSON works too, but JSON does not hold the columns of an empty table.
    """
    if not isinstance(result, Mapping) or not all(map(_is_table, result.values())):
        raise TypeError("frames() takes the whole result of allocate, plan, design or solve")
    from claustro.files.writers.dataframes import frame_of

    return {
        name: frame_of(records, records.fields if isinstance(records, _Records) else ())
        for name, records in result.items()
    }


class _Records(list[_Record]):
    """A table's records, which remember its columns so that `frames` has them without a row."""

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
    """Return a numpy scalar, which is what a DataFrame's sum or cell is, as Python's own."""
    if not hasattr(value, "dtype"):
        return value
    return float(str(value)) if value.dtype.kind == "f" else value.item()  # a float32's own digits


def _sheets_of(mapping: "Mapping[str, DataFrame]") -> "list[Source]":
    from claustro.files.readers.dataframes import frame_sources

    return frame_sources(mapping)
