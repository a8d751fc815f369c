"""A table's axes: what each accepts, and how it reads what the user gave."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from enum import Enum, auto
from numbers import Real
from typing import Any

import numpy as np

from trackgen import limits
from trackgen.errors import InputError
from trackgen.inputs import ranges
from trackgen.numerics.arrays import Array
from trackgen.quoting import quoted
from trackgen.spelling import built_in, folded, spelled


class Role(Enum):
    """What an axis means to the code that lays out a table, which knows no axis by name."""

    CASE = auto()  # it only tells one case from another
    PARAMETER = auto()  # a reader has a value of it, and interpolates: Xie's K
    STIFFNESS = auto()  # the same, in a table in real units: D
    POSITION = auto()  # a distance along the beam, so that a column is an influence line
    ORDINAL = auto()  # the number of a support or a span, along the beam


@dataclass(frozen=True)
class Axis(ABC):
    """One input of a table.

    Attributes:
        name: its keyword, and the heading of its column in CSV.
        default: its values if the user gives none, written as on the command line. It may be a
            function of the axes before it, which gives every support of the beam, say.
        symbol: what stands for it in print, if not its name.
        unit: what its values are measured in.
        absolute: whether that unit is a fixed one, as m is and the spacing L is not.
        role: what it means to the layout.
    """

    name: str
    default: str | Callable[[Mapping[str, Array]], str]
    _: KW_ONLY
    symbol: str = ""
    unit: str = ""
    absolute: bool = False
    role: Role = Role.CASE

    def default_for(self, axes: Mapping[str, Array]) -> str:
        """The default, given the axes before this one."""
        if isinstance(self.default, str):
            return self.default
        return self.default(axes)

    def read(self, given: object) -> Array:
        """Check what the user gave, and return the values in the order given."""
        try:
            values = self._read(given)
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None
        if not values.size:
            raise InputError(f"{self.name}: the list is empty; give at least one value")
        return values

    @property
    @abstractmethod
    def accepts(self) -> str:
        """The valid values, in words."""

    @abstractmethod
    def _read(self, given: object) -> Array: ...


@dataclass(frozen=True)
class NumberAxis(Axis):
    """An axis of numbers from `low` to `high`."""

    low: float
    high: float
    _: KW_ONLY
    whole: bool = False
    infinite: bool = False  # inf is valid too
    above_low: bool = False  # `low` itself is not valid

    @property
    def accepts(self) -> str:
        kind = "a whole number" if self.whole else "a number"
        if self.above_low:
            text = f"{kind} above {self.low:g}, up to {self.high:g}"
        else:
            text = f"{kind} from {self.low:g} to {self.high:g}"
        if self.infinite:
            text += ", or inf"
        return text

    def _read(self, given: object) -> Array:
        values = _numbers(given) + 0.0  # adding zero turns −0 into 0
        valid = (values >= self.low) & (values <= self.high)
        if self.above_low:
            valid &= values != self.low
        if self.whole:
            valid &= values == np.floor(values)
        if self.infinite:
            valid |= values == math.inf
        if not valid.all():
            raise InputError(f"{values[~valid][0]:.12g} is out of range; give {self.accepts}")
        if self.whole and np.isfinite(values).all():
            return values.astype(int)
        return values


@dataclass(frozen=True)
class WordAxis(Axis):
    """An axis of words from a list, which may be given in any letter case."""

    choices: tuple[str, ...] = ()

    @property
    def accepts(self) -> str:
        return ", ".join(self.choices)

    def _read(self, given: object) -> Array:
        values = []
        for item in as_list(given):
            for word in str(item).split(","):
                values += self._values_of(word.strip())
        return np.fromiter(values, dtype=object)

    def _values_of(self, word: str) -> list[str]:
        """The values that one of the user's words stands for, spelled as the table has them."""
        return [spelled("value", word, self.choices)]


class Named(str):
    """The name of a rail or a vehicle, which carries the `item` with it."""

    item: Any


@dataclass(frozen=True)
class LibraryAxis(WordAxis):
    """An axis of rails or vehicles by name. The user's `own` go before the built-in `library`."""

    _: KW_ONLY
    library: Mapping[str, Any] = field(hash=False)
    own: Mapping[str, Any] = field(default_factory=dict, hash=False)

    @property
    def accepts(self) -> str:
        return ", ".join(self.library)

    def _read(self, given: object) -> Array:
        items = as_list(given)
        if any(isinstance(item, Mapping) for item in items):
            raise InputError(f"give a name here, and describe it under [[{self.name}]]")
        return super()._read(items)

    def _values_of(self, word: str) -> list[str]:
        item = self._find(word)
        name = Named(item.name)
        name.item = item
        return [name]

    def _find(self, word: str) -> Any:
        for name, item in self.own.items():
            if folded(name) == folded(word):
                return item
        otherwise = f"it as a [[{self.name}]] of an edition, or from Python as a mapping"
        if self.own:
            otherwise += f"; this one has {', '.join(self.own)}"
        return built_in(self.name, word, self.library, otherwise)


def as_list(given: object) -> list[object]:
    """The items of a list or an array. Text, a mapping or a number is a list of one."""
    if isinstance(given, Iterable) and not isinstance(given, str | Mapping):
        return list(given)
    return [given]


def library_items(axes: Mapping[str, Array]) -> dict[str, dict[str, Any]]:
    """For each axis of rails or vehicles, the rail or the vehicle that each name stands for."""
    items = {}
    for axis, values in axes.items():
        if isinstance(values[0], Named):
            items[axis] = {name: name.item for name in values}
    return items


def _numbers(given: object) -> Array:
    """A flat array from a number, a range written as text, an array, or a list of any of these."""
    if isinstance(given, str):
        return ranges.numbers(given)
    if isinstance(given, Real) and not isinstance(given, bool):
        if isinstance(given, int):  # it may be too large for a float
            return ranges.numbers(str(given))
        return np.array([float(given)])
    if isinstance(given, range) and len(given[: limits.ROWS + 1]) > limits.ROWS:
        raise InputError(f"{given} has more than the limit of {limits.ROWS:,} values")
    if hasattr(given, "__array__"):
        array = np.asarray(given).ravel()
        if array.dtype.kind in "iuf":  # integers or floats
            return array.astype(float)
        return _numbers(array.tolist())
    if not isinstance(given, Iterable) or isinstance(given, Mapping | bytes):
        raise InputError(f"{quoted(given)} is not a number")
    items = list(given)
    if all(type(item) is float for item in items):
        return np.array(items, float)
    return np.concatenate([_numbers(item) for item in items])
