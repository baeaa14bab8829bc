"""From the files that the user chose to exports, each with a name that a tab can have."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from claustro import jobs
from claustro.faculty.sheets.teaching import CURRENT
from claustro.files.inputs import every_table_file, read_inputs
from claustro.files.preparing.examples import has_fictional_people
from claustro.files.preparing.exports import Export
from claustro.files.preparing.prepared import LISTS
from claustro.jobs.stated_kind import CHARTS, INDEX, INSTRUCTIONS
from claustro.tables.cleaning.look_alikes import is_result
from claustro.tables.grid import Cell, Source
from claustro.tables.problems import FileError, InputError, Problem, Problems
from claustro.tables.reading.claiming import LONGEST_TITLE, name_key, sheet_title
from claustro.tables.reading.sheet_reader import read_table
from claustro.tables.schema.equivalence_sheet import OWN, equivalences_sheet, is_equivalences
from claustro.tables.schema.sheet import AnyColumn
from claustro.tables.sentence import say
from claustro.tables.text import label_key

_OUR_SHEETS = (INSTRUCTIONS, INDEX, CHARTS, LISTS)
_RESERVED = (*_OUR_SHEETS, "Equivalencias", "History", "Historial")  # Excel keeps the last two


@dataclass
class Gathered:
    kind: str | None = None  # where the sheets' names tell it
    exports: list[Export] = field(default_factory=list)
    equivalences: list[Source] = field(default_factory=list)
    constants: Mapping[str, Cell] = field(default_factory=dict)  # that a .fis sets
    notices: list[Problem] = field(default_factory=list)


def gather(entries: Sequence[Path], earlier: Mapping[str, Sequence[Source]]) -> Gathered:
    """Read every file that can be read. `earlier` may hold an open workbook, under its name.

    A file or a sheet that cannot be read becomes a notice. Raises FileError if no file can be.
    """
    files = every_table_file(entries)
    systems = [file for file in files if file.suffix.lower() == ".fis"]
    workbooks, notices = _read_workbooks([file for file in files if file not in systems], earlier)
    if notices and len(workbooks) == len(earlier) and not systems:
        raise FileError("\n".join(map(str, notices)))
    sources, constants = read_inputs(systems, workbooks)
    found = Gathered(
        kind=jobs.kind_of(sources),
        equivalences=list(filter(is_equivalences, sources)),
        constants=constants,
        notices=notices,
    )
    earlier_files = {name for name, sheets in workbooks.items() if _is_a_whole_workbook(sheets)}
    if len(workbooks) > 1:
        fictional = [
            name for name in sorted(earlier_files) if has_fictional_people(workbooks[name])
        ]
        found.notices += map(_mixed_with_fiction, fictional)
    _add_exports(found, sources, earlier_files)
    return found


def gather_sources(sources: Sequence[Source]) -> Gathered:
    """Return the sheets of data among these. One that cannot be read becomes a notice."""
    found = Gathered(equivalences=list(filter(is_equivalences, sources)))
    _add_exports(found, sources, earlier_files=())
    return found


def _read_workbooks(
    files: Sequence[Path], earlier: Mapping[str, Sequence[Source]]
) -> tuple[dict[str, Sequence[Source]], list[Problem]]:
    """Return the sheets of each workbook, earlier or new, and a notice for each failure."""
    workbooks = dict(earlier)
    notices = []
    for file in files:
        name = str(file) if file.name in workbooks else file.name
        try:
            workbooks[name] = read_inputs([file]).sources
        except FileError as error:
            notices.append(Problem(_not_imported(error)))
    return workbooks, notices


def _add_exports(
    found: Gathered, sources: Sequence[Source], earlier_files: Collection[str]
) -> None:
    """Add to `found` each source that holds data, or a notice if it cannot be read."""
    named = _named_in(found.equivalences)
    columns = _columns_of_every_job()
    for source in sources:
        if source.name in _OUR_SHEETS or is_equivalences(source):
            continue
        try:
            grid = source.load()
        except (FileError, InputError) as error:
            found.notices.append(Problem(_not_imported(error), sheet=source.name, file=source.file))
            continue
        is_data = not is_result(grid.rows) or label_key(source.name) in CURRENT.spellings()
        if is_data and any(map(any, grid.rows)):
            is_earlier = source.file in earlier_files
            name = _usual_name(source, named)
            found.exports.append(Export.of(name, grid, source.file, is_earlier, columns))


def _mixed_with_fiction(name: str) -> Problem:
    return Problem(
        say(
            "«{}» tiene la facultad ficticia del ejemplo, que se mezcló con los demás datos.", name
        ),
        "Para usar solo los suyos, repita sin elegir ese libro.",
    )


def _not_imported(error: FileError | InputError) -> str:
    return say("No se importó. {}", error.message)


def _columns_of_every_job() -> list[AnyColumn]:
    sheets = (sheet for kind in jobs.by_kind() for sheet in jobs.load(kind).sheets)
    return [column for sheet in sheets for column in sheet.columns]


def _is_a_whole_workbook(sheets: Sequence[Source]) -> bool:
    return len(sheets) > 1 and any(map(is_equivalences, sheets))


def _named_in(equivalences: Sequence[Source]) -> set[str]:
    tables = (read_table(equivalences_sheet(None), each, Problems()) for each in equivalences)
    return {name_key(own) for table in tables if table for own in table[OWN] if own}


def _usual_name(source: Source, named: Collection[str]) -> str:
    """Return the name of a file for its only sheet, unless the sheet's own means something."""
    is_known = name_key(source.name) in named or jobs.is_sheet_name(source.name)
    return source.own_name if is_known or not source.alias else source.alias


def with_free_names(exports: Sequence[Export]) -> list[Export]:
    """Return the exports with names that Excel takes, and that differ."""
    taken = set(map(name_key, _RESERVED))
    named = []
    for export in exports:
        titles = (_numbered(sheet_title(export.name), number) for number in count(1))
        name = next(title for title in titles if name_key(title) not in taken)
        taken.add(name_key(name))
        named.append(export if name == export.name else export.renamed(name))
    return named


def _numbered(title: str, number: int) -> str:
    suffix = f" ({number})" if number > 1 else ""
    return title[: LONGEST_TITLE - len(suffix)] + suffix
