"""Tells apart the tables, or the design spreads, that would have the same title."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from trackgen.design.model.quantities import System
from trackgen.reports.layout.captions import naming
from trackgen.reports.text.words import Words
from trackgen.tables.table import AxisValues, Table


class Titled(NamedTuple):
    """A title, with what can tell it from another of the same words."""

    title: str
    table: Table
    constants: AxisValues  # the axes that have a single value
    last_resort: str  # added if the constants are the same too
    system: System = System.SI


def distinct_titles(items: Sequence[Titled], words: Words) -> list[str]:
    """Add to each repeated title the constants in which it differs from its namesakes."""
    separator = words["ui"]["separator"]
    titles = []
    for item in items:
        namesakes = [other.constants for other in items if other.title == item.title]
        phrases = [item.title]
        for name, value in item.constants.items():
            if any(constants.get(name) != value for constants in namesakes):
                phrase = naming(item.table, name, item.constants, words, item.system)
                phrases.append(_without_subscripts(phrase))
        titles.append(separator.join(phrases))

    uses = Counter(titles)
    for number, item in enumerate(items):
        if uses[titles[number]] > 1:
            titles[number] += separator + item.last_resort
    return titles


def _without_subscripts(phrase: str) -> str:
    """A title is printed as it stands, since it may be a user's text."""
    return phrase.replace("_", "")
