"""The sheet Instrucciones: what to do, on its first screen, and then what each sheet is for.

It has no links, since any sheet may be hidden by the time that one is followed.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from claustro.files.writers.canvas import Canvas
from claustro.files.writers.index_sheet import IndexEntry
from claustro.files.writers.input_headers import is_for_typing
from claustro.jobs.stated_kind import INSTRUCTIONS, statement
from claustro.jobs.task import Template
from claustro.reports.page import text_height
from claustro.reports.styles import LEAD, NAVY, NOTE, TITLE, Style

_WIDTHS = (19, 98)
_HEADING = Style(size=12, bold=True, colour=NAVY)
_LABEL = Style(bold=True, colour=NAVY, wrap=True, ruled=True)
_ITEM = Style(wrap=True, ruled=True)
_HEADERS = "Las que llevan * son obligatorias. Pase el ratón por un encabezado para saber más."
_HOW_TO_SHOW = (
    "Para verlas, pulse Mostrar todas las hojas. Sin los botones, pulse una pestaña con el botón "
    "derecho y elija Mostrar (en LibreOffice, Mostrar hoja). Más abajo se dice qué va en cada una."
)
_COLOURS = (
    "Las pestañas verdes son datos; las anaranjadas, decisiones de la institución; las azules, "
    "resultados; y las grises, sus cálculos."
)


class _Line(NamedTuple):
    text: str
    style: Style = _ITEM
    label: str = ""
    colour: str = NAVY  # of the label


_GAP = _Line("", Style(size=4))


def write_start_page(
    canvas: Canvas, template: Template, entries: Sequence[IndexEntry], hidden: Collection[str]
) -> None:
    """Add the sheet. `entries` are all the others, and `hidden` names those that start hidden."""
    sheet = canvas.add_sheet(INSTRUCTIONS)
    sheet.hide_gridlines(2)
    for column, width in enumerate(_WIDTHS):
        sheet.set_column(column, column, width)
    lines = [
        *_what_to_do(template, hidden),
        *_section(
            "Antes de llevarlo al consejo", [_Line(each, LEAD) for each in template.cautions]
        ),
        *_sheets(entries, hidden),
        _GAP,
        _Line(statement(template.kind), NOTE),
    ]
    for row, (text, style, label, colour) in enumerate(lines):
        if label:
            canvas.write(sheet, row, 0, label, replace(_LABEL, colour=colour))
            canvas.write(sheet, row, 1, text, style)
            height = max(text_height(label, _WIDTHS[0]), text_height(text, _WIDTHS[1]))
        else:
            sheet.merge_range(row, 0, row, 1, "", canvas.format(style))
            canvas.write(sheet, row, 0, text, style)
            height = text_height(text, sum(_WIDTHS), style.size)
        sheet.set_row(row, height + 2)


def _what_to_do(template: Template, hidden: Collection[str]) -> Iterator[_Line]:
    yield _Line(template.title, TITLE)
    yield _Line(template.introduction, LEAD)
    steps = [_Line(step, label=f"Paso {n}") for n, step in enumerate(template.steps, start=1)]
    yield from _section("Qué hacer", steps)
    yield _GAP
    if any(is_for_typing(each) and each.sheet.name not in hidden for each in template.tables):
        yield _Line(_HEADERS, label="Columnas")
    if hidden:
        yield _Line(_HOW_TO_SHOW, label="Hojas ocultas")


def _sheets(entries: Sequence[IndexEntry], hidden: Collection[str]) -> Iterator[_Line]:
    lines = [_Line(each.description, _ITEM, each.name, each.role.colour) for each in entries]
    shown = [line for line in lines if line.label not in hidden]
    yield from _section("Las hojas", [_Line(_COLOURS, LEAD), *shown])
    yield from _section(
        "Las que empiezan ocultas", [line for line in lines if line.label in hidden]
    )


def _section(heading: str, lines: Sequence[_Line]) -> list[_Line]:
    return [_GAP, _Line(heading, _HEADING), *lines] if lines else []
