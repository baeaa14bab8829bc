"""Every button by name. Whatever happens, a click ends in one plain message at most."""

from collections.abc import Callable
from functools import partial

from claustro.buttons import catalogue
from claustro.buttons.computing import calculate, validate
from claustro.buttons.host import Click, Phrases, Refusal
from claustro.buttons.open_book import WrongWorkbook
from claustro.buttons.saving import (
    draft_document,
    export_model,
    new_example,
    new_workbook,
    prepare_data,
    save_apart,
)
from claustro.buttons.sheets_shown import show_all_sheets, tidy_sheets, toggle_workings
from claustro.buttons.starting import start_from_roster
from claustro.buttons.verifying import verify
from claustro.files import fault_log
from claustro.tables.problems import FileError


def actions() -> dict[str, Callable[[Click], str]]:
    """Return what each button does, but for Ayuda, which needs no spreadsheet."""
    found: dict[str, Callable[[Click], str]] = {
        catalogue.IMPORT.action: prepare_data,
        catalogue.EXPORT.action: export_model,
        catalogue.VALIDATE.action: validate,
        catalogue.VERIFY.action: verify,
        catalogue.WORKINGS.action: toggle_workings,
        catalogue.TIDY.action: tidy_sheets,
        catalogue.ALL_SHEETS.action: show_all_sheets,
    }
    for button in catalogue.DECIDING:
        found[button.action] = partial(_decide, button.action)
    for new in catalogue.new_workbooks():
        found[new.button.action] = partial(new_workbook, new.kind, new.with_example)
    for example in catalogue.new_examples():
        found[example.button.action] = partial(new_example, example)
    for started in catalogue.new_from_roster():
        found[started.button.action] = partial(start_from_roster, started)
    for each in catalogue.calculations():
        if each.writes_document:
            found[each.button.action] = partial(draft_document, each)
        elif each.closes_round:
            found[each.button.action] = partial(_close_round, each)
        elif each.saves_apart:
            found[each.button.action] = partial(save_apart, each)
        else:
            found[each.button.action] = partial(calculate, each)
    return found


def _decide(action: str, click: Click) -> str:
    from claustro.buttons.deciding import ACTIONS  # it loads the whole workbook of posts

    return ACTIONS[action](click)


def _close_round(calculation: catalogue.Calculation, click: Click) -> str:
    from claustro.buttons.closing import close_round  # it loads Asignar cargos

    return close_round(calculation, click)


def perform(action: str, click: Click) -> str:
    """Do what the button does, and return its message, or nothing."""
    act = actions().get(action)
    if act is None:
        return "Esta versión de Claustro no tiene ese botón."
    try:
        message = _act_or_offer(action, act, click)
    except (Refusal, FileError) as refusal:
        message = str(refusal)
    except Exception as error:
        phrases = click.spreadsheet.phrases
        message = failure_message(error, f"button {action}", phrases, bool(click.changes))
    return "\n\n".join([*click.changes, message]).strip()


def _act_or_offer(action: str, act: Callable[[Click], str], click: Click) -> str:
    try:
        return act(click)
    except WrongWorkbook as refusal:
        from claustro.buttons.right_workbook import offer_workbook

        return offer_workbook(action, refusal, click)


def failure_message(
    error: Exception, activity: str, phrases: Phrases, has_changed_data: bool = False
) -> str:
    """Log an unforeseen error, and return what to tell the user."""
    data = "Sus demás datos" if has_changed_data else "Sus datos"
    return (
        f"Claustro no pudo terminar ({type(error).__name__}). {data} no han cambiado. "
        "Salga de cualquier celda que esté editando y vuelva a intentarlo. Si se repite, "
        f"{phrases.run_check}.\n\n{fault_log.record(error, activity)}"
    )
