"""The train check: extremes on the track as it is, on sound track and on a foundation."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from trackgen.design.check.case import Case
from trackgen.mechanics import rolling

_TOLERANCE = 2e-5
# Each result's name and unit in JSON, and for those that the mechanics gives, its name there.
EXTREMES = {
    "moment_max": ("kNm", "M_max"),
    "moment_min": ("kNm", "M_min"),
    "reaction_max": ("kN", "R_max"),
    "reaction_min": ("kN", "R_min"),
    "deflection_max": ("mm", "y_max"),
    "step_max": ("mm", "step"),
}
STRESSES = {
    "stress_foot": ("moment_max", "Z_foot"),
    "stress_head": ("moment_max", "Z_head"),
    "hogging_stress_foot": ("moment_min", "Z_foot"),
    "hogging_stress_head": ("moment_min", "Z_head"),
}
UNITS = {name: unit for name, (unit, _) in EXTREMES.items()} | dict.fromkeys(STRESSES, "MPa")
_SI = {"kNm": 1e3, "kN": 1e3, "mm": 1e-3, "MPa": 1e6}
_LIMITED = {
    "moment": ("moment_max", "moment_min"),
    "stress": tuple(STRESSES),
    "stress_foot": ("stress_foot", "hogging_stress_foot"),
    "stress_head": ("stress_head", "hogging_stress_head"),
    "reaction": ("reaction_max",),
    "deflection": ("deflection_max",),
}


class Result(NamedTuple):
    """A value in its unit of UNITS, with its place and that of the train's origin in metres."""

    value: float
    at: float | None = None
    train: float | None = None


class Utilisation(NamedTuple):
    """A limit, and the value that it governs."""

    name: str
    value: float
    limit: float
    unit: str

    @property
    def ratio(self) -> float:
        """Above 1, the limit is exceeded."""
        return self.value / self.limit


Results = Mapping[str, Result]


@dataclass(frozen=True, eq=False)
class Assessment:
    """A stress is left out of the results if the rail's section is unknown."""

    case: Case
    actual: Results
    sound: Results
    foundation: Results

    def governing(self, limit: str) -> float:
        """The larger of sagging and hogging, for a key of [limits]."""
        return max(abs(self.actual[name].value) for name in _LIMITED[limit])

    @cached_property
    def utilisations(self) -> list[Utilisation]:
        """One for each limit that the case gives."""
        found = []
        for name, limit in self.case.form.limits.model_dump(exclude_none=True).items():
            unit = UNITS[_LIMITED[name][0]]
            found.append(Utilisation(name, self.governing(name), limit / _SI[unit], unit))
        return found

    @property
    def passed(self) -> bool:
        """Whether every limit holds."""
        return all(utilisation.ratio <= 1 for utilisation in self.utilisations)

    @property
    def uplift(self) -> bool:
        """Whether the model needs a sleeper to pull the rail down."""
        return self.actual["reaction_min"].value < 0

    def as_dict(self) -> dict[str, Any]:
        """What `trackgen check --json` prints."""
        return {
            "K": self.case.form.track.K,
            "dynamic_factor": self.case.form.train.dynamic_factor.factors[0],
            "stress_factor": self.case.form.train.dynamic_factor.factors[1],
            **_flat(self.actual),
            "sound": _flat(self.sound),
            "foundation": _flat(self.foundation),
            "uplift": self.uplift,
            "utilisation": {each.name: each.ratio for each in self.utilisations},
            "passed": self.passed,
        }


def assess(case: Case) -> Assessment:
    """Roll the train over the track. Extremes are over the whole rail and the whole passage."""
    train = case.train
    # Sound track repeats after one spacing. Take one far to the right of every defect.
    clear = (
        math.ceil(case.zones[-1].nodes[-1] + case.margin - train.offsets[0]) if case.zones else 0
    )
    beam = case.sound(clear + train.offsets[0], clear + train.offsets[-1] + 1)
    sound = rolling.roll(beam, train, clear, clear + 1, _TOLERANCE)
    passes = [*(rolling.roll(z, train, *case.passage(z), _TOLERANCE) for z in case.zones), sound]
    actual = {
        name: (max if sign > 0 else min)(
            (found[name] for found in passes), key=lambda e: e.value[0]
        )
        for name, sign in rolling.SIGNS.items()
    }
    foundation = rolling.on_foundation(case.form.track.K, train, _TOLERANCE)
    return Assessment(
        case,
        _results(case, {name: [part[0] for part in extreme] for name, extreme in actual.items()}),
        _results(case, {name: [extreme.value[0]] for name, extreme in sound.items()}),
        _results(case, {name: [value] for name, value in foundation.items()}),
    )


def _results(case: Case, extremes: Mapping[str, list[float]]) -> Results:
    track = case.form.track
    to_SI = {"kNm": track.spacing, "kN": 1, "mm": 1 / track.stiffness}
    results = {}
    for name, (unit, key) in EXTREMES.items():
        value, *places = extremes.get(key, [0])
        if value:  # without a break there is no step
            metres = (round(float(place) * track.spacing, 6) + 0.0 for place in places)
            results[name] = Result(float(value) * to_SI[unit] / _SI[unit], *metres)
    for name, (moment, modulus) in STRESSES.items():
        if Z := getattr(track.section, modulus):
            factor = case.form.train.dynamic_factor.factors[1]
            stress = factor * abs(results[moment].value) * _SI["kNm"] / Z
            results[name] = results[moment]._replace(value=stress / _SI["MPa"])
    return results


def _flat(results: Results) -> dict[str, float | None]:
    flat: dict[str, float | None] = {}
    located = results["moment_max"].at is not None
    for name, unit in UNITS.items():
        value, at, train = results.get(name, (None, None, None))
        flat[f"{name}_{unit}"] = value
        if located and name in EXTREMES:
            flat |= {f"{name}_at_m": at, f"{name}_train_m": train}
    return flat
