"""The public functions. They import their job when called, to keep start-up short."""

from collections.abc import Mapping
from datetime import date
from os import PathLike
from pathlib import Path


def allocate(
    entry: str | PathLike[str],
    *more: str | PathLike[str],
    overrides: Mapping[str, str | float | date] | None = None,
    output: str | PathLike[str] | None = None,
) -> dict[str, list[dict[str, str | float | None]]]:
    """Run Asignar cargos on a workbook, a folder of CSV files or several files.

    Returns what `claustro asignar --json` prints. `overrides` replaces rows of Constantes.
    A report is written only if `output` is given. Raises InputError or FileError.
    """
    from claustro import jobs
    from claustro.files.run import run_on_files

    entries = [Path(path) for path in (entry, *more)]
    target = None if output is None else Path(output)
    report, _ = run_on_files(jobs.load("cargos"), entries, overrides or {}, target, False)
    return report.as_json()
