"""The table Qué cambió: this round's figures against those of the sheet Ronda anterior."""

from math import nan

import pandas as pd

from claustro.verification.book import Book
from claustro.verification.cells import name, number, signed
from claustro.verification.deficit import net_deficit

# Each part of a change: its column here, its column in Ronda anterior, and its sign in R.
_CAUSES = {
    "Por docencia": ("Necesidad", "Necesarios", 1),
    "Por planta": ("Planta", "Planta", -1),
    "Por permisos": ("Pmej", "En mejoramiento", 1),
    "Por gestión": ("Padm", "En administración", 1),
}
_AMOUNTS = ["Déficit", "En concurso"]


def what_changed(book: Book, now: pd.DataFrame) -> pd.DataFrame:
    """Return a row for each department of either round.

    `now` has this round's Déficit, En concurso, Prioridad and Cargos, and any workings of R.
    """
    before = _previous_round(book)
    causes = {
        part: sign * now[column] if column in now else nan
        for part, (column, _, sign) in _CAUSES.items()
    }
    now = now.assign(**causes)
    everyone = now.index.union(before.index).rename("Departamento")
    # A department had, or has, no deficit of any cause in a round in which it took no part.
    amounts = [*_CAUSES, *_AMOUNTS]
    old, new = (each[amounts].reindex(everyone, fill_value=0) for each in (before, now))
    moved = new - old

    table = moved[list(_CAUSES)].copy()
    table["Sin desglose"] = moved["Déficit"].where(table.isna().all(axis="columns"))
    table["Por concursos"] = -moved["En concurso"]
    explained = table.sum(axis="columns")
    table["Faltaban"], table["Faltan"] = net_deficit(old), net_deficit(new)
    table["No baja de 0"] = table["Faltan"] - table["Faltaban"] - explained
    table["Prioridad anterior"], table["Prioridad"] = before["Prioridad"], now["Prioridad"]
    table["Cargos anteriores"], table["Cargos"] = before["Cargos"], now["Cargos"]
    remarks = dict.fromkeys(everyone.difference(before.index), "Nuevo")
    remarks |= dict.fromkeys(everyone.difference(now.index), "Ya no figura")
    return table.assign(Nota=pd.Series(remarks, dtype=object))


def _previous_round(book: Book) -> pd.DataFrame:
    """Return its figures by department. Causes that do not give its deficit count as unknown."""
    sheet = book.sheet("Ronda anterior")
    departments = sheet.column("Departamento", name)
    sheet.refuse(departments.duplicated(), "Departamento", "El departamento está repetido.")
    figures = pd.DataFrame(
        {header: sheet.column(header, signed) for header in [*_AMOUNTS, "Prioridad", "Cargos"]}
    )
    causes = pd.DataFrame(
        {
            part: sign * sheet.column(header, number, nan)
            for part, (_, header, sign) in _CAUSES.items()
        }
    )
    deficit = causes.sum(axis="columns", skipna=False).clip(lower=0)
    adds_up = (deficit - figures["Déficit"]).abs() <= 1e-6
    return figures.join(causes[adds_up]).set_index(departments)
