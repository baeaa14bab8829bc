"""A job other than the allocation can read the university's records."""

import subprocess
import sys
from pkgutil import iter_modules

from claustro import jobs
from claustro.faculty.records.parameters import PARAMETERS
from claustro.faculty.records.records import RecordReader
from claustro.faculty.records.sheets import SHEETS
from claustro.tables.book import Book
from claustro.tables.constants import constants_sheet, read_constants
from tests.support import put, sources, table

CONSTANTS = constants_sheet(*PARAMETERS)


def workbook():
    return {
        "Profesores": table("""
            Fecha de ingreso,Dedicación,Estado,Carga administrativa,Departamento,Área
            2000-01-01,MT,activo,0,Vías,X
            ,,jubilado,0,Vías,X
            1980-01-01,DE,jubilado activo,0,VIAS,X
            2010-01-01,30 h,activo,0,Física,Y"""),
        "Materias": table("""
            Código,Departamento,Área,HCT,HL,HP,Hcamp,Hsem,HRE,Límite
            01,Vías,X,4,,,,,,30
            02,Física,Y,4,,,,,,30"""),
        "Inscritos": table("Código,Inscritos\n1,20\n01,15\n2,7"),
        "Equivalencias": table("Tipo,Su nombre,Factor\ndedicación,30 h,3/4"),
    }


def read(sheets):
    book = Book(sources(sheets), (CONSTANTS, *SHEETS))
    return RecordReader(book).checked(read_constants(CONSTANTS, book, {})), book.problems.errors


def test_the_three_sheets_are_enough():
    records, errors = read(workbook())
    assert errors == []
    assert records.professors.names == {"vias": "Vías", "fisica": "Física"}
    assert records.professors.records == {"vias": [0, 2], "fisica": [3]}
    assert records.shares == {0: 1 / 2, 2: 2 / 5, 3: 3 / 4}  # MT, jubilado activo, and its own
    assert records.students == [20 + 15, 7]


def test_they_are_checked_against_each_other():
    records, errors = read(put(put(workbook(), "Inscritos!A4", "9"), "Materias!B3", "Química"))
    assert records is None
    assert {(error.sheet, error.cell) for error in errors} == {
        ("Inscritos", "A4"),
        ("Profesores", "E5"),
        ("Materias", "B3"),
    }


def jobs_loaded_by(module):
    script = f"import sys, {module}; print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    # Each job is a package; the plain modules beside them only say what a job is.
    every_job = {each.name for each in iter_modules(jobs.__path__, "claustro.jobs.") if each.ispkg}
    return sorted(every_job.intersection(done.stdout.split()))


def test_reading_them_imports_no_job():
    assert jobs_loaded_by("claustro.faculty.records.records") == []
    # The same check does see a job where one is loaded.
    assert "claustro.jobs.projection" in jobs_loaded_by("claustro.jobs.projection.job")
