"""The account of all that a line's lists hold and that no record took in.

Every row and every filled cell is used, or listed as unchecked, or is a remark that could not
change a speed. Anything else is found here, and raises the caution `unread`. Each finding is a
notice that says how to settle it.
"""

from collections.abc import Callable, Iterator, Sequence

from trackgen.design.model.family import CaseFamily
from trackgen.errors import Notice, distinct
from trackgen.maintenance.lists.along_track import SectionValues
from trackgen.maintenance.lists.keys import written_list
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.maintenance.lists.train_speeds import speeds_left_blank, trains_left_out
from trackgen.maintenance.lists.unread import (
    blank_names,
    chainages,
    commas,
    counts,
    coverage,
    gaps,
    headings,
    places,
    rails,
    remarks,
    sheets,
    stiffness,
    titles,
    touching,
    track_names,
    trains,
)
from trackgen.maintenance.lists.unread.columns import Doubt, OtherColumn, other_columns
from trackgen.maintenance.lists.unread.defects import DefectDoubts
from trackgen.maintenance.lists.unread.labels import LabelDoubts
from trackgen.maintenance.lists.unread.scope import ScopeDoubts
from trackgen.maintenance.lists.unread.unknown import UnknownDoubts
from trackgen.maintenance.lists.unread.values import ValueDoubts
from trackgen.quoting import quoted


def unread_in(lists: Sequence[ReadList], family: CaseFamily) -> list[Notice]:
    """Find what was not understood. The inspection list comes first among the lists."""
    inspection, *others = lists
    spacing = family.first.track.spacing
    found: list[Notice] = []
    for each in lists:
        found += remarks.breaks_in(each, inspection)
        found += titles.reported_breaks(each, inspection)
    found += titles.of_rail_defects(inspection)
    columns = {each: list(other_columns(each)) for each in lists}
    for each in lists:
        found += _struck_rows(each)
        found += titles.other_units(each)
        found += headings.with_a_note(each)
        found += headings.of_a_milder_value(each)
        found += headings.not_of_a_start(each)
        found += commas.between_values(each)
        found += chainages.without_kilometres(each)
        found += sheets.with_rows(each, lists)
        found += _doubtful_columns(each, columns[each], lists, family)
    found += remarks.RemarkDoubts(inspection, spacing).in_own_words()
    found += LabelDoubts(inspection, lists, family).in_kinds()
    found += counts.in_kinds(inspection)
    found += counts.in_plurals(inspection)
    found += counts.in_other_units(inspection)
    found += counts.beside_lengths(inspection, spacing)
    found += counts.in_rough_ranges(inspection)
    found += gaps.in_kinds(inspection)
    found += gaps.hard_spots(inspection, family.first.track)
    found += places.shared_positions(inspection, columns[inspection], family.first)
    found += places.numbered_as_neighbours(inspection, columns[inspection], spacing)
    found += places.joints_among_sleepers(inspection)
    found += distinct(_at_each_spacing(lists, family))
    found += track_names.mistyped(lists)
    found += blank_names.on_an_unnamed_one(lists)
    found += chainages.with_other_letters(lists)
    for each in others:
        found += ScopeDoubts(each, inspection).in_titles()
        found += track_names.unmatched(each, inspection)
        found += coverage.out_of_range(each, inspection)
        found += coverage.named_by_block(each)
        if each.reader.name == "sections":
            found += _without_values(each)
            found += rails.as_built_in(each, family)
            found += rails.under_another_limit(each, inspection, family)
            found += trains_left_out(each.reader, family)
            found += speeds_left_blank(each, family)
            found += ScopeDoubts(each, inspection).in_paired_speeds(family.train_names)
            found += trains.swapped_speeds(each, family)
            found += trains.cants_of_slower_trains(each, family)
            found += coverage.listed_downwards(each)
            found += coverage.listed_twice(each)
            found += coverage.ends_as_rows(each, inspection)
            found += coverage.between_sections(inspection, each)
            found += coverage.near_section_ends(inspection, each, spacing)
        else:
            found += stiffness.for_both_rails(each)
            found += stiffness.under_a_vague_heading(each, columns[each])
            found += stiffness.of_one_rail(each, columns[each], inspection)
            found += gaps.in_slack(each, columns[each], inspection, spacing)
            found += coverage.starts_of_lengths(each)
            found += coverage.among_readings(inspection, each)
    return found


