"""Whether a site lies at a change of track, as at the end of a bridge or a curve.

A site is solved on uniform track. At a transition the first stiff sleeper takes more load than on
either uniform track, and how much depends on just where it lies, which no list says. Damage also
sheds its load on sleepers and rail beyond its own section, whose limits may be lower.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from operator import attrgetter

from trackgen.design.model.case import Case
from trackgen.design.model.dynamic import Chinese
from trackgen.maintenance.line.site_stiffness import SOFTENS, damage_test
from trackgen.maintenance.line.sites import Site, end_of
from trackgen.maintenance.line.surroundings import Surroundings
from trackgen.maintenance.lists.records import (
    A_CHANGE_OF_D,
    BOTH_RAILS,
    RAIL_NAMES,
    ListedDefect,
    TrackId,
)

# It is our choice. A change acts over a few sleepers, and positions may be a metre out.
_NEAR = 5.0  # m

_strength = attrgetter("track.rail", "track.spacing", "sleeper", "ballast", "subgrade", "limits")


def cautions_of_track(site: Site, surroundings: Sequence[Surroundings]) -> list[str]:
    """The cautions that come from the track round a site, as each train meets it."""
    codes = []
    if any(_has_a_doubtful_curve(site, of_train) for of_train in surroundings):
        codes.append("curve")
    if _is_at_a_transition(site, surroundings[0]):
        codes.append("transition")
    return codes


def _has_a_doubtful_curve(site: Site, surroundings: Surroundings) -> bool:
    """Whether a site's curve only borrows the case's cant, or a worse curve starts beside it."""
    for track in surroundings.possible_tracks(site.on):
        if surroundings.borrows_cant(track, site.start, site.end):
            return True
        for row in site.defects:
            own = surroundings.sound_cases(track, row.start, end_of(row, site.spacing))
            near = surroundings.sound_cases(track, *_length_near(row, site))
            if any(
                max(map(effect, near)) > max(map(effect, own)) for effect in (_curvature, _cant)
            ):
                return True
    return False


def _curvature(case: Case) -> float:
    method = case.traffic.dynamic_factor
    return 1 / method.radius if isinstance(method, Chinese) and method.radius else 0.0


def _cant(case: Case) -> float:
    method = case.traffic.dynamic_factor
    return (method.unbalanced_cant or 0.0) if isinstance(method, Chinese) else 0.0


def _is_at_a_transition(site: Site, surroundings: Surroundings) -> bool:
    """Whether the track's strength, or D on sound track, changes beside a site's damage."""
    is_on_damage = damage_test(site.defects, site.spacing)
    for track, row in product(surroundings.possible_tracks(site.on), site.defects):
        cases = surroundings.sound_cases(track, *_length_near(row, site))
        if any(_strength(case) != _strength(cases[0]) for case in cases[1:]):
            return True
        for values in _on_each_rail(row, track, site, cases, is_on_damage, surroundings):
            if values and max(values) > A_CHANGE_OF_D * min(values):
                return True
    return False


def _length_near(row: ListedDefect, site: Site) -> tuple[float, float]:
    """The two ends, in m, of the track on which a change counts for a row."""
    return row.start - _NEAR, end_of(row, site.spacing) + _NEAR


def _on_each_rail(
    row: ListedDefect,
    track: TrackId,
    site: Site,
    cases: Sequence[Case],
    is_on_damage: Callable[[float], bool],
    surroundings: Surroundings,
) -> Iterator[list[float]]:
    """Sets of the values of D, in N/m, that lie near a row and should agree."""
    last = end_of(row, site.spacing)
    start, end = _length_near(row, site)
    own_D = {case.track.form: case.track.stiffness for case in cases}
    for names in RAIL_NAMES:
        if row.rail not in (*names, BOTH_RAILS):
            continue
        values = []
        for form, own in own_D.items():
            readings = surroundings.readings_on(track, names, form)
            values += readings.of_sound_track(start, end, is_on_damage)
            if len(own_D) > 1:
                values += readings.of_defect(start, end) or [own]
            # The damage cannot explain a reading beside it that is softer than those on it.
            on_it = readings.of_defect(site.start, site.end)
            beside = readings.within(row.start - SOFTENS, last + SOFTENS)
            if on_it and beside:
                yield [min(on_it), min(*on_it, *beside)]
        yield values
