"""The keys of a case file. Each table checks its values, and brings them to SI units."""

from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from trackgen.design.check import results
from trackgen.design.model import measures
from trackgen.design.model.defects import Defect, SleeperDefect
from trackgen.design.model.substructure import SLEEPERS, Ballast, Sleeper, Subgrade
from trackgen.design.model.track import Track
from trackgen.design.schema.declared import given_values, with_parameters_of
from trackgen.design.schema.defect_keys import DefectKeys, refuse_too_many
from trackgen.design.schema.keys import RailKeys, TextLine, limits_on
from trackgen.design.schema.speed_keys import AcceptedCode, SpeedKeys
from trackgen.design.schema.train_keys import Trains
from trackgen.errors import InputError
from trackgen.inputs.forms import Form, keyword, measured
from trackgen.spelling import built_in

_SLEEPER_SIZES = ("length", "bearing", "centre_share")


@with_parameters_of(Track, optional=["stiffness"])
class TrackKeys(RailKeys):
    """[track]"""

    track_modulus: Annotated[float, measured(measures.TRACK_MODULUS)] | None = None
    shear: bool | None = None

    def values(self) -> dict[str, Any]:
        """The fields of the `Track`. D is missing if it is to be found from the layers."""
        values = {"rail": self.section, **given_values(self, Track)}
        if self.track_modulus is not None:
            self.one_of("stiffness", "track_modulus")
            values["stiffness"] = self.track_modulus * values["spacing"]
        if "shear_stiffness" in values and self.shear is False:
            raise InputError("shear = false contradicts shear_stiffness; leave one of them out")
        if "shear_stiffness" not in values and self.shear:
            otherwise = 'its own κGA, written as in shear_stiffness = "248 MN"'
            values["shear_stiffness"] = self.section.shear_stiffness(otherwise)
        return values

    @model_validator(mode="after")
    def _agree(self) -> Self:
        self.values()
        return self


@with_parameters_of(Sleeper, optional=_SLEEPER_SIZES)
class SleeperKeys(Form):
    """[sleeper]. A key beside a type overrides the type's value."""

    type: str | None = None

    def sleeper(self) -> Sleeper:
        """The sleeper that these keys describe."""
        values = given_values(self, Sleeper)
        if self.type is not None:
            otherwise = "length, width, rail_centres, bearing, load_width and centre_share"
            return replace(built_in("sleeper", self.type, SLEEPERS, otherwise), **values)
        missing = [key for key in _SLEEPER_SIZES if key not in values]
        if missing:
            raise InputError(f"give a type, or else {' and '.join(missing)}")
        return Sleeper(**values)

    @model_validator(mode="after")
    def _within_the_statics(self) -> Self:
        self.sleeper()
        return self


@with_parameters_of(Ballast)
class BallastKeys(Form):
    """[ballast]"""

    method: Annotated[str, keyword("method", results.BALLAST_METHODS)] = Ballast.method


@with_parameters_of(Subgrade)
class SubgradeKeys(Form):
    """[subgrade]"""


class CaseFile(Form):
    """The whole file."""

    title: TextLine = ""
    site: TextLine = ""
    document: TextLine = ""
    revision: TextLine = ""
    limits_source: TextLine = ""
    accept: list[AcceptedCode] = Field(default_factory=list)
    track: TrackKeys
    train: Trains
    defect: list[DefectKeys] = Field(default_factory=list)  # type: ignore[valid-type]
    sleeper: SleeperKeys | None = None
    ballast: BallastKeys = Field(default_factory=BallastKeys)
    subgrade: SubgradeKeys = Field(default_factory=SubgradeKeys)
    limits: Annotated[dict[str, float], limits_on(results.LIMITS)] = Field(default_factory=dict)
    speed: SpeedKeys = Field(default_factory=SpeedKeys)
    forms: dict[str, Any] | None = None  # `form_keys` lays each over the tables above
    # These two are read by the commands of the same names.
    rules: dict[str, Any] | None = None
    line: dict[str, Any] | None = None

    @field_validator("defect", mode="before")
    @classmethod
    def _not_too_many_tables(cls, given: Any) -> Any:
        if isinstance(given, list):
            refuse_too_many(len(given))
        return given

    @field_validator("defect")
    @classmethod
    def _not_too_many_sleepers(cls, defects: list[Defect]) -> list[Defect]:
        count = 0
        for defect in defects:
            count += len(defect.sleeper) if isinstance(defect, SleeperDefect) else 1
        refuse_too_many(count)
        return defects
