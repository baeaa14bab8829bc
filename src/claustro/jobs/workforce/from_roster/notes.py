"""What a workforce workbook that was started from the roster says of its own figures."""

from collections.abc import Mapping, Sequence

from claustro.engines.proportions import CONFIDENCE
from claustro.faculty.records.derived import NO_CONTESTS, Derivation
from claustro.jobs.workforce import sheets
from claustro.jobs.workforce.from_roster.chain import YEAR
from claustro.jobs.workforce.from_roster.doubts import FEW_PEOPLE
from claustro.jobs.workforce.from_roster.estimate import Rate
from claustro.jobs.workforce.from_roster.when import Gap
from claustro.reports.result_table import CHANGED, ResultColumn, ResultTable
from claustro.tables.number_text import percentage

ESTIMATE = "Estimación"
INTRODUCTION = "Sus categorías y sus profesores salen del libro de cargos."
CAUTION = (
    "Las transiciones se estimaron con dos nóminas, por un método que es de Claustro y no del "
    "artículo. Su Desde y su Hasta son error de muestreo, y no una política que pueda adoptarse: "
    "un plan que solo es posible con cierto μ cuenta con la suerte."
)

_LEAVES = "(deja la plantilla)"
_CONFIDENCE = percentage(CONFIDENCE)
_NOT_RECORDED = "La nómina no lo dice."
_DECIMALS = 3


def derivations(
    people: int, gap: Gap | None, has_unknown_rates: bool, contests: str
) -> list[Derivation]:
    """Return a note for each column.

    `gap` is None without an earlier roster, and `contests` is what is said of the posts in contest,
    if there are any.
    """
    return [
        Derivation(
            sheets.PEOPLE,
            sheets.CATEGORY,
            "Los valores de Escalafón, ordenados por la antigüedad de sus profesores.",
        ),
        Derivation(
            sheets.PEOPLE,
            sheets.CURRENT,
            f"Los {people} profesores en servicio, contados como personas, sea cual sea su "
            "dedicación. Incluye a los jubilados activos, y no a los jubilados. "
            + (contests or NO_CONTESTS),
        ),
        Derivation(
            sheets.PEOPLE, sheets.HIRING_COST, f"{_NOT_RECORDED} {sheets.HIRING_COST.help}", True
        ),
        *(_estimated(gap, has_unknown_rates) if gap else _not_estimated()),
        Derivation(sheets.NEEDS, sheets.MINIMUM, f"Lo decide usted. {sheets.MINIMUM.help}", True),
    ]


def _not_estimated() -> list[Derivation]:
    old = (
        "Una sola nómina no lo dice. Escriba qué parte sigue en su categoría, como 0,9, y añada "
        "una fila por cada ascenso. El botón «Personal, desde dos nóminas» lo estima por usted."
    )
    new = "Lo mismo, para quienes se contraten."
    return [
        Derivation(sheets.TRANSITIONS, sheets.OLD_RATE, old, True),
        Derivation(sheets.TRANSITIONS, sheets.NEW_RATE, new, True),
    ]


def _estimated(gap: Gap, has_unknown_rates: bool) -> list[Derivation]:
    old = f"La tasa de un año, según dos nóminas separadas por {gap}. Vea la hoja {ESTIMATE}."
    if has_unknown_rates:
        old += " Falta la de las categorías en que antes no había nadie."
    new = (
        "Un supuesto: a los contratados les pasa lo mismo que al personal de hoy. Dos nóminas no "
        "muestran a quien entró y se fue entre una y otra."
    )
    start = (
        f"Un extremo del intervalo de confianza del {_CONFIDENCE}: sigue menos gente en su "
        "categoría, y cambia más. Se recorta si las partes pasan del 100 %."
    )
    end = "El otro extremo: sigue más gente, y cambia menos. Por eso, en un ascenso, es el menor."
    return [
        Derivation(sheets.TRANSITIONS, sheets.OLD_RATE, old, has_unknown_rates, _DECIMALS),
        Derivation(sheets.TRANSITIONS, sheets.NEW_RATE, new, has_unknown_rates, _DECIMALS),
        Derivation(sheets.TRANSITIONS, sheets.RATE_RANGE.start, start, decimals=_DECIMALS),
        Derivation(sheets.TRANSITIONS, sheets.RATE_RANGE.end, end, decimals=_DECIMALS),
    ]


def estimate_table(rates: Sequence[Rate], names: Mapping[str, str], gap: Gap) -> ResultTable:
    """Return the counts behind each rate, with its whole interval."""
    columns: list[ResultColumn[Rate]] = [
        ResultColumn("De", lambda rate: names[rate.source]),
        ResultColumn("A", lambda rate: names[rate.target] if rate.target else _LEAVES),
        ResultColumn("Personas que había", lambda rate: rate.people, decimals=0),
        ResultColumn("Terminaron allí", lambda rate: rate.ended, decimals=0),
        ResultColumn("Tasa anual (%)", lambda rate: 100 * rate.yearly, decimals=1, strong=True),
        ResultColumn("Mínimo (%)", lambda rate: 100 * rate.low, decimals=1),
        ResultColumn("Máximo (%)", lambda rate: 100 * rate.high, decimals=1),
    ]
    few = {(row, 2): CHANGED for row, rate in enumerate(rates) if rate.people < FEW_PEOPLE}
    notes = [
        f"Mínimo y Máximo son el intervalo de confianza del {_CONFIDENCE}, de Wilson. Deja la "
        "plantilla quien hoy no figura o está jubilado.",
        "En el modelo solo es borrosa la tasa de los contratados, así que el Barrido no muestra el "
        "error de Actuales, que suele pesar más. Para verlo, escriba allí el Mínimo de quienes "
        "siguen, y vuelva a calcular.",
    ]
    if gap.months != YEAR:
        notes.append(
            f"Como pasaron {gap}, la tasa anual no es un simple cociente: es la que, mantenida "
            "todo ese tiempo, mejor explica lo ocurrido. Un salto de dos categorías puede deberse "
            "a dos ascensos."
        )
    if few:
        notes.append(f"Van resaltadas las categorías que tenían menos de {FEW_PEOPLE} personas.")
    return ResultTable.of(
        ESTIMATE,
        "Quién siguió, quién cambió de categoría y quién se fue",
        columns,
        rates,
        lead=f"{assumption(gap)} {gap.evidence}",
        notes=notes,
        fills=few,
    )


def assumption(gap: Gap) -> str:
    return f"Las tasas son de un año, y se estimaron con dos nóminas separadas por {gap}."
