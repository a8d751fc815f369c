"""The one-file calculation sheet of a train check."""

import numpy as np

from trackgen.design.check.assessment import Assessment
from trackgen.design.check.envelope import envelope
from trackgen.reports.figures import plotting
from trackgen.reports.guide import theory
from trackgen.reports.html import site
from trackgen.reports.layout import calculation
from trackgen.reports.text import fonts
from trackgen.reports.text.imprint import Imprint
from trackgen.reports.text.words import Words

_DEFECT_MARKS = {
    "failed": "x",
    "soft": "s",
    "hanging": "v",
    "shifted": ">",
    "joint": "o",
    "break": "d",
}


def calculation_sheet(assessment: Assessment, imprint: Imprint) -> bytes:
    """A page that needs no other file."""
    words = imprint.words
    context = {
        "assessment": assessment,
        "inputs": calculation.inputs(assessment, words),
        "wheels": calculation.wheels(assessment, words),
        "results": calculation.results(assessment, words),
        "limits": calculation.limits(assessment, words),
        "warnings": calculation.warnings(assessment, words),
        "formulas": site.formulas(theory.CHECK),
        "figure": site.data_url(_envelopes(assessment, words), ".svg"),
    }
    page = site.html("calculation.html.j2", imprint, font=None, **context)
    if font := fonts.web_font(page.decode()):
        return site.html(
            "calculation.html.j2", imprint, font=site.data_url(font, ".woff"), **context
        )
    return page


def _envelopes(assessment: Assessment, words: Words) -> bytes:
    lines, form, names = envelope(assessment), assessment.case.form, words["check"]
    spacing, (start, end) = form.track.spacing, lines.x[[0, -1]]
    with plotting.canvas(4.4) as figure:
        figure.subplots_adjust(left=0.09, right=0.985, bottom=0.1, top=0.89, hspace=0.1)
        moment, deflection = figure.subplots(2, sharex=True)
        for panel, (high, low), peaks in (
            (moment, lines.M, ("moment_max", "moment_min")),
            (deflection, lines.y, ("deflection_max",)),
        ):
            panel.fill_between(
                lines.x, high, low, facecolor="#e8edf3", edgecolor="black", linewidth=0.8
            )
            for name in peaks:
                panel.axhline(
                    assessment.sound[name].value, label=names["sound"], **plotting.LINES[1]
                )
                value, at, _ = assessment.actual[name]
                panel.plot(
                    at or 0, value, "*", color="#a33a1e", markersize=8, label=names["extreme"]
                )
        sleepers = np.arange(np.ceil(start / spacing), end / spacing) * spacing
        deflection.plot(
            sleepers, 0 * sleepers, "|", color="black", markersize=6, label=names["sleepers"]
        )
        for defect in form.defect:
            at = (defect.sleeper or 0) * spacing + (defect.at or 0) + (defect.by or 0)
            style = {"color": "black", "markersize": 7, "fillstyle": "none"}
            if start <= at <= end:
                deflection.plot(
                    at, 0, _DEFECT_MARKS[defect.kind], label=words.choice(defect.kind), **style
                )
        deflection.set(xlim=(start, end), xlabel=names["along"], ylabel="y (mm)")
        deflection.invert_yaxis()
        moment.set_ylabel("M (kN·m)")
        handles, labels = deflection.get_legend_handles_labels()
        legend = dict(zip(labels, handles, strict=True))  # each label once
        figure.legend(legend.values(), legend, loc="upper center", ncols=5, borderaxespad=0)
        return plotting.saved(figure)
