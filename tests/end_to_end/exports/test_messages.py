"""Messages come by cause, fit a screen, and give no advice that leads to a wrong number."""

import json
from datetime import datetime

import pytest

from claustro.cli.entry import run as command
from claustro.tables.causes import by_cause
from claustro.tables.problems import Problem
from claustro.tables.sentence import say
from claustro.tables.text import nearest
from tests.support import case, edit, problems, put, save_csv


@pytest.mark.parametrize(
    ("name", "candidate"),
    [
        ("Martes", "Área"),
        ("Ecología", "Geología"),
        ("Química", "Bioquímica"),
        ("Física", "Educación Física"),
        ("Física I", "Física II"),
        ("IS00032", "IS00031"),
        ("IS00001 Total", "IS00001"),
        ("Control total", "Control"),
    ],
)
def test_no_absurd_guess(name, candidate):
    assert nearest(name, [candidate]) is None


@pytest.mark.parametrize(
    ("name", "candidate"),
    [
        ("Computacón", "Computación"),
        ("Contorl", "Control"),
        ("Inv. de Operaciones", "Investigación de Operaciones"),
        ("Departamento de Física", "Física"),
        ("IS-001", "IS00001"),
    ],
)
def test_slips_and_abbreviations_are_guessed(name, candidate):
    assert nearest(name, [candidate, "Hidráulica"]) == candidate


def test_a_date_in_a_column_of_numbers_is_not_cured_by_a_format():
    (problem,) = problems(put(case("escuela"), "Materias!L2", datetime(2013, 5, 2)))
    assert "No basta cambiar el formato" in problem.remedy


def many_faults():
    sheets = edit(case("escuela"), "Inscritos", "Código", lambda code: f"X{code}")
    edit(sheets, "Profesores", "Dedicación", lambda each: f"{each}{len(each)}?")
    return put(sheets, "Materias!L1", "Cupo máximo")


def test_the_likeliest_root_comes_first():
    causes = by_cause(problems(many_faults()))
    assert [(cause.problems[0].sheet, len(cause.problems)) for cause in causes] == [
        ("Materias", 1),
        ("Profesores", 39),
        ("Inscritos", 69),
    ]
    assert causes[2].describe().endswith("Hay 68 casos más: A3, A4, A5, A6, A7, A8…")


def test_the_terminal_shows_a_screen_and_a_file_the_whole_list(tmp_path, capsys):
    folder, whole = str(save_csv(many_faults(), tmp_path / "datos")), tmp_path / "lista.json"
    assert command(["asignar", folder, "--problemas", str(whole)]) == 2
    printed = capsys.readouterr()
    assert printed.out == "" and len(printed.err) < 24 * 80
    rows = json.loads(whole.read_text("utf-8"))["Problemas"]
    assert [row["Casos"] for row in rows[:3]] == [None, 39, 69]
    assert sum(row["Tipo"] == "Error" for row in rows) == 109

    assert command(["asignar", folder, "--problemas", str(whole)]) == 2
    assert "no se reemplaza" in capsys.readouterr().err
    assert command(["asignar", folder, "--problemas", str(tmp_path / "lista.xlsx")]) == 2
    assert (tmp_path / "lista.xlsx").exists()


def test_several_cases_in_one_cell_name_it_once():
    cells = {2026: "A4", 2027: "A5", 2028: "A5"}
    problems = [
        Problem(say("Falta {}.", year), sheet="Hoja", cell=cell, column="Año")
        for year, cell in cells.items()
    ]
    (cause,) = by_cause(problems)
    assert cause.describe().endswith("Hay 2 casos más: A5.")
