"""The speed to post: the highest of a railway's steps at which its limits and ceilings hold."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

from trackgen.design.check.ceilings import lowest_ceiling
from trackgen.design.check.check_results import CheckResults
from trackgen.design.check.highest_speed import FULLY_USED, TENTH, at_speeds
from trackgen.design.model.defects import Break
from trackgen.design.model.speed_rules import SAME_SPEED, Ceiling
from trackgen.errors import InputError


@dataclass(frozen=True)
class AllowedSpeed:
    """The speed to post, and how it was found.

    Attributes:
        speed: in m/s. None if the case has no limit or no speed.
        set_by: the key of a limit, "ceiling" or "break". None if nothing lowers the case's speed.
        ceiling: the lowest ceiling that applies.
        holding: the results at that speed, if limits had to be tried at lower speeds.
        failing: the results at the next step up, if a limit is exceeded there.
    """

    speed: float | None
    set_by: str | None = None
    ceiling: Ceiling | None = None
    holding: CheckResults | None = None
    failing: CheckResults | None = None


def allowed_speeds(solved: Sequence[CheckResults], *, exact_trials: bool) -> list[AllowedSpeed]:
    """The speed to post for each case, given its results at its own speed.

    The cases that exceed a limit are searched together, so that their trials share the solving.

    Args:
        exact_trials: whether the trials' figures are wanted. The speeds are the same either way.
    """
    answers: dict[int, AllowedSpeed] = {}
    searches: dict[int, _StepSearch] = {}
    for number, results in enumerate(solved):
        answer = _without_trials(results)
        if answer is None:
            searches[number] = _StepSearch(results)
        else:
            answers[number] = answer

    while unfinished := [search for search in searches.values() if not search.finished]:
        trials = [search.next_trial() for search in unfinished]
        outcomes = at_speeds(trials, exact=exact_trials)
        for search, outcome in zip(unfinished, outcomes, strict=True):
            search.record(outcome)

    for number, search in searches.items():
        answers[number] = search.answer()
    return [answers[number] for number in range(len(solved))]


def trial_speed(step: float, own_speed: float) -> float:
    """The speed at which a step is tried, in m/s, for a case that has its own speed.

    It is the step rounded up to 0.1 km/h, so that no posted speed is above `highest_speed`.
    """
    tenths = math.ceil(step / TENTH - 1e-6)
    return min(tenths * TENTH, own_speed)


def _without_trials(results: CheckResults) -> AllowedSpeed | None:
    """The speed to post, or None if a limit is exceeded and lower speeds must be tried."""
    case = results.case
    ceiling = lowest_ceiling(case)
    has_rule_for_break = any(each.kind == "break" for each in case.speed_rules.ceilings)
    if case.defects_of(Break) and not has_rule_for_break:
        return AllowedSpeed(0.0, "break", ceiling)
    if case.speed is None or results.governing is None:
        return AllowedSpeed(None, None, ceiling)
    if not results.passed:
        return None
    if ceiling and ceiling.speed < case.speed - SAME_SPEED:
        return AllowedSpeed(case.speed_rules.rounded_down(ceiling.speed), "ceiling", ceiling)
    return AllowedSpeed(case.speed, None, ceiling)


class _StepSearch:
    """Narrows down the highest step at which every limit holds, one trial at a time.

    The utilisation is taken to rise with the speed. Each trial is at the step that the results so
    far predict, so two or three trials usually settle it.
    """

    def __init__(self, at_own_speed: CheckResults) -> None:
        self._case = at_own_speed.case
        self._own_speed = self._case.speed or 0.0
        self._ceiling = lowest_ceiling(self._case)
        self._speeds = self._case.speed_rules.steps_below(self._own_speed)
        self._ends_at_ceiling = False
        if self._ceiling and self._ceiling.speed < self._own_speed - SAME_SPEED:
            # A trial at the ceiling itself tells whether that or a limit is the lower.
            below = [speed for speed in self._speeds if speed < self._ceiling.speed - SAME_SPEED]
            self._speeds = [*below, self._ceiling.speed]
            self._ends_at_ceiling = True

        # The speeds up to the index `_safe` hold, and those from `_unsafe` on do not.
        self._safe, self._unsafe = -1, len(self._speeds)
        self._holding: CheckResults | None = None
        self._failing = at_own_speed
        self._latest = at_own_speed
        self._trying = 0

    @property
    def finished(self) -> bool:
        return self._unsafe - self._safe == 1

    def next_trial(self) -> tuple[CheckResults, float]:
        """The results to start from, and the speed to try, in m/s."""
        undecided = range(self._safe + 1, self._unsafe)
        predicted_to_hold = bisect_left(undecided, True, key=self._is_predicted_to_fail)
        self._trying = undecided[max(predicted_to_hold - 1, 0)]
        return self._latest, self._trial_speed(self._trying)

    def record(self, outcome: CheckResults | InputError) -> None:
        """Take in the last trial. A speed at which the rail would lift without end fails."""
        if isinstance(outcome, InputError):
            self._unsafe = self._trying
            return
        self._latest = outcome
        if outcome.worst_ratio <= FULLY_USED:
            self._safe, self._holding = self._trying, outcome
        else:
            self._unsafe, self._failing = self._trying, outcome

    def answer(self) -> AllowedSpeed:
        speed = 0.0
        if self._holding:
            speed = self._case.speed_rules.rounded_down(self._speeds[self._safe])
        if self._ends_at_ceiling and self._unsafe == len(self._speeds):
            return AllowedSpeed(speed, "ceiling", self._ceiling, self._holding)
        assert self._failing.governing is not None
        limit = self._failing.governing.limit
        return AllowedSpeed(speed, limit, self._ceiling, self._holding, self._failing)

    def _is_predicted_to_fail(self, index: int) -> bool:
        at_that_speed = self._case.at_speed(self._trial_speed(index))
        return self._latest.scaled_to(at_that_speed).worst_ratio > FULLY_USED

    def _trial_speed(self, index: int) -> float:
        return trial_speed(self._speeds[index], self._own_speed)
