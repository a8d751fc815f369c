"""Which of a railway's ceilings on speed apply to a case's defects."""

from collections.abc import Iterable

from trackgen.design.model.case import Case
from trackgen.design.model.defects import SleeperDefect
from trackgen.design.model.speed_rules import Ceiling
from trackgen.numerics.runs import consecutive_runs

_SAME_GAP = 1e-12  # m: gaps that differ by less are one gap, written in two units


def lowest_ceiling(case: Case) -> Ceiling | None:
    """The slowest of the ceilings that apply, if any does."""
    applying = [ceiling for ceiling in case.speed_rules.ceilings if _applies(ceiling, case)]
    if case.speed_rules.in_force:
        applying.append(case.speed_rules.in_force)
    return min(applying, key=lambda ceiling: ceiling.speed, default=None)


def _applies(ceiling: Ceiling, case: Case) -> bool:
    if ceiling.kind == "hanging":
        return _applies_to_void(ceiling, case)
    defects = [defect for defect in case.defects if defect.kind == ceiling.kind]
    if ceiling.kind == "failed":
        sleepers = case.layout.failed
    elif ceiling.count is None:
        return bool(defects)
    else:
        sleepers = set()
        for defect in defects:
            if isinstance(defect, SleeperDefect):
                sleepers.update(defect.sleeper)
    return any(len(row) >= (ceiling.count or 1) for row in _rows(sleepers))


def _applies_to_void(ceiling: Ceiling, case: Case) -> bool:
    """A failed sleeper beside hanging ones lengthens their row, since it bears even less.

    For a ceiling on several in a row it also meets any gap. Otherwise a void whose deepest sleeper
    fails would come under neither this ceiling nor its twin on failed sleepers.
    """
    gaps = case.layout.gaps
    count = ceiling.count or 1
    for row in _rows(gaps.keys() | case.layout.failed):
        its_gaps = [gaps[number] for number in row if number in gaps]
        if not its_gaps or len(row) < count:
            continue
        has_failed = len(its_gaps) < len(row)
        if max(its_gaps) >= (ceiling.gap or 0) - _SAME_GAP or (has_failed and count > 1):
            return True
    return False


def _rows(sleepers: Iterable[int]) -> list[list[int]]:
    """The sleepers, parted into rows of adjacent ones."""
    return consecutive_runs(sorted(sleepers))
