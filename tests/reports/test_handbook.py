"""What makes the tables a handbook: numbers, captions, trimming, design spreads and the guide."""

import math
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from support import assert_close, column, laid_out, pdf_pages

import trackgen
from trackgen.publish.audit.published import read_published
from trackgen.publish.edition.reading import read_edition
from trackgen.reports.figures import design_chart
from trackgen.reports.guide.handbook import handbook
from trackgen.reports.guide.questions import ANSWERED_BY
from trackgen.reports.layout.captions import caption
from trackgen.reports.layout.design_spread import design_spreads
from trackgen.reports.layout.trimming import trimmed
from trackgen.reports.text import words
from trackgen.tables.catalogue import GROUPS, TABLES
from trackgen.tables.grid import read_axes

EN = words.load("en")
LM71 = {"rail": "60E1", "vehicle": "LM71", "spacing_mm": 600}
STRESSES = ("stress_foot_MPa", "stress_head_MPa", "stress_max_MPa")
ENTRIES = {entry.id: entry for entry in read_edition(None).entries}


def test_a_question_leads_to_every_table():
    assert sorted(name for names in ANSWERED_BY.values() for name in names) == sorted(TABLES)


def test_tables_are_numbered_by_part_whatever_their_order_in_the_file():
    layouts = [laid_out("root-powers"), laid_out("summary", K=1), laid_out("end-stiffness")]
    numbered = [(each.number, each.id) for each in handbook(layouts, [], EN).tables]
    assert numbered == [("1.1", "summary"), ("2.1", "root-powers"), ("2.2", "end-stiffness")]


def test_a_caption_is_a_phrase_with_only_what_applies():
    case = {"K": math.inf, "spans": 5, "ends": "simple", "loaded": "3", "eta": 0.25}
    point, uniform = (
        caption(TABLES["beam-supports"], case | {"load": load}, EN) for load in ("point", "uniform")
    )
    assert point.lower().startswith("five spans")
    assert "quarter" in point
    assert not re.search("quarter|0.25|η|=", uniform)


def test_a_symmetrical_line_is_printed_once_and_without_its_zeros():
    x = np.arange(-40, 41)
    (part, _) = trimmed(laid_out("sleeper", K=[0.5, 1], x=x), EN).parts
    assert part.block.stubs[0].values[:3] == [0, 1, 2]
    assert max(part.block.stubs[0].values) < 15
    assert part.mirror == (0, 1)
    assert EN["ui"]["mirror"] in part.remark


def test_a_table_that_is_too_coarse_quotes_no_error():
    (part, _) = laid_out("sleeper", K=[0.005, 1], x=[0, 3, 6]).parts
    assert [each.foot for each in part.block.columns] == ["–", "–"]
    assert "steps in K are too coarse" in part.remark
    assert "%" not in part.remark
    assert part.block.coarse_across


def test_the_note_on_interpolation_stands_only_over_a_table_that_allows_it():
    note = EN["notes"]["interpolation"]
    assert note not in laid_out("sleeper", K=[0.005, 1], x=[0, 3, 6]).notes
    assert note in laid_out("sleeper", K=[0.005, 1], x="0:1:0.1").notes


@pytest.mark.parametrize(
    ("name", "case"),
    [
        ("failed-sleeper-peaks", {"count": 2}),
        ("hanging-sleeper-peaks", {"count": 2, "gap": 1}),
        ("joint-peaks", {"span": 0.8, "zeta": 2}),
        ("broken-rail-peaks", {"overhang": 0.5}),
    ],
)
def test_the_quoted_error_of_a_peak_holds_and_is_within_1_5_percent(name, case):
    K = np.unique(ENTRIES[name].axes["K"])
    layout = laid_out(name, K=K, **case)
    between = (K[:-1] + np.array([[0.3], [0.5], [0.7]]) * np.diff(K)).ravel()
    exact = trackgen.table(name, K=between, **case)
    pairs = zip(TABLES[name].values, layout.parts[0].block.columns, strict=True)
    for value, shown in (
        (value, shown) for value, shown in pairs if shown.relative and shown.smooth
    ):
        worst = 100 * np.abs(np.interp(between, K, shown.values) / exact[value.name] - 1).max()
        assert worst <= shown.error <= 1.5, value.name


