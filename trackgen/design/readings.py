"""The support stiffness D from a rail's measured deflection over a sleeper (Xie 1979, §3-1)."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from trackgen import limits
from trackgen.design import stock
from trackgen.design.case_file import read_axles
from trackgen.errors import InputError, unknown
from trackgen.inputs import units
from trackgen.inputs.records import Field, Record, load_field, qualified, read_records
from trackgen.mechanics import regular
from trackgen.mechanics.roots import reach
from trackgen.numerics.arrays import Array

if TYPE_CHECKING:
    import pandas as pd

_LIGHT, _HEAVY = ("light", "轻", "轻载"), ("", "heavy", "重", "重载")
_DEFLECTIONS = (
    *("deflection", "rail deflection"),
    *(rail + word for rail in ("", "钢轨") for word in ("挠度", "下沉", "下沉量")),
)
_LOCATIONS = (
    *("location", "location id", "chainage", "milepost", "km", "site", "place", "station"),
    *("里程", "桩号", "位置", "测点", "地点"),
)
_READINGS_AT_ONCE = 5_000


def _deflection_field(name: str, qualifiers: Sequence[str], *, required: bool = True) -> Field:
    headings = qualified(dict.fromkeys(_DEFLECTIONS, 1.0), qualifiers)
    return Field(name, headings, units.DEFLECTION, required)


_FIELDS = (
    Field("location", dict.fromkeys(_LOCATIONS, 1), required=False),
    _deflection_field("deflection", _HEAVY),
    load_field("load", _HEAVY),
    _deflection_field("light_deflection", _LIGHT, required=False),
    load_field("light_load", _LIGHT, required=False),
)


def read_readings(path: Path, encoding: str | None = None) -> list[Record]:
    """The readings in a file."""
    return read_records(path, _FIELDS, encoding)


def one_reading(given: Mapping[str, str]) -> Record:
    """A reading from keys such as `wheel_load` and `light_deflection`, with text for values."""
    fields = {
        heading.replace(" ", "_"): (field.name, field.measure, share)
        for field in _FIELDS
        for heading, share in field.headings.items()
        if field.measure and heading.isascii()
    }
    values: dict[str, float] = {}
    for key, text in given.items():
        if key not in fields:
            raise unknown("key", key, fields)
        name, measure, share = fields[key]
        if name in values:
            raise InputError(f"{key} gives the {name.replace('_', ' ')} a second time")
        values[name] = measure.read(text) * share
    if not {"load", "deflection"} <= values.keys():
        raise InputError("a reading needs a deflection, and a wheel load or an axle load")
    return Record("the reading", values)


def other_wheels(vehicle: str | None, wheel: int) -> tuple[Array, Array]:
    """Each wheel's distance (m) from the measured one, and its load as a multiple of that one's.

    `vehicle` is a built-in name or an axle list, and `wheel` counts from 1.
    """
    wheels: Sequence[tuple[float, float]] = [(0.0, 1.0)]
    if vehicle is not None and Path(vehicle).suffix:
        wheels = read_axles(Path(vehicle)).wheels
    elif vehicle is not None:
        wheels = stock.find("vehicle", vehicle, stock.VEHICLES).wheels
    if not 1 <= wheel <= len(wheels):
        raise InputError(
            f"wheel {wheel} is out of range; the vehicle has wheels 1 to {len(wheels)}"
        )
    positions, loads = np.array(wheels).T
    return positions - positions[wheel - 1], loads / loads[wheel - 1]


def support_stiffness(
    readings: Sequence[Record], EI: float, spacing: float, wheels: tuple[Array, Array]
) -> "pd.DataFrame":
    """Solve y = Σ P·R(K, x)/D for each reading.

    With a light and a heavy load, their differences are used, so slack that the light load has
    already closed drops out.
    """
    import pandas as pd
    from scipy.optimize.elementwise import find_root

    x, shares = wheels[0] / spacing, wheels[1]
    felt = np.abs(x) < reach(np.array([limits.K_MIN]), 1e-15)

    def misfit(log_K: Array, measured: Array) -> Array:
        K = np.exp(log_K)
        return regular.over_sleeper(K, x[felt])[0] @ shares[felt] / (24 * K * measured) - 1

    load, deflection, added_load, added_deflection = np.array([_steps(r) for r in readings]).T
    flexibility = added_deflection / added_load
    bracket = np.log([limits.K_MIN, limits.K_MAX])
    batches = np.array_split(flexibility * EI / spacing**3, len(readings) // _READINGS_AT_ONCE + 1)
    K = np.exp(np.concatenate([find_root(misfit, tuple(bracket), args=(b,)).x for b in batches]))
    if not np.isfinite(K).all():
        bad = int(np.argmin(np.isfinite(K)))
        raise InputError(
            f"{readings[bad].where}: {added_deflection[bad] * 1e3:g} mm under"
            f" {added_load[bad] / 1e3:g} kN puts K out of range,"
            f" {limits.K_MIN:g} to {limits.K_MAX:g}; check the units"
        )
    D = 24 * K * EI / spacing**3
    results = {
        "location": [r.values.get("location", str(n)) for n, r in enumerate(readings, 1)],
        "D_kN_per_mm": D / 1e6,
        "K": K,
        "R0": regular.over_sleeper(K, np.zeros(1))[0][:, 0],
        "track_modulus_MPa": D / spacing / 1e6,
    }
    if "light_load" in readings[0].values:
        results["slack_mm"] = (deflection - load * flexibility) * 1e3
    return pd.DataFrame(results)


def statistics(results: "pd.DataFrame") -> "pd.DataFrame":
    """The spread of each quantity along the line. One reading has no standard deviation."""
    spread = results.drop(columns="location").agg(["min", "median", "mean", "max", "std"])
    return spread.dropna()


def _steps(reading: Record) -> tuple[float, float, float, float]:
    """The load and deflection, and by how much each exceeds the light reading's."""
    values = reading.values
    if ("light_load" in values) != ("light_deflection" in values):
        raise InputError(f"{reading.where}: a light load needs a light deflection, and the reverse")
    added = [values[name] - values.get(f"light_{name}", 0) for name in ("load", "deflection")]
    if min(added) <= 0:
        raise InputError(f"{reading.where}: the light load and its deflection must be the smaller")
    return values["load"], values["deflection"], added[0], added[1]
