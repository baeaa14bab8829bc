"""What the stand-in adds to pyOpenVBA's model, or makes stricter. All are Excel's own members."""

import re
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

from pyopenvba._a1 import quote_sheet
from pyopenvba.apps.excel._model import Range, Workbook, Worksheet
from pyopenvba.formula._parse import split_sheet, tokenize
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray, error

from tests.excel.stand_in.drawings import ChartObject, Collection, extras, load_extras

GETTERS, SETTERS, METHODS = {}, {}, set()
WHOLE_SHEET = "$1:$1048576"
_VISIBLE, _MANUAL_BREAK, _NO_BREAK = -1, -4135, -4142
_MANUAL_CALCULATION = -4135
_AS_XML, _NO_FILL = 11, -4142
_ADDIN_FORMULA = re.compile(r"=(INDEX\()?(?!INDEX)[A-Z_]{9,}\(")


def refuse(reason):
    raise error(1004, reason)


def _declare(table, kind, is_method=False):
    def declare(function):
        key = kind, function.__name__.removeprefix("set_")
        table[key] = function
        if is_method:
            METHODS.add(key)
        return function

    return declare


def getter(kind):
    return _declare(GETTERS, kind)


def setter(kind):
    return _declare(SETTERS, kind)


def method(kind):
    return _declare(GETTERS, kind, is_method=True)


def is_gone(target):
    if isinstance(target, Range | ChartObject):
        return is_gone(target.sheet)
    if isinstance(target, Worksheet):
        return target not in target.book.sheets_ or is_gone(target.book)
    if isinstance(target, Workbook):
        return target not in target.application.workbooks_.books
    return target.vba_type_name == "Sheets" and hasattr(target, "book") and is_gone(target.book)


@getter("Application")
def Hwnd(model, application):
    """Each workbook has a window of its own."""
    return application.active_book.handle if application.active_book else model.empty_window


@getter("Application")
def DefaultFilePath(model, application):
    return model.default_folder


@getter("Application")
def CopyObjectsWithCells(model, application):
    return model.copies_objects


@setter("Application")
def set_CopyObjectsWithCells(model, application, value):
    model.copies_objects = value


@setter("Application")
def set_StatusBar(model, application, value):
    model.statuses.append(value)
    application.vba_set("StatusBar", value)


@method("Application")
def Run(model, application, Macro, Arg1=None):
    model.on_macro(Macro, [Arg1])


@method("Application")
def Calculate(model, application):
    """In automatic mode pyOpenVBA calculates a cell as it is read, which is far quicker."""
    if application.vba_get("Calculation") == _MANUAL_CALCULATION:
        application.vba_get("Calculate")


@method("Application")
def Quit(model, application):
    model.has_quit = True


@method("Workbooks")
def Add(model, books):
    book = books.vba_get("Add")
    book.name = book.name.replace("Book", "Libro")
    book.saved, book.handle = True, next(model.handles)
    return book


@method("Workbooks")
def Open(
    model,
    books,
    Filename,
    UpdateLinks=None,
    ReadOnly=None,
    Format=None,
    Password=None,
    WriteResPassword=None,
    IgnoreReadOnlyRecommended=None,
    Origin=None,
    Delimiter=None,
    Editable=None,
    Notify=None,
    Converter=None,
    AddToMru=None,
    Local=None,
    CorruptLoad=None,
):
    model.opened_files.append(Path(Filename))
    if Filename.endswith(".xlam"):  # not among the workbooks; its VBA runs in `vba.py`
        return books.application.active_book
    untouched = [book for book in model.books if not book.path and book.saved]
    book = books.vba_get("Open", [Filename])
    book.handle = next(model.handles)
    load_extras(book, Filename)
    for each in untouched:
        books.remove(each)
    return book


@getter("Workbook")
def ReadOnly(model, book):
    return getattr(book, "is_read_only", False)


@getter("Workbook")
def Date1904(model, book):
    return getattr(book, "is_1904", False)


