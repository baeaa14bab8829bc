import pytest
import xlsxwriter

from claustro import FileError, InputError, allocate, assign_teaching, design, plan, project, solve
from tests.support import (
    CASES,
    assert_is_the_school,
    by_department,
    case,
    column,
    put,
    run,
    save_csv,
    save_workbook,
    summary,
)


def faults(*entries):
    with pytest.raises(InputError) as raised:
        allocate(*entries)
    return [(p.sheet, p.cell, p.value) for p in raised.value.problems]


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "mac_roman", "cp850"]
)
@pytest.mark.parametrize(("delimiter", "line_end"), [(",", "\n"), (";", "\r\n"), ("\t", "\r")])
def test_csv_dialects(tmp_path, encoding, delimiter, line_end):
    sheets = case("escuela")
    sheets["Actividades"] = [[v.replace(".", ",") for v in row] for row in sheets["Actividades"]]
    folder = save_csv(sheets, tmp_path, encoding, delimiter=delimiter, lineterminator=line_end)
    assert_is_the_school(allocate(folder))


@pytest.mark.parametrize("top", ["sep=;\n", "Facultad, sede norte, 2013\nUno, dos, tres, cuatro\n"])
def test_decimal_commas_do_not_pass_for_separators(tmp_path, top):
    path = tmp_path / "Indicadores.csv"
    path.write_text(f"{top}Departamento;Prioridad;R\nA, B;60,5;5,5\n", encoding="utf-8")
    (row,) = allocate(path, overrides={"Cargos disponibles": 1})["Resultados"]
    assert (row["Departamento"], row["Prioridad"], row["R"]) == ("A, B", 60.5, 5.5)


def test_semicolons_inside_values_do_not_pass_for_separators(tmp_path):
    path = tmp_path / "Indicadores.csv"
    path.write_text("Departamento,Prioridad,R\nA; B,60,5\nC; D,50,5\n", encoding="utf-8")
    result = allocate(path, overrides={"Cargos disponibles": 1})
    assert column(result, "Departamento") == ["A; B", "C; D"]


def test_rows_pasted_in_another_encoding_and_a_totals_row(tmp_path):
    sheets = case("escuela")
    sheets["Inscritos"].append(["Total", "", 2263, 130, ""])
    path = save_csv(sheets, tmp_path) / "Profesores.csv"
    text = path.read_text(encoding="utf-8")
    path.write_bytes(text[:2000].encode() + text[2000:].encode("cp1252"))
    assert_is_the_school(allocate(tmp_path))


def test_the_papers_four_files(tmp_path):
    sheets = {name.upper(): rows for name, rows in case("escuela").items() if name != "Constantes"}
    sheets["ACTIVIDADES"][0] = [
        "Departamento",
        "AÑO",
        "PDAD",
        "PDOAD",
        "PDAI",
        "PDAEX",
        "PDAM",
        "PDA",
    ]
    sheets["MATERIAS"][0][5] = "Horas de clases teóricas (HCT)"
    sheets["INSCRITOS"][0][:3] = ["Código de materia", "Nombre de materia", "Número de inscritos"]
    files = [
        path.rename(path.with_suffix(".CSV")) for path in list(save_csv(sheets, tmp_path).iterdir())
    ]
    result = allocate(*files, overrides={"Cargos disponibles": 4})
    assert_is_the_school(result)
    assert not any("columna" in warning["Aviso"] for warning in result["Avisos"])


def test_a_workbook_with_percent_formats_and_merged_departments(tmp_path):
    def edit(workbook):
        for row in workbook["Actividades"]["C2:H4"]:
            for cell in row:
                cell.value, cell.number_format = (cell.value or 0) / 100, "0.00%"
        workbook["Actividades"]["E2"].number_format = "0.0\\ %"
        workbook["Actividades"]["D2"] = 16.53
        workbook["Actividades"]["D2"].number_format = '0.00"%"'
        workbook["Profesores"].merge_cells("K2:K14")
        workbook["Profesores"].row_dimensions[3].hidden = True

    result = allocate(save_workbook(case("escuela"), tmp_path / "e.xlsx", edit))
    assert_is_the_school(result)
    computing = by_department(result)["Computación"]
    assert (computing["I1"], computing["I3"]) == pytest.approx((100 * 6.14 / 10, 100 * 16.53 / 20))


def test_errors_and_unsaved_formulas_do_not_pass_for_blanks(tmp_path):
    sheets = put(put(case("escuela"), "Materias!G2", "#DIV/0!"), "Profesores!I3", "=5*4")
    sheets["Inscritos"].append(["=A2"])
    last = len(sheets["Inscritos"])
    assert faults(save_workbook(sheets, tmp_path / "e.xlsx")) == [
        ("Profesores", "I3", "=5*4"),
        ("Materias", "G2", "#DIV/0!"),
        ("Inscritos", f"A{last}", "=A2"),
        ("Inscritos", f"C{last}", ""),
    ]


def test_a_placeholder_zero_is_no_saved_value_but_a_result_is(tmp_path):
    def write(*saved):
        with xlsxwriter.Workbook(tmp_path / "f.xlsx") as workbook:
            sheet = workbook.add_worksheet("Indicadores")
            sheet.write_row("C5", ["Departamento", "Prioridad", "R"])
            sheet.write_row("C6", ["A", 50])
            sheet.write_formula("E6", "=2*3", None, *saved)
        return tmp_path / "f.xlsx", CASES / "indicadores" / "Constantes.csv"

    assert faults(*write()) == [("Indicadores", "E6", "=2*3")]
    assert column(allocate(*write(6)), "Sugeridos") == [3]  # 50 % of 6


