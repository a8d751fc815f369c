"""Tables that stand side by side under one row of headings, of which only one would be read."""

from trackgen.errors import InputError
from trackgen.inputs.headings import Field, key
from trackgen.inputs.options import Options
from trackgen.inputs.schemas import FoundColumn, Schema
from trackgen.inputs.search import Header
from trackgen.quoting import quoted


def refuse_tables_side_by_side(
    header: Header, columns: list[FoundColumn], schema: Schema, options: Options
) -> None:
    """Refuse a required field's heading that stands twice, unless the user has chosen a table."""
    required: set[Field] = set()
    for group in schema.required:
        required.update(group)
    # This holds too if the user has named a later table's column. The first of any other is wrong.
    places = [column.place for column in columns if column.field in required]
    if not any(_repeats_a_heading(header, place) for place in places):
        return
    groups = _by_heading(header, columns)
    repeated = [group[0] for group in groups if len(group) > 1]
    if not repeated:
        return
    # One quantity twice is more likely two rails or two runs, and has a refusal of its own.
    first, *others = repeated
    if not others and first.field in required and first.field.measure:
        return
    where = header.sheet.where(header.rows[-1])
    listed = ", ".join(quoted(column.heading) for column in repeated)
    choice = _how_to_choose(groups, options)
    raise InputError(
        f"{where}: the headings repeat ({listed}), as if tables stood side by side. Put all their"
        " rows under one row of headings, with a column for whatever tells them apart, such as the"
        f" track. If a column only has a wrong heading, change that{choice}"
    )


def _by_heading(header: Header, columns: list[FoundColumn]) -> list[list[FoundColumn]]:
    """Group the columns that have the same field, side and heading."""
    groups: dict[tuple[Field, str, str], list[FoundColumn]] = {}
    for column in columns:
        heading = _own_heading(header, column.place)
        groups.setdefault((column.field, column.side, heading), []).append(column)
    return list(groups.values())


def _how_to_choose(groups: list[list[FoundColumn]], options: Options) -> str:
    """Show how to name each table, but only if none could borrow a column from another."""
    sizes = set(map(len, groups))
    if len(sizes) > 1:
        if options.columns:
            return ". To read one table alone, give the numbers of these columns too"
        return ""
    choices = []
    for table in zip(*groups, strict=True):
        named = {column.name: column.place + 1 for column in table}
        choices.append(options.written("columns", named))
    return (
        f". To read one table alone, name all its columns, with {' or '.join(choices)}."
        " That leaves the rest out, so if they count, run once for each"
    )


def _own_heading(header: Header, place: int) -> str:
    """Get the key of a column's heading, without any title that spans it."""
    return key(header.headings[place].lower) if place < len(header.headings) else ""


def _repeats_a_heading(header: Header, place: int) -> bool:
    heading = _own_heading(header, place)
    return bool(heading) and any(_own_heading(header, left) == heading for left in range(place))