@getter("Workbook")
def Charts(model, book):
    return Collection("Sheets", getattr(book, "chart_sheets", []))


@method("Worksheet")
def ChartObjects(model, sheet):
    return Collection("ChartObjects", extras(sheet).charts)


@getter("Worksheet")
def PageSetup(model, sheet):
    return extras(sheet).setup


def _page_property(name):
    def write(model, setup, value):
        if not model.has_printer:
            refuse(f"Unable to set the {name} property of the PageSetup class")
        setattr(setup, name, value)

    GETTERS["PageSetup", name] = lambda model, setup: getattr(setup, name)
    SETTERS["PageSetup", name] = write


_page_property("Orientation")
_page_property("PrintTitleRows")


@setter("Range")
def set_PageBreak(model, cells, kind):
    breaks = extras(cells.sheet).breaks
    if kind == _MANUAL_BREAK:
        breaks.add(cells.first.top)
    elif kind == _NO_BREAK:
        breaks -= set(filter(range(cells.first.top, cells.first.bottom + 1).__contains__, breaks))
    else:
        refuse("Unable to set the PageBreak property of the Range class")


@method("Range")
def AutoFilter(model, cells, Field):
    cells.vba_get("AutoFilter", [Field])


@method("Worksheet")
def Activate(model, sheet):
    if sheet.visible != _VISIBLE:
        refuse("Activate method of Worksheet class failed")
    sheet.vba_get("Activate")


@method("Worksheet")
def Copy(model, sheet, Before=None, After=None):
    book = (Before or After).book
    if book.name.endswith(".xls") and book is not sheet.book:
        refuse("The destination workbook has fewer rows and columns than the source")
    if book.protection is not None:
        refuse("Workbook is protected and cannot be changed")
    active, before = book.active_sheet, list(book.sheets_)
    with _cells_alone(sheet):
        sheet.vba_get("Copy", [Before or MISSING, After or MISSING])
    (copied,) = (each for each in book.sheets_ if each not in before)
    copied.extras, copied.visible = extras(sheet).copied_to(copied), sheet.visible
    if not sheet.tables:
        copied.notes = {place: replace(note) for place, note in sheet.notes.items()}
    if not model.copies_objects:
        copied.extras.charts.clear()
    if copied.name in [each.name for each in getattr(book, "chart_sheets", [])]:
        _rename(copied, f"{copied.name} (2)")
    if copied.visible != _VISIBLE:
        book.activate_sheet(active)


@contextmanager
def _cells_alone(sheet):
    """Excel copies a sheet's tables, drop-downs and notes too. Here only a result keeps notes."""
    if not sheet.tables:
        with patch.object(sheet, "notes", {}):
            yield
        return
    xml = sheet.book.package.read(sheet.part_name).decode()
    if re.search(r"<formula1>[^<]*!", xml):
        raise AssertionError("a drop-down that reads another sheet would link to its workbook")
    empty = {name: type(getattr(sheet, name))() for name in ("tables", "validations", "notes")}
    with patch.multiple(sheet, part_name="", **empty):
        yield


@method("Worksheet")
def Delete(model, sheet):
    if model.application.vba_get("DisplayAlerts"):
        refuse("Excel is waiting for the user to confirm")
    book, active = sheet.book, sheet.book.active_sheet
    sheet.vba_get("Delete")
    names = book.names_
    names.entries = [each for each in names.entries if split_sheet(each.name)[0] != sheet.name]
    _redirect(book, sheet.name, "#REF")
    if active is not sheet:
        book.activate_sheet(active)


@setter("Worksheet")
def set_Name(model, sheet, name):
    if len(name) > 31 or set(name) & set("[]:*?/\\"):
        refuse("That is not a valid name for a sheet")
    _rename(sheet, name)


def _rename(sheet, name):
    old = sheet.name
    sheet.vba_set("Name", name)
    _redirect(sheet.book, old, quote_sheet(name))


