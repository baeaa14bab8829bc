"""Where a report may be written: never over an input, nor over anything a user has saved."""

import zipfile
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path
from xml.etree import ElementTree

from claustro.files.disk import unwritable
from claustro.files.readers.formats import WORKBOOK_SUFFIXES
from claustro.tables.problems import FileError

REPORT_CATEGORY = "Informe de Claustro"
DOCUMENT_SUFFIX = ".docx"
HOW_TO_NAME = "El nombre se indica con --salida."


def check_extension(path: Path) -> None:
    """Raise FileError unless the name ends in .xlsx."""
    if path.suffix.lower() != ".xlsx":
        raise FileError(f"El nombre «{path}» debe terminar en .xlsx.")


def is_free(path: Path) -> bool:
    """Tell whether writing there would lose nothing: there is no file, or an empty one."""
    try:
        return not path.exists() or (path.is_file() and path.stat().st_size == 0)
    except OSError as error:
        raise unwritable(path, error) from error


def check_report_path(path: Path, inputs: Sequence[Path]) -> None:
    """Raise FileError unless the path is free, or holds an untouched report that is no input."""
    check_extension(path)
    if is_free(path):
        return
    if any(file.exists() and path.samefile(file) for file in inputs):
        raise FileError(f"«{path}» es un archivo de entrada. Elija otro nombre.", HOW_TO_NAME)
    if not _is_untouched_report(path):
        raise FileError(
            f"«{path}» ya existe y no es un informe de Claustro, o se ha modificado después. "
            "Para no perder nada, no se reemplaza: bórrelo o elija otro nombre.",
            HOW_TO_NAME,
        )


def check_document_path(path: Path) -> None:
    """Raise FileError unless it is a .docx that is free, or is ours and nobody has saved since."""
    if path.suffix.lower() != DOCUMENT_SUFFIX:
        raise FileError(f"El nombre «{path}» debe terminar en {DOCUMENT_SUFFIX}.")
    if not is_free(path) and not _is_untouched_report(path):
        raise FileError(
            f"«{path}» ya existe y no es un documento de Claustro, o se ha modificado después. "
            "Para no perder nada, no se reemplaza: bórrelo o elija otro nombre."
        )


def default_report_path(entries: Sequence[Path], inputs: Sequence[Path], label: str) -> Path:
    """Return the first name that a report may take beside the workbook or the folder.

    With several CSV files, it goes among them.
    """
    workbooks = [entry for entry in entries if entry.suffix.lower() in WORKBOOK_SUFFIXES]
    first = (workbooks or entries)[0]
    if first.is_dir():
        first = first.resolve()
        stem = f"{first.name} - {label}"
    else:
        is_named = len(entries) == 1 or len(workbooks) == 1
        stem = f"{first.stem} - {label}" if is_named else label
    return next(
        path
        for path in numbered(first.parent, stem)
        if is_free(path) or (_is_untouched_report(path) and not any(map(path.samefile, inputs)))
    )


def numbered(folder: Path, stem: str) -> Iterator[Path]:
    """Yield «stem.xlsx», «stem (2).xlsx» and so on, without end."""
    yield folder / f"{stem}.xlsx"
    yield from (folder / f"{stem} ({number}).xlsx" for number in count(2))


def _is_untouched_report(path: Path) -> bool:
    """Tell whether the file is a report of ours that nobody has saved since.

    Saving again changes the time of modification, the last author or the zip's own dates.
    """
    found, is_as_packed = _properties(path)
    return (
        is_as_packed
        and found.get("category") == REPORT_CATEGORY
        and found.get("creator") == found.get("lastModifiedBy")
        and found.get("created") == found.get("modified")
    )


def is_claustros(path: Path) -> bool:
    """Tell whether the file began as a report or a workbook of ours, saved since or not."""
    found, _ = _properties(path)
    return (found.get("category") or "").endswith(" de Claustro")


def _properties(path: Path) -> tuple[dict[str, str | None], bool]:
    """Return a workbook's core properties, and whether its zip has the dates that we gave it."""
    try:
        with zipfile.ZipFile(path) as archive:
            core = ElementTree.fromstring(archive.read("docProps/core.xml"))
            is_as_packed = all(entry.date_time[0] == 1980 for entry in archive.infolist())
    except Exception:  # whatever cannot be read is not ours
        return {}, False
    return {element.tag.rpartition("}")[2]: element.text for element in core}, is_as_packed
