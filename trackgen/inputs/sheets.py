"""A text file or a workbook as rows of cells."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from trackgen import limits
from trackgen.errors import InputError, spelled
from trackgen.inputs import files
from trackgen.inputs.encodings import decode
from trackgen.inputs.options import Options

SPACES = " "  # as a delimiter: any run of them
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_MOST_UNPACKED = 10 * limits.FILE_BYTES
# Cells with spaces in them need wider gaps, except between numbers and after a unit's bracket.
_WIDE_GAPS = re.compile(r"\s{2,}|(?<=[\d)\]）])\s(?=[-+−.]?\d)|(?<=[)\]）])\s")
_ANY_GAP = re.compile(r"\s+(?![\s(\[（])")


class Row(NamedTuple):
    """A row's cells, with the number that an editor would show."""

    number: int
    cells: list[object]


class Uncomputed(NamedTuple):
    """A formula whose result the workbook does not hold."""

    cell: str


class InputSheet(NamedTuple):
    """One way to read a file. `rows` starts again at each call, and leaves out blank rows."""

    source: str  # for messages
    rows: Callable[[], Iterator[Row]]
    name: str = ""  # of a workbook's sheet
    delimiter: str = ""  # of a text file
    guessed_encoding: str = ""


def text_of(cell: object) -> str:
    """A cell as text, without its outer spaces."""
    return "" if cell is None else str(cell).strip()


def candidates(path: Path, options: Options) -> list[InputSheet]:
    """Each sheet of a workbook, or a text file cut at each delimiter that it might use."""
    content = files.read_bytes(path)
    if content.startswith(_OLD_EXCEL):
        raise InputError(f"{path} is an old or locked Excel file; save it as xlsx or CSV")
    if content.startswith(b"PK\x03\x04"):
        return _worksheets(path, content, options.sheet)
    if options.sheet is not None:
        raise InputError(f"{path} is not a workbook, so it has no sheet {options.sheet!r}")
    text, guess = decode(path, content, options.encoding)
    cuts = [(mark, partial(_delimited, path, text, mark)) for mark in "\t;|," if mark in text]
    if _ends_with_spaces(text) or not cuts:
        cuts += [(SPACES, partial(_spaced, text, gaps)) for gaps in (_WIDE_GAPS, _ANY_GAP)]
    return [InputSheet(str(path), rows, "", delimiter, guess) for delimiter, rows in cuts]


def _ends_with_spaces(text: str) -> bool:
    """Whether spaces could part the last rows. If not, those in a heading only part its words."""
    return any(_ANY_GAP.search(line.strip()) for line in text.strip().splitlines()[1:][-3:])


def _filled(rows: Iterable[Row]) -> Iterator[Row]:
    return (row for row in rows if any(map(text_of, row.cells)))


def _delimited(path: Path, text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    swallowed_row = re.compile(f"\n.*{re.escape(delimiter)}.*\\d")
    try:
        for row in _filled(Row(reader.line_num, list(cells)) for cells in reader):
            # An unclosed quote would swallow the rows below it in silence.
            if any(swallowed_row.search(str(cell)) for cell in row.cells):
                raise csv.Error("a quotation mark at or above this row is not closed")
            yield row
    except csv.Error as error:
        raise InputError(f"{path}, row {reader.line_num}: {error}") from None


def _spaced(text: str, gaps: re.Pattern[str]) -> Iterator[Row]:
    for number, line in enumerate(io.StringIO(text), 1):
        # In such files, headings often stand behind the sign of a comment.
        if content := re.sub(r"^[#%!]+\s*(?=[^\W\d])", "", line.strip()):
            yield Row(number, list(gaps.split(content)))


def _worksheets(path: Path, content: bytes, wanted: str | None) -> list[InputSheet]:
    import openpyxl

    try:
        packed = zipfile.ZipFile(io.BytesIO(content)).infolist()
        if sum(part.file_size for part in packed) > _MOST_UNPACKED:
            raise ValueError(f"it unpacks to more than {_MOST_UNPACKED // 10**6} MB")
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            results, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=stored)
                for stored in (True, False)
            )
            names = [sheet.title for sheet in results.worksheets]
            if wanted is not None:
                names = [spelled("sheet", wanted, names)]
            tables = {name: _cells(results[name], formulas[name]) for name in names}
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except Exception as error:  # openpyxl has no one error for a damaged file
        raise InputError(f"{path} is not a readable xlsx workbook: {error}") from None
    return [
        InputSheet(f"{path}, sheet {name}", partial(_filled, rows), name)
        for name, rows in tables.items()
    ]


def _cells(results: Any, formulas: Any) -> list[Row]:
    """A sheet's values. A formula without a stored result would otherwise pass for a blank."""

    def value(result: Any, formula: Any) -> object:
        blank = result.value is None and result.data_type != "str"  # "str" is a stored ""
        return (
            Uncomputed(formula.coordinate) if blank and formula.data_type == "f" else result.value
        )

    for sheet in (results, formulas):
        sheet.reset_dimensions()  # some programs store a wrong size
    rows = enumerate(zip(results.iter_rows(), formulas.iter_rows(), strict=True), 1)
    return [Row(number, list(map(value, *both))) for number, both in rows]
