"""The tables of a maintenance rule: one for the patroller, and one for the engineer."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial

from trackgen.design.check import cautions
from trackgen.design.check.decision import UNSOLVED, Decision, decide_for_trains
from trackgen.design.model.groups import BREAK, SOUND, Group
from trackgen.design.model.quantities import LENGTH, SPEED, STIFFNESS, Amount
from trackgen.maintenance.rules import patrol
from trackgen.maintenance.rules.rule import Rule, RuleCell, speed_of
from trackgen.reports.documents.groups import describe_group
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.document import Cell, DataTable

SMALLER_DECIDES = "*"
CAUTIONED = "!"
LOWER_BETWEEN = "→"
_MOST_COLUMNS = 10  # values of D that fit across a page
_MOST_COLUMNS_SHARED = 7  # likewise, if several trains share each cell
_MOST_TRAINS = 3  # whose speeds fit in one table


def patroller_tables(rules: Sequence[Rule], printer: Printer) -> list[DataTable]:
    """A row for each damage, with each train's speed. Many trains take several tables.

    Args:
        rules: those of one form's trains.
    """
    names = printer.words["rule"]
    rows = patrol.patrol_rows(rules, partial(_is_cautioned, rules))
    damages = [_damage_cell(rules, row, printer) for row in rows]
    groups = [row.largest for row in rows]

    columns: list[tuple[str, list[Cell]]] = []
    for rule in rules:
        heading = rule.case.traffic.name if len(rules) > 1 else names["speed"]
        columns.append((heading, [_patrol_cell([rule], group, printer) for group in groups]))
    for_all = []
    if len(rules) > 1:
        boards = [_patrol_cell(rules, group, printer) for group in groups]
        for_all.append((printer.words["trains"]["every"], boards))

    caption = names["patroller_caption"].format(speed=printer.unit(SPEED))
    tables = []
    for start in range(0, len(columns), _MOST_TRAINS):
        headings, speeds = zip(*columns[start : start + _MOST_TRAINS], *for_all, strict=True)
        table = DataTable(
            [names["found"], *headings],
            list(zip(damages, *speeds, strict=True)),
            caption=caption,
            centred=True,
            large=True,
            name="patroller",
        )
        tables.append(table)
    return tables


def engineer_tables(
    rules: Sequence[Rule], letters: Mapping[str, str], printer: Printer
) -> list[DataTable]:
    """A row for each damage, with D across. Many values of D or trains take several tables."""
    names = printer.words["rule"]
    units = {"speed": printer.unit(SPEED), "stiffness": printer.unit(STIFFNESS)}
    tables = []
    for start in range(0, len(rules), _MOST_TRAINS):
        together = rules[start : start + _MOST_TRAINS]
        caption = names["engineer_caption"].format(**units)
        if len(rules) > 1:
            trains = " / ".join(rule.case.traffic.name for rule in together)
            caption = names["of_trains"].format(caption=caption, trains=trains)
        for headings, rows in _engineer_rows(together, letters, printer):
            tables.append(DataTable(headings, rows, caption=caption, centred=True, name="speeds"))
    return tables


def _engineer_rows(
    rules: Sequence[Rule], letters: Mapping[str, str], printer: Printer
) -> Iterator[tuple[list[str], list[list[Cell]]]]:
    """The headings and the rows of each table that some trains share."""
    scope = rules[0].scope
    dips = set().union(*(rule.dips() for rule in rules))
    numbers = range(len(scope.stiffnesses))
    room = _MOST_COLUMNS if len(rules) == 1 else _MOST_COLUMNS_SHARED
    for start in numbers[::room]:
        shown = numbers[start : start + room]
        rows = []
        for group in scope.groups:
            row = [Cell(describe_group(group, printer))]
            for number in shown:
                cells = {rule: rule.rows[group][number] for rule in rules}
                row.append(_speed_cell(cells, dips, letters, printer))
            rows.append(row)
        stiffnesses = [stiffness_cell(scope.stiffnesses[number], printer) for number in shown]
        yield [printer.words["rule"]["up_to"], *(f"D = {each.text}" for each in stiffnesses)], rows


def cell_list(rules: Sequence[Rule], printer: Printer) -> DataTable:
    """A row for each cell, which a workbook's user can filter."""
    words = printer.words
    units = {"gap": LENGTH, "stiffness": STIFFNESS, "speed": SPEED}
    blanks = {name: printer.unit(quantity) for name, quantity in units.items()}
    headings = [heading.format(**blanks) for heading in words["rule"]["list_headings"]]

    has_labels = len(rules) > 1
    if has_labels:
        headings += [words["check"]["train_name"], words["check"]["form"]]

    rows = []
    for rule in rules:
        labels = [Cell(rule.case.traffic.name), Cell(rule.case.track.form)] if has_labels else []
        rows += [[*_listed(cell, printer), *labels] for cell in rule.cells]
    return DataTable(headings, rows, caption=words["rule"]["list"])


