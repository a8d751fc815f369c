"""The dynamic factor at a speed, and the speed to post, as `design.check.allowed_speed` finds it.

Without hanging sleepers every peak is in proportion to the dynamic factor, so the speed steps can
be searched by bisection. Speeds are in km/h.
"""

import math

from trackgen.design.model import dynamic
from trackgen.design.model.dynamic import TRACTIONS, Chinese, Eisenmann, NorthAmerican
from trackgen.design.model.quantities import KMH
from trackgen.design.model.speed_rules import SpeedRules
from trackgen.reports.excel.calculator import inputs, strength, trials
from trackgen.reports.excel.calculator.moving_load import ACCURACY
from trackgen.reports.excel.calculator.translation import constant, in_excel
from trackgen.reports.excel.calculator.work import ColumnFormula, Work, at_first
from trackgen.reports.excel.page import first_complaint, quoted

INTERVAL = round(SpeedRules.interval / KMH)  # without typed steps, its multiples can be posted
_BISECTIONS = math.ceil(math.log2(inputs.SPEED.high / INTERVAL + 1))
_CHINESE_KINK = 120  # km/h: the Chinese method has another formula above this speed
# The search raises each peak by what the workbook may miss of it, so as never to post too high a
# speed. In seeded trials it missed at most 0.08 % of a moment or a seat load.
_MARGINS = {"sagging": 0.001, "hogging": 0.001, "seat": 0.001, "deflection": ACCURACY}


def fill(work: Work) -> None:
    """Add the two factors, the search of the steps, and the speed to post."""
    work.add_names("speed", _factors() | _steps() | _speed_to_post())
    trials.add_variants(work, "typed", scale="1")
    _add_search(work)
    scale = f"IF(is_slowed,{_factor_at('speed_found')}/factor_on_load,1)"
    trials.add_variants(work, "slowed", scale)


def _factors() -> dict[str, str]:
    in_curve = []
    for radius, factor in sorted(dynamic.CURVES.items(), reverse=True):
        in_curve.append((f"radius<{radius}", str(factor)))
    chinese = f"IF(ISNUMBER(radius),{first_complaint(in_curve)},{dynamic.STRAIGHT})"
    return {
        "factor_on_load": f'IF(inputs_ok,{_factor_at("speed")},"–")',
        "factor_on_stress": (
            f'IF({inputs.IS_CHINESE},IF(inputs_ok,{chinese},"–"),'
            'IF(ISNUMBER(stress_factor),stress_factor,"–"))'
        ),
    }


def _factor_at(speed: str) -> str:
    """Return a formula for the dynamic factor by the picked method, at a speed in km/h."""

    def cell_of(name: str) -> str:
        if name == "speed":
            return f"({speed}*{constant(KMH)})"
        return f"N({strength.si_cell(name)})"  # a blank cant counts as 0

    # Only the formulas of these instances are used, so their values do not matter.
    by_method = {
        "given": "dynamic_factor",
        "eisenmann": in_excel(Eisenmann(speed=0, t=1, s=1).formula, cell_of),
        "north-american": in_excel(NorthAmerican(speed=0, wheel_diameter=1).formula, cell_of),
    }
    for traction in TRACTIONS:
        slow = Chinese(0, traction, unbalanced_cant=1)
        fast = Chinese(Chinese.top_speed_kmh * KMH, traction, unbalanced_cant=1)
        below = in_excel(slow.formula, cell_of)
        above = in_excel(fast.formula, cell_of)
        by_method[traction] = f"IF({speed}>{_CHINESE_KINK},{above},{below})"
    choices = ",".join(by_method[method] for method in inputs.DYNAMIC_METHODS)
    return f"CHOOSE(dynamic_method_number,{choices})"


def _steps() -> dict[str, str]:
    """Return the cells that describe the speed steps below the typed speed."""
    typed_steps = "SUMPRODUCT((speed_steps>0)*(speed_steps<speed))"
    multiples = f"MAX(ROUNDUP(speed/{INTERVAL},0)-1,0)"
    lowest_factor = _factor_at("step_lowest")
    return {
        "has_speed": f"AND(can_judge,{inputs.HAS_SPEED})",
        "has_steps": "COUNT(speed_steps)>0",
        "steps_below": f"IF(has_speed,IF(has_steps,{typed_steps},{multiples}),0)",
        "step_lowest": _step("MIN(steps_below,1)"),
        "step_next": _step("steps_below"),
        "can_slow": f"IF(steps_below>0,{lowest_factor}<factor_on_load,FALSE)",
    }


def _step(number: str) -> str:
    """Return a formula for the speed of a step, counted from 1. Step 0 is a standstill."""
    return f"IF({number}=0,0,IF(has_steps,SMALL(speed_steps,{number}),{INTERVAL}*{number}))"


def _add_search(work: Work) -> None:
    """Add a row for each bisection. The steps up to `safe` hold, and those from `unsafe` do not."""
    columns: dict[str, ColumnFormula] = {
        "safe": at_first(0, "IF([holds-1],[step-1],[safe-1])"),
        "unsafe": at_first("steps_below+1", "IF([holds-1],[unsafe-1],[step-1])"),
        "limit": at_first("INDEX(typed_governing,1)", "IF([holds-1],[limit-1],[governing-1])"),
        "step": "INT(([safe]+[unsafe])/2)",
        "speed": _step("[step]"),
        "scale": f"IF(has_speed,{_factor_at('[speed]')}/factor_on_load,1)",
    }
    scales = {peak: f"[scale]*{1 + margin}" for peak, margin in _MARGINS.items()}
    columns |= trials.columns(scales)
    columns["holds"] = "OR([step]=0,[worst]<=1)"
    work.add("search", range(_BISECTIONS + 1), columns)


def _speed_to_post() -> dict[str, str]:
    """Return the cells of the answer. `speed_reason` is the key of the sentence that gives it."""
    last_row = _BISECTIONS + 1
    reasons = [
        ("NOT(is_break)", "break"),
        ("can_judge", ""),
        ("ISNUMBER(utilisation)", "no_limits"),
        ("has_speed", "no_method"),
        ("utilisation>1", "typed"),
        ("can_slow", "none_holds"),
        ("NOT(is_hanging)", "try_lower"),
        ("speed_found>0", "none_holds"),
    ]
    checks = [(condition, quoted(reason)) for condition, reason in reasons]
    keys = ",".join(map(quoted, strength.LIMITS))
    set_by_limit = 'OR(is_slowed,speed_reason="none_holds")'
    by_limit = f'IF({set_by_limit},CHOOSE(speed_limit,{keys}),"")'
    may_be_lower = (
        f"IF(is_slowed,{trials.fails_with_lift_off('slowed')},"
        f'AND(speed_reason="typed",{trials.fails_with_lift_off("typed")}))'
    )
    stopped = 'OR(is_break,speed_reason="none_holds")'
    return {
        "speed_found": f"INDEX(search_speed,{last_row})",
        "speed_limit": f"INDEX(search_limit,{last_row})",
        "speed_reason": first_complaint(checks, quoted("slowed")),
        "is_slowed": 'speed_reason="slowed"',
        "speed_allowed": (
            f'IF({stopped},0,IF(is_slowed,speed_found,IF(speed_reason="typed",speed,"–")))'
        ),
        "lift_may_slow": may_be_lower,
        "part_may_slow": 'AND(speed_reason="typed",IF(is_hanging,damage_count>1,FALSE))',
        "is_upper_bound": "OR(lift_may_slow,part_may_slow)",
        "speed_allowed_by": f'IF(is_break,"break",{by_limit})',
    }
