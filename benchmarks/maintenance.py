"""A maintenance rule and a whole line, timed against release 1.2.0."""

import csv
import tempfile
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from benchmarks.commands import Keys, command, loop_over_check, save_as_toml, usage
from benchmarks.measure import race, report, require_agreement, require_same_peaks
from trackgen.maintenance.register.entries import HEADINGS
from trackgen.maintenance.rules.keys import read_rule
from trackgen.maintenance.rules.rule import find_rule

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
_SAMPLE = 200  # of the sites; their results are compared with those of release 1.1.0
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
    keys = _SOUND | {"speed": _STEPS, "rules": scope}
    with tempfile.TemporaryDirectory() as scratch:
        path = save_as_toml(keys, Path(scratch, "rule.toml"))
        ours, theirs = race(
            partial(command, "rules", path), partial(command, "rules", path, release="1.2.0"), 3
        )
    report("rule: time, ours over 1.2.0's", ours.seconds, theirs.seconds, most=2)

    cells = find_rule(read_rule(keys).scopes[0]).records()
    cases = []
    for cell in cells:
        defects = []
        if cell["kind"] != "sound":
            defects.append(Defect(cell["kind"], count=cell["count"], gap=cell["gap_mm"]))
        cases.append(Site(defects, cell["D_kN_per_mm"]).as_case())
    _, checks = loop_over_check(cases, release="1.1.0")
    for cell, checked in zip(cells, checks, strict=True):
        utilisation = max(checked["utilisation"].values())
        require_agreement(np.array(cell["utilisation"]), np.array(utilisation), 2e-4)


def line() -> None:
    """The commands `line` and `plan` on 2,000 sites of mixed kinds, each with its own D."""
    sites = _random_sites(_SITES)
    with tempfile.TemporaryDirectory() as scratch:
        results = Path(scratch, "sites.csv")
        path = _save_line(sites, Path(scratch))
        before = usage("line", path, "-o", results, release="1.2.0")
        ours = usage("line", path, "-o", results)
        planned = usage("plan", path, "--sleepers", "40", "--tamps", "10")
        rows = pd.read_csv(results).sort_values("from_m")
    _, theirs = loop_over_check([site.as_case() for site in sites[:_SAMPLE]], release="1.1.0")

    for number, checked in enumerate(theirs):
        require_same_peaks(rows.iloc[number], checked)
    restricted = (rows.speed_allowed_kmh < rows.line_speed_kmh).sum()
    what = f"line, {restricted:,} of {len(rows):,} restricted: time, ours over 1.2.0's"
    report(what, ours.seconds, before.seconds, most=2)
    processor_times = (ours.processor_seconds, before.processor_seconds)
    report("line: the same in processor time", *processor_times, most=2)
    report("plan: its time over the line's", planned.seconds, ours.seconds, most=1.5)
    report("line: peak memory of all its processes, in MB", ours.memory, 1e6, most=500)


def trains() -> None:
    """The command on 500 sites under two trains, against one. Both are as heavy."""
    lighter = [{"at": "0 m", "load": "120 kN"}, {"at": "2 m", "load": "120 kN"}]
    one = [_SOUND["train"] | {"name": "one"}]
    two = [*one, _SOUND["train"] | {"name": "two", "wheels": lighter}]
    seconds = []
    for listed in (two, one):
        with tempfile.TemporaryDirectory() as scratch:
            path = _save_line(_random_sites(500), Path(scratch), {"train": listed})
            seconds.append(usage("line", path).processor_seconds)
    report("line: time, two trains over one", *seconds, most=2)


def register() -> None:
    """The command on 100 sites with a register of 100,000 rows, against an empty register.

    Each of 2,000 places has had 25 entries. Every fifth was lifted, and the others replaced.
    """
    seconds = []
    for entries in (50_000, 0):
        rows: list[Sequence[object]] = [HEADINGS]
        for number in range(1, entries + 1):
            position = (number - 1) // 25 * _APART
            place = ["", "", position, position - 30, position + 30]
            events = [(number, "imposed")]
            if number % 5 != 1:
                events.append((number - 1, "replaced"))
            if number % 5 == 0:
                events.append((number, "lifted"))
            for id, event in events:
                names = ["2026-11-05", "line", f"R{id}", event]
                rows.append([*names, *place, "train", 40, "2 failed", "duty engineer"])
        with tempfile.TemporaryDirectory() as scratch:
            path = _save_line(_random_sites(100), Path(scratch), None, register=rows)
            seconds.append(usage("line", path, "--record").seconds)
    report("line: time, a register of 100,000 rows over an empty one", *seconds, most=2)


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


def many_jobs() -> None:
    """A plan for one site of ten failed sleepers in five pairs, against 500 ordinary sites."""
    pairs = Site([Defect("failed", first=4 * number, count=2) for number in range(5)], stiffness=60)
    seconds = []
    for sites in ([pairs], _random_sites(500)):
        with tempfile.TemporaryDirectory() as scratch:
            path = _save_line(sites, Path(scratch))
            seconds.append(usage("plan", path, "--sleepers", "40").processor_seconds)
    report("plan: time, one site of ten jobs over 500 sites", *seconds, most=1)


def crowded_site() -> None:
    """One site under a dense survey, and one under overlapping sections, against 1.2.0."""
    random = np.random.default_rng(0)
    places = np.arange(_APART - 100, _APART + 100, 0.25)
    survey = [[place, round(random.uniform(30, 110), 2)] for place in places]
    sections = []
    for number in range(8):
        values = [80 + 5 * number, 1000 + 100 * number, 40 + 5 * number]
        sections.append([number, 2 * _APART + number, *values])
    headings = ["speed (km/h)", "radius (m)", "unbalanced cant (mm)"]

    voids = [Defect("hanging", first=7 * number, count=3, gap=2.5) for number in range(8)]
    site = Site(voids, 60)
    lists = {
        "a reading every 0.25 m": {"survey": [["position (m)", "D (kN/mm)"], *survey]},
        "8 overlapping sections": {"sections": [["from (m)", "to (m)", *headings], *sections]},
    }
    for what, further in lists.items():
        with tempfile.TemporaryDirectory() as scratch:
            path = _save_line([site], Path(scratch), None, **further)
            ours, theirs = usage("line", path), usage("line", path, release="1.2.0")
        report(f"site, {what}: time, ours over 1.2.0's", ours.seconds, theirs.seconds, most=0.15)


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


def _save_line(
    sites: Sequence[Site],
    folder: Path,
    tables: Keys | None = None,
    **further: Sequence[Sequence[object]],
) -> Path:
    """Write a line's inspection list, its survey, any further lists, and its own file.

    Args:
        tables: those of the file that differ from the usual ones.
    """
    inspection: list[Sequence[object]] = [
        ["position (m)", "kind", "count", "gap (mm)", "stiffness"]
    ]
    survey: list[Sequence[object]] = [["position (m)", "D (kN/mm)"]]
    for number, site in enumerate(sites, 1):
        survey.append([number * _APART, site.stiffness])
        for defect in site.defects:
            position = f"{number * _APART + defect.first * _SPACING:.1f}"
            inspection.append([position, defect.kind, defect.count, defect.gap, defect.stiffness])

    lists = {}
    for name, rows in {"defects": inspection, "survey": survey, **further}.items():
        lists[name] = f"{name}.csv"
        with (folder / lists[name]).open("w", newline="") as file:
            csv.writer(file).writerows(rows)
    keys = {**_SOUND, "speed": _STEPS, "line": lists, **(tables or {})}
    return save_as_toml(keys, folder / "line.toml")