def test_the_standard_tables_quote_small_errors(standard):
    """1.5 % for peaks and design values, and 2.5 % for lines.

    The hogging moment under the wagons D4 and E5 has a sharper kink, as the manual says.
    """
    for id, entry in ENTRIES.items():
        page = (standard / f"en/{id}.html").read_text("utf-8")
        if TABLES[entry.name].costly:
            errors = list(map(float, re.findall(r"<td>([\d.]+) %</td>", page)))
            assert 0 < max(errors) <= (2.7 if id.endswith(("-d4", "-e5")) else 1.5), id
            assert sum(error > 1.5 for error in errors) <= 1, id
        elif TABLES[entry.name] in GROUPS["damaged"] and entry.in_book and id != "rail-end":
            errors = re.findall(r"in K errs by up to ([\d.]+) %", page)
            assert 0 < max(map(float, errors)) <= 2.5, id


def test_excel_and_csv_keep_the_points_of_release_1_0(standard):
    """Its standard edition had each table's defaults."""
    for id in (table.name for table in GROUPS["damaged"]):
        frame = read_published(standard).tables[id].frame()
        for axis, points in read_axes(TABLES[id], {}).items():
            assert set(points) <= set(frame[axis]), (id, axis)


@pytest.fixture(scope="module")
def spread():
    case = {**LM71, "D_kN_per_mm": [20, 60, 150], "limits": dict.fromkeys(STRESSES, 90)}
    layouts = [laid_out("train", **case), laid_out("train-failed", count=[1, 2], **case)]
    (found,) = design_spreads(layouts, EN)
    return found


def test_a_spread_has_D_across_the_damage_down_and_marks_the_excess(spread):
    case = {**LM71, "D_kN_per_mm": [20, 60, 150]}
    sound, failed = (
        column("train", "stress_max_MPa", **case),
        [column("train-failed", "stress_max_MPa", count=count, **case) for count in (1, 2)],
    )
    stress, seat = spread.grids()[:2]
    expected = [[(f"{v:.1f}", v > 90, v > 90) for v in row] for row in (sound, *failed)]
    assert [row["cells"] for row in stress["rows"]] == expected
    assert {cell[1] for row in expected for cell in row} == {True, False}
    # A seat load within its limit is shaded, but not starred, where the stress is too high.
    marks = [[cell[1:] for cell in row["cells"]] for row in seat["rows"]]
    assert marks == [[(False, cell[2]) for cell in row] for row in expected]


def test_the_chart_plots_stress_and_seat_load_against_D(spread):
    design_chart.plot(figure := Figure(), spread, EN)
    case = {**LM71, "D_kN_per_mm": [20, 60, 150]}
    for panel, value in zip(figure.axes, ("stress_max_MPa", "reaction_max_kN"), strict=True):
        assert list(panel.lines[0].get_xdata()) == [20, 60, 150]
        assert_close(panel.lines[0].get_ydata(), column("train", value, **case), 1e-9)
        assert_close(
            panel.lines[1].get_ydata(), column("train-failed", value, count=1, **case), 1e-4
        )
    assert figure.axes[0].lines[-1].get_ydata()[0] == 90


def test_each_example_cites_a_page_that_has_its_table(standard):
    pages = pdf_pages(standard / "en/book.pdf")
    guide = " ".join(" ".join(pages[3:5]).split())
    examples = re.split(r"Example \d+:", guide)[1:]
    assert len(examples) == 11
    for example in examples:
        cited = re.findall(r"Table (\d+\.\d+), page (\d+)", example)
        assert cited
        for number, page in cited:
            text = pages[int(page) - 1]
            assert re.search(rf"(Table |^ *){re.escape(number)}\b", text, re.MULTILINE)


@pytest.mark.parametrize("language", ["en", "zh"])
def test_the_book_prints_no_identifier_and_no_row_of_zeros(standard, language):
    text = "".join(pdf_pages(standard / language / "book.pdf"))
    assert re.findall(r"\w+_\w+", text) == []
    assert re.findall(r"(?m)^ *−?\d+\.\d+(?: +0\.0000){3,} *$", text) == []


