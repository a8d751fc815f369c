"""The register of restrictions: the program imposes, and only a person lifts."""

import csv
import errno
import io
import json
import os
import random
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT, libreoffice
from valley_line import DEFECTS, with_register, write_line

from trackgen.publish.folder import disk

BREAK = "1,,K7+500,up,break,,,\n"
TWO = "2,,K2+260,down,failed,2,,\n"
THREE = TWO.replace("failed,2", "failed,3")
SOUND_SITE = "3,,K6+200,up,failed,1,,\n"
BY = ("--by", "duty engineer")


class Depot:
    """A line with a register, whose lists a test changes from day to day."""

    def __init__(self, cli, folder):
        self.cli, self.folder = cli, folder
        self.register = folder / "register.csv"
        self.line = with_register(folder)

    def write(self, defects, **files):
        write_line(self.folder, defects, **{"line": self.line} | files)

    def check(self, defects, *options, **files):
        self.write(defects, **files)
        result = self.cli("line", "line.toml", "--json", *options)
        assert result.status == 1, result.err
        return json.loads(result.out)

    def record(self, defects, **files):
        return self.check(defects, "--record", "--date", "2026-11-05", **files)

    def lift(self, *arguments):
        return self.cli("lift", "line.toml", *arguments, *BY)

    def events(self):
        rows = csv.DictReader(io.StringIO(self.register.read_text("utf-8-sig")))
        return list(dict.fromkeys((row["id"], row["event"]) for row in rows))


@pytest.fixture
def line(cli, tmp_path):
    return Depot(cli, tmp_path)


def states(found):
    return {entry["id"]: entry["state"] for entry in found["register"]}


def speeds(restriction):
    return tuple(train["speed_allowed_kmh"] for train in restriction["trains"].values())


def posted(found):
    return [
        (each["track"], each["from_m"], each["to_m"], speeds(each))
        for each in found["restrictions"]
    ]


def test_the_samples_notice_has_six_restrictions_and_joins_two_sites(line):
    found = line.check(DEFECTS)
    assert len(found["restrictions"]) == 6
    assert posted(found)[0] == ("down", 2070, 2300, (140, 40))
    assert found["restrictions"][0]["sites"] == [7, 6]
    assert line.events() == []


def test_a_site_is_recorded_once_and_replaced_only_by_what_covers_it(line):
    line.record(TWO)
    recorded = line.register.read_bytes()
    line.record(TWO)
    assert line.register.read_bytes() == recorded
    line.record(THREE)
    assert line.register.read_bytes().startswith(recorded)
    assert line.events() == [("R1", "imposed"), ("R2", "imposed"), ("R1", "replaced")]
    moved = line.record(THREE.replace("K2+260", "K2+270"))
    assert states(moved) == {"R2": "may-lift", "R3": "needed"}
    assert posted(moved) == [("down", 2230, 2310, (80, 0))]


def test_a_restriction_outlives_its_row_and_a_site_under_it_does_not_hold(line):
    line.record(THREE)
    found = line.check(TWO.replace("failed,2", "failed,1"))
    assert (found["verdict"], found["cautions"]) == ("review", ["to-lift"])
    assert (found["sites"][0]["verdict"], posted(found)[0][3]) == ("review", (80, 0))
    assert line.cli("line", "line.toml", "--site", "K2+260").status == 1


def test_lifting_imposes_what_is_still_needed_so_it_can_ease(line):
    line.record(THREE)
    line.write(TWO)
    assert line.lift("r1").status == 0
    found = line.check(TWO)
    assert (states(found), posted(found)[0][3]) == ({"R2": "needed"}, (140, 40))
    assert line.lift("R1").status == line.lift("R2", "R9").status == 2
    assert line.events()[-1] == ("R2", "imposed")


def test_all_never_lifts_a_broken_rail_even_inside_an_older_closure(line):
    four = "4,,K7+500,up,failed,4,,\n"
    line.record(TWO + four)
    line.record(TWO + four + BREAK.replace("+500", "+501.2"))
    line.record(TWO + four.replace("failed,4", "failed,9"))
    line.write(SOUND_SITE)
    assert line.lift("--all").status == 0
    (entry,) = line.check(SOUND_SITE)["register"]
    assert entry["cause"].startswith("Broken rail")
    assert line.lift(entry["id"]).status == 0
    assert line.cli("line", "line.toml", "--strict").status == 0


