"""The files that the command and the Python function write, and the jobs on them."""

import io
import zipfile

import openpyxl
import pytest

import claustro
from claustro import jobs
from claustro.cli.entry import run
from claustro.files.writers.template_file import template_bytes
from tests.end_to_end.roster.helpers import fill_in, person, rates, roster
from tests.files.writers.test_template import contents
from tests.support import CASES, ROOT, case, edit, put, save_csv, save_workbook, summary

SCHOOL = str(CASES / "escuela")
UNIVERSITY = ROOT / "workbook_templates" / "personal-universidad.xlsx"


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def yellow_cells(path):
    """Return the cells that a rule tints, for holding no number."""
    return {
        (sheet.title, cell.coordinate)
        for sheet in openpyxl.load_workbook(path)
        for area in sheet.conditional_formatting
        for cells in area.sqref.ranges
        for row, place in cells.cells
        if not isinstance((cell := sheet.cell(row, place)).value, int | float)
    }


@pytest.mark.parametrize(
    ("kind", "job", "answers"),
    [
        (
            "metas",
            claustro.plan,
            {
                "Departamentos!Materias de posgrado": 0,
                "Departamentos!Tesistas": 2,
                "Perfiles!Materias": 0,
                "Perfiles!Tesis": 1,
                "Perfiles!Costo": 100,
                "Metas!Valor": 50,
            },
        ),
        (
            "personal",
            claustro.design,
            {
                "Personal!Costo de contratación": 5,
                "Transiciones!Actuales": 0.9,
                "Transiciones!Contratados": 1,
                "Necesidades!Mínimo": 10,
            },
        ),
    ],
)
def test_the_job_stops_at_just_the_yellow_cells_and_runs_once_they_are_filled(kind, job, answers):
    assert run(["nuevo", kind, "--desde", SCHOOL]) == 0
    path = f"{kind}.xlsx"
    with pytest.raises(claustro.InputError) as raised:
        job(path)
    assert {(each.sheet, each.cell) for each in raised.value.problems} == yellow_cells(path)
    assert {f"{each.sheet}!{each.column}" for each in raised.value.problems} == set(answers)
    fill_in(path, answers)
    result = job(path)
    assert (yellow_cells(path), result["Avisos"]) == (set(), [])
    if kind == "personal":  # 5 categories need 10 each, and 0.9 of 39 people stay
        assert summary(result)["Costo total"] == pytest.approx(5 * (50 - 0.9 * 39))


@pytest.mark.parametrize("kind", ["metas", "personal"])
def test_no_name_or_cedula_is_anywhere_in_the_file(kind, tmp_path):
    """Both rosters have faults whose warnings, in other reports, quote people."""
    today, earlier = case("escuela"), case("escuela")
    today["Profesores"].append(["Nota: Docente 5 renunció"])
    today["Equivalencias"] = [["Tipo", "Su nombre", "Columna"], ["excluir", "V-00000009", "Cédula"]]
    put(put(today, "Profesores!B3", "V-00000902"), "Profesores!D4", "")
    earlier["Profesores"].append(earlier["Profesores"][1])
    put(put(earlier, "Profesores!A6", "Fulana"), "Profesores!B7", "")
    before = (
        {"earlier": save_csv(earlier, tmp_path / "a"), "years": 1} if kind == "personal" else {}
    )
    claustro.from_roster(kind, save_csv(today, tmp_path / "b"), output="n.xlsx", **before)
    with zipfile.ZipFile("n.xlsx") as archive:
        text = "".join(archive.read(name).decode() for name in archive.namelist())
    assert "Falta el escalafón" in text
    assert not [each for each in ("Docente ", "Fulana", "V-0000") if each in text]


def test_the_command_takes_an_earlier_roster_in_several_exports(tmp_path, capsys):
    """They are read under today's Equivalencias, which also leaves Decanato out."""
    today = case("registro")
    lists = ("Nómina ordinarios", "Nómina contratados")
    for name in lists:
        today[name] = [
            [*row, "Titular" if at else "Escalafón"] for at, row in enumerate(today[name])
        ]
    old = save_csv({f"{name} 2011": today[name] for name in lists}, tmp_path / "antes")
    del today["Nómina ordinarios"][1:4]
    save_csv(today, tmp_path / "hoy")
    earlier = [word for path in old.iterdir() for word in ("--anterior", str(path))]
    assert run(["nuevo", "personal", "--desde", "hoy", *earlier]) == 0
    assert "separadas por 2 años" in capsys.readouterr().out
    sheet = openpyxl.load_workbook("personal.xlsx")["Transiciones"]
    assert sheet["C2"].value == pytest.approx((36 / 39) ** 0.5)


