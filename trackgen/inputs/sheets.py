"""A CSV, TSV or xlsx file as rows of cells."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from trackgen import limits
from trackgen.errors import InputError
from trackgen.inputs import files

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_MOST_UNPACKED = 10 * limits.FILE_BYTES


class Sheet(NamedTuple):
    """One way to read the file. Rows come with the number that an editor would show."""

    name: str  # of a workbook's sheet
    delimiter: str  # of a text file
    rows: Iterator[tuple[int, list[object]]]


def candidates(path: Path, encoding: str | None) -> list[Sheet]:
    """Each sheet of a workbook, or a text file cut at each delimiter that it might use."""
    content = files.read_bytes(path)
    if content.startswith(_OLD_EXCEL):
        raise InputError(f"{path} is an old or locked Excel file; save it as xlsx or CSV")
    if content.startswith(b"PK\x03\x04"):
        return _worksheets(path, content)
    text = files.decode(path, content, encoding)
    return [Sheet("", mark, _text_rows(path, text, mark)) for mark in "\t;,|" if mark in text]


def _text_rows(path: Path, text: str, delimiter: str) -> Iterator[tuple[int, list[object]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            # An unclosed quote would swallow the rows below it in silence.
            if any(re.search(f"\n.*{re.escape(delimiter)}.*\\d", cell) for cell in cells):
                raise csv.Error("a quotation mark at or above this row is not closed")
            yield reader.line_num, list(cells)
    except csv.Error as error:
        raise InputError(f"{path}, row {reader.line_num}: {error}") from None


def _worksheets(path: Path, content: bytes) -> list[Sheet]:
    import openpyxl

    try:
        packed = zipfile.ZipFile(io.BytesIO(content)).infolist()
        if sum(part.file_size for part in packed) > _MOST_UNPACKED:
            raise ValueError(f"it unpacks to more than {_MOST_UNPACKED // 10**6} MB")
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheets = []
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # some programs store a wrong size
                rows: list[list[object]] = [list(row) for row in sheet.iter_rows(values_only=True)]
                sheets.append(Sheet(sheet.title, "", enumerate(rows, 1)))
    except Exception as error:  # openpyxl has no one error for a damaged file
        raise InputError(f"{path} is not a readable xlsx workbook: {error}") from None
    return sheets
