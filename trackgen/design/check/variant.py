"""A variant: one of the cases that stand for a place in the track, with labels that say which."""

import math
from dataclasses import KW_ONLY, dataclass, replace
from typing import NamedTuple, Self

from trackgen.design.model.case import Case
from trackgen.design.model.parts import Pattern

# A result can peak between two values of D, where a gap just closes. So a range of D is sampled at
# the powers of this ratio. They are the same for every range, so sites and rules share them.
_STIFFNESS_STEP = 1.1
_FINE_STEPS = 4  # in one such step, round a sample that is close to a limit
_SAME = 1e-9  # values of D that differ by a smaller share are one value


class DamagePart(NamedTuple):
    """A stretch of some damage.

    Attributes:
        pattern: its defects, from sleeper 0.
        position: that of the row in which it begins, as it was typed.
    """

    pattern: Pattern
    position: str = ""


@dataclass(frozen=True, eq=False)
class Variant:
    """A case, and what it stands for.

    Attributes:
        part: the stretch of the damage that the case has. None if it has the whole.
        rail: the name of the rail that its defects are on, if the list names one.
        stiffnesses: the lowest and the highest D, in N/m, of which the case's own is a sample.
        is_surveyed: whether its D comes from a survey.
        has_D_of_sound_track: whether its D stands in for readings that the damage has softened.
    """

    case: Case
    _: KW_ONLY
    part: DamagePart | None = None
    rail: str = ""
    stiffnesses: tuple[float, float] | None = None
    is_surveyed: bool = False
    has_D_of_sound_track: bool = False

    def with_neighbouring_stiffnesses(self) -> list[Self]:
        """The same variant at finer steps of D, as far as half-way to the next samples."""
        if self.stiffnesses is None:
            return []
        low, high = self.stiffnesses
        own = self.case.track.stiffness
        half_step = math.sqrt(_STIFFNESS_STEP) * (1 + 2 * _SAME)
        low, high = max(low, own / half_step / (1 + _SAME)), min(high, own * half_step)
        variants = []
        for stiffness in _powers_between(low, high, _STIFFNESS_STEP ** (1 / _FINE_STEPS)):
            if not math.isclose(stiffness, own, rel_tol=_SAME):
                variants.append(replace(self, case=self.case.with_stiffness(stiffness)))
        return variants


def stiffness_samples(low: float, high: float) -> list[float]:
    """Two values of D in N/m, and others between them in steps of at most 10 %.

    >>> [round(each / 1e6, 1) for each in stiffness_samples(30e6, 40e6)]
    [30.0, 31.1, 34.2, 37.6, 40.0]
    """
    if high <= low * (1 + _SAME):
        return [low]
    return [low, *_powers_between(low, high, _STIFFNESS_STEP), high]


def _powers_between(low: float, high: float, ratio: float) -> list[float]:
    first = math.ceil(math.log(low * (1 + _SAME), ratio))
    last = math.floor(math.log(high / (1 + _SAME), ratio))
    return [ratio**exponent for exponent in range(first, last + 1)]
