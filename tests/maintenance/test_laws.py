"""The two laws of a line, tried on seeded random lists.

1. Worse is never faster.
2. What is not understood does not hold.

Each list has many sites, one in each kilometre, so that one run checks them all.
"""

import random
from dataclasses import dataclass, replace

import pytest
from north_branch import SOUND
from valley_line import FREIGHT, PASSENGER

import trackgen
from trackgen import InputError

SPACING = 0.6
COLUMNS = ("position", "to", "track", "rail", "kind", "count", "gap (mm)")
CEILINGS = [
    {"kind": "failed", "count": 3, "speed": "20 km/h"},
    {"kind": "hanging", "count": 6, "speed": "60 km/h"},
]
CASE = {"speed": {"steps": [f"{kmh} km/h" for kmh in range(10, 120, 10)], "ceilings": CEILINGS}}


@dataclass(frozen=True)
class Row:
    """A row of the list. `at` is in m from its site's kilometre."""

    at: float
    kind: str
    count: int
    gap: float | None
    rail: str
    track: str = "up"
    as_range: bool = False

    @property
    def end(self):
        return self.at + (self.count - 1) * SPACING

    def cells(self, km):
        position, to = (f"K{km}+{500 + at:.2f}" for at in (self.at, self.end))
        extent = (to, "") if self.as_range else ("", self.count)
        return [position, extent[0], self.track, self.rail, self.kind, extent[1], self.gap or ""]


def random_row(rng, at):
    rail = rng.choice(["", "", "left", "right", "high", "low"])
    if rng.random() < 0.4:
        return Row(at, "failed", rng.choice([1, 1, 2]), None, rail)
    return Row(at, "hanging", rng.randint(1, 4), rng.choice([1.5, 2, 2.5, 3]), rail)


def random_site(rng):
    """One or two rows, which may touch, and which lie only roughly on sleepers."""
    rows = [random_row(rng, 0.0)]
    if rng.random() < 0.6:
        rows.append(random_row(rng, round(rows[0].end + rng.uniform(0.35, 2.5), 2)))
    return rows


def as_text(table, headings=COLUMNS):
    return "".join(",".join(map(str, row)) + "\n" for row in [headings, *table])


def table_of(sites):
    return [row.cells(km) for km, rows in enumerate(sites, 1) for row in rows]


