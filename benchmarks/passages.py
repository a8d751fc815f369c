"""The train check and the design tables, against their peers and against their own size."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import trackgen
from benchmarks import peers
from benchmarks.commands import command, in_release, resident_memory
from benchmarks.measure import race, report, require_agreement, timed
from trackgen.numerics.arrays import Array

_TRACK = {"EI": "6380 kN m^2", "spacing": "600 mm", "stiffness": "60 kN/mm"}
_PEAKS = ["moment_max_kNm", "moment_min_kNm", "reaction_max_kN"]
_IN_W_AND_L = np.array([75, 75, 125])
_ACCURACY = 1e-4
# The first case only gets the imports done.
_TIMED_CHECK = """
import json, sys, time, trackgen
for case in json.loads(sys.argv[1]):
    start = time.perf_counter()
    found = trackgen.check(case)
print(json.dumps([time.perf_counter() - start, found]))
"""


def check() -> None:
    """A bogie over a hanging and a failed sleeper, and then ten times the wheels."""
    found = trackgen.check(_wagons(2))
    exact = np.array([found[key] for key in _PEAKS]) / _IN_W_AND_L
    rail = partial(peers.OpenSeesRail, found["K"], failed=[3], gaps={0: 60 / 125})
    sweep = _as_accurate(rail, [0, 3], (1, 2), exact)
    (ours, _), (theirs, _) = race(partial(trackgen.check, _wagons(2)), sweep, 3)
    report("check: OpenSeesPy over ours", theirs, ours, least=50)
    long, short = (partial(trackgen.check, _wagons(wheels)) for wheels in (400, 40))
    (slow, _), (quick, _) = race(long, short, 3)
    report("check: time, 400 over 40 wheels", slow, quick, most=3)


def design() -> None:
    """`train-hanging` for LM71 on 60E1 over two sleepers that hang by 2 mm, at twelve D."""
    D = [15, 20, 25, 30, 40, 50, 60, 80, 100, 120, 150, 200]
    table = partial(trackgen.table, "train-hanging", D_kN_per_mm=D, count=2, gap_mm=2)
    ours, frame = timed(table, 10)
    theirs = 0.0
    for _, row in frame.iterrows():
        gaps = dict.fromkeys((1, 2), 2 * row.D_kN_per_mm / 125)
        exact = row[_PEAKS].to_numpy(float) / _IN_W_AND_L
        rail = partial(peers.OpenSeesRail, row.K, gaps=gaps)
        theirs += timed(
            _as_accurate(rail, (np.arange(4) * 1.6 / 0.6).tolist(), (-1, 0, 3, 4), exact)
        )[0]
    report("train-hanging, 12 D: OpenSeesPy over ours", theirs, ours, least=1000)


def voids() -> None:
    """E80 over hanging sleepers that lie four apart, with gaps from 0.5 to 3 mm."""
    many, few = (partial(trackgen.check, _voids(count)) for count in (100, 10))
    (slow, found), (quick, _) = race(many, few, 2)
    report("check: time, 100 over 10 hanging sleepers", slow, quick, most=12)
    before, old = json.loads(in_release("-c", _TIMED_CHECK, json.dumps([_voids(1), _voids(100)])))
    require_agreement(np.ones(3), np.array([found[key] / old[key] for key in _PEAKS]), 2e-4)
    report("check: E80 over 100 voids, release 1.0.0 over ours", before, slow, least=10)


def memory() -> None:
    """The most wheels that a check takes, close together and all unlike."""
    loads = np.random.default_rng(0).integers(80, 130, 2000)
    wheels = [{"at": f"{0.11 * n:.2f} m", "load": f"{load} kN"} for n, load in enumerate(loads)]
    for name, case in (
        ("2,000 close wheels", {"track": _TRACK, "train": {"wheels": wheels}}),
        ("500 hanging sleepers", _voids(500)),
    ):
        with _saved(case) as path:
            report(
                f"check: memory for {name}, in MB", resident_memory("check", path), 1e6, most=500
            )


def start() -> None:
    """The command on the starter case."""
    with tempfile.TemporaryDirectory() as scratch:
        command("init", scratch)
        imports = partial(subprocess.run, [sys.executable, "-c", "import numpy, scipy.linalg"])
        (ours, _), (floor, _) = race(
            partial(command, "check", Path(scratch, "case.toml")), imports, 9
        )
    report("check: the command over importing numpy and scipy.linalg", ours, floor, most=2)


def _as_accurate(
    rail: Callable[[], peers.OpenSeesRail], offsets: list[float], seats: Sequence[int], exact: Array
) -> Callable[[], Array]:
    """The coarsest sweep that finds our peaks, over the same passage as ours."""
    for steps in (10 * 2**halving for halving in range(10)):
        origins = np.arange(-14 - max(offsets), 17, 1 / steps)
        sweep = partial(peers.sweep, rail(), offsets, origins, seats)
        if np.abs(sweep() / exact - 1).max() <= _ACCURACY:
            return sweep
    raise ArithmeticError("OpenSeesPy does not reach our peaks")


def _wagons(wheels: int) -> dict[str, Any]:
    positions = [12.7 * (n // 2) + 1.8 * (n % 2) for n in range(wheels)]
    return {
        "track": _TRACK,
        "train": {"wheels": [{"at": f"{at:.2f} m", "load": "125 kN"} for at in positions]},
        "defect": [
            {"kind": "hanging", "sleeper": 0, "gap": "1 mm"},
            {"kind": "failed", "sleeper": 3},
        ],
    }


def _voids(count: int) -> dict[str, Any]:
    gaps = np.random.default_rng(0).uniform(0.5, 3, count)
    defects = [
        {"kind": "hanging", "sleeper": 4 * (n - count // 2), "gap": f"{gap:.2f} mm"}
        for n, gap in enumerate(gaps)
    ]
    return {"track": _TRACK, "train": {"vehicle": "E80"}, "defect": defects}


@contextmanager
def _saved(case: dict[str, Any]) -> Iterator[Path]:
    """As TOML, which for such plain values differs from JSON only in its signs."""
    lines = (
        f"{key} = {json.dumps(value, separators=(', ', ' = '))}" for key, value in case.items()
    )
    with tempfile.TemporaryDirectory() as scratch:
        (path := Path(scratch, "case.toml")).write_text("\n".join(lines))
        yield path
