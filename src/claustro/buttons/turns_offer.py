"""Offering to change the constants, so that posts are given by turns."""

from claustro.buttons.constants_edit import OpenConstants, version_notice
from claustro.buttons.host import Click, Refusal
from claustro.faculty.parameters import CONSTANTS
from claustro.faculty.posts.terms import settings_for_turns
from claustro.tables.grid import shown
from claustro.tables.schema.sheet import by_key
from claustro.tables.text import label_key


def offer_turns(click: Click, reason: str) -> bool:
    """Ask, if any constant must change, and change it on a yes. Return whether it was changed.

    Nothing is asked if the sheet would not take the change. Raises Refusal if writing fails.
    """
    try:
        constants = OpenConstants(click)
        constants.require_sound()
        settings = settings_for_turns(constants.values)
        if not settings or CONSTANTS not in constants.book:
            return False
        changes = constants.plan(settings, raises_version=True)
    except Refusal:  # the caller says what to change by hand
        return False
    parameters = by_key(CONSTANTS.parameters)
    lines = [f"{reason} Claustro puede cambiar en Constantes:"]
    for name, value in settings.items():
        present = shown(constants.values.get(parameters[label_key(name)]))
        lines.append(f"· «{name}»: de «{present}» a «{value}».")
    lines += version_notice(changes)
    lines.append(
        "\nLa hoja Resultados dará las mismas cifras, pero los cargos enteros de cada departamento "
        "pueden cambiar. ¿Hacer el cambio?"
    )
    if not click.confirm("\n".join(lines)):
        return False
    constants.change(settings, raises_version=True)
    return True
