"""The workbook, the site and the book print the CSV's numbers, and no others."""

import re
from collections import Counter

import lxml.html
import openpyxl
import pandas as pd
import pytest
from support import pdf_pages

from trackgen.publish.edition import read_edition
from trackgen.publish.published import read_published
from trackgen.tables.catalogue import find

IDS = [entry.id for entry in read_edition(None).entries]
DECIMALS = {"coefficient": 4, "small": 6, "ratio": 3, "position": 3, "rough": 2}
LANGUAGES = pytest.mark.parametrize("language", ["en", "zh"])


def rounded(numbers, decimals):
    return [f"{number:z.{decimals}f}".replace("-", "−") for number in numbers]


def printed(folder, id):
    """How often each rounded number is in the CSV."""
    stored = read_published(folder).tables[id]
    frame, counts = stored.frame(), Counter()
    for value in find(stored.name).values:
        if value.form in DECIMALS:
            counts.update(rounded(frame[value.name], DECIMALS[value.form]))
    return counts


def lines(folder, name):
    """Each value of a table, with x down and K across."""
    frame = pd.read_csv(folder / f"csv/{name}.csv")
    return [frame.pivot(index="x", columns="K", values=value) for value in frame.columns[2:]]


@LANGUAGES
def test_site(standard, language):
    for id in IDS:
        page = lxml.html.parse(standard / language / f"{id}.html")
        cells = page.xpath("//table[@class='numbers']/tbody//td/text()")
        assert Counter(c for c in cells if re.fullmatch(r"−?\d+\.\d+", c)) == printed(standard, id)
    bodies = lxml.html.parse(standard / language / "midspan.html").xpath("//tbody")
    for body, wide in zip(bodies, lines(standard, "midspan"), strict=True):
        expected = [[f"{x:.3f}", *rounded(row, 4)] for x, *row in wide.itertuples()]
        assert [[cell.text for cell in row] for row in body] == expected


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
    tables = dict.fromkeys(IDS, "")
    for page in pdf_pages(standard / language / "book.pdf"):
        running_head = re.sub(r"^K ?= ?\S+( – \S+)?", "", page.strip())
        if (id := running_head.split()[0]) in tables:
            tables[id] += page
    for id, text in tables.items():
        missing = printed(standard, id) - Counter(text.split())
        assert set(missing) <= {"0.0000"}, id  # rows of zeros are left out

    # Each line of the main table is one x and a run of neighbouring K, in their order.
    whole = {
        f"{x:.3f}": [" ".join(rounded(wide.loc[x], 4)) for wide in wides]
        for wides in [lines(standard, "sleeper")]
        for x in wides[0].index
    }
    rows = re.findall(r"^ *(\d+\.\d{3})((?: +−?\d\.\d{4}){5,}) *$", tables["sleeper"], re.MULTILINE)
    assert len(rows) > 1000
    for x, run in rows:
        assert any(" ".join(run.split()) in line for line in whole[x])
