"""The projection in words and in a few figures."""

from collections.abc import Iterator, Mapping, Sequence
from math import ceil
from typing import NamedTuple

from claustro.faculty.records.parameters import COVERED, LEAST_STUDENTS, LEAVE
from claustro.faculty.sheets import projection as sheets
from claustro.faculty.sheets.decision import BY_TURNS, ROUNDING
from claustro.jobs.projection.closing import Closing, fewest_positions
from claustro.jobs.projection.outlook import Outlook, Plan
from claustro.jobs.projection.rates import LEAST_EXPOSURE, Band, Rates
from claustro.jobs.projection.results import HORIZON, YEARLY
from claustro.jobs.projection.yearly import without_the_cap
from claustro.reports.result_table import ResultColumn, ResultTable
from claustro.reports.shared_tables import Fact, summary_table
from claustro.tables.number_text import spanish_number, up_to_two_decimals
from claustro.tables.schema.sheet import Value
from claustro.tables.text import counted, listed

CLOSING = "Cerrar el déficit"
RATES = "Tasas de retiro"
_UNSEEN = 0.005  # what shows as 0,00


def what_foresight_gains(outlook: Outlook, plans: Mapping[str, Plan], is_proven: bool) -> str:
    before, after = plans[YEARLY].weighted_deficit, plans[HORIZON].weighted_deficit
    gain = before - after
    if gain < _UNSEEN and not is_proven:
        return "No se llegó a saber si planificar con horizonte gana algo: lea los avisos."
    if gain < _UNSEEN:
        reason = "con estos cargos, ningún plan deja menos déficit ponderado que decidir año a año"
        if before < _UNSEEN:
            reason = "al decidir año a año tampoco queda déficit ponderado"
        return f"Planificar con horizonte no gana nada: {reason}."
    opening = (
        f"Planificar con horizonte baja el déficit ponderado de {spanish_number(before, 2)} a "
        f"{spanish_number(after, 2)}, un {spanish_number(100 * gain / before, 0)} % menos que al "
        "decidir año a año"
    )
    rule = "nunca da más que los Sugeridos"
    if outlook.goes_by_turns:
        rule = "da primero los Sugeridos de todos"
    cap = (
        "atiende primero todo el déficit de los más prioritarios de hoy, mientras que la regla "
        f"anual {rule}"
    )
    foresight = "abre los cargos pensando en el déficit de los años siguientes"
    if outlook.today.shares.guarantee:  # the two causes cannot then be told apart
        return (
            f"{opening}: respeta lo garantizado, y reparte el resto mirando todos los años, "
            f"mientras que la regla anual mira uno y {rule}."
        )
    ahead = min(gain, without_the_cap(outlook).weighted_deficit - after)
    if ahead < _UNSEEN:
        return f"{opening}, y no por anticiparse, sino porque {cap}."
    if gain - ahead < _UNSEEN:
        return f"{opening}, porque {foresight}."
    return (
        f"{opening}: gana {spanish_number(ahead, 2)} porque {foresight}, y "
        f"{spanish_number(gain - ahead, 2)} porque {cap}."
    )


def origin_of_rates(rates: Rates) -> str:
    if not rates.are_estimated:
        if rates.are_assumed:
            return "Las probabilidades de retiro son un supuesto de Claustro, no un dato."
        return "Las probabilidades de retiro son las de la hoja Retiro."
    seen = counted(sum(band.retirements for band in rates.bands), "retiro", "retiros")
    text = f"Las probabilidades de retiro se estiman con {seen}, de {_span(rates.observed)}."
    if not all(band.is_estimated for band in rates.bands):
        source = "el supuesto de Claustro" if rates.are_assumed else "la hoja Retiro"
        text += f" Donde hay pocos datos rige {source}."
    return text


def _span(years: range) -> str:
    return f"{years[0]} a {years[-1]}" if len(years) > 1 else str(years[0])


