"""A section's speeds: one for every train, or one for each, as in "120/80"."""

import math
import re
from collections.abc import Iterator, Sequence
from operator import attrgetter

from trackgen.design.model.family import CaseFamily
from trackgen.design.model.measures import SPEED
from trackgen.errors import InputError, Message, Notice
from trackgen.inputs.headings import Field, qualified
from trackgen.inputs.numerals import plain
from trackgen.inputs.sheets import Row
from trackgen.inputs.stated_units import stated_units
from trackgen.maintenance.lists import free_text
from trackgen.maintenance.lists.records import TrackId
from trackgen.maintenance.lists.row_reader import ListReader, ReadList
from trackgen.quoting import quoted
from trackgen.spelling import caseless

_SEVERAL = re.compile(r"(?P<numbers>[\d.,]+(?: ?/ ?[\d.,]+)+) ?(?P<unit>[^\d/].*)?")
_UNITS_WITH_A_SLASH = re.compile(
    r"/? ?(k?m|mi|miles?|ft|公里|千米|米) ?/ ?(h(ou)?r|h|s|小?时|秒)|/ ?[km]ph"
)
_WORDS_WITH_A_SLASH = re.compile(r"[^\W\d] ?/ ?[^\W\d]+")
_SAYS_SPEED = re.compile("speed|速度|限速", re.IGNORECASE)


def fields(family: CaseFamily, headings: Sequence[str]) -> list[Field]:
    """A column for each listed train, headed by its name with or without one of `headings`."""
    own = []
    for train in family.listed:
        spellings = dict.fromkeys([*qualified(headings, [train.name]), train.name], 1)
        own.append(Field(_field_name(train.name), spellings, SPEED))
    return own


def trains_left_out(reader: ListReader, family: CaseFamily) -> Iterator[Notice]:
    """Find the trains that a list of speeds by train seems to have forgotten.

    A column for the slowest train alone is usual, and leaves the faster ones their own speeds.
    """
    speeds = {case.traffic.name: case.speed or 0.0 for case in family.cases()}
    with_column = [name for name in speeds if reader.column(_field_name(name))]
    if not with_column or reader.column("speed"):
        return
    for name in speeds:
        is_faster = len(with_column) == 1 and speeds[name] > speeds[with_column[0]]
        if name not in with_column and not is_faster:
            yield Notice("train_left_out", source=reader.table.source, name=name)


def speeds_left_blank(sections: ReadList, family: CaseFamily) -> Iterator[Notice]:
    """Find the rows with no end that speak of speed, and give a slowed train none.

    They give other trains one, or say "none". So its lower speed may go on, or may have ended.
    """
    places = [each.place for each in sections.reader.table.columns if each.field.measure == SPEED]
    speak_of_speed = set()
    for number, row in sections.rows.items():
        if any(row.at(place).text for place in places):
            speak_of_speed.add(number)
    open_ended = [each for each in sections.sections if each.end is None]
    open_ended.sort(key=attrgetter("start"))
    for case in family.cases():
        name = case.traffic.name
        speeds: dict[TrackId, float] = {}  # the train's last on each track
        rows = []
        for section in open_ended:
            speed = section.for_train(name).speed
            so_far = [each for on, each in speeds.items() if on.matches(section.on)]
            is_slowed = min(so_far, default=math.inf) < (case.speed or 0.0)
            if speed is not None:
                speeds = {on: each for on, each in speeds.items() if not section.on.includes(on)}
                speeds[section.on] = speed
            elif is_slowed and section.row.number in speak_of_speed:
                rows.append(section.row.number)
        if rows:
            yield Notice("blank_speed", source=sections.reader.rows_named(sorted(rows)), name=name)


class SpeedReader:
    """Reads the speeds of the rows of a list of sections."""

    def __init__(self, reader: ListReader, family: CaseFamily) -> None:
        self._reader = reader
        self._names = [train.name for train in family.listed]
        self._of_other_trains = _other_speed_columns(reader) if family.listed else {}
        self._misleading_heading = self._heading_that_says_otherwise() if family.listed else ""

    def read(self, row: Row) -> tuple[float | None, tuple[tuple[str, float], ...]]:
        """A row's speed for every train, and those of single trains with their names, in m/s."""
        self._refuse_other_trains(row)
        reader = self._reader
        if self._misleading_heading and not reader.is_blank(row, "speed"):
            raise InputError(
                Message(
                    "other_order",
                    heading=quoted(self._misleading_heading),
                    trains=" / ".join(self._names),
                    last=self._names[-1],
                )
            )
        of_trains = self._several_in_one_cell(row)
        for_all = None if of_trains else reader.quantity(row, reader.column("speed"))
        for name in self._names:
            speed = reader.quantity(row, reader.column(_field_name(name)))
            if speed is not None and of_trains.setdefault(name, speed) != speed:
                raise InputError(Message("two_speeds", name=quoted(name)))
        return for_all, tuple(of_trains.items())

    def _heading_that_says_otherwise(self) -> str:
        """The speeds' heading or title, if it names other trains than they would be used for."""
        column = self._reader.column("speed")
        if column is None:
            return ""
        titles = [" ".join(row.texts) for row in self._reader.table.rows_above]
        for text in (column.heading, *filter(_SAYS_SPEED.search, titles)):
            words = _UNITS_WITH_A_SLASH.sub("", caseless(text))
            places = [words.find(caseless(name)) for name in self._names]
            names_all_in_order = min(places) >= 0 and places == sorted(places)
            # A short name, such as "A", is a part of many words.
            names_some = any(
                place >= 0 and len(name) > 3
                for place, name in zip(places, self._names, strict=True)
            )
            names_some |= len(self._names) > 1 and len(free_text.kinds_of_train_in(text)) == 1
            if (names_some or _WORDS_WITH_A_SLASH.search(words)) and not names_all_in_order:
                return text
        return ""

    def _several_in_one_cell(self, row: Row) -> dict[str, float]:
        column = self._reader.column("speed")
        text = self._reader.word(row, "speed", plain)
        several = _SEVERAL.fullmatch(text)
        if column is None or several is None or not self._names:
            return {}
        numbers = several["numbers"].split("/")
        if len(numbers) != len(self._names):
            raise InputError(
                Message(
                    "speed_count",
                    text=quoted(text),
                    count=len(numbers),
                    trains=" / ".join(self._names),
                )
            )
        speeds = {}
        for name, number in zip(self._names, numbers, strict=True):
            written = f"{number} {several['unit'] or ''}".strip()
            speeds[name] = self._reader.quantity_in(written, row, column)
        return speeds

    def _refuse_other_trains(self, row: Row) -> None:
        for place, heading in self._of_other_trains.items():
            if free_text.has_digit(row.at(place).text):
                raise InputError(
                    Message("other_train", column=quoted(heading), trains=", ".join(self._names))
                )


def _other_speed_columns(reader: ListReader) -> dict[int, str]:
    """The headings of the columns of speeds that are neither read nor carried, by their places."""
    found = {}
    for place, heading in reader.table.other_columns().items():
        has_unit_of_speed = any(map(SPEED.accepts, stated_units(heading)))
        has_speeds = has_unit_of_speed or _SAYS_SPEED.search(heading)
        if has_speeds and not reader.keys.carries(heading):
            found[place] = heading
    return found


def _field_name(train: str) -> str:
    return f"speed of {train}"
