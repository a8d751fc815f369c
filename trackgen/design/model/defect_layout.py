"""The defects of a track, gathered sleeper by sleeper and turned into damage for the mechanics."""

from collections.abc import Hashable, Mapping
from dataclasses import replace

import numpy as np

from trackgen import limits
from trackgen.design.model.track import Track
from trackgen.errors import InputError, Message
from trackgen.mechanics.track.damage import Damage
from trackgen.mechanics.track.irregular import MechanismError, Node
from trackgen.numerics.arrays import Array

_BESIDE = 1e-6  # spacings: how far to one side of a weak sleeper a break over it is put


class DefectLayout:
    """A track whose defects are applied one by one.

    Lengths are given in m, and sleeper n lies at n times the spacing.
    """

    def __init__(self, track: Track) -> None:
        self.track = track
        self.gaps: dict[int, float] = {}  # in m
        self._failed: dict[int, float] = {}  # the share of D that is left, which is 0
        self._shares: dict[int, float] = {}  # of D
        self._transitions: dict[int, float] = {}  # the share of D from that sleeper on
        self._shifts: dict[int, float] = {}  # in spacings
        self._cuts: dict[float, Node] = {}  # by their place in spacings

    def fail(self, sleeper: int) -> None:
        """Take a sleeper's support away, even if it lies in a soft or hanging stretch."""
        _set_once(self._failed, sleeper, 0)

    def set_stiffness(self, sleeper: int, stiffness: float) -> None:
        """Give a sleeper its own stiffness, in N/m. It keeps its ratio to a second D."""
        _set_once(self._shares, sleeper, stiffness / self.track.stiffness)

    def change_stiffness_from(self, sleeper: int, stiffness: float) -> None:
        """Give the track another stiffness, in N/m, from a sleeper on. It keeps its ratio too."""
        _set_once(self._transitions, sleeper, stiffness / self.track.stiffness)

    def hang(self, sleeper: int, gap: float) -> None:
        """Leave a gap, in m, under a sleeper."""
        _set_once(self.gaps, sleeper, gap)

    def shift(self, sleeper: int, by: float) -> None:
        """Move a sleeper along the rail, by a distance in m."""
        _set_once(self._shifts, sleeper, by / self.track.spacing)

    def cut(self, at: float, *, zeta: float = 0.0, broken: bool = False) -> None:
        """Put a joint or a break in the rail.

        Args:
            at: its position, in m.
            zeta: a joint's angle per unit moment, in L/EI.
        """
        place = _snapped(at / self.track.spacing)
        if abs(place) > limits.DISTANCE:
            most = limits.DISTANCE * self.track.spacing
            raise InputError(Message("cut_out_of_range", at=at, low=-most, high=most))
        if place in self._cuts:
            raise InputError(Message("two_cuts", at=at))
        self._cuts[place] = Node(place, mu=0, zeta=zeta, broken=broken)

    @property
    def linear(self) -> bool:
        """Whether every effect is in proportion to the load: no gap closes, and nothing lifts."""
        return not self.gaps and self.track.weight is None

    @property
    def failed(self) -> set[int]:
        """The sleepers that carry nothing. A stiffness of 0 counts as failed."""
        without_stiffness = {number for number, share in self._shares.items() if share == 0}
        return self._failed.keys() | without_stiffness

    @property
    def pattern(self) -> Hashable:
        """All that the mechanics needs of the defects, except for the sizes of the gaps.

        Tracks with the same pattern can be solved together, whatever their D and their gaps.
        """
        changes = (self._failed, self._shares, self._transitions, self._shifts, self._cuts)
        return frozenset(self.gaps), *(frozenset(each.items()) for each in changes)

    @property
    def closing_forces(self) -> dict[int, Array]:
        """Each gap times each of the track's stiffnesses, in N: how the mechanics takes a gap."""
        stiffnesses = np.array(self.track.stiffnesses)
        return {number: gap * stiffnesses for number, gap in self.gaps.items()}

    def damages(self, closing_forces: Mapping[int, Array] | None = None) -> list[Damage]:
        """The damage for the mechanics: one, or two of which the worse counts.

        Two rail ends over one sound sleeper share its seat, as a pin. A hanging or soft sleeper
        cannot be relied on to keep them level, so that break is put to each side of it in turn.

        Args:
            closing_forces: those of several tracks with this pattern. By default, its own.
        """
        sleepers = self._sleepers(closing_forces or self.closing_forces)
        unseated = self._breaks_over_sleepers(firm=False)
        sides = (-_BESIDE, _BESIDE) if unseated else (0.0,)
        damages = []
        for side in sides:
            cuts = []
            for place, cut in self._cuts.items():
                cuts.append(replace(cut, position=place + side) if place in unseated else cut)
            damages.append(Damage(sleepers, cuts, self._transitions))
        for damage in damages:
            self._refuse_mechanism(damage)
        return damages

    def breaks_over_sleepers(self, *, firm: bool) -> list[float]:
        """The positions, in m, of the breaks exactly over a firm sleeper, or over a weak one."""
        return [place * self.track.spacing for place in self._breaks_over_sleepers(firm=firm)]

    def _breaks_over_sleepers(self, *, firm: bool) -> list[float]:
        places = []
        for place, cut in self._cuts.items():
            number = self._sleeper_at(place)
            if not cut.broken or number is None or number in self.failed:
                continue
            regular = self.regular_share(number)
            is_firm = self._shares.get(number, regular) >= regular and number not in self.gaps
            if is_firm == firm:
                places.append(place)
        return places

    def _sleeper_at(self, place: float) -> int | None:
        """The number of the sleeper that lies exactly at a place, in spacings, if one does."""
        for number in (round(place), *self._shifts):
            if self._position(number) == place:
                return number
        return None

    def _sleepers(self, closing_forces: Mapping[int, Array]) -> dict[int, Node]:
        """The sleepers that are not regular, by number."""
        self._refuse_crossed_sleepers()
        shares = self._shares | self._failed
        sleepers = {}
        for number in sorted({*shares, *self.gaps, *self._shifts}):
            share = shares.get(number, self.regular_share(number))
            sleepers[number] = Node(self._position(number), share, closing_forces.get(number))
        return sleepers

    def regular_share(self, number: int) -> float:
        """The share of D that a sleeper has if nothing is wrong with it."""
        return Damage(transitions=self._transitions).regular_mu(number)

    def _position(self, number: int) -> float:
        return _snapped(number + self._shifts.get(number, 0))

    def _refuse_crossed_sleepers(self) -> None:
        for shifted in sorted(self._shifts):
            for number in (shifted - 1, shifted):
                if self._position(number + 1) <= self._position(number):
                    raise InputError(
                        f"sleepers {number} and {number + 1} are shifted onto or past each other;"
                        f" they stand {self.track.spacing * 1e3:g} mm apart"
                    )

    def _refuse_mechanism(self, damage: Damage) -> None:
        try:
            damage.refuse_mechanism()
        except MechanismError as loose:
            start = round(loose.start * self.track.spacing, 4)
            end = round(loose.end * self.track.spacing, 4)
            raise InputError(Message("mechanism", start=start, end=end)) from None


def _set_once(changes: dict[int, float], sleeper: int, size: float) -> None:
    if sleeper in changes:
        raise InputError(Message("two_of_a_kind", sleeper=sleeper))
    changes[sleeper] = size


def _snapped(place: float) -> float:
    """A place rounded so that a joint at 1.8 m lies exactly over sleeper 3 at 0.6 m."""
    return round(place, 9)
