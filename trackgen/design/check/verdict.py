"""The verdict on one case: its results, the speed that it allows, and the cautions it raises."""

from collections.abc import Sequence
from dataclasses import dataclass

from trackgen.design.check import cautions
from trackgen.design.check.allowed_speed import AllowedSpeed, allowed_speeds
from trackgen.design.check.check_results import CheckResults
from trackgen.design.check.results import PEAKS
from trackgen.design.check.solve import solve_each, solve_for_limits
from trackgen.design.check.terms import Peak
from trackgen.design.model.case import Case
from trackgen.design.model.speed_rules import SAME_SPEED
from trackgen.errors import InputError
from trackgen.progress import Progress, no_progress


@dataclass(frozen=True, eq=False)
class Verdict:
    """A case's results, with what they mean.

    Attributes:
        raised: the codes of the cautions at the case's own speed, accepted or not.
        raised_when_slowed: those at the speed to post. A limit that is exceeded at the case's
            speed may hold there only narrowly, and only because of what the model leaves out.
    """

    results: CheckResults
    allowed: AllowedSpeed
    raised: Sequence[str]
    raised_when_slowed: Sequence[str]

    @property
    def case(self) -> Case:
        """The case that is judged."""
        return self.results.case

    @property
    def exceeds_ceiling(self) -> bool:
        """Whether the case's speed is above a ceiling that applies."""
        ceiling, speed = self.allowed.ceiling, self.case.speed
        if ceiling is None:
            return False
        if speed is None:  # a ceiling of 0 closes the line to a train at any speed
            return ceiling.speed == 0
        return speed > ceiling.speed + SAME_SPEED

    @property
    def is_exceeded(self) -> bool:
        """Whether a limit or a ceiling is exceeded at the case's speed."""
        return not self.results.passed or self.exceeds_ceiling


def judge_each(
    cases: Sequence[Case],
    peaks: Sequence[Peak] = PEAKS,
    progress: Progress = no_progress,
    *,
    exact_trials: bool = True,
) -> list[Verdict | InputError]:
    """The verdict on each case, in order. A case that cannot be solved gives the reason instead.

    Args:
        peaks: those that are wanted. They must include `limited_peaks(cases)`.
        progress: is told how far the train has come along each batch's damage.
        exact_trials: whether the figures at lower speeds are wanted, as on a calculation sheet.
    """
    return _verdicts_on(solve_each(cases, peaks, progress), exact_trials=exact_trials)


def judge_roughly(cases: Sequence[Case]) -> list[Verdict | InputError]:
    """As `judge_each`, with the same speeds but with results that are too rough to report."""
    return _verdicts_on(solve_for_limits(cases), exact_trials=False)


def _verdicts_on(
    found: Sequence[CheckResults | InputError], *, exact_trials: bool
) -> list[Verdict | InputError]:
    solved = [results for results in found if isinstance(results, CheckResults)]
    speeds = allowed_speeds(solved, exact_trials=exact_trials)
    slowed = [allowed.holding for allowed in speeds if allowed.holding]
    at_both_speeds = solved + slowed
    raised = dict(zip(at_both_speeds, cautions.raised_by(at_both_speeds), strict=True))

    verdicts = {}
    for results, allowed in zip(solved, speeds, strict=True):
        when_slowed = raised[allowed.holding] if allowed.holding else []
        verdicts[results] = Verdict(results, allowed, raised[results], when_slowed)
    return [each if isinstance(each, InputError) else verdicts[each] for each in found]
