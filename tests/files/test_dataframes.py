"""DataFrames into the API and out of it. The reference is what the same data give as files."""

import copy
import doctest
import json
import pickle
import subprocess
import sys
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction

import numpy as np
import openpyxl
import pandas as pd
import pytest

import claustro
from claustro import FileError, InputError, allocate, design, frames, plan, solve
from claustro.cli.entry import run as command
from claustro.files.readers.dataframes import frame_sources
from tests.support import (
    CASES,
    ROOT,
    assert_is_the_school,
    case,
    column,
    put,
    save_csv,
    save_workbook,
    warned,
)

TEMPLATES = ROOT / "workbook_templates"
SCHOOL = CASES / "escuela"
HIGHS = {"Solver": "HiGHS"}
ONE_POST = {"Cargos disponibles": 1}


def read_folder(folder, **options):
    return {path.stem: pd.read_csv(path, **options) for path in sorted(folder.glob("*.csv"))}


def read_workbook(path, engine="calamine"):
    return pd.read_excel(path, sheet_name=None, engine=engine)


def rows_of(frame):
    (source,) = frame_sources({"Hoja": frame})
    return [list(row) for row in source.load().rows]


def problems_of(*entries, run=allocate):
    with pytest.raises(InputError) as raised:
        run(*entries)
    return raised.value.problems


def priorities(**changes):
    columns = {"Departamento": ["A", "B"], "Prioridad": [60, 40], "R": [5, 5]}
    return pd.DataFrame(columns | changes)


def allocate_one(frame):
    return allocate({"Indicadores": frame}, overrides=ONE_POST)


def refusal_of(frame):
    (problem,) = problems_of(frame, run=allocate_one)
    return problem


@pytest.fixture(scope="module")
def school_result():
    return allocate(SCHOOL)


