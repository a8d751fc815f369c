"""How two versions of some inputs differ. A report prints one as "gap 2 → 3 mm"."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from trackgen.design.check.results import LIMITS
from trackgen.design.model.case import PARAMETERS, Case
from trackgen.design.model.defects import Defect, RailDefect, SleeperDefect
from trackgen.design.model.dynamic import Chinese
from trackgen.design.model.family import CaseFamily
from trackgen.design.model.groups import Group
from trackgen.design.model.parameters import values_of
from trackgen.design.model.quantities import (
    ANGLE,
    JOINT_STIFFNESS,
    LENGTH,
    POSITION,
    SPEED,
    STIFFNESS,
    Amount,
)
from trackgen.design.model.speed_rules import Ceiling
from trackgen.design.model.vehicles import Vehicle
from trackgen.maintenance.lists.records import BOTH_RAILS
from trackgen.maintenance.night.records import StoredRow
from trackgen.maintenance.rules.scope import RuleScope

_SAME = 1e-7  # amounts that differ by a smaller share are one value

Value = str | int | Amount | Vehicle | Ceiling | Group
Fact = Value | Sequence[Value]
Facts = dict[str, Fact]  # by their names


class DefectName(NamedTuple):
    """A defect by its kind and its place, which is a typed position, a sleeper or a distance."""

    kind: str
    place: str | int | Amount
    rail: str = BOTH_RAILS


class InputDifference(NamedTuple):
    """An input that differs. It is None where it is not given.

    Attributes:
        of: the defect that it belongs to, if there are several.
    """

    name: str
    before: Fact | None
    after: Fact | None
    of: DefectName | None = None


class NewDefect(NamedTuple):
    """A defect that was not there before."""

    name: DefectName
    sizes: Facts


class GoneDefect(NamedTuple):
    """A defect that is no longer listed."""

    name: DefectName


class NeedsBoard(NamedTuple):
    """A speed, in km/h, that has become a restriction or has ceased to be one."""

    speed_kmh: float | None
    is_needed: bool


class MayBeLifted(NamedTuple):
    """An entry of the register that the lists no longer call for, and the key of the reason."""

    id: str
    relief: str


Cause = InputDifference | NewDefect | GoneDefect | NeedsBoard | MayBeLifted | str


def between_cases(old: Case, new: Case) -> list[Cause]:
    """The differences in the defects of two cases, and then those in their other inputs."""
    old_defects = dict(map(_defect_facts, old.defects))
    new_defects = dict(map(_defect_facts, new.defects))
    return _between_defects(old_defects, new_defects) + between_tracks(old, new)


def between_tracks(old: Case, new: Case) -> list[Cause]:
    """The differences in everything but the defects: the track, the train and the limits."""
    return [*between_facts(_case_facts(old), _case_facts(new))]


def between_families(old: CaseFamily, new: CaseFamily) -> list[Cause]:
    """The differences in the track, in each train and in each form of two lines."""
    found = between_tracks(old.first, new.first)
    trains = [{case.traffic.name: case for case in each.cases()} for each in (old, new)]
    for kind, (before, after) in (("train", trains), ("form", (old.forms, new.forms))):
        if kind == "train" and len(before) == len(after) == 1:
            continue
        found += [f"the {kind} {name} is gone" for name in before if name not in after]
        found += [f"the {kind} {name} is new" for name in after if name not in before]
        for name in filter(before.__contains__, after):
            for each in between_facts(_case_facts(before[name]), _case_facts(after[name])):
                if each not in found:
                    found.append(each._replace(name=f"{name}: {each.name}"))
    return found


def between_rules(old: RuleScope, new: RuleScope) -> list[Cause]:
    """The differences in the cases of two rules, and then in what they cover."""
    in_scope = between_facts(_rule_facts(old), _rule_facts(new))
    return [*between_tracks(old.case, new.case), *in_scope]


def between_listed(old: Sequence[StoredRow], new: Sequence[StoredRow]) -> list[Cause]:
    """The differences in the rows of a site."""
    return _between_defects(dict(map(_listed_facts, old)), dict(map(_listed_facts, new)))


def between_facts(old: Mapping[str, Fact], new: Mapping[str, Fact]) -> list[InputDifference]:
    """Each value that differs.

    >>> between_facts({"rail": "60E1", "count": 2}, {"rail": "60E1", "count": 3})
    [InputDifference(name='count', before=2, after=3, of=None)]
    """
    differences = []
    for name in {**old, **new}:
        before, after = old.get(name), new.get(name)
        if not _are_same(before, after):
            differences.append(InputDifference(name, before, after))
    return differences


def _are_same(one: Fact | None, other: Fact | None) -> bool:
    if isinstance(one, Amount) and isinstance(other, Amount):
        return math.isclose(one.value, other.value, rel_tol=_SAME)
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_are_same, one, other))
    return one == other


def _between_defects(
    old: Mapping[DefectName, Facts], new: Mapping[DefectName, Facts]
) -> list[Cause]:
    causes: list[Cause] = []
    for name in {**old, **new}:
        if name not in new:
            causes.append(GoneDefect(name))
        elif name not in old:
            causes.append(NewDefect(name, new[name]))
        else:
            of = name if len(new) > 1 else None
            causes += [each._replace(of=of) for each in between_facts(old[name], new[name])]
    return causes


def _case_facts(case: Case) -> Facts:
    method = case.traffic.dynamic_factor
    facts: Facts = {
        "form": case.track.form,
        "rail": case.track.rail.name,
        "vehicle": case.traffic.vehicle.name,
        "wheels": Vehicle("", case.traffic.vehicle.wheels),
        "both_ways": str(bool(case.traffic.both_ways)).lower(),
        "method": method.method,
        "traction": method.traction if isinstance(method, Chinese) else "",
        "sleeper": (case.sleeper.type if case.sleeper else "") or "",
        "subgrade method": case.ballast.method,
        "steps": [Amount(step, SPEED) for step in case.speed_rules.steps],
        "ceilings": list(case.speed_rules.ceilings),
        "accept": sorted(case.accepted),
    }
    for name, value in case.parameters.items():
        label = "D" if name == "stiffness" else name
        facts[label] = Amount(value, PARAMETERS[name].quantity)
    for limit, allowed in case.limits.items():
        facts[f"limit on {limit}"] = Amount(allowed, LIMITS[limit])
    return {name: fact for name, fact in facts.items() if fact}


def _rule_facts(scope: RuleScope) -> Facts:
    gaps = [Amount(gap, LENGTH) for gap in scope.gaps]
    facts: Facts = {"failed": scope.failed, "hanging": scope.hanging, "gaps": gaps}
    if scope.stiffnesses != (scope.case.track.stiffness,):
        facts["values of D"] = [Amount(each, STIFFNESS) for each in scope.stiffnesses]
    if scope.joints:
        facts["joints"] = list(scope.joints)
    return facts


def _defect_facts(defect: Defect) -> tuple[DefectName, Facts]:
    facts: Facts = {}
    if isinstance(defect, SleeperDefect):
        name = DefectName(defect.kind, defect.sleeper[0])
        facts["sleepers"] = list(defect.sleeper)
    else:
        assert isinstance(defect, RailDefect)
        name = DefectName(defect.kind, Amount(defect.at, POSITION))
    for parameter, value in values_of(defect):
        if isinstance(value, tuple):
            facts[parameter.key] = [Amount(each, parameter.quantity) for each in value]
        elif parameter.key != "at":
            facts[parameter.key] = Amount(value, parameter.quantity)
    return name, facts


def _listed_facts(row: StoredRow) -> tuple[DefectName, Facts]:
    facts: Facts = {}
    if row.count is not None:
        facts["count"] = row.count
    stiffness = JOINT_STIFFNESS if row.kind == "joint" else STIFFNESS
    sizes = (
        ("gap", row.gap, LENGTH),
        ("stiffness", row.stiffness, stiffness),
        ("dip", row.dip, ANGLE),
    )
    for key, value, quantity in sizes:
        if value is not None:
            facts[key] = Amount(value, quantity)
    return DefectName(row.kind, row.position, row.rail), facts
