"""The strength check again, with scaled peaks: at another speed, or with room for lift-off.

Each trial is one row of a working list. The train is not moved over the track again.
"""

from collections.abc import Callable, Mapping

from trackgen.design.check.cautions import LIGHT_TRACK
from trackgen.reports.excel.calculator import strength
from trackgen.reports.excel.calculator.moving_load import EXTREMES
from trackgen.reports.excel.calculator.translation import in_excel
from trackgen.reports.excel.calculator.work import ColumnFormula, Work, at_first

# The workbook's sleepers cannot lift. Where they can, a peak grows by at most its number here
# times (P − G)/W. P is the largest pull on a sleeper, G the weight on a seat of light track and W
# the heaviest wheel. Each number is at least 1.25 times the largest that was found in seeded trials
# with the check's own solver, as `docs/validation.md` describes. In the order below, they found:
#     continuous  2.72  1.17  1.78  3.35
#     joint       1.36  3.58  3.40  7.46
#     break       1.94  1.28  3.87  13.2
LIFT_OFF_GROWTH = {
    "continuous": {"sagging": 3.5, "hogging": 1.5, "seat": 2.25, "deflection": 4.25},
    "joint": {"sagging": 1.75, "hogging": 4.5, "seat": 4.25, "deflection": 9.5},
    "break": {"sagging": 2.5, "hogging": 2, "seat": 5, "deflection": 17},
}
_LIFT_OFF_ROW = 1
_OVERLAP_ROW = 2


def columns(
    scales: Mapping[str, str], is_method: Callable[[str], str] = strength.is_method
) -> dict[str, str]:
    """Return the columns of a trial: the results, each limit's utilisation, and the `worst`.

    `governing` is the place of the worst one among the limits.

    Args:
        scales: a formula for the factor on each of the moving load's peaks. The default is 1.
        is_method: gives a formula for whether a method for the subgrade's pressure counts.
    """
    terms = {}
    for peak in strength.PEAKS:
        scale = scales.get(EXTREMES[peak.extreme].peak, "1")
        terms[peak.name] = f"{strength.si_cell(peak.name)}*{scale}"
    under_load = [formula for formula in strength.FORMULAS if strength.peaks_behind(formula)]
    in_this_row = {*terms, *(formula.name for formula in under_load)}

    def cell_of(name: str) -> str:
        if name in in_this_row:
            return f"[{name}]"
        return strength.si_cell(name)

    by_formula = {formula: in_excel(formula.text, cell_of) for formula in under_load}
    terms |= strength.by_name(by_formula, is_method)
    trial = {name: f"IF(can_judge,{formula},0)" for name, formula in terms.items()}

    for key, limit in strength.LIMITS.items():
        limited = {term.name: term.quantity.si.size for term in strength.limited_by(key)}
        sizes = [f"ABS({cell_of(name)})/{unit:G}" for name, unit in limited.items()]
        is_checked = f"AND(can_judge,ISNUMBER({limit.name}))"
        trial[f"u_{key}"] = f"IF({is_checked},MAX({','.join(sizes)})/{limit.name},0)"
    trial["worst"] = f"MAX({_utilisations()})"
    trial["governing"] = f"MATCH([worst],{_utilisations()},0)"
    return trial


def add_variants(work: Work, name: str, scale: str) -> None:
    """Add three trials at one speed: as typed, with room for lift-off, and by the overlap method.

    Args:
        scale: a formula for that speed's dynamic factor over the typed speed's.
    """
    pull = f"-si_reaction_min*[scale]-{LIGHT_TRACK:G}"
    lift = f"IF(can_judge,MAX({pull},0)/(1000*MAX(train_W)*[scale]),0)"
    variants: dict[str, ColumnFormula] = {
        "scale": scale,
        "lift": at_first(0, lift, 0),
        "overlap": at_first(0, 0, 1),
    }

    scales = {}
    for peak, continuous in LIFT_OFF_GROWTH["continuous"].items():
        at_joint = LIFT_OFF_GROWTH["joint"][peak]
        at_break = LIFT_OFF_GROWTH["break"][peak]
        growth = f"IF(is_break,{at_break},IF(is_joint,{at_joint},{continuous}))"
        scales[peak] = f"[scale]*(1+[lift]*{growth})"

    def is_method(method: str) -> str:
        return f"IF([overlap]=1,{str(method == 'overlap').upper()},{strength.is_method(method)})"

    variants |= columns(scales, is_method)
    variants["turned"] = at_first(0, _count_turned(_LIFT_OFF_ROW), _count_turned(_OVERLAP_ROW))
    work.add(name, range(3), variants, about="variants")


def fails_with_lift_off(name: str) -> str:
    """Return a formula: whether, in that list of variants, lift-off may exceed a limit."""
    return f"INDEX({name}_turned,{_LIFT_OFF_ROW + 1})>0"


def fails_with_overlap(name: str) -> str:
    """Return a formula: whether, in that list of variants, the overlap method exceeds a limit."""
    return f"INDEX({name}_turned,{_OVERLAP_ROW + 1})>0"


def _count_turned(row: int) -> str:
    """Return a formula that counts the limits which hold in the first row, and not in this one."""
    return f"SUMPRODUCT(({_utilisations(-row)}<=1)*({_utilisations()}>1))"


def _utilisations(offset: int = 0) -> str:
    """Refer to the utilisations of the trial that is `offset` rows below this one."""
    first, *_, last = strength.LIMITS
    return f"[u_{first}{offset:+}:u_{last}{offset:+}]"
