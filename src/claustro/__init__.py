"""Claustro: decide and defend the allocation of teaching positions.

The names in `__all__` are the public API. Every submodule is internal.
"""

from claustro.api import (
    allocate,
    assign_teaching,
    calibrate,
    close_round,
    design,
    frames,
    from_roster,
    live_workbook,
    plan,
    prepare,
    project,
    solve,
    verify,
)
from claustro.tables.problems import FileError, InputError, Problem
from claustro.version import __version__

__all__ = [
    "FileError",
    "InputError",
    "Problem",
    "__version__",
    "allocate",
    "assign_teaching",
    "calibrate",
    "close_round",
    "design",
    "frames",
    "from_roster",
    "live_workbook",
    "plan",
    "prepare",
    "project",
    "solve",
    "verify",
]
