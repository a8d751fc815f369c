"""The worked examples. Each reads its numbers from the edition's own printed tables.

An example is left out of an edition that does not print them. Its words are under [examples], by
its function's name, and quote what the function returns.
"""

import math
from collections.abc import Callable
from functools import cache
from string import Formatter
from typing import Any

import numpy as np

from trackgen.design.check import strength
from trackgen.design.check.solve import solve
from trackgen.design.model.case import Case, Traffic
from trackgen.design.model.defects import Failed
from trackgen.design.model.dynamic import GivenFactor
from trackgen.design.model.rails import RAILS, STEEL
from trackgen.design.model.track import Track
from trackgen.design.model.vehicles import Vehicle
from trackgen.mechanics.moving_load import winkler
from trackgen.mechanics.track import regular
from trackgen.reports.guide import failed_sleeper_example as working
from trackgen.reports.guide.front_matter import Cite, Example
from trackgen.reports.guide.handbook import Handbook
from trackgen.reports.guide.reading import NotPrinted, Reader
from trackgen.reports.text.words import Words
from trackgen.tables.catalogue import find
from trackgen.tables.grid import compute, read_axes

# The track that the examples share.
RAIL = RAILS["60E1"]
I_CM4 = RAIL.EI / STEEL * 1e8
SPACING = 0.6  # m
D = 60e6  # N/m
K = D * SPACING**3 / (24 * RAIL.EI)
_D_KN_PER_MM = D / 1e6
_Z_FOOT_CM3 = (RAIL.Z_foot or 0) * 1e6
_WHEEL_KN = 125
_DYNAMIC_FACTOR = 1.5

# Points of the design tables.
_LM71 = {"rail": RAIL.name, "vehicle": "LM71", "spacing_mm": 600, "weight_kN": 1.7}
_STATIC = {**_LM71, "factor": 1}
_STATIC_AT_D = {**_STATIC, "D_kN_per_mm": _D_KN_PER_MM}

Numbers = dict[str, Any]  # by the blanks of an example's words


@cache
def _exact(table_name: str, **axes: float) -> dict[str, float]:
    """Compute one row of a design table for LM71, by default with the dynamic factor."""
    table = find(table_name)
    grid = compute(table, read_axes(table, {**_LM71, "factor": _DYNAMIC_FACTOR, **axes}))
    return {name: float(value.item()) for name, value in grid.values.items()}


def strength_check(book: Reader) -> Numbers:
    """Check sound track from the rail down to the ballast, between two columns of D."""
    stiffness = 55  # kN/mm
    temperature_drop = 40  # K
    width = 275  # mm
    bearing = 1175  # mm
    peak_to_mean_pressure = 1.6

    stress = book.between("train", "stress", "D_kN_per_mm", stiffness, **_STATIC)
    seat = book.between("train", "reaction", "D_kN_per_mm", stiffness, **_STATIC)
    dynamic_stress = _DYNAMIC_FACTOR * stress.value
    thermal_Pa = strength.thermal_stress(
        E=STEEL, expansion=strength.EXPANSION, difference=temperature_drop
    )
    thermal_stress = thermal_Pa / 1e6
    seat_load = _DYNAMIC_FACTOR * seat.value
    return {
        "D": stiffness,
        "drop": temperature_drop,
        "b": width,
        "e": bearing,
        "m": peak_to_mean_pressure,
        "stress": stress,
        "seat": seat,
        "dynamic": dynamic_stress,
        "exact": _exact("train", D_kN_per_mm=stiffness)["stress_max_MPa"],
        "thermal": thermal_stress,
        "total": dynamic_stress + thermal_stress,
        "R": seat_load,
        "p": strength.ballast_pressure(
            unevenness=peak_to_mean_pressure,
            seat_load=seat_load * 1e3,
            width=width,
            effective_bearing=bearing,
        ),
    }


def void(book: Reader) -> Numbers:
    """Read hanging sleepers under a dynamic factor, from the row for the gap divided by it."""
    gap = 3  # mm
    gap_to_read = gap / _DYNAMIC_FACTOR
    point = {**_STATIC_AT_D, "count": 2, "gap_mm": gap_to_read}
    stress = book.read("train-hanging", "stress", **point)
    seat = book.read("train-hanging", "reaction", **point)
    sound_stress = book.read("train", "stress", **_STATIC_AT_D)
    exact = _exact("train-hanging", D_kN_per_mm=_D_KN_PER_MM, count=2, gap_mm=gap)
    return {
        "gap": gap,
        "row": gap_to_read,
        "stress": stress,
        "seat": seat,
        "dynamic": _DYNAMIC_FACTOR * stress.value,
        "R": _DYNAMIC_FACTOR * seat.value,
        "growth": stress.value / sound_stress.value,
        "exact": exact["stress_max_MPa"],
    }


