"""The job beside the allocation in one workbook: files, commands, privacy and the fingerprint."""

import json
import zipfile

import openpyxl
import pytest

import claustro
from claustro import jobs
from claustro.cli.entry import run as command
from claustro.jobs.allocation.job import allocate
from claustro.jobs.teaching.job import assign_teaching
from claustro.reports.provenance import fingerprint
from claustro.tables.problems import Doubt
from tests.jobs.teaching.helpers import department, taught, teach
from tests.support import CASES, case, edit, put, run, save_csv, save_workbook, sources, summary


def small():
    people = {"Ana Paz": {"Capacidad": 10, "Cédula": "V-7654321"}, "Luis Rey": 10}
    courses = {"M1": (10, ["Lu 8-10"]), "M2": (10, ["Ma 8-10"])}
    return department(people, courses, [("Ana Paz", "M2", 5)])


def test_the_allocation_ignores_all_that_is_this_jobs_even_its_faults():
    sheets = case("escuela", "docencia")
    sheets["Preferencias"].append(["Nadie", "Nada", "mucho"])
    sheets["Docencia vigente"] = [["Profesor"], ["Nadie"]]
    sheets["Profesores"][0] += ["Capacidad", "Máximo de materias", "No disponible"]
    sheets["Profesores"][1] += ["media", 2, "a veces"]
    sheets["Inscritos"][0].append("Horario")
    sheets["Inscritos"][1].append("Mañana")
    sheets["Constantes"] += [["Orden de la docencia", "preferencias"], ["Solver", "CBC"]]
    assert run(sheets) == run(case("escuela"))
    codes = {fingerprint(allocate(sources(each), {}).inputs) for each in (sheets, case("escuela"))}
    assert len(codes) == 1


def test_validar_datos_warns_of_this_jobs_faults_and_of_nothing_else():
    sheets = case("escuela")
    sheets["Preferencias"] = [["Profesor", "Actividad"], ["Nadie", sheets["Materias"][1][0]]]
    sheets["Inscritos"][0].append("Horario")
    sheets["Inscritos"][1].append("Mañana")
    found = jobs.check("cargos", sources(sheets)).warnings
    own = [(each.sheet, each.value) for each in found if "Impide Repartir" in each.message]
    assert sorted(own) == [("Inscritos", "Mañana"), ("Preferencias", "Nadie")]
    blank = jobs.template("cargos", with_example=False).tables
    empty = {t.name: [[each.name for each in t.sheet.columns]] for t in blank if not len(t)}
    for sound in (case("escuela"), case("indicadores"), empty | case("indicadores")):
        allocations_own = jobs.load("cargos").check(sources(sound)).warnings
        assert jobs.check("cargos", sources(sound)).warnings == allocations_own


@pytest.mark.parametrize("with_names", ["sí", "no"])
def test_the_allocations_doubts_stand_above_the_profiles_of_its_posts(with_names):
    """The hours of a whole term, given as weekly, make the allocation doubt its posts."""
    sheets = case("escuela")
    overrides = {"Datos personales": with_names, "Orden de la docencia": "cobertura"}

    def alerts():
        tables = assign_teaching(sources(sheets), overrides).results
        return next(table.alerts for table in tables if table.name == "Perfiles de los cargos")

    assert not alerts()
    edit(sheets, "Materias", "HCT", lambda hours: 16 * float(hours or 0))
    doubts = [w.message for w in allocate(sources(sheets), overrides).warnings if type(w) is Doubt]
    assert doubts and alerts() == doubts


def code(sheets, **overrides):
    return fingerprint(assign_teaching(sources(sheets), overrides).deciding_inputs)


@pytest.mark.parametrize(
    ("reference", "value"),
    [
        ("Profesores!A3", "Luis Gil"),
        ("Profesores!F2", 11),
        ("Profesores!H2", "Vi"),
        ("Inscritos!D2", "Ana Paz"),
        ("Inscritos!E2", "Lu 8-11"),
        ("Preferencias!A2", "Luis Rey"),
    ],
)
def test_the_fingerprint_covers_what_only_this_job_reads(reference, value):
    assert code(put(small(), reference, value)) != code(small())


