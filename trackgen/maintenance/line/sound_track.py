"""The check of a line's undamaged track: each section under each train."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise, product

from trackgen.design.check.check_results import CheckResults, limited_peaks
from trackgen.design.check.solve import solve_each
from trackgen.design.check.variant import Variant
from trackgen.design.check.worst_of import Variants
from trackgen.design.model.case import Case
from trackgen.errors import InputError
from trackgen.maintenance.line.sites import Site
from trackgen.maintenance.line.surroundings import Surroundings, just_inside
from trackgen.maintenance.lists.records import (
    EVERY_TRACK,
    RAIL_NAMES,
    Extent,
    LineRecords,
    ListRecord,
    TrackId,
)

_FAR = 1e8  # m; beyond any position that a list can have


@dataclass(frozen=True, eq=False)
class SoundLength:
    """A length of undamaged track under one train.

    Attributes:
        extent: it is infinite at an end that no list gives.
        case: the one, on any of its forms and at its lowest or highest D, that uses most.
        results: those of that case. None if it cannot be solved.
    """

    extent: Extent
    case: Case
    results: CheckResults | None

    @property
    def utilisation(self) -> float:
        """That of the governing limit. It is infinite if the rail would lift without end."""
        return self.results.worst_ratio if self.results else math.inf

    @property
    def governing(self) -> str | None:
        """The key of the limit that is used most."""
        governing = self.results and self.results.governing
        return governing.limit if governing else None

    @property
    def is_exceeded(self) -> bool:
        """Whether a limit is exceeded."""
        return self.results is None or not self.results.passed


def check_sound_track(records: LineRecords, trains: Sequence[Surroundings]) -> list[SoundLength]:
    """Check each section, and each length that none covers, under each train.

    A length to which no limit applies is left out.
    """
    trials = []
    for extent in _lengths(records, trains[0]):
        trials += [(extent, _cases(extent, train)) for train in trains]
    cases = list(dict.fromkeys(case for _, some in trials for case in some if case.limits))
    solved = dict(zip(cases, solve_each(cases, limited_peaks(cases)), strict=True)) if cases else {}

    worst = []
    for extent, some in trials:
        checked = []
        for case in filter(solved.__contains__, some):
            outcome = solved[case]
            results = None if isinstance(outcome, InputError) else outcome
            if results is None or results.governing:
                checked.append(SoundLength(extent, case, results))
        if checked:
            worst.append(max(checked, key=lambda each: each.utilisation))
    return worst


def sound_variants(site: Site, surroundings: Surroundings) -> Variants:
    """The cases that a site may be once all of it is repaired, for one train."""
    cases: list[Case] = []
    for track in surroundings.possible_tracks(site.on):
        sound_cases = surroundings.sound_cases(track, site.start, site.end)
        for sound, rail in product(sound_cases, RAIL_NAMES):
            readings = surroundings.readings_on(track, rail, sound.track.form)
            stiffnesses = readings.of_defect(site.start, site.end)
            if not readings.speak_for(site.start, site.end):
                stiffnesses.append(sound.track.stiffness)
            cases += _at_both_ends(sound, stiffnesses)
    return Variants([Variant(case) for case in dict.fromkeys(cases or sound_cases)])


def _lengths(records: LineRecords, surroundings: Surroundings) -> list[Extent]:
    """The sections, and the lengths between and beyond them that hold a defect or a reading."""
    if not records.sections:
        return [Extent(EVERY_TRACK, -math.inf, math.inf)]
    lengths = [each.extent for each in records.sections if each.end is not None]
    changes: dict[TrackId, set[float]] = {}
    for section in records.sections:
        if section.end is None:
            changes.setdefault(section.on, set()).add(section.start)
    for on, starts in changes.items():
        lengths += [Extent(on, *ends) for ends in pairwise([*sorted(starts), math.inf])]

    listed: list[ListRecord] = [*records.defects, *records.survey]
    for on, start, _ in dict.fromkeys(each.extent for each in listed):
        for track in surroundings.possible_tracks(on):
            gap = surroundings.sections_on(track).gap_at(start)
            if gap:
                lengths.append(Extent(track, *gap))
    return sorted(set(lengths))


def _cases(extent: Extent, surroundings: Surroundings) -> list[Case]:
    start, end = just_inside(max(extent.start, -_FAR), min(extent.end, _FAR))
    cases: list[Case] = []
    for track in surroundings.possible_tracks(extent.on):
        for sound, rail in product(surroundings.sound_cases(track, start, end), RAIL_NAMES):
            readings = surroundings.readings_on(track, rail, sound.track.form)
            stiffnesses = readings.within(extent.start, extent.end)
            if not stiffnesses or not readings.cover(start, end):
                stiffnesses.append(sound.track.stiffness)
            cases += _at_both_ends(sound, stiffnesses)
    return list(dict.fromkeys(cases))


def _at_both_ends(sound: Case, stiffnesses: Sequence[float]) -> Iterator[Case]:
    """Soft track is the worst for the rail, and stiff track for all below it."""
    for stiffness in (min(stiffnesses), max(stiffnesses)):
        with suppress(InputError):  # a reading that suits only an overlapping section's rail
            yield sound.with_stiffness(stiffness)
