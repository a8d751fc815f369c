"""A register's bytes with further rows, which are written in the file's own layout."""

import codecs
import csv
import datetime
import io
from collections.abc import Iterator, Sequence
from contextlib import suppress
from operator import itemgetter
from typing import NamedTuple

from trackgen.errors import InputError
from trackgen.inputs.encodings import decode
from trackgen.maintenance.register.entries import Event, Register
from trackgen.maintenance.register.layout import CsvLayout, guarded, layout_of
from trackgen.quoting import printable

_LONGEST_TEXT = 500  # characters; a very long site's cause is cut to this


class Signature(NamedTuple):
    """When some events are recorded, and by whom."""

    date: datetime.date
    by: str


def with_events(
    content: bytes, register: Register, events: Sequence[Event], signature: Signature
) -> bytes:
    """The file's new content. Its old bytes stay as they are, if their encoding can go on."""
    layout = layout_of(register.path, content)
    file = io.StringIO()
    if not layout.text.endswith("\n"):
        file.write("\n")
    writer = csv.writer(file, delimiter=layout.delimiter, lineterminator="\n")
    for event in events:
        for row in _rows(event, register.line, signature, layout):
            writer.writerow([row.get(heading, "") for heading in layout.columns])
    added = file.getvalue()

    line_end = "\r\n" if b"\r\n" in content else "\n"
    # Excel would garble UTF-8 that has no byte-order mark.
    needs_mark = content.isascii() and not added.isascii()
    with suppress(UnicodeError, InputError):
        longer = content + added.replace("\n", line_end).encode(layout.encoding)
        if not needs_mark and decode(register.path, longer).text == layout.text + added:
            return longer
    return codecs.BOM_UTF8 + (layout.text + added).replace("\n", line_end).encode()


def _rows(
    event: Event, line: str, signature: Signature, layout: CsvLayout
) -> Iterator[dict[str, str]]:
    entry = event.entry
    # The slowest comes first. If the last rows are ever lost, their trains then take its speed.
    for train, speed in sorted(entry.speeds_kmh.items(), key=itemgetter(1)):
        texts = {
            "line": line,
            "route": entry.as_typed.route,
            "track": entry.as_typed.track,
            "position": entry.position,
            "train": train,
            "cause": entry.cause,
            "by": signature.by,
        }
        numbers = {"from_m": entry.extent.start, "to_m": entry.extent.end, "speed_kmh": speed}
        yield {
            "date": signature.date.isoformat(),
            "id": entry.id,
            "event": event.kind,
            **{key: guarded(printable(text)[:_LONGEST_TEXT]) for key, text in texts.items()},
            **{key: _number(value, layout) for key, value in numbers.items()},
        }


def _number(value: float, layout: CsvLayout) -> str:
    whole, _, decimals = f"{value + 0.0:.6f}".rstrip("0").partition(".")
    if len(decimals) == 3:  # which a spreadsheet with the other decimal mark takes for thousands
        decimals += "0"
    mark = "," if layout.delimiter == ";" else "."
    return f"{whole}{mark}{decimals}" if decimals else whole
