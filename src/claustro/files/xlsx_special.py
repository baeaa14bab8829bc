"""The cells that calamine would pass off as something else.

It reads an error value and a formula with no saved result as blanks, and 71.24 % as 0.7124.
A sheet's XML is parsed a second time only if a quick search finds a trace of one of these.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from claustro.tables.grid import (
    Cell,
    ErrorValue,
    Percent,
    UnsavedFormula,
    is_percent_format,
    position,
)

_BUILT_IN_PERCENT = {"9", "10"}
_ERROR_OR_FORMULA = (rb"""t=["']e["']""", rb"<f[ >/]", rb":f[ >/]")


class SpecialCells:
    def __init__(self, content: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(content))
        self._parts = {name.lower().replace("\\", "/"): name for name in self._archive.namelist()}
        workbook = self._xml("xl/workbook.xml")
        targets = {
            relation.get("Id"): posixpath.normpath(
                posixpath.join("/xl", relation.get("Target", ""))
            )
            for relation in self._xml("xl/_rels/workbook.xml.rels")
        }
        self._sheets = {
            sheet.get("name"): targets[relation].lstrip("/")
            for sheet in workbook.iterfind(".//{*}sheet")
            for attribute, relation in sheet.items()
            if attribute.endswith("}id")
        }
        # Programs that cannot calculate store 0 and ask Excel to recalculate on opening.
        calculation = workbook.find("{*}calcPr")
        self._zero_is_placeholder = calculation is not None and (
            calculation.get("fullCalcOnLoad") in ("1", "true")
        )
        self._percent_styles = self._find_percent_styles()

    def in_sheet(self, name: str) -> Iterator[tuple[int, int, Cell]]:
        content = self._read(self._sheets[name])
        traces = [rb"""s=["']%b["']""" % style.encode() for style in self._percent_styles]
        if "0" not in self._percent_styles and not any(
            re.search(trace, content) for trace in (*_ERROR_OR_FORMULA, *traces)
        ):
            return
        row = -1
        for _, element in ElementTree.iterparse(io.BytesIO(content)):
            if element.tag.rpartition("}")[2] != "row":
                continue
            row = int(element.get("r", row + 2)) - 1
            column = -1
            for node in element:
                address = node.get("r")
                row, column = position(address) if address else (row, column + 1)
                if len(node) and (cell := self._special(node)) is not None:
                    yield row, column, cell
            element.clear()

    def _special(self, node: ElementTree.Element) -> Cell:
        texts = {child.tag.rpartition("}")[2]: child.text or "" for child in node}
        kind, value = node.get("t", "n"), texts.get("v")
        if kind == "e":
            return ErrorValue(value or "#N/A")
        if "f" in texts and "is" not in texts:
            is_empty_text = kind == "str" and value == "" and not self._zero_is_placeholder
            is_placeholder = self._zero_is_placeholder and value == "0"
            if is_placeholder or not (value or is_empty_text):
                return UnsavedFormula(texts["f"])
        if kind == "n" and value and node.get("s", "0") in self._percent_styles:
            return Percent(float(value))
        return None

    def _find_percent_styles(self) -> set[str]:
        if "xl/styles.xml" not in self._parts:
            return set()
        styles = self._xml("xl/styles.xml")
        formats = set(_BUILT_IN_PERCENT)
        for custom in styles.iterfind("{*}numFmts/{*}numFmt"):
            is_percent = is_percent_format(custom.get("formatCode", ""))
            (formats.add if is_percent else formats.discard)(custom.get("numFmtId", ""))
        return {
            str(index)
            for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
            if style.get("numFmtId") in formats
        }

    def _read(self, part: str) -> bytes:
        return self._archive.read(self._parts[part.lower()])

    def _xml(self, part: str) -> ElementTree.Element:
        return ElementTree.fromstring(self._read(part))
