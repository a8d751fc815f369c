"""The verdicts on many places in a track, each of which may stand for several cases.

A site on a line has two rails, may lie in two sections, and may have a break whose place in its
span is not known. Each of these is a case, and the worst of them counts.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from functools import partial

from trackgen.design.check import cautions
from trackgen.design.check.check_results import limited_peaks
from trackgen.design.check.terms import Peak
from trackgen.design.check.verdict import Verdict, judge_each
from trackgen.design.model.case import Case
from trackgen.design.model.speed_rules import SAME_SPEED
from trackgen.errors import InputError
from trackgen.progress import Progress, no_progress

Outcome = Verdict | InputError
# The built-in `map`, or one that shares the calls among several cores.
Mapper = Callable[
    [Callable[[list[Case]], list[Outcome]], list[list[Case]]], Iterable[list[Outcome]]
]

_CHUNK = 128  # cases; enough for their trials at lower speeds to fill batches too


def judge_worst(
    places: Sequence[Sequence[Case]],
    peaks: Sequence[Peak] = (),
    progress: Progress = no_progress,
    mapper: Mapper = map,
) -> list[Outcome]:
    """For each place, the worst verdict on its cases, or else why one of them cannot be solved.

    Args:
        peaks: those that are wanted. By default, only those that the limits need.
        progress: is told how many of the cases have been judged.
    """
    cases = [case for place in places for case in place]
    chunks = _chunks(cases)
    judge = partial(judge_each, peaks=peaks or limited_peaks(cases), exact_trials=False)

    outcomes: dict[int, Outcome] = {}
    progress(0, len(cases))
    for chunk, judged in zip(chunks, mapper(judge, chunks), strict=True):
        outcomes.update(zip(map(id, chunk), judged, strict=True))
        progress(len(outcomes), len(cases))
    return [_worst([outcomes[id(case)] for case in place]) for place in places]


def is_restricted(verdict: Verdict) -> bool:
    """Whether the speed to post is below the case's own."""
    allowed, own = verdict.allowed.speed, verdict.case.speed
    return allowed is not None and (own is None or allowed < own - SAME_SPEED)


def urgency(verdict: Verdict) -> tuple[bool, bool, float, float]:
    """A key that sorts breaks first, then restrictions from the slowest, and then the rest.

    Ties go by falling utilisation.
    """
    restricted = is_restricted(verdict)
    speed = (verdict.allowed.speed or 0.0) if restricted else 0.0
    return "break" not in verdict.raised, not restricted, speed, -verdict.results.worst_ratio


def _chunks(cases: Sequence[Case]) -> list[list[Case]]:
    """The cases in chunks, so that those that can be solved together come together."""
    alike: dict[Hashable, list[Case]] = {}
    for case in cases:
        alike.setdefault((case.layout.pattern, case.speed), []).append(case)

    chunks: list[list[Case]] = []
    # The longest voids take longest. They start first, so that no worker ends long after the rest.
    for similar in sorted(alike.values(), key=_hanging_count, reverse=True):
        similar.sort(key=lambda case: case.track.stiffness)
        for start in range(0, len(similar), _CHUNK):
            part = similar[start : start + _CHUNK]
            if chunks and len(chunks[-1]) + len(part) <= _CHUNK:
                chunks[-1] += part
            else:
                chunks.append(part)
    return chunks


def _hanging_count(similar: Sequence[Case]) -> int:
    return len(similar[0].layout.gaps)


def _worst(outcomes: Sequence[Outcome]) -> Outcome:
    """The most urgent verdict, with the cautions of them all."""
    verdicts = []
    for outcome in outcomes:
        if isinstance(outcome, InputError):
            return outcome
        verdicts.append(outcome)
    return replace(
        min(verdicts, key=urgency),
        raised=cautions.any_of(verdict.raised for verdict in verdicts),
        raised_when_slowed=cautions.any_of(verdict.raised_when_slowed for verdict in verdicts),
    )