class TestSameAsTheFiles:
    @pytest.mark.parametrize(
        ("run", "name", "overrides"),
        [
            (allocate, "cargos", {}),
            (plan, "metas", HIGHS),
            (design, "personal", HIGHS),
            (solve, "modelo", HIGHS),
        ],
    )
    def test_the_examples_and_their_reports(self, tmp_path, run, name, overrides):
        path, report = TEMPLATES / f"{name}.xlsx", tmp_path / "informe.xlsx"
        sheets = read_workbook(path, engine="openpyxl")
        assert run(sheets, overrides=overrides, output=report) == run(path, overrides=overrides)
        assert run(read_workbook(report)) == run(report)

    @pytest.mark.parametrize(
        ("run", "name", "overrides"),
        [
            (allocate, "escuela", {}),
            (allocate, "indicadores", {}),
            (plan, "metas", HIGHS),
            (design, "telefonica", HIGHS),
        ],
    )
    def test_folders_of_csv_files(self, run, name, overrides):
        expected = run(CASES / name, overrides=overrides)
        for options in ({}, {"dtype": str}, {"dtype_backend": "numpy_nullable"}):
            assert run(read_folder(CASES / name, **options), overrides=overrides) == expected

    def test_narrow_categorical_and_indexed_frames_which_stay_unchanged(self, school_result):
        sheets = read_folder(SCHOOL)
        shares = ["PAD", "POAD", "PAI", "PAEX", "PAM", "PAA"]
        sheets["Actividades"] = sheets["Actividades"].astype(dict.fromkeys(shares, "float32"))
        sheets["Materias"] = sheets["Materias"].astype("category").set_index("Código")
        sheets["Inscritos"] = sheets["Inscritos"].set_index(["Código", "Sección"])
        hired = pd.to_datetime(sheets["Profesores"]["Fecha de ingreso"])
        sheets["Profesores"]["Fecha de ingreso"] = hired.dt.tz_localize("Asia/Tokyo")
        before = copy.deepcopy(sheets)
        assert allocate(sheets) == school_result
        assert list(sheets) == list(before)
        for name, frame in sheets.items():
            pd.testing.assert_frame_equal(frame, before[name])

    def test_integer_codes_that_became_floats_in_one_sheet(self):
        sheets = read_folder(SCHOOL)
        for name, dtype in (("Materias", "int64"), ("Inscritos", "float64")):
            codes = sheets[name]["Código"].str.replace(r"\D", "", regex=True)
            sheets[name]["Código"] = codes.astype(dtype)
        assert_is_the_school(allocate(sheets))

    def test_problems_go_by_position_whatever_the_index(self, tmp_path):
        sheets = put(put(case("escuela"), "Materias!G3", "dos"), "Inscritos!C5", "")
        path = save_workbook(sheets, tmp_path / "e.xlsx")
        given = read_workbook(path)
        for frame in given.values():
            frame.index = [f"fila {-at}" for at in range(len(frame))]
        found = problems_of(given)
        assert [(each.sheet, each.cell) for each in found] == [
            ("Materias", "G3"),
            ("Inscritos", "C5"),
        ]
        assert found == problems_of(path)

    def test_a_title_above_the_header_and_a_column_without_one(self, tmp_path):
        rows = [["Prioridades"], [], ["Departamento", "Prioridad", "R"], ["A", 60, 5, "nota"]]
        path = save_workbook({"Indicadores": rows}, tmp_path / "e.xlsx")
        result = allocate(read_workbook(path), overrides=ONE_POST)
        assert warned(result, "no tiene encabezado") == [("Indicadores", "D4")]
        assert result == allocate(path, overrides=ONE_POST)

    def test_a_blank_header_is_no_variable(self, tmp_path):
        rows = [["Restricción", "x", "", "Sentido", "Valor"], ["z", 1, 7, "min", ""]]
        result = solve(read_folder(save_csv({"Modelo": rows}, tmp_path)), overrides=HIGHS)
        assert column(result, "Variable", "Solución") == ["x"]

    def test_a_header_that_pandas_renamed_is_still_repeated(self, tmp_path):
        rows = [["Departamento", "Prioridad", "R", "R", "R"], ["A", 60, 5, 6, 7]]
        frame = read_folder(save_csv({"Indicadores": rows}, tmp_path))["Indicadores"]
        assert list(frame)[2:] == ["R", "R.1", "R.2"]
        found = problems_of(frame, run=allocate_one)
        assert [(each.cell, each.message) for each in found] == [
            ("D1", "La columna «R» ya está en C."),
            ("E1", "La columna «R» ya está en C."),
        ]


class TestSeveralEntries:
    def test_frames_with_paths_and_a_report(self, tmp_path, school_result):
        sheets = read_folder(SCHOOL)
        del sheets["Materias"]
        people = {"Profesores": sheets.pop("Profesores")}
        report = tmp_path / "r.xlsx"
        assert allocate(sheets, SCHOOL / "Materias.csv", people, output=report) == school_result
        stamp = openpyxl.load_workbook(report)["Resultados"]["A2"].value
        assert "«Materias.csv», «DataFrames 1» y «DataFrames 2»" in stamp

    def test_a_sheet_given_twice_names_both_places(self, tmp_path):
        path = save_workbook(case("indicadores"), tmp_path / "e.xlsx")
        (problem,) = problems_of(path, {"Indicadores": priorities()})
        assert problem.file == "DataFrames"
        assert "también en «e.xlsx»" in problem.message

    def test_a_fis_file_replaces_the_frames_policy(self, tmp_path):
        folder, policy = CASES / "indicadores", tmp_path / "p.fis"
        assert command(["asignar", str(folder), "--json", f"--exportar={policy}"]) == 0
        sheets = read_folder(folder) | read_folder(CASES / "sistema")
        sheets["Reglas"]["Prioridad"] = "Baja"
        assert allocate(sheets, policy) == allocate(folder, policy)

    def test_the_sheets_of_another_job(self):
        with pytest.raises(FileError, match="Diseñar plantilla"):
            allocate(read_folder(CASES / "telefonica"))


