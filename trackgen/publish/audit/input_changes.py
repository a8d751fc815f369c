"""Which inputs differ between two built editions."""

from collections.abc import Mapping, Sequence
from typing import Any

from trackgen.design.model.case import Case
from trackgen.maintenance.night import causes
from trackgen.maintenance.night.causes import Cause
from trackgen.maintenance.night.records import StoredDecisions, StoredLine
from trackgen.maintenance.night.site_changes import differing_lists
from trackgen.publish.folder.manifest import Manifest
from trackgen.reports.documents.night import describe_causes

# These are compared one by one, and the rest of an edition's keys as plain values.
_PARTS = ("tables", "cases", "rules", "lines")
# What an edition and its tables had before a manifest gave their units.
_FORMER_DEFAULTS = {"units": "si"}


def of_edition(old: Manifest, new: Manifest) -> list[str]:
    """A line for the program, the edition's own keys, its templates and each table that differs."""
    by_name = {
        "trackgen": _between(_release(old), _release(new)),
        "edition": _between(_settings(old), _settings(new)),
    }
    if old.get("attachments") != new.get("attachments"):
        by_name["edition"].append("the logo or a template differs")
    old_tables = {table["id"]: table for table in old["edition"]["tables"]}
    for table in new["edition"]["tables"]:
        if table["id"] in old_tables:
            before = _FORMER_DEFAULTS | old_tables[table["id"]]
            by_name[f"table {table['id']}"] = _between(before, _FORMER_DEFAULTS | table)
    return [line for name, found in by_name.items() for line in _about(name, found)]


def of_decisions(old: StoredDecisions, new: StoredDecisions) -> list[str]:
    """A line for each case, rule and line that is new, is gone, or has other inputs."""
    lines = []
    for kind, before, after in (
        ("case", {*old.cases, *old.unknown_cases}, {*new.cases, *new.unknown_cases}),
        ("rule", set(old.rules), set(new.rules)),
        ("line", set(old.lines), set(new.lines)),
    ):
        for id in sorted(before ^ after):
            lines.append(f"{kind} {id}: {'removed' if id in before else 'added'}")

    for id in sorted(old.cases.keys() & new.cases.keys()):
        case = new.cases[id].case
        lines += _about(f"case {id}", causes.between_cases(old.cases[id].case, case), case)
    for id in sorted(old.rules.keys() & new.rules.keys()):
        scope = new.rules[id].scope
        lines += _about(f"rule {id}", causes.between_rules(old.rules[id].scope, scope), scope.case)
    for id in sorted(old.lines.keys() & new.lines.keys()):
        line = new.lines[id]
        lines += _about(f"line {id}", _between_lines(old.lines[id], line), line.case)
    return lines


def _about(name: str, found: Sequence[Cause], case: Case | None = None) -> list[str]:
    in_mph = case is not None and case.speed_rules.in_mph
    return [f"{name}: {describe_causes(found, in_mph=in_mph)}"] if found else []


def _between_lines(old: StoredLine, new: StoredLine) -> list[Cause]:
    reach = _between({"reach": old.inputs["reach"]}, {"reach": new.inputs["reach"]})
    return causes.between_families(old.family, new.family) + reach + differing_lists(old, new)


def _release(manifest: Manifest) -> dict[str, Any]:
    return {"version": manifest.get("versions", {}).get("trackgen")}


def _settings(manifest: Manifest) -> dict[str, Any]:
    edition = _FORMER_DEFAULTS | manifest["edition"]
    return {key: value for key, value in edition.items() if key not in _PARTS}


def _between(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[Cause]:
    """The differences in the keys that both have. A later release may write further keys."""
    shared = old.keys() & new.keys()
    old_facts = _flattened({key: old[key] for key in old if key in shared})
    new_facts = _flattened({key: new[key] for key in new if key in shared})
    return [*causes.between_facts(old_facts, new_facts)]


def _flattened(table: Mapping[str, Any], prefix: str = "") -> causes.Facts:
    """Nested tables as one, with dotted keys and with each value as text."""
    facts: causes.Facts = {}
    for key, value in table.items():
        if isinstance(value, list) and any(isinstance(item, dict) for item in value):
            value = {item.get("name", number): item for number, item in enumerate(value, 1)}
        if isinstance(value, dict):
            facts |= _flattened(value, f"{prefix}{key}.")
        elif isinstance(value, list):
            facts[f"{prefix}{key}"] = ",".join(map(str, value))
        elif value is not None:
            facts[f"{prefix}{key}"] = str(value)
    return {name: text for name, text in facts.items() if text}
