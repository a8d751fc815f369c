"""Typst, with only the fonts that the package brings, so that every machine sets the same type."""

from collections.abc import Sequence
from functools import cache
from typing import Any, Literal

import typst

from trackgen.reports.text.fonts import CJK_FILE
from trackgen.reports.text.rendering import render


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False, font_paths=[CJK_FILE.parent])


def _compile(source: str, kind: Literal["pdf", "svg", "png"]) -> Any:
    # Tags would make a book of tables twenty times as large.
    compiler: Any = typst.compile
    files = {"main.typ": source.encode()}
    return compiler(
        files, format=kind, font_paths=_fonts(), ignore_system_fonts=True, pdf_tags=False
    )


def pdf(source: str) -> bytes:
    """A document."""
    return bytes(_compile(source, "pdf"))


def _pages(kind: Literal["svg", "png"], **content: Sequence[str]) -> list[bytes]:
    if not any(content.values()):
        return []
    source = render(
        "pictures.typ.j2", **{"formulas": (), "sketches": (), "characters": (), **content}
    )
    pages = _compile(source, kind)
    return pages if isinstance(pages, list) else [pages]


def formulas(sources: Sequence[str]) -> list[bytes]:
    """Each formula as SVG."""
    return _pages("svg", formulas=sources)


def bitmaps(sketches: Sequence[str]) -> list[bytes]:
    """Each sketch as PNG, which is all that a workbook can hold."""
    return _pages("png", sketches=sketches)


def characters(signs: Sequence[str]) -> list[bytes]:
    """Each character as PNG, in whichever of our fonts has it."""
    return _pages("png", characters=signs)
