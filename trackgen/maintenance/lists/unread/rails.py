"""Whether a section's rail was checked with values that belong to another rail."""

from collections.abc import Iterator

from trackgen.design.model.family import CaseFamily
from trackgen.design.model.rails import RAILS, Rail
from trackgen.errors import Notice
from trackgen.maintenance.lists.overlaps import Overlaps
from trackgen.maintenance.lists.row_reader import ReadList


def as_built_in(sections: ReadList, family: CaseFamily) -> Iterator[Notice]:
    """Find a section whose rail drops the properties that its case gives, as for wear."""
    rows = []
    for section in sections.sections:
        case = family.forms[section.form] if section.form else family.first
        if section.rail:
            is_dropped = _drops_wear(section.rail, case.track.rail)
        else:  # a form that names the case's rail again
            own = family.first.track.rail
            is_same_rail = own.name.removesuffix("-worn") == case.track.rail.name
            is_dropped = is_same_rail and _drops_wear(case.track.rail, own)
        if is_dropped:
            rows.append(section.row.number)
    if rows:
        yield Notice("rail_as_built_in", source=sections.reader.rows_named(rows))


def under_another_limit(
    sections: ReadList, inspection: ReadList, family: CaseFamily
) -> Iterator[Notice]:
    """Find damage on a weaker rail than the one for which the limit on the moment was given."""
    defects = Overlaps(inspection.defects)
    rows = []
    for section in sections.sections:
        is_too_weak = family.has_limit_of_stronger_rail(section.form or "", section.rail)
        if is_too_weak and defects.at(section.extent):
            rows.append(section.row.number)
    if rows:
        yield Notice("weaker_rail", source=sections.reader.rows_named(rows))


def _drops_wear(rail: Rail, own: Rail) -> bool:
    """Whether a built-in rail takes the place of one whose properties may allow for wear."""
    if rail == own or RAILS.get(rail.name) != rail:
        return False
    is_adjusted = RAILS.get(own.name, own) != own
    may_be_worn = own.name not in RAILS or own.name.endswith("-worn")
    return is_adjusted or (may_be_worn and own.is_weaker_than(rail))