@pytest.mark.parametrize(
    "defects",
    ["", SOUND_SITE + TWO.replace("+260", "+26O"), SOUND_SITE.replace(",\n", ",3 rotten\n")],
)
def test_all_lifts_nothing_from_a_list_that_cannot_be_trusted(line, defects):
    line.record(TWO)
    line.write(defects)
    assert line.lift("--all").status == 2
    assert line.events() == [("R1", "imposed")]
    assert line.lift("R1").status == 0


def test_a_train_that_an_entry_does_not_name_takes_its_lowest_speed(line):
    line.record(TWO)
    found = line.check(TWO, line=line.line.replace('"passenger"', '"express"'))
    assert (states(found), posted(found)[0][3]) == ({"R1": "may-lift"}, (40, 40))


def test_a_closure_stays_on_the_notice_when_its_train_leaves_the_file(line):
    line.record(THREE)
    freight = line.line[line.line.rindex("[[train]]") : line.line.index("[speed]")]
    found = line.check(THREE, line=line.line.replace(freight, ""))
    assert (found["restrictions"][0]["speed_allowed_kmh"], states(found)) == (0, {"R1": "may-lift"})
    said = line.cli("line", "line.toml", "--notice", "-o", "notice.csv").out
    assert "CLOSED to freight" in said and "STILL HOLDS for “freight”" in said


def test_a_register_that_has_lost_its_last_row_is_no_faster(line):
    line.record(THREE)
    line.register.write_text("".join(line.register.read_text().splitlines(keepends=True)[:-1]))
    assert posted(line.check(""))[0][3] == (0, 0)


def test_no_train_is_shown_more_than_its_lowest_line_speed(line):
    sections = "from,to,speed (km/h)\nK0+000,K2+280,140\nK2+280,K3+000,70\n"
    assert posted(line.check(TWO, sections=sections))[0][3] == (70, 40)


def test_a_restriction_on_every_track_lowers_that_on_a_named_one(line):
    found = line.check(TWO + THREE.replace("K2+260,down", "K2+300,"))
    assert [(track, each) for track, *_, each in posted(found)] == [
        ("", (80, 0)),
        ("down", (80, 0)),
    ]


def test_a_site_that_is_exceeded_and_has_no_speed_is_a_closure(line):
    no_speed = (
        line.line[: line.line.index("[[train]]")] + '[train]\nvehicle = "E5"\ndynamic_factor = 2'
    )
    found = line.record(THREE, line=no_speed, sections="from,to,form\nK8+000,K9+000,timber\n")
    assert found["sites"][0]["speed_allowed_kmh"] is None
    assert found["register"][0]["speed_allowed_kmh"] == 0


def test_no_change_of_the_lists_takes_a_place_off_the_notice(line):
    rng = random.Random(0)
    ever = []
    for _ in range(8):
        rows = ""
        for number in range(rng.randint(0, 4)):
            position, track = (
                f"K2+{rng.uniform(100, 500):.1f}",
                rng.choice(["up", "down", "", "dwon"]),
            )
            kind = rng.choice(["failed", "failed", "fialed"])
            rows += f"{number},,{position},{track},{kind},{rng.randint(2, 3)},,\n"
        now = posted(line.record(TWO + rows if not ever else rows))
        for track, start, end, before in ever:
            covering = [
                each
                for on, low, high, each in now
                if on in ("", track) and low <= start and end <= high
            ]
            assert any(each[0] <= before[0] and each[1] <= before[1] for each in covering)
        ever += now


@pytest.mark.parametrize("name", ["(2)", "Mar 1", "1-Mar", "3 PM", "5%", "$3"])
def test_a_name_that_a_spreadsheet_takes_for_a_number_or_a_date_is_guarded(line, name):
    line.record(TWO.replace("down", name))
    assert f",'{name}," in line.register.read_text("utf-8-sig")
    assert line.check("")["register"][0]["track"] == name


