"""The file that Cerrar ronda writes, and its way through Preparar datos."""

import openpyxl
import pytest

from claustro import FileError, allocate, assign_teaching, close_round, prepare, project
from claustro.cli.entry import run as command
from claustro.files.inputs import read_inputs
from claustro.files.preparing.workbook import prepared
from claustro.files.writers.prepared_file import save_prepared
from tests.support import CASES, by_department, case, column, edit, save_csv, save_workbook, table


def rows_of(path, name):
    return [row for row in openpyxl.load_workbook(path)[name].values if any(row)]


def test_the_command_writes_a_workbook_of_data_and_changes_no_file(tmp_path, capsys):
    sheets = case("ronda") | {"Mis notas": [["Llamar al decanato"]]}
    source, target = save_workbook(sheets, tmp_path / "2025.xlsx"), tmp_path / "2026.xlsx"
    before = source.read_bytes()
    assert command(["cerrar", str(source), "--salida", str(target)]) == 0
    assert "Libro de la próxima ronda guardado en" in capsys.readouterr().out
    written = target.read_bytes()
    for taken in (source, target):
        assert command(["cerrar", str(source), "--salida", str(taken)]) != 0
    assert (source.read_bytes(), target.read_bytes()) == (before, written)

    workbook = openpyxl.load_workbook(target)
    assert "10 cargos aprobados" in workbook["Instrucciones"]["A2"].value
    assert workbook["Mis notas"]["A1"].value == "Llamar al decanato"
    lists = [each.formula1 for each in workbook["Otorgados"].data_validations.dataValidation]
    assert '"en concurso,ocupado,desierto,anulado"' in lists
    result = allocate(target)
    left = {"Computación": 0.9, "Control": 0.9, "Estructuras": 1.4, "Vías": 0.4, "Física": 2.6}
    found = {name: row["R"] for name, row in by_department(result).items()}
    assert found == pytest.approx(left | {"Cálculo": 9.2})
    assert set(column(result, "Política", "Qué cambió")) == {"igual"}


@pytest.mark.slow
def test_a_report_is_not_replaced_but_can_be_closed(tmp_path):
    report = tmp_path / "informe.xlsx"
    allocate(CASES / "escuela", output=report)
    with pytest.raises(FileError, match="ya existe"):
        close_round(CASES / "escuela", output=report)
    close_round(report, output=tmp_path / "otra.xlsx")
    assert "Resultados" not in openpyxl.load_workbook(tmp_path / "otra.xlsx").sheetnames
    constants = {row[0]: row[1] for row in rows_of(tmp_path / "otra.xlsx", "Constantes")}
    assert (constants["Año"], constants["Fecha de corte"]) == (None, None)


@pytest.mark.slow
@pytest.mark.parametrize(
    "folders", [("escuela", "docencia", "proyeccion"), ("escuela", "criterios"), ("registro",)]
)
def test_a_round_without_posts_leaves_every_result_as_it_was(tmp_path, folders):
    source, target = save_csv(case(*folders), tmp_path / "datos"), tmp_path / "otra.xlsx"
    close_round(source, output=target, overrides={"Cargos disponibles": 0})
    four = {"Cargos disponibles": 4}
    result = allocate(target, overrides=four)
    assert result["Resultados"] == allocate(source)["Resultados"]
    assert len(result["Avisos"]) == len(allocate(source)["Avisos"])
    assert set(column(result, "Política", "Qué cambió")) == {"igual"}
    if "docencia" in folders:
        for job in (assign_teaching, project):
            assert job(target, overrides=four)["Resumen"] == job(source)["Resumen"]
        assert rows_of(target, "Profesores")[1][:2] == ("Docente 1", "V-00000001")


@pytest.mark.slow
def test_sheets_of_the_round_that_had_other_names_are_replaced_too(tmp_path):
    sheets = case("ronda", "ronda-acuerdos")
    sheets["Del consejo"], sheets["Concursos"] = sheets.pop("Acuerdos"), sheets.pop("Otorgados")
    sheets["Equivalencias"] = table("""
        Tipo,Su nombre,Equivale a
        hoja,Del consejo,Acuerdos
        hoja,Concursos,Otorgados""")
    target = tmp_path / "otra.xlsx"
    added = close_round(save_csv(sheets, tmp_path / "d"), output=target)["Cargos aprobados"]
    assert len(rows_of(target, "Otorgados")) == 1 + 4 + len(added)
    assert len(rows_of(target, "Acuerdos")) == 1
    assert "Equivalencias" not in column(allocate(target), "Hoja", "Avisos")


@pytest.mark.slow
def test_an_unanswered_proposal_is_still_asked(tmp_path):
    sheets = case("escuela") | {"Teléfonos": [["Oficina", "Número"], ["Decanato", "555"]]}
    prepare(save_csv(sheets, tmp_path / "datos"), output=tmp_path / "a.xlsx")
    close_round(tmp_path / "a.xlsx", output=tmp_path / "b.xlsx")
    assert rows_of(tmp_path / "b.xlsx", "Equivalencias")[1][6] == "por confirmar"


@pytest.fixture(scope="module")
def closed_registry(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ronda")
    sheets = case("registro")
    sheets["Costo de los cargos"] = case("ronda")["Costo de los cargos"]
    settings = {"Redondeo": "por turnos", "Tipos de cargo": "DE", "Presupuesto": 6}
    close_round(save_csv(sheets, folder / "2013"), output=folder / "2014.xlsx", overrides=settings)
    return folder / "2014.xlsx"


@pytest.mark.slow
@pytest.mark.parametrize("is_open", [False, True])
def test_new_exports_come_in_and_the_closed_round_survives(tmp_path, closed_registry, is_open):
    newer = edit(case("registro"), "Actividades", "Año", lambda _: 2014)
    exports = save_csv({name: newer[name] for name in ("Actividades", "Oferta")}, tmp_path / "d")
    if is_open:
        workbook = prepared([exports], {"2014.xlsx": read_inputs([closed_registry]).sources})
    else:
        workbook = prepared([closed_registry, exports])
    renewed = tmp_path / "nuevo.xlsx"
    save_prepared(workbook, renewed)

    assert workbook.proposed == 0
    assert "Ronda anterior" not in str(workbook.notices)
    kept = ("Otorgados", "Ronda anterior", "Política anterior", "Costo de los cargos", "Constantes")
    for name in (*kept, "Equivalencias"):
        assert rows_of(renewed, name) == rows_of(closed_registry, name), name
    assert openpyxl.load_workbook(renewed)["Otorgados"].data_validations.dataValidation
    # 6 pays for three posts at 1.78.
    assert sum(column(allocate(renewed), "Por concursos", "Qué cambió")) == -3
    following = close_round(renewed, output=tmp_path / "2015.xlsx")
    assert set(column(following, "Ronda", "Cargos aprobados")) == {"2014"}


@pytest.mark.slow
def test_an_open_workbook_that_no_file_renews_is_said_to_be_left(closed_registry):
    open_book = {"2014.xlsx": read_inputs([closed_registry]).sources}
    (notice,) = prepared([CASES / "indicadores" / "Indicadores.csv"], open_book).notices
    assert "tampoco sus cargos otorgados" in notice.message
