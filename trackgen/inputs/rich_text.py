"""A workbook's text as it was typed: without its escapes, and with what is struck out apart."""

import re
from typing import IO, Any, NamedTuple

from lxml import etree

from trackgen.inputs.sheets import trimmed

# ECMA-376, part 1, §22.9.2.19. A typed "_x000D_" is stored as "_x005F_x000D_".
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_NOT_TEXT = "\0\ufffe\uffff"  # they show nothing, and no report could hold them
_LINE_END = re.compile("\r+\n?")


class TextRun(NamedTuple):
    """A stretch of a cell's text in one font.

    Attributes:
        text: as it is stored, with any escapes.
        is_struck: None if it has no font of its own, and so has the cell's.
    """

    text: str
    is_struck: bool | None


def shared_strings(xml: IO[bytes]) -> list[str | list[TextRun]]:
    """Read the texts that a workbook's cells refer to by number."""
    strings = []
    for _, element in etree.iterparse(xml, tag="{*}si", resolve_entities=False):
        strings.append(runs_in(element) or element.findtext("{*}t", ""))
        element.clear()
    return strings


def runs_in(string: Any) -> list[TextRun]:
    """List the runs of a string's element. Text that is all in the cell's font has none."""
    runs = []
    for run in string.iterchildren("{*}r"):
        font = run.find("{*}rPr")
        is_struck = None if font is None else strikes_out(font)
        runs.append(TextRun(run.findtext("{*}t", ""), is_struck))
    if runs:
        runs.insert(0, TextRun(string.findtext("{*}t", ""), None))
    return runs


def strikes_out(font: Any) -> bool:
    """Whether a font's element draws a line through its text."""
    strike = font.find("{*}strike")
    return strike is not None and strike.get("val") not in ("0", "false")


def kept_and_struck(runs: list[TextRun], *, in_struck_cell: bool) -> tuple[str, str]:
    """Part a cell's text into what stands and what is struck out."""
    kept = ""
    struck = ""
    for run in runs:
        is_struck = in_struck_cell if run.is_struck is None else run.is_struck
        is_space = not as_typed(run.text)  # it parts the words on either side, struck or not
        if is_struck or is_space:
            struck += run.text
        if not is_struck or is_space:
            kept += run.text
    return as_typed(kept), as_typed(struck)


def as_typed(stored: str) -> str:
    """Undo a text's escapes, make its line ends plain, and trim it.

    >>> as_typed("up_x000D_"), as_typed("a_x005F_x000D_")
    ('up', 'a_x000D_')
    """
    text = stored
    if "_x" in text:
        text = _ESCAPE.sub(_escaped_sign, text)
        # A rare sign takes two escapes, and one of them alone could not be printed.
        text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return trimmed(_LINE_END.sub("\n", text))


def _escaped_sign(escape: re.Match[str]) -> str:
    sign = chr(int(escape[1], 16))
    return "" if sign in _NOT_TEXT else sign
