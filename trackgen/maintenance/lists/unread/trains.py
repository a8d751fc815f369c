"""Whether a section's value, which counts for every train, could be wrong for one of them."""

import math
from collections.abc import Iterator
from itertools import permutations

from trackgen.design.model.dynamic import Chinese
from trackgen.design.model.family import CaseFamily
from trackgen.errors import Notice
from trackgen.inputs.unit_names import GRAVITY
from trackgen.maintenance.lists.records import LineSection
from trackgen.maintenance.lists.row_reader import ReadList

_BETWEEN_RAILS = 1.5  # m; from centre to centre, at standard gauge
_MILLIMETRE = 1e-3


def cants_of_slower_trains(sections: ReadList, family: CaseFamily) -> Iterator[Notice]:
    """Find a curve whose deficiency, at the top speed, is less than a slower train's excess."""
    needed_by_row = {}
    for section in sections.sections:
        if section.unbalanced_cant is None or section.radius is None or len(family.trains) < 2:
            continue
        needed = _largest_cant(section, family)
        if needed > section.unbalanced_cant + _MILLIMETRE:
            needed_by_row[section.row.number] = math.ceil(needed / _MILLIMETRE)
    if needed_by_row:
        source = sections.reader.rows_named(sorted(needed_by_row))
        yield Notice("cant_excess", source=source, most=max(needed_by_row.values()))


def _largest_cant(section: LineSection, family: CaseFamily) -> float:
    """The largest unbalanced cant, in m, that a train gives itself or would have in a curve.

    The cant that balances a speed v on a radius R is Gv²/gR, where G is the distance between the
    rails. The section's value is taken as the deficiency of the fastest train.
    """
    assert section.radius is not None
    assert section.unbalanced_cant is not None
    balancing = {}
    for case in family.cases():
        speed = section.for_train(case.traffic.name).speed or case.speed or 0.0
        balancing[case.traffic.name] = _BETWEEN_RAILS * speed**2 / (GRAVITY * section.radius)
    applied = max(balancing.values()) - section.unbalanced_cant

    cants = [0.0]
    for train in family.trains:
        if isinstance(train.dynamic_factor, Chinese):
            cants += [applied - balancing[train.name], train.dynamic_factor.unbalanced_cant or 0.0]
    return max(cants)


def swapped_speeds(sections: ReadList, family: CaseFamily) -> Iterator[Notice]:
    """Find a cell such as 160/80 that gives the slower of two trains the higher speed."""
    own = {case.traffic.name: case.speed or 0.0 for case in family.cases()}
    rows = []
    for section in sections.sections:
        text = sections.reader.text(sections.rows[section.row.number], "speed")
        if "/" not in text:
            continue
        for (one, speed), (other, other_speed) in permutations(section.train_speeds, 2):
            if own[one] < own[other] and speed > other_speed:
                rows.append(section.row.number)
                break
    if rows:
        source = sections.reader.rows_named(rows)
        yield Notice("paired_speeds", source=source, order="/".join(own))
