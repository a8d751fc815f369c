"""What a check prints and plots, against numbers that are found in another way."""

import math
import re
import tomllib
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pint
import pytest
from matplotlib.figure import Figure
from support import AWKWARD, BOGIE, RAILED, ROOT, WHEEL, assert_close, column, pdf_pages

import trackgen
from trackgen.design.check import layers, results, terms
from trackgen.design.check.assessment import assess
from trackgen.design.check.curves import envelope
from trackgen.design.model import defects, dynamic, plausibility, quantities
from trackgen.design.model.case import PARAMETERS
from trackgen.design.model.parameters import parameters_of
from trackgen.design.schema.case_reader import read_case
from trackgen.reports.documents import case_sketch, older_templates
from trackgen.reports.documents.calculation_sheet import calculation_sheet
from trackgen.reports.documents.case_summary import case_summary
from trackgen.reports.documents.verdict_box import highest_speed_sentences
from trackgen.reports.figures import envelopes
from trackgen.reports.layout.amounts import Printer

STARTER = tomllib.loads((ROOT / "templates/editions/case.toml").read_text("utf-8"))
WARM_TRACK = STARTER["track"] | {"temperature_rise": "35 K"}
SI, US = Printer.chosen("en", "si"), Printer.chosen("en", "us")
UNITS = pint.UnitRegistry()
_AMOUNT = r"(\d+\.?\d*) (/?°?[A-Za-z][A-Za-z·/²³]*)"


def _assessed(**case):
    return assess(read_case({"track": RAILED, "train": BOGIE} | case).family.cases())


def _sheet(assessment, printer):
    """The sheet's parts as plain rows and lists, by their names."""
    document = calculation_sheet(assessment, printer)
    return SimpleNamespace(**older_templates.sheet_variables(document))


def _evaluated(printed):
    """A line of the working, worked out by a general library of units."""
    text = printed.replace("tan 35°", f"{math.tan(math.radians(35))}")
    text = re.sub(_AMOUNT, lambda m: f"({m[1]} * unit({m[2]!r}))", text)
    text = re.sub(r"\)([²³])", lambda m: f")**{'²³'.index(m[1]) + 2}", text)
    text = re.sub(r"\|(.*?)\|", r"abs(\1)", text)
    text = text.replace("×", "*").replace("−", "-").replace("^", "**")

    def unit(name):
        return UNITS(re.sub("^/", "1/", name).replace("°F", "degR"))

    return UNITS.Quantity(eval(text, {"unit": unit})).to_base_units()


@pytest.mark.parametrize("printer", [SI, US], ids=["si", "us"])
@pytest.mark.parametrize(
    ("method", "ballast"),
    [
        (STARTER["train"]["dynamic_factor"], "spread"),
        (
            STARTER["train"]["dynamic_factor"] | {"speed": "150 km/h", "unbalanced_cant": "6 cm"},
            "talbot",
        ),
        ({"method": "eisenmann", "speed": "160 km/h", "t": 3, "s": 0.2}, "spread"),
        ({"method": "north-american", "speed": "60 mph", "wheel_diameter": "36 in"}, "talbot"),
    ],
)
def test_every_printed_formula_gives_its_printed_result(method, ballast, printer):
    train = STARTER["train"] | {"dynamic_factor": method}
    case = STARTER | {
        "track": WARM_TRACK,
        "train": train,
        "ballast": {"depth": "0.4 m", "method": ballast},
        "limits": {},
    }
    made = _sheet(_assessed(**case), printer)
    assert len(made.strength) == {"spread": 15, "talbot": 14}[ballast]
    for step in (*made.loading, *made.strength):
        ratio = _evaluated(step.numbers) / _evaluated(step.result)
        assert ratio.to("").magnitude == pytest.approx(1, abs=1e-4), step


