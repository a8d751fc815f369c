"""An edition's rails, as a table from which a reader finds K and the stresses."""

from collections.abc import Mapping

from trackgen.design.model.rails import Rail
from trackgen.reports.text.words import Words

_CM4 = 1e-8  # m⁴
_CM3 = 1e-6  # m³
_KN_M2 = 1e3  # N·m²


def rail_table(rails: Mapping[str, Rail], words: Words) -> list[list[str]]:
    """Return a row of headings, and a row for each rail with its I, EI and section moduli."""
    rows = [words["rails"]["headings"]]
    for name, rail in rails.items():
        row = [name, f"{rail.EI / rail.E / _CM4:.0f}", f"{rail.EI / _KN_M2:.0f}"]
        for section_modulus in (rail.Z_head, rail.Z_foot):
            row.append(f"{(section_modulus or 0) / _CM3:.1f}")
        rows.append(row)
    return rows
