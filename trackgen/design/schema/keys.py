"""The keys that cases and editions share: a rail, a vehicle, limits and lines of text."""

import re
import unicodedata
from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator

from trackgen.design.check import results
from trackgen.design.model import measures
from trackgen.design.model.rails import STEEL, Rail, find_rail
from trackgen.design.model.vehicles import Vehicle, find_vehicle
from trackgen.design.schema.axle_list import read_axles
from trackgen.design.schema.declared import given_values, with_parameters_of
from trackgen.errors import InputError, Notice
from trackgen.inputs.forms import Form, measured
from trackgen.inputs.options import Dialect, Options
from trackgen.quoting import quoted
from trackgen.spelling import spelled

_WAYS_TO_GIVE_LOADS = "wheels with wheel loads, axles with axle loads, or a file"
_LONGEST_TEXT = 500
_CONTROL_CODES = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def one_line(given: Any) -> str:
    """A user's text as one line without control codes. A number counts as text."""
    if isinstance(given, bool | list | dict):
        raise InputError(f"{quoted(given)} is not text")
    text = " ".join(_CONTROL_CODES.sub(" ", str(given)).split())
    text = unicodedata.normalize("NFC", text)  # macOS may write a letter and its accent apart
    if len(text) > _LONGEST_TEXT:
        raise InputError(f"the text has {len(text):,} characters; the limit is {_LONGEST_TEXT}")
    return text


TextLine = Annotated[str, BeforeValidator(one_line)]


@with_parameters_of(Rail, optional=["EI"])
class RailKeys(Form):
    """A built-in rail, or its properties. A property beside a name overrides it."""

    rail: str | None = None
    I: Annotated[float, measured(measures.SECOND_MOMENT)] | None = None

    @property
    def section(self) -> Rail:
        """The rail that these keys describe."""
        given = given_values(self, Rail)
        if self.one_of("rail", "EI", "I") == "EI":
            if "E" in given:
                raise InputError("E goes with rail or I; EI already includes it")
            return Rail("", **given)

        if self.rail is not None:
            steel_rail = find_rail(self.rail, "its own EI or I, with Z_head and Z_foot")
        else:
            steel_rail = Rail("", STEEL * (self.I or 0))
        EI = steel_rail.EI * (given.get("E", STEEL) / STEEL)
        return replace(steel_rail, EI=EI, **given)


class Axle(Form):
    """One entry of `wheels` or `axles`."""

    at: Annotated[float, measured(measures.POSITION)]
    load: Annotated[float, measured(measures.LOAD)]


class VehicleKeys(Form):
    """A built-in vehicle, its wheels, its axles, or a file that lists them."""

    vehicle: str | None = None
    wheels: list[Axle] | None = None
    axles: list[Axle] | None = None
    file: str | None = None
    columns: dict[str, str | int] | None = None
    sheet: str | None = None
    encoding: str | None = None

    def load(self, folder: Path, notices: list[Notice]) -> Vehicle:
        """The wheels on one rail. The path of a file is taken from `folder`."""
        source = self.one_of("vehicle", "wheels", "axles", "file")
        options = Options(self.columns or {}, self.sheet, self.encoding, dialect=Dialect.TOML)
        if self.file is not None:
            return read_axles(folder / self.file, options, notices)
        options.refuse_without("a file")
        if self.vehicle is not None:
            return find_vehicle(self.vehicle, _WAYS_TO_GIVE_LOADS)

        on_one_rail = 0.5 if source == "axles" else 1
        wheels = [(axle.at, axle.load * on_one_rail) for axle in getattr(self, source)]
        if wheels not in (sorted(wheels), sorted(wheels, reverse=True)):
            notices.append(Notice("wheels_sorted"))
        return Vehicle("", tuple(sorted(wheels)))


def limits_on(keys: Collection[str]) -> BeforeValidator:
    """The annotation of a table of limits that may have these keys."""
    return BeforeValidator(partial(_read_limits, keys))


def _read_limits(keys: Collection[str], given: Any) -> dict[str, float]:
    """The limits in SI units, in the order of `keys`. Each is read by its result's quantity."""
    if not isinstance(given, Mapping):
        raise InputError(f"{quoted(given)} is not a table of keys and values")
    limits = {}
    for written, text in given.items():
        key = spelled("key", written, keys)
        if key in limits:
            raise InputError(f"{key} is given twice")
        if text is None:  # from Python, that leaves the limit out
            continue
        measure = results.LIMITS[key].measure
        if measure is None:
            raise LookupError(f"the quantity of {key} has no measure to read a limit with")
        try:
            limits[key] = measure.read(text)
        except InputError as error:
            raise InputError(f"{key}: {error}") from None
    return {key: limits[key] for key in keys if key in limits}
