"""Records as a CSV file that is safe to open in a spreadsheet."""

import csv
import io
from collections.abc import Mapping, Sequence
from typing import Any

from trackgen.csv_text import as_text


def as_csv(records: Sequence[Mapping[str, Any]], columns: Sequence[str] = ()) -> bytes:
    """The file's content. The columns are the records' keys, unless they are given.

    Text that is not ASCII needs a byte-order mark, or Excel would garble it.
    """
    columns = columns or list({key: None for record in records for key in record})
    file = io.StringIO()
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(map(as_text, columns))
    for record in records:
        writer.writerow([_cell(record.get(column)) for column in columns])
    text = file.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", "backslashreplace")


def _cell(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return as_text(" ".join(map(str, value)))
    return as_text(value) if isinstance(value, str) else value
