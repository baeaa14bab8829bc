"""An open example lends nothing to Preparar datos, and a real workbook is never taken for one."""

import pytest

from claustro import jobs
from claustro.files.inputs import read_inputs
from claustro.files.preparing.examples import is_example
from claustro.files.preparing.workbook import prepared
from claustro.files.writers.template_file import save_template
from tests.support import CASES, case, put, save_workbook

pytestmark = pytest.mark.slow
PROFESSORS = CASES / "escuela" / "Profesores.csv"


def new(tmp_path, template):
    save_template(template, tmp_path / "libro.xlsx")
    return read_inputs([tmp_path / "libro.xlsx"]).sources


@pytest.mark.parametrize("with_example", [True, False])
@pytest.mark.parametrize("kind", jobs.by_kind())
def test_each_new_workbook(tmp_path, kind, with_example):
    assert is_example(new(tmp_path, jobs.template(kind, with_example))) == with_example


@pytest.mark.parametrize(("kind", "example"), jobs.other_examples())
def test_the_other_examples(tmp_path, kind, example):
    assert is_example(new(tmp_path, jobs.other_template(kind, example)))


@pytest.mark.parametrize("missing", ["Instrucciones", "Profesores"])
def test_an_example_with_a_sheet_deleted(tmp_path, missing):
    sources = new(tmp_path, jobs.template("cargos", True))
    assert is_example([source for source in sources if source.name != missing])


def test_the_first_releases_example():
    assert is_example(read_inputs([CASES / "format-1" / "escenarios.xlsx"]).sources)


def test_a_real_roster_with_a_made_up_vacancy(tmp_path):
    sheets = put(case("escuela"), "Profesores!A2", "Vacante (ficticio)")
    assert not is_example(read_inputs([save_workbook(sheets, tmp_path / "real.xlsx")]).sources)


def test_an_example_chosen_among_the_files_is_pointed_out(tmp_path):
    new(tmp_path, jobs.template("cargos", True))
    first, *_ = prepared([tmp_path / "libro.xlsx", PROFESSORS]).notices
    assert "facultad ficticia" in first.message
