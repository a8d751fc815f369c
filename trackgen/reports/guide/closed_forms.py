"""Closed forms for any number of spans, in Typst's notation. Their words are under [formulas].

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


class Equation(NamedTuple):
    """left = right, for the supports r of the range `when`."""

    left: str
    right: str
    when: str = ""

    @property
    def source(self) -> str:
        """What is typeset."""
        return f"{self.left} = {self.right}" + (f" quad ({self.when})" if self.when else "")


class SolvedCase(NamedTuple):
    """A case: its sketch and its formulas."""

    sketch: Sketch
    formulas: tuple[Equation, ...]


class Section(NamedTuple):
    """Cases that share some definitions, for an edition that has any of the `tables`."""

    tables: tuple[str, ...]
    definitions: tuple[Equation, ...]
    rows: dict[str, SolvedCase]


def _beam(ends: str, load: str = "point", loaded: str = "3", spans: int = 5) -> Sketch:
    case = {"K": math.inf, "spans": spans, "ends": ends, "load": load, "loaded": loaded}
    marks = beams.beam({**case, "eta": 0.3})
    labels = {0: "0", spans: "n"} if ends != "infinite" else {}
    if loaded.isdigit() and spans > 1:
        labels |= {int(loaded) - 1: "j−1", int(loaded): "j"}
    numbers = [Mark("number", at, label=label) for at, label in labels.items() if spans > 1]
    return [*(mark for mark in marks if mark.kind != "number"), *numbers]


def _load(load: str, A: str, B: str) -> SolvedCase:
    place = [Mark("below", 0, 0.3, "ηL")] * ("eta" in A)
    return SolvedCase(
        [*_beam("simple", load, "1", 1), *place], (Equation("A", A), Equation("B", B))
    )


def _one_span(symbol: str, wave: str, left: str, right: str, factor: str) -> tuple[Equation, ...]:
    """To the left of the loaded span j, and to its right."""
    before = f"({wave}_r ({left} {wave}_(n-j+1) {right} {wave}_(n-j))) / ({factor} u_n)"
    after = f"({wave}_(n-r) ({left} {wave}_(j-1) {right} {wave}_j)) / ({factor} u_n)"
    sign = "-" if symbol == "M_r" else ""
    return Equation(symbol, sign + before, "r < j"), Equation(symbol, sign + after, "r >= j")


_BEAMS = tuple(table.name for table in GROUPS["beams"])
_ROOT = Equation("q", "sqrt(3) - 2")
_U, _V = Equation("u_k", "q^(-k) - q^k"), Equation("v_k", "q^(-k) + q^k")

SECTIONS = {
    "loads": Section(
        _BEAMS,
        (),
        {
            "point": _load("point", "eta (1 - eta) (2 - eta)", "eta (1 - eta^2)"),
            "pair": _load("pair", "3/2 eta (1 - eta)", "A"),
            "antipair": _load("antipair", "1/2 eta (1 - eta) (1 - 2 eta)", "-A"),
            "uniform": _load("uniform", "1/4", "A"),
            "antiuniform": _load("antiuniform", "1/32", "-A"),
            "triangular": _load("triangular", "7/60", "2/15"),
            "thermal": _load("thermal", "-3", "A"),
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
    """The sections that go with an edition's tables, numbered as the part after them."""
    sections: list[Printed] = []
    for key, section in SECTIONS.items():
        if not handbook.showing(section.tables):
            continue
        own = words["formulas"][key]
        rows = [
            (own[name], _drawn(row.sketch, key), [each.source for each in row.formulas])
            for name, row in section.rows.items()
        ]
        number = f"{len(handbook.chapters) + 1}.{len(sections) + 1}"
        definitions = [each.source for each in section.definitions]
        sections.append(Printed(number, own["title"], own["about"], definitions, rows))
    return sections


def _drawn(sketch: Sketch, section: str) -> str:
    if section == "torsion":  # the spread load is a torque there
        sketch = [m._replace(label="m") if m.kind == "spread" else m for m in sketch]
    return sketches.draw(sketch, _SKETCH_WIDTH)
