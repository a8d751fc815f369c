"""The full check of one case: its results, beside those of sound track and of the usual method."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from trackgen.design.check import layers
from trackgen.design.check.check_results import CheckResults
from trackgen.design.check.decision import Decision, decide_for_trains
from trackgen.design.check.highest_speed import highest_speed
from trackgen.design.check.results import RESULTS
from trackgen.design.check.shorter_void import has_worse_part
from trackgen.design.check.solve import all_or_error, on_foundation, solve
from trackgen.design.check.terms import Peak
from trackgen.design.check.variant import Variant
from trackgen.design.check.vehicle_run import direction_matters
from trackgen.design.check.verdict import Verdict, judge_each
from trackgen.design.model.case import Case
from trackgen.design.model.dynamic import BySpeed, Chinese
from trackgen.design.model.quantities import FORCE, KMH, POSITION, STIFFNESS, Amount, in_kmh
from trackgen.errors import Notice
from trackgen.progress import Progress, no_progress

# A pull of less than this share of the heaviest wheel changes the results by only a few per cent.
PULL_THAT_MATTERS = 0.03


@dataclass(frozen=True, eq=False)
class Assessment:
    """All that a check finds. Of several trains, it works through the one that governs.

    Attributes:
        decision: the verdict in a word, the speed to post and the cautions.
        verdict: the results on the track as it is, and how its speed was found.
        sound: the results without the defects.
        foundation: those of sound track on a continuous foundation.
        speed_max: the highest speed at which every limit holds, in m/s.
        other_trains: the results of the trains that do not govern.
    """

    decision: Decision
    verdict: Verdict
    sound: CheckResults
    foundation: CheckResults
    speed_max: float | None
    other_trains: Sequence[CheckResults] = ()

    @property
    def actual(self) -> CheckResults:
        """The results on the track as it is."""
        return self.verdict.results

    @property
    def case(self) -> Case:
        """The case that was checked."""
        return self.actual.case

    @property
    def all_passed(self) -> bool:
        """Whether every limit holds under every train."""
        return all(results.passed for results in (self.actual, *self.other_trains))

    @property
    def at_top_speed(self) -> bool:
        """Whether the limits hold over the whole range of the dynamic factor's method."""
        method = self.case.traffic.dynamic_factor
        if not isinstance(method, BySpeed) or not self.speed_max:
            return False
        return math.isclose(self.speed_max, method.top_speed_kmh * KMH)

    @cached_property
    def notices(self) -> list[Notice]:
        """What the results leave out, or take for granted."""
        case = self.case
        notices = _on_train(self.actual)
        for key, firm in (("seated_break", True), ("unseated_break", False)):
            for place in case.layout.breaks_over_sleepers(firm=firm):
                notices.append(Notice(key, at=Amount(place, POSITION)))
        if case.track.stiffness_below and case.track.stiffness_below < case.track.stiffness:
            notices.append(Notice("softer_below"))
        for results in self.other_trains:
            name = results.case.traffic.name
            notices += [Notice("about", name=name, notice=each) for each in _on_train(results)]
        for code in self.decision.cautions_when_slowed:
            notices.append(Notice("when_slowed", code=code))
        return notices

    def as_dict(self) -> dict[str, Any]:
        """What `trackgen check --json` prints, except for the notices, which need words."""
        case, actual = self.case, self.actual
        kN_per_mm = STIFFNESS.si.size
        springs = layers.springs(case.parameters)
        decided = self.decision.record.as_dict()
        del decided["utilisation"]  # a check gives one for each limit
        return {
            **decided,
            "K": case.track.K,
            "D_kN_per_mm": case.track.stiffness / kN_per_mm,
            "layers_kN_per_mm": {name: springs[name] / kN_per_mm for name in springs} or None,
            "dynamic_factor": case.load_factor,
            "stress_factor": case.traffic.dynamic_factor.on_stress,
            **results_by_key(actual, with_places=True),
            "sound": results_by_key(self.sound),
            "foundation": results_by_key(self.foundation),
            "uplift": actual.values["reaction_min"] < 0,
            "utilisation": {each.limit: each.ratio for each in actual.utilisations},
            "speed_max_kmh": in_kmh(self.speed_max),
            "passed": self.all_passed,
            **self.decision.about_trains(),
        }


def assess(
    cases: Sequence[Case], progress: Progress = no_progress, *, decision: Decision | None = None
) -> Assessment:
    """Check a case in full. The peaks are over the whole rail and every train position.

    Args:
        cases: the case of each train.
        decision: that on a place of which the case is one variant. By default, the case's own.
    """
    verdicts = all_or_error(judge_each(cases, progress=progress))
    if decision is None:
        decision = decide_for_trains([_decision_on(verdict) for verdict in verdicts])
    by_train = {verdict.case.traffic.name: verdict for verdict in verdicts}
    governing = by_train.pop(decision.train)

    sound_case = replace(governing.case, defects=())
    (sound,) = solve([sound_case])
    return Assessment(
        decision,
        governing,
        sound,
        on_foundation(sound_case),
        highest_speed(governing.results),
        [verdict.results for verdict in by_train.values()],
    )


def _decision_on(verdict: Verdict) -> Decision:
    decision = Decision.on(Variant(verdict.case), verdict)
    return decision.with_cautions(["shorter-void"]) if has_worse_part(verdict) else decision


def results_by_key(results: CheckResults, *, with_places: bool = False) -> dict[str, Any]:
    """Each result under its key in JSON, in that key's unit. One that is not known is None."""
    flat: dict[str, Any] = {}
    for name, term in RESULTS.items():
        value = results.values.get(name)
        flat[term.key] = None if value is None else value / term.quantity.si.size
        if with_places and isinstance(term, Peak):
            place = results.places.get(name)
            flat[f"{name}_at_m"] = place and _to_the_micrometre(place.at)
            flat[f"{name}_train_m"] = place and _to_the_micrometre(place.train)
            flat[f"{name}_turned"] = place and place.turned
    return flat


def _on_train(results: CheckResults) -> list[Notice]:
    """What one train's results leave out, and so may be too low."""
    notices = []
    case = results.case
    pull = -results.values["reaction_min"]
    heaviest = case.traffic.vehicle.heaviest * case.load_factor
    if case.track.weight is None and pull > PULL_THAT_MATTERS * heaviest:
        at = Amount(results.places["reaction_min"].at, POSITION)
        notices.append(Notice("uplift", force=Amount(pull, FORCE), at=at))
    unsaid = case.traffic.both_ways is None
    if unsaid and direction_matters(case.traffic.vehicle, case.layout.damages()):
        notices.append(Notice("one_way"))
    method = case.traffic.dynamic_factor
    if isinstance(method, Chinese) and method.unbalanced_cant and method.radius is None:
        notices.append(Notice("cant_without_radius"))
    return notices


def _to_the_micrometre(position: float) -> float:
    return round(position, 6) + 0.0  # adding 0 turns −0 into 0