def test_the_function_takes_frames_and_a_workbook_named_by_its_year(tmp_path):
    import pandas as pd

    header, *people = roster([person(1, "Titular"), person(2, "Titular")])["Profesores"]
    path = save_workbook({"Hoja1": [header, *people]}, tmp_path / "planta 2023.xlsx")
    today = {"Profesores": pd.DataFrame(people[:1], columns=header)}
    result = claustro.from_roster("personal", today, earlier=path, overrides={"Año": 2024})
    assert rates(result) == {("Titular", "Titular"): 0.5}
    assert claustro.frames(result)["Personal"]["Actual"].tolist() == [1]
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("kind", "options"),
    [("cargos", {}), ("metas", {"earlier": SCHOOL}), ("personal", {"years": 1})],
)
def test_the_function_refuses_what_cannot_be(kind, options):
    with pytest.raises(ValueError):
        claustro.from_roster(kind, SCHOOL, **options)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["modelo", "--desde", SCHOOL], "solo vale con «metas» o «personal»"),
        (["metas", "--desde", SCHOOL, "--anterior", SCHOOL], "solo vale con «personal»"),
        (["metas", "--desde", SCHOOL, "--ejemplo"], "pero no los dos"),
        (["personal", "--anterior", SCHOOL], "Falta --desde"),
        (["personal", "--desde", SCHOOL, "--años", "2"], "junto con --anterior"),
        (["personal", "--desde", SCHOOL, "--anterior", SCHOOL, "--años", "dos"], "como 3 o 1,5"),
        (["personal", "--desde", str(CASES / "metas")], "no traen la nómina"),
        (["modelo", "--universidad"], "solo vale con «metas» o «personal»"),
    ],
)
def test_a_mistaken_command_writes_nothing(arguments, words, capsys, tmp_path):
    assert run(["nuevo", *arguments]) == 2
    assert words in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_no_file_is_replaced(tmp_path):
    (tmp_path / "personal.xlsx").write_text("mío")
    assert run(["nuevo", "personal", "--desde", SCHOOL]) == 2
    assert (tmp_path / "personal.xlsx").read_text() == "mío"


def test_a_roster_without_cedulas_is_enough_for_head_counts(tmp_path):
    sheets = edit(case("escuela"), "Profesores", "Cédula", lambda _: "")
    result = claustro.from_roster("personal", save_csv(sheets, tmp_path / "a"))
    assert sum(row["Actual"] for row in result["Personal"]) == 39


class TestTheUniversityExample:
    def test_the_command_writes_the_shipped_file(self):
        assert run(["nuevo", "personal", "--universidad"]) == 0
        assert contents(UNIVERSITY.name) == contents(UNIVERSITY), "run: python -m scripts.generate"
        assert "ficticio" in openpyxl.load_workbook(UNIVERSITY)["Instrucciones"]["A2"].value
        usual = io.BytesIO(template_bytes(jobs.template("personal", with_example=True)))
        assert openpyxl.load_workbook(usual)["Personal"]["A2"].value == "Operadores"

    @pytest.mark.slow
    def test_its_plan_is_scipys_and_has_no_warning(self):
        result = claustro.design(UNIVERSITY)
        assert summary(result)["Costo total"] == pytest.approx(least_cost_in_scipy())
        assert result["Avisos"] == []


def least_cost_in_scipy():
    """Solve the example from its cells: the hires of each cohort, and then each group's courses."""
    import numpy as np
    import pandas as pd
    from scipy.optimize import LinearConstraint, milp

    sheets = pd.read_excel(UNIVERSITY, sheet_name=None, engine="openpyxl")
    people, moves, courses = (sheets[name] for name in ("Personal", "Transiciones", "Formación"))
    cohorts = list(zip(people["Categoría"], people["Grupo"], strict=True))
    trainings = [(each, group) for each in courses.itertuples() for group in set(people["Grupo"])]
    size = len(cohorts) + len(trainings)
    staff, kept = np.zeros((len(cohorts), size)), np.zeros(len(cohorts))
    for move in moves.itertuples():
        for at, (category, group) in enumerate(cohorts):
            if category == move.De:
                staff[cohorts.index((move.A, group)), at] += move.Contratados
                kept[cohorts.index((move.A, group))] += move.Actuales * people["Actual"][at]
    for at, (course, group) in enumerate(trainings, start=len(cohorts)):
        staff[cohorts.index((course.A, group)), at] += 1
        staff[cohorts.index((course.De, group)), at] -= 1

    def at_least(weights, value):
        weights = np.array(weights, dtype=float)
        return LinearConstraint(weights @ staff, value - weights @ kept, np.inf)

    rows = [LinearConstraint(staff, -kept, np.inf)]
    for need in sheets["Necesidades"].itertuples():
        rows.append(at_least(people["Categoría"] == need.Categoría, need.Mínimo))
    for quota in sheets["Cuotas"].itertuples():
        share = (people["Grupo"] == quota.Grupo) - quota.Porcentaje / 100
        rows.append(at_least((people["Categoría"] == quota.Categoría) * share, 0))
    is_hire = np.arange(size) < len(cohorts)
    for limit in sheets["Restricciones"].itertuples():
        counted = is_hire if limit.Concepto == "contratados" else ~is_hire
        rows.append(LinearConstraint(counted.astype(float), 0, limit.Valor))
    costs = [*people["Costo de contratación"], *(course.Costo for course, _ in trainings)]
    return milp(costs, constraints=rows, integrality=np.ones(size)).fun
