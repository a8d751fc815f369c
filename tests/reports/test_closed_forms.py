"""The formulas that the book typesets, read as a reader would and set against the solver."""

import math
import re

import numpy as np
import pytest
from support import assert_close, column, pdf_pages

from trackgen.reference import beams
from trackgen.reports.guide.closed_forms import SECTIONS
from trackgen.reports.guide.dynamic_factors import factor_table
from trackgen.reports.guide.theory import INTRODUCTION
from trackgen.reports.text import words

FUNCTIONS = {name: getattr(math, name) for name in ("sqrt", "tanh", "sinh", "cosh")}
FUNCTIONS |= {"min": min, "max": max}
TOKEN = r"[A-Za-z]+_?|[\d.]+|>=|\S"
SPANS = [(1, 1), (2, 1), (3, 2), (5, 1), (5, 3), (5, 5), (9, 4)]
ETA = 0.3


def evaluate(source, known):
    """Typst's mathematics: a space multiplies, ^ is a power, and u_k is a function of k."""
    python = ""
    after_operand = False
    in_subscript = False
    for token in re.findall(TOKEN, source):
        is_operand = token[0].isalnum()
        if after_operand and (is_operand or token == "("):
            python += "*"
        if in_subscript and is_operand:
            python += f"({token})"
        else:
            python += token.replace("^", "**")
        in_subscript = token.endswith("_")
        takes_arguments = in_subscript or token in FUNCTIONS
        after_operand = (is_operand or token == ")") and not takes_arguments
    return eval(python, {**FUNCTIONS, **known})


def defined(formulas, **known):
    for left, right, _ in formulas:
        if left.endswith("_k"):
            known[left[:-1]] = lambda k, right=right: evaluate(right, {**known, "k": k})
        else:
            known[left] = evaluate(right, known)
    return known


def printed(section, row, symbol, supports, **known):
    """The values of one symbol of a row, each by the formula whose range holds its support."""
    known = defined(SECTIONS[section].definitions, **known)
    formulas = [each for each in SECTIONS[section].rows[row].formulas if each.left == symbol]
    values = []
    for r in supports:
        (holding,) = (f for f in formulas if not f.when or evaluate(f.when, {**known, "r": r}))
        values.append(evaluate(holding.right, {**known, "r": r}))
    return values


def terms(load):
    loads = defined(SECTIONS["loads"].rows[load].formulas, eta=ETA)
    return defined(SECTIONS["moments"].definitions, **loads)


def solved(value, n, ends, load, loaded):
    return column("beam-supports", value, spans=n, ends=ends, load=load, loaded=loaded, eta=ETA)


@pytest.mark.parametrize("load", SECTIONS["loads"].rows)
@pytest.mark.parametrize("ends", ["infinite", "simple", "fixed"])
def test_one_loaded_span(load, ends):
    for n, j in SPANS:
        known, supports = {**terms(load), "n": n, "j": j}, range(n + 1)
        moments = printed("moments", ends, "M_r", supports, **known)
        assert_close(moments, solved("M", n, ends, load, str(j)), 1e-12, 1)
        if ends == "simple":
            rotations = printed("rotations", "one_span", "theta_r", supports, **known)
            assert_close(rotations, solved("slope", n, ends, load, str(j)), 1e-12, 1)


@pytest.mark.parametrize("load", ["pair", "uniform", "thermal"])
@pytest.mark.parametrize("n", [1, 2, 5, 8])
def test_every_span_loaded(load, n):
    for section, row, symbol, value, ends in (
        ("moments", "simple_all", "M_r", "M", "simple"),
        ("moments", "fixed_all", "M_r", "M", "fixed"),
        ("rotations", "all_spans", "theta_r", "slope", "simple"),
    ):
        found = printed(section, row, symbol, range(n + 1), **terms(load), n=n)
        assert_close(found, solved(value, n, ends, load, "all"), 1e-12, 1)


