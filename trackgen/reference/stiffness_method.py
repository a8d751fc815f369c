"""A beam by the stiffness method, with cubic elements and 80-digit arithmetic.

Every load and point of interest is a node, so the result is exact but for the beam's finite
length. EI = 1, and the signs are those of the tables.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal, localcontext
from functools import lru_cache
from itertools import count, pairwise

import numpy as np

from trackgen.numerics.arrays import Array
from trackgen.numerics.elimination import solve_sparse

DIGITS = 80
_RIGID = Decimal("1e40")
Freedoms = tuple[int, int]  # the numbers of a deflection and a slope


@lru_cache(maxsize=4096)
def decimal(value: float) -> Decimal:
    """The decimal that a float prints as, with a very stiff spring for inf."""
    return _RIGID if value == math.inf else Decimal(repr(float(value)))


@dataclass
class Model:
    """Everything is keyed by position."""

    springs: dict[float, float] = field(default_factory=dict)
    gaps: dict[float, float] = field(default_factory=dict)  # under springs that never pull
    weights: dict[float, float] = field(default_factory=dict)  # the most that a spring can pull
    turning_springs: dict[float, float] = field(default_factory=dict)
    hinges: dict[float, float] = field(default_factory=dict)  # flexibility
    breaks: set[float] = field(default_factory=set)
    forces: list[tuple[float, float]] = field(default_factory=list)
    couples: list[tuple[float, float]] = field(default_factory=list)  # clockwise
    spreads: list[tuple[float, float, float, float]] = field(default_factory=list)  # a, b, w_a, w_b
    heated: list[tuple[float, float]] = field(default_factory=list)  # a unit hogging curvature
    shear: float = 0.0  # 1/κGA, for Timoshenko's elements under nodal loads


@dataclass(frozen=True)
class Element:
    """The deflection and moment: polynomials in the distance from `start`, highest power first."""

    start: float
    end: float
    y: Array
    M: Array


@dataclass(frozen=True)
class Solution:
    """The elements in order, and each spring's reaction."""

    elements: list[Element]
    reactions: dict[float, float]

    def at(self, x: float, curve: str, order: int = 0, *, before: bool = False) -> float:
        """A derivative of "y" or "M" just after x, or just `before` it."""
        reaching = (e for e in self.elements if (x <= e.end if before else x < e.end))
        element = next(reaching, self.elements[-1])
        return float(np.polyval(np.polyder(getattr(element, curve), order), x - element.start))

    def peak(
        self, curve: str, sign: int = 1, start: float = -math.inf, end: float = math.inf
    ) -> float:
        """The largest value of "y" or "M" between two nodes, or with sign −1 the smallest."""
        peak = -math.inf
        for element in self.elements:
            line, length = getattr(element, curve) * sign, element.end - element.start
            if start <= element.start < end and np.polyval(np.abs(line), length) > peak:
                slope = np.polyder(line)
                # A leading term of mere rounding would throw the other roots off.
                slope[np.abs(slope) < 1e-30] = 0
                turning = np.roots(slope).real.clip(0, length)
                peak = max(peak, np.polyval(line, [0, length, *turning]).max())
        return sign * float(peak)


def solve(model: Model, points: Iterable[float] = ()) -> Solution:
    """Solve. Every wrong contact is changed at once, and if that cycles, only the first one.

    The second rule must end (Murty's), but it can be slow.
    """
    places = {*points, *model.springs, *model.turning_springs, *model.hinges, *model.breaks}
    places |= {x for x, _ in (*model.forces, *model.couples)}
    places |= {x for stretch in (*model.spreads, *model.heated) for x in stretch[:2]}
    numbers = count()
    arriving, leaving = {}, {}
    for x in sorted(places):
        y, slope = arriving[x] = next(numbers), next(numbers)
        parted = x in model.breaks
        leaving[x] = (
            next(numbers) if parted else y,
            next(numbers) if parted or model.hinges.get(x) else slope,
        )

    with localcontext(prec=DIGITS):
        lifted, tried, cycling = frozenset(model.gaps), set(), False
        least = {x: -decimal(model.weights.get(x, 0)) for x in (*model.gaps, *model.weights)}
        while True:
            u = _displacements(model, arriving, leaving, lifted)
            squeeze = {x: u[arriving[x][0]] - decimal(model.gaps.get(x, 0)) for x in model.springs}
            forces = {x: decimal(D) * squeeze[x] for x, D in model.springs.items()}
            wrong = [
                x for x in least if (forces[x] - least[x]) * (1 if x in lifted else -1) > 1e-50
            ]
            if not wrong:
                break
            cycling = cycling or lifted in tried
            tried.add(lifted)
            lifted ^= {min(wrong)} if cycling else set(wrong)
        elements = [
            _element(model, a, b, [u[freedom] for freedom in (*leaving[a], *arriving[b])])
            for a, b in pairwise(arriving)
        ]
        reactions = {x: float(least[x] if x in lifted else forces[x]) for x in forces}
    return Solution(elements, reactions)


