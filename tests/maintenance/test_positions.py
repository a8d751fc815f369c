"""Positions as registers write them. A mile is 1,609.344 m: 80 chains, or 1,760 yards."""

import pytest

from trackgen.errors import InputError
from trackgen.maintenance.lists.positions import read_position


@pytest.mark.parametrize(
    ("text", "system", "metres"),
    [
        ("K12+345.6", None, 12_345.6),
        ("DK12+345.6", None, 12_345.6),
        ("012+345", None, 12_345),
        ("12,3 + 45", None, 12_345),
        ("Ｋ１２＋３４５", None, 12_345),
        ("PK 12+345,6", None, 12_345.6),
        ("K12+34", None, 12_034),
        ("12 km 345 m", None, 12_345),
        ("12公里345米", None, 12_345),
        ("000-111", None, -111),
        ("-K0+111", None, -111),
        ("12.345 km", None, 12_345),
        ("km 12,345", None, 12_345),
        ("12 345 m", None, 12_345),
        ("13M 16ch", None, 21_243.3),
        ("13m16c", None, 21_243.3),
        ("86M 0007y", None, 138_410.0),
        ("MP 123.45", None, 198_673.5),
        ("123.45 miles", "miles.chains", 198_673.5),
        ("12+34.5", "stations", 376.3),
        ("0.18", "miles.chains", 362.1),
        ("0.0396", "miles.yards", 362.1),
        ("0.1", "miles.chains", 201.2),  # 0.10, after a spreadsheet has dropped its zero
        ("13+16", "miles.chains", 21_243.3),
        ("12+34", "km", 12_034),
        ("12.34", "km", 12_340),
        ("12.345", "m", 12.345),
        ("12.5", "miles", 20_116.8),
        ("-0.111", "km", -111),
        ("K12+345", "miles", 12_345),
        ("K12+345", "stations", 12_345),
    ],
)
def test_each_form_gives_its_metres(text, system, metres):
    assert read_position(text, system) == pytest.approx(metres, abs=0.05)


@pytest.mark.parametrize(
    ("text", "system", "advice"),
    [
        ("12+34", None, 'positions = "stations" if .* positions = "km" if'),
        ("12+34", "m", 'positions = "stations"'),
        ("12.34", None, 'positions = "km", "m", "miles", "miles.chains" or "miles.yards"'),
        ("97/5", "km", "pole, which cannot be measured"),
        ("K12+1050", None, "break of chainage"),
        ("12,3 + 145", None, "100 m or more past its post"),
        ("13M 80ch", None, "a mile has only 80"),
        ("12.85", "miles.chains", "has 85 chains"),
        ("12.18", "miles.yards", "has 1800 yards"),
        ("12+345", "stations", "two digits of feet"),
        ("1234", "stations", "not a station"),
        ("MP 12+345", None, "what follows the plus"),
        ("13M", None, "13 miles or 13 metres"),
        ("13m", "miles.chains", "13 miles or 13 metres"),
        ("12,345 m", None, "may be 12.345 or 12345"),
        ("1e999", "km", "check its unit"),
        ("1e999", "miles.yards", "check its unit"),
        ("12-111", "km", "not a position"),
        ("12 kN", None, "not a position"),
        ("nan", "m", "not a position"),
        ("", None, "not a position"),
    ],
)
def test_a_doubtful_position_is_refused(text, system, advice):
    with pytest.raises(InputError, match=advice):
        read_position(text, system)


def test_one_place_gives_one_number_however_it_is_written():
    forms = ["K11+401.2", "11.4012 km", "11401.2 m", "11,4+01,2"]
    assert {read_position(text, None) for text in forms} == {11_401.2}
