"""The cell formulas, with values shaped as xlwings delivers them."""

from datetime import datetime
from decimal import Decimal

import pytest

from claustro.excel.formulas import (
    ASIGNAR_CARGOS,
    COSTO_PLANTILLA,
    DEFICIT_DOCENTE,
    EXPLICAR_PRIORIDAD,
    INDICADOR,
    INDICADORES,
    PERTENENCIA,
    PLAN_POR_METAS,
    PRIORIDAD,
    REPARTIR_CARGOS,
)
from claustro.files.fault_log import log_path
from claustro.jobs.allocation.policy_ranges import parsed_policy
from tests.excel.helpers import only_windows
from tests.support import case, save_workbook

NOT_AVAILABLE = -2146826246
C, A = (200.0, 40.2, 44.2, 41.04), (61.4, 0.0, 82.65, 30.48)


def as_delivered(rows):
    def cell(text):
        for convert in (float, datetime.fromisoformat):
            try:
                return convert(text)
            except ValueError:
                continue
        return text or None

    return [list(map(cell, row)) for row in rows]


SHEETS = {name: as_delivered(rows) for name, rows in case("escuela", "sistema").items()}
WORKLOAD = [SHEETS[name] for name in ("Profesores", "Materias", "Inscritos")]


def near(rows, tolerance):
    return [pytest.approx(row, abs=tolerance) for row in rows]


def test_indicador():
    assert INDICADOR(6.14, 10.0) == pytest.approx(61.4)
    assert INDICADOR("6,14 %", Decimal(10)) == pytest.approx(61.4)
    assert INDICADOR([[53.85], [None], [2.0]], 10.0) == [[200], [""], [20]]
    assert INDICADOR([53.85, 1.0], [10.0, 5.0], 230.0) == [[230, 20]]


def test_pertenencia():
    assert PERTENENCIA(20.0, "i1", "bajo") == 0.5
    assert PERTENENCIA(((26.0,), (42.0,)), "I4", "Moderado", SHEETS["Conjuntos"]) == [[0.75], [0]]


def test_prioridad_of_values_rows_and_columns():
    assert PRIORIDAD(*C) == pytest.approx(74.94, abs=0.15)
    assert PRIORIDAD(list(C)) == PRIORIDAD(261.7, *C[1:]) == PRIORIDAD(*C)
    columns = [[[c], [None], [a]] for c, a in zip(C, A, strict=True)]
    assert PRIORIDAD(*columns) == near([[74.94], [""], [17.53]], 0.15)
    assert PRIORIDAD([list(C), list(A)]) == near([[74.94], [17.53]], 0.15)


def test_a_faulty_row_explains_itself_and_spoils_no_other():
    first, second = PRIORIDAD([list(C), [1.0, None, 1.0, 1.0]])
    assert first == pytest.approx([74.94], abs=0.15)
    assert second[0].startswith("#Claustro: «i2»: Falta el valor.")


def test_rules_are_parsed_once_yet_follow_an_edit():
    rules = [["I1", "I2", "I3", "I4", "Prioridad"], ["*", "*", "*", "*", "Mínima"]]
    parsed_policy.cache_clear()
    for _ in range(3):
        assert PRIORIDAD(*C, None, [list(row) for row in rules]) == pytest.approx(16 / 3)
    assert parsed_policy.cache_info().misses == 1
    rules[1][4] = "Muy alta"
    assert PRIORIDAD(*C, None, rules) == pytest.approx(91)


def test_deficit_docente():
    header, *rows = DEFICIT_DOCENTE(*WORKLOAD)
    assert header[-5:] == ["Preq", "Pmej", "Padm", "Psob", "R"]
    assert [row[-1] for row in rows] == pytest.approx([12.1, 0, 6.2333], abs=1e-4)
    assert DEFICIT_DOCENTE(*WORKLOAD, SHEETS["Constantes"], "computacion") == pytest.approx(12.1)


