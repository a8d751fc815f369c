"""The units in which a design table is printed. Its axes and its columns are always in SI units."""

from trackgen.design.model.quantities import (
    DEFLECTION,
    FORCE,
    JOINT_STIFFNESS,
    MOMENT,
    STIFFNESS,
    STRESS,
    Amount,
    Quantity,
    System,
)
from trackgen.reports.layout import digits
from trackgen.reports.layout.amounts import Printer

_QUANTITIES = (DEFLECTION, FORCE, JOINT_STIFFNESS, MOMENT, STIFFNESS, STRESS)
# The kind of number that an axis or a column holds, by the unit that it declares.
QUANTITY_OF: dict[str, Quantity] = {quantity.si.text: quantity for quantity in _QUANTITIES}


def scale(quantity: Quantity, system: System) -> float:
    """The factor from a table's own unit to the printed one, such as 145.04 from MPa to psi."""
    return quantity.si.size / quantity.unit(system).size


def point_text(point: float, quantity: Quantity, printer: Printer) -> str:
    """Print a point of an axis without its unit: as it was typed, or converted and rounded."""
    if printer.system is System.SI:
        return digits.short(point)
    return printer.rounded(Amount(point * quantity.si.size, quantity))


def conversion_fact(printer: Printer) -> list[str]:
    """Tell a reader of US units how to carry a D over from the other pages, which are in SI."""
    if printer.system is System.SI:
        return []
    one = f"{point_text(1, STIFFNESS, printer)} {printer.unit(STIFFNESS)}"
    return [printer.words["design"]["converted"].format(one=one)]
