"""Gaussian elimination for the number types that LAPACK lacks: fractions and long decimals."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import TypeVar

Number = TypeVar("Number", Fraction, Decimal)


def solve_sparse(matrix: Sequence[Mapping[int, Number]], right: Sequence[Number]) -> list[Number]:
    """Solve a square system given as one {column: entry} per row. Linear in time if banded."""
    rows = [{column: entry for column, entry in row.items() if entry} for row in matrix]
    sides = list(right)
    starting_at: defaultdict[int, list[int]] = defaultdict(list)
    for index, row in enumerate(rows):
        starting_at[min(row)].append(index)

    pivots = []
    for column in range(len(rows)):
        *others, pivot = sorted(starting_at.pop(column), key=lambda i: abs(rows[i][column]))
        diagonal = rows[pivot].pop(column)
        pivots.append((pivot, diagonal))
        for index in others:
            row = rows[index]
            factor = row.pop(column) / diagonal
            for later, entry in rows[pivot].items():
                row[later] = row.get(later, 0) - factor * entry
            sides[index] -= factor * sides[pivot]
            starting_at[min(row)].append(index)

    solution: dict[int, Number] = {}
    for column, (pivot, diagonal) in reversed(list(enumerate(pivots))):
        known = sum(entry * solution[later] for later, entry in rows[pivot].items())
        solution[column] = (sides[pivot] - known) / diagonal
    return [solution[column] for column in range(len(rows))]
