"""The static web site: a front page, the guide, a page for each table, and the files they use."""

import json
import math
from collections.abc import Iterable, Mapping
from typing import Any

from trackgen.reports.guide import closed_forms, theory
from trackgen.reports.guide.dynamic_factors import factor_table
from trackgen.reports.guide.estimates import estimate_table
from trackgen.reports.guide.front_matter import FrontMatter
from trackgen.reports.guide.handbook import Handbook, Listed
from trackgen.reports.guide.questions import Question, questions
from trackgen.reports.guide.rails import rail_table
from trackgen.reports.html.design_lookup import lookup_data
from trackgen.reports.html.page import data_url, formulas, html
from trackgen.reports.layout.design_spread import DesignSpread
from trackgen.reports.layout.table import Layout
from trackgen.reports.text import fonts
from trackgen.reports.text.imprint import Imprint
from trackgen.reports.text.rendering import render

__all__ = ["data_url", "formulas", "html", "site"]

Files = dict[str, bytes]  # each file's content, by its path in the language's folder

_SCRIPTS = ("design.js", "interpolate.js", "labels.js", "line.js", "place.js", "print.js")
_FONT_FILE = "chinese.woff"


def site(handbook: Handbook, front: FrontMatter, imprint: Imprint) -> Files:
    """Render one language's web site."""
    renderer = PageRenderer(handbook, front, imprint)
    pages: Files = {}
    pages |= _table_pages(renderer)
    pages |= _design_pages(renderer)
    pages |= _guide_pages(renderer)
    pages |= _front_page(renderer)
    return pages | _figures(handbook, front) | _scripts(imprint) | _style(imprint, pages)


class PageRenderer:
    """Fills the templates of a site's pages, and holds what the pages share."""

    def __init__(self, handbook: Handbook, front: FrontMatter, imprint: Imprint) -> None:
        self.handbook = handbook
        self.front = front
        self.imprint = imprint
        self.closed_forms = closed_forms.printed(handbook, imprint.words)
        guide_pages = ("guide", "formulas", "estimates")
        self.guide_paths = {name: f"{handbook.page(name)}.html" for name in guide_pages}
        # Typst is slow to start, so it sets all the formulas in one run.
        sources = self._formula_sources()
        self._pictures = dict(zip(sources, formulas(sources), strict=True))

    def page(self, path: str, template: str, **context: Any) -> Files:
        """Render the page that will lie at `path`."""
        content = html(
            template,
            self.imprint,
            page=path,
            handbook=self.handbook,
            front=self.front,
            pages=self.guide_paths,
            pictures=self._pictures,
            **context,
        )
        return {path: content}

    def pictures(self, sources: Iterable[str]) -> list[Mapping[str, str]]:
        """Return the typeset formulas that have these sources."""
        return [self._pictures[source] for source in sources]

    def introduction_formulas(self) -> dict[str, list[Mapping[str, str]]]:
        """Return the guide's typeset formulas, by the key of the paragraph that they follow."""
        return {key: self.pictures(sources) for key, sources in theory.INTRODUCTION.items()}

    def _formula_sources(self) -> list[str]:
        """List every formula of the site once."""
        sources: list[str] = []
        for layout in self.handbook.layouts:
            sources += layout.formulas
        for paragraph_formulas in theory.INTRODUCTION.values():
            sources += paragraph_formulas
        for section in self.closed_forms:
            sources += section.definitions
            for _caption, _sketch, row_formulas in section.rows:
                sources += row_formulas
        return list(dict.fromkeys(sources))


def _table_pages(renderer: PageRenderer) -> Files:
    """Render a page for every table, whether the book has it or not."""
    pages: Files = {}
    for layout in renderer.handbook.layouts:
        pages |= renderer.page(
            f"{layout.id}.html",
            "table.html.j2",
            layout=layout,
            formulas=renderer.pictures(layout.formulas),
            closed_form=_first_closed_form(renderer, layout),
            **_neighbours(renderer.handbook, layout.id),
        )
    return pages


def _design_pages(renderer: PageRenderer) -> Files:
    """Render a page for each design spread. The templates know a spread as `opening`."""
    pages: Files = {}
    for listed in _design_spreads(renderer.handbook):
        pages |= renderer.page(
            f"{listed.id}.html",
            "opening.html.j2",
            opening=listed.content,
            notes=_all_notes(renderer.handbook, listed),
            **_neighbours(renderer.handbook, listed.id),
        )
    return pages


