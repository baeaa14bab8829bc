"""Edits that the formulas cannot follow: each must empty the table, and say where and why."""

from random import Random

import pytest

from claustro.faculty.sheets.methods import LEAST_PRIORITY
from claustro.jobs.live_workbook.constants import FOLLOWED
from tests.jobs.live_workbook.edits import Editor
from tests.jobs.live_workbook.faculties import KINDS, save_live

pytestmark = pytest.mark.slow


def cell(sheet, row, header, value, words, action="put"):
    return lambda e: e.put(sheet, row, header, value, action), f"Hoja {sheet}, fila {row}: ", words


def constant(name, value, words=""):
    return lambda e: e.constant(name, value), "Hoja Constantes, fila ", words or f"«{name}»"


def in_sheet(sheet, words, edit):
    return edit, sheet, words


def every_rule_off(editor):
    for row in range(2, len(editor.rows("Reglas")) + 1):
        editor.put("Reglas", row, "Peso", 0)


def everyone(header, value):
    def edit(editor):
        name = editor.get("Profesores", 2, "Departamento").lower()
        for row in range(2, len(editor.rows("Profesores")) + 1):
            if editor.get("Profesores", row, "Departamento").lower() == name:
                editor.put("Profesores", row, header, value)

    return edit


def more_departments(editor):
    for number in range(5):
        editor.insert("Actividades", 2, like=3, Departamento=f"Otro {number}")


def more_areas(editor):
    for row in range(2, 22):
        editor.put("Profesores", row, "Área", f"a{row}").put("Profesores", row, "Estado", "activo")
    for row in range(2, 18):
        editor.put("Materias", row, "Área", f"b{row}")


def laboratory_group(editor):
    editor.insert("Materias", 2, like=2, Código="Q1")
    for section in ("T1", "L1"):
        editor.insert("Inscritos", 2, Código="Q1", Sección=section, Inscritos=30)


def two_cells(sheet, header, one, other):
    return lambda e: e.put(sheet, 2, header, one).put(sheet, 3, header, other)


def shape(variable, term, form, corners):
    def edit(editor):
        editor.put("Conjuntos", editor.row_of("Conjuntos", variable, term), "Forma", form)
        editor.corners(variable, term, [*corners, None, None, None])

    return edit


