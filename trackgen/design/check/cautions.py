"""Cautions: the ways in which a case goes beyond what the model can see.

Each has a code. Its sentence, which says what to do, is in the words under [cautions].
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from trackgen.design.check.check_results import CheckResults
from trackgen.design.check.results import LIMITS
from trackgen.design.check.solve import solve_for_limits
from trackgen.design.model import plausibility
from trackgen.design.model.case import Case
from trackgen.design.model.defects import Break, Joint
from trackgen.design.model.dynamic import Chinese
from trackgen.design.model.quantities import KMH
from trackgen.design.model.speed_rules import SAME_SPEED
from trackgen.errors import InputError, Notice

CODES = (
    "break",
    "joint-impact",
    "buckling",
    "curve",
    "lift-off",
    "overlap",
    "deflection",
    "high-speed",
    "unusual-input",
    "unlimited",
    "shorter-void",
    "assumed",
    "transition",
    "unchecked-nearby",
    "unread",
    "sound-track",
    "to-lift",
)

LIGHT_TRACK = 800.0  # N on one rail seat: timber sleepers, the lightest usual track
DEEP_DEFLECTION = 6e-3  # m; our choice
HIGH_SPEED = 160 * KMH  # our choice: above it, statics is too far from the truth at a defect
CURVE_SPEED = 4.3  # times the root of the radius in m, gives the usual top speed in km/h


def raised_by(solved: Sequence[CheckResults]) -> list[list[str]]:
    """For each case's results, the codes of the cautions that it raises, accepted or not."""
    lift_off = _fail_with_lift_off(solved)
    codes = []
    for results, fails_with_lift_off in zip(solved, lift_off, strict=True):
        case = results.case
        raised = {
            "break": bool(case.defects_of(Break)),
            "joint-impact": any(joint.dip is None for joint in case.defects_of(Joint)),
            "buckling": case.track.temperature_rise > 0,
            "curve": _is_doubtful_curve(case),
            "lift-off": fails_with_lift_off,
            "overlap": _fails_with_overlap(results),
            "deflection": _sinks_unchecked(results),
            "high-speed": _is_fast_over_weak_sleepers(case),
            "unusual-input": bool(unusual_inputs(case)),
            "unlimited": bool(unlimited_inputs(case)),
        }
        codes.append([code for code in CODES if raised.get(code)])
    return codes


def depend_on_results(case: Case) -> bool:
    """Whether `lift-off`, `overlap` or `deflection` can arise, which only solving a case shows."""
    limits = case.limits
    return case.track.weight is None or "subgrade" in limits or "deflection" not in limits


def any_of(lists: Iterable[Iterable[str]]) -> list[str]:
    """The codes that are in any of several lists, in their usual order."""
    found = set().union(*lists)
    return [code for code in CODES if code in found]


def unusual_inputs(case: Case) -> list[Notice]:
    """A notice for each input or limit that is outside its usual range."""
    notices = plausibility.of_case(case)
    for limit, value in case.limits.items():
        notices += plausibility.unusual(LIMITS[limit].name, [value])
    return notices


def unlimited_inputs(case: Case) -> list[str]:
    """The keys of the stresses along the rail that count in none of the case's limits."""
    counted_in = {
        "temperature_drop": {"tension"},
        "temperature_rise": {"compression"},
        "braking_stress": {"tension", "compression"},
    }
    unlimited = []
    for key, limits in counted_in.items():
        if case.parameters[key] and limits.isdisjoint(case.limits):
            unlimited.append(key)
    return unlimited


def _is_doubtful_curve(case: Case) -> bool:
    method = case.traffic.dynamic_factor
    if not isinstance(method, Chinese) or method.radius is None:
        return False
    top_speed = CURVE_SPEED * math.sqrt(method.radius) * KMH
    return method.unbalanced_cant is None or method.speed > top_speed + SAME_SPEED


def _sinks_unchecked(results: CheckResults) -> bool:
    is_deep = results.peaks["deflection_max"] > DEEP_DEFLECTION
    return is_deep and "deflection" not in results.case.limits


def _is_fast_over_weak_sleepers(case: Case) -> bool:
    is_fast = case.speed is not None and case.speed > HIGH_SPEED + SAME_SPEED
    return is_fast and bool(case.layout.failed or case.layout.gaps)


def _fails_with_overlap(results: CheckResults) -> bool:
    case = results.case
    if "subgrade" not in case.limits:
        return False
    with_overlap = replace(case, ballast=replace(case.ballast, method="overlap"))
    return "subgrade" in results.holding - CheckResults(with_overlap, results.peaks).holding


def _fail_with_lift_off(solved: Sequence[CheckResults]) -> list[bool]:
    """For each case, whether a limit holds only because its sleepers are taken not to lift."""
    light_cases = {}
    for number, results in enumerate(solved):
        case = results.case
        if case.track.weight is None and results.governing and results.holding:
            light_cases[number] = replace(case, track=replace(case.track, weight=LIGHT_TRACK))

    fails = [False] * len(solved)
    cases = list(light_cases.values())
    for number, lifting in zip(light_cases, solve_for_limits(cases), strict=True):
        if isinstance(lifting, InputError):  # the rail would lift without end
            fails[number] = True
        else:
            fails[number] = not solved[number].holding <= lifting.holding
    return fails
