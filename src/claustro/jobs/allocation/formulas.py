"""The cell formulas of Asignar cargos. Users see their names and their arguments'."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from claustro.faculty import equations, parameters
from claustro.faculty.allocating import allocation_of, read_faculty
from claustro.faculty.criteria.criterion import Criteria, Criterion
from claustro.faculty.equations import share_out
from claustro.faculty.indicators.granted import net_deficits, net_of_granted
from claustro.faculty.indicators.records import computed_deficits, computed_indicators
from claustro.faculty.policy.priority import gap
from claustro.faculty.policy.reasons import priorities_in_words
from claustro.faculty.posts.sizes import TurnSize
from claustro.faculty.posts.terms import MOST_TURNS, undivided_dedications
from claustro.faculty.posts.turns import TurnRules
from claustro.faculty.records.equivalences import EQUIVALENCES
from claustro.faculty.records.sheets import COURSES, DEPARTMENT, ENROLMENT, PROFESSORS, WEIGHTING
from claustro.faculty.results import results_table
from claustro.faculty.sheets import indicators as sheets
from claustro.faculty.sheets.criteria import CRITERIA
from claustro.faculty.sheets.decision import BUDGET, GRANTED
from claustro.faculty.sheets.policy import RULES, SETS, TERM, VARIABLE
from claustro.faculty.workbook import FacultyBook, open_book
from claustro.jobs.allocation.policy_ranges import (
    frozen,
    parsed_variables,
    policy_of,
    policy_sources,
)
from claustro.jobs.allocation.report.workings import deficit_by_department
from claustro.jobs.formula_arguments import (
    Argument,
    Points,
    Spill,
    area_of,
    explanation,
    formula,
    points_of,
    range_help,
    refusal,
    single,
    sources,
    with_header,
)
from claustro.tables.constants import Constants, read_constants
from claustro.tables.grid import Area
from claustro.tables.problems import InputError
from claustro.tables.schema.keys import NameIndex
from claustro.tables.schema.kinds import Number
from claustro.tables.schema.sheet import Column, Sheet
from claustro.tables.sentence import say
from claustro.tables.text import quoted

_SETS = range_help(SETS, "rigen los predeterminados, no los de la hoja")
_RULES = range_help(RULES, "rigen las predeterminadas, no las de la hoja")
_CONSTANTS = range_help(parameters.CONSTANTS, "rigen las predeterminadas, no las de la hoja")
_CRITERIA = range_help(CRITERIA, "los indicadores son I1, I2, I3 e I4")
_WEIGHTING = range_help(WEIGHTING, "no se usa")
_ANY_VALUE = Column("valor", "", kind=Number(minimum=-Number.maximum, percent=True))
_CAP = "Opcional: valor máximo de I1, I2 e I3. Si falta, el de las constantes, o 200."
_AVAILABLE = "Cargos que hay para repartir."
_WORKLOAD = {
    "profesores": range_help(PROFESSORS),
    "materias": range_help(COURSES),
    "inscritos": range_help(ENROLMENT),
    "constantes": _CONSTANTS,
    "ponderacion": _WEIGHTING,
    "equivalencias": range_help(EQUIVALENCES, "no se usa"),
    "otorgados": range_help(GRANTED, "R no descuenta los cargos en concurso"),
}


@formula(
    "Indicador I1, I2 o I3: lo logrado, en porcentaje de lo requerido.",
    logrado="Porcentaje de actividades cumplidas (PAI, PAEX o POAD), o una columna de ellos.",
    requerido="Porcentaje requerido (ReqI, ReqEx o ReqOA).",
    tope=_CAP,
)
def INDICADOR(logrado: Argument, requerido: Argument, tope: Argument = None) -> Spill:
    cap = single("tope", parameters.CAP, tope)
    pairs = points_of(
        logrado=(sheets.RESEARCH, logrado), requerido=(parameters.RESEARCH_TARGET, requerido)
    )
    return pairs.spill([equations.indicator(done, target, cap) for done, target in pairs.valid])


@formula(
    "Grado, de 0 a 1, en que un valor pertenece a un conjunto difuso.",
    valor="El valor del indicador o de la prioridad, o una columna de ellos.",
    variable="I1, I2, I3, I4, Prioridad u otra variable de «conjuntos».",
    termino="Nombre del conjunto, como «Bajo».",
    conjuntos=_SETS,
)
def PERTENENCIA(
    valor: Argument, variable: Argument, termino: Argument, conjuntos: Argument = None
) -> Spill:
    name = single("variable", VARIABLE, variable)
    term = single("termino", TERM, termino)
    variables = parsed_variables(frozen(conjuntos))
    names = NameIndex(variable.name for variable in variables)
    if (found := names.find(name)) is None:
        remedy = say("Escriba {}.", quoted(names.spellings, "o"))
        raise refusal("variable", say("«{}» no es una variable de los conjuntos.", name), remedy)
    chosen = variables[found]
    terms = [each.name for each in chosen.terms]
    position = NameIndex(terms).find(term)
    if position is None:
        remedy = say("Escriba {}.", quoted(terms, "o"))
        raise refusal("termino", say("«{}» no es un término de {}.", term, name), remedy)
    values = points_of(valor=(_ANY_VALUE, valor))
    grades = chosen.grades(np.array(values.valid, dtype=float).ravel())
    return values.spill(grades[position].tolist())


_INFERENCE = {
    "i1": "Investigación. También vale un rango con una columna por indicador, en su orden.",
    "i2": "Extensión.",
    "i3": "Otras actividades de docencia.",
    "i4": "Porcentaje de profesores jubilables.",
    "conjuntos": _SETS,
    "reglas": _RULES,
    "tope": _CAP,
    "constantes": _CONSTANTS,
    "criterios": _CRITERIA,
}


@formula("Prioridad, de 0 a 100, según los indicadores o unas columnas de ellos.", **_INFERENCE)
def PRIORIDAD(
    i1: Argument,
    i2: Argument = None,
    i3: Argument = None,
    i4: Argument = None,
    conjuntos: Argument = None,
    reglas: Argument = None,
    tope: Argument = None,
    constantes: Argument = None,
    criterios: Argument = None,
) -> Spill:
    policy = policy_of(conjuntos, reglas, constantes, criterios)
    points, capped = _indicators([i1, i2, i3, i4], policy.criteria, tope)
    return points.spill(
        [
            explanation([gap("este caso", point, policy)]) if math.isnan(priority) else priority
            for point, priority in zip(capped, policy.engine.infer(capped).tolist(), strict=True)
        ]
    )


@formula("Por qué un departamento tiene su prioridad: sus indicadores y las reglas.", **_INFERENCE)
def EXPLICAR_PRIORIDAD(
    i1: Argument,
    i2: Argument = None,
    i3: Argument = None,
    i4: Argument = None,
    conjuntos: Argument = None,
    reglas: Argument = None,
    tope: Argument = None,
    constantes: Argument = None,
    criterios: Argument = None,
) -> Spill:
    policy = policy_of(conjuntos, reglas, constantes, criterios)
    points, capped = _indicators([i1, i2, i3, i4], policy.criteria, tope)
    if len(points.points) > 1:  # inside an array, Excel takes no text this long
        raise refusal("", "Explica un solo departamento.", "Copie la fórmula en cada fila.")
    if not capped:
        return points.spill([])
    priority = float(policy.engine.infer(capped)[0])
    if math.isnan(priority):
        raise InputError([gap("este caso", capped[0], policy)])
    return [list(priorities_in_words(capped, [priority], policy))]


def _indicators(
    given: list[Argument], criteria: Criteria, own_cap: Argument
) -> tuple[Points, list[list[float]]]:
    """Return the points that the arguments give, and the valid ones with their caps applied.

    The first argument alone may be a range with a column for each indicator.
    """
    count = len(criteria)
    first, *others = given
    if all(each is None for each in others) and len((rows := area_of(first).rows)[0]) == count:
        given = [Area([[row[at]] for row in rows]) for at in range(count)]
    elif count > len(given) or any(each is not None for each in given[count:]):
        remedy = "Dé en «i1» un rango con una columna para cada uno, en ese orden."
        raise refusal("i1", say("Los indicadores son {}.", quoted(criteria.names)), remedy)
    labels = criteria.names if criteria.are_own else [name.lower() for name in criteria.names]
    arguments = {label: (criteria[at].column, given[at]) for at, label in enumerate(labels)}
    points = points_of(**arguments)
    items = criteria.items
    if own_cap is not None:
        if criteria.are_own:
            raise refusal("tope", "Cada indicador tiene el suyo en «criterios».", "Omítalo.")
        cap = single("tope", parameters.CAP, own_cap)
        items = [replace(each, cap=cap) if each.cap else each for each in items]
    return points, [list(map(Criterion.capped, items, point)) for point in points.valid]


def _book(ranges: Mapping[Sheet, Argument]) -> tuple[FacultyBook, Constants]:
    book = open_book(sources(ranges))
    return book, read_constants(parameters.CONSTANTS, book, {})


@formula(
    "Déficit de profesores (R) de cada departamento, con sus partes; o solo el de uno.",
    departamento="Opcional: nombre de un departamento, para obtener solo su R.",
    **_WORKLOAD,
)
def DEFICIT_DOCENTE(
    profesores: Argument,
    materias: Argument,
    inscritos: Argument,
    constantes: Argument = None,
    departamento: Argument = None,
    ponderacion: Argument = None,
    equivalencias: Argument = None,
    otorgados: Argument = None,
) -> Spill:
    book, constants = _book(
        {
            PROFESSORS: profesores,
            COURSES: materias,
            ENROLMENT: inscritos,
            parameters.CONSTANTS: constantes,
            WEIGHTING: ponderacion,
            EQUIVALENCES: equivalencias,
            GRANTED: otorgados,
        }
    )
    gross = computed_deficits(book, constants)
    deficits = net_deficits(gross, book.optional(GRANTED), constants, book.problems)
    if departamento is None:
        return with_header(deficit_by_department(deficits))
    wanted = single("departamento", DEPARTMENT, departamento)
    names = NameIndex(name for name, _ in deficits)
    position = names.find(wanted)
    if position is None:
        hint = names.suggestion(wanted).strip()
        raise refusal("departamento", say("«{}» no figura en los datos.", wanted), hint)
    _, deficit = deficits[position]
    return [[deficit.total]]


@formula(
    "Tabla con los indicadores y el déficit (R) de cada departamento.",
    actividades=f"{range_help(sheets.ACTIVITIES)} Puede faltar si «criterios» no lo usa.",
    criterios=_CRITERIA,
    **_WORKLOAD,
)
def INDICADORES(
    profesores: Argument,
    materias: Argument,
    inscritos: Argument,
    actividades: Argument = None,
    constantes: Argument = None,
    ponderacion: Argument = None,
    equivalencias: Argument = None,
    criterios: Argument = None,
    otorgados: Argument = None,
) -> Spill:
    book, constants = _book(
        {
            PROFESSORS: profesores,
            COURSES: materias,
            ENROLMENT: inscritos,
            sheets.ACTIVITIES: actividades,
            CRITERIA: criterios,
            parameters.CONSTANTS: constantes,
            WEIGHTING: ponderacion,
            EQUIVALENCES: equivalencias,
            GRANTED: otorgados,
        }
    )
    faculty = computed_indicators(book, constants)
    if faculty and (granted := book.optional(GRANTED)):
        faculty = net_of_granted(faculty, granted, constants, book.problems)
    book.problems.stop_on_errors()
    assert faculty is not None
    header = [DEPARTMENT.name, *faculty.criteria.names, sheets.DEFICIT.name]
    return [header, *([each.name, *each.indicators, each.deficit] for each in faculty.departments)]


def _claims(priorities: Argument, deficits: Argument) -> Points:
    """Return each row's priority and deficit. Raises InputError if any row has a fault."""
    if _shape(priorities) != _shape(deficits):
        raise refusal("deficits", "Debe tener tantas filas como «prioridades».")
    pairs = points_of(
        prioridades=(sheets.GIVEN_PRIORITY, priorities), deficits=(sheets.DEFICIT, deficits)
    )
    faults = [p for point in pairs.points if isinstance(point, InputError) for p in point.problems]
    if faults:
        raise InputError(faults)
    return pairs


