"""How many sound sleepers must lie between two groups, for a rule to hold for each alone."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations_with_replacement

import numpy as np

from trackgen.design.check.check_results import CheckResults, limited_peaks
from trackgen.design.check.solve import solve, solve_each
from trackgen.design.model.case import Case
from trackgen.design.model.groups import Group, cases_with
from trackgen.errors import InputError
from trackgen.maintenance.rules.rule import Rule, by_form
from trackgen.mechanics.beam.roots import reach

MOST_ADDED = 0.02  # what a second group may add to the utilisation
# Only the most severe groups are paired, and a milder pair can interact a little more. So those
# that are tried must stay within half of it.
_MOST_ADDED_IF_TRIED = MOST_ADDED / 2
_FADED = 0.01  # the search starts where a wheel's effect has fallen to this share
_FARTHEST = 200  # sleepers; only rail that lifts a long way carries an effect so far


def separations(rules: Sequence[Rule]) -> list[int]:
    """For each form of track, the separation that is enough for all its trains."""
    return [max(map(separation, of_form)) for of_form in by_form(rules)]


def separation(rule: Rule) -> int:
    """The least number of sound sleepers from which on a second group adds under 2 %."""
    # An effect reaches farthest on the softest track.
    softest = rule.case.with_stiffness(rule.scope.stiffnesses[0])
    trial = _PairTrial(softest, _most_severe(rule))

    between = reach(np.array([softest.track.K]), _FADED)
    while trial.interact_at(between):
        between *= 2
        if between > _FARTHEST:
            raise InputError(
                f"rules: two groups still act on each other {_FARTHEST} sleepers apart;"
                " check the track's weight and its stiffness"
            )
    # The effect swings as it dies away, so the search comes in from afar.
    while between > 1 and not trial.interact_at(between - 1):
        between -= 1
    return between


def _most_severe(rule: Rule) -> list[Group]:
    """The groups that disturb the track most, among those that trains may pass at some D.

    They are the longest run of failed sleepers, the void with the highest utilisation, the
    longest and deepest void, and the softest joint. The smallest of a kind stands in if trains may
    pass none.
    """
    solved = [cell for row in rule.rows.values() if row[0].own.results for cell in row]
    groups = []
    for kind in ("failed", "hanging", "joint"):
        of_kind = [cell for cell in solved if cell.group.kind == kind]
        passable = [cell for cell in of_kind if cell.speed > 0] or of_kind[:1]
        if not passable:
            continue
        if kind == "joint":
            # The model puts a joint's impact on every wheel, however far from the joint it is.
            softest = min(passable, key=lambda cell: cell.group.stiffness or 0)
            groups.append(replace(softest.group, dip=None))
        else:
            groups.append(passable[-1].group)
            groups.append(max(passable, key=lambda cell: cell.own.record.utilisation or 0).group)
    return list(dict.fromkeys(groups))


class _PairTrial:
    """Every pair of some groups on a sound case, to be tried at one distance after another."""

    def __init__(self, sound: Case, groups: Sequence[Group]) -> None:
        # Either group of a pair may come first.
        self._sound = replace(sound, traffic=replace(sound.traffic, both_ways=True))
        self._pairs = list(combinations_with_replacement(groups, 2))
        self._peaks = limited_peaks([sound])
        alone = []
        for group in groups:
            alone += cases_with(sound, [(0, group)])
        self._alone = dict(zip(groups, solve(alone, self._peaks), strict=True))

    def interact_at(self, between: int) -> bool:
        """Whether any pair is too much worse than its groups alone, so many sleepers apart."""
        for first, second in self._pairs:
            cases = cases_with(self._sound, [(0, first), (first.length + between, second)])
            (together,) = solve_each(cases, self._peaks)
            if isinstance(together, InputError):
                return True
            if _adds_too_much(together, [self._alone[first], self._alone[second]]):
                return True
        return False


def _adds_too_much(together: CheckResults, alone: Sequence[CheckResults]) -> bool:
    """Each limit counts, and not only the one that governs, since a lower speed may change that."""
    for number, utilisation in enumerate(together.utilisations):
        most_alone = max(results.utilisations[number].ratio for results in alone)
        if utilisation.ratio > most_alone * (1 + _MOST_ADDED_IF_TRIED):
            return True
    return False
