"""The paper, the styles and the footer of a Word document."""

from typing import NamedTuple

import docx
from docx.document import Document as WordFile
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Cm, Pt, RGBColor, Twips

from claustro.reports.document import Tone
from claustro.reports.styles import ALERT, FONT, GREY, NAVY

TEXT_WIDTH = 9638  # twips: A4, less margins of 2 cm
CELL_STYLE = "Celda"
_WORD_2013 = "15"  # an earlier mode would open as «Modo de compatibilidad»


class _Look(NamedTuple):
    name: str
    size: float  # points, as are the spaces
    before: float = 0
    after: float = 5
    colour: str = "#000000"
    bold: bool = False


_LOOKS = {
    Tone.BODY: _Look("Normal", 10),
    Tone.TITLE: _Look("Title", 17, after=12, colour=NAVY, bold=True),
    Tone.PAGE_HEADING: _Look("Heading 1", 15, after=2, colour=NAVY, bold=True),
    Tone.HEADING: _Look("Heading 2", 12, before=9, after=3, colour=NAVY, bold=True),
    Tone.ITEM: _Look("List Bullet", 10, after=2),
    Tone.NOTE: _Look("Nota", 8.5, after=3, colour=GREY),
    Tone.ALERT: _Look("Alerta", 10, before=6, after=6, colour=ALERT.colour),
}
_FOOTER = _Look("Footer", 8, after=0, colour=GREY)


def blank_file(footer: str) -> WordFile:
    """Return an empty document in Spanish, on A4, with our styles and this footer."""
    file = docx.Document()
    section = file.sections[0]
    section.page_width, section.page_height = Cm(21), Cm(29.7)
    section.left_margin = section.right_margin = section.bottom_margin = Cm(2)
    section.top_margin = Cm(1.8)
    section.footer_distance = Cm(1)
    for look in (*_LOOKS.values(), _FOOTER, _Look(CELL_STYLE, 9, before=0.5, after=0.5)):
        _define(file, look)
    file.styles["Heading 1"].paragraph_format.page_break_before = True
    shading = f'<w:shd {nsdecls("w")} w:val="clear" w:fill="{str(ALERT.fill)[1:]}"/>'
    file.styles["Alerta"].element.pPr.insert(0, parse_xml(shading))
    for language in file.styles.element.iter(qn("w:lang")):
        language.set(qn("w:val"), "es-ES")
    for mode in file.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(qn("w:val"), _WORD_2013)
    _add_footer(file, footer)
    _drop_thumbnail(file)
    return file


def style_ids(file: WordFile) -> dict[Tone, str]:
    """Return the identifier by which the XML names each tone's style."""
    return {tone: file.styles[look.name].style_id for tone, look in _LOOKS.items()}


def _define(file: WordFile, look: _Look) -> None:
    if look.name not in file.styles:
        file.styles.add_style(look.name, WD_STYLE_TYPE.PARAGRAPH).base_style = file.styles["Normal"]
    style = file.styles[look.name]
    for unwanted in style.element.xpath("w:rPr | w:pPr/w:contextualSpacing | w:pPr/w:tabs"):
        unwanted.getparent().remove(unwanted)
    style.font.name = FONT
    style.font.size = Pt(look.size)
    style.font.bold = look.bold
    style.font.color.rgb = RGBColor.from_string(look.colour[1:])
    style.paragraph_format.space_before = Pt(look.before)
    style.paragraph_format.space_after = Pt(look.after)
    style.paragraph_format.line_spacing = 1


def _add_footer(file: WordFile, text: str) -> None:
    footer = file.sections[0].footer
    (paragraph,) = footer.paragraphs
    paragraph.paragraph_format.tab_stops.add_tab_stop(Twips(TEXT_WIDTH), WD_TAB_ALIGNMENT.RIGHT)
    paragraph.add_run(f"{text}\tPágina ")
    page = f'<w:fldSimple {nsdecls("w")} w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple>'
    paragraph.paragraph_format.element.append(parse_xml(page))


def _drop_thumbnail(file: WordFile) -> None:
    """Remove the picture of python-docx's empty page, which a folder would show as the preview."""
    relations = file.part.package.rels
    for key, relation in list(relations.items()):
        if relation.reltype == RELATIONSHIP_TYPE.THUMBNAIL:
            del relations[key]
