"""A faculty gives the same result in every form in which it may be exported."""

import random

import pytest

from claustro import InputError, allocate
from tests.end_to_end.exports import forms
from tests.support import CASES, assert_is_the_school, case, column, run, save_csv

# Without its row of Equivalencias, words that must then be in some error or warning.
CAUSES = {
    "own_words": "No es un valor conocido",
    "own_headers": "Tipo «encabezado»",
    "cancelled_sections": "Su nombre «Cancelada»",
    "deans_office": "«Decanato» no figura",
    "one_sheet_for_both": "Su nombre «Oferta»",
    "two_rosters": "Equivale a «Profesores»",
    "sheet_per_department": "Falta la hoja «Profesores»",
    "bare headings": "Tipo «rellenar»",
    "department_on_first_row": "Tipo «rellenar»",
}


def figures(result):
    return [pytest.approx(row) for row in result["Resultados"]]


def said(sheets):
    """Return the result, or None, and all that the user is told."""
    try:
        result = run(sheets)
    except InputError as error:
        return None, " ".join(map(str, [*error.problems, *error.warnings]))
    return result, " ".join(f"{row['Aviso']} {row['Qué hacer']}" for row in result["Avisos"])


@pytest.mark.parametrize("name", forms.FORMS)
def test_each_form_gives_the_schools_result_with_few_warnings(name):
    result = run(forms.exported(forms.school(), [name]).workbook())
    assert_is_the_school(result)
    assert len(result["Avisos"]) <= 4


@pytest.mark.parametrize(("name", "words"), CAUSES.items())
def test_without_its_rule_a_form_is_named(name, words):
    _, text = said(forms.exported(forms.school(), [name]).workbook(with_rules=False))
    assert words in text


SEEDS = [*range(12), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(12, 160))]


@pytest.mark.parametrize("seed", SEEDS)
def test_any_mix_gives_the_clean_result_or_names_a_cause(seed):
    clean = run(forms.varied_school(random.Random(seed)).workbook())
    draw = random.Random(seed)
    faculty = forms.varied_school(draw)
    names = forms.some_forms(draw)
    forms.exported(faculty, names)
    assert run(faculty.workbook())["Resultados"] == figures(clean), names

    result, text = said(faculty.workbook(with_rules=False))
    if result is None or result["Resultados"] != figures(clean):
        causes = [CAUSES[name] for name in names if name in CAUSES]
        assert any(words in text for words in [*causes, "use Preparar datos"]), names


def test_the_registry_gives_the_schools_result_and_so_does_its_report(tmp_path):
    result = allocate(CASES / "registro", output=tmp_path / "informe.xlsx")
    assert_is_the_school(result)
    assert len(result["Avisos"]) <= 25
    assert_is_the_school(allocate(tmp_path / "informe.xlsx"))


def test_the_registry_at_sixty_departments(tmp_path):
    sheets = case("registro")
    for name in ("Actividades", "Nómina ordinarios", "Nómina contratados", "Oferta"):
        header, *rows = sheets[name]
        own = [
            label in ("Departamento", "Unidad académica", "Documento", "Sigla") for label in header
        ]
        sheets[name] = [header] + [
            [
                f"{cell} {copy:02}" if is_own and cell != "Decanato" else cell
                for cell, is_own in zip(row, own, strict=True)
            ]
            for copy in range(20)
            for row in rows
        ]
    result = allocate(save_csv(sheets, tmp_path), overrides={"Cargos disponibles": 80})
    # Each department ties with its 19 copies, which share 20 times the school's positions.
    assert column(result, "R") == pytest.approx([0] * 20 + [6.2333] * 20 + [12.1] * 20, abs=1e-4)
    assert column(result, "Asignados")[::20] == pytest.approx([0, 2.335, 1.665], abs=1e-3)
    assert len(result["Avisos"]) <= 25
