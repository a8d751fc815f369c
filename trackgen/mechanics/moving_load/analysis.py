"""The extremes of a whole train on a whole track, found one segment at a time.

An effect dies away within a few sleepers. So the track near the damage is divided into output
ranges, and each is solved on a segment that holds only as much track round it as it can feel. The
time is then linear in the length of the damage. `docs/theory.md` explains the method under "The
moving-load search".
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from trackgen.errors import InputError, Message
from trackgen.mechanics.beam.model import Beam
from trackgen.mechanics.beam.roots import reaches
from trackgen.mechanics.moving_load.segment_sweep import (
    STEP,
    Extreme,
    Extremes,
    SegmentSweep,
    worse,
)
from trackgen.mechanics.moving_load.static_solution import EFFECTS, StaticSolution
from trackgen.mechanics.moving_load.train import Train
from trackgen.mechanics.track.damage import Damage, Stretch, covering
from trackgen.mechanics.track.irregular import rail
from trackgen.numerics.arrays import Array
from trackgen.progress import Progress

# The results are to be right to 1e-4. The search gets half of that, and the segments the rest.
TOLERANCE = 5e-5
# Other damage is left out of a segment where its effect has fallen to a tenth of 1e-4.
_NEGLIGIBLE_DAMAGE = 1e-5
# A wheel causes no peak where its effect has fallen to this share: its crests are all nearer.
_NO_PEAK = 0.01
# The lifted sleepers to allow for in each margin of a segment. The first guess is doubled until it
# suffices, so it changes only the time. Five doublings are 115 m of rail in the air at 600 mm.
_FIRST_LIFT_ALLOWANCE = 6
LONGEST_LIFT = 192
# A quick pass is trusted only if its peaks beat sound track's by this share: 200 times 1e-4.
_CLEARLY_WORSE = 0.02
# What a rough run may miss of a peak. In 500 random cases, it missed at most 0.0015.
ROUGH_ERROR = 0.01
_ROUGH_TOLERANCE = ROUGH_ERROR / 5  # the search's share of that


class _Margins(NamedTuple):
    """How far a pass looks, as the shares of two effects that are left where it stops.

    Args:
        damage: the share of the damage's effect that is left at the ends of an output range.
        lifting: the share of an effect that passes the sleepers that stay down in a margin.
            It may be the larger, since lifting changes only a small part of a wheel's effect.
    """

    damage: float
    lifting: float


_FULL = _Margins(damage=1e-4, lifting=1e-3)
# This takes in the first crest on each side of the damage, where the peaks nearly always are.
_QUICK = _Margins(damage=0.03, lifting=0.1)


class EndlessLift(InputError):
    """The track is too light to bring the rail down again."""


class _SegmentTooShort(Exception):
    """Uplift reaches too near the ends of the modelled track. Retry with a longer segment."""


@dataclass(frozen=True, eq=False)
class MovingLoad:
    """A train that runs over several tracks, which differ only in K.

    Keep one of these for all the damage that it runs over: sound track is then solved only once.

    Args:
        K: the relative stiffness of each base track's supports, shaped (tracks,).
        shear: the rail's shear flexibility ε.
        weight: the pull that lifts a sleeper, in W. With inf, the sleepers never lift.
        names: the extremes that are wanted, from `EFFECTS`.
        tolerance: the search's relative tolerance.
        rough: whether to search coarsely, and let a quick pass stand without a check. An extreme
            can then be too small by the share `ROUGH_ERROR`.
    """

    K: Array
    train: Train
    shear: float = 0.0
    weight: float = math.inf
    names: Sequence[str] = tuple(EFFECTS)
    tolerance: float = TOLERANCE
    rough: bool = False

    @cached_property
    def sound(self) -> Extremes:
        """The extremes on sound track, all of whose spans are like the one from 0 to 1."""
        return self._run(Damage(), _FULL, _Pass.in_one_span)

    def over(self, damage: Damage, progress: Progress | None = None) -> Extremes:
        """The extremes on damaged track, and on the regular track further off.

        Deflections are in W/D with the base track's D, also beyond a transition.
        """
        if not damage.marks.size:
            return _with_train_at(self.sound, 0)

        def near_damage(one_pass: _Pass) -> Extremes:
            return one_pass.near_damage(progress)

        if self._suits_quick_pass(damage):
            near = self._run(damage, _QUICK, near_damage)
            if self.rough or self._clearly_worse_than_sound(near):
                return near
        # The ends of a full pass's output ranges are as good as regular track, so it needs no more.
        near = self._run(damage, _FULL, near_damage)
        if damage.transitions:
            return worse(near, self._far_from(damage))
        return near

    def on_regular_track(self, mu: float) -> Extremes:
        """As `sound`, but with supports of stiffness mu·D. Deflections stay in W/D."""
        if mu not in self._regular_by_mu:
            extremes = dict(replace(self, K=self.K * mu).sound)
            for name in extremes.keys() & {"y_max", "lift"}:
                extremes[name] = extremes[name]._replace(value=extremes[name].value / mu)
            self._regular_by_mu[mu] = extremes
        return self._regular_by_mu[mu]

    def segment(self, damage: Damage, stretch: Stretch) -> Beam:
        """A stretch of the track, between tails of regular track that does not lift."""
        first, last = stretch
        tail_mu = (damage.regular_mu(first - 1), damage.regular_mu(last + 1))
        nodes = damage.nodes(first, last)
        return rail(self.K, nodes, shear=self.shear, weight=self.weight, tail_mu=tail_mu)

    def reaches(self, damage: Damage, share: float) -> Array:
        """For each K, the spans over which an effect falls to a share, on any regular part."""
        return reaches(np.outer(damage.regular_mus, self.K), share, self.shear).max(axis=0)

    def reach(self, damage: Damage, share: float) -> int:
        """The longest of `reaches`."""
        return int(self.reaches(damage, share).max())

    @cached_property
    def _regular_by_mu(self) -> dict[float, Extremes]:
        return {1.0: self.sound}

    def _run(
        self, damage: Damage, margins: _Margins, search: Callable[["_Pass"], Extremes]
    ) -> Extremes:
        """Run a search, and allow for ever more lifted sleepers until the segments suffice."""
        allowance = _FIRST_LIFT_ALLOWANCE if self.weight < math.inf else 0
        while allowance <= LONGEST_LIFT:
            try:
                return search(_Pass(self, damage, margins, allowance))
            except _SegmentTooShort:
                allowance *= 2
        raise EndlessLift(Message("long_lift", most=LONGEST_LIFT))

    def _far_from(self, damage: Damage) -> Extremes:
        """The extremes on the regular track, with the whole train well clear of all the damage."""
        clearance = 2 * self.reach(damage, _FULL.damage)
        last_mark = int(damage.marks[-1])
        origin = math.ceil(last_mark + clearance - self.train.offsets[0])
        on_right = _with_train_at(self.on_regular_track(damage.regular_mu(last_mark)), origin)
        origin = math.floor(damage.marks[0] - clearance - self.train.offsets[-1]) - 1
        return worse(on_right, _with_train_at(self.sound, origin))

    def _suits_quick_pass(self, damage: Damage) -> bool:
        """Whether every wanted peak is likely to lie close to the damage."""
        if damage.transitions:
            return False
        # A break is felt so strongly that the quick pass is seldom trusted, and so is wasted.
        if any(cut.broken for cut in damage.cuts):
            return False
        # The rail rises most, and pulls hardest, at some distance from what causes it.
        return "lift" not in self.names and "R_min" not in self.names

    def _clearly_worse_than_sound(self, near: Extremes) -> bool:
        """Whether each peak beats sound track's by more than the damage could add further off."""
        ratios = []
        for name in self.names:
            if self.sound[name].value.all():  # sound track has no step
                ratios.append(near[name].value / self.sound[name].value)
        if not ratios:
            return False
        excess = np.array(ratios) - 1
        further_off = _QUICK.damage * excess.max(axis=0)
        return bool((excess > np.maximum(further_off, _CLEARLY_WORSE)).all())


