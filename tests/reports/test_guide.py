"""The guide's methods and advice are true, and its signposts lead to what an edition has."""

import re
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import column, laid_out, pdf_pages

import trackgen
from trackgen.design.check.solve import solve
from trackgen.design.model.case import Case, Traffic
from trackgen.design.model.defects import Failed
from trackgen.design.model.dynamic import GivenFactor
from trackgen.design.model.rails import RAILS
from trackgen.design.model.track import Track
from trackgen.design.model.vehicles import Vehicle
from trackgen.reports.guide import examples
from trackgen.reports.guide import failed_sleeper_example as working
from trackgen.reports.guide.assembly import with_guide
from trackgen.reports.guide.estimates import estimate_table
from trackgen.reports.guide.front_matter import Cite, FrontMatter
from trackgen.reports.guide.handbook import handbook
from trackgen.reports.guide.reading import Reader
from trackgen.reports.layout.trimming import trimmed
from trackgen.reports.text import words

EN = words.load("en")
LM71 = {"rail": "60E1", "vehicle": "LM71", "weight_kN": 1.7}
PRINTED_X = "-20:-5:1, -4:-2.5:0.5, -2:3:0.2, 3.5:5:0.5, 6:20:1"


@cache
def failed_sleeper_table(K="0.004:1:R5", x=PRINTED_X):
    return trimmed(laid_out("failed-sleeper", K=K, count=1, x=x), EN)


def guide(*layouts):
    return with_guide(FrontMatter(), handbook(layouts, [], EN), EN)


def by_the_example(K, wheels):
    """The coefficients of the moment and the seat load, by the example's steps."""
    book = Reader(handbook([failed_sleeper_table()], [], EN), EN)
    moment = working.worst(working.for_moment(book, K, wheels))
    seat = working.rolled(book, K, working.worst(working.for_seat_load(book, K, wheels)))
    return moment.total, seat.total


@pytest.mark.parametrize("D", [15, 35, 70, 200])
@pytest.mark.parametrize(("count", "wheelbase"), [(2, 1.5), (2, 2.5), (3, 1.8)])
def test_the_wheels_stand_where_a_whole_passage_has_its_peaks(D, count, wheelbase):
    L = 0.545
    track = Track(RAILS["CN60"], L, D * 1e6)
    positions = wheelbase * np.arange(count)
    vehicle = Vehicle("", tuple((position, 1e5) for position in positions))
    (exact,) = solve([Case(track, Traffic(vehicle, GivenFactor(1)), (Failed((0,)),))])
    moment, seat = by_the_example(track.K, list(positions / L))
    assert moment * 1e5 * L == pytest.approx(exact.values["moment_max"], rel=0.015)
    assert seat * 1e5 == pytest.approx(exact.values["reaction_max"], rel=0.015)


def test_the_example_of_the_bogie_cites_the_rows_that_it_reads():
    (example,) = guide(failed_sleeper_table()).examples
    pieces = [piece for paragraph in example.paragraphs for piece in paragraph]
    cited = [(piece.across, piece.down) for piece in pieces if isinstance(piece, Cite)]
    assert cited == [(0.063, (0,)), (0.063, (0.8,))]


@pytest.mark.parametrize("axes", [{"K": "0.01, 0.2"}, {"x": "-12:12:1"}, {"x": "-3:3:0.2"}])
def test_the_bogie_is_left_out_where_its_table_is_too_coarse_or_too_short(axes):
    front = guide(failed_sleeper_table(**axes))
    assert front.examples == []
    assert EN["questions"]["bogie"] not in [row.text for row in front.further_questions]


@pytest.mark.parametrize("ratio", [0.9, 1.1])
@pytest.mark.parametrize(
    ("name", "damage", "percent"),
    [("train", {}, 5), ("train-failed", {"count": 1}, 5), ("train-failed", {"count": [2, 3]}, 8)],
)
def test_the_rule_for_another_spacing_errs_no_more_than_it_says(name, damage, percent, ratio):
    case = {**LM71, **damage, "D_kN_per_mm": [15, 60, 200]}
    listed = trackgen.table(name, spacing_mm=600, **case)
    exact = trackgen.table(name, spacing_mm=600 * ratio, **case)
    for value, scale in (("stress_max_MPa", ratio**0.5), ("reaction_max_kN", ratio)):
        np.testing.assert_allclose(listed[value] * scale, exact[value], rtol=percent / 100)
    for language in words.languages():
        assert f"{percent} %" in words.load(language)["examples"]["other_spacing"]["steps"][1]


