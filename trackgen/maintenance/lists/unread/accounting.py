"""The account of all that a line's lists hold and that no record took in.

Every row and every filled cell is used, or listed as unchecked, or is a remark that could not
change a speed. Anything else is found here, and raises the caution `unread`. Each finding is a
notice that says how to settle it.
"""

from collections.abc import Iterator, Sequence
from itertools import islice

from trackgen.design.model.family import CaseFamily
from trackgen.errors import Notice, distinct
from trackgen.inputs.headings import understand
from trackgen.inputs.sheets import Row
from trackgen.inputs.unit_names import MILE
from trackgen.maintenance.lists import free_text, vocabulary
from trackgen.maintenance.lists.along_track import SectionValues
from trackgen.maintenance.lists.defect_reader import COUNT, GAP, DefectReader
from trackgen.maintenance.lists.keys import written_list
from trackgen.maintenance.lists.position_columns import PLACE, POSITION, START
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.maintenance.lists.train_speeds import speeds_left_blank, trains_left_out
from trackgen.maintenance.lists.unread import (
    commas,
    counts,
    coverage,
    gaps,
    headings,
    places,
    rails,
    remarks,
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

_MOST_ROWS_SEARCHED = 1000  # of another sheet
_BEYOND_THE_LISTS = 10_000.0  # m; how far the line may run on past the last row
_UNITS_OF_POSTS = (1000.0, MILE)  # m


def unread_in(lists: Sequence[ReadList], family: CaseFamily) -> list[Notice]:
    """Find what was not understood. The inspection list comes first among the lists."""
    inspection, *others = lists
    spacing = family.first.track.spacing
    found = [*remarks.breaks_in(inspection), *titles.reported_breaks(inspection)]
    found += titles.of_rail_defects(inspection)
    columns = {each: list(other_columns(each)) for each in lists}
    for each in lists:
        found += _struck_rows(each)
        found += titles.other_units(each)
        found += headings.with_a_note(each)
        found += headings.not_of_a_start(each)
        found += commas.between_values(each)
        found += _other_sheets(each, lists)
        found += _doubtful_columns(each, columns[each], lists, family)
    found += remarks.RemarkDoubts(inspection, spacing).in_own_words()
    found += LabelDoubts(inspection, lists, _other_forms(family)).in_kinds()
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
            found += coverage.near_section_ends(inspection, each)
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
        yield from places.too_close_to_be_two(inspection, spacing)
        yield from places.neighbouring_steps(inspection, spacing)
        yield from touching.rows_that_may_be_apart(inspection, spacing)
        yield from touching.rows_that_may_be_shorter(inspection, spacing)
        yield from touching.rows_that_may_be_elsewhere(inspection, spacing)
        yield from places.within_a_coarser_row(inspection, spacing)


def _doubtful_columns(
    read: ReadList, columns: Sequence[OtherColumn], lists: Sequence[ReadList], family: CaseFamily
) -> Iterator[Notice]:
    """Give the first doubt about each column that has any."""
    if not columns:
        return
    checks = DefectDoubts(read, columns).checks if read.defects else []
    fastest = max(family.cases(), key=lambda case: case.speed or 0.0)
    values = ValueDoubts(read, fastest).checks
    labels = LabelDoubts(read, lists, _other_forms(family)).checks
    # A 2 beside a defect is most likely its count, and beside anything else its track.
    checks += values + labels if read.defects else labels + values
    if read is lists[0]:
        checks += remarks.RemarkDoubts(read, family.first.track.spacing).checks
    else:
        checks.append(ScopeDoubts(read, lists[0]).in_column)
    checks += UnknownDoubts(read).checks
    for column in columns:
        for check in checks:
            doubt = check(column)
            if doubt.rows:
                yield _about_column(read, column, doubt)
                break


def _other_forms(family: CaseFamily) -> list[str]:
    """The forms whose track is not the case's own."""
    return [name for name, kind in family.kinds_of_track.items() if kind]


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


def _other_sheets(read: ReadList, lists: Sequence[ReadList]) -> Iterator[Notice]:
    reader = read.reader
    in_use = {each.reader.table.source for each in lists}
    starts = [record.extent.start for each in lists for record in each.records] or [0.0]
    extent = (min(starts) - _BEYOND_THE_LISTS, max(starts) + _BEYOND_THE_LISTS)
    for sheet in reader.table.other_sheets:
        if sheet.source in in_use:
            continue
        rows = list(islice(sheet.rows(), _MOST_ROWS_SEARCHED))
        has_like_rows = any(_could_belong(read, row, extent) for row in rows)
        if has_like_rows or _lists_damage(read, sheet.name, rows):
            option = reader.keys.written_with(reader.name, sheet=reader.table.sheet.name)
            yield Notice("unread_sheet", source=sheet.source, option=option)


def _lists_damage(read: ReadList, name: str, rows: Sequence[Row]) -> bool:
    """Whether a sheet has numbers under a kind's name, or positions under words for damage."""
    reader = read.reader
    if reader.name != "defects":
        return False
    if vocabulary.names_a_kind(name, reader.keys.kinds):
        return any(free_text.has_digit(text) for row in rows for text in row.texts)
    own_heading = reader.positions.column.heading
    kinds = reader.keys.kinds
    above = [name]
    headed: set[int] = set()  # the places of the columns of positions
    for row in rows:
        if any(free_text.has_digit(row.at(place).text) for place in headed):
            is_titled_so = any(vocabulary.speaks_of_damage(text, kinds) for text in above)
            return is_titled_so or any(understand(text, [COUNT, GAP]) for text in above)
        above += row.texts
        for place, cell in enumerate(row.cells):
            if cell.text == own_heading or understand(cell.text, [POSITION, START, PLACE]):
                headed.add(place)
    return False


def _could_belong(read: ReadList, row: Row, extent: tuple[float, float]) -> bool:
    """Whether a row of another sheet is like the list's own. Its columns may be in any order."""
    reader = read.reader
    if reader.is_like_a_row(row) or _may_lie_on_the_line(row, extent):
        return True
    if isinstance(reader, DefectReader):
        has_value = any(reader.kind_in(cell.text) for cell in row.filled)
        has_position = any(reader.positions.find_in(cell) is not None for cell in row.filled)
        may_have_two_part_position = sum(map(free_text.has_digit, row.texts)) > 2
        return has_value and (has_position or may_have_two_part_position)
    chainages = [text for text in row.texts if free_text.chainages_in(text)]
    return bool(chainages) and sum(map(free_text.has_digit, row.texts)) > len(chainages)


def _may_lie_on_the_line(row: Row, extent: tuple[float, float]) -> bool:
    """Whether a row has several numbers, and starts with what could be a km or a milepost."""
    numbers = [cell.value for cell in row.filled if isinstance(cell.value, int | float)]
    if len(numbers) < 2 or numbers[0] != row.filled[0].value or numbers[0] % 1 == 0:
        return False
    start, end = extent
    return any(start <= numbers[0] * unit <= end for unit in _UNITS_OF_POSTS)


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
