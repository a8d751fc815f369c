"""The formulas that follow a reader's picks to a series, and interpolate in it.

Each function returns formulas by their defined names. In a formula, @ stands for the panel's
prefix, so `@value` is `find_value` in the first panel. `@series_unit` and the like are the fields
of the `Series` that is picked.

A panel follows its picks once, with `find_series`, and finds its two columns once, with
`find_columns`. It then reads those columns at one place or at several, each with `read_rows`.
"""

from collections.abc import Mapping, Sequence
from itertools import product

from trackgen.reports.excel.lookup.series import ONLY_CASE, Series
from trackgen.reports.excel.page import filled, first_complaint, quoted, row_of

SEPARATOR = "|"  # between the picks of a path
SIDES = ("low", "high")  # the listed points on each side of what is typed
CORNERS = list(product(SIDES, SIDES))  # the four cells round it, by row and column
Check = tuple[str, str]  # two formulas: what must hold, and the message if it does not


def choices(pick: str) -> str:
    """Return a formula for the range that a pick's list offers."""
    return f"OFFSET(lookup_choice,@{pick}_start-1,0,@{pick}_count,1)"


def find_table() -> dict[str, str]:
    """Find the id of `@table`, which holds either a table's title in the list or its id."""
    by_title = row_of("@table", "lookup_title")
    by_id = row_of("@table", "lookup_id")
    return {
        "table_row": f"MAX({by_title},{by_id})",
        "table_id": 'IF(@table_row=0,"",INDEX(lookup_id,@table_row))',
    }


def find_series(picks: Sequence[str], path: str, paths: str) -> dict[str, str]:
    """Join the picks into a path, find its row of the index, and fetch that row's fields.

    Args:
        path: a formula for the part of the path that comes before the picks.
        paths: the name of the index's column in which to look for the whole path.
    """
    steps = {}
    for pick in picks:
        start = f"@{pick}_start"
        # A list with only one case needs no pick, so whatever stands in its cell is ignored.
        has_one_case = f'AND(INDEX(lookup_choice,{start})="{ONLY_CASE}",{start}>1)'
        steps[f"{pick}_start"] = f"MAX({row_of(path, 'lookup_parent')},1)"
        steps[f"{pick}_count"] = f"INDEX(lookup_count,{start})"
        steps[f"{pick}_path"] = f'{path}&"{SEPARATOR}"&IF({has_one_case},"{ONLY_CASE}",@{pick})'
        path = f"@{pick}_path"
    steps["row"] = row_of(path, paths)
    for field in Series._fields:
        cell = f"INDEX(lookup_{field},@row)"
        steps[f"series_{field}"] = f'IF(@row=0,"",IF(ISBLANK({cell}),"",{cell}))'
    return steps


def find_columns(words: Mapping[str, str], first_checks: Sequence[Check] = ()) -> dict[str, str]:
    """Find the columns on each side of `@across`, or say in `@columns_complaint` why not.

    The panel must define `@across`, and `@fault`, which is a message if its own inputs are wrong.
    """
    checks = [*first_checks, ("@row>0", quoted(words["pick"])), ('@fault=""', "@fault")]
    lowest = "MIN(INDIRECT(@series_across))"
    checks += _axis_checks("across", "", lowest, "NOT(@series_coarse_across)", words)
    return _bracket("across", "", "@across") | {"columns_complaint": first_complaint(checks)}


def read_rows(words: Mapping[str, str], place: str = "") -> dict[str, str]:
    """Read the columns at `@down`, and give `@interpolated`, its `@bound` and any `@complaint`.

    Args:
        place: starts each of these names, in a panel that reads at several places.
    """
    typed = f"@{place}down"
    points = "INDIRECT(@series_down)"
    is_beyond = f"OR({typed}<MIN({points}),{typed}>MAX({points}))"
    can_mirror = f"AND(@series_symmetrical=TRUE,ISNUMBER({typed}))"
    mirrored = f"IF({can_mirror},IF({is_beyond},-{typed},{typed}),{typed})"
    steps = {f"{place}down_mirrored": mirrored}
    steps |= _bracket("down", place, f"{typed}_mirrored")
    return steps | _interpolate(words, place)


