"""Reading and writing whole files, with failures in plain Spanish."""

import errno
import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path

from claustro.tables.limits import LARGEST_FILE, too_heavy
from claustro.tables.problems import FileError


def read_bytes(path: Path, limit: int = LARGEST_FILE) -> bytes:
    try:
        if path.stat().st_size > limit:
            raise too_heavy(path.name, limit)
        return path.read_bytes()
    except OSError as error:
        raise unreadable(path, error) from error


def unreadable(path: Path, error: OSError) -> FileError:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return FileError(f"No se encuentra «{path}». Compruebe el nombre y la carpeta.")
    return FileError(
        f"No se puede leer «{path}». Ciérrelo si otro programa lo está usando, "
        "y compruebe que tiene permiso para abrirlo."
    )


def write_whole(path: Path, content: bytes) -> None:
    """Write beside the target, then rename: a failure leaves what was there."""
    draft = path.with_name(f".claustro-{os.urandom(6).hex()}.tmp")
    try:
        if _is_open_elsewhere(path):
            raise _in_use(path)
        with draft.open("xb") as file:
            if path.exists():
                shutil.copymode(path, draft)  # the report holds personal data
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        try:
            draft.replace(path)
        except PermissionError as error:
            raise _in_use(path) from error
    except OSError as error:
        raise unwritable(path, error) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _is_open_elsewhere(path: Path) -> bool:
    """Windows refuses to replace an open file. Elsewhere, only a marker beside it tells."""
    markers = (f"~${path.name}", f".~lock.{path.name}#")
    return (
        sys.platform != "win32"
        and path.exists()
        and any(path.with_name(marker).exists() for marker in markers)
    )


def _in_use(path: Path) -> FileError:
    return FileError(
        f"No se puede reemplazar «{path.name}»: parece estar abierto en Excel o en otro programa. "
        "Ciérrelo y vuelva a intentarlo."
    )


def unwritable(path: Path, error: OSError) -> FileError:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        reason = "la carpeta no existe. Créela o elija otra."
    elif error.errno in (errno.ENOSPC, errno.EFBIG, getattr(errno, "EDQUOT", None)):
        reason = "no queda espacio en el disco. Libere espacio y vuelva a intentarlo."
    else:
        reason = "el sistema no lo permite. Elija otro nombre u otra carpeta."
    return FileError(f"No se puede escribir «{path}»: {reason}")
