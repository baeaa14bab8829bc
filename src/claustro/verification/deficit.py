"""R, the professors that each department lacks, from Profesores, Materias and Inscritos."""

from collections.abc import Collection
from math import nan
from typing import NamedTuple

import numpy as np
import pandas as pd

from claustro.verification.book import Book, Column, NotRecomputed, Sheet
from claustro.verification.cells import day, name, number, one_of, positive, text

DEDICATIONS = ["DE", "TC", "MT", "TCV"]
AREA = ["Departamento", "Área"]
NO_AREA = "(sin area)"


class Faculty(NamedTuple):
    professors: pd.DataFrame
    courses: pd.DataFrame
    areas: pd.DataFrame
    departments: pd.DataFrame


def faculty_of(book: Book, listed: set[str]) -> Faculty:
    """Return the faculty's records, as this calculation reads them.

    `listed` are the departments of Actividades in the evaluated year, if that sheet is used.
    """
    professors, courses = _professors(book, listed), _courses(book, listed)
    lists = [set(professors["Departamento"]), set(courses["Departamento"])]
    if listed:
        lists.append(listed)
    everywhere = set.intersection(*lists)
    stray = set.union(*lists) - everywhere
    if not everywhere or (stray and not _sets_aside(book)):
        raise NotRecomputed(f"El departamento «{min(stray)}» no figura en todas las hojas.")
    professors = professors[professors["Departamento"].isin(everywhere)]
    courses = courses[courses["Departamento"].isin(everywhere)]

    counted = courses.assign(Secciones=courses["Secciones en R"])
    teaching = counted.groupby(AREA)[["Inscritos", "Secciones", "Horas ponderadas"]].sum()
    staff = professors.groupby(AREA)[["Planta", "Pmej", "Padm"]].sum()
    areas = teaching.join(staff, how="outer").fillna(0)
    by_hours = areas["Horas ponderadas"] / book.constant("HC", positive)
    by_sections = areas["Secciones"] / book.constant("Ssp", positive, np.inf)
    areas["Necesidad"] = np.maximum(by_hours, by_sections)
    areas["Preq"] = (areas["Necesidad"] - areas["Planta"]).clip(lower=0)
    areas["Psob"] = (areas["Planta"] - areas["Necesidad"]).clip(lower=0)

    has_cover = book.constant("Mejoramiento", one_of("cuenta", "suplencias"), "") == "suplencias"
    areas["Suplencias"] = areas["Pmej"] * has_cover
    areas["Pmej"] -= areas["Suplencias"]

    totals = areas.groupby("Departamento").sum()
    lacking = totals["Preq"] + totals["Pmej"] + totals["Padm"] - totals["Psob"]
    totals["Déficit"] = lacking.clip(lower=0)
    contests = _posts_in_contest(book, everywhere)
    areas["En concurso"] = _summed(contests, areas.index)
    totals["En concurso"] = _summed(contests, totals.index)
    totals["R"] = net_deficit(totals)
    return Faculty(professors, courses, areas, totals)


def net_deficit(figures: pd.DataFrame) -> Column:
    """Return R: the column Déficit less En concurso, and never under 0."""
    return (figures["Déficit"] - figures["En concurso"]).clip(lower=0)


def in_contest(book: Book, departments: "pd.Index[str]") -> Column:
    """Return the positions that each of these departments has in contest."""
    return _summed(_posts_in_contest(book, departments), departments)


def _posts_in_contest(book: Book, departments: Collection[str]) -> pd.DataFrame:
    """Return the department, area and positions of each row of Otorgados that is in contest."""
    rows = []
    if book.has("Otorgados"):
        sheet = book.sheet("Otorgados")
        states = sheet.column("Estado", one_of("en concurso", "ocupado", "desierto", "anulado"))
        for row in states.index[states == "en concurso"]:
            department = sheet.value(row, "Departamento", name)
            if department not in departments:
                raise sheet.fault(row, "Departamento", "El departamento no figura en los datos.")
            kind = sheet.value(row, "Dedicación", one_of(*DEDICATIONS))
            size = book.constant(f"Factor {kind}", number) * sheet.value(row, "Cantidad", number)
            rows.append((department, sheet.value(row, "Área", name, ""), size))
    return pd.DataFrame(rows, columns=[*AREA, "Cargos"]).astype({"Cargos": float})


def _summed(contests: pd.DataFrame, index: "pd.Index[str]") -> Column:
    """Return the positions in contest of each department, or of each area, of `index`."""
    return contests.groupby(list(index.names))["Cargos"].sum().reindex(index, fill_value=0)


def departments_in(sheet: Sheet, listed: set[str]) -> Column:
    """Return each row's department. Namesakes in two schools are listed as «Name (School)»."""
    names = sheet.column("Departamento", name)
    with_school = names + " (" + sheet.column("Escuela", name, "") + ")"
    return names.mask(with_school.isin(listed), with_school)


def _professors(book: Book, listed: set[str]) -> pd.DataFrame:
    sheet = book.sheet("Profesores")
    states = one_of("activo", "mejoramiento", "jubilado activo", "jubilado")
    state = sheet.column("Estado", states)
    factors = _dedication_factors(book)
    dedication = sheet.column("Dedicación", one_of(*factors), "")
    f = dedication.mask(state == "jubilado activo", "jubact").map(factors)
    hired = sheet.column("Fecha de ingreso", day, nan)
    serves = state != "jubilado"
    sheet.refuse(serves & f.isna(), "Dedicación", "Falta la dedicación.")
    sheet.refuse(serves & hired.isna(), "Fecha de ingreso", "Falta la fecha de ingreso.")

    is_on_leave = state == "mejoramiento"
    office_hours = sheet.column("Carga administrativa", number, 0)
    holds_office = ~is_on_leave & (office_hours > book.constant("Umbral administrativo", number))
    office_share = f.clip(upper=office_hours / book.constant("Horas por cargo", positive))
    columns = {
        "Departamento": departments_in(sheet, listed),
        "Área": sheet.column("Área", name, NO_AREA),
        "Ingreso": hired,
        "Planta": f,
        "Pmej": f.where(is_on_leave, 0),
        "Padm": office_share.where(holds_office, 0),
    }
    return pd.DataFrame(columns)[serves]


