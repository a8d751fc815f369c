"""A group of defects in a few words, as a rule and a line's report name it."""

from trackgen.design.model.groups import Group
from trackgen.design.model.quantities import ANGLE, JOINT_STIFFNESS, LENGTH, STIFFNESS, Amount
from trackgen.reports.layout.amounts import Printer


def describe_group(group: Group, printer: Printer) -> str:
    """A phrase such as "2 hanging by 3 mm"."""
    blanks: dict[str, object] = {"count": group.count}
    if group.gap is not None:
        blanks["gap"] = printer.given(Amount(group.gap, LENGTH))
    if group.stiffness is not None:
        quantity = JOINT_STIFFNESS if group.kind == "joint" else STIFFNESS
        blanks["stiffness"] = printer.given(Amount(group.stiffness, quantity))
    phrase = group.kind
    if group.dip is not None:
        blanks["dip"] = printer.given(Amount(group.dip, ANGLE))
        phrase = "dipped_joint"
    text = printer.words["groups"][phrase].format(**blanks)
    if group.offset is None:
        return text
    offset = printer.given(Amount(group.offset, LENGTH))
    return printer.words["groups"]["off_centre"].format(joint=text, offset=offset)
