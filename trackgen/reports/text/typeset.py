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
    compiler: Any = typst.compile
    files = {"main.typ": source.encode()}
    # PDF tags would make a book of tables twenty times as large.
    return compiler(
        files, format=kind, font_paths=_fonts(), ignore_system_fonts=True, pdf_tags=False
    )


def pdf(source: str) -> bytes:
    """Typeset a Typst document as PDF."""
    return bytes(_compile(source, "pdf"))


def _pictures(
    kind: Literal["svg", "png"],
    *,
    formulas: Sequence[str] = (),
    sketches: Sequence[str] = (),
    characters: Sequence[str] = (),
    logos: Sequence[bytes] = (),
    width: int = 0,
) -> list[bytes]:
    """Set each item on a page of its own size, and return the pages as pictures."""
    if not (formulas or sketches or characters or logos):
        return []
    source = render(
        "pictures.typ.j2",
        formulas=formulas,
        sketches=sketches,
        characters=characters,
        logos=logos,
        width=width,
    )
    pages = _compile(source, kind)
    if isinstance(pages, list):
        return pages
    return [pages]  # Typst returns a single page bare


def formulas(sources: Sequence[str]) -> list[bytes]:
    """Set each formula, written in Typst's notation, as SVG."""
    return _pictures("svg", formulas=sources)


def bitmaps(sketches: Sequence[str], width: int = 300) -> list[bytes]:
    """Turn each SVG sketch into PNG, since a workbook cannot hold SVG. The width is in points."""
    return _pictures("png", sketches=sketches, width=width)


def logo(picture: bytes, width: int = 240) -> bytes:
    """Turn a PNG, JPEG or SVG picture into a PNG that fits a square of some width, in points."""
    (png,) = _pictures("png", logos=[picture], width=width)
    return png


def characters(texts: Sequence[str]) -> list[bytes]:
    """Set each character as PNG, in whichever of our fonts has it."""
    return _pictures("png", characters=texts)
