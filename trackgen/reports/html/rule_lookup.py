"""A rule's speeds for the front page's look-up, which `design.js` reads at the D that is typed."""

from collections.abc import Sequence
from typing import Any

from trackgen.design.check.decision import Decision
from trackgen.design.model.quantities import SPEED, STIFFNESS
from trackgen.maintenance.rules.rule import Rule
from trackgen.reports.documents.groups import describe_group
from trackgen.reports.documents.rule_tables import CAUTIONED, cautions_of
from trackgen.reports.layout.amounts import Printer

_DECIMALS = 2  # of D in kN/mm, as it is shown and typed


def lookup_data(id: str, rule: Rule, printer: Printer) -> dict[str, Any]:
    """Describe a rule in types that JSON can hold.

    Each row has a speed for each D, and one for the range from each D to the next.
    """
    case = rule.case
    printer = printer.for_case(case)
    rows = []
    for group, cells in rule.rows.items():
        at_each = [cell.decision for cell in cells]
        between = [cell.to_next for cell in cells if cell.to_next]
        rows.append(
            {
                "damage": describe_group(group, printer),
                **_speeds_and_marks(at_each, printer),
                "between": _speeds_and_marks(between, printer),
            }
        )
    return {
        "page": f"rules/{id}.html",
        "title": " · ".join([case.title_block.title, *case.labels]),
        "rail": case.track.rail.name,
        "vehicle": case.traffic.vehicle.name,
        "unit": printer.unit(SPEED),
        "D": [round(each / STIFFNESS.si.size, _DECIMALS) for each in rule.scope.stiffnesses],
        "rows": rows,
    }


def _speeds_and_marks(decisions: Sequence[Decision], printer: Printer) -> dict[str, Any]:
    return {
        "speeds": [printer.speed_cell(each.speed).number for each in decisions],
        "marks": [CAUTIONED if cautions_of([each]) else "" for each in decisions],
    }