TOKYO_MORNING = pd.Timestamp("2013-01-01 00:30", tz="Asia/Tokyo")  # still 2012 in UTC
COLUMNS = {
    "float64": (pd.Series([0.1, np.nan]), 0.1),
    "float32": (pd.Series([0.1, np.nan], dtype="float32"), 0.1),
    "float16": (pd.Series([0.1, np.nan], dtype="float16"), 0.1),
    "Float32": (pd.Series([0.1, None], dtype="Float32"), 0.1),
    "sparse float32": (pd.Series([0.1, np.nan], dtype="Sparse[float32]"), 0.1),
    "categorical float32": (pd.Series([0.1, np.nan], dtype="float32").astype("category"), 0.1),
    "categorical": (pd.Series(["a", None], dtype="category"), "a"),
    "Int64": (pd.Series([7, None], dtype="Int64"), 7),
    "long code": (pd.Series([2**60 + 1, None], dtype="Int64"), str(2**60 + 1)),
    "boolean": (pd.Series([True, None], dtype="boolean"), True),
    "string": (pd.Series(["007", None], dtype="string"), "007"),
    "datetime": (pd.Series(pd.to_datetime(["2013-03-15", None])), datetime(2013, 3, 15)),
    "zone": (pd.Series([TOKYO_MORNING, pd.NaT]), datetime(2013, 1, 1, 0, 30)),
    "day": (pd.Series(["2013-03-15", None], dtype="period[D]"), "2013-03-15"),
    "year": (pd.Series(["2013", None], dtype="period[Y]"), "2013"),
    "interval": (pd.Series(pd.cut([1, 9], [0, 2])), "(0, 2]"),
}
SCALARS = [
    (np.float32(71.24), 71.24),
    (np.float64(0.5), 0.5),
    (np.longdouble(0.5), 0.5),
    (np.uint8(200), 200),
    (np.bool_(False), False),
    (np.str_("a"), "a"),
    (np.datetime64("2013-03-15"), datetime(2013, 3, 15)),
    (np.timedelta64(3, "D"), pd.Timedelta(days=3)),
    (timedelta(days=3), timedelta(days=3)),
    (date(2013, 3, 15), date(2013, 3, 15)),
    (Decimal("1.200"), 1.2),
    (Decimal("12345678901234567891"), "12345678901234567891"),
    (Fraction(1, 4), 0.25),
    (None, None),
    (pd.NA, None),
    (pd.NaT, None),
    (np.datetime64("NaT", "s"), None),
    (np.float32("nan"), None),
    (Decimal("NaN"), None),
    (Decimal("sNaN"), None),
]


