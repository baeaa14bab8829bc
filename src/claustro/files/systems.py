"""Fuzzy systems from files."""

from pathlib import Path

from claustro.engines.fuzzy.rules import System
from claustro.faculty import parameters
from claustro.faculty.allocating import policy_alone
from claustro.faculty.policy.fis import as_rules
from claustro.faculty.workbook import open_book
from claustro.files.inputs import input_files, read_fis, read_inputs
from claustro.tables.constants import read_constants
from claustro.tables.problems import FileError


def read_system(path: Path) -> list[System]:
    """Read a .fis file, or the policy of an allocation workbook."""
    if path.suffix.lower() == ".fis":
        return read_fis(path)
    book = open_book(read_inputs(input_files([path])).sources)
    if not book.own_criteria and not any(sheet in book for sheet in book.declared.policy):
        raise FileError(f"«{path}» no es un archivo .fis, ni tiene las hojas Conjuntos y Reglas.")
    return [as_rules(policy_alone(book, read_constants(parameters.CONSTANTS, book, {})))]
