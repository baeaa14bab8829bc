"""Advice about a flag reaches a terminal, and never what a button shows."""

import pytest

from claustro.cli.entry import run
from claustro.cli.terminal import print_problems
from claustro.files.destination import check_report_path
from claustro.reports.shared_tables import problems_table
from claustro.tables.problems import FileError, InputError, Problem

PROBLEM = Problem(
    "Falta.", "Escríbalo.", "Profesores", "C4", "Dedicación", command_hint="O use --fijar."
)


def test_the_terminal_adds_the_hint(capsys):
    print_problems(InputError([PROBLEM]))
    assert "Falta. Escríbalo. O use --fijar." in capsys.readouterr().err


def test_a_sheet_names_the_column_and_no_flag():
    table = problems_table([PROBLEM], [])
    assert table.rows[0][table.index("Columna")] == "Dedicación"
    assert "--" not in repr(table.rows) + PROBLEM.describe()


def test_only_the_command_says_how_to_name_another_file(tmp_path, capsys):
    taken = tmp_path / "mío.xlsx"
    taken.write_text("algo")
    with pytest.raises(FileError, match="otro nombre") as refusal:
        check_report_path(taken, [])
    assert "--" not in str(refusal.value)
    assert run(["nuevo", "cargos", "--salida", str(taken)]) == 2
    assert "--salida" in capsys.readouterr().err
