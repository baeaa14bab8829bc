"""Where each button stands: the round first and in its order, and the rest in menus."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from claustro.buttons import catalogue
from claustro.jobs.manifest import Button, Group


@dataclass(frozen=True, kw_only=True)
class Menu:
    name: str  # letters only
    label: str
    icon: str
    tip: str
    items: Sequence["Button | Menu"]

    @property
    def own_button(self) -> Button | None:
        """Return the button that gives the menu its name, which the ribbon offers at one click."""
        first = self.items[0]
        return first if isinstance(first, Button) and first.label == self.label else None


@dataclass(frozen=True)
class Section:
    name: str  # letters only
    label: str
    items: Sequence[Button | Menu]
    is_prominent: bool = False  # its buttons are large in the ribbon


def sections() -> list[Section]:
    planning: list[Button | Menu] = [
        _menu_of("Teaching", _in(Group.TEACHING)),
        _menu_of("Years", [*_in(Group.FUTURE), *_in(Group.FUTURE_EXTRAS)]),
        *_in(Group.STAFF),
    ]
    return [
        Section("Round", "La ronda de cargos", _round(), is_prominent=True),
        Section("Review", "Revisar el reparto", [catalogue.VALIDATE, _defence(), _policy()]),
        Section("Planning", "Planificar", planning),
        Section("Sheets", "Hojas", catalogue.SHEET_BUTTONS),
        Section("Support", "Más", [_expert(), catalogue.HELP]),
    ]


def toolbar() -> list[list[Button | Menu]]:
    """Return the groups of LibreOffice's toolbar, which has one row."""
    return [_round(), [catalogue.VALIDATE], [*catalogue.SHEET_BUTTONS], [catalogue.HELP]]


def paths() -> dict[Button, tuple[str, ...]]:
    """Return the labels that lead to each button, its own last."""
    return dict(_paths([item for section in sections() for item in section.items], ()))


def _paths(
    items: Sequence[Button | Menu], above: tuple[str, ...]
) -> Iterator[tuple[Button, tuple[str, ...]]]:
    for item in items:
        if isinstance(item, Menu):
            yield from _paths(item.items, (*above, item.label))
        else:
            yield item, (*above, item.label)


def _round() -> list[Button | Menu]:
    allocate, *afterwards = _in(Group.ALLOCATE)
    return [_new(), catalogue.IMPORT, allocate, catalogue.AGREEMENTS, *afterwards]


def _new() -> Menu:
    cases = [each.button for each in catalogue.new_workbooks() if each.is_published]
    published = Menu(
        name="Published",
        label="Casos publicados",
        icon="FileOpen",
        tip="Los casos con los que sus autores presentaron cada modelo.",
        items=cases,
    )
    usual = [button for button, _ in catalogue.new_buttons() if button not in cases]
    return Menu(
        name="New",
        label="Nuevo libro",
        icon="FileNew",
        tip="Crea un libro con las hojas, las listas y las reglas que Claustro necesita.",
        items=[*usual, published],
    )


def _defence() -> Menu:
    return Menu(
        name="Defence",
        label="Defender el reparto",
        icon="ReviewAcceptChange",
        tip="Responde a las preguntas del consejo, y le permite comprobar los números.",
        items=[*_in(Group.DEFEND), catalogue.VERIFY],
    )


def _policy() -> Menu:
    return Menu(
        name="Policy",
        label="Ajustar la política",
        icon="ControlProperties",
        tip="Elige y compara las políticas que dan la prioridad de cada departamento.",
        items=[
            catalogue.BAREMO,
            catalogue.PAPER_POLICY,
            *_in(Group.POLICY),
            catalogue.COSTS_AND_GRANTED,
        ],
    )


def _expert() -> Menu:
    return Menu(
        name="Expert",
        label="Avanzado",
        icon="FunctionWizard",
        tip="Revisa y calibra las reglas, resuelve cualquier modelo lineal, o guarda el de este "
        "libro para otro programa.",
        items=[*_in(Group.EXPERT), catalogue.EXPORT],
    )


def _menu_of(name: str, buttons: Sequence[Button]) -> Menu:
    """Return a menu that is named after its first button."""
    first = buttons[0]
    return Menu(name=name, label=first.label, icon=first.icon, tip=first.tip, items=buttons)


def _in(group: Group) -> list[Button]:
    return [each.button for each in catalogue.calculations() if each.button.group is group]