def _bracket(axis: str, place: str, typed: str) -> dict[str, str]:
    """Find the listed points on each side of what is typed, and its share of the way between.

    `low` and `high` count along the axis, and `at_low` and `at_high` are the points themselves.
    An axis that the series does not have counts as a listed point.
    """
    name = f"{place}{axis}"
    points = f"INDIRECT(@series_{axis})"
    absent = f'@series_{axis}=""'
    low = f"@{name}_low"
    at_low = f"@{name}_at_low"
    at_high = f"@{name}_at_high"
    listed = f"@{name}_listed"
    infinite = f'IF(OR({typed}="∞",{typed}="inf"),MATCH("∞",{points},0),0)'
    search = f"IF(ISNUMBER({typed}),MATCH({typed},{points},1),{infinite})"
    share = f"({typed}-{at_low})/({at_high}-{at_low})"
    return {
        f"{name}_low": f"IF({absent},1,IFERROR({search},0))",
        f"{name}_at_low": f'IF(OR({absent},{low}=0),"",INDEX({points},{low}))',
        f"{name}_listed": f'OR({absent},{at_low}="∞",AND({low}>0,{at_low}={typed}))',
        f"{name}_high": f"{low}+IF({listed},0,1)",
        f"{name}_at_high": f'IF({at_low}="","",IFERROR(INDEX({points},@{name}_high),""))',
        f"{name}_inside": f"OR({listed},COUNT({at_low},{at_high})=2)",
        f"{name}_share": f"IF(AND(@{name}_inside,NOT({listed})),{share},0)",
    }


def _interpolate(words: Mapping[str, str], place: str) -> dict[str, str]:
    """Fetch the four corners, interpolate between them, and bound the error."""
    here = f"@{place}"
    steps = {}
    inside = f"AND(@row>0,{here}down_inside,@across_inside)"
    for row, column in CORNERS:
        cell = f"INDEX(INDIRECT(@series_cells),{here}down_{row},@across_{column})"
        steps[f"{row}_{column}"] = f'IF({inside},IF(ISNUMBER({cell}),{cell},""),"")'
    corners = ",".join(f"{here}{name}" for name in steps)
    steps["complaint"] = first_complaint(_row_checks(corners, place, words))
    has_value = f'{here}complaint=""'

    # The table's errors are shares of either the value itself or the peak of its two columns.
    columns = ",".join(_in_columns("@series_block", row=0))
    size = f"IF(@series_relative,{_largest_size(corners)},{_largest_size(columns)})"
    steps["size"] = f"IF({has_value},{size},0)"

    low_row = _between(f"{here}low_low", f"{here}low_high", "@across_share")
    high_row = _between(f"{here}high_low", f"{here}high_high", "@across_share")
    value = _between(low_row, high_row, f"{here}down_share")
    steps["interpolated"] = f'IF({has_value},{value},"–")'

    down_error = f"IF({here}down_listed,0,@series_down_error*{here}size)"
    across_error = f"IF(@across_listed,0,@series_across_error*{here}size+@series_rounding)"
    steps["bound"] = f'IF({has_value},{down_error}+{across_error},"–")'
    return {f"{place}{name}": formula for name, formula in steps.items()}


def _row_checks(corners: str, place: str, words: Mapping[str, str]) -> list[Check]:
    """List what must hold for a value to be given at one place."""
    errors_at_foot = ",".join(_in_columns("@series_foot", row=1))
    points = "INDIRECT(@series_down)"
    lowest = f"IF(AND(@series_symmetrical=TRUE,MIN({points})=0),-MAX({points}),MIN({points}))"
    return [
        ('@columns_complaint=""', "@columns_complaint"),
        *_axis_checks("down", place, lowest, f"COUNT({errors_at_foot})=2", words),
        (f"COUNT({corners})=4", quoted(words["missing"])),
    ]


def _axis_checks(
    axis: str, place: str, lowest: str, fine_enough: str, words: Mapping[str, str]
) -> list[Check]:
    """List what must hold along one axis. `lowest` and `fine_enough` are formulas."""
    typed = f"@{place}{axis}"
    name = f"@series_{axis}_name"
    listed = f"{typed}_listed"
    highest = f"MAX(INDIRECT(@series_{axis}))"
    return [
        (f'OR(@series_{axis}="",{typed}<>"")', filled(words["type"], name=name)),
        (f"{typed}_inside", filled(words["outside"], name=name, low=lowest, high=highest)),
        (f"OR({listed},ISNUMBER(@series_{axis}_error))", filled(words["listed"], name=name)),
        (f"IF({listed},TRUE,{fine_enough})", filled(words["coarse"], name=name)),
    ]


def _in_columns(address: str, row: int) -> list[str]:
    """Refer to one row of a range in the two bracketing columns. Row 0 is all of its rows."""
    return [f"INDEX(INDIRECT({address}),{row},@across_{side})" for side in SIDES]


def _largest_size(cells: str) -> str:
    return f"MAX(MAX({cells}),-MIN({cells}))"


def _between(low: str, high: str, share: str) -> str:
    return f"((1-{share})*{low}+{share}*{high})"
