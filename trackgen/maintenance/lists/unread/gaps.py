"""Whether a void could be another than its rows say: uneven, deeper, or not listed at all."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

from trackgen.design.model.track import Track
from trackgen.errors import InputError, Notice
from trackgen.inputs.rough_values import bounds_in
from trackgen.inputs.stated_units import stated_units
from trackgen.maintenance.lists import free_text
from trackgen.maintenance.lists.defect_reader import DefectReader
from trackgen.maintenance.lists.overlaps import Overlaps
from trackgen.maintenance.lists.positions import length_of
from trackgen.maintenance.lists.records import BOTH_RAILS, Extent, ListedDefect, SurveyPoint
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.maintenance.lists.unread.columns import OtherColumn

_USUAL_SLACK = 1e-3  # m; our choice, since sound track has a little play too
_MILLIMETRE = 1e-3
_OVER = 0.85  # spacings; a reading so near a void was taken over it, and not on the next sleeper


def uneven_voids(inspection: ReadList, spacing: float) -> Iterator[Notice]:
    """Find a sleeper that may hang less inside a void, and was checked with a larger gap."""
    unsupported = [each for each in inspection.defects if each.kind in ("hanging", "failed")]
    along_the_line = Overlaps(_Sleepers(each, spacing) for each in unsupported)
    rows = []
    for defect in unsupported:
        if defect.gap is None:
            continue
        own = _Sleepers(defect, spacing)
        least = min(defect.gap, _least_gap(inspection, defect))
        touching = along_the_line.at(own.extent, 1.5 * spacing)
        is_wide = least < defect.gap / 2 and sum(each.count for each in touching) > 2
        deeper = [each for each in touching if least < (each.defect.gap or 0.0)]
        if is_wide or any(each.encloses(own) for each in deeper):
            rows.append(defect.row.number)
    if rows:
        yield Notice("uneven_void", source=inspection.reader.rows_named(rows))


def repairs_in_voids(inspection: ReadList, spacing: float) -> Iterator[Notice]:
    """Find a row that `skip` has left out inside a void, where a new sleeper would bear alone."""
    reader = inspection.reader
    assert isinstance(reader, DefectReader)
    unsupported = [each for each in inspection.defects if each.kind in ("hanging", "failed")]
    along_the_line = Overlaps(_Sleepers(each, spacing) for each in unsupported)
    rows = []
    for row in reader.skipped:
        extent = reader.unchecked(row, "").extent
        if extent is None:
            continue
        place = extent._replace(end=extent.start)
        is_in_a_void = any(each.defect.gap for each in along_the_line.at(place, spacing / 2))
        beside = (extent.start - spacing, extent.start + spacing)
        sides = [along_the_line.at(Extent(extent.on, at, at), spacing / 2) for at in beside]
        if is_in_a_void and all(sides):
            rows.append(row.number)
    if rows:
        yield Notice("repair_in_void", source=reader.rows_named(rows))


def in_kinds(inspection: ReadList) -> Iterator[Notice]:
    """Find a word for a kind, such as "void 5mm", that gives a larger gap than was checked."""
    rows = []
    for defect in inspection.defects:
        word = inspection.reader.text(inspection.rows[defect.row.number], "kind")
        if defect.gap is not None:
            named = free_text.gap_named_in(word, beside_a_void=True) * _MILLIMETRE
            if round(named - defect.gap, 9) > 0:
                rows.append(defect.row.number)
    if rows:
        yield Notice("gap_in_kind", source=inspection.reader.rows_named(rows))


def hard_spots(inspection: ReadList, track: Track) -> Iterator[Notice]:
    """Find a range of stiffness that runs above D, where its upper end may be the worse."""
    rows = []
    for defect in inspection.defects:
        ends = _ends_of_range(inspection, defect, "stiffness") if defect.kind == "soft" else []
        if max(ends, default=0.0) > track.stiffness:
            rows.append(defect.row.number)
    if rows:
        yield Notice("hard_spot", source=inspection.reader.rows_named(rows))


def in_slack(
    survey: ReadList, others: Sequence[OtherColumn], inspection: ReadList, spacing: float
) -> Iterator[Notice]:
    """Find a reading whose slack is that of a void, where no row has so large a gap."""
    listed = [each for each in others if "slack" in each.clues]
    voids = Overlaps(_Sleepers(each, spacing) for each in inspection.defects if each.gap)
    rows = set()
    for point in survey.records:
        assert isinstance(point, SurveyPoint)
        slack = max([point.slack, *(_slack_in(each, point) for each in listed)])
        if slack > _USUAL_SLACK:
            near = [each.defect for each in voids.at(point.extent, _OVER * spacing)]
            if round(slack, 4) > _gap_under(point.rail, near):
                rows.add(point.row.number)
    if rows:
        yield Notice("slack", source=survey.reader.rows_named(sorted(rows)))


class _Sleepers:
    """A row's sleepers, at a spacing in m."""

    def __init__(self, defect: ListedDefect, spacing: float) -> None:
        self.defect = defect
        self.count = defect.sleepers(spacing) or 1
        self.extent = Extent(defect.on, defect.start, defect.start + (self.count - 1) * spacing)

    def encloses(self, other: "_Sleepers") -> bool:
        """Whether it runs past both ends of another row, on a rail that they may share."""
        are_opposite = {self.defect.rail, other.defect.rail} in ({"left", "right"}, {"high", "low"})
        is_round = self.extent.start < other.extent.start and other.extent.end < self.extent.end
        return is_round and not are_opposite


def _least_gap(inspection: ReadList, defect: ListedDefect) -> float:
    """The least gap, in m, that a row's own cell allows, whatever its kind's word brings."""
    reader = inspection.reader
    row = inspection.rows[defect.row.number]
    bounds = bounds_in(reader.text(row, "gap"))
    if bounds and not bounds.at_least:  # such as <1
        return 0.0
    typed = reader.quantity(row, reader.column("gap"), more_is_worse=True)
    return math.inf if typed is None else min([typed, *_ends_of_range(inspection, defect, "gap")])


def _ends_of_range(inspection: ReadList, defect: ListedDefect, name: str) -> list[float]:
    """Both ends, in SI units, of a value that was typed as a range. There is none for any other."""
    reader = inspection.reader
    assert isinstance(reader, DefectReader)
    row = inspection.rows[defect.row.number]
    column = reader.column_for(row, defect.kind, name)
    bounds = bounds_in(reader.text(row, name))
    if column and bounds:
        with suppress(InputError):
            ends = [reader.quantity_in(end, row, column) for end in bounds.at_least]
            as_read = reader.quantity(row, column, more_is_worse=name == "gap")
            if as_read in ends:  # 1-1/2 is one number of inches
                return ends
    return []


def _gap_under(rail: str, voids: Sequence[ListedDefect]) -> float:
    """The largest gap, in m, that some rows give the rail on which a reading was taken."""
    on_rail = [each for each in voids if rail in (each.rail, BOTH_RAILS) or each.rail == BOTH_RAILS]
    return max((each.gap or 0.0 for each in on_rail), default=0.0)


def _slack_in(column: OtherColumn, point: SurveyPoint) -> float:
    cell = column.cells.get(point.row.number)
    size = next(filter(None, map(length_of, stated_units(column.heading))), _MILLIMETRE)
    if cell:
        with suppress(ValueError):
            return float(str(cell.value).replace(",", ".")) * size
    return 0.0
