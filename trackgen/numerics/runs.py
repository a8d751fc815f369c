"""Runs of consecutive whole numbers, such as sleepers in a row."""

from collections.abc import Iterable


def consecutive_runs(numbers: Iterable[int]) -> list[list[int]]:
    """Part whole numbers into runs, in which each is one more than the one before.

    >>> consecutive_runs([1, 3, 4, 8])
    [[1], [3, 4], [8]]
    """
    runs: list[list[int]] = []
    for number in numbers:
        if runs and number == runs[-1][-1] + 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return runs