def test_the_sheet_gives_the_inputs_as_they_were_typed():
    made = _sheet(_assessed(**STARTER | {"track": WARM_TRACK}), SI)
    facts = {label.rpartition(", ")[2]: fact for label, fact in made.inputs}
    typed = {"L": "600 mm", "D": "60 kN/mm", "D_below": "90 kN/mm", "G": "1.7 kN", "V": "60 km/h"}
    typed |= {"ΔT_drop": "40 K", "ΔT_rise": "35 K", "σ_brake": "10 MPa", "h": "450 mm", "m": "1.6"}
    typed |= {
        "EI": "6379.8 kN·m²",
        "Z_foot": "375.5 cm³",
        "Z_head": "333.6 cm³",
        "κGA": "247.802 MN",
    }
    assert typed.items() <= facts.items()
    assert [fact for label, fact in made.inputs if label == "Defect"] == [
        "Sleeper 0, at 0 m: hanging by 1 mm",
        "Sleeper 3, at 1.8 m: failed",
    ]
    assert made.wheels[1:] == [["1", "0.000", "125.00"], ["2", "1.800", "125.00"]]
    assert any("understates a void" in line for line in made.assumptions)


def test_a_defects_sizes_and_a_result_in_both_systems():
    assessment = _assessed(
        train=WHEEL,
        defect=[
            {"kind": "joint", "at": "-900 in", "stiffness": "20000 kip in/rad"},
            {"kind": "soft", "sleeper": "-40:-38, -30", "stiffness": "100 kip/in"},
            {"kind": "shifted", "sleeper": -50, "by": "2 in"},
            {"kind": "break", "at": "0.3 m"},
        ],
        limits={"moment": "300 kip in", "stress": "20 ksi"},
    )
    made = _sheet(assessment, US)
    assert [fact for _, fact in made.inputs[-4:-1]] == [
        "Joint at −900 in, with a stiffness of 20000 kip·in/rad",
        "Sleepers −40…−38, −30, from −944.882 in: a stiffness of 100 kip/in",
        "Sleeper −50, at −1181.1 in: shifted by 2 in",
    ]
    assert made.limits[1] == ["Moment", "kip·in", "331.9", "300.0", "1.106", "EXCEEDED"]
    assert made.limits[2][1:4] == ["psi", "16304", "20000"]
    assert made.peaks[5][1:4] == ["in", "0.1586", "11.8"]
    assert _sheet(assessment, SI).peaks[2][1:5] == ["kN·m", "−37.50", "0.000", "0.300"]


@pytest.mark.parametrize(("printer", "scales"), [(SI, (1, 1, 1)), (US, (39.37, 8.8507, 0.03937))])
def test_the_plotted_envelopes_pass_through_the_influence_lines(printer, scales):
    assessment = _assessed(train=WHEEL, defect=[{"kind": "failed", "sleeper": 0}])
    figure = Figure()
    envelopes.plot(figure, assessment, envelope(assessment.case, (-12, 12)), printer)
    case = {"K": 60e3 * 0.6**3 / 24 / 6379.8, "count": 1, "x": 0}
    M, y = (column("failed-sleeper", name, **case)[0] * 125 for name in "My")
    for panel, peak in zip(figure.axes, (M * 0.6 * scales[1], y / 60 * scales[2]), strict=True):
        x, values = panel.collections[0].get_paths()[0].vertices.T
        assert_close([values.max(), x[values.argmax()]], [peak, 0], 1e-4)
        assert_close(x.max(), 7.2 * scales[0], 1e-4)
        assert_close(np.ravel(panel.lines[1].get_data()), [0, peak], 1e-4)


def test_the_summary_gives_the_hogging_stress_where_that_governs():
    broken = _assessed(
        train=WHEEL, defect=[{"kind": "break", "at": "0.3 m"}], limits={"stress": "100 MPa"}
    )
    row = {c.heading: c.values[0] for c in case_summary({"a": broken}, SI.words).columns}
    cantilever = 125 * 0.3
    assert row["M_min"] == pytest.approx(-cantilever, rel=1e-4)
    assert row["σ_foot"] == pytest.approx(cantilever / 0.3755, rel=1e-4)
    assert row["σ_head"] == pytest.approx(cantilever / 0.3336, rel=1e-4)
    assert row["Limits"] == "EXCEEDED"


