"""The keys of `[line]`."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from trackgen.errors import InputError
from trackgen.inputs.forms import Form, keyword, measured
from trackgen.inputs.options import Dialect, Options
from trackgen.inputs.units import Measure
from trackgen.maintenance.lists.positions import SYSTEMS
from trackgen.maintenance.lists.vocabulary import KINDS, comparable
from trackgen.quoting import quoted
from trackgen.spelling import spelled

_REACH = Measure("a reach", "100 m", 0, 1e5)


class ListKeys(Form):
    """One list's file, and how to read it."""

    file: str
    columns: dict[str, str | int] | None = None
    sheet: str | None = None
    encoding: str | None = None

    @property
    def options(self) -> Options:
        """These keys as the reader of tables takes them."""
        return Options(self.columns or {}, self.sheet, self.encoding, dialect=Dialect.TOML)


def _path_or_table(given: Any) -> Any:
    """A path alone stands for a table with only `file`."""
    if isinstance(given, Mapping | ListKeys):
        return given
    if isinstance(given, str) or hasattr(given, "__fspath__"):
        return {"file": str(given)}
    raise InputError(f'{quoted(given)} is not a file; give one path, such as "inspection.csv"')


def _own_kinds(given: Any) -> dict[str, str]:
    """Read which of our kinds each of the office's words means."""
    if not isinstance(given, Mapping):
        raise InputError(f'{quoted(given)} is not a table such as {{ "wet bed" = "hanging" }}')
    kinds: dict[str, str] = {}
    for word, meant in given.items():
        try:
            kind = spelled("kind", meant, KINDS)
        except InputError as error:
            raise InputError(f"{quoted(word)}: {error}") from None
        if kinds.setdefault(comparable(str(word)), kind) != kind:
            raise InputError(f"{quoted(word)} is given twice, as two different kinds")
    return kinds


def _values_to_skip(given: Any) -> dict[str, list[str]]:
    """Read the values for which a row is left out. One value needs no list around it."""
    example = '{ status = ["repaired"] }'
    if not isinstance(given, Mapping):
        raise InputError(f"{quoted(given)} is not a table such as {example}")
    skip = {}
    for heading, values in given.items():
        listed = values if isinstance(values, list | tuple) else [values]
        if any(isinstance(value, Mapping | list | tuple) for value in listed):
            raise InputError(f"{quoted(values)} is not a list of values, as in {example}")
        skip[str(heading)] = [comparable(str(value)) for value in listed]
    return skip


_List = Annotated[ListKeys, BeforeValidator(_path_or_table)]


class LineKeys(Form):
    """The `[line]` of a line's file.

    Attributes:
        positions: one of `positions.SYSTEMS`, for the positions that do not show their unit.
        kinds: our kind for each of the office's own words, which are in their `comparable` form.
        skip: for a heading of the inspection list, the values whose rows are left out, likewise.
        reach: how far from its position a survey's reading counts, in m.
    """

    defects: _List
    survey: _List | None = None
    sections: _List | None = None
    positions: Annotated[str, keyword("way to write positions", SYSTEMS)] | None = None
    kinds: Annotated[dict[str, str], BeforeValidator(_own_kinds)] = Field(default_factory=dict)
    skip: Annotated[dict[str, list[str]], BeforeValidator(_values_to_skip)] = Field(
        default_factory=dict
    )
    reach: Annotated[float, measured(_REACH)] = 100.0
