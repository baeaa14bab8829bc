"""xlwings' App, Book and Sheet over LibreOffice, so that the product's real calls run."""

from collections import Counter
from functools import cached_property
from pathlib import Path

from xlwings import base_classes

from claustro.tables.grid import position
from tests.excel.harness.calc_chart import Charts, Collection
from tests.excel.harness.calc_range import ERROR_CODES, Com, Range
from tests.excel.harness.office import options


class Engine:
    """Converts values as xlwings does on Windows."""

    name, type = "excel", "desktop"

    @staticmethod
    def clean_value_data(data, datetime_builder, empty_as, number_builder, err_to_str):
        errors = {code: text if err_to_str else None for text, code in ERROR_CODES.items()}
        return [[errors.get(value, value) for value in row] for row in data]

    @staticmethod
    def prepare_xl_data_element(value, options):
        return "" if value is None else value


class App:
    engine, pid = Engine(), 1

    def __init__(self, desktop):
        self.desktop, self.books = desktop, Books(self)
        self.screen_updating = self.enable_events = self.display_alerts = True
        self.decimal_mark = ","
        self.statuses, self.alerts, self.calls = [False], [], Counter()
        self.before_write = lambda cells: None
        self.api = Com("Application", ActiveWindow=Com("Window"))

    status_bar = property(lambda self: self.statuses[-1], lambda self, v: self.statuses.append(v))

    @property
    def calculation(self):
        is_automatic = all(book.uno.isAutomaticCalculationEnabled() for book in self.books)
        return "automatic" if is_automatic else "manual"

    @calculation.setter
    def calculation(self, mode):
        for book in self.books:
            book.uno.enableAutomaticCalculation(mode == "automatic")
        if mode == "automatic":  # Excel catches up at once; LibreOffice waits for a cell to be read
            self.calculate()

    def calculate(self):
        for book in self.books:
            book.uno.calculateAll()

    def activate(self, steal_focus):
        pass

    def alert(self, prompt, *_):
        self.alerts.append(prompt)


class Books(Collection):
    def __init__(self, app):
        self.app, self.items = app, []

    def __iter__(self):
        return iter(list(self.items))

    def add(self):
        return self._load("private:factory/scalc", f"Libro{len(self.items) + 1}")

    def open(self, fullname, *_):
        path = Path(fullname)
        # An add-in is not among the workbooks, and its VBA is pyOpenVBA's to run.
        return self.app if path.suffix == ".xlam" else self._load(path.as_uri(), path.name)

    def _load(self, url, name):
        document = self.app.desktop.loadComponentFromURL(url, "_blank", 0, options(Hidden=True))
        self.app.active = Book(self.app, document, name)
        self.items.append(self.app.active)
        return self.app.active


class Book:
    def __init__(self, app, document, name):
        self.app, self.uno, self.name = app, document, name
        self.sheets = Sheets(self)
        self.page_setups = {}
        self.api = Com("Workbook", ReadOnly=False, ProtectStructure=False)

    def activate(self):
        self.app.active = self

    def close(self):
        self.uno.close(True)
        self.app.books.items.remove(self)

    def export(self, path, kind="Calc MS Excel 2007 XML"):
        self.uno.storeToURL(path.as_uri(), options(FilterName=kind))
        return path


class Sheets(Collection):
    def __init__(self, book):
        self.book = book

    def __iter__(self):
        sheets = self.book.uno.Sheets
        return iter([Sheet(self.book, sheets.getByName(name)) for name in sheets.ElementNames])

    active = property(lambda self: Sheet(self.book, self.book.uno.CurrentController.ActiveSheet))

    def add(self, before, after, name):
        name = name or f"Hoja{len(self) + 1}"
        self.book.uno.Sheets.insertNewByName(name, after.index if after else 0)
        return self(name)


class Sheet(base_classes.Sheet):
    show_gridlines = True

    def __init__(self, book, sheet):
        self._book, self.uno = book, sheet

    book = property(lambda self: self._book)
    index = property(lambda self: self.uno.RangeAddress.Sheet + 1)
    charts = property(Charts)
    name = property(lambda self: self.uno.Name, lambda self, v: setattr(self.uno, "Name", v))
    visible = property(
        lambda self: -1 if self.uno.IsVisible else 0,  # xlSheetVisible, not True
        lambda self, value: setattr(self.uno, "IsVisible", value),
    )

    @property
    def api(self):
        return Com(
            "Worksheet",
            ProtectContents=self.uno.isProtected(),
            AutoFilterMode=False,
            PageSetup=self._book.page_setups.setdefault(self.name, Com("PageSetup")),
            ResetAllPageBreaks=self.uno.removeAllManualPageBreaks,
            Evaluate=self._count,
        )

    def _count(self, formula):
        cells = self.uno.getCellRangeByName(formula.removeprefix("COUNTA(").removesuffix(")"))
        return float(len(cells.queryContentCells(1 | 2 | 4 | 16).RangeAddresses))

    @property
    def used_range(self):
        cursor = self.uno.createCursor()
        cursor.gotoStartOfUsedArea(False)
        cursor.gotoEndOfUsedArea(True)
        return Range.at(self, cursor.RangeAddress)

    def range(self, first, last=None):
        if isinstance(first, str):
            corners = first.split(":")
            return Range(self, *position(corners[0]), *position(corners[-1]))
        boxes = [
            c.box if isinstance(c, Range) else (c[0] - 1, c[1] - 1) * 2
            for c in (first, last or first)
        ]
        return Range(self, *boxes[0][:2], *boxes[1][2:])

    @cached_property
    def merged_boxes(self):
        return list(self._find_merges())

    def _find_merges(self):
        """LibreOffice keeps each merge as a format of its first cell."""
        formats = self.used_range.uno.CellFormatRanges
        for part in map(formats.getByIndex, range(formats.Count)):
            if part.getIsMerged():
                top, left, bottom, _ = Range.at(self, part.RangeAddress).box
                for row in range(top, bottom + 1):
                    yield Range(self, row, left, row, left).merge_area.box

    def activate(self):
        self._book.uno.CurrentController.setActiveSheet(self.uno)

    def clear(self):
        assert not self.uno.isProtected()
        self.used_range.uno.merge(False)
        self.uno.clearContents(1023 - 128)  # all but drawings

    def copy(self, before, after):
        self._book.uno.Sheets.copyByName(self.name, f"{self.name[:26]} (2)", after.index)

    def delete(self):
        self._book.uno.Sheets.removeByName(self.name)
