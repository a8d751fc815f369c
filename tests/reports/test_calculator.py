"""The calculator, recalculated by LibreOffice with other inputs."""

import re
import zipfile

import numpy as np
import openpyxl
import pytest
from support import assert_close, column, libreoffice, pdf_pages

import trackgen

TWELVE = {
    "wheel_positions": (1.37 * np.arange(12) ** 1.1).tolist(),
    "wheel_loads": [*range(80, 92)],
}
GOOD = {
    "usual": {"stiffness": 33, "spacing": 545, "soft_ratio": 0.4, "lookup_x": -0.37, **TWELVE},
    "softest": {"stiffness": 0.072, "lookup_K": 1e-4, "lookup_x": 17.3, **TWELVE},
    "six": {"rail_EI": 1000, "spacing": 1000, "stiffness": 144, "lookup_K": 6, "lookup_x": 1.5},
    "stiffest": {"stiffness": 7e8, "lookup_K": 1e6, "lookup_x": 0.2, "soft_ratio": 0.5},
    "gaps": {"wheel_positions": [900, None, -1.1, 0], "wheel_loads": [50, None, 120, 110]},
}
BAD = {
    "blank": ({"spacing": None}, "Sleeper spacing L: enter a number"),
    "text": ({"stiffness": "sixty"}, "Stiffness D of one rail seat: enter a number"),
    "negative": ({"rail_EI": -1}, "Bending stiffness EI: enter a number"),
    "K": ({"stiffness": 0.001}, "K is outside"),
    "half a wheel": ({"wheel_loads": [125, None]}, "Each wheel needs"),
    "no wheel": ({"wheel_loads": [None] * 2, "wheel_positions": [None] * 2}, "at least one wheel"),
    "no such rail": ({"rail": "XYZ"}, "Pick the rail"),
}
PICKED = {"rail": "CN60", "vehicle": "DF4", "rail_EI": None, "dynamic_factor": 1.5}


def cells(book, name):
    ((sheet, where),) = book.defined_names[name].destinations
    found = book[sheet][where]
    return [row[0] for row in found] if isinstance(found, tuple) else [found]


def value(book, name):
    return cells(book, name)[0].value


@pytest.fixture(scope="module")
def recalculated(office, tmp_path_factory):
    folder = tmp_path_factory.mktemp("calculator")
    changes = GOOD | {name: change for name, (change, _) in BAD.items()} | {"picked": PICKED}
    for name, change in changes.items():
        book = openpyxl.load_workbook(office / "en/calculator.xlsx")
        for key, given in change.items():
            given = given if isinstance(given, list) else [given]
            for cell, each in zip(cells(book, key), given, strict=False):
                cell.value = each
        book.save(folder / f"{name}.xlsx")
    libreoffice(list(folder.glob("*.xlsx")), "xlsx", folder / "out")
    return lambda name: openpyxl.load_workbook(folder / f"out/{name}.xlsx", data_only=True)


def assert_results(book, EI, at, loads):
    L, D, mu = value(book, "spacing") / 1e3, value(book, "stiffness"), value(book, "soft_ratio")
    K = 1e3 * D * L**3 / (24 * EI)
    x = np.subtract.outer(at, at).ravel() / L

    def largest(table, quantity, shifts=(0,), **axes):
        lines = (column(table, quantity, K=K, x=np.clip(x + s, -999, 999), **axes) for s in shifts)
        return max((np.array(loads) @ line.reshape(len(at), -1)).max() for line in lines)

    expected = {
        "K_value": K,
        "moment_midspan": largest("midspan", "M") * L,
        "moment_sleeper": largest("sleeper", "M") * L,
        "reaction": largest("sleeper", "R"),
        "deflection": largest("sleeper", "R") / D,
        "soft_moment": largest("soft-sleeper", "M", mu=mu) * L,
        "soft_deflection": largest("soft-sleeper", "y", mu=mu) / D,
        "soft_reaction": largest("soft-sleeper", "R", mu=mu),
    }
    next_ones = [largest("soft-sleeper", "R_next", [1], mu=mu)]
    x = -x  # the soft sleeper may lie on either side
    next_ones.append(largest("soft-sleeper", "R_next", [1], mu=mu))
    expected["soft_reaction_next"] = max(next_ones)
    for name, result in expected.items():
        assert value(book, name) == pytest.approx(result, rel=1e-9, abs=1e-14), name
    assert not value(book, "message")


