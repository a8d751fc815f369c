"""Adds to the front matter what follows from an edition's printed tables."""

from trackgen.reports.guide.examples import worked
from trackgen.reports.guide.front_matter import FrontMatter
from trackgen.reports.guide.handbook import Handbook
from trackgen.reports.guide.places import places
from trackgen.reports.guide.questions import further_questions
from trackgen.reports.guide.xie_index import xie_index
from trackgen.reports.text.words import Words


def with_guide(front: FrontMatter, handbook: Handbook, words: Words) -> FrontMatter:
    """Work the examples, and list the ways to them and from Xie's book."""
    examples = worked(handbook, words)
    found = places(handbook, examples, words)
    return front._replace(
        examples=examples,
        further_questions=further_questions(found, words),
        xie_index=xie_index(found, words),
    )
