"""A built edition, read back from its manifest and its CSV files."""

import math
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from trackgen.csv_text import from_text
from trackgen.design.schema.library import UserLibrary
from trackgen.errors import InputError
from trackgen.maintenance.night.records import StoredDecisions
from trackgen.numerics.arrays import Array
from trackgen.publish.folder import manifest
from trackgen.tables.axes import LibraryAxis, NumberAxis
from trackgen.tables.catalogue import find
from trackgen.tables.grid import evaluate, read_axes


@dataclass(frozen=True)
class PublishedTable:
    """One table of a built edition.

    Attributes:
        name: its name in the catalogue.
        axes: each axis's values, as the manifest writes them.
        csv: its file, or None if the edition was built without CSV.
        library: the edition's own rails and vehicles.
    """

    name: str
    axes: dict[str, str]
    csv: Path | None
    library: UserLibrary = field(default_factory=UserLibrary)

    def points(self) -> dict[str, Array]:
        """Each axis's values."""
        return read_axes(find(self.name), self.axes, self.library)

    def computed(self) -> pd.DataFrame:
        """The table as this release computes it."""
        return evaluate(find(self.name), self.points()).frame()

    def frame(self) -> pd.DataFrame:
        """The table as its CSV file has it, or as it is computed if there is no file."""
        if self.csv is None:
            return self.computed()
        try:
            # Read as text first: not every pandas parses a number to its last digit.
            texts = pd.read_csv(self.csv, dtype=str, keep_default_na=False)
            return self._parsed(texts)
        except (OSError, ValueError, KeyError) as error:
            raise InputError(f"cannot read {self.csv}: {error}") from None

    def _parsed(self, frame: pd.DataFrame) -> pd.DataFrame:
        """Give each column of text the type that it has in the computed table."""
        table = find(self.name)
        if table.axes[0].name not in frame or table.values[0].name not in frame:
            raise ValueError(f"it does not have the columns of {self.name}, between commas")
        for axis in table.axes:
            if axis.name not in frame:
                continue
            if isinstance(axis, NumberAxis):
                frame[axis.name] = frame[axis.name].astype(float)
                if axis.whole and frame[axis.name].max() < math.inf:
                    frame[axis.name] = frame[axis.name].astype(int)
            elif isinstance(axis, LibraryAxis):
                frame[axis.name] = self._names(axis, frame[axis.name])
        for value in table.values:
            if value.form != "word" and value.name in frame:
                frame[value.name] = frame[value.name].astype(float)
        return frame

    def _names(self, axis: LibraryAxis, cells: "pd.Series[str]") -> "pd.Series[str]":
        """The names of rails or vehicles, without the guard that keeps them from being formulas."""
        # Release 1.1.0 wrote no guard, so in its files a leading apostrophe is part of the name.
        if set(cells) == set(self.points()[axis.name]):
            return cells
        return cells.map(from_text)


@dataclass(frozen=True)
class PublishedEdition:
    """A built edition: the SHA-256 of each file, the decimals in print, and the tables by id.

    Attributes:
        listing: its whole manifest.
        decisions: its cases, rules and lines.
    """

    files: dict[str, str]
    decimals: int
    tables: dict[str, PublishedTable]
    listing: manifest.Manifest
    decisions: StoredDecisions


def read_published(folder: Path) -> PublishedEdition:
    """Read the edition in a folder. Raises `InputError` if there is none."""
    listing = manifest.read(folder)
    if listing is None:
        raise InputError(f"{folder} holds no edition: there is no {manifest.NAME}")
    try:
        edition = listing["edition"]
        library = UserLibrary.from_json(edition)
        tables = {}
        for entry in edition["tables"]:
            csv_name = f"csv/{entry['id']}.csv"
            csv = folder / csv_name if csv_name in listing["files"] else None
            tables[entry["id"]] = PublishedTable(entry["name"], dict(entry["axes"]), csv, library)
        decimals = int(edition["decimals"])
        decisions = manifest.decisions(listing)
        return PublishedEdition(listing["files"], decimals, tables, listing, decisions)
    except (KeyError, TypeError, ValueError, AttributeError):
        raise InputError(
            f"{folder / manifest.NAME} is damaged: it does not describe its tables"
        ) from None