@pytest.mark.parametrize("name", GOOD)
def test_results_equal_the_librarys(recalculated, name):
    book = recalculated(name)
    at, loads = (
        [cell.value for cell in cells(book, f"wheel_{part}") if cell.value is not None]
        for part in ("positions", "loads")
    )
    assert_results(book, value(book, "rail_EI"), at, loads)
    for table in ("midspan", "sleeper"):
        exact = trackgen.table(table, K=value(book, "lookup_K"), x=value(book, "lookup_x"))
        for quantity in exact.columns[2:]:
            assert_close(value(book, f"lookup_{table}_{quantity}"), exact[quantity], 1e-9)
    for letter, total in (("F", "moment_midspan"), ("G", "reaction")):
        shares = [book.active[f"{letter}{cell.row}"].value for cell in cells(book, "wheel_loads")]
        assert_close(sum(filter(None, shares)), value(book, total), 1e-9)


def test_a_rail_and_a_vehicle_from_the_lists(recalculated):
    book = recalculated("picked")
    assert_results(book, 210e6 * 3217e-8, [0, 1.8, 3.6, 12, 13.8, 15.6], [112.8] * 6)
    (stress,) = cells(book, "stress_foot")
    assert_close(stress.value, value(book, "moment_midspan") / 0.396, 1e-12)
    assert_close(stress.offset(0, 1).value, 1.5 * stress.value, 1e-12)


@pytest.mark.parametrize("name", BAD)
def test_a_wrong_input_gives_a_message_and_no_number(recalculated, name):
    book = recalculated(name)
    assert BAD[name][1] in value(book, "message")
    assert {value(book, key) for key in ("K_value", "reaction", "soft_moment")} == {"–"}
    assert not [c for sheet in book for row in sheet.rows for c in row if c.data_type == "e"]


@pytest.mark.parametrize("language", ["en", "zh"])
def test_results_are_stored_and_it_prints_on_one_page(office, language, tmp_path):
    path = office / language / "calculator.xlsx"
    book = openpyxl.load_workbook(path, data_only=True)
    assert_results(book, 6379.8, [0, 1.8], [125, 125])
    libreoffice([path], "pdf", tmp_path)
    first = pdf_pages(tmp_path / "calculator.pdf")[0]
    assert f"{value(book, 'reaction'):.2f}" in first
    assert "trackgen check" in first  # the last note


def test_it_needs_nothing_newer_than_excel_2016(office):
    path = office / "en/calculator.xlsx"
    book = openpyxl.load_workbook(path)
    formulas = [c.value for sheet in book for row in sheet.rows for c in row if c.data_type == "f"]
    known = """ABS AND COS EXP IF IFERROR INDEX INT ISBLANK ISNUMBER MATCH MAX MIN SIN SQRT
        SUMPRODUCT"""
    assert set(re.findall(r"([A-Z.]+)\(", " ".join(formulas))) <= set(known.split())
    assert max(map(len, formulas)) < 8192
    assert len({name.lower() for name in book.defined_names}) == len(book.defined_names)
    chart = zipfile.ZipFile(path).read("xl/charts/chart1.xml").decode()
    assert "<scatterStyle" in chart
    assert re.search('<legend>.*<overlay val="0" ?/>.*</legend>', chart)
    assert {cells(book, name)[0].number_format for name in ("rail", "vehicle")} == {"@"}