class TestValues:
    @pytest.mark.parametrize(("values", "cell"), COLUMNS.values(), ids=COLUMNS)
    def test_a_column_with_a_value_and_a_gap(self, values, cell):
        rows = rows_of(values.to_frame("x"))
        assert rows == [["x"], [cell], [None]]
        assert type(rows[1][0]) is type(cell)

    @pytest.mark.parametrize(("value", "cell"), SCALARS, ids=repr)
    def test_a_scalar_in_a_column_of_objects(self, value, cell):
        ((found,),) = rows_of(pd.Series([value], dtype=object).to_frame("x"))[1:]
        assert (found, type(found)) == (cell, type(cell))

    @pytest.mark.parametrize(
        ("value", "words"),
        [
            (np.inf, "demasiado grande"),
            (-np.inf, "negativo"),
            (np.float32("inf"), "demasiado grande"),
            (Decimal("Infinity"), "demasiado grande"),
            (10**400, "No es un número"),
            (True, "No es un número"),
            (pd.Timestamp("2013-03-15"), "Es una fecha"),
            (pd.Timestamp(np.datetime64("20130-03-15")), "No es un número"),
            (np.timedelta64(3, "D"), "Es una fecha o una hora"),
            ([5], "«list»"),
            (b"5", "«bytes»"),
            (5j, "«complex»"),
        ],
        ids=lambda value: type(value).__name__,
    )
    def test_what_is_no_count_is_refused_at_its_cell(self, value, words):
        problem = refusal_of(priorities(Prioridad=pd.Series([60, value], dtype=object)))
        assert problem.cell == "B3"
        assert words in problem.message

    def test_periods_and_booleans_where_dates_and_choices_go(self, school_result):
        sheets = read_folder(SCHOOL)
        people, courses = sheets["Profesores"], sheets["Materias"]
        people["Fecha de ingreso"] = people["Fecha de ingreso"].astype("period[D]")
        sheets["Actividades"]["Año"] = sheets["Actividades"]["Año"].astype(str).astype("period[Y]")
        courses["Optativa"] = (courses["Optativa"] == "sí").astype("boolean")
        assert allocate(sheets) == school_result

    @pytest.mark.parametrize(("posts", "given"), [(np.int64(2), 2), (np.float32(1.1), 1.1)])
    def test_an_override_taken_from_a_frame(self, posts, given):
        result = allocate({"Indicadores": priorities()}, overrides={"Cargos disponibles": posts})
        assert column(result, "Asignados") == [given, 0]  # A comes first, and could take 60 % of 5

    def test_a_frame_that_the_job_does_not_use_is_not_looked_at(self, school_result):
        other = pd.DataFrame({"x": [[1], [2]]})
        assert allocate(SCHOOL, {"Borrador": other}) == school_result


class TestShapes:
    @pytest.mark.parametrize(
        ("index", "rows"),
        [
            (pd.Index(["a"]), [["x"], [1]]),
            (pd.Index(["a"], name="k"), [["k", "x"], ["a", 1]]),
            (pd.Index([0.1], name="k", dtype="float32"), [["k", "x"], [0.1, 1]]),
            (pd.Index([1], name="x"), [["x"], [1]]),
            (pd.Index([2], name="x"), [["x", "x"], [2, 1]]),
            (
                pd.MultiIndex.from_tuples([("a", 5)], names=["k", None]),
                [["k", None, "x"], ["a", 5, 1]],
            ),
            (pd.MultiIndex.from_tuples([("a", 5)], names=[1, 0]), [[1, 0, "x"], ["a", 5, 1]]),
        ],
    )
    def test_the_index(self, index, rows):
        assert rows_of(pd.DataFrame({"x": [1]}, index=index)) == rows

    def test_labels_that_are_not_texts_or_only_look_renamed(self):
        frame = pd.DataFrame(columns=[2013, np.nan, "x.1", "y", "y.2"])
        assert rows_of(frame) == [[2013, None, "x.1", "y", "y.2"]]

    def test_two_equal_labels(self):
        frame = priorities(S=[6, 6]).rename(columns={"S": "R"})
        assert refusal_of(frame).message == "La columna «R» ya está en C."

    def test_labels_in_several_levels(self):
        frame = priorities().groupby("Departamento").agg(["min", "max"])
        assert "varios niveles" in refusal_of(frame).message
        frame.columns = frame.columns.to_flat_index()
        problem = refusal_of(frame)
        assert (problem.cell, "«tuple»" in problem.message) == ("B1", True)

    @pytest.mark.parametrize("frame", [pd.DataFrame(), pd.DataFrame(index=[0, 1])])
    def test_a_frame_without_columns_is_an_empty_sheet(self, frame):
        sheets = read_folder(CASES / "telefonica")
        result = design(sheets | {"Formación": frame}, overrides=HIGHS)
        assert warned(result, "está vacía") == [("Formación", "")]

    def test_a_required_sheet_without_records(self):
        sheets = read_folder(CASES / "telefonica")
        sheets["Necesidades"] = sheets["Necesidades"].iloc[:0]
        (problem,) = problems_of(sheets, run=design)
        assert (problem.sheet, problem.message) == ("Necesidades", "La hoja no tiene datos.")

    def test_the_limit_on_rows_holds(self):
        frame = pd.DataFrame({"Departamento": np.zeros(500_000)})
        assert "500 000 filas" in refusal_of(frame).message


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        (priorities(), "mapping from sheet names to DataFrames.*not DataFrame"),
        ([SCHOOL], "must be a path.*not list"),
        (None, "must be a path.*not NoneType"),
        ({"Indicadores": [["Departamento"], ["A"]]}, "'Indicadores' must be a pandas DataFrame"),
        ({"Indicadores": priorities()["R"]}, "DataFrame, not Series"),
        ({0: priorities()}, "a sheet's name.*not 0"),
    ],
)
def test_a_wrong_entry(entry, words):
    with pytest.raises(TypeError, match=words):
        allocate(entry)


