"""The case file's keys, each checked and brought to SI units."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from trackgen import limits
from trackgen.design import dynamic, measures
from trackgen.design.axle_list import read_axles
from trackgen.design.rails import STEEL, Rail, find_rail
from trackgen.design.vehicles import Vehicle, find_vehicle
from trackgen.errors import InputError, unknown
from trackgen.inputs.forms import Form
from trackgen.inputs.options import Dialect, Options

Position = Annotated[float, BeforeValidator(measures.POSITION.read)]
Load = Annotated[float, BeforeValidator(measures.LOAD.read)]
Stress = Annotated[float, BeforeValidator(measures.STRESS.read)]
SectionModulus = Annotated[float, BeforeValidator(measures.SECTION_MODULUS.read)]

# The keys that each kind of defect needs.
DEFECT_KEYS = {
    "failed": ("sleeper",),
    "soft": ("sleeper", "stiffness"),
    "hanging": ("sleeper", "gap"),
    "shifted": ("sleeper", "by"),
    "joint": ("at", "stiffness"),
    "break": ("at",),
}


class Track(Form):
    """[track]"""

    rail: str | None = None
    EI: Annotated[float, BeforeValidator(measures.RIGIDITY.read)] | None = None
    I: Annotated[float, BeforeValidator(measures.SECOND_MOMENT.read)] | None = None
    E: Annotated[float, BeforeValidator(measures.YOUNGS_MODULUS.read)] | None = None
    Z_head: SectionModulus | None = None
    Z_foot: SectionModulus | None = None
    spacing: Annotated[float, BeforeValidator(measures.SPACING.read)]
    stiffness: Annotated[float, BeforeValidator(measures.STIFFNESS.read)]

    @property
    def section(self) -> Rail:
        """The rail, built in or by its properties."""
        if self.one_of("rail", "EI", "I") == "EI" and self.E:
            raise InputError("E goes with rail or I; EI already includes it")
        if self.rail is not None:
            base = find_rail(self.rail, 'EI, or I = "3038 cm^4" with Z_head and Z_foot')
        else:
            base = Rail("", self.EI or STEEL * (self.I or 0))
        EI = base.EI * (self.E / STEEL if self.E else 1)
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
    speed: Annotated[float, BeforeValidator(measures.SPEED.read)] | None = None
    t: Annotated[float, Field(ge=0, le=3)] | None = None
    s: Annotated[float, Field(ge=0, le=1)] | None = None
    traction: Literal["diesel", "electric"] | None = None
    unbalanced_cant: Annotated[float, BeforeValidator(measures.CANT.read)] | None = None
    radius: Annotated[float, BeforeValidator(measures.RADIUS.read)] | None = None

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
            return find_vehicle(self.vehicle, "wheels, axles or file")
        if self.file is not None:
            return read_axles(folder / self.file, Options(dialect=Dialect.TOML), [])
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
    gap: Annotated[float, BeforeValidator(measures.GAP.read)] | None = None
    stiffness: float | None = None

    @model_validator(mode="before")
    @classmethod
    def _stiffness_of_its_kind(cls, given: Any) -> Any:
        if not isinstance(given, dict) or "stiffness" not in given:
            return given
        measure = measures.JOINT_STIFFNESS if "at" in given else measures.STIFFNESS
        return {**given, "stiffness": measure.read(given["stiffness"])}

    @model_validator(mode="after")
    def _has_its_keys(self) -> Self:
        if self.kind not in DEFECT_KEYS:
            raise unknown("kind", self.kind, DEFECT_KEYS)
        self.needs(f"kind {self.kind!r}", ("kind", *DEFECT_KEYS[self.kind]))
        return self


class Limits(Form):
    """[limits]. Each applies to the larger of sagging and hogging."""

    moment: Annotated[float, BeforeValidator(measures.MOMENT.read)] | None = None
    stress: Stress | None = None
    stress_foot: Stress | None = None
    stress_head: Stress | None = None
    reaction: Load | None = None
    deflection: Annotated[float, BeforeValidator(measures.DEFLECTION.read)] | None = None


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
