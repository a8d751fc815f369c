"""The unit that a heading states, whatever its column is taken to hold."""

import re

from trackgen.inputs.numerals import plain
from trackgen.inputs.unit_names import Dimension, size_of
from trackgen.inputs.units import Measure

_IN_BRACKETS = re.compile(r"[(\[【]([^(\[【]*?)[)\]】]")
_WORD_START = re.compile(r"^|(?<=[\s,])|(?<=[^\x00-\x7f])(?=[a-zA-Z])")
_AFTER_SLASH = re.compile("(?<=/)")
# These are units, but in a heading they are more often names: "gauge (C)", "load (k)", "dip min".
_ALSO_NAMES = (
    *("c", "f", "k", "j", "h", "s", "min", "sec", "second", "bar"),
    *("num", "int", "tin", "mit"),  # a force and a length in one word, as N·µm is
)
_ALSO_WORDS = ("in", "n", "t")  # likewise, unless they stand in brackets
_LONGEST_HEADING = 200


def unit_of_other_dimension(heading: str, measure: Measure) -> str:
    """Find a known unit in a heading that rules out a measure. It is empty if there is none."""
    units = stated_units(heading)
    if not units or any(map(measure.accepts, units)):
        return ""
    return units[0]


def stated_units(heading: str) -> list[str]:
    """List the ways to read a heading's unit: in any brackets, or else as its last words.

    >>> stated_units("track modulus (MPa)"), stated_units("D_kN_per_mm"), stated_units("dial C")
    (['MPa'], ['kN/mm'], [])
    """
    text = plain(heading[:_LONGEST_HEADING])
    bracketed = [unit.strip() for unit in _IN_BRACKETS.findall(text)]
    units = list(filter(_is_unit, bracketed))
    if units:
        return units
    words = _IN_BRACKETS.sub("", text).replace("_", " ").strip()
    words = words.replace(" per ", "/").replace(" in ", " ")
    # The unit of "x/m" follows the slash, but that of "D kN/mm" does not.
    return _units_from(_WORD_START, words) or _units_from(_AFTER_SLASH, words)[:1]


def _units_from(start: re.Pattern[str], words: str) -> list[str]:
    """List the endings of a heading that are units, the longest first."""
    units = []
    for found in start.finditer(words):
        ending = words[found.start() :]
        is_of_a_value = re.search(r"(?<!\w)[\d.]+\s+$", words[: found.start()])  # "at 110 kN"
        if _is_unit(ending) and ending.lower() not in _ALSO_WORDS and not is_of_a_value:
            units.append(ending)
    return units


def _is_unit(text: str) -> bool:
    size = size_of(text)
    if size is None or size.dimension == Dimension():
        return False
    first_word = re.split(r"[\s/.]", text.lower())[0]
    return first_word not in _ALSO_NAMES
