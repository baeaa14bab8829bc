"""Edits that a user may make to an open live workbook, by the names of sheets and columns."""

from datetime import date

from tests.jobs.live_workbook.faculties import (
    AREAS,
    OUTPUT_TERMS,
    POST_KINDS,
    STATES,
    output_corners,
)


class Editor:
    """Collects edits. Rows count as a spreadsheet's do, and as they stood when first read."""

    def __init__(self, office):
        self._office = office
        self._sheets = {}
        self.edits = []

    def rows(self, sheet):
        if sheet not in self._sheets:
            self._sheets[sheet] = self._office.ask("values", sheet)
        return self._sheets[sheet]

    def results(self):
        return self._office.results()

    def column(self, sheet, header):
        return self.rows(sheet)[0].index(header)

    def get(self, sheet, row, header):
        return self.rows(sheet)[row - 1][self.column(sheet, header)]

    def row_of(self, sheet, *start):
        return 1 + [tuple(row[: len(start)]) for row in self.rows(sheet)].index(start)

    def put(self, sheet, row, header, value, action="put"):
        self.edits.append([action, sheet, row - 1, self.column(sheet, header), as_cell(value)])
        return self

    def type(self, sheet, row, header, keys):
        return self.put(sheet, row, header, keys, action="type")

    def constant(self, name, value, action="put"):
        return self.put("Constantes", self.row_of("Constantes", name), "Valor", value, action)

    def corners(self, variable, term, corners):
        for header, value in zip("abcd", corners, strict=False):
            self.put("Conjuntos", self.row_of("Conjuntos", variable, term), header, value)
        return self

    def insert(self, sheet, row, like=None, **values):
        """Insert a row with these values, and otherwise with those of the row `like`."""
        cells = dict(zip(self.rows(sheet)[0], self.rows(sheet)[(like or 1) - 1], strict=True))
        cells = (cells if like else dict.fromkeys(cells)) | values
        return self.do("insert", sheet, row - 1, [as_cell(each) for each in cells.values()])

    def do(self, *edit):
        self.edits.append(list(edit))
        return self

    def apply(self):
        self._office.ask("edit", self.edits)


def as_cell(value):
    return (value - date(1899, 12, 30)).days if isinstance(value, date) else value


def edit_at_random(editor, random, sheets):
    """Change something of every kind that the workbook has, leaving the data valid."""
    editor.constant("Cargos disponibles", round(random.uniform(0.5, 7), 1))
    editor.constant("Horas disponibles", None)
    editor.constant("Reparto", random.choice([None, "por prioridad", "Prorrata"]))
    editor.constant("Mínimo garantizado", random.choice([None, 0, 20, 90]))
    editor.constant("Decimales de empate", random.choice([0, 2]))
    editor.constant("Tope de indicadores", random.choice([120, 200]))
    if "Profesores" in sheets:
        _edit_records(editor, random, has_activities="Actividades" in sheets)
    else:
        editor.put("Indicadores", 4, "I2", random.randint(5, 200))
        editor.insert("Indicadores", 3, like=4, Departamento=f"Nuevo {random.random()}", R=2)
    if "Criterios" in sheets:
        editor.put("Criterios", 3, "Requerido", random.choice([45, 80]))
        editor.put("Criterios", 3, "Tope", random.choice([90, 200]))
    if "Conjuntos" in sheets:
        _edit_policy(editor, random, sheets)
    else:
        _edit_baremo(editor, random, sheets)
    _edit_granted(editor, random)
    editor.apply()


