"""Preparar datos, used as a person would: prepare, answer in the workbook, and allocate."""

import random
from datetime import date, time

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

import claustro
from claustro import InputError, allocate, design, plan
from claustro.cli.entry import run as command
from tests.end_to_end.exports import forms
from tests.support import (
    CASES,
    ROOT,
    assert_is_the_school,
    case,
    column,
    edit,
    put,
    save_csv,
    save_workbook,
    summary,
    warned,
)

BY_TURNS = {"Redondeo": "por turnos", "Tipos de cargo": "DE"}


def prepare(tmp_path, *entries, name="libro.xlsx"):
    assert command(["importar", *map(str, entries), "--salida", str(tmp_path / name)]) == 0
    return tmp_path / name


def proposals(path):
    header, *rows = openpyxl.load_workbook(path)["Equivalencias"].values
    return [dict(zip(header, row, strict=True)) for row in rows if any(row)]


def answer(path, meanings=None):
    """Accept what is to be confirmed and complete the rest. Return the number of cells edited."""
    workbook = openpyxl.load_workbook(path)
    edits = 0
    for _, own, meaning, _, _, _, state, _ in workbook["Equivalencias"].iter_rows(min_row=2):
        edits += state.value in ("por confirmar", "por completar")
        if state.value == "por confirmar":
            state.value = "aceptada"
        elif state.value == "por completar":
            meaning.value = meanings[own.value]
    workbook.save(path)
    return edits


@pytest.fixture
def registry():
    sheets = case("registro")
    del sheets["Equivalencias"]
    return sheets


def test_the_registry_takes_three_edits(tmp_path, registry):
    path = prepare(tmp_path, save_csv(registry, tmp_path / "datos"))
    rows = proposals(path)
    assert all(row["Propuesta"] and row["Motivo"] for row in rows)
    assert [
        (row["Su nombre"], row["Equivale a"]) for row in rows if row["Propuesta"] != "aplicada"
    ] == [
        ("Por horas", "TCV"),
        ("Decanato", None),
        ("Cancelada", None),
    ]
    with pytest.raises(InputError, match="Por horas"):  # an unsure proposal is not applied
        allocate(path)
    assert answer(path, {"Decanato": "ignorar"}) == 3
    assert_is_the_school(allocate(path))


def test_the_data_stay_as_they_came_and_each_unknown_value_has_a_drop_down(tmp_path, registry):
    workbook = openpyxl.load_workbook(prepare(tmp_path, save_csv(registry, tmp_path / "datos")))
    for name in ("Oferta", "Nómina ordinarios"):
        cells = [
            ["" if cell is None else str(cell) for cell in row] for row in workbook[name].values
        ]
        assert cells == registry[name]
    sheet = workbook["Equivalencias"]
    cell = next(row[2] for row in sheet.iter_rows() if row[1].value == "Por horas")
    (rule,) = (
        each for each in sheet.data_validations.dataValidation if cell.coordinate in each.sqref
    )
    lists, cells = rule.formula1.split("!")
    options = [cell.value for (cell,) in workbook[lists.strip("'")][cells.replace("$", "")]]
    assert options == ["DE", "TC", "MT", "TCV", "jubact", "ignorar"]


def test_an_unanswered_proposal_casts_doubt_and_a_rejected_one_is_not_made_again(tmp_path):
    sheets = case("escuela") | {"Teléfonos": [["Oficina", "Número"], ["Decanato", "555"]]}
    path = prepare(tmp_path, save_csv(sheets, tmp_path / "datos"))
    assert warned(allocate(path), "sigue sin respuesta") == [("Equivalencias", "G2")]
    workbook = openpyxl.load_workbook(path)
    workbook["Equivalencias"]["G2"] = "rechazada"
    workbook.save(path)
    again = prepare(tmp_path, path, name="otro.xlsx")
    assert column({"rows": proposals(again)}, "Propuesta", "rows") == ["rechazada"]
    assert allocate(again, overrides=BY_TURNS)["Avisos"] == []


def test_files_without_constants_get_those_of_a_new_workbook_and_others_keep_theirs(tmp_path):
    def rounding(sheets, name):
        path = prepare(tmp_path, save_csv(sheets, tmp_path / name), name=f"{name}.xlsx")
        values = {row[0]: row[1] for row in openpyxl.load_workbook(path)["Constantes"].values}
        return values["Redondeo"], values["Tipos de cargo"]

    sheets = case("indicadores")
    assert rounding(sheets, "con") == ("al más cercano", "DE, MT, TCV")
    del sheets["Constantes"]
    assert rounding(sheets, "sin") == ("por turnos", "DE")


