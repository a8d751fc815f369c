"""The changes from one edition to the next, in lines such as "K10+210: 120 → 60 km/h; gap …"."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from trackgen.design.model.groups import Group
from trackgen.design.model.quantities import KMH, STIFFNESS, Amount
from trackgen.design.model.speed_rules import Ceiling
from trackgen.design.model.vehicles import Vehicle
from trackgen.maintenance.lists.records import BOTH_RAILS
from trackgen.maintenance.night.causes import (
    Cause,
    DefectName,
    Fact,
    GoneDefect,
    InputDifference,
    MayBeLifted,
    NeedsBoard,
    NewDefect,
)
from trackgen.maintenance.night.change import Change, Subject
from trackgen.quoting import printable
from trackgen.reports.documents.case_facts import as_runs, describe_wheels
from trackgen.reports.documents.groups import describe_group
from trackgen.reports.documents.verdict_box import describe_ceiling
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.text import words

_MOST_OF_A_RULE = 10  # one changed limit can change every cell


def change_lines(changes: Sequence[Change]) -> list[str]:
    """A line for each change. Of a rule's, only the first few are spelled out."""
    lines = []
    counts: Counter[Subject] = Counter()
    for change in changes:
        counts[change.subject] += 1
        if change.subject.kind != "rule" or counts[change.subject] <= _MOST_OF_A_RULE:
            lines.append(printable(_line(change)))
    for subject, count in counts.items():
        if subject.kind == "rule" and count > _MOST_OF_A_RULE:
            name = ", ".join([subject.id, *subject.labels])
            lines.append(f"rule {name}: {count} cells change in all; --json lists each")
    return lines


def change_record(change: Change) -> dict[str, Any]:
    """A change under its keys in JSON."""
    return {
        "what": _what(change),
        "speed_before_kmh": change.speed_before_kmh,
        "speed_after_kmh": change.speed_after_kmh,
        "cause": describe_causes(change.causes, in_mph=change.subject.in_mph),
        "source": f"{change.subject.kind} {change.subject.id}",
    }


def describe_causes(causes: Sequence[Cause], *, in_mph: bool = False) -> str:
    """Some causes in one line, such as "gap 2 → 3 mm; D 60 → 40 kN/mm"."""
    printer = Printer(words.load("en"), in_mph=in_mph)
    return "; ".join(_cause(cause, printer) for cause in causes)


def _line(change: Change) -> str:
    printer = Printer(words.load("en"), in_mph=change.subject.in_mph)
    cause = describe_causes(change.causes, in_mph=change.subject.in_mph)
    before, after = change.speed_before_kmh, change.speed_after_kmh
    if before == after and after is not None and change.subject.kind == "line":
        return f"{_what(change)}: {printer.speed(after * KMH)}; {cause}"
    if before == after:
        return f"{_what(change)}: {cause}"
    speeds = ["no speed" if kmh is None else printer.speed(kmh * KMH) for kmh in (before, after)]
    if before is not None and after is not None:
        speeds[0] = printer.speed_cell(before * KMH).text
    return f"{_what(change)}: {' → '.join(speeds)}; {cause}"


def _what(change: Change) -> str:
    if isinstance(change.what, str):
        return change.what
    printer = Printer(words.load("en"))
    stiffness = printer.given(Amount(change.what.stiffness, STIFFNESS))
    rule = ", ".join([change.subject.id, *change.subject.labels])
    return f"rule {rule}, {describe_group(change.what.group, printer)}, D = {stiffness}"


def _cause(cause: Cause, printer: Printer) -> str:
    match cause:
        case NeedsBoard():
            speed = "" if cause.speed_kmh is None else f" to {printer.speed(cause.speed_kmh * KMH)}"
            return f"now needs a restriction{speed}" if cause.is_needed else "needs no restriction"
        case MayBeLifted():
            reason = printer.words["reliefs"][cause.relief]
            return f"{cause.id} STAYS IN FORCE, and may be lifted if the track allows: {reason}"
        case GoneDefect():
            return f"no longer listed: {_defect(cause.name, printer)}"
        case NewDefect():
            sizes = [f"{key} {_fact(fact, printer)}" for key, fact in cause.sizes.items()]
            return ", ".join([f"new: {_defect(cause.name, printer)}", *sizes])
        case InputDifference():
            before = _fact(cause.before, printer)
            if isinstance(cause.before, Amount) and isinstance(cause.after, Amount):
                before = printer.given_cell(cause.before).text  # the unit is written once
            of = f" ({_defect(cause.of, printer)})" if cause.of else ""
            return f"{cause.name} {before} → {_fact(cause.after, printer)}{of}"
    return cause


def _defect(name: DefectName, printer: Printer) -> str:
    place = f"sleeper {name.place}" if isinstance(name.place, int) else _fact(name.place, printer)
    rail = "" if name.rail == BOTH_RAILS else f" on the {name.rail} rail"
    return f"{name.kind} at {place}{rail}"


def _fact(fact: Fact | None, printer: Printer) -> str:
    match fact:
        case None:
            return "none"
        case str() | int():
            return str(fact)
        case Amount():
            return printer.given(fact)
        case Vehicle():
            return describe_wheels(fact, printer)
        case Ceiling():
            return describe_ceiling(fact, printer)
        case Group():
            return describe_group(fact, printer)
    sleepers = [each for each in fact if isinstance(each, int)]
    if sleepers:
        return as_runs(sleepers)
    between = " and " if isinstance(fact[0], Ceiling | Group) else ", "
    return between.join(_fact(each, printer) for each in fact)
