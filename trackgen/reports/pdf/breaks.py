"""Chooses where a block may be cut: at the foot of a page, or into pieces side by side."""

from collections.abc import Iterable
from itertools import pairwise

from trackgen.reports.layout.blocks import Block

_FEWEST_ROWS_OF_A_BLOCK = 10  # on either side of a page break; fewer would be a stub
_FEWEST_ROWS_OF_A_SERIES = 5
_ROWS_BESIDE_A_PEAK = 4  # these stay on the peak's page, both above and below it
_LONGEST_RUN = 40  # rows; a run must fit on any page


def runs(block: Block, has_lines: bool) -> list[range]:
    """Divide a block into runs: the rows that stay together on one page.

    A break between two runs leaves no stub, and is clear of every influence line's peak. Only if
    the peaks lie all along the block may it break near one.
    """
    cuts = [row for row in block.group_starts if _leaves_no_stub(block, row)]
    if has_lines:
        clear_of_peaks = _between(set(cuts) - _cuts_near_peaks(block), block.height)
        if max(map(len, clear_of_peaks)) <= _LONGEST_RUN:
            return clear_of_peaks
    return _between(cuts, block.height)


def even_pieces(block: Block, most_pieces: int) -> list[range]:
    """Cut a block between its series, or its groups of rows, into pieces of about one length.

    They are as short as can be, but none is under half as long as the longest.
    """
    starts = list(block.group_starts)
    if len(block.series) > 1:
        starts = [rows[0] for rows in block.series]
    groups = _between(starts, block.height)
    for most_rows in range(block.height // most_pieces, block.height):
        pieces = _filled_in_turn(groups, most_rows)
        lengths = list(map(len, pieces))
        if len(pieces) <= most_pieces and 2 * min(lengths) >= max(lengths):
            return pieces
    return [range(block.height)]


def _between(cuts: Iterable[int], height: int) -> list[range]:
    """List the stretches of rows between some cuts. A cut is the row that comes after it."""
    return [range(start, stop) for start, stop in pairwise(sorted({0, *cuts, height}))]


def _filled_in_turn(groups: list[range], most_rows: int) -> list[range]:
    pieces = groups[:1]
    for group in groups[1:]:
        if len(pieces[-1]) + len(group) <= most_rows:
            pieces[-1] = range(pieces[-1].start, group.stop)
        else:
            pieces.append(group)
    return pieces


def _leaves_no_stub(block: Block, cut: int) -> bool:
    if min(cut, block.height - cut) < _FEWEST_ROWS_OF_A_BLOCK:
        return False
    series = next(rows for rows in block.series if cut in rows)
    return cut == series.start or series.stop - cut >= _FEWEST_ROWS_OF_A_SERIES


def _cuts_near_peaks(block: Block) -> set[int]:
    cuts: set[int] = set()
    for series in block.series:
        for column in block.columns:
            if column.style is None:
                continue
            sizes = [abs(column.values[row] or 0) for row in series]
            peak = series[sizes.index(max(sizes))]
            near = range(peak - _ROWS_BESIDE_A_PEAK + 1, peak + _ROWS_BESIDE_A_PEAK + 1)
            cuts.update(cut for cut in near if cut in series[1:])
    return cuts
