"""Telling a file of sheets by what it holds, since offices name files as they please."""

import os
import re
from dataclasses import replace
from pathlib import Path

from claustro.files.readers.csv import csv_source, decode
from claustro.files.readers.grids import RESAVE, reading
from claustro.tables import limits
from claustro.tables.grid import Source
from claustro.tables.problems import FileError
from claustro.tables.sentence import say

TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xltx", ".xltm", ".xls", ".ods")
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_OLD_BIFF = (b"\x09\x00", b"\x09\x02", b"\x09\x04", b"\x09\x08")  # .xls with no container


def sheets_in(path: Path, content: bytes) -> list[Source]:
    """Return the sheets that a file holds. Raises FileError if it is of no format that we read."""
    # A name in another encoding than the system's would lose the accent of «Formación».
    file = decode(os.fsencode(path.name)) or path.name
    suffix = path.suffix.lower()
    stem = Path(file).stem
    if suffix in (".xlsb", ".numbers", ".fods"):
        raise FileError(say("Claustro no lee archivos {}, como «{}». ", suffix, file) + RESAVE)
    if suffix not in (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES, ".htm", ".html"):
        raise FileError(say("«{}» no es un libro (.xlsx, .xls, .ods) ni un archivo CSV.", file))
    if content.startswith((_ZIP, _OLE)) or (suffix == ".xls" and content.startswith(_OLD_BIFF)):
        with reading(file):
            first, *others = _workbook(file, content)
        is_unnamed = not others or first.has_default_name
        return [replace(first, alias=stem) if is_unnamed else first, *others]
    return [_text_sheet(stem, file, suffix, content)]


def _text_sheet(name: str, file: str, suffix: str, content: bytes) -> Source:
    """Return the one sheet of a CSV file or of a web page, either of which may be named .xls."""
    if len(content) > limits.LARGEST_TEXT_FILE:
        raise limits.too_heavy(file, limits.LARGEST_TEXT_FILE)
    opening = content[:4096].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").lower()
    if b"schemas-microsoft-com:office:spreadsheet" in opening and b"<workbook" in opening:
        raise FileError(
            say("«{}» es una «Hoja de cálculo XML 2003», que Claustro no lee. ", file) + RESAVE
        )
    if opening.startswith(b"mime-version"):
        raise FileError(say("«{}» es una página web (MHTML), que Claustro no lee. ", file) + RESAVE)
    if re.match(rb"<[a-z!?]", opening) and (suffix not in TEXT_SUFFIXES or b"<t" in opening):
        from claustro.files.readers.html import html_source

        return html_source(name, file, decode(content) or "")
    if suffix in TEXT_SUFFIXES or (suffix == ".xls" and re.search(rb"[\t;,].*[\r\n]", opening)):
        return csv_source(name, file, content)
    raise FileError(say("«{}» está dañado o no es un libro que se pueda leer. ", file) + RESAVE)


def _workbook(file: str, content: bytes) -> list[Source]:
    """Return the sheets of an .xls, .ods or .xlsx, and import only the reader that it needs."""
    if not content.startswith(_ZIP):
        from claustro.files.readers.xls import xls_sources

        return xls_sources(file, content)
    from claustro.files.readers.archive import Archive

    archive = Archive(file, content)
    if "mimetype" in archive or "content.xml" in archive:
        from claustro.files.readers.ods import ods_sources

        return ods_sources(archive)
    from claustro.files.readers.xlsx import xlsx_sources

    return xlsx_sources(archive, content)
