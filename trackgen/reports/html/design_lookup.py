"""The data behind the front page's look-up, which `design.js` interpolates in D.

An office may use its copy of an earlier `design.js`, so no key here may go or change its meaning.
So `D` is always in kN/mm, while each quantity is in the unit that its caption names.
"""

import math
from typing import Any

from trackgen.design.model.quantities import STIFFNESS
from trackgen.reports.guide.handbook import Listed
from trackgen.reports.layout.design_spread import DesignSpread, QuantityGrid
from trackgen.reports.layout.table_units import scale
from trackgen.reports.text.rendering import subscripts
from trackgen.reports.text.words import Words
from trackgen.tables.track import design

_DECIMALS = 7  # more than any quantity is shown with


def lookup_data(listed: Listed, notes: list[str], words: Words) -> dict[str, Any]:
    """Describe one design spread, and the notes that go with it, in types that JSON can hold."""
    spread = listed.content
    assert isinstance(spread, DesignSpread)
    rail = spread.case[design.RAIL.name]
    vehicle = spread.case[design.VEHICLE.name]
    # Where one quantity is too coarse, the others' sampled errors were found too low as well.
    is_coarse = any(quantity.error is None for quantity in spread.quantities)
    return {
        "page": f"{listed.id}.html",
        "title": f"{listed.number} {listed.title}",
        "rail": rail,
        "vehicle": vehicle,
        "labels": {"rail": words.choice(rail), "vehicle": words.choice(vehicle)},
        "facts": spread.facts,
        "notes_html": [subscripts(note) for note in notes],
        "D": spread.D,
        "printed_D": {
            "unit": spread.printed_D.unit,
            "per_kN_per_mm": scale(STIFFNESS, spread.system),
            "texts": spread.printed_D.texts,
        },
        "damages": [damage.label for damage in spread.damages],
        "quantities": [_quantity_data(each, is_coarse) for each in spread.printed_quantities],
    }


def _quantity_data(quantity: QuantityGrid, is_coarse: bool) -> dict[str, Any]:
    """Each damage has its values by D, and its limit. Either is None if it does not apply."""
    values = []
    for row in quantity.values.round(_DECIMALS).tolist():
        values.append(None if math.isnan(row[0]) else row)
    limits = []
    for limit in quantity.by_row.tolist():
        limits.append(None if limit == math.inf else limit)
    return {
        "caption": quantity.caption,
        "decimals": quantity.style.decimals,
        "values": values,
        "limits": limits,
        "coarse": is_coarse,
        "error": quantity.error,
    }
