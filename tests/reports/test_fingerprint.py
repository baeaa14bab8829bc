"""The Huella's contract, in docs/input.md, for every job.

It changes with everything that can change a result, and with nothing else. No test here expects a
particular code: each compares the codes of two workbooks.
"""

import random
import re
from copy import deepcopy
from dataclasses import replace
from datetime import date, datetime, timedelta
from functools import cache

import openpyxl
import pytest

from claustro import jobs
from claustro.engines.fuzzy import fis
from claustro.files.inputs import input_files, read_inputs
from claustro.files.writers.report_file import save_report
from claustro.jobs.allocation.job import allocate
from claustro.jobs.fis_evaluation import job as fis_job
from claustro.jobs.fis_evaluation.rehearsal import SYSTEM_CASE
from claustro.reports import provenance
from claustro.reports.provenance import fingerprint, stamped_fingerprint, still_holds
from claustro.reports.report import Report
from claustro.tables.constants import VALUE, ConstantsSheet
from claustro.tables.grid import STAMP_ROW, is_stamp
from claustro.tables.schema.kinds import Number
from claustro.tables.schema.sheet import Column, Sheet
from claustro.tables.schema.table import Table
from tests.support import CASES, case, edit, put, save_csv, save_workbook, sources
from tests.support import table as lines


def school():
    sheets = edit(case("escuela"), "Profesores", "Dedicación", lambda d: d.replace("MT", "30 h"))
    for name, headers in (("Profesores", sorted(FOR_TEACHING)), ("Inscritos", ["Horario"])):
        top, *body = sheets[name]
        sheets[name] = [top + headers, *(row + [""] * len(headers) for row in body)]
    sheets["Ponderación"] = lines("Desde,FPHCT\n10,2\n30,4")
    sheets["Equivalencias"] = lines("""
        Tipo,Su nombre,Factor
        dedicación,30 h,0.75
        dedicación,10 h,0.25""")
    return sheets


def scored_indicators():
    sheets = case("indicadores")
    sheets["Constantes"].append(["Origen de las reglas", "Puntuación"])
    return sheets


def second_round():
    sheets = case("ronda", "ronda-acuerdos")
    sheets["Ronda anterior"] = lines("""
        Ronda,Departamento,Déficit,En concurso,Prioridad,Cargos
        2024,Computación,5.9,0,90,2
        2024,Control,1.9,0,80,1""")
    sheets["Política anterior"] = lines("Aspecto,Cómo estaba\nInferencia,Sugeno\nHC,30")
    return sheets


def university():
    return case("metas") | {
        "Cargas": lines("Departamento,Perfil,Costo\nA,Auxiliar 12h,13000\nB,Adjunto 12h,19000"),
        "Planta actual": lines("Departamento,Perfil,Profesores\nA,Auxiliar 12h,1\nB,Adjunto 12h,2"),
    }


def model():
    return {
        "Modelo": lines("""
            Restricción,x,y,Sentido,Valor,Descripción
            Ganancia,3,2,maximizar,,Lo que se gana
            Horas,1,1,como máximo,4,De taller
            Madera,1,3,como máximo,6,En tablas"""),
        "Variables": lines("Variable,Máximo,Descripción\nx,3,Mesas\nz,1,Bancos"),
        "Coeficientes": lines("Restricción,Variable,Coeficiente\nHoras,z,1\nGanancia,z,1"),
        "Borrosos": lines("Restricción,Variable,Desde,Hasta\nHoras,,4,5\nMadera,y,3,2"),
        "Objetivos": lines("Restricción,Desvío,Prioridad,Peso\nHoras,exceso,1,2\nMadera,ambos,2,3"),
    }


# Each workbook's kind, and its sheets. Between them they fill every sheet of every job.
WORKBOOKS = {
    "records": ("cargos", school),
    "indicators": ("cargos", scored_indicators),
    "criteria": ("cargos", lambda: case("escuela", "criterios")),
    "round": ("cargos", second_round),
    "goals": ("metas", university),
    "workforce": ("personal", lambda: case("telefonica")),
    "model": ("modelo", model),
}
every_workbook = pytest.mark.parametrize("workbook", WORKBOOKS)

