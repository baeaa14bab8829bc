"""Asignar cargos on 270, 2,700 and 27,000 professors, against bare reading and writing."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.spread import ratios, with_spread
from benchmarks.university_runs import INPUT
from benchmarks.whole_command import ENVIRONMENT
from claustro.faculty.parameters import CONSTANTS
from claustro.faculty.records import sheets
from claustro.faculty.sheets.indicators import RECORD_SHEETS
from claustro.files.writers.template_file import template_bytes
from claustro.jobs.allocation.example import POSITIONS
from claustro.jobs.allocation.template import template
from claustro.jobs.task import Template
from claustro.tables.schema.sheet import Value
from claustro.tables.schema.table import Table

COPIES, RUNS = (1, 10, 100), 5
_DISTINCT = (sheets.DEPARTMENT.name, sheets.CODE.name, sheets.IDENTITY.name, "Nombre", "Profesor")


def university(copies: int) -> tuple[bytes, int]:
    """Return the workbook of `university_template`, and its rows."""
    found = university_template(copies)
    rows = sum(len(table) for table in found.tables if table.sheet in RECORD_SHEETS)
    return template_bytes(found), rows


def university_template(copies: int) -> Template:
    """Return copies of the example, each with names of its own."""

    def repeated(table: Table) -> Iterator[list[Value]]:
        for copy in range(copies):
            for record in table.records():
                pairs = zip(table.values, record, strict=True)
                yield [f"{value} {copy}" if name in _DISTINCT else value for name, value in pairs]

    example, tables = template(True), []
    for table in example.tables:
        if table.sheet in RECORD_SHEETS:
            table = Table.of(table.sheet, list(repeated(table)))
        elif table.sheet is CONSTANTS:
            (name, _, help), *rest = table.records()
            table = Table.of(CONSTANTS, [(name, POSITIONS * copies, help), *rest])
        tables.append(table)
    return replace(example, tables=tables)


class Run(NamedTuple):
    seconds: float
    megabytes: float


def timed(what: str, folder: Path) -> Run:
    """Return one of the runs in `university_runs`, from a new process."""
    command = [sys.executable, "-m", "benchmarks.university_runs", what, str(folder)]
    output = subprocess.run(command, capture_output=True, check=True, env=ENVIRONMENT).stdout
    return Run(*json.loads(output.splitlines()[-1]))


def compare(label: str, ours: str, peer: str, folder: Path) -> None:
    """Print our run against its peer, taken in turns."""
    pairs = [(timed(ours, folder), timed(peer, folder)) for _ in range(RUNS)]
    our_seconds = [run.seconds for run, _ in pairs]
    peer_seconds = [run.seconds for _, run in pairs]
    peak = median(run.megabytes for run, _ in pairs)
    print(f"  {label}: {with_spread(our_seconds)} s, {peak:.0f} MB")
    print(f"    {peer}: {with_spread(peer_seconds)} s")
    print(f"    ratio {with_spread(ratios(our_seconds, peer_seconds))}", flush=True)


def main() -> None:
    for copies in COPIES:
        content, rows = university(copies)
        print(f"{270 * copies} professors, {rows} rows")
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / INPUT).write_bytes(content)
            compare("claustro.allocate", "allocate", "read", folder)
            compare("the whole command", "command", "read-and-write", folder)
    print("targets at 27,000: ratios of 3 and of 1.3 at most, both under 500 MB")


if __name__ == "__main__":
    main()
