"""The static site: an index, a page per table, and what they need beside them."""

import base64
import json
from collections.abc import Mapping, Sequence
from typing import Any

from trackgen.inputs import files
from trackgen.reports.guide import theory
from trackgen.reports.guide.front_matter import FrontMatter
from trackgen.reports.layout.table import Layout
from trackgen.reports.text import fonts, typeset, words
from trackgen.reports.text.imprint import Imprint
from trackgen.reports.text.rendering import render

_TYPES = {
    ".svg": "image/svg+xml",
    ".png": "image/png",
    ".jpg": "image/jpeg",
    ".jpeg": "image/jpeg",
    ".woff": "font/woff",
}


def table_page(layout: Layout, imprint: Imprint) -> dict[str, bytes]:
    """A table's page and its figure, by path in the language's folder."""
    page = f"{layout.id}.html"
    written = {
        page: html(
            "table.html.j2",
            imprint,
            page=page,
            layout=layout,
            formulas=formulas(layout.table.formulas),
        )
    }
    if layout.figure:
        written[f"figures/{layout.id}.svg"] = layout.figure.encode()
    return written


def index(layouts: Sequence[Layout], front: FrontMatter, imprint: Imprint) -> dict[str, bytes]:
    """The index and the shared files."""
    introduction = {name: formulas(sources) for name, sources in theory.INTRODUCTION.items()}
    written = {
        "index.html": html(
            "index.html.j2",
            imprint,
            page="index.html",
            layouts=layouts,
            front=front,
            formulas=introduction,
        ),
        "nomogram.svg": front.nomogram.encode(),
        **{
            name: render(name, imprint.templates).encode()
            for name in ("interpolate.js", "print.js")
        },
    }
    # Every text of the user's is on the index, and every other is among the words.
    font = fonts.web_font(
        written["index.html"].decode() + json.dumps(imprint.words.sections, ensure_ascii=False)
    )
    if font:
        written["chinese.woff"] = font
    written["site.css"] = render(
        "site.css.j2", imprint.templates, font=font and "chinese.woff"
    ).encode()
    return written


def html(template: str, imprint: Imprint, **context: Any) -> bytes:
    """A page, with the edition's name, logo and languages."""
    logo = imprint.logo and data_url(files.read_bytes(imprint.logo), imprint.logo.suffix)
    others = {
        code: words.load(code)["ui"]["language"]
        for code in imprint.languages
        if code != imprint.words.language
    }
    context |= {"imprint": imprint, "words": imprint.words, "logo": logo, "other_languages": others}
    return render(template, imprint.templates, **context).encode()


def formulas(sources: Sequence[str]) -> list[Mapping[str, str]]:
    """Each formula as an image, with its source for those who cannot see it."""
    pictures = typeset.formulas(sources)
    return [
        {"url": data_url(svg, ".svg"), "text": text}
        for svg, text in zip(pictures, sources, strict=True)
    ]


def data_url(content: bytes, suffix: str) -> str:
    """A file held inside the page."""
    kind = _TYPES[suffix.lower()]
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"
