import re
import subprocess
from itertools import dropwhile, pairwise, takewhile

import pytest
from support import AWKWARD, column, laid_out, pdf_pages, program

from trackgen.publish.build.builder import build
from trackgen.publish.edition.reading import read_edition
from trackgen.reports.figures import design_chart, nomogram
from trackgen.reports.guide.front_matter import Cite, Example, FrontMatter
from trackgen.reports.guide.handbook import handbook
from trackgen.reports.pdf import breaks
from trackgen.reports.pdf.book import book
from trackgen.reports.text import fonts, words
from trackgen.reports.text.imprint import Imprint

LANGUAGES = pytest.mark.parametrize("language", ["en", "zh"])
BLANK = '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="9"/>'
ROW = re.compile(r" *−?\d[\d.]*(?: +−?\d+\.\d+){3,}")  # a stub and its numbers


@LANGUAGES
def test_the_standard_book_is_small_with_its_fonts_and_bookmarks(standard, language):
    path = standard / language / "book.pdf"
    assert len(pdf_pages(path)) <= 220
    assert path.stat().st_size <= 15e6
    assert b"/Outlines" in path.read_bytes()
    listed = subprocess.check_output([program("pdffonts"), path], text=True).splitlines()[2:]
    assert {line.split()[-5] for line in listed} == {"yes"}


@LANGUAGES
def test_nothing_leaves_the_page_and_heads_give_the_range_of_K(standard, language):
    path = standard / language / "book.pdf"
    boxes = subprocess.check_output([program("pdftotext"), "-bbox", path, "-"], encoding="utf-8")
    assert min(map(float, re.findall(r'xMin="(.*?)"', boxes))) > 28  # points: a centimetre
    assert max(map(float, re.findall(r'xMax="(.*?)"', boxes))) < 595 - 28
    heads = [page.strip().partition("\n")[0] for page in pdf_pages(path)]
    assert any(re.match(r".*\b2\.2 .* = 0\.002\b", head) for head in heads)


@LANGUAGES
def test_an_offices_text_stays_text_on_its_own_paper(office, language):
    path = office / language / "book.pdf"
    cover, *pages = ("".join(page.split()) for page in pdf_pages(path))
    assert cover.count("".join(AWKWARD.split())) == 2  # the title and the organisation
    assert "PW-104" in cover
    assert any("".join(AWKWARD.split()) in page for page in pages)
    assert "612 x 792" in subprocess.check_output([program("pdfinfo"), path], encoding="utf-8")
    images = subprocess.check_output([program("pdfimages"), "-list", path], text=True)
    assert images.splitlines()[2].split()[:5] == ["1", "0", "image", "90", "30"]


def head_and_body(page):
    """A page's head as one text, and its other lines. Over a heading, it may have only one line."""
    lines = [" ".join(line.split()) for line in page.splitlines() if line.strip()]
    length = 2 if len(lines) > 1 and not re.match(r"\d\.\d+ ", lines[1]) else 1
    return " ".join(lines[:length]), lines[length:]


def pages_of_tables(standard, language):
    """Each page's head and body, from the first table of coefficients to the closed formulas."""
    pages = list(map(head_and_body, pdf_pages(standard / language / "book.pdf")))
    table = words.load(language)["ui"]["table"].format(number="")
    first = next(number for number, (head, _) in enumerate(pages) if f"{table}2.1 " in head)
    last = max(number for number, (head, _) in enumerate(pages) if f"{table}5." in head)
    return pages[first : last + 1]


@LANGUAGES
def test_a_head_names_the_tables_whose_numbers_are_on_its_page(standard, language):
    contents = "".join(pdf_pages(standard / language / "book.pdf")[:3])
    titles = dict(re.findall(r"(?m)^ *([2-5]\.\d+) +(\S+)", contents))
    table = words.load(language)["ui"]["table"].format(number=r"(\d\.\d+)")
    current = "2.1"
    for head, body in pages_of_tables(standard, language):
        with_rows = []
        for line in body:
            number, _, rest = line.partition(" ")
            if number in titles and rest.startswith(titles[number].rstrip(".")):
                current = number
            elif re.match(r"(\w+ ){0,2}−?\d[\d.]* .*\d\.\d{3}", line) and "=" not in line:
                with_rows.append(current)
        assert set(with_rows) <= set(re.findall(table, head)), head


def test_a_head_names_the_case_and_the_quantity_of_each_caption(standard):
    named = 0
    for head, body in pages_of_tables(standard, "en"):
        for line in body:
            if caption := re.fullmatch(r"(\w+ sleepers?|μ = [\d.]+)\. .*: (\w+), in \S+", line):
                assert caption[1] in head
                assert re.search(rf"\b{caption[2]}\b", head)
                named += 1
    assert named > 20


def is_row(line):
    """Whether a line is a row of numbers, which may end in its loaded spans, such as 1+3+5."""
    return bool(ROW.match(line) or re.fullmatch(r"\d.* \d+(\+\d+)+", line))


@LANGUAGES
def test_a_broken_block_says_so_and_leaves_no_stub(standard, language):
    ui = words.load(language)["ui"]
    continued = "".join(ui["continued"].split())
    pages = pages_of_tables(standard, language)
    broken = 0
    for (_, before), (head, after) in pairwise(pages):
        says_so = after[0].replace(" ", "") == continued
        if re.search(r"\b3\.[2469] ", head):  # every block of these ends in a row of errors
            assert says_so == bool(ROW.match(before[-2])), head
        if says_so:
            broken += 1
            first_rows = dropwhile(lambda line: not is_row(line), after)
            for lines in (reversed(before[:-1]), first_rows):
                assert len(list(takewhile(re.compile(r"[−\d]").match, lines))) >= 10, head
    assert broken > 10


