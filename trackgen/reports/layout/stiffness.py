"""D along the line, as rows of text."""

from typing import TYPE_CHECKING

from trackgen.design.stiffness.support_stiffness import statistics
from trackgen.quoting import printable
from trackgen.reports.layout.digits import Style
from trackgen.reports.text.words import Words

if TYPE_CHECKING:
    import pandas as pd

# The columns of numbers. Every other column is text, and comes before them.
DECIMALS = {"D_kN_per_mm": 3, "K": 5, "R0": 4, "track_modulus_MPa": 2, "slack_mm": 3}


def as_rows(results: "pd.DataFrame", words: Words) -> list[list[str]]:
    """Lay out the readings for the terminal, and then their statistics if there are several."""
    headings = [words["readings"][name] for name in results.columns]
    rows = [headings, *_printed(translated(results, words))]
    if len(results) > _count_rails(results):
        rows.append([""] * len(headings))
        rows += _printed(translated(statistics(results), words))
    return rows


def _count_rails(results: "pd.DataFrame") -> int:
    return results["rail"].nunique() if "rail" in results else 1


def count_text_columns(results: "pd.DataFrame") -> int:
    """Count the columns that stand before the numbers."""
    return sum(name not in DECIMALS for name in results.columns)


def translated(frame: "pd.DataFrame", words: Words) -> "pd.DataFrame":
    """Put the names of the rails and of the statistics into the reader's language."""
    frame = frame.copy()
    for name in ("rail", "statistic"):
        if name in frame:
            frame[name] = frame[name].map(words["readings"])
    return frame


def _printed(frame: "pd.DataFrame") -> list[list[str]]:
    rows = []
    for values in frame.itertuples(index=False):
        row = []
        for name, value in zip(frame.columns, values, strict=True):
            if name in DECIMALS:
                row.append(Style(DECIMALS[name]).text(value))
            else:
                row.append(printable(value))
        rows.append(row)
    return rows
