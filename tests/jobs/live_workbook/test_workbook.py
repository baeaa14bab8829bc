"""What a live workbook holds, and what is refused, without any spreadsheet."""

import re
import zipfile
from random import Random

import pytest
from python_calamine import CalamineWorkbook

import claustro
from claustro.engines.cells.calculator import Calculator
from claustro.faculty import parameters
from claustro.jobs.live_workbook import constants, job, sharing
from claustro.jobs.live_workbook.job import live_workbook
from tests.jobs.live_workbook.faculties import GRANTED_HEADERS, KINDS, OWN_CRITERIA, save_live
from tests.support import CASES, assert_is_the_school, case, column, put, sources, table

# Each is in Excel 2007 and all later ones, on every platform, in LibreOffice and in Google Sheets.
# None is volatile. Before adding one, look it up in the three makers' lists of functions.
PORTABLE = """
    ABS AND CHAR COUNT COUNTA COUNTIF COUNTIFS DATE DAY EXP FIXED IF IFERROR INDEX INT ISNUMBER LEFT
    LEN LOWER MATCH MAX MID MIN MOD MONTH NOT OR PRODUCT REPT RIGHT ROUND ROWS SMALL SUBSTITUTE SUM
    SUMIF SUMPRODUCT TEXT TRIM VALUE YEAR
"""
_TEXT = re.compile(r'"(?:[^"]|"")*"')


@pytest.fixture(scope="module")
def school(tmp_path_factory):
    path = tmp_path_factory.mktemp("live") / "vivo.xlsx"
    claustro.live_workbook(CASES / "escuela", output=path)
    return path


def parts_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def shown(report):
    """Return Resultados as the formulas give it."""
    names = [field.name for field in report.live.main.fields]
    rows = [dict(zip(names, row, strict=True)) for row in report.live.main.rows if row[0]]
    return {"Resultados": rows}


def small():
    return KINDS["own rules"](Random(1))


def refusal(sheets, overrides=None):
    with pytest.raises(claustro.InputError) as raised:
        live_workbook(sources(sheets), overrides or {})
    return raised.value.problems[0]


def test_a_preview_shows_the_school_in_a_report_s_layout(school):
    rows = CalamineWorkbook.from_path(school).get_sheet_by_index(0).to_python()
    assert rows[2][0].startswith("Comprobaciones: todas se cumplen.\nCargos disponibles: 4,00")
    results = [dict(zip(rows[3], row, strict=True)) for row in rows[4:7]]
    assert_is_the_school({"Resultados": results})


def test_every_formula_carries_a_value_and_nothing_is_linked(school):
    parts = parts_of(school)
    sheets = "".join(xml for name, xml in parts.items() if "worksheets/sheet" in name)
    cells = re.findall(r"<c ([^>]*)><f[^>]*(?:/>|>[^<]*</f>)(?:<v>([^<]*)</v>)?", sheets)
    assert len(cells) > 10_000
    assert all(value or 't="str"' in attributes for attributes, value in cells)
    assert 't="e"' not in sheets and "#N/A" not in sheets
    assert not [name for name in parts if "external" in name or "vba" in name]
    assert "Resultados!$I$5" in parts["xl/charts/chart1.xml"]


def test_it_is_an_input_for_asignar_and_adds_no_warning(school):
    result = claustro.allocate(school)
    assert_is_the_school(result)
    original = claustro.allocate(CASES / "escuela")
    assert [row["Aviso"] for row in result["Avisos"]] == [
        row["Aviso"] for row in original["Avisos"]
    ]


def test_names_and_identities_stay_out_unless_asked_for(school):
    header, first, *_ = case("escuela")["Profesores"]
    private = [first[header.index(name)] for name in ("Nombre", "Cédula")]
    assert not any(text in xml for text in private for xml in parts_of(school).values())
    sheets = small()
    sheets["Profesores"] = [[*row, f"Ficticia {at}"] for at, row in enumerate(sheets["Profesores"])]
    sheets["Profesores"][0][-1] = "Nombre"
    report = live_workbook(sources(sheets), {"Datos personales": "sí"})
    assert "Ficticia 1" in str(report.inputs[1].values)