def test_the_fingerprint_follows_its_constants_but_not_the_privacy_option():
    assert code(small(), **{"Máximo de materias": 1}) != code(small())
    assert code(small(), **{"Datos personales": "no"}) == code(small())


def test_a_report_without_names_has_none_anywhere(tmp_path):
    sheets = small()
    sheets["Preferencias"] = [["Código", "Ana Paz", "Luis Rey"], ["M1", 3, "no"], ["Total", 3, 0]]
    sheets["Docencia vigente"] = [["Profesor", "Código"], ["Eva Sol", "M1"]]
    put(sheets, "Inscritos!D2", "Inés Mar")
    entry = save_workbook(sheets, tmp_path / "a.xlsx")

    def texts(*flags):
        report = tmp_path / f"informe{len(flags)}.xlsx"
        assert command(["docencia", str(entry), "--salida", str(report), *flags]) == 0
        with zipfile.ZipFile(report) as archive:
            return " ".join(archive.read(name).decode() for name in archive.namelist())

    named, anonymous = texts(), texts("--sin-nombres")
    for secret in ("Ana Paz", "Luis Rey", "Eva Sol", "Inés Mar", "7654321"):
        assert secret in named
        assert secret not in anonymous
    assert "Profesor 1" in anonymous


def test_fixed_sections_that_cannot_hold_end_with_status_1(tmp_path, capsys):
    folder = save_csv(put(small(), "Preferencias!E2", 2), tmp_path / "datos")
    assert command(["docencia", str(folder), "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["Conflicto"][0]["Celda"] == "E2"


@pytest.mark.slow
def test_a_kept_report_is_a_workbook_to_start_from_also_after_preparar_datos(tmp_path):
    kept, prepared = tmp_path / "kept.xlsx", tmp_path / "prepared.xlsx"
    first = claustro.assign_teaching(save_csv(small(), tmp_path / "datos"), output=kept, keep=True)
    assert command(["importar", str(kept), "--salida", str(prepared)]) == 0
    for path in (kept, prepared):
        again = claustro.assign_teaching(path)
        assert (again["Docencia"], again["Avisos"]) == (first["Docencia"], [])
        assert summary(again)["Secciones movidas"] == 0


@pytest.mark.slow
def test_preparar_datos_carries_a_matrix_projects_and_constants(tmp_path):
    sheets = small() | {
        "Preferencias": [["Profesor", "M1", "M2", "P1"], ["Ana Paz", "no", 1, 2]],
        "Proyectos": [["Código", "Departamento", "Horas"], ["P1", "D", 2]],
        "Constantes": [["Parámetro", "Valor"], ["Orden de la docencia", "preferencias"]],
    }
    folder, prepared = save_csv(sheets, tmp_path / "datos"), tmp_path / "prepared.xlsx"
    assert command(["importar", str(folder), "--salida", str(prepared)]) == 0
    found = taught(claustro.assign_teaching(prepared))
    assert found == taught(teach(sheets))
    assert [code for who, code in found if who == "Ana Paz"] == ["P1"]


@pytest.mark.slow
def test_exports_as_they_come_give_the_schools_hours():
    assert summary(claustro.assign_teaching(CASES / "registro"))["Horas cubiertas"] == 824


@pytest.mark.slow
def test_the_example_has_no_warning_and_a_page_for_each_department(tmp_path):
    book, report = tmp_path / "cargos.xlsx", tmp_path / "informe.xlsx"
    assert command(["nuevo", "cargos", "--ejemplo", "--salida", str(book)]) == 0
    result = claustro.assign_teaching(book, output=report)
    assert (summary(result)["Estado"], result["Avisos"]) == ("Óptimo", [])
    workbook = openpyxl.load_workbook(report)
    sheet = workbook["Docencia por departamento"]
    starts = [sheet.cell(row, 1).value for row in (5, *(b.id + 1 for b in sheet.row_breaks.brk))]
    listed = next(
        each for each in jobs.template("cargos", True).tables if each.name == "Actividades"
    )
    assert sorted(starts) == sorted(listed.values["Departamento"])
    assert len(workbook["Carga por profesor"]._charts) == 1
