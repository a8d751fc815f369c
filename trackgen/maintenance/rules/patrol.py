"""A rule as a patroller needs it: each damage that can be seen, with each train's speed.

A patroller does not know D, so each speed holds from the rule's lowest D to its highest.
"""

from collections.abc import Callable, Hashable, Sequence
from itertools import groupby
from typing import NamedTuple

from trackgen.design.check.decision import one_board
from trackgen.design.model.groups import BREAK, SOUND, Group
from trackgen.maintenance.rules.rule import Rule


class PatrolRow(NamedTuple):
    """Some damages that need the same speeds.

    Attributes:
        largest: the longest of them, with the deepest gap.
        fewest: the count of the shortest. None if they have no count.
    """

    largest: Group
    fewest: int | None = None


def patrol_rows(rules: Sequence[Rule], remark_on: Callable[[Group], Hashable]) -> list[PatrolRow]:
    """The fewest rows that tell apart all that the rules of one form's trains do.

    Args:
        remark_on: gives whatever else is printed in a damage's row, such as its cautions.
    """
    scope = rules[0].scope

    def action(group: Group) -> Hashable:
        return tuple(rule.least_speed(group) for rule in rules), remark_on(group)

    rows = [PatrolRow(SOUND)]
    failed = [Group("failed", count) for count in range(1, scope.failed + 1)]
    for _, alike in groupby(failed, action):
        runs = list(alike)
        rows.append(PatrolRow(runs[-1], runs[0].count))

    def deepest_gaps(count: int) -> list[tuple[float | None, Hashable]]:
        voids = [Group("hanging", count, gap) for gap in scope.gaps]
        return [([*alike][-1].gap, shared) for shared, alike in groupby(voids, action)]

    for gaps, alike_counts in groupby(range(1, scope.hanging + 1), deepest_gaps):
        counts = list(alike_counts)
        rows += [PatrolRow(Group("hanging", counts[-1], gap), counts[0]) for gap, _ in gaps]
    return rows + [PatrolRow(group) for group in (*scope.joints, BREAK)]


def is_restricted(rule: Rule, group: Group) -> bool:
    """Whether a damage slows a rule's train at some D."""
    return any(decision.is_restricted for decision in rule.decisions_on(group))


def board_for_all(rules: Sequence[Rule], group: Group) -> float | None:
    """The one speed to post over a damage that is safe for every train, in m/s."""
    return one_board((rule.least_speed(group), is_restricted(rule, group)) for rule in rules)
