"""The page of D by pad, depth of ballast and subgrade."""

import re

import numpy as np
import pytest
from support import check, pdf_pages

from trackgen.reports.guide.estimates import estimate_table
from trackgen.reports.text import words

HEADINGS, *ROWS = estimate_table(words.load("en"))


def printed(ground, depth, pad):
    (row,) = (row for row in ROWS if ground in row[0] and row[1] == depth)
    return int(row[HEADINGS.index(f"Pad {pad}")])


def test_a_bedding_modulus_gives_the_separate_programs_D():
    assert printed("C = 0.10", "–", 150) == round(27.049)


@pytest.mark.parametrize(("subgrade", "depth", "pad"), [(40, 450, 300), (200, 250, 60)])
def test_a_cell_is_the_D_of_the_track_that_the_page_describes(subgrade, depth, pad):
    result = check(
        track={"rail": "60E1", "spacing": "600 mm", "pad": f"{pad} kN/mm"},
        sleeper={"length": "2.6 m", "bearing": "1100 mm", "width": "300 mm", "centre_share": 1},
        ballast={"depth": f"{depth} mm", "modulus": "110 MPa"},
        subgrade={"modulus": f"{subgrade} MPa/m"},
    )
    assert printed(f"Subgrade {subgrade} ", str(depth), pad) == round(result["D_kN_per_mm"])


@pytest.mark.parametrize("language", words.languages())
def test_the_example_quotes_the_table(language):
    example = words.load(language)["estimates"]["section"]["example"]
    usual, softer, stiffer = (printed(f"Subgrade {each} ", "350", 150) for each in (90, 60, 130))
    quoted = [int(number) for number in re.findall(r"\d+", example)]
    assert quoted[:-1] == [150, 350, 90, usual, 60, 130, softer, stiffer]
    by_depth = np.array([row[2:] for row in ROWS if "Subgrade" in row[0]], float).reshape(5, 3, -1)
    assert quoted[-1] == round(100 * (by_depth.max(axis=1) / by_depth.min(axis=1) - 1).max())


def test_it_is_one_page_of_the_book_and_leads_into_the_sites_design_tables(standard):
    (page,) = (page for page in pdf_pages(standard / "en/book.pdf") if "Pad 150" in page)
    assert "only an estimate" in page
    assert "working." in page
    assert 'href="design-1.html"' in (standard / "en/estimates.html").read_text("utf-8")
    assert 'href="estimates.html"' in (standard / "en/index.html").read_text("utf-8")
