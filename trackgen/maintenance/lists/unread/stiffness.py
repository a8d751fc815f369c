"""Whether a survey's stiffness could be that of something else than the seat under a defect."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from trackgen.design.stiffness.survey import QUANTITIES
from trackgen.errors import Notice
from trackgen.maintenance.lists.records import BOTH_RAILS, SurveyPoint
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.maintenance.lists.survey import SAYS_WHOLE_TRACK
from trackgen.maintenance.lists.unread.columns import OtherColumn
from trackgen.quoting import quoted

_PER_SLEEPER = re.compile(
    r"(per |/ ?|whole |full |entire |complete )(sleeper|tie)\b(?! end)|[每整全]根?轨?枕",
    re.IGNORECASE,
)
_BOTH_RAILS = re.compile(r"(both|two|2) rails|[两双]股", re.IGNORECASE)
# The layers under a seat are in series, so each is stiffer than D.
_OF_ONE_LAYER = re.compile(
    r"\b(pad|fasten|ballast|subgrade|formation|soil|ground|trackbed)\w*\W+(\w+ )?(stiff|modul)"
    r"|(stiffness|modulus) of (the )?(\w+ )?(pad|fasten|ballast|subgrade|formation|soil|ground)"
    r"|(?<![a-z])(ev[12d]|k30|lwd|cbr|plate (load|bearing))(?![a-z])"
    r"|(垫板|胶垫|扣件|道床|路基|基床).{0,4}(刚度|模量)",
    re.IGNORECASE,
)
# A stiffness beside the load of a wheel is often that load over the deflection.
_A_WHEEL_LOAD = re.compile(r"\b(wheel|axle|test)[ _]?load|[轮轴]重", re.IGNORECASE)
_RAILS = {
    "left": r"^\W*left\W*$|\b(left|lh)\W+(hand\W+)?(rail|side)|左[股轨侧]",
    "right": r"^\W*right\W*$|\b(right|rh)\W+(hand\W+)?(rail|side)|右[股轨侧]",
    "high": r"\b(high|outer) rail|[上外]股|外轨",
    "low": r"\b(low|inner) rail|[下内]股|内轨",
}
_TWO_RAILS = re.compile(r"\bleft\b.*\bright\b|\bhigh\b.*\blow\b|左右|上下股|内外", re.IGNORECASE)


class _VagueHeading(NamedTuple):
    """The headings of a field that do not say what has that stiffness, and what else may."""

    field: str
    spellings: Sequence[str]
    other_quantities: Sequence[re.Pattern[str]]
    notice: str


_VAGUE_HEADINGS = (
    _VagueHeading(
        "D",
        ("stiffness", "刚度"),
        (SAYS_WHOLE_TRACK, _PER_SLEEPER, _OF_ONE_LAYER, _A_WHEEL_LOAD),
        "vague_stiffness",
    ),
    _VagueHeading(
        "track modulus", ("modulus", "foundation modulus"), (_OF_ONE_LAYER,), "vague_modulus"
    ),
)


def for_both_rails(survey: ReadList) -> Iterator[Notice]:
    """Find a heading that may give the stiffness of a sleeper's two rail seats together."""
    table = survey.reader.table
    for column in table.numeric_columns:
        says_so = _PER_SLEEPER.search(column.heading) or _BOTH_RAILS.search(column.heading)
        if says_so and column.field not in QUANTITIES:
            yield Notice("per_sleeper", source=table.source, column=quoted(column.heading))


def under_a_vague_heading(survey: ReadList, others: Sequence[OtherColumn]) -> Iterator[Notice]:
    """Find a title or a remark by which a bare "stiffness" or "modulus" is another quantity."""
    table = survey.reader.table
    for vague in _VAGUE_HEADINGS:
        column = table.column(vague.field)
        if column is None:
            continue
        texts = []
        if column.is_named and _OF_ONE_LAYER.search(column.heading):
            texts = [column.heading]
        elif not column.is_named and column.spelling in vague.spellings:
            texts = [*_unread_texts(survey, others), *(other.heading for other in others)]
        for text in texts:
            if any(other.search(text) for other in vague.other_quantities):
                heading = quoted(column.heading)
                yield Notice(vague.notice, source=table.source, column=heading, text=quoted(text))
                break


def of_one_rail(
    survey: ReadList, others: Sequence[OtherColumn], inspection: ReadList
) -> Iterator[Notice]:
    """Find a title or a remark that confines readings to one rail, though they count on both."""
    points = [each for each in survey.records if isinstance(each, SurveyPoint)]
    if all(point.rail != BOTH_RAILS for point in points):
        return
    damaged = {defect.rail for defect in inspection.defects}
    for text in _unread_texts(survey, others):
        named = {rail for rail, words in _RAILS.items() if re.search(words, text, re.IGNORECASE)}
        if len(named) == 1 and damaged - named and not _TWO_RAILS.search(text):
            yield Notice("one_rail", source=survey.reader.table.source, text=quoted(text))
            return


def _unread_texts(survey: ReadList, others: Sequence[OtherColumn]) -> list[str]:
    remarks = [text for other in others for text in sorted(other.texts)]
    return [*survey.titles, *remarks]
