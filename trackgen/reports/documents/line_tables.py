"""The tables of a line's report. A workbook has the same ones, with further columns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from trackgen import limits
from trackgen.design.check.results import RESULTS
from trackgen.design.check.terms import Term
from trackgen.design.model.quantities import SPEED, STIFFNESS
from trackgen.maintenance.line.line_check import LineCheck
from trackgen.maintenance.line.site_check import DecidedSite
from trackgen.maintenance.repairs.delay import minutes_per_day
from trackgen.quoting import as_ranges
from trackgen.reports.documents import repair_texts
from trackgen.reports.documents.basis import running_text
from trackgen.reports.documents.rule_tables import stiffness_cell, what_sets_speed
from trackgen.reports.documents.site_texts import describe_defects, describe_part, own_values
from trackgen.reports.documents.trains import MOST_COLUMNS, allowed_cell
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.document import Cell, DataTable, filled_columns
from trackgen.reports.text.width import width

# In characters. Columns that would take more of a page are run together.
_ROOM_FOR_OWN_COLUMNS, _ROOM_FOR_SENTENCES = 40, 16
_WORK_LIST = (
    *("rank", "position", "route", "track", "defects", "stiffness", "line_speed", "allowed"),
    *("verdict", "governing_train", "utilisation", "governing", "cautions", "rows"),
)


class _SiteColumn(NamedTuple):
    heading: str
    cell_of: Callable[[DecidedSite], Cell]


def unchecked_table(checked: LineCheck, printer: Printer) -> DataTable:
    """The rows that could not be read or checked, each with what it says and with its reason."""
    names = printer.words["line"]
    records = []
    for each in checked.unchecked:
        cells = {
            "list": Cell(printer.words["lists"][each.row.list]),
            "row": Cell(str(each.row.number), each.row.number),
            "position": Cell(each.position),
            "route": Cell(each.as_typed.route),
            "track": Cell(each.as_typed.track),
            "defects": Cell(each.defect),
            "reason": Cell(printer.words.message(each.reason), strong=each.is_break),
            "own_columns": _labelled(each.others, checked, printer),
        }
        records.append(cells)
    shown = filled_columns(records)
    rows = list(zip(*shown.values(), strict=True))
    headings = [names[key] for key in shown]
    labels = [number for number, key in enumerate(shown) if key == "row"]
    return DataTable(
        headings,
        rows,
        caption=names["unchecked"],
        ruled=True,
        label_columns=labels,
        name="unchecked",
    )


def _own_headings(checked: LineCheck) -> list[str]:
    """The list's own headings, but for that of the route, which has a column of ours."""
    lists = checked.loaded.lists
    return [heading for heading in lists.other_headings if heading != lists.route_heading]


def _labelled(texts: Mapping[str, str], checked: LineCheck, printer: Printer) -> Cell:
    """What a row says in the list's own columns, run together."""
    facts = [(heading, texts[heading]) for heading in _own_headings(checked) if texts.get(heading)]
    return Cell(running_text(facts, printer))


