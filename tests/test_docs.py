"""The manual's examples run, and print what it says."""

import doctest
import re
import shlex

import pytest
from support import ROOT

import trackgen
from trackgen.tables.catalogue import TABLES

PAGES = [*sorted(ROOT.glob("README*.md")), *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="(.*?)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def pages_with(kind):
    found = [page for page in PAGES if f"```{kind}" in page.read_text("utf-8")]
    return pytest.mark.parametrize("page", found, ids=lambda page: page.name)


@pages_with("console")
def test_commands(page, cli, tmp_path):
    for kind, name, text in BLOCK.findall(page.read_text("utf-8")):
        if name:
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(text, "utf-8")
        for example in text.split("$ trackgen ")[1:] if kind == "console" else []:
            command, _, shown = example.partition("\n")
            result = cli(*shlex.split(command, comments=True))
            assert result.status == ("# exit status 1" in command), result.err
            matches = doctest.OutputChecker().check_output(shown or "...", result.out, LOOSELY)
            assert matches, result.out


@pages_with("pycon")
def test_python(page):
    blocks = (text for kind, _, text in BLOCK.findall(page.read_text("utf-8")) if kind == "pycon")
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page.name, None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=LOOSELY).run(examples)
    assert (failed, attempted > 0) == (0, True)


def test_links_lead_somewhere():
    for page in PAGES:
        for link, anchor in re.findall(r"\]\(([^)#]+)#?(.*?)\)", page.read_text("utf-8")):
            target = page.parent / link
            assert target.exists(), (page, link)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
                assert anchor in [
                    re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings
                ]


def test_every_table_is_in_the_manual():
    manual = (ROOT / "docs/tables.md").read_text("utf-8")
    assert [name for name in TABLES if f"`{name.removesuffix('-peaks')}`" not in manual] == []


def test_ci_runs_the_readmes_test_command():
    (command,) = re.findall(r".*bin/pytest.*", (ROOT / "README.md").read_text("utf-8"))
    assert command in (ROOT / ".ci/run").read_text().splitlines()


def test_the_readmes_answer_is_the_tables():
    case = {"rail": "60E1", "vehicle": "LM71", "D_kN_per_mm": 60, "weight_kN": 1.7}
    void, sound = (
        trackgen.table("train-hanging", count=2, gap_mm=2, **case),
        trackgen.table("train", **case),
    )
    quoted = re.findall(r"([\d.]+) (?:MPa|kN)\b(?!/)", (ROOT / "README.md").read_text("utf-8"))[:4]
    values = ("stress_max_MPa", "reaction_max_kN")
    assert quoted == [f"{row[value][0]:.1f}" for row in (void, sound) for value in values]