def test_indicadores_feeds_asignar_cargos():
    table = INDICADORES(*WORKLOAD, SHEETS["Actividades"], SHEETS["Constantes"])
    assert table[:2] == [
        ["Departamento", "I1", "I2", "I3", "I4", "R"],
        pytest.approx(["Computación", 61.4, 0, 82.65, 28.5714, 12.1], abs=1e-4),
    ]
    result = ASIGNAR_CARGOS(table, 4.0, SHEETS["Conjuntos"], SHEETS["Reglas"])
    assert [row[-1] for row in result] == pytest.approx(["Asignados", 0, 2.335, 1.665], abs=1e-3)
    assert ASIGNAR_CARGOS(table, None, None, None, SHEETS["Constantes"]) == result


def test_repartir_cargos_is_tabla_2():
    result = REPARTIR_CARGOS([[30.0], [None], [60.0], [45.0]], [[4.0], [None], [5.0], [3.0]], 5.0)
    assert result == near([[1.2, 0.65], ["", ""], [3, 3], [1.35, 1.35]], 1e-9)
    assert REPARTIR_CARGOS([60.0, 45.0], [5.0, 3.0], 4.0) == near([[3, 1.35], [3, 1]], 1e-9)
    assert REPARTIR_CARGOS(60.0, 5.0, 0.0) == [[3, 0]]


def test_plan_por_metas():
    sheets = {name: as_delivered(rows) for name, rows in case("metas").items()}
    given = [sheets[name] for name in ("Departamentos", "Perfiles", "Metas", "Fondos")]
    header, *rows = PLAN_POR_METAS(*given)
    assert header == ["Departamento", "Perfil", "Profesores", "Costo"]
    assert sum(row[3] for row in rows) == pytest.approx(2_089_200)
    whole = [["Parámetro", "Valor"], ["Enteros", "sí"]]
    assert [row[1] for row in PLAN_POR_METAS(*given, whole, "niveles")] == ["Desvío", 0, 0, 30]
    assert "Escriba «Planta»" in PLAN_POR_METAS(*given, None, "Otra")
    sheets["Fondos"][1][1] = 300_000.0
    assert "Bastaría con 312 000 en Nómina" in PLAN_POR_METAS(*given)


def test_explicar_prioridad():
    text = EXPLICAR_PRIORIDAD(100.0, 100.0, 20.0, 50.0)
    assert "Otras actividades de docencia (I3 = 20,00): entre Muy bajo y Bajo." in text
    assert "I3 es Muy bajo e I4 es Alto, la prioridad es Muy baja» (fuerza 0,50)" in text
    assert "un solo departamento" in EXPLICAR_PRIORIDAD([[1.0], [2.0]], 1.0, 1.0, 1.0)


def test_prioridad_follows_the_constants_it_is_given():
    sugeno = [["Parámetro", "Valor"], ["Inferencia", "Sugeno"]]
    # Half Muy baja (0, 16, 36) and half Muy alta (73, 100, 100), each at its centroid.
    found = PRIORIDAD(100.0, 100.0, 20.0, 50.0, None, None, None, sugeno)
    assert found == pytest.approx((52 / 3 + 91) / 2)


def test_costo_plantilla():
    sheets = {name: as_delivered(rows) for name, rows in case("telefonica").items()}
    names = "Personal", "Transiciones", "Formación", "Necesidades", "Cuotas", "Restricciones"
    given = [sheets[name] for name in names]
    assert COSTO_PLANTILLA([[0.0], [0.5]], *given) == near([[58452.19], [7309.76]], 0.006)
    assert COSTO_PLANTILLA(1.0, *given, [["Parámetro", "Valor"], ["Enteros", "sí"]]) == 3033.5
    assert "entre 0 y 1" in COSTO_PLANTILLA(1.5, *given)
    sheets["Transiciones"][3][4:] = None, None, None
    assert "no hay plan con μ = 1" in COSTO_PLANTILLA(1.0, *given)


