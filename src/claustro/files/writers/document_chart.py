"""A native chart in a Word document, with the workbook that Word opens to edit its data.

Word and Excel share the format of charts, so it is the very chart that a result sheet gets.
"""

import io
import re
import zipfile
from xml.sax.saxutils import quoteattr

from docx.document import Document as WordFile
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.ns import nsdecls, nsmap
from docx.shared import Pt, Twips

from claustro.files.writers.document_styles import TEXT_WIDTH
from claustro.files.writers.report_file import pages_bytes
from claustro.reports.layout import lay_out
from claustro.reports.result_table import ResultTable
from claustro.reports.styles import FONT

_CATEGORIES = re.compile(r"<c:cat>.*?</c:cat>", re.DOTALL)
_PRINT_SETTINGS = re.compile(r"<c:printSettings>.*</c:printSettings>", re.DOTALL)
# XlsxWriter leaves out what Excel 2007 took for granted. In a later file, an element that is
# missing may count as true, and hide the axes. Each is put where the schema's order wants it.
_EXPLICIT = {
    r"<c:lang [^>]*/>": '<c:lang val="es-ES"/><c:roundedCorners val="0"/>',
    r"</c:title>": r'<c:overlay val="0"/>\g<0>',
    r"<c:legendPos [^>]*/><c:layout/>": r'\g<0><c:overlay val="0"/>',
    r"<c:grouping [^>]*/>": r'\g<0><c:varyColors val="0"/>',
    r"<c:cat>": r'<c:invertIfNegative val="0"/>\g<0>',
    r"</c:scaling>": r'\g<0><c:delete val="0"/>',
    r"<c:tickLblPos ": r'<c:majorTickMark val="none"/><c:minorTickMark val="none"/>\g<0>',
}
_FONT = (
    f'<c:txPr><a:bodyPr/><a:lstStyle/><a:p><a:pPr><a:defRPr><a:latin typeface="{FONT}"/>'
    "</a:defRPr></a:pPr></a:p></c:txPr>"
)
_HEIGHT_WITHOUT_BARS, _HEIGHT_OF_A_GROUP = 105, 12  # points


def chart_xml(file: WordFile, table: ResultTable, number: int) -> str:
    """Add the table's bar chart to the file, and return the paragraph that shows it."""
    page = lay_out(table, "Datos del gráfico.")
    assert page.chart is not None
    workbook = pages_bytes([page])
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        drawn = archive.read("xl/charts/chart1.xml").decode()

    package = file.part.package
    data_name = PackURI(f"/word/embeddings/datos{number}.xlsx")
    data = Part(data_name, CONTENT_TYPE.SML_SHEET, workbook, package)
    chart_name = PackURI(f"/word/charts/chart{number}.xml")
    chart = Part(chart_name, CONTENT_TYPE.DML_CHART, _for_word(drawn, "rId1").encode(), package)
    chart.load_rel(RELATIONSHIP_TYPE.PACKAGE, data, "rId1")
    relation = file.part.relate_to(chart, RELATIONSHIP_TYPE.CHART)

    height = Pt(_HEIGHT_WITHOUT_BARS + _HEIGHT_OF_A_GROUP * max(4, page.chart.groups))
    description = quoteattr(page.chart.chart.title)
    return (
        f"<w:p><w:r><w:drawing><wp:inline {nsdecls('wp', 'a', 'c', 'r')}>"
        f'<wp:extent cx="{Twips(TEXT_WIDTH)}" cy="{height}"/>'
        f'<wp:docPr id="{number}" name="Gráfico {number}" descr={description}/>'
        f'<a:graphic><a:graphicData uri="{nsmap["c"]}"><c:chart r:id="{relation}"/>'
        "</a:graphicData></a:graphic></wp:inline></w:drawing></w:r></w:p>"
    )


def _for_word(chart: str, data_relation: str) -> str:
    """Return the chart tied to its workbook, with categories such as «007» kept as text."""

    def as_text(categories: re.Match[str]) -> str:
        text = re.sub(r"<c:formatCode>.*?</c:formatCode>", "", categories[0])
        return re.sub(r"(</?c:)num(Ref|Cache)>", r"\1str\2>", text)

    for pattern, replacement in _EXPLICIT.items():
        chart = re.sub(pattern, replacement, chart)
    data = f'<c:externalData r:id="{data_relation}"><c:autoUpdate val="0"/></c:externalData>'
    return _PRINT_SETTINGS.sub(_FONT + data, _CATEGORIES.sub(as_text, chart))
