"""Running a job on files, and on workbooks held in memory."""

import gc
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from claustro import jobs
from claustro.files.destination import check_document_path, check_report_path, default_report_path
from claustro.files.exporting import check_export_paths, export
from claustro.files.inputs import input_files, other_tables, read_inputs, spare_sources
from claustro.jobs.task import Task
from claustro.reports.report import Report
from claustro.tables.grid import Cell, Source
from claustro.tables.problems import FileError
from claustro.tables.progress import Progress, silent
from claustro.tables.reading.equivalences import sheet_names
from claustro.tables.text import quoted, tidy

_IN_MEMORY = "DataFrames"  # where messages and reports would give a file's name


@contextmanager
def _rare_collections() -> Iterator[None]:
    """Make Python seldom search for cycles, since a large sheet is a million live objects."""
    usual = gc.get_threshold()
    gc.set_threshold(2_000_000, *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)


@_rare_collections()
def run_on_files(
    job: Task,
    entries: Sequence[Path],
    overrides: Mapping[str, Cell],
    output: Path | None,
    write_by_default: bool,
    progress: Progress = silent,
    exports: Sequence[Path] = (),
    in_memory: Sequence[Sequence[Source]] = (),
    document: Path | None = None,
) -> tuple[Report, Path | None]:
    """Run the job, and return its report and where that was written, if it was.

    `in_memory` adds workbooks that are not files, each as its sheets. With `write_by_default`
    and no `output`, the report goes beside the first of `entries`.
    """
    files = input_files(entries, job.has_sheet)
    if output is not None:
        check_report_path(output, files)
    check_export_paths(job, exports)
    if document is not None:
        check_document_path(document)
    sources, constants = read_inputs(files, dict(zip(_names(in_memory), in_memory, strict=True)))
    sources += spare_sources(other_tables(entries, files))
    if other := jobs.meant_instead(job, sheet_names(sources)):
        raise FileError(f"Estos datos son de «{other.button}». Use «claustro {other.command}».")
    report = job.run(sources, {**constants, **overrides}, progress)
    if output is None and write_by_default:
        output = default_report_path(entries, files, report.file_label)
    if output is not None:
        from claustro.files.writers.report_file import save_report

        names = [tidy(entry.resolve().name) for entry in entries] + _names(in_memory)
        save_report(report, quoted(names, most=6), output)
    for path in exports:
        export(report, path)
    if document is not None:
        from claustro.files.writers.document_file import save_document

        save_document(report, document, progress)
    return report, output


def _names(in_memory: Sequence[Sequence[Source]]) -> list[str]:
    if len(in_memory) == 1:
        return [_IN_MEMORY]
    return [f"{_IN_MEMORY} {number}" for number in range(1, len(in_memory) + 1)]
