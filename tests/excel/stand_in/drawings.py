"""Charts and page set-up, which pyOpenVBA's model lacks. openpyxl reads them from the file."""

import re
import zipfile
from copy import copy
from dataclasses import dataclass, field
from typing import ClassVar

import openpyxl
from pyopenvba.interpreter._objects import VBACollection, VBAObject, member, method, setter
from pyopenvba.interpreter._values import error

_VISIBILITY = {"visible": -1, "hidden": 0, "veryHidden": 2}


@dataclass(frozen=True)
class Reference:
    """Follows its sheet through a change of name, as in Excel."""

    sheet: object
    address: str

    def __str__(self):
        if self.sheet not in self.sheet.book.sheets_:
            return "#REF!"
        return f"[{self.sheet.book.name}]{self.sheet.name}!{self.address}"


def _reference(book, text):
    name, _, address = text.removeprefix("=").rpartition("!")
    return Reference(book.sheet_named(name.strip("'").replace("''", "'")), address)


class _Part(VBAObject):
    vba_library = "Excel"


class Collection(VBACollection):
    vba_library = "Excel"

    def __init__(self, kind, items):
        self.vba_type_name, self.items = kind, items

    def vba_items(self):
        return list(self.items)


class Series(_Part):
    def __init__(self, book, references):
        self.book, self.references = book, references  # by part: name, categories and values

    @member
    def Name(self):
        raise error(1004, "only set here")

    @setter("Name")
    def _set_name(self, text):
        self.references["name"] = _reference(self.book, text) if text.startswith("=") else text

    @setter("Values")
    def _set_values(self, cells):
        self.references["values"] = Reference(cells.sheet, cells.vba_get("Address"))

    @setter("XValues")
    def _set_categories(self, cells):
        self.references["categories"] = Reference(cells.sheet, cells.vba_get("Address"))


class Chart(_Part):
    def __init__(self, series):
        self.series = series

    @method
    def SeriesCollection(self):
        return Collection("SeriesCollection", self.series)


class ChartObject(_Part):
    def __init__(self, sheet, name, series):
        self.sheet, self.name, self.chart = sheet, name, Chart(series)

    @member
    def Name(self):
        return self.name

    @setter("Name")
    def _set_name(self, name):
        self.name = name

    @member
    def Chart(self):
        return self.chart

    @method
    def Delete(self):
        extras(self.sheet).charts.remove(self)

    def copied_to(self, sheet, name, follows):
        """With `follows`, what pointed at this chart's own sheet points at the new one."""

        def moved(reference):
            is_own = follows and getattr(reference, "sheet", None) is self.sheet
            return Reference(sheet, reference.address) if is_own else reference

        series = [
            Series(sheet.book, {part: moved(each) for part, each in one.references.items()})
            for one in self.chart.series
        ]
        return ChartObject(sheet, name, series)


@dataclass
class PageSetup(_Part):
    vba_type_name: ClassVar = "PageSetup"
    Orientation: int = 1
    PrintTitleRows: str = ""


@dataclass
class Extras:
    charts: list = field(default_factory=list)
    setup: PageSetup = field(default_factory=PageSetup)
    breaks: set = field(default_factory=set)  # rows that start a page

    def copied_to(self, sheet):
        charts = [chart.copied_to(sheet, chart.name, follows=True) for chart in self.charts]
        return Extras(charts, copy(self.setup), set(self.breaks))


def extras(sheet):
    return vars(sheet).setdefault("extras", Extras())


def load_extras(book, path):
    with zipfile.ZipFile(path) as archive:
        for sheet in book.sheets_:
            drawing = archive.read(sheet.drawing_part).decode() if sheet.drawing_part else ""
            sheet.chart_names = re.findall(r'<(?:xdr:)?cNvPr id="\d+" name="([^"]*)"', drawing)
            sheet.shapes_ = []  # pyOpenVBA would refuse to copy the sheet
    source = openpyxl.load_workbook(path)
    for sheet in book.sheets_:
        found = source[sheet.name]
        sheet.visible = _VISIBILITY[found.sheet_state]  # pyOpenVBA shows them all
        own = extras(sheet)
        own.setup.Orientation = 2 if found.page_setup.orientation == "landscape" else 1
        own.setup.PrintTitleRows = found.print_title_rows or ""
        own.breaks = {each.id + 1 for each in found.row_breaks.brk}
        for name, chart in zip(sheet.chart_names, found._charts, strict=True):
            own.charts.append(ChartObject(sheet, name, [_series(book, s) for s in chart.series]))


def _series(book, found):
    parts = {
        "name": found.tx,
        "categories": found.cat or found.xVal,
        "values": found.val or found.yVal,
    }
    references = {}
    for part, source in parts.items():
        for kind in ("strRef", "numRef", "multiLvlStrRef"):
            if link := getattr(source, kind, None):
                references[part] = _reference(book, link.f)
    return Series(book, references)
