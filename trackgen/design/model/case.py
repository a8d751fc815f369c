"""A case: a track, its defects, a train, and the limits that they are checked against."""

from collections.abc import Mapping
from dataclasses import astuple, dataclass, field, replace
from functools import cached_property
from typing import Annotated, Self, TypeVar

from trackgen.design.model import impact
from trackgen.design.model.defect_layout import DefectLayout
from trackgen.design.model.defects import Defect, Joint
from trackgen.design.model.dynamic import METHODS, STATIC, BySpeed, DynamicFactor
from trackgen.design.model.parameters import Parameter, parameters_of, values_of
from trackgen.design.model.quantities import MASS, STRESS
from trackgen.design.model.rails import Rail
from trackgen.design.model.speed_rules import SpeedRules
from trackgen.design.model.substructure import Ballast, Sleeper, Subgrade
from trackgen.design.model.track import Track
from trackgen.design.model.vehicles import Vehicle
from trackgen.errors import InputError, Message
from trackgen.inputs.unit_names import GRAVITY
from trackgen.inputs.units import Measure

DefectKind = TypeVar("DefectKind", bound=Defect)

UNNAMED = "train"  # what the results call a single train that has no name

_ADDED_STRESS = Measure("a stress", "10 MPa", 0, 1e10)
_UNSPRUNG_MASS = Measure("a mass", "900 kg", GRAVITY, 1e5 * GRAVITY)


@dataclass(frozen=True)
class Traffic:
    """The `[train]` of a case, in SI units.

    Attributes:
        both_ways: whether the vehicle is also turned round. None if the user has not said.
        unsprung_mass: that of one wheel, for the impact at a dipped joint.
        name: the user's own, by which the results of several trains are told apart.
    """

    vehicle: Vehicle
    dynamic_factor: DynamicFactor = STATIC
    both_ways: bool | None = None
    braking_stress: Annotated[float, Parameter("σ_brake", STRESS, _ADDED_STRESS, usual=(0, 40))] = (
        0.0
    )
    unsprung_mass: Annotated[
        float | None, Parameter("m_u", MASS, _UNSPRUNG_MASS, usual=(200, 3000))
    ] = None
    name: str = UNNAMED


@dataclass(frozen=True)
class TitleBlock:
    """What identifies a case on paper. All of it is the user's own text."""

    title: str = ""
    site: str = ""
    document: str = ""
    revision: str = ""
    limits_source: str = ""
    file_name: str = ""


