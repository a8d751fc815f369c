"""A rule's speeds for the front page's look-up, which `design.js` reads at the D that is typed."""

from typing import Any

from trackgen.design.model.quantities import SPEED, STIFFNESS
from trackgen.maintenance.rules.rule import Rule
from trackgen.reports.documents.groups import describe_group
from trackgen.reports.documents.rule_tables import CAUTIONED, cautions_of
from trackgen.reports.layout.amounts import Printer

_DECIMALS = 2  # of D in kN/mm, as it is shown and typed


def lookup_data(id: str, rule: Rule, printer: Printer) -> dict[str, Any]:
    """Describe a rule in types that JSON can hold. Each row has a speed for each D."""
    case = rule.case
    printer = printer.for_case(case)
    rows = []
    for group, cells in rule.rows.items():
        rows.append(
            {
                "damage": describe_group(group, printer),
                "speeds": [printer.speed_cell(cell.speed).number for cell in cells],
                "marks": [CAUTIONED if cautions_of([cell]) else "" for cell in cells],
            }
        )
    return {
        "page": f"rules/{id}.html",
        "title": case.title_block.title,
        "rail": case.track.rail.name,
        "vehicle": case.traffic.vehicle.name,
        "unit": printer.unit(SPEED),
        "D": [round(each / STIFFNESS.si.size, _DECIMALS) for each in rule.scope.stiffnesses],
        "rows": rows,
    }