def _listed(cell: RuleCell, printer: Printer) -> list[Cell]:
    words, group, record = printer.words, cell.group, cell.decision.record
    return [
        Cell(describe_group(group, printer)),
        Cell(words["kinds"][group.kind]),
        Cell(str(group.count or ""), group.count),
        printer.given_cell(Amount(group.gap, LENGTH)) if group.gap else Cell(),
        stiffness_cell(cell.stiffness, printer),
        printer.speed_cell(cell.speed),
        Cell(what_sets_speed(record.speed_allowed_by, printer)),
        printer.ratio_cell(record.utilisation),
        Cell(words["limits"][record.governing] if record.governing else ""),
        Cell(words.caution_names(cautions_of([cell.decision]))),
        printer.speed_cell(cell.to_next.speed if cell.to_next else None),
    ]


def what_sets_speed(set_by: str | None, printer: Printer) -> str:
    """The name of the limit, or of whatever else, that lowers a speed."""
    if set_by is None:
        return ""
    if set_by == "break":
        return printer.words["kinds"]["break"]
    if set_by in ("ceiling", UNSOLVED):
        return printer.words["basis"][set_by]
    return printer.words["limits"][set_by]


def stiffness_cell(stiffness: float, printer: Printer) -> Cell:
    """D, given in N/m, to four digits at most."""
    value = stiffness / STIFFNESS.unit(printer.system).size
    return Cell(f"{float(f'{value:.4g}'):g}", value)


def cautions_of(decisions: Iterable[Decision]) -> list[str]:
    """The codes of some decisions' cautions, at the line's speed or at the speed to post."""
    return cautions.any_of([*each.cautions, *each.cautions_when_slowed] for each in decisions)


def particular_cautions(rule: Rule, group: Group, decisions: Iterable[Decision]) -> list[str]:
    """The cautions on a damage where trains may pass it, other than the rule's general ones.

    A break has a sentence of its own, so it is left out too.
    """
    passable = [each for each in decisions if speed_of(each) > 0 and group != BREAK]
    general = general_cautions(rule)
    return [code for code in cautions_of(passable) if code not in general]


def general_cautions(rule: Rule) -> list[str]:
    """The cautions that sound track raises at every D, and so every cell of the rule."""
    by_stiffness = [set(cautions_of([cell.decision])) for cell in rule.rows[SOUND]]
    return cautions.any_of([set.intersection(*by_stiffness)])


def _is_cautioned(rules: Sequence[Rule], group: Group) -> bool:
    return any(particular_cautions(rule, group, rule.decisions_on(group)) for rule in rules)


def _damage_cell(rules: Sequence[Rule], row: patrol.PatrolRow, printer: Printer) -> Cell:
    """What a patroller finds, such as "2 to 3 hanging, gap up to 3 mm"."""
    names, group = printer.words["rule"], row.largest
    text = describe_group(group, printer)
    if row.fewest is not None:
        count = str(group.count)
        if row.fewest != group.count:
            count = names["counts"].format(fewest=row.fewest, most=group.count)
        gap = printer.gap(group.gap) if group.gap else ""
        text = names[group.kind].format(count=count, gap=gap)
    if _is_cautioned(rules, group):
        text = f"{text}\N{NO-BREAK SPACE}{CAUTIONED}"
    return Cell(text, strong=group == BREAK)


def _patrol_cell(rules: Sequence[Rule], group: Group, printer: Printer) -> Cell:
    """The speed to post for one train, or the one board for several."""
    speed = printer.speed_cell(patrol.board_for_all(rules, group))
    text = printer.words["rule"]["stop"] if speed.number == 0 else speed.text
    restricted = any(patrol.is_restricted(rule, group) for rule in rules)
    return Cell(text, speed.number, strong=restricted, shaded=restricted)


def _speed_cell(
    cells: Mapping[Rule, RuleCell],
    dips: set[RuleCell],
    letters: Mapping[str, str],
    printer: Printer,
) -> Cell:
    """Each train's speed, the letter of what governs, and the marks. A restriction stands out."""
    record = decide_for_trains([cell.decision for cell in cells.values()]).record
    marks = letters.get(record.speed_allowed_by or record.governing or "", "")
    marks += _marks(cells)

    speeds = [printer.speed_cell(cell.speed) for cell in cells.values()]
    text = f"{_in_one_cell(speeds)}\N{NO-BREAK SPACE}{marks}".strip()
    has_dip = not dips.isdisjoint(cells.values())
    if has_dip:
        lower = [printer.speed_cell(cell.to_next.speed) for cell in cells.values() if cell.to_next]
        text += f" {LOWER_BETWEEN}{_in_one_cell(lower)}"
    # A workbook shows the whole text only if the cell holds no number in its place.
    number = None if has_dip or len(speeds) > 1 else speeds[0].number
    restricted = record.is_restricted
    return Cell(text, number, strong=restricted or has_dip, shaded=restricted)


def _marks(cells: Mapping[Rule, RuleCell]) -> str:
    """The signs that any train's cell calls for."""
    marks = ""
    if any(cell.is_set_by_smaller for cell in cells.values()):
        marks += SMALLER_DECIDES
    if any(particular_cautions(rule, cell.group, [cell.decision]) for rule, cell in cells.items()):
        marks += CAUTIONED
    return marks


def _in_one_cell(speeds: Sequence[Cell]) -> str:
    """The speeds with slashes between them."""
    return "/".join(speed.text for speed in speeds)