RULES = [
    cell("Inscritos", 4, "Inscritos", "30", "como texto"),
    cell("Inscritos", 4, "Inscritos", None, "falta"),
    cell("Inscritos", 4, "Inscritos", 2.5, "entero"),
    cell("Inscritos", 4, "Inscritos", -1, "Inscritos"),
    cell("Inscritos", 4, "Inscritos", "=1/0", "no es un valor admitido", action="type"),
    cell("Inscritos", 4, "Código", "*", "no figura en Materias"),
    cell("Inscritos", 4, "Código", ">0", "no figura en Materias"),
    cell("Inscritos", 4, "Código", None, "Falta «Código»"),
    cell("Materias", 3, "Área", "=1/0", "error", action="type"),
    cell("Materias", 3, "Límite", 0, "Límite"),
    cell("Materias", 3, "HL", "dos", "HL"),
    cell("Materias", 3, "HL", 169, "más horas que una semana"),
    cell("Materias", 3, "Optativa", "quizá", "Optativa"),
    cell("Materias", 3, "Código", "1", "repetido"),  # the first is 001
    cell("Materias", 3, "Departamento", "?*", "no figura en Actividades"),
    cell("Materias", 3, "Área", "Âlgebra", "no saben comparar"),
    cell("Profesores", 2, "Estado", "act*", "Estado"),
    cell("Profesores", 2, "Dedicación", None, "Dedicación"),
    cell("Profesores", 2, "Dedicación", "XX", "Dedicación"),
    cell("Profesores", 2, "Fecha de ingreso", "1/2/1990", "fecha"),
    cell("Profesores", 2, "Fecha de ingreso", 1990, "fecha"),
    cell("Profesores", 2, "Fecha de ingreso", None, "fecha"),
    cell("Profesores", 2, "Departamento", "Otro", "no figura en Actividades"),
    cell("Actividades", 3, "PAI", None, "PAI"),
    cell("Ponderación", 3, "Desde", 40, "repetido"),
    cell("Equivalencias", 2, "Tipo", "excluir", "solo entienden"),
    cell("Equivalencias", 2, "Su nombre", "Exclusiva", "ya existe"),
    cell("Conjuntos", 3, "Variable", "I9", "variable"),
    cell("Conjuntos", 3, "Término", "BAJO", "repetido"),
    cell("Conjuntos", 3, "Término", "Todos", "cualquier término"),
    cell("Conjuntos", 3, "Forma", "gaussiana", "solo tienen las formas"),
    cell("Conjuntos", 3, "d", 300, "sobran puntos"),
    cell("Conjuntos", 3, "a", 119, "de menor a mayor"),
    cell("Reglas", 3, "I2", "B*", "no es un término"),
    cell("Reglas", 3, "Prioridad", "no Alta", "negar"),
    cell("Reglas", 3, "Prioridad", "cualquiera", "no es un término"),
    cell("Reglas", 3, "Peso", 2, "Peso"),
    cell("Reglas", 3, "Conector", "pero", "Conector"),
    constant("Inferencia", "Suma de puntos"),
    constant("Inferencia", "Baremo"),
    constant("Origen de las reglas", "Puntuación"),
    constant("Implicación", "producto"),
    constant("Agregación", "suma"),
    constant("Defusificación", "bisectriz"),
    constant("Cargos disponibles", None, "Falta decir"),
    constant("Horas disponibles", 7, "no equivale"),
    constant("HC", 0),
    constant("Período", "2030"),
    constant("Mejoramiento", "a veces"),
    constant("Mínimo de alumnos", 2.5),
    in_sheet("Actividades", "ningún departamento", lambda e: e.constant("Año", 1999)),
    in_sheet("Constantes", "sobra una fila", lambda e: e.insert("Constantes", 3, Parámetro="HC")),
    in_sheet("Constantes", "Falta la fila", lambda e: e.do("delete", "Constantes", 1)),
    in_sheet(
        "Inscritos",
        "sección está repetida",
        lambda e: e.insert("Inscritos", 9, like=2, Sección="01"),
    ),
    in_sheet("Inscritos", "después de la fila", lambda e: e.put("Inscritos", 900, "Inscritos", 5)),
    in_sheet("Inscritos", "distinto «Período»", two_cells("Inscritos", "Período", "A", "B")),
    in_sheet("Inscritos", "distinto «Año»", two_cells("Inscritos", "Año", 2024, 2025)),
    in_sheet("Materias", "laboratorio", laboratory_group),
    in_sheet("Materias", "encabezados", lambda e: e.insert("Materias", 1)),
    in_sheet("Materias", "encabezados", lambda e: e.do("delete_column", "Materias", 6)),
    in_sheet("Profesores", "cédula", two_cells("Profesores", "Cédula", "V-01.234", 1234)),
    in_sheet("Profesores", "en servicio", everyone("Estado", "jubilado")),
    in_sheet("Actividades", "está repetido", lambda e: e.insert("Actividades", 2, like=3)),
    in_sheet("Actividades", "más de 8 departamentos", more_departments),
    in_sheet("Materias", "áreas, que son las que caben", more_areas),
    in_sheet("PAI", "«%»", lambda e: e.type("Actividades", 3, "PAI", "12%")),
    in_sheet("Mínimo", "«%»", lambda e: e.constant("Mínimo garantizado", "20%", "type")),
    in_sheet("HCT", "como hora", lambda e: e.type("Materias", 3, "HCT", "4:30")),
    in_sheet("Reglas", "Ninguna regla", every_rule_off),
    in_sheet("Conjuntos", "escalera", shape("Prioridad", "Baja", "triangular", [-90, 50, 200])),
    in_sheet("Conjuntos", "tenga ancho", shape("Prioridad", "Alta", "triangular", [90, 110, 120])),
    in_sheet("Conjuntos", "Sugeno", shape("Prioridad", "Alta", "constante", [90])),
]
SUM = [
    constant("Inferencia", "Sugeno"),
    cell("Criterios", 2, "Columna", "PAI", "ha cambiado"),
    cell("Criterios", 3, "Tope", "mucho", "Tope"),
    cell("Puntuación", 3, "Término", "Otro", "no figura en Conjuntos"),
    cell("Puntuación", 3, "Puntos", None, "Puntos"),
    in_sheet("Criterios", "después de la fila", lambda e: e.put("Criterios", 6, "Indicador", "X")),
    in_sheet("Conjuntos", "no tiene puntos", lambda e: e.do("delete", "Puntuación", 2)),
    in_sheet("Puntuación", "100", lambda e: e.put("Puntuación", 2, "Puntos", 99)),
    in_sheet(
        "Conjuntos",
        "Ningún conjunto",
        lambda e: e.put("Criterios", 2, "Tope", None).put("Criterios", 2, "Requerido", 1),
    ),
]
LADDER = [
    constant("Origen de las reglas", "Reglas"),
    cell("Puntuación", 3, "Tope", "Altísima", "no es un término"),
    in_sheet("Conjuntos", "mismos puntos", lambda e: e.put("Puntuación", 15, "Puntos", 5)),
]
GIVEN = [
    cell("Indicadores", 8, "Departamento", "TOTAL facultad", "un total"),
    cell("Indicadores", 2, "R", "", "«R»"),
    in_sheet("Indicadores", "«I1»", lambda e: e.put("Indicadores", 2, "Prioridad", None)),
    in_sheet("I2", "«%»", lambda e: e.type("Indicadores", 5, "I2", "120%")),
]
GRANTED = [
    cell("Otorgados", 3, "Departamento", "F?*", "no figura en Actividades"),
    cell("Otorgados", 2, "Estado", "en concurso", "no figura en Actividades"),
    cell("Otorgados", 2, "Departamento", None, "Falta «Departamento»"),
    cell("Otorgados", 3, "Ronda", None, "Falta «Ronda»"),
    cell("Otorgados", 3, "Estado", "activo", "Estado"),  # these three are good in Profesores
    cell("Otorgados", 3, "Dedicación", "jubact", "Dedicación"),
    cell("Otorgados", 3, "Dedicación", "Cátedra", "Dedicación"),
    cell("Otorgados", 3, "Estado", None, "Estado"),
    cell("Otorgados", 3, "Cantidad", "2", "como texto"),
    cell("Otorgados", 3, "Cantidad", 0.5, "entero"),
    cell("Otorgados", 3, "Cantidad", -1, "Cantidad"),
    cell("Otorgados", 3, "Cantidad", None, "falta"),
    cell("Otorgados", 3, "Departamento", "=1/0", "error", action="type"),
    cell("Profesores", 2, "Estado", "en concurso", "Estado"),
    in_sheet("Otorgados", "después de la fila", lambda e: e.put("Otorgados", 90, "Cantidad", 1)),
    in_sheet("Otorgados", "encabezados", lambda e: e.insert("Otorgados", 1)),
]


