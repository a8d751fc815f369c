"""Repairs and plans. What they promise is found again by checking the repaired list."""

import csv
import json
import random
import re
from itertools import combinations

import openpyxl
import pytest
from support import pdf_pages
from valley_line import DEFECTS, FREIGHT, LINE, SOUND, with_register, write_line

import trackgen
from trackgen import InputError

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

SPACING = 0.6
ROWS = "position (m),track,rail,kind,count,gap (mm),stiffness\n"
CASE = {key: table for key, table in SOUND.items() if key != "forms"}


def test_the_samples_repairs_and_minutes(tmp_path):
    sites = trackgen.line(write_line(tmp_path)).set_index("position")
    minutes = {"K2+100": 5.40, "K2+260": 12.13, "K3+400": 117.61, "K5+050.0": 27.95}
    minutes |= {"K8+300": 12.13, "K4+700": 109.90, "K6+200": 0, "K6+900": 261.37}
    assert sites.minutes_per_day.to_dict() == pytest.approx(minutes, abs=0.005)
    repairs = sites.repair
    assert repairs["K6+900"] == {
        "replace": [6900.6, 6901.2],
        "tamp": [],
        "mend": [],
        "fewest": True,
    }
    assert (repairs["K2+100"]["tamp"], repairs["K6+200"]) == ([[2100, 2101.8]], None)
    jobs = {at: len(each["replace"] + each["tamp"]) for at, each in repairs.dropna().items()}
    assert jobs == dict.fromkeys(jobs, 1) | {"K3+400": 2, "K6+900": 2}


@pytest.mark.parametrize(
    ("sleepers", "tamps", "closed", "minutes"),
    [(0, 0, 3, 546.49), (1, 1, 1, 203.17), (2, 1, 0, 87.30), (4, 2, 0, 19.27), (None, None, 0, 0)],
)
def test_the_samples_plans(tmp_path, sleepers, tamps, closed, minutes):
    plan = trackgen.plan(write_line(tmp_path), sleepers=sleepers, tamps=tamps)
    assert (plan["closed_before"], plan["closed_after"]) == (3, closed)
    assert (plan["minutes_before"], plan["minutes_after"]) == pytest.approx(
        (546.49, minutes), abs=0.005
    )


def as_list(sleepers):
    """A list from (position, track, rail, kind, size), with each run of like sleepers in a row."""
    rows = []
    for at, *same in sorted(sleepers, key=lambda each: (*map(str, each[1:]), each[0])):
        if (
            rows
            and rows[-1][1:-1] == same
            and round(at - rows[-1][0] - rows[-1][-1] * SPACING, 3) == 0
        ):
            rows[-1][-1] += 1
        else:
            rows.append([at, *same, 1])
    text = ROWS
    for at, track, rail, kind, size, count in rows:
        gap, stiffness = (size, "") if kind == "hanging" else ("", size)
        count = "" if kind in ("joint", "break") else count
        text += f"{at:.1f},{track},{rail},{kind},{count},{gap},{stiffness}\n"
    return text


def random_damage(rng, sites):
    sleepers = []
    for km in range(1, sites + 1):
        track, number = rng.choice(["up", "down"]), 0
        for _ in range(rng.randint(1, 3)):
            kind, size, most = rng.choice(
                [
                    ("failed", "", 3),
                    ("failed", "", 2),
                    ("hanging", 3, 4),
                    ("soft", 8, 2),
                    ("joint", 300, 1),
                ]
            )
            rail = rng.choice(["", "", "left", "right"])
            for _ in range(rng.randint(1, most)):
                sleepers.append(
                    (round(1000 * km + 0.1 + number * SPACING, 1), track, rail, kind, size)
                )
                number += 1
            number += rng.choice([0, 1, 1, 3, 14])
    return sleepers