def _guide_pages(renderer: PageRenderer) -> Files:
    """Render the guide, with the closed formulas and the estimates of D if any table needs them."""
    pages = renderer.page(
        renderer.guide_paths["guide"],
        "guide.html.j2",
        formulas=renderer.introduction_formulas(),
        dynamic_factors=factor_table(renderer.imprint.words),
        rails=rail_table(renderer.imprint.library.every_rail, renderer.imprint.words),
    )
    if renderer.closed_forms:
        path = renderer.guide_paths["formulas"]
        pages |= renderer.page(path, "formulas.html.j2", sections=renderer.closed_forms)
    spreads = _design_spreads(renderer.handbook)
    if spreads:
        pages |= renderer.page(
            renderer.guide_paths["estimates"],
            "estimates.html.j2",
            estimates=estimate_table(renderer.imprint.words),
            openings=spreads,
        )
    return pages


def _front_page(renderer: PageRenderer) -> Files:
    handbook = renderer.handbook
    words = renderer.imprint.words
    spreads = _design_spreads(handbook)
    further = [Question(row.text, "", row.places) for row in renderer.front.further_questions]
    return renderer.page(
        "index.html",
        "index.html.j2",
        layouts=handbook.layouts,
        formulas=renderer.introduction_formulas(),
        questions=[*questions(handbook, words), *further],
        openings=spreads,
        design=[lookup_data(listed, _all_notes(handbook, listed), words) for listed in spreads],
        has_formulas=bool(renderer.closed_forms),
    )


def _figures(handbook: Handbook, front: FrontMatter) -> Files:
    svg_by_id = {layout.id: layout.figure for layout in handbook.layouts}
    for listed in _design_spreads(handbook):
        svg_by_id[listed.id] = listed.content.figure
    figures = {"nomogram.svg": front.nomogram.encode()}
    for id, svg in svg_by_id.items():
        if svg:
            figures[f"figures/{id}.svg"] = svg.encode()
    return figures


def _scripts(imprint: Imprint) -> Files:
    scripts = {}
    for name in _SCRIPTS:
        scripts[name] = render(name, imprint.templates, words=imprint.words).encode()
    return scripts


def _style(imprint: Imprint, pages: Files) -> Files:
    """Render the style sheet, with a font for the Chinese that the pages and scripts can show."""
    page_text = "".join(page.decode() for page in pages.values())
    all_words = json.dumps(imprint.words.sections, ensure_ascii=False)
    style: Files = {}
    font_url = None
    if font := fonts.web_font(page_text + all_words):
        style[_FONT_FILE] = font
        font_url = _FONT_FILE
    style["site.css"] = render("site.css.j2", imprint.templates, font=font_url).encode()
    return style


def _design_spreads(handbook: Handbook) -> list[Listed]:
    return [listed for listed in handbook.tables if isinstance(listed.content, DesignSpread)]


def _all_notes(handbook: Handbook, listed: Listed) -> list[str]:
    """Return a table's own notes, after those that the book gives once for its whole part."""
    for chapter in handbook.chapters:
        if any(each.id == listed.id for each in chapter.tables):
            return [*chapter.notes, *listed.notes]
    return listed.notes


def _first_closed_form(renderer: PageRenderer, layout: Layout) -> closed_forms.Printed | None:
    """Find where a table's closed formulas begin. They all hold for rigid supports only."""
    if not _has_rigid_supports(layout):
        return None
    by_title = {section.title: section for section in renderer.closed_forms}
    for key, section in closed_forms.SECTIONS.items():
        if layout.table.name in section.tables:
            return by_title.get(renderer.imprint.words["formulas"][key]["title"])
    return None


def _has_rigid_supports(layout: Layout) -> bool:
    """Tell whether a table has a case with K = ∞, or has no K at all."""
    if layout.parameter is None:
        return True
    for part in layout.parts:
        if part.block.case.get(layout.parameter) == math.inf:
            return True
        if any(column.across == math.inf for column in part.block.columns):
            return True
    return False


def _neighbours(handbook: Handbook, id: str) -> dict[str, Listed | None]:
    """Find a page's entry among the numbered tables, and the entries before and after it."""
    entries = [None, *handbook.tables, None]
    for index, listed in enumerate(entries):
        if listed is not None and listed.id == id:
            return {"before": entries[index - 1], "listed": listed, "after": entries[index + 1]}
    return {"before": None, "listed": None, "after": None}
