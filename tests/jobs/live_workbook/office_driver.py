"""Edits workbooks in a running LibreOffice, as a user would. It runs on the Python that has UNO.

It reads a request from each line of its input, and answers with a line. Both are JSON.
"""

import json
import subprocess
import sys
import time
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import DisposedException
from com.sun.star.table import TableSortField


def properties(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


class Office:
    def __init__(self, profile):
        pipe = f"pipe,name=claustro{time.time_ns()};urp;"
        options = ["--headless", "--norestore", f"-env:UserInstallation={Path(profile).as_uri()}"]
        quiet = subprocess.DEVNULL
        self.process = subprocess.Popen(
            ["soffice", *options, f"--accept={pipe}"], stdin=quiet, stdout=quiet, stderr=quiet
        )
        local = uno.getComponentContext()
        resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
        while True:
            try:
                context = resolver.resolve(f"uno:{pipe}StarOffice.ComponentContext")
                break
            except NoConnectException:
                if self.process.poll() is not None:
                    raise
                time.sleep(0.2)
        self.desktop = context.ServiceManager.createInstance("com.sun.star.frame.Desktop")
        self.book = None

    def open(self, path):
        if self.book:
            self.book.close(True)
        start = time.perf_counter()
        address = Path(path).as_uri()
        self.book = self.desktop.loadComponentFromURL(address, "_blank", 0, properties(Hidden=True))
        return time.perf_counter() - start

    def recalculate(self):
        start = time.perf_counter()
        self.book.calculateAll()
        return time.perf_counter() - start

    def edit(self, edits):
        """Make the edits as one step, which `undo` takes back."""
        self.book.UndoManager.enterUndoContext("edits")
        for action, sheet, *arguments in edits:
            getattr(self, f"_{action}")(self.book.Sheets.getByName(sheet), *arguments)
        self.book.UndoManager.leaveUndoContext()

    def undo(self):
        self.book.UndoManager.undo()

    def values(self, name):
        sheet = self.book.Sheets.getByName(name)
        return self._used(sheet, top=0).getDataArray()

    def save(self, path):
        self.book.storeToURL(Path(path).as_uri(), properties(FilterName="Calc MS Excel 2007 XML"))

    def _used(self, sheet, top):
        cursor = sheet.createCursor()
        cursor.gotoEndOfUsedArea(False)
        end = cursor.RangeAddress
        return sheet.getCellRangeByPosition(0, top, end.EndColumn, end.EndRow)

    def _put(self, sheet, row, column, value):
        cell = sheet.getCellByPosition(column, row)
        if value is None:
            cell.setFormula("")
        elif isinstance(value, str):
            cell.setString(value)
        else:
            cell.setValue(value)

    def _type(self, sheet, row, column, keys):
        cell = sheet.getCellByPosition(column, row)
        cell.FormulaLocal = keys

    def _insert(self, sheet, row, values):
        sheet.Rows.insertByIndex(row, 1)
        for column, value in enumerate(values):
            if value not in (None, ""):
                self._put(sheet, row, column, value)

    def _delete(self, sheet, row):
        sheet.Rows.removeByIndex(row, 1)

    def _insert_column(self, sheet, column):
        sheet.Columns.insertByIndex(column, 1)

    def _delete_column(self, sheet, column):
        sheet.Columns.removeByIndex(column, 1)

    def _sort(self, sheet, column):
        fields = uno.Any("[]com.sun.star.table.TableSortField", (TableSortField(Field=column),))
        self._used(sheet, top=1).sort(properties(SortFields=fields, ContainsHeader=False))

    def quit(self):
        try:
            if self.book:
                self.book.close(True)
            self.desktop.terminate()
        except DisposedException:  # it went before it could answer
            pass
        self.process.wait(60)


def main():
    office = Office(sys.argv[1])
    try:
        for line in sys.stdin:
            name, *arguments = json.loads(line)
            print(json.dumps(getattr(office, name)(*arguments)), flush=True)
    finally:
        office.quit()


if __name__ == "__main__":
    main()
