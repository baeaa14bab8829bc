"""Seeded random faculties, which between them use every option of Asignar cargos."""

import random
from datetime import date
from itertools import product

HOURS = ["HCT", "HL", "HP", "Hcamp", "Hsem", "HRE"]
OUTPUTS = ["Nula", "Baja", "Media", "Alta"]
STATES = ["activo"] * 5 + ["mejoramiento", "jubilado activo", "jubilado"]
OWN_CRITERIA = [
    ["Publicaciones", "Artículos", 25, 150, "más"],
    ["Tesis", "tesis dirigidas", None, 180, "más"],
    ["Investigación", "PAI", 12, 200, "hasta lo requerido"],
    ["Relevo", "jubilables", None, None, "más"],
    ["Falta", "déficit relativo", None, 200, "más"],
    ["Masificación", "alumnos por profesor", 40, 200, "menos"],
]
COMPUTED = {"jubilables", "déficit relativo", "alumnos por profesor"}
TURN_SIZES = [
    ("DE", {}),
    ("DE", {}),
    ("MT", {}),
    ("DE, MT", {"Factor DE": 1, "Factor MT": 0.5}),
    ("DE, TC", {"Factor DE": 1, "Factor TC": 1}),
    ("DE, TCV", {"Factor DE": 1, "Factor TCV": 0.3333333}),
    ("TCV, MT, TC, DE", {"Factor DE": 1, "Factor TC": 0.75, "Factor MT": 0.5, "Factor TCV": 0.25}),
]


def random_faculty(seed):
    """Return the sheets of a faculty, with its constants in Constantes."""
    rng = random.Random(seed)
    constants = _sharing(rng)
    departments = [(f"Depto {letter}", "Norte") for letter in "ABCDEFG"[: rng.randint(2, 7)]]
    departments[1:] = [(name, rng.choice(["Norte", "Este"])) for name, _ in departments[1:]]
    if rng.random() < 0.25:
        departments.append(("Depto A", "Sur"))
    sheets, indicators = {}, ["I1", "I2", "I3", "I4"]
    if rng.random() < 0.4:
        criteria = rng.sample(OWN_CRITERIA, rng.randint(1, 4))
        sheets["Criterios"] = [["Indicador", "Columna", "Requerido", "Tope", "Sentido"], *criteria]
        indicators = [row[0] for row in criteria]
    if rng.random() < 0.25:
        sheets["Indicadores"] = _given(rng, departments, indicators)
    else:
        sheets |= _staff(rng, departments, constants) | _teaching(rng, departments, constants)
        sheets["Actividades"] = _activities(rng, departments, constants)
    if rng.random() < 0.25:
        _baremo(rng, sheets.get("Criterios"), constants)
    else:
        sheets |= _policy(rng, indicators, constants)
    sources = {row[1] for row in sheets.get("Criterios", [])[1:]}
    if "Profesores" in sheets and sources and sources <= COMPUTED:  # namesakes are then one
        departments = [each for each in departments if each[1] != "Sur"]
    sheets |= _decision(rng, departments, constants)
    return sheets | {"Constantes": [["Parámetro", "Valor"], *map(list, constants.items())]}


def _some(rng, options):
    """Return about a third of these constants, each with one of its values."""
    return {name: rng.choice(values) for name, values in options.items() if rng.random() < 0.35}


def _sharing(rng):
    available = rng.choice([0, 1, 2.5, 4, 7.3, 12, 200])
    amount = rng.choice([{"Cargos disponibles": available}, {"Horas disponibles": 40 * available}])
    options = {
        "Reparto": ["proporcional"],
        "Mínimo garantizado": [15, 50, 100],
        "Decimales de empate": [0, 0, 1, 6],
        "Horas por cargo": [36, 48],
        "Tipos de cargo": ["DE", "TC, MT", "MT, TCV", "TCV, MT, TC, DE"],
        "Tope de indicadores": [120, 160],
        "Datos personales": ["no"],
        "Factor TC": [0.75, 0.9],
        "Factor MT": [0.4, 0.6],
        "Factor TCV": [0.25, 0.2],
    }
    return amount | _some(rng, options)


def _given(rng, departments, indicators):
    share_decided = rng.choice([0, 0, 0.5, 1])
    rows = [["Departamento", "Escuela", *indicators, "R", "Prioridad"]]
    for department in departments:
        values = [rng.uniform(0, 100 if each in ("I4", "Relevo") else 220) for each in indicators]
        if len(rows) > 1 and rng.random() < 0.3:  # a tie
            values = rows[-1][2:-2]
        priority = rng.choice([30, 30.004, 30.005, 72.5]) if rng.random() < share_decided else None
        rows.append([*department, *values, rng.choice([0, rng.uniform(0, 9), 5]), priority])
    return rows


