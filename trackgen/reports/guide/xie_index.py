"""The index from Xie's sections and tables to ours. Its words are under [xie], by a row's key.

From his chapter 2 on, we have only his preface, his contents and his list of symbols to go by.
"""

import math
from typing import NamedTuple

from trackgen.reports.guide.front_matter import Destination, Signpost
from trackgen.reports.guide.handbook import Listed
from trackgen.reports.guide.places import Places
from trackgen.reports.guide.questions import ANSWERED_BY
from trackgen.reports.layout.table import Layout
from trackgen.reports.text.words import Words


class _Beam(NamedTuple):
    """A kind of continuous beam: whether its supports are rigid, and which of its ends it has."""

    rigid: bool
    ends: str  # or "semi-infinite", for a beam with just one infinite end


class _Subject(NamedTuple):
    """What one of Xie's sections treats: tables by name, a kind of beam, and other places."""

    tables: tuple[str, ...] = ()
    beam: _Beam | None = None
    places: tuple[str, ...] = ()


_SLEEPERS = (
    *ANSWERED_BY["failed"],
    *ANSWERED_BY["soft"],
    *ANSWERED_BY["spacing"],
    *ANSWERED_BY["hanging"],
)
_SUBJECTS = {
    "roots": _Subject(("root-powers",)),
    "rigid_infinite": _Subject(beam=_Beam(True, "infinite")),
    "failed_support": _Subject(("failed-support",)),
    "rigid_simple": _Subject(beam=_Beam(True, "simple")),
    "rigid_fixed": _Subject(beam=_Beam(True, "fixed")),
    "formulas": _Subject(places=("formulas.moments",)),
    "powers": _Subject(("root-powers",)),
    "equation": _Subject(("summary",), places=("theory",)),
    "elastic_infinite": _Subject(("midspan", "sleeper"), _Beam(False, "infinite")),
    "semi_infinite": _Subject(("rail-end",), _Beam(False, "semi-infinite")),
    "elastic_ends": _Subject(beam=_Beam(False, "elastic")),
    "elastic_simple": _Subject(beam=_Beam(False, "simple")),
    "elastic_fixed": _Subject(beam=_Beam(False, "fixed")),
    "influence": _Subject(("midspan", "sleeper"), places=("bogie",)),
    "measuring": _Subject(("summary",), places=("nomogram", "measurement")),
    "sleepers": _Subject(_SLEEPERS),
    "rails": _Subject((*ANSWERED_BY["joint"], *ANSWERED_BY["break"])),
    "appendix_table_1": _Subject(("midspan",)),
    "appendix_table_2": _Subject(("sleeper",)),
    "load_terms": _Subject(places=("formulas.loads",)),
    "nomogram": _Subject(places=("nomogram",)),
}


def xie_index(places: Places, words: Words) -> list[Signpost]:
    """List those of Xie's sections and tables whose subject this edition has."""
    rows = []
    for key, subject in _SUBJECTS.items():
        found = []
        for listed in places.handbook.tables:
            if _treats(listed, subject):
                found.append(Destination(listed.number, listed.title, listed.id))
        found += places.named(subject.places)
        if found:
            section, text = words["xie"]["rows"][key]
            rows.append(Signpost(text, found, section))
    return rows


def _treats(listed: Listed, subject: _Subject) -> bool:
    for layout in listed.layouts:
        if layout.table.name in subject.tables or subject.beam in _beams(layout):
            return True
    return False


def _beams(layout: Layout) -> set[_Beam]:
    """Find the kinds of beam that a table prints."""
    beams: set[_Beam] = set()
    if layout.table.name not in ANSWERED_BY["beam"]:
        return beams
    for part in layout.parts:
        block = part.block
        values = {name: [value] for name, value in block.case.items()}
        for name, stub in zip(layout.rows, block.stubs, strict=True):
            values[name] = list(stub.keys or stub.values)
        if layout.across:
            values[layout.across] = [column.across for column in block.columns]
        for rigid in {K == math.inf for K in values["K"]}:
            beams |= {_Beam(rigid, _kind_of_ends(str(ends))) for ends in values["ends"]}
    return beams


def _kind_of_ends(ends: str) -> str:
    """Name a pair of ends such as "simple", "simple-simple" or "elastic-infinite"."""
    kinds = set(ends.split("-"))
    if len(kinds) == 1:
        return kinds.pop()
    return "semi-infinite" if "infinite" in kinds else ends
