"""What xlwings does not wrap, under its COM name on Windows and its AppleScript name on macOS."""

from contextlib import suppress
from typing import Any

from claustro.excel.boxes import Box
from claustro.excel.library import xw

_MAC_NAMES = {
    "AutoFilterMode": "autofilter_mode",
    "CopyObjectsWithCells": "copy_objects_with_cells",
    "DefaultFilePath": "default_file_path",
    "Hidden": "hidden",
    "Orientation": "page_orientation",
    "PageBreak": "page_break",
    "PrintTitleRows": "print_title_rows",
    "ProtectContents": "protect_contents",
    "Date1904": "date_1904",
    "ProtectStructure": "protect_structure",
    "ReadOnly": "read_only",
    "Saved": "saved",
    "Values": "series_values",
    "XValues": "xvalues",
}
_COM_CONSTANTS = {
    "portrait": 1,
    "landscape": 2,
    "page_break_manual": -4135,
    "page_break_none": -4142,
}
_VISIBLE = (True, -1)  # on Windows xlwings passes on xlSheetVisible


def is_mac(thing: Any) -> bool:
    """Tell whether this object of xlwings' talks to Excel by AppleScript."""
    return type(thing.impl).__module__.endswith("_xlmac")


def get(thing: Any, name: str) -> Any:
    """Read a property of the Excel object behind an xlwings one, by its COM name."""
    if is_mac(thing):
        return getattr(thing.api, _MAC_NAMES[name]).get()
    return getattr(thing.api, name)


def put(thing: Any, name: str, value: object) -> None:
    if is_mac(thing):
        getattr(thing.api, _MAC_NAMES[name]).set(value)
    else:
        setattr(thing.api, name, value)


def constant(thing: Any, name: str) -> object:
    if is_mac(thing):
        from appscript import k

        return getattr(k, name)
    return _COM_CONSTANTS[name]


def worksheet_names(book: xw.Book) -> list[str]:
    if is_mac(book):
        return _mac_names(book.api.worksheets)
    return [sheet.Name for sheet in book.api.Worksheets]


def chart_sheet_names(book: xw.Book) -> list[str]:
    if is_mac(book):
        from appscript import k

        return _mac_names(book.api.chart_sheets) if book.api.count(each=k.chart_sheet) else []
    return [sheet.Name for sheet in book.api.Charts]


def _mac_names(elements: Any) -> list[str]:
    names = elements.name.get()
    return names if isinstance(names, list) else [names]


def active_sheet_name(book: xw.Book) -> str:
    """Return the active sheet's name. On macOS, xlwings' own way fails on a chart sheet."""
    if is_mac(book):
        return str(book.api.active_sheet.name.get())
    return str(book.api.ActiveSheet.Name)


def used_address(sheet: xw.Sheet) -> str:
    """Return the used range's address. On macOS, xlwings would ask for it twice."""
    if is_mac(sheet):
        return str(sheet.api.used_range.get_address())
    return str(sheet.used_range.address)


def is_visible(sheet: xw.Sheet) -> bool:
    return sheet.visible in _VISIBLE


def activate(book: xw.Book, sheet: xw.Sheet) -> None:
    """Bring the sheet to the front. xlwings' own way fails while another Excel is in front."""
    book.impl.activate()
    sheet.impl.activate()


def copy_sheet(sheet: xw.Sheet, after: xw.Sheet) -> None:
    """Copy in one call. `Sheet.copy` adds several for each sheet of the workbook."""
    sheet.impl.copy(before=None, after=after.impl)


def delete_sheet(sheet: xw.Sheet) -> None:
    """Delete in one call, with Excel's alerts already off."""
    if is_mac(sheet):
        sheet.api.delete()
    else:
        sheet.api.Delete()


def clear(cells: xw.Range) -> None:
    if is_mac(cells):
        cells.api.clear_range()
    else:
        cells.api.Clear()


def add_filter(cells: xw.Range) -> None:
    """Put a filter that hides nothing. Without a field, the call would toggle it."""
    if is_mac(cells):
        cells.api.autofilter_range(field=1)
    else:
        cells.api.AutoFilter(1)


def copy_cells(source: xw.Range, destination: xw.Range) -> None:
    """Copy a range. On Windows `Range.copy` asks for its Count, which overflows on a sheet."""
    if is_mac(source):
        source.api.copy_range(destination=destination.api)
    else:
        source.api.Copy(destination.api)


def is_known_empty(sheet: xw.Sheet, box: Box) -> bool:
    """Tell, without reading it, that a box is empty. Unlike Find, COUNTA sees hidden rows."""
    with suppress(Exception):
        return not is_mac(sheet) and sheet.api.Evaluate(f"COUNTA({box.address})") == 0
    return False


def quit_excel(app: xw.App) -> None:
    """Quit this Excel alone, letting it ask about any unsaved work."""
    if is_mac(app):
        app.api.quit()
    else:
        app.api.Quit()