def test_the_signatories_and_a_professor_named_in_an_agreement_stay_out():
    sheets = case("escuela")
    header, first, *_ = sheets["Profesores"]
    name = first[header.index("Nombre")]
    sheets["Acuerdos"] = [["Departamento", "Máximo", "Motivo"], ["Control", 1, f"Vuelve {name}"]]
    settings = {"Firmantes": "Decana Ficticia", "Inferencia": "Baremo"}
    report = live_workbook(sources(sheets), settings)
    written = str([table.values for table in report.inputs])
    assert "Vuelve" in written and name not in written and "Decana Ficticia" not in written


def test_a_closed_round_and_an_empty_contest_change_nothing():
    sheets = case("ronda") | {
        "Otorgados": [GRANTED_HEADERS, [2024, "Ya no existe", None, "DE", 0, "en concurso"]],
        "Ronda anterior": table("""
            Ronda,Departamento,Déficit,En concurso,Prioridad,Cargos
            2024,Control,7,2,50,3"""),
    }
    report = live_workbook(sources(sheets), {"Inferencia": "Baremo"})
    assert by_department(report, "R")["Control"] == 1.9 and not report.warnings


@pytest.mark.parametrize("kind", ["curves", "ladder", "no activities", "given", "own baremo"])
def test_formulas_keep_to_what_every_spreadsheet_takes(kind):
    live = live_workbook(sources(KINDS[kind](Random(2))), {"Año": 2025}).live
    columns = [each for step in (live.checks, *live.steps) for each in step.columns]
    formulas = {formula for each in columns for formula in each.formulas if formula}
    for formula in (*formulas, *live.main_formulas, live.lead_formula):
        bare = _TEXT.sub("", formula)
        assert set(re.findall(r"([A-Z][A-Z.]*)\(", bare)) <= set(PORTABLE.split())
        assert len(formula) < 8192 and max(map(len, _TEXT.findall(formula)), default=0) < 256
        assert not re.search(r"[{}\[\]@#]", bare)  # no arrays, tables, links or spills
        assert not re.search(r"SUMPRODUCT\([^()]*\bIF", bare)  # it would need Ctrl+Shift+Enter


def test_every_constant_is_either_followed_or_without_effect():
    known = [*constants.FOLLOWED, *constants.WITHOUT_EFFECT]
    assert sorted(each.name for each in known) == sorted(
        each.name for each in parameters.CONSTANTS.parameters
    )


@pytest.mark.parametrize(
    ("setting", "expected"),
    [
        ({}, [4, 2, 0, 0]),
        ({"Reparto": "proporcional"}, [2.4, 1.2, 1.8, 0.6]),
        ({"Mínimo garantizado": 20}, [4, 1.2, 0.6, 0.2]),
        ({"Decimales de empate": 0}, [4, 0.8, 1.2, 0]),
    ],
)
def test_the_ways_to_share_out_by_hand(setting, expected):
    """Sugeridos are 4, 2, 3 and 1, and the middle two tie when rounded to no decimals."""
    rows = [["A", 5, 80], ["B", 200 / 50.4, 50.4], ["C", 300 / 49.5, 49.5], ["D", 10, 10]]
    sheets = {"Indicadores": [["Departamento", "R", "Prioridad"], *rows]}
    report = live_workbook(sources(sheets), {"Cargos disponibles": 6, **setting})
    assert column(shown(report), "Asignados") == pytest.approx(expected)


def by_department(report, header):
    return {row["Departamento"]: row[header] for row in shown(report)["Resultados"]}


def test_a_baremo_has_no_sets_or_rules():
    report = live_workbook(sources(case("ronda")), {"Inferencia": "Baremo"})
    # Computación: 50 + 50 × (30 × 1 + 20 × 0.686 + 20 × 0.924 + 30 × 44.3 / 50) / 100.
    expected = {"Computación": 94.39, "Control": 84.76, "Estructuras": 86.99, "Vías": 90.49}
    expected |= {"Física": 81.61, "Cálculo": 79.35}
    assert by_department(report, "Prioridad") == pytest.approx(expected, abs=0.005)
    assert not {"Conjuntos", "Reglas", "Puntuación"} & {each.name for each in report.inputs}