@pytest.mark.slow
def test_next_term_takes_one_step(tmp_path, registry, capsys):
    first = prepare(tmp_path, save_csv(registry, tmp_path / "2013"))
    answer(first, {"Decanato": "ignorar"})
    edit(registry, "Oferta", "Matriculados", lambda count: 2 * int(count))
    newer = {
        "oferta_2014": registry["Oferta"],
        "contratados 2014": registry["Nómina contratados"],
        "ordinarios 2014": registry["Nómina ordinarios"],
    }
    second = prepare(tmp_path, first, save_csv(newer, tmp_path / "2014"), name="2014.xlsx")
    assert "Siguen con los datos anteriores: «Actividades»." in capsys.readouterr().err
    assert "Oferta" not in openpyxl.load_workbook(second).sheetnames
    doubled = edit(case("escuela"), "Inscritos", "Inscritos", lambda count: 2 * int(count))
    expected = column(allocate(save_csv(doubled, tmp_path / "limpio")), "R")
    assert column(allocate(second), "R") == pytest.approx(expected)


def test_two_terms_files_are_not_stacked_without_asking(tmp_path):
    sheets = case("escuela")
    sheets |= {"primer semestre": sheets["Inscritos"], "segundo semestre": sheets.pop("Inscritos")}
    path = prepare(tmp_path, save_csv(sheets, tmp_path / "datos"))
    assert [row["Propuesta"] for row in proposals(path)] == ["aplicada", "por confirmar"]


def test_columns_are_judged_by_their_values(tmp_path):
    sheets = case("escuela")
    for cell, header in (("C1", "Desde"), ("F1", "Col. 6"), ("K1", "Dependencia")):
        put(sheets, f"Profesores!{cell}", header)
    sheets["x1"] = sheets.pop("Profesores")
    path = prepare(tmp_path, save_csv(sheets, tmp_path / "datos"))
    assert {row["Su nombre"]: (row["Equivale a"], row["Propuesta"]) for row in proposals(path)} == {
        "x1": ("Profesores", "por confirmar"),
        "Desde": ("Fecha de ingreso", "por confirmar"),
        "Col. 6": ("Dedicación", "por confirmar"),
        "Dependencia": ("Departamento", "aplicada"),
    }
    answer(path)
    assert_is_the_school(allocate(path))


@pytest.mark.parametrize(
    "seed", [*range(2), *(pytest.param(s, marks=pytest.mark.slow) for s in range(2, 30))]
)
def test_any_mix_of_forms_is_prepared_within_ten_edits(tmp_path, seed):
    names = forms.some_forms(random.Random(seed))
    sheets = forms.exported(forms.school(), names).workbook(with_rules=False)
    for rows in sheets.values():
        rows[:] = [[getattr(cell, "value", cell) for cell in row] for row in rows]
    path = prepare(tmp_path, save_csv(sheets, tmp_path / "datos"))
    assert answer(path, {"Decanato": "ignorar"}) <= 10, names
    assert_is_the_school(allocate(path))


@pytest.mark.parametrize(
    ("reference", "value"), [("Constantes!B2", "x"), ("Constantes!A2", "HZ"), ("Materias!F1", "HL")]
)
def test_a_fault_is_carried_over_to_be_mended_in_the_workbook(tmp_path, reference, value):
    path = prepare(tmp_path, save_csv(put(case("escuela"), reference, value), tmp_path / "datos"))
    name, cell = reference.split("!")
    assert openpyxl.load_workbook(path)[name][cell].value == value
    with pytest.raises(InputError, match=name):
        allocate(path)


def test_a_shifted_row_stays_an_error_in_the_workbook(tmp_path):
    sheets = case("escuela")
    sheets["Inscritos"][1].insert(2, "2")  # «Materia 1,2» without quotes
    with pytest.raises(InputError) as raised:
        allocate(prepare(tmp_path, save_csv(sheets, tmp_path / "datos")))
    assert [(each.cell, "corridos" in each.message) for each in raised.value.problems] == [
        ("G2", True)
    ]