def test_a_speed_in_miles_is_rounded_down():
    """The factor is 1 + V/100 mph, so this limit holds up to 41.39 mph, which is nearer to 41.4."""
    method = {"method": "north-american", "speed": "10 mph", "wheel_diameter": "33 in"}
    limits = {"moment": f"{21.2269 * 1.4139} kN m"}
    assessment = _assessed(train=BOGIE | {"dynamic_factor": method}, limits=limits)
    assert assessment.speed_max / 0.44704 > 41.35
    assert "41.3 mph" in highest_speed_sentences(assessment, US)[0]


@pytest.mark.parametrize(
    ("language", "verdict"), [("en", "Every limit holds"), ("zh", "各项均满足")]
)
def test_the_pdf_is_on_A4_and_keeps_a_users_text(tmp_path, language, verdict):
    trackgen.check(STARTER | {"title": AWKWARD}, sheet=tmp_path / "a.pdf", language=language)
    text = " ".join(pdf_pages(tmp_path / "a.pdf")[0].split())
    assert AWKWARD in text
    assert verdict in text
    assert b"595.2756 841.8898" in (tmp_path / "a.pdf").read_bytes()


def test_an_editions_book_holds_its_sheets(office):
    assert "Highest speed at which every limit holds" in "".join(pdf_pages(office / "en/book.pdf"))


ALL_FORMULAS = (*results.FORMULAS, results.IMPACT, *layers.FORMULAS)


def test_every_declaration_has_its_words():
    of_defects = [each.name for kind in defects.KINDS for each in parameters_of(kind).values()]
    for section, names in {
        "results": [term.name for term in (*results.PEAKS, *ALL_FORMULAS)],
        "limits": results.LIMITS,
        "parameters": PARAMETERS,
        "notices": [f"unusual_{name}" for name in (*plausibility.INPUTS, *of_defects)],
        "defects": [kind.kind for kind in defects.KINDS],
        "methods": [method.method for method in dynamic.METHODS],
    }.items():
        assert not set(names) - SI.words[section].keys(), section


@pytest.mark.parametrize("formula", ALL_FORMULAS, ids=lambda formula: formula.name)
def test_a_formulas_text_names_just_the_terms_that_its_function_takes(formula):
    assert set(terms.named_in(formula.text)) == set(formula.needs)


def test_rewording_a_formula_does_not_change_its_value():
    seat_moment = results.formulas(None)["sleeper_seat"]
    reworded = "(−{load_width} / 8 + {overhang}² / (2 × {bearing})) × {seat_load}"
    values = {"seat_load": 120.91, "overhang": 0.5, "bearing": 0.95, "load_width": 0.15}
    assert replace(seat_moment, text=reworded).evaluate(values) == pytest.approx(13.64, abs=0.005)


def test_an_input_that_is_converted_to_inches_is_rounded():
    made = _sheet(_assessed(defect=[{"kind": "hanging", "sleeper": 0, "gap": "1 mm"}]), US)
    assert made.inputs[-1][1] == "Sleeper 0, at 0 in: hanging by 0.0394 in"


def test_every_printed_unit_has_its_size():
    kinds = [each for each in vars(quantities).values() if isinstance(each, quantities.Quantity)]
    assert len(kinds) > 10
    for unit in (unit for kind in kinds for unit in (kind.si, kind.us) if unit.text):
        assert unit.size == pytest.approx(_evaluated(f"1 {unit.text}").magnitude, rel=1e-12), unit


def test_the_sketch_has_the_wheels_where_the_peak_is_reached():
    """The heavy wheel stands near the failed sleeper, and the light one three spacings on."""
    wheels = [{"at": "0 m", "load": "150 kN"}, {"at": "1.8 m", "load": "50 kN"}]
    assessment = _assessed(train={"wheels": wheels}, defect=[{"kind": "failed", "sleeper": 4}])
    place = assessment.actual.places["moment_max"]
    marks = case_sketch.sketch(assessment.case, (-8, 16), place, SI)
    heavy, light = (mark for mark in marks if mark.kind == "force")
    assert (heavy.label, light.label) == ("150", "50")
    assert (heavy.at, light.at - heavy.at) == (pytest.approx(4, abs=0.2), pytest.approx(3))
    assert [mark.at for mark in marks if mark.kind == "failed"] == [4]
