"""Verificar informe for its hosts: opening the file, and putting the findings into words."""

import io
import warnings
from collections.abc import Iterator
from pathlib import Path

from claustro.files.disk import read_bytes
from claustro.files.readers.archive import Archive
from claustro.reports.result_table import Field, Precise, ResultTable
from claustro.reports.shared_tables import summary_table
from claustro.tables.number_text import spanish_number
from claustro.tables.problems import FileError
from claustro.tables.progress import Progress, silent
from claustro.tables.schema.sheet import Value
from claustro.tables.text import counted, listed, quoted
from claustro.verification.audit import NotAReport, audit
from claustro.verification.book import read_workbook
from claustro.verification.findings import Findings

FINDINGS = "Verificación"
VERIFIED, DIFFERS, INCOMPLETE = "Verificado", "Hay diferencias", "Verificación incompleta"
_FIELDS = [
    Field("Tipo"),
    Field("Hoja"),
    Field("Celda"),
    Field("Detalle", width=52),
    Field("En el informe", width=22),
    Field("Recalculado", width=22),
]


def verify_file(path: Path, progress: Progress = silent) -> Findings:
    """Recompute a saved report. Raises FileError if the file is not one."""
    content = read_bytes(path)
    try:
        Archive(path.name, content)  # refuses one that is too large once unpacked
        with warnings.catch_warnings(action="ignore"):  # openpyxl's, on formats that it drops
            sheets = read_workbook(io.BytesIO(content), progress)
    except FileError:
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged file
        raise FileError(
            f"«{path.name}» no es un libro .xlsx, está dañado o tiene contraseña. Si es un informe "
            "en otro formato, ábralo y guárdelo como .xlsx, sin contraseña."
        ) from error
    try:
        return audit(sheets, progress)
    except NotAReport:
        raise FileError(
            f"«{path.name}» no es un informe de Asignar cargos: no tiene la hoja Resultados con "
            "sus encabezados. Indique un archivo que tenga esos resultados.",
            command_hint="Sirve el que guarda «claustro asignar».",
        ) from None


def verdict_of(findings: Findings) -> str:
    """Return DIFFERS if any figure does, INCOMPLETE if any is unchecked, or else VERIFIED."""
    if findings.differences:
        return DIFFERS
    return INCOMPLETE if findings.omissions else VERIFIED


def headline(findings: Findings) -> str:
    """Return the verdict in a sentence or two. Only a full pass starts with «Verificado»."""
    agreed = counted(findings.agreed.total(), "cifra", "cifras")
    left = counted(len(findings.omissions), "punto", "puntos")
    if findings.differences:
        found = counted(len(findings.differences), "diferencia", "diferencias")
        rest = f" Además, hay {left} sin verificar." if findings.omissions else ""
        return f"NO COINCIDE: hay {found} con el cálculo independiente.{rest}"
    if findings.omissions:
        return (
            f"VERIFICACIÓN INCOMPLETA: hay {left} sin verificar. No dé el informe por comprobado. "
            f"Cifras comparadas, sin diferencias: {findings.agreed.total()}."
        )
    return f"Verificado: las {agreed} comparadas coinciden con un cálculo independiente."


def scope(findings: Findings) -> Iterator[str]:
    """Yield what the verdict covers, and what it does not."""
    if findings.compared_sheets:
        yield f"Hojas comparadas: {quoted(findings.compared_sheets)}."
    if findings.given:
        given = listed(findings.given)
        yield f"Lo que da la hoja Indicadores ({given}) se coteja con ella, pero no se recalcula."
    if findings.other_results:
        yield f"No se revisan: {quoted(findings.other_results, most=40)}."
    if findings.unread:
        parts = "; ".join(f"{quoted(each)}, en {sheet}" for sheet, each in findings.unread.items())
        yield f"En las hojas comparadas no se revisan las frases, ni estos datos: {parts}."
    yield "Se comprueban los cálculos, no que los datos de partida sean ciertos."


def finding_lines(findings: Findings) -> Iterator[str]:
    """Yield a sentence for each difference, and for each thing that was not verified."""
    for sheet, cell, subject, reported, recomputed in findings.differences:
        values = f"el informe tiene {_said(reported)}, y el cálculo da {_said(recomputed)}"
        yield f"{_place(sheet, cell)}{subject}: {values}."
    for omission in findings.omissions:
        yield f"Sin verificar. {_place(omission.sheet, omission.cell)}{omission.reason}"


def findings_table(findings: Findings, decimals: int | None = None) -> ResultTable:
    """Return the table of differences and omissions. `decimals` rounds its figures."""

    def precise(value: float | str | None) -> Value:
        if isinstance(value, int | float):
            return Precise(value if decimals is None else round(value, decimals))
        return value

    rows: list[tuple[Value, ...]] = [
        ("Diferencia", sheet, cell, subject, precise(reported), precise(recomputed))
        for sheet, cell, subject, reported, recomputed in findings.differences
    ]
    rows += [("Sin verificar", o.sheet, o.cell, o.reason, None, None) for o in findings.omissions]
    return ResultTable(
        name=FINDINGS,
        title="Verificación del informe",
        fields=_FIELDS,
        rows=rows,
        lead=headline(findings),
        notes=list(scope(findings)),
    )


def result_tables(findings: Findings) -> list[ResultTable]:
    """Return the summary of a verification, and the table of its findings."""
    facts: list[tuple[str, Value]] = [
        ("Veredicto", verdict_of(findings)),
        ("Cifras que coinciden", findings.agreed.total()),
        ("Diferencias", len(findings.differences)),
        ("Sin verificar", len(findings.omissions)),
        ("Alcance", " ".join(scope(findings))),
    ]
    return [summary_table("Resumen de la verificación", facts), findings_table(findings)]


def _place(sheet: str, cell: str) -> str:
    if not sheet:
        return ""
    return f"Hoja {sheet}, celda {cell}. " if cell else f"Hoja {sheet}. "


def _said(value: float | str | None) -> str:
    if isinstance(value, int | float):
        return spanish_number(value)
    return f"«{value}»" if value else "(nada)"
