"""What matters between two editions: the speeds that change, and the inputs that did it."""

from dataclasses import replace
from itertools import product

from trackgen.design.model.quantities import in_kmh
from trackgen.maintenance.night import causes
from trackgen.maintenance.night.change import NEW_RELEASE, CellName, Change, Subject
from trackgen.maintenance.night.records import StoredCase, StoredDecisions, StoredRule
from trackgen.maintenance.night.register_changes import register_changes
from trackgen.maintenance.night.site_changes import SiteChanges


def changes_between(old: StoredDecisions, new: StoredDecisions) -> list[Change]:
    """Every change in a speed to post, or in a case's verdict. The slowest new speed is first."""
    changes = []
    for id in {**old.lines, **new.lines}:
        changes += _of_line(id, old, new)
    for name, case in {**old.cases, **new.cases}.items():
        if case.id not in old.unknown_cases | new.unknown_cases:
            changes += _of_case(name, old.cases.get(name), new.cases.get(name))
    for name, rule in new.rules.items():
        if name in old.rules:
            changes += _of_rule(old.rules[name], rule)
    return sorted(changes, key=_urgency)


def in_registers(first: StoredDecisions) -> list[Change]:
    """What the first edition in a folder has to say: the entries of its lines' registers."""
    lines = {id: line for id, line in first.lines.items() if line.record.register}
    nothing = StoredDecisions({}, {}, {}, frozenset())
    return changes_between(nothing, replace(nothing, lines=lines))


def _urgency(change: Change) -> tuple[bool, bool, float]:
    """What must be posted comes before what may be lifted, and both before the rules."""
    return change.subject.kind == "rule", change.is_relief, change.speed_after_kmh or 0.0


def _of_line(id: str, old: StoredDecisions, new: StoredDecisions) -> list[Change]:
    if id not in new.lines:
        cause = "it is no longer in the edition, so its restrictions are no longer checked"
        register = old.lines[id].record.register
        if register and register.in_force:
            entries = ", ".join(f"{each.id} at {each.name}" for each in register.in_force)
            cause += f". These are NOT lifted: {entries}"
        return [Change(Subject("line", id, in_mph=False), f"line {id}", None, None, [cause])]
    line = new.lines[id]
    before = old.lines.get(id) or replace(
        line, record=replace(line.record, sites=[], unchecked=[], register=None)
    )
    subject = Subject("line", id, line.case.speed_rules.in_mph)
    prefix = f"{id}, " if len(new.lines) > 1 else ""
    sites = SiteChanges(subject, before, line, prefix)
    was_in_force = before.record.register.in_force if before.record.register else []
    if line.record.register:
        changes = register_changes(was_in_force, line.record.register.in_force, sites)
        # On the register's first night, it cannot hold what has left the lists since the last.
        if not before.record.register:
            changes += [change for change in sites.find() if change.is_relief]
        return changes
    return sites.find()


def _of_case(name: str, old: StoredCase | None, new: StoredCase | None) -> list[Change]:
    known = new or old
    assert known is not None
    subject, what = Subject("case", known.id, known.case.speed_rules.in_mph), f"case {name}"
    speed, verdict = known.record.speed_allowed_kmh, known.record.verdict
    if old is None or new is None:
        if verdict == "holds":
            return []
        if new is None:
            return [Change(subject, what, speed, None, ["it is no longer in the edition"])]
        cause = f"a new case, whose verdict is {verdict}"
        return [Change(subject, what, in_kmh(new.case.speed), speed, [cause])]

    old_speed, old_verdict = old.record.speed_allowed_kmh, old.record.verdict
    if (old_speed, old_verdict) == (speed, verdict):
        return []
    found = causes.between_cases(old.case, new.case) or [NEW_RELEASE]
    if old_speed == speed or speed is None:  # then the speeds alone would not show what it means
        found.append(causes.InputDifference("verdict", old_verdict, verdict))
    return [Change(subject, what, old_speed, speed, found)]


def _of_rule(old: StoredRule, new: StoredRule) -> list[Change]:
    """A change for each cell that both editions have, and whose speed differs."""
    case = new.scope.case
    subject = Subject("rule", new.id, case.speed_rules.in_mph, tuple(case.labels))
    old_speeds, new_speeds = _speeds(old), _speeds(new)
    if len(old.scope.stiffnesses) == len(new.scope.stiffnesses) == 1:  # its one D may have changed
        (stiffness,) = new.scope.stiffnesses
        old_speeds = {CellName(cell.group, stiffness): old_speeds[cell] for cell in old_speeds}
    found = causes.between_rules(old.scope, new.scope) or [NEW_RELEASE]

    changes = []
    for cell, speed in new_speeds.items():
        before = old_speeds.get(cell, speed)
        if before != speed:
            changes.append(Change(subject, cell, before, speed, found))
    return changes


def _speeds(rule: StoredRule) -> dict[CellName, float]:
    names = product(rule.scope.groups, rule.scope.stiffnesses)
    pairs = zip(names, rule.cells, strict=True)
    return {CellName(*name): cell.speed_allowed_kmh for name, cell in pairs}
