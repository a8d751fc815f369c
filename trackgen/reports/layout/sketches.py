"""A sketch's marks, scaled to the canvas and drawn as SVG."""

from trackgen.reports.text.rendering import render
from trackgen.tables.sketch import Sketch

WIDTH, HEIGHT = 400, 112
_MARGIN = 26


def draw(sketch: Sketch, width: int = WIDTH) -> str:
    """The SVG of a sketch."""
    ends = [end for mark in sketch for end in (mark.at, mark.to) if end is not None]
    start, scale = min(ends), (width - 2 * _MARGIN) / (max(ends) - min(ends))

    def place(position: float) -> float:
        return round(_MARGIN + (position - start) * scale, 1)

    marks = [
        mark._replace(at=place(mark.at), to=None if mark.to is None else place(mark.to))
        for mark in sketch
    ]
    return render("sketch.svg.j2", marks=marks, width=width, height=HEIGHT)
