"""The page "Which table do I need?". Each question's words are under [questions], by its key."""

from collections.abc import Sequence
from typing import NamedTuple

from trackgen.reports.guide.front_matter import Destination, Signpost
from trackgen.reports.guide.handbook import Handbook, Listed
from trackgen.reports.guide.places import Places
from trackgen.reports.text.words import Words
from trackgen.tables.catalogue import GROUPS

ANSWERED_BY = {
    "vehicle": tuple(table.name for table in GROUPS["design"]),
    "train": ("midspan", "sleeper"),
    "one_wheel": ("summary",),
    "shear": ("rail-shear",),
    "failed": ("failed-sleeper-peaks", "failed-sleeper"),
    "soft": ("soft-sleeper-peaks", "soft-sleeper"),
    "spacing": ("odd-span-peaks", "odd-span"),
    "hanging": ("hanging-sleeper-peaks", "hanging-sleeper"),
    "joint": ("joint-peaks", "joint"),
    "break": ("broken-rail-peaks", "broken-rail", "rail-end"),
    "beam": ("beam-supports", "beam-spans", "beam-lines"),
    "live_load": ("beam-worst-supports", "beam-worst-spans"),
    "failed_support": ("failed-support",),
    "by_hand": ("end-stiffness", "root-powers"),
    "torsion": ("torsion-summary", "torsion"),
    "end_springs": ("spring-beam", "spring-beam-modes", "spring-beam-shapes"),
    "link_slab": ("link-slab", "link-slab-paper"),
    "slabs": ("hinged-slabs",),
}
# The questions that no numbered table answers, with the keys of their places.
_ANSWERED_ELSEWHERE = {
    "formulas": ("formulas",),
    "bogie": ("bogie", "failed_sleeper"),
    "other_spacing": ("other_spacing",),
    "rails": ("rails",),
    "nomogram": ("nomogram",),
    "xie": ("xie",),
}


class Question(NamedTuple):
    """What a reader asks, a sketch of the case as SVG, and the tables that answer it."""

    text: str
    sketch: str
    tables: Sequence[Listed | Destination]


def questions(handbook: Handbook, words: Words) -> list[Question]:
    """List the questions that this edition's tables answer."""
    answered = []
    for key, names in ANSWERED_BY.items():
        tables = handbook.showing(names)
        if tables:
            sketch = tables[0].layouts[0].sketch
            answered.append(Question(words["questions"][key], sketch, tables))
    return answered


def further_questions(places: Places, words: Words) -> list[Signpost]:
    """List the questions that this edition's guide and closed formulas answer."""
    answered = []
    for key, keys_of_places in _ANSWERED_ELSEWHERE.items():
        if found := places.named(keys_of_places):
            answered.append(Signpost(words["questions"][key], found))
    return answered