def after(sleepers, repairs):
    """What is left after some repairs, which are given as in JSON."""

    def is_repaired(at, kind, repair):
        if kind == "hanging":
            return any(first - 0.01 < at < last + 0.01 for first, last in repair["tamp"])
        return at in [
            round(each, 1) for each in repair["mend" if kind in ("joint", "break") else "replace"]
        ]

    return [
        each
        for each in sleepers
        if not any(is_repaired(each[0], each[3], repair) for repair in repairs)
    ]


def speeds_by_km(sites):
    found = {}
    for site in sites.itertuples():
        speeds = [train["speed_allowed_kmh"] for train in site.trains.values()]
        found[site.from_m // 1000] = list(map(min, speeds, found.get(site.from_m // 1000, speeds)))
    return found


def test_after_its_repair_every_site_holds(depot):
    damage = random_damage(random.Random(0), 12)
    repairs = depot(as_list(damage), case=CASE).repair.dropna()
    left = after(damage, repairs)
    assert len(repairs) > 6 and 0 < len(left) < len(damage)
    assert depot(as_list(left), case=CASE).speed_allowed_by.isna().all()


@pytest.mark.parametrize(("seed", "sleepers", "tamps"), [(1, 3, 1), (2, 6, 0)])
def test_a_plan_gives_exactly_the_speeds_that_it_promises(depot, seed, sleepers, tamps):
    damage = [*random_damage(random.Random(seed), 7), (9000.1, "up", "left", "break", "")]
    before = speeds_by_km(depot(as_list(damage), case=CASE))
    plan = trackgen.plan(
        CASE | {"line": {"defects": "defects.csv"}}, sleepers=sleepers, tamps=tamps
    )
    assert sum(len(job["replace"]) for job in plan["jobs"]) <= sleepers
    assert sum(len(job["tamp"] + job["mend"]) for job in plan["jobs"]) <= tamps + 1  # and the break

    promised = {}
    for job in plan["jobs"]:
        promised[float(job["position"]) // 1000] = [
            each["speed_allowed_kmh"] for each in job["trains"].values()
        ]
    again = depot(as_list(after(damage, plan["jobs"])), case=CASE)
    assert len(promised) > 2
    assert {km: [140, 100] for km in before} | speeds_by_km(again) == before | promised
    assert again.minutes_per_day.sum() == pytest.approx(plan["minutes_after"])


def test_no_smaller_repair_does_it(depot):
    """Every choice of one job fewer is listed as a site of its own, and checked."""
    case = CASE | {"train": FREIGHT}
    site = [
        (round(0.1 + number * SPACING, 1), "up", "", "failed", "") for number in (0, 1, 2, 4, 5, 9)
    ]
    repair = depot(as_list(site), case=case).repair.item()
    assert repair["fewest"]
    choices = list(combinations(site, len(site) - len(repair["replace"]) + 1))
    trials = [(at + 1000 * km, *same) for km, left in enumerate(choices) for at, *same in left]
    assert depot(as_list(trials), case=case).speed_allowed_by.notna().tolist() == [True] * len(
        choices
    )


def test_one_sleeper_under_both_rails_is_one_job_and_touching_voids_are_one(depot):
    rows = "1000.0,,left,failed,2,,\n1000.0,,right,failed,2,,\n"
    rows += "2000.0,,left,hanging,2,3,\n2001.2,,right,hanging,2,3,\n"
    failed, void = depot(ROWS + rows, case=CASE).sort_values("from_m").repair
    assert (len(failed["replace"]), void["tamp"]) == (1, [[2000, 2001.8]])


def test_a_large_site_gets_a_checked_repair_that_may_not_be_the_fewest(depot):
    damage = [(round(1000.1 + number * SPACING, 1), "up", "", "failed", "") for number in range(14)]
    repair = depot(as_list(damage), case=CASE).repair.item()
    assert not repair["fewest"] and len(repair["replace"]) < 14
    assert depot(as_list(after(damage, [repair])), case=CASE).speed_allowed_by.isna().all()


def test_there_is_no_repair_where_sound_track_would_not_hold(depot):
    case = CASE | {"limits": {"moment": "30 kN m"}}
    assert depot(ROWS + "1000.0,,,failed,1,,\n", case=case).repair.item() is None
    (job,) = trackgen.plan(case | {"line": {"defects": "defects.csv"}})["jobs"]
    assert (
        job["trains"]["freight"]["speed_allowed_kmh"]
        == trackgen.check(case)["speed_allowed_kmh"]
        < 100
    )


def test_a_row_with_no_track_is_repaired_once(depot):
    depot(ROWS + "1000.0,,,failed,2,,\n1008.0,up,,hanging,1,0.5,\n", case=CASE)
    plan = trackgen.plan(CASE | {"line": {"defects": "defects.csv"}})
    assert (plan["sleepers"], plan["minutes_after"]) == (1, 0)


def test_the_repair_is_in_words_in_the_report_the_workbook_and_the_sheet(cli, tmp_path):
    words = "Replace the 2nd and 3rd of the 4 sleepers from K6+900."
    line = write_line(tmp_path)
    assert words in cli("line", line, "-o", "r.xlsx", "-o", "r.csv", "-o", "r.html").out
    assert words in list(openpyxl.load_workbook(tmp_path / "r.xlsx")["Work list"].values)[1]
    assert words in (tmp_path / "r.csv").read_text()
    assert f"{words}<svg" in "".join((tmp_path / "r.html").read_text("utf-8").splitlines())
    site = json.loads(cli("line", line, "--site", "K6+900", "--json", "-o", "s.html").out)
    assert (site["repair"]["replace"], words in (tmp_path / "s.html").read_text("utf-8")) == (
        [6900.6, 6901.2],
        True,
    )


@pytest.mark.parametrize(
    ("language", "phrases"),
    [("en", ("It reopens: down, to freight", "to-lift")), ("zh", ("作业后可开通", "限速待取消"))],
)
def test_the_work_order_says_what_it_gains_and_what_is_in_doubt(cli, tmp_path, language, phrases):
    write_line(tmp_path, DEFECTS + "9,,K7+500,up,break,,,\n", line=with_register(tmp_path))
    cli("line", "line.toml", "--record")
    write_line(
        tmp_path, DEFECTS + "9,,K9+000,up,twist,,,\n", line=(tmp_path / "line.toml").read_text()
    )
    outputs = [part for kind in ("pdf", "xlsx", "csv", "html") for part in ("-o", f"o.{kind}")]
    result = cli("plan", "line.toml", "--sleepers", 2, "--tamps", 1, "--lang", language, *outputs)
    page = " ".join(pdf_pages(tmp_path / "o.pdf")[0].split())
    assert result.status == 1
    assert all(text in page for text in (*phrases, "R8 (K7+500 up)", "twist", "☐"))
    with (tmp_path / "o.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    work = {row["position"]: row["work"] for row in rows}
    assert list(work) == ["", "K9+000", "K3+400", "K4+700", "K6+900"]
    assert "unchecked" in work["K9+000"]
    assert all(text in str(rows) for text in ("STAYS", "Count the", "R8 (K7+500 up)", "to-lift"))


def test_a_plan_refuses_what_it_cannot_weigh_and_says_if_there_is_nothing_to_do(cli, tmp_path):
    line = write_line(tmp_path, "")
    assert "Nothing to repair" in cli("plan", line).out
    assert "sleepers: -1 is no budget" in cli("plan", line, "--sleepers", -1).err
    with pytest.raises(InputError, match="is no budget"):
        trackgen.plan(line, tamps=1.5)
    no_speed = LINE[: LINE.index("[[train]]")].replace('sections = "sections.csv"', "")
    write_line(tmp_path, line=no_speed + '[train]\nvehicle = "DF4"')
    assert "a plan needs the line's speeds" in cli("plan", line).err


def test_an_order_counts_from_the_lower_end_and_says_what_to_list_afterwards(depot):
    depot("position,kind\nK4+101.8~K4+100,failed\n", case=CASE)
    (job,) = trackgen.plan(CASE | {"line": {"defects": "defects.csv"}})["jobs"]
    assert job["work"] == (
        "Replace the 2nd and 3rd of the 4 sleepers from K4+100."
        " Then list what stays as: 1 failed, at K4+100.0; 1 failed, at K4+101.8."
        " Measure each position again to 0.1 m, since these are only as exact as the old one."
        " Keep every row that has no job."
    )


def test_what_stays_is_listed_with_its_rail(depot):
    depot("position,rail,kind,count\nK4+100.0,left,failed,4\n", case=CASE)
    (job,) = trackgen.plan(CASE | {"line": {"defects": "defects.csv"}})["jobs"]
    assert "1 failed, at K4+100.0, left rail; 1 failed, at K4+101.8, left rail." in job["work"]


def test_what_stays_is_listed_where_it_lies_to_a_millimetre(depot):
    case = CASE | {"track": CASE["track"] | {"spacing": "545 mm"}}
    depot("position (m),kind,count\n500.0,failed,5\n", case=case)
    (job,) = trackgen.plan(case | {"line": {"defects": "defects.csv"}})["jobs"]
    stays = re.findall(r"(\d) failed, at ([\d.]+) m", job["work"])
    left = [float(at) + 0.545 * number for count, at in stays for number in range(int(count))]
    every = [500 + 0.545 * number for number in range(5)]
    assert sorted(left + job["replace"]) == pytest.approx(every, abs=1e-6)


def test_an_order_never_says_to_list_a_sleeper_that_another_sites_job_replaces(depot):
    depot("position (m),track,kind,count\n760.0,,failed,2\n759.4,up,failed,1\n", case=CASE)
    jobs = trackgen.plan(CASE | {"line": {"defects": "defects.csv"}})["jobs"]
    replaced = {at for job in jobs for at in job["replace"]}
    stays = {float(at) for job in jobs for at in re.findall(r"at ([\d.]+) m", job["work"])}
    assert stays == {760.0, 760.6} - replaced


@pytest.mark.parametrize(
    ("rows", "counts"),
    [
        ("K1+100,failed,4\nK1+102,failed,2\n", [4, 2]),  # they may or may not share a sleeper
        ("K1+100,failed,2\nK1+102,failed,1\n", [2, 1]),  # they may be three in a row
        ("K1+100,failed,3\nK1+101.3,failed,2\n", [3, 2]),
    ],
)
@pytest.mark.parametrize("budget", [1, 2, 3, 9])
def test_close_rows_in_whole_metres_are_replaced_whole_or_not_at_all(
    tmp_path, rows, counts, budget
):
    def line_with(rows):
        (tmp_path / "list.csv").write_text("\n".join(["position,kind,count", *rows, ""]))
        return SOUND | {"line": {"defects": tmp_path / "list.csv"}}

    rows = rows.splitlines()
    order = trackgen.plan(line_with(rows), sleepers=budget)
    assert order["sleepers"] in (0, *counts, sum(counts))
    assert order["sleepers"] <= budget
    assert order["sleepers"] or budget < sum(counts)

    for job in order["jobs"]:
        assert len(job["replace"]) == order["sleepers"]
        assert "what stays" not in job["work"]
        assert not job["fewest"]
        left = [row for row in rows if f"{row.split(',')[0]}." not in job["work"]]
        for again in trackgen.line(line_with(left)).trains:
            for name, promised in job["trains"].items():
                assert promised["speed_allowed_kmh"] == again[name]["speed_allowed_kmh"]


@pytest.mark.parametrize("failed", ["K1+001.2", "K1+000.0", "K1+003"])
@pytest.mark.parametrize("tamps", [0, None])
def test_no_new_sleeper_is_left_to_bear_alone_in_a_void(tmp_path, failed, tamps):
    rows = f"position,kind,count,gap (mm)\nK1+000.0,hanging,5,2\n{failed},failed,1,\n"
    (tmp_path / "list.csv").write_text(rows)
    order = trackgen.plan(SOUND | {"line": {"defects": tmp_path / "list.csv"}}, tamps=tamps)
    assert order["jobs"] or tamps == 0
    assert all(job["tamp"] for job in order["jobs"] if job["replace"])


def test_an_order_says_what_a_joint_and_a_row_with_no_track_need(tmp_path):
    rows = (
        "K1+000.0,,failed,3,\nK1+001.8,up,failed,1,\nK2+000.0,up,joint,,0\nK2+000.0,up,failed,1,\n"
    )
    (tmp_path / "list.csv").write_text("position,track,kind,count,stiffness\n" + rows)
    line = SOUND | {"line": {"defects": tmp_path / "list.csv"}}
    work = " ".join(job["work"] for job in trackgen.plan(line)["jobs"])
    assert "The row at K1+000.0 names no track or route: do its work wherever" in work
    work = " ".join(job["work"] for job in trackgen.plan(line, sleepers=0)["jobs"])
    assert "K2+000.0, so that it is as stiff as whole rail." in work


def test_two_rails_rows_at_one_whole_metre_are_each_replaced_whole(tmp_path):
    rows = "position,rail,kind,count\nK1+000,left,failed,4\nK1+000,right,failed,4\n"
    (tmp_path / "list.csv").write_text(rows)
    (job,) = trackgen.plan(SOUND | {"line": {"defects": tmp_path / "list.csv"}})["jobs"]
    assert "Replace the 4 sleepers from K1+000, left rail." in job["work"]
    assert "Replace the 4 sleepers from K1+000, right rail." in job["work"]


def test_a_range_in_whole_metres_is_replaced_whole_at_its_longest(tmp_path):
    (tmp_path / "list.csv").write_text("from,to,kind\nK1+000,K1+002,failed\n")
    line = SOUND | {"line": {"defects": tmp_path / "list.csv"}}
    assert trackgen.plan(line, sleepers=4)["jobs"] == []
    (job,) = trackgen.plan(line, sleepers=5)["jobs"]
    assert (job["sleepers"], job["fewest"]) == (5, False)
    assert "which may be up to 5." in job["work"]


@pytest.mark.parametrize("second", ["K1+102.0", "K1+101.9"])
def test_rows_that_are_not_whole_spacings_apart_share_no_sleeper(tmp_path, second):
    rows = f"position,kind,count\nK1+100.5,failed,3\n{second},failed,2\n"
    (tmp_path / "list.csv").write_text(rows)
    (job,) = trackgen.plan(SOUND | {"line": {"defects": tmp_path / "list.csv"}})["jobs"]
    assert job["sleepers"] == 5


@pytest.mark.parametrize("boundary", ["K1+100", "K1+101"])
def test_a_range_at_a_change_of_spacing_is_counted_at_the_closer_one(depot, boundary):
    sections = f"from,to,spacing (mm)\nK1+000,{boundary},600\n{boundary},K2+000,545\n"
    sites = depot("position,to,kind\nK1+100.0,K1+103.8,failed\n", sections=sections)
    assert len(sites.repair.item()["replace"]) == 8  # 3.8 m is seven spacings of 545 mm


@pytest.mark.parametrize("row", ["K1+100.6,,failed,2,", "K1+101.2,,hanging,1,5"])
@pytest.mark.parametrize(("sleepers", "tamps"), [(1, 0), (0, 1), (None, None)])
def test_a_row_with_no_track_is_packed_only_with_the_void_round_it(depot, row, sleepers, tamps):
    ceilings = [{"kind": "hanging", "gap": "5 mm", "speed": "20 km/h"}]
    case = {"speed": SOUND["speed"] | {"ceilings": ceilings}}
    text = f"position,track,kind,count,gap (mm)\nK1+100.0,up,hanging,5,3\n{row}\n"
    assert depot(text, case=case).set_index("track").repair[""] is None
    line = SOUND | case | {"line": {"defects": "defects.csv"}}
    jobs = trackgen.plan(line, sleepers=sleepers, tamps=tamps)["jobs"]
    tamped = [void for job in jobs for void in job["tamp"]]
    assert tamped in ([], [[1100.0, 1102.4]])
    assert tamped or (tamps is not None and jobs == [])


@pytest.mark.parametrize(("soft", "failed"), [("K2+000", "K2+002"), ("K2+000.0", "K2+002.0")])
def test_no_new_sleeper_is_left_to_bear_alone_among_soft_ones(depot, soft, failed):
    sites = depot(f"position,kind,count,stiffness\n{soft},soft,7,18\n{failed},failed,1,\n")
    assert len(sites.repair.item()["replace"]) >= 7


def test_a_row_with_no_track_shares_no_new_sleeper_with_a_named_tracks_row(tmp_path):
    rows = "position,track,kind,count\nK1+000.0,down,failed,4\nK1+001.2,,failed,2\n"
    (tmp_path / "list.csv").write_text(rows)
    line = SOUND | {"line": {"defects": tmp_path / "list.csv"}}
    assert trackgen.plan(line, sleepers=1)["jobs"] == []
    assert trackgen.plan(line)["sleepers"] == 6


def test_a_row_in_one_metre_with_a_joint_is_replaced_whole(depot):
    sites = depot("position,kind,count,stiffness\nK1+100,failed,3,\nK1+100,joint,,3000\n")
    assert len(sites.repair.item()["replace"]) == 3


def test_a_tamp_names_every_row_of_its_void(tmp_path):
    rows = "position,kind,count,gap (mm)\nK1+100,hanging,3,4\nK1+102,hanging,3,4\n"
    (tmp_path / "list.csv").write_text(rows)
    (job,) = trackgen.plan(SOUND | {"line": {"defects": tmp_path / "list.csv"}})["jobs"]
    assert "from K1+100, with every hanging sleeper that is listed from K1+102." in job["work"]


def test_an_order_names_the_other_rails_row_that_its_sleepers_repair(tmp_path):
    rows = "position,rail,kind,count\nK1+000.0,left,failed,4\nK1+000.6,right,failed,2\n"
    (tmp_path / "list.csv").write_text(rows)
    (job,) = trackgen.plan(CASE | {"line": {"defects": tmp_path / "list.csv"}})["jobs"]
    assert job["replace"] == [1000.6, 1001.2]
    assert "also for row 3 of the list, at K1+000.6, right rail." in job["work"]


def test_an_order_does_not_say_that_a_track_with_an_unchecked_row_reopens(cli, tmp_path):
    write_line(tmp_path, DEFECTS + "9,,somewhere,down,break,,,\n")
    printed = " ".join(cli("plan", "line.toml", "--sleepers", 2, "--tamps", 1).out.split())
    assert "may keep it CLOSED: down, to freight" in printed
    assert "It reopens" not in printed


def test_what_stays_names_its_track_where_the_rows_differ_in_it(tmp_path):
    rows = "K1+100.0,down,failed,3\nK1+101.8,,failed,2\nK1+099.4,up,failed,1\n"
    (tmp_path / "list.csv").write_text("position,track,kind,count\n" + rows)
    jobs = trackgen.plan(CASE | {"line": {"defects": tmp_path / "list.csv"}})["jobs"]
    assert "1 failed, at K1+100.0 (track: down)" in " ".join(job["work"] for job in jobs)


@pytest.mark.parametrize(
    ("second", "place"), [("K1+000.2,both", "K1+000.2, so"), ("K1+000.4,left", "K1+000.4, left")]
)
def test_an_order_names_each_of_two_breaks_at_one_place(tmp_path, second, place):
    (tmp_path / "list.csv").write_text(f"position,rail,kind\nK1+000.2,left,break\n{second},break\n")
    (job,) = trackgen.plan(CASE | {"line": {"defects": tmp_path / "list.csv"}})["jobs"]
    assert "BROKEN RAIL at K1+000.2, left rail" in job["work"]
    assert f"BROKEN RAIL at {place}" in job["work"]
