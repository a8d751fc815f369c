"""The one function that moves trains over tracks, for any number of cases.

Cases that differ only in D, in EI and in the sizes of their gaps are solved together, which is
several times faster than one by one. Checks, design tables, rules and lines all come through here.
"""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import TypeVar

import numpy as np

from trackgen.design.check.check_results import CheckResults, PeakPlace, limited_peaks
from trackgen.design.check.results import PEAKS
from trackgen.design.check.terms import Peak
from trackgen.design.check.vehicle_run import PeakArrays, VehicleRun
from trackgen.design.model.case import Case
from trackgen.errors import InputError
from trackgen.mechanics.moving_load.analysis import ROUGH_ERROR
from trackgen.progress import Progress, no_progress

Result = TypeVar("Result")

_BATCH = 32  # cases; a larger batch is no faster, since its arrays leave the processor's cache


def solve_each(
    cases: Sequence[Case],
    peaks: Sequence[Peak] = PEAKS,
    progress: Progress = no_progress,
    *,
    rough: bool = False,
) -> list[CheckResults | InputError]:
    """Each case's results, in order. A case that cannot be solved gives the reason instead.

    Args:
        peaks: those that are wanted. Each one that is left out saves time.
        progress: is told how far the train has come along each batch's damage.
        rough: whether the peaks may be too small by the share `ROUGH_ERROR`, which saves time too.
    """
    solved: dict[int, CheckResults | InputError] = {}
    alike: dict[tuple[VehicleRun, Hashable], list[int]] = {}
    for number, case in enumerate(cases):
        try:
            run = replace(VehicleRun.of(case, peaks, rough=rough), rigidities=(), stiffnesses=())
            alike.setdefault((run, case.layout.pattern), []).append(number)
        except InputError as error:
            solved[number] = error

    for (run, _), numbers in alike.items():
        # The softest track of a batch sets the length that is modelled, so like K go together.
        numbers.sort(key=lambda number: cases[number].track.K)
        for start in range(0, len(numbers), _BATCH):
            batch = numbers[start : start + _BATCH]
            outcomes = _solve_or_split([cases[number] for number in batch], run, progress)
            solved.update(zip(batch, outcomes, strict=True))
    return [solved[number] for number in range(len(cases))]


def solve(
    cases: Sequence[Case], peaks: Sequence[Peak] = PEAKS, progress: Progress = no_progress
) -> list[CheckResults]:
    """Each case's results, in order. Raises the error of the first that cannot be solved."""
    return all_or_error(solve_each(cases, peaks, progress))


def solve_for_limits(cases: Sequence[Case]) -> list[CheckResults | InputError]:
    """As `solve_each`, but only as exactly as is needed to tell which limits hold.

    Rough results settle most cases. Those that they leave in doubt are solved again.
    """
    peaks = limited_peaks(cases)
    outcomes = solve_each(cases, peaks, rough=True)
    in_doubt = [number for number, outcome in enumerate(outcomes) if _is_close_call(outcome)]
    exact = solve_each([cases[number] for number in in_doubt], peaks)
    for number, outcome in zip(in_doubt, exact, strict=True):
        outcomes[number] = outcome
    return outcomes


def all_or_error(outcomes: Iterable[Result | InputError]) -> list[Result]:
    """The results, if none of them is an error. Otherwise the first error is raised."""
    results = []
    for outcome in outcomes:
        if isinstance(outcome, InputError):
            raise outcome
        results.append(outcome)
    return results


def on_foundation(case: Case) -> CheckResults:
    """A sound case's results by the usual method, which smears the sleepers into a foundation."""
    by_track = VehicleRun.of(case, PEAKS).on_foundation()
    peaks = {}
    for peak in PEAKS:
        if peak.name in by_track:
            peaks[peak.name] = float(by_track[peak.name][-1 if peak.below else 0])
    return CheckResults(case, peaks)


def _is_close_call(outcome: CheckResults | InputError) -> bool:
    """Whether what rough results miss could exceed a limit, or change the one exceeded most."""
    if isinstance(outcome, InputError):
        return False
    for each in outcome.utilisations:
        at_most = each.ratio * (1 + ROUGH_ERROR)
        if each.ratio <= 1 < at_most:
            return True
        if 1 < each.ratio < outcome.worst_ratio < at_most:
            return True
    return False


def _solve_or_split(
    batch: Sequence[Case], run: VehicleRun, progress: Progress
) -> list[CheckResults | InputError]:
    """One case that cannot be solved must not stop the others, so a batch that fails is halved."""
    try:
        return list(_solve_batch(batch, run, progress))
    except InputError as error:
        if len(batch) == 1:
            return [error]
    half = len(batch) // 2
    first = _solve_or_split(batch[:half], run, progress)
    return first + _solve_or_split(batch[half:], run, progress)


def _solve_batch(batch: Sequence[Case], run: VehicleRun, progress: Progress) -> list[CheckResults]:
    """Solve cases of one pattern together. They share `run`, which has no tracks yet."""
    stiffnesses: list[float] = []
    rigidities: list[float] = []
    first_tracks = []
    for case in batch:
        first_tracks.append(len(stiffnesses))
        stiffnesses += case.track.stiffnesses
        rigidities += [case.track.rail.EI] * len(case.track.stiffnesses)

    by_case = [case.layout.closing_forces for case in batch]
    closing_forces = {}
    for sleeper in by_case[0]:
        closing_forces[sleeper] = np.concatenate([forces[sleeper] for forces in by_case])

    run = _remembered(replace(run, rigidities=tuple(rigidities), stiffnesses=tuple(stiffnesses)))
    found = run.over(batch[0].layout.damages(closing_forces), progress)
    pairs = zip(batch, first_tracks, strict=True)
    return [_results_of(case, first_track, run.peaks, found) for case, first_track in pairs]


@lru_cache(maxsize=16)
def _remembered(run: VehicleRun) -> VehicleRun:
    """An equal run from before, if there was one, since that has already solved sound track."""
    return run


def _results_of(
    case: Case, first_track: int, peaks: Sequence[Peak], found: dict[str, PeakArrays]
) -> CheckResults:
    """One case's share of a batch's peaks."""
    last_track = first_track + len(case.track.stiffnesses) - 1
    values, places = {}, {}
    for peak in peaks:
        track = last_track if peak.below else first_track
        value, at, train, turned = found[peak.name]
        if peak.only_if_any and not value[track]:
            continue
        values[peak.name] = float(value[track])
        places[peak.name] = PeakPlace(float(at[track]), float(train[track]), bool(turned[track]))
    return CheckResults(case, values, places)
