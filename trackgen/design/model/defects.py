"""The kinds of defect. Each is a dataclass whose fields are its keys in a case file."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Annotated, ClassVar

from trackgen.design.model import measures
from trackgen.design.model.defect_layout import DefectLayout
from trackgen.design.model.parameters import Parameter
from trackgen.design.model.quantities import ANGLE, JOINT_STIFFNESS, LENGTH, POSITION, STIFFNESS
from trackgen.errors import InputError, Message
from trackgen.inputs.units import Measure

_DIP = Measure(Message("a_dip"), "15 mrad", 0, 0.2)
_LOCAL_STIFFNESS = Parameter(
    "D_n", STIFFNESS, measures.STIFFNESS, usual=(0, 2000), name="soft_stiffness"
)
_STIFFNESS_FROM_THERE = replace(_LOCAL_STIFFNESS, usual=(5, 2000))
# No gauge reads a gap under 0.1 mm, so a smaller one was most likely measured in another unit.
_GAP = Parameter("δ", LENGTH, measures.GAP, usual=(0.1, 50))


class Defect(ABC):
    """One `[[defect]]` of a case, in SI units. Its description is in the words, under [defects]."""

    kind: ClassVar[str]
    mark: ClassVar[str] = ""  # how a sketch draws it, if not as a sound sleeper

    @abstractmethod
    def apply(self, layout: DefectLayout) -> None:
        """Make the change in the track."""


@dataclass(frozen=True)
class SleeperDefect(Defect):
    """A defect of some sleepers. Sleeper n lies at n times the spacing."""

    sleeper: tuple[int, ...]


@dataclass(frozen=True)
class RailDefect(Defect):
    """A defect at one point of the rail."""

    at: Annotated[float, Parameter("x", POSITION, measures.POSITION, usual=(-120, 120))]


@dataclass(frozen=True)
class Failed(SleeperDefect):
    """Sleepers that carry nothing."""

    kind = "failed"
    mark = "failed"

    def apply(self, layout: DefectLayout) -> None:
        for number in self.sleeper:
            layout.fail(number)


@dataclass(frozen=True)
class Soft(SleeperDefect):
    """Sleepers with a stiffness of their own, which may be above the track's too."""

    kind = "soft"
    mark = "soft"

    stiffness: Annotated[float, _LOCAL_STIFFNESS]

    def apply(self, layout: DefectLayout) -> None:
        for number in self.sleeper:
            layout.set_stiffness(number, self.stiffness)


@dataclass(frozen=True)
class Transition(SleeperDefect):
    """A change of D, as at a bridge: from one sleeper on, up to the next change or without end."""

    kind = "transition"

    stiffness: Annotated[float, _STIFFNESS_FROM_THERE]

    def __post_init__(self) -> None:
        if len(self.sleeper) > 1:
            raise InputError(
                "sleeper is where a transition begins, so it is one number; to grade the"
                " stiffness, give a transition for each step"
            )
        if not self.stiffness:
            raise InputError(
                "stiffness must be more than 0, since a transition runs on without end"
            )

    def apply(self, layout: DefectLayout) -> None:
        layout.change_stiffness_from(self.sleeper[0], self.stiffness)


@dataclass(frozen=True)
class Hanging(SleeperDefect):
    """Sleepers that bear only after they have sunk by a gap. `gap` may have one for each."""

    kind = "hanging"
    mark = "hanging"

    gap: Annotated[float | tuple[float, ...], _GAP]

    def __post_init__(self) -> None:
        if len(self.gaps) != len(self.sleeper):
            raise InputError(
                f"gap is a list of {len(self.gaps)}, but sleeper names {len(self.sleeper)};"
                " give one gap for each sleeper, or a single gap that is not a list"
            )

    @property
    def gaps(self) -> tuple[float, ...]:
        """The gap under each sleeper, in m."""
        if isinstance(self.gap, tuple):
            return self.gap
        return (self.gap,) * len(self.sleeper)

    def apply(self, layout: DefectLayout) -> None:
        for number, gap in zip(self.sleeper, self.gaps, strict=True):
            layout.hang(number, gap)


@dataclass(frozen=True)
class Shifted(SleeperDefect):
    """Sleepers that are out of place along the rail."""

    kind = "shifted"

    by: Annotated[float, Parameter("Δx", LENGTH, measures.POSITION, usual=(-400, 400))]

    def apply(self, layout: DefectLayout) -> None:
        for number in self.sleeper:
            layout.shift(number, self.by)


@dataclass(frozen=True)
class Joint(RailDefect):
    """An elastic hinge in the rail. A stiffness of 0 is a pin.

    Attributes:
        dip: the total angle between the unloaded rail ends, from which the impact is found.
    """

    kind = "joint"
    mark = "hinge"

    stiffness: Annotated[
        float,
        Parameter(
            "k", JOINT_STIFFNESS, measures.JOINT_STIFFNESS, usual=(10, 1e6), name="joint_stiffness"
        ),
    ]
    dip: Annotated[float | None, Parameter("θ", ANGLE, _DIP, usual=(1, 50))] = None

    def apply(self, layout: DefectLayout) -> None:
        flexibility = math.inf
        if self.stiffness:
            flexibility = layout.track.rail.EI / layout.track.spacing / self.stiffness
        layout.cut(self.at, zeta=flexibility)


@dataclass(frozen=True)
class Break(RailDefect):
    """A break in the rail, which passes neither moment nor shear."""

    kind = "break"
    mark = "break"

    def apply(self, layout: DefectLayout) -> None:
        layout.cut(self.at, broken=True)


KINDS: tuple[type[Defect], ...] = (Failed, Soft, Hanging, Shifted, Joint, Break, Transition)
