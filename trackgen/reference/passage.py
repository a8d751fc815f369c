"""The design tables, by marching a vehicle over a long rail of cubic elements, in N and m.

The generator searches with bounds between exact tails. This sweeps every position, and then
looks ever more closely at the best few.
"""

import math

import numpy as np

from trackgen.numerics.arrays import Array
from trackgen.reference.track import Row

_STEPS_A_SPAN = 8
_HALVINGS = 7
_MOST_HOPEFUL = 40
_ROOM_TO_LIFT = 50  # sleepers
_SAMPLES = np.linspace(0, 1, 129)  # of an element, for its lowest point


class _Rail:
    """Sleeper 0 lies at 0. Results are read near it, where the far ends are not felt."""

    def __init__(self, row: Row) -> None:
        self.EI, L = row["rail"].EI, row["spacing_mm"] / 1e3
        D, weight = row["D_kN_per_mm"] * 1e6, row["weight_kN"] * 1e3
        self.K = D * L**3 / (24 * self.EI)
        decay, count = min((6 * self.K) ** 0.25, 1), int(row.get("count", 0))
        near = count + math.ceil(10 / decay)
        lifting = near + _ROOM_TO_LIFT * (weight < math.inf)
        far = lifting + math.ceil(14 / decay)
        numbers = np.arange(-far, far + 1)
        self.window, self.nodes = near * L, numbers * L

        # A seat carries max(D·(y − gap), −hold).
        self.springs, self.gaps = np.full(len(numbers), D), np.zeros(len(numbers))
        self.holds = np.where(np.abs(numbers) <= lifting, weight, math.inf)
        damaged = (numbers >= 0) & (numbers < count)
        if "gap_mm" in row:
            self.gaps[damaged], self.holds[damaged] = row["gap_mm"] / 1e3, 0
        else:
            self.springs[damaged], self.holds[damaged] = 0, math.inf
        self._assemble(row, far, L)
        self.lifted = np.zeros(len(numbers), bool)

    def _assemble(self, row: Row, origin: int, L: float) -> None:
        """Number the freedoms, and add up the elements into the lower half of a band matrix."""
        self.broken, jointed = "overhang_mm" in row, "joint_kNm_per_rad" in row
        self.cut = row["overhang_mm"] / 1e3 if self.broken else L / 2
        sleepers, self.nodes = self.nodes, np.insert(self.nodes, origin + 1, self.cut)
        # At the cut the rail has a second slope if it is jointed, and a second y too if broken.
        extra, index = 2 if self.broken else int(jointed), np.arange(len(self.nodes))
        y = 2 * index + extra * (index > origin + 1)
        arriving, leaving = np.column_stack([y, y + 1]), np.column_stack([y, y + 1])
        leaving[origin + 1] += (2 * self.broken, extra)
        self.freedoms = np.hstack([leaving[:-1], arriving[1:]])
        self.seats, self.rail_ends = np.delete(y, origin + 1), y[origin + 1] + np.array([0, 2])
        self.seats_read = np.abs(sleepers) <= self.window

        self.lengths = h = np.diff(self.nodes)
        one = np.ones_like(h)
        pattern = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
        scale = np.column_stack([one, h, one, h])
        self.stiffness = (
            pattern * scale[:, None] * scale[..., None] * (self.EI / h**3)[:, None, None]
        )
        self.band = np.zeros((5, y[-1] + 2))
        for i, j in zip(*np.tril_indices(4), strict=True):
            rows, columns = self.freedoms[:, i], self.freedoms[:, j]
            np.add.at(self.band, (rows - columns, columns), self.stiffness[:, i, j])
        if jointed:
            slope, stiffness = y[origin + 1] + 1, row["joint_kNm_per_rad"] * 1e3
            self.band[0, [slope, slope + 1]] += stiffness
            self.band[1, slope] -= stiffness

    def peaks(self, places: Array, loads: Array) -> Array:
        """The largest sagging, hogging, reaction, deflection and step under these wheels."""
        on_rail = (places > self.nodes[0]) & (places < self.nodes[-1])
        places, loads = places[on_rail], loads[on_rail]
        element = np.searchsorted(self.nodes, places) - 1
        offsets, h = places - self.nodes[element], self.lengths[element]
        t = offsets / h
        shapes = [1 - 3 * t**2 + 2 * t**3, h * t * (1 - t) ** 2, 3 * t**2 - 2 * t**3]
        nodal = np.zeros(self.freedoms.shape)
        np.add.at(nodal, element, (loads * np.array([*shapes, h * t**2 * (t - 1)])).T)
        u, reactions = self._settle(np.bincount(self.freedoms.ravel(), nodal.ravel()))

        # From each element's left end, statics gives its moment, and two integrals its deflection.
        ends = np.einsum("eij,ej->ei", self.stiffness, u[self.freedoms]) - nodal
        shear, moment = -ends[:, 0], ends[:, 1]
        read = np.abs(self.nodes[:-1]) <= self.window
        arms = np.maximum(offsets[:, None] - offsets, 0) * (element[:, None] == element)
        under_wheels = moment[element] + shear[element] * offsets - arms @ loads
        moments = np.concatenate([moment[read], under_wheels[read[element]]])
        y, slope = u[self.freedoms[:, :2]].T
        lowest = np.argsort(y * read)[-4:]
        lowest = np.union1d(np.concatenate([lowest, lowest - 1]), element[read[element]])
        x = self.lengths[lowest] * _SAMPLES[:, None]
        past = np.maximum(x[..., None] - offsets, 0) * (lowest[:, None] == element)
        bent = moment[lowest] * x**2 / 2 + shear[lowest] * x**3 / 6 - past**3 @ loads / 6
        deflection = y[lowest] + slope[lowest] * x - bent / self.EI
        step = np.ptp(u[self.rail_ends]) * self.broken
        reaction = reactions[self.seats_read].max()
        return np.array([moments.max(), -moments.min(), reaction, deflection.max(), step])

    def _settle(self, forces: Array) -> tuple[Array, Array]:
        """Change every wrong contact, and if that cycles, only the first (Murty's rule)."""
        from scipy.linalg import solveh_banded

        tried: set[bytes] = set()
        cycling = False
        while True:
            band, right = self.band.copy(), forces.copy()
            band[0, self.seats] += self.springs * ~self.lifted
            right[self.seats] += np.where(self.lifted, self.holds, self.springs * self.gaps)
            u = solveh_banded(band, right, lower=True, check_finite=False)
            spare = self.springs * (u[self.seats] - self.gaps) + self.holds
            wrong = np.flatnonzero(np.where(self.lifted, spare, -spare) > 1e-3)
            if not wrong.size:
                return u, np.maximum(self.springs * (u[self.seats] - self.gaps), -self.holds)
            cycling = cycling or self.lifted.tobytes() in tried
            tried.add(self.lifted.tobytes())
            self.lifted[wrong[:1] if cycling else wrong] ^= True


