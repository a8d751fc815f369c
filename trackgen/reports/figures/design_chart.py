"""The chart of a design spread: the rail's stress and the seat load against D."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from trackgen.design.model.quantities import System
from trackgen.reports.figures import plotting
from trackgen.reports.layout.design_spread import DesignSpread
from trackgen.reports.text.words import Words
from trackgen.tables.track import design

HEIGHT = 2.1  # inches
_QUANTITIES = ("stress", "reaction")
_LEFT_MARGIN = {System.SI: 0.075, System.US: 0.095}  # a stress in psi has five digits


def draw(spread: DesignSpread, words: Words) -> str:
    """Return the chart as SVG, or an empty text if there is only one D."""
    if len(spread.D) < 2:
        return ""
    with plotting.canvas(HEIGHT) as figure:
        plot(figure, spread, words)
        return plotting.saved(figure).decode()


def plot(figure: Figure, spread: DesignSpread, words: Words) -> None:
    """Draw a panel for each quantity, with a line for each kind of damage and for each limit."""
    rows = _typical_rows(spread)
    figure.subplots_adjust(
        left=_LEFT_MARGIN[spread.system], right=0.99, bottom=0.18, top=0.88, wspace=0.2
    )
    panels = figure.subplots(1, len(_QUANTITIES))
    for panel, name in zip(panels, _QUANTITIES, strict=True):
        _plot_quantity(panel, spread, name, rows, words)
    figure.legend(
        panels[0].lines[: len(rows)],
        [spread.damages[row].label for row in rows],
        loc="upper center",
        fontsize=8,
        ncols=5,
        borderaxespad=0,
        columnspacing=1.1,
        handletextpad=0.4,
    )


def _typical_rows(spread: DesignSpread) -> list[int]:
    """Pick the middle row of each kind of damage, for as many kinds as there are line styles."""
    runs: list[list[int]] = []
    previous_kind = None
    for row, damage in enumerate(spread.damages):
        kind = damage.layout.table.name
        if kind != previous_kind:
            runs.append([])
        runs[-1].append(row)
        previous_kind = kind
    middles = [run[(len(run) - 1) // 2] for run in runs]
    return middles[: len(plotting.LINES)]


def _plot_quantity(
    panel: Axes, spread: DesignSpread, name: str, rows: list[int], words: Words
) -> None:
    quantity = next(each for each in spread.printed_quantities if each.name == name)
    D = spread.printed_D
    for row, style in zip(rows, plotting.LINES, strict=False):
        panel.plot(D.values, quantity.values[row], **style)
    for limit in quantity.limits:
        panel.axhline(limit, color="#777777", linewidth=2.2, alpha=0.5)
    panel.set_ylim(bottom=0)
    plotting.tick(panel, logarithmic=True)
    panel.xaxis.set_label_coords(0.5, -0.14)
    panel.set_xlabel(f"{design.D.symbol} ({D.unit})")
    panel.set_ylabel(f"{words['design']['short'][name]} ({quantity.unit})")
    if quantity.limits:
        right_end = (D.values[-1], quantity.limits[-1])
        panel.annotate(words["check"]["limit"], right_end, ha="right", va="bottom", fontsize=8)
