"""One train and one survey, each written in many ways: the same result, or a refusal."""

import csv
import io

import numpy as np
import openpyxl

from trackgen import InputError
from trackgen.design.schema.axle_list import read_axles
from trackgen.design.stiffness.survey import read_deflections
from trackgen.inputs.options import Options

POUND = 4.4482216152605  # N, by definition
LENGTHS = {"m": 1, "mm": 1e-3, "cm": 1e-2, "ft": 0.3048, "in": 0.0254, "米": 1, "Metres": 1}
SMALL = {"mm": 1e-3, "µm": 1e-6, "mils": 25.4e-6, "in": 0.0254, "毫米": 1e-3}
FORCES = {"kN": 1e3, "N": 1, "t": 9806.65, "Kg": 9.80665, "kips": 1e3 * POUND, "千牛": 1e3}
LOADS = {"axle load": 2, "Wheel Load": 1, "轴重": 2, "wheel_load": 1}
FORMS = 400


def pick(random, choices):
    return list(choices)[random.integers(len(choices))]


def quantity(random, names, units, values):
    """A heading and its cells. `names` and `units` give the factor of each."""
    name, unit = pick(random, names), pick(random, units)
    heading = pick(random, ["{} ({})", "{}[{}]", "{}（{}）", "{} {}"]).format(name, unit)
    return [heading, *(value * names[name] / units[unit] for value in values)]


def save(random, columns, path):
    """Write the columns in any order, with any marks, and perhaps a row of totals."""
    if random.random() < 0.2:
        columns = [[*column, sum(column[1:])] for column in columns]
        labels = ["note", *[""] * (len(columns[0]) - 2), pick(random, ["Total", "合计", "SUM:"])]
        columns.append(labels)
    rows = list(zip(*(columns[n] for n in random.permutation(len(columns))), strict=True))
    delimiter = pick(random, [",", ";", "\t", "|", "spaces", "xlsx"])
    if delimiter == "xlsx":
        book = openpyxl.Workbook()
        for row in [["A title"], *rows]:
            book.active.append(row)
        book.save(path)
        return
    style = pick(random, ["{:.3f}", "{:.6g}", "{:,.3f}", "{:.5e}", "{:.4f}"])
    marks = str.maketrans(".,", pick(random, [".,", ",."]))
    rows = [
        [c if isinstance(c, str) else style.format(c).translate(marks) for c in r] for r in rows
    ]
    text = io.StringIO(newline="")
    if delimiter == "spaces":
        text.writelines("   ".join(row) + "\n" for row in rows)
    else:
        csv.writer(text, delimiter=delimiter).writerows(rows)
    path.write_bytes(text.getvalue().encode(pick(random, ["utf-8", "utf-8-sig", "utf-16"])))


def share_read(attempt):
    """Try every form. Return the share that was not refused."""
    read = 0
    for seed in range(FORMS):
        try:
            attempt(np.random.default_rng(seed))
            read += 1
        except InputError:
            continue
    return read / FORMS


def test_a_train(tmp_path):
    positions, loads = np.array([0, 2.4, 4.2, 11.25]), np.array([100e3, 112.5e3, 125e3, 90e3])

    def attempt(random):
        place = quantity(random, {"position": 1, "位置": 1}, LENGTHS, positions)
        if random.random() < 0.4:
            gaps = pick(random, [np.diff(positions, prepend=0), np.diff(positions, append=11.25)])
            place = quantity(random, {"axle spacing": 1, "轴距": 1}, LENGTHS, gaps)
        save(random, [place, quantity(random, LOADS, FORCES, loads)], tmp_path / "axles")
        wheels = read_axles(tmp_path / "axles", Options(), []).wheels
        np.testing.assert_allclose(wheels, np.column_stack([positions, loads]), 3e-4)

    assert share_read(attempt) > 0.65


def test_a_survey(tmp_path):
    loads, deflections = np.array([110e3, 98.5e3, 125e3]), np.array([1.016, 2.032, 1.27]) / 1e3

    def attempt(random):
        sign = pick(random, [1, -1])
        names = {"deflection": sign, "Rail displacement": sign, "挠度": sign}
        columns = [
            quantity(random, LOADS, FORCES, loads),
            quantity(random, names, SMALL, deflections),
        ]
        save(random, columns, tmp_path / "survey")
        found = [
            (r.load, r.deflection) for r in read_deflections(tmp_path / "survey", {}, Options(), [])
        ]
        np.testing.assert_allclose(found, np.column_stack([loads, deflections]), 3e-4)

    assert share_read(attempt) > 0.6