@dataclass(frozen=True)
class Case:
    """Everything that a check needs, in SI units. `dataclasses.replace` makes a variant of it.

    Attributes:
        limits: the largest allowed sizes, by the keys of `[limits]`.
        accepted: the codes of the cautions that the engineer has seen to.
    """

    track: Track
    traffic: Traffic
    defects: tuple[Defect, ...] = ()
    sleeper: Sleeper | None = None
    ballast: Ballast = field(default_factory=Ballast)
    subgrade: Subgrade = field(default_factory=Subgrade)
    limits: Mapping[str, float] = field(default_factory=dict, hash=False)
    speed_rules: SpeedRules = field(default_factory=SpeedRules)
    accepted: frozenset[str] = frozenset()
    title_block: TitleBlock = field(default_factory=TitleBlock)

    def __post_init__(self) -> None:
        if self.dip is None:
            return
        if self.speed is None:
            raise InputError(Message("dip_without_speed"))
        if self.traffic.unsprung_mass is None:
            raise InputError(Message("dip_without_mass"))

    def defects_of(self, kind: type[DefectKind]) -> list[DefectKind]:
        """The defects of one class."""
        return [defect for defect in self.defects if isinstance(defect, kind)]

    @cached_property
    def layout(self) -> DefectLayout:
        """The track with its defects applied."""
        layout = DefectLayout(self.track)
        for defect in self.defects:
            defect.apply(layout)
        return layout

    @property
    def speed(self) -> float | None:
        """The train's speed in m/s, or None if the dynamic factor is given as a number."""
        method = self.traffic.dynamic_factor
        return method.speed if isinstance(method, BySpeed) else None

    @property
    def dip(self) -> float | None:
        """The largest dip of any joint, in rad."""
        dips = [joint.dip for joint in self.defects_of(Joint) if joint.dip is not None]
        return max(dips, default=None)

    @cached_property
    def impact(self) -> float | None:
        """The peak force of the heaviest wheel on the most dipped joint, in N."""
        if self.dip is None or self.speed is None or self.traffic.unsprung_mass is None:
            return None
        return impact.peak_force(
            wheel=self.traffic.vehicle.heaviest,
            dip=self.dip,
            speed=self.speed,
            unsprung_mass=self.traffic.unsprung_mass,
            impact_mass=self.track.impact_mass,
            impact_damping=self.track.impact_damping,
            impact_stiffness=self.track.impact_stiffness,
        )

    @property
    def load_factor(self) -> float:
        """The factor on the heaviest wheel: the method's, or the impact's if that is larger."""
        factor = self.traffic.dynamic_factor.on_load
        if self.impact is None:
            return factor
        return max(factor, self.impact / self.traffic.vehicle.heaviest)

    @cached_property
    def dynamic_vehicle(self) -> Vehicle:
        """The vehicle with its loads at speed.

        A wheel takes its method's factor or the blow at a dipped joint, whichever is more. The
        blow, P2 − W, comes from the unsprung mass, so it is the same for a light wheel.
        """
        vehicle = self.traffic.vehicle
        factor = self.traffic.dynamic_factor.on_load
        blow = 0.0 if self.impact is None else self.impact - vehicle.heaviest
        wheels = [(at, max(load * factor, load + blow)) for at, load in vehicle.wheels]
        return Vehicle(vehicle.name, tuple(wheels))

    @property
    def users_text(self) -> str:
        """All the user's own words that a report prints."""
        return " ".join([*astuple(self.title_block), self.traffic.vehicle.name, *self.labels])

    @property
    def labels(self) -> list[str]:
        """The names of its form of track and of its train, as far as it has any."""
        train = "" if self.traffic.name == UNNAMED else self.traffic.name
        return [name for name in (self.track.form, train) if name]

    @property
    def parts(self) -> list[object]:
        """The parts of the case that hold its parameters."""
        traffic = self.traffic
        parts: list[object] = [self.track.rail, self.track, traffic, traffic.dynamic_factor]
        if self.sleeper:
            parts.append(self.sleeper)
        # Without the sleeper's width, no pressure in the ballast can be found.
        if self.sleeper and self.sleeper.width:
            parts += [self.ballast, self.subgrade]
        return parts

    @cached_property
    def parameters(self) -> dict[str, float]:
        """The value of each parameter that the case has, by its name in formulas."""
        values = {}
        for part in self.parts:
            for parameter, value in values_of(part):
                values[parameter.name] = value
        return values

    def at_speed(self, speed: float) -> Self:
        """The same case at another speed, in m/s."""
        method = self.traffic.dynamic_factor
        if not isinstance(method, BySpeed):
            raise InputError(Message("speed_without_method"))
        traffic = replace(self.traffic, dynamic_factor=replace(method, speed=speed))
        return replace(self, traffic=traffic)

    def with_stiffness(self, stiffness: float) -> Self:
        """The same case with another D, in N/m, which then no longer comes from the layers.

        A second D, for the parts below the rail, keeps its ratio to the first.
        """
        if stiffness == self.track.stiffness:
            return self
        below = self.track.stiffness_below
        if below is not None:
            below *= stiffness / self.track.stiffness
        track = replace(self.track, stiffness=stiffness, stiffness_below=below, pad=None)
        ballast = replace(self.ballast, ballast_modulus=None, bedding_modulus=None)
        sleeper = self.sleeper and replace(self.sleeper, sleeper_pad=None)
        return replace(self, track=track, sleeper=sleeper, ballast=ballast, subgrade=Subgrade())


def _all_parameters() -> dict[str, Parameter]:
    declared = {}
    for model in (Rail, Track, Traffic, *METHODS, Sleeper, Ballast, Subgrade):
        for parameter in parameters_of(model).values():
            declared[parameter.name] = parameter
    return declared


# Every parameter that a case can have, by name, in the order in which a sheet lists them.
PARAMETERS = _all_parameters()