def test_posts_in_contest_leave_a_given_deficit():
    sheets = case("ronda") | {"Otorgados": case("ronda-acuerdos")["Otorgados"]}
    sheets["Otorgados"].append([2024, "vias", None, "DE", 1, "en concurso"])
    # Two DE leave 5.9, one MT leaves 9.2, and one DE is more than 0.4.
    expected = {"Computación": 3.9, "Cálculo": 8.7, "Vías": 0}
    expected |= {"Control": 1.9, "Estructuras": 3.4, "Física": 4.6}
    report = live_workbook(sources(sheets), {"Inferencia": "Baremo"})
    assert by_department(report, "R") == pytest.approx(expected)


@pytest.mark.parametrize(
    ("setting", "deficit"),
    [({}, 2.5), ({"Mejoramiento": "suplencias"}, 1.5), ({"Mínimo de alumnos": 8}, 1.75)],
)
def test_the_options_of_the_deficit_by_hand(setting, deficit):
    """Four sections need a professor each. There are two, one on leave, and half in contest."""
    sheets = {
        "Criterios": table("Indicador,Columna,Sentido\nFalta,déficit relativo,más"),
        "Profesores": table("""
            Departamento,Ingreso,Dedicación,Estado
            A,01/01/2010,DE,activo
            A,01/01/2010,DE,mejoramiento"""),
        "Materias": table("Código,Departamento,HCT,Límite\nX,A,10,10\nY,A,10,10"),
        "Inscritos": table("Código,Inscritos\nX,30\nY,2"),
        "Otorgados": [GRANTED_HEADERS, [2024, "A", None, "MT", 1, "en concurso"]],
    }
    settings = {"Cargos disponibles": 9, "Inferencia": "Suma de puntos", **setting}
    (row,) = shown(live_workbook(sources(sheets), settings))["Resultados"]
    assert (row["R"], row["Falta"]) == pytest.approx((deficit, 100 * deficit / 2))


def test_what_it_leaves_out_is_named_and_still_there_for_asignar(tmp_path):
    sheets = case("ronda") | case("ronda-acuerdos")
    del sheets["Otorgados"]
    sheets["Constantes"].append(["Presupuesto", 18])
    path = tmp_path / "vivo.xlsx"
    save_live(sheets, path)
    workbook = CalamineWorkbook.from_path(path)
    lead = workbook.get_sheet_by_index(0).to_python()[2][0]
    assert lead.endswith(
        "No aplica: los turnos («Redondeo»), la hoja Acuerdos, la hoja Costo de los cargos, el "
        "«Presupuesto». Vea Cargos y Simulador, en el informe de Asignar cargos."
    )
    idle = [
        row[0]
        for name in ("Índice", "Constantes")
        for row in workbook.get_sheet_by_name(name).to_python()
        if "No cambia nada" in str(row)
    ]
    assert idle == ["Costo de los cargos", "Acuerdos", "Tipos de cargo", "Redondeo", "Presupuesto"]
    posts = {row["Departamento"]: row["Equivalente"] for row in claustro.allocate(path)["Cargos"]}
    assert [posts[name] for name in ("Computación", "Estructuras", "Cálculo")] == [3, 3, 3]


def test_a_workbook_without_turns_has_no_line_about_them(school):
    rows = CalamineWorkbook.from_path(school).get_sheet_by_index(0).to_python()
    assert "No aplica" not in rows[2][0]


@pytest.mark.parametrize(
    ("name", "value"),
    [("Implicación", "producto"), ("Agregación", "suma"), ("Defusificación", "bisectriz")],
)
def test_another_method_is_refused_by_name(name, value):
    problem = refusal(KINDS["given"](Random(1)), {name: value})
    assert (problem.column, problem.value) == (name, value)


@pytest.mark.parametrize(
    ("cells", "place", "words"),
    [
        ({"Reglas!E3": "no Alta"}, ("Reglas", "E3"), "negar"),
        ({"Conjuntos!C15": "gaussiana doble"}, ("Conjuntos", "C15"), "forma curva"),
        ({"Conjuntos!D17": -50, "Conjuntos!G17": 400}, ("Conjuntos", "D17"), "escalera"),
    ],
)
def test_a_policy_that_formulas_cannot_express_is_refused_at_its_cell(cells, place, words):
    sheets = KINDS["given"](Random(1))
    for reference, value in cells.items():
        put(sheets, reference, value)
    problem = refusal(sheets)
    assert words in problem.message and (problem.sheet, problem.cell) == place


