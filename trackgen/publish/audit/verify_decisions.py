"""Check the cases, rules and lines of a built edition by computing them again."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from trackgen.design.check.solve import solve
from trackgen.design.check.verdict import in_kmh
from trackgen.design.check.worst_of import judge_worst
from trackgen.design.model.case import Case
from trackgen.design.model.defects import Failed, Hanging
from trackgen.design.model.groups import cases_with
from trackgen.errors import InputError
from trackgen.maintenance.rules.rule import find_rule
from trackgen.publish.decisions.stored import Record, StoredDecisions, StoredLine, StoredRule
from trackgen.reference import moving_load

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
    names = [f"case {id}" for id in stored.cases]
    cases = [each.case for each in stored.cases.values()]
    faults = _verdict_faults(names, cases, [each.record for each in stored.cases.values()])
    for id, rule in stored.rules.items():
        faults += [f"rule {id}: {fault}" for fault in _rule_faults(rule)]
    for id, line in stored.lines.items():
        faults += [f"line {id}: {fault}" for fault in _line_faults(line)]
    return faults


def _rule_faults(rule: StoredRule) -> list[str]:
    cells = find_rule(rule.scope).records()
    if len(cells) != len(rule.cells):
        return ["its cells are not those that the manifest describes"]
    faults = []
    for number, (published, computed) in enumerate(zip(rule.cells, cells, strict=True), 1):
        faults += _differences(f"row {number}", published, computed)

    runs = [group for group in rule.scope.groups if group.count]
    if runs:
        faults += _sampling_faults(cases_with(rule.scope.case, [(0, runs[-1])]))
    return faults


def _line_faults(line: StoredLine) -> list[str]:
    cases = [line.case_at(site) for site in line.sites]
    names = [site["name"] for site in line.sites]
    return _verdict_faults(names, cases, line.sites) + _sampling_faults(cases)


def _verdict_faults(
    names: Sequence[str], cases: Sequence[Case], records: Sequence[Record]
) -> list[str]:
    faults = []
    verdicts = judge_worst([[case] for case in cases])
    for name, record, verdict in zip(names, records, verdicts, strict=True):
        if isinstance(verdict, InputError):
            faults.append(f"{name}: {verdict}")
            continue
        governing = verdict.results.governing
        computed = {
            "utilisation": governing and governing.ratio,
            "speed_allowed_kmh": in_kmh(verdict.allowed.speed),
        }
        faults += _differences(name, record, computed)
    return faults


def _differences(name: str, published: Record, computed: Mapping[str, Any]) -> list[str]:
    faults = []
    for key in ("speed_allowed_kmh", "utilisation"):
        was, now = published[key], computed[key]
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
        (results,) = solve([replace(case, track=replace(case.track, shear_stiffness=None))])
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
