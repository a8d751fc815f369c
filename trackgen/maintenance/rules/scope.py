"""What a maintenance rule covers: a sound case, some damage, and some values of D."""

from dataclasses import dataclass

from trackgen.design.model.case import Case
from trackgen.design.model.groups import BREAK, SOUND, Group


@dataclass(frozen=True)
class RuleScope:
    """A case with its `[rules]`, in SI units. The gaps and the stiffnesses ascend.

    Attributes:
        failed: the most failed sleepers in a row.
        hanging: the most hanging sleepers in a row.
    """

    case: Case
    failed: int
    hanging: int
    gaps: tuple[float, ...]
    joints: tuple[Group, ...]
    stiffnesses: tuple[float, ...]

    @property
    def groups(self) -> list[Group]:
        """Each damage, after all those that are smaller."""
        groups = [SOUND]
        for count in range(1, self.failed + 1):
            groups.append(Group("failed", count))
        for count in range(1, self.hanging + 1):
            groups += [Group("hanging", count, gap) for gap in self.gaps]
        return [*groups, *self.joints, BREAK]

    def next_smaller(self, group: Group) -> list[Group]:
        """The damages that are one sleeper shorter, or one gap shallower. Else sound track."""
        if group == SOUND:
            return []
        smaller = []
        if group.count is not None and group.count > 1:
            smaller.append(Group(group.kind, group.count - 1, group.gap))
        if group.gap is not None and group.gap > self.gaps[0]:
            shallower = self.gaps[self.gaps.index(group.gap) - 1]
            smaller.append(Group(group.kind, group.count, shallower))
        return smaller or [SOUND]
