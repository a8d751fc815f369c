"""Any document as PDF."""

import dataclasses
from typing import Any

from trackgen.reports.layout.document import DataTable, Document, Element, Symbols
from trackgen.reports.pdf import fitting
from trackgen.reports.text import typeset
from trackgen.reports.text.fonts import CJK_FAMILY
from trackgen.reports.text.imprint import Imprint
from trackgen.reports.text.rendering import render

_NOT_PRINTED = ("number", "link", "worksheets", "folds")


def as_pdf(document: Document, imprint: Imprint) -> bytes:
    """The document as a file of its own."""
    source = render(
        "sheet.typ.j2",
        imprint=imprint,
        words=imprint.words,
        chinese_font=CJK_FAMILY,
        sheet=for_typst(document),
    )
    return typeset.pdf(source)


def for_typst(part: Any, room: int = fitting.UPRIGHT) -> Any:
    """A document, or any part of it, as the plain values that `document.typ.j2` takes.

    Args:
        room: the width of its pages, in characters.
    """
    if isinstance(part, Document) and part.landscape:
        room = fitting.TURNED
    if isinstance(part, Symbols):
        return {"symbols": str(part)}
    if isinstance(part, list | tuple):
        return [for_typst(item, room) for item in part]
    if not dataclasses.is_dataclass(part):
        return part

    plain = {}
    for field in dataclasses.fields(part):
        if field.name not in _NOT_PRINTED:
            plain[field.name] = for_typst(getattr(part, field.name), room)
    if isinstance(part, Element):
        plain["kind"] = part.kind
    if isinstance(part, DataTable):
        plain["alignments"] = part.alignments
        plain["shares"], plain["scale"] = fitting.fit(part, room)
    return plain
