"""A column of unique names that other sheets refer to."""

from collections.abc import Collection

from claustro.tables.problems import Problem, Problems
from claustro.tables.schema import Column
from claustro.tables.table import Table
from claustro.tables.text import did_you_mean, fold


class Names:
    """Reports a name given twice. Without a readable table, it calls no name unknown."""

    def __init__(self, table: Table | None, column: Column[str], problems: Problems) -> None:
        self._table = table if table is not None and table.is_sound(column) else None
        names = [] if table is None else table[column]
        self._spellings = list(filter(None, names))
        self._problems = problems
        keys = [fold(name) if name else None for name in names]
        self._records = {key: record for record, key in enumerate(keys)}
        if table is None:
            return
        problems.errors += table.repeated(
            keys, column, "El nombre ya está", "Deje una sola fila, o cámbielo."
        )

    def find(self, name: str) -> int | None:
        return self._records.get(fold(name))

    def remedy(self, name: str) -> str:
        return _remedy(name, self._spellings, self._table.name if self._table else "")

    def resolve(self, table: Table, column: Column[str]) -> list[int | None]:
        """The record that each cell of the column names; None for a blank or an unknown name."""
        if self._table is not None:
            self._problems.errors += unknown_names(table, column, self._spellings, self._table.name)
        return [self.find(name) if name else None for name in table[column]]


def unknown_names(
    table: Table, column: Column[str], names: Collection[str], home: str
) -> list[Problem]:
    """A problem for each cell that is none of the names in the sheet `home`."""
    known = set(map(fold, names))
    return [
        table.at(record, column, f"No figura en {home}.", _remedy(name, names, home))
        for record, name in enumerate(table[column])
        if name and fold(name) not in known
    ]


def _remedy(name: str, names: Collection[str], home: str) -> str:
    return f"{did_you_mean(name, names)}Corrija el nombre o añádalo a {home}."
