"""What the tables' notes tell a reader to do, done, and set against the exact values."""

import numpy as np
import pytest
from support import assert_close, column

import trackgen
from trackgen.publish.edition.reading import read_edition
from trackgen.reference import track
from trackgen.reports.layout.prepared_grid import prepare
from trackgen.reports.layout.table import lay_out
from trackgen.reports.layout.trimming import trimmed
from trackgen.reports.text import words
from trackgen.tables.catalogue import find
from trackgen.tables.grid import evaluate, read_axes

STANDARD = {entry.id: entry.axes for entry in read_edition(None).entries}


def share_of_a_pin(zeta, K, span):
    """The notes' t = ζ/(ζ + ζ₀)."""
    zeta_0 = 2 * column("rail-end", "dip_M", K=K, overhang=span / 2)[0]
    return 1 - zeta_0 / (np.array(zeta) + zeta_0)


@pytest.mark.parametrize(("K", "span", "zeta"), [(0.004, 1, 35), (0.07, 0.8, 3.5), (1, 1, 0.1)])
def test_two_listed_joints_give_the_lines_of_any_other(K, span, zeta):
    point = {"K": K, "span": span, "x": 0.7}
    listed = trackgen.table("joint", zeta="2, inf", **point)
    exact = track.influence(track.DAMAGED["joint"], {**point, "zeta": zeta})
    first, second, wanted = share_of_a_pin([2, np.inf, zeta], K, span)
    for name in ("M", "y", "kink", "R_next", "M_next"):
        slope = (listed[name][1] - listed[name][0]) / (second - first)
        assert listed[name][0] + slope * (wanted - first) == pytest.approx(exact[name], abs=1e-10)


@pytest.mark.parametrize(("K", "zeta"), [(0.16, 3), (0.63, 28), (1, 0.3)])  # the worst found
@pytest.mark.parametrize("span", [0.8, 1])
def test_a_joints_interpolated_peaks_are_safe_and_as_close_as_the_note_says(K, zeta, span):
    zetas = [*STANDARD["joint-peaks"]["zeta"], zeta]
    peaks = trackgen.table("joint-peaks", K=K, span=span, zeta=zetas)
    t = share_of_a_pin(zetas, K, span)
    for name, percent in {"M_max": 2, "M_min": 9, "R_max": 2, "y_max": 2, "M_ratio": 4}.items():
        *listed, exact = peaks[name]
        assert -1e-6 < 100 * (np.interp(t[-1], t[:-1], listed) / exact - 1) < percent, name


@pytest.mark.parametrize("count", [1, 3])
def test_the_rule_between_gaps_is_as_close_as_the_note_says(count):
    gaps = STANDARD["hanging-sleeper-peaks"]["gap"]
    between = gaps[:-1] + 0.4 * np.diff(gaps)
    both = trackgen.table(
        "hanging-sleeper-peaks", K=[0.02, 0.4], count=count, gap=[*gaps, *between]
    )
    for _, rows in both.groupby("K"):
        counted_as = np.minimum(gaps, rows.gap_closing.iloc[0] + 1e-9 * gaps)
        for name, percent in {"M_max": 6, "M_min": 8, "R_max": 6, "y_max": 6}.items():
            listed, exact = np.split(rows[name].abs().to_numpy(), [len(gaps)])
            errors = 100 * (np.interp(between, counted_as, listed) / exact - 1)
            assert -percent < errors.min() <= errors.max() < 3, name
            assert (listed[1:] >= exact * (1 - 1e-8)).all(), name


def test_print_drops_only_the_rows_that_a_smaller_gap_gives():
    table = find("hanging-sleeper-peaks")
    axes = read_axes(table, {"K": "0.01, 0.1, 0.5", "count": 1, "gap": "1, 2, 4"})
    english = words.load("en")
    whole = lay_out(prepare(evaluate(table, axes)), "id", "", english, 4, "")
    (part,) = trimmed(whole, english).parts
    # A wheel closes a gap of 1 only at the largest K, and a gap of 2 at none.
    _, gaps, Ks = (stub.values for stub in part.block.stubs)
    assert list(zip(gaps, Ks, strict=True)) == [(1, 0.01), (1, 0.1), (1, 0.5), (2, 0.1), (2, 0.5)]
    assert "nearest smaller gap" in part.remark


def test_a_beams_lines_obey_statics_and_symmetry():
    lines = trackgen.table("beam-lines", K=0.18, spans=4)
    R = lines.pivot(index="x", columns="support", values="R")
    assert_close(R.sum(axis=1), np.ones(len(R)), 1e-12)
    assert_close(R @ R.columns, R.index, 1e-12)
    assert_close(R.to_numpy()[::-1, ::-1], R.to_numpy(), 1e-12)