def _displacements(
    model: Model,
    arriving: dict[float, Freedoms],
    leaving: dict[float, Freedoms],
    lifted: frozenset[float],
) -> list[Decimal]:
    matrix: defaultdict[int, defaultdict[int, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    loads: defaultdict[int, Decimal] = defaultdict(Decimal)
    for a, b in pairwise(arriving):
        freedoms = (*leaving[a], *arriving[b])
        rows = _element_stiffness(decimal(b) - decimal(a), decimal(model.shear))
        for i, row, load in zip(freedoms, rows, _nodal_loads(model, a, b), strict=True):
            loads[i] += load
            for j, entry in zip(freedoms, row, strict=True):
                matrix[i][j] += entry
    for x, D in model.springs.items():
        y = arriving[x][0]
        if x in lifted:
            loads[y] += decimal(model.weights.get(x, 0))
        else:
            matrix[y][y] += decimal(D)
            loads[y] += decimal(D) * decimal(model.gaps.get(x, 0))
    for x, stiffness in model.turning_springs.items():
        matrix[arriving[x][1]][arriving[x][1]] += decimal(stiffness)
    for x, flexibility in model.hinges.items():
        if 0 < flexibility < math.inf:
            for i in (slopes := (arriving[x][1], leaving[x][1])):
                for j in slopes:
                    matrix[i][j] += (1 if i == j else -1) / decimal(flexibility)
    for freedom, actions in enumerate((model.forces, model.couples)):
        for x, size in actions:
            loads[arriving[x][freedom]] += decimal(size)
    size = len(matrix)
    return solve_sparse([matrix[i] for i in range(size)], [loads[i] for i in range(size)])


def _element_stiffness(h: Decimal, flexibility: Decimal) -> Iterator[list[Decimal]]:
    phi = 12 * flexibility / h**2
    shear, coupling = 12 / h**3 / (1 + phi), 6 / h**2 / (1 + phi)
    near, far = (4 + phi) / h / (1 + phi), (2 - phi) / h / (1 + phi)
    yield [shear, coupling, -shear, coupling]
    yield [coupling, near, -coupling, far]
    yield [-shear, -coupling, shear, -coupling]
    yield [coupling, far, -coupling, near]


def _actions(model: Model, a: float, b: float) -> tuple[Decimal, Decimal, int]:
    """The load's intensity at an element's two ends, and its free curvature."""
    w = [Decimal(0), Decimal(0)]
    for start, end, w_start, w_end in model.spreads:
        if start <= a < end:
            rate = (decimal(w_end) - decimal(w_start)) / (decimal(end) - decimal(start))
            for side, x in enumerate((a, b)):
                w[side] += decimal(w_start) + rate * (decimal(x) - decimal(start))
    return w[0], w[1], sum(start <= a < end for start, end in model.heated)


def _nodal_loads(model: Model, a: float, b: float) -> list[Decimal]:
    h = decimal(b) - decimal(a)
    w_a, w_b, heat = _actions(model, a, b)
    return [
        h * (7 * w_a + 3 * w_b) / 20,
        h**2 * (3 * w_a + 2 * w_b) / 60 - heat,
        h * (3 * w_a + 7 * w_b) / 20,
        -(h**2) * (2 * w_a + 3 * w_b) / 60 + heat,
    ]


def _element(model: Model, a: float, b: float, u: list[Decimal]) -> Element:
    h = decimal(b) - decimal(a)
    w_a, w_b, heat = _actions(model, a, b)
    fourth, fifth = w_a / 24, (w_b - w_a) / (120 * h)
    rise = u[2] - u[0] - u[1] * h - fourth * h**4 - fifth * h**5
    turn = u[3] - u[1] - 4 * fourth * h**3 - 5 * fifth * h**4
    flexibility = decimal(model.shear)
    third = (turn * h - 2 * rise) / (h**3 + 12 * flexibility * h)
    second = (turn - 3 * third * h**2) / (2 * h)
    y = [u[0], u[1] - 6 * flexibility * third, second, third, fourth, fifth]
    M = [heat - 2 * second, -6 * third, -12 * fourth, -20 * fifth]
    return Element(a, b, *(np.array(curve[::-1], dtype=float) for curve in (y, M)))