def test_odd_files_and_names_stop_nothing(tmp_path, capsys):
    sheets = case("escuela")
    sheets["=nómina [definitiva] de todos los profesores"] = sheets.pop("Profesores")
    folder = save_csv(sheets | {"vacío": []}, tmp_path / "datos")
    (folder / "dañado.xlsx").write_bytes(b"PK\x03\x04")
    assert_is_the_school(allocate(prepare(tmp_path, folder)))
    assert "«dañado.xlsx» está dañado" in capsys.readouterr().err


@pytest.mark.slow
def test_a_workbooks_merges_times_percentages_and_calendar_come_along(tmp_path):
    sheets = case("escuela")
    edit(
        sheets,
        "Profesores",
        "Fecha de ingreso",
        lambda d: (date.fromisoformat(d) - date(1904, 1, 1)).days,
    )
    edit(sheets, "Materias", "HCT", lambda hours: time(int(hours)))
    edit(sheets, "Actividades", "PAI", lambda points: float(points) / 100)
    own = {f"Hoja {name[0]}": rows for name, rows in sheets.items()}

    def formats(workbook):
        workbook.epoch = CALENDAR_MAC_1904
        workbook["Hoja P"].merge_cells("K2:K14")
        for (cell,) in workbook["Hoja A"]["E2:E4"]:
            cell.number_format = "0.00%"

    path = prepare(tmp_path, save_workbook(own, tmp_path / "todo.xlsx", formats))
    assert_is_the_school(allocate(path))


@pytest.mark.parametrize(
    ("name", "run", "cost"), [("metas", plan, 2_089_200), ("telefonica", design, 3026.19)]
)
def test_the_other_jobs_files_under_any_name(tmp_path, name, run, cost):
    """The costs are those of goal_plan/test_thesis.py and workforce/test_paper.py."""
    sheets = {f"archivo {at}": rows for at, rows in enumerate(case(name).values())}
    path = prepare(tmp_path, save_csv(sheets, tmp_path / "datos"))
    assert summary(run(path))["Costo total"] == pytest.approx(cost, abs=0.005)


def test_a_released_workbook_is_prepared_without_loss(tmp_path):
    released = CASES / "format-1" / "cargos.xlsx"
    assert allocate(prepare(tmp_path, released))["Resultados"] == allocate(released)["Resultados"]


@pytest.mark.slow
def test_the_guides_example(tmp_path):
    path = prepare(tmp_path, ROOT / "workbook_templates" / "exportaciones")
    assert answer(path, {"Decanato": "ignorar"}) == 3
    positions = {"Cargos disponibles": 4}
    assert warned(allocate(path, overrides=positions), "tiene 80 horas por semana")
    assert_is_the_school(allocate(path, overrides=positions | {"Semanas del período": 16}))


def test_a_facultys_own_indicators_come_along(tmp_path):
    """The priorities are those of allocation/test_criteria.py."""
    path = prepare(tmp_path, save_csv(case("escuela", "criterios"), tmp_path / "datos"))
    assert column(allocate(path), "Prioridad") == pytest.approx([58.28, 45.32, 25.58], abs=0.005)


def test_a_roster_of_other_people_replaces_none(tmp_path, registry):
    first = prepare(tmp_path, save_csv(registry, tmp_path / "2013"))
    header, row, *_ = registry["Nómina contratados"]
    newer = {
        "Invitados": [header, ["V-777", "Docente 77", *row[2:]]],
        "RRHH": registry["Nómina contratados"],
    }
    second = prepare(tmp_path, first, save_csv(newer, tmp_path / "2014"), name="2014.xlsx")
    states = {
        each["Su nombre"]: each["Propuesta"]
        for each in proposals(second)
        if each["Equivale a"] == "Profesores"
    }
    assert states == {
        "RRHH": "aplicada",
        "Nómina ordinarios": "aplicada",
        "Invitados": "por confirmar",
    }


@pytest.mark.slow
def test_from_python(tmp_path, registry):
    result = claustro.prepare(save_csv(registry, tmp_path / "datos"), output=tmp_path / "l.xlsx")
    assert result == {"Equivalencias": proposals(tmp_path / "l.xlsx"), "Avisos": []}
    assert "Oferta" in claustro.frames(result)["Equivalencias"]["Su nombre"].tolist()
    with pytest.raises(claustro.FileError, match="no se reemplaza"):
        claustro.prepare(tmp_path / "datos", output=tmp_path / "l.xlsx")