@dataclass(frozen=True, eq=False)
class _Pass:
    """One pass of the train over the track, with segments of a given length.

    Its methods raise `_SegmentTooShort` if the lift allowance proves too small.

    Args:
        lift_allowance: the sleepers that are added to each margin, since they may lift. It is 0
            for track that cannot lift.
    """

    load: MovingLoad
    damage: Damage
    margins: _Margins
    lift_allowance: int

    def in_one_span(self) -> Extremes:
        """The extremes in the span from sleeper 0 to sleeper 1."""
        far = self._reach(_NO_PEAK) + self.lift_allowance
        return self._in_range((0, 1), swept=(-far, 1 + far), known=None)

    def near_damage(self, progress: Progress | None) -> Extremes:
        """The extremes near the damage."""
        # An output range this long is as long as the two margins that are solved with it.
        output_ranges = self.damage.output_ranges(self._range_margin, 2 * self._neighbourhood)

        found: Extremes = {}
        for done, output_range in enumerate(output_ranges, 1):
            swept = self.damage.widened_over_damage(output_range, self._neighbourhood)
            if len(output_ranges) > 1:  # a wheel in the next range can cause this one's peak
                swept = covering(swept, self.damage.widened(output_range, self._reach(_NO_PEAK)))
            if self.load.rough and self.margins is _QUICK:
                swept = self._close_to_damage(swept)
            in_range = self._in_range(output_range, swept, known=found)
            found = worse(found or in_range, in_range)
            if progress:
                progress(done, len(output_ranges))

        for regular in self._between_ranges(output_ranges):
            found = worse(found, regular)
        return found

    def _reach(self, share: float) -> int:
        return self.load.reach(self.damage, share)

    def _close_to_damage(self, swept: Stretch) -> Stretch:
        """A stretch without the room for lifted sleepers, where a wheel hardly feels the damage."""
        marks, reach = self.damage.marks, self._reach(self.margins.damage)
        return max(swept[0], int(marks[0]) - reach), min(swept[1], int(marks[-1]) + reach)

    @cached_property
    def _range_margin(self) -> int:
        """The number of sleepers by which the output ranges run on past the damage."""
        return self._reach(self.margins.damage) + self.lift_allowance

    @cached_property
    def _neighbourhood(self) -> int:
        """The number of sleepers within which other damage is felt."""
        return self._reach(_NEGLIGIBLE_DAMAGE) + self.lift_allowance

    @cached_property
    def _min_contact_sleepers(self) -> Array:
        """For each K, how many sleepers must stay down in each margin."""
        return self.load.reaches(self.damage, self.margins.lifting)

    def _between_ranges(self, output_ranges: Sequence[Stretch]) -> list[Extremes]:
        """The extremes on the regular track between output ranges, where transitions change it."""
        if not self.damage.transitions:
            return []
        found: list[Extremes] = []
        for (_, end), (start, _) in pairwise(output_ranges):
            if end < start:
                middle = (end + start) // 2
                regular = self.load.on_regular_track(self.damage.regular_mu(middle))
                found.append({name: _shifted(each, middle) for name, each in regular.items()})
        return found

    def _in_range(self, output_range: Stretch, swept: Stretch, known: Extremes | None) -> Extremes:
        """The extremes in an output range, while some wheel is on the stretch that is swept."""
        train = self.load.train
        stretch = self.damage.widened_over_damage(output_range, self._neighbourhood)
        if self.lift_allowance:
            margin = self._min_contact_sleepers.max() + self.lift_allowance
            stretch = covering(stretch, self.damage.widened(output_range, margin))
        beam = self.load.segment(self.damage, stretch)
        first, last = np.searchsorted(beam.nodes, output_range)
        inspect = self._contact_check(beam, output_range)
        segment_sweep = SegmentSweep(beam, train, slice(first, last + 1), inspect)

        origins = segment_sweep.sweep(*swept)
        concentric = sum(output_range) == sum(stretch) == sum(swept)
        if concentric and train.symmetrical and beam.symmetrical:
            # The second half mirrors the first. Two more steps show a peak at the very middle.
            halfway = (sum(output_range) - train.offsets[0] - train.offsets[-1]) / 2
            origins = origins[origins < halfway + 2 * STEP]
        tolerance = _ROUGH_TOLERANCE if self.load.rough else self.load.tolerance
        return segment_sweep.extremes(origins, self.load.names, tolerance, known)

    def _margins_to_hold_down(self, output_range: Stretch) -> list[tuple[float, float]]:
        """The lengths of track in each of which enough sleepers must stay in contact.

        Lifted rail carries an effect without weakening it. So it must come down between the output
        range and each tail. It must also come down between the damage and the output range's ends,
        or a wheel that stands on it further off could cause a peak that is never read.
        """
        first, last = output_range
        margins = [(-math.inf, first - 1.0), (last + 1.0, math.inf)]
        marks = self.damage.marks
        if not marks.size:
            return margins
        length = self._range_margin
        for low, high in ((first, first + length - 1), (last - length + 1, last)):
            # An end with damage so near it is no outer end: the next output range goes on from it.
            if not ((marks >= low) & (marks <= high)).any():
                margins.append((low, high))
        return margins

    def _contact_check(self, beam: Beam, output_range: Stretch) -> Callable[[StaticSolution], None]:
        """A function that raises `_SegmentTooShort` if too few sleepers stay down in a margin."""
        places = beam.nodes[beam.can_lift]
        has_weight = beam.max_pulls[beam.can_lift] > 0
        columns = []
        for low, high in self._margins_to_hold_down(output_range):
            columns.append(has_weight & (places >= low) & (places <= high))
        in_margins = np.column_stack(columns).astype(float)

        def check(solution: StaticSolution) -> None:
            if not self.lift_allowance or solution.lifted is None:
                return
            in_contact = ~solution.lifted @ in_margins  # shaped (cases, tracks, margins)
            if (in_contact < self._min_contact_sleepers[:, None]).any():
                raise _SegmentTooShort

        return check


def _with_train_at(extremes: Extremes, sleeper: int) -> Extremes:
    """Regular track's extremes, moved so that the train's origin is in the span after a sleeper."""
    moved = {}
    for name, extreme in extremes.items():
        moved[name] = _shifted(extreme, sleeper - np.floor(extreme.train))
    return moved


def _shifted(extreme: Extreme, spans: Array | int) -> Extreme:
    """An extreme of regular track, moved along it by a whole number of spans."""
    return Extreme(extreme.value, extreme.place + spans, extreme.train + spans)
