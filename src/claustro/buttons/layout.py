"""Where each button stands: under the user's question, with the expert tools in menus."""

from collections.abc import Sequence
from dataclasses import dataclass

from claustro.buttons import catalogue
from claustro.jobs.manifest import Button, Group


@dataclass(frozen=True, kw_only=True)
class Menu:
    name: str  # letters only
    label: str
    icon: str
    tip: str
    buttons: Sequence[Button]


@dataclass(frozen=True)
class Section:
    name: str  # letters only
    label: str
    items: Sequence[Button | Menu]


def main_button() -> Button:
    """Return the button that stands first, and largest."""
    return _in(Group.ALLOCATE)[0]


def sections() -> list[Section]:
    new = Menu(
        name="New",
        label="Nuevo libro",
        icon="FileNew",
        tip="Crea un libro con las hojas, las listas y las reglas que Claustro necesita.",
        buttons=[button for button, _ in catalogue.new_buttons()],
    )
    defence = Menu(
        name="Defence",
        label="Defender el reparto",
        icon="ReviewAcceptChange",
        tip="Responde a las preguntas del consejo, y le permite comprobar los números.",
        buttons=[*_in(Group.DEFEND), catalogue.VERIFY],
    )
    policy = Menu(
        name="Policy",
        label="Ajustar la política",
        icon="ControlProperties",
        tip="Elige, revisa y ajusta la política que da la prioridad de cada departamento.",
        buttons=[
            catalogue.BAREMO,
            catalogue.PAPER_POLICY,
            *_in(Group.POLICY),
            catalogue.COSTS_AND_GRANTED,
        ],
    )
    teaching = Menu(
        name="TeachingExtras",
        label="Guardar docencia",
        icon="FileSave",
        tip="Conserva el reparto de la docencia, o lo guarda sin nombres.",
        buttons=_in(Group.TEACHING_EXTRAS),
    )
    expert = Menu(
        name="Expert",
        label="Otros modelos",
        icon="FunctionWizard",
        tip="Resuelve cualquier modelo lineal, o guarda el de este libro para otro programa.",
        buttons=[*_in(Group.EXPERT), catalogue.EXPORT],
    )
    allocate, *afterwards = _in(Group.ALLOCATE)
    posts: list[Button | Menu] = [allocate, catalogue.AGREEMENTS, *afterwards, defence, policy]
    return [
        Section("Posts", "¿A quién van los cargos?", posts),
        Section("Data", "¿Con qué datos?", [new, catalogue.IMPORT, catalogue.VALIDATE]),
        Section("Teaching", "¿Quién dicta qué?", [*_in(Group.TEACHING), teaching]),
        Section("Years", "¿Qué pasará después?", _in(Group.FUTURE)),
        Section("Staff", "¿Qué plantilla conviene?", [*_in(Group.STAFF), expert]),
        Section("Support", "Ayuda", [catalogue.HELP]),
    ]


def _in(group: Group) -> list[Button]:
    return [each.button for each in catalogue.calculations() if each.button.group is group]
