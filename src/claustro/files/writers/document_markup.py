"""A document's paragraphs and tables as WordprocessingML.

It is written as text, since building it element by element takes too long for the thousands of
pages of a large annex. Every text goes through `_run`, and so stays text.
"""

from collections.abc import Sequence
from xml.sax.saxutils import escape

from claustro.files.writers.document_styles import CELL_STYLE, TEXT_WIDTH
from claustro.reports.document import Passage, Signatures, Tabulation
from claustro.reports.result_table import Field
from claustro.reports.styles import GREY, NAVY, RULE, TINT, WHITE
from claustro.tables.grid import shown
from claustro.tables.number_text import money, spanish_number
from claustro.tables.schema.sheet import Value
from claustro.tables.text import tidy

_LETTER = 100  # twips, at the usual size of a cell's text
_CELL_MARGIN = 60
_USUAL_SIZE, _SMALLEST_SIZE = 18, 14  # half points
_SHORTEST_WORD, _LONGEST_WORD = 5, 16  # letters that a column has room for
_WIDEST_TEXT = 70
_MOST_ROWS_KEPT_TOGETHER = 15
_SPACE_TO_SIGN = 800  # twips
_KEEP = "<w:keepNext/>"
# Without a paragraph between them, two tables would become one.
_GAP = '<w:p><w:pPr><w:spacing w:after="0" w:line="100" w:lineRule="exact"/></w:pPr></w:p>'


def passage_xml(passage: Passage, style_id: str, keeps_with_next: bool) -> str:
    label = _run(f"{passage.label}.", "<w:b/>", ending=" ") if passage.label else ""
    properties = f'<w:pStyle w:val="{style_id}"/>'
    if keeps_with_next:
        properties += _KEEP
    return f"<w:p><w:pPr>{properties}</w:pPr>{label}{_run(passage.text)}</w:p>"


def table_xml(tabulation: Tabulation) -> str:
    """Return a table as wide as the text, whose header repeats on every page."""
    fields = tabulation.table.fields
    texts = [list(map(_cell_text, fields, row)) for row in tabulation.table.rows]
    widths, size = _widths(fields, texts)
    font = f'<w:sz w:val="{size}"/>'
    white = f'<w:b/><w:color w:val="{WHITE[1:]}"/>{font}'
    header = [
        _cell(_run(field.name, white), width, _KEEP + _alignment(field), NAVY)
        for field, width in zip(fields, widths, strict=True)
    ]
    rows = [_row(header, "<w:tblHeader/>")]
    for number, row in enumerate(texts, start=1):
        is_total = tabulation.has_totals and number == len(texts)
        is_kept = number == len(texts) - 1 or number < len(texts) <= _MOST_ROWS_KEPT_TOGETHER
        cells = [
            _cell(
                _run(text, f"<w:b/>{font}" if field.strong or is_total else font),
                width,
                (_KEEP if is_kept else "") + _alignment(field),
                TINT if field.strong or is_total else None,
            )
            for field, width, text in zip(fields, widths, row, strict=True)
        ]
        rows.append(_row(cells))
    line = f'w:val="single" w:sz="4" w:color="{RULE[1:]}"'
    borders = f"<w:tblBorders><w:bottom {line}/><w:insideH {line}/></w:tblBorders>"
    return _table(widths, rows, borders)


def signatures_xml(signatures: Signatures) -> str:
    width = TEXT_WIDTH // len(signatures.offices)
    properties = (
        f'<w:pBdr><w:top w:val="single" w:sz="6" w:space="2" w:color="{GREY[1:]}"/></w:pBdr>'
        '<w:ind w:left="200" w:right="200"/><w:jc w:val="center"/>'
    )
    cells = [
        _cell(_run(office), width, properties, place="bottom") for office in signatures.offices
    ]
    row = _row(cells, f'<w:trHeight w:val="{_SPACE_TO_SIGN + 250}"/>')
    return _table([width] * len(cells), [row])


def _cell_text(field: Field, value: Value) -> str:
    if isinstance(value, int | float) and field.is_money:
        return money(value)
    if isinstance(value, int | float) and field.decimals is not None:
        return spanish_number(value, field.decimals)
    return shown(value)


def _widths(fields: Sequence[Field], texts: Sequence[Sequence[str]]) -> tuple[list[int], int]:
    """Return the columns' widths, and the size of text at which no ordinary word breaks.

    Each column gets what its longest word needs, and the columns of text share what is left.
    """
    needed, wanted = [], []
    for place, field in enumerate(fields):
        column = {field.name, *(row[place] for row in texts)}
        words = [word for text in column for word in text.split()]
        if field.is_money:  # an amount is not to break between its groups of digits
            words += column - {field.name}
        word = max(map(len, words))
        whole = min(max(map(len, column)), _WIDEST_TEXT)
        needed.append(_LETTER * min(max(word, _SHORTEST_WORD), _LONGEST_WORD) + 3 * _CELL_MARGIN)
        wanted.append(_LETTER * max(0, whole - word) if field.decimals is None else 0)
    spare = TEXT_WIDTH - sum(needed)
    share = min(1, max(0, spare) / sum(wanted)) if any(wanted) else 0
    widths = [least + share * more for least, more in zip(needed, wanted, strict=True)]
    scale = TEXT_WIDTH / sum(widths)
    size = max(_SMALLEST_SIZE, int(_USUAL_SIZE * min(1, round(scale, 3))))
    return [int(scale * width) for width in widths], size


def _alignment(field: Field) -> str:
    return '<w:ind w:left="60"/>' if field.decimals is None else '<w:jc w:val="right"/>'


def _run(text: str, properties: str = "", ending: str = "") -> str:
    content = escape(tidy(text)) + ending
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{content}</w:t></w:r>'


def _cell(
    run: str, width: int, properties: str, fill: str | None = None, place: str = "center"
) -> str:
    shading = f'<w:shd w:val="clear" w:fill="{fill[1:]}"/>' if fill else ""
    return (
        f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{shading}<w:vAlign w:val="{place}"/>'
        f'</w:tcPr><w:p><w:pPr><w:pStyle w:val="{CELL_STYLE}"/>{properties}</w:pPr>'
        f"{run}</w:p></w:tc>"
    )


def _row(cells: Sequence[str], properties: str = "") -> str:
    return f"<w:tr><w:trPr><w:cantSplit/>{properties}</w:trPr>{''.join(cells)}</w:tr>"


def _table(widths: Sequence[int], rows: Sequence[str], borders: str = "") -> str:
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    margin = f'w:w="{_CELL_MARGIN}" w:type="dxa"'
    return (
        f'<w:tbl><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/>{borders}'
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar><w:left {margin}/><w:right {margin}/>'
        f"</w:tblCellMar></w:tblPr><w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>{_GAP}"
    )
