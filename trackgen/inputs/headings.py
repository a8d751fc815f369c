"""What a heading means: which quantity its column holds, and in which unit."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import NamedTuple

from trackgen.inputs.numerals import plain
from trackgen.inputs.units import Measure

_LONGEST_HEADING = 200


@dataclass(frozen=True, eq=False)
class Field:
    """A column to look for. Each heading has the factor that its values are multiplied by."""

    name: str
    headings: Mapping[str, float]  # the first is the one that messages show
    measure: Measure | None = None  # None for text
    _: KW_ONLY
    either_sign: bool = False  # the whole column may be negative
    may_be_blank: bool = False
    adds_up: bool = False  # a user may have put its total below it
    # Headings that do not say enough, with the question that they raise.
    unclear: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def spellings(self) -> dict[str, str]:
        """Each heading, clear or not, by its key."""
        return {key(heading): heading for heading in (*self.unclear, *self.headings)}

    def agreeing_with(self, heading: str) -> list[str]:
        """Its headings that may name a file's column: no wheel load for "Laden axle load"."""
        said = {factor for ours, factor in self.headings.items() if key(ours) in key(heading)}
        return [ours for ours, factor in self.headings.items() if not said or factor in said]

    @property
    def example(self) -> str:
        """A heading that would do."""
        heading = next(iter(self.headings))
        return f"{heading} ({self.measure.unit})" if self.measure else heading


class Meaning(NamedTuple):
    """A heading, understood."""

    field: Field
    spelling: str
    unit: str


def qualified(headings: Iterable[str], qualifiers: Sequence[str]) -> dict[str, str]:
    """Each heading with each qualifier before or after it, and the heading that it came from."""
    return {
        " ".join(order).strip(): heading
        for qualifier in qualifiers
        for heading in headings
        for order in ((qualifier, heading), (heading, qualifier))
    }


def key(name: str) -> str:
    """A name without its case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", plain(name)).casefold()


def understand(heading: str, fields: Sequence[Field]) -> Meaning | None:
    """The field that a heading names, if any."""
    if not heading or len(heading) > _LONGEST_HEADING:
        return None
    ways = _ways_to_split(heading)
    for name, unit, in_brackets in ways:
        for each in fields:
            is_unit = in_brackets or not unit or (each.measure and each.measure.accepts(unit))
            if is_unit and (spelling := each.spellings.get(key(name))):
                return Meaning(each, spelling, unit)
    return None


def unit_in(heading: str, measure: Measure) -> str:
    """The unit in a heading whose name we do not know, or nothing."""
    ways = _ways_to_split(heading[:_LONGEST_HEADING])
    units = (unit for _, unit, in_brackets in ways if in_brackets or measure.accepts(unit))
    return next(units, "")


def _ways_to_split(heading: str) -> list[tuple[str, str, bool]]:
    """A heading as a name, a unit and whether that stands in brackets, the likeliest way first."""
    text = " ".join(plain(heading).split())
    ways = [(text, "", False)]
    if parts := re.fullmatch(r"(.*)[(\[【](.*?)[)\]】](.*)", text):
        ways.append((parts[1] + parts[3], parts[2].strip(), True))
    # Without brackets, the last word may be the unit: "deflection mm", "wheel_load_kN", "挠度/mm".
    if parts := re.fullmatch(
        r"(.+?)(?: in |[\s_/,]+|(?<=[^\x00-\x7f])(?=[a-zA-Z]))([^\s_/,]+)", text
    ):
        ways.append((parts[1], parts[2], False))
    return ways
