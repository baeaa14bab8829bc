"""A report's document as a Word file."""

import io
import zipfile
from collections.abc import Iterator
from datetime import UTC, datetime
from itertools import count, zip_longest
from pathlib import Path

from docx.document import Document as WordFile

from claustro.files.destination import REPORT_CATEGORY
from claustro.files.disk import write_whole
from claustro.files.writers.canvas import AUTHOR
from claustro.files.writers.document_chart import chart_xml
from claustro.files.writers.document_markup import passage_xml, signatures_xml, table_xml
from claustro.files.writers.document_styles import blank_file, style_ids
from claustro.reports.document import Document, Illustration, Passage, Signatures, Tabulation, Tone
from claustro.reports.report import Report
from claustro.tables.progress import Progress, silent

_PAGES_PER_NOTICE = 100


def save_document(report: Report, path: Path, progress: Progress = silent) -> None:
    """Write the report's document at `path`."""
    assert report.document is not None
    progress("redactando el documento")
    now = datetime.now().astimezone()
    document = report.document(report, now)
    file = blank_file(document.footer)
    body = "".join(_body(file, document, progress))
    properties = file.core_properties
    properties.title, properties.category = document.title, REPORT_CATEGORY
    properties.author = properties.last_modified_by = AUTHOR
    properties.created = properties.modified = now.astimezone(UTC)
    properties.comments = ""
    progress("guardando el documento")
    write_whole(path, _packed(file, body))


def _body(file: WordFile, document: Document, progress: Progress) -> Iterator[str]:
    """Yield the XML of each part, and add its chart to the file if it is one."""
    styles = style_ids(file)
    charts = count(1)
    pages = 0
    for part, following in zip_longest(document.parts, document.parts[1:]):
        match part:
            case Passage():
                if part.tone is Tone.PAGE_HEADING:
                    pages += 1
                    if pages % _PAGES_PER_NOTICE == 0:
                        progress(f"redactando la página {pages} del anexo")
                introduces = isinstance(following, Signatures | Tabulation)
                yield passage_xml(part, styles[part.tone], keeps_with_next=introduces)
            case Tabulation():
                yield table_xml(part)
            case Illustration():
                yield chart_xml(file, part.table, next(charts))
            case Signatures():
                yield signatures_xml(part)


def _packed(file: WordFile, body: str) -> bytes:
    """Return the bytes of an empty file with this body.

    They are dated 1980 inside, which is part of how an untouched document is known.
    """
    saved, packed = io.BytesIO(), io.BytesIO()
    file.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(packed, "w") as target:
        for name in source.namelist():
            content = source.read(name)
            if name == file.part.partname.membername:
                content = content.replace(b"<w:body>", f"<w:body>{body}".encode())
            target.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()
