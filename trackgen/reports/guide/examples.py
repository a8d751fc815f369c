"""The worked examples of the book and the site. Every number in them is computed here."""

import numpy as np

from trackgen.design.rails import RAILS, STEEL
from trackgen.design.support_stiffness import support_stiffness
from trackgen.design.survey import Reading
from trackgen.mechanics import regular, winkler
from trackgen.reports.guide.front_matter import Example
from trackgen.reports.text.words import Words
from trackgen.tables.catalogue import table

RAIL = RAILS["60E1"]
I_CM4 = RAIL.EI / STEEL * 1e8
SPACING, D = 0.6, 60e6
K = D * SPACING**3 / (24 * RAIL.EI)
_WHEEL, _WHEELBASE, _MEASURED = 125e3, 1.8, 0.92e-3


def worked(words: Words) -> list[Example]:
    """A bogie on sound track, a failed sleeper, and D from a measurement."""
    x = np.array([0, _WHEELBASE / SPACING])
    columns, coarse = np.array([0.08, 0.09]), np.array([0.05, 0.1])
    share = (K - columns[0]) / np.diff(columns)[0]
    printed = regular.at_midspan(columns, x)[0].round(4)
    read = (printed[0] + share * (printed[1] - printed[0])).round(4)
    WL = _WHEEL * SPACING / 1e3
    exact = regular.at_midspan(np.array([K]), x)[0].sum() * WL
    smeared = winkler.influence(K, x)[1].sum() * WL
    *ratios, ratio = table("failed-sleeper-peaks", K=[*coarse, K], count=1)["M_ratio"]
    found = support_stiffness([Reading("", "", _WHEEL, _MEASURED)], RAIL.EI, SPACING)
    numbers = {
        "rail": RAIL.name,
        "EI": RAIL.EI / 1e3,
        "Z": (RAIL.Z_foot or 0) * 1e6,
        "L": SPACING,
        "D": D / 1e6,
        "W": _WHEEL / 1e3,
        "wheelbase": _WHEELBASE,
        "K": K,
        "x": x[1],
        "columns": columns,
        "share": share,
        "printed": printed,
        "read": read,
        "M": read.sum() * WL,
        "stress": read.sum() * WL / (RAIL.Z_foot or 0) / 1e3,
        "exact": exact,
        "smeared": smeared,
        "short": 100 * (1 - smeared / exact),
        "coarse": coarse,
        "ratios": ratios,
        "ratio_read": np.interp(K, coarse, ratios),
        "ratio": ratio,
        "y": _MEASURED * 1e3,
        **{f"found_{name}": found[name][0] for name in ("D_kN_per_mm", "K", "R0")},
    }
    return [
        Example(
            example["title"],
            [step.format(**numbers).replace("-0.", "−0.") for step in example["steps"]],
        )
        for example in words["examples"]
    ]
