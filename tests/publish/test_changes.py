"""Rules and lines in an edition: what is published, and what each night says has changed."""

import csv
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
import valley_line
from north_branch import HEADINGS, LINE, SECTIONS, write_line
from support import ROOT, contents, pdf_pages
from valley_line import with_register

from trackgen.design.model.description import described, restored
from trackgen.design.schema.case_reader import read_case
from trackgen.reports.text.words import TEMPLATES

TABLE = 'table = [{ name = "sleeper", K = 0.05, x = 0 }]\n'
VOID = "K10+210,down,left,hanging,2,{},wet bed\n"
CONFIRM = "; confirm this on the track before you raise the speed"
SOUND_SITE = "K11+400,up,,failed,1,,\n"
SOUND = LINE[LINE.index("[track]") :]
RULE = SOUND + "[rules]\nfailed = 2\nhanging = 0\n"


@pytest.fixture
def night(cli, tmp_path):
    """A quiet build of the edition."""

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
    change, reminder = night().err.splitlines()
    assert change == (
        "trackgen: K10+210 down: 60 → 120 km/h;"
        f" no longer listed: hanging at K10+210 on the left rail{CONFIRM}"
    )
    assert "nothing is remembered" in reminder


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
            ("K10+210 down", 60, 80, "D 60 → 40 kN/mm" + CONFIRM),
        ),
        (
            {"sections": SECTIONS.replace("120", "40")},
            ("K10+210 down", 60, 40, "line speed 120 → 40 km/h"),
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
    "files",
    [
        {"defects": VOID.replace("+210", "+21O") + SOUND_SITE},
        {"defects": VOID.replace("down", "dwon") + SOUND_SITE},
        {"defects": VOID, "headings": HEADINGS.replace("count", "how many")},
        {"defects": ""},
    ],
)
def test_without_a_register_every_rise_in_speed_is_one_to_confirm(night, tmp_path, files):
    write_line(tmp_path, VOID.format(3) + SOUND_SITE)
    night()
    write_line(tmp_path, **files | {"defects": files["defects"].format(3)})
    (change,) = (change for change in changes(night("--json")) if change[0] == "K10+210 down")
    assert (change[1:3], change[3].endswith(CONFIRM)) == ((60, 120), True)


def test_a_faster_section_makes_a_void_need_a_board_and_a_longer_site_moves_it(night, tmp_path):
    write_line(tmp_path, VOID.format(3), sections=SECTIONS.replace("120", "60"))
    night()
    write_line(tmp_path, VOID.format(3))
    cause = "now needs a restriction to 60 km/h; line speed 60 → 120 km/h"
    assert changes(night("--json")) == [("K10+210 down", 60, 60, cause)]
    further = "".join(f"K10+{at},down,left,hanging,1,0.5,\n" for at in (221, 232, 243))
    write_line(tmp_path, VOID.format(3) + further)
    ((*speeds, cause),) = changes(night("--json"))
    assert (speeds, cause.startswith("the site now ends 32 m later")) == (
        ["K10+210 down", 60, 60],
        True,
    )


def test_no_restriction_leaves_the_notice_until_it_is_lifted(night, cli, tmp_path):
    def published():
        with (tmp_path / "out/csv/line-notice.csv").open(encoding="utf-8-sig") as file:
            return {
                row["reference"]: row["speed_allowed_kmh"]
                for row in csv.DictReader(file)
                if row["from"]
            }

    line = with_register(tmp_path, LINE)
    soft, broken = "K10+905,down,right,failed,1,,\n", "K13+100,down,right,break,,,\n"
    write_line(tmp_path, soft + SOUND_SITE, line=line)
    assert changes(night("--json"))[0][:3] == ("K10+905 down", 120, 100)
    write_line(tmp_path, SOUND_SITE + soft + broken, line=line)
    assert "K13+100 down: 80 → 0 km/h; imposed as R2; new: break at K13+100" in night().err
    files = contents(tmp_path / "out")
    assert (night().err, contents(tmp_path / "out"), cli("verify", "out").status) == ("", files, 0)

    nights = [
        ({"defects": SOUND_SITE + soft + broken.replace("+100", "+1OO")}, "R2"),
        ({"defects": SOUND_SITE + soft}, None),
        ({"defects": SOUND_SITE + soft[:12]}, "R1"),
        ({"defects": ""}, None),
        ({"defects": soft, "survey": "position,D (kN/mm)\nK10+000,60\n"}, None),
    ]
    for lists, newly in nights:
        write_line(tmp_path, **lists, line=line)
        said = night("--strict")
        assert (said.status, published()) == (1, {"R1": "100.0", "R2": "0.0"})
        assert "The register still holds a BROKEN RAIL at K13+100 down" in said.err
        assert re.findall(r"(R\d) STAYS IN FORCE", said.err) == ([newly] if newly else [])

    write_line(tmp_path, SOUND_SITE, line=line)
    cli("lift", "line.toml", "R1", "R2", "--by", "duty engineer")
    assert ("K13+100 down", 0, 80, "R2 has been lifted") in changes(night("--json"))
    assert (published(), night("--strict").status) == ({}, 0)