def _edit_records(editor, random, has_activities):
    for name, options in {
        "HC": [20, 30, None],
        "Hop": [8, 12],
        "Ssp": [None, 1, 2.5],
        "Años de servicio": [20, 25],
        "Umbral administrativo": [5, 10, 12],
        "Mejoramiento": [None, "cuenta", "Suplentes", "suplencias"],
        "Mínimo de alumnos": [None, 15, 50, 100],
        "Horas por cargo": [36, 40],
        "Semanas del período": [None, None, 2],
        "Secciones": ["calculadas", "abiertas"],
        "Fecha de corte": [None, date(2030, 2, 28), date(2025, 12, 30), date(2024, 7, 1)],
        "Año": [2024, 2025, None] if has_activities else [2024],
        **{f"Factor {name}": [0.3, 0.9] for name in ("DE", "TC", "MT", "TCV", "jubilado activo")},
        **{f"FPH{name}": [1, 2.5, None] for name in ("CT", "L", "P", "camp", "sem", "RE")},
        **{name: [8, 15] for name in ("ReqI", "ReqEx", "ReqOA")},
    }.items():
        editor.constant(name, random.choice(options))
    editor.put("Inscritos", 3, "Inscritos", random.randint(0, 200))
    editor.put("Equivalencias", 2, "Factor", random.choice([0.2, 0.7]))
    editor.put("Materias", 4, "Área", random.choice([*AREAS, " algebra\xa0", "Nueva"]))
    editor.insert("Ponderación", 2, Desde=random.uniform(0, 60), FPHCT=4)
    editor.insert("Profesores", 2, like=3, Estado=random.choice(STATES), Área="álgebra")
    editor.insert(
        "Profesores", 7, like=9, **{"Fecha de ingreso": date(1999, 1, 1), "Estado": "Beca"}
    )
    editor.insert("Profesores", 5)
    name, code = f"Ñandú {random.randrange(10**6)}", random.randrange(1000, 10**6)
    editor.insert("Profesores", 4, like=2, Departamento=name.upper(), Estado="activo")
    editor.insert("Materias", 2, like=3, Departamento=name.replace("ú", "u"), Código=f"0{code}")
    editor.insert("Inscritos", 2, Código=code, Inscritos=150)
    editor.do("delete", "Inscritos", 5)
    if has_activities:
        for year in (2024, 2025):
            editor.insert("Actividades", 2, like=3, Departamento=name, Año=year)
        editor.do("sort", "Actividades", random.randrange(2))
    for sheet in ("Profesores", "Materias", "Inscritos"):
        editor.do("sort", sheet, random.randrange(5))


def _edit_granted(editor, random):
    """Grant posts to the two who lack most, so that they count, and one to nobody of today."""
    for name in ("Factor MT", "Factor TCV"):
        editor.constant(name, random.choice([None, 0.3, 0.9]))
    if len(editor.rows("Otorgados")) > 2:
        editor.put("Otorgados", 3, "Estado", "Cubierto")
        editor.do("delete", "Otorgados", 1)
    neediest = sorted(editor.results(), key=lambda row: row["R"])[-2:]
    posts = [(row["Departamento"].upper(), "En Concurso") for row in neediest]
    for name, state in [*posts, ("Cerrado", "desierta")]:
        post = {"Dedicación": random.choice(POST_KINDS), "Cantidad": random.choice([1, 1, 2, 9])}
        editor.insert("Otorgados", 2, Ronda="2025-A", Departamento=name, Estado=state, **post)
    editor.do("sort", "Otorgados", random.randrange(6))


def _edit_baremo(editor, random, sheets):
    editor.constant("Prioridad mínima", random.choice([None, 0, 20, 87.5]))
    if "Criterios" in sheets:
        for row in range(2, len(editor.rows("Criterios")) + 1):
            editor.put("Criterios", row, "Peso", random.choice([1, 2.5, 30]))
        for row in (3, 4):
            editor.put(
                "Criterios", row, "Sentido", random.choice(["MAYOR", "menos", "hasta el requerido"])
            )


def _edit_policy(editor, random, sheets):
    if ["Inferencia", "Suma de puntos"] not in [row[:2] for row in editor.rows("Constantes")]:
        editor.constant("Inferencia", random.choice(["Mamdani", "Mamdani", "Sugeno"]))
        editor.constant("Operador Y", random.choice([None, "mínimo", "producto"]))
        editor.constant("Operador O", random.choice(["máximo", "probor"]))
    if "Nula" in str(editor.rows("Conjuntos")):
        for term, corners in zip(OUTPUT_TERMS, output_corners(random), strict=True):
            editor.corners("Prioridad", term, corners)
    else:
        editor.corners("Prioridad", "Media", [random.randint(16, 50)])
        editor.corners("I1", "Moderado", [random.randint(5, 60)])
    if "Reglas" in sheets:
        editor.put("Reglas", 3, "Prioridad", "ALTA")
        editor.insert("Reglas", 2, like=4, Peso=0.5, Conector="o")
        editor.do("delete", "Reglas", 6)
    else:
        editor.put("Puntuación", 3, "Puntos", random.randint(5, 15))
    editor.do("sort", "Conjuntos", random.randrange(4))