# What the documentation says that no result depends on. It is written out here, and not taken from
# the declarations, so that a column wrongly declared idle fails a test.
FOR_TEACHING = {"Capacidad", "Máximo de materias", "No disponible"}
IDLE_COLUMNS = {
    "Profesores": {"Nombre", "Cédula", "Escalafón", "Condición", "Horas"} | FOR_TEACHING,
    "Materias": {"Nombre"},
    "Inscritos": {"Materia", "Profesor", "Horario"},
    "Actividades": {"PAD", "PAM", "PAA"},
    "Equivalencias": {"Propuesta", "Motivo"},
    "Acuerdos": {"Motivo"},
    "Modelo": {"Descripción"},
    "Variables": {"Descripción"},
}
IDLE_CONSTANTS = {"Datos personales", "Versión del formato"}
IDLE_FOR_POSITIONS = {"Orden de la docencia", "Máximo de materias", "Solver", "Límite de tiempo"}
IDLE_FOR_POSITIONS |= {"Reposición", "Acumular cargos", "Años de espera", "Cargos enteros"}
IDLE_FOR_POSITIONS |= {"Año meta", "Retiros desde", "Ronda", "Institución", "Firmantes"}
SHEETS_IN_ANY_ORDER = {
    "Constantes",
    "Equivalencias",
    "Profesores",
    "Materias",
    "Inscritos",
    "Actividades",
    "Ponderación",
    "Indicadores",
    "Acuerdos",
    "Costo de los cargos",
    "Otorgados",
    "Ronda anterior",
    "Política anterior",
}


def sheets_of(workbook):
    return WORKBOOKS[workbook][1]()


def job_of(workbook):
    return jobs.load(WORKBOOKS[workbook][0])


def code(workbook, sheets):
    return fingerprint(job_of(workbook).check(sources(sheets)).inputs)


def code_of_files(workbook, path):
    found, _ = read_inputs(input_files([path]))
    return fingerprint(job_of(workbook).check(found).inputs)


@cache
def inputs_of(workbook):
    return job_of(workbook).check(sources(sheets_of(workbook))).inputs


def usual_code(workbook):
    return fingerprint(inputs_of(workbook))


def results(workbook, sheets):
    """Return every table but Avisos, which quotes addresses."""
    tables = job_of(workbook).run(sources(sheets), {}, lambda step: None).as_json()
    return {name: table for name, table in tables.items() if name != "Avisos"}


def another(value):
    if isinstance(value, date):
        return value + timedelta(days=1)
    if isinstance(value, str):
        return value + "x"
    return 1.0 if value is None else value + 1


def with_cell_changed(table, column, record):
    values = list(table[column])
    values[record] = another(values[record])
    return replace(table, values={**table.values, column.name: values})


def with_table(inputs, changed):
    return [changed if table.sheet is changed.sheet else table for table in inputs]


def shuffled(sheets, names, seed):
    sample = random.Random(seed).sample
    return {
        name: [top, *sample(body, len(body))] if name in names else [top, *body]
        for name, (top, *body) in sheets.items()
    }


def test_the_workbooks_fill_every_sheet_of_every_job():
    filled = {
        (WORKBOOKS[workbook][0], table.sheet.name)
        for workbook in WORKBOOKS
        for table in inputs_of(workbook)
        if len(table)
    }
    declared = {(kind, sheet.name) for kind in jobs.by_kind() for sheet in jobs.load(kind).sheets}
    # Escenarios has tests of its own, below. Only Calibrar reglas reads Ejemplos.
    # Only Repartir docencia reads the others, and teaching/test_workbook.py tests its code.
    unread = ("Escenarios", "Ejemplos", "Preferencias", "Proyectos", "Docencia vigente")
    # And only Proyectar these, as allocation/projection/test_workbook.py tests.
    unread += ("Proyección", "Retiro", "Retiros pasados", "Supuestos por departamento")
    assert declared - filled == {("cargos", name) for name in unread}


