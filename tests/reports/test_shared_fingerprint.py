"""Every job of a cargos workbook shows one code for the shared data, and then its own."""

from functools import cache

import pytest

from claustro.faculty.sheets import projection, teaching
from claustro.faculty.workbook import SHEETS
from claustro.jobs.allocation.job import allocate
from claustro.jobs.projection.job import project
from claustro.jobs.rule_review.job import audit
from claustro.jobs.teaching.job import assign_teaching
from claustro.reports.job_readings import JOB_READINGS, PROJECTION, TEACHING
from claustro.reports.provenance import fingerprint, still_holds, with_own_data
from tests.support import case, put, sources
from tests.support import table as lines

JOBS = {"revisar": audit, "proyectar": project, "docencia": assign_teaching}


def workbook():
    sheets = case("escuela")
    sheets["Constantes"].append(["Simulaciones", 10])
    sheets["Proyección"] = lines("Año,Cargos\n2014,2\n2015,2")
    sheets["Retiro"] = lines("Años de servicio,Probabilidad\n25,20")
    # A matrix with a blank corner, which only Repartir docencia can read.
    sheets["Preferencias"] = [["", sheets["Materias"][1][0]], [sheets["Profesores"][1][0], 2]]
    return sheets


@cache
def stamps():
    given = sources(workbook())
    return {job: fingerprint(run(given, {}).deciding_inputs) for job, run in JOBS.items()}


def stale_jobs(sheets, stamped):
    given = sources(sheets)
    inputs = allocate(given, {}).inputs
    return {job for job, code in stamped.items() if not still_holds(code, inputs, given, SHEETS)}


def test_the_readings_name_what_each_job_declares():
    declared = {sheet.name for sheet in SHEETS}
    assert all(set(reading.sheets) <= declared for reading in JOB_READINGS)
    for reading, module in ((PROJECTION, projection), (TEACHING, teaching)):
        assert {sheet.name for sheet in module.SHEETS} <= set(reading.sheets)
        assert {each.name for each in module.PARAMETERS} <= set(reading.constants)


@pytest.mark.slow
@pytest.mark.parametrize("with_names", ["sí", "no"])
def test_every_job_starts_with_the_code_of_resultados(with_names):
    shared = fingerprint(allocate(sources(workbook()), {"Datos personales": with_names}).inputs)
    assert {code.rpartition("-")[0] for code in stamps().values()} == {shared}
    assert stale_jobs(workbook(), stamps()) == set()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("reference", "value", "stale"),
    [
        ("Proyección!B2", 3, {"proyectar"}),
        ("Retiro!B2", "mucho", {"proyectar"}),
        ("Preferencias!B2", 3, {"docencia"}),
        ("Profesores!A4", "Otro Nombre", {"docencia"}),
        ("Inscritos!C2", 41, set(JOBS)),
    ],
)
def test_a_cell_outdates_just_the_jobs_that_read_it(reference, value, stale):
    assert stale_jobs(put(workbook(), reference, value), stamps()) == stale


def test_a_constant_outdates_just_the_jobs_that_read_it():
    given = sources(case("indicadores"))
    inputs = allocate(given, {}).inputs
    stamped = {
        each.job: fingerprint(with_own_data(inputs, each, given, SHEETS)) for each in JOB_READINGS
    }
    for row, stale in (
        (["Reposición", 50], {"proyectar"}),
        (["Solver", "CBC"], {"proyectar", "docencia"}),
    ):
        sheets = case("indicadores")
        sheets["Constantes"].append(row)
        assert stale_jobs(sheets, stamped) == stale
