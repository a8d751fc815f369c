"""Closed forms for any number of spans, in Typst's notation.

Their words are under [formulas], and under [whole_beam] for a load that spreads over all spans.

A test evaluates these very expressions against the solver. So they keep to what it can read:
products by spaces, and functions with brackets.
"""

import math
from typing import NamedTuple

from trackgen.reports.guide.handbook import Handbook
from trackgen.reports.layout import sketches
from trackgen.reports.text.words import Words
from trackgen.tables.beams import sketches as beams
from trackgen.tables.bridges import box_girders
from trackgen.tables.catalogue import GROUPS
from trackgen.tables.sketch import Mark, Sketch

_SKETCH_WIDTH = 280
_DRAWN_ETA = 0.3  # where the sketches put a point load in its span


class Equation(NamedTuple):
    """An equation `left` = `right`, which holds for the supports r of the range `when`."""

    left: str
    right: str
    when: str = ""

    @property
    def source(self) -> str:
        """The equation as it is typeset."""
        if self.when:
            return f"{self.left} = {self.right} quad ({self.when})"
        return f"{self.left} = {self.right}"


class SolvedCase(NamedTuple):
    """A beam and its load, as a sketch, with the formulas that solve it."""

    sketch: Sketch
    formulas: tuple[Equation, ...]


class Section(NamedTuple):
    """Cases that share some definitions, for an edition that has any of the `tables`."""

    tables: tuple[str, ...]
    definitions: tuple[Equation, ...]
    rows: dict[str, SolvedCase]


def _beam(ends: str, load: str = "point", loaded: str = "3", spans: int = 5) -> Sketch:
    """Sketch a beam on rigid supports, which are numbered 0, j − 1, j and n as in the formulas."""
    case = {"K": math.inf, "spans": spans, "ends": ends, "load": load, "loaded": loaded}
    marks = [mark for mark in beams.beam({**case, "eta": _DRAWN_ETA}) if mark.kind != "number"]
    if spans == 1:
        return marks
    labels = {}
    if ends != "infinite":
        labels = {0: "0", spans: "n"}
    if loaded != "all":
        labels |= {int(loaded) - 1: "j−1", int(loaded): "j"}
    for support, label in labels.items():
        marks.append(Mark("number", support, label=label))
    return marks


def _load_terms(load: str, A: str, B: str) -> SolvedCase:
    """Make the row for a kind of load, whose terms in the three-moment equations are A and B."""
    sketch = _beam("simple", load, loaded="1", spans=1)
    if "eta" in A:
        sketch.append(Mark("below", 0, _DRAWN_ETA, "ηL"))
    return SolvedCase(sketch, (Equation("A", A), Equation("B", B)))


def _one_span(
    symbol: str, series: str, left_term: str, right_term: str, divisor: str
) -> tuple[Equation, ...]:
    """Write a result at the supports to the left of the loaded span j, and to its right.

    Args:
        series: "u" or "v", the sum of powers of the root q that suits the beam's ends.
        left_term: the load's term at support j − 1.
        right_term: that at support j, with its sign.
    """
    to_the_left = f"{series}_r ({left_term} {series}_(n-j+1) {right_term} {series}_(n-j))"
    to_the_right = f"{series}_(n-r) ({left_term} {series}_(j-1) {right_term} {series}_j)"
    sign = "-" if symbol == "M_r" else ""
    return (
        Equation(symbol, f"{sign}({to_the_left}) / ({divisor} u_n)", "r < j"),
        Equation(symbol, f"{sign}({to_the_right}) / ({divisor} u_n)", "r >= j"),
    )


_BEAMS = tuple(table.name for table in GROUPS["beams"])
_ROOT = Equation("q", "sqrt(3) - 2")
_U = Equation("u_k", "q^(-k) - q^k")
_V = Equation("v_k", "q^(-k) + q^k")

