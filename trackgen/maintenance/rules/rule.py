"""A maintenance rule: the speed to post for each damage and each D."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from trackgen.design.check import cautions
from trackgen.design.check.verdict import Verdict, in_kmh
from trackgen.design.check.worst_of import judge_worst
from trackgen.design.model.case import Case
from trackgen.design.model.groups import Group, cases_with
from trackgen.design.model.quantities import ANGLE, JOINT_STIFFNESS, LENGTH, STIFFNESS, in_si_unit
from trackgen.errors import InputError
from trackgen.maintenance.rules.scope import RuleScope
from trackgen.progress import Progress, no_progress


@dataclass(frozen=True, eq=False)
class RuleCell:
    """One damage at one D. Its speed and its cautions hold for all damage up to that.

    Attributes:
        own: the verdict on exactly that damage.
        slowest: the verdict that allows least, among that damage and all that are smaller.
        cautions_when_slowed: those that arise only at the speed to post.
    """

    group: Group
    own: Verdict
    slowest: Verdict
    cautions: Sequence[str]
    cautions_when_slowed: Sequence[str]

    @property
    def speed(self) -> float:
        """The speed to post, in m/s."""
        return _speed_of(self.slowest)

    def as_dict(self) -> dict[str, Any]:
        """The cell as a row of the DataFrame, the CSV file and the JSON."""
        group, governing = self.group, self.own.results.governing
        return {
            "kind": group.kind,
            "count": group.count,
            "gap_mm": in_si_unit(group.gap, LENGTH),
            "joint_kNm_per_rad": in_si_unit(group.stiffness, JOINT_STIFFNESS),
            "dip_mrad": in_si_unit(group.dip, ANGLE),
            "D_kN_per_mm": in_si_unit(self.own.case.track.stiffness, STIFFNESS),
            "utilisation": governing and governing.ratio,
            "governing": governing and governing.limit,
            "speed_allowed_kmh": in_kmh(self.speed),
            "speed_allowed_by": self.slowest.allowed.set_by,
            "cautions": list(self.cautions),
        }


@dataclass(frozen=True, eq=False)
class Rule:
    """A rule's scope, and for each of its damages a cell for each D."""

    scope: RuleScope
    rows: Mapping[Group, Sequence[RuleCell]]

    @property
    def case(self) -> Case:
        """The sound case that it is for."""
        return self.scope.case

    @property
    def cells(self) -> list[RuleCell]:
        """All its cells, row by row."""
        return [cell for row in self.rows.values() for cell in row]

    def least_speed(self, group: Group) -> float:
        """The speed to post for a damage if D is not known, in m/s."""
        return min(cell.speed for cell in self.rows[group])

    def records(self) -> list[dict[str, Any]]:
        """A row of plain values for each cell."""
        return [cell.as_dict() for cell in self.cells]


def find_rule(scope: RuleScope, progress: Progress = no_progress) -> Rule:
    """Check each damage at each D."""
    sound_cases = [scope.case.with_stiffness(stiffness) for stiffness in scope.stiffnesses]
    groups = scope.groups
    places = []
    for group in groups:
        places += [cases_with(sound, [(0, group)]) for sound in sound_cases]
    outcomes = iter(judge_worst(places, progress=progress))

    rows: dict[Group, list[RuleCell]] = {}
    for group in groups:
        rows[group] = []
        for column in range(len(sound_cases)):
            smaller = [rows[each][column] for each in scope.next_smaller(group)]
            rows[group].append(_cell(group, next(outcomes), smaller))
    return Rule(scope, rows)


def _cell(group: Group, own: Verdict | InputError, smaller: Sequence[RuleCell]) -> RuleCell:
    """A longer void can be milder than a short one, and a rule must not reward it."""
    if isinstance(own, InputError):
        raise InputError(f"rules: a cell of the kind {group.kind!r} cannot be solved: {own}")
    slowest = min([own, *(cell.slowest for cell in smaller)], key=_speed_of)
    raised = [own.cautions, *(cell.cautions for cell in smaller)]
    when_slowed = [own.cautions_when_slowed, *(cell.cautions_when_slowed for cell in smaller)]
    return RuleCell(group, own, slowest, cautions.any_of(raised), cautions.any_of(when_slowed))


def _speed_of(verdict: Verdict) -> float:
    assert verdict.allowed.speed is not None  # a rule's case has a speed and a limit
    return verdict.allowed.speed