# What changes it


@every_workbook
def test_a_cell_changes_it_unless_its_column_is_idle(workbook):
    """It takes the first, the last and a random cell of every column."""
    inputs, usual = inputs_of(workbook), usual_code(workbook)
    pick = random.Random(1).randrange
    tables = [table for table in inputs if not isinstance(table.sheet, ConstantsSheet)]
    assert tables
    for table in tables:
        for column in table.sheet.columns:
            is_idle = column.name in IDLE_COLUMNS.get(table.sheet.name, ())
            for record in {0, pick(len(table)), len(table) - 1}:
                changed = with_table(inputs, with_cell_changed(table, column, record))
                assert (fingerprint(changed) == usual) is is_idle, (table.name, column.name, record)


@every_workbook
def test_each_constant_changes_it_but_datos_personales(workbook):
    inputs, usual = inputs_of(workbook), usual_code(workbook)
    (table,) = (table for table in inputs if isinstance(table.sheet, ConstantsSheet))
    assert len(table) == len(table.sheet.parameters)
    idle = IDLE_CONSTANTS | (IDLE_FOR_POSITIONS if WORKBOOKS[workbook][0] == "cargos" else set())
    for record, parameter in enumerate(table.sheet.parameters):
        changed = with_table(inputs, with_cell_changed(table, VALUE, record))
        assert (fingerprint(changed) == usual) is (parameter.name in idle), parameter.name


@pytest.mark.parametrize(
    ("workbook", "reference", "value"),
    [
        ("records", "Profesores!F2", "TC"),
        ("records", "Equivalencias!C2", 0.5),
        ("records", "Constantes!B2", 31),
        ("indicators", "Indicadores!F2", 7),
        ("goals", "Departamentos!F2", 601),
        ("goals", "Perfiles!B2", "24h"),
        ("workforce", "Transiciones!E2", 0.6),
        ("model", "Modelo!B3", 2),
    ],
)
def test_an_edit_of_the_workbook_changes_it(workbook, reference, value):
    """The two tests above alter tables already read. This one goes through the reading."""
    assert code(workbook, put(sheets_of(workbook), reference, value)) != usual_code(workbook)


def test_swapping_two_headers_changes_the_cost_and_so_the_code():
    sheets = put(case("metas"), "Departamentos!F1", "Alumnos de posgrado")
    put(sheets, "Departamentos!G1", "Alumnos de pregrado")
    assert results("goals", sheets)["Resumen"] != results("goals", case("metas"))["Resumen"]
    assert code("goals", sheets) != code("goals", case("metas"))


@pytest.mark.parametrize("workbook", ["goals", "model"])
def test_each_header_of_an_own_column_changes_it(workbook):
    inputs, declared = inputs_of(workbook), job_of(workbook).sheets
    fixed = {column for sheet in declared for column in sheet.columns}
    own = [(t, column) for t in inputs for column in t.sheet.columns if column not in fixed]
    assert len(own) == {"goals": 2 + 4, "model": 2}[workbook]
    for table, column in own:
        columns = [replace(c, name="Otra") if c is column else c for c in table.sheet.columns]
        renamed = replace(
            table,
            sheet=replace(table.sheet, columns=columns),
            values={**table.values, "Otra": table[column]},
        )
        changed = [renamed if each is table else each for each in inputs]
        assert fingerprint(changed) != usual_code(workbook), column.name


def test_the_case_and_the_order_of_a_models_variables_change_it():
    """Both are those of the solution's rows, and the order also decides between equal optima."""
    assert code("model", put(model(), "Modelo!B1", "X")) != usual_code("model")
    sheets = model()
    for row in sheets["Modelo"]:
        row[1], row[2] = row[2], row[1]
    assert results("model", sheets)["Solución"] != results("model", model())["Solución"]
    assert code("model", sheets) != usual_code("model")


