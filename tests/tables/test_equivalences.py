import pytest

from claustro import allocate
from claustro.cli.entry import run as command
from tests.support import (
    assert_is_the_school,
    case,
    column,
    edit,
    problems,
    put,
    run,
    save_csv,
    summary,
    warned,
)
from tests.workforce import helpers as workforce

HEADER = ["Tipo", "Su nombre", "Equivale a", "Columna", "Hoja", "Factor"]


def given(sheets, *rows):
    return sheets | {"Equivalencias": [HEADER, *([*row, *[""] * 6][:6] for row in rows)]}


def own_school():
    """Its «TC» is tiempo convencional, and its «Estado» is where people live."""
    sheets = case("escuela")
    swap = {"TCV": "TC", "TC": "Completo"}
    edit(sheets, "Profesores", "Dedicación", lambda each: swap.get(each, each))
    edit(sheets, "Materias", "Departamento", lambda each: each.replace("Computación", "Comp."))
    put(sheets, "Profesores!H1", "Situación")
    sheets["Nómina 2013"] = [[*row, "Mérida"] for row in sheets.pop("Profesores")]
    sheets["Nómina 2013"][0][-1] = "Estado"
    return given(
        sheets,
        ["hoja", "nomina 2013", "Profesores"],
        *(
            ["encabezado", "SITUACION", "Estado"],
            ["encabezado", "Estado", "ignorar", "", "Profesores"],
        ),
        *(["valor", "T.C.", "TCV", "Dedicación"], ["dedicación", "Completo", "tiempo completo"]),
        ["valor", "comp.", "Computación", "Departamento"],
    )


def test_own_sheets_headers_and_values_and_no_second_translation(tmp_path):
    folder = save_csv(own_school(), tmp_path / "datos")
    result = allocate(folder, output=tmp_path / "r.xlsx")
    assert_is_the_school(result)
    assert not result["Avisos"]
    assert_is_the_school(allocate(tmp_path / "r.xlsx"))
    assert command(["importar", str(folder), "--salida", str(tmp_path / "n.xlsx")]) == 0
    assert_is_the_school(allocate(tmp_path / "n.xlsx"))


def test_an_own_dedication_counts_by_its_factor(tmp_path):
    sheets = edit(
        case("escuela"), "Profesores", "Dedicación", lambda d: d.replace("MT", "30 horas")
    )
    assert problems(sheets)
    sheets = given(sheets, ["dedicación", "30 Horas", "", "", "", "3/4"])
    expected = run(case("escuela"), {"Factor MT": 0.75})["Resultados"]
    assert expected != run(case("escuela"))["Resultados"]
    assert (
        allocate(save_csv(sheets, tmp_path / "d"), output=tmp_path / "r.xlsx")["Resultados"]
        == expected
    )
    assert allocate(tmp_path / "r.xlsx")["Resultados"] == expected


def test_the_other_jobs_take_it_too():
    sheets = put(put(workforce.company(), "Personal!C1", "Hoy"), "Cuotas!B2", "F")
    sheets = given(sheets, ["encabezado", "Hoy", "Actual"], ["valor", "F", "Mujeres", "Grupo"])
    assert summary(workforce.run(sheets))["Costo total"] == pytest.approx(3026.19, abs=0.005)


@pytest.mark.parametrize(
    ("rows", "cell"),
    [
        ([["hoja", "x", "Profes"]], "C2"),
        ([["encabezado", "x", "Dedicasión"]], "C2"),
        ([["encabezado", "x", "HCT", "", "Otra"]], "E2"),
        ([["valor", "x", "DE"]], "D2"),
        ([["valor", "x", "XX", "Dedicación"]], "C2"),
        ([["dedicación", "x"]], "F2"),
        ([["dedicación", "M.T.", "", "", "", 0.6]], "B2"),
        ([["dedicación", "x", "", "", "", 2]], "F2"),
        ([["dedicación", "x", "DE"], ["dedicación", "X", "MT"]], "B3"),
        ([["dedicación", "x", "", "", "", 0.2], ["dedicación", "x", "", "", "", 0.3]], "B3"),
    ],
)
def test_faults(rows, cell):
    assert [(p.sheet, p.cell) for p in problems(given(case("escuela"), *rows))] == [
        ("Equivalencias", cell)
    ]


def test_terms_told_by_a_year_column_are_never_added():
    sheets = case("escuela")
    header, *rows = sheets["Inscritos"]
    doubled = [[*row[:2], 2 * int(row[2]), *row[3:], 2012, "B"] for row in rows]
    sheets["Inscritos"] = [
        [*header, "Año", "Trimestre"],
        *doubled,
        *([*r, 2013, "B"] for r in rows),
    ]
    assert "«2012-B» o «2013-B»" in problems(sheets)[0].remedy
    assert_is_the_school(run(sheets, {"Período": "2013-b"}))


def test_a_dash_for_zero_and_a_total_without_its_label():
    sheets = edit(case("escuela"), "Materias", "HL", lambda hours: "-" if hours == "0" else hours)
    sheets["Inscritos"].append(
        ["", "", sum(int(row[2]) for row in sheets["Inscritos"][1:]), "", ""]
    )
    result = run(sheets)
    assert_is_the_school(result)
    assert warned(result, "fila de totales") and len(column(result, "Hoja", "Avisos")) == 1
    sheets["Inscritos"][-1][2] -= 1
    assert "vacía" in problems(sheets)[0].message