def _redirect(book, old, new):
    """Make references follow a sheet's new name, or turn into #REF!."""

    def rewritten(text):
        for token in reversed(tokenize(text)):
            scope, rest = split_sheet(token.text)
            if token.kind in ("ref", "name") and scope == old:
                changed = "#REF!" if new == "#REF" else f"{new}!{rest}"
                text = text[: token.at] + changed + text[token.at + len(token.text) :]
        return text

    for sheet in book.sheets_:
        for cell in sheet.cells_.values():
            if old in cell.formula:
                cell.formula, cell.stale = rewritten(cell.formula), True
    for entry in book.names_.entries:
        scope, rest = split_sheet(entry.name)
        entry.name = f"{new}!{rest}" if scope == old else entry.name
        entry.refers_to = rewritten(entry.refers_to)
    book.calculator.rebuild()


def _copy_range(model, cells, Destination):
    """Only whole sheets. A pasted chart gets a new name, and still points at its source."""
    source, target = cells.sheet, Destination.sheet
    assert cells.vba_get("Address") == Destination.vba_get("Address") == WHOLE_SHEET
    if target.protection is not None:
        refuse("The cell you are trying to change is on a protected sheet")
    if source.vba_get("FilterMode") or target.vba_get("FilterMode"):
        refuse("Only the visible rows would be copied")
    target.cells_ = {
        place: replace(cell, stale=bool(cell.formula)) for place, cell in source.cells_.items()
    }
    target.dims = source.dims.copied(target)
    target.merged_areas = [replace(area, sheet=target.name) for area in source.merged_areas]
    target.merges_dirty = True
    target.shape_changed()
    if model.copies_objects:
        charts = extras(target).charts
        for chart in extras(source).charts:
            charts.append(chart.copied_to(target, f"Gráfico {len(charts) + 1}", follows=False))


GETTERS["Range", "Copy"] = _copy_range
METHODS.add(("Range", "Copy"))


@getter("Range")
def Value(model, cells, RangeValueDataType=None):
    """pyOpenVBA stops at the sheet's last used cell, and Excel does not."""
    if RangeValueDataType == _AS_XML:
        return _as_xml(cells.sheet)
    found = cells.vba_get("Value")
    if not isinstance(found, VBAArray):
        return found
    height, width = cells.first.rows, cells.first.columns
    rows, items = found.bounds[0][1], []
    for start in range(0, len(found.items), rows):  # column by column
        items += [*found.items[start : start + rows], *[EMPTY] * (height - rows)]
    items += [EMPTY] * (height * width - len(items))
    return VBAArray([(1, height), (1, width)], items=items)


def _as_xml(sheet):
    """Of the used range as an XML Spreadsheet 2003, only its fills and its comments."""
    styles = []
    for row, column in {id(cell.style): at for at, cell in sheet.cells_.items()}.values():
        interior = sheet.vba_get("Cells", [row, column]).vba_get("Interior")
        if interior.vba_get("ColorIndex") != _NO_FILL:
            colour = int(interior.vba_get("Color")).to_bytes(3, "little").hex().upper()
            styles.append(f'<Style><Interior ss:Color="#{colour}" ss:Pattern="Solid"/></Style>')
    comments = '<Cell><Comment ss:Author=""/></Cell>' * len(sheet.notes)
    return f"<Workbook><Styles>{''.join(styles)}</Styles><Table>{comments}</Table></Workbook>"


@getter("Worksheet")
def CommentsThreaded(model, sheet):
    return Collection("CommentsThreaded", getattr(sheet, "threads", []))


@setter("Range")
def set_Formula(model, cells, formulas):
    texts = formulas.elements() if isinstance(formulas, VBAArray) else [formulas]
    if model.on_formula and _ADDIN_FORMULA.match(texts[0]):
        values = [model.on_formula(cells.sheet.book, text) for text in texts]
        is_block = isinstance(formulas, VBAArray)
        cells.vba_set("Value", VBAArray(formulas.bounds, items=values) if is_block else values[0])
    else:
        cells.vba_set("Formula", formulas)
