"""Offering the workbook that a button needs, when it was pressed over another."""

from claustro import jobs
from claustro.buttons import catalogue
from claustro.buttons.host import Click
from claustro.buttons.open_book import WrongWorkbook, sources_of
from claustro.buttons.saving import new_workbook
from claustro.buttons.starting import start_from_roster
from claustro.faculty.records.sheets import PROFESSORS
from claustro.tables.reading.equivalences import sheet_names
from claustro.tables.text import label_key


def offer_workbook(action: str, refusal: WrongWorkbook, click: Click) -> str:
    """Make it if the user agrees: from the open roster where it can be, or else blank."""
    kind = _kind_for(action)
    if kind is None:
        return str(refusal)
    label = next(button.label for button, _ in catalogue.all_buttons() if button.action == action)
    need = f"{refusal}\n\n«{label}» necesita un libro de {kind}."
    starts = [new for new in catalogue.new_from_roster() if new.kind == kind]
    if starts and _has_roster(click):
        if not click.confirm(f"{need} ¿Crear uno con la nómina de este libro, que no cambiará?"):
            return ""
        return start_from_roster(next(new for new in starts if not new.takes_earlier), click)
    if not click.confirm(f"{need} ¿Crear uno en blanco?"):
        return ""
    return f"{new_workbook(kind, False, click)} Llénelo y vuelva a pulsar «{label}»."


def _kind_for(action: str) -> str | None:
    """Return the kind of workbook that the button is for, or None if it serves several."""
    for each in catalogue.calculations():
        if each.button.action == action and not each.entry.takes_system:
            return each.manifest.workbook.name if each.manifest.workbook else jobs.ROSTER_KIND
    if any(button.action == action for button in catalogue.DECIDING):
        return jobs.ROSTER_KIND
    return None


def _has_roster(click: Click) -> bool:
    sources = sources_of(click)
    if jobs.kind_of(sources) != jobs.ROSTER_KIND:
        return False
    return any(label_key(name) in PROFESSORS.spellings() for name in sheet_names(sources))
