"""The methods of the dynamic factor, a class for each.

They follow secondary copies of the rules (see `docs/strength.md`), and claim no compliance.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Annotated, ClassVar

from trackgen.design.model import measures
from trackgen.design.model.parameters import Parameter
from trackgen.design.model.quantities import KMH, LENGTH, MPH, NUMBER, RADIUS, SPEED
from trackgen.errors import InputError, Message
from trackgen.inputs.unit_names import INCH
from trackgen.inputs.units import Measure

# The Chinese method's α at 100 km/h, for each kind of traction.
TRACTIONS = {"diesel": 0.4, "electric": 0.6}
# Its factor f on the rail's stress: on straight track, and from each radius in m upwards.
STRAIGHT = 1.25
CURVES = {800: 1.45, 600: 1.60, 500: 1.70, 400: 1.80, 300: 2.00}

_CANT = Measure(Message("a_cant"), "75 mm", 0, 0.3)
_DIAMETER = Measure("a wheel's diameter", "920 mm", 0.2, 3)


class DynamicFactor(ABC):
    """The `dynamic_factor` of a case. Its name is in the words, under [methods]."""

    method: ClassVar[str]

    @property
    @abstractmethod
    def on_load(self) -> float:
        """The factor on every wheel load."""

    @property
    def on_stress(self) -> float:
        """A further factor on the rail's bending stress, which allows for lateral load."""
        return 1.0

    @property
    def formula(self) -> str | None:
        """The formula for `on_load` as the sheet prints it, with parameters in braces."""
        return None


@dataclass(frozen=True)
class GivenFactor(DynamicFactor):
    """A factor that the user has worked out."""

    method = "given"

    value: Annotated[float, Parameter("φ", NUMBER, (1, 10), usual=(1, 3.5), name="dynamic_factor")]

    @property
    def on_load(self) -> float:
        return self.value


@dataclass(frozen=True)
class BySpeed(DynamicFactor):
    """A factor that follows from the speed, and never falls as the speed rises."""

    top_speed_kmh: ClassVar[int] = 500
    advice_above_top_speed: ClassVar[str] = ""
    constant_below_kmh: ClassVar[int] = 0  # under this speed, slowing down gains nothing

    speed: Annotated[float, Parameter("V", SPEED, measures.SPEED, usual=(3, 400))]

    def __post_init__(self) -> None:
        if self.speed / KMH > self.top_speed_kmh + 1e-9:
            raise InputError(
                Message(
                    "too_fast",
                    speed=self.speed / KMH,
                    top=self.top_speed_kmh,
                    advice=self.advice_above_top_speed,
                )
            )

    @abstractmethod
    def at(self, speed: float) -> float:
        """The factor on every wheel load, at a speed in m/s."""

    @property
    def on_load(self) -> float:
        return self.at(self.speed)


@dataclass(frozen=True)
class Eisenmann(BySpeed):
    """Eisenmann's factor: 1 + t·s up to 60 km/h, and 1 + t·s·(1 + (V − 60)/140) above.

    Attributes:
        t: the number of standard deviations that is allowed for.
        s: 0.1, 0.2 or 0.3 for very good, good or poor track.
    """

    method = "eisenmann"
    constant_below_kmh = 60

    t: Annotated[float, Parameter("t", NUMBER, (0, 3), usual=(1, 3))]
    s: Annotated[float, Parameter("s", NUMBER, (0, 1), usual=(0.05, 0.5))]

    def at(self, speed: float) -> float:
        excess_kmh = max(speed / KMH - self.constant_below_kmh, 0)
        return 1 + self.t * self.s * (1 + excess_kmh / 140)

    @property
    def formula(self) -> str:
        return "1 + {t} × {s} × (1 + max({speed} − 60 km/h, 0 km/h) / (140 km/h))"


@dataclass(frozen=True)
class Chinese(BySpeed):
    """The factor 1 + α + β of Chinese quasi-static practice, as two teaching programs give it.

    α is 0.4V/100 for diesel and 0.6V/100 for electric traction, up to 120 km/h. Above that,
    1 + α is multiplied by 1 + 0.3(V − 120)/100. β is 0.002 for each mm of unbalanced cant.
    """

    method = "chinese"
    top_speed_kmh = 160  # above it, our sources disagree
    advice_above_top_speed = Message("other_method")

    traction: str
    unbalanced_cant: Annotated[float | None, Parameter("Δh", LENGTH, _CANT, usual=(1, 180))] = None
    radius: Annotated[
        float | None, Parameter("r", RADIUS, measures.RADIUS, usual=(300, 50_000))
    ] = None

    def at(self, speed: float) -> float:
        V = speed / KMH
        alpha = TRACTIONS[self.traction] * min(V, 120) / 100
        above_120 = 0.3 * max(V - 120, 0) / 100
        cant_mm = 1e3 * (self.unbalanced_cant or 0)
        return (1 + alpha) * (1 + above_120) + 0.002 * cant_mm

    @property
    def on_stress(self) -> float:
        if self.radius is None:
            return STRAIGHT
        tabulated = max(radius for radius in CURVES if radius <= self.radius)
        return CURVES[tabulated]

    @property
    def formula(self) -> str:
        rate = TRACTIONS[self.traction]
        if self.speed / KMH > 120 + 1e-9:
            text = f"(1 + {rate} × 1.2) × (1 + 0.3 × ({{speed}} − 120 km/h) / (100 km/h))"
        else:
            text = f"1 + {rate} × {{speed}} / (100 km/h)"
        if self.unbalanced_cant:
            text += " + 0.002 × {unbalanced_cant} / (1 mm)"
        return text


@dataclass(frozen=True)
class NorthAmerican(BySpeed):
    """The factor 1 + 33V/(100·d), with V in mph and the wheel's diameter d in inches."""

    method = "north-american"

    wheel_diameter: Annotated[float, Parameter("d", LENGTH, _DIAMETER, usual=(300, 1400))]

    def at(self, speed: float) -> float:
        return 1 + 33 * (speed / MPH) / (100 * self.wheel_diameter / INCH)

    @property
    def formula(self) -> str:
        return "1 + 33 in × {speed} / (100 mph × {wheel_diameter})"


STATIC = GivenFactor(1.0)
METHODS: tuple[type[DynamicFactor], ...] = (GivenFactor, Eisenmann, Chinese, NorthAmerican)
