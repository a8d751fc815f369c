"""One column for each field, or a refusal that shows the user how to say which.

Advice here never picks for the user. Where a column could hold a wheel load or an axle load, or
two columns could be meant, it shows each choice and says when it is right.
"""

import re
from collections.abc import Sequence
from itertools import islice
from pathlib import Path

from trackgen.errors import InputError, Notice
from trackgen.inputs.headings import Field, unit_in
from trackgen.inputs.matching import Matcher
from trackgen.inputs.options import Options
from trackgen.inputs.schemas import FoundColumn, Schema, fields_of, for_side, places_of, sides_of
from trackgen.inputs.search import MOST_TITLE_ROWS, Header
from trackgen.inputs.side_by_side import refuse_tables_side_by_side
from trackgen.inputs.stated_units import stated_units, unit_of_other_dimension
from trackgen.inputs.unit_names import Dimension, size_of
from trackgen.quoting import first_few, quoted


def choose_columns(
    header: Header, schema: Schema, options: Options, notices: list[Notice]
) -> list[FoundColumn]:
    """Choose the columns to read: one for each field, or one for each field and side."""
    source = header.sheet.source
    columns = _of_measured_sides(header.columns, schema)
    for column in columns:
        _refuse_other_dimension(source, column)
        _refuse_contradiction(source, column)
        _notice_doubtful_kind(source, column, notices)
    refuse_tables_side_by_side(header, _without_stand_ins(columns, schema), schema, options)
    columns = _one_for_each_field(header, columns, schema, options)
    columns = _without_stand_ins(columns, schema)
    _refuse_incomplete_side(source, columns, schema)
    if len(places_of(columns)) < len(columns):
        raise InputError(f"{source}: one column is named for two quantities")
    unnamed = [quoted(column.heading) for column in columns if not column.spelling]
    if unnamed:
        notices.append(Notice("rails_only", source=source, columns=", ".join(unnamed)))
    return columns


def missing_columns(path: Path, nearest: Header, matcher: Matcher, options: Options) -> InputError:
    """Make the error for a file with no table, from the row that came nearest to being headings."""
    unmatched = matcher.unmatched_names(nearest.columns)
    if unmatched:
        listed = first_few([quoted(text) for text in nearest.texts if text])
        return InputError(f"{path} has no column {quoted(unmatched[0].theirs)} among {listed}")
    missing = matcher.missing_fields(nearest.columns)
    if not missing:
        return InputError(f"{path} has no row with a number in each of the named columns")
    sentences = [
        f'{path}: no row of headings has a column such as "{missing[0].example}"',
        *_how_to_name(missing, nearest, options),
    ]
    for field in missing:
        if field in matcher.schema.advice:
            sentences.append(matcher.schema.advice[field])
    return InputError(". ".join(sentences))


def _how_to_name(missing: list[Field], nearest: Header, options: Options) -> list[str]:
    """Show how to name each missing field's likeliest column, and say what was only a guess."""
    headings = _headings_of_filled_columns(nearest)
    taken = places_of(nearest.columns)
    free = [place for place in headings if place not in taken]
    lacking = []
    names_by_place: dict[int, list[str]] = {}
    rivals = []
    is_guess = False
    for field in missing:
        possible = [place for place in free if _could_hold(field, headings[place])]
        if not possible:
            lacking.append(f'No other column could hold "{field.example}", so add one that does')
            continue
        fitting = [place for place in possible if _has_unit_of(field, headings[place])]
        place = (fitting or possible)[0]
        free.remove(place)
        names = field.kinds_for(headings[place])
        if not fitting:
            names = [field.with_usual_unit(name) for name in names]
            is_guess = True
        names_by_place[place] = names
        if len(fitting) > 1:
            for rival in fitting:
                rivals.append(f"{rival + 1} ({quoted(headings[rival])})")
    if not names_by_place:
        return lacking
    choices = _each_choice(names_by_place, options)
    sentences = [f"Say which it is, by its number or its heading, as in {choices}"]
    if is_guess:
        sentences.append("These column numbers and units are only examples: give the file's own")
    if rivals:
        listed = first_few(rivals)
        sentences.append(f"Check the number, since the columns {listed} all have such a unit")
    return sentences + lacking


