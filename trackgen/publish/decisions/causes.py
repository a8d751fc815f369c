"""How two versions of some inputs differ, in short phrases such as "gap 2 → 3 mm"."""

from collections.abc import Mapping, Sequence
from typing import Any

from trackgen.design.check.results import LIMITS
from trackgen.design.model.case import PARAMETERS, Case
from trackgen.design.model.defects import Defect, RailDefect, SleeperDefect
from trackgen.design.model.dynamic import Chinese
from trackgen.design.model.parameters import values_of
from trackgen.design.model.quantities import (
    ANGLE,
    JOINT_STIFFNESS,
    LENGTH,
    POSITION,
    STIFFNESS,
    Amount,
)
from trackgen.maintenance.lists.records import BOTH_RAILS
from trackgen.maintenance.rules.scope import RuleScope
from trackgen.reports.documents.case_facts import as_runs, describe_wheels
from trackgen.reports.documents.groups import describe_group
from trackgen.reports.documents.verdict_box import describe_ceiling
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.text import words

Facts = dict[str, str]  # values as text, by their names
_NONE = "none"


def as_cause(phrases: Sequence[str]) -> str:
    """The phrases in one line. Without any, only the program can have changed."""
    return "; ".join(phrases) or "no input differs, but the release of trackgen does"


def between_cases(old: Case, new: Case) -> list[str]:
    """The differences in the defects of two cases, and then those in their other inputs."""
    old_defects = dict(map(_defect_facts, old.defects))
    new_defects = dict(map(_defect_facts, new.defects))
    return _between_defects(old_defects, new_defects) + between_tracks(old, new)


def between_tracks(old: Case, new: Case) -> list[str]:
    """The differences in everything but the defects: the track, the train and the limits."""
    return between_facts(_case_facts(old), _case_facts(new))


def between_rules(old: RuleScope, new: RuleScope) -> list[str]:
    """The differences in the cases of two rules, and then in what they cover."""
    return between_tracks(old.case, new.case) + between_facts(_rule_facts(old), _rule_facts(new))


def between_listed(old: Sequence[Mapping[str, Any]], new: Sequence[Mapping[str, Any]]) -> list[str]:
    """The differences in the rows of a site, as a manifest keeps them."""
    return _between_defects(dict(map(_listed_facts, old)), dict(map(_listed_facts, new)))


def between_facts(old: Facts, new: Facts) -> list[str]:
    """A phrase for each value that differs. A unit that both have is written once.

    >>> between_facts({"gap": "2 mm", "count": "2"}, {"gap": "3 mm", "count": "2", "dip": "9 mrad"})
    ['gap 2 → 3 mm', 'dip none → 9 mrad']
    """
    phrases = []
    for name in old | new:
        before, after = old.get(name, _NONE), new.get(name, _NONE)
        if before == after:
            continue
        number, _, unit = before.partition(" ")
        if unit and unit == after.partition(" ")[2]:
            before = number
        phrases.append(f"{name} {before} → {after}")
    return phrases


def _between_defects(old: Mapping[str, Facts], new: Mapping[str, Facts]) -> list[str]:
    """Each defect is named by its kind and its place. The only one there needs no name."""
    phrases = []
    for name in {**old, **new}:
        if name not in new:
            phrases.append(f"no longer listed: {name}")
        elif name not in old:
            sizes = [f"{key} {value}" for key, value in new[name].items()]
            phrases.append(", ".join([f"new: {name}", *sizes]))
        else:
            suffix = "" if len(new) == 1 else f" ({name})"
            phrases += [phrase + suffix for phrase in between_facts(old[name], new[name])]
    return phrases


def _printer() -> Printer:
    return Printer(words.load("en"))


def _case_facts(case: Case) -> Facts:
    printer = _printer().for_case(case)
    method = case.traffic.dynamic_factor
    facts = {
        "rail": case.track.rail.name,
        "vehicle": case.traffic.vehicle.name,
        "wheels": describe_wheels(case.traffic.vehicle, printer),
        "both_ways": str(bool(case.traffic.both_ways)).lower(),
        "method": method.method,
        "traction": method.traction if isinstance(method, Chinese) else "",
        "sleeper": (case.sleeper.type if case.sleeper else "") or "",
        "subgrade method": case.ballast.method,
        "steps": ", ".join(map(printer.speed, case.speed_rules.steps)),
        "ceilings": " and ".join(describe_ceiling(c, printer) for c in case.speed_rules.ceilings),
        "accept": ", ".join(sorted(case.accepted)),
    }
    for name, value in case.parameters.items():
        label = "D" if name == "stiffness" else name
        facts[label] = printer.given(Amount(value, PARAMETERS[name].quantity))
    for limit, allowed in case.limits.items():
        facts[f"limit on {limit}"] = printer.given(Amount(allowed, LIMITS[limit]))
    return {name: text for name, text in facts.items() if text}


def _rule_facts(scope: RuleScope) -> Facts:
    printer = _printer()
    gaps = [printer.given(Amount(gap, LENGTH)) for gap in scope.gaps]
    stiffnesses = [printer.given(Amount(each, STIFFNESS)) for each in scope.stiffnesses]
    joints = [describe_group(joint, printer) for joint in scope.joints]
    facts = {"failed": str(scope.failed), "hanging": str(scope.hanging), "gaps": ", ".join(gaps)}
    if scope.stiffnesses != (scope.case.track.stiffness,):
        facts["values of D"] = ", ".join(stiffnesses)
    if joints:
        facts["joints"] = " and ".join(joints)
    return facts


def _defect_facts(defect: Defect) -> tuple[str, Facts]:
    printer = _printer()
    name, facts = defect.kind, {}
    if isinstance(defect, SleeperDefect):
        name += f" at sleeper {defect.sleeper[0]}"
        facts["sleepers"] = as_runs(defect.sleeper)
    elif isinstance(defect, RailDefect):
        name += f" at {printer.given(Amount(defect.at, POSITION))}"
    for parameter, value in values_of(defect):
        if parameter.key != "at":
            values = value if isinstance(value, tuple) else (value,)
            sizes = [printer.given(Amount(each, parameter.quantity)) for each in values]
            facts[parameter.key] = ", ".join(sizes)
    return name, facts


def _listed_facts(listed: Mapping[str, Any]) -> tuple[str, Facts]:
    name = f"{listed['kind']} at {listed['position']}"
    if listed["rail"] != BOTH_RAILS:
        name += f" on the {listed['rail']} rail"
    facts = {}
    if listed["count"] is not None:
        facts["count"] = str(listed["count"])
    stiffness = JOINT_STIFFNESS if listed["kind"] == "joint" else STIFFNESS
    for key, quantity in (("gap", LENGTH), ("stiffness", stiffness), ("dip", ANGLE)):
        if listed[key] is not None:
            facts[key] = _printer().given(Amount(listed[key], quantity))
    return name, facts
