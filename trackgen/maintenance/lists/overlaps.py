"""Which of many things along a line lie on a given length of track."""

from collections.abc import Iterable
from typing import Generic, Protocol, TypeVar

import numpy as np

from trackgen.maintenance.lists.records import Extent


class HasExtent(Protocol):
    """Anything that lies somewhere along a line."""

    @property
    def extent(self) -> Extent | None:
        """Where it lies, if that is known."""


Item = TypeVar("Item", bound=HasExtent)


class Overlaps(Generic[Item]):
    """An index of some things by their places. One whose place is not known is left out."""

    def __init__(self, items: Iterable[Item]) -> None:
        self._placed = [(item, item.extent) for item in items if item.extent]
        self._starts = np.array([extent.start for _, extent in self._placed])
        self._ends = np.array([extent.end for _, extent in self._placed])

    def at(self, extent: Extent, margin: float = 0.0) -> list[Item]:
        """Those that overlap a length, or come within a margin of it in m, in their own order."""
        overlap = (self._starts <= extent.end + margin) & (self._ends >= extent.start - margin)
        found = []
        for number in np.flatnonzero(overlap):
            item, own = self._placed[number]
            if own.on.matches(extent.on):
                found.append(item)
        return found
