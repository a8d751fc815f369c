"""The tables of a maintenance rule: one for the patroller, and one for the engineer."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from trackgen.design.check import cautions
from trackgen.design.check.decision import UNSOLVED, Decision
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


def patroller_table(rule: Rule, printer: Printer) -> DataTable:
    """A row for each speed, with the most damage that may stay at it."""
    names = printer.words["rule"]
    speeds = patrol.patrol_speeds(rule)
    headings = [names["speed"]]
    columns = [[_with_unit(printer.speed_cell(speed), printer.unit(SPEED)) for speed in speeds]]
    if rule.scope.failed:
        headings.append(names["failed"])
        columns.append([_patrol_cell(rule, patrol.most_failed(rule, at), printer) for at in speeds])
    for column in patrol.void_columns(rule, speeds):
        heading = names["hanging"] if column.shortest == column.longest else names["hanging_range"]
        headings.append(heading.format(shortest=column.shortest, longest=column.longest))
        columns.append([_patrol_cell(rule, void, printer) for void in column.largest])
    rows = list(zip(*columns, strict=True))
    return DataTable(headings, rows, centred=True, large=True, name="patroller")


def engineer_tables(rule: Rule, letters: Mapping[str, str], printer: Printer) -> list[DataTable]:
    """A row for each damage, with D across. Many values of D take several tables."""
    names = printer.words["rule"]
    units = {"speed": printer.unit(SPEED), "stiffness": printer.unit(STIFFNESS)}
    stiffnesses = [stiffness_cell(each, printer).text for each in rule.scope.stiffnesses]

    dips = rule.dips()
    tables = []
    for start in range(0, len(stiffnesses), _MOST_COLUMNS):
        shown = slice(start, start + _MOST_COLUMNS)
        rows = []
        for group, cells in rule.rows.items():
            speeds = []
            for cell in cells[shown]:
                speed = _speed_cell(rule, cell, letters, printer)
                speeds.append(_with_dip(speed, cell, printer) if cell in dips else speed)
            rows.append([Cell(describe_group(group, printer)), *speeds])
        headings = [names["up_to"], *(f"D = {each}" for each in stiffnesses[shown])]
        caption = names["engineer_caption"].format(**units)
        tables.append(DataTable(headings, rows, caption=caption, centred=True, name="speeds"))
    return tables


def cell_list(rule: Rule, printer: Printer) -> DataTable:
    """A row for each cell, which a workbook's user can filter."""
    words = printer.words
    units = {"gap": LENGTH, "stiffness": STIFFNESS, "speed": SPEED}
    blanks = {name: printer.unit(quantity) for name, quantity in units.items()}
    headings = [heading.format(**blanks) for heading in words["rule"]["list_headings"]]

    rows = []
    for cell in rule.cells:
        group, record = cell.group, cell.decision.record
        rows.append(
            [
                Cell(describe_group(group, printer)),
                Cell(words["kinds"][group.kind]),
                Cell(str(group.count or ""), group.count),
                printer.given_cell(Amount(group.gap, LENGTH)) if group.gap else Cell(),
                stiffness_cell(cell.stiffness, printer),
                printer.speed_cell(cell.speed),
                Cell(what_sets_speed(record.speed_allowed_by, printer)),
                printer.ratio_cell(record.utilisation),
                Cell(words["limits"][record.governing] if record.governing else ""),
                Cell(", ".join(cautions_of([cell.decision]))),
                printer.speed_cell(cell.to_next.speed if cell.to_next else None),
            ]
        )
    return DataTable(headings, rows, caption=words["rule"]["list"])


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


def _patrol_cell(rule: Rule, group: Group | None, printer: Printer) -> Cell:
    if group is None:
        return Cell(printer.words["rule"]["none"], shaded=True)
    cell = Cell(str(group.count), group.count)
    if group.gap is not None:
        gap = printer.given_cell(Amount(group.gap, LENGTH))
        cell = Cell(f"{gap.text} {printer.unit(LENGTH)}", gap.number)
    if particular_cautions(rule, group, rule.decisions_on(group)):
        return replace(cell, text=f"{cell.text} {CAUTIONED}")
    return cell


def _speed_cell(rule: Rule, cell: RuleCell, letters: Mapping[str, str], printer: Printer) -> Cell:
    """The speed, the letter of what governs it, and its marks. A restriction stands out."""
    record = cell.decision.record
    marks = letters.get(record.speed_allowed_by or record.governing or "", "")
    if cell.is_set_by_smaller:
        marks += SMALLER_DECIDES
    if particular_cautions(rule, cell.group, [cell.decision]):
        marks += CAUTIONED
    speed = printer.speed_cell(cell.speed)
    restricted = record.is_restricted
    text = f"{speed.text}\N{NO-BREAK SPACE}{marks}".strip()
    return Cell(text, speed.number, strong=restricted, shaded=restricted)


def _with_dip(speed: Cell, cell: RuleCell, printer: Printer) -> Cell:
    """A cell with the lower speed that some D between it and the next column needs."""
    assert cell.to_next is not None
    lower = printer.speed_cell(cell.to_next.speed).text
    # A workbook shows the whole text only if the cell holds no number in its place.
    return replace(speed, text=f"{speed.text} {LOWER_BETWEEN}{lower}", number=None, strong=True)


def _with_unit(speed: Cell, unit: str) -> Cell:
    return Cell(f"{speed.text} {unit}", speed.number, strong=True)
