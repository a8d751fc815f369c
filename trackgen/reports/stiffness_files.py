"""D along the line, as CSV, as a workbook and as a plot."""

import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from trackgen import limits
from trackgen.design.readings import statistics
from trackgen.errors import InputError
from trackgen.reports.digits import Style
from trackgen.reports.words import Words

if TYPE_CHECKING:
    import pandas as pd

DECIMALS = {"D_kN_per_mm": 3, "K": 5, "R0": 4, "track_modulus_MPa": 2, "slack_mm": 3}
_MOST_LABELS = 30


def as_rows(results: "pd.DataFrame", words: Words) -> list[list[str]]:
    """The readings and, if there are several, their statistics, for the terminal."""
    names = words["readings"]

    def printed(frame: "pd.DataFrame") -> list[list[str]]:
        return [
            [
                " ".join(label.split()),
                *(Style(DECIMALS[n]).text(v) for n, v in zip(frame.columns, values, strict=True)),
            ]
            for label, *values in frame.itertuples()
        ]

    rows = [[names[name] for name in results], *printed(results.set_index("location"))]
    if len(results) > 1:
        rows += [[""] * len(rows[0]), *printed(statistics(results).rename(index=names))]
    return rows


def as_file(results: "pd.DataFrame", words: Words, path: Path) -> bytes:
    """The content that the file's ending asks for."""
    match path.suffix.lower():
        case ".csv":
            return _csv(results)
        case ".xlsx":
            return _workbook(results, words)
        case ".svg" | ".png" | ".pdf" as ending:
            return _plot(results, words, ending[1:])
    raise InputError(f"{path} must end in .csv, .xlsx, .svg, .png or .pdf")


def _csv(results: "pd.DataFrame") -> bytes:
    """With the byte-order mark that Excel needs, and no location that it takes for a formula."""
    guarded = results["location"].str.replace(r"^(?=[=+\-@\t\r])", "'", regex=True)
    return (
        results.assign(location=guarded)
        .to_csv(index=False, lineterminator="\n")
        .encode("utf-8-sig")
    )


def _workbook(results: "pd.DataFrame", words: Words) -> bytes:
    """A sheet of readings and a sheet of statistics."""
    from openpyxl import Workbook

    from trackgen.reports import cells, xlsx

    if len(results) >= limits.SHEET_ROWS:
        raise InputError(
            f"{len(results):,} readings are more than a sheet holds; write CSV instead"
        )
    names, book = words["readings"], Workbook(write_only=True)
    spread = statistics(results).rename(index=names).reset_index(names="statistic")
    for title, frame in (("sheet", results), ("statistics", spread)):
        sheet: Any = book.create_sheet(names[title])
        xlsx.set_up_page(sheet, "A4", landscape=False)
        sheet.freeze_panes = "B2"
        for number, name in enumerate(frame, 1):
            cells.fit(sheet, number, names[name], list(frame.iloc[:, 0]) if number == 1 else [])
        sheet.append(
            [
                cells.cell(
                    sheet, names[n], **(xlsx.HEADING if n in DECIMALS else xlsx.LEFT_HEADING)
                )
                for n in frame
            ]
        )
        formats = [f"{0:.{DECIMALS[name]}f}" if name in DECIMALS else "@" for name in frame.columns]
        for row in frame.itertuples(index=False):
            sheet.append(
                [cells.cell(sheet, v, number_format=f) for v, f in zip(row, formats, strict=True)]
            )
    return xlsx.saved(book)


def _plot(results: "pd.DataFrame", words: Words, kind: str) -> bytes:
    """D at each reading, in the file's order, with the median."""
    from trackgen.reports import plotting

    names, D = words["readings"], results["D_kN_per_mm"]
    with plotting.canvas(3.6) as figure, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a location in a script we lack
        figure.set_layout_engine("constrained")
        panel = figure.subplots()
        panel.plot(D.to_numpy(), marker="o" if len(D) <= 200 else "", **plotting.LINES[0])
        panel.axhline(D.median(), label=names["median"], **plotting.LINES[1])
        ticks = np.arange(0, len(D), len(D) // _MOST_LABELS + 1)
        labels = [
            name if len(name) <= 24 else name[:23] + "…" for name in results["location"].iloc[ticks]
        ]
        panel.set_xticks(ticks, labels, rotation=45, ha="right", parse_math=False)
        panel.set(ylabel=names["D_kN_per_mm"], ylim=(0, 1.1 * D.max()))
        panel.legend()
        return plotting.saved(figure, kind)
