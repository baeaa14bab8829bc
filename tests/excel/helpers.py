import pytest

from tests.support import case, table

ALLOCATE, VALIDATE = "ClaustroAllocate", "ClaustroValidate"
AUTOMATIC, MANUAL = -4105, -4135
USUAL_SETTINGS = [True, True, True, AUTOMATIC, False]
EMPTIED = "El último cálculo no produce esta tabla."
STORED = "Parámetro,Valor\nCargos disponibles,10\nVersión del formato,2"
RESULT_SHEETS = [
    "Resultados",
    "Resumen",
    "Cargos",
    "Explicación",
    "Turnos",
    "Simulador",
    "Déficit por departamento",
    "Déficit por área",
    "Origen de los indicadores",
    "Carga por materia",
    "Avisos",
]

only_windows = pytest.mark.parametrize("system", ["windows"])
only_mac = pytest.mark.parametrize("system", ["mac"])
ROUND = ["Nuevo libro", "Preparar datos", "Asignar cargos", "Acuerdos", "Dictamen", "Cerrar ronda"]


def by_turns(*names):
    """Return these cases with the constants of a new workbook, under which posts get no warning."""
    sheets = case(*names)
    sheets["Constantes"] += [["Redondeo", "por turnos"], ["Tipos de cargo", "DE"]]
    return sheets


def stored_round(constants=STORED, with_agreements=False):
    """Return the round as a workbook of format 2 has it."""
    sheets = {"Constantes": table(constants), "Indicadores": case("ronda")["Indicadores"]}
    if with_agreements:
        sheets["Acuerdos"] = case("ronda-acuerdos")["Acuerdos"]
    return sheets
