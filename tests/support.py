"""Workbooks as plain dictionaries of rows, which tests edit by cell address."""

import csv
import os
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest

from claustro import InputError
from claustro.jobs.allocation.job import allocate
from claustro.tables.grid import Source, position

ROOT = Path(__file__).parent.parent
CASES = Path(__file__).parent / "cases"

# Under the default rounding, the hourly posts of cases/escuela are rightly warned of.
BY_TURNS = {"Redondeo": "por turnos", "Tipos de cargo": "DE"}


def public(folder, pattern):
    """Return a case for each of other people's files, or a skipped one where there are none."""
    found = sorted((ROOT.parent / "shared" / "public" / folder).glob(pattern))
    absent = pytest.param(None, marks=pytest.mark.skip(reason=f"no public files in {folder}"))
    return [pytest.param(path, id=path.stem) for path in found] or [absent]


needs_office = pytest.mark.skipif(
    not shutil.which("soffice") and not os.environ.get("CLAUSTRO_REQUIRE_OFFICE"),
    reason="needs LibreOffice",
)


def convert(paths, suffix, folder):
    """Save the files again in LibreOffice, which recalculates any formula that has no value."""
    profile = f"-env:UserInstallation={(folder.parent / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", suffix, "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=300)


def assert_is_the_school(result):
    """Check the figures of cases/escuela, which allocation/test_paper.py derives on its own."""
    assert column(result, "Departamento")[2] == "Computación"
    assert column(result, "R") == pytest.approx([0, 6.2333, 12.1], abs=1e-4)
    assert column(result, "I4") == pytest.approx([3.2258, 10, 28.5714], abs=1e-4)
    assert column(result, "Asignados") == pytest.approx([0, 2.335, 1.665], abs=1e-3)


def edit(sheets, name, header, change, where=lambda row: True):
    """Apply `change` to a column's cells in the rows that `where` picks, and return the sheets."""
    labels = sheets[name][0]
    for row in sheets[name][1:]:
        if where(dict(zip(labels, row, strict=True))):
            row[labels.index(header)] = change(row[labels.index(header)])
    return sheets


def case(*names):
    """Return the sheets of these folders of cases/. A later folder's sheet replaces an earlier."""
    sheets = {}
    for name in names:
        for path in sorted((CASES / name).glob("*.csv")):
            with path.open(encoding="utf-8", newline="") as file:
                sheets[path.stem] = list(csv.reader(file))
    return sheets


def table(text):
    """Return the rows of a sheet written as lines of cells parted by commas."""
    return [line.strip().split(",") for line in text.strip().splitlines()]


def put(sheets, reference, value):
    """Write a value at a reference such as «Materias!F2», and return the same sheets."""
    name, address = reference.split("!")
    row, column = position(address)
    sheets[name][row][column] = value
    return sheets


def sources(sheets):
    return [Source.of(name, rows) for name, rows in sheets.items()]


def run(sheets, overrides=None):
    """Return the tables of Asignar cargos."""
    return allocate(sources(sheets), overrides or {}).as_json()


def problems(sheets, overrides=None):
    """Return the errors with which Asignar cargos refuses the sheets."""
    with pytest.raises(InputError) as raised:
        run(sheets, overrides)
    return raised.value.problems


def by_department(result, table="Resultados"):
    return {row["Departamento"]: row for row in result[table]}


def column(result, name, table="Resultados"):
    return [row[name] for row in result[table]]


def summary(result):
    return {row["Concepto"]: row["Valor"] for row in result["Resumen"]}


def warned(result, words):
    """Return the sheet and cell of each warning with these words in its message, not its remedy."""
    return [(w["Hoja"], w["Celda"]) for w in result["Avisos"] if words in w["Aviso"]]


def save_workbook(sheets, path, edit=None):
    """Write the sheets with openpyxl, which shares no code with the product's reader or writer."""
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append([_typed(value) for value in row])
    if edit:
        edit(workbook)
    workbook.save(path)
    return path


def _typed(value):
    try:
        return float(value)
    except (TypeError, ValueError):
        return value or None


def save_csv(sheets, folder, encoding="utf-8", **dialect):
    folder.mkdir(exist_ok=True)
    for name, rows in sheets.items():
        with (folder / f"{name}.csv").open("w", encoding=encoding, newline="") as file:
            csv.writer(file, **dialect).writerows(rows)
    return folder
