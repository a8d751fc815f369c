"""A defect as a track inspector describes it, and the defects of a case that it stands for."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from trackgen.design.model.case import Case
from trackgen.design.model.defects import Break, Defect, Failed, Hanging, Joint, Soft

# A break exactly over a sleeper would be a mere pin, so it is put this far beside it, in m.
_BESIDE = 1e-5


@dataclass(frozen=True)
class Group:
    """Some like sleepers in a row, a joint, a break, or sound track. Values are in SI units.

    Attributes:
        kind: "sound", "failed", "hanging", "soft", "joint" or "break".
        count: the number of sleepers.
        stiffness: that of a soft sleeper, or of a joint.
        offset: how far a joint lies past its sleeper, if a list shows that it is not at mid-span.
    """

    kind: str
    count: int | None = None
    gap: float | None = None
    stiffness: float | None = None
    dip: float | None = None
    offset: float | None = None

    @property
    def length(self) -> int:
        """The number of sleepers that it takes up. A joint takes the two that it lies between."""
        if self.kind == "joint":
            return 2
        return self.count or 1

    def defects(self, first: int, spacing: float, break_offset: float) -> list[Defect]:
        """The group on a track.

        Args:
            first: the number of its first sleeper. A joint lies in the span after that.
            spacing: that of the sleepers, in m.
            break_offset: how far from that sleeper a break lies, in m.
        """
        sleepers = tuple(range(first, first + self.length))
        match self.kind:
            case "failed":
                return [Failed(sleepers)]
            case "hanging" if self.gap is not None:
                return [Hanging(sleepers, self.gap)]
            case "soft" if self.stiffness is not None:
                return [Soft(sleepers, self.stiffness)]
            case "joint" if self.stiffness is not None:
                at = first * spacing + self.offset if self.offset else (first + 0.5) * spacing
                return [Joint(at, self.stiffness, self.dip)]
            case "break":
                return [Break(first * spacing + break_offset)]
            case "sound":
                return []
        raise ValueError(f"{self} lacks a size")


SOUND = Group("sound")
BREAK = Group("break")

PlacedGroup = tuple[int, Group]  # with the number of its first sleeper


def cases_with(sound: Case, groups: Sequence[PlacedGroup]) -> list[Case]:
    """The sound case with some groups on its track. Of these cases, the worst counts.

    There is one, unless the rail is broken. Nobody records where in its span a break lies, so it
    is tried in each place where it can be worst.
    """
    spacing = sound.track.spacing
    cases = []
    for offset in _break_offsets(sound, groups):
        defects = []
        for first, group in groups:
            defects += group.defects(first, spacing, offset)
        cases.append(replace(sound, defects=tuple(defects)))
    return cases


def _break_offsets(sound: Case, groups: Sequence[PlacedGroup]) -> list[float]:
    """How far from its nearest sleeper a break is tried, in m.

    On sound track it is worst just beside a sleeper, where the other end overhangs a whole span.
    Among other damage, that sleeper may not bear, so mid-span is tried too.
    """
    if all(group.kind != "break" for _, group in groups):
        return [0.0]
    if len(groups) > 1:
        half_span = sound.track.spacing / 2
        return [_BESIDE, -_BESIDE, half_span, -half_span]
    if sound.traffic.vehicle.symmetrical:
        return [_BESIDE]
    return [_BESIDE, -_BESIDE]
