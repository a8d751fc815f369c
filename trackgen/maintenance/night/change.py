"""A change in a speed to post, from one edition to the next."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from trackgen.design.model.groups import Group
from trackgen.maintenance.night.causes import Cause

# If no input differs, only the program can have changed a speed.
NEW_RELEASE = "no input differs, but the release of trackgen does"


class Subject(NamedTuple):
    """The case, rule or line that a change is in.

    Attributes:
        labels: the names of the form and the train that it is for, if the file has several.
    """

    kind: str
    id: str
    in_mph: bool
    labels: tuple[str, ...] = ()


class CellName(NamedTuple):
    """One cell of a rule: a damage, and a value of D in N/m."""

    group: Group
    stiffness: float


@dataclass(frozen=True)
class Change:
    """What changed, and why. A speed is None where none can be given."""

    subject: Subject
    what: str | CellName
    speed_before_kmh: float | None
    speed_after_kmh: float | None
    causes: Sequence[Cause]

    @property
    def is_relief(self) -> bool:
        """Whether trains may now run faster."""
        before, after = self.speed_before_kmh, self.speed_after_kmh
        return before is not None and after is not None and after > before