def design(row: Row) -> dict[str, float]:
    """A row of any design table. Its `rail` and `vehicle` are the things, not their names."""
    rail, L = _Rail(row), row["spacing_mm"] / 1e3
    offsets, loads = np.array(row["vehicle"].wheels).T
    # The vehicle need not be turned round on damage that is its own mirror image.
    ways = [(offsets, loads), (-offsets[::-1], loads[::-1])][: 1 + rail.broken]
    worst = np.max([_march(rail, at, W * row["factor"], L / _STEPS_A_SPAN) for at, W in ways], 0)
    sagging, hogging, reaction, deflection, step = worst.tolist()
    Z_foot, Z_head = row["rail"].Z_foot, row["rail"].Z_head
    return {
        "K": rail.K,
        "moment_max_kNm": sagging / 1e3,
        "moment_min_kNm": -hogging / 1e3,
        "stress_foot_MPa": sagging / Z_foot / 1e6,
        "stress_head_MPa": sagging / Z_head / 1e6,
        "stress_max_MPa": max(sagging, hogging) / min(Z_foot, Z_head) / 1e6,
        "reaction_max_kN": reaction / 1e3,
        "deflection_max_mm": deflection * 1e3,
        "step_max_mm": step * 1e3,
    }


def _march(rail: _Rail, offsets: Array, loads: Array, step: float) -> Array:
    """The peaks of a passage. Each wheel also stands just to each side of the cut."""

    def peaks(origin: float) -> Array:
        return rail.peaks(origin + offsets, loads)

    origins = np.arange(-rail.window - offsets[-1], rail.window - offsets[0], step)
    origins = np.union1d(origins, np.add.outer(rail.cut - offsets, [-1e-9, 1e-9]))
    found = {origin: peaks(origin) for origin in origins.tolist()}
    for halving in range(1, _HALVINGS + 1):
        places, values = np.array(list(found)), np.array(list(found.values()))
        hopeful = {at for line in values.T for at in places[_hopeful(line, 0.2 / 4**halving)]}
        beside = {round(at + side * step / 2**halving, 11) for at in hopeful for side in (-1, 1)}
        found |= {origin: peaks(origin) for origin in beside - found.keys()}
    return np.max(list(found.values()), axis=0)


def _hopeful(line: Array, margin: float) -> Array:
    """The best samples, within a share of the very best.

    Sound track repeats itself from span to span, and one of each value is enough.
    """
    shares, samples = np.unique(np.round(line / (line.max() or 1), 8), return_index=True)
    return samples[shares >= 1 - margin][-_MOST_HOPEFUL:]