def test_too_many_rules_are_refused():
    criteria = [[f"X{at}", "PAI", None, 100 - at, "más"] for at in range(8)]
    sheets = KINDS["default policy"](Random(1)) | {"Criterios": [OWN_CRITERIA[0], *criteria]}
    assert "390 625 reglas" in refusal(sheets, {"Inferencia": "Sugeno"}).message


def test_too_many_departments_are_refused():
    rows = [[f"D{at}", 2, 50] for at in range(job.MOST_DEPARTMENTS + 1)]
    sheets = {"Indicadores": [["Departamento", "R", "Prioridad"], *rows]}
    assert "500 departamentos" in refusal(sheets, {"Cargos disponibles": 1}).message


def test_formulas_that_differ_from_the_engine_are_never_written(monkeypatch):
    def faulty(*arguments):
        formulas = sharing.share_out(*arguments)
        formulas.columns[-1] = formulas.columns[-2]
        return formulas

    monkeypatch.setattr(job, "share_out", faulty)
    assert "Asignados" in refusal(KINDS["given"](Random(1))).message


@pytest.mark.slow
def test_rows_that_do_not_count_are_left_out_and_namesakes_take_their_school(tmp_path):
    sheets = {
        "Actividades": table("""
            Departamento,Escuela,Año,PAI,PAEX,POAD
            Básicas,Civil,2025,10,5,20
            Básicas,Química,2025,10,5,20"""),
        "Profesores": table("""
            Departamento,Escuela,Ingreso,Dedicación,Estado
            Básicas,Civil,01/01/2010,DE,activo
            Básicas,Química,01/01/2010,DE,activo
            Rectorado,,01/01/2010,DE,activo"""),
        "Materias": table("""
            Código,Departamento,Escuela,HCT,Límite
            A,Básicas,Civil,10,10
            B,Básicas,Química,10,10"""),
        "Inscritos": table("""
            Código,Sección,Inscritos,Período,Carrera
            A,1,20,B,x
            A,1,20,B,x
            A,1,10,B,y
            A,1,90,A,x
            B,1,20,B,x
            Z,1,20,B,x"""),
    }
    sheets["Otorgados"] = [GRANTED_HEADERS, [2024, "Básicas (Civil)", None, "MT", 1, "abierto"]]
    rules = {"Reglas": table("I1,I2,I3,I4,Prioridad\n*,*,*,*,Alta")}
    settings = {"Cargos disponibles": 9, "Período": "B", "Apartar lo que no coincide": "sí"}
    report = save_live(sheets | rules, tmp_path / "vivo.xlsx", settings)
    # 30 and 20 students make 3 and 2 sections of 30 weighted hours, against one professor each,
    # and the first has half a post in contest.
    for result in (shown(report), claustro.allocate(tmp_path / "vivo.xlsx")):
        assert column(result, "Departamento") == ["Básicas (Civil)", "Básicas (Química)"]
        assert column(result, "R") == pytest.approx([1.5, 1])
    assert any("4 filas menos" in each.message for each in report.warnings)


@pytest.mark.parametrize("formula", ["COUNTIF('S'!$A:$A,\">1\")", "MATCH(\"a*\",'S'!$A:$A,0)"])
def test_the_calculator_takes_no_criterion_that_a_spreadsheet_would_interpret(formula):
    cells = Calculator()
    cells.column("S", 0).append("a")
    with pytest.raises(ValueError, match=r"criterion|wildcards"):
        cells.value_of(formula)


def test_no_sheet_has_two_rules_for_the_errors_to_ignore(school):
    """Where their ranges overlap, Excel keeps only the last."""
    assert max(xml.count("<ignoredError ") for xml in parts_of(school).values()) == 1


def test_a_code_that_excel_holds_as_a_decimal_number_finds_its_enrolment():
    sheets = {
        "Criterios": table("Indicador,Columna,Sentido\nRelevo,jubilables,más"),
        "Profesores": table("Departamento,Ingreso,Dedicación,Estado\nA,01/01/2010,DE,activo"),
        "Materias": [["Código", "Departamento", "HCT", "Límite"], [61.01, "A", 10, 10]],
        "Inscritos": table("Código,Inscritos\n61.01,30"),
    }
    settings = {"Cargos disponibles": 9, "Año": 2025, "Inferencia": "Suma de puntos"}
    # 3 sections of 30 weighted hours, against one professor.
    assert column(shown(live_workbook(sources(sheets), settings)), "R") == pytest.approx([2])
