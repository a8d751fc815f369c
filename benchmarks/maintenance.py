"""A maintenance rule and a whole line, against a loop over the `check` of release 1.1.0."""

import csv
import tempfile
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import trackgen
from benchmarks.commands import Keys, loop_over_check, save_as_toml, usage
from benchmarks.measure import report, require_agreement, require_same_peaks, timed
from trackgen.maintenance.rules.keys import read_rule
from trackgen.maintenance.rules.rule import Rule, find_rule
from trackgen.maintenance.rules.separation import separation

_SPACING = 0.6  # m
_SOUND: dict[str, Any] = {
    "track": {"rail": "60E1", "spacing": "600 mm", "stiffness": "60 kN/mm", "weight": "1.7 kN"},
    "train": {
        "wheels": [{"at": "0 m", "load": "125 kN"}, {"at": "1.8 m", "load": "125 kN"}],
        "dynamic_factor": {"method": "chinese", "speed": "120 km/h", "traction": "electric"},
    },
    "limits": {"moment": "55 kN m", "reaction": "135 kN", "deflection": "5 mm"},
}
_STEPS = {"steps": [f"{speed} km/h" for speed in range(20, 121, 20)]}
_SITES = 2_000
_SAMPLE = 200  # of the sites; the loop's time for all of them is found in proportion
_APART = 250  # m between two sites


class Defect(NamedTuple):
    """A row of an inspection list.

    Attributes:
        first: the number of its first sleeper, counted from the start of its site.
        gap: in mm.
        stiffness: a joint's, in kN·m/rad.
    """

    kind: str
    first: int = 0
    count: int | None = None
    gap: float | None = None
    stiffness: float | None = None

    def as_in_a_case(self) -> Keys:
        """The same defect as an entry of `[[defect]]`, placed as a rule or a line places it."""
        if self.kind == "break":
            return {"kind": "break", "at": "0.01 mm"}
        if self.kind == "joint":
            return {"kind": "joint", "at": "0.3 m", "stiffness": f"{self.stiffness} kN m/rad"}
        sleepers = list(range(self.first, self.first + (self.count or 1)))
        if self.kind == "failed":
            return {"kind": "failed", "sleeper": sleepers}
        return {"kind": "hanging", "sleeper": sleepers, "gap": f"{self.gap} mm"}


class Site(NamedTuple):
    """Some defects, and the D there in kN/mm."""

    defects: Sequence[Defect]
    stiffness: float

    def as_case(self) -> Keys:
        """The case that a script would give to `check` for this site."""
        track = _SOUND["track"] | {"stiffness": f"{self.stiffness} kN/mm"}
        return _SOUND | {"track": track, "defect": [each.as_in_a_case() for each in self.defects]}


def rule() -> None:
    """A rule of 30 damages by 6 values of D, with the separation of its groups."""
    scope = {
        "failed": 3,
        "hanging": 5,
        "gaps": [f"{gap} mm" for gap in range(1, 6)],
        "stiffness": [f"{stiffness} kN/mm" for stiffness in (30, 40, 50, 60, 80, 100)],
    }
    trackgen.check(_SOUND)  # to get the imports done, as the loop does
    ours = timed(partial(_rule_with_separation, _SOUND | {"speed": _STEPS, "rules": scope}), 3)

    cells = ours.result.records()
    cases = []
    for cell in cells:
        defects = []
        if cell["kind"] != "sound":
            defects.append(Defect(cell["kind"], count=cell["count"], gap=cell["gap_mm"]))
        cases.append(Site(defects, cell["D_kN_per_mm"]).as_case())
    their_seconds, theirs = loop_over_check(cases, release="1.1.0")
    for cell, checked in zip(cells, theirs, strict=True):
        utilisation = max(checked["utilisation"].values())
        require_agreement(np.array(cell["utilisation"]), np.array(utilisation), 2e-4)
    what = f"rule, {len(cells)} cells: a loop over 1.1.0's check, over ours"
    report(what, their_seconds, ours.seconds, least=6)


