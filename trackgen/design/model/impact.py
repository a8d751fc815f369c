"""The impact of a wheel on a dipped rail joint."""

import math

from trackgen.errors import InputError, Message


def peak_force(
    *,
    wheel: float,
    dip: float,
    speed: float,
    unsprung_mass: float,
    impact_mass: float,
    impact_damping: float,
    impact_stiffness: float,
) -> float:
    """Jenkins' force P2 between the wheel and the rail, in N.

    The wheel meets the track's mass at the vertical speed θV, and the two then swing together on
    the track's spring: P2 = W + θV·√(m/(m + M))·(1 − πc/(4√(k(m + M))))·√(km). The formula is
    for light damping (Jenkins et al., Railway Engineering Journal 3, 1974).

    Args:
        wheel: W, the static wheel load, in N.
        dip: θ, the total angle between the two rail ends, in rad.
        speed: V, in m/s.
        unsprung_mass: m, for one wheel, in kg.
        impact_mass: M, the track's mass, in kg.
        impact_damping: c, the track's damping, in N·s/m.
        impact_stiffness: k, the track's stiffness, in N/m.
    """
    both_masses = unsprung_mass + impact_mass
    lost_to_damping = math.pi * impact_damping / (4 * math.sqrt(impact_stiffness * both_masses))
    if lost_to_damping >= 1:
        raise InputError(Message("heavy_damping"))
    undamped = dip * speed * unsprung_mass * math.sqrt(impact_stiffness / both_masses)
    return wheel + undamped * (1 - lost_to_damping)
