"""An office's own templates keep working in every later release.

`tests/stored/templates-*` holds the templates of each release, unchanged. Offices edit copies of
them, so everything that they read must stay. Never edit those folders.
"""

import shutil

import pytest
from support import ROOT, column, pdf_pages

from trackgen.publish.build.builder import build
from trackgen.publish.edition.reading import read_edition

STORED = ROOT / "tests/stored"
EDITION = """
name = "depot"
title = "Depot tables"
organisation = "Design office"
document = "PW-1"
revision = "B"
formats = ["html", "pdf"]
templates = "look"
cases = ["case.toml"]
table = [
  { name = "train", D_kN_per_mm = [50, 60] },
  { name = "sleeper", K = [0.05, 0.1], x = "0:1:0.5" },
  { name = "beam-supports", spans = 2 },
]
"""
CASE = """
title = "Siding"
track = { rail = "60E1", spacing = "600 mm", stiffness = "60 kN/mm" }
train = { wheels = [{ at = "0 m", load = "125 kN" }] }
limits = { stress = "300 MPa" }
"""
# The variables that the manual gives to the pages and to the book.
VARIABLES = (
    "{{ [imprint.name, imprint.title, imprint.organisation, imprint.document, imprint.revision,"
    " words.ui.contents] | join('/') }}"
)
FILLED_IN = "depot/Depot tables/Design office/PW-1/B/Contents"
PAGES = {
    "index": "index.html",
    "guide": "guide.html",
    "formulas": "formulas.html",
    "table": "sleeper.html",
    "opening": "design-1.html",
    "calculation": "cases/case.html",
}


def build_with_look(folder):
    """Build the edition with the templates in `folder/look`, and return its English folder."""
    (folder / "case.toml").write_text(CASE, "utf-8")
    (folder / "depot.toml").write_text(EDITION, "utf-8")
    build(read_edition(folder / "depot.toml"), folder / "out", workers=1)
    return folder / "out/en"


def assert_holds_the_results(built):
    """Both formats show the influence table and the case."""
    book = "".join(pdf_pages(built / "book.pdf"))
    R0 = format(column("sleeper", "R", K=0.05, x=0)[0], ".4f")
    assert R0 in (built / "sleeper.html").read_text("utf-8")
    assert R0 in book
    assert "Siding" in (built / "cases/case.html").read_text("utf-8")
    assert "Siding" in book


@pytest.mark.parametrize("release", ["1.0.0", "1.1.0", "1.2.0", "1.3.0"])
def test_a_copy_of_all_the_templates_of_a_release_builds(tmp_path, release):
    shutil.copytree(STORED / f"templates-{release}", tmp_path / "look")
    assert_holds_the_results(build_with_look(tmp_path))


def test_templates_that_extend_ours_get_the_blocks_and_variables_of_the_manual(tmp_path):
    additions = {
        "page.html.j2": "{% block footer %}<footer>Our footer</footer>{% endblock %}",
        "book.typ.j2": f"{{% block cover %}}#page({VARIABLES}){{% endblock %}}",
    }
    for name in PAGES:
        header = f"<header>Our {name}: {VARIABLES}</header>"
        additions[f"{name}.html.j2"] = f"{{% block header %}}{header}{{% endblock %}}"
    look = tmp_path / "look"
    look.mkdir()
    for name in ("site.css", "book-style.typ", "book-parts.typ", "sheet.typ", "calculation.typ"):
        additions[f"{name}.j2"] = ""
    for name, addition in additions.items():
        (look / name).write_text(f'{{% extends "trackgen/{name}" %}}{addition}', "utf-8")

    built = build_with_look(tmp_path)

    assert_holds_the_results(built)
    assert FILLED_IN in pdf_pages(built / "book.pdf")[0]
    for name, path in PAGES.items():
        page = (built / path).read_text("utf-8")
        assert f"Our {name}: {FILLED_IN}" in page
        assert "Our footer" in page
