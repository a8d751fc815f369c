"""Sound track: one rail on equal sleepers."""

from dataclasses import dataclass
from typing import Annotated

from trackgen import limits
from trackgen.design.model import measures
from trackgen.design.model.parameters import Parameter
from trackgen.design.model.quantities import (
    DAMPING,
    FORCE,
    LENGTH,
    MASS,
    SHEAR_STIFFNESS,
    STIFFNESS,
    TEMPERATURE,
)
from trackgen.design.model.rails import Rail
from trackgen.errors import InputError, Message
from trackgen.inputs.unit_names import GRAVITY
from trackgen.inputs.units import Measure

_WEIGHT = Measure("the track's weight on one rail seat", "1.7 kN", 0, 1e30)
_SPRING = Measure("a stiffness", "150 kN/mm", 1e3, 1e17)
_MASS = Measure("a mass", "245 kg", GRAVITY, 1e5 * GRAVITY)
_DAMPING = Measure("a damping", "55.4 kN s/m", 0, 1e8)


@dataclass(frozen=True)
class Track:
    """The `[track]` of a case, in SI units.

    Attributes:
        stiffness: D, the stiffness of one rail seat.
        stiffness_below: a second D, with which the seat load is found for the parts below the rail.
        weight: the track's weight on one rail seat. A sleeper that is pulled with more lifts.
            Without a weight, no sleeper lifts.
        shear_stiffness: the rail's κGA. Without it, the rail deforms only in bending.
        pad: the rail pad's stiffness, if D was found from the layers.
        impact_mass: with the two fields after it, the oscillator that stands for the track when a
            wheel strikes a dipped joint. The defaults are not verified against GM/TT0088.
        form: the user's name for it, if it is one of `[forms]`.
    """

    rail: Rail
    spacing: Annotated[float, Parameter("L", LENGTH, measures.SPACING, usual=(300, 1100))]
    stiffness: Annotated[float, Parameter("D", STIFFNESS, measures.STIFFNESS, usual=(3, 1000))]
    stiffness_below: Annotated[
        float | None, Parameter("D_below", STIFFNESS, measures.STIFFNESS, usual=(3, 1000))
    ] = None
    weight: Annotated[float | None, Parameter("G", FORCE, _WEIGHT, usual=(0.2, 10))] = None
    shear_stiffness: Annotated[
        float | None, Parameter("κGA", SHEAR_STIFFNESS, measures.SHEAR_STIFFNESS, usual=(50, 600))
    ] = None
    temperature_drop: Annotated[
        float, Parameter("ΔT_drop", TEMPERATURE, measures.TEMPERATURE, usual=(0, 90))
    ] = 0.0
    temperature_rise: Annotated[
        float, Parameter("ΔT_rise", TEMPERATURE, measures.TEMPERATURE, usual=(0, 80))
    ] = 0.0
    pad: Annotated[float | None, Parameter("k_pad", STIFFNESS, _SPRING, usual=(20, 1000))] = None
    impact_mass: Annotated[float, Parameter("m_t", MASS, _MASS, usual=(50, 600))] = 245.0
    impact_damping: Annotated[float, Parameter("c_t", DAMPING, _DAMPING, usual=(10, 150))] = 55.4e3
    impact_stiffness: Annotated[float, Parameter("k_t", STIFFNESS, _SPRING, usual=(15, 300))] = 62e6
    form: str = ""

    def __post_init__(self) -> None:
        for stiffness in self.stiffnesses:
            K = track_parameter(stiffness=stiffness, spacing=self.spacing, EI=self.rail.EI)
            if not limits.K_MIN <= K <= limits.K_MAX:
                raise InputError(
                    Message("K_out_of_range", K=K, low=limits.K_MIN, high=limits.K_MAX)
                )
        if self.weight == 0:
            raise InputError(
                "with a weight of 0 the rail would lift without end; give the weight of a spacing"
                " of rail and half a sleeper, such as 1.7 kN for concrete or 0.8 kN for timber"
            )

    @property
    def stiffnesses(self) -> tuple[float, ...]:
        """Each D that must be solved. The first is for the rail, and the last for the seat load."""
        if self.stiffness_below is None:
            return (self.stiffness,)
        return (self.stiffness, self.stiffness_below)

    @property
    def K(self) -> float:
        """Xie's track parameter, with the D for the rail."""
        return track_parameter(stiffness=self.stiffness, spacing=self.spacing, EI=self.rail.EI)

    @property
    def shear(self) -> float:
        """The rail's shear flexibility ε, which is 0 if the rail deforms only in bending."""
        if self.shear_stiffness is None:
            return 0.0
        return shear_flexibility(
            EI=self.rail.EI, shear_stiffness=self.shear_stiffness, spacing=self.spacing
        )


def track_parameter(*, stiffness: float, spacing: float, EI: float) -> float:
    """Xie's dimensionless track parameter, K = DL³/24EI (Xie 1979, §2-0).

    Args:
        stiffness: D, the stiffness of one rail seat, in N/m.
        spacing: L, the sleeper spacing, in m.
        EI: the bending stiffness of one rail, in N·m².
    """
    return stiffness * spacing**3 / (24 * EI)


def shear_flexibility(*, EI: float, shear_stiffness: float, spacing: float) -> float:
    """The rail's dimensionless shear flexibility, ε = EI/(κGA·L²).

    Args:
        EI: the bending stiffness of one rail, in N·m².
        shear_stiffness: the rail's κGA, in N.
        spacing: L, the sleeper spacing, in m.
    """
    return EI / (shear_stiffness * spacing**2)
