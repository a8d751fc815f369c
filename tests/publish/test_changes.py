"""Rules and lines in an edition: what is published, and what each night says has changed."""

import json
import shutil
from functools import partial

import openpyxl
import pytest
from north_branch import HEADINGS, LINE, SECTIONS, write_line
from support import ROOT, contents, pdf_pages

from trackgen.design.model.description import described, restored
from trackgen.design.schema.case_reader import read_case
from trackgen.publish.build import builder
from trackgen.reports.text.words import TEMPLATES

TABLE = 'table = [{ name = "sleeper", K = 0.05, x = 0 }]\n'
VOID = "K10+210,down,left,hanging,2,{},wet bed\n"
SOUND_SITE = "K11+400,up,,failed,1,,\n"
SOUND = LINE[LINE.index("[track]") :]
RULE = SOUND + "[rules]\nfailed = 2\nhanging = 0\n"


@pytest.fixture
def night(cli, tmp_path, monkeypatch):
    """A quiet build of the edition, without the cost of starting other processes."""
    monkeypatch.setattr(builder, "build", partial(builder.build, workers=1))

    def build(*options, keys='lines = ["line.toml"]', formats='["csv"]'):
        (tmp_path / "night.toml").write_text(f"formats = {formats}\n{keys}\n{TABLE}")
        return cli("build", "night.toml", "-o", "out", "-q", *options)

    return build


def changes(result):
    keys = ("what", "speed_before_kmh", "speed_after_kmh", "cause")
    return [tuple(change[key] for key in keys) for change in json.loads(result.out)["changes"]]


def test_a_void_grows_then_nothing_changes_then_it_is_repaired(night, tmp_path):
    write_line(tmp_path, VOID.format(2))
    assert night().err == ""

    write_line(tmp_path, VOID.format(3))
    grown = night("--json")
    assert grown.err.startswith("trackgen: K10+210 down: 120 → 60 km/h; gap 2 → 3 mm\n")
    assert changes(grown) == [("K10+210 down", 120, 60, "gap 2 → 3 mm")]

    published = contents(tmp_path / "out")
    idle = night()
    assert (idle.status, idle.out, idle.err) == (0, "", "")
    assert contents(tmp_path / "out") == published
    assert night("--strict").status == 1

    write_line(tmp_path, "")
    assert night().err == (
        "trackgen: K10+210 down: 60 → 120 km/h;"
        " no longer listed: hanging at K10+210 on the left rail\n"
    )


def test_what_is_published_depends_on_neither_the_past_nor_the_working_folder(night, cli, tmp_path):
    write_line(tmp_path, VOID.format(2))
    night(formats='["csv", "html"]')
    write_line(tmp_path, VOID.format(3) * 2)  # a repeated row, whose notice names its file
    night(formats='["csv", "html"]')
    cli("build", tmp_path / "night.toml", "-o", "afresh")
    assert contents(tmp_path / "out") == contents(tmp_path / "afresh")
    assert night(formats='["csv", "html"]').err == ""


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        (
            {"defects": VOID.format(3) + "K11+400,up,,failed,2,,\n"},
            ("K11+400 up", 120, 40, "new: failed at K11+400, count 2"),
        ),
        (
            {"survey": "position,D (kN/mm)\nK10+200,40\n"},
            ("K10+210 down", 60, 80, "D 60 → 40 kN/mm"),
        ),
        (
            {"sections": SECTIONS.replace("120", "40")},
            ("K10+210 down", 60, 40, "speed 120 → 40 km/h"),
        ),
        (
            {"defects": VOID.format("three")},
            (
                "K10+210 down",
                60,
                None,
                "its row is now unchecked, so the restriction is NOT lifted",
            ),
        ),
    ],
)
def test_each_change_has_its_cause(night, tmp_path, files, expected):
    write_line(tmp_path, VOID.format(3))
    night()
    write_line(tmp_path, **{"defects": VOID.format(3)} | files)
    assert changes(night("--json")) == [expected]


@pytest.mark.parametrize(
    ("files", "after", "ending"),
    [
        ({"defects": VOID.replace("+210", "+21O") + SOUND_SITE}, None, "is NOT lifted"),
        ({"defects": VOID.replace("down", "dwon") + SOUND_SITE}, None, "is NOT lifted"),
        ({"defects": "by the bridge,up,,failed,1,,\n" + SOUND_SITE}, 120, "newly unchecked rows"),
        ({"defects": VOID, "headings": HEADINGS.replace("count", "how many")}, 120, "new notices"),
        ({"defects": ""}, 120, "the whole list is now empty"),
    ],
)
def test_a_slip_in_the_list_does_not_pass_for_a_repair(night, tmp_path, files, after, ending):
    write_line(tmp_path, VOID.format(3) + SOUND_SITE)
    night()
    write_line(tmp_path, **files | {"defects": files["defects"].format(3)})
    (change,) = (change for change in changes(night("--json")) if change[0] == "K10+210 down")
    assert (change[1:3], ending in change[3]) == ((60, after), True)


