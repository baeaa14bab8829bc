"""Every button: those that all workbooks share, and those that the jobs' manifests declare.

The ribbon, the VBA and Comprobar are made from this list. It imports nothing heavy.
"""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum

from claustro import jobs
from claustro.jobs.manifest import Button, Entry, Flag, Group, Manifest, OtherExample

# Raise it when the VBA changes in a way that an installed add-in must follow.
_ADDIN_REVISION = 2


class Needs(Enum):
    """What a button must have before Python starts. The VBA receives the value."""

    NOTHING = "nothing"
    WINDOW = "window"  # any workbook, through which Python finds the spreadsheet
    FILES = "files"  # files to import, and a window
    BOOK = "book"
    EARLIER = "earlier"  # the files of an earlier year's roster, and the workbook
    SYSTEM = "system"  # a .fis file, and the workbook


@dataclass(frozen=True)
class NewWorkbook:
    button: Button
    kind: str
    with_example: bool
    is_published: bool = False  # a paper's case, where another button offers a plainer example


@dataclass(frozen=True)
class NewExample:
    """A workbook with a job's other example."""

    button: Button
    kind: str
    example: OtherExample


@dataclass(frozen=True)
class NewFromRoster:
    """A workbook started from the open one, and perhaps from an earlier roster that is chosen."""

    button: Button
    kind: str
    takes_earlier: bool


@dataclass(frozen=True)
class Calculation:
    button: Button
    manifest: Manifest
    entry: Entry
    flag: Flag | None = None
    writes_document: bool = False

    @property
    def flags(self) -> list[Flag]:
        return [self.flag] if self.flag else []

    @property
    def closes_round(self) -> bool:
        return self.button.action == "closeRound"

    @property
    def saves_apart(self) -> bool:
        return self.entry.saves_apart or any(flag.saves_apart for flag in self.flags)


IMPORT = Button(
    action="import",
    label="Preparar datos",
    icon="ImportTextFile",
    tip="Crea un libro con los archivos que elija, tal como vienen, y propone cómo leerlos. Con el "
    "libro de otro período abierto, conserva sus equivalencias. También abre un modelo .mps, .lp "
    "o .fis. No cambia ningún libro abierto.",
)
EXPORT = Button(
    action="export",
    label="Exportar modelo",
    icon="ExportTextFile",
    tip="Guarda el modelo de este libro para otro programa: .fis en un libro de cargos; .mps y .lp "
    "en los demás.",
)
VALIDATE = Button(
    action="validate",
    label="Validar datos",
    icon="DataValidation",
    tip="Busca errores en los datos y dice si los resultados están al día.",
)
VERIFY = Button(
    action="verify",
    label="Verificar informe",
    icon="AcceptInvitation",
    tip="Repite el reparto con un cálculo independiente, y lo compara con los resultados de este "
    "libro.",
    group=Group.DEFEND,
)
BAREMO = Button(
    action="baremo",
    label="Usar el baremo",
    icon="AutoSum",
    tip="Pone en Constantes la Inferencia «Baremo» y el Reparto «proporcional», y asigna de nuevo. "
    "Cada indicador tiene un peso a la vista, y mejorar nunca cuesta un cargo.",
    group=Group.POLICY,
)
PAPER_POLICY = Button(
    action="paperPolicy",
    label="Usar la política del artículo",
    icon="Undo",
    tip="Pone en Constantes la Inferencia «Mamdani» y el Reparto «por prioridad», y asigna de "
    "nuevo, con los conjuntos y las reglas de este libro.",
    group=Group.POLICY,
)
AGREEMENTS = Button(
    action="agreements",
    label="Acuerdos",
    icon="ReviewTrackChanges",
    tip="Lleva a la hoja donde el consejo fija, garantiza o limita los cargos de un departamento o "
    "de una escuela. Si el libro no la tiene, la añade.",
    group=Group.ALLOCATE,
)
COSTS_AND_GRANTED = Button(
    action="costsAndGranted",
    label="Costos y cargos otorgados",
    icon="AccountingFormat",
    tip="Añade, si faltan, las hojas para el costo de los cargos y para los de rondas anteriores.",
    group=Group.POLICY,
)
DECIDING = (BAREMO, PAPER_POLICY, AGREEMENTS, COSTS_AND_GRANTED)  # they change the user's sheets
WORKINGS = Button(
    action="toggleWorkings",
    label="Ver u ocultar cálculos",
    icon="OutlineShowDetail",
    tip="Muestra las hojas con los cálculos de los que sale cada resultado. Si ya se ven, las "
    "oculta.",
)
TIDY = Button(
    action="tidySheets",
    label="Recoger hojas",
    icon="WindowHide",
    tip="Deja a la vista los resultados principales, los datos de los que salen y las hojas que "
    "usted añadió. Oculta las demás, y no borra nada.",
)
ALL_SHEETS = Button(
    action="showAllSheets",
    label="Mostrar todas las hojas",
    icon="WindowUnhide",
    tip="Muestra todas las hojas de Claustro: también las de datos opcionales y las de cálculos.",
)
SHEET_BUTTONS = (WORKINGS, TIDY, ALL_SHEETS)
HELP = Button(
    action="help",
    label="Ayuda",
    icon="Help",
    tip="Abre la guía de uso en el navegador. No necesita conexión.",
)


