"""An edition's calculation sheet as a page, for which an office may have its own template."""

from trackgen.reports.documents import older_templates
from trackgen.reports.guide import theory
from trackgen.reports.html import site
from trackgen.reports.html.document import as_html
from trackgen.reports.html.edition_links import EditionLinks
from trackgen.reports.layout.document import Document
from trackgen.reports.text.imprint import Imprint


def calculation_page(sheet: Document, imprint: Imprint, links: EditionLinks) -> bytes:
    """The page."""
    variables = {}
    if imprint.templates:
        variables = older_templates.page_variables(sheet)
        variables["formulas"] = site.formulas(theory.CHECK)
        variables["figure"] = site.data_url(variables["figure"].encode(), ".svg")
    return as_html(sheet, imprint, "calculation.html.j2", links, **variables)
