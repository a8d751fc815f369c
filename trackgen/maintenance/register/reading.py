"""From a register's file to the entries in force. Any doubt about a row stops the run."""

import csv
import math
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from trackgen.errors import InputError
from trackgen.inputs.files import read_bytes
from trackgen.maintenance.lists.dates import read_dates
from trackgen.maintenance.lists.overlaps import Overlaps
from trackgen.maintenance.lists.records import Extent, TrackId
from trackgen.maintenance.lists.vocabulary import comparable, read_route, read_track
from trackgen.maintenance.register.entries import (
    HEADINGS,
    IMPOSED,
    LIFTED,
    REPLACED,
    Entry,
    Register,
    is_a_person,
)
from trackgen.maintenance.register.layout import CsvLayout, layout_of, unguarded
from trackgen.quoting import quoted

Row = dict[str, str]

_ID = re.compile(r"R([1-9]\d{0,6})")
_WITH_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")  # we never write three decimals
_MEND = (
    "Mend it in a text editor, and delete no row. An older copy lacks all that was recorded after"
    " it, so compare that with the last notice before you use it"
)


def read_register(path: Path, names: Sequence[str], content: bytes | None = None) -> Register:
    """Read a line's register.

    Args:
        names: those by which its rows may call the line. New rows get the first.
        content: the file's bytes, if they have been read already.
    """
    if content is None and not path.exists():
        raise InputError(
            f"the register {path} is missing. Restore its newest copy, and compare that with the"
            " last notice, since its restrictions are still in force. Only for a line that never"
            " had one, create it with the single row"
            f" {','.join(HEADINGS)}"
        )
    try:
        register, lines = _parse(path, read_bytes(path) if content is None else content)
    except (InputError, csv.Error) as error:
        raise InputError(f"the register cannot be read: {error}. {_MEND}") from None

    others = [name for name in lines if comparable(name) not in map(comparable, names)]
    if others:
        raise InputError(
            f"the register {path} belongs to the line {quoted(others[0])}, and this is"
            f" {quoted(names[0])}. Give each line a register of its own. If the line has only been"
            " renamed, put its new title in the register's column line"
        )
    return register if lines else replace(register, line=names[0])


@lru_cache(maxsize=1)  # a run that records reads the same bytes again, under the lock
def _parse(path: Path, content: bytes) -> tuple[Register, list[str]]:
    """The register, and every name by which its rows call their line."""
    reader = _Reader(path, layout_of(path, content))
    return reader.register(), list(reader.lines)