@pytest.mark.parametrize("count", [1, 2, 3])
def test_a_line_never_breaks_beside_its_peak(count):
    axes = {"count": count, "K": [0.01, 0.1, 1], "x": "-6:6:0.25"}
    for part in laid_out("failed-sleeper", **axes).parts:
        if part.block.quantity.name == "R_next":
            x = part.block.stubs[-1].values
            runs = breaks.runs(part.block, has_lines=True)
    assert [row for run in runs for row in run] == list(range(len(x)))
    assert len(runs) > 2
    # On stiff supports a sleeper carries most with the wheel about over it.
    sleeper = x.index((count + 1) / 2)
    assert all(abs(run.start - sleeper) > 2 for run in runs)


@pytest.mark.parametrize(
    ("rows", "lengths"), [(20, [10, 10]), (21, [10, 11]), (25, [10, 10, 5]), (30, [10, 10, 10])]
)
def test_a_narrow_block_is_folded_evenly(rows, lengths):
    (part,) = laid_out("root-powers", n=f"1:{rows}:1").parts
    assert list(map(len, breaks.even_pieces(part.block, 3))) == lengths


def test_a_citation_gives_the_page_of_its_row(tmp_path):
    english = words.load("en")
    layout = laid_out("soft-sleeper-peaks", mu=[0.25, 0.5, 2], K="0.01:1:R20")
    points = [(0.25, 0.01), (0.25, 1), (0.5, 0.1), (2, 1)]
    cites = [[Cite("Row", layout.id, down=down)] for down in (*points, 1)]
    front = FrontMatter(nomogram=BLANK, examples=[Example("Rows", cites)])
    path = tmp_path / "book.pdf"
    path.write_bytes(book(handbook([layout], [], english), front, Imprint(english)))

    pages = pdf_pages(path)
    cited = re.findall(r"Row, page (\d+)", "".join(pages))
    assert len(set(cited)) > 2
    for page, (mu, K) in zip(cited, [*points, (0.25, 1)], strict=True):
        moment = column("soft-sleeper-peaks", "M_max", mu=mu, K=K)[0]
        assert re.search(rf"{mu:.2f} +{K:.3f}0* +{moment:.4f}", pages[int(page) - 1])


def fingerprints(path, language="en"):
    """The fingerprint on the last line of each page."""
    label = words.load(language)["ui"]["fingerprint"]
    feet = [page.strip().splitlines()[-1] for page in pdf_pages(path)]
    return {re.search(rf"{label} *([0-9a-f]{{8}})\b", foot)[1] for foot in feet}


@LANGUAGES
def test_every_page_has_the_books_fingerprint(standard, language):
    assert len(fingerprints(standard / language / "book.pdf", language)) == 1


FILED = {
    "edition.toml": """
        title = "Depot"
        revision = "A"
        formats = ["pdf"]
        cases = ["case.toml"]
        rules = ["rule.toml"]
        table = [{ name = "train", D_kN_per_mm = [50, 60] }, { name = "summary", K = [0.1, 0.2] }]
        """,
    "case.toml": """
        track = { rail = "60E1", spacing = "600 mm", stiffness = "60 kN/mm" }
        train = { wheels = [{ at = "0 m", load = "124 kN" }] }
        """,
    "rule.toml": """
        track = { rail = "60E1", spacing = "600 mm", stiffness = "60 kN/mm" }
        train.wheels = [{ at = "0 m", load = "125 kN" }]
        train.dynamic_factor = { method = "chinese", speed = "120 km/h", traction = "electric" }
        limits = { moment = "55 kN m" }
        speed = { steps = ["60 km/h", "120 km/h"] }
        rules = { failed = 1, hanging = 0 }
        """,
}


@pytest.mark.slow
def test_the_fingerprint_follows_the_numbers_and_not_the_imprint(tmp_path, monkeypatch):
    for figure in (nomogram, design_chart):  # drawing them would take most of the time
        monkeypatch.setattr(figure, "draw", lambda *_: BLANK)

    def built(old="", new=""):
        assert any(old in text for text in FILED.values())
        for name, text in FILED.items():
            (tmp_path / name).write_text(text.replace(old, new), "utf-8")
        build(read_edition(tmp_path / "edition.toml"), tmp_path / "out", workers=1)
        (fingerprint,) = fingerprints(tmp_path / "out/en/book.pdf")
        return fingerprint

    first = built()
    assert built('"Depot"\n        revision = "A"', '"Yard 7"\nrevision = "B"') == first
    changes = {
        "table": ("0.2]", "0.3]"),
        "design table": ("[50, 60]", "[50, 61]"),
        "case": ('"124 kN"', '"123 kN"'),
        "rule": ('"55 kN m"', '"54 kN m"'),
    }
    assert len({first, *(built(*change) for change in changes.values())}) == 5


def test_the_packaged_font_has_every_chinese_glyph():
    from fontTools.ttLib import TTFont

    have = TTFont(fonts.CJK_FILE, fontNumber=2).getBestCmap()
    needed = set(fonts.CJK.findall(str(words.load("zh").sections)))
    assert len(needed) > 400
    assert [sign for sign in needed if ord(sign) not in have] == []


def test_the_sites_font_keeps_its_licence(office):
    from fontTools.ttLib import TTFont

    names = TTFont(office / "zh/chinese.woff")["name"]
    assert "Open Font License" in names.getDebugName(13)
    assert all(names.getDebugName(number) for number in (0, 14))
