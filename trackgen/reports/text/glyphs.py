"""Whether the fonts that the package brings can print a user's text."""

import re

from trackgen.errors import Notice
from trackgen.quoting import MOST_NAMED
from trackgen.reports.text.fonts import CJK

_LATIN = re.compile("[\0-\u017f]")
_IN_NO_FONT = "\U0010fffd"  # a private-use character, which prints as the box for a missing glyph
_MOST_TRIED = 300


def unprintable(text: str) -> list[Notice]:
    """Return a notice if some characters of a text would be boxes in a PDF."""
    to_try = []
    for character in sorted(set(text)):
        surely_in_a_font = _LATIN.match(character) or CJK.match(character)
        if character.isprintable() and not surely_in_a_font:
            to_try.append(character)
    if not to_try:
        return []
    from trackgen.reports.text import typeset

    to_try = to_try[:_MOST_TRIED]
    box, *pictures = typeset.characters([_IN_NO_FONT, *to_try])
    missing = []
    for character, picture in zip(to_try, pictures, strict=True):
        if picture == box:
            missing.append(character)
    if not missing:
        return []
    return [Notice("no_glyph", signs=" ".join(missing[:MOST_NAMED]))]
