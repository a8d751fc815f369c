"""The working of the example of a bogie over a failed sleeper: where its wheels must stand."""

from collections.abc import Sequence
from typing import NamedTuple

from trackgen.reports.guide.reading import Interpolated, Reader

TABLE = "failed-sleeper"
PEAK_OF_R_NEXT = 0.8  # spacings; for K from 0.005 to 1 the peak lies between 0.72 and 0.86
STEP = 0.2  # spacings, as between the rows near the peak

_DECIMALS = 4  # the reader adds up the coefficients as they are written


class Stand(NamedTuple):
    """One position of a bogie: each wheel's x, and its coefficient on an influence line."""

    x: list[float]
    readings: list[Interpolated]

    @property
    def total(self) -> float:
        """The sum of the coefficients."""
        return sum(round(reading.value, _DECIMALS) for reading in self.readings)

    def __format__(self, spec: str) -> str:
        """Write the sum out, as in "0.4480 - 0.0283 = 0.4197"."""
        terms = " + ".join(f"{reading.value:.{_DECIMALS}f}" for reading in self.readings)
        return f"{terms.replace('+ -', '- ')} = {self.total:.{_DECIMALS}f}"


def for_moment(book: Reader, K: float, wheels: Sequence[float]) -> list[Stand]:
    """Stand each wheel in turn over the failed sleeper. `wheels` are in spacings."""
    stands = []
    for chosen in wheels:
        # The line is symmetrical, and only its positive half is printed.
        distances = [abs(wheel - chosen) for wheel in wheels]
        stands.append(_stand(book, "M", K, distances))
    return stands


def for_seat_load(book: Reader, K: float, wheels: Sequence[float]) -> list[Stand]:
    """Stand each wheel in turn at the peak of the next sleeper's line."""
    stands = []
    for chosen in wheels:
        positions = [wheel - chosen + PEAK_OF_R_NEXT for wheel in wheels]
        stands.append(_stand(book, "R_next", K, positions))
    return stands


def rolled(book: Reader, K: float, stand: Stand) -> Stand:
    """Roll a bogie step by step, for as long as the seat load grows."""
    while True:
        neighbours = []
        for step in (-STEP, STEP):
            neighbours.append(_stand(book, "R_next", K, [x + step for x in stand.x]))
        better = worst(neighbours)
        if better.total <= stand.total:
            return stand
        stand = better


def worst(stands: Sequence[Stand]) -> Stand:
    """Pick the position with the largest sum."""
    return max(stands, key=lambda stand: stand.total)


def _stand(book: Reader, value: str, K: float, positions: list[float]) -> Stand:
    rounded = [round(x, 2) for x in positions]
    return Stand(rounded, [book.on_line(TABLE, value, K, x, count=1) for x in rounded])
