import pytest
from support import BOGIE

from trackgen.design.check.assessment import assess
from trackgen.design.check.case import read_case
from trackgen.reports.layout import calculation
from trackgen.reports.text import words

WORDS = words.load("en")


def broken(at):
    return assess(
        read_case(
            {
                "track": {"rail": "60E1", "spacing": "600 mm", "stiffness": "60 kN/mm"},
                "train": {"wheels": BOGIE["wheels"][:1]},
                "defect": [{"kind": "break", "at": at}],
                "limits": {"stress": "100 MPa"},
            }
        )
    )


def test_the_summary_gives_the_hogging_stress_where_that_governs():
    row = {c.heading: c.values[0] for c in calculation.summary({"a": broken("0.3 m")}, WORDS)}
    cantilever = 125 * 0.3
    assert row["σ_foot"] == pytest.approx(cantilever / 0.3755, rel=1e-4)
    assert row["σ_head"] == pytest.approx(cantilever / 0.3336, rel=1e-4)
    assert row["Limits"] == "EXCEEDED"


@pytest.mark.parametrize(("at", "warned"), [("1.8 m", True), ("1.801 m", False)])
def test_a_break_right_over_a_sleeper_gets_a_warning(at, warned):
    assert (
        any("acts as a pin" in text for text in calculation.warnings(broken(at), WORDS)) == warned
    )