def new_workbooks() -> Iterator[NewWorkbook]:
    for manifest in jobs.manifests():
        if kind := manifest.workbook:
            blank = Button(
                action=f"blank{kind.action_suffix}",
                label=f"{kind.name.capitalize()}, en blanco",
                icon="FileNew",
                tip=kind.blank_tip,
            )
            example = Button(
                action=f"example{kind.action_suffix}",
                label=kind.published_label or f"{kind.name.capitalize()}, con ejemplo",
                icon="FileOpen",
                tip=kind.example_tip,
            )
            yield NewWorkbook(blank, kind.name, with_example=False)
            is_published = bool(kind.published_label)
            yield NewWorkbook(example, kind.name, with_example=True, is_published=is_published)


def new_examples() -> Iterator[NewExample]:
    for kind, example in jobs.other_examples():
        yield NewExample(example.button, kind, example)


def new_from_roster() -> Iterator[NewFromRoster]:
    for manifest in jobs.manifests():
        if (kind := manifest.workbook) and (declared := kind.from_roster):
            alone = Button(
                action=f"roster{kind.action_suffix}",
                label=f"{kind.name.capitalize()}, desde este libro de cargos",
                icon="Copy",
                tip=declared.tip,
            )
            yield NewFromRoster(alone, kind.name, takes_earlier=False)
            if declared.earlier_tip:
                compared = Button(
                    action=f"earlier{kind.action_suffix}",
                    label=f"{kind.name.capitalize()}, desde dos nóminas",
                    icon="DateAndTimeInsert",
                    tip=declared.earlier_tip,
                )
                yield NewFromRoster(compared, kind.name, takes_earlier=True)


def new_buttons() -> list[tuple[Button, Needs]]:
    """Return the buttons of Nuevo libro, with those of each kind of workbook together."""
    buttons = [(each.kind, each.button, Needs.WINDOW) for each in new_workbooks()]
    buttons += [(each.kind, each.button, Needs.WINDOW) for each in new_examples()]
    for each in new_from_roster():
        needs = Needs.EARLIER if each.takes_earlier else Needs.BOOK
        buttons.append((each.kind, each.button, needs))
    return [
        (button, needs) for kind in jobs.by_kind() for own, button, needs in buttons if own == kind
    ]


def calculations() -> Iterator[Calculation]:
    for manifest in jobs.manifests():
        for entry in manifest.entries:
            yield Calculation(entry.button, manifest, entry)
            for flag in entry.flags:
                if flag.button:
                    yield Calculation(flag.button, manifest, entry, flag)
            if entry.document:
                yield Calculation(entry.document.button, manifest, entry, writes_document=True)


def all_buttons() -> list[tuple[Button, Needs]]:
    """Return every button, with what it needs before Python starts."""
    buttons = new_buttons()
    buttons += [(IMPORT, Needs.FILES), (EXPORT, Needs.BOOK), (VALIDATE, Needs.BOOK)]
    for each in calculations():
        needs = Needs.SYSTEM if each.entry.takes_system else Needs.BOOK
        buttons.append((each.button, needs))
    buttons += [(button, Needs.BOOK) for button in (*DECIDING, *SHEET_BUTTONS)]
    return [*buttons, (VERIFY, Needs.BOOK), (HELP, Needs.NOTHING)]


def edition() -> str:
    """Return a code that an add-in sends with each click, and that differs if it is out of date."""
    actions = [button.action for button, _ in all_buttons()]
    formulas = [name for manifest in jobs.manifests() for name in manifest.formulas]
    return hashlib.sha256(repr([_ADDIN_REVISION, actions, formulas]).encode()).hexdigest()[:8]
