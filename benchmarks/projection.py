"""Ten years of Proyectar against Asignar cargos, and on 2,700 professors against 270."""

import resource
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from benchmarks.spread import ratios, with_spread
from benchmarks.university_size import university_template
from benchmarks.whole_command import ENVIRONMENT
from claustro.faculty.sheets.projection import POSITIONS, PROJECTION
from claustro.files.writers.template_file import template_bytes

RUNS = 5
WHOLE = ("--fijar", "Cargos enteros=sí")


def workbook(copies: int, folder: Path) -> Path:
    """Write copies of the example, with as many times its positions in every year."""
    template, tables = university_template(copies), []
    for table in template.tables:
        if table.sheet is PROJECTION:
            positions = [copies * each for each in table.valid(POSITIONS)]
            table = replace(table, values={**table.values, POSITIONS.name: positions})
        tables.append(table)
    path = folder / f"{copies}.xlsx"
    path.write_bytes(template_bytes(replace(template, tables=tables)))
    return path


def seconds(command: str, path: Path, *options: str) -> float:
    """Return the CPU time of a whole command in a new process, with its report."""
    report = path.with_name("report.xlsx")
    report.unlink(missing_ok=True)
    arguments = [sys.executable, "-m", "claustro", command, path, "--salida", report, *options]
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(list(map(str, arguments)), check=True, capture_output=True, env=ENVIRONMENT)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        small, large = workbook(1, Path(name)), workbook(10, Path(name))
        seconds("proyectar", small)  # only warms the caches
        # In turns, so that all meet the same load.
        rounds = [
            (
                seconds("asignar", small),
                seconds("proyectar", small),
                seconds("proyectar", large),
                seconds("proyectar", small, *WHOLE),
                seconds("proyectar", large, *WHOLE),
            )
            for _ in range(RUNS)
        ]
    allocation, *projections = zip(*rounds, strict=True)
    print(f"asignar, 270 professors: {with_spread(allocation)} s")
    for label, (few, many) in {"fractions": projections[:2], "whole": projections[2:]}.items():
        print(f"proyectar, {label}, 270: {with_spread(few)} s")
        print(f"  over asignar: {with_spread(ratios(few, allocation))}; target: 3")
        print(f"proyectar, {label}, 2,700: {with_spread(many)} s")
        print(f"  over 270: {with_spread(ratios(many, few))}; target: 12")


if __name__ == "__main__":
    main()
