"""A rule as a patroller needs it: each damage that can be seen, with each train's speed.

A patroller does not know D, so each speed holds from the rule's lowest D to its highest.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from trackgen.design.check.decision import one_board
from trackgen.design.model.groups import BREAK, SOUND, Group
from trackgen.maintenance.rules.rule import Rule
from trackgen.maintenance.rules.scope import RuleScope

Action = Callable[[Group], Hashable]  # gives all that a damage's row tells a patroller to do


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

    rows = [PatrolRow(SOUND), *_failed_rows(scope, action), *_hanging_rows(scope, action)]
    return rows + [PatrolRow(group) for group in (*scope.joints, BREAK)]


def _failed_rows(scope: RuleScope, action: Action) -> Iterator[PatrolRow]:
    """A row for each range of counts that call for the same action."""
    failed = [Group("failed", count) for count in range(1, scope.failed + 1)]
    for _, alike in groupby(failed, action):
        groups = list(alike)
        yield PatrolRow(groups[-1], groups[0].count)


def _hanging_rows(scope: RuleScope, action: Action) -> Iterator[PatrolRow]:
    """A row for each range of gaps. Counts share their rows if those are all the same."""

    def ranges_of_gaps(count: int) -> list[tuple[float | None, Hashable]]:
        """The deepest gap of each range that calls for one action, with that action."""
        voids = [Group("hanging", count, gap) for gap in scope.gaps]
        ranges = []
        for shared_action, alike in groupby(voids, action):
            deepest = list(alike)[-1]
            ranges.append((deepest.gap, shared_action))
        return ranges

    for ranges, alike_counts in groupby(range(1, scope.hanging + 1), ranges_of_gaps):
        counts = list(alike_counts)
        for gap, _ in ranges:
            yield PatrolRow(Group("hanging", counts[-1], gap), counts[0])


def is_restricted(rule: Rule, group: Group) -> bool:
    """Whether a damage slows a rule's train at some D."""
    return any(decision.is_restricted for decision in rule.decisions_on(group))


def board_for_all(rules: Sequence[Rule], group: Group) -> float | None:
    """The one speed to post over a damage that is safe for every train, in m/s."""
    return one_board((rule.least_speed(group), is_restricted(rule, group)) for rule in rules)
