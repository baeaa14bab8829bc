"""The wrappers that pywin32 generates from Excel's type library.

By default all of a user's programs share them, in the temporary folder. Disk cleaners delete a
part, and every call to Excel then fails until someone finds that folder. So Claustro keeps its
own, checks them at each start, and starts afresh if they are damaged.
"""

import shutil
import sys
from importlib import import_module, invalidate_caches
from pathlib import Path
from typing import Any

from claustro.files.folders import cache_folder

_GENERATED = "win32com.gen_py"


def use_own() -> None:
    """Point pywin32 at Claustro's cache. Call it before anything imports `win32com.client`."""
    folder = _root() / f"{sys.version_info.major}.{sys.version_info.minor}"
    win32com: Any = import_module("win32com")
    win32com.__gen_path__ = str(folder)
    win32com.gen_py.__path__ = [str(folder)]
    if not _is_sound():
        _start_afresh()


def clear() -> None:
    shutil.rmtree(_root(), ignore_errors=True)


def _root() -> Path:
    return cache_folder() / "com"


def _is_sound() -> bool:
    try:
        gencache = import_module("win32com.client.gencache")
        for library in {*gencache.clsidToTypelib.values(), *gencache.GetGeneratedInfos()}:
            # A generated module ends with this table, so a module that has it is complete.
            if not hasattr(gencache.GetModuleForTypelib(*library), "NamesToIIDMap"):
                return False
    except Exception:
        return False
    return True


def _start_afresh() -> None:
    clear()
    for name in list(sys.modules):
        if name.startswith(f"{_GENERATED}."):
            del sys.modules[name]
    invalidate_caches()
    import_module("win32com.client.gencache").Rebuild(verbose=0)