def _shape(argument: Argument) -> tuple[int, int]:
    rows = area_of(argument).rows
    return len(rows), len(rows[0])


@formula(
    "Cargos sugeridos y asignados: dos columnas, en el orden de las filas dadas.",
    prioridades="Columna con la prioridad de cada departamento, sin encabezado.",
    deficits="Columna con su déficit (R), sin encabezado.",
    disponibles=_AVAILABLE,
    constantes=range_help(parameters.CONSTANTS, "se reparte por prioridad y sin mínimo"),
)
def REPARTIR_CARGOS(
    prioridades: Argument, deficits: Argument, disponibles: Argument, constantes: Argument = None
) -> Spill:
    book, constants = _book({parameters.CONSTANTS: constantes})
    book.problems.stop_on_errors()
    available = single("disponibles", parameters.POSITIONS, disponibles)
    pairs = _claims(prioridades, deficits)
    shares = share_out(
        priorities=[priority for priority, _ in pairs.valid],
        deficits=[deficit for _, deficit in pairs.valid],
        available=available,
        tie_decimals=int(constants[parameters.TIE_DECIMALS]),
        guarantee=parameters.guarantee(constants),
    )
    suggested, assigned = pairs.spill(shares.suggested), pairs.spill(shares.assigned)
    if pairs.width == 1:
        return [[*left, *right] for left, right in zip(suggested, assigned, strict=True)]
    if len(suggested) > 1:
        raise refusal("prioridades", "Debe ser una sola columna o una sola fila.")
    return [*suggested, *assigned]