@pytest.mark.parametrize("ends", ["simple", "fixed"])
@pytest.mark.parametrize("n", [1, 2, 5, 8])
def test_one_triangle_over_the_whole_beam(ends, n):
    beam = {"K": math.inf, "spans": n, "ends": ends, "load": "triangular", "loaded": "all"}
    expected = [beams.supports({**beam, "eta": 0, "support": r})["M"] for r in range(n + 1)]
    found = printed("moments", f"{ends}_triangle", "M_r", range(n + 1), n=n)
    assert_close(found, expected, 1e-12, 1)


@pytest.mark.parametrize("n", [1, 2, 5, 8])
def test_a_moment_at_the_end(n):
    known = {**terms("uniform"), "n": n}
    for symbol, value in (("M_r", "M"), ("theta_r", "slope")):
        found = printed("rotations", "end_moment", symbol, range(n + 1), **known)
        assert_close(found, solved(value, n, "simple", "end-moment", "all"), 1e-12)
    stiffness = printed("rotations", "end_moment", "S", [0], **known)
    assert_close(stiffness, column("end-stiffness", "S", spans=n), 1e-12)


@pytest.mark.parametrize(("z", "mu"), [(0.5, 0.1), (3, 0.4), (10, 0.7), (2, 1)])
@pytest.mark.parametrize(("n", "j"), [*SPANS[1:], (math.inf, 4)])
def test_uniform_torque(z, mu, n, j):
    row, supports = ("endless", range(8)) if n == math.inf else ("finite", range(n + 1))
    known = {"z": z, "mu": mu, "n": n, "j": j}
    girder = {"lambda_l": z, "mu": mu, "spans": n, "loaded": j, "load": "uniform"}
    B = printed("torsion", row, "B_r", supports, **known)
    assert_close(B, column("torsion", "B", x=np.array(supports) - j + 1, **girder), 1e-11)

    bimoment, twist = SECTIONS["torsion"].rows["mid_span"].formulas
    middle = evaluate(bimoment.right, {**known, "B_": B.__getitem__})
    at = dict(enumerate(B)) | {"m": middle}
    turned = evaluate(twist.right, {**known, "B_": at.get, "m": "m"})
    assert_close(middle, column("torsion", "B", x=0.5, **girder), 1e-11)
    assert_close(turned, column("torsion", "twist", x=0.5, **girder), 1e-11)


def test_the_book_has_each_section(standard):
    text = "".join(pdf_pages(standard / "en/book.pdf")[-5:])
    for title in (
        "The load terms",
        "Moments over the supports",
        "Rotations and end",
        "uniform torque",
    ):
        assert title in text


@pytest.mark.parametrize(
    ("label", "formula", "known"),
    [
        ("Eisenmann, t = 3, s = 0.1", "eisenmann", {"t": 3, "s": 0.1}),
        ("Eisenmann, t = 3, s = 0.2", "eisenmann", {"t": 3, "s": 0.2}),
        ("Eisenmann, t = 3, s = 0.3", "eisenmann", {"t": 3, "s": 0.3}),
        ("Chinese, diesel", "chinese", {"a": 0.4, "Delta": 1, "h": 0}),
        ("Chinese, electric", "chinese", {"a": 0.6, "Delta": 1, "h": 0}),
        ("North American, d = 36 in", "north_american", {"d": 36}),
    ],
)
def test_the_printed_dynamic_factors_follow_from_the_printed_formulas(label, formula, known):
    rows = {row[0]: row[1:] for row in factor_table(words.load("en"))}
    (source,) = INTRODUCTION[formula]
    for speed, cell in zip(map(float, rows["Speed (km/h)"]), rows[label], strict=True):
        if formula == "chinese" and speed > 160:
            assert cell == "–"
            continue
        V = speed / 1.609344 if formula == "north_american" else speed
        expected = evaluate(source.removeprefix("phi = "), {**known, "V": V})
        assert float(cell) == pytest.approx(expected, abs=0.005)
