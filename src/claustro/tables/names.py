"""A column of unique names that other sheets refer to."""

from claustro.tables.problems import Problems
from claustro.tables.schema import Column
from claustro.tables.table import Table, repeats
from claustro.tables.text import did_you_mean, fold


class Names:
    """Reports a name given twice. Without a readable table, it calls no name unknown."""

    def __init__(self, table: Table | None, column: Column[str], problems: Problems) -> None:
        self._table = table if table is not None and table.is_sound(column) else None
        self._names = [] if table is None else table[column]
        self._problems = problems
        keys = [fold(name) if name else None for name in self._names]
        self._records = {key: record for record, key in enumerate(keys)}
        if table is None:
            return
        for record, first in repeats(keys):
            message = f"El nombre ya está en {table.cell(first, column)}."
            problems.error(table.at(record, column, message, "Deje una sola fila, o cámbielo."))

    def find(self, name: str) -> int | None:
        return self._records.get(fold(name))

    def remedy(self, name: str) -> str:
        where = self._table.name if self._table else ""
        return (
            f"{did_you_mean(name, filter(None, self._names))}Corrija el nombre o añádalo a {where}."
        )

    def resolve(self, table: Table, column: Column[str]) -> list[int | None]:
        """The record that each cell of the column names; None for a blank or an unknown name."""
        found = [self.find(name) if name else None for name in table[column]]
        for record, name in enumerate(table[column]):
            if name and found[record] is None and self._table is not None:
                message = f"No figura en {self._table.name}."
                self._problems.error(table.at(record, column, message, self.remedy(name)))
        return found
