"""Any document as plain text for a terminal. Pictures, equations and signatures are left out."""

import textwrap
from collections.abc import Sequence

from trackgen.quoting import printable
from trackgen.reports.layout.document import (
    Alert,
    Bullets,
    DataTable,
    Document,
    Element,
    Facts,
    Heading,
    Note,
    Steps,
    VerdictBox,
)
from trackgen.reports.text.width import width

_LINE = 100  # characters; sentences are wrapped to it, and tables are not


def as_text(document: Document) -> str:
    """The document, with a blank line between its blocks."""
    text = document.title
    previous: Element | None = None
    for block in document.in_order():
        lines = _lines(block)
        if lines:
            stays_close = isinstance(block, Note) and isinstance(previous, Note | DataTable)
            text += "\n" if stays_close or isinstance(previous, Heading) else "\n\n"
            text += "\n".join(lines)
            previous = block
    return text.lstrip("\n")


def aligned(rows: Sequence[Sequence[str]], alignments: Sequence[str]) -> list[str]:
    """Rows of cells as lines, with each column set to the "left", or else to the right."""
    rows = [list(map(printable, row)) for row in rows]
    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        cells = []
        for text, room, alignment in zip(row, widths, alignments, strict=True):
            padding = " " * (room - width(text))
            if alignment == "left":
                cells.append(text + padding)
            else:
                cells.append(padding + text)
        lines.append("  ".join(cells).rstrip())
    return lines


def _lines(block: Element) -> list[str]:
    match block:
        case Heading() | Note() | Alert():
            return _wrapped(block.text)
        case Bullets():
            return _bullets(block.items)
        case VerdictBox():
            # These are not wrapped, so that a search of a log finds each sentence whole.
            cautions = [f"! {caution}" for caution in block.cautions]
            return list(filter(None, [*block.headline, *block.lines, *cautions, block.scope]))
        case Facts():
            return aligned(block.pairs, ("left", "left"))
        case DataTable():
            return [*_wrapped(block.caption), *aligned(block.texts, block.alignments)]
        case Steps():
            return [f"{step.label}: {' = '.join(step[1:])}" for step in block.steps]
    return []


def _bullets(items: Sequence[str]) -> list[str]:
    lines = []
    for item in items:
        lines += _wrapped(f"- {item}", indent="  ")
    return lines


def _wrapped(text: str, indent: str = "") -> list[str]:
    return textwrap.wrap(
        text, _LINE, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
