"""The checks of the inputs. The working sheet sees only valid numbers, so it never shows #NUM!."""

from collections.abc import Sequence

from openpyxl.styles import Alignment

from trackgen.reports.excel import xlsx
from trackgen.reports.excel.calculator.inputs import NUMBERS
from trackgen.reports.excel.calculator.page import WHEEL_ROWS, WHEELS, Page

_K = "stiffness*1000*(spacing/1000)^3/(24*EI_used)"
Check = tuple[str, str]  # a formula that must hold, and the complaint if it does not


def fill(front: Page, back: Page) -> None:
    """The checks and the safe values lie on `back`, and the message on `front`."""
    words = front.words

    def check(name: str, cell: str = "") -> Check:
        low, high = (f"{limit:g}" for limit in NUMBERS[name][:2])
        return _valid(name, cell), words["fault"].format(name=words[name], low=low, high=high)

    vital = [
        ("rail_number*vehicle_number>0", words["pick"]),
        check("rail_EI", "EI_used"),
        *map(check, ("spacing", "stiffness", "dynamic_factor")),
        (_valid("lookup_K", f"({_K})"), words["K_range"]),
        ("MIN(wheel_ok)>=0", words["bad_wheel"]),
        ("MAX(wheel_ok)>0", words["no_wheel"]),
    ]
    sections = {
        f"{part}_ok": check(f"rail_Z_{part}", f"Z_{part}_used") for part in ("foot", "head")
    }
    lesser = [*map(check, ("soft_ratio", "lookup_K", "lookup_x")), *sections.values()]
    named = {
        "rail_number": "IFERROR(MATCH(rail,rail_names,0),0)",
        "vehicle_number": "IFERROR(MATCH(vehicle,vehicle_names,0),0)",
        "input_fault": _first_complaint(vital),
        "inputs_ok": 'input_fault=""',
        "K_used": f"IF(inputs_ok,{_K},1)",
        "soft_ok": f"AND(inputs_ok,{_valid('soft_ratio')})",
        "mu_used": "IF(soft_ok,soft_ratio,1)",
        "lookup_ok": f"AND({_valid('lookup_K')},{_valid('lookup_x')})",
        "K_lookup": "IF(lookup_ok,lookup_K,1)",
        "x_lookup": "IF(lookup_ok,lookup_x,0)",
        **{name: holds for name, (holds, _) in sections.items()},
    }
    back.sheet.column_dimensions["AB"].width = 18
    for row, (name, formula) in enumerate(named.items(), 2):
        back.put(f"AB{row}", name)
        back.formula(f"AC{row}", formula, name)
    _wheels(front.sheet.title, back)
    front.formula("A3", f"IF(inputs_ok,{_first_complaint(lesser)},input_fault)", "message")
    front.sheet["A3"].font = xlsx.font(bold=True, color="B3261E")
    front.sheet["A3"].alignment = Alignment()


def _wheels(front: str, back: Page) -> None:
    """wheel_ok is 1 for a wheel, 0 for a blank row and −1 for a wrong one."""
    for column, name in zip("XYZ", ("wheel_ok", "wheel_x", "wheel_W"), strict=True):
        back.put(f"{column}1", name, **xlsx.HEADING)
        back.name(f"{column}2:{column}{WHEELS + 1}", name)
    for row, source in enumerate(WHEEL_ROWS, 2):
        at, load = (f"'{front}'!{column}{source}" for column in "DE")
        both = f"AND({_valid('wheel_positions', at)},{_valid('wheel_loads', load)})"
        back.formula(f"X{row}", f'IFERROR(IF({both},1,IF({at}&{load}="",0,-1)),-1)')
        back.formula(f"Y{row}", f"IF(AND(inputs_ok,X{row}=1),{at}*1000/spacing,0)")
        back.formula(f"Z{row}", f"IF(AND(inputs_ok,X{row}=1),{load},0)")


def _valid(name: str, cell: str = "") -> str:
    """Whether an input, or a cell that stands for it, is a number in the input's range."""
    cell, number = cell or name, NUMBERS[name]
    return f"IF(ISNUMBER({cell}),AND({cell}>={number.low:G},{cell}<={number.high:G}),FALSE)"


def _first_complaint(checks: Sequence[Check]) -> str:
    formula = '""'
    for holds, complaint in reversed(checks):
        formula = f'IF({holds},{formula},"{complaint}")'
    return formula