def _dedication_factors(book: Book) -> dict[str, float]:
    factors = {kind: book.constant(f"Factor {kind}", number) for kind in DEDICATIONS}
    factors["jubact"] = book.constant("Factor jubilado activo", number)
    if book.has("Equivalencias"):
        added = book.sheet("Equivalencias")
        translates = added.column("Tipo", name) != "dedicacion"
        added.refuse(translates, "Tipo", "De Equivalencias solo se recalculan las dedicaciones.")
        for row in added.rows:
            factors[added.value(row, "Su nombre", text)] = added.value(row, "Factor", number)
    return factors


def _courses(book: Book, listed: set[str]) -> pd.DataFrame:
    sheet, enrolment = book.sheet("Materias"), _enrolment(book)
    code = sheet.column("Código", name)
    sheet.refuse(code.duplicated(), "Código", "La materia está repetida.")
    if not _sets_aside(book):
        is_unknown = ~enrolment["Código"].isin(code)
        book.sheet("Inscritos").refuse(is_unknown, "Código", "La materia no figura en Materias.")

    students = code.map(enrolment.groupby("Código")["Inscritos"].sum()).fillna(0)
    limit = sheet.column("Límite", positive)
    sections = (students / limit).map(np.ceil)
    if book.constant("Secciones", one_of("calculadas", "abiertas"), "calculadas") == "abiertas":
        opened = enrolment[enrolment["Inscritos"] > 0]
        sections = code.map(opened["Código"].value_counts()).fillna(0)

    theory_weight = _weight_by_size(book, (students / sections).fillna(0))
    own_weight = sheet.column("FPHCT", number, nan)
    hours = sheet.column("HCT", number, 0) * own_weight.fillna(theory_weight)
    for kind in ("HL", "HP", "Hcamp", "Hsem", "HRE"):
        hours += sheet.column(kind, number, 0) * book.constant(f"FP{kind}", number)
    hours /= book.constant("Semanas del período", positive, 1)
    is_elective = sheet.column("Optativa", one_of("sí", "no"), "no") == "sí"
    hours = hours.mask(is_elective, book.constant("Hop", number))
    least = book.constant("Mínimo de alumnos", number, 0)
    counted = sections.mask(students < least, students / least)
    columns = {
        "Departamento": departments_in(sheet, listed),
        "Área": sheet.column("Área", name, NO_AREA),
        "Código": code,
        "Inscritos": students,
        "Límite": limit,
        "Secciones": sections,
        "Secciones en R": counted,
        "Horas por sección": hours,
        "Horas ponderadas": counted * hours,
    }
    return pd.DataFrame(columns)


def _weight_by_size(book: Book, section_size: Column) -> Column:
    """Return the weight of a theory hour: the last of Ponderación that applies, or else FPHCT."""
    weight = pd.Series(book.constant("FPHCT", number), index=section_size.index)
    if book.has("Ponderación"):
        sheet = book.sheet("Ponderación")
        steps = zip(sheet.column("Desde", number), sheet.column("FPHCT", number), strict=True)
        for smallest, factor in sorted(steps):
            weight[section_size >= smallest] = factor
    return weight


def _enrolment(book: Book) -> pd.DataFrame:
    """Return a row for each section of the evaluated period."""
    sheet = book.sheet("Inscritos")
    labels = ["Sección", "Sede", "Carrera", "Período", "Año"]
    rows = pd.DataFrame({header: sheet.column(header, name, "") for header in labels})
    rows["Código"] = sheet.column("Código", name)
    rows["Inscritos"] = sheet.column("Inscritos", number)

    for header in ("Período", "Año"):
        if len(set(rows[header]) - {""}) == 1:  # an only value holds for the blank rows too
            rows[header] = rows[header].max()
    period = (rows["Año"] + "-" + rows["Período"]).str.strip("-")
    if chosen := book.constant("Período", name, ""):
        rows = rows[(period == chosen) | (rows["Período"] == chosen)]
    if period[rows.index].nunique() != 1:
        raise NotRecomputed("La constante «Período» no señala un solo período.", sheet.title)

    section = ["Código", "Sección", "Sede"]
    numbered, unnumbered = rows[rows["Sección"] != ""], rows[rows["Sección"] == ""]
    numbered = numbered.drop_duplicates()
    students = numbered.groupby(section)["Inscritos"]
    differs = students.nunique()[students.size() > 1] > 1
    if differs.mean() > 0.5:  # then each row holds the students of one Carrera
        is_repeated = numbered.duplicated([*section, "Carrera"])
        counted = students.transform("sum")
    else:
        is_repeated = students.transform("nunique") > 1
        counted = numbered["Inscritos"]
    sheet.refuse(is_repeated, "Inscritos", "La sección se repite con otros inscritos.")
    return pd.concat([numbered.assign(Inscritos=counted).drop_duplicates(section), unnumbered])


def _sets_aside(book: Book) -> bool:
    return bool(book.constant("Apartar lo que no coincide", one_of("sí", "no"), "no") == "sí")
