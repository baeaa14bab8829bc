"""When a report was computed, and from what."""

import hashlib
from collections.abc import Sequence
from datetime import datetime

from claustro.tables.grid import shown
from claustro.tables.schema import Value
from claustro.tables.table import Table


def fingerprint(inputs: Sequence[Table]) -> str:
    """A short code that changes when any value read does, but not with the order of the rows."""
    digest = hashlib.sha256()
    for table in inputs:
        rows = sorted("\x1f".join(map(_canonical, record)) for record in table.records())
        digest.update("\x1e".join([table.sheet.name, *rows, ""]).encode())
    return digest.hexdigest()[:10].upper()


def _canonical(value: Value) -> str:
    """A saved workbook keeps about 15 digits."""
    return f"{value:.13g}" if isinstance(value, int | float) else shown(value)


def provenance(origin: str, moment: datetime, inputs: Sequence[Table]) -> str:
    return (
        f"Calculado con Claustro el {moment:%d/%m/%Y} a las {moment:%H:%M}, a partir de {origin}. "
        f"Huella de los datos: {fingerprint(inputs)}."
    )
