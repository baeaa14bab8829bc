"""The tables that say how well the points fit, and which cases to judge."""

from collections.abc import Sequence
from statistics import fmean

from claustro.faculty.equations import places
from claustro.faculty.policy.policy import Policy
from claustro.faculty.policy.reasons import terms_in_words
from claustro.faculty.sheets.examples import PLACE, PRIORITY
from claustro.jobs.calibration.assessment import SETTLED_WITHIN, CaseFit, TermFit, pairs_in_order
from claustro.jobs.calibration.design import Case
from claustro.jobs.calibration.judgements import Contradiction, Judgement
from claustro.reports.result_table import CHANGED, FIT, ResultColumn, ResultTable, distinct_columns
from claustro.reports.shared_tables import Fact, summary_table
from claustro.tables.number_text import rounded, spanish_number
from claustro.tables.schema.kinds import NO, YES
from claustro.tables.schema.table import Table
from claustro.tables.text import counted

POINTS = "Puntos calibrados"
CASES = "Ajuste de los ejemplos"
CONTRADICTIONS = "Contradicciones"
TO_JUDGE = "Casos por juzgar"
LARGE_ERROR = 5.0  # points
_MOST_CONTRADICTIONS = 200
_METHOD = (
    "Programación lineal, según el método UTA de Jacquet-Lagrèze y Siskos. No forma parte del "
    "artículo de Salazar, García y Márquez."
)


def mean_error(cases: Sequence[CaseFit]) -> float:
    return fmean(abs(case.error) for case in cases)


def mean_error_left_out(cases: Sequence[CaseFit]) -> float:
    return fmean(abs(case.error_left_out) for case in cases if case.error_left_out is not None)


def errors_in_words(cases: Sequence[CaseFit]) -> str:
    return (
        f"Se aparta de lo juzgado {spanish_number(mean_error(cases), 2)} puntos de media; en un "
        f"caso nuevo, cabe esperar unos {spanish_number(mean_error_left_out(cases), 2)}."
    )


def _legend(policy: Policy) -> str:
    """Return a sentence, after a space, that says what each symbol stands for, or nothing."""
    meanings = [f"{each.name}: {each.meaning}" for each in policy.criteria if each.meaning]
    return f" {'; '.join(meanings)}." if meanings else ""


def points_table(terms: Sequence[TermFit], cases: Sequence[CaseFit], policy: Policy) -> ResultTable:
    """Return the sheet Puntos calibrados."""
    columns: list[ResultColumn[TermFit]] = [
        ResultColumn("Indicador", lambda row: row.indicator),
        ResultColumn("Término", lambda row: row.term),
        ResultColumn("Puntos", lambda row: row.points, decimals=2, strong=True),
        ResultColumn("Puntos actuales", lambda row: row.present, decimals=2),
        ResultColumn("Mínimo", lambda row: row.least, decimals=2),
        ResultColumn("Máximo", lambda row: row.most, decimals=2),
        ResultColumn("Ejemplos", lambda row: row.cases, decimals=0),
        ResultColumn("Determinado", lambda row: YES if row.is_settled else NO),
    ]
    return ResultTable.of(
        POINTS,
        "La política que mejor se ajusta a los ejemplos",
        columns,
        terms,
        lead="La prioridad es la suma de los puntos de cada indicador. "
        f"{errors_in_words(cases)}{_legend(policy)}",
        notes=[
            "Un valor entre dos términos toma de cada uno según su pertenencia. Puntos actuales: "
            "los que más se parecen a la política que regía.",
            "Mínimo y Máximo: hasta dónde podrían ir los puntos sin empeorar el ajuste, frente al "
            "término más juzgado de su indicador. Si distan más de "
            f"{spanish_number(SETTLED_WITHIN)}, los ejemplos no los determinan, y se toman los más "
            "cercanos a los actuales: juzgue más casos con ese término.",
            "Este libro ya rige con estos puntos, y está listo para Asignar cargos. El libro "
            "original no ha cambiado.",
        ],
        fills={(row, 7): CHANGED for row, term in enumerate(terms) if not term.is_settled},
    )


def summary(
    cases: Sequence[CaseFit], terms: Sequence[TermFit], contradictions: int, warnings: int
) -> ResultTable:
    """Return the sheet Resumen of a calibration."""
    facts = [
        Fact("Ejemplos", len(cases)),
        Fact("Error medio", mean_error(cases)),
        Fact("Error máximo", max(abs(case.error) for case in cases)),
        Fact("Error medio dejando uno fuera", mean_error_left_out(cases)),
    ]
    in_order = pairs_in_order(cases)
    if in_order is not None:
        facts.append(Fact("Pares en el orden del consejo (%)", in_order))
    facts += [
        Fact("Contradicciones", contradictions),
        Fact("Puntos sin determinar", sum(not term.is_settled for term in terms)),
        Fact("Avisos", warnings),
        Fact("Garantía", "Nadie pierde prioridad por mover un indicador como pide su Sentido."),
        Fact("Método", _METHOD),
    ]
    if all(case.judgement.priority is None for case in cases):
        text = "Un orden no dice cuánta prioridad dar: se conserva la escala actual."
        facts.append(Fact("Escala", text))
    return summary_table("Resumen de la calibración", facts)


