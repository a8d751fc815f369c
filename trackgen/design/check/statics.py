"""The forces on a length of rail round a peak, from which a checker finds the moment by statics."""

import math
from dataclasses import dataclass, replace
from enum import StrEnum, auto
from itertools import product
from operator import attrgetter

import numpy as np

from trackgen.design.check import curves
from trackgen.design.check.check_results import CheckResults, PeakPlace
from trackgen.design.check.curves import Shape
from trackgen.design.check.results import PEAKS
from trackgen.design.model.case import Case
from trackgen.design.model.defects import Break
from trackgen.mechanics.track.damage import Damage, Stretch

# On each side of the section, the list goes on from so many sleepers until the remainder counts
# for less than this share of the larger moment. Both are our choice, to keep the list short.
_FEWEST_SLEEPERS, _SMALL_REMAINDER = 4, 0.03
SAME_PLACE = 1e-7  # m
_ROUNDING = 1e-12  # m
_PEAKS_BELOW = {peak.name for peak in PEAKS if peak.below}
_SAME_MOMENT = 1.0  # N·m
_NUDGE = 1e-8  # spacings; more than the moving-load search puts a wheel beside a break


class Seating(StrEnum):
    """How a sleeper's load follows from its deflection."""

    BEARS = auto()  # R = D·y
    LIFTED = auto()  # R = −G
    FAILED = auto()  # R = 0
    GAP_OPEN = auto()  # R = 0
    GAP_CLOSED = auto()  # R = D·(y − δ)


@dataclass(frozen=True)
class Support:
    """One sleeper under a standing train, in N and m. Its reaction is positive upward."""

    number: int
    at: float
    stiffness: float
    gap: float | None
    deflection: float
    reaction: float
    seating: Seating


@dataclass(frozen=True)
class Wheel:
    """One wheel, numbered as the vehicle lists it. Its load has the dynamic factor. In N and m."""

    number: int
    at: float
    load: float


@dataclass(frozen=True)
class Cut:
    """A joint or a break in the rail, at a position in m."""

    at: float
    broken: bool


@dataclass(frozen=True)
class Remainder:
    """All the sleepers beyond one end of a free body, less the wheels that stand there.

    Attributes:
        at: that end, in m.
        force: their net upward force, in N.
        moment: the sagging moment that they cause at the free body's section, in N·m.
        wheel_count: the number of those wheels.
    """

    at: float
    force: float
    moment: float
    wheel_count: int


@dataclass(frozen=True)
class FreeBody:
    """A length of rail round a section, with all the vertical forces on it.

    Attributes:
        place: the section, and where the train stands.
        below: whether it is solved with the D for the parts below the rail.
    """

    place: PeakPlace
    below: bool
    supports: list[Support]
    wheels: list[Wheel]
    cuts: list[Cut]
    left: Remainder
    right: Remainder

    @property
    def from_left(self) -> bool:
        """Whether to take moments on the left. The side whose remainder counts for less is used."""
        return abs(self.left.moment) <= abs(self.right.moment) + _SAME_MOMENT

    def lever_arm(self, at: float) -> float | None:
        """The distance in m from a force to the section, or None if it is on the other side."""
        arm = self.place.at - at if self.from_left else at - self.place.at
        return max(arm, 0.0) if arm > -SAME_PLACE else None


def governing_peak(results: CheckResults) -> str:
    """The peak behind the governing limit. If there is none, it is the larger moment.

    A total stress depends on both moments. The one that counts is the one whose loss lowers it.
    """
    if results.governing is None:
        return larger_moment(results)
    governing = results.governing.result
    without = {}
    for name in results.sources(governing):
        if name in results.peaks:
            changed = replace(results, peaks={**results.peaks, name: 0.0})
            without[name] = abs(changed.values[governing])
    return min(without, key=without.__getitem__, default=larger_moment(results))


def larger_moment(results: CheckResults) -> str:
    """The name of the sagging or the hogging peak, whichever is the larger in size."""
    if results.peaks["moment_max"] >= -results.peaks["moment_min"]:
        return "moment_max"
    return "moment_min"


