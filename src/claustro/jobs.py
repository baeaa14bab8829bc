"""The jobs by name. Each is imported only when asked for, since start-up is waiting time."""

from collections.abc import Collection
from importlib import import_module

from claustro.tables.job import Job, Task

MODULES = {
    "cargos": "claustro.allocation.job",
    "metas": "claustro.faculty.job",
    "personal": "claustro.workforce.job",
    "modelo": "claustro.matrix.job",
}


def load(name: str) -> Job:
    job: Job = import_module(MODULES[name]).JOB
    return job


def is_sheet_name(name: str) -> bool:
    return any(load(kind).has_sheet(name) for kind in MODULES)


def recognising(sheet_names: Collection[str]) -> str | None:
    """The job that these sheets are for."""
    best = max(MODULES, key=lambda name: load(name).recognises(sheet_names))
    return best if load(best).recognises(sheet_names) else None


def meant_instead(job: Task, sheet_names: Collection[str]) -> Job | None:
    """Another job, where the sheets are its and none is this one's."""
    other = None if not job.sheets or job.recognises(sheet_names) else recognising(sheet_names)
    return None if other is None else load(other)
