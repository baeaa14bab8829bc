"""Each department's indicators: I1 to I4, or those of the sheet Criterios."""

from collections.abc import Collection
from math import inf, nan
from typing import NamedTuple

import pandas as pd

from claustro.verification.book import Book, Column, NotRecomputed, Sheet
from claustro.verification.cells import day, name, number, positive, signed, text
from claustro.verification.deficit import Faculty, departments_in, faculty_of

OUTCOME = ["R", "Prioridad", "Sugeridos", "Asignados"]  # the columns after the indicators
_COMPUTED = ["jubilables", "deficit relativo", "alumnos por profesor"]


class Criterion(NamedTuple):
    """An indicator is 100·source/required, and at most `cap`."""

    label: str
    source: str
    required: float
    cap: float


def criteria_of(book: Book) -> list[Criterion]:
    if book.has("Criterios"):
        sheet = book.sheet("Criterios")
        labels = sheet.column("Indicador", text)
        is_taken = labels.duplicated() | labels.isin(["Departamento", *OUTCOME])
        sheet.refuse(is_taken, "Indicador", "Otra columna de Resultados ya se llama así.")
        return [
            Criterion(
                label=labels[row],
                source=sheet.value(row, "Columna", text, ""),
                required=sheet.value(row, "Requerido", positive, 100),
                cap=sheet.value(row, "Tope", positive, inf),
            )
            for row in sheet.rows
        ]
    cap = book.constant("Tope de indicadores", positive)
    return [
        Criterion("I1", "PAI", book.constant("ReqI", positive), cap),
        Criterion("I2", "PAEX", book.constant("ReqEx", positive), cap),
        Criterion("I3", "POAD", book.constant("ReqOA", positive), cap),
        Criterion("I4", "jubilables", 100, inf),
    ]


def are_given(book: Book) -> bool:
    """Tell whether the sheet Indicadores stands in for the faculty's records."""
    records = ["Profesores", "Materias", "Inscritos"]
    return book.has("Indicadores") and not all(map(book.has, records))


def given_indicators(book: Book, criteria: list[Criterion]) -> pd.DataFrame:
    """Return the indicators, R and any Prioridad of the sheet Indicadores, by department."""
    sheet = book.sheet("Indicadores")
    departments = _listed_departments(sheet, list(sheet.rows))
    columns = {c.label: sheet.column(c.label, signed, nan).clip(upper=c.cap) for c in criteria}
    columns["R"] = sheet.column("R", number)
    columns["Prioridad"] = sheet.column("Prioridad", number, nan)
    return pd.DataFrame(columns).set_index(departments.rename("Departamento"))


def computed_indicators(book: Book, criteria: list[Criterion]) -> tuple[pd.DataFrame, Faculty]:
    """Return the indicators and R by department, and the workings of R."""
    reported = _reported(criteria)
    activities = _activities(book, reported) if reported else pd.DataFrame()
    faculty = faculty_of(book, set(activities.index))
    totals = faculty.departments
    if (totals["Planta"] == 0).any():
        raise NotRecomputed(f"«{totals['Planta'].idxmin()}» no tiene profesores en servicio.")

    table = pd.DataFrame(index=totals.index)
    for criterion in criteria:
        if name(criterion.source) == "jubilables":
            figure = 100 * _eligible_to_retire(book, faculty.professors) / totals["Planta"]
        elif name(criterion.source) == "deficit relativo":
            figure = 100 * totals["R"] / totals["Planta"]
        elif name(criterion.source) == "alumnos por profesor":
            figure = totals["Inscritos"] / totals["Planta"]
        else:
            figure = activities[criterion.source]
        table[criterion.label] = (figure * (100 / criterion.required)).clip(upper=criterion.cap)
    return table.assign(R=totals["R"]), faculty


def schools_of(book: Book, departments: Collection[str]) -> dict[str, str]:
    """Return each department's school: that of the first sheet to give it any, or "" if several."""
    if are_given(book):
        sources = [(book.sheet("Indicadores"), list(book.sheet("Indicadores").rows))]
    else:
        sheets = [book.sheet("Materias"), book.sheet("Profesores")]
        sources = [(sheet, list(sheet.rows)) for sheet in sheets]
        if _reported(criteria_of(book)):
            sources.insert(0, (book.sheet("Actividades"), _rows_of_the_year(book)))
    found: dict[str, str] = {}
    for sheet, rows in sources:
        schools = sheet.column("Escuela", name, "").loc[rows]
        schools = schools[schools != ""]
        for department, own in schools.groupby(departments_in(sheet, set(departments))):
            found.setdefault(str(department), own.iloc[0] if own.nunique() == 1 else "")
    return {department: found.get(department, "") for department in departments}


def _reported(criteria: list[Criterion]) -> list[str]:
    """Return the columns of Actividades that these indicators read."""
    return [each.source for each in criteria if name(each.source) not in _COMPUTED]


def _rows_of_the_year(book: Book) -> list[int]:
    sheet, year = book.sheet("Actividades"), _year(book)
    rows = [row for row in sheet.rows if sheet.value(row, "Año", number) == year]
    if not rows:
        raise NotRecomputed("No hay actividades del año evaluado.", sheet.title)
    return rows


def _activities(book: Book, headers: list[str]) -> pd.DataFrame:
    """Return these columns of Actividades in the evaluated year, by department."""
    sheet, rows = book.sheet("Actividades"), _rows_of_the_year(book)
    columns = {header: [sheet.value(row, header, signed) for row in rows] for header in headers}
    return pd.DataFrame(columns, index=list(_listed_departments(sheet, rows)))


def _listed_departments(sheet: Sheet, rows: list[int]) -> Column:
    """Return the department of each of these rows. Namesakes become «Name (School)»."""
    names = sheet.column("Departamento", name).loc[rows]
    with_school = names + " (" + sheet.column("Escuela", name, "").loc[rows] + ")"
    sheet.refuse(with_school.duplicated(), "Departamento", "El departamento está repetido.")
    return names.mask(names.duplicated(keep=False), with_school)


def _year(book: Book) -> float:
    chosen = book.constant("Año", positive, 0)
    return float(chosen or book.sheet("Actividades").column("Año", number).max())


def _eligible_to_retire(book: Book, professors: pd.DataFrame) -> Column:
    cut_date = book.constant("Fecha de corte", day, 0) or 10_000 * _year(book) + 1231
    eligible_from = professors["Ingreso"] + 10_000 * book.constant("Años de servicio", positive)
    eligible = professors["Planta"].where(eligible_from <= cut_date, 0)
    return eligible.groupby(professors["Departamento"]).sum()
