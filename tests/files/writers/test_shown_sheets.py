"""Which sheets a new workbook shows, and what its start page says of them."""

import io
from dataclasses import replace

import openpyxl
import pytest

from claustro import close_round, jobs
from claustro.faculty import parameters
from claustro.faculty.sheets import decision, methods
from claustro.faculty.sheets.policy import SCORES
from claustro.files.writers.template_file import template_bytes
from claustro.tables.constants import Constants
from claustro.tables.schema.table import Table
from tests.support import CASES

DATA = ["Profesores", "Materias", "Inscritos", "Actividades"]
EIGHT = ["Instrucciones", "Constantes", *DATA, "Conjuntos", "Reglas"]
FIRST_SCREEN = 390  # points of rows, in a window of 1366 by 768


def written(template, read_only=True):
    return openpyxl.load_workbook(io.BytesIO(template_bytes(template)), read_only=read_only)


def shown(workbook):
    return [sheet.title for sheet in workbook if sheet.sheet_state == "visible"]


def blank_with(table):
    blank = jobs.template("cargos", with_example=False)
    few = [each for each in blank.tables if each.name in ("Constantes", "Acuerdos", "Puntuación")]
    tables = [table if each.sheet is table.sheet else each for each in few]
    return written(replace(blank, tables=tables, sets_chart=None))


@pytest.mark.parametrize("with_example", [False, True])
def test_a_workbook_of_posts_shows_eight_tabs_and_the_spreadsheet_can_show_the_rest(with_example):
    workbook = written(jobs.template("cargos", with_example))
    assert shown(workbook) == EIGHT
    assert {sheet.sheet_state for sheet in workbook} == {"visible", "hidden"}


def test_the_start_page_fits_a_screen_lists_every_sheet_and_has_no_link():
    workbook = written(jobs.template("cargos", with_example=False), read_only=False)
    page = workbook.active
    rows = {cell.value: cell.row for cell in page["A"]}
    assert page.title == "Instrucciones" and set(workbook.sheetnames[1:]) <= set(rows)
    heights = [page.row_dimensions[row].height for row in range(1, rows["Hojas ocultas"] + 1)]
    assert sum(heights) <= FIRST_SCREEN
    assert not any(cell.hyperlink for row in page for cell in row)


@pytest.mark.parametrize(
    "table",
    [
        Table.of(decision.AGREEMENTS, [("Física", None, 1, None, "Acreditación")]),
        Table.of(SCORES, [("I1", "Bajo", 3)]),
    ],
    ids=lambda table: table.name,
)
def test_a_sheet_with_rows_of_the_users_is_shown(table):
    assert shown(blank_with(table)) == ["Instrucciones", "Constantes", table.name]


@pytest.mark.parametrize(
    ("parameter", "value"),
    [(methods.RULE_ORIGIN, methods.FROM_SCORES), (methods.INFERENCE, methods.POINT_SUM)],
)
def test_the_default_scores_are_shown_once_they_decide(parameter, value):
    constants = Constants(parameters.CONSTANTS)
    constants.set(parameter, value)
    assert "Puntuación" in shown(blank_with(constants.table()))


@pytest.mark.slow
def test_the_next_rounds_workbook_shows_the_posts_granted(tmp_path):
    close_round(CASES / "escuela", output=tmp_path / "siguiente.xlsx")
    names = shown(openpyxl.load_workbook(tmp_path / "siguiente.xlsx"))
    assert set(names) == {*EIGHT, "Otorgados", "Ronda anterior", "Política anterior"}