def speeds_by_km(found):
    return found.groupby(found.from_m // 1000).speed_allowed_kmh.min().to_dict()


def add_at_an_end(rng, rows):
    row = random_row(rng, round(rows[-1].end + rng.uniform(0.35, 6), 2))
    if rng.random() < 0.5:
        row = replace(row, at=round(-row.count * SPACING - rng.uniform(0, 5), 2))
    return [*rows, row]


def lengthen(rng, rows):
    return [*rows[:-1], replace(rows[-1], count=rows[-1].count + rng.randint(1, 3))]


def deepen(rng, rows):
    last = rows[-1]
    return [*rows[:-1], replace(last, gap=last.gap and last.gap + rng.choice([0.5, 1]))]


def report_again(rng, rows):
    return [*rows, replace(rows[-1], at=round(rows[-1].at + rng.uniform(0, 1), 2))]


def blank_a_name(rng, rows):
    return [replace(rows[0], **{rng.choice(["rail", "track"]): ""}), *rows[1:]]


def reorder(rng, rows):
    return rows[::-1]


def split_into_sleepers(rng, rows):
    last = rows[-1]
    places = [round(last.at + number * SPACING, 2) for number in range(last.count)]
    return [*rows[:-1], *(replace(last, at=at, count=1) for at in places)]


def write_as_ranges(rng, rows):
    return [replace(row, as_range=True) for row in rows]


def before_and_after(depot, change, count):
    rng = random.Random(change.__name__)
    sites = [random_site(rng) for _ in range(count)]
    readings = [
        (f"K{km}+{500 + rng.uniform(-8, 12):.1f}", rng.choice([45, 50, 60]))
        for km in range(1, count + 1, 3)
        for _ in range(2)
    ]
    survey = as_text(readings, ("position", "D (kN/mm)"))
    changed = [change(rng, rows) for rows in sites]
    runs = [depot(as_text(table_of(each)), survey=survey, case=CASE) for each in (sites, changed)]
    assert not any(run.attrs["unchecked"] for run in runs)
    before, after = map(speeds_by_km, runs)
    assert len(set(before.values())) > 3
    return [(sites[int(km) - 1], changed[int(km) - 1], before[km], after[km]) for km in before]


@pytest.mark.parametrize("change", [add_at_an_end, lengthen, deepen, report_again, blank_a_name])
def test_worse_is_never_faster(depot, change):
    pairs = before_and_after(depot, change, 18)
    assert [pair for pair in pairs if pair[3] > pair[2]] == []


@pytest.mark.parametrize("change", [reorder, split_into_sleepers, write_as_ranges])
def test_the_same_damage_in_other_words_is_no_faster(depot, change):
    pairs = before_and_after(depot, change, 12)
    assert [pair for pair in pairs if pair[3] > pair[2]] == []


def test_a_joint_never_makes_damage_faster_and_takes_no_caution_away(depot):
    rng = random.Random(0)
    sites = [random_site(rng) for _ in range(10)]
    rows = [[*cells, ""] for cells in table_of(sites)]
    joints = []
    for km, site in enumerate(sites, 1):
        position = f"K{km}+{500 + rng.uniform(-0.6, site[-1].end):.2f}"
        joints.append(
            [position, "", "up", rng.choice(["left", "right", ""]), "joint", "", "", 3000]
        )
    case = CASE | {"limits": {"moment": "50 kN m"}}
    before, after = (
        depot(as_text(table, (*COLUMNS, "stiffness")), case=case) for table in (rows, joints + rows)
    )
    assert all(speeds_by_km(after)[km] <= speed for km, speed in speeds_by_km(before).items())
    assert all("joint-impact" in cautions for cautions in after.cautions)


def test_two_rows_that_can_be_on_one_rail_are_as_slow_as_one_row_of_both(depot):
    names = [("left", "high"), ("left", "low"), ("right", "high"), ("right", "low"), ("left", "")]
    sites = [
        [Row(0, "failed", 1, None, one), Row(0.6, "failed", 1, None, other)] for one, other in names
    ]
    assert depot(as_text(table_of(sites))).speed_allowed_kmh.tolist() == [40] * len(names)


def test_a_site_and_the_rule_agree_on_the_same_damage(depot):
    """At the rule's own values they are equal. Between them, the rule is never the faster."""
    scope = {
        "failed": 2,
        "hanging": 4,
        "gaps": ["2.5 mm", "4 mm"],
        "stiffness": ["25 kN/mm", "45 kN/mm"],
    }
    case = {"speed": {}}
    rule = trackgen.rules(SOUND | case | {"rules": scope})
    cells = list(rule[rule["count"].notna() & (rule.D_kN_per_mm == 25)].itertuples())
    rng = random.Random(0)
    rows, survey = [], []
    for cell in cells:
        gap = cell.gap_mm if cell.kind == "hanging" else None
        for stiffness, less in ((25, 0), (rng.uniform(25, 45), 0), (rng.uniform(25, 45), 0.3)):
            rows.append([Row(0, cell.kind, int(cell.count), gap and gap - less, "")])
            survey.append((f"K{len(rows)}+497", stiffness))
    found = depot(
        as_text(table_of(rows)), survey=as_text(survey, ("position", "D (kN/mm)")), case=case
    )
    speeds = list(speeds_by_km(found).values())
    for number, cell in enumerate(cells):
        own, *between = speeds[3 * number : 3 * number + 3]
        assert own == cell.speed_allowed_kmh
        assert min(between) >= cell.speed_to_next_D_kmh


def misname(rng, table, headings):
    place = rng.randrange(len(headings))
    headings[place] = rng.choice(["Spalte", "col 7", "data", "N", headings[place][::-1]])


def mistype(rng, table, headings):
    row = rng.choice(table)
    place = rng.choice([0, 2, 3, 4])
    text = str(row[place])
    row[place] = rng.choice([text + text[-1:].replace("0", "O"), "#REF!", "?", text[::-1]])


def blank(rng, table, headings):
    rng.choice(table)[rng.choice([0, 2, 3, 4, 6])] = ""


def sort_with_the_headings(rng, table, headings):
    table.insert(rng.randint(1, len(table)), list(headings))
    headings[:] = table.pop(0)


def shift_cells(rng, table, headings):
    row = rng.choice(table)
    row.insert(rng.randrange(len(row)), "")


def cut_off(rng, table, headings):
    del table[-1][rng.randint(1, 6) :]


@pytest.mark.parametrize(
    "slip", [misname, mistype, blank, sort_with_the_headings, shift_cells, cut_off]
)
def test_no_slip_raises_a_speed_in_silence(depot, slip):
    """Each site needs 40 km/h, and would hold if any of its rows or sleepers were lost."""
    sites = [
        [Row(0, "failed", 2, None, "left")],
        [Row(0, "failed", 2, None, "", as_range=True)],
        [Row(0, "failed", 1, None, "left", "down"), Row(0.6, "failed", 1, None, "left", "down")],
        [Row(0, "failed", 1, None, "right"), Row(0.6, "hanging", 1, 5, "right")],
    ]
    rng = random.Random(slip.__name__)
    for _ in range(15):
        rng.shuffle(sites)
        table, headings = table_of(sites), list(COLUMNS)
        slip(rng, table, headings)
        text = as_text(table, headings)
        try:
            found = depot(text.rstrip("\n") if slip is cut_off else text)
        except InputError:
            continue
        is_flagged = found.attrs["unchecked"] or "unread" in found.attrs["cautions"]
        speeds = speeds_by_km(found)
        assert is_flagged or (len(speeds) == len(sites) and max(speeds.values()) <= 40), text


@pytest.mark.parametrize(("behind", "ahead"), [(896, 905), (885, 906)])
def test_a_void_that_grows_toward_a_reading_keeps_the_one_behind_it(depot, behind, ahead):
    survey = as_text([(behind, 100), (ahead, 30)], ("position (m)", "D (kN/mm)"))
    found = []
    for count in (2, 3, 6):
        sites = depot(f"position (m),kind,count,gap (mm)\n900,hanging,{count},2\n", survey=survey)
        found.append(sites.speed_allowed_kmh.item())
    assert found == sorted(found, reverse=True)
    assert found[0] < 120


def test_a_part_that_is_just_at_its_limit_gives_the_speed_that_it_has_alone(depot):
    """At 60 km/h, two of these sleepers use the limit on the seat load to within a millionth."""
    case = {"track": SOUND["track"] | {"stiffness": "100 kN/mm"}}
    rows = "position,kind,count,gap (mm)\nK1+000,hanging,2,2\nK2+000,hanging,3,2\n"
    two, three = speeds_by_km(depot(rows, case=case)).values()
    assert three <= two


@pytest.mark.parametrize("nearer", ["K1+000,,left,70", "K1+000,up,,70"])
def test_a_reading_that_may_belong_elsewhere_hides_none_that_names_its_place(depot, nearer):
    defect = "position,track,rail,kind,count\nK1+000,up,left,failed,1\n"
    own = "position,track,rail,D (kN/mm)\nK1+002,up,left,25\n"
    for survey in (own, f"{own}{nearer}\n"):
        assert depot(defect, survey=survey).speed_allowed_kmh.item() == 80


def test_a_row_that_repeats_a_curves_radius_does_not_end_its_cant(depot):
    defect = "position,kind,count\nK1+200,failed,1\n"
    curve = "from,radius (m),unbalanced cant (mm)\nK1+000,900,110\n"
    once, twice = (depot(defect, sections=each) for each in (curve, f"{curve}K1+100,900,\n"))
    assert twice.utilisation.item() == once.utilisation.item() > 1


def test_a_further_train_never_raises_a_speed_that_a_restricted_train_had(depot):
    rng = random.Random(1)
    text = as_text(table_of([random_site(rng) for _ in range(14)]))
    alone = depot(text, case=CASE | {"train": [FREIGHT]}).set_index("from_m")
    both = depot(text, case=CASE | {"train": [PASSENGER, FREIGHT]}).set_index("from_m")
    restricted = alone.speed_allowed_by.notna()
    assert 0 < restricted.sum() < len(alone)
    for start, site in alone.iterrows():
        assert both.trains[start]["freight"] == site.trains["freight"]
        assert not restricted[start] or both.speed_allowed_kmh[start] <= site.speed_allowed_kmh


@pytest.mark.parametrize(("load", "gap"), [(45, 12), (60, 20)])
def test_a_longer_deep_void_is_never_faster_under_a_light_wheel(depot, load, gap):
    wheels = [{"at": "0 m", "load": f"{load} kN"}, {"at": "1.8 m", "load": f"{load} kN"}]
    case = {
        "track": SOUND["track"] | {"spacing": "500 mm", "stiffness": "100 kN/mm"},
        "train": SOUND["train"] | {"wheels": wheels},
        "limits": {"moment": "55 kN m", "reaction": "135 kN"},
        "speed": {},
    }
    rows = "".join(f"K{count}+000,hanging,{count},{gap}\n" for count in range(8, 15))
    sites = depot(f"position,kind,count,gap (mm)\n{rows}", case=case).sort_values("from_m")
    assert sites.speed_allowed_kmh.is_monotonic_decreasing
    assert sites.speed_allowed_kmh.min() < 120
