"""The workbook, the site and the book print the CSV's numbers, and no others.

The site and the book may leave some out.
"""

import re
from collections import Counter

import lxml.html
import openpyxl
import pandas as pd
import pytest
from support import pdf_pages

from trackgen.publish.audit.published import read_published
from trackgen.publish.edition.reading import read_edition
from trackgen.tables.catalogue import find

IDS = [entry.id for entry in read_edition(None).entries]
NUMBER = r"−?\d+\.\d+"
DECIMALS = {"coefficient": 4, "small": 6, "ratio": 3, "position": 3, "rough": 2}
IN_US_UNITS = {entry.id for entry in read_edition(None).entries if entry.units == "us"}
KIP = 4.4482216152605  # kN
TO_US_UNITS = {"kN": 1 / KIP, "mm": 1 / 25.4, "kNm": 1 / (KIP * 0.0254), "K": 1}
LANGUAGES = pytest.mark.parametrize("language", ["en", "zh"])


def rounded(numbers, decimals):
    return [f"{number:z.{decimals}f}".replace("-", "−") for number in numbers]


def printed(folder, id):
    """How often each rounded number is in the CSV."""
    stored = read_published(folder).tables[id]
    frame, counts = stored.frame(), Counter()
    for value in find(stored.name).values:
        if value.decimals is not None:
            counts.update(rounded(frame[value.name], value.decimals))
        elif value.form in DECIMALS:
            counts.update(rounded(frame[value.name], DECIMALS[value.form]))
    return counts


def printed_in_us_units(folder, id):
    """The CSV's numbers in kips and inches, to any of four decimals. A stress in psi has none."""
    frame, counts = read_published(folder).tables[id].frame(), Counter()
    for name, values in frame.select_dtypes(float).items():
        factor = TO_US_UNITS.get(name.rpartition("_")[2])
        for decimals in range(1, 5) if factor else ():
            counts.update(rounded(values * factor, decimals))
    return counts


def on_the_site(folder, id):
    cells = lxml.html.parse(folder / f"{id}.html").xpath(
        "//table[@class='numbers']/tbody//td/text()"
    )
    return Counter(cell for cell in cells if re.fullmatch(NUMBER, cell))


def lines(folder, name):
    """Each value of a table, with x down and the printed values of K across."""
    (entry,) = [entry for entry in read_edition(None).entries if entry.id == name]
    frame = pd.read_csv(folder / f"csv/{name}.csv")
    frame = frame[frame.K.isin(entry.printed["K"])]
    return [frame.pivot(index="x", columns="K", values=value) for value in frame.columns[2:]]


@LANGUAGES
def test_site(standard, language):
    for id in IDS:
        cells = on_the_site(standard / language, id)
        assert cells or id == "root-powers"
        in_csv = printed_in_us_units if id in IN_US_UNITS else printed
        assert not cells - in_csv(standard, id), id
    bodies = lxml.html.parse(standard / language / "midspan.html").xpath("//tbody")
    for body, wide in zip(bodies, lines(standard, "midspan"), strict=True):
        expected = [[f"{x:.3f}", *rounded(row, 4)] for x, *row in wide.itertuples()]
        alive = [row for row in expected if set(row[1:]) != {"0.0000"}]
        assert [[cell.text for cell in row] for row in body] == alive


@LANGUAGES
def test_workbook(standard, language):
    book = openpyxl.load_workbook(standard / language / "tables.xlsx", read_only=True)
    for id, stored in read_published(standard).tables.items():
        cells = (cell for row in book[id].values for cell in row)
        held = Counter(float(cell) for cell in cells if isinstance(cell, int | float))
        values = stored.frame()[[value.name for value in find(stored.name).values]]
        numbers = values.select_dtypes(float).to_numpy().ravel()
        assert not Counter(float(f"{number:.16g}") for number in numbers) - held, id


@LANGUAGES
def test_book(standard, language):
    pages = pdf_pages(standard / language / "book.pdf")
    in_book = Counter("".join(pages).split())
    for entry in read_edition(None).entries:
        if entry.in_book and not entry.is_design and entry.id not in ("midspan", "sleeper"):
            assert set(on_the_site(standard / language, entry.id) - in_book) <= {"0.0000"}, entry.id
    for number in range(1, 6):
        spread = lxml.html.parse(standard / language / f"design-{number}.html")
        facing = []
        for page in pages:
            if re.search(rf"\b1\.{number} ", page.strip().partition("\n")[0]):
                facing.append(" ".join(page.split()))
        assert len(facing) == 2
        for row in spread.xpath("//tbody/tr"):
            assert any(" ".join(row.xpath("td/text()")) in page for page in facing)

    # Each half of a line of the main table is one x and a run of neighbouring K, in their order.
    whole = {
        f"{x:.3f}": [" ".join(rounded(wide.loc[x], 4)) for wide in wides]
        for wides in [lines(standard, "sleeper")]
        for x in wides[0].index
    }
    main = "".join(page for page in pages if re.search(r"\b2\.2 ", page.strip().partition("\n")[0]))
    rows = re.findall(r"(\d+\.\d{3})((?: +−?\d\.\d{4}){4,})", main)
    assert len(rows) > 1000
    for x, run in rows:
        assert any(" ".join(run.split()) in line for line in whole[x])
