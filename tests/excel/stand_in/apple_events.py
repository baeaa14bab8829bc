"""What Excel for Mac does with an Apple event.

A reference is a path that is followed anew on every event, so one by position shifts.
"""

from dataclasses import dataclass
from decimal import Decimal

from pyopenvba.exceptions import VBARuntimeError

from tests.excel.stand_in import apple_terms as terms
from tests.excel.stand_in.model import CellError, NotInExcel


@dataclass(frozen=True)
class Keyword:
    AS_name: str


MISSING_VALUE = Keyword("missing_value")


class ExcelCrashed(BaseException):
    """It was asked for the values of several cells, one of which holds an error."""


class Events:
    def __init__(self, model):
        self.model = model
        self.crashes_on_errors = True  # otherwise it leaves such a cell out of its row

    def resolve(self, path):
        target = self.model.application
        for name, key in path:
            target = self._step(target, name, key)
        return target

    def get(self, path):
        *owner_path, (name, _) = path
        owner = self.resolve(owner_path)
        if owner_path and owner_path[-1][1] is None and hasattr(owner, "vba_items"):
            return [self._property(each, name) for each in owner.vba_items()] or MISSING_VALUE
        return self._property(owner, name)

    def set(self, path, value):
        *owner_path, (name, _) = path
        owner = self.resolve(owner_path)
        member = _term(terms.PROPERTIES, owner, name)
        if isinstance(value, Keyword):
            value = terms.ENUMERATIONS[member][value.AS_name]
        if member == "Color":
            red, green, blue = value
            value = red + 256 * green + 65536 * blue
        self.model.put(owner, member, value)

    def exists(self, path):
        try:
            self.resolve(path)
        except VBARuntimeError:
            return False
        return True

    def count(self, path, each):
        elements = self.resolve([*path, (terms.ELEMENT_OF_CLASS[each.AS_name], None)])
        return self.model.get(elements, "Count")

    def _step(self, target, name, key):
        if name == "cells" and target.vba_type_name == "Worksheet":
            return self.model.get(target, "Range", key)
        if name == "rows" and key is not None:
            return self.model.get(target, "Rows", key)
        if name == "columns" and key is not None:  # of a single row, which is how xlwings asks
            return self.model.get(target.sheet, "Cells", target.first.top, key)
        if name in terms.ELEMENTS.get(target.vba_type_name, {}):
            elements = self.model.get(target, _term(terms.ELEMENTS, target, name))
            return elements if key is None else self.model.get(elements, "Item", key)
        return self.model.get(target, _term(terms.PROPERTIES, target, name))

    def _property(self, owner, name):
        member = _term(terms.PROPERTIES, owner, name)
        if member in ("Text", "Value", "Formula"):
            return self._cells(owner, member)
        value = self.model.get(owner, member)
        if member in terms.ENUMERATIONS:
            return next(Keyword(k) for k, v in terms.ENUMERATIONS[member].items() if v == value)
        return MISSING_VALUE if value is None else value

    def _cells(self, cells, member):
        height, width = cells.first.rows, cells.first.columns
        if member == "Text":
            rows = [
                [cells.vba_get("Item", [row, at]).vba_get("Text") for at in range(1, width + 1)]
                for row in range(1, height + 1)
            ]
        else:
            found = self.model.get(cells, member)
            rows = found if isinstance(found, tuple) else [[found]]
        if height == width == 1:
            return MISSING_VALUE if isinstance(rows[0][0], CellError) else _cell(rows[0][0])
        if self.crashes_on_errors and any(isinstance(v, CellError) for row in rows for v in row):
            raise ExcelCrashed
        kept = [[_cell(value) for value in row if not isinstance(value, CellError)] for row in rows]
        return kept[0] if height == 1 else kept


def _cell(value):
    if isinstance(value, Decimal):
        return float(value)
    return "" if value is None else value


def _term(table, owner, name):
    try:
        return table[owner.vba_type_name][name]
    except KeyError:
        raise NotInExcel(f"{owner.vba_type_name} has no «{name}» that is modelled") from None
