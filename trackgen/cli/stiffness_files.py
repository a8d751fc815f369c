"""D along the line, as CSV, as a workbook and as a plot."""

from pathlib import Path
from typing import TYPE_CHECKING

from trackgen import limits
from trackgen.csv_text import as_text
from trackgen.errors import InputError
from trackgen.reports import formats
from trackgen.reports.documents.stiffness_report import stiffness_report
from trackgen.reports.text.imprint import Imprint
from trackgen.reports.text.words import Words

if TYPE_CHECKING:
    import pandas as pd


def as_file(results: "pd.DataFrame", words: Words, path: Path) -> bytes:
    """Write the results in the format that the file's ending asks for."""
    match path.suffix.lower():
        case ".csv":
            return _csv(results)
        case ".xlsx":
            if len(results) >= limits.SHEET_ROWS:
                raise InputError(
                    f"{len(results):,} readings are more than a sheet holds; write CSV instead"
                )
            return formats.as_file(stiffness_report(results, words), Imprint(words), ".xlsx")
        case ".svg" | ".png" | ".pdf" as ending:
            from trackgen.reports.figures.stiffness import plot

            return plot(results, words, ending[1:])
    raise InputError(f"{path} must end in .csv, .xlsx, .svg, .png or .pdf")


def _csv(results: "pd.DataFrame") -> bytes:
    """Write CSV with the byte-order mark that Excel needs."""
    guarded = results["location"].map(as_text)
    text = results.assign(location=guarded).to_csv(index=False, lineterminator="\n")
    return text.encode("utf-8-sig", "backslashreplace")