def line() -> None:
    """The command on 2,000 sites of mixed kinds, each with its own D."""
    sites = _random_sites(_SITES)
    with tempfile.TemporaryDirectory() as scratch:
        results = Path(scratch, "sites.csv")
        ours = usage("line", _save_line(sites, Path(scratch)), "-o", results)
        rows = pd.read_csv(results).sort_values("from_m")
        their_seconds, theirs = loop_over_check(
            [site.as_case() for site in sites[:_SAMPLE]], release="1.1.0"
        )

    for number, checked in enumerate(theirs):
        require_same_peaks(rows.iloc[number], checked)
    restricted = (rows.speed_allowed_kmh < rows.line_speed_kmh).sum()
    what = f"line, {restricted:,} of {len(rows):,} restricted: 1.1.0's check over ours"
    their_seconds *= _SITES / _SAMPLE
    report(what, their_seconds, ours.seconds, least=10)
    report("line: the same in processor time", their_seconds, ours.processor_seconds, least=5)
    report("line: peak memory of all its processes, in MB", ours.memory, 1e6, most=500)


def long_line() -> None:
    """The command on ten times the sites."""
    sites = _random_sites(10 * _SITES)
    with tempfile.TemporaryDirectory() as scratch:
        short = usage("line", _save_line(sites[:_SITES], Path(scratch)))
        long = usage("line", _save_line(sites, Path(scratch)))
    what = "line: time, 20,000 over 2,000 sites"
    report(what, long.processor_seconds, short.processor_seconds, most=12)


def long_void() -> None:
    """A line whose one site has 500 hanging sleepers in a row, against 500 ordinary sites."""
    void = Site([Defect("hanging", count=500, gap=3)], stiffness=60)
    with tempfile.TemporaryDirectory() as scratch:
        ordinary = usage("line", _save_line(_random_sites(500), Path(scratch)))
        one_void = usage("line", _save_line([void], Path(scratch)))
    what = "line: time, one void of 500 sleepers over 500 sites"
    report(what, one_void.processor_seconds, ordinary.processor_seconds, most=2)


def _rule_with_separation(keys: Keys) -> Rule:
    found = find_rule(read_rule(keys).scope)
    separation(found)
    return found


def _random_sites(count: int) -> list[Site]:
    """Mostly voids and failed sleepers, with some joints, pairs of groups and breaks."""
    random = np.random.default_rng(0)
    kinds = {"hanging": 0.55, "failed": 0.3, "both": 0.05, "joint": 0.08, "break": 0.02}
    sites = []
    for _ in range(count):
        kind = random.choice(list(kinds), p=list(kinds.values()))
        sites.append(Site(_random_defects(kind, random), round(random.uniform(30, 110), 2)))
    return sites


def _random_defects(kind: str, random: np.random.Generator) -> list[Defect]:
    gap = round(random.uniform(1, 4.5), 2)
    match kind:
        case "hanging":
            return [Defect("hanging", count=int(random.integers(1, 6)), gap=gap)]
        case "failed":
            return [Defect("failed", count=int(random.integers(1, 3)))]
        case "both":
            void = Defect("hanging", count=int(random.integers(1, 3)), gap=gap)
            return [void, Defect("failed", first=int(random.integers(3, 9)), count=1)]
        case "joint":
            return [Defect("joint", stiffness=int(random.choice([1000, 3000])))]
    return [Defect("break")]


def _save_line(sites: Sequence[Site], folder: Path) -> Path:
    """Write a line's inspection list, its survey and its own file, which is returned."""
    inspection: list[Sequence[object]] = [
        ["position (m)", "kind", "count", "gap (mm)", "stiffness"]
    ]
    survey: list[Sequence[object]] = [["position (m)", "D (kN/mm)"]]
    for number, site in enumerate(sites, 1):
        survey.append([number * _APART, site.stiffness])
        for defect in site.defects:
            position = f"{number * _APART + defect.first * _SPACING:.1f}"
            inspection.append([position, defect.kind, defect.count, defect.gap, defect.stiffness])

    for name, rows in (("inspection.csv", inspection), ("survey.csv", survey)):
        with (folder / name).open("w", newline="") as file:
            csv.writer(file).writerows(rows)
    lists = {"defects": "inspection.csv", "survey": "survey.csv"}
    return save_as_toml(_SOUND | {"speed": _STEPS, "line": lists}, folder / "line.toml")
