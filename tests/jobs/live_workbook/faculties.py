"""Seeded random faculties, with names that spreadsheets are apt to misread."""

from datetime import date
from itertools import product

from claustro.files.writers.report_file import save_report
from claustro.jobs.live_workbook.job import live_workbook
from tests.support import sources, table

# Wildcards, operators, a pattern, a number, and letters that Spanish does not have.
DEPARTMENTS = ["Física", "F*", "F?sica", ">5", "C++ (a.b)", "2024", "Enginyeria d'Aigües à ~ç"]
AREAS = ["Álgebra", "ALGEBRA", "A*", "<>", "1", None]
STATES = ["activo"] * 5 + ["Activa", "mejoramiento", "año sabático", "jubilado activo", "jubilado"]
OUTPUT_TERMS = ["Nula", "Baja", "No apta", "Alta"]
TERMS = ["Bajo", "Medio*", "Alto"]
CURVES = [
    ["gaussiana", 30, 50],
    ["gaussiana doble", 20, 40, 30, 70],
    ["campana", 30, 2, 60],
    ["sigmoide", 0.1, 60],
    ["diferencia de sigmoides", 0.1, 30, 0.2, 90],
    ["producto de sigmoides", 0.1, 20, -0.1, 120],
    ["curva S", 10, 150],
    ["curva Z", 20, 140],
    ["curva pi", 0, 50, 70, 190],
    ["rampa que sube", 5, 170],
    ["rampa que baja", 15, 160],
]
OWN_CRITERIA = [
    ["Indicador", "Columna", "Requerido", "Tope", "Sentido"],
    ['Artículos "Q1"', "Artículos", 25, 150, "más"],
    ["Relevo", "jubilables", None, None, "más"],
    ["Carga", "alumnos por profesor", 40, 200, "más"],
    ["Falta", "déficit relativo", None, 180, "menos"],
]
POST_KINDS = ["DE", "TC", "medio tiempo", "TCV"]
GRANTED_HEADERS = ["Ronda", "Departamento", "Área", "Dedicación", "Cantidad", "Estado"]
PAPER = ["I1", "I2", "I3", "I4"]


def save_live(sheets, path, overrides=None):
    report = live_workbook(sources(sheets), overrides or {})
    save_report(report, "«prueba»", path)
    return report


def records(random, count=4):
    names = random.sample(DEPARTMENTS, count)
    sheets = {
        "Constantes": [["Parámetro", "Valor"], ["Cargos disponibles", random.randint(2, 8)]],
        "Profesores": table("Ingreso,Dedicación,Estado,Carga administrativa,Departamento,Área"),
        "Materias": table("Código,Depto,Área,HCT,HL,HP,Hcamp,Hsem,HRE,Límite,Optativa,FPHCT"),
        "Inscritos": [["Código", "Sección", "Inscritos"]],
        "Actividades": [["Departamento", "Año", "PAI", "PAEX", "POAD", "Artículos"]],
        "Ponderación": [["Desde", "FPHCT"], [40, 3.5], [15, 2.5]],
        "Equivalencias": [["Tipo", "Su nombre", "Factor"], ["dedicación", "Cátedra", 0.25]],
    }
    codes = iter([f"{prefix}{n}" for n in range(1, 20) for prefix in ("00", "M*", "Mé", "<")])
    for name in names:
        for state in ["activo", *random.choices(STATES, k=4)]:
            hired = random.choice([date(random.randint(1988, 2012), 7, 1), date(2000, 12, 31)])
            dedication = random.choice(["DE", "TC", "medio tiempo", "TCV", "jubact", "Cátedra"])
            hours = random.choice([None, 0, 10, 12, 30])
            spelling = random.choice([name, name.upper()])
            row = [hired, dedication, state, hours, spelling, random.choice(AREAS)]
            sheets["Profesores"].append(row)
        for code in (next(codes) for _ in range(4)):
            hours = [random.randint(2, 6), *random.choices([None, 0, 1, 2], k=5)]
            rest = [random.choice([20, 35, 60]), random.choice(["no", None, "sí"])]
            factor = random.choice([None, None, 2, 0])
            sheets["Materias"].append([code, name, random.choice(AREAS), *hours, *rest, factor])
            for section in range(1, random.randint(2, 4)):
                sheets["Inscritos"].append([code.lstrip("0"), section, random.randint(0, 90)])
        for year in (2024, 2025):
            figures = [round(random.uniform(2, most), 2) for most in (22, 11, 42, 45)]
            sheets["Actividades"].append([name, year, *figures])
    return sheets


def given_indicators(random):
    rows = [
        [name, *(random.randint(5, 240) for _ in range(3)), random.randint(3, 100), 3.5, None]
        for name in DEPARTMENTS
    ]
    rows[0][1:] = [None, None, None, None, 4, 55.555]
    rows[1][6] = 55.56  # ties with the first only once it is rounded
    return {
        "Constantes": [["Parámetro", "Valor"], ["Horas disponibles", 200]],
        "Indicadores": [["Departamento", *PAPER, "R", "Prioridad"], *rows],
    }


def with_earlier_rounds(sheets, random):
    """Add posts in every state, one of a department that is gone, and the options of R."""
    listing = sheets.get("Actividades") or sheets["Indicadores"]
    names = sorted({row[0] for row in listing[1:]})
    rows = [[2020, "Ya no existe", None, "DE", 3, "ocupado"]]
    for state in ("en concurso", "Abierto", "en concurso", "ocupado", "desierto", "anulado"):
        name, kind = random.choice(names).upper(), random.choice(POST_KINDS)
        rows.append([2024, name, random.choice(AREAS), kind, random.randint(1, 2), state])
    sheets["Otorgados"] = [GRANTED_HEADERS, *rows]
    if "Profesores" in sheets:
        sheets["Constantes"] += [["Mejoramiento", "suplencias"], ["Mínimo de alumnos", 60]]
    return sheets