def test_users_text_stays_text_and_comes_back(line):
    titled = line.line.replace("Valley line", "=1+1, 山谷")
    line.record(TWO.replace("down", "@main"), line=titled)
    found = line.check("", line=titled)
    assert found["register"][0]["track"] == "@main"
    assert line.cli("lift", "line.toml", "R1", "--by", "-2+3").status == 0
    content = line.register.read_bytes()
    assert content.startswith(b"\xef\xbb\xbf")
    *_, last = csv.reader(io.StringIO(content.decode("utf-8-sig")))
    assert (last[1], last[5], last[-1]) == ("'=1+1, 山谷", "'@main", "'-2+3")


@pytest.mark.parametrize(
    ("delimiter", "date", "encoding"),
    [(",", "11/25/2026", "cp1252"), (";", "25.11.2026", "cp1252"), ("\t", "2026/11/25", "utf-16")],
)
def test_a_register_that_a_spreadsheet_has_sorted_and_saved_reads_and_grows(
    line, delimiter, date, encoding
):
    titled = line.line.replace("Valley", "Vallée")
    before = posted(line.record(DEFECTS, line=titled))
    headings, *rows = csv.reader(io.StringIO(line.register.read_text("utf-8-sig")))
    for row in rows:
        row[0] = date
        row[7:9] = [cell.replace(".", "," if delimiter == ";" else ".") for cell in row[7:9]]
    with line.register.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(
            [["note", *headings], *(["", *row] for row in rows[::-1]), [""] * 14]
        )
    found = line.check("", line=titled)
    assert (posted(found), found["register"][0]["since"]) == (before, "2026-11-25")
    assert len(line.record(BREAK, line=titled)["register"]) == 8


@pytest.mark.slow
def test_a_register_that_libreoffice_has_saved_reads(line, tmp_path):
    before = posted(line.record(DEFECTS.replace("down", "1.10").replace("up", "2E1")))
    (tmp_path / "saved").mkdir()
    libreoffice([line.register], "csv", tmp_path / "saved")
    shutil.copy(tmp_path / "saved/register.csv", line.register)
    assert posted(line.check("")) == before


def test_the_stored_register_of_1_3_0_reads(line):
    shutil.copy(ROOT / "tests/stored/release-1.3.0/register.csv", line.register)
    found = line.check("")
    assert list(states(found)) == ["R1", "R3", "R5"]
    assert posted(found)[0] == ("down", 2070, 2300, (80, 0))


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: None, "is missing. Restore"),
        (lambda text: "", "does not start with the headings"),
        (lambda text: text[:-40], "cut short"),
        (lambda text: text.replace(",40,", ",forty,"), "row 2: speed_kmh is 'forty'"),
        (lambda text: text.replace("imposed", "done"), "'done' is not imposed"),
        (lambda text: text.replace("imposed", "lifted"), "no row imposes R1"),
        (lambda text: text.replace("imposed", "replaced"), "no row imposes R1"),
        (lambda text: text.replace(",by", ",by,Date"), "has two columns date"),
        (
            lambda text: (
                text + "2026-11-06,Valley line,R1,lifted,,up,K4+300,4270,4330,freight,0,,\n"
            ),
            "R1 has another track or other ends",
        ),
        (lambda text: text.replace(",2230,", ",2.230,"), "no mark for thousands"),
        (lambda text: text.replace("Valley", "Hill"), "belongs to the line 'Hill line'"),
    ],
)
def test_a_register_in_doubt_stops_the_run(line, damage, message):
    line.record(TWO)
    text = damage(line.register.read_text())
    line.register.unlink()
    if text is not None:
        line.register.write_text(text)
    result = line.cli("line", "line.toml", "--record")
    assert (result.status, message in result.err) == (2, True)


def test_a_deleted_entry_is_missed_until_someone_answers_for_it(line):
    line.record(TWO + BREAK)
    rows = line.register.read_text().splitlines(keepends=True)
    line.register.write_text("".join(row for row in rows if ",R1," not in row))
    assert "unread" in line.check(BREAK)["cautions"]
    assert line.lift("R1").status == 0
    assert "unread" not in line.check(BREAK)["cautions"]