@every_workbook
def test_row_order_changes_it_in_all_sheets_but_those_where_it_cannot_matter(workbook):
    """It decides a solver's ties, and the order in which Sugeno adds its rules up."""
    inputs = inputs_of(workbook)
    for table in inputs:
        assert len(table) > 1
        backwards = {name: values[::-1] for name, values in table.values.items()}
        changed = with_table(inputs, replace(table, values=backwards))
        is_same = fingerprint(changed) == usual_code(workbook)
        assert is_same is (table.sheet.name in SHEETS_IN_ANY_ORDER), table.name


def test_the_order_of_the_funds_chooses_the_curves_fund_and_so_changes_it():
    sheets = case("metas")
    sheets["Constantes"] += [["Curva", "sí"], ["Puntos de la curva", 2], ["Solver", "HiGHS"]]
    swapped = deepcopy(sheets)
    swapped["Fondos"][1:] = swapped["Fondos"][:0:-1]
    curve = "Curva de presupuesto"
    assert results("goals", swapped)[curve] != results("goals", sheets)[curve]
    assert code("goals", swapped) != code("goals", sheets)


def test_the_fifteenth_digit_changes_it():
    """That is the last one that a spreadsheet lets anyone type."""
    one, other = (put(model(), "Modelo!E3", v) for v in (1234567890123.45, 1234567890123.46))
    assert code("model", one) != code("model", other)


def test_text_cannot_move_to_the_next_cell_unnoticed():
    def code_with(school, area):
        sheets = put(case("escuela"), "Profesores!J2", school)
        return code("records", put(sheets, "Profesores!L2", area))

    assert code_with("Civil", "Redes") != code_with("CivilRe", "des")


# What does not


def test_the_copy_without_names_has_the_code_of_its_original(tmp_path):
    original = allocate(sources(school()), {})
    anonymous = allocate(sources(school()), {"Datos personales": "no"})
    assert anonymous.file_label != original.file_label
    assert fingerprint(anonymous.inputs) == fingerprint(original.inputs)
    save_report(anonymous, "«datos»", tmp_path / "r.xlsx")
    assert code_of_files("records", tmp_path / "r.xlsx") == fingerprint(original.inputs)


def test_the_idle_columns_change_neither_the_code_nor_a_figure():
    sheets = school()
    for name in IDLE_COLUMNS.keys() & sheets.keys() - {"Equivalencias"}:
        for header in IDLE_COLUMNS[name] - {"Cédula"}:
            edit(sheets, name, header, lambda cell: 7)
    edit(sheets, "Profesores", "Cédula", lambda cell: f"{cell}7")
    assert code("records", sheets) == usual_code("records")
    found, usual = results("records", sheets), results("records", school())
    # The courses' names are echoed there, beside their codes.
    assert [name for name in usual if found[name] != usual[name]] == ["Carga por materia"]


@pytest.mark.parametrize("workbook", ["records", "indicators"])
@pytest.mark.parametrize("seed", range(2))
def test_where_row_order_leaves_the_code_it_leaves_every_result(workbook, seed):
    """The spellings differ, and two departments tie, so that the first one met could decide."""
    sheets = sheets_of(workbook)
    if workbook == "records":
        put(put(sheets, "Profesores!K2", "COMPUTACION"), "Materias!E3", "basica")
    else:
        sheets["Indicadores"].append(["AA", *sheets["Indicadores"][1][1:]])
    sheets["Constantes"] += [["Simulaciones", 10], ["Años futuros", 1]]
    mixed = shuffled(sheets, SHEETS_IN_ANY_ORDER, seed)
    wanted = ["firmeza", "futuro"] if workbook == "records" else ["firmeza"]
    before, after = (allocate(sources(each), {}, wanted=wanted) for each in (sheets, mixed))
    assert mixed != sheets
    assert fingerprint(after.inputs) == fingerprint(before.inputs)
    assert after.as_json() | {"Avisos": None} == before.as_json() | {"Avisos": None}


