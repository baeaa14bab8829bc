"""Which of the user's sheets feed each declared one."""

import re
from collections.abc import Mapping, Sequence

from claustro.tables.grid import Source
from claustro.tables.problems import Problem, Problems
from claustro.tables.schema.sheet import Sheet, by_key
from claustro.tables.sentence import say
from claustro.tables.text import label_key

LONGEST_TITLE = 31
_SUFFIX = re.compile(r"\.(csv|tsv|txt|xls[xm]?|ods|html?)$", re.IGNORECASE)


def sheet_title(name: str) -> str:
    """Return the name as a workbook's tab can have it."""
    return re.sub(r"[\[\]:*?/\\]", " ", name)[:LONGEST_TITLE].strip(" '") or "Hoja"


def name_key(name: str) -> str:
    """Return the key of the name of a user's sheet or file, with its extension or without."""
    return label_key(_SUFFIX.sub("", name))


def keys_of(source: Source, sources: Sequence[Source], known: Mapping[str, object]) -> list[str]:
    """Return the keys under which Equivalencias may know a source, the most specific first.

    A file's name speaks for its first sheet only if no sheet of it has a name that is known.
    """
    keys = [name_key(source.name)]
    siblings = [each for each in sources if each.file == source.file]
    if siblings[0] is source and (file := source.alias or source.file):
        is_named = any(name_key(each.name) in known for each in siblings)
        if source.has_default_name:
            keys.insert(0, name_key(file))
        elif not is_named:
            keys.append(name_key(file))
    return keys


class Claims:
    """Matches sources to sheets: first as Equivalencias says, and otherwise by name."""

    def __init__(
        self,
        sources: Sequence[Source],
        sheets: Sequence[Sheet],
        mapped: Mapping[str, Sequence[Sheet]],
        problems: Problems,
    ) -> None:
        self.found: dict[Sheet, list[Source]] = {}
        self.others: list[Source] = []
        self.used_keys: set[str] = set()
        self._known = by_key(sheets)
        self._problems = problems
        self._first: dict[tuple[Sheet, str], Source] = {}
        every_name = {**self._known, **mapped}
        for source in sources:
            key = next((key for key in keys_of(source, sources, every_name) if key in mapped), None)
            if key is not None:
                self.used_keys.add(key)
                for sheet in mapped[key]:
                    self._add(sheet, source, key)
            elif named := self._named(source, sources, every_name):
                self._add(named, source, "")
            else:
                self.others.append(source)

    def _named(
        self, source: Source, sources: Sequence[Source], every_name: Mapping[str, object]
    ) -> Sheet | None:
        if source.is_spare:
            return None
        if sheet := self._known.get(label_key(source.name)):
            return sheet
        siblings = (each for each in sources if each.file == source.file)
        if source.alias and not any(label_key(each.name) in every_name for each in siblings):
            return self._known.get(label_key(source.alias))
        return None

    def _add(self, sheet: Sheet, source: Source, key: str) -> None:
        """Stack the source, unless another came in by the same name: one may be a copy."""
        first = self._first.setdefault((sheet, key), source)
        if first is source:
            self.found.setdefault(sheet, []).append(source)
            return
        self._problems.error(
            Problem(
                say("Los datos de {} están también en «{}».", sheet.name, first.file or first.name),
                "Deje solo una de las dos. Si se complementan, dé a esta otro nombre y anótelo en "
                "Equivalencias, con Tipo «hoja».",
                source.name,
                file=source.file,
            )
        )