class _Reader:
    """Takes in the rows in any order, since a spreadsheet may have sorted them."""

    def __init__(self, path: Path, layout: CsvLayout) -> None:
        self._path = path
        self._layout = layout
        self._count = 0
        self._dates: dict[str, None] = {}
        self._imposed: dict[int, Entry] = {}
        self._ended: dict[str, set[int]] = {REPLACED: set(), LIFTED: set()}
        self._lifted_by_a_person: set[int] = set()
        self._imposed_above: dict[int, int] = {}  # for each ended entry, the last before its row
        self._extents: dict[int, Extent] = {}
        self.lines: dict[str, None] = {}
        for number, cells in layout.rows():
            try:
                self._take(cells)
            except InputError as error:
                raise InputError(f"{path}, row {number}: {error}") from None
        self._refuse_ends_without_beginnings()

    def register(self) -> Register:
        dates = read_dates(self._dates) or {}
        ended = self._ended[LIFTED] | self._truly_replaced()
        in_force = []
        for number, entry in sorted(self._imposed.items()):
            if number not in ended:
                in_force.append(replace(entry, since=str(dates.get(entry.since, entry.since))))
        known = self._imposed.keys() | ended
        last = max(known, default=0)
        return Register(
            path=self._path,
            line=next(iter(self.lines), ""),
            rows=self._count,
            last_number=last,
            last_date=str(max(dates.values(), default=next(reversed(self._dates), ""))),
            in_force=in_force,
            ended={f"R{number}": self._imposed.get(number) for number in ended},
            missing=[f"R{number}" for number in range(1, last) if number not in known],
        )

    def _truly_replaced(self) -> set[int]:
        """The numbers of the replaced entries that a later one covers. Any other stays in force."""
        numbers = {entry: number for number, entry in self._imposed.items()}
        places = Overlaps(self._imposed.values())
        found = set()
        for number in self._ended[REPLACED] - self._ended[LIFTED]:
            if self._replaces(self._imposed_above[number], number):
                found.add(number)
                continue
            # The rows may have been sorted, which takes this slower search.
            for other in places.at(self._imposed[number].extent):
                if self._replaces(numbers[other], number):
                    found.add(number)
                    break
        return found

    def _replaces(self, later: int, earlier: int) -> bool:
        entry = self._imposed[earlier]
        return later > earlier and self._imposed[later].covers(entry, list(entry.speeds_kmh))

    def _refuse_ends_without_beginnings(self) -> None:
        """Typing another event over "imposed" must not end a restriction."""
        ended = self._ended[REPLACED] | self._ended[LIFTED]
        unexplained = ended - self._imposed.keys() - self._lifted_by_a_person
        if unexplained:
            raise InputError(
                f"{self._path}: no row imposes R{min(unexplained)}, and no person has lifted it."
                f" If its event was changed, put {IMPOSED} back"
            )

    def _take(self, cells: list[str]) -> None:
        row = dict(zip(self._layout.columns, cells, strict=False))
        # Some spreadsheets leave out a row's last cells if they are empty, as "by" mostly is.
        absent = [heading for heading in HEADINGS[:-1] if heading not in row]
        if absent:
            raise InputError(f"it is cut short before the column {absent[0]}")
        id = _ID.fullmatch(row["id"].strip().upper())
        if id is None:
            raise InputError(f"{quoted(row['id'])} is not an id such as R7")
        self._count += 1
        self._dates[row["date"].strip()] = None
        self.lines[_text(row, "line")] = None

        number, event = int(id[1]), row["event"].strip().casefold()
        if event == IMPOSED:
            self._impose(number, row)
        elif event in self._ended:
            self._end(number, event, row)
        else:
            raise InputError(f"{quoted(row['event'])} is not {IMPOSED}, {REPLACED} or {LIFTED}")

    def _place(self, number: int, row: Row) -> Extent:
        """Where a row lies. Two copies of a register may have given one id to two places."""
        on = TrackId(read_route(_text(row, "route")), read_track(_text(row, "track")))
        extent = Extent(on, self._number(row, "from_m"), self._number(row, "to_m"))
        if self._extents.setdefault(number, extent) != extent:
            raise InputError(
                f"R{number} has another track or other ends in an earlier row. If they are two"
                " restrictions, give one of them the next free id, in all its rows"
            )
        return extent

    def _end(self, number: int, event: str, row: Row) -> None:
        if row["position"].strip():  # the row that answers for a lost entry has no place
            self._place(number, row)
        self._ended[event].add(number)
        self._imposed_above[number] = next(reversed(self._imposed), 0)
        if event == LIFTED and is_a_person(row.get("by", "")):
            self._lifted_by_a_person.add(number)

    def _impose(self, number: int, row: Row) -> None:
        extent = self._place(number, row)
        speed, train = self._number(row, "speed_kmh"), _text(row, "train")
        if extent.start > extent.end or speed < 0:
            raise InputError("from_m is above to_m, or the speed is negative")

        earlier = self._imposed.get(number)
        speeds = dict(earlier.speeds_kmh) if earlier else {}
        speeds[train] = min(speed, speeds.get(train, speed))
        self._imposed[number] = Entry(
            id=f"R{number}",
            since=row["date"].strip(),
            extent=extent,
            as_typed=TrackId(_text(row, "route"), _text(row, "track")),
            position=_text(row, "position"),
            speeds_kmh=speeds,
            cause=_text(row, "cause"),
        )

    def _number(self, row: Row, heading: str) -> float:
        text = row[heading]
        if heading != "speed_kmh" and _WITH_THOUSANDS.fullmatch(text.strip()):
            raise InputError(
                f"{heading} is {quoted(text)}; write it in metres, with no mark for thousands"
            )
        try:
            value = float(text.replace(",", ".") if self._layout.has_decimal_commas else text)
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise InputError(f"{heading} is {quoted(text)}, which is not a number")
        return value


def _text(row: Row, heading: str) -> str:
    return unguarded(row[heading].strip())
