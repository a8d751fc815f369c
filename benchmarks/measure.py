"""Timing, and the line that reports a ratio."""

import time
import tracemalloc
from collections.abc import Callable
from operator import itemgetter
from typing import Any, TypeVar

import numpy as np

from trackgen.numerics.arrays import Array

Result = TypeVar("Result")
Timed = tuple[float, Any]


def timed(work: Callable[[], Result], repeats: int = 1) -> tuple[float, Result]:
    """The best time in seconds, and the result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def race(
    one: Callable[[], object], other: Callable[[], object], rounds: int
) -> tuple[Timed, Timed]:
    """Each side's best time, and its result. They take turns, since a machine's speed drifts.

    In its turn, a quick side repeats until it has had a tenth of a second.
    """

    def turn(work: Callable[[], object]) -> Timed:
        seconds, result = timed(work)
        return min([seconds, *(timed(work)[0] for _ in range(int(0.1 / seconds)))]), result

    turns = [(turn(one), turn(other)) for _ in range(rounds)]
    first, second = (min(side, key=itemgetter(0)) for side in zip(*turns, strict=True))
    return first, second


def peak_memory(work: Callable[[], object]) -> float:
    """The most memory that the work holds at once, in bytes."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def require_agreement(ours: Array, theirs: Array, tolerance: float) -> None:
    """A race counts only if both sides get the same answer, relative to its peak."""
    difference = np.abs(ours - theirs).max() / np.abs(ours).max()
    if not difference <= tolerance:
        raise ArithmeticError(f"the two sides differ by {difference:.1e} of the peak")


def report(what: str, one: float, other: float, *, least: float = 0, most: float = np.inf) -> None:
    """Print one over other, beside its target."""
    ratio = one / other
    target = f"≥ {least:g}" if least else f"≤ {most:g}"
    verdict = "met" if least <= ratio <= most else "MISSED"
    print(f"{what:58} {ratio:9.4g}  {target:7} {verdict:6} ({one:.3g} / {other:.3g})", flush=True)
