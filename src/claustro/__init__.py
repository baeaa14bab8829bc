"""Claustro: decide and defend the allocation of teaching positions.

The names in `__all__` are the public API. Every submodule is internal.
"""

from claustro.api import allocate, design, plan, solve
from claustro.tables.problems import FileError, InputError, Problem

__version__ = "0.1.0"
__all__ = [
    "FileError",
    "InputError",
    "Problem",
    "__version__",
    "allocate",
    "design",
    "plan",
    "solve",
]
