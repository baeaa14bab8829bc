"""The jobs by name. Each is imported only when asked for, since start-up is waiting time."""

from importlib import import_module

from claustro.tables.job import Job

MODULES = {"cargos": "claustro.allocation.job"}


def load(name: str) -> Job:
    job: Job = import_module(MODULES[name]).JOB
    return job