def free_body(results: CheckResults, peak: str) -> FreeBody:
    """The rail round one of the peaks, with the train where it causes that peak."""
    case = results.case
    section = results.places[peak].at
    below = peak in _PEAKS_BELOW and case.track.stiffness_below is not None
    centre = round(section / case.track.spacing)
    stretch = (centre - curves.SLEEPERS_EACH_SIDE, centre + curves.SLEEPERS_EACH_SIDE)

    shapes, misses = {}, {}
    for damage, place in _arrangements(case, results.places[peak]):
        shape = curves.shape(case, damage, stretch, place, below=below)
        shapes[damage, place] = shape
        misses[damage, place] = abs(_value(peak, shape, section) - results.peaks[peak])
    damage, place = min(misses, key=misses.__getitem__)
    shape = shapes[damage, place]

    spacing = case.track.spacing
    wheels = _wheels(case, place)
    on_left, on_right = [], []
    for distance in range(_FEWEST_SLEEPERS, curves.SLEEPERS_EACH_SIDE + 1):
        on_left.append(_beyond((centre - distance) * spacing, -1, shape, section, wheels))
        on_right.append(_beyond((centre + distance) * spacing, 1, shape, section, wheels))
    negligible = _SMALL_REMAINDER * abs(results.peaks[larger_moment(results)])
    left = _smallest(on_left, section, negligible)
    right = _smallest(on_right, section, negligible)

    supports = _supports(case, damage, stretch, shape, below=below)
    cuts = []
    for cut in damage.cuts:
        if left.at <= cut.position * spacing <= right.at:
            cuts.append(Cut(cut.position * spacing, cut.broken))
    return FreeBody(
        place=place,
        below=below,
        supports=[each for each in supports if left.at <= each.at <= right.at],
        wheels=wheels[left.wheel_count : len(wheels) - right.wheel_count],
        cuts=cuts,
        left=left,
        right=right,
    )


def _beyond(end: float, side: int, shape: Shape, section: float, wheels: list[Wheel]) -> Remainder:
    """The remainder beyond an end, in m, on the left (side −1) or on the right (side 1)."""
    point = np.abs(shape.x - end).argmin()
    wheels_up_to_end = sum(wheel.at <= end + _ROUNDING for wheel in wheels)
    if side < 0:
        # The shear is read just right of the end, so it holds the sleeper that lies there.
        force = shape.shear[point] - np.nan_to_num(shape.reaction[point])
        wheel_count = wheels_up_to_end
    else:
        force = -shape.shear[point]
        wheel_count = len(wheels) - wheels_up_to_end
    moment = shape.moment[point] + force * abs(section - end)
    return Remainder(float(shape.x[point]), float(force), float(moment), wheel_count)


def _smallest(remainders: list[Remainder], section: float, negligible: float) -> Remainder:
    """The first remainder that is negligible, in N·m, or else the smallest.

    A checker must take the remainders on trust. Under a long train, the smallest is in a gap
    between two bogies.
    """

    def size(remainder: Remainder) -> float:
        from_force = remainder.force * abs(section - remainder.at)
        return max(abs(from_force) + abs(remainder.moment - from_force), negligible)

    return min(remainders, key=size)


def _arrangements(case: Case, place: PeakPlace) -> list[tuple[Damage, PeakPlace]]:
    """The ways in which a peak's place can be read. The one that gives the peak is meant.

    A wheel at a break may stand on either rail end, and a break over a weak sleeper may lie to
    either side of it.
    """
    places = [place]
    if case.defects_of(Break):
        nudge = _NUDGE * case.track.spacing
        places = [place._replace(train=place.train + side * nudge) for side in (-1, 1)]
    return list(product(case.layout.damages(), places))


def _value(peak: str, shape: Shape, at: float) -> float:
    """What a shape has of a peak's effect, at a section in m."""
    if peak in ("moment_max", "moment_min"):
        return float(shape.moment[np.abs(shape.x - at).argmin()])
    if peak == "deflection_max":
        return float(shape.deflection.max())
    if peak == "step_max":
        return float(np.abs(np.diff(shape.deflection)).max())
    return float(np.nanmax(shape.reaction))


def _wheels(case: Case, place: PeakPlace) -> list[Wheel]:
    """All the wheels, in order along the rail."""
    direction = -1 if place.turned else 1
    wheels = []
    for number, (offset, load) in enumerate(case.dynamic_vehicle.wheels, 1):
        wheels.append(Wheel(number, place.train + direction * offset, load))
    return sorted(wheels, key=attrgetter("at"))


def _supports(
    case: Case, damage: Damage, stretch: Stretch, shape: Shape, *, below: bool
) -> list[Support]:
    track = case.track
    D = track.stiffnesses[-1 if below else 0]
    numbers = curves.sleepers_on(damage, stretch)
    supports = []
    for number, point in zip(numbers, np.flatnonzero(~np.isnan(shape.reaction)), strict=True):
        stiffness = D * damage.sleeper(number).mu
        gap = case.layout.gaps.get(number)
        y = float(shape.deflection[point])
        seating = _seating(stiffness, gap, y, track.weight or math.inf)
        reaction = float(shape.reaction[point])
        at = float(shape.x[point])
        supports.append(Support(number, at, stiffness, gap, y, reaction, seating))
    return supports


def _seating(stiffness: float, gap: float | None, deflection: float, weight: float) -> Seating:
    if not stiffness:
        return Seating.FAILED
    if gap is not None:
        return Seating.GAP_CLOSED if deflection > gap else Seating.GAP_OPEN
    return Seating.LIFTED if stiffness * deflection < -weight else Seating.BEARS
