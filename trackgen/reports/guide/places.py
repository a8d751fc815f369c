"""The places in the book and on the web site that a reader is sent to, tables or not."""

from collections.abc import Sequence
from typing import NamedTuple

from trackgen.reports.guide import closed_forms
from trackgen.reports.guide.front_matter import Destination, Example
from trackgen.reports.guide.handbook import Handbook
from trackgen.reports.text.words import Words


class Places(NamedTuple):
    """One language of an edition, with those of its places that are not numbered tables."""

    handbook: Handbook
    by_key: dict[str, Destination]

    def named(self, keys: Sequence[str]) -> list[Destination]:
        """List those of these places that the edition has."""
        return [self.by_key[key] for key in keys if key in self.by_key]


def places(handbook: Handbook, examples: Sequence[Example], words: Words) -> Places:
    """Find the guide's sections, the examples and the closed formulas.

    An example's key is its own. A section of the formulas has a key such as "formulas.loads".
    """
    titles = {
        "rails": words["rails"]["title"],
        "nomogram": words["nomogram"]["title"],
        "theory": words["ui"]["appendix"],
        "xie": words["xie"]["title"],
    }
    titles |= {example.key: example.title for example in examples}
    guide = handbook.page("guide")
    by_key = {key: Destination("", title, guide, key) for key, title in titles.items()}

    formulas = handbook.page("formulas")
    part = str(len(handbook.chapters) + 1)
    sections = closed_forms.printed(handbook, words)
    if sections:
        by_key["formulas"] = Destination(part, words["ui"]["formulas"], formulas, "formulas")
    numbers = {section.title: section.number for section in sections}
    for key in closed_forms.SECTIONS:
        title = words["formulas"][key]["title"]
        if title in numbers:
            by_key[f"formulas.{key}"] = Destination(numbers[title], title, formulas, numbers[title])
    return Places(handbook, by_key)
