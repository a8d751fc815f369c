"""How a register's file is laid out. A spreadsheet may have saved it in its own way."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from trackgen.csv_text import as_text, from_text
from trackgen.errors import InputError
from trackgen.inputs.encodings import decode
from trackgen.inputs.headings import key
from trackgen.maintenance.register.entries import HEADINGS

_DELIMITERS = ",;\t"
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[ ./-]*"
# A spreadsheet would save the track "1.10" as 1.1, "(2)" as -2, and "1/2" or "Mar 1" as a date.
# It keeps a plain count.
_LIKE_A_NUMBER = re.compile(
    rf"'*(?![1-9]\d{{0,5}}$)(?:[($£€¥]|{_MONTH})?\d[\d.,/: e-]*(?:[)%€]|[ap]m|{_MONTH}\d*)?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class CsvLayout:
    """A register's text, and the way in which further rows must be written to match it.

    Attributes:
        columns: for each of the file's columns, its one of `HEADINGS`, or "" if it is the user's.
    """

    text: str
    encoding: str
    delimiter: str
    columns: tuple[str, ...]

    @property
    def has_decimal_commas(self) -> bool:
        """Whether a comma in a number is its decimal mark."""
        return self.delimiter != ","

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """The rows below the headings that hold anything, each with its number in a spreadsheet."""
        rows = _rows(self.text, self.delimiter)
        next(rows)
        return rows


def layout_of(path: Path, content: bytes) -> CsvLayout:
    """Find how a register is laid out. It is an error if it lacks one of the headings."""
    decoded = decode(path, content)
    ours = {key(heading): heading for heading in HEADINGS}
    for delimiter in _DELIMITERS:
        try:
            _, headings = next(_rows(decoded.text, delimiter), (0, []))
        except csv.Error:
            continue
        columns = tuple(ours.get(key(heading), "") for heading in headings)
        if set(columns) >= set(HEADINGS):
            for heading in HEADINGS:
                if columns.count(heading) > 1:
                    raise InputError(f"{path} has two columns {heading}; rename the one you added")
            return CsvLayout(decoded.text, decoded.encoding, delimiter, columns)
    raise InputError(f"{path} does not start with the headings {','.join(HEADINGS)}")


def guarded(name: str) -> str:
    """A name with an apostrophe before it, if a spreadsheet would run it or change it."""
    return f"'{name}" if _LIKE_A_NUMBER.fullmatch(name) else as_text(name)


@lru_cache(maxsize=10_000)  # a long register repeats a few names
def unguarded(cell: str) -> str:
    """The name that `guarded` was given."""
    return cell.removeprefix("'") if _LIKE_A_NUMBER.fullmatch(cell) else from_text(cell)


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, strict=True)
    for number, cells in enumerate(reader, 1):
        # A spreadsheet that expects another delimiter keeps a whole row in its first cell.
        if len(cells) == 1 and delimiter in cells[0]:
            cells = next(csv.reader(cells, delimiter=delimiter))
        if "".join(cells).strip():
            yield number, cells