def _headings_of_filled_columns(header: Header) -> dict[int, str]:
    """Get each heading by its place. A column with none counts if the rows below fill it."""
    headings = dict(enumerate(header.texts))
    filled = set()
    for row in [*header.rows, *islice(header.sheet.rows_below(header.last_row), MOST_TITLE_ROWS)]:
        filled |= {place for place, text in enumerate(row.texts) if text}
    return {place: headings.get(place, "") for place in sorted(filled)}


def _could_hold(field: Field, heading: str) -> bool:
    """Whether a heading's unit allows a field. Of fields of text, only a position has a unit."""
    if field.measure:
        return not unit_of_other_dimension(heading, field.measure)
    dimensions = _dimensions(stated_units(heading))
    return not dimensions or Dimension(length=1) in dimensions


def _has_unit_of(field: Field, heading: str) -> bool:
    return field.measure is not None and field.measure.accepts(unit_in(heading, field.measure))


def _each_choice(names_by_place: dict[int, list[str]], options: Options) -> str:
    """Write the option that names some columns, once for each thing that one of them may hold."""
    count = max(map(len, names_by_place.values()))
    choices = []
    for choice in range(count):
        named = {}
        condition = ""
        for place, names in names_by_place.items():
            name = names[min(choice, len(names) - 1)]
            named[name] = place + 1
            if len(names) > 1:
                condition = f" if column {place + 1} holds the {name.partition(' (')[0]}"
        choices.append(options.written("columns", named) + condition)
    return ", or ".join(choices)


def _of_measured_sides(columns: list[FoundColumn], schema: Schema) -> list[FoundColumn]:
    """Keep a side's column only if that side was measured, and no column serves every side."""
    if schema.sides is None:
        return columns
    deciding = {schema.sides.field}
    for group in schema.required:
        if schema.sides.field in group:
            deciding.update(group)
    shared = set()
    measured = set()
    for column in columns:
        if not column.side and column.spelling not in column.field.unclear:
            shared.add(column.field)
        if column.field in deciding:
            measured.add(column.side)
    if deciding & shared:
        measured.clear()
    kept = []
    for column in columns:
        if not column.side or (column.side in measured and column.field not in shared):
            kept.append(column)
    return kept


def _refuse_other_dimension(source: str, column: FoundColumn) -> None:
    """Refuse a name that would turn one quantity into another, as a modulus into a stiffness."""
    own_units = stated_units(column.heading)
    if not column.is_named or not own_units:
        return
    measure = column.field.measure
    # A field of text has no measure, and may have its unit in its name, as "position km" has.
    named_units = [column.unit] if column.unit else stated_units(column.spelling)
    named = _dimensions(named_units)
    if measure is None:
        is_other = bool(named) and named.isdisjoint(_dimensions(own_units))
    else:
        is_other = bool(unit_of_other_dimension(column.heading, measure))
        is_other |= bool(named) and not measure.accepts(named_units[0])
    if is_other:
        name = column.spelling
        if column.unit and column.unit not in own_units:
            name += f" ({column.unit})"
        raise InputError(
            f"{source}, column {quoted(column.heading)} is in {own_units[0]}, so it cannot be read"
            f" as {quoted(name)}, which is another quantity. Name a column that holds that quantity"
        )


def _dimensions(units: list[str]) -> set[Dimension]:
    sizes = filter(None, map(size_of, units))
    return {size.dimension for size in sizes}


def _refuse_contradiction(source: str, column: FoundColumn) -> None:
    """A name that the user gives a column must agree with what its heading says."""
    field = column.field
    if field.measure is None:
        return
    where = f"{source}, column {quoted(column.heading)}"
    stated = filter(field.measure.accepts, stated_units(column.heading))  # as a bare "MPH" is
    own_unit = unit_in(column.heading, field.measure) or next(stated, "")
    if field.measure.differ(own_unit, column.unit):
        raise InputError(
            f"{where} is in {own_unit}, but is named as in {column.unit};"
            " correct whichever of the two is wrong"
        )
    kinds = field.kinds_for(column.heading)
    factors = [field.headings[kind] for kind in kinds]
    if column.spelling in field.headings and column.factor not in factors:
        raise InputError(
            f"{where} says {kinds[0]}, but is named as {column.spelling};"
            " correct whichever of the two is wrong"
        )