def summary(outlook: Outlook, plans: Mapping[str, Plan], others: Sequence[Fact]) -> ResultTable:
    years, target = outlook.years, outlook.assumed.target_year
    closing = fewest_positions(outlook, years.index(target), len(years) - 1)
    facts: list[tuple[str, Value]] = [
        ("Años", _span(years)),
        ("Déficit de hoy", sum((each.deficit for each in outlook.today.faculty.departments), 0.0)),
        ("Retiros esperados", float(outlook.retirements.sum())),
        ("Cargos disponibles", float(outlook.pool.sum())),
        *((f"Cargos {label}", plans[label].positions) for label in (YEARLY, HORIZON)),
        *((f"Déficit ponderado {label}", plan.weighted_deficit) for label, plan in plans.items()),
        ("Año meta", target),
        ("Cargos por año para cerrar el déficit", _number_or_reason(closing)),
        *others,
        ("Probabilidades de retiro", origin_of_rates(outlook.assumed.rates)),
        ("Opciones", listed(list(_options(outlook))) or "ninguna"),
        ("Relación con esta ronda", " ".join(_against_this_round(outlook))),
        (
            "Qué es el déficit ponderado",
            "La suma del déficit de todos los años y departamentos, cada uno multiplicado por su "
            "prioridad de hoy entre 100.",
        ),
        (
            "Qué se supone",
            "Los profesores nuevos no se retiran. El mejoramiento, la carga administrativa y las "
            "actividades siguen como hoy. Los cargos que hoy reparte Asignar cargos cuentan solo "
            f"si están en los de {years[0]}.",
        ),
    ]
    return summary_table("Resumen de la proyección", facts)


def _against_this_round(outlook: Outlook) -> Iterator[str]:
    """Yield the sentences on how these figures relate to those of Asignar cargos."""
    constants = outlook.today.constants
    yield "El Déficit de hoy es la suma de R en Resultados."
    if in_contest := float(outlook.in_contest.sum()):
        yield (
            f"Ya descuenta los cargos en concurso de Otorgados, que suman "
            f"{up_to_two_decimals(in_contest)} y se dan por ocupados desde {outlook.years[0]}: no "
            "los incluya en los Cargos de Proyección."
        )
    if constants[LEAVE] == COVERED:
        yield "El mejoramiento se cubre con suplencias, y no suma al déficit de ningún año."
    if constants[LEAST_STUDENTS]:
        yield f"El «{LEAST_STUDENTS.name}» rige sobre los inscritos de cada año."
    if outlook.goes_by_turns:
        yield "Año a año, se dan por turnos cargos enteros a dedicación exclusiva."
    elif outlook.terms.whole:
        yield "Año a año, los Asignados se redondean a cargos enteros a dedicación exclusiva."
    else:
        yield "Año a año se reparten fracciones, como los Asignados, y no los cargos enteros."
    if constants[ROUNDING] == BY_TURNS:
        yield "No se aplican los Acuerdos ni el Presupuesto de Constantes, que son de esta ronda."


def _number_or_reason(closing: Closing) -> Value:
    if closing.positions is None:
        return f"No se puede, por {closing.obstacle}."
    return closing.positions


def _options(outlook: Outlook) -> Iterator[str]:
    terms, assumed = outlook.terms, outlook.assumed
    own = assumed.by_department
    if own and any(each is not None for each in own[sheets.OWN_GROWTH]):
        yield "crecimiento por departamento"
    if terms.returned:
        yield f"reposición del {spanish_number(100 * terms.returned)} %"
    if terms.carries_over:
        yield "cargos que se acumulan"
    if terms.delay:
        yield counted(terms.delay, "año de espera", "años de espera")
    if assumed.budget.min() < float("inf"):
        yield "presupuesto"
    if assumed.offices.min() < float("inf"):
        yield "oficinas"
    if terms.whole:
        yield "cargos enteros"


class _Target(NamedTuple):
    year: int
    for_that_year: Closing
    for_good: Closing


