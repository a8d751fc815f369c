"""The spring beam, the link slab and the hinged slabs, by energy methods and quadrature."""

import math
from collections import defaultdict
from collections.abc import Callable
from decimal import Decimal, localcontext
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.polynomial import Legendre, Polynomial

from trackgen.numerics.elimination import solve_sparse
from trackgen.reference.stiffness_method import DIGITS, Model, decimal, solve
from trackgen.reference.track import Row

_PAPERS_BRIDGE = {
    **{"E1": 34.5e9, "E2": 34.5e9, "G1": 14.4e9, "G2": 14.4e9, "I1": 6.39e-2, "I2": 8.33e-5},
    **{"A1": 0.65, "A2": 0.1, "L1": 19.3, "L2": 0.04, "S": 0.74},
    **{"H1": 0.9, "H2": 0.49, "shear_factor": 2, "mass": 1738},  # inferred
}


def spring_beam(row: Row) -> dict[str, float]:
    """`spring-beam`."""
    model = Model(
        springs={0: math.inf, 1: math.inf},
        turning_springs={0: row["k1"], 1: row["k2"]},
        forces=[(row["eta"], 1)],
    )
    beam = solve(model, [row["x"]])
    return {"M": beam.at(row["x"], "M"), "y": beam.at(row["x"], "y")}


@lru_cache
def _ritz(k1: float, k2: float, mode: int) -> tuple[float, Legendre]:
    """λL and the shape of a mode, by the Rayleigh–Ritz method with Legendre polynomials."""
    from scipy.linalg import eigh

    degree = 2 * mode + 30
    clamped = [Legendre.basis(n, domain=[0, 1]).integ(2, lbnd=0) for n in range(2, degree)]
    turning = [(Polynomial([0, 1, -2, 1]), k1), (Polynomial([0, 0, -1, 1]), k2)]
    free = [(shape.convert([0, 1], Legendre), k) for shape, k in turning if k < math.inf]
    shapes = [*(shape for shape, _ in free), *clamped]
    points, weights = np.polynomial.legendre.leggauss(degree + 3)
    y, bend = (np.array([shape.deriv(n)((points + 1) / 2) for shape in shapes]) for n in (0, 2))
    springs = np.diag([k for _, k in free] + [0] * len(clamped))
    softness, vectors = eigh((y * weights) @ y.T, (bend * weights) @ bend.T + 2 * springs)
    vector = vectors[:, -mode]
    shape = sum((size * part for size, part in zip(vector, shapes, strict=True)), 0 * shapes[0])
    return float(softness[-mode] ** -0.25), shape


def modes(row: Row) -> dict[str, float]:
    """`spring-beam-modes`."""
    sprung, pinned = _ritz(row["k1"], row["k2"], row["mode"])[0], _ritz(0, 0, row["mode"])[0]
    return {"lambda_L": sprung, "frequency_ratio": (sprung / pinned) ** 2}


def shapes(row: Row) -> dict[str, float]:
    """`spring-beam-shapes`. Where a crest and a trough are equal, the row's sign stands."""
    from scipy.optimize import brentq

    _, shape = _ritz(row["k1"], row["k2"], row["mode"])
    slope, grid = shape.deriv(), np.linspace(0.001, 0.999, 20 * row["mode"])
    changes = np.flatnonzero(np.diff(np.sign(slope(grid))))
    heights = [shape(brentq(slope, grid[i], grid[i + 1])) for i in changes]
    peaks = [height for height in heights if abs(height) > max(map(abs, heights)) * (1 - 1e-9)]
    scaled = (float(shape(row["x"]) / peak) for peak in peaks)
    return {"shape": min(scaled, key=lambda value: abs(value - row["shape"]))}


def link_slab(row: Row) -> dict[str, float]:
    """`link-slab`, by numerical quadrature of the strain energy.

    The impact factor is an empirical rule, which no second method can derive. The tests hold it
    to the paper's printed values instead.
    """
    from scipy.integrate import quad

    S, L1, L2, EI = row["S"], row["L1"], row["L2"], row["E1"] * row["I1"]
    L3 = (S - L2) / 2

    def integral(function: Callable[[float], float], *cuts: float) -> float:
        parts = pairwise(cuts)
        return sum(
            quad(function, a, b, epsabs=0, epsrel=1e-12, limit=200)[0] for a, b in parts if b > a
        )

    def rigidity(s: float, modulus: str, section: str, power: int) -> float:
        into_girder = abs(s - S / 2) - L2 / 2
        if into_girder <= 0:
            return row[f"{modulus}2"] * row[f"{section}2"]
        thin, thick = (row[f"{section}{part}"] ** (1 / power) for part in (2, 1))
        return row[f"{modulus}1"] * (thin + (thick - thin) * into_girder / L3) ** power

    def axial_rigidity(s: float) -> float:
        part = 2 if L3 < s < S - L3 else 1
        return row[f"E{part}"] * row[f"A{part}"]

    def bending(n: int) -> float:
        next_span = integral(lambda x: S**n * (x / L1) ** 2 / EI, 0, L1)
        return next_span + integral(lambda s: s**n / rigidity(s, "E", "I", 9), 0, L3, S - L3, S)

    shear = integral(lambda s: row["shear_factor"] / rigidity(s, "G", "A", 3), 0, L3, S - L3, S)
    K12 = 1 / (bending(0) - bending(1) ** 2 / (bending(2) + shear))
    give = integral(lambda x: (row["H1"] * x / L1 - row["H2"]) ** 2 / EI, 0, L1)
    # A unit axial force runs from the far bearing, along the girder, and over the link.
    give += integral(lambda s: 1 / axial_rigidity(s), -L1, L3, S - L3, S)
    found = {"K11": (row["bearings"] == "held") * row["H1"] ** 2 / give, "K12": K12}
    k = (found["K11"] + K12) * L1 / EI
    for kind, k1, k2 in (("simple", 0, 0), ("end", k, 0), ("inner", k, k)):
        f = _ritz(k1, k2, 1)[0] ** 2 * math.sqrt(EI / (row["mass"] * L1**4)) / math.tau
        found[f"f_{kind}"] = f
    return found


def link_slab_paper(row: Row) -> dict[str, float]:
    """Our own column of `link-slab-paper`. The others are only quoted."""
    if row["source"] != "ours":
        return {}
    held = link_slab({**_PAPERS_BRIDGE, "bearings": "held"})
    free = link_slab({**_PAPERS_BRIDGE, "bearings": "free"})
    springs = {"K1-held": held["K11"] + held["K12"], "K1-free": free["K12"], **held}
    item = row["item"]
    return {"value": springs[item] / 1e6 if item[0] == "K" else free[item.replace("-", "_")]}


def hinged_slabs(row: Row) -> dict[str, float]:
    """The edges' deflections are the unknowns. A slab resists their mean and their difference."""
    with localcontext(prec=DIGITS):
        sinking, tilting = (
            Decimal("0.25"),
            decimal(1 / row["gamma"] if row["gamma"] else math.inf) / 4,
        )
        edges = range(row["slabs"] + 1)
        matrix: list[defaultdict[int, Decimal]] = [defaultdict(Decimal) for _ in edges]
        for left in edges[:-1]:
            for i in (left, left + 1):
                for j in (left, left + 1):
                    matrix[i][j] += sinking + (tilting if i == j else -tilting)
        loads = [Decimal("0.5") * (row["loaded"] - edge in (0, 1)) for edge in edges]
        sunk = solve_sparse(matrix, loads)
        return {"share": float(sunk[row["slab"] - 1] + sunk[row["slab"]]) / 2}
