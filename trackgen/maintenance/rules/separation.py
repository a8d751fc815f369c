"""How many sound sleepers must lie between two groups, for a rule to hold for each alone."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, combinations_with_replacement

import numpy as np

from trackgen.design.check.check_results import CheckResults, limited_peaks
from trackgen.design.check.solve import solve_each
from trackgen.design.model.case import Case
from trackgen.design.model.groups import Group, PlacedGroup, cases_with
from trackgen.errors import InputError
from trackgen.maintenance.rules.rule import Rule, by_form
from trackgen.mechanics.beam.roots import reach

MOST_ADDED = 0.02  # what a second group may add to the utilisation
# Only the most severe groups are paired, and a milder pair can interact a little more. So those
# that are tried must stay within half of it.
_MOST_ADDED_IF_TRIED = MOST_ADDED / 2
_FADED = 0.01  # the search starts where a wheel's effect has fallen to this share
_FARTHEST = 200  # sleepers; only rail that lifts a long way carries an effect so far
_CLOSEST = 3  # sleepers; any closer, the pairs that are tried say little about the others
_SHORT = 3  # sleepers

Pair = tuple[Group, Group]


def separations(rules: Sequence[Rule]) -> list[int]:
    """For each form of track, the separation that is enough for all its trains."""
    return [max(map(separation, of_form)) for of_form in by_form(rules)]


def separation(rule: Rule) -> int:
    """The least number of sound sleepers from which on a second group adds under 2 %."""
    low, high = rule.scope.stiffnesses[0], rule.scope.stiffnesses[-1]
    stiffnesses = dict.fromkeys([low, math.sqrt(low * high), high])
    sounds = list(map(rule.case.with_stiffness, stiffnesses))
    severe = list(combinations_with_replacement(_most_severe(rule), 2))
    between = _on_softest(sounds[0], severe)

    # An effect reaches farthest on the softest track, but close voids can be worse on stiffer.
    trial = _PairTrial(sounds, list(dict.fromkeys([*severe, *_short_twins(rule)])))
    while trial.interact_at(between):
        between = _not_too_far(between + 1)
    return between


def _on_softest(sound: Case, pairs: Sequence[Pair]) -> int:
    trial = _PairTrial([sound], pairs)
    between = max(reach(np.array([sound.track.K]), _FADED), _CLOSEST)
    while trial.interact_at(between):
        between = _not_too_far(2 * between)
    # The effect swings as it dies away, so the search comes in from afar.
    while between > _CLOSEST and not trial.interact_at(between - 1):
        between -= 1
    return between


def _not_too_far(between: int) -> int:
    if between > _FARTHEST:
        raise InputError(
            f"rules: two groups still act on each other {_FARTHEST} sleepers apart;"
            " check the track's weight and its stiffness"
        )
    return between


def _short_twins(rule: Rule) -> list[Pair]:
    """The deepest group of each short length that trains may pass, beside its twin.

    Two short groups that lie close act as one long one, which can be far worse than either.
    """
    deepest = {}
    for group, cells in rule.rows.items():
        is_short = group.kind in ("failed", "hanging") and group.length <= _SHORT
        if is_short and any(cell.speed > 0 for cell in cells):
            deepest[group.kind, group.length] = group  # the rows' gaps rise
    return [(group, group) for group in deepest.values()]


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
    """Some pairs of groups on some sound cases, to be tried at one distance after another."""

    def __init__(self, sounds: Sequence[Case], pairs: Sequence[Pair]) -> None:
        # Either group of a pair may come first.
        self._sounds = [
            replace(sound, traffic=replace(sound.traffic, both_ways=True)) for sound in sounds
        ]
        self._pairs = pairs
        self._peaks = limited_peaks(sounds)
        self._alone = {}
        for group in dict.fromkeys(chain.from_iterable(pairs)):
            self._alone[group] = solve_each(_each_with(sounds, [(0, group)]), self._peaks)

    def interact_at(self, between: int) -> bool:
        """Whether any pair is too much worse than its groups alone, so many sleepers apart."""
        for first, second in self._pairs:
            cases = _each_with(self._sounds, [(0, first), (first.length + between, second)])
            outcomes = solve_each(cases, self._peaks)
            on_each = zip(outcomes, self._alone[first], self._alone[second], strict=True)
            for together, one, other in on_each:
                if isinstance(one, InputError) or isinstance(other, InputError):
                    continue  # no train passes such a group
                if isinstance(together, InputError) or _adds_too_much(together, [one, other]):
                    return True
        return False


def _each_with(sounds: Sequence[Case], groups: Sequence[PlacedGroup]) -> list[Case]:
    return [case for sound in sounds for case in cases_with(sound, groups)]


def _adds_too_much(together: CheckResults, alone: Sequence[CheckResults]) -> bool:
    """Each limit counts, and not only the one that governs, since a lower speed may change that."""
    for number, utilisation in enumerate(together.utilisations):
        most_alone = max(results.utilisations[number].ratio for results in alone)
        if utilisation.ratio > most_alone * (1 + _MOST_ADDED_IF_TRIED):
            return True
    return False
