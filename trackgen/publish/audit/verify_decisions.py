"""Check the cases, rules and lines of a built edition by computing them again."""

import math
from collections.abc import Sequence
from dataclasses import replace
from operator import attrgetter
from typing import Any

from trackgen.design.check.decision import OUTCOMES, Decision
from trackgen.design.check.shorter_void import parts_of_voids
from trackgen.design.check.solve import solve_each
from trackgen.design.check.variant import Variant
from trackgen.design.check.worst_of import Variants, decide_each
from trackgen.design.model.case import Case
from trackgen.design.model.defects import Failed, Hanging
from trackgen.design.model.groups import cases_with
from trackgen.errors import InputError
from trackgen.maintenance.line.site_check import SiteChecker
from trackgen.maintenance.lists.records import LineRecords
from trackgen.maintenance.night.records import (
    StoredCell,
    StoredDecisions,
    StoredLine,
    StoredRule,
    StoredSite,
    from_json,
)
from trackgen.maintenance.night.storing import stored_sites
from trackgen.maintenance.rules.rule import find_rule
from trackgen.reference import moving_load

_RESULTS = ("speed_allowed_kmh", "utilisation")
_TOLERANCE = 2e-4  # each of two results is right to 1e-4
# The peaks that the independent method gives, with the size of its unit for each.
_PEAKS = {
    "moment_max": ("moment_max_kNm", 1e3),
    "moment_min": ("moment_min_kNm", 1e3),
    "reaction_max": ("reaction_max_kN", 1e3),
    "deflection_max": ("deflection_max_mm", 1e-3),
}


def decision_faults(stored: StoredDecisions) -> list[str]:
    """A line for each speed or utilisation that is not what its inputs give."""
    faults = []
    decisions = _decide_alone([each.case for each in stored.cases.values()])
    for (id, each), decision in zip(stored.cases.items(), decisions, strict=True):
        faults += _differences(f"case {id}", each.record, decision.record, _RESULTS)
    for id, rule in stored.rules.items():
        faults += [f"rule {id}: {fault}" for fault in _rule_faults(rule)]
    for id, line in stored.lines.items():
        faults += [f"line {id}: {fault}" for fault in _line_faults(line)]
    return faults


def _rule_faults(rule: StoredRule) -> list[str]:
    cells = [from_json(StoredCell, cell) for cell in find_rule(rule.scope).records()]
    if len(cells) != len(rule.cells):
        return ["its cells are not those that the manifest describes"]
    faults = []
    for number, (published, computed) in enumerate(zip(rule.cells, cells, strict=True), 1):
        faults += _differences(f"row {number}", published, computed, _RESULTS)
        if published.speed_to_next_D_kmh is not None:
            faults += _differences(f"row {number}", published, computed, ["speed_to_next_D_kmh"])

    runs = [group for group in rule.scope.groups if group.count]
    if runs:
        faults += _sampling_faults(cases_with(rule.scope.case, [(0, runs[-1])]))
    return faults


def _line_faults(line: StoredLine) -> list[str]:
    sites, lists = line.record.sites, line.lists
    cases = [line.case_at(site) for site in sites]
    faults = _faults_without_lists(sites, cases) if lists is None else _site_faults(line, lists)
    return faults + _sampling_faults(cases)


def _site_faults(line: StoredLine, lists: LineRecords) -> list[str]:
    """Check the line again from its lists, since a stored case may not be its worst."""
    checker = SiteChecker(line.family, lists)
    identity = attrgetter("on", "from_m", "to_m")
    published = sorted(line.record.sites, key=identity)
    computed = sorted(stored_sites(checker.decide(checker.sites).decided, line.case), key=identity)
    if list(map(identity, published)) != list(map(identity, computed)):
        return ["its sites are not those that its lists give"]

    faults = []
    doubtful = []
    for site, again in zip(published, computed, strict=True):
        faults += _differences(site.name, site, again, _RESULTS)
        for name, of_train in again.trains.items():
            faults += _differences(f"{site.name}, {name}", site.of_train(name), of_train, _RESULTS)
        is_milder = OUTCOMES.index(site.verdict) > OUTCOMES.index(again.verdict)
        if is_milder or not set(again.cautions) <= set(site.cautions):
            faults.append(
                f"{site.name}: its verdict or its cautions are milder than its lists give"
            )
        if line.case_at(site) != line.case_at(again):
            doubtful.append((site, again))

    # Of two cases that are equally bad, another machine may pick the other.
    for site, again in doubtful:
        stored, slowest = _decide_alone([line.case_at(site), line.case_at(again)])
        if _differences("", stored.record, slowest.record, _RESULTS):
            faults.append(f"{site.name}: its stored case is not its worst")
    return faults


def _faults_without_lists(sites: Sequence[StoredSite], cases: Sequence[Case]) -> list[str]:
    """Release 1.2.0 kept one case for each site. Its voids' parts are all that can be added."""
    places = []
    for case in cases:
        places.append(Variants([Variant(case)], [Variant(part) for part in parts_of_voids(case)]))
    faults = []
    for site, decision in zip(sites, decide_each(places), strict=True):
        faults += _differences(site.name, site, decision.record, _RESULTS)
    return faults


def _decide_alone(cases: Sequence[Case]) -> list[Decision]:
    return decide_each([Variants([Variant(case)]) for case in cases])


def _differences(name: str, published: object, computed: object, keys: Sequence[str]) -> list[str]:
    faults = []
    for key in keys:
        was, now = getattr(published, key), getattr(computed, key)
        if was is None or now is None:
            same = was is now
        else:
            same = math.isclose(was, now, rel_tol=_TOLERANCE)
        if not same:
            faults.append(f"{name}: {key} is {was}, but {now} when computed again")
    return faults


def _sampling_faults(cases: Sequence[Case]) -> list[str]:
    """Compare one case with the independent method: the first that it can model.

    That is one run of failed or hanging sleepers. It knows no shear, so both sides leave that out.
    """
    for case in cases:
        row = _as_design_row(case)
        if row is None:
            continue
        (results,) = solve_each([replace(case, track=replace(case.track, shear_stiffness=None))])
        if isinstance(results, InputError):  # its speed is then 0, which has been compared
            continue
        independent = moving_load.design(row)
        faults = []
        for name, (key, unit) in _PEAKS.items():
            ours = results.peaks[name] / unit
            if not math.isclose(ours, independent[key], rel_tol=_TOLERANCE):
                faults.append(
                    f"{key} is {ours:.6g}, but {independent[key]:.6g} by the independent method"
                )
        return faults
    return []


def _as_design_row(case: Case) -> dict[str, Any] | None:
    """The case as a row of a design table, if one can describe it."""
    if len(case.defects) != 1 or not isinstance(case.defects[0], Failed | Hanging):
        return None
    defect, track = case.defects[0], case.track
    row = {
        "rail": replace(track.rail, Z_foot=1.0, Z_head=1.0),  # no stress is compared
        "vehicle": case.traffic.vehicle,
        "factor": case.load_factor,
        "spacing_mm": track.spacing * 1e3,
        "D_kN_per_mm": track.stiffness / 1e6,
        "weight_kN": (track.weight or math.inf) / 1e3,
        "count": len(defect.sleeper),
    }
    if isinstance(defect, Hanging):
        row["gap_mm"] = defect.gaps[0] * 1e3
    return row
