"""A case as plain data, which a manifest stores, and the way back from that data to the case."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, fields
from typing import Any, TypeVar

from trackgen.design.model.case import UNNAMED, Case, TitleBlock, Traffic
from trackgen.design.model.defects import KINDS
from trackgen.design.model.dynamic import METHODS
from trackgen.design.model.family import CaseFamily, Timetable
from trackgen.design.model.parameters import parameters_of, values_of
from trackgen.design.model.rails import Rail
from trackgen.design.model.speed_rules import Ceiling, SpeedRules
from trackgen.design.model.substructure import Ballast, Sleeper, Subgrade
from trackgen.design.model.track import Track
from trackgen.design.model.vehicles import Vehicle

Part = TypeVar("Part")


def described(case: Case) -> dict[str, Any]:
    """Every input of a case in SI units, under the tables and keys of a case file."""
    track = case.track
    description = {
        **asdict(case.title_block),
        "track": {"rail": track.rail.name, **_by_key(track.rail), **_by_key(track)},
        **_described_traffic(case.traffic),
        "defect": [{"kind": defect.kind, **vars(defect)} for defect in case.defects],
        "ballast": {"method": case.ballast.method, **_by_key(case.ballast)},
        "subgrade": _by_key(case.subgrade),
        "limits": dict(case.limits),
        "speed": asdict(case.speed_rules),
        "accept": sorted(case.accepted),
    }
    if case.sleeper:
        description["sleeper"] = {"type": case.sleeper.type, **_by_key(case.sleeper)}
    if track.form:
        description["form"] = track.form
    return description


def described_family(family: CaseFamily) -> dict[str, Any]:
    """The description of its first case, with any listed trains and forms under further keys."""
    description = described(family.first)
    if family.listed:
        description["trains"] = [_described_traffic(train) for train in family.listed]
    if family.forms:
        description["forms"] = [described(case) for case in family.forms.values()]
    if family.timetables:
        description["timetables"] = {name: asdict(each) for name, each in family.timetables.items()}
    return description


def restored_family(description: Mapping[str, Any]) -> CaseFamily:
    """The cases that `described_family` gave a description of."""
    listed = tuple(map(_restored_traffic, description.get("trains", ())))
    forms = {form["form"]: restored(form) for form in description.get("forms", ())}
    timetables = {
        name: Timetable(**each) for name, each in description.get("timetables", {}).items()
    }
    return CaseFamily(restored(description), listed, forms, timetables)


def restored(description: Mapping[str, Any]) -> Case:
    """The case that `described` gave a description of, also after a trip through JSON."""
    track = description["track"]
    rail = _from_keys(Rail, track, name=track["rail"])
    sleeper = None
    if "sleeper" in description:
        sleeper = _from_keys(Sleeper, description["sleeper"], type=description["sleeper"]["type"])
    ballast = description["ballast"]
    defects = [_one_of(KINDS, "kind", defect) for defect in description["defect"]]
    titles = {field.name: description[field.name] for field in fields(TitleBlock)}
    return Case(
        track=_from_keys(Track, track, rail=rail, form=description.get("form", "")),
        traffic=_restored_traffic(description),
        defects=tuple(defects),
        sleeper=sleeper,
        ballast=_from_keys(Ballast, ballast, method=ballast["method"]),
        subgrade=_from_keys(Subgrade, description["subgrade"]),
        limits=description["limits"],
        speed_rules=_restored_speed_rules(description["speed"]),
        accepted=frozenset(description["accept"]),
        title_block=TitleBlock(**titles),
    )


def _described_traffic(traffic: Traffic) -> dict[str, Any]:
    method = traffic.dynamic_factor
    train = {
        "vehicle": traffic.vehicle.name,
        "both_ways": traffic.both_ways,
        "dynamic_factor": {"method": method.method, **vars(method)},
        **_by_key(traffic),
    }
    if traffic.name != UNNAMED:
        train["name"] = traffic.name
    return {"train": train, "wheels": traffic.vehicle.wheels}


def _restored_traffic(description: Mapping[str, Any]) -> Traffic:
    train = description["train"]
    pairs = tuple((at, load) for at, load in description["wheels"])  # JSON has made them lists
    return _from_keys(
        Traffic,
        train,
        vehicle=Vehicle(train["vehicle"], pairs),
        dynamic_factor=_one_of(METHODS, "method", train["dynamic_factor"]),
        both_ways=train["both_ways"],
        name=train.get("name", UNNAMED),
    )


def _restored_speed_rules(speed: Mapping[str, Any]) -> SpeedRules:
    ceilings = tuple(Ceiling(**ceiling) for ceiling in speed["ceilings"])
    in_force = Ceiling(**speed["in_force"]) if speed.get("in_force") else None
    return SpeedRules(tuple(speed["steps"]), ceilings, speed["interval"], in_force)


def _from_keys(model: type[Part], table: Mapping[str, Any], **values: Any) -> Part:
    """A part of a case, from its parameters in a table and from its other fields."""
    declaring: type = model
    for field, parameter in parameters_of(declaring).items():
        if parameter.key in table:
            values[field] = table[parameter.key]
    return model(**values)


def _one_of(models: Iterable[type[Part]], tag: str, table: Mapping[str, Any]) -> Part:
    """A defect or a dynamic factor. The table's `tag` tells which class it is."""
    by_tag = {getattr(model, tag): model for model in models}
    values = {}
    for key, value in table.items():
        if key != tag:
            values[key] = tuple(value) if isinstance(value, list) else value
    return by_tag[table[tag]](**values)


def _by_key(part: object) -> dict[str, float]:
    return {parameter.key: value for parameter, value in values_of(part)}
