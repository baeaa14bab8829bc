"""What a job declares of itself. The commands, the ribbon, Comprobar and the reference follow it.

Every command and every click reads all the manifests, so they import nothing but this module.
They name their code as «module:attribute», inside the job's own folder.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from claustro.jobs.task import Task


class Group(Enum):
    """What a button is for. `buttons/layout.py` gives each group its place."""

    ALLOCATE = auto()
    DEFEND = auto()
    POLICY = auto()
    TEACHING = auto()
    FUTURE = auto()
    FUTURE_EXTRAS = auto()
    STAFF = auto()
    EXPERT = auto()


@dataclass(frozen=True, kw_only=True)
class Button:
    action: str  # letters only; an installed add-in sends it, so it never changes
    label: str
    icon: str  # one of Office's imageMso names
    tip: str
    group: Group = Group.EXPERT


@dataclass(frozen=True, kw_only=True)
class Flag:
    """An option of a command, without a value. It sets a constant, or else asks for an analysis."""

    name: str
    help: str
    setting: tuple[str, str] | None = None  # a constant's name and value
    button: Button | None = None
    saves_apart: bool = False  # its button writes a file, and not in the open workbook


@dataclass(frozen=True, kw_only=True)
class Export:
    """The option that also writes a task's model for another program."""

    metavar: str
    help: str


MODEL_EXPORT = Export(
    metavar="F.mps|F.lp",
    help="Escribe además el modelo, para otro solver. Se puede repetir.",
)
POLICY_NOTE = "Un archivo .fis sustituye a Conjuntos y Reglas."
POLICY_EXPORT = Export(
    metavar="F.fis",
    help="Escribe además los conjuntos y las reglas, para MATLAB.",
)


@dataclass(frozen=True, kw_only=True)
class DocumentOption:
    """The option and the button that write a report's document for Word."""

    name: str  # of the option, and of the button's file; a masculine noun
    help: str
    button: Button


@dataclass(frozen=True, kw_only=True)
class Entry:
    """One task of a job, as a command and a button."""

    command: str
    help: str
    button: Button
    task: str = "job:JOB"
    with_analyses: str = ""  # a function from the names of some flags to the task
    flags: Sequence[Flag] = ()
    export: Export | None = None
    document: DocumentOption | None = None
    note: str = ""  # added to the help on what the command takes
    takes_system: bool = False  # `task` is then a function from a name and fuzzy systems
    saves_apart: bool = False  # its button writes a file, and not in the open workbook


@dataclass(frozen=True, kw_only=True)
class OtherExample:
    """A second example of a kind of workbook, as an option of «nuevo» and a button."""

    name: str  # of the option, and part of the file's
    help: str  # it follows «Con» and the kinds that have an example of this name
    template: str  # a function without arguments
    button: Button


@dataclass(frozen=True, kw_only=True)
class FromRoster:
    """How a kind of workbook is started from the records of Asignar cargos."""

    start: str  # a function from `Rosters` to `Started`
    tip: str
    earlier_tip: str = ""  # if it also takes an earlier year's roster


@dataclass(frozen=True, kw_only=True)
class WorkbookKind:
    """The kind of workbook that a job makes with Nuevo libro."""

    name: str  # in Spanish and lower case; workbooks state it, so it never changes
    action_suffix: str  # its buttons' actions are «blank» and «example», followed by this
    blank_tip: str
    example_tip: str
    published_label: str = ""  # if given, its example's button is under Casos publicados
    other_examples: Sequence[OtherExample] = ()
    from_roster: FromRoster | None = None


@dataclass(frozen=True, kw_only=True)
class Manifest:
    package: str
    entries: Sequence[Entry]  # the main one first
    workbook: WorkbookKind | None = None  # None if it works on other jobs' workbooks
    # By another job's kind of workbook: a function from its sheets to what would stop this job.
    checks: Mapping[str, str] = field(default_factory=dict)
    formulas: Sequence[str] = ()  # each is declared in formulas.py, and tried in rehearsal.py

    def load(self, reference: str) -> Any:
        """Import «module:attribute» from the job's folder."""
        module, _, attribute = reference.partition(":")
        return getattr(import_module(f"{self.package}.{module}"), attribute)

    def task(self, entry: Entry, flags: Collection[Flag] = ()) -> "Task":
        """Return the entry's task, with the analyses that these flags ask for."""
        analyses = [flag.name for flag in flags if flag.setting is None]
        task: Task = self.load(entry.with_analyses)(analyses) if analyses else self.load(entry.task)
        return task


def settings_of(flags: Collection[Flag]) -> dict[str, str]:
    """Return the constants that these flags set, by name."""
    return dict(flag.setting for flag in flags if flag.setting)
