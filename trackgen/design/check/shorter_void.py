"""Whether a part of a case's void would be worse than the whole, which raises `shorter-void`."""

from dataclasses import replace

from trackgen.design.check.verdict import Verdict, judge_roughly
from trackgen.design.model.case import Case
from trackgen.design.model.groups import Group, PlacedGroup, cases_with
from trackgen.design.model.parts import Pattern, from_sleeper_zero, merged, stretches
from trackgen.design.model.speed_rules import SAME_SPEED
from trackgen.errors import InputError
from trackgen.numerics.runs import consecutive_runs


def has_worse_part(whole: Verdict) -> bool:
    """Whether a part of a void would need a lower speed, or exceed a limit that holds."""
    if not whole.results.holding and not whole.allowed.speed:
        return False
    return any(_is_worse(part, whole) for part in judge_roughly(parts_of_voids(whole.case)))


def parts_of_voids(case: Case) -> list[Case]:
    """A case for each shorter stretch of a void. Failed sleepers beside a void belong to it."""
    layout = case.layout
    sound = replace(case, defects=())
    parts: dict[tuple[float, Pattern], None] = {}
    for void in consecutive_runs(sorted(layout.gaps.keys() | layout.failed)):
        pattern = merged(_single(case, number) for number in void)
        for part in stretches(pattern):
            if part != pattern and any(group.kind == "hanging" for _, group in part):
                share = layout.regular_share(part[0][0])  # a transition may have changed D there
                parts[share, from_sleeper_zero(part)] = None

    cases = []
    for share, part in parts:
        cases += cases_with(sound.with_stiffness(share * sound.track.stiffness), part)
    return cases


def _single(case: Case, number: int) -> PlacedGroup:
    if number in case.layout.failed:
        return number, Group("failed", 1)
    return number, Group("hanging", 1, case.layout.gaps[number])


def _is_worse(part: Verdict | InputError, whole: Verdict) -> bool:
    if isinstance(part, InputError):
        return True
    if not whole.results.holding <= part.results.holding:
        return True
    if part.allowed.speed is None or whole.allowed.speed is None:
        return False
    return part.allowed.speed < whole.allowed.speed - SAME_SPEED
