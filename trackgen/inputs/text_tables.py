"""A text file as rows of cells, cut at commas, semicolons, tabs, bars or spaces."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from itertools import chain
from pathlib import Path

from trackgen.errors import InputError
from trackgen.inputs.encodings import decode
from trackgen.inputs.sheets import SPACES, InputCell, InputSheet, Row, is_error_value, trimmed

_DELIMITERS = "\t;|,"
# Cells with spaces in them need wider gaps, except between numbers and after a unit's bracket.
_WIDE_GAPS = re.compile(r"\s{2,}|(?<=[\d)\]）])\s(?=[-+−.]?\d)|(?<=[)\]）])\s")
_ANY_GAP = re.compile(r"\s+(?![\s(\[（])")
# In files with spaces between the columns, the headings often stand behind the sign of a comment.
_COMMENT_SIGN = re.compile(r"^[#%!]+\s*(?=[^\W\d])")
_DIGIT = re.compile(r"\d")
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table|meta|head)\b", re.IGNORECASE)


def text_sheets(path: Path, content: bytes, encoding: str | None) -> list[InputSheet]:
    """Cut a file at each delimiter that it might use. Its headings will show which is right."""
    text, _, guess = decode(path, content, encoding)
    if _MARKUP.match(text):
        raise InputError(
            f"{path} holds a web page or XML, whatever its name says;"
            " open it in a spreadsheet program, and save a copy as xlsx"
        )
    sheets = []
    for delimiter in _DELIMITERS:
        if delimiter in text:
            rows = partial(_delimited_rows, path, text, delimiter)
            sheets.append(InputSheet(str(path), rows, delimiter=delimiter, guessed_encoding=guess))
    if _last_rows_have_spaces(text) or not sheets:
        for gaps in (_WIDE_GAPS, _ANY_GAP):
            rows = partial(_spaced_rows, text, gaps)
            sheets.append(InputSheet(str(path), rows, delimiter=SPACES, guessed_encoding=guess))
    return sheets


def _last_rows_have_spaces(text: str) -> bool:
    """Whether spaces could part the last rows. If not, those in a heading only part its words."""
    below_first = text.strip().splitlines()[1:]
    return any(_ANY_GAP.search(line.strip()) for line in below_first[-3:])


def _delimited_rows(path: Path, text: str, delimiter: str) -> Iterator[Row]:
    """Number the rows as a spreadsheet does, in which a cell of several lines is still one row."""
    unended_line = text.count("\n") + 1  # it is empty if the text ends with a line end
    # A row takes in the spare line at the end only if its quotation mark is still open.
    spare_line = unended_line if text.endswith("\n") else unended_line + 1
    lines = chain(io.StringIO(text), [""])
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    widest = 0
    try:
        for number, texts in enumerate(reader, 1):
            widest = max(widest, len(texts))
            for cell in texts:
                if delimiter in cell:
                    _refuse_swallowing(cell, text, delimiter, cells=len(texts), widest=widest)
            if any(map(trimmed, texts)):
                yield Row(
                    number,
                    _cells(texts),
                    lacks_line_end=reader.line_num == unended_line,
                    has_open_quote=reader.line_num == spare_line,
                )
    except csv.Error as error:
        line = min(reader.line_num, spare_line - 1)
        raise InputError(f"{path}, row {line}: {error}") from None


def _refuse_swallowing(cell: str, text: str, delimiter: str, *, cells: int, widest: int) -> None:
    """Refuse a quoted cell that may have taken in other cells or rows, which would be lost.

    Args:
        text: the whole file.
        cells: the number in the cell's row.
        widest: the most that any row so far has had.
    """
    inside = cell.strip(" \r")
    ends = {inside[0], inside[-1]}
    is_between_lone_marks = delimiter in ends and ends <= {delimiter, "\n"}
    if is_between_lone_marks and ("\n" in cell or cells < widest):
        raise csv.Error(
            'a " stands alone in a cell at or above this row, and a text file takes that for'
            " the start of a quotation; if it is a ditto mark, write ditto"
        )
    later_lines = cell.split("\n")[1:]
    if any(delimiter in line and _DIGIT.search(line) for line in later_lines):
        holds_whole_row = cell.count(delimiter) + 1 >= cells
        if holds_whole_row or _has_stray_quote(text, delimiter):
            raise csv.Error("a quotation mark at or above this row is not closed")


@lru_cache(maxsize=1)  # each remark of several lines asks about the same file
def _has_stray_quote(text: str, delimiter: str) -> bool:
    """Whether a file's quotation marks are other than a spreadsheet would write them."""
    try:
        list(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return True
    return False


def _spaced_rows(text: str, gaps: re.Pattern[str]) -> Iterator[Row]:
    for number, line in enumerate(io.StringIO(text), 1):
        content = trimmed(line)
        if content:
            if not is_error_value(content.split()[0]):
                content = _COMMENT_SIGN.sub("", content)
            yield Row(number, _cells(gaps.split(content)), lacks_line_end=not line.endswith("\n"))


def _cells(texts: Iterable[str]) -> list[InputCell]:
    return [InputCell(text, text) for text in map(trimmed, texts)]