def test_cases_and_rules_say_what_changed_and_so_does_diff(night, cli, tmp_path):
    def write(gap, limit):
        void = f'[[defect]]\nkind = "hanging"\nsleeper = "0:1"\ngap = "{gap}"'
        (tmp_path / "void.toml").write_text(SOUND + void)
        (tmp_path / "depot.toml").write_text(RULE.replace("55 kN m", limit))

    keys = 'cases = ["void.toml"]\nrules = ["depot.toml"]'
    write("2 mm", "55 kN m")
    night(keys=keys)
    shutil.copytree(tmp_path / "out", tmp_path / "old")
    write("3 mm", "50 kN m")
    # One failed sleeper has 53.5 kN·m at 120 km/h, so 49.8 at 100. Two have 46.2 at 20.
    limit = "limit on moment 55 → 50 kN·m"
    assert changes(night("--json", keys=keys)) == [
        ("case void", 120, 60, "gap 2 → 3 mm"),
        ("rule depot, 2 failed, D = 60 kN/mm", 40, 20, limit),
        ("rule depot, 1 failed, D = 60 kN/mm", 120, 100, limit),
    ]

    lines = cli("diff", "old", "out").out.splitlines()
    assert lines[:2] == ["Speeds:", "  case void: 120 → 60 km/h; gap 2 → 3 mm"]
    assert lines[4:7] == ["Inputs:", "  case void: gap 2 → 3 mm", f"  rule depot: {limit}"]


@pytest.mark.parametrize("kind", ["rules", "lines"])
def test_verify_computes_rules_and_lines_again(night, cli, tmp_path, kind):
    write_line(tmp_path, VOID.format(3))
    (tmp_path / "depot.toml").write_text(RULE)
    night(keys='rules = ["depot.toml"]' if kind == "rules" else 'lines = ["line.toml"]')
    assert cli("verify", "out").status == 0

    path = tmp_path / "out/manifest.json"
    manifest = json.loads(path.read_text("utf-8"))
    (record,) = manifest["decisions"][kind]
    record["cells" if kind == "rules" else "sites"][0]["speed_allowed_kmh"] = 80
    path.write_text(json.dumps(manifest))
    result = cli("verify", "out")
    assert (result.status, "speed_allowed_kmh is 80" in result.out) == (1, True)


def test_verify_passes_no_site_whose_stored_case_is_not_its_worst(night, cli, tmp_path):
    def built(rows):
        write_line(
            tmp_path, rows, survey="position,D (kN/mm)\nK10+100,50\nK10+190,60\nK11+000,70\n"
        )
        night()
        manifest = json.loads(path.read_text("utf-8"))
        return manifest, manifest["decisions"]["lines"][0]["sites"][0]

    path = tmp_path / "out/manifest.json"
    _, milder = built("K10+210,down,right,failed,1,,\n")
    manifest, site = built("K10+210,down,right,failed,1,,\n" + VOID.format(3))
    assert cli("verify", "out").status == 0
    for keys in (
        ["case"],
        ["case", "utilisation", "speed_allowed_kmh", "speed_allowed_by", "verdict"],
    ):
        site.update({key: milder[key] for key in keys})
        path.write_text(json.dumps(manifest))
        result = cli("verify", "out")
        assert (result.status, "its stored case is not its worst" in result.out) == (1, True)


def test_a_night_names_a_break_at_its_own_position_and_what_is_unread(night, tmp_path):
    rows = "K11+400,up,failed,2\nK11+405,up,break,\n"
    write_line(tmp_path, rows, headings="position,track,kind,Number\n")
    said = night().err
    assert "line line: the rail is broken at K11+405 up\n" in said
    assert "line line: inspection.csv, row 2: column 'Number' was not read" in said


@pytest.mark.slow
def test_a_rule_and_a_line_are_published_in_every_format(night, tmp_path):
    write_line(tmp_path, VOID.format(2))
    (tmp_path / "depot.toml").write_text('title = "Our rule"\n' + RULE)
    keys = 'rules = ["depot.toml"]\nlines = ["line.toml"]'
    assert night(keys=keys, formats='["csv", "xlsx", "html", "pdf"]').status == 0

    out = tmp_path / "out"
    lines = [f"en/lines/line.{ending}" for ending in ("html", "pdf", "xlsx")]
    assert {"csv/depot.csv", "csv/line.csv", "en/rules/depot.html", *lines} <= contents(out).keys()
    index = (out / "en/index.html").read_text("utf-8")
    assert all(f'href="{page}"' in index for page in ("rules/depot.html", "lines/line.html"))
    (page,) = (page for page in pdf_pages(out / "en/book.pdf") if "On patrol" in page)
    assert "Signature" in page
    rows = list(openpyxl.load_workbook(out / "en/tables.xlsx")["depot"].values)
    assert ("2 failed", 40) in [row[:2] for row in rows]


def test_a_rule_cannot_take_a_name_that_a_table_has(night, tmp_path):
    (tmp_path / "Sleeper.toml").write_text(RULE)
    assert "rename that file" in night(keys='rules = ["Sleeper.toml"]').err


def test_an_edition_of_release_1_2_0_verifies_and_says_what_has_changed_since(night, cli, tmp_path):
    shutil.copytree(ROOT / "tests/stored/release-1.2.0", tmp_path, dirs_exist_ok=True)
    assert cli("verify", "built").out.endswith("computed again: 1 case, 1 rule, 1 line\n")
    write_line(tmp_path, VOID.format(2))
    rebuilt = cli("build", "edition.toml", "-o", "built", "--json")
    assert changes(rebuilt) == [("K10+210 down", 60, 120, "gap 3 → 2 mm")]


def test_a_case_comes_back_whole_from_its_description():
    case = read_case(TEMPLATES / "editions/case.toml").case
    description = json.loads(json.dumps(described(case)))
    assert described(restored(description)) == described(case)
    assert restored(description).parameters == case.parameters
