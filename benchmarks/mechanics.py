"""The tables, against their peers and against their own size."""

from functools import partial
from typing import Any

import numpy as np

import trackgen
from benchmarks import peers
from benchmarks.measure import peak_memory, race, report, require_agreement

_TRUNCATION = 1e-3  # the peers' rail is finite, and at the smallest K its ends are felt
_X = "0:10:0.05"


def tables() -> None:
    """`sleeper`, `failed-sleeper` and `hanging-sleeper`."""
    sleeper = partial(trackgen.table, "sleeper", K="0.002:10:R20", x=_X)
    K, x = (sleeper()[axis].unique() for axis in ("K", "x"))
    for name, peer, rounds, target in (
        ("OpenSeesPy", peers.march, 3, 3000),
        ("banded LAPACK", peers.banded, 20, 10),
    ):
        (ours, frame), (theirs, result) = race(sleeper, partial(peer, K, x), rounds)
        require_agreement(frame[["R", "M"]].to_numpy(), result, _TRUNCATION)
        report(f"sleeper, 75 K × 201 x: {name} over ours", theirs, ours, least=target)

    K = np.geomspace(0.005, 1, 20)
    damage: dict[str, tuple[dict[str, float], dict[str, Any]]] = {
        "failed-sleeper": ({}, {"failed": [0]}),
        "hanging-sleeper": ({"gap": 0.25}, {"gaps": {0: 0.25}}),
    }
    for name, (axes, defects) in damage.items():
        table = partial(trackgen.table, name, K=K, count=1, x=_X, **axes)
        (ours, frame), (theirs, result) = race(table, partial(peers.march, K, x, **defects), 7)
        require_agreement(frame[["y", "M"]].to_numpy(), result, _TRUNCATION)
        report(f"{name}, 20 K × 201 x: OpenSeesPy over ours", theirs, ours, least=200)


def spans() -> None:
    """Ten times the spans."""
    for name in ("beam-supports", "beam-spans"):
        large, small = (partial(trackgen.table, name, K=0.05, spans=n) for n in (10_000, 1_000))
        (slow, _), (quick, _) = race(large, small, 5)
        report(f"{name}: time, 10,000 over 1,000 spans", slow, quick, most=12)
        memory = map(peak_memory, (large, small))
        report(f"{name}: memory, 10,000 over 1,000 spans", *memory, most=12)