class SiteTables:
    """The work list of one line."""

    def __init__(self, checked: LineCheck, printer: Printer) -> None:
        self._checked = checked
        self._printer = printer
        self._words = printer.words
        self._ranks = checked.ranks

    def work_list(self) -> DataTable:
        """Every site by rank, in as many columns as a page holds."""
        has_trains = len(self._checked.loaded.family.trains) > 1
        keys = [key for key in _WORK_LIST if not (has_trains and key == "line_speed")]
        columns = self._columns(keys, MOST_COLUMNS)
        own_columns = [self._own_column(heading) for heading in _own_headings(self._checked)]
        if sum(map(self._width_of, own_columns)) > _ROOM_FOR_OWN_COLUMNS:
            own_columns = [_SiteColumn(self._words["line"]["own_columns"], self._all_own_values)]
        return self._table("work_list", columns + own_columns, self._checked.sites)

    def _width_of(self, column: _SiteColumn) -> int:
        """The least room, in characters, in which a column can be read."""
        texts = [column.heading, *(column.cell_of(each).text for each in self._checked.sites)]
        return min(max(map(width, texts)), _ROOM_FOR_SENTENCES) + 2

    def full_work_list(self) -> DataTable:
        """Every site by rank, with each of the list's own columns and each result."""
        columns = self._columns(_WORK_LIST)
        columns += map(self._own_column, _own_headings(self._checked))
        columns += self._columns(["repair", "minutes", "set_by", "from", "to", "source"])
        solved = [each.decision.results for each in self._checked.sites if each.decision.results]
        for name, term in RESULTS.items():
            if any(name in results.values for results in solved):
                columns.append(self._result_column(term))
        return self._table("work_list", columns, self._checked.sites)

    def _table(
        self, name: str, columns: Sequence[_SiteColumn], sites: Sequence[DecidedSite]
    ) -> DataTable:
        headings = [column.heading for column in columns]
        rows = []
        for each in sites:
            rows.append([column.cell_of(each) for column in columns])
        caption, labels = self._words["line"][name], [_WORK_LIST.index("position")]
        return DataTable(
            headings, rows, caption=caption, ruled=True, label_columns=labels, name=name
        )

    def _columns(self, keys: Sequence[str], most_trains: int = limits.TRAINS) -> list[_SiteColumn]:
        """Each key names a heading in the words, and a case of `_cell`."""
        units = {"speed": self._printer.unit(SPEED), "stiffness": self._printer.unit(STIFFNESS)}
        unnamed = []
        for key in ("route", "track"):
            if not any(getattr(each.site.as_typed, key) for each in self._checked.sites):
                unnamed.append(key)
        names = self._checked.loaded.family.train_names
        headings = self._words["repairs"] | self._words["line"]
        columns = []
        for key in keys:
            if key in unnamed or (key == "governing_train" and len(names) == 1):
                continue
            if key == "allowed" and len(names) > most_trains:
                heading = self._words["line"]["each_train"].format(**units)
                columns.append(_SiteColumn(heading, self._all_trains))
            elif key == "allowed" and len(names) > 1:
                columns += [self._train_column(name) for name in names]
            heading = headings[key].format(**units)
            columns.append(_SiteColumn(heading, partial(self._cell, key)))
        return columns

    def _all_trains(self, each: DecidedSite) -> Cell:
        speeds = {name: own.speed for name, own in each.decision.trains.items()}
        texts = [f"{name} {self._printer.speed_cell(speed).text}" for name, speed in speeds.items()]
        return Cell(self._words["ui"]["semicolon"].join(texts))

    def _train_column(self, name: str) -> _SiteColumn:
        def cell_of(each: DecidedSite) -> Cell:
            return allowed_cell(each.decision.trains[name], self._printer)

        return _SiteColumn(f"{name}\n({self._printer.unit(SPEED)})", cell_of)

    def _cell(self, key: str, each: DecidedSite) -> Cell:
        site, decision, record, printer = each.site, each.decision, each.record, self._printer
        listed = decision.listed
        match key:
            case "rank":
                return Cell(str(self._ranks[each]), self._ranks[each])
            case "position":
                return Cell(site.position)
            case "route" | "track":
                return Cell(getattr(site.as_typed, key))
            case "from":
                return _in_metres(site.start)
            case "to":
                return _in_metres(site.end)
            case "defects":
                return Cell(self._defects_with_part(each))
            case "stiffness":
                cell = stiffness_cell(listed.case.track.stiffness, printer)
                return cell if listed.is_surveyed else replace(cell, text=f"({cell.text})")
            case "source":
                return Cell(self._words["line"]["surveyed" if listed.is_surveyed else "assumed"])
            case "line_speed":
                return printer.speed_cell(listed.case.speed)
            case "allowed":
                return allowed_cell(decision, printer)
            case "governing_train":
                return Cell(decision.train)
            case "set_by":
                return Cell(what_sets_speed(decision.set_by, printer))
            case "verdict":
                return Cell(self._words["outcomes"][record.verdict])
            case "utilisation":
                return printer.ratio_cell(record.utilisation)
            case "governing":
                return Cell(self._words["limits"][record.governing] if record.governing else "")
            case "cautions":
                codes = [*record.cautions, *decision.cautions_when_slowed]
                separator = self._words["ui"]["separator"].strip()
                return Cell(self._words.caution_names(codes, f"{separator}\n"))
            case "repair":
                return Cell(repair_texts.describe_repair(each, self._checked, printer))
            case "minutes":
                return repair_texts.minutes_cell(minutes_per_day(each, self._checked.loaded))
            case "rows":
                return Cell(as_ranges(site.rows))
        raise LookupError(f"a site has no column {key!r}")

    def _defects_with_part(self, each: DecidedSite) -> str:
        defects = describe_defects(each.site, self._printer)
        part = describe_part(each.decision.slowest, self._printer)
        if part is None:
            return defects
        return self._words["line"]["set_by_part"].format(defects=defects, part=part)

    def _own_column(self, heading: str) -> _SiteColumn:
        def cell_of(each: DecidedSite) -> Cell:
            return Cell(own_values(each.site, heading))

        return _SiteColumn(heading, cell_of)

    def _all_own_values(self, each: DecidedSite) -> Cell:
        texts = {
            heading: own_values(each.site, heading) for heading in _own_headings(self._checked)
        }
        return _labelled(texts, self._checked, self._printer)

    def _result_column(self, term: Term) -> _SiteColumn:
        def cell_of(each: DecidedSite) -> Cell:
            results = each.decision.results
            return self._printer.cell(
                results.values.get(term.name) if results else None, term.quantity
            )

        unit = self._printer.unit(term.quantity)
        return _SiteColumn(f"{self._words['results'][term.name]} ({unit})", cell_of)


def _in_metres(length: float) -> Cell:
    return Cell(f"{length:.1f}", round(length, 6))