def test_an_entry_that_is_called_replaced_stays_until_a_later_one_covers_it(line):
    line.record(THREE)
    headings, rows = line.register.read_text().split("\n", 1)
    line.register.write_text(f"{headings}\n{rows}{rows.replace('imposed', 'replaced')}")
    assert posted(line.record(TWO)) == [("down", 2230, 2300, (80, 0))]
    assert line.lift("R1").status == 0
    assert posted(line.check(TWO)) == [("down", 2230, 2300, (140, 40))]


def test_an_entry_comes_back_if_the_rows_of_its_successor_are_deleted(line):
    line.record(TWO)
    line.record(THREE)
    rows = line.register.read_text().splitlines(keepends=True)
    line.register.write_text("".join(row for row in rows if ",R2," not in row))
    assert states(line.check("")) == {"R1": "may-lift"}


@pytest.mark.parametrize(
    ("date", "warning"), [("2026-11-04", "before the register's newest"), ("2999-01-01", "at once")]
)
def test_a_lift_with_an_odd_date_is_pointed_out(line, date, warning):
    line.record(TWO)
    assert warning in line.lift("R1", "--date", date).err


def full_disk(line, monkeypatch):
    def write(path, content):
        path.write_bytes(content[:9])
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(disk, "write", write)


def open_in_excel_on_windows(line, monkeypatch):
    def refuse(source, target):
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(disk, "rename", refuse)


def open_in_libreoffice(line, monkeypatch):
    (line.folder / ".~lock.register.csv#").touch()


def read_only(line, monkeypatch):
    line.register.chmod(0o444)


@pytest.mark.parametrize(
    "obstacle", [full_disk, open_in_excel_on_windows, open_in_libreoffice, read_only]
)
def test_what_cannot_be_recorded_is_printed_and_the_run_fails(line, monkeypatch, obstacle):
    line.record(TWO)
    before = line.register.read_bytes()
    line.write(TWO + BREAK)
    obstacle(line, monkeypatch)
    result = line.cli("line", "line.toml", "--record", "-q")
    assert (result.status, line.register.read_bytes()) == (3, before)
    assert "NOT RECORDED, but to be posted: K7+500 up, K7+470 to K7+530" in result.err
    assert not list(line.folder.glob("*trackgen-new"))


def record_until_killed(line, steps):
    """Record in a child process that dies after some steps on the disk. Give its exit status."""

    def count(event, arguments):
        nonlocal steps
        is_step = event in ("open", "os.rename", "os.remove", "os.chmod")
        if is_step and (Path(str(arguments[0])).is_dir() or "register.csv" in str(arguments[0])):
            steps -= 1
            if steps < 0:
                os._exit(9)

    if not (child := os.fork()):
        status = 99
        try:
            sys.addaudithook(count)
            status = line.cli("line", "line.toml", "--record", "--date", "2026-11-05").status
        finally:
            os._exit(status)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork")
def test_a_kill_at_any_step_leaves_the_old_register_or_the_new_one(line):
    line.record(TWO)
    old = line.register.read_bytes()
    line.record(TWO + BREAK)
    new = line.register.read_bytes()
    seen = set()
    for steps in range(30):
        line.register.write_bytes(old)
        status = record_until_killed(line, steps)
        seen.add((status, line.register.read_bytes()))
        if status != 9:
            break
    assert seen == {(9, old), (9, new), (1, new)}


@pytest.mark.slow
def test_programs_that_record_at_once_lose_no_row(line):
    runs = []
    for number in range(4):
        (line.folder / f"{number}.csv").write_text(f"position,kind\nK{number + 1}+000,break\n")
        (line.folder / f"{number}.toml").write_text(line.line.replace("inspection", str(number)))
    line.write("")
    for number in range(4):
        command = [sys.executable, "-m", "trackgen", "line", f"{number}.toml", "--record", "-q"]
        runs.append(subprocess.Popen(command, stderr=subprocess.DEVNULL))
    assert [run.wait() for run in runs] == [1] * 4
    assert sorted(each["from_m"] for each in line.check("")["register"]) == [970, 1970, 2970, 3970]