def every_weight_off(editor):
    for row in range(2, len(editor.rows("Criterios")) + 1):
        editor.put("Criterios", row, "Peso", 0)


BAREMO = [
    constant("Inferencia", "Mamdani"),
    constant("Inferencia", None),
    constant("Prioridad mínima", 101),
    constant("Prioridad mínima", "mucho"),
    cell("Criterios", 2, "Peso", None, "«Peso» falta"),
    cell("Criterios", 2, "Peso", "3", "como texto"),
    cell("Criterios", 2, "Peso", -1, "Peso"),
    cell("Criterios", 2, "Tope", None, "necesita un Tope"),
    cell("Criterios", 2, "Tope", 0, "Tope"),
    cell("Criterios", 3, "Sentido", "menos", "necesita un Tope"),
    cell("Criterios", 3, "Sentido", "m*", "Sentido"),
    in_sheet("Criterios", "Todos los pesos son 0", every_weight_off),
    in_sheet("Criterios", "encabezados", lambda e: e.do("delete_column", "Criterios", 6)),
    in_sheet("Peso", "«%»", lambda e: e.type("Criterios", 3, "Peso", "30%")),
    in_sheet("Prioridad mínima", "«%»", lambda e: e.constant("Prioridad mínima", "40%", "type")),
]