def test_the_chinese_book_names_a_quantity_as_its_heading_does(standard):
    text = "".join(pdf_pages(standard / "zh/book.pdf"))
    assert re.findall(r"\b(?:span|overhang|twist|kink|gap|dip)\b", text, re.ASCII) == []
    assert "外伸长·L" in "".join(text.split())
    assert re.findall("gapclosing|twistmid|dip[WM]", text) == []  # with their subscripts


def test_print_narrows_the_book_and_not_the_csv(cli, tmp_path):
    def built(key):
        table = f'[[table]]\nname = "summary"\nK = [0.1, 0.2, 0.3]\nprint = {key}'
        (tmp_path / "e.toml").write_text(f'formats = ["csv", "html"]\n{table}')
        return cli("build", "e.toml", "-o", "out")

    assert built("{ K = [0.1, 0.3] }").status == 0
    assert re.findall(r'data-k="(.*?)"', (tmp_path / "out/en/summary.html").read_text("utf-8")) == [
        "0.1",
        "0.3",
    ]
    assert pd.read_csv(tmp_path / "out/csv/summary.csv").K.tolist() == [0.1, 0.2, 0.3]
    refused = built("{ K = 0.25 }")
    assert refused.status == 2
    assert "0.25" in refused.err


def test_the_examples_numbers_stand_on_the_pages_that_they_cite(standard):
    pages = pdf_pages(standard / "en/book.pdf")
    guide = " ".join(" ".join(pages[3:5]).split())
    stress = column(
        "train-hanging", "stress_max_MPa", **LM71, D_kN_per_mm=60, weight_kN=1.7, count=2, gap_mm=2
    )
    moment = column("beam-supports", "M", spans=4, support=1)
    examples = re.split(r"Example \d+:", guide)
    for example, number in ((examples[2], f"{stress[0]:.1f}"), (examples[7], f"{-moment[0]:.4f}")):
        assert number in example
        assert number in pages[int(re.search(r"page (\d+)", example)[1]) - 1]


def test_the_book_gives_the_rails_and_a_larger_gap_is_on_the_safe_side(standard):
    guide = "".join(pdf_pages(standard / "en/book.pdf")[3:6])
    assert re.search(r"54E1 +2338 +4910 +278\.7 +311\.2", guide)
    for path in standard.glob("csv/train-hanging-*"):
        frame = pd.read_csv(path)
        for value in ("stress_max_MPa", "reaction_max_kN", "deflection_max_mm"):
            by_gap = frame.pivot(index=["count", "D_kN_per_mm"], columns="gap_mm", values=value)
            assert (np.diff(by_gap) >= -2e-4 * by_gap.to_numpy()[:, 1:]).all()


@pytest.mark.parametrize("language", words.languages())
def test_what_the_limits_say_of_a_1_mm_void_is_true(language):
    case = {**LM71, "weight_kN": 1.7, "D_kN_per_mm": [15, 60, 75, 78, 80, 85, 200]}
    void = column("train-hanging", "reaction_max_kN", count=1, gap_mm=1, **case)
    rise = 100 * (void / column("train", "reaction_max_kN", **case) - 1)
    text = words.load(language)["theory"]["sections"][-1]["void"]
    _, *quoted = re.findall(r"(\d+) %", text)  # the first is Lundqvist and Dahlberg's
    assert quoted == [f"{percent:.0f}" for percent in (rise[0], rise[1], rise.max())]


def test_design_tables_warn_that_a_longer_void_can_be_milder():
    case = {**LM71, "D_kN_per_mm": 60, "count": [2, 3], "gap_mm": 2}
    two, three = column("train-hanging", "stress_max_MPa", **case)
    assert three < two
    layouts = [laid_out("train", D_kN_per_mm=60), laid_out("train-hanging", **case)]
    (chapter,) = handbook(layouts, design_spreads(layouts, EN), EN).chapters
    for notes in (chapter.notes, layouts[1].notes):
        assert "A longer void can be milder" in " ".join(notes)
        assert "Buckling and gauge are not checked" in " ".join(notes)
    assert "longer void" not in " ".join(layouts[0].notes)


