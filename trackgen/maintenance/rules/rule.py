"""A maintenance rule: the speed to post for each damage and each D."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Any

from trackgen.design.check.decision import Decision, decide
from trackgen.design.check.variant import Variant, stiffness_samples
from trackgen.design.check.worst_of import Variants, decide_each
from trackgen.design.model.case import Case
from trackgen.design.model.groups import Group, cases_with
from trackgen.design.model.quantities import (
    ANGLE,
    JOINT_STIFFNESS,
    LENGTH,
    STIFFNESS,
    in_kmh,
    in_si_unit,
)
from trackgen.design.model.speed_rules import SAME_SPEED
from trackgen.maintenance.rules.scope import RuleScope
from trackgen.progress import Progress, no_progress


@dataclass(frozen=True, eq=False)
class RuleCell:
    """One damage at one D.

    Attributes:
        own: the decision on exactly that damage.
        decision: that on all damage up to it. Its results are those of `own`.
        to_next: likewise, for every D from this one to the rule's next. None for the last.
    """

    group: Group
    stiffness: float
    own: Decision
    decision: Decision
    to_next: Decision | None

    @property
    def speed(self) -> float:
        """The speed to post, in m/s."""
        return speed_of(self.decision)

    @property
    def is_set_by_smaller(self) -> bool:
        """Whether some smaller damage needs a lower speed than this one itself."""
        return self.speed < speed_of(self.own) - SAME_SPEED

    @property
    def decisions(self) -> list[Decision]:
        """The decisions that count if D is not known."""
        return [self.decision, self.to_next] if self.to_next else [self.decision]

    def as_dict(self) -> dict[str, Any]:
        """The cell as a row of the DataFrame, the CSV file and the JSON."""
        group, record = self.group, self.decision.record
        return {
            "kind": group.kind,
            "count": group.count,
            "gap_mm": in_si_unit(group.gap, LENGTH),
            "joint_kNm_per_rad": in_si_unit(group.stiffness, JOINT_STIFFNESS),
            "dip_mrad": in_si_unit(group.dip, ANGLE),
            "D_kN_per_mm": in_si_unit(self.stiffness, STIFFNESS),
            "utilisation": record.utilisation,
            "governing": record.governing,
            "speed_allowed_kmh": record.speed_allowed_kmh,
            "speed_allowed_by": record.speed_allowed_by,
            "cautions": record.cautions,
            "speed_to_next_D_kmh": in_kmh(self.to_next.speed) if self.to_next else None,
            "train": self.own.train,
            "form": self.own.listed.case.track.form,
        }


@dataclass(frozen=True, eq=False)
class Rule:
    """The rule for one train on one form of track: for each damage, a cell for each D."""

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

    def decisions_on(self, group: Group) -> list[Decision]:
        """The decisions on a damage that together cover the rule's whole range of D."""
        return [decision for cell in self.rows[group] for decision in cell.decisions]

    def least_speed(self, group: Group) -> float:
        """The speed to post for a damage, in m/s, if D may be anywhere in the rule's range."""
        return min(map(speed_of, self.decisions_on(group)))

    def dips(self) -> set[RuleCell]:
        """The cells after which some D needs a lower speed than they and the next cell give."""
        found = set()
        for row in self.rows.values():
            for cell, following in pairwise(row):
                at_both_ends = min(cell.speed, following.speed)
                if cell.to_next and speed_of(cell.to_next) < at_both_ends - SAME_SPEED:
                    found.add(cell)
        return found

    def records(self) -> list[dict[str, Any]]:
        """A row of plain values for each cell."""
        return [cell.as_dict() for cell in self.cells]


def find_rule(scope: RuleScope, progress: Progress = no_progress) -> Rule:
    """Check each damage at each D, and over the range from each D to the next."""
    ranges = [(stiffness, stiffness) for stiffness in scope.stiffnesses]
    ranges += pairwise(scope.stiffnesses)
    places = []
    for group in scope.groups:
        places += [_variants(scope.case, group, low, high) for low, high in ranges]
    decisions = iter(decide_each(places, progress=progress))

    rows = {}
    up_to: dict[Group, list[Decision]] = {}
    for group in scope.groups:
        own = [next(decisions) for _ in ranges]
        # A longer void can be milder than a short one, and a rule must not reward it.
        up_to[group] = []
        for number, decision in enumerate(own):
            smaller = [up_to[each][number] for each in scope.next_smaller(group)]
            up_to[group].append(decide([decision], smaller))
        rows[group] = list(_cells(group, scope.stiffnesses, own, up_to[group]))
    return Rule(scope, rows)


def by_form(rules: Sequence[Rule]) -> list[list[Rule]]:
    """The rules of one file, with those of each form's trains together."""
    return [list(some) for _, some in groupby(rules, lambda rule: rule.case.track.form)]


def records_of(rules: Sequence[Rule]) -> list[dict[str, Any]]:
    """A row of plain values for each cell of each rule."""
    return [record for rule in rules for record in rule.records()]


def speed_of(decision: Decision) -> float:
    """The speed to post, in m/s. A rule's case has a speed and a limit, so there always is one."""
    assert decision.speed is not None
    return decision.speed


def _variants(sound: Case, group: Group, low: float, high: float) -> Variants:
    """A damage over a range of D, in N/m."""
    at_ends: list[Variant] = []
    between: list[Variant] = []
    for stiffness in stiffness_samples(low, high):
        cases = cases_with(sound.with_stiffness(stiffness), [(0, group)])
        variants = at_ends if stiffness in (low, high) else between
        variants += [Variant(case, stiffnesses=(low, high)) for case in cases]
    return Variants(at_ends, between)


def _cells(
    group: Group, stiffnesses: Sequence[float], own: list[Decision], up_to: list[Decision]
) -> Iterator[RuleCell]:
    """Both lists have a decision for each D, and then one for each range between two."""
    to_next = [*up_to[len(stiffnesses) :], None]
    for number, stiffness in enumerate(stiffnesses):
        yield RuleCell(group, stiffness, own[number], up_to[number], to_next[number])
