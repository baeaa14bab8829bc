"""Starting a workbook from the files that Asignar cargos takes."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from claustro import jobs
from claustro.faculty.records.roster_files import RosterFiles, Rosters
from claustro.files.inputs import input_files, other_tables, read_inputs, spare_sources
from claustro.jobs.task import Started
from claustro.tables.grid import Cell, Source
from claustro.tables.problems import FileError
from claustro.tables.progress import Progress, silent
from claustro.tables.reading.equivalences import sheet_names


def roster_of(
    sources: Sequence[Source], names: Sequence[str], overrides: Mapping[str, Cell] = {}
) -> RosterFiles:
    """Return these sheets under the declarations of Asignar cargos. Raises FileError."""
    job = jobs.load(jobs.ROSTER_KIND)
    if other := jobs.meant_instead(job, sheet_names(sources)):
        raise FileError(
            f"Estos datos son de «{other.button}», y no traen la nómina. Use el libro de cargos, "
            "que tiene la hoja Profesores."
        )
    return RosterFiles(sources, job.as_declared_by(sources).sheets, names, overrides)


def roster_in(
    entries: Sequence[Path],
    in_memory: Sequence[Sequence[Source]] = (),
    overrides: Mapping[str, Cell] = {},
) -> RosterFiles:
    """Return today's roster, from files and from workbooks held in memory. Raises FileError."""
    found = earlier_roster_in(entries, in_memory)
    return roster_of(found.sources, found.names, overrides)


def earlier_roster_in(
    entries: Sequence[Path], in_memory: Sequence[Sequence[Source]] = ()
) -> RosterFiles:
    """Return the sheets whatever their names, since a bare list may have any. Raises FileError."""
    job = jobs.load(jobs.ROSTER_KIND)
    files = input_files(entries, job.has_sheet)
    workbooks = {f"DataFrames {number}": each for number, each in enumerate(in_memory, start=1)}
    sources, _ = read_inputs(files, workbooks)
    sources += spare_sources(other_tables(entries, files))
    return RosterFiles(sources, job.sheets, [entry.resolve().name for entry in entries])


def check_arguments(kind: str, has_earlier: bool, has_years: bool) -> None:
    """Raise ValueError for a call of the Python function that asks for what cannot be."""
    kinds = jobs.from_roster()
    if kind not in kinds:
        raise ValueError(f"kind must be one of {list(kinds)}, not {kind!r}")
    if has_earlier and not kinds[kind].earlier_tip:
        raise ValueError(f"a workbook of {kind!r} takes no earlier roster")
    if has_years and not has_earlier:
        raise ValueError("years is only for an earlier roster")


def started_from(
    kind: str,
    today: RosterFiles,
    earlier: RosterFiles | None = None,
    years_apart: float | None = None,
    progress: Progress = silent,
) -> Started:
    """Return the workbook that the rosters give. Raises InputError."""
    progress("comparando las nóminas" if earlier else "leyendo la nómina")
    return jobs.start(kind, Rosters(today, earlier, years_apart))