@pytest.mark.parametrize(
    "edit",
    [
        lambda text: text.splitlines()[0],
        lambda text: text.replace(",60,", ",80,"),
        lambda text: text.replace("down", "up"),
    ],
)
def test_a_register_with_less_in_it_than_the_edition_remembers_stops_the_night(
    night, tmp_path, edit
):
    write_line(tmp_path, VOID.format(3), line=with_register(tmp_path, LINE))
    night()
    files, register = contents(tmp_path / "out"), tmp_path / "register.csv"
    register.write_text(edit(register.read_text()))
    result = night("--force")
    assert (result.status, contents(tmp_path / "out")) == (2, files)
    assert "R1 at K10+210 down. Restore its" in result.err


@pytest.mark.parametrize("position", ["K8+000", "K6+000"])
def test_a_lost_entry_is_missed_though_its_id_was_used_again_and_ended(
    cli, night, tmp_path, position
):
    line, register = with_register(tmp_path), tmp_path / "register.csv"
    older_copy = register.read_bytes()
    valley_line.write_line(tmp_path, "1,,K6+000,up,break,,,\n", line=line)
    night()
    register.write_bytes(older_copy)
    valley_line.write_line(tmp_path, f"2,,{position},up,failed,2,,\n", line=line)
    cli("line", "line.toml", "--record")
    cli("lift", "line.toml", "R1", "--by", "duty engineer")
    result = night()
    assert result.status == 2
    assert "has lost or eased R1 at K6+000 up" in result.err


def test_an_entry_that_is_replaced_as_its_train_is_renamed_is_not_called_lifted(night, tmp_path):
    line = with_register(tmp_path)
    valley_line.write_line(tmp_path, "1,,K2+260,down,failed,2,,\n", line=line)
    night()
    valley_line.write_line(
        tmp_path, "1,,K2+260,down,failed,3,,\n", line=line.replace("freight", "ore")
    )
    speeds = [change[:3] for change in changes(night("--json"))]
    assert speeds == [("K2+260 down, ore", 40, 0), ("K2+260 down, passenger", 140, 80)]


def test_an_entry_to_lift_is_not_given_above_a_line_speed_that_has_fallen(night, tmp_path):
    row, line = "1,,K2+260,down,failed,2,,\n", with_register(tmp_path)
    valley_line.write_line(tmp_path, row, line=line)
    night()
    valley_line.write_line(
        tmp_path, row, line=line, sections="from,to,speed (km/h)\nK0+000,K9+000,20\n"
    )
    assert "K2+260 down: 20 km/h; R1 STAYS IN FORCE" in night().err


def test_a_row_that_is_lost_under_an_entry_for_older_damage_is_named(night, tmp_path):
    line = with_register(tmp_path)
    stays = "3,,K2+290,down,failed,1,,\n"
    valley_line.write_line(tmp_path, "1,,K2+270,down,break,,,\n", line=line)
    night()
    valley_line.write_line(tmp_path, "2,,K2+255,down,failed,1,,\n" + stays, line=line)
    night()
    valley_line.write_line(tmp_path, stays, line=line)
    (said,) = [each for each in night().err.splitlines() if "R1 STAYS IN FORCE" in each]
    assert "no longer listed: failed at K2+255" in said