def test_the_D_of_the_example_gives_back_the_measured_deflection():
    book = Reader(handbook([laid_out("summary")], [], EN), EN)
    D = examples.measurement(book)["found"]
    (R,) = column("sleeper", "R", K=1000 * D * 0.6**3 / (24 * 210e6 * 3038e-8), x=0)
    assert R * 125 / D == pytest.approx(0.92, rel=1e-3)


def test_the_index_tells_beams_apart_by_their_supports_and_ends():
    rigid = laid_out("beam-supports", spans=3, ends="fixed")
    elastic = laid_out("beam-spans", K=[0.1, 1], spans=3, ends="simple, elastic-infinite")
    rows = {row.reference: row.places for row in guide(rigid, elastic).xie_index}
    tables = {
        reference: [place.id for place in places]
        for reference, places in rows.items()
        if not places[0].section
    }
    assert tables == {"§1-2-2": [rigid.id], "§2-2": [elastic.id], "§2-3-2": [elastic.id]}
    assert "§1-3, table 1-1" in rows


def test_an_edition_without_beams_is_not_sent_to_their_formulas():
    front = guide(laid_out("rail-shear"))
    sections = [place.section for row in front.further_questions for place in row.places]
    assert sections == ["rails", "nomogram", "xie"]
    assert [row.reference for row in front.xie_index] == ["§2-0", "§3-1", "Appendix C"]


@pytest.mark.parametrize("language", ["en", "zh"])
def test_every_signpost_on_the_web_site_leads_to_its_section(standard, language):
    folder = standard / language
    pages = {
        name: (folder / f"{name}.html").read_text("utf-8")
        for name in ("index", "guide", "formulas")
    }
    links = re.findall(r'href="(\w+)\.html#(.+?)"', pages["index"] + pages["guide"])
    assert {"formulas", "rails", "nomogram", "failed_sleeper", "xie"} <= {id for _, id in links}
    for page, id in links:
        assert f'id="{id}"' in pages[page]
    for section, _ in words.load(language)["xie"]["rows"].values():
        assert f">{section}<" in pages["guide"]


def test_which_table_gives_the_pages_of_the_rest_of_the_book(standard):
    pages = pdf_pages(standard / "en/book.pdf")
    which = "".join(pages[2:4])
    titles = [EN[section]["title"] for section in ("rails", "nomogram", "xie")]
    for title in (*titles, EN["ui"]["formulas"], "Example 10: a bogie over a failed sleeper"):
        page = int(re.search(rf"{title} +(\d+)\n", which)[1])
        assert re.search(rf"(?m)^[\d ]*{title}$", pages[page - 1])


def test_what_the_guide_says_of_a_lower_D_is_true(standard):
    stress_rises = set()
    for path in standard.glob("csv/train-*"):
        frame = pd.read_csv(path)
        sizes = {"rail", "count", "gap_mm", "joint_kNm_per_rad", "overhang_mm"} & set(frame)
        for _, row in frame.sort_values("D_kN_per_mm").groupby(sorted(sizes)):
            assert row.deflection_max_mm.is_monotonic_decreasing
            assert row.reaction_max_kN.is_monotonic_increasing
            if not row.stress_max_MPa.is_monotonic_decreasing:
                stress_rises.add(path.name.split("-")[1])
    assert stress_rises == {"hanging"}


def test_the_depth_of_ballast_changes_D_as_much_as_the_guide_says():
    by_subgrade = np.array([row[2:] for row in estimate_table(EN)[1:-3]], float).reshape(5, 3, -1)
    percent = 100 * (by_subgrade.max(axis=1) / by_subgrade.min(axis=1) - 1).max()
    for language in words.languages():
        assert f"{percent:.0f} %" in words.load(language)["estimates"]["section"]["example"]


def test_the_manual_and_the_book_give_the_same_figures_for_a_void():
    manual = (Path(__file__).parents[2] / "docs/checks.md").read_text("utf-8")
    in_manual = re.search(r"Lundqvist.*?\n- ", manual, re.DOTALL)[0]
    in_book = EN["theory"]["sections"][-1]["void"]
    assert re.findall(r"(\d+) %", in_manual) == re.findall(r"(\d+) %", in_book)