class TestResults:
    def test_a_result_is_what_the_command_prints(self, school_result, capsys):
        assert command(["asignar", str(SCHOOL), "--json"]) == 0
        assert type(school_result) is dict
        assert school_result == json.loads(capsys.readouterr().out)

    def test_every_table_keeps_its_values(self, school_result):
        tables = frames(school_result)
        assert list(tables) == list(school_result)
        for name, frame in tables.items():
            with_none = frame.astype(object).where(frame.notna(), None)
            assert with_none.to_dict("records") == school_result[name]

    def test_numbers_are_numeric_even_where_every_one_is_blank(self):
        tables = frames(allocate_one(priorities()))
        results = tables["Resultados"]
        assert results["I1"].isna().all()
        assert list(results.select_dtypes("number")) == list(results)[1:]
        assert tables["Resumen"]["Valor"].dtype == object

    def test_a_table_without_rows_keeps_its_columns_and_their_dtypes(self):
        result = design(CASES / "telefonica", overrides=HIGHS)
        for same in (result, copy.deepcopy(result), pickle.loads(pickle.dumps(result))):
            assert same["Formados"] == []  # the paper's Tabla 7 trains nobody at μ = 1
            trainees = frames(same)["Formados"]
            assert list(trainees) == ["De", "A", "Grupo", "Formados", "Costo"]
            assert list(trainees.select_dtypes("number")) == ["Formados", "Costo"]

    def test_a_result_loaded_from_json(self, school_result):
        loaded = frames(json.loads(json.dumps(school_result)))
        pd.testing.assert_frame_equal(loaded["Resultados"], frames(school_result)["Resultados"])

    def test_one_table_is_not_a_result(self, school_result):
        for wrong in (school_result["Resultados"], school_result["Resultados"][0]):
            with pytest.raises(TypeError, match="whole result"):
                frames(wrong)


@pytest.mark.slow
def test_commands_and_calls_with_paths_never_import_pandas(tmp_path):
    script = f"""
import sys
import claustro
from claustro.cli.entry import run

jobs = [
    (claustro.allocate, "asignar", {str(SCHOOL)!r}),
    (claustro.plan, "planificar", {str(TEMPLATES / "metas.xlsx")!r}),
    (claustro.design, "disenar", {str(TEMPLATES / "personal.xlsx")!r}),
    (claustro.solve, "resolver", {str(TEMPLATES / "modelo.xlsx")!r}),
]
for function, command, path in jobs:
    result = function(path, output="r.xlsx")
    assert run([command, path, "--salida", "r.xlsx"]) == 0
assert "pandas" not in sys.modules
claustro.frames(result)
assert "pandas" in sys.modules
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stderr


def test_the_page_runs_and_names_the_whole_api():
    page = ROOT / "docs" / "python.md"
    failed, attempted = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert attempted and not failed
    text = page.read_text(encoding="utf-8")
    assert [name for name in claustro.__all__ if f"`{name}" not in text] == []
