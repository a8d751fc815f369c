"""The verdict on a case: whether trains may run, and at what speed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from trackgen.design.check import cautions
from trackgen.design.check.allowed_speed import AllowedSpeed, allowed_speeds
from trackgen.design.check.check_results import CheckResults
from trackgen.design.check.results import PEAKS
from trackgen.design.check.solve import solve_each
from trackgen.design.check.terms import Peak
from trackgen.design.model.case import Case
from trackgen.design.model.quantities import KMH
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
    def cautions(self) -> list[str]:
        """The codes of the cautions that an engineer must still see to."""
        return [code for code in self.raised if code not in self.case.accepted]

    @property
    def accepted(self) -> list[str]:
        """The codes of the cautions that were raised, and that the case accepts."""
        return [code for code in self.raised if code in self.case.accepted]

    @property
    def cautions_when_slowed(self) -> list[str]:
        """The codes of the further cautions that arise only at the speed to post."""
        known = {*self.raised, *self.case.accepted}
        return [code for code in self.raised_when_slowed if code not in known]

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
    def outcome(self) -> str:
        """The verdict in a word: "exceeded", "unchecked", "review" or "holds"."""
        if not self.results.passed or self.exceeds_ceiling:
            return "exceeded"
        if self.results.governing is None:
            return "unchecked"
        if self.cautions:
            return "review"
        return "holds"

    def as_dict(self) -> dict[str, Any]:
        """The verdict under its keys in JSON."""
        governing = self.results.governing
        return {
            "verdict": self.outcome,
            "speed_allowed_kmh": in_kmh(self.allowed.speed),
            "speed_allowed_by": self.allowed.set_by,
            "governing": governing and governing.limit,
            "cautions": self.cautions,
        }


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
    outcomes = solve_each(cases, peaks, progress)
    solved = [outcome for outcome in outcomes if isinstance(outcome, CheckResults)]
    verdicts = _verdicts_on(solved, exact_trials=exact_trials)

    judged: list[Verdict | InputError] = []
    for outcome in outcomes:
        if isinstance(outcome, InputError):
            judged.append(outcome)
        else:
            judged.append(verdicts[outcome])
    return judged


def _verdicts_on(solved: list[CheckResults], *, exact_trials: bool) -> dict[CheckResults, Verdict]:
    speeds = allowed_speeds(solved, exact_trials=exact_trials)
    slowed = [allowed.holding for allowed in speeds if allowed.holding]
    at_both_speeds = solved + slowed
    raised = dict(zip(at_both_speeds, cautions.raised_by(at_both_speeds), strict=True))

    verdicts = {}
    for results, allowed in zip(solved, speeds, strict=True):
        when_slowed = raised[allowed.holding] if allowed.holding else []
        verdicts[results] = Verdict(results, allowed, raised[results], when_slowed)
    return verdicts


def in_kmh(speed: float | None) -> float | None:
    """A speed in m/s as JSON gives it: in km/h, without the noise of the conversion."""
    return None if speed is None else round(speed / KMH, 9)
