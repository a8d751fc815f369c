"""The variants of a site: its whole damage and each part, on each rail, section and value of D."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from trackgen import limits
from trackgen.design.check.ceilings import lowest_ceiling
from trackgen.design.check.variant import DamagePart, Variant, stiffness_samples
from trackgen.design.check.worst_of import Variants
from trackgen.design.model.case import Case
from trackgen.design.model.groups import cases_with
from trackgen.design.model.parts import Pattern, from_sleeper_zero, last_sleeper, stretches
from trackgen.design.model.speed_rules import Ceiling
from trackgen.errors import InputError, Message
from trackgen.maintenance.line.placing import Placement, Placer, pattern_of
from trackgen.maintenance.line.site_stiffness import SiteStiffness, StiffnessRange
from trackgen.maintenance.line.sites import Site, end_of
from trackgen.maintenance.line.surroundings import RailReadings, Surroundings
from trackgen.maintenance.lists.records import (
    BOTH_RAILS,
    IN_THE_RAIL,
    RAIL_NAMES,
    ListedDefect,
    TrackId,
)

_IN_PARTS = Message("in_parts")

Rows = tuple[ListedDefect, ...]


class _Damage(NamedTuple):
    """Some damage on one rail, with the rows that it comes from."""

    pattern: Pattern
    rows: Rows
    part: DamagePart | None = None


class _KindOfTrack(NamedTuple):
    """What decides which sleepers a row stands for, and which readings count for it."""

    spacing: float
    form: str


def _kind_of_track(sound: Case) -> _KindOfTrack:
    return _KindOfTrack(sound.track.spacing, sound.track.form)


def site_variants(site: Site, surroundings: Surroundings) -> Variants:
    """Every case that a site may be. Raises an `InputError` if it is too large to be checked."""
    return _SiteVariants(site, surroundings).find()


class _SiteVariants:
    def __init__(self, site: Site, surroundings: Surroundings) -> None:
        self._site = site
        self._surroundings = surroundings
        self._stiffness = SiteStiffness(site, surroundings.defects_among_readings(site.extent))
        # The four pairs of a rail's names mostly have the same rows, and the same readings.
        self._damage_of = cache(self._find_damage)
        self._seen: set[tuple[Case, Pattern, StiffnessRange]] = set()
        self._wholes: list[Variant] = []
        self._parts: list[Variant] = []

    def find(self) -> Variants:
        site = self._site
        for track in self._surroundings.possible_tracks(site.on):
            sound_cases = self._surroundings.sound_cases(track, site.start, site.end)
            for kind in dict.fromkeys(map(_kind_of_track, sound_cases)):
                for rows, readings in self._rails(track, kind.form):
                    for damage in self._damage_of(rows, kind.spacing):
                        self._add(damage, track, kind, readings)
        return Variants(self._with_ceilings(self._wholes), self._parts)

    def _rails(self, track: TrackId, form: str) -> list[tuple[Rows, RailReadings]]:
        """The rows and the readings of each rail that has a defect."""
        rails = []
        for names in RAIL_NAMES:
            rows = tuple(each for each in self._site.defects if each.rail in (*names, BOTH_RAILS))
            if rows:
                rails.append((rows, self._surroundings.readings_on(track, names, form)))
        return list(dict.fromkeys(rails))

    def _find_damage(self, rows: Rows, spacing: float) -> list[_Damage]:
        """The whole of a rail's damage, and then each of its parts."""
        placer = Placer(rows, spacing)
        found = []
        for placement in placer.of_all(self._site.start):
            found.append(_Damage(_within_limits(placement), rows))
        parts: dict[_Damage, None] = {}
        for placement in placer.of_near_rows():
            parts |= dict.fromkeys(_parts_at_last_row(placement))

        longest = _at_their_longest(rows, spacing)
        if longest != rows:  # the site's own results stay those of the damage as listed
            for damage in self._damage_of(longest, spacing):
                pattern = from_sleeper_zero(damage.pattern)
                part = damage.part or DamagePart(pattern, rows[0].position)
                parts[_Damage(pattern, damage.rows, part)] = None
        return [*found, *parts]

    def _add(
        self, damage: _Damage, track: TrackId, kind: _KindOfTrack, readings: RailReadings
    ) -> None:
        """Add the variants of some damage, on each section of that kind which it touches."""
        start, end = self._site.start, self._site.end
        variants, find_ranges = self._wholes, self._stiffness.of_whole
        if damage.part:
            start, end = _ends(damage.rows, kind.spacing)
            variants, find_ranges = self._parts, self._stiffness.of_part
        for sound in self._surroundings.sound_cases(track, start, end):
            if _kind_of_track(sound) != kind:
                continue
            for ground in find_ranges(damage.rows, sound.track, readings):
                identity = (sound, from_sleeper_zero(damage.pattern), ground)
                if not damage.part or identity not in self._seen:
                    self._seen.add(identity)
                    variants += _variants(damage, sound, ground)

    def _with_ceilings(self, wholes: Sequence[Variant]) -> list[Variant]:
        """Put in force the ceiling that the damage under both rails together comes under."""
        if not wholes[0].case.speed_rules.ceilings:
            return list(wholes)
        on_sleepers = [each for each in self._site.defects if each.kind not in IN_THE_RAIL]
        if not on_sleepers:
            return list(wholes)

        rules = {}
        for spacing, case in {each.case.track.spacing: each.case for each in wholes}.items():
            placer = Placer(_at_their_longest(on_sleepers, spacing), spacing)
            placements = [*placer.of_all(self._site.start), *placer.of_near_rows()]
            ceilings: list[Ceiling] = []
            for pattern in dict.fromkeys(map(pattern_of, placements)):
                ceilings += filter(None, map(lowest_ceiling, cases_with(case, pattern)))
            lowest = min(ceilings, key=lambda ceiling: ceiling.speed, default=None)
            rules[spacing] = replace(case.speed_rules, in_force=lowest)

        capped = []
        for variant in wholes:
            case = replace(variant.case, speed_rules=rules[variant.case.track.spacing])
            capped.append(replace(variant, case=case))
        return capped