@pytest.mark.skipif(os.name == "nt", reason="links and modes are those of POSIX")
def test_a_link_stays_a_link_and_the_rights_stay(line):
    real = line.register.rename(line.folder / "shared.csv")
    real.chmod(0o664)
    line.register.symlink_to(real)
    line.record(TWO)
    assert (line.register.is_symlink(), real.stat().st_mode & 0o777) == (True, 0o664)
    assert line.events() == [("R1", "imposed")]


@pytest.mark.parametrize("mistyped", ["K6+260,2O", "K6+26O,20"])
def test_all_keeps_an_entry_whose_reading_cannot_be_read(line, mistyped):
    surveyed = line.line.replace("[line]\n", '[line]\nsurvey = "survey.csv"\n')
    survey = "position,D (kN/mm)\nK1+000,60\n{}\nK7+000,60\n"
    (line.folder / "survey.csv").write_text(survey.format("K6+260,20"))
    line.record(SOUND_SITE, line=surveyed)
    (line.folder / "survey.csv").write_text(survey.format(mistyped))
    line.lift("--all")
    assert line.events() == [("R1", "imposed")]


def test_an_order_says_to_take_old_readings_out_of_the_survey(line):
    (line.folder / "survey.csv").write_text("position,D (kN/mm)\nK2+260,50\n")
    line.write(TWO, line=line.line.replace("[line]\n", '[line]\nsurvey = "survey.csv"\n'))
    line.cli("plan", "line.toml", "-o", "order.csv")
    assert "out of the survey" in (line.folder / "order.csv").read_text("utf-8-sig")


def test_each_restriction_is_posted_with_its_own_letters(line):
    up, down = SOUND_SITE.replace("K", "SK"), THREE.replace("K", "XK")
    sections = "from,to,track,speed (km/h)\nSK0+000,SK9+000,up,140\nXK0+000,XK9+000,down,140\n"
    assert "unread" not in line.record(up + down, sections=sections)["cautions"]
    said = line.cli("line", "line.toml", "--notice").out + line.cli("plan", "line.toml").out
    assert "XK2+230" in said and "SK2" not in said


def test_an_entry_keeps_its_letters_when_the_list_has_others(line):
    without_sections = line.line.replace('sections = "sections.csv"\n', "")
    line.record("1,,SK2+260,,failed,3,,\n", line=without_sections)
    found = line.check("1,,XK7+260,,failed,3,,\n", line=without_sections)
    assert "unread" in found["cautions"]
    said = line.cli("line", "line.toml", "--notice").out
    assert "SK2+230" in said and "XK7+230" in said

    named = "1,,SK2+260,up,failed,3,,\n2,,XK7+260,down,failed,3,,\n"
    line.write(named, line=without_sections)
    assert line.lift("R1").status == 0
    found = line.record(named, line=without_sections)
    assert "unread" not in found["cautions"]
    assert sorted(entry["track"] for entry in found["register"]) == ["down", "up"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('[limits]\nmoment = "55 kN m"\nreaction = "135 kN"\ndeflection = "5 mm"\n', ""),
        ('"125 kN"', '"1.25 kN"'),
    ],
)
def test_all_keeps_an_entry_whose_site_has_no_limit_or_a_caution(line, old, new):
    line.record(TWO)
    found = line.check(TWO, line=line.line.replace(old, new))
    assert "an engineer must decide" in found["register"][0]["reason"]
    line.lift("--all")
    assert line.events() == [("R1", "imposed")]


def test_a_notice_says_that_a_site_with_no_limit_was_not_checked(line):
    limits = line.line[line.line.index("[limits]") : line.line.index("[forms")]
    line.write(TWO, line=line.line.replace(limits, ""))
    line.cli("line", "line.toml", "--notice", "-o", "notice.html")
    assert "were NOT checked: 1" in (line.folder / "notice.html").read_text("utf-8")
