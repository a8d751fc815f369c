"""A file's sheets, whatever its format, and the one among them that has the table's headings."""

from operator import attrgetter
from pathlib import Path

from trackgen.errors import InputError, Notice
from trackgen.inputs import files
from trackgen.inputs.columns import missing_columns
from trackgen.inputs.matching import Matcher
from trackgen.inputs.options import Options
from trackgen.inputs.schemas import Schema
from trackgen.inputs.search import MOST_TITLE_ROWS, Header, HeaderSearch, count_numbers
from trackgen.inputs.sheets import SPACES, InputSheet
from trackgen.inputs.text_tables import text_sheets
from trackgen.quoting import first_few, quoted

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # an .xls workbook, or any workbook with a password
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


def open_sheets(path: Path, options: Options, most_rows: int | None) -> list[InputSheet]:
    """Open a file by its content, since its name may say anything."""
    content = files.read_bytes(path)
    if content.startswith(_COMPOUND_FILE):
        if _ENCRYPTED in content:
            raise InputError(f"{path} is locked with a password; save a copy without one")
        raise InputError(
            f"{path} is in the format of Excel 97 to 2003 (.xls), which trackgen cannot read;"
            " save a copy as xlsx"
        )
    if content.startswith(_ZIP):
        from trackgen.inputs.workbooks import workbook_sheets

        return workbook_sheets(path, content, options.sheet, most_rows)
    if options.sheet is not None:
        raise InputError(f"{path} is not a workbook, so it has no sheet {options.sheet!r}")
    return text_sheets(path, content, options.encoding)


def find_header(
    path: Path, sheets: list[InputSheet], schema: Schema, options: Options, notices: list[Notice]
) -> Header:
    """Find the one head of a table among a file's sheets."""
    search = HeaderSearch(Matcher(schema, options))
    found = list(filter(None, map(search.in_sheet, sheets)))
    if not found:
        found = list(filter(None, map(search.across_sheet, sheets)))
        if found:
            notices.append(Notice("transposed", source=path))
    if not found:
        raise _no_table(path, sheets, search, options)
    # Of the ways to cut a text file, one that shows headings is the surer.
    with_headings = [header for header in found if header.rows]
    header = (with_headings or found)[0]
    if header.sheet.name:
        _refuse_several_sheets(path, found, options)
    elif header.sheet.delimiter == "," and not header.rows:
        _refuse_comma_or_space(path, found)
    return header


def _no_table(
    path: Path, sheets: list[InputSheet], search: HeaderSearch, options: Options
) -> InputError:
    for sheet in sheets:
        row = search.row_too_low(sheet)
        if row:
            return InputError(
                f"{sheet.where(row)}: the headings stand below the first {MOST_TITLE_ROWS} rows."
                " Sorting a file can put them among its rows; move them above all the rows of data"
            )
    if search.nearest:
        return missing_columns(path, search.nearest, search.matcher, options)
    if not all(sheet.is_empty for sheet in sheets):
        return InputError(f"{path} has no headings, so name each column that is needed")
    if options.sheet is not None:
        return InputError(f"{sheets[0].source} is empty")
    return InputError(f"{path} is empty")


def _refuse_several_sheets(path: Path, found: list[Header], options: Options) -> None:
    if len(found) == 1:
        return
    visible_first = sorted(found, key=attrgetter("sheet.is_hidden"))
    names = []
    for header in visible_first:
        name = quoted(header.sheet.name)
        if header.sheet.is_hidden:
            name += " (hidden)"
        names.append(name)
    example = options.written("sheet", visible_first[0].sheet.name)
    raise InputError(
        f"{path}: the sheets {first_few(names)} all hold such a table, and a"
        " run reads only one. If they describe the same place or train, put all their rows on one"
        " sheet, since separate runs would miss what they do together. Otherwise choose one, as in"
        f" {example}, and run again for any other that counts"
    )


def _refuse_comma_or_space(path: Path, found: list[Header]) -> None:
    """Without headings, "1,5 180,5" could be cut at its commas or at its spaces."""
    for header in found:
        if header.sheet.delimiter != SPACES:
            continue
        first = next(header.sheet.rows_below(header.last_row))
        ends_in_comma = any(cell.text.endswith(",") for cell in first.cells)
        if count_numbers(first) == len(first.cells) and not ends_in_comma:
            raise InputError(
                f"{path}, row {first.number}: either commas or spaces could part the columns;"
                " add a row of headings, parted in the same way"
            )