SECTIONS = {
    "loads": Section(
        _BEAMS,
        (),
        {
            "point": _load_terms("point", "eta (1 - eta) (2 - eta)", "eta (1 - eta^2)"),
            "pair": _load_terms("pair", "3/2 eta (1 - eta)", "A"),
            "antipair": _load_terms("antipair", "1/2 eta (1 - eta) (1 - 2 eta)", "-A"),
            "uniform": _load_terms("uniform", "1/4", "A"),
            "antiuniform": _load_terms("antiuniform", "1/32", "-A"),
            "triangular": _load_terms("triangular", "7/60", "2/15"),
            "thermal": _load_terms("thermal", "-3", "A"),
        },
    ),
    "moments": Section(
        _BEAMS,
        (_ROOT, _U, _V),
        {
            "infinite": SolvedCase(
                _beam("infinite", spans=3, loaded="2"),
                (
                    Equation("M_r", "-(A + B q) / (2 sqrt(3)) q^(j-1-r)", "r < j"),
                    Equation("M_r", "-(A q + B) / (2 sqrt(3)) q^(r-j)", "r >= j"),
                ),
            ),
            "simple": SolvedCase(_beam("simple"), _one_span("M_r", "u", "A", "+ B", "2 sqrt(3)")),
            "fixed": SolvedCase(_beam("fixed"), _one_span("M_r", "v", "A", "+ B", "2 sqrt(3)")),
            "simple_all": SolvedCase(
                _beam("simple", "uniform", "all"),
                (Equation("M_r", "-A / 3 (1 - (q^r + q^(n-r)) / (1 + q^n))"),),
            ),
            "fixed_all": SolvedCase(_beam("fixed", "uniform", "all"), (Equation("M_r", "-A / 3"),)),
            "simple_triangle": SolvedCase(
                _beam("simple", "triangular", "all"),
                (Equation("M_r", "-1/12 (r / n - u_r / u_n)"),),
            ),
            "fixed_triangle": SolvedCase(
                _beam("fixed", "triangular", "all"),
                (Equation("M_r", "-r / (12 n) - (q^r - q^(n-r)) / (30 sqrt(3) n (1 + q^n))"),),
            ),
        },
    ),
    "rotations": Section(
        _BEAMS,
        (Equation("a", "(2 A - B) / 3"), Equation("b", "(2 B - A) / 3")),
        {
            "one_span": SolvedCase(
                _beam("simple"), _one_span("theta_r", "v", "a", "- b", "4 sqrt(3)")
            ),
            "all_spans": SolvedCase(
                _beam("simple", "uniform", "all"),
                (Equation("theta_r", "a / (2 sqrt(3)) (q^r - q^(n-r)) / (1 + q^n)"),),
            ),
            "end_moment": SolvedCase(
                _beam("simple", "end-moment", "all"),
                (
                    Equation("M_r", "u_(n-r) / u_n"),
                    Equation("theta_r", "v_(n-r) / (2 sqrt(3) u_n)"),
                    Equation("S", "2 sqrt(3) u_n / v_n"),
                ),
            ),
        },
    ),
    "torsion": Section(
        tuple(table.name for table in box_girders.TABLES),
        (
            Equation("c", "z / (mu tanh(z)) - 1"),
            Equation("d", "z / (mu sinh(z)) - 1"),
            Equation("s", "sqrt(c^2 - d^2)"),
            Equation("q", "d / (c + s)"),
            Equation("t", "1/2 - tanh(z / 2) / z"),
            _U,
        ),
        {
            "endless": SolvedCase(
                _beam("infinite", "uniform", "2", 3),
                (
                    Equation("B_r", "-(t (1 + q)) / (2 s) q^(j-1-r)", "r < j"),
                    Equation("B_r", "-(t (1 + q)) / (2 s) q^(r-j)", "r >= j"),
                ),
            ),
            "finite": SolvedCase(
                _beam("simple", "uniform"),
                (
                    Equation("B_r", "-(t u_r (u_(n-j+1) + u_(n-j))) / (2 s u_n)", "r < j"),
                    Equation("B_r", "-(t u_(n-r) (u_(j-1) + u_j)) / (2 s u_n)", "r >= j"),
                ),
            ),
            "mid_span": SolvedCase(
                [*_beam("simple", "uniform", "2", 3), Mark("section", 1.5)],
                (
                    Equation("B_m", "mu / z^2 + (B_(j-1) + B_j - 2 mu / z^2) / (2 cosh(z / 2))"),
                    Equation("phi_m", "1/8 + (B_(j-1) + B_j) / 2 - B_m"),
                ),
            ),
        },
    ),
}


class Printed(NamedTuple):
    """A section in one language. A row is its caption, its sketch as SVG, and its formulas."""

    number: str
    title: str
    about: str
    definitions: list[str]
    rows: list[tuple[str, str, list[str]]]


def printed(handbook: Handbook, words: Words) -> list[Printed]:
    """List the sections that go with an edition's tables, numbered as the chapter after them."""
    chapter = len(handbook.chapters) + 1
    sections: list[Printed] = []
    for key, section in SECTIONS.items():
        if not handbook.showing(section.tables):
            continue
        section_words = words["formulas"][key] | words["whole_beam"]
        rows = []
        for name, case in section.rows.items():
            sources = [equation.source for equation in case.formulas]
            rows.append((section_words[name], _drawn(case.sketch, key), sources))
        sections.append(
            Printed(
                number=f"{chapter}.{len(sections) + 1}",
                title=section_words["title"],
                about=section_words["about"],
                definitions=[equation.source for equation in section.definitions],
                rows=rows,
            )
        )
    return sections


def _drawn(sketch: Sketch, section: str) -> str:
    marks = []
    for mark in sketch:
        if section == "torsion" and mark.kind == "spread":
            mark = mark._replace(label="m")  # the spread load is a torque there
        marks.append(mark)
    return sketches.draw(marks, _SKETCH_WIDTH)