def test_one_sheet_from_two_files_is_an_error(tmp_path):
    workbook = save_workbook(case("escuela"), tmp_path / "e.xlsx")
    assert faults(workbook, CASES / "escuela" / "Materias.csv") == [("Materias", "", "")]


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("no.xlsx", None, "No se encuentra"),
        ("roto.xlsx", b"PK\x03\x04 nada", "dañado"),
        ("vacío.xlsx", b"", "dañado"),
        ("viejo.xls", b"x", "guárdelo como"),
        ("b.xlsb", b"PK", "no lee archivos .xlsb"),
        ("web.xls", b"<html><frameset></frameset></html>", "HTML"),
        (
            "xml.xls",
            b'<?xml?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">',
            "2003",
        ),
        ("clave.xlsx", b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "contraseña"),
        ("carta.pdf", b"x", "no es un libro"),
        (".", None, "no tiene archivos CSV"),
    ],
)
def test_files_that_cannot_be_read(tmp_path, name, content, words):
    if content is not None:
        (tmp_path / name).write_bytes(content)
    with pytest.raises(FileError, match=words):
        allocate(tmp_path / name)


def test_workbooks_of_format_1_still_open():
    """The costs are those of tests/jobs/goal_plan/test_thesis.py and of Canós et al.'s Tabla 7."""
    assert_is_the_school(allocate(CASES / "format-1" / "cargos.xlsx"))
    assert summary(plan(CASES / "format-1" / "metas.xlsx"))["Costo total"] == 2_089_200
    compared = allocate(CASES / "format-1" / "escenarios.xlsx", analyses=["escenarios"])[
        "Comparación"
    ]
    assert (len(compared), len(compared[0])) == (
        20,
        6,
    )  # its departments; a name, the base and 4 cases
    for job, name in ((design, "personal"), (solve, "modelo")):
        cost = summary(job(CASES / "format-1" / f"{name}.xlsx"))["Costo total"]
        assert cost == pytest.approx(3026.2, abs=0.05)


def test_workbooks_of_format_2_still_open():
    """Figures: those of the format before, and of tests/faculty/criteria/test_criteria.py."""
    folder = CASES / "format-2"
    assert_is_the_school(allocate(folder / "preparado.xlsx"))
    priorities = column(allocate(folder / "criterios.xlsx"), "Prioridad")
    assert priorities == pytest.approx([58.28, 45.32, 25.58], abs=0.005)
    assert summary(plan(folder / "metas.xlsx"))["Costo total"] == 2_089_200
    assert summary(design(folder / "personal.xlsx"))["Costo total"] == pytest.approx(
        3026.2, abs=0.05
    )
    assert column(solve(folder / "modelo.xlsx"), "Desvío", "Niveles") == [0, 716, 169]  # by goalp


def test_a_closed_round_of_format_3_still_opens():
    """The school lacked 6.2333 and 12.1 professors, and got two posts for each."""
    result = allocate(CASES / "format-3" / "cerrada.xlsx")
    assert column(result, "R") == pytest.approx([0, 4.2333, 10.1], abs=1e-4)
    assert column(result, "Faltaban", "Qué cambió") == pytest.approx([0, 6.2333, 12.1], abs=1e-4)
    assert column(result, "Por planta", "Qué cambió") == [0, 0, 0]
    assert set(column(result, "Política", "Qué cambió")) == {"igual"}


@pytest.mark.slow
def test_the_other_workbooks_of_format_3_still_open():
    """The posts and the priorities are those of tests/jobs/allocation/test_decision.py."""
    folder = CASES / "format-3"
    names = ("Computación", "Control", "Estructuras", "Vías", "Física", "Cálculo")

    def figures(file, table, header):
        rows = by_department(allocate(folder / file), table)
        return [rows[name][header] if name in rows else 0 for name in names]

    assert figures("acuerdos.xlsx", "Cargos", "Equivalente") == [3, 1, 3, 0, 0, 3]
    assert figures("informe.xlsx", "Qué cambió", "Por concursos") == [-3, -1, -3, 0, 0, -3]
    assert set(figures("informe.xlsx", "Qué cambió", "Política")) == {"cambió"}
    by_baremo = pytest.approx([94.39, 84.76, 86.99, 90.49, 81.61, 79.35], abs=0.0051)
    for file in ("informe.xlsx", "vivo.xlsx"):
        assert figures(file, "Resultados", "Prioridad") == by_baremo
    assert summary(plan(folder / "metas.xlsx"))["Costo total"] == 2_089_200
    cost = summary(design(folder / "personal.xlsx"))["Costo total"]
    assert cost == pytest.approx(3026.2, abs=0.05)
    assert column(solve(folder / "modelo.xlsx"), "Desvío", "Niveles") == [0, 716, 169]


@pytest.mark.slow
def test_reports_of_format_2_still_serve_as_input():
    """No paper prints the hours or the deficit: both are from separate formulations in SciPy.

    The deficit is derived in tests/jobs/projection/test_school_in_scipy.py.
    """
    folder = CASES / "format-2"
    assert summary(assign_teaching(folder / "docencia.xlsx"))["Horas cubiertas"] == 823
    deficit = summary(project(folder / "proyeccion.xlsx"))["Déficit ponderado con horizonte"]
    assert deficit == pytest.approx(4.7470, abs=5e-5)
    cost = summary(design(folder / "varios-anos.xlsx"))["Costo total"]
    assert cost == pytest.approx(498_677.29, abs=0.005)  # by Williams
    assert allocate(folder / "vivo.xlsx")["Resultados"] == run(case("indicadores"))["Resultados"]