def _at_their_longest(rows: Sequence[ListedDefect], spacing: float) -> Rows:
    return tuple(row.at_its_longest(spacing) for row in rows)


def _within_limits(placement: Placement) -> Pattern:
    if placement[-1].first > limits.DISTANCE:
        raise InputError(Message("long_site", most=limits.DISTANCE, advice=_IN_PARTS))
    pattern = pattern_of(placement)
    if sum(group.count or 1 for _, group in pattern) > limits.DEFECTS:
        raise InputError(Message("large_site", most=limits.DEFECTS, advice=_IN_PARTS))
    return pattern


def _parts_at_last_row(placement: Placement) -> Iterator[_Damage]:
    """The parts that hold some of the last row. The others were found with an earlier row."""
    for stretch in stretches(pattern_of(placement)):
        first = stretch[0][0]
        last = max(last_sleeper(*placed) for placed in stretch)
        kinds = {group.kind for _, group in stretch}
        within = []
        for row in placement:
            if row.first <= last and row.last >= first and row.group.kind in kinds:
                within.append(row)
        if within[-1] is placement[-1]:
            pattern = from_sleeper_zero(stretch)
            rows = tuple(row.defect for row in within)
            yield _Damage(pattern, rows, DamagePart(pattern, rows[0].position))


def _ends(rows: Rows, spacing: float) -> tuple[float, float]:
    return rows[0].start, max(end_of(row, spacing) for row in rows)


def _variants(damage: _Damage, sound: Case, ground: StiffnessRange) -> Iterator[Variant]:
    rail = next((row.rail for row in damage.rows if row.rail != BOTH_RAILS), "")
    for stiffness in stiffness_samples(ground.low, ground.high):
        is_surveyed = ground.is_surveyed or stiffness != sound.track.stiffness
        for case in cases_with(sound.with_stiffness(stiffness), damage.pattern):
            yield Variant(
                case,
                part=damage.part,
                rail=rail,
                stiffnesses=(ground.low, ground.high),
                is_surveyed=is_surveyed,
                has_D_of_sound_track=ground.is_of_sound_track,
            )
