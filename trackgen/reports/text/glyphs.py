"""Whether the fonts that the package brings can print a user's text."""

import re

from trackgen.errors import Notice
from trackgen.reports.text.fonts import CJK

_LATIN = re.compile("[\0-\u017f]")
_IN_NO_FONT = "\U0010fffd"
_MOST_TRIED, _MOST_NAMED = 300, 12


def unprintable(text: str) -> list[Notice]:
    """A notice if some of its characters would be boxes in a PDF."""
    doubtful = sorted(
        sign
        for sign in set(text)
        if sign.isprintable() and not (_LATIN.match(sign) or CJK.match(sign))
    )
    if not doubtful:
        return []
    from trackgen.reports.text import typeset

    box, *pictures = typeset.characters([_IN_NO_FONT, *doubtful[:_MOST_TRIED]])
    lacking = [sign for sign, picture in zip(doubtful, pictures, strict=False) if picture == box]
    return [Notice("no_glyph", signs=" ".join(lacking[:_MOST_NAMED]))] if lacking else []