def _staff(rng, departments, constants):
    options = {
        "Años de servicio": [20, 30],
        "Umbral administrativo": [0, 20],
        "Factor DE": [0.95],
        "Mejoramiento": ["suplencias"],
        "Factor jubilado activo": [0.1, 0.5],
        "Fecha de corte": [date(2021, 2, 28), date(2024, 6, 30)],
    }
    constants |= _some(rng, options)
    sheets, dedications = {}, ["DE", "DE", "TC", "MT", "TCV", "jubact"]
    if rng.random() < 0.3:
        sheets["Equivalencias"] = [["Tipo", "Su nombre", "Factor"], ["dedicación", "Cuarto", 0.25]]
        dedications.append("Cuarto")
    rows = []
    for name, school in departments:
        for count in range(rng.randint(2, 8)):
            year = rng.randint(1985, 2019)
            # The last two fall on the edge of a cut date.
            hired = rng.choice([date(year, 3, 9), date(year, 12, 31), date(1996, 2, 29)])
            state = rng.choice(STATES) if count else "activo"
            office_hours = rng.choice([0, 0, 10, 12, 20, 45])
            spelt = rng.choice([name, name.upper()])
            area = rng.choice(["Básica", "basica", "Aplicada", "Taller"])
            rows.append([hired, rng.choice(dedications), state, office_hours, spelt, school, area])
    headers = ["Fecha de ingreso", "Dedicación", "Estado", "Carga administrativa"]
    return sheets | {"Profesores": [[*headers, "Departamento", "Escuela", "Área"], *rows]}


def _teaching(rng, departments, constants):
    options = {f"FP{kind}": [0.5, 1.5, 4] for kind in HOURS[1:]} | {
        "FPHCT": [2, 2.5],
        "HC": [20, 24],
        "Hop": [6, 15],
        "Ssp": [2, 3],
        "Mínimo de alumnos": [10, 20, 45],
        "Secciones": ["abiertas"],
        "Semanas del período": [16],
        "Apartar lo que no coincide": ["sí"],
    }
    constants |= _some(rng, options)
    weeks = constants.get("Semanas del período", 1)
    sets_aside = "Apartar lo que no coincide" in constants
    courses = []
    for name, school in departments + [("Instituto", "Norte")] * sets_aside:
        for _ in range(rng.randint(2, 6)):
            hours = [weeks * rng.choice([0, 0, 1, 2, 3.5]) for _ in HOURS]
            limit, elective = rng.choice([20, 25, 40]), rng.choice(["no"] * 4 + ["sí"])
            area, own_weight = (
                rng.choice(["Básica", "Aplicada", "Campo"]),
                rng.choice([None] * 4 + [5]),
            )
            code = f"{len(courses) + 1:03}"
            courses.append([code, name, school, area, *hours, limit, elective, own_weight])
    headers = ["Código", "Departamento", "Escuela", "Área", *HOURS, "Límite", "Optativa", "FPHCT"]
    codes = [row[0] for row in courses] + ["999"] * sets_aside
    sheets = {"Materias": [headers, *courses], "Inscritos": _enrolment(rng, codes, constants)}
    if rng.random() < 0.4:
        sheets["Ponderación"] = [["Desde", "FPHCT"], [30, 4], [rng.choice([0, 20]), 3.5]]
    return sheets


def _enrolment(rng, codes, constants):
    periods, chosen = rng.choice(
        [
            ([(None, None)], None),
            ([(2024, "A"), (2024, "B")], "B"),
            ([(None, "2024-1"), (None, "2024-2")], "2024-2"),
            ([(2023, "B"), (2024, "A"), (2024, "B")], "2024-B"),
            ([(2023, None), (2024, None)], "2023"),
        ]
    )
    constants["Período"] = chosen
    sites, degrees = (
        rng.choice([[None], ["Centro", "Valle"]]),
        rng.choice([[None], ["Civil", "Minas"]]),
    )
    rows = []
    for period, code, site in product(periods, codes, sites):
        for section in range(1, rng.randint(1 + (code == "001"), 4)):
            sizes = rng.sample([0, 7, 13, 20, 25, 31, 40, 58], len(degrees))
            for degree, students in zip(degrees, sizes, strict=True):
                rows.append(
                    [rng.choice([code, int(code)]), students, section, *period, site, degree]
                )
    if degrees == [None]:
        rows += rng.sample(rows, 1)  # listed again
    return [["Código", "Inscritos", "Sección", "Año", "Período", "Sede", "Carrera"], *rows]


