"""The case file's keys, each checked and brought to SI units."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from trackgen import limits
from trackgen.design import dynamic, stock
from trackgen.design.stock import Rail, Vehicle
from trackgen.errors import InputError, unknown
from trackgen.inputs import units
from trackgen.inputs.forms import Form
from trackgen.inputs.records import Field as Column
from trackgen.inputs.records import load_field, read_records

Position = Annotated[float, BeforeValidator(units.POSITION.read)]
Load = Annotated[float, BeforeValidator(units.LOAD.read)]
Stress = Annotated[float, BeforeValidator(units.STRESS.read)]
SectionModulus = Annotated[float, BeforeValidator(units.SECTION_MODULUS.read)]

# The keys that each kind of defect needs.
DEFECT_KEYS = {
    "failed": ("sleeper",),
    "soft": ("sleeper", "stiffness"),
    "hanging": ("sleeper", "gap"),
    "shifted": ("sleeper", "by"),
    "joint": ("at", "stiffness"),
    "break": ("at",),
}
_AXLE_COLUMNS = (
    Column(
        "at",
        dict.fromkeys(("position", "axle position", "at", "x", "位置", "轴位", "轮位"), 1),
        units.POSITION,
    ),
    load_field("load"),
)


def read_axles(path: Path, encoding: str | None = None) -> Vehicle:
    """A file with a row for each axle: its position, and its axle load or wheel load."""
    rows = [record.values for record in read_records(path, _AXLE_COLUMNS, encoding)]
    try:
        return Vehicle(path.name, tuple(sorted((row["at"], row["load"]) for row in rows)))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


class Track(Form):
    """[track]"""

    rail: str | None = None
    EI: Annotated[float, BeforeValidator(units.RIGIDITY.read)] | None = None
    I: Annotated[float, BeforeValidator(units.SECOND_MOMENT.read)] | None = None
    E: Annotated[float, BeforeValidator(units.YOUNGS_MODULUS.read)] | None = None
    Z_head: SectionModulus | None = None
    Z_foot: SectionModulus | None = None
    spacing: Annotated[float, BeforeValidator(units.SPACING.read)]
    stiffness: Annotated[float, BeforeValidator(units.STIFFNESS.read)]

    @property
    def section(self) -> Rail:
        """The rail, built in or by its properties."""
        if self.one_of("rail", "EI", "I") == "EI" and self.E:
            raise InputError("E goes with rail or I; EI already includes it")
        if self.rail is not None:
            base = stock.find("rail", self.rail, stock.RAILS)
        else:
            base = Rail("", self.EI or stock.STEEL * (self.I or 0))
        EI = base.EI * (self.E / stock.STEEL if self.E else 1)
        return Rail(base.name, EI, self.Z_head or base.Z_head, self.Z_foot or base.Z_foot)

    @property
    def K(self) -> float:
        """Xie's parameter."""
        return self.stiffness * self.spacing**3 / (24 * self.section.EI)

    @model_validator(mode="after")
    def _K_in_range(self) -> Self:
        if not limits.K_MIN <= self.K <= limits.K_MAX:
            raise InputError(
                f"K = DL³/24EI = {self.K:.3g} is out of range, {limits.K_MIN:g} to"
                f" {limits.K_MAX:g}; check the units of stiffness, spacing and the rail"
            )
        return self


class Axle(Form):
    """One of `wheels` or `axles`."""

    at: Position
    load: Load