@formula(
    "Cargos enteros por turnos, sin acuerdos ni presupuesto, en el orden de las filas dadas.",
    prioridades="Columna con la prioridad de cada departamento, sin encabezado.",
    deficits="Columna con su déficit (R), sin encabezado.",
    disponibles=_AVAILABLE,
    constantes=range_help(parameters.CONSTANTS, "se dan cargos DE, por prioridad y sin mínimo"),
)
def CARGOS_POR_TURNOS(
    prioridades: Argument, deficits: Argument, disponibles: Argument, constantes: Argument = None
) -> Spill:
    book, constants = _book({parameters.CONSTANTS: constantes})
    book.problems.stop_on_errors()
    if not constants.location(parameters.POST_KINDS).value:
        constants.set(parameters.POST_KINDS, "DE")
    size = TurnSize(parameters.post_kinds(constants))
    if size.undivided:
        raise InputError([undivided_dedications(size, constants)])
    if constants.get(BUDGET) is not None:
        remedy = "Omita las constantes, o use Asignar cargos."
        raise refusal("constantes", "Esta fórmula no aplica el Presupuesto.", remedy)
    rules = TurnRules(
        size=size,
        available=single("disponibles", parameters.POSITIONS, disponibles),
        guarantee=parameters.guarantee(constants),
        tie_decimals=int(constants[parameters.TIE_DECIMALS]),
    )
    pairs = _claims(prioridades, deficits)
    priorities = [priority for priority, _ in pairs.valid]
    lacking = [deficit for _, deficit in pairs.valid]
    if sum(map(size.turns_for, lacking)) > MOST_TURNS:
        raise refusal("deficits", "Salen demasiados turnos.", "Revise los déficits mayores.")
    given = rules.share(priorities, lacking).given
    return pairs.spill([size.positions(given[row]) for row in range(len(lacking))])


@formula(
    "La tabla de Resultados: prioridad y cargos de cada departamento, de mayor a menor prioridad.",
    indicadores="Tabla con encabezados Departamento, cada indicador y R, como la de INDICADORES.",
    disponibles=f"{_AVAILABLE} Puede faltar si está en las constantes.",
    conjuntos=_SETS,
    reglas=_RULES,
    constantes=_CONSTANTS,
    criterios=_CRITERIA,
)
def ASIGNAR_CARGOS(
    indicadores: Argument,
    disponibles: Argument = None,
    conjuntos: Argument = None,
    reglas: Argument = None,
    constantes: Argument = None,
    criterios: Argument = None,
) -> Spill:
    overrides = {}
    if disponibles is not None or constantes is None:
        overrides[parameters.POSITIONS.name] = single(
            "disponibles", parameters.POSITIONS, disponibles
        )
    given = [
        *sources({sheets.INDICATORS: indicadores}),
        *policy_sources(conjuntos, reglas, constantes, criterios),
    ]
    book = open_book(given)
    constants = read_constants(parameters.CONSTANTS, book, overrides)
    return with_header(results_table(allocation_of(read_faculty(book, constants), book, constants)))