def cases_table(cases: Sequence[CaseFit], table: Table, policy: Policy) -> ResultTable:
    """Return the sheet that gives each example's errors."""

    def value_column(axis: int) -> ResultColumn[CaseFit]:
        criterion = policy.criteria[axis]
        return ResultColumn(
            criterion.name,
            lambda row: row.judgement.values[axis],
            decimals=2,
            caption=criterion.meaning,
        )

    columns: list[ResultColumn[CaseFit]] = [
        ResultColumn("Caso", lambda row: row.judgement.name),
        ResultColumn("Fila", lambda row: table.rows[row.judgement.record] + 1, decimals=0),
        *map(value_column, range(len(policy.criteria))),
        ResultColumn("Prioridad", lambda row: row.judgement.priority, decimals=2),
        ResultColumn("Prioridad calibrada", lambda row: row.priority, decimals=2),
    ]
    notes = [
        "Error dejándolo fuera: el de una calibración hecha sin ese caso. Es la mejor guía de lo "
        f"que pasará con casos nuevos. Con marca, los errores de más de {LARGE_ERROR:.0f} puntos."
    ]
    if placed := [case for case in cases if case.judgement.place is not None]:
        order = places([rounded(case.priority, 2) for case in placed])
        fitted = {case.judgement.record: place for case, place in zip(placed, order, strict=True)}
        columns += [
            ResultColumn("Puesto", lambda row: row.judgement.place, decimals=FIT),
            ResultColumn("Puesto calibrado", lambda row: fitted.get(row.judgement.record), 0),
        ]
        notes.append("Con solo el Puesto, el error son los puntos que le sobran para ocuparlo.")
    left_out = sum(case.error_left_out is not None for case in cases)
    if left_out < len(cases):
        notes.append(f"Por ser tantos, solo se dejan fuera {left_out}, a pasos iguales.")
    errors: list[ResultColumn[CaseFit]] = [
        ResultColumn("Error", lambda row: row.error, decimals=2, strong=True),
        ResultColumn("Error dejándolo fuera", lambda row: row.error_left_out, decimals=2),
    ]
    return ResultTable.of(
        CASES,
        "Cuánto se aparta la política de cada juicio",
        distinct_columns([*columns, *errors]),
        cases,
        lead="Un error positivo es prioridad que la política da de más; uno negativo, de menos.",
        notes=notes,
        fills={
            (row, column): CHANGED
            for row, case in enumerate(cases)
            for column, error in enumerate((case.error, case.error_left_out), start=len(columns))
            if abs(error or 0) > LARGE_ERROR
        },
    )


def contradictions_table(found: Sequence[Contradiction], table: Table) -> ResultTable:
    """Return the sheet of the judgements that cannot both hold."""

    def cell(judgement: Judgement, pair: Contradiction) -> str:
        return table.cell(judgement.record, PRIORITY if pair.is_by_priority else PLACE)

    def in_words(pair: Contradiction) -> str:
        better, worse = pair.better, pair.worse
        opening = "No es peor en ningún indicador"
        if better.values == worse.values:
            opening = "Tiene los mismos indicadores"
        if pair.is_by_priority:
            own, other = (spanish_number(each.priority or 0) for each in (better, worse))
            return f"{opening}, pero su prioridad es {own}, y la del otro, {other}."
        own, other = (spanish_number(each.place or 0) for each in (better, worse))
        return f"{opening}, pero va en el puesto {own}, y el otro, en el {other}."

    columns: list[ResultColumn[Contradiction]] = [
        ResultColumn("Caso", lambda pair: pair.better.name),
        ResultColumn("Celda", lambda pair: cell(pair.better, pair)),
        ResultColumn("Otro caso", lambda pair: pair.worse.name),
        ResultColumn("Otra celda", lambda pair: cell(pair.worse, pair)),
        ResultColumn("Contradicción", in_words, width=52),
    ]
    notes = []
    if len(found) > _MOST_CONTRADICTIONS:
        notes.append(f"Se muestran las {_MOST_CONTRADICTIONS} mayores, de {len(found)}.")
    return ResultTable.of(
        CONTRADICTIONS,
        "Juicios que se contradicen",
        columns,
        found[:_MOST_CONTRADICTIONS],
        lead="Ninguna política que respete el Sentido de los indicadores puede cumplir los dos.",
        notes=notes,
        when_empty="No hay contradicciones.",
    )


def to_judge_table(cases: Sequence[Case], policy: Policy) -> ResultTable:
    """Return the sheet that describes the proposed cases. It gives no priority, not to lead."""

    def described(axis: int) -> ResultColumn[Case]:
        variable = policy.system.inputs[axis]

        def text(case: Case) -> str:
            if policy.baremo:
                return spanish_number(case.values[axis])
            (terms,) = variable.active_terms([case.values[axis]])
            return f"{spanish_number(case.values[axis])}: {terms_in_words(terms)}"

        meaning = policy.criteria[axis].meaning
        name = f"{variable.name} ({meaning})" if meaning else variable.name
        return ResultColumn(name, text, width=22)

    columns: list[ResultColumn[Case]] = [
        ResultColumn("Caso", lambda case: case.name, width=24),
        *map(described, range(len(policy.criteria))),
    ]
    added = counted(len(cases), "caso nuevo", "casos nuevos")
    return ResultTable.of(
        TO_JUDGE,
        "Casos para que el consejo los juzgue",
        columns,
        cases,
        lead=(
            f"La hoja Ejemplos de este libro tiene {added}. Escriba allí la Prioridad de cada uno, "
            "de 0 a 100, o solo su Puesto, y pulse Avanzado > Calibrar reglas."
        ),
        notes=["Los casos numerados son imaginarios. Puede dejar alguno sin juzgar."],
    )