def test_neither_renaming_a_line_nor_leaving_out_its_register_makes_the_night_forget(
    night, tmp_path
):
    line = with_register(tmp_path, LINE)
    write_line(tmp_path, VOID.format(3), line=line)
    night()
    write_line(tmp_path, "")
    assert (
        "no longer names the register register.csv, in which these are in force: R1" in night().err
    )
    (tmp_path / "east.toml").write_text(with_register(tmp_path, LINE).replace("North", "East"))
    assert night(keys='lines = ["east.toml"]').status == 2
    assert "These are NOT lifted: R1 at K10+210 down" in night(keys="").err


def test_a_night_records_before_it_publishes_and_says_so_if_either_fails(night, tmp_path):
    write_line(tmp_path, VOID.format(3), line=with_register(tmp_path, LINE))
    (tmp_path / "~$register.csv").touch()
    result = night()
    assert (result.status, "NOT RECORDED" in result.err, (tmp_path / "out").exists()) == (
        3,
        True,
        False,
    )
    (tmp_path / "~$register.csv").unlink()
    (tmp_path / "out/csv").mkdir(parents=True)
    (tmp_path / "out/csv/line.csv").write_text("someone else's")
    result = night()
    assert (result.status, "R1 imposed: K10+210 down" in result.err) == (3, True)


def test_a_changed_night_prints_its_new_notices_and_counts_the_rest(night, tmp_path):
    twist = "K13+750,down,,twist,,,\n"
    write_line(tmp_path, twist)
    assert "row 2, is unchecked" in night().err
    write_line(tmp_path, twist + twist.replace("750", "900"))
    said = night("--json")
    assert ("row 2," in said.err, "row 3," in said.err, "1 notice as before" in said.err) == (
        False,
        True,
        True,
    )
    assert "row 2," in said.out


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="it needs a device that is always full")
def test_a_log_that_cannot_be_written_is_no_failed_check(night, tmp_path):
    write_line(tmp_path, VOID.format(3))
    night()
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "trackgen", "build", "night.toml", "-o", "other"]
        assert subprocess.run(command, stdout=full, stderr=full).returncode == 3
    assert (tmp_path / "other/manifest.json").exists()


@pytest.mark.usefixtures("uncomputed_calculator")
def test_an_edition_may_have_no_tables_and_gives_a_case_in_mph_in_mph(cli, tmp_path):
    (tmp_path / "british.toml").write_text(SOUND.replace('speed = "120 km/h"', 'speed = "70 mph"'))
    (tmp_path / "bare.toml").write_text('table = []\ncases = ["british.toml"]')
    assert cli("build", "bare.toml", "-o", "out").status == cli("verify", "out").status == 0
    page = (tmp_path / "out/en/index.html").read_text("utf-8")
    assert ("mph" in page, "km/h" in page, ">70</td>" in page) == (True, False, True)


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
@pytest.mark.usefixtures("uncomputed_calculator")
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
    assert changes(rebuilt) == [("K10+210 down", 60, 120, "gap 3 → 2 mm" + CONFIRM)]


def test_a_depot_of_release_1_3_0_verifies_and_keeps_its_restrictions(cli, tmp_path):
    shutil.copytree(ROOT / "tests/stored/release-1.3.0/depot", tmp_path, dirs_exist_ok=True)
    assert cli("verify", "built").out.endswith("computed again: 1 case, 1 rule, 1 line\n")
    register = (tmp_path / "register.csv").read_bytes()
    (tmp_path / "inspection.csv").write_text(valley_line.HEADINGS)
    cli("build", "edition.toml", "-o", "built")
    assert (tmp_path / "register.csv").read_bytes() == register
    notice = (tmp_path / "built/csv/line-notice.csv").read_text("utf-8")
    assert set(re.findall(r"R\d", notice)) == {f"R{number}" for number in range(1, 8)}


def test_a_case_comes_back_whole_from_its_description():
    case = read_case(TEMPLATES / "editions/case.toml").case
    description = json.loads(json.dumps(described(case)))
    assert described(restored(description)) == described(case)
    assert restored(description).parameters == case.parameters
