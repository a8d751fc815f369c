"""A Chinese report is Chinese throughout, and has one term for each thing."""

import ast
import copy
import io
import json
import pickle
import re
from html import unescape
from pathlib import Path

import north_branch
import pytest
from fontTools.ttLib import TTFont
from support import laid_out

import trackgen
from trackgen import limits
from trackgen.design.check import cautions
from trackgen.design.model.case import PARAMETERS
from trackgen.design.schema.case_reader import read_case
from trackgen.errors import InputError, Message
from trackgen.maintenance.line.line_check import LineChecker
from trackgen.maintenance.line.line_file import read_line
from trackgen.maintenance.lists import defect_reader, position_columns, survey, vocabulary
from trackgen.maintenance.lists.records import EVERY_TRACK, Extent
from trackgen.maintenance.register.entries import Entry
from trackgen.reports.documents.case_facts import track_names
from trackgen.reports.documents.recorded_causes import recorded_cause
from trackgen.reports.layout.document import Cell, DataTable
from trackgen.reports.pdf import fitting
from trackgen.reports.text import fonts, typeset, words
from trackgen.reports.text.fonts import CJK_FAMILY
from trackgen.reports.text.imprint import Imprint
from trackgen.reports.text.rendering import render

PACKAGE = Path(trackgen.__file__).parent
CHINESE = words.load("zh")

HEADINGS = "里程,终点,行别,股别,病害,根数,长度 (m),吊板量 (mm),刚度 (kN/mm),折角 (mrad)\n"
# Each bad row, with the message that is its cause.
BAD_DEFECTS = {
    "K1+000,,下行,,三角坑": "unknown_kind",
    "K1+100,,下行,,3根腐朽": "say_kind_and_count",
    "K1+200,,下行,左股,": "no_kind",
    "K1+300,,下行,中,失效": "not_a_rail",
    "K1+400,,?,,失效": "not_known",
    "K1+500,,侧线,,失效": "unlisted_track",
    "K1+600,,下行,,吊板": "or_assume",
    "K1+700,,下行,,支承偏软": "no_value",
    "K1+800,,下行,,吊板,1,,>10": "no_worse_end",
    "K1+900,,下行,,吊板,1,,大": "not_a_number",
    "K2+000,,下行,,吊板,1,,5000": "out_of_range",
    "K2+100,,下行,,吊板,1,,3 kN": "wrong_unit",
    "K2+200,,下行,,吊板,1,,3 指": "unknown_unit",
    "K2+300,,下行,,吊板,1,,3 ton": "which_ton",
    "K2+400,,下行,,吊板,1,,1/2": "not_a_fraction",
    "K2+500,,下行,,支承偏软,1,,,30 MPa": "is_a_modulus",
    "K2+600,,下行,,失效,1,,2": "unused_value",
    "K2+700,,下行,,失效,0": "not_a_count",
    "K2+800,,下行,,失效,#REF!": "error_value",
    "K2+900,K2+900.6,下行,,失效,3": "short_range",
    "K3+000,K3+900,下行,,失效": "long_row",
    "K4+000,,下行,,失效,2,30": "scattered",
    "K4+100,K4+105,下行,,断轨": "unread_break",
    "K4+200~K4+201,K4+202,下行,,失效": "two_ends",
    "K4+300,,下行,,失效,1,,,,,5": "extra_cells",
    "K4+1200,,下行,,失效": "past_post",
    "桥头,,下行,,失效": "not_a_position",
    "97/5,,下行,,失效": "pole",
    "12.34,,下行,,失效": "which_unit",
    "12+34,,下行,,失效": "which_plus",
    "13M 90ch,,下行,,失效": "over_a_mile",
    "K99999+000,,下行,,失效": "too_far",
    ",,下行,,失效": "no_position",
    "合计,,,,,12": "summary_row",
    "K5+000,,下行,,接头,,,,3000 kN m/rad,10": "dip_without_mass",
    "K6+000,,下行,,断轨": "break_in_site",
    "K6+000.6,,下行,,断轨": "mechanism",
    "K7+000,,下行,,失效,8": "large_site",
    "K7+006,,下行,,失效,8": "large_site",
}
BAD_READINGS = {
    "K9+100,": "no_reading",
    "K9+200~K9+300,60": "reading_over_range",
    "K9+400,1e-9": "reading_out_of_range",
}
BAD_SECTIONS = {
    "K20+000,K20+000,80,": "no_length",
    "K21+000,K22+000,80,CN61": "with_nearest",
    "K22+000,K23+000,80,600": "rail_as_number",
    "K23+000,K24+000,80 m/h,": "miles_or_metres_an_hour",
}
# What a Chinese report may hold of words in Latin letters: names, and what a user types.
NOT_ENGLISH = {
    *("trackgen", "line", "train", "track", "tracks", "kinds", "kind", "count", "assume"),
    *("positions", "stations", "miles", "chains", "yards", "gap", "ton", "mph", "rad", "mrad"),
    *("inspection", "survey", "sections", "csv", "toml", "site", "lang", "pdf", "min"),
    *("down", "worn", "sheet", "Jenkins"),
    *vocabulary.KINDS,
}


