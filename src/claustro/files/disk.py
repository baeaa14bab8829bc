"""Reading and writing whole files, with failures in plain Spanish."""

import errno
import os
import shutil
import stat
import sys
import time
from contextlib import suppress
from pathlib import Path

from claustro.scratch import discard
from claustro.tables.limits import LARGEST_FILE, too_heavy
from claustro.tables.problems import FileError
from claustro.tables.sentence import say

_DRAFTS = ".claustro-????????????.tmp"
_LONGEST_WRITE = 3600  # seconds; an older draft is no other run's work in progress
_INVALID_NAME = 123  # Windows' error for a name with * or ?, such as a pattern that matched nothing


def read_bytes(path: Path, limit: int = LARGEST_FILE) -> bytes:
    """Return a file's contents. Raises FileError if it is unreadable or larger than `limit`."""
    try:
        if path.stat().st_size > limit:
            raise too_heavy(path.name, limit)
        return path.read_bytes()
    except OSError as error:
        raise unreadable(path, error) from error


def unreadable(path: Path, error: OSError) -> FileError:
    """Return the error that tells the user why a file could not be read."""
    is_impossible = getattr(error, "winerror", None) == _INVALID_NAME
    if is_impossible or isinstance(error, FileNotFoundError | NotADirectoryError):
        return FileError(say("No se encuentra «{}». Compruebe el nombre y la carpeta.", path))
    return FileError(
        say(
            "No se puede leer «{}». Ciérrelo si otro programa lo está usando, "
            "y compruebe que tiene permiso para abrirlo.",
            path,
        )
    )


def write_whole(path: Path, content: bytes) -> None:
    """Write beside the target, then rename: a failure leaves what was there."""
    draft = path.with_name(f".claustro-{os.urandom(6).hex()}.tmp")
    _discard_abandoned_drafts(path.parent)
    try:
        if _is_open_elsewhere(path):
            raise _in_use(path)
        if _is_read_only(path):
            raise FileError(
                f"No se puede reemplazar «{path.name}»: es de solo lectura. Quite esa protección "
                "en las propiedades del archivo, o cámbiele el nombre, y vuelva a intentarlo."
            )
        with draft.open("xb") as file:
            if path.exists():
                shutil.copymode(path, draft)  # the report holds personal data
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        try:
            draft.replace(path)
        except PermissionError as error:
            if path.is_file():
                raise _in_use(path) from error
            raise
    except OSError as error:
        raise unwritable(path, error) from error
    finally:
        discard(draft)


def _discard_abandoned_drafts(folder: Path) -> None:
    """Remove the drafts of runs that were killed while writing."""
    with suppress(OSError):
        for draft in folder.glob(_DRAFTS):
            is_old = time.time() - draft.stat().st_mtime > _LONGEST_WRITE
            if is_old and draft.is_file():
                discard(draft)


def _is_read_only(path: Path) -> bool:
    """Tell whether the file is write-protected.

    Only Windows would refuse to replace it, but its owner meant the same on any system.
    """
    if not path.is_file():
        return False
    return not (path.stat().st_mode & stat.S_IWUSR and os.access(path, os.W_OK))


def _is_open_elsewhere(path: Path) -> bool:
    """Tell whether a spreadsheet has left its marker beside the file.

    On Windows no marker is needed, since the system refuses to replace an open file.
    """
    markers = (f"~${path.name}", f".~lock.{path.name}#")
    return (
        sys.platform != "win32"
        and path.exists()
        and any(path.with_name(marker).exists() for marker in markers)
    )


def _in_use(path: Path) -> FileError:
    return FileError(
        f"No se puede reemplazar «{path.name}»: parece estar abierto en algún programa. "
        "Ciérrelo y vuelva a intentarlo. Si no lo está, compruebe que tiene permiso para cambiarlo."
    )


def unwritable(path: Path, error: OSError) -> FileError:
    """Return the error that tells the user why a file could not be written."""
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        reason = "la carpeta no existe. Créela o elija otra."
    elif error.errno in (errno.ENOSPC, errno.EFBIG, getattr(errno, "EDQUOT", None)):
        reason = "no queda espacio en el disco. Libere espacio y vuelva a intentarlo."
    else:
        reason = "el sistema no lo permite. Elija otro nombre u otra carpeta."
    return FileError(f"No se puede escribir «{path}»: {reason}")
