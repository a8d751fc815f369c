"""The strength check in cells, from the peaks and the formulas that `design.check` declares.

Each term is the cell `si_NAME`, in N, m and K. It is empty text if an input that it needs is
wrong. A result that needs something the workbook does not find, such as the rail's lift, is left
out, and so is its limit.
"""

from collections.abc import Callable, Mapping

from trackgen.design.check import results
from trackgen.design.check.results import BALLAST_METHODS
from trackgen.design.check.strength import EXPANSION
from trackgen.design.check.terms import Formula, Term
from trackgen.design.model.plausibility import INPUTS
from trackgen.reports.excel.calculator import inputs
from trackgen.reports.excel.calculator.inputs import Number
from trackgen.reports.excel.calculator.moving_load import EXTREMES
from trackgen.reports.excel.calculator.translation import constant, in_excel, or_blank
from trackgen.reports.excel.calculator.work import Work

# The limits that the file comes with are the examples of `trackgen init`.
_DEFAULT_LIMITS = {
    "tension": 351,
    "compression": 351,
    "deflection": 3,
    "sleeper_seat": 18,
    "sleeper_centre": 14,
    "ballast": 0.5,
    "subgrade": 0.15,
}


def si_cell(name: str) -> str:
    """Return the defined name of a term's value in SI units."""
    return f"si_{name}"


def in_si(number: Number) -> str:
    """Return a formula for a declared input's value in SI units."""
    assert number.parameter is not None
    return f"{number.beside or number.used}*{constant(number.parameter.quantity.si.size)}"


def _parameter_cells() -> dict[str, str]:
    """Return the formula of each constant and parameter, by its name in the printed formulas."""
    modulus = f"INDEX(rail_moduli,MAX(rail_number,1))*{constant(1e9)}"
    cells = {"E": modulus, "expansion": constant(EXPANSION)}
    for number in inputs.numbers_in("track", "load", "strength", "substructure"):
        assert number.parameter is not None
        known = number.valid(number.beside)
        if number in inputs.numbers_in("strength", "substructure"):
            known = f'AND({known},strength_fault="")'  # the sleeper's sizes must also fit together
        cells[number.parameter.name] = or_blank(known, in_si(number))
    return cells


def _computable_formulas() -> list[Formula]:
    """List the formulas whose terms the workbook has, in the order of their calculation."""
    known = {*_parameter_cells(), *(peak.name for peak in PEAKS)}
    computable = []
    for formula in results.FORMULAS:
        if known.issuperset(formula.needs):
            computable.append(formula)
            known.add(formula.name)
    return computable


def _limit_inputs() -> dict[str, Number]:
    """Make an input for each result's first limit. A blank one is not checked."""
    limits = {}
    for term in SHOWN:
        for key in term.limits[:1]:
            limits[key] = Number(
                f"limit_{key}",
                low=0.0001,
                high=1e6,
                unit=term.quantity.si.text,
                default=_DEFAULT_LIMITS.get(key),
                optional=True,
                parameter=INPUTS.get(term.quantity.name),
            )
    return limits


PEAKS = [peak for peak in results.PEAKS if peak.extreme in EXTREMES]
FORMULAS = _computable_formulas()
# The rows of results. With only one D, a peak for the parts below the rail would repeat another.
SHOWN: list[Term] = [*(peak for peak in PEAKS if not peak.below), *FORMULAS]
LIMITS = _limit_inputs()


def fill(work: Work) -> None:
    """Add the parameters, the peaks, and all that follows from them."""
    cells = _parameter_cells()
    for peak in PEAKS:
        cells[peak.name] = or_blank("moving_load_ok", EXTREMES[peak.extreme].in_si)

    by_formula = {}
    for formula in FORMULAS:
        needed = ",".join(map(si_cell, formula.needs))
        all_known = f"COUNT({needed})={len(formula.needs)}"
        by_formula[formula] = or_blank(all_known, in_excel(formula.text, si_cell))
    cells |= by_name(by_formula, is_method)
    work.add_names("strength", {si_cell(name): cell for name, cell in cells.items()})


def by_name(cells: Mapping[Formula, str], is_chosen: Callable[[str], str]) -> dict[str, str]:
    """Merge the cells of formulas that give one result, each by its own method of the ballast.

    Args:
        is_chosen: gives a formula for whether a method counts.
    """
    merged: dict[str, str] = {}
    for formula, cell in cells.items():
        if formula.method:
            otherwise = merged.get(formula.name, '""')
            cell = f"IF({is_chosen(formula.method)},{cell},{otherwise})"
        merged[formula.name] = cell
    return merged


def is_method(method: str) -> str:
    """Return a formula: whether that method for the subgrade's pressure is picked."""
    return inputs.is_picked("ballast_method", BALLAST_METHODS, method)


def sources(term: Term) -> tuple[str, ...]:
    """Return the names of a result and of every term that it is found from."""
    method = term.method if isinstance(term, Formula) else None
    return results.sources(term.name, method)


def limited_by(key: str) -> list[Term]:
    """List the results to which one of the `LIMITS` applies."""
    return [term for term in SHOWN if term.limits[:1] == (key,)]


def peaks_behind(term: Term) -> set[str]:
    """Return the moving load's names for the peaks that a result follows from."""
    return {EXTREMES[peak.extreme].peak for peak in PEAKS if peak.name in sources(term)}
