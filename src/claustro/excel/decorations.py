"""Finding the comments and the fills of a sheet, in a few calls whatever its size."""

import re
from contextlib import suppress

from claustro.buttons.host import Decorations
from claustro.excel import native
from claustro.excel.library import xw

_AS_XML = 11  # xlRangeValueXMLSpreadsheet
_FILL = re.compile(r'<Interior [^>]*?ss:Color="(#[0-9A-Fa-f]{6})"')


def decorations_of(sheet: xw.Sheet) -> Decorations:
    """On macOS no fill is reported, since each cell's would cost a call."""
    if native.is_mac(sheet):
        from appscript import k

        return Decorations(bool(sheet.api.count(each=k.Excel_comment)), set())
    has_threads = False
    with suppress(Exception):  # Excel 2019 and earlier have only notes
        has_threads = bool(sheet.api.CommentsThreaded.Count)
    with suppress(Exception):  # a very large range may not fit in one text
        xml = sheet.api.UsedRange.GetValue(_AS_XML)
        fills = {colour.upper() for colour in _FILL.findall(xml)}
        return Decorations(has_threads or "<Comment" in xml, fills)
    return Decorations(has_threads or bool(sheet.api.Comments.Count), set())
