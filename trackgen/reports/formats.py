"""The formats that a document can be written in, by the ending of the file's name."""

from collections.abc import Mapping
from pathlib import Path

from trackgen.errors import Notice
from trackgen.reports.html.edition_links import EditionLinks
from trackgen.reports.layout.document import Document
from trackgen.reports.text.imprint import Imprint

ENDINGS = (".html", ".htm", ".pdf", ".xlsx")


def as_file(
    document: Document, imprint: Imprint, ending: str, links: EditionLinks | None = None
) -> bytes:
    """A document as the content of a file. Only the writer that is needed is imported.

    Args:
        links: where a web page leads, if it is part of an edition.
    """
    if ending.lower() == ".pdf":
        from trackgen.reports.pdf.document import as_pdf

        return as_pdf(document, imprint)
    if ending.lower() == ".xlsx":
        from trackgen.reports.excel.document import as_xlsx

        return as_xlsx(document, imprint)
    from trackgen.reports.html.document import as_html

    return as_html(document, imprint, links=links)


def cut_text_notices(files: Mapping[str, bytes] | Mapping[Path, bytes]) -> list[Notice]:
    """A notice for each workbook, among some files, in which a text was too long for its cell."""
    notices = []
    for name, content in files.items():
        if str(name).lower().endswith(".xlsx"):
            from trackgen.reports.excel.xlsx import has_cut_text

            if has_cut_text(content):
                notices.append(Notice("text_cut", file=str(name)))
    return notices
