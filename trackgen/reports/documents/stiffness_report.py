"""D along the line: the readings, and their statistics."""

from dataclasses import replace
from typing import TYPE_CHECKING

from trackgen.design.stiffness.support_stiffness import statistics
from trackgen.reports.layout.digits import Style
from trackgen.reports.layout.document import Cell, DataTable, Document
from trackgen.reports.text.words import Words

if TYPE_CHECKING:
    import pandas as pd

# The columns of numbers. Every other column is text.
_DECIMALS = {"D_kN_per_mm": 3, "K": 5, "R0": 4, "track_modulus_MPa": 2, "slack_mm": 3}
_IN_THE_WORDS = ("rail", "statistic")


def stiffness_report(results: "pd.DataFrame", words: Words) -> Document:
    """One table, with the statistics below several readings. A workbook has a sheet for each."""
    names = words["readings"]
    readings = _table(results, names["sheet"], words)
    summary = _table(statistics(results), names["statistics"], words)
    rows = list(readings.rows)
    rails = results["rail"].nunique() if "rail" in results else 1
    if len(results) > rails:
        rows += [[Cell()] * len(readings.headings), *summary.rows]
    return Document(
        names["sheet"],
        "",
        [DataTable(readings.headings, rows, name="readings")],
        worksheets=[replace(readings, name="readings"), summary],
    )


def _table(frame: "pd.DataFrame", caption: str, words: Words) -> DataTable:
    columns = []
    for name, values in frame.items():
        if name in _DECIMALS:
            style = Style(_DECIMALS[str(name)])
            columns.append([Cell(style.text(value), value) for value in values])
        else:
            texts = values.map(words["readings"]) if name in _IN_THE_WORDS else values
            columns.append(list(map(Cell, texts)))
    headings = [words["readings"][name] for name in frame.columns]
    return DataTable(headings, list(zip(*columns, strict=True)), caption=caption)
