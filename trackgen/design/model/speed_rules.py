"""A railway's own rules of speed: the steps of its boards, and its ceilings."""

import math
from dataclasses import dataclass
from typing import Annotated

from trackgen.design.model import measures
from trackgen.design.model.defects import KINDS, SleeperDefect, Transition
from trackgen.design.model.parameters import Parameter
from trackgen.design.model.quantities import KMH, LENGTH, MPH, SPEED
from trackgen.errors import InputError

SAME_SPEED = 1e-9  # m/s: speeds that differ by less are one speed, written in two units
# The kinds that make a row of sleepers. A transition names only the sleeper where it begins.
_COUNTED_KINDS = {
    each.kind for each in KINDS if issubclass(each, SleeperDefect) and each is not Transition
}


@dataclass(frozen=True)
class Ceiling:
    """The highest speed that a railway allows over a kind of defect, whatever the calculation.

    Attributes:
        count: the least number of such sleepers in a row to which it applies.
        gap: the least gap to which it applies, in m.
    """

    kind: str
    speed: Annotated[float, Parameter("V", SPEED, measures.SPEED, usual=(3, 400))]
    count: int | None = None
    gap: Annotated[float | None, Parameter("δ", LENGTH, measures.GAP, usual=(0, 50))] = None

    def __post_init__(self) -> None:
        if self.gap is not None and self.kind != "hanging":
            raise InputError(f"gap is for a ceiling on hanging sleepers, not on {self.kind!r}")
        if self.count is not None and self.kind not in _COUNTED_KINDS:
            raise InputError(f"count is for a ceiling on sleepers, not on {self.kind!r}")


@dataclass(frozen=True)
class SpeedRules:
    """The `[speed]` of a case. Speeds are in m/s.

    Attributes:
        steps: the speeds that can be posted, ascending.
        interval: without `steps`, its multiples can be posted.
        in_force: a ceiling that applies whatever the case's own defects are. A case has one rail,
            but a sleeper counts if it is damaged under either.
    """

    steps: tuple[float, ...] = ()
    ceilings: tuple[Ceiling, ...] = ()
    interval: float = 5 * KMH
    in_force: Ceiling | None = None

    @property
    def in_mph(self) -> bool:
        """Whether the case's own speed was written in mph."""
        return math.isclose(self.interval, 5 * MPH)

    def steps_below(self, speed: float) -> list[float]:
        """The speeds that can be posted and that are below a speed in m/s, ascending."""
        return [step for step in self._steps_up_to(speed) if step < speed - SAME_SPEED]

    def rounded_down(self, speed: float) -> float:
        """The highest speed that can be posted and is not above a speed in m/s, or else 0."""
        return max(self._steps_up_to(speed), default=0.0)

    def _steps_up_to(self, speed: float) -> list[float]:
        highest = speed + SAME_SPEED
        if self.steps:
            return [step for step in self.steps if 0 < step <= highest]
        count = math.floor(highest / self.interval)
        return [number * self.interval for number in range(1, count + 1)]
