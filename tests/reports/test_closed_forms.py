"""The formulas that the book typesets, read as a reader would and set against the solver."""

import math
import re

import numpy as np
import pytest
from support import assert_close, column, pdf_pages

from trackgen.reports.guide.closed_forms import SECTIONS

FUNCTIONS = {name: getattr(math, name) for name in ("sqrt", "tanh", "sinh", "cosh")}
TOKEN = r"[A-Za-z]+_?|\d+|>=|\S"
SPANS = [(1, 1), (2, 1), (3, 2), (5, 1), (5, 3), (5, 5), (9, 4)]
ETA = 0.3


def evaluate(source, known):
    """Typst's mathematics: a space multiplies, ^ is a power, and u_k is a function of k."""
    python, ends_operand, subscript = "", False, False
    for token in re.findall(TOKEN, source):
        operand = token[0].isalnum()
        if ends_operand and (operand or token == "("):
            python += "*"
        python += f"({token})" if subscript and operand else token.replace("^", "**")
        subscript = token.endswith("_")
        ends_operand = (operand or token == ")") and not subscript and token not in FUNCTIONS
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
