"""Rows of cells, which are the same whether they come from a text file or from a workbook."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from trackgen.errors import Message

SPACES = " "  # as a delimiter: any run of them
# Spaces of every width, marks of direction and byte order, and other signs that show nothing.
_INVISIBLE = (
    " \0\t\n\v\f\r\x1c\x1d\x1e\x1f\x85\xa0\xad\u1680\u180e\u2000\u2001\u2002\u2003\u2004\u2005"
    "\u2006\u2007\u2008\u2009\u200a\u200b\u200c\u200d\u200e\u200f\u2028\u2029\u202a\u202b\u202c"
    "\u202d\u202e\u202f\u205f\u2060\u2066\u2067\u2068\u2069\u3000\ufeff"
)
# A failed formula in any language, and the signs that fill a column too narrow for its number.
_ERROR_VALUE = re.compile(
    r"#[¡¿]?[^\W\d][\w/.]*[!?]"
    r"|#(N/[ABD]|NV|I/T|Н/Д|YOK|HIÁNYZIK|NENÍ_K_DISPOZICI|GETTING_DATA|#{2,})"
    r"|(Err|Error|Errore|Erro|Fehler|Fout|Ошибка|错误|錯誤)\s?[:：]\s?5\d\d",
    re.IGNORECASE,
)


class InputCell(NamedTuple):
    """One cell of a user's table.

    Attributes:
        value: what the file stores: text, a number, a date, an `Uncomputed` formula or None.
        text: what the sheet shows, without outer spaces. 17.11 may show as "17.1100".
        is_copy: whether it repeats the cell above, as one under a merged cell does.
        is_as_shown: false if its format could not be followed, so that `text` is the plain value.
        struck: the text that is struck out. If that is only a part, `value` and `text` lack it.
        is_struck: whether all of it is struck out. Then `value` and `text` are as if it were not.
        number_format: a workbook's code for how to show it, which may add a unit.
    """

    value: object
    text: str
    is_copy: bool = False
    is_as_shown: bool = True
    struck: str = ""
    is_struck: bool = False
    number_format: str = "General"


BLANK = InputCell(None, "")


class Uncomputed(NamedTuple):
    """A formula whose result the workbook does not hold."""

    address: str  # such as "B3"


class Row(NamedTuple):
    """A row's cells, with the number that an editor would show.

    Attributes:
        lacks_line_end: whether a text file ends in this row, with no line end after it.
        has_open_quote: whether a text file ends in this row, inside quotation marks.
    """

    number: int
    cells: list[InputCell]
    lacks_line_end: bool = False
    has_open_quote: bool = False

    def at(self, place: int) -> InputCell:
        """Get the cell in a column, counted from 0. Past the row's end, it is blank."""
        return self.cells[place] if place < len(self.cells) else BLANK

    def own_text(self, place: int) -> str:
        """Get a cell's text, unless it only repeats a merged cell above."""
        cell = self.at(place)
        return "" if cell.is_copy else cell.text

    @property
    def texts(self) -> list[str]:
        """What each cell shows."""
        return [cell.text for cell in self.cells]

    @property
    def values(self) -> list[object]:
        """What each cell stores."""
        return [cell.value for cell in self.cells]

    @property
    def filled(self) -> list[InputCell]:
        """The cells that are not blank."""
        return [cell for cell in self.cells if cell.text]


@dataclass(frozen=True)
class InputSheet:
    """A workbook's sheet, or a text file as it is cut at one delimiter.

    Attributes:
        source: its name in messages.
        rows: gives the rows that are not blank, from the top at each call.
        name: a workbook's own name for the sheet.
        hidden_rows: the numbers of the rows that are hidden or filtered out.
        hidden_columns: the places of the hidden columns, counted from 0.
        is_too_long: whether it has too many rows to be read, so that `rows` gives only its top.
    """

    source: str
    rows: Callable[[], Iterator[Row]]
    name: str = ""
    delimiter: str = ""
    guessed_encoding: str = ""
    is_hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    is_too_long: bool = False

    @property
    def is_empty(self) -> bool:
        """Whether every row is blank."""
        return next(self.rows(), None) is None

    def where(self, row: Row) -> str:
        """Name a row for a message."""
        return Message("row_of", source=self.source, row=row.number)

    def rows_below(self, number: int) -> Iterator[Row]:
        """Give the rows that are not blank, below the row with this number."""
        for row in self.rows():
            if row.number > number:
                yield row

    def transposed(self) -> "InputSheet":
        """Exchange the rows and the columns."""
        rows = list(self.rows())
        turned = []
        for place in range(width_of(rows)):
            cells = [BLANK] * rows[-1].number
            for row in rows:
                # A cell that is merged down the sheet must not fill several quantities.
                if not row.at(place).is_copy:
                    cells[row.number - 1] = row.at(place)
            turned.append(Row(place + 1, cells))
        return replace(
            self,
            source=f"{self.source} (transposed)",
            rows=partial(without_blank_rows, turned),
            hidden_rows=frozenset(place + 1 for place in self.hidden_columns),
            hidden_columns=frozenset(number - 1 for number in self.hidden_rows),
        )


def trimmed(text: str) -> str:
    """Take the spaces and other invisible signs off both ends of a cell's text."""
    return text.strip(_INVISIBLE)


def is_error_value(text: str) -> bool:
    """Whether a text is what a spreadsheet shows in place of a value, such as #REF! or Err:502."""
    return _ERROR_VALUE.fullmatch(text) is not None


def width_of(rows: Iterable[Row]) -> int:
    """Count the cells of the longest row."""
    return max((len(row.cells) for row in rows), default=0)


def without_blank_rows(rows: Iterable[Row]) -> Iterator[Row]:
    """Leave out the rows in which every cell is blank."""
    for row in rows:
        if any(row.texts):
            yield row
