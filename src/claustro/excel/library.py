"""xlwings, without its exit handlers. Every other module takes it from here."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from claustro.excel import com_cache, exit_handlers

if sys.platform == "win32":
    com_cache.use_own()


@contextmanager
def _hiding(module: str) -> Iterator[None]:
    """Make a module that has not been imported yet look absent."""
    modules: dict[str, Any] = sys.modules
    is_hidden = modules.setdefault(module, None) is None
    try:
        yield
    finally:
        if is_hidden:
            del modules[module]


# xlwings imports pandas if it finds it, and every click would wait for that.
with _hiding("pandas"):
    import xlwings as xw
    from xlwings.conversion import Accessor, Pipeline

__all__ = ["Accessor", "Pipeline", "xw"]

exit_handlers.disarm()