@pytest.mark.parametrize(
    ("function", "arguments", "words"),
    [
        (INDICADOR, (5.0, 0.0), "No puede ser cero"),
        (INDICADOR, (None, 10.0), "Falta el valor"),
        (INDICADOR, (True, 10.0), "No es un número"),
        (INDICADOR, ([[1.0], [2.0]], [1.0, 2.0]), "mismo número de filas"),
        (PERTENENCIA, (1.0, "I4", "Muy alto"), "no es un término de I4"),
        (PERTENENCIA, (1.0, ["I1", "I2"], "Alto"), "un solo valor"),
        (PRIORIDAD, (NOT_AVAILABLE, 1.0, 1.0, 1.0), "error de fórmula"),
        (PRIORIDAD, (1.0, 1.0, 1.0, 101.0), "entre 0 y 100"),
        (PRIORIDAD, (1.0, -1.0, 1.0, 1.0), "negativo"),
        (PRIORIDAD, (1.0, 1.0, 1.0), "Falta el valor"),
        (PRIORIDAD, (*C, None, SHEETS["Reglas"][:9]), "Ninguna regla"),
        (PRIORIDAD, (*C, None, SHEETS["Reglas"][1:]), "encabezados"),
        (PRIORIDAD, (*C, SHEETS["Reglas"], SHEETS["Conjuntos"]), "encabezados"),
        (DEFICIT_DOCENTE, (*WORKLOAD, None, "Contrl"), "¿Quiso decir «Control»?"),
        (DEFICIT_DOCENTE, (WORKLOAD[0], 3.0, None), "Materias"),
        (INDICADORES, (*WORKLOAD, SHEETS["Actividades"][:3]), "no figura en Actividades"),
        (REPARTIR_CARGOS, ([[60.0], ["x"]], [[5.0], [3.0]], 5.0), "No es un número"),
        (REPARTIR_CARGOS, ([[60.0], [45.0]], 5.0, 5.0), "tantas filas"),
        (ASIGNAR_CARGOS, (case("indicadores")["Indicadores"],), "«disponibles»: Falta"),
    ],
)
def test_a_bad_argument_gives_a_short_explanation(function, arguments, words):
    answer = function(*arguments)
    assert answer.startswith("#Claustro: ")
    assert words in answer
    assert len(answer) <= 255


@only_windows
def test_through_xlwings_with_values(call_udf):
    assert call_udf("INDICADOR", [((1.0,), (3.0,)), 5.0]) == [[20], [60]]
    assert call_udf("INDICADOR", [1.0, 0.0])[0][0].startswith("#Claustro")


@only_windows
def test_through_xlwings_with_ranges(call_udf, excel, tmp_path):
    def edit(workbook):
        workbook["H"]["B2"].number_format = "0.00%"

    rows = [[None], [None, 0.0614], [None, "#DIV/0!"]]
    book = excel.open(save_workbook({"H": rows}, tmp_path / "a.xlsx", edit))
    percent, error = call_udf("INDICADOR", [book.range("H!B2:B3"), 10.0])
    assert percent == pytest.approx([61.4])
    assert "error de fórmula" in error[0]
    assert len(call_udf("INDICADOR", [book.range("H!B:B"), 10.0])) == 3


def test_a_fault_in_a_formula_names_the_log(monkeypatch):
    monkeypatch.setattr("claustro.jobs.allocation.formulas.points_of", None)
    answer = INDICADOR(1.0, 2.0)
    assert answer.startswith("#Claustro: error interno (TypeError). El detalle técnico está en")
    assert "formula INDICADOR" in log_path().read_text(encoding="utf-8")


@only_windows
@pytest.mark.parametrize(
    ("job", "name", "arguments", "expected"),
    [
        ("allocation", "INDICADOR", [3.0, 4.0], "75.0"),
        ("faculty", "PLAN_POR_METAS", [1.0] * 4, "#Claustro: Hoja Departamentos"),
        ("workforce", "COSTO_PLANTILLA", [1.0] * 3, "#Claustro: Hoja Personal"),
    ],
)
def test_the_last_releases_addin_still_finds_its_formulas(call_udf, job, name, arguments, expected):
    ((answer,),) = call_udf(name, arguments, module=f"claustro.excel.{job}_formulas")
    assert str(answer).startswith(expected)
