"""A user at the stand-in: opening workbooks, typing, pressing buttons and looking at the result.

Nothing here goes through xlwings, or counts as a call.
"""

import sys

from tests.excel.stand_in.drawings import extras
from tests.excel.stand_in.vba import python_arguments


class Book:
    def __init__(self, model, target):
        self.model, self.target = model, target

    name = property(lambda self: self.target.name)
    sheet_names = property(lambda self: [sheet.name for sheet in self.target.sheets_])
    active_name = property(lambda self: self.target.active_sheet.name)

    @property
    def tabs(self):
        return [sheet.name for sheet in self.target.sheets_ if sheet.visible == -1]

    def sheet(self, name):
        return self.target.sheet_named(name)

    def range(self, reference):
        """Take «Hoja!A1:B2», or a sheet's name for its used range."""
        name, _, address = reference.partition("!")
        sheet = self.sheet(name)
        return sheet.vba_get("Range", [address]) if address else sheet.vba_get("UsedRange")

    def __getitem__(self, reference):
        """Return rows; a single row or column as a list; a single cell as its value."""
        found = self.model.get(self.range(reference), "Value")
        if not isinstance(found, tuple):
            return found
        if len(found) == 1 or len(found[0]) == 1:
            return [value for row in found for value in row]
        return [list(row) for row in found]

    def __setitem__(self, reference, value):
        self.model.put(self.range(reference), "Value", value)

    def formula(self, reference):
        return self.model.get(self.range(reference), "Formula")

    def add_sheet(self, name, before=None):
        return self.target.add_sheet(name, at=before and self.sheet_names.index(before))

    def delete_sheet(self, name):
        self.sheet(name).vba_get("Delete")

    def charts(self, name):
        """Return each chart's name, and what the parts of each of its series point at."""
        return [
            (chart.name, [self._references(series) for series in chart.chart.series])
            for chart in extras(self.sheet(name)).charts
        ]

    def state(self):
        """Return all that a failed button must leave as it was."""
        sheets = [
            (name, self.formula(name), self.charts(name), self.sheet(name).visible)
            for name in self.sheet_names
        ]
        return sheets, self.defined_names()

    def defined_names(self):
        return sorted((entry.name, entry.refers_to) for entry in self.target.names_.entries)

    def _references(self, series):
        """A reference to another workbook keeps that one's name in brackets."""
        own = f"[{self.name}]"
        return {part: str(each).removeprefix(own) for part, each in series.references.items()}


class Desk:
    """A button's real VBA makes the command, whose real Python then drives the stand-in."""

    def __init__(self, model, vba, run_command):
        self.model, self.vba = model, vba
        vba.on_command, vba.on_new_workbook = run_command, self.new_book
        model.on_macro = self._run_macro

    @property
    def books(self):
        return [Book(self.model, book) for book in self.model.books]

    def open(self, path):
        books = self.model.application.workbooks_
        return Book(self.model, self.model.get(books, "Open", str(path)))

    def new_book(self):
        book = self.model.get(self.model.application.workbooks_, "Add")
        self._show_active_book_to_vba()
        return Book(self.model, book)

    def press(self, callback):
        self._show_active_book_to_vba()
        self.vba.click(callback)

    def _run_macro(self, name, arguments):
        self._show_active_book_to_vba()
        self.vba.excel.run(name.replace("'claustro.xlam'!", "Buttons."), *arguments)

    def _show_active_book_to_vba(self):
        active = self.model.application.active_book
        if active is None:
            self.vba.close()
        else:
            self.vba.open(active.name)
            self.vba.window = active.handle


def run_here(command, monkeypatch):
    """Run the Python of a button's command in this process, as either system would start it."""
    if "|" in command:
        _, _, script, addin, excel, _ = command.split("|")
        arguments = [f"--wb={addin}", "--from_xl=1", f"--app={excel}"]
    else:
        _, _, _, _, script, *arguments = python_arguments(command)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "argv", ["-c", *arguments])
        exec(script, {})
