"""The forms in which offices export a faculty. Each keeps its facts, and so its result.

A faculty is held as sheets of dictionaries. Forms change the cells, then the rows, then the sheets,
and the layouts turn a sheet into rows of cells.
"""

from dataclasses import dataclass, field
from datetime import time, timedelta
from itertools import groupby

from claustro.tables.grid import Merged
from tests.support import case

HOURS = ["HCT", "HL", "HP", "Hcamp", "Hsem", "HRE"]
EQUIVALENCE_HEADER = ["Tipo", "Su nombre", "Equivale a", "Columna", "Hoja"]


@dataclass
class Faculty:
    sheets: dict
    rules: list = field(default_factory=list)  # rows of Equivalencias
    constants: list = field(default_factory=list)
    layouts: list = field(default_factory=list)
    headers: dict = field(default_factory=dict)  # the user's word for each of ours

    def rule(self, *cells):
        self.rules.append([*cells, *[""] * 5][:5])

    def workbook(self, with_rules=True):
        book = {}
        for name, records in self.sheets.items():
            labels = list(dict.fromkeys(key for row in records if type(row) is dict for key in row))
            rows = [[self.headers.get(label, label) for label in labels]]
            for row in records:
                rows.append([row.get(key, "") for key in labels] if type(row) is dict else row)
            for layout in self.layouts if name != "Actividades" else ():
                rows = layout(rows)
            book[name] = rows
        book["Constantes"] = [["Parámetro", "Valor"], ["Cargos disponibles", 4], *self.constants]
        if with_rules:
            book["Equivalencias"] = [EQUIVALENCE_HEADER, *self.rules]
        return book


def school():
    sheets = case("escuela")
    del sheets["Constantes"]  # it holds the defaults, and 4 positions
    return Faculty(
        {
            name: [dict(zip(header, row, strict=True)) for row in rows]
            for name, (header, *rows) in sheets.items()
        }
    )


def varied_school(draw):
    """Return the school with other enrolments, many of them equal, as in full sections."""
    faculty = school()
    for row in faculty.sheets["Inscritos"]:
        row["Inscritos"] = str(draw.choice([10, 20, 30, 30, 30, draw.randint(1, 45)]))
        if draw.random() < 0.2:
            row["Profesor"] = ""
    return faculty


def change(faculty, sheet, columns, function):
    for row in faculty.sheets[sheet]:
        for column in columns:
            row[column] = function(row[column])


def by_course(faculty):
    return [list(rows) for _, rows in groupby(faculty.sheets["Inscritos"], lambda r: r["Código"])]


# Cells


def hours_with_unit(faculty):
    change(faculty, "Materias", HOURS, lambda hours: f"{hours} h")


def hours_as_clock(faculty):
    change(faculty, "Materias", HOURS, lambda hours: f"{hours}:00")


def hours_as_times(faculty):
    change(faculty, "Materias", HOURS, lambda hours: time(int(hours)))
    change(faculty, "Profesores", ["Carga administrativa"], lambda h: timedelta(hours=int(h)))


def hours_per_term(faculty):
    change(faculty, "Materias", HOURS, lambda hours: 16 * int(hours))
    faculty.constants.append(["Semanas del período", 16])


def codes_as_formulas(faculty):
    change(faculty, "Materias", ["Código"], lambda code: f"'{code[2:]}")
    change(faculty, "Inscritos", ["Código"], lambda code: f'="{code[2:]}"')


def codes_as_decimals(faculty):
    change(faculty, "Materias", ["Código"], lambda code: float(f"61.{code[-2:]}"))
    change(faculty, "Inscritos", ["Código"], lambda code: f"61.{code[-2:]}")


def own_words(faculty):
    change(faculty, "Profesores", ["Dedicación"], lambda each: each.replace("TCV", "Por horas"))
    faculty.rule("valor", "Por horas", "TCV", "Dedicación")


def own_headers(faculty):
    names = {"Código": "Sigla", "Departamento": "Unidad académica", "Inscritos": "Matriculados"}
    faculty.headers |= names
    for ours, theirs in names.items():
        faculty.rule("encabezado", theirs, ours)


def groups_for_sections(faculty):
    faculty.headers["Sección"] = "Comisión"


def without_areas(faculty):
    for row in faculty.sheets["Profesores"]:
        del row["Área"]


# Rows


