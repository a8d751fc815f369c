"""What the site and the book hold besides the tables."""

from typing import NamedTuple

from trackgen.reports.layout.blocks import Column
from trackgen.reports.layout.sheet import Sheet


class Example(NamedTuple):
    """A heading and its paragraphs."""

    title: str
    steps: list[str]


class FrontMatter(NamedTuple):
    """One language's worked examples, nomogram (SVG) and cases."""

    examples: list[Example]
    nomogram: str
    cases: list[Column]  # the first column holds their ids
    sheets: list[Sheet]
