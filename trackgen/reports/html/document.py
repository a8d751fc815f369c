"""Any document as one web page, which needs no other file."""

from typing import Any

from trackgen.reports.html import site
from trackgen.reports.html.edition_links import EditionLinks
from trackgen.reports.layout.document import Document, Equations, Picture
from trackgen.reports.text import fonts
from trackgen.reports.text.imprint import Imprint


def as_html(
    document: Document,
    imprint: Imprint,
    template: str = "document.html.j2",
    links: EditionLinks | None = None,
    **more: Any,
) -> bytes:
    """The page.

    Args:
        links: where it leads, if it is part of an edition.
        more: further variables for a template that builds on the usual one.
    """
    equations: dict[str, Any] = {}
    pictures = {}
    for block in document.in_order():
        if isinstance(block, Equations):
            equations |= dict(zip(block.sources, site.formulas(block.sources), strict=True))
        elif isinstance(block, Picture) and not block.svg.lstrip().startswith("<svg"):
            # A plot is a whole file, whose styles and ids would leak into the page.
            pictures[block.svg] = site.data_url(block.svg.encode(), ".svg")
    context = {"document": document, "typeset": equations, "picture_urls": pictures, **more}
    context["links"] = links
    context["running_foot"] = _in_a_style(f"{document.label} · {document.title}".strip(" ·"))

    page = site.html(template, imprint, font=None, **context)
    font = fonts.web_font(page.decode())
    if font is None:
        return page
    return site.html(template, imprint, font=site.data_url(font, ".woff"), **context)


def _in_a_style(text: str) -> str:
    """A text for a string of CSS, in which nothing of a user's can end the string or the style."""
    return "".join(sign if sign.isalnum() else f"\\{ord(sign):06x}" for sign in text)
