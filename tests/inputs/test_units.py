import pytest

from trackgen import InputError
from trackgen.design import dynamic
from trackgen.inputs import units

G, INCH, POUND = 9.80665, 0.0254, 4.4482216152605  # by definition


@pytest.mark.parametrize(
    ("measure", "text", "SI"),
    [
        (units.SPACING, "600mm", 0.6),
        (units.SPACING, "19.5 in", 19.5 * INCH),
        (units.SPACING, "1667 sleepers/km", 1000 / 1667),
        (units.SPACING, "1760 根/公里", 1000 / 1760),
        (units.SPACING, "3250 ties per mile", 1609.344 / 3250),
        (units.LOAD, "25 t", 25e3 * G),
        (units.LOAD, "71.5 kips", 71.5e3 * POUND),
        (units.LOAD, "１２５ KN", 125e3),
        (units.STIFFNESS, "30000 kgf/cm", 3e6 * G),
        (units.STIFFNESS, "200 kip/in", 2e5 * POUND / INCH),
        (units.STIFFNESS, "60 MN/m", 6e7),
        (units.RIGIDITY, "6380 kN·m²", 6.38e6),
        (units.SECOND_MOMENT, "87.9 in4", 87.9 * INCH**4),
        (units.JOINT_STIFFNESS, "3000 kNm/rad", 3e6),
        (units.STRESS, "25 ksi", 25e3 * POUND / INCH**2),
        (units.SPEED, "60 mph", 26.8224),
    ],
)
def test_a_value_in_any_usual_unit(measure, text, SI):
    assert measure.read(text) == pytest.approx(SI, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (125, "has no unit"),
        ("125 mm", "'mm' is not a unit of a load"),
        ("12,5 kN", "with a decimal point"),
        ("25 tons", "may be metric, short or long"),
        ("1 kN**9**9**9", "is not a known unit"),
    ],
)
def test_a_refusal_gives_an_example(text, cause):
    with pytest.raises(InputError, match=f'{cause}.*as in "125 kN"'):
        units.LOAD.read(text)


def test_dynamic_factors():
    assert dynamic.eisenmann(40 / 3.6, t=2, s=0.1) == pytest.approx(1.2)
    assert dynamic.chinese(100 / 3.6, "diesel", 0.05) == pytest.approx(1 + 0.4 + 0.1)
    radii = [None, 800, 799, 500, 400, 300]
    assert list(map(dynamic.chinese_stress_factor, radii)) == [1.25, 1.45, 1.6, 1.7, 1.8, 2]
    with pytest.raises(InputError, match="160 km/h is out of range"):
        dynamic.chinese(160 / 3.6, "electric", 0)