def closing_table(outlook: Outlook) -> ResultTable:
    last = len(outlook.years) - 1
    targets = [
        _Target(
            year, fewest_positions(outlook, column, column), fewest_positions(outlook, column, last)
        )
        for column, year in enumerate(outlook.years)
    ]
    decimals = 0 if outlook.terms.whole else 2
    columns: list[ResultColumn[_Target]] = [
        ResultColumn("Año", lambda row: row.year, decimals=0),
        ResultColumn(
            "Cargos por año para cerrarlo",
            lambda row: row.for_that_year.positions,
            decimals,
            width=20,
        ),
        ResultColumn(
            "Cargos por año para que no vuelva",
            lambda row: row.for_good.positions,
            decimals,
            strong=True,
            width=20,
        ),
        ResultColumn("Nota", _obstacle),
    ]
    chosen = targets[outlook.years.index(outlook.assumed.target_year)]
    aim = f"cerrar el déficit en {chosen.year}"
    if chosen.year < outlook.years[-1]:
        aim += f" y mantenerlo cerrado hasta {outlook.years[-1]}"
    lead = f"Ningún número de cargos basta para {aim}, por {chosen.for_good.obstacle}."
    fewest = chosen.for_good.positions
    if fewest is not None:
        enough = ceil(100 * fewest - 1e-6) / 100  # rounded down, it would not close it
        amount = spanish_number(enough, decimals)
        if amount != spanish_number(fewest, decimals):  # which is what the table shows
            amount += ", redondeando hacia arriba"
        lead = (
            f"Cargos por año que hacen falta para {aim}: {amount}. "
            f"Proyección trae {spanish_number(outlook.assumed.positions.mean(), 2)} de media."
        )
    note = (
        f"El mismo número cada año desde {outlook.years[0]}, en lugar de los Cargos de Proyección, "
        "y repartido con horizonte. Cerrarlo es que no le falte nadie a ningún departamento, con "
        "los retiros esperados. La segunda cifra lo mantiene cerrado hasta el último año."
    )
    if outlook.terms.returned:
        note += " Los cargos de reposición se suman a estos."
    title = "Cuántos cargos por año cierran el déficit"
    return ResultTable.of(CLOSING, title, columns, targets, lead=lead, notes=[note])


def _obstacle(target: _Target) -> str | None:
    if target.for_that_year.obstacle:
        return f"No se puede cerrar, por {target.for_that_year.obstacle}."
    if target.for_good.obstacle:
        return f"Vuelve después, por {target.for_good.obstacle}."
    return None


def rates_table(rates: Rates) -> ResultTable:
    def limit(name: str, side: int) -> ResultColumn[Band]:
        def percent(band: Band) -> float | None:
            return 100 * band.interval[side] if band.is_estimated else None

        return ResultColumn(name, percent, decimals=1)

    def origin(band: Band) -> str:
        if band.is_estimated:
            return sheets.PAST.name
        return "Supuesto de Claustro" if rates.are_the_templates else sheets.RETIREMENT.name

    columns: list[ResultColumn[Band]] = [
        ResultColumn("Desde", lambda band: band.start, decimals=0),
        ResultColumn("Probabilidad", lambda band: 100 * band.probability, decimals=1, strong=True),
        ResultColumn("Origen", origin),
    ]
    notes = ["Desde son años de servicio, y Probabilidad es el porcentaje que se retira cada año."]
    if rates.observed:
        columns += [
            ResultColumn("Retiros", lambda band: band.retirements, decimals=0),
            ResultColumn("Años observados", lambda band: band.exposure, decimals=0),
            limit("Mínimo probable", 0),
            limit("Máximo probable", 1),
            ResultColumn("En Retiro", lambda band: 100 * band.given, decimals=1),
        ]
        notes.append(
            "Probabilidad = Retiros / Años observados, que suma los que pasaron en ese tramo "
            "quienes se fueron y quienes siguen. El mínimo y el máximo son su intervalo de "
            f"confianza del 95 %. Con menos de {LEAST_EXPOSURE} años observados, rige Retiro."
        )
    title = "Las probabilidades de retiro que se usan"
    return ResultTable.of(
        RATES, title, columns, rates.bands, lead=origin_of_rates(rates), notes=notes
    )
