"""A sketch as a list of marks along a beam. `templates/sketch.svg.j2` draws each kind.

Labels are symbols, so one sketch serves every language.
"""

from collections.abc import Iterable
from typing import NamedTuple


class Mark(NamedTuple):
    """Something at a position, or from one position `to` another."""

    kind: str
    at: float
    to: float | None = None
    label: str = ""
    heights: tuple[float, float] = (1, 1)  # of a spread load, at its two ends
    side: int = 1  # of an arrow, on which its label stands: −1 is the left


Sketch = list[Mark]


def each(kind: str, positions: Iterable[float]) -> Sketch:
    """The same mark at several positions."""
    return [Mark(kind, position) for position in positions]


def track(inner: Sketch, first: float, *, wheel: float | None = None, ends: bool = False) -> Sketch:
    """Track whose regular sleepers start at ±`first`, or at +`first` if the rail `ends` at 0."""
    right = [first + step for step in range(4 if first < 2 else 3)]
    left = [] if ends else [-position for position in right if position]
    start, stop = (0 if ends else left[-1] - 0.4), right[-1] + 0.4
    marks = [
        Mark("beam", start, stop),
        *each("endless", [stop] if ends else [start, stop]),
        *each("spring", [*left, *right[:-1]]),
        Mark("spring", right[-1], label="D"),
        Mark("below", right[-2], right[-1], "L"),
        *inner,
    ]
    if wheel is not None:
        marks += [Mark("force", wheel, label="W"), Mark("above", 0, wheel, "xL")]
    return marks