@every_workbook
def test_the_spelling_and_order_of_sheets_and_headers_do_not_change_it(workbook):
    sheets = {}
    for name, (header, *body) in reversed(sheets_of(workbook).items()):
        order = list(reversed(range(len(header))))
        labels = [f" {label.upper()}." for label in header]
        if name == "Modelo":  # its variables stay as they are, and in their order
            order = [5, 4, 3, 1, 2, 0]
            labels[1:3] = header[1:3]
        table = [[row[at] for at in order] for row in (labels, *body)]
        sheets[name.upper()] = [["Un título"], [], *table]
    assert code(workbook, sheets) == usual_code(workbook)


def test_a_name_given_through_equivalencias_does_not_change_it():
    sheets = put(put(case("telefonica"), "Personal!C1", "Hoy"), "Cuotas!B2", "F")
    sheets["Equivalencias"] = lines("""
        Tipo,Su nombre,Equivale a,Columna
        encabezado,Hoy,Actual,
        valor,F,Mujeres,Grupo""")
    assert code("workforce", sheets) == usual_code("workforce")


@pytest.mark.parametrize(
    ("workbook", "optional"),
    [
        ("records", "Ponderación"),
        ("goals", "Cargas"),
        ("workforce", "Cuotas"),
        ("model", "Borrosos"),
    ],
)
def test_an_empty_sheet_is_the_same_as_none(workbook, optional):
    without = sheets_of(workbook)
    header, *_ = without.pop(optional)
    assert code(workbook, without | {optional: [header]}) == code(workbook, without)
    assert code(workbook, without) != usual_code(workbook)


@every_workbook
def test_the_file_format_does_not_change_it(workbook, tmp_path):
    sheets = sheets_of(workbook)
    with_commas = {
        name: [[re.sub(r"^(-?\d+)\.(\d+)$", r"\1,\2", cell) for cell in row] for row in table]
        for name, table in sheets.items()
    }
    paths = [
        save_workbook(sheets, tmp_path / "libro.xlsx"),
        save_csv(with_commas, tmp_path / "csv", encoding="cp1252", delimiter=";"),
    ]
    assert {code_of_files(workbook, path) for path in paths} == {usual_code(workbook)}


@every_workbook
def test_a_report_is_stamped_with_it_and_has_it_when_read_back(workbook, tmp_path):
    path = tmp_path / "informe.xlsx"
    report = job_of(workbook).run(sources(sheets_of(workbook)), {}, lambda step: None)
    save_report(report, "«datos»", path)
    stamp = read_inputs([path]).sources[0].load().rows[STAMP_ROW][0]
    assert re.search(r"Huella de los datos: [A-Za-z0-9-]+\. Control", stamp)
    assert stamped_fingerprint(stamp) == usual_code(workbook)
    assert code_of_files(workbook, path) == usual_code(workbook)


def test_numbers_with_more_digits_than_a_file_holds_keep_it_when_read_back(tmp_path):
    column = Column("Valor", "", kind=Number())
    sheet = Sheet("Datos", "", columns=[column])
    draw = random.Random(1).random
    table = Table.of(sheet, [(draw() * 10 ** (at % 9),) for at in range(500)])
    save_report(Report("Informe", [], [table]), "«datos»", tmp_path / "r.xlsx")
    _, *saved = openpyxl.load_workbook(tmp_path / "r.xlsx")["Datos"].values
    assert saved != list(table.records())
    assert fingerprint([Table.of(sheet, saved)]) == fingerprint([table])


# Stamps, and the sheets that stay from an earlier run


