"""The keys of a single `[train]`, or of each `[[train]]`."""

from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, PlainValidator, TypeAdapter, field_validator

from trackgen import limits
from trackgen.design.model import dynamic
from trackgen.design.model.case import UNNAMED, Traffic
from trackgen.design.model.family import Timetable
from trackgen.design.schema.declared import given_values, one_of_models, with_parameters_of
from trackgen.design.schema.keys import TextLine, VehicleKeys
from trackgen.errors import InputError, Notice
from trackgen.inputs.forms import keyword, measured
from trackgen.inputs.headings import key
from trackgen.inputs.units import Measure
from trackgen.quoting import quoted

_LONGEST_NAME = 40  # characters; a name heads a column
_MOST_A_DAY = 10_000
_LENGTH = Measure("a train's length", "600 m", 1, 2e4)
_ACCELERATION = Measure("an acceleration", "0.3 m/s^2", 1e-3, 10)

DynamicFactorKeys = one_of_models(
    "method",
    dynamic.METHODS,
    special={"traction": Annotated[str, keyword("traction", dynamic.TRACTIONS)]},
)


def checked_name(name: str) -> str:
    """The name of a train or a form, if a heading or a cell of a list can hold it."""
    if not key(name):
        raise InputError(f"{quoted(name)} is no name; give one with a letter or a digit")
    if len(name) > _LONGEST_NAME:
        raise InputError(f"{quoted(name)} is longer than {_LONGEST_NAME} characters")
    return name


@with_parameters_of(Traffic)
class TrainKeys(VehicleKeys):
    """One train."""

    name: TextLine | None = None
    both_ways: bool | None = None
    dynamic_factor: DynamicFactorKeys = dynamic.STATIC  # type: ignore[valid-type]
    length: Annotated[float, measured(_LENGTH)] | None = None
    per_day: Annotated[float, Field(ge=0, le=_MOST_A_DAY)] | None = None
    acceleration: Annotated[float, measured(_ACCELERATION)] | None = None
    braking: Annotated[float, measured(_ACCELERATION)] | None = None

    @property
    def timetable(self) -> Timetable | None:
        """How the train runs. None if no key says."""
        values = {field.name: getattr(self, field.name) for field in fields(Timetable)}
        given = {name: value for name, value in values.items() if value is not None}
        return Timetable(**given) if given else None

    def traffic(self, folder: Path, notices: list[Notice]) -> Traffic:
        """The train that these keys describe. The path of a file is taken from `folder`."""
        return Traffic(
            vehicle=self.load(folder, notices),
            dynamic_factor=self.dynamic_factor,
            both_ways=self.both_ways,
            name=self.name or UNNAMED,
            **given_values(self, Traffic),
        )

    @field_validator("name")
    @classmethod
    def _can_head_a_column(cls, name: str) -> str:
        return checked_name(name)

    @field_validator("dynamic_factor", mode="before")
    @classmethod
    def _number_as_method(cls, given: Any) -> Any:
        if isinstance(given, Mapping):
            return given
        return {"method": "given", "value": given}


def _one_or_several(given: Any) -> TrainKeys | list[TrainKeys]:
    if not isinstance(given, list | tuple):
        return TrainKeys.model_validate(given)
    if not 1 <= len(given) <= limits.TRAINS:
        raise InputError(f"there are {len(given):,} trains; give from 1 to {limits.TRAINS}")
    trains = TypeAdapter(list[TrainKeys]).validate_python(list(given))

    numbers_by_name: dict[str, int] = {}
    for number, train in enumerate(trains, 1):
        if train.name is None and len(trains) > 1:
            raise InputError(f'train {number} has no name; give each one, as in name = "freight"')
        # A list's heading names a train in any letter case, and with any punctuation.
        earlier = numbers_by_name.setdefault(key(train.name or UNNAMED), number)
        if earlier != number:
            raise InputError(
                f"trains {earlier} and {number} both have the name {quoted(train.name)};"
                " give each a name of its own"
            )
    return trains


Trains = Annotated[TrainKeys | list[TrainKeys], PlainValidator(_one_or_several)]
