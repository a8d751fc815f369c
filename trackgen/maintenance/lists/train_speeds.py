"""A section's speeds: one for every train, or one for each, as in "120/80"."""

import re
from collections.abc import Sequence

from trackgen.design.model.family import CaseFamily
from trackgen.design.model.measures import SPEED
from trackgen.errors import InputError
from trackgen.inputs.headings import Field, qualified
from trackgen.inputs.numerals import plain
from trackgen.inputs.sheets import Row
from trackgen.inputs.stated_units import stated_units
from trackgen.maintenance.lists import free_text
from trackgen.maintenance.lists.row_reader import ListReader
from trackgen.quoting import quoted

_SEVERAL = re.compile(r"(?P<numbers>[\d.,]+(?: ?/ ?[\d.,]+)+) ?(?P<unit>[^\d/].*)?")
_SAYS_SPEED = re.compile("speed|速度|限速", re.IGNORECASE)


def fields(family: CaseFamily, headings: Sequence[str]) -> list[Field]:
    """A column for each listed train, headed by its name with or without one of `headings`."""
    own = []
    for train in family.listed:
        spellings = dict.fromkeys([*qualified(headings, [train.name]), train.name], 1)
        own.append(Field(_field_name(train.name), spellings, SPEED))
    return own


class SpeedReader:
    """Reads the speeds of the rows of a list of sections."""

    def __init__(self, reader: ListReader, family: CaseFamily) -> None:
        self._reader = reader
        self._names = [train.name for train in family.listed]
        self._of_other_trains = {}
        for place, heading in reader.table.other_columns().items() if family.listed else ():
            has_speeds = _SAYS_SPEED.search(heading) or any(
                map(SPEED.accepts, stated_units(heading))
            )
            if has_speeds and not reader.keys.carries(heading):
                self._of_other_trains[place] = heading

    def read(self, row: Row) -> tuple[float | None, tuple[tuple[str, float], ...]]:
        """A row's speed for every train, and those of single trains with their names, in m/s."""
        self._refuse_other_trains(row)
        reader = self._reader
        of_trains = self._several_in_one_cell(row)
        for_all = None if of_trains else reader.quantity(row, reader.column("speed"))
        for name in self._names:
            speed = reader.quantity(row, reader.column(_field_name(name)))
            if speed is not None and of_trains.setdefault(name, speed) != speed:
                raise InputError(f"the train {quoted(name)} is given two speeds; keep one")
        return for_all, tuple(of_trains.items())

    def _several_in_one_cell(self, row: Row) -> dict[str, float]:
        column = self._reader.column("speed")
        text = self._reader.word(row, "speed", plain)
        several = _SEVERAL.fullmatch(text)
        if column is None or several is None or not self._names:
            return {}
        numbers = several["numbers"].split("/")
        if len(numbers) != len(self._names):
            raise InputError(
                f"{quoted(text)} has {len(numbers)} speeds; give one for each train, in the order"
                f" {' / '.join(self._names)}"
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
                    f"column {quoted(heading)} gives a speed for none of the trains"
                    f" ({', '.join(self._names)}). Head it with its train's name, or add that"
                    " train. Only if it is a mere remark, name it in carry under [line]"
                )


def _field_name(train: str) -> str:
    return f"speed of {train}"