def _activities(rng, departments, constants):
    constants |= _some(rng, {"Año": [2023], "ReqI": [8, 15], "ReqEx": [3], "ReqOA": [25]})
    headers = [
        "Departamento",
        "Escuela",
        "Año",
        "PAI",
        "PAEX",
        "POAD",
        "Artículos",
        "Tesis dirigidas",
    ]
    rows = [
        [*department, year, *(round(rng.uniform(0, top), 2) for top in (25, 12, 45, 50, 200))]
        for department in departments
        for year in (2023, 2024)
    ]
    return [headers, *rows]


def _baremo(rng, criteria, constants):
    constants |= {"Inferencia": "Baremo"} | _some(rng, {"Prioridad mínima": [0, 20, 100]})
    if criteria:
        weights = ["Peso", 10, *(rng.choice([0, 2.5, 30]) for _ in criteria[2:])]
        criteria[:] = [[*row, weight] for row, weight in zip(criteria, weights, strict=True)]
        for row in criteria[1:]:
            row[3] = row[3] or 60  # a Tope


def _decision(rng, departments, constants):
    """Return the sheets of the council's decision. Its agreements may be impossible to meet."""
    sheets = {}
    if rng.random() < 0.4:
        sheets["Otorgados"] = _granted(rng, departments)
    if rng.random() < 0.3:
        sheets["Ronda anterior"] = _previous_round(rng, departments)
    if rng.random() < 0.5:
        costs = [["DE", 1.78], ["TC", 1], ["MT", 0.59], ["TCV", 0.4]]
        scale = rng.choice([1, 1, 31_415_926_535.89])
        sheets["Costo de los cargos"] = [
            ["Dedicación", "Costo"],
            *([kind, scale * cost] for kind, cost in costs),
        ]
    if rng.random() < 0.3:
        return sheets
    kinds, factors = rng.choice(TURN_SIZES)
    constants |= {"Redondeo": "por turnos", "Tipos de cargo": kinds} | factors
    if "Costo de los cargos" in sheets and rng.random() < 0.6:
        constants["Presupuesto"] = scale * rng.choice([0, 2.37, 3.56, 7, 12.46])
    if rng.random() < 0.6:
        sheets["Acuerdos"] = _agreements(rng, departments)
    return sheets


def _previous_round(rng, departments):
    """Return a round that lacked the last department, and had one that is gone."""
    causes = ["Necesarios", "Planta", "En mejoramiento", "En administración"]
    rows = [["Ronda", "Departamento", *causes, "Déficit", "En concurso", "Prioridad", "Cargos"]]
    are_known = rng.random() < 0.7
    for label in [*_labels(departments)[:-1], "Depto cerrado"]:
        need, staff, on_leave, office = rng.uniform(0, 12), rng.randint(1, 6), 1, 0.25
        parts = [need, staff, on_leave, office] if are_known else [None] * 4
        deficit = max(0, need - staff + on_leave + office)
        rows.append([2023, label, *parts, deficit, rng.choice([0, 1.5]), rng.uniform(0, 100), 1])
    return rows


def _labels(departments):
    """Return the departments' names, as Resultados has them."""
    names = [name for name, _ in departments]
    return [f"{name} ({school})" if names.count(name) > 1 else name for name, school in departments]


def _granted(rng, departments):
    rows = [["Ronda", "Departamento", "Área", "Dedicación", "Cantidad", "Estado"]]
    rows.append([2019, "Depto cerrado", None, "DE", 1, "ocupado"])
    for label in rng.choices(_labels(departments), k=4):
        area, kind = rng.choice([None, "Básica", "Otra"]), rng.choice(["DE", "TC", "MT", "TCV"])
        state = rng.choice(["en concurso"] * 4 + ["ocupado", "desierto", "anulado"])
        rows.append([2023, label.upper(), area, kind, rng.randint(1, 3), state])
    return rows


def _agreements(rng, departments):
    rows = [["Departamento", "Escuela", "Mínimo", "Máximo", "Motivo"]]
    subjects = departments + [(None, school) for _, school in departments]
    limits = [(0.4, None), (1, None), (2, None), (1, 1), (1, 2.7), (None, 0), (None, 1.5), (0, 3)]
    for subject in rng.choices(subjects, k=rng.randint(1, 4)):
        rows.append([*subject, *rng.choice(limits), "Lo acordó el consejo"])
    return rows


