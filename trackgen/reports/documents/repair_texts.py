"""A repair in words that a gang can act on, as a sketch, and as plain values."""

from collections.abc import Collection, Sequence
from operator import attrgetter
from typing import Any

from trackgen.design.model.groups import Group
from trackgen.maintenance.line.jobs import MEND, REPLACE, TAMP, Job, Repair, Spot, rows_of, spots_of
from trackgen.maintenance.line.line_check import LineCheck
from trackgen.maintenance.line.line_file import LoadedLine
from trackgen.maintenance.line.site_check import DecidedSite
from trackgen.maintenance.line.sites import Site
from trackgen.maintenance.lists.notation import PositionStyle
from trackgen.maintenance.lists.records import IN_THE_RAIL, ListedDefect
from trackgen.maintenance.repairs.delay import minutes_per_day
from trackgen.reports.documents.groups import describe_group
from trackgen.reports.documents.site_texts import on_rail
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.document import Cell, DataTable, Element, Note
from trackgen.reports.text.rendering import render

_MOST_SLEEPERS_DRAWN = 22


def describe_jobs(
    jobs: Sequence[Job], site: Site, loaded: LoadedLine, printer: Printer
) -> list[str]:
    """A sentence for each void, joint or break, and for the sleepers of each row, in order."""
    phrases, style = printer.words["repairs"], loaded.style.like(site.position)
    replaced: dict[ListedDefect, list[Spot]] = {}
    sentences = []
    for job in jobs:
        if job.work == REPLACE:
            replaced.setdefault(job.new_sleepers[0].row, []).extend(job.new_sleepers)
        elif job.work == TAMP:
            sentences.append((job.start, _tamping(job, style, printer)))
        else:
            sentences += [(spot.at, _mending(spot.row, printer)) for spot in job.spots]
    sentences += [(spots[0].at, _replacement(spots, style, printer)) for spots in replaced.values()]
    in_order = [sentence for _, sentence in sorted(set(sentences))]
    in_order += _rows_repaired_too(jobs, replaced, printer)

    # Such a row counts on several tracks, whose speeds may all rest on this one job.
    rows = [spot.row for job in jobs for spot in job.spots]
    for row in dict.fromkeys(rows):
        if any(map(row.on.is_vaguer_than, loaded.lists.tracks)):
            in_order.append(phrases["no_track"].format(position=row.position))
    return in_order


def rows_to_list(
    repair: Repair, done: frozenset[Spot], style: PositionStyle, printer: Printer
) -> list[str]:
    """A sentence on what is left of the rows that are partly repaired, if there are any.

    In whole metres, they could be taken as closer than they are, and so need a lower speed.

    Args:
        done: all that the plan repairs. A row that names no track may have jobs at several sites.
    """
    left: set[Spot] = set()
    for spot in spots_of(job for job in repair.jobs if job.work == REPLACE):
        left.update(spot.whole_row)
    has_several_tracks = len({spot.row.on for spot in spots_of(repair.jobs)}) > 1
    pieces = []
    for row in sorted(rows_of(left - done), key=attrgetter("start")):
        defect = describe_group(Group(row.kind, row.count, stiffness=row.stiffness), printer)
        exact = style.like(row.position).write(row.start, exactly=True)
        position = on_rail(exact, row.rail, printer)
        if has_several_tracks:
            track = " ".join(row.as_typed).strip() or printer.words["restrictions"]["every_track"]
            position += printer.words["repairs"]["on_track"].format(track=track)
        pieces.append(printer.words["line"]["at"].format(defect=defect, position=position))
    phrase = printer.words["repairs"]["then_list"]
    return [phrase.format(rows="; ".join(dict.fromkeys(pieces)))] if pieces else []


def describe_repair(each: DecidedSite, checked: LineCheck, printer: Printer) -> str:
    """What lifts a site's restriction, or why nothing is given. It is empty if it needs nothing."""
    phrases = printer.words["repairs"]
    repair = checked.repairs.get(each.site)
    if repair is None:
        if not each.needs_restriction:
            return ""
        if each.site in checked.barred:
            return phrases["barred"]
        return phrases["none_holds" if each.site in checked.all_sites else "too_large"]
    sentences = describe_jobs(repair.jobs, each.site, checked.loaded, printer)
    return " ".join(sentences if repair.is_fewest else [*sentences, phrases["not_fewest"]])


def repair_values(repair: Repair) -> dict[str, Any]:
    """A repair under its keys in JSON. Positions are in m."""
    return {
        "replace": [spot.at for job in repair.jobs for spot in job.new_sleepers],
        "tamp": [[job.start, job.end] for job in repair.jobs if job.work == TAMP],
        "mend": [at for job in repair.jobs if job.work == MEND for at in _positions(job)],
        "fewest": repair.is_fewest,
    }


