"""The Python counterparts of `trackgen check` and `trackgen stiffness`."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from trackgen.design import readings as measured
from trackgen.design import stock
from trackgen.design.assessment import Assessment, assess
from trackgen.design.case import read_case
from trackgen.errors import InputError
from trackgen.inputs import units
from trackgen.publish.single_file import write_whole
from trackgen.reports.text import words
from trackgen.reports.text.imprint import Imprint

if TYPE_CHECKING:
    import pandas as pd


def check(
    case: str | PathLike[str] | Mapping[str, Any],
    *,
    sheet: str | PathLike[str] | None = None,
    language: str = "en",
) -> dict[str, Any]:
    """Roll a train over a track, and return what `trackgen check --json` prints.

    `case` is a case file, or a mapping with the same keys. With `sheet`, the HTML calculation
    sheet is written there too, in `language`.

    >>> track = {"rail": "60E1", "spacing": "600 mm", "stiffness": "60 kN/mm"}
    >>> round(check({"track": track, "train": {"vehicle": "DF4"}})["K"], 4)
    0.0846
    """
    return run_check(case, sheet, language).as_dict()


def run_check(
    case: str | PathLike[str] | Mapping[str, Any], sheet: str | PathLike[str] | None, language: str
) -> Assessment:
    """`check`, with the whole result. Not public."""
    imprint = Imprint(words.load(language))
    if sheet is not None and Path(sheet).suffix.lower() not in (".html", ".htm"):
        raise InputError(f"the calculation sheet is a web page, so {sheet} must end in .html")
    assessment = assess(read_case(case if isinstance(case, Mapping) else Path(case)))
    if sheet is not None:
        from trackgen.reports.html.calculation_sheet import calculation_sheet

        write_whole(Path(sheet), calculation_sheet(assessment, imprint))
    return assessment


def stiffness(
    readings: str | PathLike[str] | Mapping[str, str],
    *,
    spacing: str,
    rail: str | None = None,
    EI: str | None = None,
    vehicle: str | None = None,
    wheel: int = 1,
    encoding: str | None = None,
) -> "pd.DataFrame":
    """D, K, R0 and the track modulus from deflections measured over a sleeper, a row each.

    `readings` is a file, or one reading with the keys `wheel_load` or `axle_load`, `deflection`,
    and, to allow for slack, the same again after `light_`. `vehicle`, a built-in name or an axle
    list, adds the other wheels: number `wheel` stands over the sleeper.

    >>> reading = {"wheel_load": "125 kN", "deflection": "0.92 mm"}
    >>> stiffness(reading, rail="60E1", spacing="600 mm")["D_kN_per_mm"].round(2).tolist()
    [56.15]
    """
    if (rail is None) == (EI is None):
        raise InputError("give either the rail's name or its EI")
    rigidity = units.RIGIDITY.read(EI) if rail is None else stock.find("rail", rail, stock.RAILS).EI
    L, wheels = units.SPACING.read(spacing), measured.other_wheels(vehicle, wheel)
    if isinstance(readings, Mapping):
        records = [measured.one_reading(readings)]
    else:
        records = measured.read_readings(Path(readings), encoding)
    return measured.support_stiffness(records, rigidity, L, wheels)
