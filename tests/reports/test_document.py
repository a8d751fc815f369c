"""Every writer prints every kind of block, and keeps a user's text as text."""

import html
import io
import re

import openpyxl
import pytest
from support import AWKWARD, pdf_pages

from trackgen.reports import formats, terminal
from trackgen.reports.layout import document as blocks
from trackgen.reports.layout.document import Cell, DataTable, Document, Symbols
from trackgen.reports.text import words
from trackgen.reports.text.imprint import Imprint

SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 4"><path d="M0 2H40"/></svg>'
ROWS = [[Cell("=SUM(A1)"), Cell("−12.50", -12.4996)], [Cell("a_b"), Cell("*3.0", 3.04)]]
EVERY_KIND = [
    blocks.VerdictBox("review", ["headline"], ["explained"], ["cautioned"], "scoped"),
    blocks.Heading("headed"),
    blocks.Note(Symbols("noted M_max")),
    blocks.Alert("alerted"),
    blocks.SideBySide([blocks.Bullets(["listed"])], [blocks.Facts([("labelled", AWKWARD)])]),
    DataTable(["named", "numbered"], ROWS, caption="captioned"),
    blocks.Steps([blocks.Step("stepped", "R", "2 × W", "2 × 3 kN", "6 kN")]),
    blocks.Equations(["a^2"]),
    blocks.Picture(SVG, "pictured"),
    blocks.Signatures(["signed"], ["dated"]),
]
IN_EVERY_FORMAT = (
    "headline explained cautioned scoped headed noted alerted listed labelled captioned named"
    " numbered =SUM(A1) a_b stepped"
)


def written(ending, content=EVERY_KIND, **more):
    document = Document("Report", AWKWARD, content, **more)
    return formats.as_file(document, Imprint(words.load("en")), ending)


def text_of(ending, tmp_path):
    if ending == "terminal":
        return terminal.as_text(Document("Report", AWKWARD, EVERY_KIND))
    if ending == ".html":
        return html.unescape(re.sub("<.*?>", " ", written(ending).decode().partition("<main>")[2]))
    if ending == ".xlsx":
        sheet = openpyxl.load_workbook(io.BytesIO(written(ending))).active
        assert not [cell for row in sheet for cell in row if cell.data_type == "f"]
        return " ".join(str(value) for row in sheet.values for value in row if value)
    (tmp_path / "a.pdf").write_bytes(written(ending))
    return " ".join(pdf_pages(tmp_path / "a.pdf")[0].split())


def test_the_example_has_every_kind_of_block():
    assert {type(block) for block in EVERY_KIND} | {blocks.Bullets, blocks.Facts} == set(
        blocks.Element.__subclasses__()
    )


@pytest.mark.parametrize("ending", ["terminal", ".html", ".pdf", ".xlsx"])
def test_a_writer_prints_the_blocks_in_order_and_a_users_text_as_it_is(ending, tmp_path):
    text = text_of(ending, tmp_path)
    places = [text.index(word) for word in IN_EVERY_FORMAT.split()]
    if ending == ".pdf":  # blocks that stand side by side are read line by line
        del places[7:9]
    assert places == sorted(places)
    assert text.count(AWKWARD) >= 1
    assert ending == "terminal" or all(word in text for word in ("pictured", "signed", "dated"))
    assert ending == "terminal" or "M_max" not in text


def test_a_list_gets_a_worksheet_with_numbers_filters_and_frozen_headings():
    table = DataTable(["named", "numbered"], ROWS, caption="Work")
    sheet = openpyxl.load_workbook(io.BytesIO(written(".xlsx", worksheets=[table])))["Work"]
    assert list(sheet.values) == [("named", "numbered"), ("=SUM(A1)", -12.4996), ("a_b", 3.04)]
    assert (sheet["B2"].number_format, sheet["B3"].number_format) == (
        '0.00;"−"0.00',
        '"*"0.0;"*""−"0.0',
    )
    assert (sheet.auto_filter.ref, sheet.freeze_panes) == ("A1:B3", "B2")


def test_a_tables_caption_shows_on_a_screen(browser):
    page = browser.new_page()
    page.set_content(written(".html").decode())
    assert page.get_by_text("captioned").is_visible()


@pytest.mark.parametrize("ending", [".html", ".pdf", ".xlsx"])
def test_every_writer_takes_every_character(ending):
    text = "".join(map(chr, range(32))) + "\x7f\x85\ud800 \udfff\ufffe\uffff\U0010ffff"
    content = [blocks.Note(Symbols(f"M_a {text}")), DataTable([text], [[Cell(text)]])]
    assert formats.as_file(Document("Report", text, content), Imprint(words.load("en")), ending)


@pytest.mark.parametrize(
    ("text", "is_cut"),
    [("a" * 32_767, False), ("a" * 32_768, True), ("🚂" * 16_384, True)],
    ids=["longest", "longer", "emoji"],
)
def test_a_long_text_keeps_within_excels_limits(text, is_cut):
    content = written(".xlsx", [blocks.Note(text), DataTable(["remark"], [[Cell(text)]])])
    assert bool(formats.cut_text_notices({"x.xlsx": content})) == is_cut
    sheet = openpyxl.load_workbook(io.BytesIO(content)).active
    assert max(row.height for row in sheet.row_dimensions.values()) == 409
    assert max(len(cell.value.encode("utf-16-le")) for cell in sheet["A"] if cell.value) <= 65_534
    assert any(area.min_row < area.max_row for area in sheet.merged_cells.ranges)  # the note


def test_a_lists_sentences_get_a_wide_column_wherever_they_stand():
    row = [Cell("R1"), Cell("Replace the 2nd and 3rd of the 4 sleepers"), Cell("2", 2)]
    content = written(".xlsx", [DataTable(["Site", "Work", "Count"], [row], ruled=True)])
    columns = openpyxl.load_workbook(io.BytesIO(content)).active.column_dimensions
    assert columns["B"].width > 2 * columns["A"].width