def lines(rows):
    return "".join(f"{row}\n" for row in rows)


@pytest.fixture
def bad_line(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "DEFECTS", 12)  # so that a site is soon too large
    line = north_branch.LINE.replace("North branch", "北支线")
    return north_branch.write_line(
        tmp_path,
        lines(["K10+210,,下行,左股,吊板,2,,3", "K11+000,,下行,,断轨", *BAD_DEFECTS]),
        headings=HEADINGS,
        survey="里程,D (kN/mm)\n" + lines(["K10+200,60", *BAD_READINGS]),
        sections="起点,终点,速度 (km/h),轨型\n" + lines(["K0+000,K14+000,120,", *BAD_SECTIONS]),
        line=line.replace("[line]", '[line]\ntracks = ["上行", "下行"]'),
    )


def english_in(text):
    """The English words of a text, other than codes in brackets and the keys of a file."""
    text = re.sub(rf"（({'|'.join(cautions.CODES)})）", "", text)
    text = re.sub(r"\S*/\S*\.(csv|toml)|[A-Za-z]+(_[a-z]+)+", "", text)
    return (
        set(re.findall(r"(?<![A-Za-z])(?:[A-Z]?[a-z]{3,}|BROKEN|is|of|in a)", text)) - NOT_ENGLISH
    )


def keys_in(text):
    """The keys of a message, and of those within it."""
    if not isinstance(text, Message):
        return set()
    return {text.key}.union(*map(keys_in, text.values.values()))


def test_each_bad_row_has_its_reason_in_chinese(bad_line):
    checked = LineChecker(read_line(bad_line)).check()
    reasons = {each.row: each.reason for each in checked.unchecked}
    lists = (
        ("defects", 4, BAD_DEFECTS),
        ("survey", 3, BAD_READINGS),
        ("sections", 3, BAD_SECTIONS),
    )
    for name, first, rows in lists:
        for number, (row, key) in enumerate(rows.items(), first):
            assert key in keys_in(reasons[name, number]), row
            assert not english_in(CHINESE.message(reasons[name, number])), row


@pytest.mark.parametrize("command", [["line"], ["line", "--notice"], ["plan"]], ids=" ".join)
def test_a_chinese_report_of_bad_rows_holds_no_english(bad_line, command, cli):
    page = bad_line.with_name("report.html")
    cli(*command, bad_line, "--lang", "zh", "-o", page)
    html = re.sub(r"(?s)<(style|script|svg|pre|code)\b.*?</\1>", "", page.read_text("utf-8"))
    text = unescape(re.sub("<[^>]*>", " ", html))
    assert "断轨" in text
    assert not english_in(text)


def test_every_message_is_in_the_words_and_none_is_spare():
    known = set(CHINESE["messages"])
    named, texts = set(), {"unlisted_route", "unlisted_track"}
    for path in PACKAGE.rglob("*.py"):
        source = path.read_text("utf-8")
        if "Message(" in source:
            named.update(re.findall(r'\bMessage\(\s*"(\w+)"', source))
            nodes = ast.walk(ast.parse(source))
            texts.update(node.value for node in nodes if isinstance(node, ast.Constant))
    assert named <= known <= texts
    assert Message("kinds") == ", ".join(vocabulary.KINDS)


def test_each_value_of_a_list_has_a_name_in_the_words():
    fields = [defect_reader.LENGTH, *defect_reader.VALUE_FIELDS, *survey.VALUE_FIELDS]
    measures = [each.measure for each in (*fields, *position_columns.OFFSETS)]
    measures += [
        PARAMETERS[name].valid for name in ("speed", "radius", "unbalanced_cant", "spacing")
    ]
    assert [each.what for each in measures if not isinstance(each.what, Message)] == []


def test_a_message_is_its_english_text_and_survives_being_sent():
    message = Message("in_column", column="'gap'", reason=Message("empty"))
    assert repr(message) == repr("column 'gap': the cell is empty")
    for error in (
        pickle.loads(pickle.dumps(InputError(message))),
        InputError(copy.deepcopy(message)),
    ):
        assert str(error) == message
        assert CHINESE.message(error.reason) == "'gap' 列：单元格为空"


def test_each_caution_has_a_name_with_its_code_beside_it():
    assert set(CHINESE["caution_names"]) == {*cautions.CODES, *CHINESE["calculator"]["cautions"]}
    assert not english_in(CHINESE.caution_names(cautions.CODES))
    assert CHINESE.caution_with_code("lift-off") == "轨枕抬起（lift-off）"
    assert words.load("en").caution_with_code("lift-off") == "lift-off"


