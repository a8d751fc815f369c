"""The Python counterparts of `trackgen check` and `trackgen stiffness`."""

import warnings
from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from trackgen.design.check.assessment import Assessment, assess
from trackgen.design.check.case import read_case
from trackgen.design.stiffness_job import StiffnessJob
from trackgen.errors import InputError, Notice, quoted
from trackgen.inputs.options import Options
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
    columns: Mapping[str, str | int] | None = None,
    sheet: str | None = None,
    skip_missing: bool = False,
    wheel_load: str | None = None,
    axle_load: str | None = None,
    light_wheel_load: str | None = None,
    light_axle_load: str | None = None,
    vehicle_columns: Mapping[str, str | int] | None = None,
    vehicle_sheet: str | None = None,
    vehicle_encoding: str | None = None,
) -> "pd.DataFrame":
    """D, K, R0 and the track modulus from deflections measured over a sleeper, a row each.

    A notice about the inputs is a `UserWarning`, and is also in the result's `attrs["notices"]`.

    Args:
        readings: a file; or one reading, with the keys `wheel_load` or `axle_load`, `deflection`,
            and, to allow for slack, the same again after `light_`.
        vehicle: a built-in name or an axle list, for the other wheels.
        wheel: which of its wheels stands over the sleeper, from 1.
        columns: for each of our headings, the file's own heading or the column's number.
        sheet: of a workbook.
        skip_missing: leave out the rows with a drop-out.
        wheel_load: like the three loads after it, the one that all the file's rows share.
        vehicle_columns: like the two after it, the same as above for the axle list.

    >>> reading = {"wheel_load": "125 kN", "deflection": "0.92 mm"}
    >>> stiffness(reading, rail="60E1", spacing="600 mm")["D_kN_per_mm"].round(2).tolist()
    [56.15]
    """
    loads = {
        "wheel_load": wheel_load,
        "axle_load": axle_load,
        "light_wheel_load": light_wheel_load,
        "light_axle_load": light_axle_load,
    }
    typed = {key: text for key, text in loads.items() if text is not None}
    if isinstance(readings, Mapping) and typed:
        raise InputError(f"{next(iter(typed))} is for a file; one reading holds its own load")
    job = StiffnessJob(
        file=None if isinstance(readings, Mapping) else _path(readings),
        typed=readings if isinstance(readings, Mapping) else typed,
        options=Options(columns or {}, sheet, encoding, skip_missing),
        spacing=spacing,
        rail=rail,
        EI=EI,
        vehicle=vehicle,
        vehicle_options=Options(
            vehicle_columns or {}, vehicle_sheet, vehicle_encoding, prefix="vehicle_"
        ),
        wheel=wheel,
    )
    results = job.run()
    results.attrs["notices"] = _warn(job.notices, words.load("en"))
    return results


def _path(given: object) -> Path:
    if not isinstance(given, str | PathLike):
        raise InputError(f"{quoted(given)} is neither a file's path nor a mapping")
    return Path(given)


def _warn(notices: Iterable[Notice], its_words: words.Words) -> list[str]:
    """Warn the caller of the API's function, since a script may never look at a list."""
    texts = [its_words.notice(notice) for notice in notices]
    for text in texts:
        warnings.warn(text, stacklevel=3)
    return texts
