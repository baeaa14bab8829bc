import signal
import subprocess
import sys
import zipfile

import openpyxl
import pytest
import xlsxwriter

from claustro import allocate, design, solve
from claustro.files.writers import canvas
from tests.support import CASES, assert_is_the_school, case, put, save_csv, save_workbook

SCHOOL = CASES / "escuela"
huge = pytest.mark.slow
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's resource limits")


def command(*arguments, before=""):
    """Run `claustro asignar` in a process that may not take more than 500 MB."""
    script = (
        "import os, resource, signal; os.environ['OPENBLAS_NUM_THREADS'] = '1'\n"
        "resource.setrlimit(resource.RLIMIT_DATA, (500 << 20,) * 2)\n"
        f"{before}\nfrom claustro.cli import main; main()"
    )
    line = [sys.executable, "-B", "-c", script, "asignar", *map(str, arguments)]
    return subprocess.run(line, capture_output=True, text=True, timeout=120)


def with_more_rows(tmp_path, rows):
    """Save the school, with these pieces of XML at the end of its first sheet."""
    plain, path = save_workbook(case("escuela"), tmp_path / "plain.xlsx"), tmp_path / "e.xlsx"
    with (
        zipfile.ZipFile(plain) as old,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            head, mark, tail = old.read(name).partition(b"</sheetData>")
            with new.open(name, "w") as part:
                part.write(head)
                for piece in rows if name.endswith("sheet1.xml") else ():
                    part.write(piece)
                part.write(mark + tail)
    return path


def row(number, cells):
    return f'<row r="{number}">{cells}</row>'.encode()


@on_linux
class TestLimits:
    @huge
    def test_formatting_to_the_last_row_is_ordinary(self, tmp_path):
        rows = (row(n, f'<c r="A{n}" s="0"/><c r="XFD{n}" s="0"/>') for n in range(5, 2**20 + 1))
        whole_posts = ("--fijar", "Tipos de cargo=DE")  # its hourly posts get a warning
        done = command(with_more_rows(tmp_path, rows), "--json", *whole_posts)
        assert (done.returncode, done.stderr) == (0, "")

    @huge
    def test_so_is_a_csv_padded_to_the_last_row(self, tmp_path):
        with (save_csv(case("escuela"), tmp_path) / "Actividades.csv").open("a") as file:
            file.write(",,,,,,,\n" * (2**20 - 4))
        assert command(tmp_path, "--json").returncode == 0

    @pytest.mark.parametrize("cell", ["XFD1048576", "A1048576", "XFD900"])
    def test_a_stray_value_far_away_is_named(self, tmp_path, cell):
        stray = row(cell.lstrip("AXFD"), f'<c r="{cell}"><v>1</v></c>')
        done = command(with_more_rows(tmp_path, [stray]), "--json")
        assert done.returncode == 2 and f"celda {cell}: Los datos llegan hasta aquí" in done.stderr

    @huge
    @pytest.mark.parametrize(
        ("megabytes", "words"), [(601, "descomprimido"), (100, "una sola fila")]
    )
    def test_a_small_file_that_unpacks_to_a_huge_one(self, tmp_path, megabytes, words):
        done = command(with_more_rows(tmp_path, [b" " * 2**20] * megabytes), "--json")
        assert done.returncode == 2 and words in done.stderr

    @huge
    def test_one_long_text_shared_by_many_cells(self, tmp_path):
        with xlsxwriter.Workbook(tmp_path / "e.xlsx") as workbook:
            workbook.add_worksheet("Indicadores").write_column(0, 0, ["x" * 30_000] * 30_000)
        done = command(tmp_path / "e.xlsx", "--json")
        assert done.returncode == 2 and "límite de texto" in done.stderr

    def test_an_ods_cell_repeated_without_end(self, tmp_path):
        spaces = " ".join(
            f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"'
            for n in ("office", "table")
        )
        cell = (
            '<table:table-cell table:number-columns-repeated="999999999" '
            'office:value-type="float" office:value="1"/>'
        )
        table = f'<table:table-row table:number-rows-repeated="999999999">{cell}</table:table-row>'
        with zipfile.ZipFile(tmp_path / "e.ods", "w") as archive:
            archive.writestr(
                "content.xml",
                f'<a {spaces}><table:table table:name="Indicadores">{table}</table:table></a>',
            )
        done = command(tmp_path / "e.ods", "--json")
        assert done.returncode == 2 and "Los datos llegan hasta aquí" in done.stderr

    @pytest.mark.parametrize(
        ("name", "line", "count", "words"),
        [
            pytest.param("Indicadores", "A,1,1,1,1,1\n", 500_001, "500 000 filas", marks=huge),
            pytest.param("Indicadores", ",", 40_000_000, "límite", marks=huge),
            pytest.param("Indicadores", "x" * 1024, 52 * 1024, "más de 50 MB", marks=huge),
            ("Reglas", "*,*,*,*,Baja\n", 20_001, "demasiadas reglas"),
        ],
        ids=["rows", "columns", "bytes", "rules"],
    )
    def test_csv(self, tmp_path, name, line, count, words):
        with (save_csv(case("indicadores", "sistema"), tmp_path) / f"{name}.csv").open("a") as file:
            file.write(line * count)
        done = command(tmp_path, "--json")
        assert done.returncode == 2 and words in done.stderr


@on_linux
@pytest.mark.parametrize(
    ("mishap", "status", "words"),
    [
        ("os.fsync = lambda _: os.kill(os.getpid(), signal.SIGKILL)", -signal.SIGKILL, ""),
        ("resource.setrlimit(resource.RLIMIT_FSIZE, (4096,) * 2)", 2, "no queda espacio"),
    ],
    ids=["killed", "no room"],
)
def test_the_last_report_outlives_a_run_that_dies_while_writing(tmp_path, mishap, status, words):
    report = tmp_path / "r.xlsx"
    allocate(SCHOOL, output=report)
    before = report.read_bytes()
    done = command(SCHOOL, "--salida", report, before=mishap)
    assert done.returncode == status and words in " ".join(done.stderr.split())
    assert report.read_bytes() == before


def test_a_report_written_through_temporary_files_is_still_ours(tmp_path, monkeypatch):
    monkeypatch.setattr(canvas, "_MOST_ROWS_IN_MEMORY", 0)
    for _ in range(2):
        allocate(SCHOOL, output=tmp_path / "r.xlsx")
    assert_is_the_school(allocate(tmp_path / "r.xlsx"))


def texts(path):
    with zipfile.ZipFile(path) as archive:
        return b"".join(map(archive.read, archive.namelist())).decode()


def test_names_and_identity_numbers(tmp_path):
    sheets = case("escuela")
    sheets["Profesores"].append(["Elaborado por Docente 99"])
    path = save_workbook(sheets, tmp_path / "e.xlsx")
    named = allocate(path, output=tmp_path / "con.xlsx")
    holders = {
        sheet.title
        for sheet in openpyxl.load_workbook(tmp_path / "con.xlsx")
        if any(word in str(list(sheet.values)) for word in ("Docente ", "V-0"))
    }
    assert holders == {"Profesores", "Avisos", "Apartados"}
    bare = allocate(path, overrides={"Datos personales": "no"}, output=tmp_path / "sin.xlsx")
    assert not any(word in texts(tmp_path / "sin.xlsx") + str(bare) for word in ("Docente ", "V-0"))
    assert (
        bare["Resultados"] == named["Resultados"] == allocate(tmp_path / "sin.xlsx")["Resultados"]
    )


def test_control_characters_and_long_texts(tmp_path):
    sheets = put(case("escuela"), "Materias!B2", "a\x01\x0b\ufffe" + "b" * 200_000)
    put(sheets, "Profesores!K2", "Compu\x1btación\u202e")
    sheets["Actividades"] = [[*cells, "x" * 40_000] for cells in sheets["Actividades"]]
    allocate(save_csv(sheets, tmp_path / "datos"), output=tmp_path / "r.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "r.xlsx")
    assert workbook["Materias"]["B2"].value == "a " + "b" * 252 + "…"
    assert_is_the_school(allocate(tmp_path / "r.xlsx"))


def test_names_that_look_like_formulas_in_the_other_jobs(tmp_path):
    renamed = {"Operadores": "=1+1", "Mujeres": "@x", "Tope de operadores": "-A1"}
    company = {
        n: [[renamed.get(c, c) for c in r] for r in rows] for n, rows in case("telefonica").items()
    }
    model = {
        "Modelo": [
            ["Restricción", "=A1", "+b", "Sentido", "Valor"],
            ["=z", 1, 1, "min", ""],
            ["@r", 1, 1, "<=", -1],
        ]
    }
    for run, sheets in ((design, company), (solve, model)):
        report = tmp_path / f"{run.__name__}.xlsx"
        run(save_csv(sheets, tmp_path / run.__name__), output=report)
        cells = [
            cell for sheet in openpyxl.load_workbook(report) for line in sheet for cell in line
        ]
        assert not [cell for cell in cells if cell.data_type == "f"]
        assert {"=1+1", "=A1"} & {cell.value for cell in cells}
