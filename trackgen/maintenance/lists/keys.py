"""The keys of `[line]`."""

import json
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, PlainValidator

from trackgen import limits
from trackgen.design.model import measures
from trackgen.errors import InputError
from trackgen.inputs.forms import Form, keyword, measured
from trackgen.inputs.headings import key
from trackgen.inputs.options import Dialect, Options
from trackgen.inputs.units import Measure
from trackgen.maintenance.lists.positions import SYSTEMS
from trackgen.maintenance.lists.records import IN_THE_RAIL
from trackgen.maintenance.lists.vocabulary import (
    KINDS,
    KindWord,
    comparable,
    read_route,
    read_track,
)
from trackgen.quoting import quoted
from trackgen.spelling import spelled

_REACH = Measure("a reach", "100 m", 0, 1e5)
_MARGIN = Measure("a length", "30 m", 0, 1e5)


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


def _one_path(given: Any) -> Any:
    return str(given) if hasattr(given, "__fspath__") else given


class _KindKeys(Form):
    """What one of the office's words means, if it brings a count or a gap."""

    kind: Annotated[str, keyword("kind", KINDS)]
    count: Annotated[int, Field(ge=1, le=limits.DEFECTS)] | None = None
    gap: Annotated[float, measured(measures.GAP)] | None = None


class AssumeKeys(Form):
    """The values, in SI units, for the rows that lack their own."""

    gap: Annotated[float, measured(measures.GAP)] | None = None
    joint_stiffness: Annotated[float, measured(measures.JOINT_STIFFNESS)] | None = None


def _own_kinds(given: Any) -> dict[str, KindWord]:
    """Read what each of the office's words means."""
    if not isinstance(given, Mapping):
        raise InputError(f'{quoted(given)} is not a table such as {{ "wet bed" = "hanging" }}')
    kinds: dict[str, KindWord] = {}
    for word, meant in given.items():
        meaning = _meaning_of(word, meant)
        if kinds.setdefault(comparable(str(word)), meaning) != meaning:
            raise InputError(f"{quoted(word)} is given twice, as two different kinds")
    return kinds


def _meaning_of(word: object, meant: Any) -> KindWord:
    if not isinstance(meant, Mapping):
        try:
            return KindWord(spelled("kind", meant, KINDS))
        except InputError as error:
            raise InputError(f"{quoted(word)}: {error}") from None
    keys = _KindKeys.read(meant, quoted(word))
    if keys.count is not None and keys.kind in IN_THE_RAIL:
        raise InputError(f"{quoted(word)}: count is for sleepers, and not for a {keys.kind}")
    if keys.gap is not None and keys.kind != "hanging":
        raise InputError(f"{quoted(word)}: gap is for the kind 'hanging', not {keys.kind!r}")
    return KindWord(keys.kind, keys.count, keys.gap)


def _texts(given: Any) -> list[str]:
    """Read a list of names or numbers as text. One needs no list around it."""
    listed = given if isinstance(given, list | tuple) else [given]
    if any(isinstance(value, Mapping | list | tuple) for value in listed):
        raise InputError(f'{quoted(given)} is not a list of texts, such as ["a", "b"]')
    return [str(value) for value in listed]


def _names(read: Callable[[str], str], given: Any) -> dict[str, str]:
    """Read all the tracks or all the routes of a line, and keep each as it was typed too."""
    names = {read(text): text for text in _texts(given)}
    if not names or not all(names):
        raise InputError("give the name of each one, or leave the key out")
    return names


def _values_to_skip(given: Any) -> dict[str, list[str]]:
    """Read the values for which a row is left out. One value needs no list around it."""
    if not isinstance(given, Mapping):
        raise InputError(f'{quoted(given)} is not a table such as {{ status = ["repaired"] }}')
    skip = {}
    for heading, values in given.items():
        skip[str(heading)] = [comparable(text) for text in _texts(values)]
    return skip


_List = Annotated[ListKeys, BeforeValidator(_path_or_table)]


class LineKeys(Form):
    """The `[line]` of a line's file.

    Attributes:
        positions: one of `positions.SYSTEMS`, for the positions that do not show their unit.
        kinds: the meaning of each of the office's own words, which are in their `comparable` form.
        skip: for a heading of the inspection list, the values whose rows are left out, likewise.
        reach: how far from its position a survey's reading counts, in m.
        carry: the headings of the columns that are only remarks, in any of the lists.
        tracks: all the line's tracks as typed, under the names by which the lists are matched.
        routes: likewise, all its routes.
        register_file: the path of its register of restrictions.
        margin: how far a restriction runs past each end of its site, in m.
        join: restrictions that are closer than this, in m, are posted as one.
    """

    defects: _List
    survey: _List | None = None
    sections: _List | None = None
    positions: Annotated[str, keyword("way to write positions", SYSTEMS)] | None = None
    kinds: Annotated[dict[str, KindWord], PlainValidator(_own_kinds)] = Field(default_factory=dict)
    skip: Annotated[dict[str, list[str]], BeforeValidator(_values_to_skip)] = Field(
        default_factory=dict
    )
    reach: Annotated[float, measured(_REACH)] = 100.0
    carry: Annotated[list[str], BeforeValidator(_texts)] = Field(default_factory=list)
    tracks: Annotated[dict[str, str], BeforeValidator(partial(_names, read_track))] | None = None
    routes: Annotated[dict[str, str], BeforeValidator(partial(_names, read_route))] | None = None
    assume: AssumeKeys = Field(default_factory=AssumeKeys)
    register_file: Annotated[str | None, BeforeValidator(_one_path)] = Field(None, alias="register")
    margin: Annotated[float, measured(_MARGIN)] = 30.0
    join: Annotated[float, measured(_MARGIN)] = 0.0

    def of_list(self, name: str) -> ListKeys:
        """The keys of a list that the line has, by its own key."""
        return getattr(self, name)

    def carries(self, heading: str) -> bool:
        """Whether `carry` names a column, with or without its unit."""
        names = {comparable(heading), key(heading), key(heading.partition("(")[0])} - {""}
        return any(key(each) in names or comparable(each) in names for each in self.carry)

    def written_with(self, name: str, **more: str | Mapping[str, str | int]) -> str:
        """The line of TOML that gives a list as it is now, with further keys or columns."""
        given = self.of_list(name)
        values: dict[str, Any] = given.model_dump(exclude_none=True)
        for option, value in more.items():
            values[option] = values.get(option, {}) | value if isinstance(value, dict) else value
        pairs = [given.options.written(option, value) for option, value in values.items()]
        return f"{name} = {{ {', '.join(pairs)} }}"


def written_list(name: str, texts: Iterable[str]) -> str:
    """The line of TOML that gives a key a list of texts."""
    return f"{name} = {json.dumps(list(texts), ensure_ascii=False)}"
