"""The buttons that set up a workbook of posts for the council: its policy and its sheets."""

from collections.abc import Callable, Sequence

from claustro import jobs
from claustro.buttons import catalogue
from claustro.buttons.computing import calculate_task
from claustro.buttons.constants_edit import OpenConstants, Settings
from claustro.buttons.freshness import mark_stale
from claustro.buttons.host import Click
from claustro.buttons.input_sheets import add_sheets, check_room
from claustro.buttons.open_book import WrongWorkbook, kind_of, sources_of
from claustro.buttons.result_sheets import ResultSheets
from claustro.buttons.result_tabs import WITH_AGREEMENTS
from claustro.buttons.turns_offer import offer_turns
from claustro.faculty import parameters
from claustro.faculty.posts.terms import how_to_use_turns, settings_for_turns
from claustro.faculty.sheets import decision, methods
from claustro.files import fault_log
from claustro.tables.grid import shown
from claustro.tables.schema.sheet import Sheet
from claustro.tables.schema.table import Table
from claustro.tables.text import listed

BAREMO = {
    methods.INFERENCE.name: methods.BAREMO,
    parameters.SHARING.name: parameters.PROPORTIONAL,
}
PAPER_POLICY = {
    methods.INFERENCE.name: methods.MAMDANI,
    parameters.SHARING.name: parameters.BY_PRIORITY,
}
_NEEDS_TURNS = "Los acuerdos solo se pueden aplicar si los cargos se dan por turnos."


def use_baremo(click: Click) -> str:
    return _allocate_with(BAREMO, _constants_of(click), click, raises_version=True)


def use_paper_policy(click: Click) -> str:
    constants = _constants_of(click)
    message = _allocate_with(PAPER_POLICY, constants, click, raises_version=False)
    if guarantee := constants.values[parameters.GUARANTEE]:
        message += (
            f"\n«{parameters.GUARANTEE.name}» sigue en {shown(guarantee)} %. El artículo no "
            "garantiza nada: para repartir como él, póngalo en 0."
        )
    return message.strip()


def open_agreements(click: Click) -> str:
    """Show Acuerdos, adding it if it is missing, and offer the turns that it needs."""
    (sheet,) = _ensure_sheets([decision.AGREEMENTS], click)
    with fault_log.tolerated("showing the turns"):
        for result in ResultSheets(click).find_all(WITH_AGREEMENTS):
            click.book.unhide(result)
    _show(sheet, click)
    remarks = []
    values = OpenConstants(click).values
    if settings_for_turns(values) and not offer_turns(click, _NEEDS_TURNS):
        remarks.append(f"{_NEEDS_TURNS} {how_to_use_turns(values)}")
    if click.changes:
        mark_stale(click, sources_of(click))
        remarks.append("Escriba cada acuerdo en una fila, con su motivo, y pulse Asignar cargos.")
    return "\n\n".join(remarks)


def open_costs_and_granted(click: Click) -> str:
    """Show Costo de los cargos, adding it and Otorgados if they are missing."""
    costs, granted = _ensure_sheets([decision.COSTS, decision.GRANTED], click)
    _show(granted, click)
    _show(costs, click)
    return (
        f"Escriba en «{costs}» lo que cuesta al año cada dedicación, y en «{granted}», los cargos "
        "de rondas anteriores que siguen en concurso. Las dos son opcionales."
    )


ACTIONS: dict[str, Callable[[Click], str]] = {
    catalogue.BAREMO.action: use_baremo,
    catalogue.PAPER_POLICY.action: use_paper_policy,
    catalogue.AGREEMENTS.action: open_agreements,
    catalogue.COSTS_AND_GRANTED.action: open_costs_and_granted,
}


def _constants_of(click: Click) -> OpenConstants:
    kind = kind_of(sources_of(click))
    if kind != jobs.ROSTER_KIND:
        raise WrongWorkbook(f"Ese botón es para un libro de cargos, y este es de {kind}.")
    return OpenConstants(click)


def _allocate_with(
    policy: Settings, constants: OpenConstants, click: Click, raises_version: bool
) -> str:
    constants.change(policy, raises_version)
    already = ""
    if not click.changes:
        values = listed([f"«{name}» en «{value}»" for name, value in policy.items()])
        already = f"El libro ya tenía {values}."
    message = calculate_task(jobs.load(jobs.ROSTER_KIND), {}, click)
    return f"{already}\n{message}".strip()


def _ensure_sheets(sheets: Sequence[Sheet], click: Click) -> list[str]:
    """Add those that are missing, and return what the workbook calls each. Raises Refusal."""
    constants = _constants_of(click)
    book = constants.book
    if missing := [sheet for sheet in sheets if sheet not in book]:
        check_room(click, [sheet.name for sheet in missing])
        # First, since an older release would calculate as if these sheets were not there.
        constants.change({}, raises_version=True)
        add_sheets(click, [Table.of(sheet, []) for sheet in missing])
    return [sheet.name if sheet in missing else book.sources_of(sheet)[0].name for sheet in sheets]


def _show(sheet: str, click: Click) -> None:
    with fault_log.tolerated("showing a sheet of data"):
        click.book.unhide(sheet)
        click.book.show(sheet)