def repairs_table(checked: LineCheck, printer: Printer) -> list[Element]:
    """The repair of each restricted site, by rank, and what its restriction costs."""
    names = printer.words["repairs"]
    rows = []
    for each in checked.sites:
        if each.needs_restriction:
            rank = checked.ranks[each]
            repair = Cell(describe_repair(each, checked, printer))
            minutes = minutes_cell(minutes_per_day(each, checked.loaded))
            rows.append([Cell(str(rank), rank), Cell(each.site.name), repair, minutes])
    if not rows:
        return []
    headings = [printer.words["line"]["rank"], names["site"], names["repair"], names["minutes"]]
    table = DataTable(
        headings, rows, caption=names["caption"], ruled=True, label_columns=[1], name="repairs"
    )
    return [
        table,
        Note(" ".join([names["fewest"], *instructions(checked, printer), names["estimate"]])),
    ]


def instructions(checked: LineCheck, printer: Printer) -> list[str]:
    """The sentences that hold for every repair on a line."""
    keys = ["counting", "whole_void"]
    if checked.loaded.lists.survey:
        keys.append("old_readings")
    return [printer.words["repairs"][key] for key in keys]


def minutes_cell(minutes: float | None) -> Cell:
    """The minutes that are lost in a day."""
    return Cell() if minutes is None else Cell(f"{minutes:.1f}", minutes)


def sketch(repair: Repair, site: Site) -> str:
    """A site from above, with the work in black, as SVG. It is empty if the site is too long."""
    last = round((site.end - site.start) / site.spacing)
    if last + 3 > _MOST_SLEEPERS_DRAWN:
        return ""
    done = spots_of(repair.jobs)
    sleepers = dict.fromkeys(range(-1, last + 2), "sound")
    cuts = {}
    for row in site.defects:
        first = round((row.start - site.start) / site.spacing)
        to_do = {spot.number for spot in done if spot.row == row}
        if row.kind in IN_THE_RAIL:
            cuts[first + 1.5] = bool(to_do)
            continue
        for number in range(row.sleepers(site.spacing) or 1):
            work = TAMP if row.kind == "hanging" else REPLACE
            if sleepers.get(first + number) in ("sound", "left"):
                sleepers[first + number] = work if number in to_do else "left"
    return render("repair.svg.j2", sleepers=list(sleepers.values()), cuts=cuts)


def _rows_repaired_too(
    jobs: Sequence[Job], named: Collection[ListedDefect], printer: Printer
) -> list[str]:
    """A sentence on each row that shares new sleepers with one of the named rows."""
    rows = [spot.row for job in jobs if job.work == REPLACE for spot in job.spots]
    phrase = printer.words["repairs"]["also_for"]
    return [
        phrase.format(row=row.row.number, position=on_rail(row.position, row.rail, printer))
        for row in dict.fromkeys(rows)
        if row not in named
    ]


def _positions(job: Job) -> list[float]:
    return sorted({spot.at for spot in job.spots})


def _start(row: ListedDefect, style: PositionStyle) -> str:
    """Where a gang starts to count. A range may have been typed from its higher end."""
    return row.position if row.end is None else style.write(row.start)


def _mending(row: ListedDefect, printer: Printer) -> str:
    """Each row of a job is named, since another may be on a further rail, or a second break."""
    place = on_rail(row.position, row.rail, printer)
    return printer.words["repairs"][row.kind].format(position=place)


def _tamping(job: Job, style: PositionStyle, printer: Printer) -> str:
    """A void of several rows names each, since their positions may not give its true length."""
    phrases = printer.words["repairs"]
    first, *others = {spot.row.start: spot.row for spot in job.spots}.values()
    count = round((job.end - job.start) / job.spots[0].spacing) + 1
    phrase = phrases["tamp" if count > 1 else "tamp_one"]
    if any(spot.may_be_fewer for spot in job.spots):
        phrase = phrases["tamp_range"]
    if others:
        phrase = phrases["tamp_rows"]
    rows = phrases["comma"].join(_start(row, style) for row in others)
    return phrase.format(count=count, position=_start(first, style), rows=rows)


def _replacement(spots: Sequence[Spot], style: PositionStyle, printer: Printer) -> str:
    phrases = printer.words["repairs"]
    count, position = spots[0].of, _start(spots[0].row, style)
    if spots[0].may_be_fewer:
        place = on_rail(position, spots[0].row.rail, printer)
        return phrases["replace_range"].format(count=count, position=place)
    if len(spots) == count:
        phrase = phrases["replace_all" if count > 1 else "replace_one"]
        return phrase.format(count=count, position=on_rail(position, spots[0].row.rail, printer))
    *others, last = [_ordinal(spot.number + 1, printer) for spot in spots]
    which = (
        phrases["and"].format(others=phrases["comma"].join(others), last=last) if others else last
    )
    return phrases["replace"].format(which=which, count=count, position=position)


def _ordinal(number: int, printer: Printer) -> str:
    """The words give the forms for any number, and for those that end in 1, 2 and 3."""
    forms = printer.words["repairs"]["ordinals"]
    has_own_form = number % 10 < len(forms) and number % 100 // 10 != 1
    return forms[number % 10 if has_own_form else 0].format(number=number)
