"""The jobs. A job's code is imported only when it is needed, since start-up is waiting time."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from claustro.jobs.manifest import FromRoster, Manifest, OtherExample

if TYPE_CHECKING:
    from claustro.faculty.records.roster_files import Rosters
    from claustro.jobs.task import Checked, Job, Started, Task, Template
    from claustro.tables.grid import Source

ROSTER_KIND = "cargos"  # the workbook from which others can be started
FOLDERS = [
    "allocation",
    "closing",
    "projection",
    "rule_review",
    "calibration",
    "live_workbook",
    "teaching",
    "fis_evaluation",
    "goal_plan",
    "workforce",
    "linear_model",
]


class OtherJob(NamedTuple):
    button: str
    command: str


def manifests() -> list[Manifest]:
    """Return every job's manifest, in the order of `FOLDERS`."""
    return [import_module(f"{__name__}.{folder}.manifest").MANIFEST for folder in FOLDERS]


def by_kind() -> dict[str, Manifest]:
    """Return the jobs that have a workbook of their own, by its kind."""
    return {each.workbook.name: each for each in manifests() if each.workbook}


def load(kind: str) -> "Job":
    """Import and return the main job of a kind of workbook, such as "cargos"."""
    manifest = by_kind()[kind]
    job: Job = manifest.load(manifest.entries[0].task)
    return job


def template(kind: str, with_example: bool) -> "Template":
    """Return a new workbook of this kind, blank or with its example."""
    return replace(load(kind).template(with_example), kind=kind)


def other_examples() -> list[tuple[str, OtherExample]]:
    """Return the examples besides each kind's main one, each with its kind."""
    kinds = (each.workbook for each in manifests() if each.workbook)
    return [(kind.name, example) for kind in kinds for example in kind.other_examples]


def other_template(kind: str, example: OtherExample) -> "Template":
    """Return a new workbook of this kind that holds the example."""
    made: Template = by_kind()[kind].load(example.template)()
    return replace(made, kind=kind)


def from_roster() -> dict[str, FromRoster]:
    """Return the kinds of workbook that can be started from the roster."""
    kinds = (each.workbook for each in manifests() if each.workbook)
    return {kind.name: kind.from_roster for kind in kinds if kind.from_roster}


def start(kind: str, rosters: "Rosters") -> "Started":
    """Return a workbook of this kind, filled in as far as the rosters allow. Raises InputError."""
    started: Started = by_kind()[kind].load(from_roster()[kind].start)(rosters)
    return replace(started, template=replace(started.template, kind=kind))


def check(kind: str, sources: Sequence["Source"]) -> "Checked":
    """Check a workbook for its own job, and warn of what would stop the others that use it.

    Raises InputError if its own job cannot run.
    """
    checked = load(kind).check(sources)
    warnings = list(checked.warnings)
    for manifest in manifests():
        if reference := manifest.checks.get(kind):
            warnings += manifest.load(reference)(sources)
    return replace(checked, warnings=warnings)


def is_sheet_name(name: str) -> bool:
    """Return whether any kind of workbook has a sheet of this name."""
    return any(load(kind).has_sheet(name) for kind in by_kind())


def kind_of(sources: Sequence["Source"]) -> str | None:
    """Return the kind that a workbook states, or else the one that its sheets suggest."""
    from claustro.jobs.stated_kind import stated_kind
    from claustro.tables.reading.equivalences import sheet_names

    names, stated = sheet_names(sources), stated_kind(sources)
    if stated in by_kind() and load(stated).recognises(names):
        return stated
    return _most_like(names)


def meant_instead(task: "Task", sheet_names: Collection[str]) -> OtherJob | None:
    """Return the job that these sheets belong to, if the task has none of them."""
    if not task.sheets or task.recognises(sheet_names):
        return None
    kind = _most_like(sheet_names)
    if kind is None:
        return None
    entry = by_kind()[kind].entries[0]
    return OtherJob(entry.button.label, entry.command)


def _most_like(sheet_names: Collection[str]) -> str | None:
    best = max(by_kind(), key=lambda kind: load(kind).recognises(sheet_names))
    return best if load(best).recognises(sheet_names) else None
