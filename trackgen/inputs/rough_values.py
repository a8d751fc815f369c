"""Values that an inspector gives only roughly: as a range such as 2-3, or a bound such as <3."""

import re
from typing import NamedTuple

from trackgen.inputs import numerals

_RANGE = re.compile(
    r"(?P<one>[\d.][\d.,/]*\s*[^\d\s]*?)\s*(?:[-–—~至到]|to|or)\s*(?P<other>[\d.].*)", re.IGNORECASE
)
_AT_MOST = re.compile(
    r"(?:<=?|≤|up to|under|less than|小于|不大于|不超过)\s*(.+)|(.+?)\s*(?:or less|以下|以内)",
    re.IGNORECASE,
)
_AT_LEAST = re.compile(
    r"(?:>=?|≥|over|more than|at least|大于|不小于|超过)\s*(.+)|(.+?)\s*(?:\+|or more|以上)",
    re.IGNORECASE,
)
_UNIT = re.compile(r"[^\d\s.,/].*")


class Bounds(NamedTuple):
    """The texts of the values between which a value lies. It may have only one of them."""

    at_least: list[str]
    at_most: list[str]

    def worse_ends(self, *, more_is_worse: bool) -> list[str]:
        """The texts among which the worst value is. There is none if it has no such bound."""
        return self.at_most if more_is_worse else self.at_least


def bounds_in(text: str) -> Bounds | None:
    """Read a range or a bound. A range may descend, so each of its ends can be either bound.

    >>> bounds_in("2-3 mm").at_most, bounds_in(">10")
    (['2 mm', '3 mm'], Bounds(at_least=['10'], at_most=[]))
    """
    text = numerals.plain(text).lstrip("'")
    if bound := _AT_MOST.fullmatch(text):
        return Bounds([], [bound[1] or bound[2]])
    if bound := _AT_LEAST.fullmatch(text):
        return Bounds([bound[1] or bound[2]], [])
    ends = _RANGE.fullmatch(text)
    if ends is None:
        return None
    one, other = ends["one"].strip(), ends["other"]
    unit = _UNIT.search(other)
    if unit and not _UNIT.search(one):
        one = f"{one} {unit[0]}"
    return Bounds([one, other], [one, other])
