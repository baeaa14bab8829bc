"""Rosters of fictional people, written by hand or moved year by year at known rates."""

from random import Random

import openpyxl
import pytest

from claustro import InputError
from claustro.faculty.records.roster_files import RosterFiles
from claustro.files import starting
from claustro.files.writers.started_file import all_tables
from claustro.reports.report import as_records
from tests.support import sources

HEADER = [
    "Nombre",
    "Cédula",
    "Fecha de ingreso",
    "Escalafón",
    "Dedicación",
    "Estado",
    "Departamento",
]
# What is missing from a row's 1 leaves the staff.
TRUE_RATES = {
    "Instructor": {"Instructor": 0.70, "Asistente": 0.20},
    "Asistente": {"Asistente": 0.80, "Agregado": 0.15},
    "Agregado": {"Agregado": 0.85, "Titular": 0.10},
    "Titular": {"Titular": 0.88},
}


def person(number, rank, state="activo", identity=None, department="Física", hired=2000):
    identity = f"V-{10_000_000 + number}" if identity is None else identity
    return [f"Ficticio{number}", identity, f"{hired}-01-15", rank, "DE", state, department]


def roster(people, cut=None):
    sheets = {"Profesores": [list(HEADER), *map(list, people)]}
    if cut:
        sheets["Constantes"] = [["Parámetro", "Valor"], ["Fecha de corte", cut]]
    return sheets


def fate(rank, years, random):
    """Return where one person is after some years, or None."""
    for _ in range(years):
        rates = TRUE_RATES[rank]
        (rank,) = random.choices([*rates, None], [*rates.values(), 1 - sum(rates.values())])
        if rank is None:
            break
    return rank


def simulated(each, years, seed):
    """Return today's roster and an earlier one. Half of those who left are listed as retired."""
    random = Random(seed)
    before = [(number, rank) for number, rank in enumerate(list(TRUE_RATES) * each)]
    today = [person(-number, "Instructor", hired=2000 + years) for number in range(1, each // 4)]
    for number, rank in before:
        if now := fate(rank, years, random):
            today.append(person(number, now))
        elif number % 8 < 4:
            today.append(person(number, rank, "jubilado"))
    random.shuffle(today)
    earlier = [person(number, rank) for number, rank in before]
    return roster(today, f"{2020 + years}-12-31"), roster(earlier, "2020-12-31")


def start(kind, today, earlier=None, years=None, overrides=None):
    files = starting.roster_of(sources(today), [], overrides or {})
    before = None if earlier is None else RosterFiles(sources(earlier), files.sheets)
    return starting.started_from(kind, files, before, years)


def tables(*arguments, **options):
    return {each.name: as_records(each) for each in all_tables(start(*arguments, **options))}


def errors(*arguments, **options):
    with pytest.raises(InputError) as raised:
        start(*arguments, **options)
    return raised.value.problems


def rates(result, column="Actuales"):
    return {(row["De"], row["A"]): row[column] for row in result["Transiciones"]}


def as_sheets(result, names):
    """Return some tables as rows under a header, as a job takes them."""
    return {
        name: [list(result[name][0]), *(list(row.values()) for row in result[name])]
        for name in names
    }


def fill_in(path, values):
    """Type into every cell that is left to fill in, by «sheet!header», as the user would."""
    workbook = openpyxl.load_workbook(path)
    for reference, value in values.items():
        sheet, header = reference.split("!")
        (cells,) = (cells for first, *cells in workbook[sheet].columns if first.value == header)
        for cell in cells:
            if cell.value in (None, "por completar"):
                cell.value = value
    workbook.save(path)