def with_whole_posts(sheets):
    """Add all that the formulas leave out."""
    sheets["Constantes"] += [["Redondeo", "por turnos"], ["Tipos de cargo", "DE"]]
    sheets["Constantes"].append(["Presupuesto", 5])
    name = sheets["Actividades"][1][0]
    sheets["Acuerdos"] = [["Departamento", "Máximo", "Motivo"], [name, 1, "No tiene oficinas"]]
    sheets["Costo de los cargos"] = [["Dedicación", "Costo"], ["DE", 1.78]]
    return sheets


def output_corners(random):
    """Return sets that overlap by twos and by threes, and that stick out of 0 to 100."""
    starts = sorted(random.sample(range(0, 90), len(OUTPUT_TERMS)))
    rise, top, fall = (random.choice([0, 5, 18, 30]) for _ in range(3))
    return [[start - rise, start, start + top + 1, start + top + 1 + fall] for start in starts]


def sets(random, names, curves=()):
    rows = [["Variable", "Término", "Forma", "a", "b", "c", "d"]]
    curves = list(curves)
    for name in names:
        middle = random.randint(30, 90)
        shapes = [
            ["trapezoidal", 0, 0, 10, middle],
            ["triangular", 10, middle, 120],
            ["trapezoidal", middle, 120, 250, 250],
        ]
        for term, shape in zip(TERMS, shapes, strict=True):
            rows.append([name, term, *(curves.pop() if curves else shape)])
    for term, corners in zip(OUTPUT_TERMS, output_corners(random), strict=True):
        rows.append(["Prioridad", term, "trapezoidal", *corners])
    return [row + [None] * (7 - len(row)) for row in rows]


def rules(random, names):
    words = [*TERMS, *TERMS, "no Bajo", "NO alto", "cualquiera", "*"]
    rows = [[*names, "Prioridad", "Peso", "Conector"]]
    for _ in range(14):
        weight, connective = random.choice([None, 1, 0.6]), random.choice(["y", None, None, "o"])
        conditions = random.choices(words, k=len(names))
        rows.append([*conditions, random.choice(OUTPUT_TERMS), weight, connective])
    return [*rows, [*["*"] * len(names), "Baja", 0.05, "y"]]


def scores(random, names, as_ladder):
    rows = [["Variable", "Término", "Puntos", "Tope", "Tope si hay varios"]]
    for name, (at, term) in product(names, enumerate(TERMS)):
        ceilings = ["No apta", "Nula"] if as_ladder and at == 0 and name != names[0] else [None] * 2
        rows.append([name, term, round(random.uniform(8 * at, 8 * at + 8), 1), *ceilings])
    if as_ladder:
        rows += [
            ["Prioridad", term, 18 * at + 5, None, None] for at, term in enumerate(OUTPUT_TERMS)
        ]
    return rows


def with_policy(sheets, random, names, kind, curves=()):
    sheets["Conjuntos"] = sets(random, names, curves)
    if kind == "reglas":
        sheets["Reglas"] = rules(random, names)
    else:
        sheets["Puntuación"] = scores(random, names, as_ladder=kind == "escalera")
        choice = ["Origen de las reglas", "Puntuación"] if kind == "escalera" else None
        sheets["Constantes"].append(choice or ["Inferencia", "Suma de puntos"])
    return sheets


def own(random, kind, criteria=OWN_CRITERIA[1:]):
    sheets = records(random) | {"Criterios": [OWN_CRITERIA[0], *criteria]}
    return with_policy(sheets, random, [row[0] for row in criteria], kind)


def with_baremo(sheets):
    sheets["Constantes"] += [["Inferencia", "Baremo"], ["Prioridad mínima", 35]]
    return sheets


def own_baremo(random):
    """Return a baremo with every sense, and with an indicator that may be negative."""
    sheets = with_earlier_rounds(records(random), random)
    for row in sheets["Actividades"][1:]:
        row[-1] -= 15
    sheets["Criterios"] = [
        [*OWN_CRITERIA[0], "Peso"],
        ['Artículos "Q1"', "Artículos", None, 20, "más", 3],
        ["Investigación", "PAI", 12, None, "hasta lo requerido", 2.5],
        ["Falta", "déficit relativo", None, 180, "menos", 4],
        ["Relevo", "jubilables", None, 60, "más", 0],
    ]
    return with_baremo(sheets)


KINDS = {
    "default policy": records,
    "own rules": lambda random: with_policy(records(random), random, PAPER, "reglas"),
    "curves": lambda random: with_policy(records(random), random, PAPER, "reglas", CURVES),
    "ladder": lambda random: with_policy(records(random), random, PAPER, "escalera"),
    "own indicators": lambda random: with_earlier_rounds(own(random, "reglas"), random),
    "own sum": lambda random: own(random, "suma"),
    "no activities": lambda random: own(random, "suma", OWN_CRITERIA[2:]),
    "given": lambda random: with_policy(given_indicators(random), random, PAPER, "reglas"),
    "baremo": lambda random: with_baremo(records(random)),
    "own baremo": own_baremo,
    "given baremo": lambda random: with_baremo(
        with_earlier_rounds(given_indicators(random), random)
    ),
    "second round": lambda random: with_whole_posts(
        with_earlier_rounds(with_policy(records(random), random, PAPER, "reglas"), random)
    ),
}
