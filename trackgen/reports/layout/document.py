"""A report as a sequence of blocks. Each format has one writer, which takes any document.

Text is printed as it is, so a user's text can never become markup. Only `Symbols` has markup.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import ClassVar, NamedTuple, TypeVar

Key = TypeVar("Key")

_LONGEST_LABEL = 24  # characters


class Symbols(str):
    """Text of our own, in which an underscore starts a subscript, as in M_max."""

    has_subscripts = True


@dataclass(frozen=True)
class Cell:
    """A cell of a table.

    Attributes:
        text: what is printed.
        number: what a spreadsheet holds in its place, in the unit of the text.
        strong: whether it is printed in bold.
        shaded: whether it is printed on grey.
        svg: a small drawing of our own, which stands below its text on a page.
        link: the page of the same web site to which it leads.
    """

    text: str = ""
    number: float | None = None
    _: KW_ONLY
    strong: bool = False
    shaded: bool = False
    svg: str = ""
    link: str = ""


def filled_columns(rows: Sequence[Mapping[Key, Cell]]) -> dict[Key, list[Cell]]:
    """The columns of some rows, by their keys, without any that no row fills."""
    if not rows:
        return {}
    columns = {}
    for key in rows[0]:
        cells = [row[key] for row in rows]
        if any(cell.text for cell in cells):
            columns[key] = cells
    return columns


class Step(NamedTuple):
    """One line of a calculation: label: symbol = formula = numbers = result."""

    label: str
    symbol: str
    formula: str
    numbers: str
    result: str


@dataclass(frozen=True, kw_only=True)
class Element:
    """One block of a document. A `name` lets a template or a test find it."""

    kind: ClassVar[str]
    name: str = ""


@dataclass(frozen=True)
class Heading(Element):
    """The heading of a section, or the title of a further page."""

    kind = "heading"
    text: str
    _: KW_ONLY
    starts_page: bool = False


@dataclass(frozen=True)
class Note(Element):
    """A paragraph in small type, such as a caption."""

    kind = "note"
    text: str


@dataclass(frozen=True)
class Alert(Element):
    """A paragraph that the reader must not miss."""

    kind = "alert"
    text: str


@dataclass(frozen=True)
class Bullets(Element):
    """A list of sentences."""

    kind = "bullets"
    items: Sequence[str]


@dataclass(frozen=True)
class VerdictBox(Element):
    """A decision, with all that qualifies it.

    Attributes:
        outcome: "holds", "review", "unchecked" or "exceeded", which sets its look.
        headline: the sentences that are printed in bold.
        lines: those that explain them.
        cautions: what the reader must see to.
        scope: what the model cannot see.
    """

    kind = "verdict"
    outcome: str
    headline: Sequence[str]
    lines: Sequence[str] = ()
    cautions: Sequence[str] = ()
    scope: str = ""


@dataclass(frozen=True)
class Facts(Element):
    """Pairs of a label and a value."""

    kind = "facts"
    pairs: Sequence[tuple[str, str]]


class Fold(NamedTuple):
    """Some blocks that a web page shows only when its reader opens them."""

    label: str
    blocks: Sequence[Element]


@dataclass(frozen=True)
class DataTable(Element):
    """A table. A column of numbers is set to the right, and any other to the left.

    Attributes:
        caption: stands above it, on every page that it runs on to.
        centred: whether every column but the first is centred, as in a chart of speeds.
        large: whether it is set in larger type, to be read from a wall.
        ruled: whether a line parts each row from the next, as a long list needs.
        folds: what some rows open on in a web page, by their numbers from 0.
        label_columns: those that tell the rows apart, and stay in view while a web page's table
            scrolls sideways.
        stacks: whether a phone gives each row's labels a line of their own, so that the other
            columns fit.
    """

    kind = "table"
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    _: KW_ONLY
    caption: str = ""
    centred: bool = False
    large: bool = False
    ruled: bool = False
    folds: Mapping[int, Fold] = field(default_factory=dict)
    label_columns: Sequence[int] = (0,)
    stacks: bool = False

    @property
    def alignments(self) -> list[str]:
        """For each column, "left", "center" or "right"."""
        alignments = []
        for column in range(len(self.headings)):
            if self.centred and column:
                alignments.append("center")
            elif any(row[column].number is not None for row in self.rows):
                alignments.append("right")
            else:
                alignments.append("left")
        return alignments

    @property
    def shares(self) -> list[float]:
        """For each column of a ruled list that holds sentences, its share of the room to spare.

        It is 0 for any other column, which is as wide as its cells.
        """
        shares = []
        for column in range(len(self.headings)):
            longest = max((len(row[column].text) for row in self.rows), default=0)
            holds_sentences = self.ruled and longest > _LONGEST_LABEL
            # A long text gets more room, but not so much that a shorter one has none.
            shares.append(round(math.sqrt(longest), 1) if holds_sentences else 0.0)
        return shares

    @property
    def texts(self) -> list[list[str]]:
        """The headings and then the rows, as they are printed."""
        rows = [list(self.headings)]
        for row in self.rows:
            rows.append([cell.text for cell in row])
        return rows


@dataclass(frozen=True)
class Steps(Element):
    """Formulas with their numbers put in."""

    kind = "steps"
    steps: Sequence[Step]


@dataclass(frozen=True)
class Equations(Element):
    """Equations to typeset, in Typst's notation."""

    kind = "equations"
    sources: Sequence[str]


@dataclass(frozen=True)
class Picture(Element):
    """A drawing as SVG, with its caption."""

    kind = "picture"
    svg: str
    caption: str = ""


@dataclass(frozen=True)
class SideBySide(Element):
    """Two runs of blocks, which stand beside each other where the format has the room.

    Attributes:
        share: the left one's share of the width.
    """

    kind = "side_by_side"
    left: Sequence[Element]
    right: Sequence[Element]
    share: float = 0.5


@dataclass(frozen=True)
class Signatures(Element):
    """Room for each role to fill in each field, such as a name and a date."""

    kind = "signatures"
    roles: Sequence[str]
    fields: Sequence[str]


@dataclass(frozen=True)
class Document:
    """A whole report in one language.

    Attributes:
        label: what kind of report it is, such as "Calculation sheet".
        title: which one it is. This is usually the user's own text.
        reference: what identifies it at the foot of every page.
        landscape: whether its pages are turned, for wide tables.
        compact: whether its type is sized to fill one page, and no more.
        worksheets: further tables that only a workbook has, each on a worksheet that is titled
            by its caption. One that has the name of a block takes its place.
    """

    label: str
    title: str
    blocks: Sequence[Element]
    _: KW_ONLY
    reference: str = ""
    landscape: bool = False
    compact: bool = False
    worksheets: Sequence[DataTable] = ()

    def in_order(self) -> list[Element]:
        """All its blocks one after another, for a format that sets nothing side by side."""
        return list(_flattened(self.blocks))

    def named(self, name: str) -> list[Element]:
        """The blocks that have a name."""
        return [block for block in self.in_order() if block.name == name]


def _flattened(blocks: Sequence[Element]) -> Iterator[Element]:
    for block in blocks:
        if isinstance(block, SideBySide):
            yield from _flattened([*block.left, *block.right])
        else:
            yield block
