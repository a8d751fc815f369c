"""What the site and the book hold besides the tables."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from trackgen.reports.layout.blocks import Column
from trackgen.reports.layout.design_spread import DesignSpread
from trackgen.reports.layout.document import Document, VerdictBox


class Cite(NamedTuple):
    """Where a worked example read a number: a table, its block, its column and its row.

    Attributes:
        across: the column's value along the top. In a design spread, the quantity.
        down: the row's values down the side, such as x or K. None in a design spread.
    """

    text: str
    id: str
    part: int = 0
    across: object = None
    down: object = None


class Example(NamedTuple):
    """A heading and its paragraphs, each a run of text and citations."""

    title: str
    paragraphs: list[list[str | Cite]]
    key: str = ""  # that of its words, which also names its place

    @property
    def steps(self) -> list[str]:
        """The paragraphs as plain text."""
        return [_plain_text(paragraph) for paragraph in self.paragraphs]


def _plain_text(paragraph: list[str | Cite]) -> str:
    text = ""
    for piece in paragraph:
        if isinstance(piece, Cite):
            text += piece.text
        else:
            text += piece
    return text


class Destination(NamedTuple):
    """A table, or a section of another page. `id` names its page on the web site."""

    number: str
    title: str
    id: str
    section: str = ""

    @property
    def label(self) -> str:
        """Its name in the book. No table's id has a space in it."""
        return f"section {self.section}" if self.section else self.id


class Signpost(NamedTuple):
    """What a reader looks for, and the places that have it. `reference` is Xie's section."""

    text: str
    places: list[Destination]
    reference: str = ""


class CaseSummary(NamedTuple):
    """The summary of an edition's cases.

    Every format prints its `document`. An office's template for 1.2.0 or before reads the rest.
    """

    document: Document
    names: list[Column]  # their ids, and their titles
    verdicts: list[Column]
    results: list[Column]
    remarks: list[list[str]]  # for each case: its cautions, and why it has no speed

    @property
    def columns(self) -> list[Column]:
        """All the columns, with the verdicts before the results."""
        return [*self.names, *self.verdicts, *self.results]

    @property
    def remarks_by_id(self) -> list[tuple[str, str]]:
        """Each remark, after the id of its case."""
        pairs = []
        for id, sentences in zip(self.names[0].values, self.remarks, strict=True):
            pairs += [(id, sentence) for sentence in sentences]
        return pairs


class ListedRule(NamedTuple):
    """One of an edition's rules: its page, and each train's and form's speeds to look up."""

    id: str
    page: Document
    lookups: Sequence[Mapping[str, Any]]

    @property
    def lookup(self) -> Mapping[str, Any]:
        """The first of them, as an office's template for release 1.2.0 reads it."""
        return self.lookups[0]


class ListedLine(NamedTuple):
    """One of an edition's lines, as the site's front page shows it."""

    id: str
    title: str
    verdict: VerdictBox


class FrontMatter(NamedTuple):
    """All that the book and the site hold in one language, besides the tables.

    Attributes:
        nomogram: as SVG.
        openings: the design spreads.
        summary: that of the cases, whose calculation sheets are `sheets`.
        further_questions: the rows of "Which table do I need?" that lead to no numbered table.
    """

    nomogram: str = ""
    openings: Sequence[DesignSpread] = ()
    summary: CaseSummary | None = None
    sheets: Sequence[Document] = ()
    examples: Sequence[Example] = ()
    rules: Sequence[ListedRule] = ()
    lines: Sequence[ListedLine] = ()
    further_questions: Sequence[Signpost] = ()
    xie_index: Sequence[Signpost] = ()

    @property
    def cases(self) -> list[Column]:
        """The columns of the summary of cases, as an office's older template reads them."""
        return self.summary.columns if self.summary else []