def _policy(rng, indicators, constants):
    method = rng.choice(["Mamdani", "Mamdani", "Mamdani", "Sugeno", "Suma de puntos"])
    options = {"Operador Y": ["mínimo", "producto"], "Operador O": ["suma probabilística"]}
    if method == "Mamdani":
        options |= {
            "Implicación": ["producto"],
            "Agregación": ["suma", "suma probabilística"],
            "Defusificación": [
                "bisectriz",
                *(f"{which} de los máximos" for which in ("media", "menor", "mayor")),
            ],
        }
    constants |= _some(rng, options)
    if method != "Suma de puntos" and rng.random() < 0.3:  # the default policy, or the proposed one
        constants |= {"Inferencia": method} | _some(rng, {"Origen de las reglas": ["Puntuación"]})
        return {}
    constants["Inferencia"] = method
    sets = [[each, *row] for each in indicators for row in _input_sets(rng)]
    sets += [["Prioridad", *row] for row in _output_sets(rng, method)]
    sheets = {"Conjuntos": [["Variable", "Término", "Forma", "a", "b", "c", "d"], *sets]}
    if method == "Suma de puntos" or rng.random() < 0.35:
        constants["Origen de las reglas"] = "Puntuación"
        return sheets | {"Puntuación": _points(rng, indicators, method != "Suma de puntos")}
    return sheets | {"Reglas": _rules(rng, indicators, method)}


def _input_sets(rng):
    middle = rng.randint(40, 90)
    low = [["trapezoidal", 0, 0, 10, middle], ["curva Z", 5, middle], ["rampa que baja", 0, middle]]
    medium = [
        ["triangular", 5, middle, 170],
        ["gaussiana", 30, middle],
        ["gaussiana doble", 20, middle, 30, middle + 25],
        ["campana", 35, 2, middle],
        ["curva pi", 0, middle, middle + 10, 180],
        ["diferencia de sigmoides", 0.2, 25, 0.1, 130],
        ["producto de sigmoides", 0.2, 25, -0.1, 130],
    ]
    high = [
        ["trapezoidal", middle, 150, 230, 230],
        ["curva S", middle, 160],
        ["rampa que sube", middle, 150],
        ["sigmoide", 0.08, 130],
    ]
    shapes = {"Poco": low, "Algo": medium, "Mucho": high}
    return [[term, *rng.choice(options)] for term, options in shapes.items()]


def _output_sets(rng, method):
    for term, centre in zip(OUTPUTS, (4, 33, 61, 92), strict=True):
        centre += rng.uniform(-3, 3)
        shapes = [
            ["triangular", centre - 25, centre, centre + 18],
            ["trapezoidal", centre - 9, centre - 9, centre + 4, centre + 26],
            ["gaussiana", 9, centre],
        ]
        yield [term, *rng.choice(shapes + [["constante", centre]] * (method == "Sugeno"))]


def _points(rng, indicators, makes_rules):
    rows, share = [], (100 if makes_rules else 60) // len(indicators)
    for each in indicators:
        ceilings = rng.choice([[], ["Media"], ["Baja", "Nula"], [None, "Baja"]]) * makes_rules
        rows.append([each, "Poco", 0, *ceilings])
        rows += [[each, "Algo", rng.randint(1, share)], [each, "Mucho", share]]
    if makes_rules:
        rows += [["Prioridad", *step] for step in zip(OUTPUTS, (0, 25, 50, 75), strict=True)]
    return [["Variable", "Término", "Puntos", "Tope", "Tope si hay varios"], *rows]


def _rules(rng, indicators, method):
    terms = ["Poco", "Algo", "Mucho"]
    others = ["cualquiera"] * (len(indicators) - 1)
    rows = [[term, *others, rng.choice(OUTPUTS), rng.uniform(0.3, 1), "y"] for term in terms]
    for _ in range(rng.randint(0, 12)):
        conditions = [rng.choice([*terms, "no Poco"])]
        conditions += [rng.choice([*terms, "no Algo", "*"]) for _ in others]
        conclusion = rng.choice(OUTPUTS + ["no Nula"] * (method == "Mamdani"))
        rows.append([*conditions, conclusion, rng.choice([1, 1, 0.5, 0]), rng.choice("yyo")])
    return [[*indicators, "Prioridad", "Peso", "Conector"], *rows]
