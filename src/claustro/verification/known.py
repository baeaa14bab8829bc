"""The sheets, columns and constants that this calculation knows. Any other could change a result.

After each «|» come those that no figure of the allocation depends on.
"""

import re
from collections.abc import Iterator

from claustro.verification.book import Book, NotRecomputed, Sheet, column_name
from claustro.verification.cells import name, text

_COLUMNS = {
    "Constantes": "Parámetro, Valor | Descripción",
    "Profesores": """Fecha de ingreso, Dedicación, Estado, Carga administrativa, Escuela,
        Departamento, Área | Nombre, Cédula, Escalafón, Condición, Horas, Capacidad,
        Máximo de materias, No disponible""",
    "Materias": """Código, Escuela, Departamento, Área, HCT, HL, HP, Hcamp, Hsem, HRE, Límite,
        Optativa, FPHCT | Nombre""",
    "Inscritos": """Código, Inscritos, Sección, Período, Año, Sede, Carrera | Materia, Profesor,
        Horario""",
    "Actividades": "Departamento, Año, POAD, PAI, PAEX, Escuela | PAD, PAM, PAA",
    "Ronda anterior": """Departamento, Necesarios, Planta, En mejoramiento, En administración,
        Déficit, En concurso, Prioridad, Cargos | Ronda""",
    "Ponderación": "Desde, FPHCT",
    "Indicadores": "Departamento, R, Prioridad, Escuela",
    "Criterios": "Indicador, Columna, Requerido, Tope, Sentido, Peso | Mejorable",
    "Acuerdos": "Departamento, Escuela, Mínimo, Máximo | Motivo",
    "Otorgados": "Departamento, Dedicación, Área, Cantidad, Estado | Ronda",
    "Costo de los cargos": "Dedicación, Costo",
    "Conjuntos": "Variable, Término, Forma, a, b, c, d",
    "Puntuación": "Variable, Término, Puntos, Tope, Tope si hay varios",
    "Reglas": "Prioridad, Peso, Conector",
    "Equivalencias": "Tipo, Su nombre, Factor | Equivale a, Columna, Hoja, Propuesta, Motivo",
}
_OTHER_SHEETS = """| Instrucciones, Índice, Gráficos, Escenarios, Ejemplos, Preferencias, Proyectos,
    Docencia vigente, Proyección, Retiro, Retiros pasados, Supuestos por departamento,
    Política anterior"""
_CONSTANTS = """Cargos disponibles, Horas disponibles, Reparto, Mínimo garantizado, Año,
    Fecha de corte, Período, Semanas del período, Secciones, Apartar lo que no coincide,
    ReqI, ReqEx, ReqOA, HC, Tipos de cargo, Ssp, Años de servicio, Umbral administrativo,
    Factor DE, Factor TC, Factor MT, Factor TCV, Factor jubilado activo,
    Hop, FPHCT, FPHL, FPHP, FPHcamp, FPHsem, FPHRE,
    Tope de indicadores, Horas por cargo, Decimales de empate, Inferencia, Origen de las reglas,
    Operador Y, Operador O, Implicación, Agregación, Defusificación, Versión del formato,
    Prioridad mínima, Mejoramiento, Mínimo de alumnos, Redondeo, Presupuesto
    | Ronda, Institución, Firmantes,
    Datos personales, Años futuros, Variación, Simulaciones, Semilla, Superficie,
    Orden de la docencia, Máximo de materias, Solver, Límite de tiempo,
    Reposición, Acumular cargos, Años de espera, Cargos enteros, Año meta, Retiros desde"""
_FORMATS = (1, 2, 3)
_DOUBT = "y podría influir en el resultado."


def unknown_parts(book: Book) -> Iterator[NotRecomputed]:
    """Yield what the sheets of data hold and this calculation would otherwise pass over."""
    indicators, sources = _names("I1, I2, I3, I4"), set[str]()
    if book.has("Criterios"):
        indicators = set(book.sheet("Criterios").column("Indicador", name, ""))
        sources = set(book.sheet("Criterios").column("Columna", name, ""))
    own_columns = {"Actividades": sources, "Indicadores": indicators, "Reglas": indicators}
    for title, sheet in book.sheets.items():
        if title in _COLUMNS:
            known = _names(_COLUMNS[title]) | own_columns.get(title, set())
            yield from _unknown_columns(sheet, known)
        elif name(title) not in _names(_OTHER_SHEETS):
            yield NotRecomputed(f"La verificación no conoce esta hoja, {_DOUBT}", title)
    if book.has("Constantes"):
        yield from _unknown_constants(book.sheet("Constantes"))


def _unknown_columns(sheet: Sheet, known: set[str]) -> Iterator[NotRecomputed]:
    unseen = set(known)
    for header in filter(None, sheet.headers):
        if column_name(header) not in unseen:
            yield sheet.fault(
                1, header, f"La columna «{header}» es desconocida o se repite, {_DOUBT}"
            )
        unseen.discard(column_name(header))


def _unknown_constants(sheet: Sheet) -> Iterator[NotRecomputed]:
    unseen = _names(_CONSTANTS)
    for row in sheet.rows:
        constant, value = text(sheet.cell(row, "Parámetro")), sheet.cell(row, "Valor")
        if name(constant) not in unseen and text(value):
            reason = f"La constante «{constant}» es desconocida o se repite, {_DOUBT}"
            yield sheet.fault(row, "Valor", reason)
        elif name(constant) == name("Versión del formato") and value not in _FORMATS:
            yield sheet.fault(row, "Valor", f"La verificación no conoce este formato, {_DOUBT}")
        unseen.discard(name(constant))


def _names(listing: str) -> set[str]:
    return {name(each) for each in re.split("[,|]", listing)} - {""}