def test_tables_that_differ_only_in_a_constant_get_different_titles():
    layouts = [
        laid_out("train", D_kN_per_mm=[50, 60]),
        laid_out("train", D_kN_per_mm=[50, 60], factor=1.5),
        laid_out("train", D_kN_per_mm=[70, 80], factor=1.5),
        laid_out("train", D_kN_per_mm=60, rail="54E1"),
    ]
    layouts = [replace(layout, id=f"t{number}") for number, layout in enumerate(layouts)]
    book = handbook(layouts, design_spreads(layouts, EN), EN)
    assert [listed.title for listed in book.tables] == [
        "LM71 on 60E1, static loads",
        "LM71 on 60E1, dynamic factor 1.5, D = 50–60 kN/mm",
        "LM71 on 60E1, dynamic factor 1.5, D = 70–80 kN/mm",
        "LM71 on 54E1",
    ]
    assert [layout.title.split(": ")[1] for layout in book.layouts] == [
        "LM71 on 60E1, static loads",
        "LM71 on 60E1, dynamic factor 1.5, t1",
        "LM71 on 60E1, dynamic factor 1.5, t2",
        "LM71 on 54E1",
    ]


def test_a_title_that_the_edition_gives_is_never_lengthened():
    beams = [laid_out("beam-supports", spans=2, load=load) for load in ("point", "uniform")]
    given = [replace(layout, title="Ours", title_is_given=True) for layout in beams]
    titles = [listed.title for listed in handbook([*beams, *given], [], EN).tables]
    assert titles == [
        "Continuous beams: the supports, load: point",
        "Continuous beams: the supports, load: uniform",
        "Ours",
        "Ours",
    ]


def test_a_spread_warns_where_its_moment_changes_sign():
    case = {"rail": "54E1", "vehicle": "D4", "weight_kN": 1.7, "joint_kNm_per_rad": 300}
    warning = EN["design"]["sign_changes"]
    (soft,) = design_spreads([laid_out("train-joint", D_kN_per_mm=[50, 60], **case)], EN)
    assert warning not in soft.facts
    (stiff,) = design_spreads([laid_out("train-joint", D_kN_per_mm=[170, 200], **case)], EN)
    assert np.sign(stiff.quantity("moment").values).tolist() == [[1, -1]]
    assert warning in stiff.facts


def test_a_coarse_spread_says_so_with_a_single_full_stop():
    layout = laid_out("train", D_kN_per_mm=[15, 200], limits=dict.fromkeys(STRESSES, 90))
    (coarse,) = design_spreads([layout], EN)
    assert "too coarse to interpolate. Limits" in ". ".join(coarse.facts)


@pytest.mark.parametrize("D", [[60, 80], [40, 60]])
def test_the_error_between_two_values_of_D_holds_where_a_gap_closes(D):
    case = {"rail": "54E1", "vehicle": "LM71", "factor": 1.2, "count": 2, "gap_mm": 3}
    (coarse,) = design_spreads([laid_out("train-hanging", D_kN_per_mm=D, **case)], EN)
    between = np.linspace(*D, 41)
    exact = trackgen.table("train-hanging", D_kN_per_mm=between, **case)
    for quantity, name in (("stress", "stress_max_MPa"), ("reaction", "reaction_max_kN")):
        values = exact[name].to_numpy()
        worst = 100 * np.abs(np.interp(between, D, values[[0, -1]]) / values - 1).max()
        assert worst <= coarse.quantity(quantity).error <= worst + 0.5


def test_a_spread_says_if_a_limit_is_not_for_every_row():
    case = {"D_kN_per_mm": 40}
    failed = laid_out("train-failed", limits={"reaction_max_kN": 70}, **case)
    (mixed,) = design_spreads([failed, laid_out("train-hanging", **case)], EN)
    (alone,) = design_spreads([failed], EN)
    assert "70 kN (NOT for every row)" in " ".join(mixed.facts)
    assert "NOT for" not in " ".join(alone.facts)