def broken_rail(book: Reader) -> Numbers:
    """Compare a break at mid-span with one just before a sleeper."""
    overhangs = {"mid": 300, "end": 590}  # mm
    numbers: Numbers = {"at": overhangs}
    for place, overhang in overhangs.items():
        point = {**_STATIC_AT_D, "overhang_mm": overhang}
        numbers[f"stress_{place}"] = book.read("train-break", "stress", **point)
        numbers[f"seat_{place}"] = book.read("train-break", "reaction", **point)
        numbers[f"step_{place}"] = book.read("train-break", "step", **point)
    return numbers


def bogie(book: Reader) -> Numbers:
    """Add up an influence line for a vehicle that has no design table."""
    wheelbase = 3  # spacings
    WL = _WHEEL_KN * SPACING
    near = book.between("midspan", "M", "K", K, x=0)
    far = book.between("midspan", "M", "K", K, x=wheelbase)
    moment = (round(near.value, 4) + round(far.value, 4)) * WL

    wheels = np.array([0, wheelbase])
    exact = regular.at_midspan(np.array([K]), wheels)[0].sum() * WL
    on_continuous_foundation = winkler.influence(K, wheels)[1].sum() * WL
    return {
        "wheelbase": wheelbase * SPACING,
        "x": wheelbase,
        "near": near,
        "far": far,
        "M": moment,
        "stress": 1e3 * moment / _Z_FOOT_CM3,
        "exact": exact,
        "smeared": on_continuous_foundation,
        "short": 100 * (1 - on_continuous_foundation / exact),
    }


def joint(book: Reader) -> Numbers:
    """Find what one wheel does at a joint, from the table of peaks."""
    span = 0.8  # spacings
    zeta = 2
    reaction = book.between("joint-peaks", "R_max", "K", K, span=span, zeta=zeta)
    deflection = book.between("joint-peaks", "y_max", "K", K, span=span, zeta=zeta)
    return {
        "span": span,
        "span_mm": span * SPACING * 1e3,
        "zeta": zeta,
        "k": RAIL.EI / (zeta * SPACING) / 1e3,
        "R": reaction,
        "y": deflection,
        "seat": reaction.value * _WHEEL_KN,
        "dip": deflection.value * _WHEEL_KN / _D_KN_PER_MM,
    }


def measurement(book: Reader) -> Numbers:
    """Find D from a measured deflection y, in one step: K/R₀ = WL³/24EIy has no D in it."""
    deflection = 0.92  # mm
    ratio = _WHEEL_KN * 1e3 * SPACING**3 / (24 * RAIL.EI * deflection / 1e3)
    row = book.inverse("summary", "K_over_R0", "K", ratio)
    R0 = book.between("summary", "R0", "K", row.value)
    return {
        "y": deflection,
        "ratio": ratio,
        "row": row,
        "R0": R0,
        "found": R0.value * _WHEEL_KN / deflection,
    }


def beam(book: Reader) -> Numbers:
    """Combine dead load on every span with live load where it is worst."""
    length = 6  # m
    dead_load = 20  # kN/m
    live_load = 15  # kN/m
    point = {"spans": 4, "load": "uniform", "support": 1}
    all_spans = book.read("beam-supports", "M", K=math.inf, ends="simple", loaded="all", **point)
    worst_pattern = book.read("beam-worst-supports", "M_min", **point)
    return {
        "length": length,
        "dead": dead_load,
        "live": live_load,
        "whole": all_spans,
        "worst": worst_pattern,
        "M": (all_spans.value * dead_load + worst_pattern.value * live_load) * length**2,
    }


def box_girder(book: Reader) -> Numbers:
    """Find the bimoments under a uniform torque."""
    length = 40  # m
    torque = 50  # kN·m/m
    point = {"lambda_l": 3, "mu": 0.4, "spans": 3, "loaded": 2, "load": "uniform"}
    at_midspan = book.read("torsion-summary", "B_mid", **point)
    at_support = book.read("torsion-summary", "B_support", **point)
    Tl = torque * length**2
    return point | {
        "length": length,
        "torque": torque,
        "Tl": Tl,
        "mid": at_midspan,
        "support": at_support,
        "B_mid": at_midspan.value * Tl,
        "B_support": at_support.value * Tl,
    }