def _notice_doubtful_kind(source: str, column: FoundColumn, notices: list[Notice]) -> None:
    """Tell a user who has named "Achslast" as a wheel load. A clue is too weak for a refusal."""
    field = column.field
    suggested = []
    for kind, clue in field.clues.items():
        if re.search(clue, column.heading, re.IGNORECASE):
            suggested.append(kind)
    if len(suggested) != 1 or column.spelling not in field.headings:
        return
    if field.headings[suggested[0]] != column.factor:
        notice = Notice(
            "doubtful_kind",
            source=source,
            column=quoted(column.heading),
            named=column.spelling,
            suggested=suggested[0],
        )
        notices.append(notice)


def _one_for_each_field(
    header: Header, columns: list[FoundColumn], schema: Schema, options: Options
) -> list[FoundColumn]:
    """Refuse two columns of one quantity. Of two columns of text, the first serves."""
    clear = [column for column in columns if column.spelling not in column.field.unclear]
    chosen: dict[tuple[Field, str], FoundColumn] = {}
    for column in clear:
        first = chosen.setdefault((column.field, column.side), column)
        if first is not column and column.field.measure:
            raise _same_quantity(header, first, column, schema, options)
    # Beside a clear heading, an unclear one is just another column.
    found = fields_of(clear)
    for column in columns:
        if column.field not in found:
            raise _unclear(header.sheet.source, column, options)
    return list(chosen.values())


def _same_quantity(
    header: Header, first: FoundColumn, second: FoundColumn, schema: Schema, options: Options
) -> InputError:
    choices = []
    for column in (first, second):
        choices.append(options.written("columns", {column.name: column.place + 1}))
    message = (
        f"{header.sheet.source}, row {header.last_row}: the columns {quoted(first.heading)} and"
        f" {quoted(second.heading)} give the same quantity. Say which to read, with"
        f" {' or '.join(choices)}. That leaves the other out, so if both count, run once for each"
    )
    if schema.sides and first.field is schema.sides.field and not first.side:
        left, right = list(schema.sides.words)[:2]
        name = first.name
        both = {f"{left} {name}": first.place + 1, f"{right} {name}": second.place + 1}
        message += f". If they are the two rails, {options.written('columns', both)} reads both"
    return InputError(message)


def _unclear(source: str, column: FoundColumn, options: Options) -> InputError:
    names = [f"{column.side} {kind}".strip() for kind in column.field.kinds_for("")]
    return InputError(
        f"{source}, column {quoted(column.heading)}: {column.field.unclear[column.spelling]},"
        f" in its heading or with {_each_choice({column.place: names}, options)}"
    )


def _without_stand_ins(columns: list[FoundColumn], schema: Schema) -> list[FoundColumn]:
    """Of fields that stand in for each other, keep the first that has a unit, or else the first."""
    spare = set()
    for group in schema.required:
        serving = _first_with_unit(group, columns)
        spare |= set(group) - {serving}
    return [column for column in columns if column.field not in spare]


def _first_with_unit(group: Sequence[Field], columns: list[FoundColumn]) -> Field | None:
    without_unit = None
    for field in group:
        for column in columns:
            if column.field is field and column.unit:
                return field
            if column.field is field and without_unit is None:
                without_unit = field
    return without_unit


def _refuse_incomplete_side(source: str, columns: list[FoundColumn], schema: Schema) -> None:
    """Refuse a file whose loads are for other rails than its deflections."""
    for side in sides_of(columns):
        found = fields_of(for_side(columns, side))
        for group in schema.required:
            if found.isdisjoint(group):
                rail = f"the {side} rail" if side else "the rail that was measured"
                raise InputError(
                    f"{source} does not show which column holds the {group[0].name} on {rail};"
                    " name the rail in the heading of each column"
                )