def _at_each_spacing(lists: Sequence[ReadList], family: CaseFamily) -> Iterator[Notice]:
    """The doubts about near rows, at every sleeper spacing that the line has anywhere."""
    inspection = lists[0]
    spacings = {case.track.spacing for case in [family.first, *family.forms.values()]}
    for each in lists:
        spacings.update(section.spacing for section in each.sections if section.spacing)
    for spacing in sorted(spacings):
        yield from gaps.uneven_voids(inspection, spacing)
        yield from gaps.repairs_in_voids(inspection, spacing)
        yield from places.too_close_to_be_two(inspection, spacing)
        yield from places.rows_in_whole_feet(inspection, spacing)
        yield from places.joints_in_one_span(inspection, spacing)
        yield from places.rows_that_may_touch(inspection, spacing)
        yield from touching.rows_that_may_be_apart(inspection, spacing)
        yield from touching.rows_that_may_be_shorter(inspection, spacing)
        yield from touching.rows_that_may_be_elsewhere(inspection, spacing)


def _doubtful_columns(
    read: ReadList, columns: Sequence[OtherColumn], lists: Sequence[ReadList], family: CaseFamily
) -> Iterator[Notice]:
    """Give each row its first doubt. All are named, since `carry` settles them together."""
    if not columns:
        return
    checks = DefectDoubts(read, columns).checks if read.defects else []
    fastest = max(family.cases(), key=lambda case: case.speed or 0.0)
    values = ValueDoubts(read, fastest).checks
    labels = LabelDoubts(read, lists, family).checks
    # A 2 beside a defect is most likely its count, and beside anything else its track.
    checks += values + labels if read.defects else labels + values
    if read is lists[0]:
        checks += remarks.RemarkDoubts(read, family.first.track.spacing).checks
    else:
        checks.append(ScopeDoubts(read, lists[0]).in_column)
        checks.append(remarks.DamageElsewhere(read, lists[0]).in_column)
    last_resorts = UnknownDoubts(read).checks
    for column in columns:
        for doubt in _first_doubts(column, checks) or _first_doubts(column, last_resorts):
            yield _about_column(read, column, doubt)


def _first_doubts(
    column: OtherColumn, checks: Sequence[Callable[[OtherColumn], Doubt]]
) -> list[Doubt]:
    """The doubts about a column, each with the rows that no earlier one has."""
    doubts = []
    named: set[int] = set()
    for check in checks:
        doubt = check(column)
        rows = [row for row in doubt.rows if row not in named]
        if rows:
            doubts.append(doubt._replace(rows=rows))
            named.update(rows)
    return doubts


def _about_column(read: ReadList, column: OtherColumn, doubt: Doubt) -> Notice:
    reader, keys = read.reader, read.reader.keys
    options = {}
    for blank, name in doubt.names.items():
        options[blank] = keys.written_with(reader.name, columns={name: column.place + 1})
    return Notice(
        "unread_column",
        source=reader.rows_named(doubt.rows),
        column=quoted(column.heading),
        doubt=Notice(f"could_be_{doubt.could_be}", **options),
        carry=written_list("carry", [*keys.carry, column.heading]),
    )


def _struck_rows(read: ReadList) -> Iterator[Notice]:
    table = read.reader.table
    struck = [row.number for row in read.rows.values() if table.is_struck(row)]
    if struck:
        yield Notice("struck_rows", source=read.reader.rows_named(struck))


def _without_values(sections: ReadList) -> Iterator[Notice]:
    """Find a list of sections whose cells are all blank, as a failed export can leave them."""
    for section in sections.records:
        if any(
            getattr(section, name)
            for name in (*SectionValues._fields, "is_straight", "train_speeds")
        ):
            return
    if sections.records:
        yield Notice("no_values", source=sections.reader.table.source)