def link_slab(book: Reader) -> Numbers:
    """Show what a link slab does to the impact factor."""
    names = ("f_simple", "f_inner", "impact_simple", "impact_inner")
    point = {"L2": 0.04, "I2": 8.33e-5, "bearings": "free"}
    return {name: book.read("link-slab", name, **point) for name in names}


def failed_sleeper(book: Reader) -> Numbers:
    """Stand a bogie of three axles where it does most to the rail, and to the next sleeper."""
    wheelbase = 2.0  # m
    wheels = [number * wheelbase / SPACING for number in range(3)]
    moments = working.for_moment(book, K, wheels)
    seat_loads = working.for_seat_load(book, K, wheels)
    rolled = working.rolled(book, K, working.worst(seat_loads))

    vehicle = Vehicle("", tuple((wheel * SPACING, _WHEEL_KN * 1e3) for wheel in wheels))
    case = Case(Track(RAIL, SPACING, D), Traffic(vehicle, GivenFactor(1)), (Failed((0,)),))
    (exact,) = solve([case])
    return {
        "wheelbase": wheelbase,
        "x": wheels[1],
        "moments": moments,
        "under": moments[0].readings[0],
        "M": working.worst(moments).total * _WHEEL_KN * SPACING,
        "peak": working.PEAK_OF_R_NEXT,
        "step": working.STEP,
        "seats": seat_loads,
        "next": seat_loads[0].readings[0],
        "rolled": rolled,
        "R": rolled.total * _WHEEL_KN,
        "exact_M": exact.values["moment_max"] / 1e3,
        "exact_R": exact.values["reaction_max"] / 1e3,
    }


def other_spacing(book: Reader) -> Numbers:
    """Scale a design table to another spacing. The powers are fitted, not derived."""
    spacing = 650  # mm
    ratio = spacing / (SPACING * 1e3)
    stress = book.read("train-failed", "stress", **_STATIC_AT_D, count=1)
    seat = book.read("train-failed", "reaction", **_STATIC_AT_D, count=1)
    exact = _exact("train-failed", spacing_mm=spacing, factor=1, D_kN_per_mm=_D_KN_PER_MM, count=1)
    return {
        "spacing": spacing,
        "ratio": ratio,
        "stress": stress,
        "seat": seat,
        "scaled_stress": stress.value * math.sqrt(ratio),
        "scaled_seat": seat.value * ratio,
        "exact_stress": exact["stress_max_MPa"],
        "exact_seat": exact["reaction_max_kN"],
    }


EXAMPLES: tuple[Callable[[Reader], Numbers], ...] = (
    strength_check,
    void,
    broken_rail,
    bogie,
    joint,
    measurement,
    beam,
    box_girder,
    link_slab,
    failed_sleeper,
    other_spacing,
)
_SHARED_NUMBERS = {
    "rail": RAIL.name,
    "EI": RAIL.EI / 1e3,
    "Z": _Z_FOOT_CM3,
    "L": SPACING * 1e3,
    "D": _D_KN_PER_MM,
    "K": K,
    "W": _WHEEL_KN,
    "factor": _DYNAMIC_FACTOR,
}


def worked(handbook: Handbook, words: Words) -> list[Example]:
    """Work the examples whose numbers this edition prints."""
    book = Reader(handbook, words)
    examples: list[Example] = []
    for example in EXAMPLES:
        try:
            numbers = _SHARED_NUMBERS | example(book)
        except NotPrinted:
            continue
        text = words["examples"][example.__name__]
        title = words["ui"]["example"].format(number=len(examples) + 1, title=text["title"])
        paragraphs = [_filled(step, numbers) for step in text["steps"]]
        examples.append(Example(title, paragraphs, example.__name__))
    return examples


def _filled(paragraph: str, numbers: Numbers) -> list[str | Cite]:
    """Fill a paragraph's blanks. A citation stays apart, to become a link or get a page number."""
    formatter = Formatter()
    pieces: list[str | Cite] = []
    for text, blank, format_spec, _ in formatter.parse(paragraph):
        pieces.append(text)
        if not blank:
            continue
        value, _ = formatter.get_field(blank, (), numbers)
        if isinstance(value, Cite):
            pieces.append(value)
        else:
            pieces.append(format(value, format_spec or "").replace("-", "−"))
    return pieces
