import pytest

from claustro import InputError, allocate, jobs
from claustro.cli.entry import run as command
from claustro.tables.book import Book
from claustro.tables.schema.kinds import Choice
from claustro.tables.schema.sheet import Column, OwnOptions, Sheet
from tests.jobs.workforce import helpers as workforce
from tests.support import (
    BY_TURNS,
    assert_is_the_school,
    case,
    column,
    edit,
    problems,
    put,
    run,
    save_csv,
    sources,
    summary,
    warned,
)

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
        ["encabezado", "SITUACION", "Estado"],
        ["encabezado", "Estado", "ignorar", "", "Profesores"],
        ["valor", "T.C.", "TCV", "Dedicación"],
        ["dedicación", "Completo", "tiempo completo"],
        ["valor", "comp.", "Computación", "Departamento"],
    )


def test_own_sheets_headers_and_values_and_no_second_translation(tmp_path):
    folder = save_csv(own_school(), tmp_path / "datos")
    result = allocate(folder, overrides=BY_TURNS, output=tmp_path / "r.xlsx")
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
    cost = summary(workforce.run(sheets))["Costo total"]
    assert cost == summary(workforce.run(workforce.company()))["Costo total"]
    assert cost == pytest.approx(3026.19, abs=0.005)  # by SciPy, in workforce/test_paper.py


@pytest.mark.parametrize(
    ("rows", "cell", "words"),
    [
        ([["hoja", "x", "Profes"]], "C2", "¿Quiso decir «Profesores»?"),
        ([["encabezado", "x", "Dedicasión"]], "C2", "No es una columna"),
        ([["encabezado", "x", "HCT", "", "Otra"]], "E2", "No es una hoja"),
        ([["valor", "x", "DE"]], "D2", "Falta «Columna»"),
        ([["valor", "x", "XX", "Dedicación"]], "C2", "No es un valor conocido"),
        ([["valor", "x", "DE", "Dedicación", "", 0.5]], "F2", "Solo lo lleva una «dedicación»"),
        ([["dedicación", "x"]], "F2", "Falta «Factor». De una dedicación propia"),
        ([["dedicación", "M.T.", "", "", "", 0.6]], "B2", "use la constante «Factor MT»"),
        ([["dedicación", "x", "", "", "", 2]], "F2", "demasiado grande"),
        ([["dedicación", "x", "DE"], ["dedicación", "X", "MT"]], "B3", "ya equivale a otra cosa"),
        (
            [["dedicación", "x", "", "", "", 0.2], ["dedicación", "x", "", "", "", 0.3]],
            "B3",
            "ya equivale a otra cosa",
        ),
    ],
)
def test_faults(rows, cell, words):
    (problem,) = problems(given(case("escuela"), *rows))
    assert (problem.sheet, problem.cell) == ("Equivalencias", cell)
    assert words in str(problem)


@pytest.mark.parametrize("kind", ["metas", "personal", "modelo"])
def test_a_job_without_dedications_knows_the_row_and_says_that_it_has_no_use(kind):
    with pytest.raises(InputError) as raised:
        jobs.load(kind).check(sources(given({}, ["dedicación", "30 horas", "", "", "", 0.75])))
    found = [each.message for each in raised.value.problems if each.sheet == "Equivalencias"]
    assert found == ["Este libro no usa dedicaciones."]


def test_any_column_of_choices_can_take_own_options():
    options = OwnOptions(
        row_kind="turno",
        row_help="",
        factor_help="",
        misplaced_factor_remedy="",
        not_used="",
        already_exists="Ese turno ya existe.",
        already_exists_remedy="Es «{option}».",
    )
    shift = Column("Turno", "", kind=Choice({"día": ()}), own_options=options)
    sheet = Sheet("Guardias", "", columns=[shift])
    rows = ["turno", "Noche", "", "", "", 0.5], ["turno", "DIA", "", "", "", 1]
    book = Book(sources(given({"Guardias": [["Turno"], ["noche"], ["dia"]]}, *rows)), [sheet])
    assert book.required(sheet)[shift] == ["Noche", "día"]
    assert book.equivalences.factors == {"Noche": 0.5}
    assert [(each.message, each.remedy) for each in book.problems.errors] == [
        ("Ese turno ya existe.", "Es «día».")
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
    result = run(sheets, BY_TURNS)
    assert_is_the_school(result)
    assert warned(result, "fila de totales") and len(column(result, "Hoja", "Avisos")) == 1
    sheets["Inscritos"][-1][2] -= 1
    assert "vacía" in problems(sheets)[0].message