@pytest.mark.parametrize(
    ("cause", "expected"),
    [
        (
            "2 hanging by 2.5 mm; 1 failed, left rail, at K5+051.8",
            "2 根吊板 2.5 mm；1 根失效，左股，位于 K5+051.8",
        ),
        (
            "Broken rail among: 3 failed; Broken rail, at K1+002",
            "含断轨：3 根失效；断轨，位于 K1+002",
        ),
        ("Joint of 3,000 kN·m/rad, dip 10 mrad", "接头，刚度 3,000 kN·m/rad，折角 10 mrad"),
        ("bank slip, at the culvert", "bank slip, at the culvert"),
        ("BROKEN RAIL by the signal", "断轨 (BROKEN RAIL by the signal)"),
    ],
)
def test_a_registers_cause_is_translated_unless_a_person_wrote_it(cause, expected):
    place = {"extent": Extent(EVERY_TRACK, 0, 1), "as_typed": EVERY_TRACK, "position": ""}
    entry = Entry(**place, speeds_kmh={}, cause=cause)
    assert recorded_cause(entry, CHINESE) == expected
    assert recorded_cause(entry, words.load("en")) == cause


# Our term, which is Xie's where he has one, and the others for the same thing.
TERMS = {
    "吊板": "空吊|暗坑|吊板间隙",
    "正常轨道": "完好",
    "轨枕反力": "枕上压力|支点反力",
    "钢轨力矩": "钢轨弯矩|三弯矩|[正负]弯矩",
    "支座刚度": "支点刚度",
    "允许速度": "应执行的速度|容许速度",
    "软弱轨枕": "偏软轨枕|支座偏软",
    "未被平衡超高": "欠超高",
    "病害清单": "检查清单",
    "轨枕间距": "枕距",
    "轮重": "轮载",
    "挠度": "下沉量",
    "行别": "股道",
    "限速规定": "速度上限",
    "轨道模量": "钢轨基础弹性模量",
    "控制项目": "控制限值|控制项为",
    "检算": "验算",
}


@pytest.mark.parametrize(("term", "others"), TERMS.items(), ids=range(len(TERMS)))
def test_each_thing_has_one_term(term, others):
    paths = [*(words.TEMPLATES / "words" / "zh").glob("*.toml"), PACKAGE.parent / "README.zh.md"]
    text = "".join(path.read_text("utf-8") for path in paths)
    assert term in text
    assert re.findall(others, text) == []


def test_xies_word_for_a_moment_is_glossed_wherever_its_sign_is_given():
    text = str(CHINESE.sections)
    assert "力矩（即弯矩）以下缘受拉为正" in text
    assert "力矩以下缘" not in text


def test_our_edition_and_a_timber_sleeper_have_chinese_names():
    assert ("版本", "标准版") in Imprint(CHINESE, name="standard").details
    assert ("版本", "depot") in Imprint(CHINESE, name="depot").details
    case = read_case(north_branch.SOUND | {"sleeper": {"type": "timber"}}).case
    assert ("轨枕", "木枕") in track_names(case, CHINESE)


@pytest.mark.parametrize(
    ("name", "unit", "load"),
    [
        ("sleeper", "spacings", "wheel"),
        ("joint", "spacings", "wheel"),
        ("beam-lines", "spans", "load"),
    ],
)
def test_a_key_says_what_x_counts_and_what_W_is(name, unit, load):
    key = {line.symbol: line for line in laid_out(name, K=1).symbols}
    assert key["x"].scaling == f"in {unit} L, not in metres"
    assert load in key["W"].meaning


@pytest.mark.parametrize("markup", ["#strong[钢轨]", "= 钢轨"], ids=["strong", "heading"])
def test_chinese_in_a_pdf_can_be_bold(markup):
    """The font has one weight, so only an outline can make it so."""
    style = render(
        "book-style.typ.j2", imprint=Imprint(CHINESE), words=CHINESE, chinese_font=CJK_FAMILY
    )
    assert b"stroke-width" in typeset._compile(f"{style}\n{markup}", "svg")
    assert b"stroke-width" not in typeset._compile(f"{style}\n钢轨", "svg")


def test_a_crowded_table_keeps_a_chinese_term_on_one_line():
    table = DataTable(
        ["清单", "原因"], [[Cell("病害清单"), Cell("很长的原因，" * 200)]], ruled=True
    )
    assert fitting.fit(table, 40).shares[0] >= 10


def test_a_pages_font_has_the_signs_that_only_its_scripts_show():
    page = f"<p>表</p><script>const HINT = {json.dumps('其他看𠮷')};</script>"
    glyphs = TTFont(io.BytesIO(fonts.web_font(page))).getBestCmap()
    assert set(map(ord, "表其他看𠮷")) <= set(glyphs)
