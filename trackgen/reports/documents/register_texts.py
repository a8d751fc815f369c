"""What is said of a register's entries and events."""

import datetime
from collections.abc import Mapping, Sequence

from trackgen.design.model.quantities import KMH
from trackgen.maintenance.line.line_check import LineCheck
from trackgen.maintenance.line.sites import Site
from trackgen.maintenance.lists.records import UncheckedRow
from trackgen.maintenance.register.entries import BREAK, Entry, Event
from trackgen.quoting import MOST_PLACES, first_few, printable
from trackgen.reports.documents.site_texts import describe_defects
from trackgen.reports.documents.verdict_box import speeds_in_a_phrase
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.text import words


def cause_of(site: Site, checked: LineCheck) -> str:
    """A site's damage as the register keeps it. A break comes first, so it is never cut off."""
    printer = _in_english(checked)
    cause = describe_defects(site, printer)
    if site.breaks and not cause.startswith(BREAK):
        return str(printer.words["restrictions"]["break_among"].format(defect=cause))
    return cause


def event_lines(events: Sequence[Event], checked: LineCheck) -> list[str]:
    """A line for each event. An entry that has no id could not be recorded."""
    printer = _in_english(checked)
    lines = []
    for kind, entry in events:
        if entry.id:
            lines.append(f"{entry.id} {kind}: {describe_entry(entry, checked, printer)}")
        elif not entry.since:
            lines.append(
                f"NOT RECORDED, but to be posted: {describe_entry(entry, checked, printer)}"
            )
    return list(map(printable, lines))


def after_lifting(checked: LineCheck, date: datetime.date) -> list[str]:
    """What someone who has lifted restrictions, with that date, must still know."""
    printer = _in_english(checked)
    said = [printer.notice(notice) for notice in checked.loaded.unread]
    said += unchecked_lines(checked)
    if checked.unchecked:
        said.append(printer.words["restrictions"]["unchecked"].format(count=len(checked.unchecked)))
    if checked.may_lift:
        ids = first_few([each.entry.id for each in checked.may_lift], MOST_PLACES)
        said.append(f"still in force, though the lists no longer call for them: {ids}")
    register = checked.loaded.register
    if date > datetime.date.today():
        said.append(f"{date} is still to come, but what is lifted leaves the notice at once")
    elif register and str(date) < register.last_date:
        said.append(f"{date} is before the register's newest event, of {register.last_date}")
    return list(map(printable, said))


def unchecked_line(unchecked: UncheckedRow) -> str:
    """An unchecked row and its reason, in English."""
    return f"{unchecked.row.list}, row {unchecked.row.number}, is unchecked: {unchecked.reason}"


def unchecked_lines(checked: LineCheck) -> list[str]:
    """A line of a log for each of the first unchecked rows."""
    lines = list(map(unchecked_line, checked.unchecked[:MOST_PLACES]))
    if len(checked.unchecked) > MOST_PLACES:
        lines.append("the report lists the other unchecked rows")
    return lines


def describe_entry(entry: Entry, checked: LineCheck, printer: Printer) -> str:
    """An entry in one line: its place, its ends, its speeds and its cause."""
    style = checked.loaded.style.like(entry.position)
    start, end = map(style.write, style.rounded_outward(*entry.extent[1:]))
    speeds = _in_metres_per_second(entry.speeds_kmh)
    return f"{entry.name}, {start} to {end}: {speeds_in_a_phrase(speeds, printer)}; {entry.cause}"


def _in_metres_per_second(speeds_kmh: Mapping[str, float]) -> dict[str, float]:
    return {name: kmh * KMH for name, kmh in speeds_kmh.items()}


def _in_english(checked: LineCheck) -> Printer:
    return Printer(words.load("en")).for_case(checked.loaded.case)
