"""The alignment chart, drawn with a worked line."""

import math
from collections.abc import Callable, Iterable

from matplotlib.axes import Axes

from trackgen.reports.figures import nomogram_scales as chart
from trackgen.reports.figures import plotting
from trackgen.reports.figures.nomogram_scales import Scale
from trackgen.reports.guide import examples
from trackgen.reports.text.words import Words

_I_LABELS = (800, 1000, 1500, 2000, 2500, 3000, 3500, 4000, 5000, 6000)
_D_TICKS = (*range(5, 20), *range(20, 100, 5), *range(100, 300, 10), *range(300, 801, 50))
_D_LABELS = (5, 10, 15, 20, 30, 40, 50, 70, 100, 150, 200, 300, 500, 800)
_K_TICKS = tuple(round(digit * 10.0**power, 3) for power in range(-3, 1) for digit in range(1, 10))
_K_LABELS = (0.002, 0.005, 0.01, 0.02, 0.03, 0.05, 0.1, 0.2, 0.3, 0.5, 1, 2, 3)


def draw(words: Words) -> str:
    """The chart as SVG."""
    with plotting.canvas(8.2) as figure:
        axes = figure.add_axes((0, 0, 1, 1), xlim=(-0.11, 1.16), ylim=(-0.56, 0.6))
        axes.set_axis_off()
        names = words["nomogram"]
        _scale(axes, chart.I, "I (cm⁴)", range(800, 6001, 100), _I_LABELS, -1)
        _scale(axes, chart.L, "L (mm)", range(440, 821, 10), range(450, 801, 50), 1)
        _scale(axes, chart.D, "D (kN/mm)", _D_TICKS, _D_LABELS, 1)
        _scale(axes, chart.K, "K", [K for K in _K_TICKS if 0.002 <= K <= 3], _K_LABELS, -1)
        shares = [percent / 100 for percent in range(17, 87)]
        _scale(axes, chart.K, "R₀", shares, shares[3::5], 1, chart.K_for)
        axes.plot([chart.TURN.x] * 2, [-0.5, 0.5], color="black", linewidth=0.6)
        axes.text(chart.TURN.x, 0.52, names["turning_line"], ha="center", size=10)

        I, L, D = examples.I_CM4, examples.SPACING * 1e3, examples.D / 1e6
        turn = chart.TURN.point(L**3 / I)
        for line in ((chart.I.point(I), chart.L.point(L)), (turn, chart.D.point(D))):
            axes.plot(*zip(*line, strict=True), marker="o", **plotting.LINES[1])
        axes.plot(*chart.K.point(examples.K), marker="o", **plotting.LINES[1])
        worked = names["worked"].format(I=I, L=L, D=D, K=examples.K, R0=chart.R0(examples.K))
        axes.text(0.5, -0.545, worked, ha="center")
        return plotting.saved(figure).decode()


def _scale(
    axes: Axes,
    scale: Scale,
    title: str,
    ticks: Iterable[float],
    labelled: Iterable[float],
    side: int,
    value_of: Callable[[float], float] = float,
) -> None:
    """Ticks and labels on one side of a scale. `value_of` turns a label into the scale's value."""
    heights = {tick: scale.point(value_of(tick))[1] for tick in ticks}
    long = {tick for tick in heights for label in labelled if math.isclose(tick, label)}
    tips = [scale.x + side * (0.02 if tick in long else 0.01) for tick in heights]
    axes.hlines(list(heights.values()), scale.x, tips, color="black", linewidth=0.5)
    axes.vlines(scale.x, min(heights.values()), max(heights.values()), color="black", linewidth=0.9)
    align = "left" if side > 0 else "right"
    for tick in sorted(long):
        axes.text(scale.x + side * 0.026, heights[tick], f"{tick:g}", ha=align, va="center")
    axes.text(scale.x + side * 0.01, max(heights.values()) + 0.025, title, ha=align, size=11)
