"""The decisions on many places in a track, each of which has several variants.

`decision.decide` says what the variants allow together. This module only saves work: equal cases
are judged once, like ones together, and none more exactly than its share in the decision needs.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from trackgen.design.check import cautions
from trackgen.design.check.allowed_speed import trial_speed
from trackgen.design.check.check_results import CheckResults, limited_peaks
from trackgen.design.check.decision import Decision, decide
from trackgen.design.check.highest_speed import FULLY_USED
from trackgen.design.check.terms import Peak
from trackgen.design.check.variant import Variant
from trackgen.design.check.verdict import Verdict, judge_each, judge_roughly
from trackgen.design.model.case import Case
from trackgen.design.model.defects import Break, Hanging
from trackgen.errors import InputError
from trackgen.mechanics.moving_load.analysis import ROUGH_ERROR
from trackgen.progress import Progress, no_progress

Judged = Verdict | InputError
Judge = Callable[[list[Case]], list[Judged]]
# The built-in `map`, or one that shares the calls among several cores.
Mapper = Callable[[Judge, list[list[Case]]], Iterable[list[Judged]]]

_CHUNK = 128  # cases; enough for their trials at lower speeds to fill batches too
_FEW_VARIANTS = 8  # of one place; so few are quicker to solve together than to stop among
# Between two samples of D, a peak was at most 0.6 % above both, in 60 random voids.
_CLOSE_TO_LIMIT = 0.985


class Variants(NamedTuple):
    """All the variants of one place.

    Attributes:
        wholes: those of the damage as it is listed. The place's results are those of one of them.
        others: those that can only lower the speed or add a caution, such as its parts.
    """

    wholes: Sequence[Variant]
    others: Sequence[Variant] = ()


def decide_each(
    places: Sequence[Variants],
    peaks: Sequence[Peak] = (),
    progress: Progress = no_progress,
    mapper: Mapper = map,
) -> list[Decision]:
    """The decision on each place, in order.

    Args:
        peaks: those that are wanted. By default, only those that the limits need.
        progress: is told how many of the cases that are known so far have been judged.
    """
    wholes = [variant.case for place in places for variant in place.wholes]
    verdicts = _Verdicts(peaks or limited_peaks(wholes), progress, mapper)
    return _decide(places, verdicts)


class RoughDecider:
    """Finds the same speeds as `decide_each`, with results that are too rough to report.

    It remembers every case, since a search asks about many like places, one round after another.
    """

    def __init__(self, progress: Progress = no_progress, mapper: Mapper = map) -> None:
        self._verdicts = _Verdicts(None, progress, mapper)

    def __call__(self, places: Sequence[Variants]) -> list[Decision]:
        """The decision on each place, in order."""
        return _decide(places, self._verdicts)


def _decide(places: Sequence[Variants], verdicts: "_Verdicts") -> list[Decision]:
    places = [_up_to_first_fault(place, verdicts) for place in places]
    decisions = _on_wholes(places, verdicts)

    close_calls: list[list[Variant]] = []
    for place in places:
        close_calls.append([each for each in place.wholes if verdicts.is_close_call(each.case)])
    others = [place.others for place in places]
    decisions, close_others = _with_others(decisions, others, verdicts)

    between_samples = []
    for close, further in zip(close_calls, close_others, strict=True):
        neighbours = [each.with_neighbouring_stiffnesses() for each in close + further]
        between_samples.append([variant for some in neighbours for variant in some])
    decisions, _ = _with_others(decisions, between_samples, verdicts)
    return decisions


class _Verdicts:
    """The verdicts on all the cases that have been judged so far.

    Args:
        peaks: those that are wanted. None if no results are to be reported.
    """

    def __init__(self, peaks: Sequence[Peak] | None, progress: Progress, mapper: Mapper) -> None:
        self._peaks = peaks
        self._progress = progress
        self._mapper = mapper
        self._by_case: dict[Case, Judged] = {}
        self._exact: set[Case] = set()
        self._done = 0

    def __getitem__(self, case: Case) -> Judged:
        return self._by_case[case]

    def add_exact(self, cases: Iterable[Case]) -> None:
        """Judge some cases whose results may be reported."""
        if self._peaks is None:
            self.add_rough(cases)
            return
        new = [case for case in dict.fromkeys(cases) if case not in self._exact]
        self._exact.update(new)
        self._add(new, partial(judge_each, peaks=self._peaks, exact_trials=False))

    def add_rough(self, cases: Iterable[Case]) -> None:
        """Judge some cases of which only the speeds and the cautions are wanted."""
        new = [case for case in dict.fromkeys(cases) if case not in self._by_case]
        self._add(new, judge_roughly)

    def is_close_call(self, case: Case) -> bool:
        """Whether a case holds only narrowly at the speed that it allows."""
        verdict = self[case]
        if isinstance(verdict, InputError):
            return False
        holding: CheckResults = verdict.allowed.holding or verdict.results
        return _CLOSE_TO_LIMIT < holding.worst_ratio <= 1

    def is_at_its_limit(self, case: Case) -> bool:
        """Whether a case holds at its own speed by no more than a rounding error."""
        verdict = self[case]
        return isinstance(verdict, Verdict) and FULLY_USED < verdict.results.worst_ratio <= 1

    def _add(self, cases: Sequence[Case], judge: Judge) -> None:
        chunks = _chunks(cases)
        total = self._done + len(cases)
        for chunk, judged in zip(chunks, self._mapper(judge, chunks), strict=True):
            self._by_case.update(zip(chunk, judged, strict=True))
            self._done += len(chunk)
            self._progress(self._done, total)


def _up_to_first_fault(place: Variants, verdicts: _Verdicts) -> Variants:
    """A place with only its first variants, if one of them cannot be solved, and so closes it.

    A broken rail among other damage may lift without end, and it takes seconds to find that out.
    """
    doubtful = [each for each in place.wholes if _is_break_among_damage(each.case)]
    tried = 0
    while len(doubtful) > _FEW_VARIANTS and tried < len(doubtful):
        tried = 2 * tried + 1
        variants = doubtful[:tried]
        verdicts.add_rough(each.case for each in variants)
        if any(isinstance(verdicts[each.case], InputError) for each in variants):
            # The parts with one defect are quick, and still say whether a limit is exceeded.
            return Variants(
                variants, [each for each in place.others if len(each.case.defects) == 1]
            )
    return place


def _is_break_among_damage(case: Case) -> bool:
    return len(case.defects) > 1 and bool(case.defects_of(Break))


def _on_wholes(places: Sequence[Variants], verdicts: _Verdicts) -> list[Decision]:
    """Of several wholes, rough runs show which can be the worst. Only those are solved exactly."""
    several = [place.wholes for place in places if len(place.wholes) > 1]
    alone = [place.wholes[0].case for place in places if len(place.wholes) == 1]
    verdicts.add_exact(alone)
    verdicts.add_rough(variant.case for wholes in several for variant in wholes)
    verdicts.add_exact(case for wholes in several for case in _may_be_worst(wholes, verdicts))

    decisions = []
    for place in places:
        decisions.append(decide([Decision.on(each, verdicts[each.case]) for each in place.wholes]))
    return decisions


def _may_be_worst(wholes: Sequence[Variant], verdicts: _Verdicts) -> list[Case]:
    ratios = {}
    for variant in wholes:
        verdict = verdicts[variant.case]
        if isinstance(verdict, InputError):
            return []
        ratios[variant.case] = verdict.results.worst_ratio
    least = max(ratios.values()) / (1 + ROUGH_ERROR)
    return [case for case, ratio in ratios.items() if ratio >= least]


def _with_others(
    decisions: Sequence[Decision], others: Sequence[Sequence[Variant]], verdicts: _Verdicts
) -> tuple[list[Decision], list[list[Variant]]]:
    """Each decision with some further variants, and those of them that hold only narrowly."""
    trials = []
    for decision, variants in zip(decisions, others, strict=True):
        trials.append(_trials(variants, decision))
    verdicts.add_rough(case for of_place in trials for case in of_place.values())

    # A speed step must hold with a margin for rounding, which a case's own speed does not need.
    for of_place in trials:
        for variant, case in of_place.items():
            if verdicts.is_at_its_limit(case):
                of_place[variant] = variant.case
    verdicts.add_rough(case for of_place in trials for case in of_place.values())

    decided, close_calls = [], []
    for decision, of_place in zip(decisions, trials, strict=True):
        found = [_on_trial(each, case, verdicts[case]) for each, case in of_place.items()]
        decided.append(decide([decision], found) if found else decision)
        close_calls.append(
            [each for each, case in of_place.items() if verdicts.is_close_call(case)]
        )
    return decided, close_calls


def _trials(variants: Sequence[Variant], so_far: Decision) -> dict[Variant, Case]:
    """The case to judge for each variant that can still change a decision.

    Once a place is exceeded, all that matters is whether a variant holds at the speed to post. So
    it is tried there, unless its results at its own speed could raise a caution.
    """
    trials = {}
    for variant in variants:
        case = variant.case
        can_be_slowed = so_far.is_exceeded and not cautions.depend_on_results(case)
        if not can_be_slowed or so_far.speed is None or case.speed is None:
            trials[variant] = case
        elif so_far.speed > 0:
            trials[variant] = case.at_speed(trial_speed(so_far.speed, case.speed))
    return trials


def _on_trial(variant: Variant, tried: Case, verdict: Judged) -> Decision:
    decision = Decision.on(variant, verdict)
    if tried.speed == variant.case.speed:
        return decision
    when_slowed = cautions.any_of([decision.raised, decision.raised_when_slowed])
    return replace(decision, raised=[], raised_when_slowed=when_slowed)


def _chunks(cases: Sequence[Case]) -> list[list[Case]]:
    """The cases in chunks, so that those that can be solved together come together."""
    alike: dict[Hashable, list[Case]] = {}
    for case in cases:
        alike.setdefault((_pattern_of(case), case.speed), []).append(case)

    chunks: list[list[Case]] = []
    # The longest voids take longest. They start first, so that no worker ends long after the rest.
    for similar in sorted(alike.values(), key=_hanging_count, reverse=True):
        similar.sort(key=lambda case: (case.track.spacing, case.track.K))
        for start in range(0, len(similar), _CHUNK):
            part = similar[start : start + _CHUNK]
            if chunks and len(chunks[-1]) + len(part) <= _CHUNK:
                chunks[-1] += part
            else:
                chunks.append(part)
    return chunks


def _pattern_of(case: Case) -> Hashable:
    try:
        return case.layout.pattern
    except InputError:  # its defects exclude each other, which its verdict will say
        return None


def _hanging_count(similar: Sequence[Case]) -> int:
    return sum(len(defect.gaps) for defect in similar[0].defects_of(Hanging))