def sections_per_campus(faculty):
    for rows in by_course(faculty):
        for at, row in enumerate(rows):
            row |= {"Sede": ["Norte", "Sur"][at % 2], "Sección": str(at // 2 + 1)}


def lecture_and_laboratory(faculty):
    faculty.sheets["Inscritos"] = [
        row | {"Sección": kind + row["Sección"]}
        for row in faculty.sheets["Inscritos"]
        for kind in "TL"
    ]


def row_per_teacher(faculty):
    rows = faculty.sheets["Inscritos"]
    for at in range(len(rows) - 1, -1, -4):
        rows.insert(at + 1, rows[at] | {"Profesor": "Docente 0"})


def cancelled_sections(faculty):
    rows = faculty.sheets["Inscritos"]
    for row in rows:
        row["Situación"] = "Abierta"
    for at in range(len(rows) - 1, -1, -9):
        extra = {"Sección": f"9{at}", "Inscritos": "37", "Situación": "Cancelada"}
        rows.insert(at + 1, rows[at] | extra)
    faculty.rule("excluir", "Cancelada", "", "Situación")


def course_per_degree(faculty):
    faculty.sheets["Materias"] = [
        row | {"Plan": degree}
        for row in faculty.sheets["Materias"]
        for degree in ("Civil", "Minas")
    ]


def deans_office(faculty):
    rows = faculty.sheets["Profesores"]
    rows.append(rows[0] | {"Nombre": "Docente 0", "Cédula": "V-900", "Departamento": "Decanato"})
    faculty.rule("excluir", "Decanato", "", "Departamento")


def one_sheet_for_both(faculty):
    def key(row):
        code = str(row["Código"]).strip("'=\"")
        return code.rstrip("0") if "." in code else code

    courses = {key(row): row for row in faculty.sheets.pop("Materias")}
    sections = faculty.sheets["Inscritos"]
    faculty.sheets["Inscritos"] = [courses[key(row)] | row for row in sections]


def subtotals(cells, is_above=False):
    def form(faculty):
        rows = []
        for group in by_course(faculty):
            total = sum(int(row["Inscritos"]) for row in group)
            subtotal = cells(group[0]["Código"]) | {"Inscritos": total}
            rows += [subtotal, *group] if is_above else [*group, subtotal]
        everyone = sum(int(row["Inscritos"]) for row in faculty.sheets["Inscritos"])
        faculty.sheets["Inscritos"] = [*rows, {"Código": "", "Inscritos": everyone}]

    return form


SUBTOTALS = {
    "prefix": subtotals(lambda code: {"Código": f"Total {code}"}),
    "suffix": subtotals(lambda code: {"Código": f"{code} Total"}),
    "in the name": subtotals(lambda code: {"Código": code, "Materia": "Total materia"}),
    "in the section": subtotals(lambda code: {"Código": code, "Sección": "Todas"}),
    "unlabelled": subtotals(lambda code: {"Código": code}),
    "bare number": subtotals(lambda code: {"Código": ""}),
    "merged": subtotals(lambda code: {"Código": Merged(code), "Materia": "Subtotal"}),
    "unknown word": subtotals(lambda code: {"Código": code, "Materia": "Consolidado"}),
    "above": subtotals(lambda code: {"Código": code}, is_above=True),
}


# Professors by department


def departments(faculty):
    rows = faculty.sheets.pop("Profesores")
    return [(name, list(group)) for name, group in groupby(rows, lambda row: row["Departamento"])]


def without_department(row):
    return {key: value for key, value in row.items() if key != "Departamento"}


def two_rosters(faculty):
    rows = faculty.sheets.pop("Profesores")
    faculty.sheets["Ordinarios"] = rows[::2]
    faculty.sheets["Contratados"] = [dict(reversed(row.items())) for row in rows[1::2]]
    for name in ("Ordinarios", "Contratados"):
        faculty.rule("hoja", name, "Profesores")


def sheet_per_department(faculty):
    for name, rows in departments(faculty):
        faculty.sheets[name] = list(map(without_department, rows))
        faculty.rule("hoja", name, "Profesores")
    faculty.rule("fijo", "", "(nombre de la hoja)", "Departamento")


def headings(prefix):
    def form(faculty):
        faculty.sheets["Profesores"] = [
            row
            for name, rows in departments(faculty)
            for row in (
                [prefix + name],
                *map(without_department, rows),
                [f"Total {name}", len(rows)],
            )
        ]
        if not prefix:
            faculty.rule("rellenar", "", "", "Departamento")

    return form


def department_on_first_row(faculty):
    faculty.sheets["Profesores"] = [
        row | {"Departamento": "" if at else name}
        for name, rows in departments(faculty)
        for at, row in enumerate(rows)
    ]
    faculty.rule("rellenar", "", "", "Departamento")


# Layouts


def pages(faculty):
    def layout(rows):
        header, *body = rows
        printed = []
        for number, start in enumerate(range(0, len(body), 17), start=1):
            printed += [["Universidad Ficticia"], ["Listado", "", f"Hora: 10:0{number % 10}"], []]
            printed += [header, *body[start : start + 17], [f"Página {number} de 9"]]
        return printed

    faculty.layouts.append(layout)


def two_row_header(faculty):
    def layout(rows):
        header, *body = rows
        upper = ["Horas" if each == "HCT" else "" if each in HOURS else each for each in header]
        lower = [each if each in HOURS else "" for each in header]
        return [upper, lower, *body] if any(lower) else rows

    faculty.layouts.append(layout)


def renamed_offer(faculty):
    if "Materias" not in faculty.sheets:
        faculty.sheets["Oferta"] = faculty.sheets.pop("Inscritos")
        faculty.rule("hoja", "Oferta", "Materias")
        faculty.rule("hoja", "Oferta", "Inscritos")


# In the order in which they apply. A mix takes at most one of each stage.
STAGES = [
    {f.__name__: f for f in (hours_with_unit, hours_as_clock, hours_as_times, hours_per_term)},
    {f.__name__: f for f in (codes_as_formulas, codes_as_decimals)},
    *(
        {form.__name__: form}
        for form in (
            own_words,
            own_headers,
            groups_for_sections,
            without_areas,
            sections_per_campus,
            lecture_and_laboratory,
            row_per_teacher,
            cancelled_sections,
            course_per_degree,
            deans_office,
            one_sheet_for_both,
        )
    ),
    {f"subtotal {name}": form for name, form in SUBTOTALS.items()},
    {
        "two_rosters": two_rosters,
        "sheet_per_department": sheet_per_department,
        "named headings": headings("Departamento: "),
        "bare headings": headings(""),
        "department_on_first_row": department_on_first_row,
    },
    {"pages": pages, "two_row_header": two_row_header},
]
FORMS = {name: form for stage in STAGES for name, form in stage.items()}


def exported(faculty, names):
    for name in names:
        FORMS[name](faculty)
    renamed_offer(faculty)
    return faculty


def some_forms(draw):
    return [draw.choice(list(stage)) for stage in STAGES if draw.random() < 0.45]