def test_an_old_stamp_cannot_tell_but_its_sheet_is_still_known_as_ours():
    found = read_inputs([CASES / "format-1" / "cargos.xlsx"]).sources
    grids = {source.name: source.load().rows for source in found}
    stamped = {name: grid for name, grid in grids.items() if is_stamp(grid[STAMP_ROW][0])}
    assert {"Resultados", "Resumen", "Avisos"} <= stamped.keys()
    for name, grid in stamped.items():
        assert re.search(r"Huella de los datos: [0-9A-F]{10}\. ", grid[STAMP_ROW][0])
        assert stamped_fingerprint(grid[STAMP_ROW][0]) is None
        assert provenance.is_as_written(name, grid), name
    assert not provenance.is_as_written("Resultados", [*grids["Resultados"], ["a mano"]])


def test_a_stamp_holds_only_for_its_own_data():
    line = provenance.provenance("«datos»", datetime(2025, 1, 1), usual_code("model"))
    stamped = stamped_fingerprint(provenance.stamp(line, "Solución", []))

    def holds(stamped, sheets):
        job, given = job_of("model"), sources(sheets)
        return still_holds(stamped, job.check(given).inputs, given, job.sheets)

    assert holds(stamped, model())
    assert not holds(stamped, put(model(), "Modelo!E3", 5))
    assert not holds(None, model())


def with_scenarios():
    return case("escuela") | {
        "Escenarios": lines("""
            Escenario,Departamento,Cambio,Porcentaje,Valor
            Uno,,investigación,,5
            Uno,,investigación,50,""")
    }


def holds_on_a_plain_run(stamped, sheets):
    given = sources(sheets)
    return still_holds(stamped, allocate(given, {}).inputs, given, jobs.load("cargos").sheets)


def test_a_comparison_holds_until_the_scenarios_or_the_data_change():
    stamped = fingerprint(allocate(sources(with_scenarios()), {}, wanted=["escenarios"]).inputs)
    assert holds_on_a_plain_run(stamped, with_scenarios())
    backwards = with_scenarios()  # a value and then a rise is not a rise and then a value
    backwards["Escenarios"][1:] = backwards["Escenarios"][:0:-1]
    for sheets in (
        put(with_scenarios(), "Escenarios!D3", 60),
        put(with_scenarios(), "Escenarios!D2", "mucho"),
        put(with_scenarios(), "Inscritos!C2", 41),
        backwards,
        case("escuela"),
    ):
        assert not holds_on_a_plain_run(stamped, sheets)


def test_scenarios_count_only_in_the_code_of_a_run_that_used_them(tmp_path):
    plain = fingerprint(allocate(sources(with_scenarios()), {}).inputs)
    assert plain == code("records", case("escuela"))
    assert holds_on_a_plain_run(plain, put(with_scenarios(), "Escenarios!D3", 60))

    report = allocate(sources(with_scenarios()), {}, wanted=["escenarios"])
    save_report(report, "«datos»", tmp_path / "r.xlsx")
    assert fingerprint(report.inputs).startswith(f"{plain}-")
    assert code_of_files("records", tmp_path / "r.xlsx") == fingerprint(report.inputs)


def code_of_evaluation(text, name="a.fis"):
    report = fis_job.task(name, fis.parse(text)).run(sources({"Puntos": SYSTEM_CASE.points}), {})
    return fingerprint(report.deciding_inputs)


@pytest.mark.parametrize(
    ("old", "new"),
    [("[10 20 30]", "[10 20.000001 30]"), ("2, 2 (1)", "2, 1 (1)"), ("centroid", "bisector")],
)
def test_the_code_of_an_evaluated_fis_follows_its_sets_rules_and_methods(old, new):
    text = SYSTEM_CASE.text
    assert code_of_evaluation(text.replace(old, new)) != code_of_evaluation(text)


def test_the_code_of_an_evaluated_fis_ignores_its_name_and_comments():
    text = SYSTEM_CASE.text
    assert code_of_evaluation(f"% Una nota\n{text}", "b.fis") == code_of_evaluation(text)