def open_live(office, kind, folder):
    save_live(KINDS[kind](Random(1)), folder / "vivo.xlsx")
    office.ask("open", folder / "vivo.xlsx")
    office.ask("recalculate")


@pytest.mark.parametrize(
    ("kind", "cases"),
    [
        ("own rules", RULES),
        ("own sum", SUM),
        ("ladder", LADDER),
        ("given", GIVEN),
        ("own baremo", [*GRANTED, *BAREMO]),
    ],
)
def test_a_bad_edit_empties_the_table_and_is_named(office, tmp_path, kind, cases):
    open_live(office, kind, tmp_path)
    before, editor, missed = office.results(), Editor(office), []
    for edit, place, words in cases:
        editor.edits = []
        edit(editor)
        editor.apply()
        said = office.verdict()
        is_named = said.startswith("NO HAY RESULTADOS.") and place in said and words in said
        if office.results() or not is_named:
            missed.append((place, words, said))
        office.ask("undo")
        assert office.results() == before, (place, words)
    assert not missed


def test_text_in_any_constant_that_is_followed_is_named(office, tmp_path):
    open_live(office, "own rules", tmp_path)
    editor = Editor(office)
    followed = [each for each in FOLLOWED if each is not LEAST_PRIORITY]  # BAREMO has that one
    for parameter in followed:
        editor.constant(parameter.name, "mucho")
    editor.apply()
    failing = " ".join(row[4] for row in office.ask("values", "Comprobaciones")[4:] if row[1])
    assert [each.name for each in followed if f"«{each.name}»" not in failing] == []


def test_a_constant_of_the_whole_posts_changes_no_figure_and_is_named(office, tmp_path):
    open_live(office, "given", tmp_path)
    before = office.results()
    assert "No aplica" not in office.verdict()
    for name, value, words in [
        ("Presupuesto", 0, "No aplica: el «Presupuesto». Vea Cargos y Simulador"),
        ("Redondeo", "por turnos", "No aplica: los turnos («Redondeo»), el «Presupuesto». "),
    ]:
        Editor(office).constant(name, value).apply()
        assert words in office.verdict() and office.results() == before


def test_a_small_value_can_be_declared_right_and_a_new_column_changes_nothing(office, tmp_path):
    open_live(office, "own rules", tmp_path)
    before = office.results()
    Editor(office).put("Actividades", 2, "PAI", 0.5).do("insert_column", "Materias", 3).apply()
    step = office.verdict().split("Hoja ")[1].split(",")[0]
    row = [each[0] for each in office.ask("values", step)].index("Actividades: PAI")
    Editor(office).do("put", step, row, 2, 1).apply()
    assert office.results() == before  # that row is of another year


@pytest.mark.parametrize(("kind", "policy"), [("own rules", "Reglas"), ("ladder", "Puntuación")])
def test_undoing_changes_of_rows_in_two_sheets_brings_the_table_back(
    office, tmp_path, kind, policy
):
    """With a plain MATCH, LibreOffice 7.4 then answers with old positions, and no check fails."""
    open_live(office, kind, tmp_path)
    before = office.results()
    assert before
    for sheet in ("Constantes", "Profesores", "Materias", "Actividades", "Conjuntos", policy):
        Editor(office).insert(sheet, 2).insert("Inscritos", 2).apply()
        assert office.results() == before, sheet
        office.ask("undo")
        assert office.results() == before, sheet

        Editor(office).do("delete", sheet, 1).do("delete", "Inscritos", 1).apply()
        office.results()  # so that it looks everything up again
        office.ask("undo")
        assert office.results() == before, sheet
