"""What a build says about its cases, on a busy night and on an idle one."""

import json

import pandas as pd
import pytest

TRACK = 'track = { rail = "60E1", spacing = "600 mm", stiffness = "60 kN/mm" }\n'
LM71 = 'train = { vehicle = "LM71" }\n'
CASES = {
    "over": LM71 + 'limits = { stress = "40 MPa" }',
    "pin": LM71 + 'defect = [{ kind = "break", at = "0.6 m" }]\nlimits = { stress = "120 MPa" }',
    "fine": LM71 + 'limits = { stress = "120 MPa" }',
    "open": LM71,
    # Under this bogie a separate program gives 21.2269 kN·m at rest, so 30 holds up to 68.9 km/h.
    "slow": """title = "=1+2"
        limits = { moment = "30 kN m" }
        [train]
        wheels = [{ at = "0 m", load = "125 kN" }, { at = "1.8 m", load = "125 kN" }]
        dynamic_factor = { method = "chinese", speed = "120 km/h", traction = "electric" }""",
}


@pytest.fixture
def night(cli, tmp_path):
    """Builds an edition of some of the cases."""

    def build(names, *options, format="csv"):
        for name in names:
            (tmp_path / f"{name}.toml").write_text(TRACK + CASES[name], "utf-8")
        (tmp_path / "night.toml").write_text(
            f'formats = ["{format}"]\ncases = {[f"{name}.toml" for name in names]}\n'
            'table = [{ name = "sleeper", K = 0.05, x = 0 }]'
        )
        return cli("build", "night.toml", "-o", "out", *options)

    return build


def test_a_quiet_build_names_every_case_that_does_not_plainly_hold(night, tmp_path):
    result = night(["over", "pin", "fine", "open"], "-q", format="html")
    assert (result.status, result.out) == (0, "")
    assert "case over: Verdict: EXCEEDED" in result.err
    assert "case pin: Verdict: REVIEW" in result.err
    assert "0 km/h, because the rail is broken" in result.err
    assert "case pin: The break at 0.600 m lies exactly over a sleeper" in result.err
    assert "case open: Verdict: UNCHECKED" in result.err
    assert "case fine" not in result.err

    pages = [path.read_text("utf-8") for path in tmp_path.glob("out/en/*.html")]
    assert any("EXCEEDED" in page and "Caution “break”" in page for page in pages)


def test_an_idle_night_is_quiet_but_its_json_has_every_verdict(night):
    names = ["over", "pin", "fine"]
    busy = json.loads(night(names, "--json").out)
    idle = json.loads(night(names, "--json").out)
    assert (busy["changed"], idle["changed"]) == (True, False)
    assert idle["cases"] == busy["cases"]
    found = [(case["case"], case["verdict"], case["cautions"]) for case in idle["cases"]]
    assert found == [("over", "exceeded", []), ("pin", "review", ["break"]), ("fine", "holds", [])]

    quiet = night(names, "-q")
    assert (quiet.status, quiet.out, quiet.err) == (0, "", "")


@pytest.mark.parametrize(("name", "status"), [("fine", 0), ("over", 1), ("pin", 1), ("open", 1)])
def test_a_strict_build_publishes_and_then_fails(night, tmp_path, name, status):
    assert night([name], "-q", "--strict").status == status
    assert (tmp_path / "out/csv/cases.csv").exists()
    idle = night([name], "-q", "--strict")
    assert idle.status == status
    assert (f"case {name}" in idle.err) == bool(status)


def test_the_summary_as_csv(night, cli, tmp_path):
    night(["slow", "pin", "open"])
    frame = pd.read_csv(tmp_path / "out/csv/cases.csv", index_col="case", keep_default_na=False)
    keys = ["verdict", "governing", "speed_allowed_kmh", "speed_allowed_by", "cautions"]
    assert frame[keys].to_numpy().tolist() == [
        ["exceeded", "moment", "65.0", "moment", ""],
        ["review", "stress", "0.0", "break", "break"],
        ["unchecked", "", "", "", ""],
    ]
    assert float(frame.utilisation["slow"]) == pytest.approx(21.2269 * 1.72 / 30, rel=1e-4)
    assert frame.title["slow"] == "'=1+2"
    assert cli("verify", "out").status == 0