class Dynamic(Form):
    """`dynamic_factor`: a number, or a method with its inputs."""

    method: Literal["given", "eisenmann", "chinese"]
    value: Annotated[float, Field(ge=1, le=10)] | None = None
    speed: Annotated[float, BeforeValidator(units.SPEED.read)] | None = None
    t: Annotated[float, Field(ge=0, le=3)] | None = None
    s: Annotated[float, Field(ge=0, le=1)] | None = None
    traction: Literal["diesel", "electric"] | None = None
    unbalanced_cant: Annotated[float, BeforeValidator(units.CANT.read)] | None = None
    radius: Annotated[float, BeforeValidator(units.RADIUS.read)] | None = None

    @property
    def factors(self) -> tuple[float, float]:
        """The factor on every load, and the further one on rail stress."""
        speed = self.speed or 0.0
        if self.method == "eisenmann":
            return dynamic.eisenmann(speed, self.t or 0, self.s or 0), 1.0
        if self.method == "chinese":
            on_load = dynamic.chinese(speed, self.traction or "", self.unbalanced_cant or 0)
            return on_load, dynamic.chinese_stress_factor(self.radius)
        return self.value or 1.0, 1.0

    @model_validator(mode="after")
    def _has_its_inputs(self) -> Self:
        needed = {
            "given": ("value",),
            "eisenmann": ("speed", "t", "s"),
            "chinese": ("speed", "traction"),
        }
        optional = ("unbalanced_cant", "radius") if self.method == "chinese" else ()
        self.needs(self.method, ("method", *needed[self.method]), optional)
        _ = self.factors  # refuses a speed beyond the method's range
        return self


class Train(Form):
    """[train]"""

    vehicle: str | None = None
    wheels: list[Axle] | None = None
    axles: list[Axle] | None = None
    file: str | None = None
    dynamic_factor: Dynamic = Dynamic(method="given", value=1.0)

    @field_validator("dynamic_factor", mode="before")
    @classmethod
    def _number_as_method(cls, given: Any) -> Any:
        return given if isinstance(given, dict) else {"method": "given", "value": given}

    def load(self, folder: Path) -> Vehicle:
        """The wheels on one rail. A file is looked for from `folder`."""
        source = self.one_of("vehicle", "wheels", "axles", "file")
        if self.vehicle is not None:
            return stock.find("vehicle", self.vehicle, stock.VEHICLES)
        if self.file is not None:
            return read_axles(folder / self.file)
        share = 0.5 if source == "axles" else 1
        return Vehicle(
            "", tuple(sorted((axle.at, axle.load * share) for axle in getattr(self, source)))
        )


class Defect(Form):
    """[[defect]]"""

    kind: str
    sleeper: Annotated[int, Field(ge=-limits.DISTANCE, le=limits.DISTANCE)] | None = None
    at: Position | None = None
    by: Position | None = None
    gap: Annotated[float, BeforeValidator(units.GAP.read)] | None = None
    stiffness: float | None = None

    @model_validator(mode="before")
    @classmethod
    def _stiffness_of_its_kind(cls, given: Any) -> Any:
        if not isinstance(given, dict) or "stiffness" not in given:
            return given
        measure = units.JOINT_STIFFNESS if "at" in given else units.STIFFNESS
        return {**given, "stiffness": measure.read(given["stiffness"])}

    @model_validator(mode="after")
    def _has_its_keys(self) -> Self:
        if self.kind not in DEFECT_KEYS:
            raise unknown("kind", self.kind, DEFECT_KEYS)
        self.needs(f"kind {self.kind!r}", ("kind", *DEFECT_KEYS[self.kind]))
        return self


class Limits(Form):
    """[limits]. Each applies to the larger of sagging and hogging."""

    moment: Annotated[float, BeforeValidator(units.MOMENT.read)] | None = None
    stress: Stress | None = None
    stress_foot: Stress | None = None
    stress_head: Stress | None = None
    reaction: Load | None = None
    deflection: Annotated[float, BeforeValidator(units.DEFLECTION.read)] | None = None


class CaseFile(Form):
    """The whole file."""

    title: str = ""
    track: Track
    train: Train
    defect: list[Defect] = Field(default_factory=list)
    limits: Limits = Limits()

    @field_validator("defect", mode="before")
    @classmethod
    def _not_too_many(cls, given: Any) -> Any:
        if isinstance(given, list) and len(given) > limits.DEFECTS:
            raise InputError(f"{len(given)} defects are more than the limit of {limits.DEFECTS}")
        return given

    @model_validator(mode="after")
    def _stress_limits_have_a_section(self) -> Self:
        rail = self.track.section
        for part, Z in (("foot", rail.Z_foot), ("head", rail.Z_head)):
            if Z is None and (self.limits.stress or getattr(self.limits, f"stress_{part}")):
                raise InputError(f"a stress limit needs rail or Z_{part} under [track]")
        return self
