"""The sheet Comprobaciones, and the verdict that stands above the results."""

from dataclasses import dataclass

from claustro.engines.cells.values import Scalar
from claustro.jobs.live_workbook.draft import BLANK, Check, Step
from claustro.jobs.live_workbook.reading import Reader
from claustro.tables.problems import Location, Problem

CHECKS = "Comprobaciones"
PASSED = "Comprobaciones: todas se cumplen."
FAILED = "NO HAY RESULTADOS."


@dataclass(frozen=True)
class Verdict:
    step: Step
    failures: str  # a formula: how many checks fail
    first_failure: str  # a formula: where it is, what it is and what to do
    refusals: list[Problem]  # those that fail already, placed in the user's own data


def verdict(reader: Reader) -> Verdict:
    """Write every check in a sheet of its own. No step may add one after this."""
    _check_small_values(reader)
    draft = reader.draft
    checks = draft.checks
    step = Step(
        draft,
        CHECKS,
        "Comprobaciones de los datos",
        "Las fórmulas no pueden rechazar un dato malo, así que lo buscan. Si alguna comprobación "
        "tiene casos, Resultados no muestra números. Empiece por la primera: las demás pueden ser "
        "su consecuencia.",
        len(checks),
    )
    number = step.numbered()
    cases = step.each("Casos", [f"IFERROR({each.cases},1)" for each in checks], "0", strong=True)
    sheet = step.given("Hoja", [each.sheet for each in checks])
    places = [_place_formula(check, cases.cell(row)) for row, check in enumerate(checks)]
    place = step.each("Primera fila o departamento", places)
    message = step.given("Qué se busca", [each.message for each in checks], width=58)
    remedy = step.given("Qué hacer", [each.remedy for each in checks], width=58)
    failing = step.add("Falla la número", f"IF({cases}>0,{number},{BLANK})", 0)

    first = f"MIN({failing.all})"
    where = place.at(first)
    row = f'IF({where}={BLANK},{BLANK},IF(ISNUMBER({where}),", fila "&{where},", «"&{where}&"»"))'
    advice = f'{message.at(first)}&" "&{remedy.at(first)}'
    found = zip(checks, step.values(cases), step.values(place), strict=True)
    return Verdict(
        step=step,
        failures=f"SUM({cases.all})",
        first_failure=f'"Hoja "&{sheet.at(first)}&{row}&": "&{advice}',
        refusals=[_refusal(check, spot) for check, count, spot in found if count],
    )


def _place_formula(check: Check, cases_cell: str) -> str | None:
    """Return the formula of where a check first fails, or None if it names no place."""
    if check.place == BLANK:
        return None
    return f"IF({cases_cell}=0,{BLANK},IFERROR({check.place},{BLANK}))"


def _refusal(check: Check, place: Scalar) -> Problem:
    if check.locate:
        location = check.locate(place)
    else:
        location = Location(check.sheet, value=place if isinstance(place, str) else "")
    return location.problem(check.message, check.remedy)


def _check_small_values(reader: Reader) -> None:
    """Add the step that counts what may be a percentage or a time that was typed with its sign."""
    step = reader.draft.step(
        "Valores pequeños",
        "Los valores que pueden ser un porcentaje o una hora mal escritos",
        "Las fórmulas leen «12 %» como 0,12 y «4:30» como 0,19, mientras que Asignar cargos lee 12 "
        "y 4,5. Por eso falla una comprobación si aparece un valor así de pequeño. Si es correcto, "
        "aumente el número de la celda amarilla.",
        len(reader.small_values),
    )
    name = step.given("Dato", [label for label, _ in reader.small_values])
    found = step.each("Valores pequeños", [count for _, count in reader.small_values], "0")
    at_first = [each if isinstance(each, int | float) else 0 for each in step.values(found)]
    accepted = step.each("Los que son correctos", at_first, "0", editable=True)
    check = Check(
        sheet=step.name,
        message="Hay un valor tan pequeño que parece escrito con «%» o como hora.",
        remedy="Escriba 12 y no 12 %, y 4,5 y no 4:30, en una celda de formato General. Si el "
        "valor es correcto, dígalo en la celda amarilla de esa hoja.",
        cases="",
    )
    step.forbid(f"OR(NOT(ISNUMBER({accepted})),{found}>{accepted})", check)
    message, remedy = "Una celda tiene un error.", "Corríjala."
    step.close_checks(name, Check(sheet=step.name, message=message, remedy=remedy, cases=""))
