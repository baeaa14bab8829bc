"""From the paths that a user names to the sheets in them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from claustro.files.destination import is_claustros
from claustro.files.disk import read_bytes, unreadable
from claustro.files.readers.csv import decode
from claustro.files.readers.formats import WORKBOOK_SUFFIXES, sheets_in
from claustro.tables.grid import Cell, Grid, Source
from claustro.tables.limits import LARGEST_MODEL
from claustro.tables.problems import FileError
from claustro.tables.sentence import joined, say
from claustro.tables.text import label_key

if TYPE_CHECKING:
    from claustro.engines.fuzzy.rules import System


class Inputs(NamedTuple):
    sources: list[Source]
    constants: Mapping[str, Cell]  # that a file sets without a sheet


def input_files(
    paths: Sequence[Path], is_sheet_name: Callable[[str], bool] = lambda name: False
) -> list[Path]:
    """List each file once.

    A folder stands for its CSV files, and for its workbooks that are named after a sheet.
    Raises FileError if a folder cannot be read, or holds no such file.
    """
    files: dict[Path, Path] = {}
    for path in paths:
        try:
            found = _in_folder(path, is_sheet_name) if path.is_dir() else [path]
            for file in found:
                files.setdefault(file.resolve(), file)
        except OSError as error:
            raise unreadable(path, error) from error
    return list(files.values())


def read_inputs(files: Sequence[Path], in_memory: Mapping[str, Sequence[Source]] = {}) -> Inputs:
    """Return the sheets of the files, and of the workbooks `in_memory` under their names.

    Among several inputs, each sheet says which it comes from. A .fis replaces any sheets of the
    policy in the others. Raises FileError if a file cannot be read, or several are .fis files.
    """
    systems = [file for file in files if file.suffix.lower() == ".fis"]
    workbooks = _read_workbooks([file for file in files if file not in systems])
    workbooks += in_memory.items()
    sources = [
        replace(source, file=name) if len(workbooks) > 1 else source
        for name, workbook in workbooks
        for source in workbook
    ]
    if not systems:
        return Inputs(sources, {})
    if len(systems) > 1:
        raise FileError("Hay varios archivos .fis. Indique solo el que deba usarse.")
    from claustro.faculty.policy.fis import imported

    policy, constants = imported(systems[0].name, read_fis(systems[0]), sources)
    replaced = {label_key(source.name) for source in policy}
    return Inputs([*(s for s in sources if label_key(s.name) not in replaced), *policy], constants)


def read_fis(path: Path) -> "list[System]":
    """Return a system for each output of a .fis file. Raises FileError if it cannot be read."""
    from claustro.engines.fuzzy import fis

    try:
        return fis.parse(_read_text(path))
    except fis.FisError as error:
        raise FileError(say("No se puede usar «{}». {}", path.name, error)) from None


def _read_workbooks(files: Sequence[Path]) -> list[tuple[str, Sequence[Source]]]:
    """Return each file's name and sheets, or fail with the faults of all of them."""
    workbooks: list[tuple[str, Sequence[Source]]] = []
    faults = []
    for file in files:
        try:
            workbooks.append((file.name, _sources(file)))
        except FileError as error:
            faults.append(error.message)
    if faults:
        raise FileError(joined("\n", faults))
    return workbooks


def _sources(file: Path) -> list[Source]:
    if file.suffix.lower() in (".mps", ".lp"):
        from claustro.jobs.linear_model.from_text import model_sources

        return model_sources(file.name, _read_text(file), file.suffix.lower())
    return sheets_in(file, read_bytes(file))


def _read_text(path: Path) -> str:
    text = decode(read_bytes(path, LARGEST_MODEL))
    if text is None:
        raise FileError(
            say("«{}» no es un texto legible. Guárdelo como texto, en UTF-8.", path.name)
        )
    return "\n".join(text.splitlines())


def every_table_file(paths: Sequence[Path]) -> list[Path]:
    """List each file once. A folder stands for its files of tables, whatever their names."""
    files: dict[Path, Path] = {}
    for path in paths:
        try:
            found = [path]
            if path.is_dir():
                found = [each for each in _visible(path) if each.suffix.lower() in (".csv", ".tsv")]
                found += other_tables([path], found)
            files.update((file.resolve(strict=True), file) for file in found)
        except OSError as error:
            raise unreadable(path, error) from error
    if not files:
        raise FileError("La carpeta no tiene archivos CSV ni libros con datos.")
    return list(files.values())


def other_tables(paths: Sequence[Path], taken: Sequence[Path]) -> list[Path]:
    """Return the workbooks and texts that lie in these folders and are not `taken`.

    Claustro's own workbooks are left aside.
    """
    resolved = {path.resolve() for path in taken}
    return [
        path
        for folder in filter(Path.is_dir, paths)
        for path in _visible(folder)
        if path.suffix.lower() in (*WORKBOOK_SUFFIXES, ".txt")
        and path.resolve() not in resolved
        and not is_claustros(path)
    ]


def spare_sources(files: Sequence[Path]) -> list[Source]:
    """Return the sheets of files that count only if Equivalencias names them."""

    def fail(error: FileError) -> Grid:
        raise error

    sources = []
    for file in files:
        try:
            found = _sources(file)
        except FileError as error:
            found = [Source(file.stem, partial(fail, error))]
        sources += [replace(source, file=file.name, is_spare=True) for source in found]
    return sources


def _visible(folder: Path) -> list[Path]:
    # macOS leaves «._Profesores.csv» beside the real file on a shared drive.
    return [path for path in sorted(folder.iterdir()) if not path.name.startswith((".", "~$"))]


def _in_folder(folder: Path, is_sheet_name: Callable[[str], bool]) -> list[Path]:
    visible = _visible(folder)
    files = [path for path in visible if path.suffix.lower() in (".csv", ".tsv")]
    exported = {label_key(path.stem) for path in files}
    files += [
        path
        for path in visible
        if path.suffix.lower() in (*WORKBOOK_SUFFIXES, ".txt")
        and is_sheet_name(path.stem)
        and label_key(path.stem) not in exported
    ]
    if files:
        return files
    raise FileError(
        f"La carpeta «{folder}» no tiene archivos CSV. Si los datos están en un libro, "
        "indique el libro y no la carpeta.",
        command_hint="Si están en varios, júntelos con «claustro importar».",
    )
